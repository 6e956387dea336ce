<?xml version="1.0" encoding="UTF-8" ?>
<!-- A five-stage MIPS pipeline with no delay slots. It stalls after a load, and flushes two instructions after a taken branch. -->
<design>
	<?latchwork format="1"?>
	<simulator class="syncsim.simulators.softsim.SoftSim">
		<!-- Fetch -->
		<property NextPC:select="Branch:Taken" />
		<property NextPC:in0="PCPlus4:sum" />
		<property NextPC:in1="Target:out" />
		<property PC:in="NextPC:out" />
		<property PC:enable="Hazard:PCWrite" />
		<property InstructionMemory:address="PC:out" />
		<property PCPlus4:a="PC:out" />
		<property PCPlus4:b="Four:out" />
		<property IF_ID:address="PC:out" />
		<property IF_ID:next="PCPlus4:sum" />
		<property IF_ID:instruction="InstructionMemory:instruction" />
		<property IF_ID:enable="Hazard:PCWrite" />
		<property IF_ID:clear="Branch:Taken" />

		<!-- Decode -->
		<property Opcode:in="IF_ID:instruction" />
		<property Control:op="Opcode:op" />
		<property Control:funct="Opcode:funct" />
		<property Control:rs_rt="Opcode:rs_rt" />
		<property Fields:in="IF_ID:instruction" />
		<property Registers:readRegister1="Fields:rs" />
		<property Registers:readRegister2="Fields:rt" />
		<property Registers:writeRegister="MEM_WB:register" />
		<property Registers:writeData="Result:out" />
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
		<property Hazard:rs="Opcode:rs" />
		<property Hazard:rt="Opcode:rt" />
		<property Hazard:uses="Control:Uses" />
		<property Hazard:target="ID_EX:register" />
		<property Hazard:loading="ID_EX:Late" />
		<property Hazard:taken="Branch:Taken" />
		<property ID_EX:address="IF_ID:address" />
		<property ID_EX:RegWrite="Control:RegWrite" />
		<property ID_EX:Result="Control:Result" />
		<property ID_EX:System="Control:System" />
		<property ID_EX:MemWrite="Control:MemWrite" />
		<property ID_EX:MemRead="Control:MemRead" />
		<property ID_EX:Late="Control:Late" />
		<property ID_EX:Branch="Control:Branch" />
		<property ID_EX:Link="Control:Link" />
		<property ID_EX:ALUOp="Control:ALUOp" />
		<property ID_EX:ALUSrc="Control:ALUSrc" />
		<property ID_EX:Uses="Control:Uses" />
		<property ID_EX:next="IF_ID:next" />
		<property ID_EX:branch="BranchTarget:sum" />
		<property ID_EX:jump="JumpTarget:out" />
		<property ID_EX:a="Registers:readData1" />
		<property ID_EX:b="Registers:readData2" />
		<property ID_EX:imm="Extend:out" />
		<property ID_EX:shamt="Fields:shamt" />
		<property ID_EX:rs="Fields:rs" />
		<property ID_EX:rt="Fields:rt" />
		<property ID_EX:register="RegDst:out" />
		<property ID_EX:clear="Hazard:Bubble" />

		<!-- Execute -->
		<property ForwardA:select="Forwarding:A" />
		<property ForwardA:in0="ID_EX:a" />
		<property ForwardA:in1="Result:out" />
		<property ForwardA:in2="EX_MEM:result" />
		<property ForwardB:select="Forwarding:B" />
		<property ForwardB:in0="ID_EX:b" />
		<property ForwardB:in1="Result:out" />
		<property ForwardB:in2="EX_MEM:result" />
		<property Forwarding:rs="ID_EX:rs" />
		<property Forwarding:rt="ID_EX:rt" />
		<property Forwarding:uses="ID_EX:Uses" />
		<property Forwarding:near="EX_MEM:register" />
		<property Forwarding:nearWrite="EX_MEM:RegWrite" />
		<property Forwarding:far="MEM_WB:register" />
		<property Forwarding:farWrite="MEM_WB:RegWrite" />
		<property Target:select="Branch:To" />
		<property Target:in0="ID_EX:branch" />
		<property Target:in1="ID_EX:jump" />
		<property Target:in2="ForwardA:out" />
		<property ALUSrc:select="ID_EX:ALUSrc" />
		<property ALUSrc:in0="ForwardB:out" />
		<property ALUSrc:in1="ID_EX:imm" />
		<property ALU:op="ID_EX:ALUOp" />
		<property ALU:a="ForwardA:out" />
		<property ALU:b="ALUSrc:out" />
		<property ALU:shamt="ID_EX:shamt" />
		<property Branch:kind="ID_EX:Branch" />
		<property Branch:zero="ALU:zero" />
		<property Branch:negative="ALU:negative" />
		<property Link:select="ID_EX:Link" />
		<property Link:in0="ALU:result" />
		<property Link:in1="ID_EX:next" />
		<property EX_MEM:address="ID_EX:address" />
		<property EX_MEM:RegWrite="ID_EX:RegWrite" />
		<property EX_MEM:Result="ID_EX:Result" />
		<property EX_MEM:System="ID_EX:System" />
		<property EX_MEM:MemWrite="ID_EX:MemWrite" />
		<property EX_MEM:MemRead="ID_EX:MemRead" />
		<property EX_MEM:result="Link:out" />
		<property EX_MEM:data="ForwardB:out" />
		<property EX_MEM:register="ID_EX:register" />

		<!-- Memory -->
		<property DataMemory:address="EX_MEM:result" />
		<property DataMemory:writeData="EX_MEM:data" />
		<property DataMemory:read="EX_MEM:MemRead" />
		<property DataMemory:write="EX_MEM:MemWrite" />
		<property DataMemory:merge="EX_MEM:data" />
		<property System:op="EX_MEM:System" />
		<property System:arguments="Registers:arguments" />
		<property MEM_WB:address="EX_MEM:address" />
		<property MEM_WB:RegWrite="EX_MEM:RegWrite" />
		<property MEM_WB:Result="EX_MEM:Result" />
		<property MEM_WB:data="DataMemory:readData" />
		<property MEM_WB:result="EX_MEM:result" />
		<property MEM_WB:system="System:result" />
		<property MEM_WB:register="EX_MEM:register" />

		<!-- Write back -->
		<property Result:select="MEM_WB:Result" />
		<property Result:in0="MEM_WB:result" />
		<property Result:in1="MEM_WB:data" />
		<property Result:in2="MEM_WB:system" />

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
		<property enable="yes" />
		<port name="in" type="in" x="west" y="25" />
		<port name="enable" type="in" x="32" y="north" />
		<port name="out" type="out" x="east" y="25" />
	</component>

	<component name="InstructionMemory" class="latchwork.InstructionMemory">
		<gfx class="latchwork.Memory" x="178" y="430" width="96" height="110">
			<property text="Instruction\nmemory" labels="yes" />
		</gfx>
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
		<property enable="yes" />
		<property clear="yes" />
		<port name="address" type="in" visible="no" route="no" />
		<port name="next" type="in" x="west" y="40" />
		<port name="instruction" type="in" x="west" y="205" />
		<port name="enable" type="in" x="5" y="north" />
		<port name="clear" type="in" x="17" y="north" />
		<port name="address" type="out" visible="no" route="no" />
		<port name="next" type="out" x="east" y="40" />
		<port name="instruction" type="out" x="east" y="205" />
	</component>

	<component name="Opcode" class="latchwork.Split">
		<gfx class="latchwork.Bar" x="384" y="114" width="5" height="166">
			<property labels="yes" />
		</gfx>
		<property fields="op=31:26, funct=5:0, rs_rt=25:16, rs=25:21, rt=20:16" />
		<port name="in" type="in" x="west" y="131" />
		<port name="op" type="out" x="east" y="106" />
		<port name="funct" type="out" x="east" y="131" />
		<port name="rs_rt" type="out" x="east" y="156" />
		<port name="rs" type="out" x="east" y="10" />
		<port name="rt" type="out" x="east" y="32" />
	</component>

	<!-- Each row is one instruction. Uses says which registers it reads, and Late that its result comes in the memory stage. -->
	<component name="Control" class="latchwork.Table">
		<gfx class="latchwork.Box" x="432" y="180" width="140" height="152">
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

		<property row.beq    ="000100 -      -          : 0        alu    no      no       no      0    eq       0    subu  reg    1      rt     both" />
		<property row.bne    ="000101 -      -          : 0        alu    no      no       no      0    ne       0    subu  reg    1      rt     both" />
		<property row.blez   ="000110 -      -          : 0        alu    no      no       no      0    lez      0    a     reg    1      rt     rs" />
		<property row.bgtz   ="000111 -      -          : 0        alu    no      no       no      0    gtz      0    a     reg    1      rt     rs" />
		<property row.bltz   ="000001 -      -----00000 : 0        alu    no      no       no      0    ltz      0    a     reg    1      rt     rs" />
		<property row.bgez   ="000001 -      -----00001 : 0        alu    no      no       no      0    gez      0    a     reg    1      rt     rs" />
		<property row.bltzal ="000001 -      -----10000 : 1        alu    no      no       no      0    ltz      1    a     reg    1      ra     rs" />
		<property row.bgezal ="000001 -      -----10001 : 1        alu    no      no       no      0    gez      1    a     reg    1      ra     rs" />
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
		<port name="Late" type="out" x="east" y="70" />
		<port name="Branch" type="out" x="east" y="84" />
		<port name="Link" type="out" x="east" y="98" />
		<port name="ALUOp" type="out" x="east" y="112" />
		<port name="ALUSrc" type="out" x="east" y="126" />
		<port name="Signed" type="out" x="east" y="140" />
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
		<gfx class="latchwork.Ellipse" x="748" y="382" width="44" height="24">
			<property text="&lt;&lt; 2" />
		</gfx>
		<property amount="2" />
		<port name="in" type="in" x="22" y="south" />
		<port name="out" type="out" x="east" y="12" />
	</component>

	<component name="BranchTarget" class="latchwork.Adder">
		<gfx class="latchwork.Alu" x="810" y="348" width="42" height="58">
			<property text="Add" />
		</gfx>
		<port name="a" type="in" x="west" y="12" />
		<port name="b" type="in" x="west" y="46" />
		<port name="sum" type="out" x="east" y="29" />
	</component>

	<component name="Hazard" class="latchwork.Hazard">
		<gfx class="latchwork.Box" x="432" y="102" width="140" height="66">
			<property text="Hazard\nunit" labels="yes" />
		</gfx>
		<port name="rs" type="in" x="west" y="22" />
		<port name="rt" type="in" x="west" y="44" />
		<port name="uses" type="in" visible="no" route="no" />
		<port name="target" type="in" x="east" y="26" />
		<port name="loading" type="in" x="east" y="41" />
		<port name="taken" type="in" x="east" y="11" />
		<port name="PCWrite" type="out" x="34" y="north" />
		<port name="Bubble" type="out" x="east" y="56" />
	</component>

	<component name="ID_EX" class="latchwork.Stage">
		<gfx class="latchwork.Stage" x="870" y="180" width="22" height="620">
			<property text="ID/EX" labels="yes" />
		</gfx>
		<property stage="EX" />
		<property fields="RegWrite:1, Result:2, System:3, MemWrite:3, MemRead:3, Late:1, Branch:4, Link:1, ALUOp:5, ALUSrc:1, Uses:2, next:32, branch:32, jump:32, a:32, b:32, imm:32, shamt:5, rs:5, rt:5, register:5" />
		<property clear="yes" />
		<port name="address" type="in" visible="no" route="no" />
		<port name="RegWrite" type="in" x="west" y="14" />
		<port name="Result" type="in" x="west" y="28" />
		<port name="System" type="in" visible="no" route="no" />
		<port name="MemWrite" type="in" x="west" y="42" />
		<port name="MemRead" type="in" x="west" y="56" />
		<port name="Late" type="in" x="west" y="70" />
		<port name="Branch" type="in" x="west" y="84" />
		<port name="Link" type="in" x="west" y="98" />
		<port name="ALUOp" type="in" x="west" y="112" />
		<port name="ALUSrc" type="in" x="west" y="126" />
		<port name="Uses" type="in" visible="no" route="no" />
		<port name="next" type="in" x="west" y="158" />
		<port name="branch" type="in" x="west" y="197" />
		<port name="jump" type="in" x="west" y="236" />
		<port name="a" type="in" x="west" y="290" />
		<port name="b" type="in" x="west" y="370" />
		<port name="imm" type="in" x="west" y="460" />
		<port name="shamt" type="in" x="west" y="492" />
		<port name="rs" type="in" x="west" y="506" />
		<port name="rt" type="in" x="west" y="520" />
		<port name="register" type="in" x="west" y="575" />
		<port name="clear" type="in" x="11" y="north" />
		<port name="address" type="out" visible="no" route="no" />
		<port name="RegWrite" type="out" x="east" y="14" />
		<port name="Result" type="out" x="east" y="28" />
		<port name="System" type="out" visible="no" route="no" />
		<port name="MemWrite" type="out" x="east" y="42" />
		<port name="MemRead" type="out" x="east" y="56" />
		<port name="Late" type="out" x="east" y="70" />
		<port name="Branch" type="out" x="east" y="84" />
		<port name="Link" type="out" x="east" y="98" />
		<port name="ALUOp" type="out" x="east" y="112" />
		<port name="ALUSrc" type="out" x="east" y="126" />
		<port name="Uses" type="out" visible="no" route="no" />
		<port name="next" type="out" x="east" y="158" />
		<port name="branch" type="out" x="east" y="197" />
		<port name="jump" type="out" x="east" y="236" />
		<port name="a" type="out" x="east" y="290" />
		<port name="b" type="out" x="east" y="370" />
		<port name="imm" type="out" x="east" y="460" />
		<port name="shamt" type="out" x="east" y="492" />
		<port name="rs" type="out" x="east" y="506" />
		<port name="rt" type="out" x="east" y="520" />
		<port name="register" type="out" x="east" y="575" />
	</component>

	<component name="ForwardA" class="latchwork.Mux">
		<gfx class="latchwork.Mux" x="1050" y="456" width="22" height="68" />
		<property inputs="3" />
		<port name="select" type="in" x="11" y="south" />
		<port name="in0" type="in" x="west" y="14" />
		<port name="in1" type="in" x="west" y="34" />
		<port name="in2" type="in" x="west" y="54" />
		<port name="out" type="out" x="east" y="34" />
	</component>

	<component name="ForwardB" class="latchwork.Mux">
		<gfx class="latchwork.Mux" x="1016" y="536" width="22" height="68" />
		<property inputs="3" />
		<port name="select" type="in" x="11" y="south" />
		<port name="in0" type="in" x="west" y="14" />
		<port name="in1" type="in" x="west" y="34" />
		<port name="in2" type="in" x="west" y="54" />
		<port name="out" type="out" x="east" y="34" />
	</component>

	<component name="Forwarding" class="latchwork.Forward">
		<gfx class="latchwork.Box" x="986" y="840" width="150" height="70">
			<property text="Forwarding\nunit" labels="yes" />
		</gfx>
		<port name="rs" type="in" x="west" y="52" />
		<port name="rt" type="in" x="west" y="32" />
		<port name="uses" type="in" visible="no" route="no" />
		<port name="near" type="in" x="east" y="12" />
		<port name="nearWrite" type="in" x="east" y="27" />
		<port name="far" type="in" x="east" y="42" />
		<port name="farWrite" type="in" x="east" y="57" />
		<port name="A" type="out" x="75" y="north" />
		<port name="B" type="out" x="41" y="north" />
	</component>

	<component name="Target" class="latchwork.Mux">
		<gfx class="latchwork.Mux" x="1106" y="363" width="22" height="87" />
		<property inputs="3" />
		<port name="select" type="in" x="11" y="south" />
		<port name="in0" type="in" x="west" y="14" />
		<port name="in1" type="in" x="west" y="53" />
		<port name="in2" type="in" x="west" y="73" />
		<port name="out" type="out" x="east" y="33" />
	</component>

	<component name="ALUSrc" class="latchwork.Mux">
		<gfx class="latchwork.Mux" x="1140" y="556" width="22" height="48" />
		<port name="select" type="in" x="11" y="north" />
		<port name="in0" type="in" x="west" y="14" />
		<port name="in1" type="in" x="west" y="34" />
		<port name="out" type="out" x="east" y="24" />
	</component>

	<component name="ALU" class="latchwork.Alu">
		<gfx class="latchwork.Alu" x="1182" y="465" width="66" height="140">
			<property text="ALU" />
		</gfx>
		<property operations="add, addu, sub, subu, and, or, xor, nor, slt, sltu, sll, srl, sra, sllv, srlv, srav, lui, a, b, mult, multu, mul, div, divu, mfhi, mflo, mthi, mtlo" />
		<property overflow="stop" />
		<port name="op" type="in" x="30" y="north" />
		<port name="a" type="in" x="west" y="25" />
		<port name="b" type="in" x="west" y="115" />
		<port name="shamt" type="in" x="30" y="south" />
		<port name="result" type="out" x="east" y="85" />
		<port name="zero" type="out" x="east" y="43" />
		<port name="negative" type="out" x="east" y="57" />
		<port name="overflow" type="out" visible="no" route="no" />
	</component>

	<!-- The first row that fits decides. -->
	<component name="Branch" class="latchwork.Table">
		<gfx class="latchwork.Box" x="1236" y="380" width="84" height="56">
			<property text="Branch" />
		</gfx>
		<property inputs="kind:4, zero:1, negative:1" />
		<property outputs="Taken:1, To:2" />
		<property names.kind="no, eq, ne, lez, gtz, ltz, gez, jump, register" />
		<property names.To="branch, jump, register" />

		<!--                        kind     zero  negative : Taken To -->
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

		<port name="kind" type="in" x="24" y="north" />
		<port name="zero" type="in" x="32" y="south" />
		<port name="negative" type="in" x="62" y="south" />
		<port name="To" type="out" x="west" y="42" />
		<port name="Taken" type="out" x="62" y="north" />
	</component>

	<component name="Link" class="latchwork.Mux">
		<gfx class="latchwork.Mux" x="1358" y="516" width="22" height="48" />
		<port name="select" type="in" x="11" y="north" />
		<port name="in0" type="in" x="west" y="34" />
		<port name="in1" type="in" x="west" y="14" />
		<port name="out" type="out" x="east" y="24" />
	</component>

	<component name="EX_MEM" class="latchwork.Stage">
		<gfx class="latchwork.Stage" x="1420" y="180" width="22" height="620">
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

	<component name="DataMemory" class="latchwork.DataMemory">
		<gfx class="latchwork.Memory" x="1530" y="510" width="110" height="130">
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
		<gfx class="latchwork.Box" x="1550" y="696" width="90" height="22">
			<property text="System calls" />
		</gfx>
		<port name="op" type="in" visible="no" route="no" />
		<port name="arguments" type="in" visible="no" route="no" />
		<port name="result" type="out" x="east" y="11" />
		<port name="keep" type="out" visible="no" route="no" />
	</component>

	<component name="MEM_WB" class="latchwork.Stage">
		<gfx class="latchwork.Stage" x="1690" y="180" width="22" height="620">
			<property text="MEM/WB" labels="yes" />
		</gfx>
		<property stage="WB" />
		<property fields="RegWrite:1, Result:2, data:32, result:32, system:32, register:5" />
		<port name="address" type="in" visible="no" route="no" />
		<port name="RegWrite" type="in" x="west" y="14" />
		<port name="Result" type="in" x="west" y="28" />
		<port name="data" type="in" x="west" y="410" />
		<port name="result" type="in" x="west" y="485" />
		<port name="system" type="in" x="west" y="527" />
		<port name="register" type="in" x="west" y="575" />
		<port name="address" type="out" visible="no" route="no" />
		<port name="RegWrite" type="out" x="east" y="14" />
		<port name="Result" type="out" x="east" y="28" />
		<port name="data" type="out" x="east" y="410" />
		<port name="result" type="out" x="east" y="485" />
		<port name="system" type="out" x="east" y="527" />
		<port name="register" type="out" x="east" y="575" />
	</component>

	<component name="Result" class="latchwork.Mux">
		<gfx class="latchwork.Mux" x="1790" y="631" width="22" height="68" />
		<property inputs="3" />
		<port name="select" type="in" x="11" y="north" />
		<port name="in0" type="in" x="west" y="34" />
		<port name="in1" type="in" x="west" y="14" />
		<port name="in2" type="in" x="west" y="54" />
		<port name="out" type="out" x="east" y="34" />
	</component>

	<component name="IF" class="latchwork.Monitor">
		<gfx class="latchwork.Instruction" x="13" y="4" width="295" height="44">
			<property text="Fetch" />
		</gfx>
		<port name="in" type="in" visible="no" route="no" />
	</component>

	<component name="ID" class="latchwork.Monitor">
		<gfx class="latchwork.Instruction" x="314" y="4" width="564" height="44">
			<property text="Decode" />
		</gfx>
		<port name="in" type="in" visible="no" route="no" />
	</component>

	<component name="EX" class="latchwork.Monitor">
		<gfx class="latchwork.Instruction" x="884" y="4" width="544" height="44">
			<property text="Execute" />
		</gfx>
		<port name="in" type="in" visible="no" route="no" />
	</component>

	<component name="MEM" class="latchwork.Monitor">
		<gfx class="latchwork.Instruction" x="1434" y="4" width="264" height="44">
			<property text="Memory" />
		</gfx>
		<port name="in" type="in" visible="no" route="no" />
	</component>

	<component name="WB" class="latchwork.Monitor">
		<gfx class="latchwork.Instruction" x="1704" y="4" width="240" height="44">
			<property text="Write back" />
		</gfx>
		<port name="in" type="in" visible="no" route="no" />
	</component>

	<?latchwork view="Fetch" x="0" y="0" width="420" height="570"?>
	<?latchwork view="Decode" x="290" y="0" width="700" height="810"?>
	<?latchwork view="Execute" x="850" y="0" width="650" height="810"?>
	<?latchwork view="Memory and write-back" x="1400" y="0" width="562" height="810"?>
	<?latchwork view="Forwarding" x="850" y="430" width="1112" height="530"?>
	<?latchwork view="Stalls and flushes" x="0" y="0" width="1370" height="530"?>

	<router>
		<property wireCrossoverType="1" />
		<property wireCrossoverPenalty="100" />
		<property wireTurnPenalty="350" />
		<property wireMinDistance="8" />
		<property defaultComponentHalo="10" />
		<property statusMessages="0" />
	</router>
	<net source="ALU:negative" targets="Branch:negative">
		<gfx class="syncsim.routing.SSBus" x="1248" y="520" width="50" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1296" y="436" width="5" height="86">
			<property type="arrow_vertical" />
		</gfx>
	</net>
	<net source="ALU:result" targets="Link:in0">
		<gfx class="syncsim.routing.SSBus" x="1248" y="548" width="110" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ALU:zero" targets="Branch:zero">
		<gfx class="syncsim.routing.SSBus" x="1248" y="506" width="20" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1266" y="436" width="5" height="72">
			<property type="arrow_vertical" />
		</gfx>
	</net>
	<net source="ALUSrc:out" targets="ALU:b">
		<gfx class="syncsim.routing.SSBus" x="1162" y="578" width="20" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Branch:Taken" targets="Hazard:taken,IF_ID:clear,NextPC:select">
		<gfx class="syncsim.routing.SSBus" x="1296" y="74" width="5" height="306">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="580" y="72" width="719" height="5">
			<property type="knob_horizontal" />
		</gfx>
	</net>
	<net source="Branch:Taken" targets="IF_ID:clear,NextPC:select">
		<gfx class="syncsim.routing.SSBus" x="315" y="72" width="268" height="5">
			<property type="knob_horizontal" />
		</gfx>
	</net>
	<net source="Branch:Taken" targets="Hazard:taken">
		<gfx class="syncsim.routing.SSBus" x="580" y="74" width="5" height="39">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="572" y="111" width="10" height="5">
			<property type="arrow_horizontal" />
		</gfx>
	</net>
	<net source="Branch:Taken" targets="NextPC:select">
		<gfx class="syncsim.routing.SSBus" x="47" y="72" width="270" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="45" y="74" width="5" height="382">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="Branch:Taken" targets="IF_ID:clear">
		<gfx class="syncsim.routing.SSBus" x="315" y="74" width="5" height="246">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="Branch:To" targets="Target:select">
		<gfx class="syncsim.routing.SSBus" x="1141" y="420" width="95" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1139" y="422" width="5" height="46">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1117" y="466" width="24" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1115" y="450" width="5" height="18">
			<property type="arrow_vertical" />
		</gfx>
	</net>
	<net source="BranchTarget:sum" targets="ID_EX:branch">
		<gfx class="syncsim.routing.SSBus" x="852" y="375" width="18" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Control:ALUOp" targets="ID_EX:ALUOp">
		<gfx class="syncsim.routing.SSBus" x="572" y="290" width="298" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Control:ALUSrc" targets="ID_EX:ALUSrc">
		<gfx class="syncsim.routing.SSBus" x="572" y="304" width="298" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Control:Branch" targets="ID_EX:Branch">
		<gfx class="syncsim.routing.SSBus" x="572" y="262" width="298" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Control:Late" targets="ID_EX:Late">
		<gfx class="syncsim.routing.SSBus" x="572" y="248" width="298" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Control:Link" targets="ID_EX:Link">
		<gfx class="syncsim.routing.SSBus" x="572" y="276" width="298" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Control:MemRead" targets="ID_EX:MemRead">
		<gfx class="syncsim.routing.SSBus" x="572" y="234" width="298" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Control:MemWrite" targets="ID_EX:MemWrite">
		<gfx class="syncsim.routing.SSBus" x="572" y="220" width="298" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Control:RegDst" targets="RegDst:select">
		<gfx class="syncsim.routing.SSBus" x="454" y="332" width="5" height="382">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="Control:RegWrite" targets="ID_EX:RegWrite">
		<gfx class="syncsim.routing.SSBus" x="572" y="192" width="298" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Control:Result" targets="ID_EX:Result">
		<gfx class="syncsim.routing.SSBus" x="572" y="206" width="298" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Control:Signed" targets="Extend:select">
		<gfx class="syncsim.routing.SSBus" x="572" y="318" width="150" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="720" y="320" width="5" height="302">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="DataMemory:readData" targets="MEM_WB:data">
		<gfx class="syncsim.routing.SSBus" x="1640" y="588" width="50" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="EX_MEM:MemRead" targets="DataMemory:read">
		<gfx class="syncsim.routing.SSBus" x="1442" y="234" width="123" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1563" y="236" width="5" height="274">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="EX_MEM:MemWrite" targets="DataMemory:write">
		<gfx class="syncsim.routing.SSBus" x="1442" y="220" width="166" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1606" y="222" width="5" height="288">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="EX_MEM:RegWrite" targets="Forwarding:nearWrite,MEM_WB:RegWrite">
		<gfx class="syncsim.routing.SSBus" x="1442" y="192" width="61" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="EX_MEM:RegWrite" targets="Forwarding:nearWrite">
		<gfx class="syncsim.routing.SSBus" x="1498" y="194" width="5" height="673">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1136" y="865" width="364" height="5">
			<property type="arrow_horizontal" />
		</gfx>
	</net>
	<net source="EX_MEM:RegWrite" targets="MEM_WB:RegWrite">
		<gfx class="syncsim.routing.SSBus" x="1500" y="192" width="190" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="EX_MEM:Result" targets="MEM_WB:Result">
		<gfx class="syncsim.routing.SSBus" x="1442" y="206" width="248" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="EX_MEM:data" targets="DataMemory:writeData">
		<gfx class="syncsim.routing.SSBus" x="1442" y="618" width="88" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="EX_MEM:register" targets="Forwarding:near,MEM_WB:register">
		<gfx class="syncsim.routing.SSBus" x="1442" y="753" width="49" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="EX_MEM:register" targets="Forwarding:near">
		<gfx class="syncsim.routing.SSBus" x="1486" y="755" width="5" height="97">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1136" y="850" width="352" height="5">
			<property type="arrow_horizontal" />
		</gfx>
	</net>
	<net source="EX_MEM:register" targets="MEM_WB:register">
		<gfx class="syncsim.routing.SSBus" x="1488" y="753" width="202" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="EX_MEM:result" targets="DataMemory:address,ForwardA:in2,ForwardB:in2,MEM_WB:result">
		<gfx class="syncsim.routing.SSBus" x="1442" y="538" width="73" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="EX_MEM:result" targets="ForwardA:in2,ForwardB:in2,MEM_WB:result">
		<gfx class="syncsim.routing.SSBus" x="1510" y="540" width="5" height="128">
			<property type="vertical_knob" />
		</gfx>
	</net>
	<net source="EX_MEM:result" targets="DataMemory:address">
		<gfx class="syncsim.routing.SSBus" x="1512" y="538" width="18" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="EX_MEM:result" targets="ForwardA:in2,ForwardB:in2">
		<gfx class="syncsim.routing.SSBus" x="1510" y="665" width="5" height="147">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1000" y="810" width="512" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="998" y="588" width="5" height="225">
			<property type="knob_vertical" />
		</gfx>
	</net>
	<net source="EX_MEM:result" targets="MEM_WB:result">
		<gfx class="syncsim.routing.SSBus" x="1512" y="663" width="178" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="EX_MEM:result" targets="ForwardA:in2">
		<gfx class="syncsim.routing.SSBus" x="998" y="510" width="5" height="80">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1000" y="508" width="50" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="EX_MEM:result" targets="ForwardB:in2">
		<gfx class="syncsim.routing.SSBus" x="1000" y="588" width="16" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Extend:out" targets="ID_EX:imm,Offset:in">
		<gfx class="syncsim.routing.SSBus" x="754" y="638" width="19" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="Extend:out" targets="Offset:in">
		<gfx class="syncsim.routing.SSBus" x="768" y="406" width="5" height="234">
			<property type="arrow_vertical" />
		</gfx>
	</net>
	<net source="Extend:out" targets="ID_EX:imm">
		<gfx class="syncsim.routing.SSBus" x="770" y="638" width="100" height="5">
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
	<net source="Fields:rs" targets="ID_EX:rs,Registers:readRegister1">
		<gfx class="syncsim.routing.SSBus" x="389" y="463" width="88" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="Fields:rs" targets="ID_EX:rs">
		<gfx class="syncsim.routing.SSBus" x="472" y="465" width="5" height="221">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="474" y="684" width="396" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Fields:rs" targets="Registers:readRegister1">
		<gfx class="syncsim.routing.SSBus" x="474" y="463" width="42" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Fields:rt" targets="ID_EX:rt,RegDst:in0,Registers:readRegister2">
		<gfx class="syncsim.routing.SSBus" x="389" y="493" width="48" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="Fields:rt" targets="ID_EX:rt,RegDst:in0">
		<gfx class="syncsim.routing.SSBus" x="432" y="495" width="5" height="208">
			<property type="vertical_knob" />
		</gfx>
	</net>
	<net source="Fields:rt" targets="Registers:readRegister2">
		<gfx class="syncsim.routing.SSBus" x="434" y="493" width="82" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Fields:rt" targets="RegDst:in0">
		<gfx class="syncsim.routing.SSBus" x="432" y="700" width="5" height="28">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="434" y="726" width="11" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Fields:rt" targets="ID_EX:rt">
		<gfx class="syncsim.routing.SSBus" x="434" y="698" width="436" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Fields:shamt" targets="ID_EX:shamt">
		<gfx class="syncsim.routing.SSBus" x="389" y="670" width="481" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Fields:target" targets="JumpTarget:in1">
		<gfx class="syncsim.routing.SSBus" x="389" y="414" width="141" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ForwardA:out" targets="ALU:a,Target:in2">
		<gfx class="syncsim.routing.SSBus" x="1072" y="488" width="20" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="ForwardA:out" targets="Target:in2">
		<gfx class="syncsim.routing.SSBus" x="1087" y="436" width="5" height="54">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1089" y="434" width="17" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ForwardA:out" targets="ALU:a">
		<gfx class="syncsim.routing.SSBus" x="1089" y="488" width="93" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ForwardB:out" targets="ALUSrc:in0,EX_MEM:data">
		<gfx class="syncsim.routing.SSBus" x="1038" y="568" width="87" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="ForwardB:out" targets="EX_MEM:data">
		<gfx class="syncsim.routing.SSBus" x="1120" y="570" width="5" height="50">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1122" y="618" width="298" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ForwardB:out" targets="ALUSrc:in0">
		<gfx class="syncsim.routing.SSBus" x="1122" y="568" width="18" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Forwarding:A" targets="ForwardA:select">
		<gfx class="syncsim.routing.SSBus" x="1059" y="524" width="5" height="316">
			<property type="arrow_vertical" />
		</gfx>
	</net>
	<net source="Forwarding:B" targets="ForwardB:select">
		<gfx class="syncsim.routing.SSBus" x="1025" y="604" width="5" height="236">
			<property type="arrow_vertical" />
		</gfx>
	</net>
	<net source="Four:out" targets="PCPlus4:b">
		<gfx class="syncsim.routing.SSBus" x="194" y="378" width="22" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Hazard:Bubble" targets="ID_EX:clear">
		<gfx class="syncsim.routing.SSBus" x="572" y="156" width="309" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="879" y="158" width="5" height="22">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="Hazard:PCWrite" targets="IF_ID:enable,PC:enable">
		<gfx class="syncsim.routing.SSBus" x="464" y="87" width="5" height="15">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="303" y="85" width="164" height="5">
			<property type="knob_horizontal" />
		</gfx>
	</net>
	<net source="Hazard:PCWrite" targets="PC:enable">
		<gfx class="syncsim.routing.SSBus" x="114" y="85" width="191" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="112" y="87" width="5" height="368">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="Hazard:PCWrite" targets="IF_ID:enable">
		<gfx class="syncsim.routing.SSBus" x="303" y="87" width="5" height="233">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:ALUOp" targets="ALU:op">
		<gfx class="syncsim.routing.SSBus" x="892" y="290" width="320" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1210" y="292" width="5" height="173">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:ALUSrc" targets="ALUSrc:select">
		<gfx class="syncsim.routing.SSBus" x="892" y="304" width="259" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1149" y="306" width="5" height="250">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:Branch" targets="Branch:kind">
		<gfx class="syncsim.routing.SSBus" x="892" y="262" width="368" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1258" y="264" width="5" height="116">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:Late" targets="Hazard:loading">
		<gfx class="syncsim.routing.SSBus" x="892" y="248" width="58" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="948" y="143" width="5" height="107">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="572" y="141" width="378" height="5">
			<property type="arrow_horizontal" />
		</gfx>
	</net>
	<net source="ID_EX:Link" targets="Link:select">
		<gfx class="syncsim.routing.SSBus" x="892" y="276" width="477" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1367" y="278" width="5" height="238">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:MemRead" targets="EX_MEM:MemRead">
		<gfx class="syncsim.routing.SSBus" x="892" y="234" width="528" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:MemWrite" targets="EX_MEM:MemWrite">
		<gfx class="syncsim.routing.SSBus" x="892" y="220" width="528" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:RegWrite" targets="EX_MEM:RegWrite">
		<gfx class="syncsim.routing.SSBus" x="892" y="192" width="528" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:Result" targets="EX_MEM:Result">
		<gfx class="syncsim.routing.SSBus" x="892" y="206" width="528" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:a" targets="ForwardA:in0">
		<gfx class="syncsim.routing.SSBus" x="892" y="468" width="158" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:b" targets="ForwardB:in0">
		<gfx class="syncsim.routing.SSBus" x="892" y="548" width="124" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:branch" targets="Target:in0">
		<gfx class="syncsim.routing.SSBus" x="892" y="375" width="214" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:imm" targets="ALUSrc:in1">
		<gfx class="syncsim.routing.SSBus" x="892" y="638" width="200" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1090" y="590" width="5" height="50">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1092" y="588" width="48" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:jump" targets="Target:in1">
		<gfx class="syncsim.routing.SSBus" x="892" y="414" width="214" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:next" targets="Link:in1">
		<gfx class="syncsim.routing.SSBus" x="892" y="336" width="447" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1337" y="338" width="5" height="192">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1339" y="528" width="19" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:register" targets="EX_MEM:register,Hazard:target">
		<gfx class="syncsim.routing.SSBus" x="892" y="753" width="75" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="ID_EX:register" targets="Hazard:target">
		<gfx class="syncsim.routing.SSBus" x="962" y="128" width="5" height="627">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="572" y="126" width="392" height="5">
			<property type="arrow_horizontal" />
		</gfx>
	</net>
	<net source="ID_EX:register" targets="EX_MEM:register">
		<gfx class="syncsim.routing.SSBus" x="964" y="753" width="456" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:rs" targets="Forwarding:rs">
		<gfx class="syncsim.routing.SSBus" x="892" y="684" width="52" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="942" y="686" width="5" height="206">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="944" y="890" width="42" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:rt" targets="Forwarding:rt">
		<gfx class="syncsim.routing.SSBus" x="892" y="698" width="64" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="954" y="700" width="5" height="172">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="956" y="870" width="30" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ID_EX:shamt" targets="ALU:shamt">
		<gfx class="syncsim.routing.SSBus" x="892" y="670" width="320" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1210" y="605" width="5" height="67">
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
		<gfx class="syncsim.routing.SSBus" x="322" y="358" width="473" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="IF_ID:next" targets="ID_EX:next">
		<gfx class="syncsim.routing.SSBus" x="790" y="338" width="5" height="22">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="792" y="336" width="78" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="IF_ID:next" targets="BranchTarget:a">
		<gfx class="syncsim.routing.SSBus" x="792" y="358" width="18" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="InstructionMemory:instruction" targets="IF_ID:instruction">
		<gfx class="syncsim.routing.SSBus" x="274" y="523" width="26" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="JumpTarget:out" targets="ID_EX:jump">
		<gfx class="syncsim.routing.SSBus" x="620" y="414" width="250" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Link:out" targets="EX_MEM:result">
		<gfx class="syncsim.routing.SSBus" x="1380" y="538" width="40" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="LinkRegister:out" targets="RegDst:in2">
		<gfx class="syncsim.routing.SSBus" x="422" y="762" width="23" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="MEM_WB:RegWrite" targets="Forwarding:farWrite,Registers:write">
		<gfx class="syncsim.routing.SSBus" x="1712" y="192" width="137" height="5">
			<property type="horizontal_knob" />
		</gfx>
	</net>
	<net source="MEM_WB:RegWrite" targets="Registers:write">
		<gfx class="syncsim.routing.SSBus" x="1844" y="88" width="5" height="106">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="674" y="86" width="1172" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="672" y="88" width="5" height="352">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="MEM_WB:RegWrite" targets="Forwarding:farWrite">
		<gfx class="syncsim.routing.SSBus" x="1844" y="194" width="5" height="703">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1136" y="895" width="710" height="5">
			<property type="arrow_horizontal" />
		</gfx>
	</net>
	<net source="MEM_WB:Result" targets="Result:select">
		<gfx class="syncsim.routing.SSBus" x="1712" y="206" width="89" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1799" y="208" width="5" height="423">
			<property type="vertical_arrow" />
		</gfx>
	</net>
	<net source="MEM_WB:data" targets="Result:in1">
		<gfx class="syncsim.routing.SSBus" x="1712" y="588" width="39" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1749" y="590" width="5" height="55">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1751" y="643" width="39" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="MEM_WB:register" targets="Forwarding:far,Registers:writeRegister">
		<gfx class="syncsim.routing.SSBus" x="1712" y="753" width="54" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1764" y="755" width="5" height="130">
			<property type="vertical_knob" />
		</gfx>
	</net>
	<net source="MEM_WB:register" targets="Forwarding:far">
		<gfx class="syncsim.routing.SSBus" x="1136" y="880" width="630" height="5">
			<property type="arrow_horizontal" />
		</gfx>
	</net>
	<net source="MEM_WB:register" targets="Registers:writeRegister">
		<gfx class="syncsim.routing.SSBus" x="1764" y="882" width="5" height="48">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="488" y="928" width="1278" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="486" y="555" width="5" height="375">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="488" y="553" width="28" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="MEM_WB:result" targets="Result:in0">
		<gfx class="syncsim.routing.SSBus" x="1712" y="663" width="78" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="MEM_WB:system" targets="Result:in2">
		<gfx class="syncsim.routing.SSBus" x="1712" y="705" width="39" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1749" y="685" width="5" height="22">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1751" y="683" width="39" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="NextPC:out" targets="PC:in">
		<gfx class="syncsim.routing.SSBus" x="58" y="478" width="24" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Offset:out" targets="BranchTarget:b">
		<gfx class="syncsim.routing.SSBus" x="792" y="392" width="18" height="5">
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
	<net source="Opcode:rs" targets="Hazard:rs">
		<gfx class="syncsim.routing.SSBus" x="389" y="122" width="43" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Opcode:rs_rt" targets="Control:rs_rt">
		<gfx class="syncsim.routing.SSBus" x="389" y="268" width="43" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Opcode:rt" targets="Hazard:rt">
		<gfx class="syncsim.routing.SSBus" x="389" y="144" width="43" height="5">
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
		<gfx class="syncsim.routing.SSBus" x="467" y="753" width="403" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Registers:readData1" targets="ID_EX:a">
		<gfx class="syncsim.routing.SSBus" x="706" y="468" width="164" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Registers:readData2" targets="ID_EX:b">
		<gfx class="syncsim.routing.SSBus" x="706" y="548" width="164" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Result:out" targets="ForwardA:in1,ForwardB:in1,Registers:writeData">
		<gfx class="syncsim.routing.SSBus" x="1812" y="663" width="18" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1828" y="665" width="5" height="279">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="970" y="942" width="861" height="5">
			<property type="knob_horizontal" />
		</gfx>
	</net>
	<net source="Result:out" targets="Registers:writeData">
		<gfx class="syncsim.routing.SSBus" x="502" y="942" width="470" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="500" y="585" width="5" height="359">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="502" y="583" width="14" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Result:out" targets="ForwardA:in1,ForwardB:in1">
		<gfx class="syncsim.routing.SSBus" x="970" y="568" width="5" height="377">
			<property type="knob_vertical" />
		</gfx>
	</net>
	<net source="Result:out" targets="ForwardA:in1">
		<gfx class="syncsim.routing.SSBus" x="970" y="490" width="5" height="80">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="972" y="488" width="78" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Result:out" targets="ForwardB:in1">
		<gfx class="syncsim.routing.SSBus" x="972" y="568" width="44" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="ResultRegister:out" targets="RegDst:in3">
		<gfx class="syncsim.routing.SSBus" x="422" y="780" width="23" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="System:result" targets="MEM_WB:system">
		<gfx class="syncsim.routing.SSBus" x="1640" y="705" width="50" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
	<net source="Target:out" targets="NextPC:in1">
		<gfx class="syncsim.routing.SSBus" x="1128" y="394" width="14" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="1140" y="60" width="5" height="336">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="12" y="58" width="1130" height="5">
			<property type="horizontal" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="10" y="60" width="5" height="430">
			<property type="vertical" />
		</gfx>
		<gfx class="syncsim.routing.SSBus" x="12" y="488" width="24" height="5">
			<property type="horizontal_arrow" />
		</gfx>
	</net>
</design>
