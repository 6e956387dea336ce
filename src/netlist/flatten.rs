//! Replaces each call by the cells of its model.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::model::{Call, File, Kind, Model, Name, Pins, Reading};
use crate::diagnostic::{Diagnostic, Span, suggest};
use crate::parts::{Function, Gate, GateKind};

const MOST_PARTS: usize = 1_000_000;
/// Of names, pins and rows, roughly as they are saved.
const MOST_BYTES: usize = 1 << 28;
const PIN_BYTES: usize = 64;
const DEEPEST_CALL: usize = 256;

/// A net, and where it is mentioned.
#[derive(Clone, Copy)]
pub struct Mention {
    pub net: usize,
    pub span: Span,
}

pub struct FlatCell {
    pub kind: Kind,
    pub inputs: Vec<Mention>,
    /// The net that it drives, or that an output shows.
    pub own: Mention,
    /// With whether the falling edge counts.
    pub clock: Option<(Mention, bool)>,
}

/// The inputs come first and the outputs last, each in the order of the file.
#[derive(Default)]
pub struct Flat {
    pub nets: Vec<String>,
    pub cells: Vec<FlatCell>,
}

impl Flat {
    /// For each net, the first cell that drives it.
    pub fn drivers(&self) -> Vec<Option<usize>> {
        let mut drivers = vec![None; self.nets.len()];
        for (index, cell) in self.cells.iter().enumerate().rev() {
            if !matches!(cell.kind, Kind::Output) {
                drivers[cell.own.net] = Some(index);
            }
        }
        drivers
    }
}

#[derive(Default)]
struct Instance<'m> {
    model: usize,
    /// The models that it is within, outermost first.
    callers: Vec<usize>,
    prefix: String,
    nets: FxHashMap<&'m str, usize>,
}

struct Flattener<'m> {
    models: &'m [Model<'m>],
    by_name: FxHashMap<&'m str, usize>,
    /// For each model.
    ports: Vec<FxHashSet<&'m str>>,
    flat: Flat,
    waiting: VecDeque<Instance<'m>>,
    joins: Vec<Vec<Mention>>,
    calls: usize,
    bytes: usize,
}

pub fn flatten(file: &mut File<'_>) -> Option<Flat> {
    Flattener::run(&file.models).map_err(|problem| file.note(Err(problem))).ok()
}

impl<'m> Flattener<'m> {
    fn run(models: &'m [Model<'m>]) -> Reading<Flat> {
        let has_parts =
            |top: &&Model<'_>| top.inputs.len() + top.outputs.len() + top.cells.len() + top.calls.len() > 0;
        let top = models.first().filter(has_parts).ok_or_else(|| {
            Diagnostic::error("the netlist is empty").hint("its first model has no inputs, outputs or gates")
        })?;
        let mut by_name = FxHashMap::default();
        for (index, Model { name, .. }) in models.iter().enumerate() {
            if by_name.insert(&*name.text, index).is_some() {
                return Err(Diagnostic::error(format!("two models are called `{}`", name.text)).at(name.span));
            }
        }
        let ports =
            models.iter().map(|model| model.inputs.iter().chain(&model.outputs).map(|port| &*port.text));
        let (ports, (flat, waiting, joins)) = (ports.map(Iterator::collect).collect(), Default::default());
        let mut flattener = Self { models, by_name, ports, flat, waiting, joins, calls: 0, bytes: 0 };

        let mut outermost = Instance::default();
        for input in &top.inputs {
            let own = flattener.mention(&mut outermost, input);
            flattener.flat.cells.push(FlatCell { kind: Kind::Input, inputs: Vec::new(), own, clock: None });
        }
        let outputs: Vec<_> =
            top.outputs.iter().map(|name| flattener.mention(&mut outermost, name)).collect();
        flattener.waiting.push_back(outermost);
        while let Some(instance) = flattener.waiting.pop_front() {
            flattener.expand(instance)?;
        }
        flattener.join();
        let lamp = |own| FlatCell { kind: Kind::Output, inputs: vec![own], own, clock: None };
        flattener.flat.cells.extend(outputs.into_iter().map(lamp));
        Ok(flattener.flat)
    }

    fn mention(&mut self, instance: &mut Instance<'m>, name: &'m Name<'m>) -> Mention {
        let net = *instance.nets.entry(&name.text).or_insert_with(|| {
            self.flat.nets.push(format!("{}{}", instance.prefix, name.text));
            self.flat.nets.len() - 1
        });
        self.bytes += PIN_BYTES + self.flat.nets[net].len();
        Mention { net, span: name.span }
    }

    fn check_size(&self, span: Span) -> Reading {
        if self.flat.cells.len().max(self.calls) <= MOST_PARTS && self.bytes <= MOST_BYTES {
            return Ok(());
        }
        let hint = format!("flattened, it may have {MOST_PARTS} parts and {} MiB", MOST_BYTES >> 20);
        Err(Diagnostic::error("the netlist is too large").at(span).hint(hint))
    }

    fn expand(&mut self, mut instance: Instance<'m>) -> Reading {
        let model = &self.models[instance.model];
        for cell in &model.cells {
            let inputs = cell.inputs.iter().map(|name| self.mention(&mut instance, name)).collect();
            let own = self.mention(&mut instance, &cell.output);
            let clock =
                cell.clock.as_ref().map(|clock| (self.mention(&mut instance, &clock.net), clock.is_falling));
            if let Kind::Logic(function) = &cell.kind
                && let Function::Cover(cover) = &**function
            {
                self.bytes += cover.rows.len() * cover.inputs;
            }
            self.flat.cells.push(FlatCell { kind: cell.kind.clone(), inputs, own, clock });
            self.check_size(own.span)?;
        }
        for names in &model.joins {
            let nets: Vec<_> = names.iter().map(|name| self.mention(&mut instance, name)).collect();
            self.bytes += PIN_BYTES;
            self.joins.push(nets);
            self.check_size(model.name.span)?;
        }
        let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
        for call in &model.calls {
            let count = counts.entry(&call.model.text).or_default();
            *count += 1;
            let name = call.instance.map_or_else(|| format!("{}{count}", call.model.text), str::to_owned);
            let inner = self.enter(&mut instance, call, &name)?;
            self.calls += 1;
            self.bytes += inner.prefix.len() + 8 * inner.callers.len();
            self.waiting.push_back(inner);
            self.check_size(call.model.span)?;
        }
        Ok(())
    }

    fn enter(&mut self, outer: &mut Instance<'m>, call: &'m Call<'m>, name: &str) -> Reading<Instance<'m>> {
        let called = &*call.model.text;
        let refusal = |message: String| Diagnostic::error(message).at(call.model.span);
        let index = *self.by_name.get(called).ok_or_else(|| {
            let others = self.models[1..].iter().map(|model| &*model.name.text);
            let hint = match self.models.len() {
                1 => "define it in this file; in Yosys, run `synth` and `dffunmap` first".to_owned(),
                _ => suggest(called, others),
            };
            refusal(format!("there is no model `{called}`")).hint(hint)
        })?;
        let callers = [&outer.callers[..], &[outer.model]].concat();
        if let Some(first) = callers.iter().position(|&caller| caller == index) {
            let ring: Vec<&str> =
                callers[first..].iter().map(|&each| &*self.models[each].name.text).collect();
            return Err(refusal(format!("a model contains itself: {} -> {called}", ring.join(" -> "))));
        }
        if callers.len() > DEEPEST_CALL {
            return Err(refusal(format!("models are nested more than {DEEPEST_CALL} deep")));
        }
        let model = &self.models[index];
        let pins: Vec<(&Name<'m>, &Name<'m>)> = match &call.pins {
            Pins::Named(pins) => pins.iter().map(|(port, net)| (port, net)).collect(),
            Pins::Ordered([inputs, outputs]) => {
                let (wanted, given) =
                    ((model.inputs.len(), model.outputs.len()), (inputs.len(), outputs.len()));
                if wanted != given {
                    let (has, gets) = (format!("{} inputs and {} outputs", wanted.0, wanted.1), given);
                    return Err(refusal(format!("`{called}` has {has}, not {} and {}", gets.0, gets.1)));
                }
                model.inputs.iter().chain(&model.outputs).zip(inputs.iter().chain(outputs)).collect()
            }
        };
        let mut nets = FxHashMap::default();
        for (port, net) in pins {
            let fault =
                |what: &str| Diagnostic::error(format!("`{called}` {what} `{}`", port.text)).at(port.span);
            if !self.ports[index].contains(&*port.text) {
                let ports = model.inputs.iter().chain(&model.outputs).map(|port| &*port.text);
                return Err(fault("has no pin").hint(suggest(&port.text, ports)));
            }
            let net = self.mention(outer, net);
            // A model may pass an input straight through.
            if let Some(earlier) = nets.insert(&*port.text, net.net) {
                if matches!(call.pins, Pins::Named(_)) {
                    return Err(fault("gets two nets on its pin"));
                }
                self.joins.push(vec![Mention { net: earlier, ..net }, net]);
            }
        }
        Ok(Instance { model: index, callers, prefix: format!("{}{name}.", outer.prefix), nets })
    }

    /// Among nets that are said to be one, a buffer leads from the driven one to each of the others.
    fn join(&mut self) {
        let mut neighbours: FxHashMap<usize, Vec<Mention>> = FxHashMap::default();
        for pair in
            self.joins.iter().flat_map(|nets| nets.windows(2)).filter(|pair| pair[0].net != pair[1].net)
        {
            neighbours.entry(pair[0].net).or_default().push(pair[1]);
            neighbours.entry(pair[1].net).or_default().push(pair[0]);
        }
        let (drivers, mut reached) = (self.flat.drivers(), FxHashSet::default());
        let kind = Kind::Logic(Function::Gate(Gate::plain(GateKind::Buffer, false, 1)).into());
        for source in (0..drivers.len()).filter(|&net| drivers[net].is_some()) {
            let mut front = vec![source];
            reached.insert(source);
            while let Some(net) = front.pop() {
                for own in
                    neighbours.remove(&net).into_iter().flatten().filter(|next| reached.insert(next.net))
                {
                    let inputs = vec![Mention { net: source, ..own }];
                    self.flat.cells.push(FlatCell { kind: kind.clone(), inputs, own, clock: None });
                    front.push(own.net);
                }
            }
        }
    }
}
