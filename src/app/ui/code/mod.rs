//! The Code panel: the program's sources, with what they became and where the processor is in them.

mod bar;
mod margin;
mod remark;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Align2, TextStyle, Ui};

pub use self::bar::examples_ui;
use self::margin::{Columns, Margin};
use super::dock::Tab;
use super::text_editor::{Dressing, TextEditor};
use super::{Screen, UiSystems};
use crate::app::appearance::Appearance;
use crate::app::clock::Machine;
use crate::app::commands::Command;
use crate::app::document::{Document, OpenRequest};
use crate::app::inspect::Inspection;
use crate::app::pace::Pace;
use crate::app::program::Sources;
use crate::scene::Theme;
use crate::sim::Simulator;
use crate::text::{self, Rows};

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Panels));
}

/// What the panel shows besides the sources.
#[derive(Clone, Copy)]
struct Scene<'a> {
    document: &'a Document,
    simulator: &'a Simulator,
    inspection: &'a Inspection,
    theme: &'a Theme,
}

/// What the user asked for in one frame.
#[derive(Default)]
struct Wishes {
    commands: Vec<Command>,
    requests: Vec<OpenRequest>,
}

#[derive(Default)]
struct CodePanel {
    /// For each file that has been in sight, by its name.
    editors: Vec<(String, TextEditor)>,
    /// The program that they are for.
    opened: usize,
    /// The cycle and the instruction that were last scrolled to. Until they change, the user scrolls freely.
    followed: Option<(u64, u32)>,
    options: Options,
    /// The line whose breakpoint has its menu open.
    menu_line: usize,
}

#[derive(Clone, Copy)]
struct Options {
    /// Unless the user has chosen, these two show where there is room.
    shows_addresses: Option<bool>,
    shows_words: Option<bool>,
    expands: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { shows_addresses: None, shows_words: None, expands: true }
    }
}

fn show(
    mut screen: Screen,
    (document, machine, appearance): (Res<Document>, Res<Machine>, Res<Appearance>),
    (mut sources, inspection, mut pace): (ResMut<Sources>, Res<Inspection>, ResMut<Pace>),
    (mut commands, mut requests): (MessageWriter<Command>, MessageWriter<OpenRequest>),
    mut panel: Local<CodePanel>,
) {
    let scene = Scene {
        document: &document,
        simulator: &machine.0,
        inspection: &inspection,
        theme: &appearance.theme,
    };
    let state = |sources: &Sources| {
        let breakpoints = sources.file().map(|file| file.breakpoints.len());
        (sources.edition(), sources.dialect, sources.current, sources.has_focus, breakpoints)
    };
    let (before, mut wishes) = (state(&sources), Wishes::default());
    if !screen.shows(Tab::Code) {
        sources.has_focus = false;
    }
    screen.tab(Tab::Code, |ui| panel.ui(ui, &mut sources, scene, &mut wishes));
    if before != state(&sources) || !wishes.requests.is_empty() {
        pace.animate();
    }
    commands.write_batch(wishes.commands);
    requests.write_batch(wishes.requests);
}

/// The address in each stage. A processor that is no pipeline has one stage.
fn stages(simulator: &Simulator) -> Vec<Option<u32>> {
    if simulator.stage_names().is_empty() { vec![simulator.program_counter()] } else { simulator.stages() }
}

impl CodePanel {
    fn ui(&mut self, ui: &mut Ui, sources: &mut Sources, scene: Scene, wishes: &mut Wishes) {
        if std::mem::replace(&mut self.opened, sources.opened) != sources.opened {
            (self.editors, self.followed) = (Vec::new(), None);
        }
        if sources.files.is_empty() {
            return bar::welcome_ui(ui, scene.document, wishes);
        }
        let followed = self.follow(sources, scene);
        let columns = Columns::fitting(ui, self.options, scene.simulator);
        bar::ui(ui, sources, (&mut self.options, columns), scene, wishes);
        let mut room = ui.available_rect_before_wrap();
        let has_jumped = remark::ui(ui, &mut room, sources, scene);
        let ui = &mut ui.new_child(egui::UiBuilder::new().id(ui.id().with("editor")).max_rect(room));

        let (wants_focus, current) = (std::mem::take(&mut sources.wants_focus), sources.current);
        let file = &mut sources.files[current];
        let index =
            self.editors.iter().position(|(name, _)| *name == file.name).unwrap_or(self.editors.len());
        if index == self.editors.len() {
            self.editors.push((file.name.clone(), TextEditor::default()));
        }
        let (editor, plain) = (&mut self.editors[index].1, Rows::default());
        let expands = self.options.expands;
        let rows = if expands { &file.expanded } else { &plain };
        let row_of = |address: u32| {
            let line = file.line_of(address)?;
            let words =
                file.code_at(line).filter(|code| expands && !code.is_as_written).map(|code| &code.words);
            let below = words.and_then(|words| words.iter().position(|word| word.address == address));
            Some(rows.row_of(line) + below.map_or(0, |index| index + 1))
        };
        if let Some(row) = followed.and_then(row_of) {
            editor.show_rows(row, stages(scene.simulator).into_iter().flatten().filter_map(row_of).collect());
        }
        if has_jumped {
            editor.show_cursor();
        }
        if wants_focus || has_jumped {
            editor.take_focus();
        }
        let dressing = Dressing {
            highlighter: text::assembly,
            marks: &file.marks,
            bands: &[],
            stamp: file.marked,
            theme: scene.theme,
            rows,
            margin: Some(columns.width()),
        };
        let activity = editor.ui(ui, &mut file.buffer, &dressing);
        sources.has_focus = activity.has_focus;
        let Some(page) = activity.page else { return };
        if file.buffer.text().len_chars() == 0 && !file.buffer.is_read_only {
            let (font, ink) = (TextStyle::Monospace.resolve(ui.style()), ui.visuals().weak_text_color());
            let corner = page.text.min + egui::vec2(page.cell.x, 0.0);
            ui.painter().text(corner, Align2::LEFT_TOP, "Type or paste a program", font, ink);
        }
        let margin = Margin { page: &page, columns, expands, scene };
        margin.paint(ui, file);
        margin.respond(ui, file, &mut self.menu_line);
    }

    /// Turns to the file of the instruction that matters most, and returns its address if that is news.
    fn follow(&mut self, sources: &mut Sources, scene: Scene) -> Option<u32> {
        let (stages, cycle) = (stages(scene.simulator), scene.simulator.cycle());
        let has_breakpoint = |&address: &u32| {
            sources
                .place_of(address)
                .is_some_and(|(file, line)| sources.files[file].breakpoints.contains_key(&line))
        };
        let stopped = stages[sources.stage_for_breakpoints(scene.simulator)].filter(has_breakpoint);
        let mut candidates =
            scene.singled_out().into_iter().chain(stopped).chain(stages.into_iter().flatten());
        let (address, (file, _)) =
            candidates.find_map(|address| Some((address, sources.place_of(address)?)))?;
        let before = self.followed.replace((cycle, address));
        // Typing starts the run afresh, which must not take the view from the cursor.
        if before == self.followed || (sources.has_focus && cycle == 0) {
            return None;
        }
        if !sources.has_focus {
            sources.current = file;
        }
        Some(address)
    }
}

impl Scene<'_> {
    /// The instruction that made the write that was searched for, or else the one at fault.
    fn singled_out(self) -> Option<u32> {
        let writer = self.inspection.write.as_ref().and_then(|(write, _)| write.instruction.as_ref());
        Some(writer.or_else(|| self.simulator.fault()?.instruction.as_ref())?.address)
    }
}
