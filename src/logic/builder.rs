//! Collects operations, storage and routines into a [`Program`].

use rustc_hash::{FxHashMap, FxHashSet};

use super::decoder::{Decoder, Pattern};
use super::execute::{Code, Op};
use super::native::{Native, Routine};
use super::{Site, Slot, Value, Wire, Word, World, X, mask};

pub(super) type Trap = Box<dyn Fn(u32, &mut World) + Send + Sync>;

#[derive(Default)]
pub struct Program {
    /// The start values of this program's slots. All state outside the [`World`] lives in them.
    pub initial: Vec<Word>,
    pub(super) ops: Vec<Op>,
    /// How many of the operations have an effect on state.
    pub(super) essential: usize,
    /// Behaviour that is more than a few operations, such as a device, is one call for the whole part.
    pub(super) routines: Vec<Box<dyn Routine>>,
    pub(super) edge_routines: Vec<Box<dyn Routine>>,
    /// Each register and the slot that it takes on a clock edge.
    pub(super) moves: Vec<(Slot, Slot)>,
    pub(super) traps: Vec<Trap>,
    pub(super) decoders: Vec<Decoder>,
    pub(super) table: Vec<Word>,
    pub(super) choices: Vec<Slot>,
    pub(super) native: Option<Native>,
}

impl Program {
    /// Changes what a register holds in cycle 0.
    pub fn start_with(&mut self, register: Wire, bits: u32) {
        register.write(&mut self.initial, Some(bits.into()));
    }

    /// A rough measure of the work in one cycle, in simple operations.
    pub fn cost(&self) -> usize {
        self.essential + 2 * (self.routines.len() + self.edge_routines.len()) + self.moves.len()
    }
}

/// A row of one-word registers, followed by the index of the one written last, or `x` for none this cycle.
#[derive(Clone, Copy, Debug)]
pub struct Bank {
    first: Slot,
    pub count: u32,
    pub width: u32,
}

impl Bank {
    /// The bank whose first register is `first`, among a routine's cells.
    pub fn starting_at(first: Wire, count: u32) -> Self {
        Self { first: first.slot(), count, width: first.width }
    }

    pub fn register(self, index: u32) -> Wire {
        Wire::from_limbs(self.width, |_| self.first + index)
    }

    #[inline]
    fn write(self, inputs: [Slot; 3], values: &mut [Word]) {
        let [index, data, enable] = inputs.map(|slot| values[slot as usize]);
        let writes = enable == 1 && index < Word::from(self.count);
        if writes {
            values[self.first as usize + index as usize] = data;
        }
        values[(self.first + self.count) as usize] = if writes { index } else { X };
    }

    pub fn forget_write(self, values: &mut [Word]) {
        values[(self.first + self.count) as usize] = X;
    }

    pub fn just_written(self, values: &[Word]) -> Option<u32> {
        super::known(values[(self.first + self.count) as usize])
    }
}

#[derive(Default)]
pub struct Builder {
    program: Program,
    /// Slots below this belong to another program.
    first_slot: Slot,
    constant_slots: FxHashMap<Word, Slot>,
    constant: Vec<bool>,
    /// Slots that routines read.
    routine_inputs: Vec<Slot>,
    /// The component that is being built.
    pub component: u32,
}

impl Builder {
    /// A builder whose program reads the first `slots` values of another, and keeps its own after them.
    pub fn after(slots: usize) -> Self {
        Self { first_slot: slots as Slot, ..Self::default() }
    }

    pub fn site(&self, input: usize) -> Site {
        Site { component: self.component, input: input as u32 }
    }

    fn slot(&mut self, initial: Word) -> Slot {
        self.program.initial.push(initial);
        self.constant.push(false);
        self.first_slot + self.program.initial.len() as Slot - 1
    }

    pub fn constant(&mut self, value: Value) -> Wire {
        Wire::from_limbs(value.width, |limb| {
            let word = value.limb(limb);
            self.constant_slots.get(&word).copied().unwrap_or_else(|| {
                let slot = self.slot(word);
                self.constant[(slot - self.first_slot) as usize] = true;
                self.constant_slots.insert(word, slot);
                slot
            })
        })
    }

    pub fn number(&mut self, bits: u128, width: u32) -> Wire {
        self.constant(Value::new(bits, width))
    }

    pub fn unknown(&mut self, width: u32) -> Wire {
        self.constant(Value { bits: None, width })
    }

    /// The wire's value, if it can never change.
    pub fn constant_value(&self, wire: Wire) -> Option<Value> {
        let own = |slot: Slot| slot.checked_sub(self.first_slot).filter(|&own| self.constant[own as usize]);
        let fixed = wire.limbs().iter().all(|&slot| own(slot).is_some());
        fixed.then(|| {
            Wire::from_limbs(wire.width, |limb| wire.slots[limb] - self.first_slot)
                .read(&self.program.initial)
        })
    }

    pub(super) fn emit(&mut self, code: Code, width: u32, [a, b, c]: [u32; 3]) -> Wire {
        let to = self.slot(X);
        self.program.ops.push(Op { code, to, a, b, c });
        Wire::from_limbs(width, |_| to)
    }

    /// Storage that holds its value until the clock edge gives it what [`Self::load`] named.
    pub fn register(&mut self, initial: Value) -> Wire {
        Wire::from_limbs(initial.width, |limb| self.slot(initial.limb(limb)))
    }

    pub fn load(&mut self, register: Wire, next: Wire) {
        let next = self.resize(next, register.width);
        self.program.moves.extend(register.limbs().iter().copied().zip(next.limbs().iter().copied()));
    }

    /// `initial` has a power of two of registers.
    pub fn bank(&mut self, initial: &[u32], width: u32) -> Bank {
        let first = self.first_slot + self.program.initial.len() as Slot;
        for word in initial.iter().map(|&bits| Word::from(bits & mask(width) as u32)).chain([X]) {
            self.slot(word);
        }
        Bank { first, count: initial.len() as u32, width }
    }

    pub fn read_bank(&mut self, bank: Bank, index: Wire) -> Wire {
        self.emit(Code::ReadBank, bank.width, [index.slot(), bank.first, bank.count - 1])
    }

    /// On each clock edge at which the enable is 1, writes a register. `write` is its index, the data and the enable.
    pub fn write_bank(&mut self, bank: Bank, write: [Wire; 3]) {
        let inputs = write.map(Wire::slot);
        self.routine_inputs.extend(inputs);
        self.program
            .edge_routines
            .push(Box::new(move |values: &mut [Word], _: &mut World| bank.write(inputs, values)));
    }

    /// The same within the cycle, before the reads that are added later.
    pub fn write_bank_at_once(&mut self, bank: Bank, write: [Wire; 3]) {
        let inputs = write.map(Wire::slot);
        self.add_routine(&inputs, move |values, _| bank.write(inputs, values));
    }

    /// Four words as one wire, at no cost. Each may be `x` by itself, so take them apart with [`Wire::words`].
    pub fn bundle(&mut self, words: [Wire; 4]) -> Wire {
        Wire::from_limbs(128, |limb| words[limb].slot())
    }

    /// Runs `routine` once in each cycle, on the low words of `inputs`. Its cells keep their content from
    /// cycle to cycle, and each is returned as a wire of 32 bits; see [`Self::narrowed`].
    pub fn call<const INPUTS: usize, const CELLS: usize>(
        &mut self,
        inputs: [Wire; INPUTS],
        cells: [Word; CELLS],
        routine: impl Fn([Word; INPUTS], &mut [Word; CELLS], &mut World) + Send + Sync + 'static,
    ) -> [Wire; CELLS] {
        let inputs = inputs.map(Wire::slot);
        let cells = cells.map(|initial| self.slot(initial));
        let first = cells.first().map_or(0, |&slot| slot as usize);
        self.add_routine(&inputs, move |values, world| {
            let inputs = inputs.map(|slot| values[slot as usize]);
            if let Some(cells) = values[first..].first_chunk_mut() {
                routine(inputs, cells, world);
            }
        });
        cells.map(|slot| Wire::from_limbs(32, |_| slot))
    }

    /// A wire that is known to fit in `width` bits, as one of that width.
    pub fn narrowed(wire: Wire, width: u32) -> Wire {
        Wire::from_limbs(width, |limb| wire.slots[limb])
    }

    /// Like [`Self::call`], for a result and inputs of any width.
    pub fn compute<const INPUTS: usize>(
        &mut self,
        inputs: [Wire; INPUTS],
        width: u32,
        function: impl Fn([Value; INPUTS], &World) -> Option<u128> + Send + Sync + 'static,
    ) -> Wire {
        let result = self.register(Value { bits: None, width });
        let slots: Vec<Slot> = inputs.iter().flat_map(|input| input.limbs().to_vec()).collect();
        self.add_routine(&slots, move |values, world| {
            let bits = function(inputs.map(|input| input.read(values)), world);
            result.write(values, bits);
        });
        result
    }

    fn add_routine(
        &mut self,
        inputs: &[Slot],
        routine: impl Fn(&mut [Word], &mut World) + Send + Sync + 'static,
    ) {
        self.routine_inputs.extend(inputs);
        self.program.ops.push(Op {
            code: Code::Call,
            to: 0,
            a: self.program.routines.len() as u32,
            b: 0,
            c: 0,
        });
        self.program.routines.push(Box::new(routine));
    }

    /// Runs `routine` on each clock edge, with the values that `inputs` had before it.
    pub fn call_at_edge<const INPUTS: usize>(
        &mut self,
        inputs: [Wire; INPUTS],
        routine: impl Fn([Word; INPUTS], &mut World) + Send + Sync + 'static,
    ) {
        let inputs = inputs.map(Wire::slot);
        self.routine_inputs.extend(inputs);
        let routine =
            move |values: &mut [Word], world: &mut World| routine(inputs.map(|s| values[s as usize]), world);
        self.program.edge_routines.push(Box::new(routine));
    }

    /// Lets `routine` look at the values before each clock edge. It may read registers, and `inputs`.
    pub fn note_at_edge(
        &mut self,
        inputs: impl Iterator<Item = Wire>,
        routine: impl Fn(&[Word], &mut World) + Send + Sync + 'static,
    ) {
        self.routine_inputs.extend(inputs.map(Wire::slot));
        self.program
            .edge_routines
            .push(Box::new(move |values: &mut [Word], world: &mut World| routine(values, world)));
    }

    /// Calls `spring` with the value of `wire` in each cycle in which that is `limit` or more.
    pub fn trap(&mut self, wire: Wire, limit: u32, spring: impl Fn(u32, &mut World) + Send + Sync + 'static) {
        if mask(wire.width) >= limit.into() {
            let to = self.program.traps.len() as u32;
            self.program.ops.push(Op { code: Code::Trap, to, a: wire.slot(), b: limit, c: 0 });
            self.program.traps.push(Box::new(spring));
        }
    }

    /// The index of the first of `patterns` that `key` fits, or else their number.
    pub fn decode(&mut self, key: Wire, patterns: Vec<Pattern>) -> Wire {
        self.program.decoders.push(Decoder::new(patterns));
        self.emit(Code::Decode, 32, [key.slot(), self.program.decoders.len() as u32 - 1, 0])
    }

    /// The entry for `row`, which comes from [`Self::decode`]. There is one for "no row" too.
    pub fn lookup(&mut self, row: Wire, width: u32, entries: &[Option<u128>]) -> Wire {
        Wire::from_limbs(width, |limb| {
            let first = self.program.table.len() as u32;
            let value = |bits: &Option<u128>| Value { bits: bits.map(|bits| bits & mask(width)), width };
            self.program.table.extend(entries.iter().map(|bits| value(bits).limb(limb)));
            self.emit(Code::Lookup, 32, [row.slot(), first, entries.len() as u32 - 1]).slot()
        })
    }

    /// The choice numbered `index`, or `x` if there is none. The choices are equally wide.
    pub fn select(&mut self, index: Wire, choices: &[Wire]) -> Wire {
        let width = choices.first().map_or(1, |choice| choice.width);
        if let Some(index) = self.constant_value(index) {
            let chosen = index.low().and_then(|index| choices.get(index as usize));
            return chosen.copied().unwrap_or_else(|| self.unknown(width));
        }
        Wire::from_limbs(width, |limb| match choices {
            [zero, one] if index.width == 1 => {
                self.emit(Code::Choose, 32, [index.slot(), zero.slots[limb], one.slots[limb]]).slot()
            }
            _ => {
                let first = self.program.choices.len() as u32;
                self.program.choices.extend(choices.iter().map(|choice| choice.slots[limb]));
                self.emit(Code::Select, 32, [index.slot(), first, choices.len() as u32]).slot()
            }
        })
    }

    pub fn finish(mut self) -> Program {
        self.separate_register_chains();
        let mut program = self.program;
        let mut needed = vec![false; self.first_slot as usize + program.initial.len()];
        for slot in self.routine_inputs.into_iter().chain(program.moves.iter().map(|&(_, next)| next)) {
            needed[slot as usize] = true;
        }
        let (mut essential, mut observed) = (Vec::new(), Vec::new());
        for &op in program.ops.iter().rev() {
            if !matches!(op.code, Code::Call | Code::Trap) && !needed[op.to as usize] {
                observed.push(op);
                continue;
            }
            let operands = [op.a, op.b, op.c];
            let choices = if op.code == Code::Select {
                &program.choices[op.b as usize..][..op.c as usize]
            } else {
                &[]
            };
            for &slot in operands[..slot_operands(op.code)].iter().chain(choices) {
                needed[slot as usize] = true;
            }
            essential.push(op);
        }
        program.essential = essential.len();
        program.ops = essential.into_iter().rev().chain(observed.into_iter().rev()).collect();
        program.native = Native::translate(&program, needed.len());
        program
    }

    /// Registers move one after another, so one that reads a register already moved must read a copy.
    fn separate_register_chains(&mut self) {
        let mut moves = std::mem::take(&mut self.program.moves);
        let mut moved = FxHashSet::default();
        for (register, next) in &mut moves {
            if moved.contains(next) {
                *next = self.emit(Code::Slice, 32, [*next, 0, u32::MAX]).slot();
            }
            moved.insert(*register);
        }
        self.program.moves = moves;
    }
}

/// How many of an operation's `a`, `b` and `c` are slots.
fn slot_operands(code: Code) -> usize {
    use Code::*;
    match code {
        Call => 0,
        Slice | Raise | SignExtend | Decode | Lookup | ReadBank | Select | Trap => 1,
        Insert | Add | Subtract | Multiply | And | Or | Xor | Equal | Less | ShiftLeft | ShiftRight => 2,
        Choose => 3,
    }
}
