<?xml version="1.0" encoding="UTF-8" ?>
<!-- A single-cycle MIPS processor with no delay slots. Its control unit is the table in the component Control. -->
<design>
	<?latchwork format="1"?>
	<simulator class="syncsim.simulators.softsim.SoftSim">
		<!-- Fetch -->
		<property PC:in="NextPC:out" />
		<property InstructionMemory:address="PC:out" />
		<property PCPlus4:a="PC:out" />
		<property PCPlus4:b="Four:out" />

		<!-- Decode -->
		<property Fields:in="InstructionMemory:instruction" />
		<property Control:op="Fields:op" />
		<property Control:funct="Fields:funct" />
		<property Control:rs_rt="Fields:rs_rt" />
		<property Registers:readRegister1="Fields:rs" />
		<property Registers:readRegister2="Fields:rt" />
		<property Extend:in="Fields:imm" />
		<property Extend:select="Control:Signed" />

		<!-- Execute -->
		<property ALUSrc:select="Control:ALUSrc" />
		<property ALUSrc:in0="Registers:readData2" />
		<property ALUSrc:in1="Extend:out" />
		<property ALU:op="Control:ALUOp" />
		<property ALU:a="Registers:readData1" />
		<property ALU:b="ALUSrc:out" />
		<property ALU:shamt="Fields:shamt" />

		<!-- Memory -->
		<property DataMemory:address="ALU:result" />
		<property DataMemory:writeData="Registers:readData2" />
		<property DataMemory:read="Control:MemRead" />
		<property DataMemory:write="Control:MemWrite" />
		<property DataMemory:merge="Registers:readData2" />

		<!-- System calls -->
		<property System:op="Control:System" />
		<property System:arguments="Registers:arguments" />
		<property Registers:keep="System:keep" />

		<!-- Write back -->
		<property RegDst:select="Control:RegDst" />
		<property RegDst:in0="Fields:rt" />
		<property RegDst:in1="Fields:rd" />
		<property RegDst:in2="LinkRegister:out" />
		<property RegDst:in3="ResultRegister:out" />
		<property Result:select="Control:Result" />
		<property Result:in0="PCPlus4:sum" />
		<property Result:in1="ALU:result" />
		<property Result:in2="DataMemory:readData" />
		<property Result:in3="System:result" />
		<property Registers:writeRegister="RegDst:out" />
		<property Registers:writeData="Result:out" />
		<property Registers:write="Control:RegWrite" />

		<!-- The next instruction -->
		<property Offset:in="Extend:out" />
		<property BranchTarget:a="PCPlus4:sum" />
		<property BranchTarget:b="Offset:out" />
		<property Region:in="PCPlus4:sum" />
		<property JumpTarget:in0="Aligned:out" />
		<property JumpTarget:in1="Fields:target" />
		<property JumpTarget:in2="Region:top" />
		<property Branch:kind="Control:Branch" />
		<property Branch:zero="ALU:zero" />
		<property Branch:negative="ALU:negative" />
		<property NextPC:select="Branch:PCSrc" />
		<property NextPC:in0="PCPlus4:sum" />
		<property NextPC:in1="JumpTarget:out" />
		<property NextPC:in2="BranchTarget:sum" />
		<property NextPC:in3="Registers:readData1" />
	</simulator>

	<component name="PC" class="latchwork.Register">
		<gfx class="latchwork.Register" x="40" y="374" width="64" height="50">
			<property text="PC" />
		</gfx>
		<property init="entry" />
		<port name="in" type="in" x="west" y="25" />
		<port name="out" type="out" x="east" y="25" />
	</component>

	<component name="InstructionMemory" class="latchwork.InstructionMemory">
		<gfx class="latchwork.Memory" x="136" y="349" width="96" height="110">
			<property text="Instruction\nmemory" labels="yes" />
		</gfx>
		<port name="address" type="in" x="west" y="50" />
		<port name="instruction" type="out" x="east" y="95" />
	</component>

	<component name="Four" class="latchwork.Constant">
		<gfx class="latchwork.Constant" x="136" y="77" width="18" height="16">
			<property text="4" />
		</gfx>
		<property value="4" />
		<port name="out" type="out" x="east" y="8" />
	</component>

	<component name="PCPlus4" class="latchwork.Adder">
		<gfx class="latchwork.Alu" x="176" y="30" width="40" height="70">
			<property text="Add" />
		</gfx>
		<port name="a" type="in" x="west" y="15" />
		<port name="b" type="in" x="west" y="55" />
		<port name="sum" type="out" x="east" y="35" />
	</component>

	<component name="Fields" class="latchwork.Split">
		<gfx class="latchwork.Bar" x="256" y="112" width="5" height="482">
			<property labels="yes" />
		</gfx>
		<property fields="target=25:0, op=31:26, funct=5:0, rs_rt=25:16, rs=25:21, rt=20:16, rd=15:11, imm=15:0, shamt=10:6" />
		<port name="in" type="in" x="west" y="332" />
		<port name="target" type="out" x="east" y="8" />
		<port name="op" type="out" x="east" y="93" />
		<port name="funct" type="out" x="east" y="118" />
		<port name="rs_rt" type="out" x="east" y="173" />
		<port name="rs" type="out" x="east" y="257" />
		<port name="rt" type="out" x="east" y="287" />
		<port name="rd" type="out" x="east" y="337" />
		<port name="imm" type="out" x="east" y="432" />
		<port name="shamt" type="out" x="east" y="474" />
	</component>

	<!-- Each row is one instruction. Change or add a row, and the processor follows. -->
	<component name="Control" class="latchwork.Table">
		<gfx class="latchwork.Box" x="322" y="188" width="140" height="138">
			<property text="Control" labels="yes" />
		</gfx>
		<property inputs="op:6, funct:6, rs_rt:10" />
		<property outputs="Branch:4, Result:2, MemWrite:3, MemRead:3, ALUOp:5, ALUSrc:1, Signed:1, RegWrite:1, RegDst:2, System:3" />
		<property otherwise="unknown-instruction" />
		<property last="no" />
		<property names.Branch="no, eq, ne, lez, gtz, ltz, gez, jump, register" />
		<property names.Result="link, alu, memory, system" />
		<property names.MemWrite="no, sb, sh, sw, swl, swr" />
		<property names.MemRead="no, lb, lbu, lh, lhu, lw, lwl, lwr" />
		<property names.ALUOp="add, addu, sub, subu, and, or, xor, nor, slt, sltu, sll, srl, sra, sllv, srlv, srav, lui, a, b, mult, multu, mul, div, divu, mfhi, mflo, mthi, mtlo" />
		<property names.ALUSrc="reg, imm" />
		<property names.RegDst="rt, rd, ra, v0" />
		<property names.System="no, syscall, break, unknown, wait, mfc0, mtc0, rfe" />

		<!--                   op     funct  rs_rt      : Branch   Result MemWrite MemRead ALUOp ALUSrc Signed RegWrite RegDst System -->
		<property row.add    ="000000 100000 -          : no       alu    no       no      add   reg    x      1        rd     no" />
		<property row.addu   ="000000 100001 -          : no       alu    no       no      addu  reg    x      1        rd     no" />
		<property row.sub    ="000000 100010 -          : no       alu    no       no      sub   reg    x      1        rd     no" />
		<property row.subu   ="000000 100011 -          : no       alu    no       no      subu  reg    x      1        rd     no" />
		<property row.and    ="000000 100100 -          : no       alu    no       no      and   reg    x      1        rd     no" />
		<property row.or     ="000000 100101 -          : no       alu    no       no      or    reg    x      1        rd     no" />
		<property row.xor    ="000000 100110 -          : no       alu    no       no      xor   reg    x      1        rd     no" />
		<property row.nor    ="000000 100111 -          : no       alu    no       no      nor   reg    x      1        rd     no" />
		<property row.slt    ="000000 101010 -          : no       alu    no       no      slt   reg    x      1        rd     no" />
		<property row.sltu   ="000000 101011 -          : no       alu    no       no      sltu  reg    x      1        rd     no" />
		<property row.sll    ="000000 000000 -          : no       alu    no       no      sll   reg    x      1        rd     no" />
		<property row.srl    ="000000 000010 -          : no       alu    no       no      srl   reg    x      1        rd     no" />
		<property row.sra    ="000000 000011 -          : no       alu    no       no      sra   reg    x      1        rd     no" />
		<property row.sllv   ="000000 000100 -          : no       alu    no       no      sllv  reg    x      1        rd     no" />
		<property row.srlv   ="000000 000110 -          : no       alu    no       no      srlv  reg    x      1        rd     no" />
		<property row.srav   ="000000 000111 -          : no       alu    no       no      srav  reg    x      1        rd     no" />

		<property row.mult   ="000000 011000 -          : no       x      no       no      mult  reg    x      0        x      no" />
		<property row.multu  ="000000 011001 -          : no       x      no       no      multu reg    x      0        x      no" />
		<property row.mul    ="011100 000010 -          : no       alu    no       no      mul   reg    x      1        rd     no" />
		<property row.div    ="000000 011010 -          : no       x      no       no      div   reg    x      0        x      no" />
		<property row.divu   ="000000 011011 -          : no       x      no       no      divu  reg    x      0        x      no" />
		<property row.mfhi   ="000000 010000 -          : no       alu    no       no      mfhi  reg    x      1        rd     no" />
		<property row.mflo   ="000000 010010 -          : no       alu    no       no      mflo  reg    x      1        rd     no" />
		<property row.mthi   ="000000 010001 -          : no       x      no       no      mthi  reg    x      0        x      no" />
		<property row.mtlo   ="000000 010011 -          : no       x      no       no      mtlo  reg    x      0        x      no" />

		<property row.addi   ="001000 -      -          : no       alu    no       no      add   imm    1      1        rt     no" />
		<property row.addiu  ="001001 -      -          : no       alu    no       no      addu  imm    1      1        rt     no" />
		<property row.slti   ="001010 -      -          : no       alu    no       no      slt   imm    1      1        rt     no" />
		<property row.sltiu  ="001011 -      -          : no       alu    no       no      sltu  imm    1      1        rt     no" />
		<property row.andi   ="001100 -      -          : no       alu    no       no      and   imm    0      1        rt     no" />
		<property row.ori    ="001101 -      -          : no       alu    no       no      or    imm    0      1        rt     no" />
		<property row.xori   ="001110 -      -          : no       alu    no       no      xor   imm    0      1        rt     no" />
		<property row.lui    ="001111 -      -          : no       alu    no       no      lui   imm    0      1        rt     no" />

		<property row.lb     ="100000 -      -          : no       memory no       lb      addu  imm    1      1        rt     no" />
		<property row.lbu    ="100100 -      -          : no       memory no       lbu     addu  imm    1      1        rt     no" />
		<property row.lh     ="100001 -      -          : no       memory no       lh      addu  imm    1      1        rt     no" />
		<property row.lhu    ="100101 -      -          : no       memory no       lhu     addu  imm    1      1        rt     no" />
		<property row.lw     ="100011 -      -          : no       memory no       lw      addu  imm    1      1        rt     no" />
		<property row.lwl    ="100010 -      -          : no       memory no       lwl     addu  imm    1      1        rt     no" />
		<property row.lwr    ="100110 -      -          : no       memory no       lwr     addu  imm    1      1        rt     no" />
		<property row.sb     ="101000 -      -          : no       x      sb       no      addu  imm    1      0        x      no" />
		<property row.sh     ="101001 -      -          : no       x      sh       no      addu  imm    1      0        x      no" />
		<property row.sw     ="101011 -      -          : no       x      sw       no      addu  imm    1      0        x      no" />
		<property row.swl    ="101010 -      -          : no       x      swl      no      addu  imm    1      0        x      no" />
		<property row.swr    ="101110 -      -          : no       x      swr      no      addu  imm    1      0        x      no" />

		<property row.beq    ="000100 -      -          : eq       x      no       no      subu  reg    1      0        x      no" />
		<property row.bne    ="000101 -      -          : ne       x      no       no      subu  reg    1      0        x      no" />
		<property row.blez   ="000110 -      -          : lez      x      no       no      a     reg    1      0        x      no" />
		<property row.bgtz   ="000111 -      -          : gtz      x      no       no      a     reg    1      0        x      no" />
		<property row.bltz   ="000001 -      -----00000 : ltz      x      no       no      a     reg    1      0        x      no" />
		<property row.bgez   ="000001 -      -----00001 : gez      x      no       no      a     reg    1      0        x      no" />
		<property row.bltzal ="000001 -      -----10000 : ltz      link   no       no      a     reg    1      1        ra     no" />
		<property row.bgezal ="000001 -      -----10001 : gez      link   no       no      a     reg    1      1        ra     no" />
		<property row.j      ="000010 -      -          : jump     x      no       no      addu  reg    x      0        x      no" />
		<property row.jal    ="000011 -      -          : jump     link   no       no      addu  reg    x      1        ra     no" />
		<property row.jr     ="000000 001000 -          : register x      no       no      addu  reg    x      0        x      no" />
		<property row.jalr   ="000000 001001 -          : register link   no       no      addu  reg    x      1        rd     no" />

		<property row.syscall="000000 001100 -          : no       system no       no      addu  reg    x      1        v0     syscall" />
		<property row.break  ="000000 001101 -          : no       x      no       no      addu  reg    x      0        x      break" />
		<property row.wait   ="010000 100000 10000----- : no       x      no       no      addu  reg    x      0        x      wait" />

		<!-- There is no coprocessor. The rs field of mfc0 is 0, so the ALU passes on $zero. -->
		<property row.mfc0   ="010000 -      00000----- : no       alu    no       no      a     reg    x      1        rt     no" />
		<property row.mtc0   ="010000 -      00100----- : no       x      no       no      addu  reg    x      0        x      no" />
		<property row.rfe    ="010000 010000 10000----- : no       x      no       no      addu  reg    x      0        x      no" />

		<port name="op" type="in" x="west" y="17" />
		<port name="funct" type="in" x="west" y="42" />
		<port name="rs_rt" type="in" x="west" y="97" />
		<port name="Result" type="out" x="east" y="15" />
		<port name="MemWrite" type="out" x="east" y="29" />
		<port name="MemRead" type="out" x="east" y="43" />
		<port name="Branch" type="out" x="east" y="71" />
		<port name="ALUOp" type="out" x="east" y="85" />
		<port name="ALUSrc" type="out" x="east" y="99" />
		<port name="Signed" type="out" x="east" y="113" />
		<port name="RegWrite" type="out" x="east" y="127" />
		<port name="RegDst" type="out" x="30" y="south" />
		<port name="System" type="out" visible="no" route="no" />
	</component>

	<component name="LinkRegister" class="latchwork.Constant">
		<gfx class="latchwork.Constant" x="296" y="461" width="22" height="16">
			<property text="31" />
		</gfx>
		<property bitwidth="5" />
		<property value="31" />
		<port name="out" type="out" x="east" y="8" />
	</component>

	<component name="ResultRegister" class="latchwork.Constant">
		<gfx class="latchwork.Constant" x="296" y="481" width="22" height="16">
			<property text="2" />
		</gfx>
		<property bitwidth="5" />
		<property value="2" />
		<port name="out" type="out" x="east" y="8" />
	</component>

	<component name="RegDst" class="latchwork.Mux">
		<gfx class="latchwork.Mux" x="340" y="414" width="24" height="90" />
		<property bitwidth="5" />
		<property inputs="4" />
		<port name="select" type="in" x="12" y="north" />
		<port name="in0" type="in" x="west" y="15" />
		<port name="in1" type="in" x="west" y="35" />
		<port name="in2" type="in" x="west" y="55" />
		<port name="in3" type="in" x="west" y="75" />
		<port name="out" type="out" x="east" y="35" />
	</component>

	<component name="Registers" class="latchwork.RegisterFile">
		<gfx class="latchwork.RegisterFile" x="392" y="344" width="190" height="165">
			<property text="Registers" labels="yes" showReg="recentlyUsed" />
		</gfx>
		<property init="$sp = 0x80000000" />
		<property services="yes" />
		<port name="readRegister1" type="in" x="west" y="25" />
		<port name="readRegister2" type="in" x="west" y="55" />
		<port name="writeRegister" type="in" x="west" y="105" />
		<port name="writeData" type="in" x="west" y="150" />
		<port name="write" type="in" x="158" y="north" />
		<port name="readData1" type="out" x="east" y="45" />
		<port name="readData2" type="out" x="east" y="105" />
		<port name="keep" type="in" visible="no" route="no" />
		<port name="arguments" type="out" visible="no" route="no" />
	</component>

	<component name="Extend" class="latchwork.Extend">
		<gfx class="latchwork.Ellipse" x="565" y="526" width="64" height="36">
			<property text="Extend" />
		</gfx>
		<property type="select" />
		<port name="in" type="in" x="west" y="18" />
		<port name="select" type="in" x="32" y="north" />
		<port name="out" type="out" x="east" y="18" />
	</component>

	<component name="ALUSrc" class="latchwork.Mux">
		<gfx class="latchwork.Mux" x="676" y="434" width="22" height="50" />
		<port name="select" type="in" x="11" y="north" />
		<port name="in0" type="in" x="west" y="15" />
		<port name="in1" type="in" x="west" y="35" />
		<port name="out" type="out" x="east" y="25" />
	</component>

	<component name="ALU" class="latchwork.Alu">
		<gfx class="latchwork.Alu" x="718" y="364" width="66" height="120">
			<property text="ALU" />
		</gfx>
		<property operations="add, addu, sub, subu, and, or, xor, nor, slt, sltu, sll, srl, sra, sllv, srlv, srav, lui, a, b, mult, multu, mul, div, divu, mfhi, mflo, mthi, mtlo" />
		<property overflow="stop" />
		<port name="op" type="in" x="30" y="north" />
		<port name="a" type="in" x="west" y="25" />
		<port name="b" type="in" x="west" y="95" />
		<port name="shamt" type="in" x="30" y="south" />
		<port name="zero" type="out" x="east" y="40" />
		<port name="negative" type="out" x="east" y="55" />
		<port name="result" type="out" x="east" y="75" />
		<port name="overflow" type="out" visible="no" route="no" />
	</component>

	<component name="DataMemory" class="latchwork.DataMemory">
		<gfx class="latchwork.Memory" x="868" y="409" width="110" height="110">
			<property text="Data\nmemory" labels="yes" />
		</gfx>
		<property stack="0x7FFF0000, 0x10000" />
		<property unaligned="yes" />
		<port name="address" type="in" x="west" y="30" />
		<port name="writeData" type="in" x="west" y="93" />
		<port name="read" type="in" x="35" y="north" />
		<port name="write" type="in" x="78" y="north" />
		<port name="readData" type="out" x="east" y="70" />
		<port name="merge" type="in" visible="no" route="no" />
	</component>

	<!-- Stands in for an operating system. It is no part of the datapath, so only its result has a wire. -->
	<component name="System" class="latchwork.System">
		<gfx class="latchwork.Box" x="888" y="533" width="90" height="22">
			<property text="System calls" />
		</gfx>
		<port name="result" type="out" x="east" y="11" />
		<port name="op" type="in" visible="no" route="no" />
		<port name="arguments" type="in" visible="no" route="no" />
		<port name="keep" type="out" visible="no" route="no" />
	</component>

	<component name="Result" class="latchwork.Mux">
		<gfx class="latchwork.Mux" x="1022" y="424" width="24" height="90" />
		<property inputs="4" />
		<port name="select" type="in" x="12" y="north" />
		<port name="in0" type="in" x="west" y="15" />
		<port name="in1" type="in" x="west" y="35" />
		<port name="in2" type="in" x="west" y="55" />
		<port name="in3" type="in" x="west" y="75" />
		<port name="out" type="out" x="east" y="45" />
	</component>

	<!-- A jump stays in the 256 MiB region of the next instruction. -->
	<component name="Region" class="latchwork.Split">
		<gfx class="latchwork.Bar" x="330" y="80" width="5" height="20">
			<property labels="yes" />
		</gfx>
		<property fields="top=31:28" />
		<port name="in" type="in" x="west" y="10" />
		<port name="top" type="out" x="east" y="10" />
	</component>

	<component name="Aligned" class="latchwork.Constant">
		<gfx class="latchwork.Constant" x="356" y="135" width="22" height="14">
			<property text="00" />
		</gfx>
		<property bitwidth="2" />
		<property value="0" />
		<port name="out" type="out" x="east" y="7" />
	</component>

	<component name="JumpTarget" class="latchwork.Join">
		<gfx class="latchwork.Bar" x="400" y="80" width="5" height="70" />
		<property in0="2" />
		<property in1="26" />
		<property in2="4" />
		<port name="in2" type="in" x="west" y="10" />
		<port name="in1" type="in" x="west" y="40" />
		<port name="in0" type="in" x="west" y="62" />
		<port name="out" type="out" x="east" y="10" />
	</component>

	<component name="Offset" class="latchwork.Shift">
		<gfx class="latchwork.Ellipse" x="616" y="130" width="52" height="30">
			<property text="&lt;&lt; 2" />
		</gfx>
		<property amount="2" />
		<port name="in" type="in" x="26" y="south" />
		<port name="out" type="out" x="east" y="15" />
	</component>

	<component name="BranchTarget" class="latchwork.Adder">
		<gfx class="latchwork.Alu" x="712" y="102" width="42" height="56">
			<property text="Add" />
		</gfx>
		<port name="a" type="in" x="west" y="13" />
		<port name="b" type="in" x="west" y="43" />
		<port name="sum" type="out" x="east" y="28" />
	</component>

	<!-- The first row that fits chooses the next instruction. -->
	<component name="Branch" class="latchwork.Table">
		<gfx class="latchwork.Box" x="776" y="244" width="104" height="56">
			<property text="Branch" labels="yes" />
		</gfx>
		<property inputs="kind:4, zero:1, negative:1" />
		<property outputs="PCSrc:2" />
		<property names.kind="no, eq, ne, lez, gtz, ltz, gez, jump, register" />
		<property names.PCSrc="next, jump, branch, register" />

		<!--                        kind     zero negative : PCSrc -->
		<property row.eq          ="eq       1    -        : branch" />
		<property row.ne          ="ne       0    -        : branch" />
		<property row.lez_zero    ="lez      1    -        : branch" />
		<property row.lez_negative="lez      -    1        : branch" />
		<property row.gtz         ="gtz      0    0        : branch" />
		<property row.ltz         ="ltz      -    1        : branch" />
		<property row.gez         ="gez      -    0        : branch" />
		<property row.jump        ="jump     -    -        : jump" />
		<property row.register    ="register -    -        : register" />
		<property row.next        ="-        -    -        : next" />

		<port name="kind" type="in" x="west" y="15" />
		<port name="zero" type="in" x="24" y="south" />
		<port name="negative" type="in" x="66" y="south" />
		<port name="PCSrc" type="out" x="82" y="north" />
	</component>

	<component name="NextPC" class="latchwork.Mux">
		<gfx class="latchwork.Mux" x="844" y="48" width="28" height="134" />
		<property inputs="4" />
		<port name="select" type="in" x="14" y="south" />
		<port name="in0" type="in" x="west" y="17" />
		<port name="in1" type="in" x="west" y="42" />
		<port name="in2" type="in" x="west" y="82" />
		<port name="in3" type="in" x="west" y="120" />
		<port name="out" type="out" x="east" y="67" />
	</component>

	<?latchwork view="Fetch" x="10" y="10" width="330" height="480"?>
	<?latchwork view="Decode" x="230" y="170" width="430" height="440"?>
	<?latchwork view="Execute" x="550" y="330" width="330" height="250"?>
	<?latchwork view="Memory and write-back" x="700" y="330" width="380" height="270"?>
	<?latchwork view="Next instruction" x="120" y="0" width="810" height="320"?>

	<router>
		<property wireCrossoverType="1" />
		<property wireCrossoverPenalty="100" />
		<property wireTurnPenalty="350" />
		<property wireMinDistance="8" />
		<property defaultComponentHalo="10" />
		<property statusMessages="0" />
	</router>
</design>
