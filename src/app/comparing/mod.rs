//! Two designs side by side. They take the place of the canvas and the panels, and the open design waits behind them.

mod pair;
mod stage;

use std::path::PathBuf;

use bevy::prelude::*;

pub use self::pair::{Compared, Pair};
pub use self::stage::{HEADING_HEIGHT, Stage, rect_of};
use super::AppSystems;
use super::appearance::Appearance;
use super::clock::Clock;
use super::commands::Command;
use super::document::{Admitted, Document, Opening};
use super::errand::Errand;
use super::navigate::{GRAB_BUTTONS, Pointer};
use super::pace::Pace;
use super::presenting::Presentation;
use super::selection::Selection;
use super::transition::Transition;
use super::view::View;
use crate::equivalence::{self, Options};
use crate::layout::Settings;
use crate::project::Project;

const MORPH_SECONDS: f32 = 1.5;

pub fn plugin(app: &mut App) {
    app.init_resource::<Comparing>().add_message::<CompareRequest>().add_systems(
        Update,
        (
            (start, finish, obey_commands).chain().in_set(AppSystems::Route),
            follow_pointer.in_set(AppSystems::Pick),
        ),
    );
}

/// To compare the open design with this file.
#[derive(Message)]
pub struct CompareRequest(pub PathBuf);

#[derive(Resource, Default)]
pub struct Comparing {
    pub job: Option<Job>,
    pub stage: Option<Stage>,
    /// The window was opened for this alone, and closes with it.
    pub is_alone: bool,
}

pub struct Job {
    pub name: String,
    /// An error is ready to print.
    pub errand: Errand<Result<Stage, String>>,
}

impl Comparing {
    pub fn of(compared: Compared, world: &World) -> Self {
        let [first, second] = compared.projects.each_ref().map(|project| project.design.source().name());
        let name = format!("{first} with {second}");
        let job = Job::start(name, world.resource(), world.resource(), || Ok(compared));
        Self { job: Some(job), stage: None, is_alone: true }
    }

    /// Whether the open design is out of sight and out of reach.
    pub const fn is_on(&self) -> bool {
        self.stage.is_some() || self.is_alone
    }

    /// `None` if that is for the open design to say.
    pub fn allows(&self, command: Command) -> Option<bool> {
        use Command::*;
        let pair = self.stage.as_ref().map(|stage| &stage.pair);
        match command {
            Morph | SideBySide => Some(pair.is_some()),
            EndComparison => Some(self.is_on() || self.job.is_some()),
            CounterexampleOn => Some(pair.is_some_and(|pair| pair.cycle() < pair.last_cycle())),
            CounterexampleBack => Some(pair.is_some_and(|pair| pair.cycle() > 0)),
            _ if !self.is_on() => None,
            Compare => Some(!self.is_alone),
            New | Open | Quit | Stop => Some(true),
            _ => Some(command.is_for_any_view()),
        }
    }

    /// What a key's command means now.
    pub fn meaning(&self, command: Command) -> Option<Command> {
        let command = match command {
            Command::RunOrPause if self.is_on() => Command::Morph,
            Command::Step if self.is_on() => Command::CounterexampleOn,
            Command::StepBack if self.is_on() => Command::CounterexampleBack,
            _ => command,
        };
        self.allows(command).unwrap_or(true).then_some(command)
    }
}

pub fn is_comparing(comparing: Res<Comparing>) -> bool {
    comparing.is_on()
}

impl Job {
    fn start(
        name: String,
        appearance: &Appearance,
        view: &View,
        compare: impl FnOnce() -> Result<Compared, String> + Send + 'static,
    ) -> Self {
        let (theme, room) = (appearance.theme.clone(), view.canvas());
        let errand =
            Errand::start(move |watcher| Ok(Stage::new(Pair::lay_out(compare()?, watcher)?, theme, room)));
        Self { name, errand }
    }
}

fn start(
    (mut requests, mut opened): (MessageReader<CompareRequest>, MessageReader<Admitted>),
    (document, appearance, view): (Res<Document>, Res<Appearance>, Res<View>),
    mut comparing: ResMut<Comparing>,
) {
    if opened.read().count() > 0 {
        *comparing = Comparing::default();
    }
    let Some(CompareRequest(path)) = requests.read().last() else { return };
    let (name, path) = (format!("{} with {}", document.design_name(), path.display()), path.clone());
    let (own_path, draft) = (document.project().path.clone(), document.editor.draft());
    let compare = move || {
        // An error can only point into a text that has the edits.
        let first = Project::from_source(draft.into_source(), own_path);
        let projects = [first.without_errors()?, Project::inspect(&path)?.without_errors()?];
        let [old, new] = projects.each_ref().map(|project| (&project.design, &project.circuit));
        let comparison = equivalence::compare(old, new, &Options::default());
        Ok(Compared { projects, comparison, settings: Settings::default() })
    };
    comparing.job = Some(Job::start(name, &appearance, &view, compare));
}

fn finish(
    (mut comparing, mut selection): (ResMut<Comparing>, ResMut<Selection>),
    (mut opening, mut clock, mut pace): (ResMut<Opening>, ResMut<Clock>, ResMut<Pace>),
) {
    let Some(Job { name, errand }) = &mut comparing.job else { return };
    let Some(outcome) = errand.outcome() else { return pace.poll() };
    match outcome {
        Ok(stage) => {
            clock.stop();
            opening.forget_failure();
            // The arrow keys would nudge it.
            *selection = Selection::default();
            comparing.stage = Some(stage);
        }
        Err(errors) => *opening = Opening::failed(std::mem::take(name), &errors),
    }
    comparing.job = None;
    pace.animate();
}

fn obey_commands(
    mut commands: MessageReader<Command>,
    (time, appearance, presentation): (Res<Time<Real>>, Res<Appearance>, Res<Presentation>),
    (mut comparing, mut pace): (ResMut<Comparing>, ResMut<Pace>),
    mut exit: MessageWriter<AppExit>,
    mut was_presenting: Local<bool>,
) {
    // Escape ends one thing at a time.
    let is_presenting = presentation.is_full_screen || presentation.has_spotlight;
    let is_escapable = !std::mem::replace(&mut *was_presenting, is_presenting) && !comparing.is_alone;
    for command in commands.read() {
        let is_alone = comparing.is_alone;
        match (command, &mut comparing.stage) {
            (Command::EndComparison, _) if is_alone => drop(exit.write(AppExit::Success)),
            (Command::EndComparison, _) => *comparing = Comparing::default(),
            (Command::Stop, _) if is_escapable => *comparing = Comparing::default(),
            (Command::Morph, Some(stage)) => stage.turn(),
            (Command::SideBySide, Some(stage)) => {
                stage.set_transition(stage.transition.is_none().then(Transition::default));
            }
            (Command::CounterexampleOn, Some(stage)) => stage.go_to(stage.pair.cycle() + 1),
            (Command::CounterexampleBack, Some(stage)) => stage.go_to(stage.pair.cycle().saturating_sub(1)),
            _ => continue,
        }
        pace.animate();
    }
    let Some(stage) = &mut comparing.stage else { return };
    stage.suit(&appearance.theme);
    if stage.transition.as_mut().is_some_and(|way| way.advance(time.delta_secs() / MORPH_SECONDS)) {
        pace.animate();
    }
}

fn follow_pointer(
    (pointer, buttons): (Res<Pointer>, Res<ButtonInput<MouseButton>>),
    mut comparing: ResMut<Comparing>,
    mut held_at: Local<Option<Vec2>>,
) {
    let Some(stage) = &mut comparing.stage else { return *held_at = None };
    let in_pane = pointer.in_window.filter(|&at| !pointer.is_covered && stage.locate(at).is_some());
    if let Some((from, to)) = held_at.zip(pointer.in_window).filter(|(from, to)| from != to) {
        stage.view.pan((from - to) / stage.view.zoom());
        *held_at = Some(to);
    }
    if buttons.any_just_pressed(GRAB_BUTTONS) {
        *held_at = in_pane;
    }
    *held_at = held_at.filter(|_| buttons.any_pressed(GRAB_BUTTONS));
    stage.point(in_pane.filter(|_| held_at.is_none()));
}
