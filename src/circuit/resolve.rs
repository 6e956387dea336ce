//! Builds a circuit from a design, and reports every name or connection that does not hold.

use std::cell::Cell;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::library::{Home, Library};
use super::{Circuit, Definition, Node, Parameters, PortId, Signal, order, ports};
use crate::design::{Component, ComponentId, Connection, Design, Direction};
use crate::diagnostic::{Diagnostic, nearest, suggest};
use crate::parts::{Drawing, Part, Role, Symbol, is_name};
use crate::progress::{Progress, Stage};

/// Searching all names for the nearest one is slow, so only this many misspellings get a suggestion.
const MOST_SUGGESTIONS: usize = 50;
/// Fewer items than this are not worth handing to another core.
const LEAST_SHARED: usize = 512;

struct Resolver<'a> {
    design: &'a Design,
    circuit: Circuit,
    problems: Vec<Diagnostic>,
    /// Components whose ports are unknown or in doubt. Complaints about those would only be noise.
    doubtful: FxHashSet<ComponentId>,
    /// Inputs that a faulty connection was meant for.
    attempted: FxHashSet<PortId>,
    suggestions: Cell<usize>,
}

/// What follows from one component alone, so that all cores can work it out.
struct Prepared {
    /// `None` if the class is unknown.
    part: Option<Arc<Part>>,
    definition: Option<Arc<Definition>>,
    is_doubtful: bool,
    drawings: Vec<Drawing>,
    problems: Vec<Diagnostic>,
}

impl Prepared {
    fn of(component: &Component, parameters: &Parameters) -> Self {
        let mut problems = Vec::new();
        let component = parameters.applied(component, &mut problems);
        let part = Part::define(&component, &mut problems).map(Arc::new);
        let is_doubtful = part.is_none() || problems.iter().any(Diagnostic::is_error);
        let define = |graphic| Drawing::define(graphic, &component.name, &mut problems);
        let drawings = component.graphics.iter().map(define).collect();
        Self { part, definition: None, is_doubtful, drawings, problems }
    }

    /// Gives an instance the ports of its module.
    fn look_up(
        &mut self,
        component: &Component,
        parameters: &Parameters,
        home: Home<'_>,
        library: &mut Library,
    ) {
        if self.part.as_ref().is_none_or(|part| part.role != Role::Module) {
            return;
        }
        let component = parameters.applied(component, &mut Vec::new());
        self.definition = library.definition(home, &component, &mut self.problems);
        match &self.definition {
            Some(definition) => self.part = Some(definition.part.clone()),
            None => self.is_doubtful = true,
        }
    }
}

impl Circuit {
    pub fn resolve(design: &Design) -> (Self, Vec<Diagnostic>) {
        Self::resolve_watched(design, &Progress::default())
    }

    pub fn resolve_watched(design: &Design, progress: &Progress) -> (Self, Vec<Diagnostic>) {
        let (mut problems, home) = (Vec::new(), Home { root: design, file: None });
        let parameters = Parameters::of(design, &[], &mut problems);
        let (circuit, found) = Self::resolve_in(design, parameters, home, &mut Library::default(), progress);
        // A module has the same problems with each set of parameters.
        let mut seen = FxHashSet::default();
        let has_modules = circuit.own_nodes < circuit.nodes.len();
        let is_new =
            |problem: &Diagnostic| !has_modules || seen.insert((problem.span, problem.message.clone()));
        problems.extend(found.into_iter().filter(is_new));
        (circuit, problems)
    }

    /// The part that a component would be in this design, unless its class or its module is unknown.
    pub fn define(
        &self,
        design: &Design,
        component: &Component,
        problems: &mut Vec<Diagnostic>,
    ) -> Option<Arc<Part>> {
        let mut prepared =
            Prepared::of(&Component { graphics: Vec::new(), ..component.clone() }, &self.parameters);
        let own = prepared.problems.len();
        prepared.look_up(
            component,
            &self.parameters,
            Home { root: design, file: None },
            &mut Library::default(),
        );
        if prepared.definition.is_some() {
            // What is wrong inside a module leaves its ports as they are.
            prepared.problems.truncate(own);
        }
        problems.extend(prepared.problems);
        prepared.part
    }

    pub(super) fn resolve_in(
        design: &Design,
        parameters: Parameters,
        home: Home<'_>,
        library: &mut Library,
        progress: &Progress,
    ) -> (Self, Vec<Diagnostic>) {
        progress.begin(Stage::Connecting, 3);
        let components: Vec<_> = design.components().collect();
        let circuit = Self {
            nodes: Vec::with_capacity(components.len()),
            signals: Vec::new(),
            own_nodes: 0,
            own_signals: 0,
            parameters: parameters.clone(),
            origins: Vec::new(),
            first_of_roles: Vec::new(),
            by_name: FxHashMap::with_capacity_and_hasher(components.len(), FxBuildHasher),
            order: Vec::new(),
            captions: Vec::new(),
            has_buses: false,
        };
        let (doubtful, attempted, suggestions) = Default::default();
        let mut resolver =
            Resolver { design, circuit, problems: Vec::new(), doubtful, attempted, suggestions };
        let prepared: Vec<_> = components
            .par_iter()
            .with_min_len(LEAST_SHARED)
            .map(|(_, component)| Prepared::of(component, &parameters))
            .collect();
        let mut instances = Vec::new();
        for (&(id, component), mut prepared) in components.iter().zip(prepared) {
            prepared.look_up(component, &parameters, home, library);
            instances.extend(prepared.definition.take().map(|definition| (id, component, definition)));
            resolver.add(id, component, prepared);
        }
        progress.advance(1);
        resolver.place_ports(&components);
        progress.advance(1);
        resolver.circuit.captions = design
            .captions()
            .iter()
            .map(|caption| Drawing::define(caption, "", &mut resolver.problems))
            .collect();
        // Where broken XML hid part of the file, any name might be in the hidden part.
        let certain = resolver.problems.len();
        resolver.connect_all();
        progress.advance(1);
        resolver.report_undriven_inputs();
        if !design.is_complete() {
            resolver.problems.truncate(certain);
        }
        resolver.report_simulator_options();
        let Resolver { mut circuit, mut problems, .. } = resolver;
        for (id, component, definition) in instances {
            match library.reserve(definition.circuit.id_count()) {
                Ok(()) => circuit.instantiate(id, definition),
                Err(problem) => {
                    problems.extend(problem.map(|it| it.at(component.origin.0).about(&component.name)))
                }
            }
        }
        circuit.origins = circuit.trace_origins();
        circuit.order = order::sort(&circuit, design, &mut problems);
        (circuit, problems)
    }

    /// Follows an edit that changed only how the component is drawn.
    pub fn redraw(&mut self, design: &Design, id: ComponentId) {
        let by_buses = self.is_wired_by_buses(design, id);
        if let Some((node, component)) = self.nodes[id.index()].as_mut().zip(design.component(id)) {
            let define = |graphic| Drawing::define(graphic, &node.name, &mut Vec::new());
            node.drawings =
                self.parameters.applied(component, &mut Vec::new()).graphics.iter().map(define).collect();
            node.places = ports::place(node, component, design.router_settings().min_distance, by_buses);
        }
    }

    pub fn redraw_captions(&mut self, design: &Design) {
        self.captions =
            design.captions().iter().map(|caption| Drawing::define(caption, "", &mut Vec::new())).collect();
    }

    fn is_wired_by_buses(&self, design: &Design, id: ComponentId) -> bool {
        self.has_buses && (design.nets().is_empty() || self[id].part.role == Role::Bus)
    }

    /// The port called `Component:port`.
    pub fn find_port(&self, direction: Direction, name: &str) -> Option<PortId> {
        let (component, port) = name.split_once(':')?;
        let component = self.component_named(component)?;
        Some(PortId { component, index: self[component].part.port_named(direction, port)? })
    }

    /// Why [`Self::find_port`] finds nothing.
    pub fn explain_missing_port(&self, direction: Direction, name: &str) -> Diagnostic {
        let Some((component, port)) = name.split_once(':') else {
            return Diagnostic::error(format!("`{name}` is not a port"))
                .hint("write a port as `Component:port`");
        };
        let Some(id) = self.component_named(component) else {
            let hint = match nearest(component, self.all_nodes().map(|(_, node)| node.name.as_str())) {
                Some(nearest) => format!("did you mean `{nearest}`?"),
                None => "check the name against the design's components".to_owned(),
            };
            return Diagnostic::error(format!("there is no component `{component}`")).hint(hint);
        };
        missing_port(&self[id], direction, port)
    }
}

fn missing_port(node: &Node, direction: Direction, port: &str) -> Diagnostic {
    let opposite = if direction == Direction::In { Direction::Out } else { Direction::In };
    let choices = suggest(port, node.part.ports(direction).iter().map(|port| &*port.name));
    let hint = match node.part.port_named(opposite, port) {
        Some(_) => format!("`{port}` is an {}; {choices}", opposite.noun()),
        None => choices,
    };
    Diagnostic::error(format!("`{}` has no {} `{port}`", node.name, direction.noun()))
        .hint(hint)
        .about(&node.name)
}

impl Resolver<'_> {
    fn add(&mut self, id: ComponentId, component: &Component, prepared: Prepared) {
        let name = &component.name;
        let complain = |message: String| Diagnostic::error(message).at(component.origin.0).about(name);
        if !is_name(name) {
            self.problems
                .push(complain(format!("`{name}` is not a valid name")).hint("use letters, digits and `_`"));
        }
        let first = *self.circuit.by_name.entry(name.clone()).or_insert(id);
        if first != id {
            let earlier = self.design.component(first).and_then(|first| first.origin.0);
            let line =
                earlier.map(|span| format!(" on line {}", self.design.source().line_at(span.start()).0));
            let hint = format!("rename this one, or the first{}", line.unwrap_or_default());
            self.problems
                .push(complain(format!("duplicate name: two components are called `{name}`")).hint(hint));
            self.doubtful.insert(id);
        }
        let Prepared { part, is_doubtful, drawings, problems, .. } = prepared;
        self.problems.extend(problems);
        if is_doubtful {
            self.doubtful.insert(id);
        }
        let part = part.unwrap_or_else(|| Arc::new(Part::blank()));
        let circuit = &mut self.circuit;
        circuit.has_buses |=
            part.role == Role::Bus && drawings.iter().any(|d| matches!(d.symbol, Symbol::Bus { .. }));
        if circuit.first_with_role(part.role).is_none() {
            circuit.first_of_roles.push((part.role, id));
        }
        let first_signal = circuit.signals.len() as u32;
        let sources = (0..part.outputs.len()).map(|index| PortId { component: id, index });
        circuit.signals.extend(sources.map(|source| Signal { source, readers: Vec::new() }));
        let (drivers, places) = (vec![None; part.inputs.len()], Default::default());
        let node = Node { name: name.clone(), part, drawings, drivers, first_signal, places, link: None };
        if !self.doubtful.contains(&id) {
            let unknown =
                component.ports.iter().filter(|tag| node.part.port_named(tag.direction, &tag.name).is_none());
            self.problems
                .extend(unknown.map(|tag| missing_port(&node, tag.direction, &tag.name).at(tag.origin.0)));
        }
        circuit.nodes.resize(id.index(), None);
        circuit.nodes.push(Some(node));
        (circuit.own_nodes, circuit.own_signals) = (circuit.nodes.len(), circuit.signals.len());
    }

    fn place_ports(&mut self, components: &[(ComponentId, &Component)]) {
        let (design, circuit) = (self.design, &self.circuit);
        let spacing = design.router_settings().min_distance;
        let place = |&(id, component): &(ComponentId, &Component)| {
            let places =
                ports::place(&circuit[id], component, spacing, circuit.is_wired_by_buses(design, id));
            (id, places, ports::outside_their_box(component).collect::<Vec<_>>())
        };
        let placed: Vec<_> = components.par_iter().with_min_len(LEAST_SHARED).map(place).collect();
        for (id, places, problems) in placed {
            if let Some(node) = &mut self.circuit.nodes[id.index()] {
                node.places = places;
            }
            self.problems.extend(problems);
        }
    }

    fn connect_all(&mut self) {
        let (connections, circuit): (Vec<_>, _) = (self.design.connections().collect(), &self.circuit);
        let find = |each: &Connection<'_>| {
            [circuit.find_port(Direction::In, each.target), circuit.find_port(Direction::Out, each.source)]
        };
        let ends: Vec<_> = connections.par_iter().with_min_len(LEAST_SHARED).map(find).collect();
        connections.into_iter().zip(ends).for_each(|(connection, ends)| self.connect(connection, ends));
    }

    /// `ends` are the input and the output that the connection names, where they exist.
    fn connect(&mut self, connection: Connection<'_>, ends: [Option<PortId>; 2]) {
        let Connection { target, source, property } = connection;
        let [target, source] =
            [(Direction::In, target, property.name_origin), (Direction::Out, source, property.value_origin)]
                .map(|(direction, name, origin)| {
                    let found = ends[direction as usize];
                    if found.is_none() {
                        self.problems
                            .extend(self.explain(direction, name).map(|problem| problem.at(origin.0)));
                    }
                    found
                });
        self.attempted.extend(target.filter(|_| source.is_none()));
        let Some((target, source)) = target.zip(source) else { return };
        let signal = self.circuit[source.component].signal(source.index);
        self.circuit.signals[signal.index()].readers.push(target);
        if let Some(node) = &mut self.circuit.nodes[target.component.index()] {
            node.drivers[target.index] = Some(signal);
        }
        let (input, driven) = (self.circuit.port(Direction::In, target), self.circuit.width(signal));
        if input.width != driven
            && ![target, source].iter().any(|port| self.doubtful.contains(&port.component))
        {
            let from_bus = self.circuit[source.component].part.role == Role::Bus;
            let effect = match () {
                () if driven < input.width && from_bus => {
                    "a bus passes on all the bits that it is given, whatever its own width"
                }
                () if driven < input.width => "the missing high bits read as 0",
                () if input.uncut => "the part sees all of the bits",
                () => "the extra high bits are dropped",
            };
            let problem = Diagnostic::warning(format!(
                "width mismatch: `{}` takes {} but `{}` gives {driven}",
                connection.target,
                if input.width == 1 { "1 bit".to_owned() } else { format!("{} bits", input.width) },
                connection.source
            ));
            let problem = problem.at(property.name_origin.0).about(&self.circuit[target.component].name);
            self.problems.push(problem.hint(format!("{effect}; make the widths equal if that is not meant")));
        }
    }

    fn explain(&self, direction: Direction, name: &str) -> Option<Diagnostic> {
        let Some((component, _)) = name.split_once(':') else {
            return Some(self.circuit.explain_missing_port(direction, name));
        };
        match self.circuit.by_name.get(component) {
            Some(id) if self.doubtful.contains(id) => None,
            None if self.suggestions.replace(self.suggestions.get() + 1) >= MOST_SUGGESTIONS => {
                Some(Diagnostic::error(format!("there is no component `{component}`")).hint("check the name"))
            }
            _ => Some(self.circuit.explain_missing_port(direction, name)),
        }
    }

    fn report_undriven_inputs(&mut self) {
        for (id, component) in self.design.components() {
            let node = &self.circuit[id];
            for (index, input) in node.part.inputs.iter().enumerate() {
                let port = PortId { component: id, index };
                if node.drivers[index].is_none()
                    && !self.attempted.contains(&port)
                    && !self.doubtful.contains(&id)
                {
                    let name = self.circuit.port_name(Direction::In, port);
                    let tag = component
                        .ports
                        .iter()
                        .find(|tag| tag.direction == Direction::In && tag.name == input.name);
                    let problem = Diagnostic::error(format!("undriven input: nothing drives `{name}`"))
                        .at(tag.map_or(component.origin, |tag| tag.origin).0)
                        .hint(format!("add <property {name}=\"Component:port\" /> to `<simulator>`"));
                    self.problems.push(problem.about(&node.name));
                }
            }
        }
    }

    fn report_simulator_options(&mut self) {
        // SyncSim's limit on stepping back; we have none.
        for option in self.design.simulator_options().filter(|option| option.name != "UndoLevel") {
            let problem = Diagnostic::warning(format!("the simulator has no property `{}`", option.name));
            self.problems.push(
                problem.at(option.name_origin.0).hint("write a connection as Target:in=\"Source:out\""),
            );
        }
    }
}
