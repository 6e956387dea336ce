//! One algorithm at work on the lab's grid, in the background.

use std::sync::Arc;

use crate::app::errand::Errand;
use crate::maze::{self, Algorithm, Blame, Film, Grid, Layer, Method, Run, Shot};
use crate::scene::{GridScene, Theme};

/// A grid as it was at one time, and a method.
struct Task(Arc<Grid>, Method);

pub struct Lane {
    pub method: Method,
    /// The newest one, which is done unless there is an errand.
    task: Option<Task>,
    errand: Option<Errand<(Run, Layer<f32>)>>,
    /// The last that was finished, with the grid's congestion. It stays in sight until the next is.
    done: Option<(Run, Layer<f32>)>,
    pub shot: Shot,
    /// It changes whenever the picture does.
    pub edition: u64,
}

impl Lane {
    pub fn new(method: Method) -> Self {
        Self { method, task: None, errand: None, done: None, shot: Shot::default(), edition: 0 }
    }

    pub const fn is_busy(&self) -> bool {
        self.errand.is_some()
    }

    /// Whether the shot fits the grid. After an edit in a panel, that takes a frame.
    pub fn is_about(&self, grid: &Grid) -> bool {
        self.task.as_ref().is_some_and(|task| task.0.frame() == grid.frame())
    }

    pub fn run(&self) -> Option<&Run> {
        self.done.as_ref().map(|(run, _)| run)
    }

    pub fn steps(&self) -> usize {
        self.run().map_or(0, |run| run.film.steps())
    }

    /// They show with the result.
    pub fn blames(&self) -> &[Blame] {
        self.run()
            .filter(|_| self.shot.step == self.steps() && !self.is_busy())
            .map_or(&[], |run| &run.blames)
    }

    pub fn scene<'a>(&'a self, grid: &'a Grid, shows_heat: bool, theme: &'a Theme) -> GridScene<'a> {
        let demand = self.done.as_ref().filter(|_| shows_heat).map(|(_, demand)| demand);
        GridScene { grid, shot: &self.shot, blames: self.blames(), demand, theme }
    }

    /// Routes again if the grid or the method has changed. Returns whether there is something new to show.
    pub fn follow(&mut self, grid: &Arc<Grid>) -> bool {
        let (method, edition) = (self.method, self.edition);
        if !self.task.as_ref().is_some_and(|task| Arc::ptr_eq(&task.0, grid) && task.1 == method) {
            if self.task.as_ref().is_some_and(|task| task.0.frame() != grid.frame()) {
                (self.done, self.shot) = (None, Shot::default());
            }
            let grid = self.task.insert(Task(grid.clone(), method)).0.clone();
            self.errand = Some(Errand::start(move |watcher| {
                let mut run = maze::route_while(&grid, method, Film::on(), &|| watcher(0.0));
                // Filming slows a search down, and the time is there to be compared. Negotiation films few of its own.
                if method.algorithm != Algorithm::Negotiated {
                    run.time = maze::route_while(&grid, method, Film::off(), &|| watcher(0.5)).time;
                }
                (run, maze::demand(&grid))
            }));
            self.edition += 1;
        }
        if let Some(done) = self.errand.as_mut().and_then(Errand::outcome) {
            (self.errand, self.done, self.shot) = (None, Some(done), Shot::default());
            self.edition += 1;
        }
        self.edition != edition
    }

    /// Returns whether the shot has changed.
    pub fn seek(&mut self, step: usize) -> bool {
        let Some((run, _)) =
            self.done.as_ref().filter(|(run, _)| step.min(run.film.steps()) != self.shot.step)
        else {
            return false;
        };
        run.film.seek(&mut self.shot, step);
        self.edition += 1;
        true
    }
}
