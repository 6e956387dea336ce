//! The dialog that asks before work is lost.

use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{Button, Key, vec2};

use super::dialogs::modal;
use super::{Screen, UiSystems};
use crate::app::pace::Pace;
use crate::app::saving::{Answer, Question, Saving};

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Dialogs));
}

/// The title, the text, and the buttons for yes, no and cancel.
type Wording = (&'static str, String, &'static [&'static str]);

fn wording(question: &Question) -> Wording {
    match question {
        Question::Unsaved(name) => unsaved(name),
        Question::ChangedOnDisk(name) => changed(name),
        Question::Overwrite { path, input } => {
            let text = match input {
                Some(input) => {
                    format!("{} has been read as {input}. Writing over it loses that.", path.display())
                }
                None => format!(
                    "{} holds changes that were not made here. Writing over it loses them.",
                    path.display()
                ),
            };
            ("Write over the file?", text, &["Overwrite", "Save as", "Cancel"])
        }
        Question::Recover { name, age, is_file_newer } => left(name, *age, *is_file_newer),
        Question::ReplaceDesign { own, built_in } => (
            "Open another design?",
            format!(
                "{own} is not a processor, so it cannot run this example. Close it, and open the built-in {built_in}?"
            ),
            &["Open", "Cancel"],
        ),
    }
}

fn left(name: &str, age: Duration, is_file_newer: bool) -> Wording {
    let caution = if is_file_newer { " The file has been changed since." } else { "" };
    let text = format!("Latchwork ended with unsaved changes to {name}, made {}.{caution}", ago(age));
    ("Restore unsaved work?", text, &["Restore", "Discard", "Later"])
}

fn unsaved(name: &str) -> Wording {
    ("Save your changes?", format!("The changes to {name} are not saved."), &["Save", "Discard", "Cancel"])
}

fn changed(name: &str) -> Wording {
    let text =
        format!("Another program has changed {name}, and you have unsaved edits. Undo takes a reload back.");
    ("The file has changed", text, &["Reload", "Keep my edits"])
}

fn ago(age: Duration) -> String {
    match age.as_secs() / 60 {
        0..2 => "a moment ago".to_owned(),
        minutes @ 2..120 => format!("{minutes} minutes ago"),
        minutes @ 120..2880 => format!("{} hours ago", minutes / 60),
        minutes => format!("{} days ago", minutes / 1440),
    }
}

fn show(
    mut screen: Screen,
    (saving, mut pace): (Res<Saving>, ResMut<Pace>),
    mut answers: MessageWriter<Answer>,
) {
    let Some(question) = &saving.question else { return };
    let ((title, text, labels), mut answer) = (wording(question), None);
    // The others come unasked, perhaps in the middle of typing, or destroy something.
    let takes_enter = !matches!(question, Question::ChangedOnDisk(_) | Question::Overwrite { .. });
    let is_closed = modal(&mut screen, title, |ui| {
        ui.label(text);
        ui.horizontal(|ui| {
            for (label, meaning) in labels.iter().zip([Answer::Yes, Answer::No, Answer::Cancel]) {
                let button = Button::new(*label).selected(takes_enter && meaning == Answer::Yes);
                answer = ui.add(button.min_size(vec2(84.0, 0.0))).clicked().then_some(meaning).or(answer);
            }
        });
        if takes_enter && ui.input(|input| input.key_pressed(Key::Enter)) {
            answer.get_or_insert(Answer::Yes);
        }
    });
    if let Some(answer) = answer.or(is_closed.then_some(Answer::Cancel)) {
        answers.write(answer);
        pace.animate();
    }
}
