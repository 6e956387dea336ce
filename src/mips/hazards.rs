//! Finds the code that counts on a load's result in the very next instruction, as MIPS II and later may.

use rustc_hash::FxHashMap;

use super::instructions::{Operand, RETURN};
use super::{Effects, Fields, Instruction, Program, Target};

pub struct LoadHazard {
    /// The addresses of the two instructions.
    pub load: u32,
    pub reader: u32,
    pub register: u32,
    /// The load is in a jump's delay slot, and the reader is where the jump may lead.
    pub is_after_jump: bool,
}

/// In address order. There are none on a processor with no load delay slot.
pub fn load_hazards(program: &Program, target: Target) -> Vec<LoadHazard> {
    if !target.has_load_slot {
        return Vec::new();
    }
    let words: FxHashMap<u32, u32> = program.code_words().collect();
    // Which call a return belongs to is not known, so the first to read each register stands for all.
    let mut after_return = [None; 32];
    for (call, _) in program.code_words().filter(|&(_, word)| is_call(word)) {
        let site = call.wrapping_add(8);
        let effects = Effects::of(words.get(&site).copied().unwrap_or(0));
        for register in (0..32).filter(|&register| effects.reads(register)) {
            after_return[register as usize].get_or_insert(site);
        }
    }
    let hazard = |(load, word): (u32, u32)| {
        let effects = Effects::of(word);
        let loaded = effects.loads?;
        let before = load.wrapping_sub(4);
        let jump = words.get(&before).copied().filter(|&it| target.has_branch_slot && Effects::of(it).jumps);
        let falls_through = jump.is_none_or(|jump| !Effects::of(jump).never_falls_through && !is_call(jump));
        let destination = match jump {
            Some(RETURN) => after_return[loaded as usize],
            _ => jump.and_then(|jump| fixed_destination(jump, before)),
        };
        [(falls_through.then(|| load.wrapping_add(4)), false), (destination, true)].into_iter().find_map(
            |(reader, is_after_jump)| {
                let register = Effects::of(*words.get(&reader?)?).too_early_after(effects, target)?;
                Some(LoadHazard { load, reader: reader?, register, is_after_jump })
            },
        )
    };
    program.code_words().filter_map(hazard).collect()
}

fn is_call(word: u32) -> bool {
    Instruction::decode(word).is_some_and(|it| matches!(it.mnemonic, "jal" | "jalr" | "bgezal" | "bltzal"))
}

fn fixed_destination(word: u32, address: u32) -> Option<u32> {
    Instruction::decode(word)?.operands.iter().find_map(|operand| match operand {
        Operand::BranchTarget => Some(Fields(word).branch_target(address)),
        Operand::JumpTarget => Some(Fields(word).jump_target(address)),
        _ => None,
    })
}
