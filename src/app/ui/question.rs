//! The dialog that asks before work is lost.

use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{Button, Key, vec2};

use super::dialogs::modal;
use super::{Screen, UiSystems};
use crate::app::document::Document;
use crate::app::pace::Pace;
use crate::app::saving::{Answer, ProgramQuestion, Question, Saving};

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Dialogs));
}

/// The title, the text, and the buttons for yes, no and cancel.
type Wording = (&'static str, String, &'static [&'static str]);

fn wording(question: &Question, name: &str) -> Wording {
    match question {
        Question::Unsaved => unsaved(name),
        Question::UnsavedGrid(name) | Question::Program(ProgramQuestion::Unsaved(name)) => unsaved(name),
        Question::ChangedOnDisk => changed(name),
        Question::Program(ProgramQuestion::ChangedOnDisk(name)) => changed(name),
        Question::Overwrite { path, .. } | Question::Program(ProgramQuestion::Overwrite(path)) => (
            "Write over the file?",
            format!("{} holds changes that were not made here. Writing over it loses them.", path.display()),
            &["Overwrite", "Save as", "Cancel"],
        ),
        Question::Recover { name, age, is_file_newer }
        | Question::Program(ProgramQuestion::Recover { name, age, is_file_newer }) => {
            left(name, *age, *is_file_newer)
        }
        Question::RecoverGrid { name, age } => left(&format!("the grid {name}"), *age, false),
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
    (saving, document, mut pace): (Res<Saving>, Res<Document>, ResMut<Pace>),
    mut answers: MessageWriter<Answer>,
) {
    let Some(question) = &saving.question else { return };
    let ((title, text, labels), mut answer) = (wording(question, document.design_name()), None);
    // The others come unasked, perhaps in the middle of typing, or destroy something.
    let takes_enter = matches!(
        question,
        Question::Unsaved
            | Question::UnsavedGrid(_)
            | Question::Recover { .. }
            | Question::RecoverGrid { .. }
            | Question::Program(ProgramQuestion::Unsaved(_) | ProgramQuestion::Recover { .. })
    );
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
