//! The design's named views: flying between them, and changing them.

use bevy::prelude::*;

use super::AppSystems;
use super::commands::Command;
use super::document::{Document, Opened};
use super::edit::{Door, Edited};
use super::entities::area;
use super::readouts::Readouts;
use super::view::View;
use crate::design::NamedView;
use crate::geometry;

pub fn plugin(app: &mut App) {
    app.init_resource::<Tour>().add_message::<TourRequest>().add_systems(
        Update,
        (read, turn_pages, obey_requests).chain().after(AppSystems::Simulate).before(AppSystems::Navigate),
    );
}

#[derive(Message, Clone)]
pub enum TourRequest {
    Visit(usize),
    /// Gives what is in sight this name. A view that has it already is replaced.
    Add(String),
    Remove(usize),
    MoveUp(usize),
}

#[derive(Resource, Default)]
pub struct Tour {
    pub views: Vec<NamedView>,
    /// The one last visited. `None` is the whole design, which comes before the first and after the last.
    pub current: Option<usize>,
}

impl Tour {
    fn visit(&mut self, stop: Option<usize>, view: &mut View, readouts: &mut Readouts) {
        self.current = stop.filter(|&index| index < self.views.len());
        if let Some(index) = self.current {
            view.fly_to(area(self.views[index].area));
            readouts.say(format!("{}  ({} of {})", self.views[index].name, index + 1, self.views.len()));
        } else {
            view.fly_home();
            readouts.say("The whole design");
        }
    }
}

fn read(
    mut opened: MessageReader<Opened>,
    edited: Res<Edited>,
    document: Res<Document>,
    mut tour: ResMut<Tour>,
) {
    if opened.read().count() > 0 {
        *tour = Tour { views: document.design().views(), current: None };
    } else if edited.change().is_some_and(|change| change.is_settled) {
        let views = document.design().views();
        let visited = tour.current.and_then(|index| tour.views.get(index));
        // A view that has just been added is what is in sight.
        let added = views.iter().position(|view| !tour.views.contains(view));
        *tour =
            Tour { current: added.or_else(|| views.iter().position(|view| Some(view) == visited)), views };
    }
}

fn turn_pages(
    mut commands: MessageReader<Command>,
    (mut tour, mut view, mut readouts): (ResMut<Tour>, ResMut<View>, ResMut<Readouts>),
) {
    for command in commands.read() {
        let stop = match command {
            Command::NextView => Some(tour.current.map_or(0, |index| index + 1)),
            Command::PreviousView => tour.current.unwrap_or(tour.views.len()).checked_sub(1),
            _ => continue,
        };
        if tour.views.is_empty() {
            readouts.say("This design has no named views. V adds one");
        } else {
            tour.visit(stop, &mut view, &mut readouts);
        }
    }
}

fn obey_requests(
    mut requests: MessageReader<TourRequest>,
    (mut tour, mut view, mut readouts): (ResMut<Tour>, ResMut<View>, ResMut<Readouts>),
    mut door: Door,
) {
    for request in requests.read().cloned() {
        if let TourRequest::Visit(index) = request {
            tour.visit(Some(index), &mut view, &mut readouts);
            continue;
        }
        let sight = view.framed();
        door.submit(move |desk| {
            let mut views = desk.editor.design().views();
            let label = change(&mut views, request, sight).ok_or("That view is gone")?;
            let edit = desk.editor.design().edit_views(&views);
            desk.editor.edit(label, [edit]);
            Ok(())
        });
    }
}

/// Returns what to call the step.
fn change(views: &mut Vec<NamedView>, request: TourRequest, sight: Rect) -> Option<&'static str> {
    match request {
        TourRequest::Add(name) => {
            let (corner, size) =
                (sight.min.round().as_ivec2(), sight.size().round().as_ivec2().max(IVec2::ONE));
            let area = geometry::Rect::new(corner.x, corner.y, size.x, size.y);
            let index = views.iter().position(|view| view.name == name).unwrap_or(views.len());
            views.splice(index..views.len().min(index + 1), [NamedView { name, area }]);
            Some("add view")
        }
        TourRequest::Remove(index) if index < views.len() => {
            views.remove(index);
            Some("remove view")
        }
        TourRequest::MoveUp(index) if (1..views.len()).contains(&index) => {
            views.swap(index - 1, index);
            Some("move view")
        }
        _ => None,
    }
}
