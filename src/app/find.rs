//! Finds parts and signals by name, and flies to what is selected.

use bevy::prelude::*;

use super::AppSystems;
use super::commands::Command;
use super::document::Document;
use super::entities::{WireSegment, area, position};
use super::readouts::Readouts;
use super::selection::Selection;
use super::view::View;
use crate::circuit::{Circuit, SignalId};
use crate::design::ComponentId;
use crate::editor::{Item, bounds};

/// In design units: enough round a part to show what it is wired to.
const SURROUNDINGS: f32 = 70.0;

pub fn plugin(app: &mut App) {
    app.add_message::<Found>()
        .add_systems(Update, fly_to_selection.after(AppSystems::Simulate).before(AppSystems::Navigate));
}

/// Something with a name. As a message, it is selected and flown to.
#[derive(Message, Clone, Copy, Debug, PartialEq, Eq)]
pub enum Found {
    Part(ComponentId),
    Signal(SignalId),
}

impl Found {
    pub fn name(self, circuit: &Circuit) -> String {
        match self {
            Self::Part(component) => circuit[component].name.clone(),
            Self::Signal(signal) => circuit.signal_name(signal),
        }
    }
}

/// Case and spaces do not count.
fn folded(text: &str) -> String {
    let mut text = text.to_lowercase();
    text.retain(|letter| !letter.is_whitespace());
    text
}

/// All that is drawn and has `query` in its name. Whole names come first, then beginnings, then the rest;
/// within each, parts before signals and short names before long ones.
pub fn search(circuit: &Circuit, query: &str) -> Vec<Found> {
    let query = folded(query);
    if query.is_empty() {
        return Vec::new();
    }
    let is_drawn = |component: ComponentId| !circuit[component].drawings.is_empty();
    let parts = circuit.nodes().map(|(id, _)| id).filter(|&id| is_drawn(id)).map(Found::Part);
    let signals = circuit.signals().map(|(id, _)| id).filter(|&id| is_drawn(circuit[id].source.component));
    let rank = |found: Found| {
        let name = folded(&found.name(circuit));
        let is_signal = matches!(found, Found::Signal(_));
        // A signal goes by its port's name, or every part would bring all of its outputs along.
        let name = if is_signal && !query.contains(':') { name.rsplit(':').next()? } else { &name };
        Some((name != query, name.find(&query)? > 0, is_signal, name.len()))
    };
    let mut ranked: Vec<_> =
        parts.chain(signals.map(Found::Signal)).filter_map(|found| Some((rank(found)?, found))).collect();
    ranked.sort_by_key(|&(rank, _)| rank);
    ranked.into_iter().map(|(_, found)| found).collect()
}

fn extent(found: Found, circuit: &Circuit, wires: &Query<&WireSegment>) -> Option<Rect> {
    let union = |all: Rect, one: Rect| all.union(one);
    match found {
        Found::Part(id) => circuit[id].drawings.iter().map(|drawing| area(drawing.rect)).reduce(union),
        Found::Signal(signal) => {
            let segments =
                wires.iter().filter(|wire| wire.0.strand.signal == signal).map(|wire| wire.0.segment);
            let boxes =
                segments.map(|segment| Rect::from_corners(position(segment.from), position(segment.to)));
            boxes
                .reduce(union)
                .or_else(|| extent(Found::Part(circuit[signal].source.component), circuit, wires))
        }
    }
}

fn fly_to_selection(
    (mut commands, mut finds): (MessageReader<Command>, MessageReader<Found>),
    document: Res<Document>,
    wires: Query<&WireSegment>,
    (mut selection, mut view, mut readouts): (ResMut<Selection>, ResMut<View>, ResMut<Readouts>),
) {
    let is_asked = commands.read().filter(|&&command| command == Command::FitSelection).count() > 0;
    match finds.read().last() {
        Some(&Found::Part(id)) => *selection = Selection::of([Item::Part(id)]),
        Some(&Found::Signal(id)) => *selection = Selection::of_wire(id),
        None if is_asked => {}
        None => return,
    }
    let circuit = document.circuit();
    let selected = selection.signal.map(Found::Signal).or(selection.component().map(Found::Part));
    if let (None, Some(all)) = (selected, bounds(document.design(), &selection.items)) {
        return view.fly_to(area(all).inflate(SURROUNDINGS));
    }
    let Some((found, extent)) = selected.and_then(|found| Some((found, extent(found, circuit, &wires)?)))
    else {
        return readouts.say("Nothing is selected. Click a part or a wire first");
    };
    view.fly_to(extent.inflate(SURROUNDINGS));
    readouts.say(found.name(circuit));
    readouts.subject = matches!(found, Found::Part(_)).then_some(extent);
}
