<?xml version="1.0" encoding="UTF-8" ?>
<!-- Counts up to 10, then down to 0, and so on. -->
<design>
	<?latchwork format="1"?>
	<simulator class="syncsim.simulators.softsim.SoftSim">
		<!-- The count -->
		<property Value:in="Adder:sum" />
		<property Adder:a="Value:out" />
		<property Adder:b="Step:out" />
		<property Monitor:in="Value:out" />

		<!-- The step -->
		<property Step:select="Down:out" />
		<property Step:in0="PlusOne:out" />
		<property Step:in1="MinusOne:out" />

		<!-- Turn at the top, and go on down until the bottom -->
		<property AtTop:a="Adder:sum" />
		<property AtTop:b="Top:out" />
		<property AboveBottom:a="Adder:sum" />
		<property AboveBottom:b="Bottom:out" />
		<property Turn:select="Down:out" />
		<property Turn:in0="AtTop:out" />
		<property Turn:in1="AboveBottom:out" />
		<property Down:in="Turn:out" />
	</simulator>

	<component name="Value" class="latchwork.Register">
		<gfx class="latchwork.Register" x="50" y="50" width="60" height="44">
			<property text="Value" />
		</gfx>
		<property bitwidth="4" />
		<port name="in" type="in" x="west" y="22" />
		<port name="out" type="out" x="east" y="22" />
	</component>

	<component name="Monitor" class="latchwork.Monitor">
		<gfx class="latchwork.Monitor" x="50" y="130" width="60" height="56" />
		<property bitwidth="4" />
		<port name="in" type="in" x="east" y="28" />
	</component>

	<component name="PlusOne" class="latchwork.Constant">
		<gfx class="latchwork.Constant" x="150" y="109" width="22" height="16">
			<property text="+1" />
		</gfx>
		<property bitwidth="4" />
		<property value="1" />
		<port name="out" type="out" x="east" y="8" />
	</component>

	<component name="MinusOne" class="latchwork.Constant">
		<gfx class="latchwork.Constant" x="150" y="135" width="22" height="16">
			<property text="−1" />
		</gfx>
		<property bitwidth="4" />
		<property value="-1" />
		<port name="out" type="out" x="east" y="8" />
	</component>

	<component name="Step" class="latchwork.Mux">
		<gfx class="latchwork.Mux" x="195" y="102" width="22" height="56" />
		<property bitwidth="4" />
		<port name="select" type="in" x="11" y="south" />
		<port name="in0" type="in" x="west" y="15" />
		<port name="in1" type="in" x="west" y="41" />
		<port name="out" type="out" x="east" y="28" />
	</component>

	<component name="Adder" class="latchwork.Adder">
		<gfx class="latchwork.Alu" x="245" y="52" width="48" height="98">
			<property text="Add" />
		</gfx>
		<property bitwidth="4" />
		<port name="a" type="in" x="west" y="20" />
		<port name="b" type="in" x="west" y="78" />
		<port name="sum" type="out" x="east" y="49" />
	</component>

	<component name="Top" class="latchwork.Constant">
		<gfx class="latchwork.Constant" x="350" y="48" width="22" height="16">
			<property text="10" />
		</gfx>
		<property bitwidth="4" />
		<property value="10" />
		<port name="out" type="out" x="11" y="south" />
	</component>

	<component name="AtTop" class="latchwork.Compare">
		<gfx class="latchwork.Ellipse" x="343" y="85" width="36" height="32">
			<property text="=" />
		</gfx>
		<property bitwidth="4" />
		<port name="a" type="in" x="west" y="16" />
		<port name="b" type="in" x="18" y="north" />
		<port name="out" type="out" x="east" y="16" />
	</component>

	<component name="AboveBottom" class="latchwork.Compare">
		<gfx class="latchwork.Ellipse" x="343" y="127" width="36" height="32">
			<property text="&gt;" />
		</gfx>
		<property bitwidth="4" />
		<property relation="gt" />
		<port name="a" type="in" x="west" y="16" />
		<port name="b" type="in" x="18" y="south" />
		<port name="out" type="out" x="east" y="16" />
	</component>

	<component name="Bottom" class="latchwork.Constant">
		<gfx class="latchwork.Constant" x="350" y="176" width="22" height="16">
			<property text="0" />
		</gfx>
		<property bitwidth="4" />
		<property value="0" />
		<port name="out" type="out" x="11" y="north" />
	</component>

	<component name="Turn" class="latchwork.Mux">
		<gfx class="latchwork.Mux" x="408" y="84" width="24" height="76" />
		<property bitwidth="1" />
		<port name="select" type="in" x="12" y="south" />
		<port name="in0" type="in" x="west" y="17" />
		<port name="in1" type="in" x="west" y="59" />
		<port name="out" type="out" x="east" y="38" />
	</component>

	<component name="Down" class="latchwork.Register">
		<gfx class="latchwork.Register" x="460" y="100" width="60" height="44">
			<property text="Down" />
		</gfx>
		<property bitwidth="1" />
		<port name="in" type="in" x="west" y="22" />
		<port name="out" type="out" x="east" y="22" />
	</component>

	<router>
		<property wireCrossoverType="1" />
		<property wireCrossoverPenalty="100" />
		<property wireTurnPenalty="350" />
		<property wireMinDistance="8" />
		<property defaultComponentHalo="10" />
	</router>
</design>
