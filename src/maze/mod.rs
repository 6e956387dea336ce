//! Routes nets on one layer of a grid, or in a channel, and keeps a film of how it went.

mod blame;
pub mod channel;
mod congestion;
mod examples;
mod film;
mod grid;
mod infile;
mod lesson;
mod method;
mod negotiated;
mod queue;
mod regions;
mod solution;
mod stored;
#[cfg(test)]
mod tests;
mod textbook;
mod wave;

use std::path::Path;
use std::time::{Duration, Instant};

pub use self::blame::Blame;
pub use self::congestion::demand;
pub use self::examples::EXAMPLES;
pub use self::film::{Film, Shot};
pub use self::grid::{Cell, Frame, Grid, Layer};
pub use self::infile::{is_grid, is_infile};
pub use self::lesson::{Lesson, Subject};
pub use self::method::{Algorithm, Method, Order, Start};
pub use self::solution::{Link, Score, Solution};
use self::wave::Wave;
use crate::diagnostic::Source;
use crate::files::Input;

/// One algorithm's work on one grid.
pub struct Run {
    pub solution: Solution,
    pub score: Score,
    /// For each net that is not complete.
    pub blames: Vec<Blame>,
    /// A cell counts once for each search that labels it.
    pub visited: u64,
    pub time: Duration,
    /// What else there is to say, such as the order of the nets.
    pub remark: Option<String>,
    pub film: Film,
}

pub fn route(grid: &Grid, method: Method) -> Run {
    route_while(grid, method, Film::off(), &|| true)
}

/// Once `is_wanted` says no, this returns soon, with a poor solution.
pub fn route_while(grid: &Grid, method: Method, film: Film, is_wanted: &dyn Fn() -> bool) -> Run {
    let (started, mut wave) = (Instant::now(), Wave::new(grid, film, is_wanted));
    let (solution, remark) = match method.algorithm {
        Algorithm::Negotiated => (negotiated::route(grid, &mut wave), None),
        Algorithm::Report => textbook::permute(grid, method, &mut wave),
        _ => textbook::route(grid, method, &mut wave),
    };
    let time = started.elapsed();
    Run { time, remark, ..conclude(grid, solution, wave) }
}

/// A run whose one step is the solution in a file. An error is ready to print.
pub fn replay(grid: &Grid, path: &Path) -> Result<Run, String> {
    let source = Source::read(path, Input::Solution).map_err(|reason| format!("error: {reason}"))?;
    let solution = Solution::read(&source, grid).map_err(|problem| problem.render(&source))?;
    Ok(conclude(grid, solution, Wave::new(grid, Film::on(), &|| true)))
}

fn conclude(grid: &Grid, solution: Solution, mut wave: Wave) -> Run {
    let (visited, score) = (wave.visited, solution.score(grid));
    let mut film = std::mem::replace(&mut wave.film, Film::off());
    film.end(&solution, score.to_string(), visited);
    let blames = blame::find(grid, &solution, &mut wave);
    Run { solution, score, blames, visited, time: Duration::ZERO, remark: None, film }
}
