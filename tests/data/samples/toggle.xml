<design>
  <!-- For tests: a counter whose lowest bit switches a multiplexer. It has no stored wires. -->
  <simulator class="syncsim.simulators.softsim.SoftSim">
    <property count:in="adder:out" adder:A="count:out" adder:B="one:out" adder:op="add:out" />
    <property bits:in="count:out" pick:select="bits:out0" pick:in0="adder:out" pick:in1="nothing:out" />
    <property nothing:op="idle:out" nothing:A="one:out" nothing:B="one:out" last:in="pick:out" />
  </simulator>
  <component name="count" class="mips.RegisterPart">
    <gfx class="mips.RegisterComponent" x="40" y="100" width="90" height="30" />
    <property bitwidth="32" />
  </component>
  <component name="one" class="mips.ConstantPart">
    <gfx class="mips.ConstantComponent" x="100" y="160" width="30" height="20"><property value="1" /></gfx>
    <property bitwidth="32" value="1" />
  </component>
  <component name="add" class="mips.ConstantPart"><property bitwidth="4" value="1" /></component>
  <component name="idle" class="mips.ConstantPart"><property bitwidth="4" value="8" /></component>
  <component name="nothing" class="mips.AluPart" />
  <component name="adder" class="mips.AluPart">
    <gfx class="mips.AluComponent" x="200" y="90" width="50" height="100" />
    <port name="A" type="in" x="west" y="25" visible="yes" route="yes" />
    <port name="B" type="in" x="west" y="80" visible="yes" route="yes" />
    <port name="out" type="out" x="east" y="50" visible="yes" route="yes" />
  </component>
  <component name="bits" class="mips.SplitterPart">
    <gfx class="mips.SplitterComponent" x="200" y="30" width="20" height="30" />
    <property out0="1" out1="31" />
  </component>
  <component name="pick" class="mips.MuxPart">
    <gfx class="mips.MuxComponent" x="320" y="120" width="40" height="80" />
    <property bitwidth="32" width="2" />
    <port name="select" type="in" x="20" y="north" visible="yes" route="yes" />
    <port name="in0" type="in" x="west" y="20" visible="yes" route="yes" />
    <port name="in1" type="in" x="west" y="60" visible="yes" route="yes" />
    <port name="out" type="out" x="east" y="40" visible="yes" route="yes" />
  </component>
  <component name="last" class="mips.RegisterPart">
    <gfx class="mips.RegisterComponent" x="440" y="145" width="90" height="30" />
    <property bitwidth="32" />
  </component>
  <router><property wireTurnPenalty="100" wireMinDistance="8" defaultComponentHalo="10" /></router>
</design>
