//! Instruction words as assembly text.

use super::instructions::Operand;
use super::{Fields, Instruction, REGISTER_NAMES};

/// `address` is where the word stands. `label` names the targets of branches and jumps where it can.
pub fn disassemble(word: u32, address: u32, label: impl Fn(u32) -> Option<String>) -> String {
    if word == 0 {
        return "nop".to_owned();
    }
    let Some(instruction) = Instruction::decode(word) else { return format!(".word {word:#010x}") };
    let fields = Fields(word);
    let register = |number: u32| format!("${}", REGISTER_NAMES[number as usize]);
    let target = |address: u32| label(address).unwrap_or_else(|| format!("{address:#x}"));
    let operands = instruction.operands.iter().map(|operand| match operand {
        Operand::Rd => register(fields.rd()),
        Operand::Rs => register(fields.rs()),
        Operand::Rt => register(fields.rt()),
        Operand::Shamt => fields.shamt().to_string(),
        Operand::Signed => fields.immediate().to_string(),
        Operand::Unsigned => format!("{:#x}", word & 0xFFFF),
        Operand::Address => format!("{}({})", fields.immediate(), register(fields.rs())),
        Operand::BranchTarget => target(fields.branch_target(address)),
        Operand::JumpTarget => target(fields.jump_target(address)),
        Operand::Coprocessor => format!("${}", fields.rd()),
    });
    format!("{} {}", instruction.mnemonic, operands.collect::<Vec<_>>().join(", ")).trim_end().to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_operand_reads_as_it_is_written() {
        let cases = [
            (0x0050_1021, "addu $v0, $v0, $s0"),
            (0x0010_4B40, "sll $t1, $s0, 13"),
            (0x8FBF_FFF8, "lw $ra, -8($sp)"),
            (0x3C10_FFFF, "lui $s0, 0xffff"),
            (0x1500_FFF8, "bne $t0, $zero, again"),
            (0x0C00_000E, "jal 0x38"),
            (0x400C_6000, "mfc0 $t4, $12"),
            (0x0000_000C, "syscall"),
            (0xFC00_0000, ".word 0xfc000000"),
        ];
        for (word, text) in cases {
            assert_eq!(disassemble(word, 0x28, |address| (address == 0xC).then(|| "again".into())), text);
        }
    }
}
