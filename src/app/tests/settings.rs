//! What is kept from one run to the next.

use std::fs;

use super::saving::Desktop;
use super::*;
use crate::app::appearance::Appearance;
use crate::app::commands::Command;
use crate::app::edit::Aids;
use crate::app::presenting::Presentation;
use crate::app::settings::{Keeper, Recent};

fn quit(mut bench: Bench) {
    bench.send(Command::Quit);
}

#[test]
fn two_windows_keep_each_others_settings_and_a_flag_is_not_kept() {
    let desktop = Desktop::new();
    let mut first = desktop.open();
    let toggle = || Project::open(Path::new(TOGGLE), None).unwrap();
    let mut second = desktop.start(toggle(), |launch| launch.theme = Some(Theme::CONTRAST));
    first.send(Command::NextTheme);
    first.send(Command::LargerText);
    quit(first);
    second.send(Command::ToggleGrid);
    quit(second);

    let next = desktop.open();
    assert_eq!(
        (&next.get::<Appearance>().theme, next.get::<Presentation>().text_scale),
        (&Theme::DARK, 1.25)
    );
    assert!(!next.get::<Aids>().shows_grid);
    assert_eq!(
        next.get::<Recent>().0,
        [&desktop.design, Path::new(TOGGLE)].map(|path| path.canonicalize().unwrap())
    );
    let flagged = desktop.start(toggle(), |launch| launch.theme = Some(Theme::LIGHT));
    assert_eq!(flagged.get::<Appearance>().theme, Theme::LIGHT);
}

#[test]
fn settings_that_cannot_be_used_are_reported_and_left_alone() {
    let desktop = Desktop::new();
    let path = desktop.root.path().join("config/settings.json");
    fs::create_dir(path.parent().unwrap()).unwrap();
    let no_canvas = r#"{"version": 1, "layouts": {"editing":
        {"docked": {"tabs": {"tabs": ["parts"], "front": 0}}, "floating": []}}}"#;
    for (text, complaint) in [
        ("{", "line 1"),
        (r#"{"version": 9}"#, "newer"),
        (r#"{"version": 1, "theme": "pink"}"#, "pink"),
        (no_canvas, "layouts"),
    ] {
        fs::write(&path, text).unwrap();
        let mut bench = desktop.open();
        assert!(bench.get::<Keeper>().trouble.as_ref().unwrap().contains(complaint), "{text}");
        bench.send(Command::NextTheme);
        quit(bench);
        assert_eq!(fs::read_to_string(&path).unwrap(), text);
    }
}
