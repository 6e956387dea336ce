//! Drives the real window on a virtual display, and judges it by its pixels.

#![cfg(all(feature = "gui", target_os = "linux"))]
#![expect(clippy::unwrap_used, reason = "a test fails by panicking")]

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Output, Stdio};
use std::time::{Duration, Instant};

use tempfile::TempDir;

const DESIGN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/toggle.xml");
const WIDTH: usize = 1024;
const HEIGHT: usize = 768;
/// Everything above this row is menus and toolbar.
const CANVAS_TOP: usize = 100;
const PATIENCE: Duration = Duration::from_secs(90);

type Rgb = [u8; 3];
const ADDER: Rgb = [0xE4, 0xF3, 0xEA];
const CHOSEN_INPUT: Rgb = [0xD5, 0x4E, 0x00];
const HIGHLIGHT: Rgb = [0xF0, 0x8C, 0x00];
const INVALID: Rgb = [0xB5, 0x4F, 0x9B];
const READOUT: Rgb = [0x47, 0x52, 0x63];

/// Ends its process when it is dropped.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

struct Display {
    name: String,
    _server: Process,
    folder: TempDir,
}

impl Display {
    /// Takes the first free display from :110. Xvfb prints its number when it is ready, and exits if it is taken.
    fn start() -> Self {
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

    fn latchwork(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_latchwork"));
        command.args([DESIGN, "--size", &format!("{WIDTH}x{HEIGHT}")]);
        command.env("DISPLAY", &self.name).env("WINIT_X11_SCALE_FACTOR", "1").env_remove("RUST_LOG");
        command.env("XDG_CONFIG_HOME", self.folder.path()).env("XDG_STATE_HOME", self.folder.path());
        command
    }

    fn xdotool(&self, script: &str) {
        let status = Command::new("xdotool").args(script.split(' ')).env("DISPLAY", &self.name).status();
        assert!(status.expect("xdotool is installed").success(), "xdotool {script}");
    }

    /// Xvfb keeps its screen in a file that ends with the pixels, four bytes each and blue first.
    fn canvas(&self) -> Canvas {
        let file = std::fs::read(self.folder.path().join("Xvfb_screen0")).unwrap();
        let pixels = &file[file.len() - 4 * WIDTH * (HEIGHT - CANVAS_TOP)..];
        Canvas(pixels.chunks(4).map(|pixel| [pixel[2], pixel[1], pixel[0]]).collect())
    }

    /// The canvas, once it has stopped changing and is as expected.
    fn wait_until(&self, expectation: &str, holds: impl Fn(&Canvas) -> bool) -> Canvas {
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
}

#[derive(PartialEq)]
struct Canvas(Vec<Rgb>);

impl Canvas {
    /// Left, top, right and bottom of the pixels of one colour, in the window.
    fn bounds(&self, colour: Rgb) -> Option<[f32; 4]> {
        let places = self.0.iter().enumerate().filter(|(_, pixel)| **pixel == colour);
        places
            .map(|(index, _)| ((index % WIDTH) as f32, (index / WIDTH + CANVAS_TOP) as f32))
            .map(|(x, y)| [x, y, x, y])
            .reduce(|all, one| {
                [all[0].min(one[0]), all[1].min(one[1]), all[2].max(one[2]), all[3].max(one[3])]
            })
    }

    fn shows_near(&self, colour: Rgb, expected: [f32; 4]) -> bool {
        self.bounds(colour).is_some_and(|found| found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= 4.0))
    }

    /// Small print has a readout's colour, but no long run of it.
    fn has_readout(&self) -> bool {
        self.0.chunks(20).any(|run| run.iter().all(|pixel| *pixel == READOUT))
    }

    fn pixels_unlike(&self, other: &Self) -> usize {
        self.0.iter().zip(&other.0).filter(|(a, b)| a != b).count()
    }
}

#[test]
#[ignore = "needs Xvfb, xdotool and a Vulkan driver"]
fn stepping_hovering_zooming_and_dragging_show_on_the_screen() {
    let display = Display::start();
    let mut window = Process(display.latchwork().spawn().unwrap());
    // Without a window manager, nothing else gives the window the keyboard.
    display.wait_until("the design is drawn", |canvas| canvas.bounds(ADDER).is_some());
    display.xdotool("search --name Latchwork windowfocus mousemove 10 700");
    let start =
        display.wait_until("it is routed and at rest", |canvas| canvas.bounds(CHOSEN_INPUT).is_some());
    let (adder, upper_input) = (start.bounds(ADDER).unwrap(), start.bounds(CHOSEN_INPUT).unwrap());
    assert_eq!(start.bounds(INVALID), None);

    display.xdotool("key n");
    let stepped =
        display.wait_until("a step puts x on the output", |canvas| canvas.bounds(INVALID).is_some());
    let lower_input = stepped.bounds(CHOSEN_INPUT).unwrap();
    assert!(lower_input[1] > upper_input[1] + 20.0, "the multiplexer shows its second input");

    display.xdotool("key b");
    display.wait_until("a step back restores every pixel", |canvas| *canvas == start);

    // The adder's output leaves the middle of its right side.
    let (x, y) = (adder[2].round() + 30.0, f32::midpoint(adder[1], adder[3]).round());
    display.xdotool(&format!("mousemove {x} {y}"));
    let hovered = display.wait_until("the wire lights up", |canvas| canvas.bounds(HIGHLIGHT).is_some());
    assert!(hovered.bounds(HIGHLIGHT).unwrap()[0] < adder[0], "its branch back to the register is lit too");
    assert!(hovered.pixels_unlike(&start) > 8000, "a tooltip is shown");

    display.xdotool("click 4");

    display.xdotool("sleep 1 mousemove 10 700");
    let growth =
        |canvas: &Canvas| canvas.bounds(ADDER).map_or(0.0, |now| (now[3] - now[1]) / (adder[3] - adder[1]));
    let closer = display.wait_until("the wheel zooms in", |canvas| {
        growth(canvas) > 1.15 && canvas.bounds(HIGHLIGHT).is_none()
    });
    let zoomed =
        std::array::from_fn(|side| [x, y][side % 2] + (adder[side] - [x, y][side % 2]) * growth(&closer));
    assert!(closer.shows_near(ADDER, zoomed), "what was under the pointer stays there");

    display.xdotool("mousedown 1 sleep 1 mousemove 70 660 sleep 1 mouseup 1");
    let dragged = std::array::from_fn(|side| zoomed[side] + [60.0, -40.0][side % 2]);
    display.wait_until("a drag moves the picture with it", |canvas| canvas.shows_near(ADDER, dragged));

    display.xdotool("mousemove 10 700 key f");
    display.wait_until("fitting restores every pixel", |canvas| *canvas == start);

    display.xdotool("key ctrl+q");
    display.wait_until("the window closes", |canvas| canvas.bounds(ADDER).is_none());
    assert!(window.0.wait().unwrap().success());
}

#[test]
#[ignore = "needs Xvfb and a Vulkan driver"]
fn a_screenshot_shows_the_cycle_that_was_asked_for() {
    let display = Display::start();
    let path = display.folder.path().join("window.png");
    let shows_invalid = |cycle: &str| {
        assert!(
            display
                .latchwork()
                .args(["--cycle", cycle, "--screenshot"])
                .arg(&path)
                .status()
                .unwrap()
                .success()
        );
        let image = tiny_skia::Pixmap::load_png(&path).unwrap();
        assert_eq!((image.width() as usize, image.height() as usize), (WIDTH, HEIGHT));
        assert!(image.data().chunks(4).any(|pixel| pixel[..3] == ADDER));
        image.data().chunks(4).filter(|pixel| pixel[..3] == INVALID).count() > 100
    };
    assert_eq!([shows_invalid("0"), shows_invalid("7")], [false, true]);
}

#[test]
#[ignore = "needs Xvfb and a Vulkan driver"]
fn frame_statistics_are_written_after_a_flight_with_the_clock_running() {
    let display = Display::start();
    let path = display.folder.path().join("stats.json");
    assert!(display.latchwork().arg("--frame-stats").arg(&path).status().unwrap().success());
    let stats: serde_json::Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    let figure = |pointer: &str| stats.pointer(pointer).unwrap().as_f64().unwrap();
    assert_eq!([figure("/components"), figure("/meshes_rebuilt")], [9.0, 0.0]);
    assert!(figure("/drag_update_ms/p50") > 0.0);
    assert!(figure("/cycles") > 0.0 && figure("/most_tiles_drawn") > 0.0);
    assert!(0.0 < figure("/update_ms/p50") && figure("/update_ms/p50") < figure("/frame_ms/p99"));
}

fn assert_refused(output: &Output, cause: &str) {
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!((output.status.code(), message.lines().count()), (Some(1), 1), "{message}");
    assert!(message.contains(cause) && message.contains("`latchwork run`"), "{message}");
}

#[test]
fn with_no_display_it_says_so_in_one_line() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_latchwork"));
    command.arg(DESIGN).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("RUST_LOG");
    assert_refused(&command.output().unwrap(), "no display");
}

#[test]
#[ignore = "needs Xvfb"]
fn with_no_graphics_driver_it_says_so_in_one_line() {
    let display = Display::start();
    let no_driver = display.folder.path().join("none.json");
    let output =
        display.latchwork().env("VK_DRIVER_FILES", &no_driver).env("VK_ICD_FILENAMES", &no_driver).output();
    assert_refused(&output.unwrap(), "graphics driver");
}
