//! `latchwork [DESIGN] [PROGRAM]`: opens the window.

use std::path::{Path, PathBuf};
use std::time::Instant;

use super::outputs::Files;
use super::{Failure, Outcome};
use crate::project::{DEFAULT_DESIGN, Project};

#[derive(clap::Args)]
pub struct Arguments {
    /// A design file or a built-in name
    pub design: Option<PathBuf>,
    /// The program to load
    pub program: Option<PathBuf>,
    #[command(flatten)]
    pub view: View,
}

#[derive(clap::Args)]
pub struct View {
    /// The window's size in pixels
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    size: Option<(u32, u32)>,
    /// Starts at this cycle
    #[arg(long, value_name = "N", default_value_t = 0)]
    cycle: u64,
    /// Starts at this zoom, not fitted to the window
    #[arg(long, value_name = "PERCENT", value_parser = parse_zoom)]
    zoom: Option<f32>,
    /// Saves a picture of the window, and exits
    #[arg(long, value_name = "OUT.png")]
    screenshot: Option<PathBuf>,
    /// Flies a fixed path with the clock running, saves how long the frames took, and exits
    #[arg(long, value_name = "OUT.json", conflicts_with_all = ["screenshot", "zoom"])]
    frame_stats: Option<PathBuf>,
    /// The command line is read as the process starts.
    #[arg(skip = Instant::now())]
    #[cfg_attr(not(feature = "gui"), expect(dead_code, reason = "only a window is timed"))]
    launched: Instant,
}

fn parse_size(text: &str) -> Result<(u32, u32), String> {
    let side = |text: &str| text.parse().ok().filter(|side| (1..=8192).contains(side));
    let size = text.split_once(['x', 'X']).and_then(|(width, height)| side(width).zip(side(height)));
    size.ok_or_else(|| "give a size such as 1920x1080, with sides of at most 8192".to_owned())
}

fn parse_zoom(text: &str) -> Result<f32, String> {
    let zoom = text.trim_end_matches('%').parse().ok().filter(|&zoom: &f32| zoom > 0.0 && zoom <= 1000.0);
    zoom.ok_or_else(|| "give a percentage above 0 and at most 1000".to_owned())
}

pub fn run(arguments: &Arguments) -> Outcome {
    let design = arguments.design.as_deref().unwrap_or(Path::new(DEFAULT_DESIGN));
    let project = Project::open(design, arguments.program.as_deref()).map_err(Failure::Input)?;
    let mut files = Files::of(&project, arguments.program.as_deref());
    files.writes("--screenshot", arguments.view.screenshot.as_deref())?;
    files.writes("--frame-stats", arguments.view.frame_stats.as_deref())?;
    open(project, &arguments.view, true)
}

#[cfg(feature = "gui")]
pub fn open(project: Project, view: &View, show_control: bool) -> Outcome {
    let View { size, cycle, zoom: zoom_percent, ref screenshot, ref frame_stats, launched } = *view;
    let launch = crate::app::Launch {
        project,
        size,
        cycle,
        zoom_percent,
        screenshot: screenshot.clone(),
        frame_stats: frame_stats.clone().map(|path| (path, launched)),
        show_control,
    };
    crate::app::run(launch).map_err(Failure::because)
}

#[cfg(not(feature = "gui"))]
pub fn open(_project: Project, _view: &View, _show_control: bool) -> Outcome {
    Err(Failure::because("this build has no window; `latchwork run` works without one"))
}
