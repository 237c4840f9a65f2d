<guide>
  <title>Baking Bread</title>
  <section>
    <title>Ingredients</title>
    <p>Flour, water, salt and <em>time</em>.</p>
    <section>
      <title>Flour</title>
      <p>Strong flour holds more water.</p>
      <figure caption="Three grinds of wheat"/>
    </section>
    <section>
      <title>Leaven</title>
      <section><title>Yeast</title><p>Quick and <em>very</em> even.</p></section>
      <section><title>Sourdough</title><figure caption="A starter at its peak"/></section>
    </section>
  </section>
  <section>
    <title>Method</title>
    <figure caption="Folding the dough"/>
    <p>Fold it four times, half an hour apart.</p>
    <section><title>The oven</title><p>As hot as it goes, with steam.</p></section>
  </section>
</guide>
