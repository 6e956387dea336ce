//! What a processor expects of a program, and what of an instruction matters to a pipeline.

use super::instructions::Operand;
use super::{Fields, Instruction};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Target {
    pub has_branch_slot: bool,
    pub has_load_slot: bool,
    /// Or else at address 0.
    pub starts_at_entry: bool,
    /// It does the system calls of MARS and SPIM.
    pub has_services: bool,
    /// `wait` ends a run.
    pub can_end: bool,
    /// It has a coprocessor that jumps to a handler.
    pub takes_traps: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Effects {
    pub jumps: bool,
    pub never_falls_through: bool,
    /// A bit for each register. `lwl` and `lwr` may follow a load of their own register at once, so that has none.
    reads: u32,
    /// The register that it fills in the memory stage.
    pub loads: Option<u32>,
    is_syscall: bool,
}

/// Whether it always goes to one fixed address, and does nothing else.
pub fn is_plain_jump(word: u32) -> bool {
    let fields = Fields(word);
    match Instruction::decode(word).map(|instruction| instruction.mnemonic) {
        Some("beq") => fields.rs() == fields.rt(),
        Some("bgez" | "blez") => fields.rs() == 0,
        mnemonic => mnemonic == Some("j"),
    }
}

impl Effects {
    pub fn of(word: u32) -> Self {
        let Some(Instruction { mnemonic, operands, .. }) = Instruction::decode(word) else {
            return Self::default();
        };
        let (fields, has) = (Fields(word), |operand: Operand| operands.contains(&operand));
        let is_load = (has(Operand::Address) && mnemonic.starts_with('l')) || *mnemonic == "mfc0";
        let writes_rt = is_load || has(Operand::Signed) || has(Operand::Unsigned);
        let bit = |is_read: bool, register: u32| u32::from(is_read) << register;
        Self {
            jumps: has(Operand::BranchTarget) || mnemonic.starts_with('j'),
            never_falls_through: *mnemonic == "jr" || is_plain_jump(word),
            reads: bit(has(Operand::Rs) || has(Operand::Address), fields.rs())
                | bit(has(Operand::Rt) && !writes_rt, fields.rt()),
            loads: is_load.then_some(fields.rt()),
            is_syscall: *mnemonic == "syscall",
        }
    }

    /// The register that this reads before the `previous` instruction has filled it.
    pub fn too_early_after(self, previous: Self, target: Target) -> Option<u32> {
        const V0: u32 = 2;
        let filled = previous.loads.or((previous.is_syscall && target.has_services).then_some(V0))?;
        (filled != 0 && self.reads(filled)).then_some(filled)
    }

    pub const fn reads(self, register: u32) -> bool {
        self.reads >> register & 1 == 1
    }
}
