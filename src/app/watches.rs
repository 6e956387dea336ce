//! The user's expressions: their values, the breakpoints among them, and running to one.

use std::sync::Arc;

use bevy::prelude::*;

use super::AppSystems;
use super::clock::{Clock, ClockSystems, Machine};
use super::commands::Command;
use super::document::{Document, Restarted};
use super::journey::Journey;
use super::program::Sources;
use crate::circuit::Circuit;
use crate::logic::Value;
use crate::sim::{Simulator, Watch};

pub fn plugin(app: &mut App) {
    let systems = ((compile, obey_commands).chain().before(ClockSystems), evaluate.after(ClockSystems));
    app.init_resource::<Watches>().add_systems(Update, systems.in_set(AppSystems::Simulate));
}

/// They are kept as text, so they outlast the design and the program.
#[derive(Resource, Default)]
pub struct Watches {
    pub entries: Vec<Entry>,
    /// The one that the commands run to.
    pub selected: usize,
}

#[derive(Default)]
pub struct Entry {
    pub text: String,
    pub is_breakpoint: bool,
    /// The text that was last compiled, and what came of it.
    compiled: Option<(String, Result<Arc<Watch>, String>)>,
    pub value: Option<Value>,
}

impl Entry {
    pub fn watch(&self) -> Option<&Arc<Watch>> {
        self.compiled.as_ref()?.1.as_ref().ok()
    }

    pub fn error(&self) -> Option<&str> {
        self.compiled.as_ref()?.1.as_ref().err().map(String::as_str)
    }

    pub fn is_stale(&self) -> bool {
        self.compiled.as_ref().is_none_or(|(text, _)| *text != self.text)
    }
}

impl Watches {
    pub fn add(&mut self, text: String, is_breakpoint: bool) {
        self.selected = self.entries.len();
        self.entries.push(Entry { text, is_breakpoint, ..default() });
    }

    pub fn remove(&mut self, index: usize) {
        self.entries.remove(index);
        if self.selected >= index {
            self.selected = self.selected.saturating_sub(1);
        }
    }

    /// The selected one, if it can be run to.
    pub fn target(&self) -> Option<&Entry> {
        self.entries.get(self.selected).filter(|entry| entry.watch().is_some())
    }
}

pub fn compiled(simulator: &Simulator, circuit: &Circuit, text: &str) -> Result<Arc<Watch>, String> {
    simulator.watch(circuit, text).map(Arc::new).map_err(|problem| match problem.hint {
        Some(hint) => format!("{}; {hint}", problem.message),
        None => problem.message,
    })
}

/// Joined in halves, so that a long list does not nest deeply.
fn any_of(conditions: &[&str]) -> String {
    if conditions.len() < 2 {
        return conditions.concat();
    }
    let (first, second) = conditions.split_at(conditions.len() / 2);
    format!("({}) || ({})", any_of(first), any_of(second))
}

/// A condition for each breakpoint in the code that is on and sound.
fn conditions_in_code(sources: &Sources, simulator: &Simulator) -> Vec<String> {
    let counter = simulator.counter_of(sources.stage_for_breakpoints(simulator));
    let mut conditions = Vec::new();
    for file in sources.files.iter().filter(|_| simulator.program().is_some()) {
        for (&line, breakpoint) in file.breakpoints.iter().filter(|(_, it)| it.is_armed()) {
            let condition = Some(breakpoint.condition.trim()).filter(|text| !text.is_empty()).unwrap_or("1");
            let entries = file.entries_of(line).into_iter();
            conditions.extend(entries.map(|address| format!("{counter} == {address:#x} && ({condition})")));
        }
    }
    conditions
}

fn compile(
    (document, machine): (Res<Document>, Res<Machine>),
    (mut watches, mut sources): (ResMut<Watches>, ResMut<Sources>),
    mut clock: ResMut<Clock>,
    mut restarts: MessageReader<Restarted>,
    mut last_condition: Local<String>,
) {
    let has_restarted = restarts.read().count() > 0;
    let compiled = |text: &str| compiled(&machine.0, document.circuit(), text);
    for entry in watches.entries.iter_mut().filter(|entry| has_restarted || entry.is_stale()) {
        (entry.compiled, entry.value) = (Some((entry.text.clone(), compiled(&entry.text))), None);
    }
    for breakpoint in sources.files.iter_mut().flat_map(|file| file.breakpoints.values_mut()) {
        if has_restarted || breakpoint.checked != breakpoint.condition {
            breakpoint.checked.clone_from(&breakpoint.condition);
            let condition = Some(breakpoint.condition.trim()).filter(|text| !text.is_empty());
            breakpoint.error = condition.and_then(|text| compiled(text).err());
        }
    }
    let in_code = conditions_in_code(&sources, &machine.0);
    let breakpoints = watches.entries.iter().filter(|entry| entry.is_breakpoint && entry.watch().is_some());
    let conditions = breakpoints.map(|entry| &entry.text).chain(&in_code);
    let condition = any_of(&conditions.map(String::as_str).collect::<Vec<_>>());
    if has_restarted || condition != *last_condition {
        clock.breakpoint = None;
        match compiled(&condition) {
            _ if condition.is_empty() => {}
            Ok(watch) => clock.breakpoint = Some(watch),
            Err(reason) => clock.status = format!("The breakpoints are off: {reason}"),
        }
        *last_condition = condition;
    }
}

fn obey_commands(
    mut commands: MessageReader<Command>,
    (document, machine, watches): (Res<Document>, Res<Machine>, Res<Watches>),
    mut clock: ResMut<Clock>,
) {
    for &command in commands.read() {
        let Some(Entry { text, .. }) = watches.target() else { continue };
        let text = match command {
            Command::RunToWatch | Command::BackToWatch => text.clone(),
            Command::BackToChange => format!("changed({text})"),
            _ => continue,
        };
        match compiled(&machine.0, document.circuit(), &text) {
            Ok(condition) if command == Command::RunToWatch => clock.set_out(
                Journey::Until { condition: Some(condition), last: u64::MAX },
                format!("Running to {text}"),
            ),
            Ok(condition) => clock.set_out(
                Journey::Back { condition, origin: machine.0.cycle() },
                format!("Running back to {text}"),
            ),
            Err(reason) => clock.status = reason,
        }
    }
}

fn evaluate(
    mut machine: ResMut<Machine>,
    mut watches: ResMut<Watches>,
    clock: Res<Clock>,
    mut was_hurrying: Local<bool>,
) {
    let is_hurrying = clock.is_hurrying();
    let has_moved = std::mem::replace(&mut *was_hurrying, is_hurrying) || machine.is_changed();
    let simulator = &mut machine.bypass_change_detection().0;
    for entry in watches.entries.iter_mut().filter(|entry| has_moved || entry.value.is_none()) {
        entry.value = entry.watch().map(|watch| {
            let value = simulator.evaluate(watch);
            // `changed` needs the cycle before, and a step back is too slow to take at speed.
            if value.width == 1 && value.bits.is_some() && entry.text.contains("changed") && !is_hurrying {
                Value::new(simulator.holds_now(watch).into(), 1)
            } else {
                value
            }
        });
    }
}
