<regions>
  <region name="North"><shop id="N1">Harbour</shop><shop id="N2">Station</shop></region>
  <region name="South"><shop id="S1">Market</shop></region>
</regions>
