//! What is kept from one run to the next.

use std::fs;

use super::saving::Desktop;
use super::*;
use crate::app::appearance::Appearance;
use crate::app::commands::Command;
use crate::app::edit::Aids;
use crate::app::layout::Tab;
use crate::app::looks::{LastPointedAt, Look, Looks};
use crate::app::presenting::Presentation;
use crate::app::radix::{Radix, Radixes};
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

#[test]
fn each_panel_keeps_its_own_text_and_older_settings_still_load() {
    let desktop = Desktop::new();
    let path = desktop.root.path().join("config/settings.json");
    fs::create_dir(path.parent().unwrap()).unwrap();
    fs::write(&path, r#"{"version": 1, "theme": "dark"}"#).unwrap();
    let (mut first, mut second) = (desktop.open(), desktop.open());
    first.holding(KeyCode::ControlLeft, |bench| bench.type_and_settle("]]b"));
    second.app.insert_resource(LastPointedAt(Tab::Memory));
    second.send(Command::SmallerPanelText);
    first.app.insert_resource(Radixes([(Tab::Memory, Radix::Signed)].into()));
    quit(first);
    quit(second);
    let next = desktop.open();
    let looks = [Tab::Code, Tab::Memory, Tab::Console].map(|tab| next.get::<Looks>().of(tab));
    assert_eq!(looks, [(130, true), (85, false), (100, false)].map(|(percent, bold)| Look { percent, bold }));
    assert_eq!(
        [Tab::Memory, Tab::Registers].map(|tab| next.get::<Radixes>().of(tab)),
        [Radix::Signed, Radix::Hex]
    );
    assert_eq!(next.get::<Appearance>().theme, Theme::DARK);
}
