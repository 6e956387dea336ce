//! The operations and the interpreter that defines them.

use super::{Program, Slot, Word, World, X};

/// What an [`Op`] does. `a`, `b` and `c` in brackets are slots, and bare ones are numbers.
/// The result is `x` if an operand that matters is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    /// `[a] >> b & c`
    Slice,
    /// `[a] << b & c`
    Raise,
    /// Copies bit `31 - b` of `[a]` upwards, and masks with `c`.
    SignExtend,
    /// The row of decoder `b` that `[a]` fits.
    Decode,
    /// `table[b + [a]]`, where `[a]` is at most `c`.
    Lookup,
    /// The slot `b + ([a] & c)`.
    ReadBank,
    /// The slot `choices[b + [a]]` if `[a] < c`, else `x`.
    Select,
    /// Springs the trap numbered `to` if `[a] >= b`.
    Trap,
    /// `[a] | [b] << c`
    Insert,
    // These are `[a]` with `[b]`, masked by `c`.
    Add,
    Subtract,
    Multiply,
    /// A known zero decides the result, even against `x`.
    And,
    /// So do known ones.
    Or,
    Xor,
    Equal,
    Less,
    ShiftLeft,
    ShiftRight,
    /// `[b]` if `[a]` is 0, else `[c]`.
    Choose,
    /// Runs routine `a`.
    Call,
}

#[derive(Clone, Copy, Debug)]
pub struct Op {
    pub code: Code,
    pub to: Slot,
    pub a: u32,
    pub b: u32,
    pub c: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Settle,
    Observe,
    Clock,
}

impl Program {
    /// Works out all that the next clock edge and the world depend on.
    #[inline]
    pub fn settle(&self, values: &mut [Word], world: &mut World) {
        self.run(Phase::Settle, values, world);
    }

    /// Works out the rest, which only an observer needs. Follows [`Self::settle`].
    #[inline]
    pub fn observe(&self, values: &mut [Word], world: &mut World) {
        self.run(Phase::Observe, values, world);
    }

    #[inline]
    pub fn clock(&self, values: &mut [Word], world: &mut World) {
        self.run(Phase::Clock, values, world);
    }

    /// Runs as on a processor with no back end.
    pub fn forgo_machine_code(&mut self) {
        self.native = None;
    }

    pub(super) fn ops_of(&self, phase: Phase) -> &[Op] {
        match phase {
            Phase::Settle => &self.ops[..self.essential],
            Phase::Observe => &self.ops[self.essential..],
            Phase::Clock => &[],
        }
    }

    #[inline]
    fn run(&self, phase: Phase, values: &mut [Word], world: &mut World) {
        if let Some(native) = &self.native {
            return native.run(phase, values, world);
        }
        self.interpret(self.ops_of(phase), values, world);
        if phase == Phase::Clock {
            self.edge_routines.iter().for_each(|routine| routine(values, world));
            for &(register, next) in &self.moves {
                values[register as usize] = values[next as usize];
            }
        }
    }

    fn interpret(&self, ops: &[Op], values: &mut [Word], world: &mut World) {
        for &Op { code, to, a, b, c } in ops {
            let at = |slot: u32| values[slot as usize];
            let unary = |f: &dyn Fn(u32) -> u32| Word::from(f(at(a) as u32)) | at(a) & X;
            let binary =
                |f: fn(u32, u32) -> u32| Word::from(f(at(a) as u32, at(b) as u32) & c) | (at(a) | at(b)) & X;
            let result = match code {
                Code::Slice => unary(&|bits| bits.wrapping_shr(b) & c),
                Code::Raise => unary(&|bits| bits.wrapping_shl(b) & c),
                Code::SignExtend => unary(&|bits| (bits.wrapping_shl(b) as i32).wrapping_shr(b) as u32 & c),
                Code::Decode => unary(&|key| self.decoders[b as usize].row(key)),
                Code::Lookup => self.table[b as usize + at(a) as u32 as usize] | at(a) & X,
                Code::ReadBank => at(b + (at(a) as u32 & c)) | at(a) & X,
                Code::Select if at(a) < Word::from(c) => at(self.choices[b as usize + at(a) as usize]),
                Code::Select => X,
                Code::Insert => at(a) | Word::from((at(b) as u32).wrapping_shl(c)) | at(b) & X,
                Code::Add => binary(u32::wrapping_add),
                Code::Subtract => binary(u32::wrapping_sub),
                Code::Multiply => binary(u32::wrapping_mul),
                Code::And if at(a) == 0 || at(b) == 0 => 0,
                Code::And => binary(|a, b| a & b),
                Code::Or if at(a) == Word::from(c) || at(b) == Word::from(c) => Word::from(c),
                Code::Or => at(a) | at(b),
                Code::Xor => binary(|a, b| a ^ b),
                Code::Equal => binary(|a, b| u32::from(a == b)),
                Code::Less => binary(|a, b| u32::from(a < b)),
                Code::ShiftLeft => binary(|a, b| a.unbounded_shl(b)),
                Code::ShiftRight => binary(|a, b| a.unbounded_shr(b)),
                Code::Choose => at(if at(a) == 0 { b } else { c }) | at(a) & X,
                Code::Trap => {
                    if at(a) as i64 >= i64::from(b) {
                        self.traps[to as usize](at(a) as u32, world);
                    }
                    continue;
                }
                Code::Call => {
                    self.routines[a as usize](values, world);
                    continue;
                }
            };
            values[to as usize] = result;
        }
    }
}
