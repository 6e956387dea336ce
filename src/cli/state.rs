//! The state at the end of a run, for people and as JSON.

use std::fmt;

use serde_json::{Map, Value as Json, json};

use super::dump::written_data;
use super::trace::traced_signals;
use crate::logic::{Ending, Value, Word};
use crate::mips::REGISTER_NAMES;
use crate::parts::Role;
use crate::project::Project;
use crate::sim::{Counts, Report, Simulator, Watch};

/// The most values of one kind that are listed for people.
const MOST_LISTED: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Stop {
    Cycles,
    Until,
    Halted,
    Exited,
    /// The program reads more than was typed.
    NoInput,
    /// The processor went on fetching where nothing is mapped.
    LeftProgram,
    Fault,
    Interrupted,
    BackUntil,
    /// Going back, the condition never held.
    Start,
}

pub struct Watched {
    pub text: String,
    pub watch: Watch,
    pub value: Option<Value>,
    /// What `changed` saw in the cycle before.
    memory: Vec<Word>,
}

impl Watched {
    pub fn new(text: &str, watch: Watch) -> Self {
        Self { text: text.to_owned(), watch, value: None, memory: Vec::new() }
    }

    /// Takes the value of this cycle, and returns whether it is a new one.
    pub fn update(&mut self, simulator: &mut Simulator) -> bool {
        let value = simulator.follow(&self.watch, &mut self.memory);
        self.value.replace(value) != Some(value)
    }

    /// The same after a leap in time.
    pub fn catch_up(&mut self, simulator: &mut Simulator) {
        self.memory.clear();
        if simulator.cycle() > 0 {
            simulator.step_back();
            self.update(simulator);
            simulator.step();
        }
        self.update(simulator);
    }
}

impl fmt::Display for Watched {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = self.value.unwrap_or(Value { bits: None, width: 1 });
        write!(f, "{} = {}", self.text, spelled(value, self.watch.is_signed()))
    }
}

pub struct State<'a> {
    pub project: &'a Project,
    pub simulator: &'a Simulator,
    pub stop: Stop,
    /// What ended the run forwards, even if it has since gone back.
    pub fault: Option<&'a Report>,
    pub watched: &'a [Watched],
}

impl State<'_> {
    fn registers(&self) -> Vec<(String, Value)> {
        let Some(file) = self.simulator.register_file() else { return Vec::new() };
        let values: Vec<Value> = (0..).map_while(|index| self.simulator.register(file, index)).collect();
        let is_mips = values.len() == REGISTER_NAMES.len();
        let name =
            |index: usize| if is_mips { format!("${}", REGISTER_NAMES[index]) } else { format!("${index}") };
        values.into_iter().enumerate().map(|(index, value)| (name(index), value)).collect()
    }

    fn memory(&self) -> impl Iterator<Item = (String, Value)> {
        written_data(self.simulator, |section| !section.is_code())
            .map(|(address, value)| (format!("{address:#010x}"), value))
    }

    fn outputs(&self) -> impl Iterator<Item = (String, Value)> {
        let circuit = &self.project.circuit;
        let lamps = circuit.with_role(Role::Output).map(|lamp| &circuit[lamp]);
        lamps.map(|lamp| (lamp.label().to_owned(), self.simulator.input_value(lamp, 0)))
    }

    fn exit_code(&self) -> Option<i32> {
        if let Some(Ending::Exited(code)) = self.simulator.ending() { Some(code) } else { None }
    }

    pub fn to_json(&self) -> Json {
        let ports = traced_signals(&self.project.circuit)
            .into_iter()
            .map(|(name, id)| (name, self.simulator.value(id)));
        json!({
            "stop": self.stop,
            "cycle": self.simulator.cycle(),
            "pc": self.simulator.program_counter(),
            "registers": json_object(self.registers()),
            "special_registers": json_object(self.simulator.special_registers().map(|(name, value)| (format!("${name}"), value))),
            "exit_code": self.exit_code(),
            "counts": self.simulator.counts(),
            "memory": json_object(self.memory()),
            "ports": json_object(ports),
            "outputs": json_object(self.outputs()),
            "watches": json_object(self.watched.iter().filter_map(|each| Some((each.text.clone(), each.value?)))),
            "console": self.simulator.console().output().iter().copied().map(char::from).collect::<String>(),
            "fault": self.fault,
            "warnings": self.simulator.warnings(),
        })
    }
}

/// One too large for most readers of JSON is a string in hex.
pub fn json_number(bits: u128) -> Json {
    if bits < 1 << 53 { json!(bits as u64) } else { json!(format!("{bits:#x}")) }
}

/// Numbers are unsigned, and `x` is null.
fn json_object(values: impl IntoIterator<Item = (String, Value)>) -> Map<String, Json> {
    values.into_iter().map(|(name, value)| (name, value.bits.map_or(Json::Null, json_number))).collect()
}

fn spelled(value: Value, signed: bool) -> String {
    let Some((bits, as_signed)) = value.bits.zip(value.signed()) else { return "x".to_owned() };
    let digits = 2 + value.width.div_ceil(4) as usize;
    if signed { format!("{bits:#0digits$x} ({as_signed})") } else { format!("{bits:#0digits$x} ({bits})") }
}

impl fmt::Display for State<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { project, simulator, .. } = self;
        let reason = match self.stop {
            Stop::Cycles => "ran to",
            Stop::Until => "the condition holds in",
            Stop::Halted => "halted by",
            Stop::Exited => &format!("exited with code {} in", self.exit_code().unwrap_or(0)),
            Stop::NoInput => "waits for input in",
            Stop::LeftProgram => "the program ran out of its code into unmapped memory; stopped in",
            Stop::Fault => "stopped by a fault in",
            Stop::Interrupted => "interrupted in",
            Stop::BackUntil => "the condition last held in",
            Stop::Start => "the condition never held; back in",
        };
        write!(f, "{reason} cycle {}", simulator.cycle())?;
        // A pipeline has fetched well past the instruction that ended the run.
        let fetched = simulator.program_counter().filter(|_| simulator.ending().is_none());
        if let Some(instruction) = fetched.and_then(|address| simulator.instruction_at(address)) {
            write!(f, ", at {:#010x}: {}", instruction.address, instruction.text)?;
        }
        if self.stop == Stop::LeftProgram {
            let has_exit = project.circuit.target().has_services
                && project.program.as_ref().is_some_and(|program| program.heap.is_some());
            let way = if has_exit {
                "`li $v0, 10` and `syscall`"
            } else {
                "a jump to itself; `syscall` does not end it"
            };
            write!(f, "\nhint: end a program with {way}")?;
        }
        if let Some(counts @ Counts { instructions, stalls, flushes, forwards, .. }) = simulator.counts()
            && let Some(cpi) = counts.cycles_per_instruction().filter(|_| !simulator.stage_names().is_empty())
            && project.circuit.first_with_role(Role::Stage).is_some()
        {
            write!(
                f,
                "\n  {instructions} instructions, CPI {cpi:.2}, {stalls} stalls, {flushes} flushes, {forwards} forwards"
            )?;
        }
        let mut registers = self.registers();
        let shows_flip_flops = registers.is_empty();
        registers.retain(|(_, value)| value.bits != Some(0));
        let flip_flops =
            project.circuit.all_nodes().filter(|(_, node)| matches!(node.part.role, Role::Register { .. }));
        let flip_flops = flip_flops
            .filter(|_| shows_flip_flops)
            .map(|(_, node)| (node.name.clone(), simulator.value(node.signal(0))));
        list(f, registers.into_iter(), true)?;
        list(f, self.outputs(), false)?;
        list(f, flip_flops, false)?;
        list(f, self.memory().map(|(address, value)| (format!("mem[{address}]"), value)), true)?;
        self.watched.iter().try_for_each(|watched| write!(f, "\n  {watched}"))
    }
}

fn list(
    f: &mut fmt::Formatter<'_>,
    mut values: impl Iterator<Item = (String, Value)>,
    signed: bool,
) -> fmt::Result {
    values
        .by_ref()
        .take(MOST_LISTED)
        .try_for_each(|(name, value)| write!(f, "\n  {name} = {}", spelled(value, signed)))?;
    match values.count() {
        0 => Ok(()),
        more => write!(f, "\n  and {more} more, which --json lists"),
    }
}
