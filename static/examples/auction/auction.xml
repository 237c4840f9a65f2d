<auction>
  <lots>
    <lot no="1" ends="2024-05-03"><what>Brass telescope</what><reserve>120</reserve></lot>
    <lot no="2" ends="2024-05-03"><what>Oak chest</what><reserve>300</reserve></lot>
    <lot no="3" ends="2024-05-10"><what>Box of maps</what></lot>
    <lot no="4" ends="2024-05-10"><what>Ship's clock</what><reserve>80</reserve></lot>
  </lots>
  <bids>
    <bid lot="1" paddle="014" day="2024-04-28" amount="90"/>
    <bid lot="1" paddle="027" day="2024-04-30" amount="135"/>
    <bid lot="2" paddle="014" day="2024-05-01" amount="240"/>
    <bid lot="1" paddle="031" day="2024-05-02" amount="150"/>
    <bid lot="3" paddle="027" day="2024-05-04" amount="15"/>
    <bid lot="3" paddle="031" day="2024-05-09" amount="42.5"/>
  </bids>
</auction>
