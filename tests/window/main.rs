//! Drives the real window on a virtual display, and judges it by its pixels.

#![cfg(all(feature = "gui", target_os = "linux"))]
#![expect(clippy::unwrap_used, reason = "a test fails by panicking")]

mod display;

use std::process::{Command, Output, Stdio};

use display::*;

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
