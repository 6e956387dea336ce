//! The Inspector's text fields. What is typed takes effect on Enter or on leaving the field, and Escape drops it.

use std::sync::Arc;

use bevy_egui::egui::text::{CCursor, CCursorRange};
use bevy_egui::egui::{self, Key, KeyboardShortcut, Modifiers, RichText, TextEdit, Ui};

use crate::app::edit::Door;
use crate::app::saving::{self, PendingEdit};
use crate::circuit::PortId;
use crate::design::{ComponentId, Direction, Edit, MAX_COORDINATE};
use crate::editor::{self, Editor, Holder, Item, SMALLEST_SIDE, Verdict};
use crate::geometry::{Point, Rect};

const GONE: &str = "That is gone";

/// Something that can be given a new value as text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Field {
    Name(ComponentId),
    Caption(usize),
    /// One of x, y, width and height.
    Measure(Item, usize),
    /// No text resets it.
    Property(Holder, String),
    /// The new `name=value` of a property whose name the user chooses.
    NewProperty(Holder),
    /// The name of the port to connect this one to.
    Connection(Direction, PortId),
}

impl Field {
    fn edits(&self, editor: &Editor, text: &str, grid: i32) -> Result<(&'static str, Vec<Edit>), String> {
        let (design, circuit) = (editor.design(), editor.circuit());
        Ok(match *self {
            Self::Name(id) => ("rename", editor::renamed(design, circuit, id, text)?),
            Self::Caption(index) => ("caption", vec![editor::caption_reworded(design, index, text)?]),
            Self::Measure(item, which) => measured(editor, item, which, text)?,
            Self::Property(holder, ref name) => {
                let value = Some(text).filter(|text| !text.is_empty());
                ("property", editor::property_set(editor, holder, name, value, grid)?)
            }
            Self::NewProperty(holder) => {
                let (name, value) = text.split_once('=').ok_or("Write it as name = value")?;
                ("property", editor::property_set(editor, holder, name.trim(), Some(value.trim()), grid)?)
            }
            Self::Connection(direction, port) => {
                ("connect", connected(editor, direction, port, text.trim())?)
            }
        })
    }

    pub fn submit(self, door: &mut Door, text: String, grid: i32) {
        door.submit(move |desk| {
            let (label, edits) = self.edits(desk.editor, &text, grid)?;
            desk.editor.edit(label, edits);
            Ok(())
        });
    }
}

fn measured(
    editor: &Editor,
    item: Item,
    which: usize,
    text: &str,
) -> Result<(&'static str, Vec<Edit>), String> {
    let (design, least) = (editor.design(), if which < 2 { 0 } else { SMALLEST_SIDE });
    let old = item.bounds(design).ok_or(GONE)?;
    let mut numbers = [old.x, old.y, old.width, old.height];
    numbers[which] = (text.trim().parse().ok().filter(|number| (least..=MAX_COORDINATE).contains(number)))
        .ok_or_else(|| format!("Give a whole number from {least} to {MAX_COORDINATE}"))?;
    let [x, y, width, height] = numbers;
    Ok(match which {
        ..2 => (
            "move",
            editor::moved_together(design, editor.circuit(), &[item].into(), Point::new(x, y) - old.origin()),
        ),
        _ => ("resize", editor::resized(design, item, Rect::new(x, y, width, height)).into_iter().collect()),
    })
}

pub const fn opposite(direction: Direction) -> Direction {
    match direction {
        Direction::In => Direction::Out,
        Direction::Out => Direction::In,
    }
}

/// No name leaves an input open.
fn connected(editor: &Editor, direction: Direction, port: PortId, name: &str) -> Result<Vec<Edit>, String> {
    let (circuit, towards) = (editor.circuit(), opposite(direction));
    circuit.node(port.component).and_then(|node| node.part.ports(direction).get(port.index)).ok_or(GONE)?;
    if name.is_empty() && direction == Direction::In {
        return Ok(editor::disconnected(editor, &[port]).into());
    }
    let only_port = || {
        let component = circuit.component_named(name)?;
        (circuit[component].part.ports(towards).len() == 1).then_some(PortId { component, index: 0 })
    };
    let other = circuit.find_port(towards, name).or_else(only_port).ok_or_else(|| {
        let problem = circuit.explain_missing_port(towards, name);
        format!("{}: {}", problem.message, problem.hint.unwrap_or_default()).replace('`', "")
    })?;
    let ends = [(direction, port), (towards, other)];
    match editor::judge_connection(circuit, ends) {
        Verdict::Refused(reason) => Err(reason),
        _ => {
            Ok(vec![editor::connect(editor.design(), circuit, ends).ok_or("The file cannot hold that name")?])
        }
    }
}

struct Typing {
    field: Field,
    text: String,
    before: String,
    is_seen: bool,
}

#[derive(Default)]
pub struct Fields {
    typing: Option<Typing>,
    /// Finished in this frame.
    done: Vec<Typing>,
    /// It stays in its field, with the reason, to be mended.
    refused: Option<(Typing, String)>,
    /// Is to take the keyboard.
    pub wanted: Option<Field>,
}

impl Fields {
    pub fn ui(&mut self, ui: &mut Ui, field: Field, value: &str, hint: &str, width: f32) -> egui::Response {
        let id = egui::Id::new(("inspector", &field));
        let kept = self
            .typing
            .iter()
            .chain(self.refused.as_ref().map(|each| &each.0))
            .find(|each| each.field == field);
        let mut text = kept.map_or(value, |typing| &typing.text).to_owned();
        let widget = match field {
            Field::Caption(_) => TextEdit::multiline(&mut text)
                .desired_rows(2)
                .return_key(KeyboardShortcut::new(Modifiers::SHIFT, Key::Enter)),
            // A long value wraps.
            Field::Property(..) => TextEdit::multiline(&mut text).desired_rows(1).return_key(None),
            _ => TextEdit::singleline(&mut text),
        };
        let mut output = widget.id(id).hint_text(hint).desired_width(width - 8.0).show(ui);
        let response = output.response.response.clone();
        let is_wanted = self.wanted.take_if(|wanted| *wanted == field).is_some();
        if is_wanted {
            response.request_focus();
            response.scroll_to_me(None);
        }
        if is_wanted || response.gained_focus() {
            let all = CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()));
            output.state.cursor.set_char_range(Some(all));
            output.state.store(ui.ctx(), id);
        }
        let [is_entered, is_escaped] = [Key::Enter, Key::Escape]
            .map(|key| ui.input(|input| input.key_pressed(key) && !input.modifiers.shift));
        let has_focus = ui.memory(|memory| memory.has_focus(id));
        if has_focus || response.changed() || self.is_typing(&field) {
            self.done.extend(self.typing.take_if(|typing| typing.field != field));
            self.typing =
                Some(Typing { field, text, before: value.to_owned(), is_seen: has_focus && !is_entered });
            if is_escaped {
                (self.typing, self.refused) = (None, None);
            } else if is_entered {
                response.surrender_focus();
            }
        }
        response
    }

    pub fn is_typing(&self, field: &Field) -> bool {
        self.typing.as_ref().is_some_and(|typing| typing.field == *field)
    }

    /// Says why the text of one of these fields was refused.
    pub fn refusal_ui(&self, ui: &mut Ui, is_here: impl Fn(&Field) -> bool) {
        if let Some((_, reason)) = self.refused.as_ref().filter(|(typing, _)| is_here(&typing.field)) {
            ui.add(egui::Label::new(RichText::new(reason).small().color(ui.visuals().error_fg_color)).wrap());
        }
    }

    /// Tells saving of the text that has not reached the design.
    pub fn report(&self, report: &mut saving::Typing, grid: i32) {
        report.refusal = self.refused.as_ref().map(|(_, reason)| reason.clone());
        report.pending = self.typing.as_ref().filter(|typing| typing.text != typing.before).map(|typing| {
            let (field, text) = (typing.field.clone(), typing.text.clone());
            let edits =
                move |editor: &Editor| field.edits(editor, &text, grid).map(|it| it.1).unwrap_or_default();
            PendingEdit { text: typing.text.clone(), edits: Arc::new(edits) }
        });
    }

    pub fn forget_refusal(&mut self) {
        self.refused = None;
    }

    /// Ends the frame. A field that is no longer shown counts as left, as when the user clicks another part.
    pub fn finish(&mut self, editor: &Editor, door: &mut Door, grid: i32) {
        self.done.extend(self.typing.take_if(|typing| !std::mem::take(&mut typing.is_seen)));
        for typing in std::mem::take(&mut self.done) {
            self.refused = None;
            if typing.text != typing.before {
                // The door tells of a refusal too, as the field may be out of sight by now.
                typing.field.clone().submit(door, typing.text.clone(), grid);
                self.refused =
                    typing.field.edits(editor, &typing.text, grid).err().map(|reason| (typing, reason));
            }
        }
    }
}
