//! From the modules of a netlist to designs, the innermost first.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cells::{Clock, Lowering, clocks_of};
use super::graph::{Bit, Bits, Graph, Kind, Node, PIECE, field};
use super::json::{self, Cell, Flow, Netlist};
use super::names::{Namer, SignalNames, piece_names, plain_module_name};
use super::{loops, plumbing, symbols};
use crate::design::{ComponentId, Design, Edit, Module, Origin, Properties};
use crate::diagnostic::suggest;
use crate::netlist::empty_design;

const DEEPEST: usize = 32;

/// What an instance needs to know of its module.
struct Interface {
    name: String,
    /// Each input or output that the design has: the port, the piece of it, and its name in the design.
    pins: Vec<(String, usize, String)>,
    /// A port, a place in it, and whether it is the rising edge.
    clock: Option<(String, usize, bool)>,
}

pub struct Converter<'a> {
    netlist: &'a Netlist,
    /// Of the modules, in the design that they are for.
    namer: &'a mut Namer,
    /// `None` while a module is under way.
    done: FxHashMap<&'a str, Option<Arc<Interface>>>,
    /// The top one is the last.
    pub modules: Vec<Module>,
    pub warnings: Vec<String>,
}

/// The module that is asked for, or marked as the top, or that no other one uses.
pub fn top_of<'a>(netlist: &'a Netlist, wish: &str) -> Result<&'a str, String> {
    let real = || netlist.modules.iter().filter(|(_, module)| !module.is_black_box());
    let names = || real().map(|(name, _)| name.as_str());
    if !wish.is_empty() {
        let found = names()
            .find(|&name| name == wish)
            .or_else(|| names().find(|&name| plain_module_name(name) == wish));
        return found.ok_or_else(|| format!("there is no module `{wish}`; {}", suggest(wish, names())));
    }
    let used: FxHashSet<&str> =
        real().flat_map(|(_, module)| &module.cells).map(|(_, cell)| cell.kind.as_str()).collect();
    let best = real().max_by_key(|(name, module)| {
        (module.attributes.flag("top"), !used.contains(name.as_str()), module.cells.len())
    });
    best.map(|(name, _)| name.as_str()).ok_or_else(|| "there is no module with anything in it".to_owned())
}

impl<'a> Converter<'a> {
    pub fn convert(netlist: &'a Netlist, top: &'a str, namer: &'a mut Namer) -> Result<Self, String> {
        let mut converter =
            Self { netlist, namer, done: FxHashMap::default(), modules: Vec::new(), warnings: Vec::new() };
        converter.interface(top, 0)?;
        Ok(converter)
    }

    fn interface(&mut self, name: &'a str, depth: usize) -> Result<Option<Arc<Interface>>, String> {
        let Some(module) = self.netlist.modules.get(name).filter(|module| !module.is_black_box()) else {
            return Ok(None);
        };
        let title = plain_module_name(name);
        match self.done.get(name) {
            Some(Some(interface)) => return Ok(Some(interface.clone())),
            Some(None) => return Err(format!("the module `{title}` contains itself")),
            None if depth == DEEPEST => return Err(format!("modules are nested more than {DEEPEST} deep")),
            None => self.done.insert(name, None),
        };
        let inner = module
            .cells
            .iter()
            .map(|(_, cell)| self.interface(&cell.kind, depth + 1))
            .collect::<Result<Vec<_>, _>>()?;
        let interface =
            self.module(title, module, &inner).map_err(|reason| format!("in `{title}`, {reason}"))?;
        let interface = Some(Arc::new(interface));
        self.done.insert(name, interface.clone());
        Ok(interface)
    }

    /// `inner` has an entry for each cell.
    fn module(
        &mut self,
        title: &str,
        module: &'a json::Module,
        inner: &[Option<Arc<Interface>>],
    ) -> Result<Interface, String> {
        let clock = main_clock(module, inner);
        let (mut lowering, mut namer, mut pins) =
            (Lowering::new(module, clock), Namer::default(), Vec::new());
        for (port, json::Port { direction, bits }) in
            module.ports.iter().filter(|(_, port)| port.direction != Flow::Inout)
        {
            for (piece, ((name, text), bits)) in
                piece_names(port, bits.len()).zip(bits.chunks(PIECE)).enumerate()
            {
                let (name, graph) = (namer.unique(&name), &mut lowering.graph);
                if *direction == Flow::Input {
                    let own = graph.add(
                        Node::new(Kind::Input, "input").named(&name).saying(text),
                        "out",
                        bits.len(),
                    );
                    graph.drive(bits, &own);
                } else {
                    graph
                        .nodes
                        .push(Node::new(Kind::Output, "output").named(&name).saying(text).input("in", bits));
                }
                pins.push((port.clone(), piece, name));
            }
        }
        let mut inouts: Vec<(String, &Bits)> =
            inouts_of(module).map(|(name, port)| (name.clone(), &port.bits)).collect();
        for ((name, cell), interface) in module.cells.iter().zip(inner) {
            let Some(interface) = interface else {
                lowering.cell(name, cell);
                continue;
            };
            let inside = &self.netlist.modules[&cell.kind];
            match instance_clock(cell, interface).map_or(Ok(()), |clock| lowering.check_clock(clock)) {
                Ok(()) => instance(&mut lowering.graph, name, cell, inside, interface),
                Err(reason) => lowering.refuse(name, cell, reason),
            }
            let connected = inouts_of(inside)
                .filter_map(|(port, _)| Some((format!("{name}.{port}"), cell.connections.get(port)?)));
            inouts.extend(connected);
        }
        lowering.add_placeholders();
        for (name, bits) in inouts {
            let is_driven = bits.iter().all(|&bit| lowering.graph.is_driven(bit));
            let node = Node::new(Kind::Placeholder, "inout")
                .named(&name)
                .saying("inout")
                .with("reason", "is an `inout` port");
            lowering.placeholder(node, &[(if is_driven { "in" } else { "out" }, bits, !is_driven)]);
        }
        if let Some(&net) = lowering.graph.conflicts.first() {
            let name = lowering.name_of(net).map_or("a net".to_owned(), |name| format!("`{name}`"));
            return Err(format!("{name} has more than one driver"));
        }
        self.settle(title, &mut lowering)?;
        let mut graph = lowering.graph;
        pins.retain(|(.., name)| {
            graph
                .nodes
                .iter()
                .any(|node| node.name == *name && matches!(node.kind, Kind::Input | Kind::Output))
        });
        let design = Arc::new(design(&mut graph, module, namer, title));
        let name = self.namer.unique(title);
        self.modules.push(Module {
            name: name.clone(),
            attributes: Properties::default(),
            design,
            origin: Origin(None),
        });
        let clock = clock.and_then(|(net, rises)| {
            let mut inputs = module.ports.iter().filter(|(_, port)| port.direction == Flow::Input);
            inputs.find_map(|(name, port)| {
                Some((name.clone(), port.bits.iter().position(|&bit| bit == net)?, rises))
            })
        });
        Ok(Interface { name, pins, clock })
    }

    /// Leaves a graph with no clock input, no loop, and a driver for each net that is read.
    fn settle(&mut self, title: &str, lowering: &mut Lowering<'_>) -> Result<(), String> {
        lowering.graph.resolve();
        lowering.graph.prune(lowering.module.kept_bits());
        let (drivers, mut read, mut undriven) = (lowering.graph.drivers(), FxHashSet::default(), Vec::new());
        for bit in
            lowering.graph.nodes.iter_mut().flat_map(|node| &mut node.inputs).flat_map(|pin| &mut pin.bits)
        {
            if bit.is_net() && !drivers.contains_key(bit) {
                undriven.push(std::mem::replace(bit, Bit::Zero));
            }
            read.insert(*bit);
        }
        let mut undriven: Vec<&str> = undriven.into_iter().filter_map(|bit| lowering.name_of(bit)).collect();
        undriven.sort_unstable();
        undriven.dedup();
        // The words of an array are signals of their own, called such as `table[7]`.
        let array_of = |name: &str| name.split_once('[').map(|(array, _)| array.to_owned());
        for names in undriven.chunk_by(|one, next| array_of(one).is_some() && array_of(one) == array_of(next))
        {
            self.warnings.push(match (names, array_of(names[0])) {
                ([_, _, ..], Some(array)) => {
                    format!("in `{title}`, nothing drives {} words of `{array}`, so they are 0", names.len())
                }
                _ => format!("in `{title}`, nothing drives `{}`, so it is 0", names[0]),
            });
        }

        let clock = lowering
            .clock
            .map(|(net, _)| (lowering.graph.resolved(net), lowering.name_of(net).unwrap_or("clock")));
        if let Some((_, name)) = clock.filter(|(net, _)| read.contains(net)) {
            self.warnings.push(format!(
                "in `{title}`, the clock `{name}` is also read as a value, which does not tick"
            ));
        }
        lowering.graph.nodes.retain(|node| match node.outputs.first().map(|pin| &pin.bits[..]) {
            Some([net]) if node.kind == Kind::Input && !read.contains(net) => {
                clock.is_none_or(|clock| clock.0 != *net)
                    && !matches!(&*node.name.to_lowercase(), "clk" | "clock")
            }
            _ => true,
        });
        loops::untangle(&mut lowering.graph, lowering.module)
    }
}

fn inouts_of(module: &json::Module) -> impl Iterator<Item = &(String, json::Port)> {
    module.ports.iter().filter(|(_, port)| port.direction == Flow::Inout)
}

fn instance_clock(cell: &Cell, interface: &Interface) -> Option<Clock> {
    interface.clock.as_ref().map(|(port, place, rises)| (field(cell.port(port), *place, 1)[0], *rises))
}

/// The input that clocks the most. Among equals it is the first, and the rising edge.
fn main_clock(module: &json::Module, inner: &[Option<Arc<Interface>>]) -> Option<Clock> {
    let mut weights: BTreeMap<Clock, usize> = BTreeMap::new();
    for ((_, cell), interface) in module.cells.iter().zip(inner) {
        let clocks = match interface {
            Some(interface) => Vec::from_iter(instance_clock(cell, interface).map(|clock| (clock, 8))),
            None => clocks_of(cell),
        };
        clocks.into_iter().for_each(|(clock, weight)| *weights.entry(clock).or_default() += weight);
    }
    let inputs = module.ports.iter().filter(|(_, port)| port.direction == Flow::Input);
    let clocks = inputs.flat_map(|(_, port)| &port.bits).flat_map(|&net| [(net, true), (net, false)]);
    clocks.filter(|clock| weights.contains_key(clock)).rev().max_by_key(|clock| weights[clock])
}

fn instance(graph: &mut Graph, name: &str, cell: &Cell, inside: &json::Module, interface: &Interface) {
    let title = plain_module_name(&cell.kind);
    let name = if name.starts_with('$') { title } else { name };
    let text = if name == title { title.to_owned() } else { format!("{name}\\n{title}") };
    let mut node = Node::new(Kind::Module, "module").named(name).saying(text).with("module", &interface.name);
    for (port, piece, pin) in &interface.pins {
        let Some((_, own)) = inside.ports.iter().find(|(name, _)| name == port) else { continue };
        let low = piece * PIECE;
        let bits = field(cell.port(port), low, PIECE.min(own.bits.len().saturating_sub(low)));
        if own.direction == Flow::Input {
            node = node.input(pin, &bits);
        } else {
            let fresh = graph.fresh(bits.len());
            graph.drive(&bits, &fresh);
            node = node.output(pin, &fresh);
        }
    }
    graph.nodes.push(node);
}

/// `namer` has given out the names of the inputs and outputs.
fn design(graph: &mut Graph, module: &json::Module, mut namer: Namer, title: &str) -> Design {
    use Kind::*;
    let signals = SignalNames::new(module, graph);
    let connections = plumbing::connect(graph, &signals);
    let mut names = vec![String::new(); graph.nodes.len()];
    for node in
        graph.nodes.iter_mut().filter(|node| node.name.is_empty() && !matches!(node.kind, Constant | Split))
    {
        let bits = node.outputs.last().map_or(&[][..], |pin| &pin.bits);
        let name = if matches!(node.kind, Register | Placeholder) {
            signals.nearest(bits)
        } else {
            signals.exact(bits).map(str::to_owned)
        };
        node.name = name.unwrap_or_default();
    }
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by_key(|&index| graph.nodes[index].name.is_empty());
    for index in order {
        let node = &mut graph.nodes[index];
        names[index] = match node.kind {
            Input | Output => node.name.clone(),
            _ if node.name.is_empty() => namer.unique(node.word),
            _ if namer.is_taken(&node.name) => namer.unique(&format!("{}_{}", node.name, node.word)),
            _ => namer.unique(&node.name),
        };
        match node.kind {
            Register => node.text = node.name.replace("\\n", "\\ n"),
            Placeholder => node.text = format!("{}\\n{}\\nnot simulated", names[index], node.text),
            _ => {}
        }
    }
    let mut design = empty_design(title);
    let components = graph.nodes.iter().zip(&names).map(|(node, name)| Some(symbols::component(node, name)));
    let mut edits: Vec<Edit> = (0..)
        .map(ComponentId)
        .zip(components)
        .map(|(id, component)| Edit::Component(id, component))
        .collect();
    let port = |(node, pin): plumbing::End| format!("{}:{pin}", names[node]);
    edits.push(
        design.edit_more_connections(
            connections.into_iter().map(|(input, output)| (port(input), port(output))),
        ),
    );
    design.apply(edits);
    design
}
