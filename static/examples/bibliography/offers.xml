<offers>
  <offer shop="corner shop"><isbn>0-00-000001-9</isbn><price>6.95</price></offer>
  <offer shop="market stall"><isbn>0-00-000001-9</isbn><price>4.50</price></offer>
  <offer shop="market stall"><isbn>0-00-000003-5</isbn><price>12.00</price></offer>
  <offer shop="corner shop"><isbn>0-00-000004-3</isbn><price>5.25</price></offer>
</offers>
