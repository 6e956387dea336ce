//! The Inspector: all that can be said of the selection, and changed.

mod field;
mod ports;
mod properties;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Button, RichText, Ui};

use self::field::{Field, Fields};
use super::command_button::command_ui;
use super::context_menu::{ALIGNING, DISTRIBUTING, FLIPPING};
use super::dock::Tab;
use super::style::{shade_fields, zoomed};
use super::{Screen, UiSystems};
use crate::app::appearance::Appearance;
use crate::app::clock::Machine;
use crate::app::commands::Command;
use crate::app::document::{Document, Opened};
use crate::app::edit::{Aids, Door, Edited, Mode, can_act};
use crate::app::problems::Problems;
use crate::app::saving::Typing;
use crate::app::selection::Selection;
use crate::design::ComponentId;
use crate::editor::{Holder, Item, Version};
use crate::parts::part_class;

/// In points.
const LABEL_WIDTH: f32 = 96.0;
const ROW_HEIGHT: f32 = 20.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<Asked>().add_systems(
        EguiPrimaryContextPass,
        (show, obey_commands, pass_on).chain().in_set(UiSystems::Panels),
    );
}

#[derive(Resource, Default)]
struct Asked {
    commands: Vec<Command>,
    /// Is to take the keyboard when the panel is next in sight.
    field: Option<Field>,
}

#[derive(SystemParam)]
struct Inspector<'w, 's> {
    document: Res<'w, Document>,
    machine: Res<'w, Machine>,
    appearance: Res<'w, Appearance>,
    selection: Res<'w, Selection>,
    mode: Res<'w, Mode>,
    aids: Res<'w, Aids>,
    problems: Res<'w, Problems>,
    door: Door<'w>,
    asked: ResMut<'w, Asked>,
    fields: Local<'s, Fields>,
    /// Of the parts and of the connections. Counting takes too long to do in every frame.
    counts: Local<'s, Option<(Version, usize, usize)>>,
    /// The button has stayed down since the colour last changed.
    is_picking_colour: Local<'s, bool>,
}

fn show(
    mut screen: Screen,
    mut inspector: Inspector,
    (edited, mut typing): (Res<Edited>, ResMut<Typing>),
    mut openings: MessageReader<Opened>,
) {
    if openings.read().count() > 0 || edited.change().is_some_and(|change| change.has_new_ids) {
        (*inspector.fields, *inspector.counts) = Default::default();
    }
    if inspector.selection.is_changed() || edited.change().is_some() {
        inspector.fields.forget_refusal();
    }
    screen.tab(Tab::Inspector, |ui| {
        shade_fields(ui);
        inspector.fields.wanted = inspector.asked.field.take();
        let subject =
            (inspector.selection.items.first(), inspector.selection.component(), inspector.selection.signal);
        egui::ScrollArea::vertical().id_salt(subject).auto_shrink(false).show(ui, |ui| {
            ui.set_max_width(ui.available_width() - 8.0);
            ui.spacing_mut().button_padding = egui::vec2(5.0, 1.0);
            ui.add_enabled_ui(inspector.mode.is_editing, |ui| inspector.ui(ui));
        });
    });
    let Inspector { fields, document, door, aids, .. } = &mut inspector;
    fields.finish(&document.editor, door, aids.grid());
    fields.report(&mut typing, aids.grid());
}

/// A field takes the keyboard from the next frame, so that the key which asked for it is not typed into it.
fn obey_commands(
    screen: Screen,
    mut commands: MessageReader<Command>,
    (mode, selection, edited): (Res<Mode>, Res<Selection>, Res<Edited>),
    mut asked: ResMut<Asked>,
    mut awaits_caption: Local<bool>,
) {
    let mut is_wanted = false;
    for command in commands.read().filter(|_| mode.is_editing) {
        is_wanted |= *command == Command::Rename;
        *awaits_caption |= *command == Command::AddCaption;
    }
    is_wanted |=
        edited.change().is_some_and(|change| std::mem::take(&mut *awaits_caption) && change.has_captions);
    let field = match selection.only_item() {
        Some(Item::Caption(index)) => Some(Field::Caption(index)),
        _ => selection.component().map(Field::Name),
    };
    if is_wanted && field.is_some() {
        asked.field = field;
        asked.commands.extend((!screen.shows(Tab::Inspector)).then_some(Command::ToggleInspector));
    }
}

fn pass_on(mut asked: ResMut<Asked>, mut commands: MessageWriter<Command>) {
    commands.write_batch(asked.commands.drain(..));
}

fn heading(ui: &mut Ui, title: &str) {
    ui.separator();
    ui.label(RichText::new(title).small().weak());
}

fn note(ui: &mut Ui, text: &str) {
    ui.add(egui::Label::new(RichText::new(text.replace('`', "")).small().weak()).wrap());
}

/// A label, and what `add` puts beside it. Returns the label's response.
fn row(ui: &mut Ui, label: impl Into<RichText>, add: impl FnOnce(&mut Ui)) -> egui::Response {
    let shown = ui.horizontal(|ui| {
        let (size, layout) = (
            egui::vec2(LABEL_WIDTH, ROW_HEIGHT) * zoomed(ui, 1.0),
            egui::Layout::left_to_right(egui::Align::Center),
        );
        let label = ui.allocate_ui_with_layout(size, layout, |ui| {
            ui.set_min_size(size);
            ui.add(egui::Label::new(label.into()).truncate())
        });
        add(ui);
        label.inner
    });
    shown.inner
}

impl Inspector<'_, '_> {
    fn ui(&mut self, ui: &mut Ui) {
        if !self.mode.is_editing {
            note(ui, "Press E to edit the design.");
        }
        match (self.selection.component(), self.selection.signal, self.selection.only_item()) {
            (Some(id), ..) => self.part_ui(ui, id),
            (_, Some(signal), _) => self.wire_ui(ui, signal),
            (.., Some(item @ Item::Caption(index))) => {
                let Some(caption) = self.document.circuit().captions.get(index) else { return };
                let has_text = Holder::Symbol(item, 0)
                    .specs(self.document.design())
                    .iter()
                    .any(|spec| spec.name == "text");
                if has_text {
                    self.fields.ui(ui, Field::Caption(index), &caption.text, "", ui.available_width());
                    self.fields.refusal_ui(ui, |field| matches!(field, Field::Caption(_)));
                    note(ui, "Shift+Enter starts a new line.");
                }
                self.measures_ui(ui, item);
                self.properties_ui(ui, Holder::Symbol(item, 0), "Symbol");
            }
            _ if self.selection.is_empty() => self.summary_ui(ui),
            _ => {
                ui.label(format!("{} items are selected.", self.selection.items.len()));
                for commands in [
                    &[Command::Arrange, Command::TogglePin, Command::MakeModule],
                    &ALIGNING[..3],
                    &ALIGNING[3..],
                    DISTRIBUTING,
                    FLIPPING,
                    &[Command::Duplicate, Command::Delete],
                ] {
                    self.buttons_ui(ui, commands);
                }
            }
        }
    }

    fn buttons_ui(&mut self, ui: &mut Ui, commands: &[Command]) {
        ui.horizontal_wrapped(|ui| {
            for &command in commands {
                let is_enabled = can_act(command, &self.mode, &self.selection, &self.document) != Some(false);
                self.asked.commands.extend(command_ui(
                    ui,
                    command,
                    Button::new(command.entry().label),
                    is_enabled,
                ));
            }
        });
    }

    fn part_ui(&mut self, ui: &mut Ui, id: ComponentId) {
        let Some(component) = self.document.design().component(id) else { return };
        let (name, class, symbols) =
            (component.name.clone(), component.class.clone(), component.graphics.len());
        row(ui, "Name", |ui| drop(self.fields.ui(ui, Field::Name(id), &name, "", ui.available_width())));
        self.fields.refusal_ui(ui, |field| matches!(field, Field::Name(_)));
        note(
            ui,
            &format!("{class}. {}", part_class(&class).map_or("No such class is known.", |class| class.help)),
        );
        self.properties_ui(ui, Holder::Part(id), "Properties");
        if self.document.circuit()[id].instance().is_some() {
            self.buttons_ui(ui, &[Command::InlineModule]);
        }
        self.ports_ui(ui, id);
        for index in 0..symbols {
            let title = if symbols == 1 { "Symbol".to_owned() } else { format!("Symbol {}", index + 1) };
            self.properties_ui(ui, Holder::Symbol(Item::Part(id), index), &title);
        }
        self.measures_ui(ui, Item::Part(id));
    }

    fn measures_ui(&mut self, ui: &mut Ui, item: Item) {
        ui.separator();
        let Some(rect) = item.bounds(self.document.design()) else {
            return note(ui, "It is simulated, but not drawn.");
        };
        for (label, numbers) in
            [("Position", [(0, rect.x), (1, rect.y)]), ("Size", [(2, rect.width), (3, rect.height)])]
        {
            row(ui, label, |ui| {
                let width = (ui.available_width() - ui.spacing().item_spacing.x) / 2.0;
                for (which, number) in numbers {
                    self.fields.ui(ui, Field::Measure(item, which), &number.to_string(), "", width);
                }
            });
        }
        self.fields.refusal_ui(ui, |field| matches!(field, Field::Measure(..)));
    }

    fn summary_ui(&mut self, ui: &mut Ui) {
        let (circuit, version) = (self.document.circuit(), self.document.editor.history().version());
        let counted = self.counts.filter(|counts| counts.0 == version).unwrap_or_else(|| {
            (
                version,
                circuit.nodes().count(),
                circuit.signals().map(|(_, signal)| signal.readers.len()).sum(),
            )
        });
        *self.counts = Some(counted);
        for (label, value) in [
            ("Design", self.document.design_name().to_owned()),
            ("Parts", counted.1.to_string()),
            ("Connections", counted.2.to_string()),
            ("Captions", circuit.captions.len().to_string()),
            ("Problems", self.problems.summary().unwrap_or_else(|| "None".to_owned())),
        ] {
            row(ui, RichText::new(label).weak(), |ui| drop(ui.add(egui::Label::new(value).truncate())));
        }
        ui.separator();
        note(ui, "Click a part, a port, a wire or a caption to change it here.");
        self.buttons_ui(ui, &[Command::AddPart, Command::AddCaption]);
    }
}
