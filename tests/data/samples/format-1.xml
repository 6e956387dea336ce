<?xml version="1.0" encoding="UTF-8" ?>
<!-- Saved in format 1, für every later version to open. It is never to be changed. -->
<design>
	<?latchwork format="1"?>
	<?latchwork view="Counter" x="0" y="0" width="300" height="200"?>
	<simulator class="syncsim.simulators.softsim.SoftSim">
		<property Count:step="Step:out" Shown:in="Count:total" Delay:in="Count:total" Late:in="Delay:out" />
	</simulator>
	<component name="Step" class="latchwork.Constant">
		<property bitwidth="4" value="3" />
		<gfx class="latchwork.Constant" x="20" y="30" width="40" height="20">
			<property text="3" />
		</gfx>
		<port name="out" type="out" x="east" y="10" visible="yes" route="yes" />
	</component>
	<component name="Count" class="latchwork.Module">
		<property module="counter" param.N="4" />
		<gfx class="latchwork.Module" x="90" y="20" width="120" height="40">
			<property text="Count" />
		</gfx>
		<port name="step" type="in" x="west" y="20" visible="yes" route="yes" />
		<port name="total" type="out" x="east" y="20" visible="yes" route="yes" />
	</component>
	<component name="Delay" class="latchwork.Register">
		<property bitwidth="4" />
		<gfx class="latchwork.Register" x="240" y="60" width="80" height="40">
			<property text="Delay" />
		</gfx>
		<port name="in" type="in" x="west" y="20" visible="yes" route="yes" />
		<port name="out" type="out" x="east" y="20" visible="yes" route="yes" />
	</component>
	<component name="Shown" class="latchwork.Output">
		<property bitwidth="4" />
		<gfx class="latchwork.Output" x="240" y="30" width="60" height="20">
			<property text="Shown" />
		</gfx>
		<port name="in" type="in" x="west" y="10" visible="yes" route="yes" />
	</component>
	<component name="Late" class="latchwork.Output">
		<property bitwidth="4" />
		<gfx class="latchwork.Output" x="350" y="70" width="60" height="20">
			<property text="Late" />
		</gfx>
		<port name="in" type="in" x="west" y="10" visible="yes" route="yes" />
	</component>
	<module name="counter">
		<?latchwork parameter="N" value="8"?>
		<simulator>
			<property sum:by="step:out" total:in="sum:n" />
		</simulator>
		<component name="step" class="latchwork.Input">
			<property bitwidth="${N}" />
		</component>
		<component name="sum" class="latchwork.Formula">
			<property inputs="by:${N}" outputs="n:${N}" state="n:${N}=1" next.n="n &lt; 12 ? n + by : 0" />
		</component>
		<component name="total" class="latchwork.Output">
			<property bitwidth="${N}" />
		</component>
	</module>
	<router>
		<property wireTurnPenalty="350" wireCrossoverPenalty="100" />
	</router>
	<net source="Count:total" targets="Delay:in,Shown:in">
		<gfx class="syncsim.routing.SSBus" x="210" y="38" width="13" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="Count:total" targets="Delay:in">
		<gfx class="syncsim.routing.SSBus" x="218" y="40" width="5" height="40">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="220" y="78" width="20" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Count:total" targets="Shown:in">
		<gfx class="syncsim.routing.SSBus" x="220" y="38" width="20" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Delay:out" targets="Late:in">
		<gfx class="syncsim.routing.SSBus" x="320" y="78" width="30" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Step:out" targets="Count:step">
		<gfx class="syncsim.routing.SSBus" x="60" y="38" width="30" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
</design>
