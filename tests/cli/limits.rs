//! Input that is too large, too deep or absurd, and output that nobody reads.

use std::process::{Command, Stdio};

use crate::support::*;

/// With a gigabyte of memory and a minute of processor time.
fn capped(folder: &Folder, words: &str) -> Finished {
    let mut shell = Command::new("sh");
    shell.args(["-c", r#"ulimit -d 1048576; ulimit -t 60; exec "$@""#, "sh"]);
    finish(
        shell
            .arg(env!("CARGO_BIN_EXE_latchwork"))
            .args(words.split(' '))
            .current_dir(folder.path(""))
            .stdin(Stdio::null()),
    )
}

fn part(class: &str, inside: &str) -> String {
    format!("<design><component name='a' class='latchwork.{class}'>{inside}</component></design>")
}

/// Each level holds `copies` of the next.
fn modules(depth: usize, copies: usize) -> String {
    let uses = |level: usize| -> String {
        let instance = |copy| {
            format!(
                "<component name='u{copy}' class='latchwork.Module'><property module='m{level}'/></component>"
            )
        };
        (0..copies).map(instance).collect()
    };
    let levels: String =
        (0..depth).map(|level| format!("<module name='m{level}'>{}</module>", uses(level + 1))).collect();
    format!(
        "<design>{}{levels}<module name='m{depth}'><component name='k' class='latchwork.Constant'/></module></design>",
        uses(0)
    )
}

#[test]
#[cfg(unix)]
fn past_a_limit_the_refusal_is_quick_small_and_clear() {
    const DEEP: usize = 200_000;
    let nested = |open: &str, middle: &str, close: &str| {
        format!("{}{middle}{}", open.repeat(DEEP), close.repeat(DEEP))
    };
    let entities: String = (1..12)
        .map(|level| format!("<!ENTITY e{level} '{}'>", format!("&e{};", level - 1).repeat(10)))
        .collect();
    let doubling: String =
        (0..60).map(|at| format!(".model m{at}\n.subckt m{0}\n.subckt m{0}\n.end\n", at + 1)).collect();
    let formula = format!("<property outputs='y' out.y='{}'/>", nested("(", "1", ")"));
    let cases = [
        (
            "a.xml",
            format!(
                "<!DOCTYPE design [<!ENTITY e0 'ha'>{entities}]>{}",
                part("Constant", "<property value='&e11;'/>")
            ),
            "entit",
        ),
        (
            "a.xml",
            format!(
                "<!DOCTYPE design [<!ENTITY e SYSTEM 'secret'>]>{}",
                part("Constant", "<property value='&e;'/>")
            ),
            "entit",
        ),
        ("a.xml", format!("<design>{}</design>", nested("<a>", "", "</a>")), "32"),
        ("a.xml", part("Constant", "<property bitwidth='4000000000'/>"), "128"),
        ("a.xml", part("Constant", "<gfx class='latchwork.Constant' x='2000000000'/>"), "10000000"),
        ("a.xml", part("Ram", "<property addresswidth='40'/>"), "16"),
        ("a.xml", part("Formula", &formula), "nest"),
        ("a.xml", modules(5000, 1), "64"),
        ("a.xml", modules(40, 2), "4000000"),
        ("a.blif", doubling + ".model m60\n.names y\n.end\n", "1000000"),
        (
            "a.json",
            format!("{{\"modules\": {{\"m\": {{\"attributes\": {{\"a\": {}}}}}}}}}", nested("[", "", "]")),
            "error",
        ),
        ("a.s", ".macro m\nm\nm\n.endm\nm\n".to_owned(), "too deeply"),
        ("a.s", ".rept 2000000000\n.rept 2000000000\nnop\n.endr\n.endr\n".to_owned(), "too long"),
        ("a.s", ".data\n.space 4000000000\n".to_owned(), "MiB"),
        ("a.s", ".include \"a.s\"\n".to_owned(), "includ"),
        ("a.s", format!("li $t0, {}\n", nested("(", "1", ")")), "too long"),
        ("a.toml", format!("design = {}\n", nested("[", "", "]")), "error"),
        ("a.infile", "8000 8000 0 0".to_owned(), "limit"),
    ];
    let (folder, mut faults) = (Folder::new(), Vec::new());
    folder.write("secret", "7");
    for (name, text, cause) in cases {
        folder.write(name, &text);
        let command = match name {
            "a.s" => "run mips a.s".to_owned(),
            "a.toml" => "grade a.toml a.s".to_owned(),
            "a.infile" => "maze a.infile".to_owned(),
            _ => format!("run {name}"),
        };
        let run = capped(&folder, &command);
        if run.status != 1 || !run.stderr.replace(',', "").contains(cause) || run.stderr.len() > 50_000 {
            faults.push(format!("{text:.80} gives {} and not `{cause}`: {:.400}", run.status, run.stderr));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));

    std::fs::File::create(folder.path("huge.xml")).unwrap().set_len(2 << 30).unwrap();
    assert!(capped(&folder, "check huge.xml").expect_status(1).stderr.contains("limit of 1 GiB"));
}

#[test]
#[cfg(unix)]
fn a_chain_of_100_000_gates_overflows_no_stack_in_any_command() {
    let (folder, links) = (Folder::new(), 100_000);
    let chain: String = (0..links).map(|link| format!("n{link} = NOT(n{})\n", link + 1)).collect();
    folder.write("a.bench", format!("INPUT(n{links})\nOUTPUT(n0)\n{chain}"));
    for words in ["check a.bench", "run a.bench -c 2", "compare a.bench a.bench --text"] {
        capped(&folder, words).succeeded();
    }
}

#[test]
fn a_number_that_makes_no_sense_is_wrong_usage_or_does_no_harm() {
    let folder = Folder::new();
    for words in [
        "run counter --until cycle==5 --cycles",
        "export counter -o a.png --scale",
        "export counter -o a.svg --frames",
        "route counter -o a.xml --halo",
        "route counter -o a.xml --turn-penalty",
        "route counter -o a.xml --min-distance",
        "compare counter counter --text --time-limit",
        "maze gates 3 --algorithm lee --frame",
        "maze gates 3 --algorithm report --max-orders",
    ] {
        for number in ["0", "0.5", "-1", "1e12", "NaN"] {
            let line = format!("{words}={number}");
            let run = finish(command(&line.split(' ').collect::<Vec<_>>()).current_dir(folder.path("")));
            let allowed: &[i32] = if matches!(number, "-1" | "NaN") { &[2] } else { &[0, 1, 2] };
            assert!(allowed.contains(&run.status), "{line}: {run:?}");
        }
    }
}

#[test]
fn a_closed_pipe_is_no_panic_in_any_command() {
    let folder = Folder::new();
    for name in ["cases.toml", "greeting.s"] {
        folder.write(name, sample(name));
    }
    for words in [
        "--help",
        "--version",
        "parts",
        "completions zsh",
        "check mips",
        "run mips greeting.s",
        "run mips --json",
        "--no-gui --mips greeting.s -c 5 --output-reg",
        "grade cases.toml greeting.s",
        "grade cases.toml greeting.s --csv",
        "route counter -o a.xml --json",
        "layout counter -o a.xml --json",
        "compare counter counter",
        "maze gates",
        "maze gates board",
        "channel 1,2 1,2",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut run = command(&words.split(' ').collect::<Vec<_>>());
        let status =
            run.current_dir(folder.path("")).stdout(writer.try_clone().unwrap()).stderr(writer).status();
        assert_eq!(status.unwrap().code(), Some(0), "{words}");
    }
}
