//! `latchwork export`: values, the active path and frames.

use crate::support::{Folder, ROOT, latchwork};

/// In this cycle the demo program loads the word 4 from 0x1000.
const LOAD: [&str; 2] = ["--cycle", "3"];
const FADED_WIRE: &str = "#cfd2d5";

fn svg(options: &[&str]) -> String {
    let folder = Folder::new();
    latchwork(&[&["export", "mips", "-o", &folder.path("d.svg")], options].concat()).succeeded();
    folder.read("d.svg")
}

#[test]
fn a_cycle_comes_with_its_values_and_its_path_unless_they_are_declined() {
    let shows = |options: &[&str]| {
        let svg = svg(options);
        [svg.contains(">0x1000<") && svg.contains(">lw $t0, 0($a0)<"), svg.contains(FADED_WIRE)]
    };
    assert_eq!(shows(&[]), [false, false]);
    assert_eq!(shows(&LOAD), [true, true]);
    assert_eq!(shows(&[&LOAD[..], &["--no-path"]].concat()), [true, false]);
    assert_eq!(shows(&[&LOAD[..], &["--no-values"]].concat()), [false, true]);
}

#[test]
fn pins_origins_and_widths_show_when_asked_for() {
    let pinned = svg(&[&LOAD[..], &["--no-values", "--pin", "ALU:result=decimal"]].concat());
    assert!(pinned.contains(">4096<") && !pinned.contains(">0x1000<"));
    assert!(svg(&["--origin", "ALU:result"]).contains(FADED_WIRE));
    assert!(svg(&["--widths"]).contains(">32<") && !svg(&[]).contains(">32<"));
}

#[test]
fn a_wrong_signal_format_or_count_is_refused() {
    let folder = Folder::new();
    for (option, value, cause) in [
        ("--pin", "ALU:nothing", "nothing"),
        ("--pin", "ALU:result=octal", "hex, decimal"),
        ("--pin", "ALU:zero=instruction", "32 bits"),
        ("--origin", "nowhere", "nowhere"),
        ("--frames", "1", "--frames"),
    ] {
        let refused =
            latchwork(&["export", "mips", "-o", &folder.path("d.svg"), option, value]).expect_status(2);
        assert!(refused.stderr.contains(cause), "{}", refused.stderr);
    }
}

#[test]
fn frames_are_numbered_differ_have_one_size_and_end_as_the_still() {
    let (folder, design) = (Folder::new(), format!("{ROOT}/tests/data/toggle.xml"));
    latchwork(&["export", &design, "--cycle", "2", "--frames", "8", "-o", &folder.path("f.png")]).succeeded();
    latchwork(&["export", &design, "--cycle", "2", "-o", &folder.path("still.png")]).succeeded();
    let load = |name: &str| tiny_skia::Pixmap::load_png(folder.path(name));
    let frames: Vec<_> = (1..=8).map(|frame| load(&format!("f-00{frame}.png")).unwrap()).collect();
    assert!(load("f-009.png").is_err() && load("f.png").is_err());
    assert!(frames.windows(2).all(|pair| pair[0] != pair[1] && pair[0].width() == pair[1].width()));
    assert!(frames[7] == load("still.png").unwrap());
    for frame in &frames {
        let (right, bottom) = (frame.width() - 1, frame.height() - 1);
        let rows = (0..=right).flat_map(|x| [(x, 0), (x, bottom)]);
        let mut border = rows.chain((0..=bottom).flat_map(|y| [(0, y), (right, y)]));
        assert!(border.all(|(x, y)| frame.pixel(x, y).unwrap().blue() == u8::MAX), "something is clipped");
    }
}
