//! The way by which keys and panels edit the design, and the event that tells the rest of the window.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::{EditSystems, Gesture};
use crate::app::AppSystems;
use crate::app::clock::{Clock, Machine};
use crate::app::document::{Document, Opened, Restarted};
use crate::app::find::Found;
use crate::app::hover::Hovered;
use crate::app::pace::Pace;
use crate::app::readouts::Readouts;
use crate::app::routing::Routing;
use crate::app::selection::Selection;
use crate::editor::{Change, Editor, Item};

pub const STILL_ROUTING: &str = "The design can be edited once it has its wires";

pub fn plugin(app: &mut App) {
    app.init_resource::<EditQueue>()
        .init_resource::<Edited>()
        .add_systems(Update, run_next.in_set(EditSystems::Door))
        .add_systems(Update, (announce, recompile, reselect).chain().in_set(AppSystems::Follow))
        .add_systems(Update, forget.run_if(on_message::<Opened>).in_set(AppSystems::Entities));
}

/// What a job has to work with.
pub struct Desk<'a> {
    pub editor: &'a mut Editor,
    /// As it was before the job.
    pub selection: &'a Selection,
    readouts: &'a mut Readouts,
    next_selection: &'a mut Option<Selection>,
}

impl Desk<'_> {
    pub fn say(&mut self, text: impl Into<String>) {
        self.readouts.say(text);
    }

    /// Selects these items of the edited design.
    pub fn select(&mut self, items: impl IntoIterator<Item = Item>) {
        *self.next_selection = Some(Selection::of(items));
    }
}

type Job = Box<dyn FnOnce(&mut Desk) -> Result<(), String> + Send + Sync>;

#[derive(Resource, Default)]
pub struct EditQueue {
    jobs: std::collections::VecDeque<Job>,
    next_selection: Option<Selection>,
}

impl EditQueue {
    pub fn is_empty(&self) -> bool {
        self.jobs.is_empty()
    }
}

#[derive(SystemParam)]
pub struct Door<'w> {
    queue: ResMut<'w, EditQueue>,
    pace: ResMut<'w, Pace>,
}

impl Door<'_> {
    /// Has `job` done, and shows its error to the user. Other jobs may come first, so a component that it
    /// names may be gone by then.
    pub fn submit(&mut self, job: impl FnOnce(&mut Desk) -> Result<(), String> + Send + Sync + 'static) {
        self.queue.jobs.push_back(Box::new(job));
        self.animate();
    }

    /// For a system that has a door, and so cannot have the [`Pace`] too.
    pub fn animate(&mut self) {
        self.pace.animate();
    }
}

/// The edit event: what has changed in this frame. It is there from [`AppSystems::Follow`] on.
#[derive(Resource, Default)]
pub struct Edited(Option<Change>);

impl Edited {
    pub const fn change(&self) -> Option<&Change> {
        self.0.as_ref()
    }

    /// A change after which signals have other numbers.
    pub fn of_logic(&self) -> Option<&Change> {
        self.change().filter(|change| change.old_circuit.is_some())
    }
}

/// One in a frame, so that each finds a selection that matches the circuit.
fn run_next(
    (mut queue, mut document, mut gesture): (ResMut<EditQueue>, ResMut<Document>, ResMut<Gesture>),
    (selection, routing): (Res<Selection>, Res<Routing>),
    (mut readouts, mut pace): (ResMut<Readouts>, ResMut<Pace>),
) {
    if queue.jobs.is_empty() {
        return;
    }
    pace.animate();
    if document.editor.has_unseen_logic() {
        return;
    }
    let EditQueue { jobs, next_selection } = &mut *queue;
    let Some(job) = jobs.pop_front() else { return };
    if routing.is_first_under_way() {
        return readouts.say(STILL_ROUTING);
    }
    let editor = &mut document.editor;
    gesture.call_off(editor);
    if let Err(reason) =
        job(&mut Desk { editor, selection: &selection, readouts: &mut readouts, next_selection })
    {
        readouts.say(reason);
    }
}

fn announce(mut document: ResMut<Document>, mut edited: ResMut<Edited>, mut pace: ResMut<Pace>) {
    edited.0 = document.bypass_change_detection().editor.take_change();
    let Some(change) = edited.change() else { return };
    pace.animate();
    if change.is_settled {
        document.list_problems();
    }
}

fn recompile(
    edited: Res<Edited>,
    (mut document, mut machine, mut clock): (ResMut<Document>, ResMut<Machine>, ResMut<Clock>),
    mut restarts: MessageWriter<Restarted>,
) {
    if let Some(change) = edited.of_logic() {
        let cycle = machine.0.cycle();
        if change.has_new_ids {
            machine.0.renumber_switches(|id| change.component_now(id, document.circuit()));
        }
        machine.0 = machine.0.recompiled(document.circuit());
        clock.replay(&mut machine.0, cycle);
        restarts.write(Restarted);
    }
    if edited.change().is_some_and(|change| change.is_settled || change.old_circuit.is_some()) {
        document.find_register_file(&machine.0);
    }
}

fn reselect(
    (edited, document): (Res<Edited>, Res<Document>),
    (mut queue, mut selection, mut hovered): (ResMut<EditQueue>, ResMut<Selection>, ResMut<Hovered>),
    mut finds: ResMut<Messages<Found>>,
) {
    if let Some(next) = queue.next_selection.take() {
        selection.set_if_neq(next);
    } else if let Some(change) =
        edited.change().filter(|change| change.old_circuit.is_some() || change.has_captions)
    {
        let followed = selection.after(change, document.circuit());
        selection.set_if_neq(followed);
    }
    if edited.of_logic().is_some() {
        *hovered = Hovered::default();
        finds.clear();
    }
}

fn forget(mut queue: ResMut<EditQueue>) {
    *queue = EditQueue::default();
}
