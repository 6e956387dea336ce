//! `latchwork maze`: routes grids, in the window or as text.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::outputs::{self, Outputs};
use super::window::{Frame, has_audience};
use super::{Failure, Outcome, export, say, warn_unused};
use crate::maze::{self, Algorithm, Film, Grid, Lesson, Method, Order, Run, Score, Shot, Start, Subject};
use crate::scene::{GridScene, Picture, Theme};

#[derive(clap::Args)]
pub struct Arguments {
    /// Grid files or built-in names, and then the MODE: 0 animates, 1 is five times faster, 2 shows the result,
    /// and 3 is text only
    #[arg(value_name = "FILE.infile", required = true)]
    words: Vec<PathBuf>,
    #[command(flatten)]
    methods: Methods,
    /// Saves the wires
    #[arg(short, long, value_name = "SOLUTION.json")]
    output: Option<PathBuf>,
    /// Fails unless every net is complete
    #[arg(long)]
    require_complete: bool,
    /// Shows congestion as a heat map
    #[arg(long)]
    heat: bool,
    #[command(flatten)]
    frame: Frame,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Grids")]
pub struct Methods {
    /// Several, with commas between them, are compared [default: negotiated]
    #[arg(long, value_name = "NAME", value_delimiter = ',', ignore_case = true)]
    algorithm: Vec<Algorithm>,
    /// Which net a single pass takes first [default: file]
    #[arg(long, value_name = "RULE")]
    order: Option<Order>,
    /// Which pin a single pass starts a net at [default: source]
    #[arg(long, value_name = "PIN")]
    start: Option<Start>,
    /// Keeps a single pass's search to a frame this much larger than the net's box, until it fails there
    #[arg(long = "frame", value_name = "PERCENT", value_parser = clap::value_parser!(u32).range(..=1000))]
    frame_percent: Option<u32>,
    /// The most orders of the nets that `report` tries [default: 1000]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    max_orders: Option<u32>,
}

impl Methods {
    pub const fn is_asked_for(&self) -> bool {
        !self.algorithm.is_empty() || self.has_single_pass_option() || self.max_orders.is_some()
    }

    const fn has_single_pass_option(&self) -> bool {
        self.order.is_some() || self.start.is_some() || self.frame_percent.is_some()
    }

    /// At least one.
    pub fn list(&self) -> Result<Vec<Method>, Failure> {
        let algorithms =
            if self.algorithm.is_empty() { &[Algorithm::default()] } else { &self.algorithm[..] };
        if self.has_single_pass_option() && !algorithms.iter().any(|it| it.is_single_pass()) {
            return Err(usage("--order, --start and --frame need a single pass, such as --algorithm lee"));
        }
        if self.max_orders.is_some() && !algorithms.contains(&Algorithm::Report) {
            return Err(usage("--max-orders needs --algorithm report"));
        }
        let method = |&algorithm| Method {
            algorithm,
            order: self.order.unwrap_or_default(),
            start: self.start.unwrap_or_default(),
            frame_percent: self.frame_percent,
            most_orders: self.max_orders.unwrap_or(Method::USUAL_ORDERS),
        };
        Ok(algorithms.iter().map(method).collect())
    }
}

fn usage(reason: &str) -> Failure {
    Failure::Usage(format!("error: {reason}"))
}

/// How a routing is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Animated,
    Fast,
    Result,
    Text,
}

impl Mode {
    pub fn parse(word: &str) -> Result<Self, String> {
        let modes = [Self::Animated, Self::Fast, Self::Result, Self::Text];
        let mode = word.parse().ok().and_then(|number: usize| modes.get(number).copied());
        mode.ok_or_else(|| {
            "the mode is 0 to animate, 1 for five times faster, 2 for the result or 3 for text".into()
        })
    }

    /// With none given, a window opens if it is asked for or someone is there to see it.
    pub fn or_usual(mode: Option<Self>, frame: &Frame, suits_window: bool) -> Result<Self, Failure> {
        match mode {
            Some(Self::Text) if frame.is_asked_for() => {
                Err(usage("mode 3 has no window to size, theme or picture"))
            }
            Some(mode) => Ok(mode),
            None if frame.screenshot.is_some() => Ok(Self::Result),
            None if frame.is_asked_for() || (suits_window && has_audience()) => Ok(Self::Animated),
            None => Ok(Self::Text),
        }
    }

    /// As a multiple of the usual speed.
    pub const fn speed(self) -> Option<f32> {
        match self {
            Self::Animated => Some(1.0),
            Self::Fast => Some(5.0),
            Self::Result | Self::Text => None,
        }
    }
}

impl Arguments {
    fn paths_and_mode(&self) -> Result<(&[PathBuf], Option<Mode>), Failure> {
        let is_number = |word: &Path| word.to_str().is_some_and(|word| word.parse::<f64>().is_ok());
        match self.words.split_last() {
            Some((last, paths)) if !paths.is_empty() && is_number(last) => {
                Ok((paths, Some(Mode::parse(&last.to_string_lossy()).map_err(|reason| usage(&reason))?)))
            }
            _ => Ok((&self.words, None)),
        }
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    let ((paths, mode), methods) = (arguments.paths_and_mode()?, arguments.methods.list()?);
    let (fits_window, is_single) = (paths.len() == 1 && methods.len() <= 2, paths.len() * methods.len() == 1);
    let mode = Mode::or_usual(mode, &arguments.frame, fits_window && arguments.output.is_none())?;
    if mode != Mode::Text && !fits_window {
        return Err(usage("the window shows one grid and two algorithms at most; mode 3 gives a table"));
    }
    if arguments.output.is_some() && !is_single {
        return Err(usage("--output takes one grid and one algorithm"));
    }
    if mode == Mode::Text {
        warn_unused("the result is only printed", &[("--heat", arguments.heat)]);
    }
    if mode == Mode::Text && !is_single {
        return table(paths, &methods, arguments.require_complete);
    }
    let grid = Grid::open(&paths[0]).map_err(Failure::Input)?;
    Outputs::default()
        .check("--output", arguments.output.as_deref())?
        .check("--screenshot", arguments.frame.screenshot.as_deref())?;
    let mut is_complete = true;
    if mode == Mode::Text || arguments.output.is_some() || arguments.require_complete {
        let run = maze::route(&grid, methods[0]);
        if let Some(path) = &arguments.output {
            outputs::write(path, run.solution.to_json(&grid).as_bytes())?;
        }
        report(&paths[0], &run)?;
        is_complete = run.score.is_complete();
    }
    if mode != Mode::Text {
        let subject = Subject::Grid { grid, path: paths[0].clone(), methods, shows_heat: arguments.heat };
        arguments.frame.teach(Lesson { subject, speed: mode.speed() }).map_err(Failure::because)?;
    }
    judge(is_complete, arguments.require_complete)
}

fn judge(is_complete: bool, must_be: bool) -> Outcome {
    if must_be && !is_complete { Err(Failure::because("not every net is complete")) } else { Ok(()) }
}

fn report(path: &Path, run: &Run) -> Outcome {
    let mut out = io::stdout().lock();
    writeln!(out, "{}: {}", path.display(), run.score)?;
    run.remark.iter().try_for_each(|remark| writeln!(out, "{remark}"))?;
    run.blames.iter().try_for_each(|blame| writeln!(out, "{blame}"))?;
    say(format_args!("{} cells visited in {:.1} ms", run.visited, run.time.as_secs_f64() * 1e3));
    Ok(())
}

/// A file with an error does not keep the others from their rows.
fn table(paths: &[PathBuf], methods: &[Method], must_complete: bool) -> Outcome {
    let width = paths.iter().map(|path| path.to_string_lossy().chars().count()).max().unwrap_or(0).max(5);
    let row = |grid: &str, cells: [&str; 5]| {
        let [algorithm, nets, sinks, wire, visited] = cells;
        writeln!(
            io::stdout(),
            "{grid:<width$}  {algorithm:<14} {nets:>9} {sinks:>11} {wire:>10} {visited:>13}"
        )
    };
    let scored = |grid: &str, method: &Method, (score, visited): (Score, u64)| {
        let name = method.algorithm.to_possible_value().unwrap_or_default();
        let nets = format!("{}/{}", score.complete_nets, score.total_nets);
        let sinks = format!("{}/{}", score.connected_sinks, score.total_sinks);
        row(grid, [name.get_name(), &nets, &sinks, &score.wire_cells.to_string(), &visited.to_string()])
    };
    row("Grid", ["Algorithm", "Nets", "Sinks", "Wire cells", "Cells visited"])?;
    let (mut totals, mut errors) = (vec![(Score::default(), 0); methods.len()], Vec::new());
    for path in paths {
        let Ok(grid) = Grid::open(path).map_err(|error| errors.push(error)) else { continue };
        for (method, total) in methods.iter().zip(&mut totals) {
            let Run { score, visited, .. } = maze::route(&grid, *method);
            scored(&path.to_string_lossy(), method, (score, visited))?;
            *total = ([total.0, score].into_iter().sum(), total.1 + visited);
        }
    }
    if paths.len() > 1 {
        methods.iter().zip(&totals).try_for_each(|(method, &total)| scored("Total", method, total))?;
    }
    if !errors.is_empty() {
        return Err(Failure::Input(errors.join("\n\n")));
    }
    judge(totals.iter().all(|total| total.0.is_complete()), must_complete)
}

/// What `export` takes for a grid.
#[derive(clap::Args)]
pub struct Drawing {
    #[command(flatten)]
    methods: Methods,
    /// Draws the wires of this solution, and does not route
    #[arg(long, value_name = "SOLUTION.json", conflicts_with_all = ["algorithm", "step"])]
    solution: Option<PathBuf>,
    /// Draws the search as it is after this many steps
    #[arg(long, value_name = "N")]
    step: Option<usize>,
    /// Shows congestion as a heat map
    #[arg(long)]
    heat: bool,
}

impl Drawing {
    pub const fn is_asked_for(&self) -> bool {
        self.methods.is_asked_for() || self.solution.is_some() || self.step.is_some() || self.heat
    }

    pub fn export(&self, path: &Path, output: &Path, scale: f32) -> Outcome {
        let picture = self.picture(&Grid::open(path).map_err(Failure::Input)?)?;
        Outputs::default().check("--output", Some(output))?;
        export::save(&picture, output, scale, true)
    }

    fn picture(&self, grid: &Grid) -> Result<Picture, Failure> {
        let &[method] = &self.methods.list()?[..] else { return Err(usage("a picture shows one algorithm")) };
        let run = match &self.solution {
            Some(path) => maze::replay(grid, path).map_err(Failure::Input)?,
            None => maze::route_while(grid, method, Film::on(), &|| true),
        };
        let (mut shot, steps) = (Shot::default(), run.film.steps());
        if self.step.is_some_and(|step| step > steps) {
            return Err(Failure::because(format_args!("the search has only {steps} steps")));
        }
        run.film.seek(&mut shot, self.step.unwrap_or(steps));
        let (blames, demand) =
            (if shot.step == steps { &run.blames[..] } else { &[] }, self.heat.then(|| maze::demand(grid)));
        Ok(GridScene { grid, shot: &shot, blames, demand: demand.as_ref(), theme: &Theme::LIGHT }.picture())
    }
}
