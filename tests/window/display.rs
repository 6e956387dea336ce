//! A virtual display: starts the window on it, sends it input, and reads its pixels.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use tempfile::TempDir;

pub const DESIGN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/toggle.xml");
pub const WIDTH: usize = 1024;
pub const HEIGHT: usize = 768;
/// Everything above this row is menus and toolbar.
const CANVAS_TOP: usize = 100;
/// Above the letters.
const BADGE_ROW: usize = 6;
const BOTTOM_BAR: usize = 40;
/// In edit mode, everything from this column on is panels.
const PANELS_LEFT: usize = 680;
const PATIENCE: Duration = Duration::from_secs(90);

pub type Rgb = [u8; 3];
pub const ADDER: Rgb = [0xE4, 0xF3, 0xEA];
pub const GATE: Rgb = [0xF4, 0xF5, 0xF7];
pub const REGISTER: Rgb = [0xFF, 0xF9, 0xE8];
pub const SELECTION: Rgb = [0x00, 0x6B, 0xC2];
pub const ERROR: Rgb = [0xC6, 0x1A, 0x1A];
pub const CHOSEN_INPUT: Rgb = [0xD5, 0x4E, 0x00];
pub const HIGHLIGHT: Rgb = [0xF0, 0x8C, 0x00];
pub const INVALID: Rgb = [0xB5, 0x4F, 0x9B];
const READOUT: Rgb = [0x47, 0x52, 0x63];

/// Ends its process when it is dropped.
pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub struct Display {
    pub name: String,
    _server: Process,
    pub folder: TempDir,
}

impl Display {
    /// Takes the first free display from :110. Xvfb prints its number when it is ready, and exits if it is taken.
    pub fn start() -> Self {
        for number in 110..200 {
            let (name, folder) = (format!(":{number}"), TempDir::new().unwrap());
            let mut xvfb = Command::new("Xvfb");
            xvfb.args([
                &name,
                "-screen",
                "0",
                &format!("{WIDTH}x{HEIGHT}x24"),
                "-nocursor",
                "-displayfd",
                "1",
                "-fbdir",
            ]);
            let spawned = xvfb.arg(folder.path()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
            let mut server = Process(spawned.expect("Xvfb is installed"));
            if BufReader::new(server.0.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap() > 0 {
                return Self { name, _server: server, folder };
            }
        }
        panic!("no display number is free");
    }

    pub fn latchwork(&self) -> Command {
        self.latchwork_with(DESIGN)
    }

    /// With no session bus and no programs to start, it finds no file dialog of the system's.
    pub fn latchwork_with(&self, argument: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_latchwork"));
        command.args([argument, "--size", &format!("{WIDTH}x{HEIGHT}")]).current_dir(&self.folder);
        command
            .env("PATH", "")
            .env_remove("DBUS_SESSION_BUS_ADDRESS")
            .env("XDG_RUNTIME_DIR", self.folder.path());
        command.env("DISPLAY", &self.name).env("WINIT_X11_SCALE_FACTOR", "1").env_remove("RUST_LOG");
        command.env("XDG_CONFIG_HOME", self.folder.path()).env("XDG_STATE_HOME", self.folder.path());
        command
    }

    pub fn xdotool(&self, script: &str) {
        let status = Command::new("xdotool").args(script.split(' ')).env("DISPLAY", &self.name).status();
        assert!(status.expect("xdotool is installed").success(), "xdotool {script}");
    }

    /// Each step gets a frame or more to itself.
    pub fn slowly(&self, steps: &[&str]) {
        for step in steps {
            self.xdotool(step);
            self.wait_until("the window is at rest", |_| true);
        }
    }

    pub fn drag(&self, from: [f32; 2], to: [f32; 2]) {
        let [from, to] = [from, to].map(|[x, y]| format!("mousemove {x:.0} {y:.0}"));
        self.slowly(&[&from, "mousedown 1", &to, "mouseup 1", "mousemove 10 700"]);
    }

    /// Adds a part from the Parts panel, and drags it to `place`. Returns its box, which `colour` marks out.
    pub fn add_part(&self, name: &str, colour: Rgb, place: [f32; 2]) -> [f32; 4] {
        let find = |canvas: &Canvas| canvas.without_panels().bounds(colour);
        self.slowly(&["key Escape", "key i", &format!("type {name}"), "key Return"]);
        let landed =
            middle(find(&self.wait_until("the part is added", |canvas| find(canvas).is_some())).unwrap());
        self.drag(landed, place);
        let has_moved = |canvas: &Canvas| find(canvas).is_some_and(|now| middle(now) != landed);
        find(&self.wait_until("the part is moved", has_moved)).unwrap()
    }

    /// Xvfb keeps its screen in a file that ends with the pixels, four bytes each and blue first.
    pub fn canvas(&self) -> Canvas {
        let file = std::fs::read(self.folder.path().join("Xvfb_screen0")).unwrap();
        let pixels = &file[file.len() - 4 * WIDTH * (HEIGHT - CANVAS_TOP)..];
        Canvas(pixels.chunks(4).map(|pixel| [pixel[2], pixel[1], pixel[0]]).collect())
    }

    /// Whether the menu bar has a badge of this colour.
    pub fn has_badge(&self, colour: Rgb) -> bool {
        let file = std::fs::read(self.folder.path().join("Xvfb_screen0")).unwrap();
        let row = file[file.len() - 4 * WIDTH * (HEIGHT - BADGE_ROW)..].chunks(4).take(WIDTH);
        row.filter(|pixel| [pixel[2], pixel[1], pixel[0]] == colour).count() > 30
    }

    /// The canvas, once it has stopped changing and is as expected.
    pub fn wait_until(&self, expectation: &str, holds: impl Fn(&Canvas) -> bool) -> Canvas {
        let (started, mut before) = (Instant::now(), self.canvas());
        loop {
            std::thread::sleep(Duration::from_millis(400));
            let now = self.canvas();
            if now == before && !now.has_readout() && holds(&now) {
                return now;
            }
            assert!(started.elapsed() < PATIENCE, "gave up waiting until {expectation}");
            before = now;
        }
    }

    pub fn use_layout(&self, layout: &[&str]) {
        let status = Command::new("setxkbmap").args(layout).env("DISPLAY", &self.name).status();
        assert!(status.expect("setxkbmap is installed").success());
    }

    pub fn wait_for_file(&self, name: &str, holds: impl Fn(&str) -> bool) {
        let text = || std::fs::read_to_string(self.folder.path().join(name)).unwrap_or_default();
        self.wait_until(&format!("{name} is saved"), |_| holds(&text()));
    }
}

#[derive(PartialEq)]
pub struct Canvas(Vec<Rgb>);

impl Canvas {
    /// Left, top, right and bottom of the pixels of one colour, in the window.
    pub fn bounds(&self, colour: Rgb) -> Option<[f32; 4]> {
        let places = self.0.iter().enumerate().filter(|(_, pixel)| **pixel == colour);
        places
            .map(|(index, _)| ((index % WIDTH) as f32, (index / WIDTH + CANVAS_TOP) as f32))
            .map(|(x, y)| [x, y, x, y])
            .reduce(|all, one| {
                [all[0].min(one[0]), all[1].min(one[1]), all[2].max(one[2]), all[3].max(one[3])]
            })
    }

    /// Below it, letters come out a shade different in each run, and the timeline remembers how far the run went.
    pub fn picture(&self) -> &[Rgb] {
        &self.0[..self.0.len() - WIDTH * BOTTOM_BAR]
    }

    pub fn without_panels(&self) -> Self {
        let kept = |(index, pixel): (usize, &Rgb)| if index % WIDTH < PANELS_LEFT { *pixel } else { [0; 3] };
        Self(self.0.iter().enumerate().map(kept).collect())
    }

    pub fn shows_near(&self, colour: Rgb, expected: [f32; 4]) -> bool {
        self.bounds(colour).is_some_and(|found| found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= 4.0))
    }

    /// Small print has a readout's colour, but no long run of it.
    fn has_readout(&self) -> bool {
        self.0.chunks(20).any(|run| run.iter().all(|pixel| *pixel == READOUT))
    }

    pub fn pixels_unlike(&self, other: &Self) -> usize {
        self.0.iter().zip(&other.0).filter(|(a, b)| a != b).count()
    }
}

pub fn middle([left, top, right, bottom]: [f32; 4]) -> [f32; 2] {
    [f32::midpoint(left, right), f32::midpoint(top, bottom)]
}
