//! What the user does with registers and memory: looks at a place, sets its value, and asks who wrote it.

use std::sync::{Arc, OnceLock};

use bevy::prelude::*;

use super::AppSystems;
use super::clock::{Clock, ClockSystems, Machine};
use super::commands::Command;
use super::document::{Document, Restarted};
use super::journey::Journey;
use super::layout::{Raise, Tab};
use super::pace::Pace;
use super::program::Sources;
use super::watches::compiled;
use crate::mips::Program;
use crate::sim::{Cell, Simulator, Write};

pub const STACK_POINTER: Cell = Cell::Register(29);

pub fn plugin(app: &mut App) {
    let systems =
        ((forget, obey, trace).chain().before(ClockSystems), (take_write, follow).after(ClockSystems));
    app.init_resource::<Inspection>()
        .add_message::<Inquiry>()
        .add_systems(Update, systems.in_set(AppSystems::Simulate));
}

/// The texts are expressions.
#[derive(Message)]
pub enum Inquiry {
    /// The word of memory at this address.
    Show(String),
    Set(Cell, String),
}

#[derive(Resource, Default)]
pub struct Inspection {
    pub selected: Option<Cell>,
    /// The Memory panel is to scroll to this word.
    pub wanted_address: Option<u32>,
    pub follows_stack: bool,
    /// Why the last inquiry came to nothing, and the panel that it came from.
    pub complaint: Option<(Tab, String)>,
    /// The one that was last searched for, and a sentence on it. They last while its cycle is shown.
    pub write: Option<(Write, String)>,
    /// The special registers that have changed since the cycle before.
    pub changed: Vec<&'static str>,
    search: Option<(Cell, Arc<OnceLock<Option<Write>>>)>,
    /// The word that `$sp` was last followed to.
    stack_top: Option<u32>,
}

/// A word goes by the label at or before it in its section, such as `array+8`.
pub fn name_of(cell: Cell, document: &Document) -> String {
    match cell {
        Cell::Register(index) => {
            document.register_file.map_or(format!("${index}"), |file| file.name(index, false))
        }
        Cell::Special(name) => format!("${name}"),
        Cell::Word(address) => document
            .program()
            .and_then(|program| labelled(program, address))
            .unwrap_or(format!("{address:#010x}")),
    }
}

fn labelled(program: &Program, address: u32) -> Option<String> {
    let section = program.sections.iter().find(|section| section.holds(address))?;
    let (&start, names) = program.labels.range(section.address..=address).next_back()?;
    let name = names.first()?;
    Some(if start == address { name.clone() } else { format!("{name}+{}", address - start) })
}

/// A character in quotes stands for its code.
fn word_of(text: &str, simulator: &mut Simulator, document: &Document) -> Result<u32, String> {
    if let ['\'', letter, '\''] = text.trim().chars().collect::<Vec<_>>()[..] {
        return Ok(letter.into());
    }
    let value = simulator.evaluate(&*compiled(simulator, document.circuit(), text)?);
    let (bits, signed) =
        value.bits.zip(value.signed()).ok_or(format!("`{text}` has no value in this cycle"))?;
    let word = u32::try_from(bits).ok().or_else(|| Some(i32::try_from(signed).ok()? as u32));
    word.ok_or(format!("`{text}` does not fit in 32 bits"))
}

fn forget(mut restarts: MessageReader<Restarted>, mut inspection: ResMut<Inspection>) {
    if restarts.read().count() > 0 {
        *inspection = Inspection { follows_stack: inspection.follows_stack, ..default() };
    }
}

fn obey(
    mut inquiries: MessageReader<Inquiry>,
    (mut inspection, document): (ResMut<Inspection>, Res<Document>),
    (mut machine, mut clock, mut pace): (ResMut<Machine>, ResMut<Clock>, ResMut<Pace>),
    mut raises: MessageWriter<Raise>,
) {
    for inquiry in inquiries.read() {
        pace.animate();
        let simulator = &mut machine.0;
        let (tab, outcome) = match inquiry {
            Inquiry::Show(text) => {
                let shown = word_of(text, simulator, &document).and_then(|address| {
                    simulator
                        .memory()
                        .word(address)
                        .ok_or(format!("there is no memory at {address:#010x}"))?;
                    (inspection.wanted_address, inspection.follows_stack) = (Some(address & !3), false);
                    inspection.selected = Some(Cell::Word(address & !3));
                    Ok(())
                });
                raises.write(Raise(Tab::Memory));
                (Tab::Memory, shown)
            }
            Inquiry::Set(cell, text) => {
                let set = word_of(text, simulator, &document).and_then(|bits| simulator.poke(*cell, bits));
                if set.is_ok() {
                    clock.forget_future(simulator.cycle());
                    inspection.write = None;
                }
                (panel_of(*cell), set)
            }
        };
        inspection.complaint = outcome.err().map(|reason| (tab, reason));
    }
}

fn trace(
    mut commands: MessageReader<Command>,
    (mut inspection, document): (ResMut<Inspection>, Res<Document>),
    (mut machine, mut clock): (ResMut<Machine>, ResMut<Clock>),
    mut raises: MessageWriter<Raise>,
) {
    if !commands.is_empty() {
        inspection.complaint = None;
    }
    let is_asked = commands.read().filter(|&&command| command == Command::BackToWrite).count() > 0;
    let Some(cell) = inspection.selected.filter(|_| is_asked) else { return };
    let origin = machine.0.cycle();
    // To ask again is to ask for the write before.
    if inspection.write.as_ref().is_some_and(|(write, _)| (write.cell, write.shown_from) == (cell, origin)) {
        if origin == 0 {
            return inspection.find_no_write(cell, &document, &mut raises);
        }
        machine.0.step_back();
    }
    let found = Arc::new(OnceLock::new());
    let purpose = format!("Looking for the last write to {}", name_of(cell, &document));
    clock.set_out(Journey::ToWrite { cell, origin, found: found.clone() }, purpose);
    inspection.search = Some((cell, found));
}

impl Inspection {
    fn find_no_write(&mut self, cell: Cell, document: &Document, raises: &mut MessageWriter<Raise>) {
        self.complaint =
            Some((panel_of(cell), format!("Nothing wrote {} before this.", name_of(cell, document))));
        raises.write(Raise(panel_of(cell)));
    }

    /// The write that was gone to, while the cell waits for the clock edge to take its value.
    pub fn pending(&self, simulator: &Simulator) -> Option<&Write> {
        let (write, _) = self.write.as_ref()?;
        (write.cycle..write.shown_from).contains(&simulator.cycle()).then_some(write)
    }
}

pub const fn panel_of(cell: Cell) -> Tab {
    if matches!(cell, Cell::Word(_)) { Tab::Memory } else { Tab::Registers }
}

fn take_write(
    (mut inspection, document, sources): (ResMut<Inspection>, Res<Document>, Res<Sources>),
    (machine, mut clock, mut pace): (Res<Machine>, ResMut<Clock>, ResMut<Pace>),
    mut raises: MessageWriter<Raise>,
) {
    if !clock.is_busy() || clock.is_running {
        inspection.write.take_if(|(write, _)| write.cycle != machine.0.cycle());
    }
    let Some((cell, found)) = inspection.search.take_if(|(_, found)| found.get().is_some()) else { return };
    pace.animate();
    let Some(write) = found.get().cloned().flatten() else {
        clock.status.clear();
        return inspection.find_no_write(cell, &document, &mut raises);
    };
    let value = match write.value.bits.zip(write.value.signed()) {
        Some((bits, 0..10)) => bits.to_string(),
        Some((bits, signed)) => format!("{signed} ({bits:#x})"),
        None => "x".to_owned(),
    };
    let writer = match &write.instruction {
        _ if write.is_poke => "You put".to_owned(),
        Some(instruction) => {
            let place = sources.place_of(instruction.address).map(|place| sources.describe(place));
            let place = place.unwrap_or(format!("{:#010x}", instruction.address));
            format!("`{}` at {place} puts", instruction.text)
        }
        None => "The design puts".to_owned(),
    };
    let sentence = format!("{writer} {value} in {}, in cycle {}.", name_of(cell, &document), write.cycle);
    // The Code panel tells of an instruction's write.
    if write.instruction.is_some() {
        raises.write(Raise(Tab::Code));
    } else {
        clock.status.clone_from(&sentence);
    }
    inspection.write = Some((write, sentence));
}

fn follow(
    (mut inspection, mut machine, clock): (ResMut<Inspection>, ResMut<Machine>, Res<Clock>),
    mut marked: Local<Option<(u64, Vec<Option<u32>>)>>,
) {
    let simulator = &mut machine.bypass_change_detection().0;
    let top = simulator.cell(STACK_POINTER).and_then(|value| value.low());
    let top = top.filter(|_| inspection.follows_stack).map(|top| top & !3);
    if std::mem::replace(&mut inspection.stack_top, top) != top {
        inspection.wanted_address = top.or(inspection.wanted_address);
    }
    // A step back is too slow to take at speed.
    let specials = || simulator.special_registers().map(|(_, value)| value.low()).collect();
    let now = (!clock.is_hurrying()).then(|| (simulator.cycle(), specials()));
    if *marked != now {
        inspection.changed = if now.is_some() { simulator.changed_special_registers() } else { Vec::new() };
        *marked = now;
    }
}
