<?xml version="1.0" encoding="UTF-8" ?>
<!-- A five-stage MIPS pipeline with forwarding, a branch delay slot and a load delay slot. It never stalls. -->
<design>
	<?latchwork format="1"?>
	<simulator class="syncsim.simulators.softsim.SoftSim">
		<!-- Fetch -->
		<property NextPC:select="Branch:Taken" />
		<property NextPC:in0="PCPlus4:sum" />
		<property NextPC:in1="Target:out" />
		<property PC:in="NextPC:out" />
		<property InstructionMemory:address="PC:out" />
		<property PCPlus4:a="PC:out" />
		<property PCPlus4:b="Four:out" />
		<property IF_ID:address="PC:out" />
		<property IF_ID:next="PCPlus4:sum" />
		<property IF_ID:instruction="InstructionMemory:instruction" />

		<!-- Decode -->
		<property Opcode:in="IF_ID:instruction" />
		<property Control:op="Opcode:op" />
		<property Control:funct="Opcode:funct" />
		<property Control:rs_rt="Opcode:rs_rt" />
		<property Fields:in="IF_ID:instruction" />
		<property Registers:readRegister1="Fields:rs" />
		<property Registers:readRegister2="Fields:rt" />
		<property Registers:writeRegister="MEM_WB:register" />
		<property Registers:writeData="MEM_WB:result" />
		<property Registers:write="MEM_WB:RegWrite" />
		<property Registers:keep="System:keep" />
		<property Extend:in="Fields:imm" />
		<property Extend:select="Control:Signed" />
		<property RegDst:select="Control:RegDst" />
		<property RegDst:in0="Fields:rt" />
		<property RegDst:in1="Fields:rd" />
		<property RegDst:in2="LinkRegister:out" />
		<property RegDst:in3="ResultRegister:out" />

		<!-- Where a branch or a jump leads -->
		<property Region:in="IF_ID:next" />
		<property JumpTarget:in0="Aligned:out" />
		<property JumpTarget:in1="Fields:target" />
		<property JumpTarget:in2="Region:top" />
		<property Offset:in="Extend:out" />
		<property BranchTarget:a="IF_ID:next" />
		<property BranchTarget:b="Offset:out" />
		<property ForwardA:select="Forwarding:A" />
		<property ForwardA:in0="Registers:readData1" />
		<property ForwardA:in1="Result:out" />
		<property ForwardA:in2="Link:out" />
		<property ForwardB:select="Forwarding:B" />
		<property ForwardB:in0="Registers:readData2" />
		<property ForwardB:in1="Result:out" />
		<property ForwardB:in2="Link:out" />
		<property Forwarding:rs="Fields:rs" />
		<property Forwarding:rt="Fields:rt" />
		<property Forwarding:uses="Control:Uses" />
		<property Forwarding:near="ID_EX:register" />
		<property Forwarding:nearWrite="ID_EX:RegWrite" />
		<property Forwarding:far="EX_MEM:register" />
		<property Forwarding:farWrite="EX_MEM:RegWrite" />
		<property Forwarding:late="ID_EX:Late" />
		<property Equal:a="ForwardA:out" />
		<property Equal:b="ForwardB:out" />
		<property Sign:in="ForwardA:out" />
		<property Target:select="Branch:To" />
		<property Target:in0="BranchTarget:sum" />
		<property Target:in1="JumpTarget:out" />
		<property Target:in2="ForwardA:out" />
		<property Branch:kind="Control:Branch" />
		<property Branch:equal="Equal:out" />
		<property Branch:negative="Sign:negative" />
		<property ID_EX:address="IF_ID:address" />
		<property ID_EX:RegWrite="Control:RegWrite" />
		<property ID_EX:Result="Control:Result" />
		<property ID_EX:System="Control:System" />
		<property ID_EX:MemWrite="Control:MemWrite" />
		<property ID_EX:MemRead="Control:MemRead" />
		<property ID_EX:Late="Control:Late" />
		<property ID_EX:Link="Control:Link" />
		<property ID_EX:ALUOp="Control:ALUOp" />
		<property ID_EX:ALUSrc="Control:ALUSrc" />
		<property ID_EX:next="IF_ID:next" />
		<property ID_EX:a="ForwardA:out" />
		<property ID_EX:b="ForwardB:out" />
		<property ID_EX:imm="Extend:out" />
		<property ID_EX:shamt="Fields:shamt" />
		<property ID_EX:register="RegDst:out" />

		<!-- Execute -->
		<property Return:a="ID_EX:next" />
		<property Return:b="Slot:out" />
		<property ALUSrc:select="ID_EX:ALUSrc" />
		<property ALUSrc:in0="ID_EX:b" />
		<property ALUSrc:in1="ID_EX:imm" />
		<property ALU:op="ID_EX:ALUOp" />
		<property ALU:a="ID_EX:a" />
		<property ALU:b="ALUSrc:out" />
		<property ALU:shamt="ID_EX:shamt" />
		<property Link:select="ID_EX:Link" />
		<property Link:in0="ALU:result" />
		<property Link:in1="Return:sum" />
		<property EX_MEM:address="ID_EX:address" />
		<property EX_MEM:RegWrite="ID_EX:RegWrite" />
		<property EX_MEM:Result="ID_EX:Result" />
		<property EX_MEM:System="ID_EX:System" />
		<property EX_MEM:MemWrite="ID_EX:MemWrite" />
		<property EX_MEM:MemRead="ID_EX:MemRead" />
		<property EX_MEM:result="Link:out" />
		<property EX_MEM:data="ID_EX:b" />
		<property EX_MEM:register="ID_EX:register" />

		<!-- Memory -->
		<property SameRegister:a="EX_MEM:register" />
		<property SameRegister:b="MEM_WB:register" />
		<property Refilled:in0="SameRegister:out" />
		<property Refilled:in1="MEM_WB:RegWrite" />
		<property Merge:select="Refilled:out" />
		<property Merge:in0="EX_MEM:data" />
		<property Merge:in1="MEM_WB:result" />
		<property DataMemory:address="EX_MEM:result" />
		<property DataMemory:writeData="EX_MEM:data" />
		<property DataMemory:read="EX_MEM:MemRead" />
		<property DataMemory:write="EX_MEM:MemWrite" />
		<property DataMemory:merge="Merge:out" />
		<property System:op="EX_MEM:System" />
		<property System:arguments="Registers:arguments" />
		<property Result:select="EX_MEM:Result" />
		<property Result:in0="EX_MEM:result" />
		<property Result:in1="DataMemory:readData" />
		<property Result:in2="System:result" />
		<property MEM_WB:address="EX_MEM:address" />
		<property MEM_WB:RegWrite="EX_MEM:RegWrite" />
		<property MEM_WB:result="Result:out" />
		<property MEM_WB:register="EX_MEM:register" />

		<!-- The instruction in each stage -->
		<property IF:in="PC:out" />
		<property ID:in="IF_ID:address" />
		<property EX:in="ID_EX:address" />
		<property MEM:in="EX_MEM:address" />
		<property WB:in="MEM_WB:address" />
	</simulator>

	<component name="NextPC" class="latchwork.Mux">
		<gfx class="latchwork.Mux" x="36" y="456" width="22" height="48" />
		<port name="select" type="in" x="11" y="north" />
		<port name="in0" type="in" x="west" y="14" />
		<port name="in1" type="in" x="west" y="34" />
		<port name="out" type="out" x="east" y="24" />
	</component>

	<component name="PC" class="latchwork.Register">
		<gfx class="latchwork.Register" x="82" y="455" width="64" height="50">
			<property text="PC" />
		</gfx>
		<property init="entry" />
		<port name="in" type="in" x="west" y="25" />
		<port name="out" type="out" x="east" y="25" />
	</component>

	<component name="InstructionMemory" class="latchwork.InstructionMemory">
		<gfx class="latchwork.Memory" x="178" y="430" width="96" height="110">
			<property text="Instruction\nmemory" labels="yes" />
		</gfx>
		<property slots="both" />
		<port name="address" type="in" x="west" y="50" />
		<port name="instruction" type="out" x="east" y="95" />
	</component>

	<component name="Four" class="latchwork.Constant">
		<gfx class="latchwork.Constant" x="176" y="372" width="18" height="16">
			<property text="4" />
		</gfx>
		<property value="4" />
		<port name="out" type="out" x="east" y="8" />
	</component>

	<component name="PCPlus4" class="latchwork.Adder">
		<gfx class="latchwork.Alu" x="216" y="325" width="40" height="70">
			<property text="Add" />
		</gfx>
		<port name="a" type="in" x="west" y="15" />
		<port name="b" type="in" x="west" y="55" />
		<port name="sum" type="out" x="east" y="35" />
	</component>

	<component name="IF_ID" class="latchwork.Stage">
		<gfx class="latchwork.Stage" x="300" y="320" width="22" height="480">
			<property text="IF/ID" labels="yes" />
		</gfx>
		<property stage="ID" />
		<property fields="next:32, instruction:32" />
		<port name="address" type="in" visible="no" route="no" />
		<port name="next" type="in" x="west" y="40" />
		<port name="instruction" type="in" x="west" y="205" />
		<port name="address" type="out" visible="no" route="no" />
		<port name="next" type="out" x="east" y="40" />
		<port name="instruction" type="out" x="east" y="205" />
	</component>

	<component name="Opcode" class="latchwork.Split">
		<gfx class="latchwork.Bar" x="384" y="210" width="5" height="70">
			<property labels="yes" />
		</gfx>
		<property fields="op=31:26, funct=5:0, rs_rt=25:16" />
		<port name="in" type="in" x="west" y="35" />
		<port name="op" type="out" x="east" y="10" />
		<port name="funct" type="out" x="east" y="35" />
		<port name="rs_rt" type="out" x="east" y="60" />
	</component>

	<!-- Each row is one instruction. Uses says which registers it reads, and Late that its result comes in the memory stage. -->
	<component name="Control" class="latchwork.Table">
		<gfx class="latchwork.Box" x="432" y="180" width="140" height="138">
			<property text="Control" labels="yes" />
		</gfx>
		<property inputs="op:6, funct:6, rs_rt:10" />
		<property outputs="RegWrite:1, Result:2, System:3, MemWrite:3, MemRead:3, Late:1, Branch:4, Link:1, ALUOp:5, ALUSrc:1, Signed:1, RegDst:2, Uses:2" />
		<property names.Result="alu, memory, system" />
		<property names.System="no, syscall, break, unknown, wait, mfc0, mtc0, rfe" />
		<property names.MemWrite="no, sb, sh, sw, swl, swr" />
		<property names.MemRead="no, lb, lbu, lh, lhu, lw, lwl, lwr" />
		<property names.Branch="no, eq, ne, lez, gtz, ltz, gez, jump, register" />
		<property names.ALUOp="add, addu, sub, subu, and, or, xor, nor, slt, sltu, sll, srl, sra, sllv, srlv, srav, lui, a, b, mult, multu, mul, div, divu, mfhi, mflo, mthi, mtlo" />
		<property names.ALUSrc="reg, imm" />
		<property names.RegDst="rt, rd, ra, v0" />
		<property names.Uses="none, rs, rt, both" />

		<!--                   op     funct  rs_rt      : RegWrite Result System  MemWrite MemRead Late Branch   Link ALUOp ALUSrc Signed RegDst Uses -->
		<property row.add    ="000000 100000 -          : 1        alu    no      no       no      0    no       0    add   reg    1      rd     both" />
		<property row.addu   ="000000 100001 -          : 1        alu    no      no       no      0    no       0    addu  reg    1      rd     both" />
		<property row.sub    ="000000 100010 -          : 1        alu    no      no       no      0    no       0    sub   reg    1      rd     both" />
		<property row.subu   ="000000 100011 -          : 1        alu    no      no       no      0    no       0    subu  reg    1      rd     both" />
		<property row.and    ="000000 100100 -          : 1        alu    no      no       no      0    no       0    and   reg    1      rd     both" />
		<property row.or     ="000000 100101 -          : 1        alu    no      no       no      0    no       0    or    reg    1      rd     both" />
		<property row.xor    ="000000 100110 -          : 1        alu    no      no       no      0    no       0    xor   reg    1      rd     both" />
		<property row.nor    ="000000 100111 -          : 1        alu    no      no       no      0    no       0    nor   reg    1      rd     both" />
		<property row.slt    ="000000 101010 -          : 1        alu    no      no       no      0    no       0    slt   reg    1      rd     both" />
		<property row.sltu   ="000000 101011 -          : 1        alu    no      no       no      0    no       0    sltu  reg    1      rd     both" />
		<property row.sll    ="000000 000000 -          : 1        alu    no      no       no      0    no       0    sll   reg    1      rd     rt" />
		<property row.srl    ="000000 000010 -          : 1        alu    no      no       no      0    no       0    srl   reg    1      rd     rt" />
		<property row.sra    ="000000 000011 -          : 1        alu    no      no       no      0    no       0    sra   reg    1      rd     rt" />
		<property row.sllv   ="000000 000100 -          : 1        alu    no      no       no      0    no       0    sllv  reg    1      rd     both" />
		<property row.srlv   ="000000 000110 -          : 1        alu    no      no       no      0    no       0    srlv  reg    1      rd     both" />
		<property row.srav   ="000000 000111 -          : 1        alu    no      no       no      0    no       0    srav  reg    1      rd     both" />

		<property row.mult   ="000000 011000 -          : 0        alu    no      no       no      0    no       0    mult  reg    1      rt     both" />
		<property row.multu  ="000000 011001 -          : 0        alu    no      no       no      0    no       0    multu reg    1      rt     both" />
		<property row.mul    ="011100 000010 -          : 1        alu    no      no       no      0    no       0    mul   reg    1      rd     both" />
		<property row.div    ="000000 011010 -          : 0        alu    no      no       no      0    no       0    div   reg    1      rt     both" />
		<property row.divu   ="000000 011011 -          : 0        alu    no      no       no      0    no       0    divu  reg    1      rt     both" />
		<property row.mfhi   ="000000 010000 -          : 1        alu    no      no       no      0    no       0    mfhi  reg    1      rd     none" />
		<property row.mflo   ="000000 010010 -          : 1        alu    no      no       no      0    no       0    mflo  reg    1      rd     none" />
		<property row.mthi   ="000000 010001 -          : 0        alu    no      no       no      0    no       0    mthi  reg    1      rt     rs" />
		<property row.mtlo   ="000000 010011 -          : 0        alu    no      no       no      0    no       0    mtlo  reg    1      rt     rs" />

		<property row.addi   ="001000 -      -          : 1        alu    no      no       no      0    no       0    add   imm    1      rt     rs" />
		<property row.addiu  ="001001 -      -          : 1        alu    no      no       no      0    no       0    addu  imm    1      rt     rs" />
		<property row.slti   ="001010 -      -          : 1        alu    no      no       no      0    no       0    slt   imm    1      rt     rs" />
		<property row.sltiu  ="001011 -      -          : 1        alu    no      no       no      0    no       0    sltu  imm    1      rt     rs" />
		<property row.andi   ="001100 -      -          : 1        alu    no      no       no      0    no       0    and   imm    0      rt     rs" />
		<property row.ori    ="001101 -      -          : 1        alu    no      no       no      0    no       0    or    imm    0      rt     rs" />
		<property row.xori   ="001110 -      -          : 1        alu    no      no       no      0    no       0    xor   imm    0      rt     rs" />
		<property row.lui    ="001111 -      -          : 1        alu    no      no       no      0    no       0    lui   imm    0      rt     none" />

		<property row.lb     ="100000 -      -          : 1        memory no      no       lb      1    no       0    addu  imm    1      rt     rs" />
		<property row.lbu    ="100100 -      -          : 1        memory no      no       lbu     1    no       0    addu  imm    1      rt     rs" />
		<property row.lh     ="100001 -      -          : 1        memory no      no       lh      1    no       0    addu  imm    1      rt     rs" />
		<property row.lhu    ="100101 -      -          : 1        memory no      no       lhu     1    no       0    addu  imm    1      rt     rs" />
		<property row.lw     ="100011 -      -          : 1        memory no      no       lw      1    no       0    addu  imm    1      rt     rs" />
		<property row.lwl    ="100010 -      -          : 1        memory no      no       lwl     1    no       0    addu  imm    1      rt     both" />
		<property row.lwr    ="100110 -      -          : 1        memory no      no       lwr     1    no       0    addu  imm    1      rt     both" />
		<property row.sb     ="101000 -      -          : 0        alu    no      sb       no      0    no       0    addu  imm    1      rt     both" />
		<property row.sh     ="101001 -      -          : 0        alu    no      sh       no      0    no       0    addu  imm    1      rt     both" />
		<property row.sw     ="101011 -      -          : 0        alu    no      sw       no      0    no       0    addu  imm    1      rt     both" />
		<property row.swl    ="101010 -      -          : 0        alu    no      swl      no      0    no       0    addu  imm    1      rt     both" />
		<property row.swr    ="101110 -      -          : 0        alu    no      swr      no      0    no       0    addu  imm    1      rt     both" />

		<property row.beq    ="000100 -      -          : 0        alu    no      no       no      0    eq       0    addu  reg    1      rt     both" />
		<property row.bne    ="000101 -      -          : 0        alu    no      no       no      0    ne       0    addu  reg    1      rt     both" />
		<property row.blez   ="000110 -      -          : 0        alu    no      no       no      0    lez      0    addu  reg    1      rt     rs" />
		<property row.bgtz   ="000111 -      -          : 0        alu    no      no       no      0    gtz      0    addu  reg    1      rt     rs" />
		<property row.bltz   ="000001 -      -----00000 : 0        alu    no      no       no      0    ltz      0    addu  reg    1      rt     rs" />
		<property row.bgez   ="000001 -      -----00001 : 0        alu    no      no       no      0    gez      0    addu  reg    1      rt     rs" />
		<property row.bltzal ="000001 -      -----10000 : 1        alu    no      no       no      0    ltz      1    addu  reg    1      ra     rs" />
		<property row.bgezal ="000001 -      -----10001 : 1        alu    no      no       no      0    gez      1    addu  reg    1      ra     rs" />
		<property row.j      ="000010 -      -          : 0        alu    no      no       no      0    jump     0    addu  reg    1      rt     none" />
		<property row.jal    ="000011 -      -          : 1        alu    no      no       no      0    jump     1    addu  reg    1      ra     none" />
		<property row.jr     ="000000 001000 -          : 0        alu    no      no       no      0    register 0    addu  reg    1      rt     rs" />
		<property row.jalr   ="000000 001001 -          : 1        alu    no      no       no      0    register 1    addu  reg    1      rd     rs" />

		<property row.syscall="000000 001100 -          : 1        system syscall no       no      1    no       0    addu  reg    1      v0     none" />
		<property row.break  ="000000 001101 -          : 0        alu    break   no       no      0    no       0    addu  reg    1      rt     none" />
		<property row.wait   ="010000 100000 10000----- : 0        alu    wait    no       no      0    no       0    addu  reg    1      rt     none" />

		<!-- There is no coprocessor. The rs field of mfc0 is 0, so the ALU passes on $zero. -->
		<property row.mfc0   ="010000 -      00000----- : 1        alu    no      no       no      0    no       0    a     reg    1      rt     none" />
		<property row.mtc0   ="010000 -      00100----- : 0        alu    no      no       no      0    no       0    addu  reg    1      rt     rt" />
		<property row.rfe    ="010000 010000 10000----- : 0        alu    no      no       no      0    no       0    addu  reg    1      rt     none" />

		<!-- It is fatal only if it reaches the memory stage, as what follows a jump or an exit may be data. -->
		<property row.unknown="-      -      -          : 0        alu    unknown no       no      0    no       0    addu  reg    1      rt     none" />

		<port name="op" type="in" x="west" y="40" />
		<port name="funct" type="in" x="west" y="65" />
		<port name="rs_rt" type="in" x="west" y="90" />
		<port name="RegWrite" type="out" x="east" y="14" />
		<port name="Result" type="out" x="east" y="28" />
		<port name="System" type="out" visible="no" route="no" />
		<port name="MemWrite" type="out" x="east" y="42" />
		<port name="MemRead" type="out" x="east" y="56" />
		<port name="Late" type="out" visible="no" route="no" />
		<port name="Branch" type="out" x="east" y="112" />
		<port name="Link" type="out" x="east" y="70" />
		<port name="ALUOp" type="out" x="east" y="84" />
		<port name="ALUSrc" type="out" x="east" y="98" />
		<port name="Signed" type="out" x="east" y="126" />
		<port name="RegDst" type="out" x="24" y="south" />
		<port name="Uses" type="out" visible="no" route="no" />
	</component>

	<component name="Fields" class="latchwork.Split">
		<gfx class="latchwork.Bar" x="384" y="406" width="5" height="350">
			<property labels="yes" />
		</gfx>
		<property fields="target=25:0, rs=25:21, rt=20:16, imm=15:0, shamt=10:6, rd=15:11" />
		<port name="in" type="in" x="west" y="119" />
		<port name="target" type="out" x="east" y="10" />
		<port name="rs" type="out" x="east" y="59" />
		<port name="rt" type="out" x="east" y="89" />
		<port name="imm" type="out" x="east" y="234" />
		<port name="shamt" type="out" x="east" y="266" />
		<port name="rd" type="out" x="east" y="340" />
	</component>

	<component name="Registers" class="latchwork.RegisterFile">
		<gfx class="latchwork.RegisterFile" x="516" y="440" width="190" height="165">
			<property text="Registers" labels="yes" showReg="recentlyUsed" />
		</gfx>
		<property init="$sp = 0x80000000" />
		<property writes="first" />
		<property services="yes" />
		<port name="readRegister1" type="in" x="west" y="25" />
		<port name="readRegister2" type="in" x="west" y="55" />
		<port name="writeRegister" type="in" x="west" y="115" />
		<port name="writeData" type="in" x="west" y="145" />
		<port name="write" type="in" x="158" y="north" />
		<port name="keep" type="in" visible="no" route="no" />
		<port name="readData1" type="out" x="east" y="30" />
		<port name="readData2" type="out" x="east" y="110" />
		<port name="arguments" type="out" visible="no" route="no" />
	</component>

	<component name="Extend" class="latchwork.Extend">
		<gfx class="latchwork.Ellipse" x="690" y="622" width="64" height="36">
			<property text="Extend" />
		</gfx>
		<property type="select" />
		<port name="in" type="in" x="west" y="18" />
		<port name="select" type="in" x="32" y="north" />
		<port name="out" type="out" x="east" y="18" />
	</component>

	<component name="LinkRegister" class="latchwork.Constant">
		<gfx class="latchwork.Constant" x="404" y="756" width="18" height="16">
			<property text="31" />
		</gfx>
		<property bitwidth="5" />
		<property value="31" />
		<port name="out" type="out" x="east" y="8" />
	</component>

	<component name="ResultRegister" class="latchwork.Constant">
		<gfx class="latchwork.Constant" x="404" y="774" width="18" height="16">
			<property text="2" />
		</gfx>
		<property bitwidth="5" />
		<property value="2" />
		<port name="out" type="out" x="east" y="8" />
	</component>

	<component name="RegDst" class="latchwork.Mux">
		<gfx class="latchwork.Mux" x="445" y="714" width="22" height="82" />
		<property bitwidth="5" />
		<property inputs="4" />
		<port name="select" type="in" x="11" y="north" />
		<port name="in0" type="in" x="west" y="14" />
		<port name="in1" type="in" x="west" y="32" />
		<port name="in2" type="in" x="west" y="50" />
		<port name="in3" type="in" x="west" y="68" />
		<port name="out" type="out" x="east" y="41" />
	</component>

	<!-- A jump stays in the 256 MiB region of the next instruction. -->
	<component name="Region" class="latchwork.Split">
		<property fields="top=31:28" />
		<port name="top" type="out" route="no" />
	</component>

	<component name="Aligned" class="latchwork.Constant">
		<property bitwidth="2" />
		<property value="0" />
		<port name="out" type="out" route="no" />
	</component>

	<component name="JumpTarget" class="latchwork.Join">
		<gfx class="latchwork.Ellipse" x="530" y="403" width="90" height="26">
			<property text="Jump target" />
		</gfx>
		<property in0="2" />
		<property in1="26" />
		<property in2="4" />
		<port name="in0" type="in" visible="no" route="no" />
		<port name="in1" type="in" x="west" y="13" />
		<port name="in2" type="in" visible="no" route="no" />
		<port name="out" type="out" x="east" y="13" />
	</component>

	<component name="Offset" class="latchwork.Shift">
		<gfx class="latchwork.Ellipse" x="838" y="382" width="44" height="24">
			<property text="&lt;&lt; 2" />
		</gfx>
		<property amount="2" />
		<port name="in" type="in" x="22" y="south" />
		<port name="out" type="out" x="east" y="12" />
	</component>

	<component name="BranchTarget" class="latchwork.Adder">
		<gfx class="latchwork.Alu" x="900" y="348" width="42" height="58">
			<property text="Add" />
		</gfx>
		<port name="a" type="in" x="west" y="12" />
		<port name="b" type="in" x="west" y="46" />
		<port name="sum" type="out" x="east" y="29" />
	</component>

	<component name="ForwardA" class="latchwork.Mux">
		<gfx class="latchwork.Mux" x="816" y="456" width="22" height="68" />
		<property inputs="3" />
		<port name="select" type="in" x="11" y="south" />
		<port name="in0" type="in" x="west" y="14" />
		<port name="in1" type="in" x="west" y="34" />
		<port name="in2" type="in" x="west" y="54" />
		<port name="out" type="out" x="east" y="34" />
	</component>

	<component name="ForwardB" class="latchwork.Mux">
		<gfx class="latchwork.Mux" x="784" y="536" width="22" height="68" />
		<property inputs="3" />
		<port name="select" type="in" x="11" y="south" />
		<port name="in0" type="in" x="west" y="14" />
		<port name="in1" type="in" x="west" y="34" />
		<port name="in2" type="in" x="west" y="54" />
		<port name="out" type="out" x="east" y="34" />
	</component>

	<component name="Forwarding" class="latchwork.Forward">
		<gfx class="latchwork.Box" x="754" y="840" width="150" height="70">
			<property text="Forwarding\nunit" labels="yes" />
		</gfx>
		<property late="yes" />
		<port name="rs" type="in" x="west" y="52" />
		<port name="rt" type="in" x="west" y="32" />
		<port name="uses" type="in" visible="no" route="no" />
		<port name="near" type="in" x="east" y="12" />
		<port name="nearWrite" type="in" x="east" y="27" />
		<port name="far" type="in" x="east" y="42" />
		<port name="farWrite" type="in" x="east" y="57" />
		<port name="late" type="in" visible="no" route="no" />
		<port name="A" type="out" x="73" y="north" />
		<port name="B" type="out" x="41" y="north" />
	</component>

	<component name="Equal" class="latchwork.Compare">
		<gfx class="latchwork.Ellipse" x="878" y="531" width="28" height="24">
			<property text="=" />
		</gfx>
		<port name="a" type="in" x="14" y="north" />
		<port name="b" type="in" x="14" y="south" />
		<port name="out" type="out" x="east" y="12" />
	</component>

	<component name="Sign" class="latchwork.Split">
		<gfx class="latchwork.Ellipse" x="908" y="507" width="34" height="22">
			<property text="&lt; 0" />
		</gfx>
		<property fields="negative=31" />
		<port name="in" type="in" x="17" y="north" />
		<port name="negative" type="out" x="east" y="11" />
	</component>

	<component name="Target" class="latchwork.Mux">
		<gfx class="latchwork.Mux" x="966" y="363" width="22" height="87" />
		<property inputs="3" />
		<port name="select" type="in" x="11" y="south" />
		<port name="in0" type="in" x="west" y="14" />
		<port name="in1" type="in" x="west" y="53" />
		<port name="in2" type="in" x="west" y="73" />
		<port name="out" type="out" x="east" y="33" />
	</component>

	<!-- The first row that fits decides. The rt field of blez and bgtz is 0, so they compare with $zero. -->
	<component name="Branch" class="latchwork.Table">
		<gfx class="latchwork.Box" x="962" y="502" width="80" height="56">
			<property text="Branch" />
		</gfx>
		<property inputs="kind:4, equal:1, negative:1" />
		<property outputs="Taken:1, To:2" />
		<property names.kind="no, eq, ne, lez, gtz, ltz, gez, jump, register" />
		<property names.To="branch, jump, register" />

		<!--                        kind     equal negative : Taken To -->
		<property row.eq          ="eq       1     -        : 1     branch" />
		<property row.ne          ="ne       0     -        : 1     branch" />
		<property row.lez_zero    ="lez      1     -        : 1     branch" />
		<property row.lez_negative="lez      -     1        : 1     branch" />
		<property row.gtz         ="gtz      0     0        : 1     branch" />
		<property row.ltz         ="ltz      -     1        : 1     branch" />
		<property row.gez         ="gez      -     0        : 1     branch" />
		<property row.jump        ="jump     -     -        : 1     jump" />
		<property row.register    ="register -     -        : 1     register" />
		<property row.next        ="-        -     -        : 0     branch" />

		<port name="kind" type="in" x="49" y="north" />
		<port name="equal" type="in" x="west" y="41" />
		<port name="negative" type="in" x="west" y="16" />
		<port name="To" type="out" x="15" y="north" />
		<port name="Taken" type="out" x="69" y="north" />
	</component>

	<component name="ID_EX" class="latchwork.Stage">
		<gfx class="latchwork.Stage" x="1060" y="180" width="22" height="620">
			<property text="ID/EX" labels="yes" />
		</gfx>
		<property stage="EX" />
		<property fields="RegWrite:1, Result:2, System:3, MemWrite:3, MemRead:3, Late:1, Link:1, ALUOp:5, ALUSrc:1, next:32, a:32, b:32, imm:32, shamt:5, register:5" />
		<port name="address" type="in" visible="no" route="no" />
		<port name="RegWrite" type="in" x="west" y="14" />
		<port name="Result" type="in" x="west" y="28" />
		<port name="System" type="in" visible="no" route="no" />
		<port name="MemWrite" type="in" x="west" y="42" />
		<port name="MemRead" type="in" x="west" y="56" />
		<port name="Late" type="in" visible="no" route="no" />
		<port name="Link" type="in" x="west" y="70" />
		<port name="ALUOp" type="in" x="west" y="84" />
		<port name="ALUSrc" type="in" x="west" y="98" />
		<port name="next" type="in" x="west" y="156" />
		<port name="a" type="in" x="west" y="310" />
		<port name="b" type="in" x="west" y="390" />
		<port name="imm" type="in" x="west" y="460" />
		<port name="shamt" type="in" x="west" y="492" />
		<port name="register" type="in" x="west" y="575" />
		<port name="address" type="out" visible="no" route="no" />
		<port name="RegWrite" type="out" x="east" y="14" />
		<port name="Result" type="out" x="east" y="28" />
		<port name="System" type="out" visible="no" route="no" />
		<port name="MemWrite" type="out" x="east" y="42" />
		<port name="MemRead" type="out" x="east" y="56" />
		<port name="Late" type="out" visible="no" route="no" />
		<port name="Link" type="out" x="east" y="70" />
		<port name="ALUOp" type="out" x="east" y="84" />
		<port name="ALUSrc" type="out" x="east" y="98" />
		<port name="next" type="out" x="east" y="156" />
		<port name="a" type="out" x="east" y="310" />
		<port name="b" type="out" x="east" y="390" />
		<port name="imm" type="out" x="east" y="460" />
		<port name="shamt" type="out" x="east" y="492" />
		<port name="register" type="out" x="east" y="575" />
	</component>

	<component name="Slot" class="latchwork.Constant">
		<gfx class="latchwork.Constant" x="1198" y="362" width="18" height="16">
			<property text="4" />
		</gfx>
		<property value="4" />
		<port name="out" type="out" x="east" y="8" />
	</component>

	<!-- A call returns to the instruction after its delay slot. -->
	<component name="Return" class="latchwork.Adder">
		<gfx class="latchwork.Alu" x="1232" y="324" width="42" height="58">
			<property text="Add" />
		</gfx>
		<port name="a" type="in" x="west" y="12" />
		<port name="b" type="in" x="west" y="46" />
		<port name="sum" type="out" x="east" y="29" />
	</component>

	<component name="ALUSrc" class="latchwork.Mux">
		<gfx class="latchwork.Mux" x="1136" y="556" width="22" height="48" />
		<port name="select" type="in" x="11" y="north" />
		<port name="in0" type="in" x="west" y="14" />
		<port name="in1" type="in" x="west" y="34" />
		<port name="out" type="out" x="east" y="24" />
	</component>

	<component name="ALU" class="latchwork.Alu">
		<gfx class="latchwork.Alu" x="1176" y="465" width="66" height="140">
			<property text="ALU" />
		</gfx>
		<property operations="add, addu, sub, subu, and, or, xor, nor, slt, sltu, sll, srl, sra, sllv, srlv, srav, lui, a, b, mult, multu, mul, div, divu, mfhi, mflo, mthi, mtlo" />
		<property overflow="stop" />
		<port name="op" type="in" x="10" y="north" />
		<port name="a" type="in" x="west" y="25" />
		<port name="b" type="in" x="west" y="115" />
		<port name="shamt" type="in" x="30" y="south" />
		<port name="result" type="out" x="east" y="85" />
		<port name="zero" type="out" visible="no" route="no" />
		<port name="negative" type="out" visible="no" route="no" />
		<port name="overflow" type="out" visible="no" route="no" />
	</component>

	<component name="Link" class="latchwork.Mux">
		<gfx class="latchwork.Mux" x="1298" y="516" width="22" height="48" />
		<port name="select" type="in" x="11" y="north" />
		<port name="in0" type="in" x="west" y="34" />
		<port name="in1" type="in" x="west" y="14" />
		<port name="out" type="out" x="east" y="24" />
	</component>

	<component name="EX_MEM" class="latchwork.Stage">
		<gfx class="latchwork.Stage" x="1362" y="180" width="22" height="620">
			<property text="EX/MEM" labels="yes" />
		</gfx>
		<property stage="MEM" />
		<property fields="RegWrite:1, Result:2, System:3, MemWrite:3, MemRead:3, result:32, data:32, register:5" />
		<port name="address" type="in" visible="no" route="no" />
		<port name="RegWrite" type="in" x="west" y="14" />
		<port name="Result" type="in" x="west" y="28" />
		<port name="System" type="in" visible="no" route="no" />
		<port name="MemWrite" type="in" x="west" y="42" />
		<port name="MemRead" type="in" x="west" y="56" />
		<port name="result" type="in" x="west" y="360" />
		<port name="data" type="in" x="west" y="440" />
		<port name="register" type="in" x="west" y="575" />
		<port name="address" type="out" visible="no" route="no" />
		<port name="RegWrite" type="out" x="east" y="14" />
		<port name="Result" type="out" x="east" y="28" />
		<port name="System" type="out" visible="no" route="no" />
		<port name="MemWrite" type="out" x="east" y="42" />
		<port name="MemRead" type="out" x="east" y="56" />
		<port name="result" type="out" x="east" y="360" />
		<port name="data" type="out" x="east" y="440" />
		<port name="register" type="out" x="east" y="575" />
	</component>

	<!-- lwl and lwr may follow each other at once, so the register that they fill a part of is forwarded. -->
	<component name="SameRegister" class="latchwork.Compare">
		<property bitwidth="5" />
		<port name="out" type="out" route="no" />
	</component>

	<component name="Refilled" class="latchwork.Gate">
		<port name="out" type="out" route="no" />
	</component>

	<component name="Merge" class="latchwork.Mux">
		<port name="out" type="out" route="no" />
	</component>

	<component name="DataMemory" class="latchwork.DataMemory">
		<gfx class="latchwork.Memory" x="1468" y="510" width="110" height="130">
			<property text="Data\nmemory" labels="yes" />
		</gfx>
		<property stack="0x7FFF0000, 0x10000" />
		<property unaligned="yes" />
		<port name="address" type="in" x="west" y="30" />
		<port name="writeData" type="in" x="west" y="110" />
		<port name="read" type="in" x="35" y="north" />
		<port name="write" type="in" x="78" y="north" />
		<port name="merge" type="in" visible="no" route="no" />
		<port name="readData" type="out" x="east" y="80" />
	</component>

	<!-- Stands in for an operating system. It is no part of the datapath, so only its result has a wire. -->
	<component name="System" class="latchwork.System">
		<gfx class="latchwork.Box" x="1488" y="696" width="90" height="22">
			<property text="System calls" />
		</gfx>
		<port name="op" type="in" visible="no" route="no" />
		<port name="arguments" type="in" visible="no" route="no" />
		<port name="result" type="out" x="east" y="11" />
		<port name="keep" type="out" visible="no" route="no" />
	</component>

	<component name="Result" class="latchwork.Mux">
		<gfx class="latchwork.Mux" x="1632" y="631" width="22" height="68" />
		<property inputs="3" />
		<port name="select" type="in" x="11" y="north" />
		<port name="in0" type="in" x="west" y="34" />
		<port name="in1" type="in" x="west" y="14" />
		<port name="in2" type="in" x="west" y="54" />
		<port name="out" type="out" x="east" y="34" />
	</component>

	<component name="MEM_WB" class="latchwork.Stage">
		<gfx class="latchwork.Stage" x="1684" y="180" width="22" height="620">
			<property text="MEM/WB" labels="yes" />
		</gfx>
		<property stage="WB" />
		<property fields="RegWrite:1, result:32, register:5" />
		<port name="address" type="in" visible="no" route="no" />
		<port name="RegWrite" type="in" x="west" y="14" />
		<port name="result" type="in" x="west" y="485" />
		<port name="register" type="in" x="west" y="575" />
		<port name="address" type="out" visible="no" route="no" />
		<port name="RegWrite" type="out" x="east" y="14" />
		<port name="result" type="out" x="east" y="485" />
		<port name="register" type="out" x="east" y="575" />
	</component>

	<component name="IF" class="latchwork.Monitor">
		<gfx class="latchwork.Instruction" x="13" y="4" width="295" height="44">
			<property text="Fetch" />
		</gfx>
		<port name="in" type="in" visible="no" route="no" />
	</component>

	<component name="ID" class="latchwork.Monitor">
		<gfx class="latchwork.Instruction" x="314" y="4" width="754" height="44">
			<property text="Decode" />
		</gfx>
		<port name="in" type="in" visible="no" route="no" />
	</component>

	<component name="EX" class="latchwork.Monitor">
		<gfx class="latchwork.Instruction" x="1074" y="4" width="296" height="44">
			<property text="Execute" />
		</gfx>
		<port name="in" type="in" visible="no" route="no" />
	</component>

	<component name="MEM" class="latchwork.Monitor">
		<gfx class="latchwork.Instruction" x="1376" y="4" width="316" height="44">
			<property text="Memory" />
		</gfx>
		<port name="in" type="in" visible="no" route="no" />
	</component>

	<component name="WB" class="latchwork.Monitor">
		<gfx class="latchwork.Instruction" x="1698" y="4" width="240" height="44">
			<property text="Write back" />
		</gfx>
		<port name="in" type="in" visible="no" route="no" />
	</component>

	<?latchwork view="Fetch" x="0" y="0" width="420" height="570"?>
	<?latchwork view="Decode" x="290" y="0" width="850" height="810"?>
	<?latchwork view="Execute" x="1040" y="0" width="402" height="810"?>
	<?latchwork view="Memory and write-back" x="1330" y="0" width="610" height="810"?>
	<?latchwork view="Forwarding" x="470" y="430" width="1284" height="530"?>
	<?latchwork view="Branches" x="0" y="90" width="1090" height="520"?>

	<router>
		<property wireCrossoverType="1" />
		<property wireCrossoverPenalty="100" />
		<property wireTurnPenalty="350" />
		<property wireMinDistance="8" />
		<property defaultComponentHalo="10" />
		<property statusMessages="0" />
	</router>
	<net source="ALU:result" targets="Link:in0">
		<gfx class="syncsim.routing.SSBus" x="1242" y="548" width="56" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ALUSrc:out" targets="ALU:b">
		<gfx class="syncsim.routing.SSBus" x="1158" y="578" width="18" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Branch:Taken" targets="NextPC:select">
		<gfx class="syncsim.routing.SSBus" x="1029" y="150" width="5" height="352">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="47" y="148" width="984" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="45" y="150" width="5" height="306">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="Branch:To" targets="Target:select">
		<gfx class="syncsim.routing.SSBus" x="975" y="450" width="5" height="52">
			<property type="arrow_vertical" />
		</gfx>
	</net>
	<net source="BranchTarget:sum" targets="Target:in0">
		<gfx class="syncsim.routing.SSBus" x="942" y="375" width="24" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Control:ALUOp" targets="ID_EX:ALUOp">
		<gfx class="syncsim.routing.SSBus" x="572" y="262" width="488" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Control:ALUSrc" targets="ID_EX:ALUSrc">
		<gfx class="syncsim.routing.SSBus" x="572" y="276" width="488" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Control:Branch" targets="Branch:kind">
		<gfx class="syncsim.routing.SSBus" x="572" y="290" width="439" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1009" y="292" width="5" height="210">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="Control:Link" targets="ID_EX:Link">
		<gfx class="syncsim.routing.SSBus" x="572" y="248" width="488" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Control:MemRead" targets="ID_EX:MemRead">
		<gfx class="syncsim.routing.SSBus" x="572" y="234" width="488" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Control:MemWrite" targets="ID_EX:MemWrite">
		<gfx class="syncsim.routing.SSBus" x="572" y="220" width="488" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Control:RegDst" targets="RegDst:select">
		<gfx class="syncsim.routing.SSBus" x="454" y="318" width="5" height="396">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="Control:RegWrite" targets="ID_EX:RegWrite">
		<gfx class="syncsim.routing.SSBus" x="572" y="192" width="488" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Control:Result" targets="ID_EX:Result">
		<gfx class="syncsim.routing.SSBus" x="572" y="206" width="488" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Control:Signed" targets="Extend:select">
		<gfx class="syncsim.routing.SSBus" x="572" y="304" width="150" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="720" y="306" width="5" height="316">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="DataMemory:readData" targets="Result:in1">
		<gfx class="syncsim.routing.SSBus" x="1578" y="588" width="27" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1603" y="590" width="5" height="55">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1605" y="643" width="27" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="EX_MEM:MemRead" targets="DataMemory:read">
		<gfx class="syncsim.routing.SSBus" x="1384" y="234" width="119" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1501" y="236" width="5" height="274">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="EX_MEM:MemWrite" targets="DataMemory:write">
		<gfx class="syncsim.routing.SSBus" x="1384" y="220" width="162" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1544" y="222" width="5" height="288">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="EX_MEM:RegWrite" targets="Forwarding:farWrite,MEM_WB:RegWrite">
		<gfx class="syncsim.routing.SSBus" x="1384" y="192" width="63" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="EX_MEM:RegWrite" targets="Forwarding:farWrite">
		<gfx class="syncsim.routing.SSBus" x="1442" y="194" width="5" height="703">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="904" y="895" width="540" height="5">
			<property type="arrow_horizontal" />
		</gfx>
	</net>
	<net source="EX_MEM:RegWrite" targets="MEM_WB:RegWrite">
		<gfx class="syncsim.routing.SSBus" x="1444" y="192" width="240" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="EX_MEM:Result" targets="Result:select">
		<gfx class="syncsim.routing.SSBus" x="1384" y="206" width="259" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1641" y="208" width="5" height="423">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="EX_MEM:data" targets="DataMemory:writeData">
		<gfx class="syncsim.routing.SSBus" x="1384" y="618" width="84" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="EX_MEM:register" targets="Forwarding:far,MEM_WB:register">
		<gfx class="syncsim.routing.SSBus" x="1384" y="753" width="51" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="EX_MEM:register" targets="Forwarding:far">
		<gfx class="syncsim.routing.SSBus" x="1430" y="755" width="5" height="127">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="904" y="880" width="528" height="5">
			<property type="arrow_horizontal" />
		</gfx>
	</net>
	<net source="EX_MEM:register" targets="MEM_WB:register">
		<gfx class="syncsim.routing.SSBus" x="1432" y="753" width="252" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="EX_MEM:result" targets="DataMemory:address,Result:in0">
		<gfx class="syncsim.routing.SSBus" x="1384" y="538" width="74" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="EX_MEM:result" targets="Result:in0">
		<gfx class="syncsim.routing.SSBus" x="1453" y="540" width="5" height="125">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1455" y="663" width="177" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="EX_MEM:result" targets="DataMemory:address">
		<gfx class="syncsim.routing.SSBus" x="1455" y="538" width="13" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Equal:out" targets="Branch:equal">
		<gfx class="syncsim.routing.SSBus" x="906" y="541" width="56" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Extend:out" targets="ID_EX:imm,Offset:in">
		<gfx class="syncsim.routing.SSBus" x="754" y="638" width="109" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="Extend:out" targets="Offset:in">
		<gfx class="syncsim.routing.SSBus" x="858" y="406" width="5" height="234">
			<property type="arrow_vertical" />
		</gfx>
	</net>
	<net source="Extend:out" targets="ID_EX:imm">
		<gfx class="syncsim.routing.SSBus" x="860" y="638" width="200" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Fields:imm" targets="Extend:in">
		<gfx class="syncsim.routing.SSBus" x="389" y="638" width="301" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Fields:rd" targets="RegDst:in1">
		<gfx class="syncsim.routing.SSBus" x="389" y="744" width="56" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Fields:rs" targets="Forwarding:rs,Registers:readRegister1">
		<gfx class="syncsim.routing.SSBus" x="389" y="463" width="88" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="Fields:rs" targets="Forwarding:rs">
		<gfx class="syncsim.routing.SSBus" x="472" y="465" width="5" height="427">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="474" y="890" width="280" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Fields:rs" targets="Registers:readRegister1">
		<gfx class="syncsim.routing.SSBus" x="474" y="463" width="42" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Fields:rt" targets="Forwarding:rt,RegDst:in0,Registers:readRegister2">
		<gfx class="syncsim.routing.SSBus" x="389" y="493" width="48" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="Fields:rt" targets="Forwarding:rt,RegDst:in0">
		<gfx class="syncsim.routing.SSBus" x="432" y="495" width="5" height="236">
			<property type="vertical_knob" />
		</gfx>
	</net>
	<net source="Fields:rt" targets="Registers:readRegister2">
		<gfx class="syncsim.routing.SSBus" x="434" y="493" width="82" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Fields:rt" targets="Forwarding:rt">
		<gfx class="syncsim.routing.SSBus" x="432" y="728" width="5" height="144">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="434" y="870" width="320" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Fields:rt" targets="RegDst:in0">
		<gfx class="syncsim.routing.SSBus" x="434" y="726" width="11" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Fields:shamt" targets="ID_EX:shamt">
		<gfx class="syncsim.routing.SSBus" x="389" y="670" width="671" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Fields:target" targets="JumpTarget:in1">
		<gfx class="syncsim.routing.SSBus" x="389" y="414" width="141" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ForwardA:out" targets="Equal:a,ID_EX:a,Sign:in,Target:in2">
		<gfx class="syncsim.routing.SSBus" x="838" y="488" width="57" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="ForwardA:out" targets="Equal:a">
		<gfx class="syncsim.routing.SSBus" x="890" y="490" width="5" height="41">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="ForwardA:out" targets="ID_EX:a,Sign:in,Target:in2">
		<gfx class="syncsim.routing.SSBus" x="892" y="488" width="36" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="ForwardA:out" targets="Sign:in">
		<gfx class="syncsim.routing.SSBus" x="923" y="490" width="5" height="17">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="ForwardA:out" targets="ID_EX:a,Target:in2">
		<gfx class="syncsim.routing.SSBus" x="925" y="488" width="26" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="ForwardA:out" targets="Target:in2">
		<gfx class="syncsim.routing.SSBus" x="946" y="436" width="5" height="54">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="948" y="434" width="18" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ForwardA:out" targets="ID_EX:a">
		<gfx class="syncsim.routing.SSBus" x="948" y="488" width="112" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ForwardB:out" targets="Equal:b,ID_EX:b">
		<gfx class="syncsim.routing.SSBus" x="806" y="568" width="89" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="ForwardB:out" targets="Equal:b">
		<gfx class="syncsim.routing.SSBus" x="890" y="555" width="5" height="15">
			<property type="arrow_vertical" />
		</gfx>
	</net>
	<net source="ForwardB:out" targets="ID_EX:b">
		<gfx class="syncsim.routing.SSBus" x="892" y="568" width="168" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Forwarding:A" targets="ForwardA:select">
		<gfx class="syncsim.routing.SSBus" x="825" y="524" width="5" height="316">
			<property type="arrow_vertical" />
		</gfx>
	</net>
	<net source="Forwarding:B" targets="ForwardB:select">
		<gfx class="syncsim.routing.SSBus" x="793" y="604" width="5" height="236">
			<property type="arrow_vertical" />
		</gfx>
	</net>
	<net source="Four:out" targets="PCPlus4:b">
		<gfx class="syncsim.routing.SSBus" x="194" y="378" width="22" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:ALUOp" targets="ALU:op">
		<gfx class="syncsim.routing.SSBus" x="1082" y="262" width="104" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1184" y="264" width="5" height="201">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:ALUSrc" targets="ALUSrc:select">
		<gfx class="syncsim.routing.SSBus" x="1082" y="276" width="65" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1145" y="278" width="5" height="278">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:Link" targets="Link:select">
		<gfx class="syncsim.routing.SSBus" x="1082" y="248" width="227" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1307" y="250" width="5" height="266">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:MemRead" targets="EX_MEM:MemRead">
		<gfx class="syncsim.routing.SSBus" x="1082" y="234" width="280" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:MemWrite" targets="EX_MEM:MemWrite">
		<gfx class="syncsim.routing.SSBus" x="1082" y="220" width="280" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:RegWrite" targets="EX_MEM:RegWrite,Forwarding:nearWrite">
		<gfx class="syncsim.routing.SSBus" x="1082" y="192" width="269" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="ID_EX:RegWrite" targets="Forwarding:nearWrite">
		<gfx class="syncsim.routing.SSBus" x="1346" y="194" width="5" height="673">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="904" y="865" width="444" height="5">
			<property type="arrow_horizontal" />
		</gfx>
	</net>
	<net source="ID_EX:RegWrite" targets="EX_MEM:RegWrite">
		<gfx class="syncsim.routing.SSBus" x="1348" y="192" width="14" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:Result" targets="EX_MEM:Result">
		<gfx class="syncsim.routing.SSBus" x="1082" y="206" width="280" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:a" targets="ALU:a">
		<gfx class="syncsim.routing.SSBus" x="1082" y="488" width="94" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:b" targets="ALUSrc:in0,EX_MEM:data">
		<gfx class="syncsim.routing.SSBus" x="1082" y="568" width="27" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="ID_EX:b" targets="EX_MEM:data">
		<gfx class="syncsim.routing.SSBus" x="1104" y="570" width="5" height="50">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1106" y="618" width="256" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:b" targets="ALUSrc:in0">
		<gfx class="syncsim.routing.SSBus" x="1106" y="568" width="30" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:imm" targets="ALUSrc:in1">
		<gfx class="syncsim.routing.SSBus" x="1082" y="638" width="40" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1120" y="590" width="5" height="50">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1122" y="588" width="14" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:next" targets="Return:a">
		<gfx class="syncsim.routing.SSBus" x="1082" y="334" width="150" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:register" targets="EX_MEM:register,Forwarding:near">
		<gfx class="syncsim.routing.SSBus" x="1082" y="753" width="57" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="ID_EX:register" targets="Forwarding:near">
		<gfx class="syncsim.routing.SSBus" x="1134" y="755" width="5" height="97">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="904" y="850" width="232" height="5">
			<property type="arrow_horizontal" />
		</gfx>
	</net>
	<net source="ID_EX:register" targets="EX_MEM:register">
		<gfx class="syncsim.routing.SSBus" x="1136" y="753" width="226" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:shamt" targets="ALU:shamt">
		<gfx class="syncsim.routing.SSBus" x="1082" y="670" width="124" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1204" y="605" width="5" height="67">
			<property type="arrow_vertical" />
		</gfx>
	</net>
	<net source="IF_ID:instruction" targets="Fields:in,Opcode:in">
		<gfx class="syncsim.routing.SSBus" x="322" y="523" width="55" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="IF_ID:instruction" targets="Opcode:in">
		<gfx class="syncsim.routing.SSBus" x="372" y="245" width="5" height="280">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="374" y="243" width="10" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="IF_ID:instruction" targets="Fields:in">
		<gfx class="syncsim.routing.SSBus" x="374" y="523" width="10" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="IF_ID:next" targets="BranchTarget:a,ID_EX:next">
		<gfx class="syncsim.routing.SSBus" x="322" y="358" width="563" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="IF_ID:next" targets="ID_EX:next">
		<gfx class="syncsim.routing.SSBus" x="880" y="336" width="5" height="24">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="882" y="334" width="178" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="IF_ID:next" targets="BranchTarget:a">
		<gfx class="syncsim.routing.SSBus" x="882" y="358" width="18" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="InstructionMemory:instruction" targets="IF_ID:instruction">
		<gfx class="syncsim.routing.SSBus" x="274" y="523" width="26" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="JumpTarget:out" targets="Target:in1">
		<gfx class="syncsim.routing.SSBus" x="620" y="414" width="346" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Link:out" targets="EX_MEM:result,ForwardA:in2,ForwardB:in2">
		<gfx class="syncsim.routing.SSBus" x="1320" y="538" width="17" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="Link:out" targets="ForwardA:in2,ForwardB:in2">
		<gfx class="syncsim.routing.SSBus" x="1332" y="540" width="5" height="272">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="772" y="810" width="562" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="770" y="588" width="5" height="225">
			<property type="knob_vertical" />
		</gfx>
	</net>
	<net source="Link:out" targets="EX_MEM:result">
		<gfx class="syncsim.routing.SSBus" x="1334" y="538" width="28" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Link:out" targets="ForwardA:in2">
		<gfx class="syncsim.routing.SSBus" x="770" y="510" width="5" height="80">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="772" y="508" width="44" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Link:out" targets="ForwardB:in2">
		<gfx class="syncsim.routing.SSBus" x="772" y="588" width="12" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="LinkRegister:out" targets="RegDst:in2">
		<gfx class="syncsim.routing.SSBus" x="422" y="762" width="23" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="MEM_WB:RegWrite" targets="Registers:write">
		<gfx class="syncsim.routing.SSBus" x="1706" y="192" width="54" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1758" y="110" width="5" height="84">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="674" y="108" width="1086" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="672" y="110" width="5" height="330">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="MEM_WB:register" targets="Registers:writeRegister">
		<gfx class="syncsim.routing.SSBus" x="1706" y="753" width="54" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1758" y="755" width="5" height="175">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="488" y="928" width="1272" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="486" y="555" width="5" height="375">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="488" y="553" width="28" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="MEM_WB:result" targets="Registers:writeData">
		<gfx class="syncsim.routing.SSBus" x="1706" y="663" width="68" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1772" y="665" width="5" height="279">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="502" y="942" width="1272" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="500" y="585" width="5" height="359">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="502" y="583" width="14" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="NextPC:out" targets="PC:in">
		<gfx class="syncsim.routing.SSBus" x="58" y="478" width="24" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Offset:out" targets="BranchTarget:b">
		<gfx class="syncsim.routing.SSBus" x="882" y="392" width="18" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Opcode:funct" targets="Control:funct">
		<gfx class="syncsim.routing.SSBus" x="389" y="243" width="43" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Opcode:op" targets="Control:op">
		<gfx class="syncsim.routing.SSBus" x="389" y="218" width="43" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Opcode:rs_rt" targets="Control:rs_rt">
		<gfx class="syncsim.routing.SSBus" x="389" y="268" width="43" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="PC:out" targets="InstructionMemory:address,PCPlus4:a">
		<gfx class="syncsim.routing.SSBus" x="146" y="478" width="18" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="PC:out" targets="PCPlus4:a">
		<gfx class="syncsim.routing.SSBus" x="159" y="340" width="5" height="140">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="161" y="338" width="55" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="PC:out" targets="InstructionMemory:address">
		<gfx class="syncsim.routing.SSBus" x="161" y="478" width="17" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="PCPlus4:sum" targets="IF_ID:next,NextPC:in0">
		<gfx class="syncsim.routing.SSBus" x="256" y="358" width="21" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="PCPlus4:sum" targets="NextPC:in0">
		<gfx class="syncsim.routing.SSBus" x="272" y="307" width="5" height="53">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="23" y="305" width="251" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="21" y="307" width="5" height="163">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="23" y="468" width="13" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="PCPlus4:sum" targets="IF_ID:next">
		<gfx class="syncsim.routing.SSBus" x="274" y="358" width="26" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="RegDst:out" targets="ID_EX:register">
		<gfx class="syncsim.routing.SSBus" x="467" y="753" width="593" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Registers:readData1" targets="ForwardA:in0">
		<gfx class="syncsim.routing.SSBus" x="706" y="468" width="110" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Registers:readData2" targets="ForwardB:in0">
		<gfx class="syncsim.routing.SSBus" x="706" y="548" width="78" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Result:out" targets="ForwardA:in1,ForwardB:in1,MEM_WB:result">
		<gfx class="syncsim.routing.SSBus" x="1654" y="663" width="17" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="Result:out" targets="ForwardA:in1,ForwardB:in1">
		<gfx class="syncsim.routing.SSBus" x="1666" y="665" width="5" height="161">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="760" y="824" width="908" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="758" y="568" width="5" height="259">
			<property type="knob_vertical" />
		</gfx>
	</net>
	<net source="Result:out" targets="MEM_WB:result">
		<gfx class="syncsim.routing.SSBus" x="1668" y="663" width="16" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Result:out" targets="ForwardA:in1">
		<gfx class="syncsim.routing.SSBus" x="758" y="490" width="5" height="80">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="760" y="488" width="56" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Result:out" targets="ForwardB:in1">
		<gfx class="syncsim.routing.SSBus" x="760" y="568" width="24" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ResultRegister:out" targets="RegDst:in3">
		<gfx class="syncsim.routing.SSBus" x="422" y="780" width="23" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Return:sum" targets="Link:in1">
		<gfx class="syncsim.routing.SSBus" x="1274" y="351" width="12" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1284" y="353" width="5" height="177">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1286" y="528" width="12" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Sign:negative" targets="Branch:negative">
		<gfx class="syncsim.routing.SSBus" x="942" y="516" width="20" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Slot:out" targets="Return:b">
		<gfx class="syncsim.routing.SSBus" x="1216" y="368" width="16" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="System:result" targets="Result:in2">
		<gfx class="syncsim.routing.SSBus" x="1578" y="705" width="27" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1603" y="685" width="5" height="22">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1605" y="683" width="27" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Target:out" targets="NextPC:in1">
		<gfx class="syncsim.routing.SSBus" x="988" y="394" width="12" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="998" y="130" width="5" height="266">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="12" y="128" width="988" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="10" y="130" width="5" height="360">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="12" y="488" width="24" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
</design>
