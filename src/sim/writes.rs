//! Finds the last write to a register or a word of memory, and the instruction that made it.

use super::compile::Compiled;
use super::report::Fetched;
use super::{Cell, Simulator};
use crate::design::ComponentId;
use crate::logic::{Site, Value, Word, World};
use crate::parts::Role;

/// The inputs that say whether a part writes. They lead back to the instruction in that part's stage.
const REGISTER_WRITE: u32 = 4;
const CLOCKED_MEMORY_WRITE: u32 = 2;
const SYNCSIM_MEMORY_WRITE: u32 = 3;
const COPROCESSOR_OPERATION: u32 = 6;
const OPERATION: u32 = 0;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Write {
    pub cell: Cell,
    /// In which the instruction does it.
    pub cycle: u64,
    /// The first cycle that shows the value: the next one, for a part that writes at the clock edge.
    pub shown_from: u64,
    pub value: Value,
    pub instruction: Option<Fetched>,
    /// It was the user.
    pub is_poke: bool,
}

/// Whether the cell has been written on the way to the present from the cycle in which it held `before`.
#[inline]
fn is_written(
    cell: Cell,
    before: Option<Value>,
    compiled: &Compiled,
    values: &[Word],
    world: &World,
) -> bool {
    // A write may leave the value as it was, and of a system call's stores only the last is on record.
    let is_on_record = match cell {
        Cell::Register(index) => {
            compiled.banks.first().is_some_and(|(_, bank)| bank.just_written(values) == Some(index))
        }
        Cell::Word(address) => {
            world.memory.last_store.is_some_and(|(cycle, at)| (cycle, at & !3) == (world.cycle, address))
        }
        Cell::Special(_) => false,
    };
    is_on_record || cell.read(compiled, values, world) != before
}

impl Simulator {
    /// Goes back to the cycle of the write whose value `cell` holds. It searches the stretch from the checkpoint
    /// before; if that has no write, it goes there and returns `None`.
    pub fn run_back_to_write(&mut self, cell: Cell) -> Option<Write> {
        let end = self.cycle();
        let start = self.history.last_at_or_before(end.saturating_sub(1));
        self.travel(start);
        let (pokes, mut before) = (self.pokes.clone(), self.cell(cell));
        let is_first =
            pokes.has(0, cell) || is_written(cell, before, &self.compiled, &self.values, &self.world);
        let mut last = (start == 0 && is_first).then_some(0);
        self.advance(end, |compiled, values, world| {
            if is_written(cell, before, compiled, values, world) || pokes.has(world.cycle, cell) {
                (last, before) = (Some(world.cycle), cell.read(compiled, values, world));
            }
            false
        });
        let write = last.zip(before).map(|(shown_from, value)| self.explain_write(cell, shown_from, value));
        self.seek(write.as_ref().map_or(start, |write| write.cycle));
        write
    }

    fn explain_write(&mut self, cell: Cell, shown_from: u64, value: Value) -> Write {
        let is_poke = self.pokes.has(shown_from, cell);
        let is_at_edge = !is_poke && self.is_written_at_edge(cell, shown_from);
        let cycle = shown_from - u64::from(is_at_edge);
        self.travel(cycle);
        let site = self.writer(cell, is_at_edge).filter(|_| !is_poke);
        let instruction = site.and_then(|site| self.culprit(site, cycle));
        Write { cell, cycle, shown_from, value, instruction, is_poke }
    }

    /// Looks between the clock edge that begins `cycle` and the settling of the logic.
    fn is_written_at_edge(&mut self, cell: Cell, cycle: u64) -> bool {
        let Some(previous) = cycle.checked_sub(1) else { return false };
        self.travel(previous);
        let before = self.cell(cell);
        let Self { compiled, values, world, pokes, .. } = self;
        let bank = compiled.banks.first().map(|&(_, bank)| bank);
        // A register file that writes within the cycle would leave its last record standing over the edge.
        bank.inspect(|bank| bank.forget_write(values));
        world.cycle += 1;
        compiled.logic.clock(values, world);
        let is_at_edge = is_written(cell, before, compiled, values, world);
        pokes.settle(compiled, values, world);
        is_at_edge
    }

    fn writer(&self, cell: Cell, is_at_edge: bool) -> Option<Site> {
        let with_role = |role| {
            let mut members = (0..).zip(&self.compiled.members);
            members.find_map(|(id, member)| {
                Some((ComponentId(id), member.as_ref().filter(|it| it.role == role)?))
            })
        };
        let (ComponentId(component), input) = match cell {
            Cell::Register(_) => (self.register_file()?, REGISTER_WRITE),
            Cell::Special(name) => {
                let index = self.compiled.special_registers.iter().position(|each| each.0 == name)?;
                let owner = self.compiled.special_owners[index];
                (owner, if self.member(owner)?.role == Role::Alu { OPERATION } else { COPROCESSOR_OPERATION })
            }
            Cell::Word(_) if is_at_edge => (with_role(Role::DataMemory)?.0, CLOCKED_MEMORY_WRITE),
            Cell::Word(_) => match with_role(Role::System) {
                Some((id, system))
                    if system.inputs[0].is_some_and(|op| op.1.read(&self.values).is_true()) =>
                {
                    (id, OPERATION)
                }
                _ => (with_role(Role::DataMemory)?.0, SYNCSIM_MEMORY_WRITE),
            },
        };
        Some(Site { component, input })
    }

    /// The special registers whose values differ from those of the cycle before.
    pub fn changed_special_registers(&mut self) -> Vec<&'static str> {
        let (cycle, now): (_, Vec<_>) = (self.cycle(), self.special_registers().collect());
        if now.is_empty() {
            return Vec::new();
        }
        self.travel(cycle.saturating_sub(1));
        let changed = self.special_registers().filter(|before| !now.contains(before));
        let names = changed.map(|(name, _)| name).collect();
        self.seek(cycle);
        names
    }
}
