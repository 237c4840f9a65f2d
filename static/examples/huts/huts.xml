<huts>
  <hut name="Skarvbu" beds="12"><route>north ridge</route><route>lake path</route></hut>
  <hut name="Reinheim" beds="30"><route>lake path</route></hut>
  <hut name="Tindebu" beds="6"><route>glacier</route></hut>
</huts>
