//! A part with its properties applied: ports and behaviour.

use std::borrow::Cow;

use super::{Function, TruthTable};
use crate::design::Direction;
use crate::logic::{Bank, Builder, Value, Wire};
use crate::mips::Target;

#[derive(Clone, Debug)]
pub struct PortSpec {
    pub name: Cow<'static, str>,
    pub width: u32,
    /// An input that matters only on the clock edge, and so breaks a loop.
    pub clocked: bool,
    /// An input that steers the part, such as a select or an enable.
    pub control: bool,
    /// An input that sees all of a driver that is too wide.
    pub uncut: bool,
    /// An input that may change places with the part's other such inputs, as the picture stays true.
    pub swappable: bool,
    /// An input with a bubble.
    pub inverted: bool,
}

impl PortSpec {
    pub(super) fn clocked(self) -> Self {
        Self { clocked: true, ..self }
    }

    pub(super) fn control(self) -> Self {
        Self { control: true, ..self }
    }

    pub(super) fn swappable(self) -> Self {
        Self { swappable: true, ..self }
    }

    pub(super) fn uncut(self) -> Self {
        Self { uncut: true, ..self }
    }
}

pub fn port(name: impl Into<Cow<'static, str>>, width: u32) -> PortSpec {
    PortSpec {
        name: name.into(),
        width,
        clocked: false,
        control: false,
        uncut: false,
        swappable: false,
        inverted: false,
    }
}

/// What the views and the simulator need to know of a part, beyond its ports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Logic,
    Constant,
    /// A plain wire from its input to its output.
    Bus,
    /// Input 0 is the data.
    Register {
        enable: Option<usize>,
    },
    /// A pipeline register. Input 0 and output 0 are the address of its instruction.
    Stage,
    /// SyncSim's feed for breakpoints, which traces leave out.
    BreakPoint,
    /// Input 0 is the select, and the choices follow.
    Mux,
    /// Inputs 0 to 2 are the operation and the operands, and output 0 is the result.
    Alu,
    /// Its outputs steer other parts.
    Control,
    /// One of SyncSim's control parts, with the instruction on input 0.
    SyncSimControl {
        pipelined: bool,
    },
    RegisterFile,
    /// Input 0 is the address, and output 0 the instruction.
    InstructionMemory,
    DataMemory,
    Console,
    /// Does system calls, and so uses the console.
    System,
    /// A timer or a coprocessor.
    Device,
    /// Shows input 0.
    Monitor,
    /// A switch.
    Input,
    /// A lamp.
    Output,
    /// An instance of a module. The parts inside do its work.
    Module,
    /// What an input or an output is within an instance: a plain wire.
    Pin,
}

/// What a memory part asks of the one memory that all share.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct MemorySetup {
    /// A program beside the design.
    pub filename: Option<String>,
    /// A start and a length.
    pub stack: Option<(u32, u64)>,
}

type AtEdge = Box<dyn FnOnce(&mut Builder, &[Wire])>;

/// What the simulator can see of a part, beyond its ports.
pub enum Insight {
    /// Registers of its own, by name.
    Registers(Vec<(&'static str, Wire)>),
    /// Output 0 is a register that starts at the program's entry point.
    StartsAtEntry,
    /// With the indices of those two inputs.
    Stage { name: String, enable: Option<usize>, clear: Option<usize> },
    /// A forwarding unit.
    Forward,
}

/// What a part has added to a [`Builder`].
pub struct Built {
    pub outputs: Vec<Wire>,
    pub bank: Option<Bank>,
    pub insight: Option<Insight>,
    /// To be called when every part is built, as only then do the clocked inputs exist.
    pub at_edge: Option<AtEdge>,
}

impl Built {
    pub(super) fn showing(self, insight: Insight) -> Self {
        Self { insight: Some(insight), ..self }
    }

    pub(super) fn on_edge(self, at_edge: impl FnOnce(&mut Builder, &[Wire]) + 'static) -> Self {
        Self { at_edge: Some(Box::new(at_edge)), ..self }
    }
}

impl<T: Into<Vec<Wire>>> From<T> for Built {
    fn from(outputs: T) -> Self {
        Self { outputs: outputs.into(), bank: None, insight: None, at_edge: None }
    }
}

type Behaviour = Box<dyn Fn(&mut Builder, &[Wire]) -> Built + Send + Sync>;

/// What an input may have a say in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Output(usize),
    /// What the part stores or shows.
    State,
}

type Heeds = Box<dyn Fn(usize, Effect, &[Value]) -> bool + Send + Sync>;

pub struct Part {
    pub inputs: Vec<PortSpec>,
    pub outputs: Vec<PortSpec>,
    pub role: Role,
    /// Of a gate or a cover, bit by bit.
    pub function: Option<Box<Function>>,
    pub memory: Option<Box<MemorySetup>>,
    pub table: Option<Box<TruthTable>>,
    /// Of our own ALU, in the order of their numbers.
    pub operations: Option<Vec<&'static str>>,
    /// What it tells of the processor that it is in.
    pub target: Target,
    behaviour: Behaviour,
    heeds: Option<Heeds>,
}

impl Part {
    pub(super) fn new<B: Into<Built>>(
        inputs: impl Into<Vec<PortSpec>>,
        outputs: impl Into<Vec<PortSpec>>,
        behaviour: impl Fn(&mut Builder, &[Wire]) -> B + Send + Sync + 'static,
    ) -> Self {
        let behaviour: Behaviour = Box::new(move |logic, inputs| behaviour(logic, inputs).into());
        Self {
            inputs: inputs.into(),
            outputs: outputs.into(),
            role: Role::Logic,
            function: None,
            memory: None,
            table: None,
            operations: None,
            target: Target::default(),
            behaviour,
            heeds: None,
        }
    }

    /// Stands in for a part whose class is unknown.
    pub fn blank() -> Self {
        Self::new([], [], |_, _| [])
    }

    pub fn instance(inputs: Vec<PortSpec>, outputs: Vec<PortSpec>) -> Self {
        Self::new(inputs, outputs, |_, _| []).role(Role::Module).heeding(|_, _, _| false)
    }

    pub fn pin(width: u32) -> Self {
        Self::new([port("in", width)], [port("out", width)], |_, inputs| [inputs[0]]).role(Role::Pin)
    }

    pub(super) fn role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    pub(super) fn computing(self, function: Function) -> Self {
        Self { function: Some(Box::new(function)), ..self }
    }

    pub(super) fn offering(self, target: Target) -> Self {
        Self { target, ..self }
    }

    /// Replaces the usual answer of [`Self::heeds`], for a part with selects or enables.
    pub(super) fn heeding(
        self,
        heeds: impl Fn(usize, Effect, &[Value]) -> bool + Send + Sync + 'static,
    ) -> Self {
        Self { heeds: Some(Box::new(heeds)), ..self }
    }

    /// Whether an input has a say in `effect` while the inputs have these `values`. Usually, the clocked ones
    /// decide the state and the others the outputs.
    pub fn heeds(&self, input: usize, effect: Effect, values: &[Value]) -> bool {
        match &self.heeds {
            Some(heeds) => heeds(input, effect, values),
            None => self.inputs[input].clocked == (effect == Effect::State),
        }
    }

    pub fn ports(&self, direction: Direction) -> &[PortSpec] {
        match direction {
            Direction::In => &self.inputs,
            Direction::Out => &self.outputs,
        }
    }

    pub fn port_named(&self, direction: Direction, name: &str) -> Option<usize> {
        self.ports(direction).iter().position(|port| port.name == name)
    }

    /// Adds the behaviour to `logic`. `inputs` has a wire for each input, `x` for the clocked ones.
    pub fn build(&self, logic: &mut Builder, inputs: &[Wire]) -> Built {
        let mut built = (self.behaviour)(logic, inputs);
        for (wire, port) in built.outputs.iter_mut().zip(&self.outputs) {
            if wire.width() > port.width && self.role != Role::Bus {
                *wire = Builder::narrowed(*wire, port.width);
            }
        }
        built
    }
}

/// The first `N` inputs.
pub(super) fn first<const N: usize>(inputs: &[Wire]) -> [Wire; N] {
    std::array::from_fn(|index| inputs[index])
}
