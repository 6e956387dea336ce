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
/// Above the letters.
const BADGE_ROW: usize = 6;
const BOTTOM_BAR: usize = 40;
/// In edit mode, everything from this column on is panels.
const PANELS_LEFT: usize = 680;
const PATIENCE: Duration = Duration::from_secs(90);

type Rgb = [u8; 3];
const ADDER: Rgb = [0xE4, 0xF3, 0xEA];
const GATE: Rgb = [0xF4, 0xF5, 0xF7];
const REGISTER: Rgb = [0xFF, 0xF9, 0xE8];
const SELECTION: Rgb = [0x00, 0x6B, 0xC2];
const ERROR: Rgb = [0xC6, 0x1A, 0x1A];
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
        self.latchwork_with(DESIGN)
    }

    /// With no session bus and no programs to start, it finds no file dialog of the system's.
    fn latchwork_with(&self, argument: &str) -> Command {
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

    fn xdotool(&self, script: &str) {
        let status = Command::new("xdotool").args(script.split(' ')).env("DISPLAY", &self.name).status();
        assert!(status.expect("xdotool is installed").success(), "xdotool {script}");
    }

    /// Each step gets a frame or more to itself.
    fn slowly(&self, steps: &[&str]) {
        for step in steps {
            self.xdotool(step);
            self.wait_until("the window is at rest", |_| true);
        }
    }

    fn drag(&self, from: [f32; 2], to: [f32; 2]) {
        let [from, to] = [from, to].map(|[x, y]| format!("mousemove {x:.0} {y:.0}"));
        self.slowly(&[&from, "mousedown 1", &to, "mouseup 1", "mousemove 10 700"]);
    }

    /// Adds a part from the Parts panel, and drags it to `place`. Returns its box, which `colour` marks out.
    fn add_part(&self, name: &str, colour: Rgb, place: [f32; 2]) -> [f32; 4] {
        let find = |canvas: &Canvas| canvas.without_panels().bounds(colour);
        self.slowly(&["key Escape", "key i", &format!("type {name}"), "key Return"]);
        let landed =
            middle(find(&self.wait_until("the part is added", |canvas| find(canvas).is_some())).unwrap());
        self.drag(landed, place);
        let has_moved = |canvas: &Canvas| find(canvas).is_some_and(|now| middle(now) != landed);
        find(&self.wait_until("the part is moved", has_moved)).unwrap()
    }

    /// Xvfb keeps its screen in a file that ends with the pixels, four bytes each and blue first.
    fn canvas(&self) -> Canvas {
        let file = std::fs::read(self.folder.path().join("Xvfb_screen0")).unwrap();
        let pixels = &file[file.len() - 4 * WIDTH * (HEIGHT - CANVAS_TOP)..];
        Canvas(pixels.chunks(4).map(|pixel| [pixel[2], pixel[1], pixel[0]]).collect())
    }

    /// Whether the menu bar has a badge of this colour.
    fn has_badge(&self, colour: Rgb) -> bool {
        let file = std::fs::read(self.folder.path().join("Xvfb_screen0")).unwrap();
        let row = file[file.len() - 4 * WIDTH * (HEIGHT - BADGE_ROW)..].chunks(4).take(WIDTH);
        row.filter(|pixel| [pixel[2], pixel[1], pixel[0]] == colour).count() > 30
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

    /// Below it, letters come out a shade different in each run, and the timeline remembers how far the run went.
    fn picture(&self) -> &[Rgb] {
        &self.0[..self.0.len() - WIDTH * BOTTOM_BAR]
    }

    fn without_panels(&self) -> Self {
        let kept = |(index, pixel): (usize, &Rgb)| if index % WIDTH < PANELS_LEFT { *pixel } else { [0; 3] };
        Self(self.0.iter().enumerate().map(kept).collect())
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
    display.wait_until("a step back restores every pixel", |canvas| canvas.picture() == start.picture());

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
    display.wait_until("fitting restores every pixel", |canvas| canvas.picture() == start.picture());

    display.xdotool("key ctrl+q");
    display.wait_until("the window closes", |canvas| canvas.bounds(ADDER).is_none());
    assert!(window.0.wait().unwrap().success());
}

fn middle([left, top, right, bottom]: [f32; 4]) -> [f32; 2] {
    [f32::midpoint(left, right), f32::midpoint(top, bottom)]
}

#[test]
#[ignore = "needs Xvfb, xdotool and a Vulkan driver"]
fn a_counter_is_built_from_nothing_and_then_run_saved_and_reopened() {
    let display = Display::start();
    let mut window = Process(display.latchwork_with("--edit").spawn().unwrap());
    display.wait_until("the parts are listed", |canvas| canvas.bounds(GATE).is_some());
    display.slowly(&["search --name Latchwork windowfocus mousemove 10 700"]);

    let constant = middle(display.add_part("constant", SELECTION, [110.0, 300.0]));
    // From the name, past the width and its two buttons, to the value.
    display.slowly(&["key F2", "key Tab", "key Tab", "key Tab", "key Tab", "type 3", "key Return"]);
    let adder = display.add_part("adder", ADDER, [290.0, 260.0]);
    let register = display.add_part("register", REGISTER, [510.0, 260.0]);
    display.slowly(&["key F2", "type count", "key Return", "key Escape"]);
    display
        .wait_until("the open inputs are marked", |canvas| canvas.without_panels().bounds(ERROR).is_some());

    // A register is 80 units wide, a constant 40, and an adder's inputs are 20 from its middle.
    let (twenty, [_, adder_y], [_, register_y]) =
        ((register[2] - register[0]) / 4.0, middle(adder), middle(register));
    display.drag([adder[2], adder_y], [register[0], register_y]);
    display.drag([register[2], register_y], [adder[0], adder_y - twenty]);
    display.drag([constant[0] + twenty, constant[1]], [adder[0], adder_y + twenty]);
    display.wait_until("every input has a wire", |canvas| canvas.bounds(ERROR).is_none());

    display.slowly(&["key e", "key f"]);
    let start = display.canvas();
    display.xdotool("key space sleep 2 key space");
    display.wait_until("it has counted", |canvas| *canvas != start);
    display.slowly(&["key ctrl+g", "type 14", "key Return sleep 2"]);
    let counted = display.canvas();
    display.xdotool("key ctrl+s");
    display.wait_until("a name is asked for", |canvas| canvas.bounds(ADDER).is_none());
    display.slowly(&["type threes", "key Return", "key ctrl+q"]);
    display.wait_until("the window closes", |canvas| canvas.bounds(ADDER).is_none());
    assert!(window.0.wait().unwrap().success());

    let mut run = Command::new(env!("CARGO_BIN_EXE_latchwork"));
    run.current_dir(&display.folder).args([
        "run",
        "threes.xml",
        "-c",
        "99",
        "--until",
        "count:out == 42",
        "--json",
    ]);
    let result: serde_json::Value = serde_json::from_slice(&run.output().unwrap().stdout).unwrap();
    assert_eq!(result["cycle"], 14, "{result}");
    let _reopened = Process(display.latchwork_with("threes.xml").args(["--cycle", "14"]).spawn().unwrap());
    display
        .wait_until("it reopens with every pixel as it was", |canvas| canvas.picture() == counted.picture());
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

#[test]
#[ignore = "needs Xvfb, xdotool and a Vulkan driver"]
fn a_comparison_opens_for_a_script_only_if_it_asks_and_ends_with_its_verdict() {
    const UNLIKE: Rgb = [0xF7, 0x9A, 0x4A];
    let display = Display::start();
    // They differ when both switches are on. One that is off has the colour of a readout.
    for (name, gate) in [("old.bench", "XOR"), ("new.bench", "OR")] {
        let netlist = format!("INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = {gate}(a, b)\n");
        std::fs::write(display.folder.path().join(name), netlist).unwrap();
    }
    let mut script = Command::new(env!("CARGO_BIN_EXE_latchwork"));
    script.args(["compare", "old.bench", "new.bench"]).current_dir(&display.folder);
    let output = script.env("DISPLAY", &display.name).output().unwrap();
    assert!(output.status.code() == Some(1) && output.stdout.starts_with(b"Different"));

    let mut command = display.latchwork_with("compare");
    let mut window = Process(command.args(["old.bench", "new.bench"]).stdout(Stdio::null()).spawn().unwrap());
    let both = display.wait_until("both are shaded", |canvas| canvas.bounds(UNLIKE).is_some());
    display.slowly(&["search --name Latchwork windowfocus", "key space"]);
    display.wait_until("one has turned into the other", |canvas| canvas.pixels_unlike(&both) > 5000);
    display.xdotool("key shift+s");
    display.wait_until("they are side by side again", |canvas| canvas.picture() == both.picture());
    display.xdotool("key ctrl+q");
    assert_eq!(window.0.wait().unwrap().code(), Some(1));
}

#[test]
#[ignore = "needs Xvfb, xdotool and a Vulkan driver"]
fn a_source_with_errors_opens_to_be_mended_but_not_for_a_screenshot() {
    let display = Display::start();
    std::fs::write(display.folder.path().join("broken.s"), "main: frob $t0\n").unwrap();
    let output =
        display.latchwork_with("mips").args(["broken.s", "--screenshot", "out.png"]).output().unwrap();
    assert!(output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains("frob"));
    let _window =
        Process(display.latchwork_with("mips").arg("broken.s").stderr(Stdio::null()).spawn().unwrap());
    display
        .wait_until("the error is marked", |canvas| canvas.bounds(ADDER).and(canvas.bounds(ERROR)).is_some());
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

#[test]
#[ignore = "needs Xvfb, xdotool, xclip and a Vulkan driver"]
fn a_pasted_mars_program_runs_reads_the_console_and_prints() {
    const PROGRAM: &str = "\
        .data
text:   .asciiz \"Twice that is \"
        .text
main:   li $v0, 5
        syscall
        add $t0, $v0, $v0
        la $a0, text
        li $v0, 4
        syscall
        move $a0, $t0
        li $v0, 1
        syscall
        li $v0, 10
        syscall
";
    let display = Display::start();
    let xclip = |arguments: &[&str]| {
        let mut command = Command::new("xclip");
        command.args(["-selection", "clipboard"]).args(arguments).env("DISPLAY", &display.name);
        command.current_dir(&display.folder).stderr(Stdio::null());
        command
    };
    let _window = Process(display.latchwork_with("mips-stall").spawn().unwrap());
    display.wait_until("the design is drawn", |canvas| canvas.bounds(ADDER).is_some());
    std::fs::write(display.folder.path().join("copied"), PROGRAM).unwrap();
    let _owner = Process(xclip(&["-quiet", "copied"]).spawn().expect("xclip is installed"));
    display.slowly(&["search --name Latchwork windowfocus mousemove 10 300", "key ctrl+v"]);
    display.xdotool("search --sync --name untitled.s windowfocus");

    display.slowly(&["key bracketright bracketright bracketright", "key space"]);
    display.wait_until("the program asks for input", |_| display.has_badge(CHOSEN_INPUT));
    display.slowly(&["type 29", "key BackSpace 1 Return"]);
    let finished = display.wait_until("the program has finished", |_| display.has_badge(SELECTION));
    display.slowly(&["mousemove 800 600", "click 3"]);
    let menu =
        display.wait_until("the console's menu is up", |canvas| canvas.pixels_unlike(&finished) > 1000);
    display.xdotool("mousemove 850 616");
    display.wait_until("its item is pointed at", |canvas| *canvas != menu);
    // A click that comes after a rest counts too.
    display.xdotool("sleep 2 mousedown 1 sleep 0.05 mouseup 1");
    let copied = || xclip(&["-out"]).output().unwrap().stdout;
    display.wait_until("the output is copied", |_| copied() == b"Twice that is 42");
}

impl Display {
    fn use_layout(&self, layout: &[&str]) {
        let status = Command::new("setxkbmap").args(layout).env("DISPLAY", &self.name).status();
        assert!(status.expect("setxkbmap is installed").success());
    }

    fn wait_for_file(&self, name: &str, holds: impl Fn(&str) -> bool) {
        let text = || std::fs::read_to_string(self.folder.path().join(name)).unwrap_or_default();
        self.wait_until(&format!("{name} is saved"), |_| holds(&text()));
    }
}

#[test]
#[ignore = "needs Xvfb, xdotool and a Vulkan driver"]
fn a_value_that_is_typed_and_not_entered_is_autosaved_and_saved() {
    let display = Display::start();
    let mut window = Process(display.latchwork_with("--edit").arg("own.xml").spawn().unwrap());
    display.wait_until("the parts are listed", |canvas| canvas.bounds(GATE).is_some());
    display.slowly(&["search --name Latchwork windowfocus mousemove 10 700"]);
    display.add_part("constant", SELECTION, [110.0, 300.0]);
    display.xdotool("key ctrl+s");
    display.wait_for_file("own.xml", |text| text.contains("latchwork.Constant"));

    display.slowly(&["key F2", "key Tab", "key Tab", "key Tab", "key Tab", "type 3"]);
    let has_three = |text: &str| text.contains("value=\"3\"");
    display.wait_until("it is autosaved", |_| {
        let mut files = std::fs::read_dir(display.folder.path()).unwrap().flatten().map(|file| file.path());
        files.any(|path| {
            path.extension().is_some_and(|end| end == "autosave")
                && std::fs::read_to_string(path).is_ok_and(|text| has_three(&text))
        })
    });
    display.xdotool("key ctrl+s ctrl+q");
    assert!(window.0.wait().unwrap().success());
    display.wait_for_file("own.xml", has_three);
}

#[test]
#[ignore = "needs Xvfb, xdotool, setxkbmap and a Vulkan driver"]
fn dead_keys_type_and_shortcuts_work_on_other_layouts() {
    // X11's codes of the keys, by what they are on a US keyboard.
    const QUOTE: &str = "48";
    const CTRL_S: &str = "37+39";
    let display = Display::start();
    std::fs::write(display.folder.path().join("p.s"), "main: nop #").unwrap();
    let mut command = display.latchwork_with("mips");
    let _window = Process(command.arg("p.s").env("LANG", "C.UTF-8").spawn().unwrap());
    display.wait_until("the design is drawn", |canvas| canvas.bounds(ADDER).is_some());
    display.slowly(&["search --name Latchwork windowfocus mousemove 400 600", "click 1", "key ctrl+End"]);

    display.use_layout(&["us", "-variant", "intl"]);
    display.slowly(&[
        &format!("key 50+{QUOTE}"),
        "key space",
        &format!("key {QUOTE}"),
        "key e",
        "key ctrl+s",
    ]);
    display.wait_for_file("p.s", |text| text == "main: nop #\"é");

    for (layout, ending) in [("ru", "ф"), ("gr", "α")] {
        display.use_layout(&[layout]);
        display.slowly(&["key 38", &format!("key {CTRL_S}")]);
        display.wait_for_file("p.s", |text| text.ends_with(ending));
    }
}
