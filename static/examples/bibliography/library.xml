<library>
  <book isbn="0-00-000001-9" year="1813">
    <title>Pride and Prejudice</title>
    <author>Jane Austen</author>
    <price>8.50</price>
  </book>
  <book isbn="0-00-000002-7" year="1818">
    <title>Frankenstein</title>
    <author>Mary Shelley</author>
    <price>7.25</price>
  </book>
  <book isbn="0-00-000003-5" year="1798">
    <title>Lyrical Ballads</title>
    <author>William Wordsworth</author>
    <author>Samuel Taylor Coleridge</author>
    <price>11.00</price>
  </book>
  <book isbn="0-00-000004-3" year="1815">
    <title>Emma</title>
    <author>Jane Austen</author>
    <price>9.75</price>
  </book>
</library>
