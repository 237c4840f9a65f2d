<?xml version="1.0"?>
<shelf>
  <book year="1818">
    <title>Frankenstein</title>
    <author><last>Shelley</last><first>Mary</first></author>
    <publisher>Lackington</publisher>
    <price>8.5</price>
  </book>
  <book year="1873">
    <title>The Gilded Age</title>
    <author><last>Twain</last><first>Mark</first></author>
    <author><last>Warner</last><first>Charles</first></author>
    <publisher>American Publishing</publisher>
    <price>12.25</price>
  </book>
  <book year="1861">
    <title>The Golden Treasury</title>
    <editor><last>Palgrave</last><first>Francis</first><affiliation>Education Office</affiliation></editor>
    <publisher>Macmillan</publisher>
    <price>20</price>
  </book>
  <book year="1865">
    <title>Alice's Adventures in Wonderland</title>
    <author><last>Carroll</last><first>Lewis</first></author>
    <publisher>Macmillan</publisher>
    <price>9.95</price>
  </book>
</shelf>
