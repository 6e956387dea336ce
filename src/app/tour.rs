//! The design's named views: flying between them, changing them, and keeping them in its file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::*;

use super::AppSystems;
use super::commands::Command;
use super::document::{Document, Opened};
use super::entities::area;
use super::files::{Purpose, SaveRequest};
use super::readouts::Readouts;
use super::view::View;
use crate::design::{Design, NamedView};
use crate::diagnostic::Source;
use crate::geometry;
use crate::project::write_file;

pub fn plugin(app: &mut App) {
    app.init_resource::<Tour>().add_message::<TourRequest>().add_systems(
        Update,
        (read.run_if(on_message::<Opened>), turn_pages, obey_requests, save_copy)
            .chain()
            .after(AppSystems::Simulate)
            .before(AppSystems::Navigate),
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
    /// Where changes are saved, and what was there when it was last read or written.
    file: Option<(PathBuf, Arc<Source>)>,
}

impl Tour {
    /// A built-in design has none until a copy is saved.
    pub fn path(&self) -> Option<&Path> {
        self.file.as_ref().map(|(path, _)| path.as_path())
    }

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

    fn add(&mut self, name: &str, sight: Rect) {
        let (corner, size) = (sight.min.round().as_ivec2(), sight.size().round().as_ivec2().max(IVec2::ONE));
        let area = geometry::Rect::new(corner.x, corner.y, size.x, size.y);
        let index = self.views.iter().position(|view| view.name == name).unwrap_or(self.views.len());
        self.views
            .splice(index..self.views.len().min(index + 1), [NamedView { name: name.to_owned(), area }]);
        self.current = Some(index);
    }

    fn save(&mut self, design: &Design, path: &Path) -> Result<String, String> {
        let is_same_file = |own: &Path| {
            own == path || own.canonicalize().is_ok_and(|own| path.canonicalize().ok() == Some(own))
        };
        if let Some((_, known)) = self.file.as_ref().filter(|(own, _)| is_same_file(own))
            && Source::read(path)?.text() != known.text()
        {
            return Err(format!(
                "{} has changed since it was opened, and is left as it is. Reload it, or save a copy.",
                path.display()
            ));
        }
        let mut design = design.clone();
        if design.views() != self.views {
            design.apply([design.edit_views(&self.views)]);
        }
        let bytes = design.to_bytes();
        write_file(path, &bytes)?;
        self.file = Some((path.to_owned(), Arc::new(Source::decode(path.display().to_string(), bytes)?)));
        Ok(format!("Saved the views in {}", path.display()))
    }
}

fn read(document: Res<Document>, mut tour: ResMut<Tour>) {
    let design = document.design();
    let file = document.project().path.clone().map(|path| (path, design.source().clone()));
    *tour = Tour { views: design.views(), current: None, file };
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
    document: Res<Document>,
    (mut tour, mut view, mut readouts): (ResMut<Tour>, ResMut<View>, ResMut<Readouts>),
) {
    for request in requests.read() {
        match *request {
            TourRequest::Visit(index) => {
                tour.visit(Some(index), &mut view, &mut readouts);
                continue;
            }
            TourRequest::Add(ref name) => tour.add(name, view.framed()),
            TourRequest::Remove(index) if index < tour.views.len() => {
                tour.views.remove(index);
                tour.current = None;
            }
            TourRequest::MoveUp(index) if (1..tour.views.len()).contains(&index) => {
                tour.views.swap(index - 1, index);
                tour.current = None;
            }
            _ => continue,
        }
        if let Some(path) = tour.path().map(Path::to_owned) {
            readouts.report(tour.save(document.design(), &path));
        }
    }
}

fn save_copy(
    mut requests: MessageReader<SaveRequest>,
    document: Res<Document>,
    (mut tour, mut readouts): (ResMut<Tour>, ResMut<Readouts>),
) {
    for SaveRequest { path, .. } in requests.read().filter(|request| request.purpose == Purpose::Copy) {
        readouts.report(if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xml")) {
            tour.save(document.design(), path)
        } else {
            Err(format!("{} must end in .xml", path.display()))
        });
    }
}
