//! Values that the user puts into registers, memory and switches. They are logged, as keys are, so every replay meets them.

use super::Simulator;
use super::compile::Compiled;
use crate::design::ComponentId;
use crate::logic::{Size, Value, Wire, Word, World};

/// A place that holds a value from cycle to cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cell {
    /// Of the first register file.
    Register(u32),
    /// One of [`Simulator::special_registers`].
    Special(&'static str),
    /// By its address.
    Word(u32),
}

impl Cell {
    pub(super) fn wire(self, compiled: &Compiled) -> Option<Wire> {
        match self {
            Self::Register(index) => {
                let (_, bank) = compiled.banks.first().filter(|(_, bank)| index < bank.count)?;
                Some(bank.register(index))
            }
            Self::Special(name) => Some(compiled.special_registers.iter().find(|each| each.0 == name)?.1),
            Self::Word(_) => None,
        }
    }

    #[inline]
    pub(super) fn read(self, compiled: &Compiled, values: &[Word], world: &World) -> Option<Value> {
        match self {
            Self::Word(address) => Some(Value::of_word(world.memory.word(address)?, 32)),
            _ => Some(self.wire(compiled)?.read(values)),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Cell(Cell),
    Switch(ComponentId),
}

/// Each with its cycle, in the order in which they were made.
#[derive(Clone, Default)]
pub struct Pokes(Vec<(u64, Place, u128)>);

impl Pokes {
    pub fn next_after(&self, cycle: u64) -> u64 {
        self.0.get(self.0.partition_point(|poke| poke.0 <= cycle)).map_or(u64::MAX, |poke| poke.0)
    }

    pub fn has(&self, cycle: u64, cell: Cell) -> bool {
        self.of(cycle).any(|poke| poke.1 == Place::Cell(cell))
    }

    fn of(&self, cycle: u64) -> impl Iterator<Item = &(u64, Place, u128)> {
        self.0[self.0.partition_point(|poke| poke.0 < cycle)..].iter().take_while(move |poke| poke.0 == cycle)
    }

    /// Returns whether there were any.
    pub fn forget_from(&mut self, cycle: u64) -> bool {
        let count = self.0.len();
        self.0.retain(|poke| poke.0 < cycle);
        self.0.len() < count
    }

    /// Settles a cycle with its pokes. They go in before, for the logic to see, and again after, as some parts
    /// write within the cycle.
    #[cold]
    pub fn settle(&self, compiled: &Compiled, values: &mut [Word], world: &mut World) {
        self.apply(compiled, values, world);
        compiled.logic.settle(values, world);
        self.apply(compiled, values, world);
    }

    /// An edit of the design may have taken a cell away.
    fn apply(&self, compiled: &Compiled, values: &mut [Word], world: &mut World) {
        for &(_, place, bits) in self.of(world.cycle) {
            let wire = match place {
                Place::Cell(cell) => cell.wire(compiled),
                Place::Switch(switch) => compiled.switches.get(&switch).copied(),
            };
            match (place, wire) {
                (Place::Cell(Cell::Word(address)), _) => world.memory.poke(address, bits as u32),
                (_, Some(wire)) => wire.write(values, Some(bits)),
                (_, None) => {}
            }
        }
    }
}

impl Simulator {
    /// `None` if there is no such cell.
    pub fn cell(&self, cell: Cell) -> Option<Value> {
        cell.read(&self.compiled, &self.values, &self.world)
    }

    /// Whether the user has set it in this cycle.
    pub fn is_poked(&self, cell: Cell) -> bool {
        self.pokes.has(self.cycle(), cell)
    }

    /// Has this cycle happen again with `bits` in `cell`. Whatever came after this cycle is forgotten.
    pub fn poke(&mut self, cell: Cell, bits: u32) -> Result<(), String> {
        let is_mips = self.compiled.banks.first().is_some_and(|(_, bank)| bank.count == 32);
        match cell {
            Cell::Register(0) if is_mips => return Err("$zero is always 0".to_owned()),
            Cell::Word(address) if self.world.memory.check_store(address, Size::Word).is_err() => {
                return Err(format!("no word can be stored at {address:#010x}"));
            }
            _ if self.cell(cell).is_none() => return Err("this design has no such register".to_owned()),
            _ => {}
        }
        let now = self.cycle();
        self.forget_input_after(now);
        self.relive(|simulator| simulator.pokes.0.push((now, Place::Cell(cell), bits.into())));
        Ok(())
    }

    /// For a design whose components have got other ids. It takes effect when that is [compiled](Self::recompiled).
    pub fn renumber_switches(&mut self, now: impl Fn(ComponentId) -> Option<ComponentId>) {
        self.pokes.0.retain_mut(|(_, place, _)| match place {
            Place::Switch(id) => now(*id).map(|new| *id = new).is_some(),
            Place::Cell(_) => true,
        });
    }

    /// Whether the user has set any value, which a reset would forget.
    pub fn has_pokes(&self) -> bool {
        !self.pokes.0.is_empty()
    }

    /// Gives a `latchwork.Input` this value from this cycle on. Whatever came after this cycle is forgotten.
    pub fn set_input(&mut self, input: ComponentId, bits: u128) {
        self.plan_inputs(&[(self.cycle(), input, bits)]);
    }

    /// The same for many changes, each with its cycle. They are in order, and none is in the past.
    pub fn plan_inputs(&mut self, changes: &[(u64, ComponentId, u128)]) {
        self.forget_input_after(self.cycle());
        let pokes = changes.iter().map(|&(cycle, input, bits)| (cycle, Place::Switch(input), bits));
        self.relive(|simulator| simulator.pokes.0.extend(pokes));
    }
}
