//! Watches and breakpoints: expressions over a running design, and running forwards or back to one.

use rustc_hash::FxHashMap;

use super::Simulator;
use super::compile::{Compiled, input_wire};
use crate::circuit::{Circuit, PortId};
use crate::design::{ComponentId, Direction};
use crate::diagnostic::{Diagnostic, nearest};
use crate::expr::{self, Scope, Term};
use crate::logic::{self, Builder, Value, Wire, Word, World, known};
use crate::mips::register_number;

/// An expression, compiled for one simulator. Its values lie after the design's own.
pub struct Watch {
    logic: logic::Program,
    result: Term,
    /// Whether it can change while the design's state does not.
    pub reads_cycle: bool,
    /// The ports that it names.
    pub ports: Vec<(Direction, PortId)>,
}

impl Watch {
    pub fn is_signed(&self) -> bool {
        self.result.signed
    }

    /// Evaluates in a cycle whose ports are all observable, and remembers it for `changed`.
    #[inline]
    fn sample(&self, values: &mut [Word], world: &mut World) -> Value {
        self.logic.settle(values, world);
        self.logic.observe(values, world);
        let value = self.result.wire.read(values);
        self.logic.clock(values, world);
        value
    }

    #[inline]
    pub(super) fn holds(&self, compiled: &Compiled, values: &mut [Word], world: &mut World) -> bool {
        compiled.logic.observe(values, world);
        self.sample(values, world).is_true()
    }
}

struct Names<'a> {
    simulator: &'a Simulator,
    circuit: &'a Circuit,
    reads_cycle: bool,
    ports: Vec<(Direction, PortId)>,
    /// The signals inside the built-in parts that the expression looks into.
    anatomies: FxHashMap<ComponentId, Vec<Wire>>,
}

/// An output, or else an input, which stands for its driver.
fn port_wire(
    logic: &mut Builder,
    circuit: &Circuit,
    signals: &[Wire],
    name: &str,
) -> Result<((Direction, PortId), Wire), Diagnostic> {
    if let Some(port) = circuit.find_port(Direction::Out, name) {
        return Ok(((Direction::Out, port), signals[circuit[port.component].signal(port.index).index()]));
    }
    let port = circuit
        .find_port(Direction::In, name)
        .ok_or_else(|| circuit.explain_missing_port(Direction::Out, name))?;
    let driver = circuit[port.component].drivers[port.index].map(|driver| signals[driver.index()]);
    Ok(((Direction::In, port), input_wire(logic, circuit.port(Direction::In, port), driver)))
}

impl Names<'_> {
    fn port(&mut self, logic: &mut Builder, name: &str) -> Result<Wire, Diagnostic> {
        let (circuit, signals) = (self.circuit, &self.simulator.compiled.signals);
        for (dot, _) in name.match_indices('.') {
            let outer = circuit.component_named(&name[..dot]);
            if let Some((id, anatomy)) = outer.and_then(|id| Some((id, circuit[id].anatomy()?))) {
                let inner = self.anatomies.entry(id).or_insert_with(|| {
                    self.simulator.build_anatomy(logic, id, &circuit[id]).unwrap_or_default()
                });
                return Ok(port_wire(logic, &anatomy.circuit, inner, &name[dot + 1..])?.1);
            }
        }
        let (port, wire) = port_wire(logic, circuit, signals, name)?;
        self.ports.push(port);
        Ok(wire)
    }

    fn register(&self, name: &str) -> Result<Wire, Diagnostic> {
        let mut special = self.simulator.compiled.special_registers.iter();
        if let Some(&(_, wire)) = special.find(|(known, _)| known.eq_ignore_ascii_case(&name[1..])) {
            return Ok(wire);
        }
        let Some(&(_, bank)) = self.simulator.compiled.banks.first() else {
            return Err(Diagnostic::error("this design has no register file")
                .hint("name a port, as `Component:port`"));
        };
        let number =
            register_number(name).or_else(|| name[1..].parse().ok()).filter(|&number| number < bank.count);
        number.map(|number| bank.register(number)).ok_or_else(|| {
            let hint = format!("give a name such as `$t0`, or a number from `$0` to `${}`", bank.count - 1);
            Diagnostic::error(format!("there is no register `{name}`")).hint(hint)
        })
    }

    /// `pc_EX` and the like: the address of the instruction in a stage.
    fn stage(&self, logic: &mut Builder, name: &str) -> Option<Wire> {
        let compiled = &self.simulator.compiled;
        let stage =
            (0..compiled.pipeline.names.len()).find(|&stage| self.simulator.counter_of(stage) == name)?;
        let Some(latch) = stage.checked_sub(1) else { return compiled.program_counter };
        let fetched =
            move |[]: [Value; 0], world: &World| known(world.tally.last_fetches[latch]).map(u128::from);
        Some(
            compiled
                .pipeline
                .latches
                .get(latch)
                .map_or_else(|| logic.compute([], 32, fetched), |it| it.address),
        )
    }

    fn unknown(&self, name: &str) -> Diagnostic {
        let labels = self.simulator.program.iter().flat_map(|program| program.labels.values().flatten());
        let hint = match nearest(name, labels.map(String::as_str).chain(["cycle", "pc"])) {
            _ if register_number(name).is_some() => format!("a register is written `${name}`"),
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None => "use `Component:port`, `$t0`, `mem[ADDRESS]`, `cycle`, `pc` or a label".to_owned(),
        };
        Diagnostic::error(format!("there is nothing called `{name}`")).hint(hint)
    }
}

impl Scope for Names<'_> {
    fn has_ports(&self) -> bool {
        true
    }

    fn name(&mut self, logic: &mut Builder, name: &str) -> Result<Term, Diagnostic> {
        let Simulator { compiled, program, .. } = self.simulator;
        if let ("pc" | "$pc", Some(address)) = (name, compiled.program_counter) {
            Ok(Term::unsigned(address))
        } else if let Some(address) = self.stage(logic, name) {
            Ok(Term::unsigned(address))
        } else if name == "cycle" {
            self.reads_cycle = true;
            Ok(Term::unsigned(logic.compute([], 64, |[], world| Some(world.cycle.into()))))
        } else if name.contains(':') {
            self.port(logic, name).map(Term::unsigned)
        } else if name.starts_with('$') {
            self.register(name).map(|wire| Term { wire, signed: wire.width() == 32 })
        } else {
            let address = program.as_ref().and_then(|program| program.address_of(name));
            Ok(Term::unsigned(logic.number(address.ok_or_else(|| self.unknown(name))?.into(), 32)))
        }
    }

    fn memory(&mut self, logic: &mut Builder, address: Wire) -> Result<Term, Diagnostic> {
        if !self.circuit.has_memory() {
            return Err(
                Diagnostic::error("this design has no memory").hint("name a port, as `Component:port`")
            );
        }
        if let Some(address) =
            logic.constant_value(address).and_then(Value::low).filter(|address| address % 4 != 0)
        {
            let hint =
                format!("take the word at {:#x}, and a byte of it with `[15:8]` or the like", address & !3);
            return Err(Diagnostic::error(format!("{address:#x} is not the address of a word")).hint(hint));
        }
        Ok(Term::signed(logic.compute([address], 32, |[address], world| {
            known(world.memory.word(address.low().filter(|address| address % 4 == 0)?)?).map(u128::from)
        })))
    }
}

impl Simulator {
    /// Compiles `text`. `circuit` is the one that this simulator was made from.
    pub fn watch(&self, circuit: &Circuit, text: &str) -> Result<Watch, Diagnostic> {
        let mut logic = Builder::after(self.compiled.logic.initial.len());
        let mut names = Names {
            simulator: self,
            circuit,
            reads_cycle: false,
            ports: Vec::new(),
            anatomies: FxHashMap::default(),
        };
        let result = expr::compile(text, &mut logic, &mut names)?;
        Ok(Watch { logic: logic.finish(), result, reads_cycle: names.reads_cycle, ports: names.ports })
    }

    /// What an expression calls the address of the instruction in a stage.
    pub fn counter_of(&self, stage: usize) -> String {
        let word =
            |name: &String| format!("pc_{}", name.replace(|letter: char| !letter.is_alphanumeric(), "_"));
        self.stage_names().get(stage).map_or("pc".to_owned(), word)
    }

    /// Puts the watch's values in place and shows it the present cycle.
    pub(super) fn arm(&mut self, watch: &Watch) {
        self.values.truncate(self.compiled.logic.initial.len());
        self.values.extend(&watch.logic.initial);
        watch.holds(&self.compiled, &mut self.values, &mut self.world);
    }

    /// The value in this cycle. Seen by itself, a cycle has nothing that `changed`.
    pub fn evaluate(&mut self, watch: &Watch) -> Value {
        self.arm(watch);
        watch.sample(&mut self.values, &mut self.world)
    }

    /// The value in this cycle, with `changed` judged against the last call that had the same `memory`.
    /// That starts empty.
    pub fn follow(&mut self, watch: &Watch, memory: &mut Vec<Word>) -> Value {
        let own = self.compiled.logic.initial.len();
        self.arm(watch);
        if !memory.is_empty() {
            self.values[own..].copy_from_slice(memory);
        }
        let value = watch.sample(&mut self.values, &mut self.world);
        self.values[own..].clone_into(memory);
        value
    }

    /// Whether `condition` holds in this cycle, with `changed` judged against the one before.
    pub fn holds_now(&mut self, condition: &Watch) -> bool {
        if self.cycle() == 0 {
            return self.evaluate(condition).is_true();
        }
        self.step_back();
        self.run_until(condition, 1)
    }

    /// Runs at least one cycle and at most `cycles`, up to one in which `condition` holds. Returns whether it does.
    pub fn run_until(&mut self, condition: &Watch, cycles: u64) -> bool {
        self.arm(condition);
        let target = self.cycle().saturating_add(cycles);
        let held = self.advance(target, |compiled, values, world| condition.holds(compiled, values, world));
        self.come_to_rest();
        held
    }

    /// Goes back to the last earlier cycle in which `condition` held, and returns true. It searches the
    /// stretch from the checkpoint before; if that has no such cycle, it goes there and returns false.
    pub fn run_back_until(&mut self, condition: &Watch) -> bool {
        let Some(end) = self.cycle().checked_sub(1) else { return false };
        let start = self.history.last_at_or_before(end.saturating_sub(1));
        self.travel(start);
        let mut last = self.evaluate(condition).is_true().then_some(0).filter(|_| start == 0);
        self.advance(end, |compiled, values, world| {
            if condition.holds(compiled, values, world) {
                last = Some(world.cycle);
            }
            false
        });
        // Whether something changed in `start` itself is for the next stretch to say.
        self.seek(last.unwrap_or(if start == 0 { 0 } else { start + 1 }));
        last.is_some()
    }
}
