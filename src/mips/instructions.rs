//! The one table of instructions.

use crate::logic::Pattern;

/// `jr $ra`
pub const RETURN: u32 = 0x03E0_0008;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Rd,
    Rs,
    Rt,
    Shamt,
    Signed,
    Unsigned,
    /// `offset($rs)`
    Address,
    BranchTarget,
    JumpTarget,
    /// A coprocessor register, in the place of `rd`.
    Coprocessor,
}

#[derive(Debug)]
pub struct Instruction {
    pub mnemonic: &'static str,
    /// The fields that choose this instruction. Fields that should be zero are not examined.
    pub pattern: Pattern,
    pub operands: &'static [Operand],
}

type Operands = &'static [Operand];

const fn primary(mnemonic: &'static str, opcode: u32, operands: Operands) -> Instruction {
    Instruction { mnemonic, pattern: Pattern { care: 0xFC00_0000, bits: opcode << 26 }, operands }
}

const fn refined(base: Instruction, care: u32, bits: u32) -> Instruction {
    Instruction {
        pattern: Pattern { care: base.pattern.care | care, bits: base.pattern.bits | bits },
        ..base
    }
}

const fn special(mnemonic: &'static str, function: u32, operands: Operands) -> Instruction {
    refined(primary(mnemonic, 0, operands), 0x3F, function)
}

const fn sign_branch(mnemonic: &'static str, rt: u32) -> Instruction {
    refined(primary(mnemonic, 1, &[Rs, BranchTarget]), 0x1F << 16, rt << 16)
}

const fn coprocessor(mnemonic: &'static str, rs: u32, operands: Operands) -> Instruction {
    refined(primary(mnemonic, 0x10, operands), 0x1F << 21, rs << 21)
}

use Operand::*;

const THREE_REGISTERS: Operands = &[Rd, Rs, Rt];
const ACCESS: Operands = &[Rt, Address];

static INSTRUCTIONS: &[Instruction] = &[
    special("sll", 0x00, &[Rd, Rt, Shamt]),
    special("srl", 0x02, &[Rd, Rt, Shamt]),
    special("sra", 0x03, &[Rd, Rt, Shamt]),
    special("sllv", 0x04, &[Rd, Rt, Rs]),
    special("srlv", 0x06, &[Rd, Rt, Rs]),
    special("srav", 0x07, &[Rd, Rt, Rs]),
    special("jr", 0x08, &[Rs]),
    special("jalr", 0x09, &[Rd, Rs]),
    special("syscall", 0x0C, &[]),
    special("break", 0x0D, &[]),
    special("mfhi", 0x10, &[Rd]),
    special("mthi", 0x11, &[Rs]),
    special("mflo", 0x12, &[Rd]),
    special("mtlo", 0x13, &[Rs]),
    special("mult", 0x18, &[Rs, Rt]),
    special("multu", 0x19, &[Rs, Rt]),
    special("div", 0x1A, &[Rs, Rt]),
    special("divu", 0x1B, &[Rs, Rt]),
    special("add", 0x20, THREE_REGISTERS),
    special("addu", 0x21, THREE_REGISTERS),
    special("sub", 0x22, THREE_REGISTERS),
    special("subu", 0x23, THREE_REGISTERS),
    special("and", 0x24, THREE_REGISTERS),
    special("or", 0x25, THREE_REGISTERS),
    special("xor", 0x26, THREE_REGISTERS),
    special("nor", 0x27, THREE_REGISTERS),
    special("slt", 0x2A, THREE_REGISTERS),
    special("sltu", 0x2B, THREE_REGISTERS),
    sign_branch("bltz", 0x00),
    sign_branch("bgez", 0x01),
    sign_branch("bltzal", 0x10),
    sign_branch("bgezal", 0x11),
    primary("j", 0x02, &[JumpTarget]),
    primary("jal", 0x03, &[JumpTarget]),
    primary("beq", 0x04, &[Rs, Rt, BranchTarget]),
    primary("bne", 0x05, &[Rs, Rt, BranchTarget]),
    primary("blez", 0x06, &[Rs, BranchTarget]),
    primary("bgtz", 0x07, &[Rs, BranchTarget]),
    primary("addi", 0x08, &[Rt, Rs, Signed]),
    primary("addiu", 0x09, &[Rt, Rs, Signed]),
    primary("slti", 0x0A, &[Rt, Rs, Signed]),
    primary("sltiu", 0x0B, &[Rt, Rs, Signed]),
    primary("andi", 0x0C, &[Rt, Rs, Unsigned]),
    primary("ori", 0x0D, &[Rt, Rs, Unsigned]),
    primary("xori", 0x0E, &[Rt, Rs, Unsigned]),
    primary("lui", 0x0F, &[Rt, Unsigned]),
    coprocessor("mfc0", 0x00, &[Rt, Coprocessor]),
    coprocessor("mtc0", 0x04, &[Rt, Coprocessor]),
    refined(coprocessor("rfe", 0x10, &[]), 0x3F, 0x10),
    refined(coprocessor("wait", 0x10, &[]), 0x3F, 0x20),
    refined(primary("mul", 0x1C, THREE_REGISTERS), 0x3F, 0x02),
    primary("lb", 0x20, ACCESS),
    primary("lh", 0x21, ACCESS),
    primary("lwl", 0x22, ACCESS),
    primary("lw", 0x23, ACCESS),
    primary("lbu", 0x24, ACCESS),
    primary("lhu", 0x25, ACCESS),
    primary("lwr", 0x26, ACCESS),
    primary("sb", 0x28, ACCESS),
    primary("sh", 0x29, ACCESS),
    primary("swl", 0x2A, ACCESS),
    primary("sw", 0x2B, ACCESS),
    primary("swr", 0x2E, ACCESS),
];

impl Instruction {
    pub fn all() -> &'static [Self] {
        INSTRUCTIONS
    }

    pub fn named(mnemonic: &str) -> Option<&'static Self> {
        INSTRUCTIONS.iter().find(|instruction| instruction.mnemonic == mnemonic)
    }

    pub fn decode(word: u32) -> Option<&'static Self> {
        INSTRUCTIONS.iter().find(|instruction| instruction.pattern.fits(word))
    }
}

/// An instruction word, cut into its fields.
#[derive(Clone, Copy, Debug)]
pub struct Fields(pub u32);

impl Fields {
    pub fn opcode(self) -> u32 {
        self.0 >> 26
    }

    pub fn rs(self) -> u32 {
        self.0 >> 21 & 31
    }

    pub fn rt(self) -> u32 {
        self.0 >> 16 & 31
    }

    pub fn rd(self) -> u32 {
        self.0 >> 11 & 31
    }

    pub fn shamt(self) -> u32 {
        self.0 >> 6 & 31
    }

    pub fn function(self) -> u32 {
        self.0 & 63
    }

    /// Where a branch at `address` leads.
    pub fn branch_target(self, address: u32) -> u32 {
        address.wrapping_add(4).wrapping_add_signed(self.immediate() * 4)
    }

    pub fn jump_target(self, address: u32) -> u32 {
        address.wrapping_add(4) & 0xF000_0000 | (self.0 & 0x03FF_FFFF) << 2
    }

    pub fn immediate(self) -> i32 {
        i32::from(self.0 as i16)
    }
}
