//! Faults and warnings for people: with the component, and the instruction that is to blame.

use std::collections::VecDeque;
use std::fmt;

use rustc_hash::FxHashMap;

use super::Simulator;
use super::compile::Member;
use crate::design::ComponentId;
use crate::logic::{Incident, Site, Wire, known};
use crate::mips::{END_WORD, disassemble};
use crate::parts::Role;

/// How long an instruction is followed back through registers that were holding their value.
const LONGEST_STALL: u64 = 1000;

#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Fetched {
    pub address: u32,
    pub word: u32,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Report {
    /// A fixed name for scripts, such as `unaligned-access` or `F3`.
    pub kind: &'static str,
    pub cycle: u64,
    pub component: String,
    #[serde(skip)]
    pub component_id: ComponentId,
    pub message: String,
    /// The data address involved.
    pub address: Option<u32>,
    pub instruction: Option<Fetched>,
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cycle {}, {}", self.cycle, self.component)?;
        if let Some(Fetched { address, text, .. }) = &self.instruction {
            write!(f, ", `{text}` at {address:#010x}")?;
        }
        write!(f, ": {}", self.message)?;
        if self.kind.starts_with('F') { write!(f, " (SyncSim's fault {})", self.kind) } else { Ok(()) }
    }
}

impl Simulator {
    /// Leaves the simulator in some earlier cycle.
    pub(super) fn explain(&mut self, incident: Incident) -> Report {
        let Incident { kind, message, site, cycle, address, .. } = incident;
        let component_id = ComponentId(site.component);
        let component = self.member(component_id).map(|member| member.name.clone()).unwrap_or_default();
        Report {
            kind,
            cycle,
            component,
            component_id,
            message,
            address,
            instruction: self.culprit(site, cycle),
        }
    }

    pub(super) fn member(&self, id: ComponentId) -> Option<&Member> {
        self.compiled.members.get(id.index())?.as_ref()
    }

    /// The youngest instruction that has a say in `site`. In a pipeline that is the one in its stage.
    pub(super) fn culprit(&mut self, site: Site, mut cycle: u64) -> Option<Fetched> {
        let (registers, address) = self.way_to_fetch(site)?;
        for enable in registers {
            let loaded = (cycle.saturating_sub(LONGEST_STALL)..cycle)
                .rev()
                .find(|&earlier| enable.is_none_or(|enable| self.value_in(earlier, enable) == Some(1)));
            cycle = loaded?;
        }
        let address = self.value_in(cycle, address)?;
        self.instruction_at(address)
    }

    /// The instruction that the memory holds now, or `None` where it holds `x`.
    pub fn instruction_at(&self, address: u32) -> Option<Fetched> {
        let word = known(self.world.memory.word(address).unwrap_or(0))?;
        let text = match &self.program {
            Some(program) => program.disassemble(word, address),
            None => disassemble(word, address, |_| None),
        };
        Some(Fetched { address, word, text })
    }

    /// Whether it holds only what follows a program's last instruction: blank memory, or the `wait` that ends a run.
    pub fn is_past_end(&self, address: u32) -> bool {
        let is_filler = matches!(known(self.world.memory.word(address).unwrap_or(0)), Some(0 | END_WORD));
        is_filler && self.program.as_ref().is_some_and(|program| program.ends_before(address))
    }

    /// What to call the instruction in a stage.
    pub fn caption_at(&self, address: u32) -> String {
        if self.is_past_end(address) {
            return "(past the end)".to_owned();
        }
        self.instruction_at(address).map_or("x".to_owned(), |fetched| fetched.text)
    }

    fn value_in(&mut self, cycle: u64, wire: Wire) -> Option<u32> {
        self.travel(cycle);
        self.compiled.logic.observe(&mut self.values, &mut self.world);
        wire.read(&self.values).low()
    }

    /// Going back from `site` to an instruction memory or a pipeline register, past the fewest other registers:
    /// the enable of each of those, and the instruction's address.
    fn way_to_fetch(&self, site: Site) -> Option<(Vec<Option<Wire>>, Wire)> {
        let (start, _) = (*self.member(ComponentId(site.component))?.inputs.get(site.input as usize)?)?;
        let mut came_from: FxHashMap<ComponentId, Option<ComponentId>> = FxHashMap::default();
        let mut queue = VecDeque::from([(start, None, 0)]);
        // Each with its place in the pipeline, its reader and its depth. Older stages only forward values.
        let mut found: Vec<((usize, Wire), Option<ComponentId>, u32)> = Vec::new();
        while let Some((id, reader, depth)) = queue.pop_front() {
            if came_from.contains_key(&id) || found.first().is_some_and(|&(.., least)| depth > least) {
                continue;
            }
            came_from.insert(id, reader);
            let member = self.member(id)?;
            let drivers =
                |depth| member.inputs.iter().flatten().map(move |&(driver, _)| (driver, Some(id), depth));
            match member.role {
                Role::InstructionMemory => {
                    found.push(((0, member.inputs[0]?.1), reader, depth));
                    break;
                }
                Role::Stage => {
                    found.extend(self.compiled.pipeline.stage_after(id).map(|stage| (stage, reader, depth)))
                }
                Role::Register { .. } => queue.extend(drivers(depth + 1).take(1)),
                // An interrupt is no instruction's doing.
                Role::Device | Role::Console | Role::BreakPoint => {}
                _ => drivers(depth).for_each(|driver| queue.push_front(driver)),
            }
        }
        let ((_, address), reader, _) = found.into_iter().min_by_key(|&((stage, _), ..)| stage)?;
        let way = std::iter::successors(reader, |id| came_from[id]).filter_map(|id| self.member(id));
        let mut registers: Vec<_> = way
            .filter_map(|member| match member.role {
                Role::Register { enable } => Some(enable.and_then(|input| Some(member.inputs[input]?.1))),
                _ => None,
            })
            .collect();
        registers.reverse();
        Some((registers, address))
    }
}
