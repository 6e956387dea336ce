//! The panel beside a comparison: the outputs that are not proved the same, and the counterexample's inputs.

use bevy_egui::egui::{self, Button, RichText, ScrollArea, Ui, vec2};

use super::{LETTERS, spelled};
use crate::app::commands::Command;
use crate::app::comparing::Pair;
use crate::app::ui::command_button::command_ui;
use crate::app::ui::style::colour;
use crate::equivalence::Verdict;
use crate::scene::{Ink, Motif, Theme};

const WIDTH: f32 = 210.0;
const ROW_HEIGHT: f32 = 22.0;

pub enum Choice {
    /// An index into the comparison's outputs.
    Output(usize),
    Command(Command),
}

pub fn ui(ui: &mut Ui, pair: &Pair, theme: &Theme) -> Option<Choice> {
    let outputs = &pair.comparison.outputs;
    let mut open: Vec<usize> =
        (0..outputs.len()).filter(|&at| outputs[at].1 != Verdict::Equivalent).collect();
    if open.is_empty() {
        return None;
    }
    open.sort_by_key(|&at| !matches!(outputs[at].1, Verdict::Different(_)));
    let panel = egui::Panel::right("findings").resizable(false).exact_size(WIDTH);
    let shown = panel.show_inside(ui, |ui| {
        ui.add_space(6.0);
        ui.heading("Outputs");
        let tallest = ui.available_height() * if pair.difference.is_some() { 0.4 } else { 0.9 };
        let mut choice = None;
        let list = ScrollArea::vertical().id_salt("outputs").max_height(tallest);
        list.show_rows(ui, ROW_HEIGHT, open.len(), |ui, rows| {
            for &output in &open[rows] {
                if output_ui(ui, pair, output, theme) {
                    choice = Some(Choice::Output(output));
                }
            }
        });
        if open.len() < outputs.len() {
            ui.weak(format!("{} more proved the same", outputs.len() - open.len()));
        }
        pair.difference.and_then(|_| inputs_ui(ui, pair)).map(Choice::Command).or(choice)
    });
    shown.inner
}

/// Returns whether it was clicked.
fn output_ui(ui: &mut Ui, pair: &Pair, output: usize, theme: &Theme) -> bool {
    let (parts, verdict) = pair.comparison.outputs[output];
    let (word, ink) = match verdict {
        Verdict::Different(_) => ("different".to_owned(), Ink::Fault),
        Verdict::Unpaired => (format!("only in {}", LETTERS[usize::from(parts[0].is_none())]), Ink::Fault),
        _ => ("undecided".to_owned(), Ink::Note),
    };
    ui.spacing_mut().button_padding = vec2(6.0, 1.0);
    let row = Button::selectable(false, RichText::new(pair.label(parts)).monospace())
        .right_text(RichText::new(word).color(colour(theme, ink)))
        .truncate()
        .min_size(vec2(ui.available_width(), ROW_HEIGHT));
    ui.add(row).clicked()
}

fn inputs_ui(ui: &mut Ui, pair: &Pair) -> Option<Command> {
    ui.separator();
    ui.heading("Counterexample");
    let (cycle, last) = (pair.cycle(), pair.last_cycle());
    let steps = (last > 0).then(|| {
        let row = ui.horizontal(|ui| {
            let back = command_ui(ui, Command::CounterexampleBack, Button::new("⏴"), cycle > 0);
            let on = command_ui(ui, Command::CounterexampleOn, Button::new("⏵"), cycle < last);
            ui.label(format!("Cycle {cycle} of {last}"));
            back.or(on)
        });
        row.inner
    });
    let (inputs, height) = (&pair.comparison.inputs, ui.text_style_height(&egui::TextStyle::Monospace));
    let list = ScrollArea::vertical().id_salt("inputs").auto_shrink(false);
    list.show_rows(ui, height, inputs.len(), |ui, rows| {
        for &input in &inputs[rows] {
            let value = (0..2).find_map(|side| Some(spelled(pair, side, Motif::Part(input[side]?))));
            let line = format!("{} = {}", pair.label(input), value.unwrap_or_default());
            ui.add(egui::Label::new(RichText::new(line).monospace()).truncate());
        }
    });
    steps.flatten()
}
