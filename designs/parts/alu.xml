<?xml version="1.0" encoding="UTF-8" ?>
<!-- What one sees on zooming into a latchwork.Alu of 32 bits. The decoder keeps the rows of that ALU's operations. -->
<design>
	<?latchwork format="1"?>
	<simulator class="syncsim.simulators.softsim.SoftSim">
		<property Decoder:op="op:out" />
		<property Invert:in0="b:out" />
		<property Operand:select="Decoder:subtract" Operand:in0="b:out" Operand:in1="Invert:out" />
		<property Adder:a="a:out" Adder:b="Operand:out" Adder:cin="Decoder:subtract" />
		<property Compare:sum="Adder:sum" Compare:carry="Adder:cout" Compare:a="a:out" Compare:b="Operand:out" Compare:kind="Decoder:kind" />
		<property Logic:kind="Decoder:kind" Logic:a="a:out" Logic:b="b:out" />
		<property Shifter:kind="Decoder:kind" Shifter:a="a:out" Shifter:b="b:out" Shifter:shamt="shamt:out" />
		<property Other:kind="Decoder:kind" Other:a="a:out" Other:b="b:out" Other:hi="hi:out" Other:lo="lo:out" />
		<property Result:select="Decoder:unit" Result:in0="Adder:sum" Result:in1="Compare:less" Result:in2="Logic:out" Result:in3="Shifter:out" Result:in4="Other:out" />
		<property Checked:in0="Decoder:checked" Checked:in1="Compare:wraps" />
		<property Flags:in="Result:out" />
		<property result:in="Result:out" />
		<property zero:in="Flags:zero" />
		<property negative:in="Flags:sign" />
		<property overflow:in="Checked:out" />
	</simulator>
	<component name="op" class="latchwork.Input">
		<gfx class="latchwork.Input" x="0" y="40" width="50" height="20">
			<property text="op" />
		</gfx>
		<property bitwidth="5" />
		<port name="out" type="out" x="east" y="10" />
	</component>
	<component name="a" class="latchwork.Input">
		<gfx class="latchwork.Input" x="0" y="140" width="100" height="20">
			<property text="a" />
		</gfx>
		<property bitwidth="32" />
		<port name="out" type="out" x="east" y="10" />
	</component>
	<component name="b" class="latchwork.Input">
		<gfx class="latchwork.Input" x="0" y="210" width="100" height="20">
			<property text="b" />
		</gfx>
		<property bitwidth="32" />
		<port name="out" type="out" x="east" y="10" />
	</component>
	<component name="shamt" class="latchwork.Input">
		<gfx class="latchwork.Input" x="0" y="460" width="70" height="20">
			<property text="shamt" />
		</gfx>
		<property bitwidth="5" />
		<port name="out" type="out" x="east" y="10" />
	</component>
	<component name="hi" class="latchwork.Input">
		<gfx class="latchwork.Input" x="0" y="560" width="100" height="20">
			<property text="hi" />
		</gfx>
		<property bitwidth="32" />
		<port name="out" type="out" x="east" y="10" />
	</component>
	<component name="lo" class="latchwork.Input">
		<gfx class="latchwork.Input" x="0" y="590" width="100" height="20">
			<property text="lo" />
		</gfx>
		<property bitwidth="32" />
		<port name="out" type="out" x="east" y="10" />
	</component>
	<component name="Decoder" class="latchwork.Table">
		<gfx class="latchwork.Box" x="130" y="0" width="140" height="100">
			<property text="Decoder" labels="yes" />
		</gfx>
		<property inputs="op:5" outputs="subtract, kind:3, checked, unit:3" />
		<property names.op="add, addu, sub, subu, and, or, xor, nor, slt, sltu, sll, srl, sra, sllv, srlv, srav, lui, a, b, mult, multu, mul, div, divu, mfhi, mflo, mthi, mtlo" />
		<property names.unit="adder, less, logic, shifter, other" />
		<property row.add="add : 0 0 1 adder" />
		<property row.addu="addu : 0 0 0 adder" />
		<property row.sub="sub : 1 0 1 adder" />
		<property row.subu="subu : 1 0 0 adder" />
		<property row.and="and : 0 0 0 logic" />
		<property row.or="or : 0 1 0 logic" />
		<property row.xor="xor : 0 2 0 logic" />
		<property row.nor="nor : 0 3 0 logic" />
		<property row.slt="slt : 1 1 0 less" />
		<property row.sltu="sltu : 1 0 0 less" />
		<property row.sll="sll : 0 0 0 shifter" />
		<property row.srl="srl : 0 1 0 shifter" />
		<property row.sra="sra : 0 2 0 shifter" />
		<property row.sllv="sllv : 0 4 0 shifter" />
		<property row.srlv="srlv : 0 5 0 shifter" />
		<property row.srav="srav : 0 6 0 shifter" />
		<property row.lui="lui : 0 0 0 other" />
		<property row.a="a : 0 1 0 other" />
		<property row.b="b : 0 2 0 other" />
		<property row.mult="mult : 0 6 0 other" />
		<property row.multu="multu : 0 6 0 other" />
		<property row.mul="mul : 0 3 0 other" />
		<property row.div="div : 0 6 0 other" />
		<property row.divu="divu : 0 6 0 other" />
		<property row.mfhi="mfhi : 0 4 0 other" />
		<property row.mflo="mflo : 0 5 0 other" />
		<property row.mthi="mthi : 0 6 0 other" />
		<property row.mtlo="mtlo : 0 6 0 other" />
		<port name="op" type="in" x="west" y="50" />
		<port name="checked" type="out" x="east" y="20" />
		<port name="unit" type="out" x="east" y="40" />
		<port name="kind" type="out" x="east" y="60" />
		<port name="subtract" type="out" x="east" y="80" />
	</component>
	<component name="Invert" class="latchwork.Gate">
		<gfx class="latchwork.Gate" x="220" y="230" width="30" height="20">
			<property type="not" />
		</gfx>
		<property type="not" bitwidth="32" />
		<port name="in0" type="in" x="west" y="10" />
		<port name="out" type="out" x="east" y="10" />
	</component>
	<component name="Operand" class="latchwork.Mux">
		<gfx class="latchwork.Mux" x="280" y="200" width="20" height="60" />
		<port name="select" type="in" x="10" y="north" />
		<port name="in0" type="in" x="west" y="20" />
		<port name="in1" type="in" x="west" y="40" />
		<port name="out" type="out" x="east" y="30" />
	</component>
	<component name="Adder" class="latchwork.Module">
		<gfx class="latchwork.Module" x="380" y="130" width="160" height="110">
			<property text="Adder" />
		</gfx>
		<property module="adder32" />
		<port name="a" type="in" x="west" y="20" />
		<port name="b" type="in" x="west" y="100" />
		<port name="cin" type="in" x="80" y="north" />
		<port name="sum" type="out" x="east" y="20" />
		<port name="cout" type="out" x="east" y="80" />
	</component>
	<component name="Compare" class="latchwork.Formula">
		<gfx class="latchwork.Formula" x="600" y="170" width="130" height="120">
			<property text="Compare" />
		</gfx>
		<property inputs="sum:32, carry, a:32, b:32, kind:3" />
		<property outputs="wraps, less:32" />
		<property out.wraps="a[31] == b[31] &amp;&amp; sum[31] != a[31]" />
		<property out.less="kind[0] ? sum[31] ^ wraps : !carry" />
		<port name="sum" type="in" x="west" y="20" />
		<port name="carry" type="in" x="west" y="40" />
		<port name="b" type="in" x="west" y="80" />
		<port name="a" type="in" x="west" y="100" />
		<port name="kind" type="in" x="60" y="north" />
		<port name="wraps" type="out" x="east" y="20" />
		<port name="less" type="out" x="east" y="60" />
	</component>
	<component name="Logic" class="latchwork.Formula">
		<gfx class="latchwork.Formula" x="380" y="300" width="160" height="80">
			<property text="and, or,\nxor, nor" />
		</gfx>
		<property inputs="kind:3, a:32, b:32" />
		<property outputs="out:32" />
		<property out.out="kind == 0 ? a &amp; b : kind == 1 ? a | b : kind == 2 ? a ^ b : ~(a | b)" />
		<port name="kind" type="in" x="west" y="20" />
		<port name="a" type="in" x="west" y="40" />
		<port name="b" type="in" x="west" y="60" />
		<port name="out" type="out" x="east" y="40" />
	</component>
	<component name="Shifter" class="latchwork.Formula">
		<gfx class="latchwork.Formula" x="380" y="400" width="160" height="80">
			<property text="Shifter" />
		</gfx>
		<property inputs="kind:3, a:32, b:32, shamt:5" />
		<property outputs="out:32" />
		<property let.places="kind[2] ? a[4:0] : shamt" />
		<property out.out="kind[1] ? signed(b) &gt;&gt; places : kind[0] ? b &gt;&gt; places : b &lt;&lt; places" />
		<port name="kind" type="in" x="west" y="10" />
		<port name="a" type="in" x="west" y="30" />
		<port name="b" type="in" x="west" y="50" />
		<port name="shamt" type="in" x="west" y="70" />
		<port name="out" type="out" x="east" y="40" />
	</component>
	<component name="Other" class="latchwork.Formula">
		<gfx class="latchwork.Formula" x="380" y="500" width="160" height="110">
			<property text="lui, mul,\nmoves" />
		</gfx>
		<property inputs="kind:3, a:32, b:32, hi:32, lo:32" />
		<property outputs="out:32" />
		<property out.out="kind == 0 ? b &lt;&lt; 16 : kind == 1 ? a : kind == 2 ? b : kind == 3 ? a * b : kind == 4 ? hi : kind == 5 ? lo : 0" />
		<port name="kind" type="in" x="west" y="10" />
		<port name="a" type="in" x="west" y="30" />
		<port name="b" type="in" x="west" y="50" />
		<port name="hi" type="in" x="west" y="70" />
		<port name="lo" type="in" x="west" y="100" />
		<port name="out" type="out" x="east" y="50" />
	</component>
	<component name="Result" class="latchwork.Mux">
		<gfx class="latchwork.Mux" x="790" y="120" width="40" height="460" />
		<property inputs="5" />
		<port name="select" type="in" x="20" y="north" />
		<port name="in0" type="in" x="west" y="30" />
		<port name="in1" type="in" x="west" y="110" />
		<port name="in2" type="in" x="west" y="220" />
		<port name="in3" type="in" x="west" y="320" />
		<port name="in4" type="in" x="west" y="430" />
		<port name="out" type="out" x="east" y="230" />
	</component>
	<component name="Checked" class="latchwork.Gate">
		<gfx class="latchwork.Gate" x="880" y="10" width="40" height="40">
			<property type="and" />
		</gfx>
		<property type="and" />
		<port name="in0" type="in" x="west" y="10" />
		<port name="in1" type="in" x="west" y="30" />
		<port name="out" type="out" x="east" y="20" />
	</component>
	<component name="Flags" class="latchwork.Formula">
		<gfx class="latchwork.Formula" x="870" y="200" width="100" height="80">
			<property text="Flags" />
		</gfx>
		<property inputs="in:32" />
		<property outputs="zero, sign" />
		<property out.zero="in == 0" />
		<property out.sign="in[31]" />
		<port name="in" type="in" x="west" y="40" />
		<port name="zero" type="out" x="east" y="20" />
		<port name="sign" type="out" x="east" y="60" />
	</component>
	<component name="result" class="latchwork.Output">
		<gfx class="latchwork.Output" x="1000" y="340" width="100" height="20">
			<property text="result" />
		</gfx>
		<property bitwidth="32" />
		<port name="in" type="in" x="west" y="10" />
	</component>
	<component name="zero" class="latchwork.Output">
		<gfx class="latchwork.Output" x="1020" y="210" width="80" height="20">
			<property text="zero" />
		</gfx>
		<property bitwidth="1" />
		<port name="in" type="in" x="west" y="10" />
	</component>
	<component name="negative" class="latchwork.Output">
		<gfx class="latchwork.Output" x="1020" y="250" width="80" height="20">
			<property text="negative" />
		</gfx>
		<property bitwidth="1" />
		<port name="in" type="in" x="west" y="10" />
	</component>
	<component name="overflow" class="latchwork.Output">
		<gfx class="latchwork.Output" x="1020" y="20" width="80" height="20">
			<property text="overflow" />
		</gfx>
		<property bitwidth="1" />
		<port name="in" type="in" x="west" y="10" />
	</component>
	<router>
		<property wireCrossoverType="1" wireCrossoverPenalty="100" wireTurnPenalty="350" wireMinDistance="8" defaultComponentHalo="10" />
	</router>
	<module name="adder32">
		<simulator class="syncsim.simulators.softsim.SoftSim">
			<property a0:in="a:out" />
			<property b0:in="b:out" />
			<property Byte0:a="a0:out" Byte0:b="b0:out" Byte0:cin="cin:out" />
			<property a1:in="a:out" />
			<property b1:in="b:out" />
			<property Byte1:a="a1:out" Byte1:b="b1:out" Byte1:cin="Byte0:cout" />
			<property a2:in="a:out" />
			<property b2:in="b:out" />
			<property Byte2:a="a2:out" Byte2:b="b2:out" Byte2:cin="Byte1:cout" />
			<property a3:in="a:out" />
			<property b3:in="b:out" />
			<property Byte3:a="a3:out" Byte3:b="b3:out" Byte3:cin="Byte2:cout" />
			<property Join:in0="Byte0:sum" Join:in1="Byte1:sum" Join:in2="Byte2:sum" Join:in3="Byte3:sum" />
			<property sum:in="Join:out" />
			<property cout:in="Byte3:cout" />
		</simulator>
		<component name="a" class="latchwork.Input">
			<gfx class="latchwork.Input" x="0" y="0" width="100" height="20">
				<property text="a" />
			</gfx>
			<property bitwidth="32" />
			<port name="out" type="out" x="east" y="10" />
		</component>
		<component name="b" class="latchwork.Input">
			<gfx class="latchwork.Input" x="0" y="30" width="100" height="20">
				<property text="b" />
			</gfx>
			<property bitwidth="32" />
			<port name="out" type="out" x="east" y="10" />
		</component>
		<component name="cin" class="latchwork.Input">
			<gfx class="latchwork.Input" x="900" y="170" width="50" height="20">
				<property text="cin" />
			</gfx>
			<property bitwidth="1" />
			<port name="out" type="out" x="west" y="10" />
		</component>
		<component name="a0" class="latchwork.Split">
			<gfx class="latchwork.Box" x="725" y="70" width="50" height="16">
				<property text="[7:0]" />
			</gfx>
			<property bitwidth="32" fields="out=7:0" />
			<port name="in" type="in" x="25" y="north" />
			<port name="out" type="out" x="25" y="south" />
		</component>
		<component name="b0" class="latchwork.Split">
			<gfx class="latchwork.Box" x="805" y="70" width="50" height="16">
				<property text="[7:0]" />
			</gfx>
			<property bitwidth="32" fields="out=7:0" />
			<port name="in" type="in" x="25" y="north" />
			<port name="out" type="out" x="25" y="south" />
		</component>
		<component name="Byte0" class="latchwork.Module">
			<gfx class="latchwork.Module" x="710" y="120" width="160" height="120">
				<property text="8-bit adder" />
			</gfx>
			<property module="adder8" />
			<port name="a" type="in" x="40" y="north" />
			<port name="b" type="in" x="120" y="north" />
			<port name="cin" type="in" x="east" y="60" />
			<port name="sum" type="out" x="80" y="south" />
			<port name="cout" type="out" x="west" y="60" />
		</component>
		<component name="a1" class="latchwork.Split">
			<gfx class="latchwork.Box" x="535" y="70" width="50" height="16">
				<property text="[15:8]" />
			</gfx>
			<property bitwidth="32" fields="out=15:8" />
			<port name="in" type="in" x="25" y="north" />
			<port name="out" type="out" x="25" y="south" />
		</component>
		<component name="b1" class="latchwork.Split">
			<gfx class="latchwork.Box" x="615" y="70" width="50" height="16">
				<property text="[15:8]" />
			</gfx>
			<property bitwidth="32" fields="out=15:8" />
			<port name="in" type="in" x="25" y="north" />
			<port name="out" type="out" x="25" y="south" />
		</component>
		<component name="Byte1" class="latchwork.Module">
			<gfx class="latchwork.Module" x="520" y="120" width="160" height="120">
				<property text="8-bit adder" />
			</gfx>
			<property module="adder8" />
			<port name="a" type="in" x="40" y="north" />
			<port name="b" type="in" x="120" y="north" />
			<port name="cin" type="in" x="east" y="60" />
			<port name="sum" type="out" x="80" y="south" />
			<port name="cout" type="out" x="west" y="60" />
		</component>
		<component name="a2" class="latchwork.Split">
			<gfx class="latchwork.Box" x="345" y="70" width="50" height="16">
				<property text="[23:16]" />
			</gfx>
			<property bitwidth="32" fields="out=23:16" />
			<port name="in" type="in" x="25" y="north" />
			<port name="out" type="out" x="25" y="south" />
		</component>
		<component name="b2" class="latchwork.Split">
			<gfx class="latchwork.Box" x="425" y="70" width="50" height="16">
				<property text="[23:16]" />
			</gfx>
			<property bitwidth="32" fields="out=23:16" />
			<port name="in" type="in" x="25" y="north" />
			<port name="out" type="out" x="25" y="south" />
		</component>
		<component name="Byte2" class="latchwork.Module">
			<gfx class="latchwork.Module" x="330" y="120" width="160" height="120">
				<property text="8-bit adder" />
			</gfx>
			<property module="adder8" />
			<port name="a" type="in" x="40" y="north" />
			<port name="b" type="in" x="120" y="north" />
			<port name="cin" type="in" x="east" y="60" />
			<port name="sum" type="out" x="80" y="south" />
			<port name="cout" type="out" x="west" y="60" />
		</component>
		<component name="a3" class="latchwork.Split">
			<gfx class="latchwork.Box" x="155" y="70" width="50" height="16">
				<property text="[31:24]" />
			</gfx>
			<property bitwidth="32" fields="out=31:24" />
			<port name="in" type="in" x="25" y="north" />
			<port name="out" type="out" x="25" y="south" />
		</component>
		<component name="b3" class="latchwork.Split">
			<gfx class="latchwork.Box" x="235" y="70" width="50" height="16">
				<property text="[31:24]" />
			</gfx>
			<property bitwidth="32" fields="out=31:24" />
			<port name="in" type="in" x="25" y="north" />
			<port name="out" type="out" x="25" y="south" />
		</component>
		<component name="Byte3" class="latchwork.Module">
			<gfx class="latchwork.Module" x="140" y="120" width="160" height="120">
				<property text="8-bit adder" />
			</gfx>
			<property module="adder8" />
			<port name="a" type="in" x="40" y="north" />
			<port name="b" type="in" x="120" y="north" />
			<port name="cin" type="in" x="east" y="60" />
			<port name="sum" type="out" x="80" y="south" />
			<port name="cout" type="out" x="west" y="60" />
		</component>
		<component name="Join" class="latchwork.Join">
			<gfx class="latchwork.Bar" x="210" y="280" width="590" height="6" />
			<property in0="8" in1="8" in2="8" in3="8" />
			<port name="in0" type="in" x="580" y="north" />
			<port name="in1" type="in" x="390" y="north" />
			<port name="in2" type="in" x="200" y="north" />
			<port name="in3" type="in" x="10" y="north" />
			<port name="out" type="out" x="295" y="south" />
		</component>
		<component name="sum" class="latchwork.Output">
			<gfx class="latchwork.Output" x="850" y="300" width="100" height="20">
				<property text="sum" />
			</gfx>
			<property bitwidth="32" />
			<port name="in" type="in" x="west" y="10" />
		</component>
		<component name="cout" class="latchwork.Output">
			<gfx class="latchwork.Output" x="0" y="170" width="50" height="20">
				<property text="cout" />
			</gfx>
			<property bitwidth="1" />
			<port name="in" type="in" x="east" y="10" />
		</component>
		<router>
			<property wireCrossoverType="1" wireCrossoverPenalty="100" wireTurnPenalty="350" wireMinDistance="8" defaultComponentHalo="10" />
		</router>
	</module>
	<module name="adder8">
		<simulator class="syncsim.simulators.softsim.SoftSim">
			<property a0:in="a:out" />
			<property b0:in="b:out" />
			<property Bit0:a="a0:out" Bit0:b="b0:out" Bit0:cin="cin:out" />
			<property a1:in="a:out" />
			<property b1:in="b:out" />
			<property Bit1:a="a1:out" Bit1:b="b1:out" Bit1:cin="Bit0:cout" />
			<property a2:in="a:out" />
			<property b2:in="b:out" />
			<property Bit2:a="a2:out" Bit2:b="b2:out" Bit2:cin="Bit1:cout" />
			<property a3:in="a:out" />
			<property b3:in="b:out" />
			<property Bit3:a="a3:out" Bit3:b="b3:out" Bit3:cin="Bit2:cout" />
			<property a4:in="a:out" />
			<property b4:in="b:out" />
			<property Bit4:a="a4:out" Bit4:b="b4:out" Bit4:cin="Bit3:cout" />
			<property a5:in="a:out" />
			<property b5:in="b:out" />
			<property Bit5:a="a5:out" Bit5:b="b5:out" Bit5:cin="Bit4:cout" />
			<property a6:in="a:out" />
			<property b6:in="b:out" />
			<property Bit6:a="a6:out" Bit6:b="b6:out" Bit6:cin="Bit5:cout" />
			<property a7:in="a:out" />
			<property b7:in="b:out" />
			<property Bit7:a="a7:out" Bit7:b="b7:out" Bit7:cin="Bit6:cout" />
			<property Join:in0="Bit0:sum" Join:in1="Bit1:sum" Join:in2="Bit2:sum" Join:in3="Bit3:sum" Join:in4="Bit4:sum" Join:in5="Bit5:sum" Join:in6="Bit6:sum" Join:in7="Bit7:sum" />
			<property sum:in="Join:out" />
			<property cout:in="Bit7:cout" />
		</simulator>
		<component name="a" class="latchwork.Input">
			<gfx class="latchwork.Input" x="0" y="0" width="50" height="20">
				<property text="a" />
			</gfx>
			<property bitwidth="8" />
			<port name="out" type="out" x="east" y="10" />
		</component>
		<component name="b" class="latchwork.Input">
			<gfx class="latchwork.Input" x="0" y="30" width="50" height="20">
				<property text="b" />
			</gfx>
			<property bitwidth="8" />
			<port name="out" type="out" x="east" y="10" />
		</component>
		<component name="cin" class="latchwork.Input">
			<gfx class="latchwork.Input" x="970" y="140" width="50" height="20">
				<property text="cin" />
			</gfx>
			<property bitwidth="1" />
			<port name="out" type="out" x="west" y="10" />
		</component>
		<component name="a0" class="latchwork.Split">
			<gfx class="latchwork.Box" x="865" y="70" width="30" height="16">
				<property text="a0" />
			</gfx>
			<property bitwidth="8" fields="out=0" />
			<port name="in" type="in" x="15" y="north" />
			<port name="out" type="out" x="15" y="south" />
		</component>
		<component name="b0" class="latchwork.Split">
			<gfx class="latchwork.Box" x="915" y="70" width="30" height="16">
				<property text="b0" />
			</gfx>
			<property bitwidth="8" fields="out=0" />
			<port name="in" type="in" x="15" y="north" />
			<port name="out" type="out" x="15" y="south" />
		</component>
		<component name="Bit0" class="latchwork.Module">
			<gfx class="latchwork.Module" x="860" y="120" width="90" height="60">
				<property text="Full adder" />
			</gfx>
			<property module="full_adder" />
			<port name="a" type="in" x="20" y="north" />
			<port name="b" type="in" x="70" y="north" />
			<port name="cin" type="in" x="east" y="30" />
			<port name="sum" type="out" x="45" y="south" />
			<port name="cout" type="out" x="west" y="30" />
		</component>
		<component name="a1" class="latchwork.Split">
			<gfx class="latchwork.Box" x="755" y="70" width="30" height="16">
				<property text="a1" />
			</gfx>
			<property bitwidth="8" fields="out=1" />
			<port name="in" type="in" x="15" y="north" />
			<port name="out" type="out" x="15" y="south" />
		</component>
		<component name="b1" class="latchwork.Split">
			<gfx class="latchwork.Box" x="805" y="70" width="30" height="16">
				<property text="b1" />
			</gfx>
			<property bitwidth="8" fields="out=1" />
			<port name="in" type="in" x="15" y="north" />
			<port name="out" type="out" x="15" y="south" />
		</component>
		<component name="Bit1" class="latchwork.Module">
			<gfx class="latchwork.Module" x="750" y="120" width="90" height="60">
				<property text="Full adder" />
			</gfx>
			<property module="full_adder" />
			<port name="a" type="in" x="20" y="north" />
			<port name="b" type="in" x="70" y="north" />
			<port name="cin" type="in" x="east" y="30" />
			<port name="sum" type="out" x="45" y="south" />
			<port name="cout" type="out" x="west" y="30" />
		</component>
		<component name="a2" class="latchwork.Split">
			<gfx class="latchwork.Box" x="645" y="70" width="30" height="16">
				<property text="a2" />
			</gfx>
			<property bitwidth="8" fields="out=2" />
			<port name="in" type="in" x="15" y="north" />
			<port name="out" type="out" x="15" y="south" />
		</component>
		<component name="b2" class="latchwork.Split">
			<gfx class="latchwork.Box" x="695" y="70" width="30" height="16">
				<property text="b2" />
			</gfx>
			<property bitwidth="8" fields="out=2" />
			<port name="in" type="in" x="15" y="north" />
			<port name="out" type="out" x="15" y="south" />
		</component>
		<component name="Bit2" class="latchwork.Module">
			<gfx class="latchwork.Module" x="640" y="120" width="90" height="60">
				<property text="Full adder" />
			</gfx>
			<property module="full_adder" />
			<port name="a" type="in" x="20" y="north" />
			<port name="b" type="in" x="70" y="north" />
			<port name="cin" type="in" x="east" y="30" />
			<port name="sum" type="out" x="45" y="south" />
			<port name="cout" type="out" x="west" y="30" />
		</component>
		<component name="a3" class="latchwork.Split">
			<gfx class="latchwork.Box" x="535" y="70" width="30" height="16">
				<property text="a3" />
			</gfx>
			<property bitwidth="8" fields="out=3" />
			<port name="in" type="in" x="15" y="north" />
			<port name="out" type="out" x="15" y="south" />
		</component>
		<component name="b3" class="latchwork.Split">
			<gfx class="latchwork.Box" x="585" y="70" width="30" height="16">
				<property text="b3" />
			</gfx>
			<property bitwidth="8" fields="out=3" />
			<port name="in" type="in" x="15" y="north" />
			<port name="out" type="out" x="15" y="south" />
		</component>
		<component name="Bit3" class="latchwork.Module">
			<gfx class="latchwork.Module" x="530" y="120" width="90" height="60">
				<property text="Full adder" />
			</gfx>
			<property module="full_adder" />
			<port name="a" type="in" x="20" y="north" />
			<port name="b" type="in" x="70" y="north" />
			<port name="cin" type="in" x="east" y="30" />
			<port name="sum" type="out" x="45" y="south" />
			<port name="cout" type="out" x="west" y="30" />
		</component>
		<component name="a4" class="latchwork.Split">
			<gfx class="latchwork.Box" x="425" y="70" width="30" height="16">
				<property text="a4" />
			</gfx>
			<property bitwidth="8" fields="out=4" />
			<port name="in" type="in" x="15" y="north" />
			<port name="out" type="out" x="15" y="south" />
		</component>
		<component name="b4" class="latchwork.Split">
			<gfx class="latchwork.Box" x="475" y="70" width="30" height="16">
				<property text="b4" />
			</gfx>
			<property bitwidth="8" fields="out=4" />
			<port name="in" type="in" x="15" y="north" />
			<port name="out" type="out" x="15" y="south" />
		</component>
		<component name="Bit4" class="latchwork.Module">
			<gfx class="latchwork.Module" x="420" y="120" width="90" height="60">
				<property text="Full adder" />
			</gfx>
			<property module="full_adder" />
			<port name="a" type="in" x="20" y="north" />
			<port name="b" type="in" x="70" y="north" />
			<port name="cin" type="in" x="east" y="30" />
			<port name="sum" type="out" x="45" y="south" />
			<port name="cout" type="out" x="west" y="30" />
		</component>
		<component name="a5" class="latchwork.Split">
			<gfx class="latchwork.Box" x="315" y="70" width="30" height="16">
				<property text="a5" />
			</gfx>
			<property bitwidth="8" fields="out=5" />
			<port name="in" type="in" x="15" y="north" />
			<port name="out" type="out" x="15" y="south" />
		</component>
		<component name="b5" class="latchwork.Split">
			<gfx class="latchwork.Box" x="365" y="70" width="30" height="16">
				<property text="b5" />
			</gfx>
			<property bitwidth="8" fields="out=5" />
			<port name="in" type="in" x="15" y="north" />
			<port name="out" type="out" x="15" y="south" />
		</component>
		<component name="Bit5" class="latchwork.Module">
			<gfx class="latchwork.Module" x="310" y="120" width="90" height="60">
				<property text="Full adder" />
			</gfx>
			<property module="full_adder" />
			<port name="a" type="in" x="20" y="north" />
			<port name="b" type="in" x="70" y="north" />
			<port name="cin" type="in" x="east" y="30" />
			<port name="sum" type="out" x="45" y="south" />
			<port name="cout" type="out" x="west" y="30" />
		</component>
		<component name="a6" class="latchwork.Split">
			<gfx class="latchwork.Box" x="205" y="70" width="30" height="16">
				<property text="a6" />
			</gfx>
			<property bitwidth="8" fields="out=6" />
			<port name="in" type="in" x="15" y="north" />
			<port name="out" type="out" x="15" y="south" />
		</component>
		<component name="b6" class="latchwork.Split">
			<gfx class="latchwork.Box" x="255" y="70" width="30" height="16">
				<property text="b6" />
			</gfx>
			<property bitwidth="8" fields="out=6" />
			<port name="in" type="in" x="15" y="north" />
			<port name="out" type="out" x="15" y="south" />
		</component>
		<component name="Bit6" class="latchwork.Module">
			<gfx class="latchwork.Module" x="200" y="120" width="90" height="60">
				<property text="Full adder" />
			</gfx>
			<property module="full_adder" />
			<port name="a" type="in" x="20" y="north" />
			<port name="b" type="in" x="70" y="north" />
			<port name="cin" type="in" x="east" y="30" />
			<port name="sum" type="out" x="45" y="south" />
			<port name="cout" type="out" x="west" y="30" />
		</component>
		<component name="a7" class="latchwork.Split">
			<gfx class="latchwork.Box" x="95" y="70" width="30" height="16">
				<property text="a7" />
			</gfx>
			<property bitwidth="8" fields="out=7" />
			<port name="in" type="in" x="15" y="north" />
			<port name="out" type="out" x="15" y="south" />
		</component>
		<component name="b7" class="latchwork.Split">
			<gfx class="latchwork.Box" x="145" y="70" width="30" height="16">
				<property text="b7" />
			</gfx>
			<property bitwidth="8" fields="out=7" />
			<port name="in" type="in" x="15" y="north" />
			<port name="out" type="out" x="15" y="south" />
		</component>
		<component name="Bit7" class="latchwork.Module">
			<gfx class="latchwork.Module" x="90" y="120" width="90" height="60">
				<property text="Full adder" />
			</gfx>
			<property module="full_adder" />
			<port name="a" type="in" x="20" y="north" />
			<port name="b" type="in" x="70" y="north" />
			<port name="cin" type="in" x="east" y="30" />
			<port name="sum" type="out" x="45" y="south" />
			<port name="cout" type="out" x="west" y="30" />
		</component>
		<component name="Join" class="latchwork.Join">
			<gfx class="latchwork.Bar" x="125" y="220" width="790" height="6" />
			<property in0="1" in1="1" in2="1" in3="1" in4="1" in5="1" in6="1" in7="1" />
			<port name="in0" type="in" x="780" y="north" />
			<port name="in1" type="in" x="670" y="north" />
			<port name="in2" type="in" x="560" y="north" />
			<port name="in3" type="in" x="450" y="north" />
			<port name="in4" type="in" x="340" y="north" />
			<port name="in5" type="in" x="230" y="north" />
			<port name="in6" type="in" x="120" y="north" />
			<port name="in7" type="in" x="10" y="north" />
			<port name="out" type="out" x="395" y="south" />
		</component>
		<component name="sum" class="latchwork.Output">
			<gfx class="latchwork.Output" x="970" y="240" width="50" height="20">
				<property text="sum" />
			</gfx>
			<property bitwidth="8" />
			<port name="in" type="in" x="west" y="10" />
		</component>
		<component name="cout" class="latchwork.Output">
			<gfx class="latchwork.Output" x="0" y="140" width="50" height="20">
				<property text="cout" />
			</gfx>
			<property bitwidth="1" />
			<port name="in" type="in" x="east" y="10" />
		</component>
		<router>
			<property wireCrossoverType="1" wireCrossoverPenalty="100" wireTurnPenalty="350" wireMinDistance="8" defaultComponentHalo="10" />
		</router>
	</module>
	<module name="full_adder">
		<simulator class="syncsim.simulators.softsim.SoftSim">
			<property Differ:in0="a:out" Differ:in1="b:out" />
			<property Sum:in0="Differ:out" Sum:in1="cin:out" />
			<property Propagate:in0="cin:out" Propagate:in1="Differ:out" />
			<property Generate:in0="b:out" Generate:in1="a:out" />
			<property Carry:in0="Propagate:out" Carry:in1="Generate:out" />
			<property sum:in="Sum:out" />
			<property cout:in="Carry:out" />
		</simulator>
		<component name="a" class="latchwork.Input">
			<gfx class="latchwork.Input" x="0" y="10" width="50" height="20">
				<property text="a" />
			</gfx>
			<property bitwidth="1" />
			<port name="out" type="out" x="east" y="10" />
		</component>
		<component name="b" class="latchwork.Input">
			<gfx class="latchwork.Input" x="0" y="50" width="50" height="20">
				<property text="b" />
			</gfx>
			<property bitwidth="1" />
			<port name="out" type="out" x="east" y="10" />
		</component>
		<component name="cin" class="latchwork.Input">
			<gfx class="latchwork.Input" x="0" y="90" width="50" height="20">
				<property text="cin" />
			</gfx>
			<property bitwidth="1" />
			<port name="out" type="out" x="east" y="10" />
		</component>
		<component name="Differ" class="latchwork.Gate">
			<gfx class="latchwork.Gate" x="120" y="10" width="40" height="40">
				<property type="xor" />
			</gfx>
			<property type="xor" />
			<port name="in0" type="in" x="west" y="10" />
			<port name="in1" type="in" x="west" y="30" />
			<port name="out" type="out" x="east" y="20" />
		</component>
		<component name="Sum" class="latchwork.Gate">
			<gfx class="latchwork.Gate" x="230" y="20" width="40" height="40">
				<property type="xor" />
			</gfx>
			<property type="xor" />
			<port name="in0" type="in" x="west" y="10" />
			<port name="in1" type="in" x="west" y="30" />
			<port name="out" type="out" x="east" y="20" />
		</component>
		<component name="Propagate" class="latchwork.Gate">
			<gfx class="latchwork.Gate" x="230" y="90" width="40" height="40">
				<property type="and" />
			</gfx>
			<property type="and" />
			<port name="in0" type="in" x="west" y="10" />
			<port name="in1" type="in" x="west" y="30" />
			<port name="out" type="out" x="east" y="20" />
		</component>
		<component name="Generate" class="latchwork.Gate">
			<gfx class="latchwork.Gate" x="120" y="140" width="40" height="40">
				<property type="and" />
			</gfx>
			<property type="and" />
			<port name="in0" type="in" x="west" y="10" />
			<port name="in1" type="in" x="west" y="30" />
			<port name="out" type="out" x="east" y="20" />
		</component>
		<component name="Carry" class="latchwork.Gate">
			<gfx class="latchwork.Gate" x="300" y="130" width="40" height="40">
				<property type="or" />
			</gfx>
			<property type="or" />
			<port name="in0" type="in" x="west" y="10" />
			<port name="in1" type="in" x="west" y="30" />
			<port name="out" type="out" x="east" y="20" />
		</component>
		<component name="sum" class="latchwork.Output">
			<gfx class="latchwork.Output" x="370" y="30" width="50" height="20">
				<property text="sum" />
			</gfx>
			<property bitwidth="1" />
			<port name="in" type="in" x="west" y="10" />
		</component>
		<component name="cout" class="latchwork.Output">
			<gfx class="latchwork.Output" x="370" y="140" width="50" height="20">
				<property text="cout" />
			</gfx>
			<property bitwidth="1" />
			<port name="in" type="in" x="west" y="10" />
		</component>
		<router>
			<property wireCrossoverType="1" wireCrossoverPenalty="100" wireTurnPenalty="350" wireMinDistance="8" defaultComponentHalo="10" />
		</router>
	</module>
</design>
