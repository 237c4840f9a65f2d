<order id="7" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="order.xsd">
  <to><city>Oslo</city><country>Norway</country></to>
  <line><price currency="EUR">2.50</price><count>3</count></line>
  <line><price>1</price></line>
  <pickup>2024-02-29</pickup>
  <note>Pack <em>very</em> well.</note>
</order>
