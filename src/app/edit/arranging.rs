//! Lays the design or the selection out in the background, and lets the parts glide to their new places.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use bevy::prelude::*;

use super::door::STILL_ROUTING;
use super::{Door, EditSystems, Edited, Mode, can_act};
use crate::app::AppSystems;
use crate::app::appearance::Appearance;
use crate::app::commands::Command;
use crate::app::document::{Document, Opened};
use crate::app::errand::Errand;
use crate::app::pace::Pace;
use crate::app::readouts::Readouts;
use crate::app::routing::Routing;
use crate::app::selection::Selection;
use crate::app::transition::Transition;
use crate::app::view::View;
use crate::design::ComponentId;
use crate::editor::{Item, Revision, Version, WiresByName};
use crate::layout::{self, Heading, Old, Scope, Settings};
use crate::place::Watcher;
use crate::project::Project;
use crate::scene::{Morph, Scene, Still, Theme};
use crate::wiring::Wiring;

const GLIDE_SECONDS: f32 = 0.9;
/// In a larger design, gliding parts would be specks.
const MOST_ANIMATED: usize = 4000;

pub fn plugin(app: &mut App) {
    app.init_resource::<Arranging>()
        .add_systems(Update, (start, finish).chain().in_set(EditSystems::Commands))
        .add_systems(
            Update,
            (forget.run_if(on_message::<Opened>), glide).chain().in_set(AppSystems::Simulate),
        );
}

#[derive(Resource, Default)]
pub struct Arranging {
    pub job: Option<Job>,
    /// The door leaves the glide here if it has made the edit.
    arrival: Arc<OnceLock<Glide>>,
    /// It hides the canvas, on which the design is already as it will be.
    glide: Option<Glide>,
}

impl Arranging {
    /// The parts on their way, and how far they have come.
    pub fn glide(&self) -> Option<(&Morph, f32)> {
        let glide = self.glide.as_ref()?;
        Some((glide.morph.as_ref()?, glide.transition.share()))
    }
}

pub struct Job {
    pub errand: Errand<Result<Plan, String>>,
    began_at: Version,
}

pub struct Plan {
    revision: Revision,
    glide: Glide,
    summary: String,
}

struct Glide {
    morph: Option<Morph>,
    transition: Transition,
    is_of_all: bool,
}

struct Order {
    project: Arc<Project>,
    wiring: Wiring,
    scope: Scope,
    /// Without it, the design keeps its own.
    heading: Option<Heading>,
    theme: Theme,
}

impl Order {
    fn carry_out(self, watcher: &Watcher) -> Result<Plan, String> {
        let Self { project, wiring, scope, heading, theme } = self;
        let (mut design, circuit) = (project.design.clone(), &project.circuit);
        // The layout keeps only those wires that are stored.
        if design.nets().is_empty() {
            design.apply(wiring.edits(&design, circuit));
        }
        let heading = heading.unwrap_or_else(|| Old { circuit, wiring: &wiring, pairs: &[] }.heading());
        let arranged = layout::arrange(&design, circuit, &scope, Settings { heading, ..default() }, watcher)
            .map_err(|failure| format!("Not arranged: {failure}"))?;
        let summary = match arranged.moved.len() {
            0 => return Err("There is no part to arrange that is not pinned".to_owned()),
            1 => "Arranged 1 part".to_owned(),
            count => format!("Arranged {count} parts"),
        };
        let morph = (circuit.id_count() <= MOST_ANIMATED).then(|| {
            let simulator = project.simulator();
            let sides =
                [(&design, circuit, &wiring), (&arranged.design, &arranged.circuit, &arranged.wiring)];
            let stills = sides.map(|(design, circuit, wiring)| {
                Still::new(Scene { design, circuit }, wiring, &simulator, &theme, &[])
            });
            Morph::new(stills, circuit.nodes().map(|(id, _)| (id, id)))
        });
        let glide = Glide { morph, transition: Transition::begun(), is_of_all: scope == Scope::All };
        let project = Project::clone(&project).redrawn(&arranged.into_design());
        Ok(Plan { revision: Revision::new(project, &WiresByName::default()), glide, summary })
    }
}

fn start(
    mut commands: MessageReader<Command>,
    (mode, document, selection): (Res<Mode>, Res<Document>, Res<Selection>),
    (appearance, routing): (Res<Appearance>, Res<Routing>),
    (mut arranging, mut readouts): (ResMut<Arranging>, ResMut<Readouts>),
) {
    for &command in commands.read() {
        let heading = match command {
            Command::Arrange => None,
            Command::ArrangeRightwards => Some(Heading::Right),
            Command::ArrangeDownwards => Some(Heading::Down),
            Command::Stop | Command::Undo | Command::Redo => {
                arranging.job = None;
                continue;
            }
            _ => continue,
        };
        if can_act(command, &mode, &selection, &document) != Some(true) {
            continue;
        }
        if routing.is_first_under_way() {
            readouts.say(STILL_ROUTING);
        } else if document.circuit().has_buses {
            readouts.say("This design draws its wires as bus parts. `latchwork convert` makes wires of them");
        } else {
            let parts: BTreeSet<ComponentId> =
                selection.items.iter().copied().filter_map(Item::part).collect();
            let order = Order {
                project: document.project().clone(),
                wiring: document.wiring().clone(),
                scope: if parts.is_empty() { Scope::All } else { Scope::Only(parts) },
                heading,
                theme: appearance.theme.clone(),
            };
            let errand = Errand::start(|watcher| order.carry_out(watcher));
            arranging.job = Some(Job { errand, began_at: document.version() });
        }
    }
}

fn finish(mut arranging: ResMut<Arranging>, mut door: Door) {
    let Some(Job { errand, began_at }) = &mut arranging.job else { return };
    let (Some(outcome), began_at) = (errand.outcome(), *began_at) else { return };
    (arranging.job, arranging.arrival) = (None, Arc::default());
    let arrival = arranging.arrival.clone();
    door.submit(move |desk| {
        let Plan { revision, glide, summary } = outcome?;
        if desk.editor.history().version() != began_at {
            return Err("The design changed while it was being arranged, so it stays as it is".to_owned());
        }
        if revision.project.design.to_text() == desk.editor.design().to_text() {
            return Err("It is already arranged so".to_owned());
        }
        desk.editor.replace("arrange", revision);
        desk.say(summary);
        arrival.get_or_init(|| glide);
        Ok(())
    });
}

/// A further edit ends it, so that it never hides what the user does.
fn glide(
    (time, edited): (Res<Time<Real>>, Res<Edited>),
    (mut arranging, mut view, mut pace): (ResMut<Arranging>, ResMut<View>, ResMut<Pace>),
) {
    if arranging.job.is_some() {
        pace.poll();
    }
    if let Some(glide) = Arc::get_mut(&mut arranging.arrival).and_then(OnceLock::take) {
        if glide.is_of_all {
            view.fly_home();
        }
        arranging.glide = Some(glide);
    } else if edited.change().is_some() {
        arranging.glide = None;
    }
    let Some(glide) = &mut arranging.glide else { return };
    pace.animate();
    if !glide.transition.advance(time.delta_secs() / GLIDE_SECONDS) {
        arranging.glide = None;
    }
}

fn forget(mut arranging: ResMut<Arranging>) {
    *arranging = Arranging::default();
}
