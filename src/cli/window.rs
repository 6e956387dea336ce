//! `latchwork [DESIGN] [PROGRAM]`: opens the window.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::time::Instant;

use super::outputs::Outputs;
use super::{Failure, Outcome, program, warn_unused};
#[cfg(feature = "gui")]
use crate::app::{Compared, Launch};
#[cfg(feature = "gui")]
use crate::diagnostic::Source;
use crate::equivalence::Comparison;
use crate::files::has_extension;
use crate::layout::Settings;
use crate::maze::{self, Algorithm, Grid, Lesson, Method, Subject};
use crate::progress::Progress;
use crate::project::{DEFAULT_DESIGN, ProgramFiles, Project};
#[cfg(feature = "gui")]
use crate::scene::Theme;
#[cfg(feature = "gui")]
use crate::store::Folders;

/// A larger file is read while the window is already up.
#[cfg(feature = "gui")]
const LARGE_DESIGN_BYTES: u64 = 2 << 20;
/// It is terser, and must be laid out too.
#[cfg(feature = "gui")]
const LARGE_NETLIST_BYTES: u64 = 20 << 10;

#[derive(clap::Args, Clone)]
pub struct Arguments {
    /// A design file or a built-in name
    pub design: Option<PathBuf>,
    #[command(flatten)]
    pub program: program::Arguments,
    #[command(flatten)]
    pub view: View,
}

#[derive(clap::Args, Clone)]
pub struct Frame {
    /// The window's size in pixels
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    size: Option<(u32, u32)>,
    /// The colours of the picture and the panels
    #[arg(long, value_name = "NAME", value_parser = ["light", "dark", "contrast"])]
    theme: Option<String>,
    /// Starts in full screen, with no panels
    #[arg(long)]
    present: bool,
    /// Saves a picture of the window, and exits
    #[arg(long, value_name = "OUT.png")]
    pub screenshot: Option<PathBuf>,
}

#[derive(clap::Args, Clone)]
pub struct View {
    #[command(flatten)]
    pub frame: Frame,
    /// Starts at this cycle [default: 0]
    #[arg(long, value_name = "N")]
    cycle: Option<u64>,
    /// Starts at this zoom, not fitted to the window
    #[arg(long, value_name = "PERCENT", value_parser = parse_zoom)]
    zoom: Option<f32>,
    /// Starts in edit mode, on an empty design if none is named or its file does not exist
    #[arg(long)]
    pub edit: bool,
    /// Flies a fixed path with the clock running, saves how long the frames took, and exits
    #[arg(long, value_name = "OUT.json", conflicts_with_all = ["screenshot", "zoom"])]
    frame_stats: Option<PathBuf>,
    #[command(flatten)]
    pub top: super::top::Top,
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

impl View {
    /// Opens a design for the window. Only for editing may it be half wired, or not there yet.
    pub fn read(&self, design: &Path, program: ProgramFiles, progress: &Progress) -> Result<Project, String> {
        crate::layout::completed_for_opening(self.read_as_it_is(design, program, progress)?, progress)
    }

    fn read_as_it_is(
        &self,
        design: &Path,
        program: ProgramFiles,
        progress: &Progress,
    ) -> Result<Project, String> {
        if self.edit && has_extension(design, &["xml"]) && design.try_exists().is_ok_and(|exists| !exists) {
            return match design.parent().filter(|folder| *folder != Path::new("") && !folder.is_dir()) {
                Some(folder) => Err(format!("error: there is no folder {}", folder.display())),
                None => self.with_program(Project::empty(Some(design.to_owned())), program),
            };
        }
        let project = self.top.inspect(design, progress)?;
        if self.edit {
            return self.with_program(project.readable()?, program);
        }
        let hint = if project.is_readable() {
            "\n\nhint: --edit opens it with these errors, to mend them"
        } else {
            ""
        };
        self.with_program(project.without_errors().map_err(|errors| errors + hint)?, program)
    }

    /// Sources with errors open too, if someone is there to mend them.
    fn with_program(&self, mut project: Project, program: ProgramFiles) -> Result<Project, String> {
        if program.paths.is_empty() || !self.is_attended() {
            return project.with_program(program);
        }
        match project.load_program(program) {
            Err(errors) if project.assembly.is_none() => return Err(errors),
            Err(errors) => super::say(errors),
            Ok(()) => {}
        }
        Ok(project)
    }

    const fn is_attended(&self) -> bool {
        self.frame.screenshot.is_none() && self.frame_stats.is_none()
    }

    pub fn check_outputs(&self) -> Outcome {
        let outputs = Outputs::default().check("--screenshot", self.frame.screenshot.as_deref())?;
        outputs.check("--frame-stats", self.frame_stats.as_deref()).map(drop)
    }

    /// The options that need a design in a window, each with whether it is given.
    pub const fn given(&self) -> [(&'static str, bool); 4] {
        [
            ("--cycle", self.cycle.is_some()),
            ("--zoom", self.zoom.is_some()),
            ("--edit", self.edit),
            ("--frame-stats", self.frame_stats.is_some()),
        ]
    }

    #[cfg(feature = "gui")]
    fn launch(&self, project: Project, show_control: bool) -> Launch {
        Launch {
            cycle: self.cycle.unwrap_or(0),
            zoom_percent: self.zoom,
            frame_stats: self.frame_stats.clone().map(|path| (path, self.launched)),
            show_control,
            is_editing: self.edit,
            ..self.frame.launch(project, self.is_attended())
        }
    }
}

impl Frame {
    /// Each option, with whether it is given.
    pub const fn given(&self) -> [(&'static str, bool); 4] {
        [
            ("--size", self.size.is_some()),
            ("--theme", self.theme.is_some()),
            ("--present", self.present),
            ("--screenshot", self.screenshot.is_some()),
        ]
    }

    pub fn is_asked_for(&self) -> bool {
        self.given().iter().any(|&(_, is_given)| is_given)
    }

    #[cfg(feature = "gui")]
    fn launch(&self, project: Project, is_attended: bool) -> Launch {
        Launch {
            project,
            opener: None,
            compared: None,
            lesson: None,
            size: self.size,
            cycle: 0,
            zoom_percent: None,
            screenshot: self.screenshot.clone(),
            frame_stats: None,
            show_control: true,
            theme: self.theme.as_deref().and_then(Theme::named),
            is_full_screen: self.present,
            is_editing: false,
            may_welcome: false,
            // Pictures and measurements are the same for every user.
            folders: Folders::of_user().filter(|_| is_attended),
        }
    }

    /// An error says why there is no window.
    #[cfg(feature = "gui")]
    pub fn compare(
        &self,
        projects: [Project; 2],
        comparison: Comparison,
        settings: Settings,
    ) -> Result<(), String> {
        let compared = Some(Compared { projects, comparison, settings });
        crate::app::run(Launch { compared, ..self.launch(Project::empty(None), self.screenshot.is_none()) })
    }

    /// Opens the router lab. An error says why there is no window.
    #[cfg(feature = "gui")]
    pub fn teach(&self, lesson: Lesson) -> Result<(), String> {
        crate::app::run(Launch {
            lesson: Some(lesson),
            ..self.launch(Project::empty(None), self.screenshot.is_none())
        })
    }

    #[cfg(not(feature = "gui"))]
    pub fn teach(&self, _: Lesson) -> Result<(), String> {
        Err("this build has no window; mode 3 works without one".to_owned())
    }

    #[cfg(not(feature = "gui"))]
    pub fn compare(&self, _: [Project; 2], _: Comparison, _: Settings) -> Result<(), String> {
        Err("this build has no window; -o draws the two without one".to_owned())
    }
}

/// Whether someone is at a terminal, with a display for a window to open on.
pub fn has_audience() -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let has_display =
        cfg!(any(windows, target_os = "macos")) || is_set("DISPLAY") || is_set("WAYLAND_DISPLAY");
    cfg!(feature = "gui") && has_display && std::io::stdout().is_terminal()
}

impl Arguments {
    fn design(&self) -> &Path {
        self.design.as_deref().unwrap_or(Path::new(DEFAULT_DESIGN))
    }

    fn read(&self, progress: &Progress) -> Result<Project, Failure> {
        let project = match &self.design {
            None if self.view.edit => {
                warn_unused(
                    "the design is empty",
                    &[&self.program.given()[..], &[self.view.top.given()]].concat(),
                );
                Project::empty(None)
            }
            _ => self.view.read(self.design(), self.program.files(), progress).map_err(Failure::Input)?,
        };
        self.view.check_outputs()?;
        program::announce(&project);
        Ok(project)
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    if let Some(path) = arguments.design.clone().filter(|path| maze::is_grid(path)) {
        let Arguments { program, view, .. } = arguments;
        warn_unused("this is a grid", &[&program.given()[..], &view.given(), &[view.top.given()]].concat());
        let grid = Grid::open(&path).map_err(Failure::Input)?;
        view.check_outputs()?;
        let methods = vec![Method::of(Algorithm::default())];
        let subject = Subject::Grid { grid, path, methods, shows_heat: false };
        return arguments.view.frame.teach(Lesson { subject, speed: None }).map_err(Failure::because);
    }
    #[cfg(feature = "gui")]
    if is_slow_to_open(arguments.design()) {
        return open_while_reading(arguments.clone());
    }
    let (project, view) = (arguments.read(&Progress::default())?, &arguments.view);
    #[cfg(feature = "gui")]
    if arguments.design.is_none() && view.is_attended() && !view.edit && !view.frame.present {
        return crate::app::run(Launch { may_welcome: true, ..view.launch(project, true) })
            .map_err(Failure::because);
    }
    open(project, view, true)
}

#[cfg(feature = "gui")]
fn is_slow_to_open(design: &Path) -> bool {
    let is_netlist = crate::netlist::Format::of(design).is_some() || crate::circuit::is_hdl(design);
    design
        .metadata()
        .is_ok_and(|file| file.len() > if is_netlist { LARGE_NETLIST_BYTES } else { LARGE_DESIGN_BYTES })
}

/// Errors in the design are reported as they would be with no window up.
#[cfg(feature = "gui")]
fn open_while_reading(arguments: Arguments) -> Outcome {
    let empty = Source::from_text(arguments.design().display().to_string(), "<design />");
    let mut launch = arguments.view.launch(Project::from_source(empty, None), true);
    let (report, failures) = std::sync::mpsc::channel();
    launch.opener =
        Some(Box::new(move |progress| arguments.read(progress).map_err(|failure| report.send(failure)).ok()));
    let outcome = crate::app::run(launch).map_err(Failure::because);
    failures.try_recv().map_or(outcome, Err)
}

#[cfg(feature = "gui")]
pub fn open(project: Project, view: &View, show_control: bool) -> Outcome {
    crate::app::run(view.launch(project, show_control)).map_err(Failure::because)
}

#[cfg(not(feature = "gui"))]
pub fn open(_project: Project, _view: &View, _show_control: bool) -> Outcome {
    Err(Failure::because("this build has no window; `latchwork run` works without one"))
}
