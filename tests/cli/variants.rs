//! Every reader, with its files as people really save them.

use std::fs;

use crate::support::*;

/// A sample, and the command that reads it in place of `{}`.
const READERS: [(&str, &str); 12] = [
    ("format-1.xml", "run {} -c 5 --json"),
    ("greeting.s", "run mips {} --json"),
    ("greeting.objdump", "run mips {} --json"),
    ("adder.blif", "run {} --vectors ../vectors.txt"),
    ("adder.bench", "run {} --vectors ../vectors.txt"),
    ("adder.slif", "run {} --vectors ../vectors.txt"),
    ("memory.json", "run {} --set a=5 --set e=1 -c 3 --json"),
    ("steiner.infile", "maze {} 3"),
    ("solution.infile", "export gates --solution {} -o picture.svg"),
    ("cases.toml", "grade {} ../greeting.s"),
    ("vectors.txt", "run ../adder.blif --vectors {}"),
    ("pairs.txt", "compare ../gates.bench ../gates.bench --equivalent {}"),
];

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

/// With the file's name and without the letters that only its name has.
fn variants(name: &str, text: &str) -> Vec<(&'static str, String, Vec<u8>)> {
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let indented = |line: &str| format!("\t{}\t\n", line.trim_start_matches(' '));
    let continued = |line: &str| format!("{line}\n{}", if line.ends_with('\\') { "" } else { "\n" });
    let tabbed =
        |line: &str| if line.contains('"') { line.to_owned() } else { line.replace(' ', "\t") } + "\n";
    let contents: [(_, Vec<u8>); 11] = [
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("a byte-order mark", marked.clone().into()),
        ("UTF-16 LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 with no mark", utf16(text, u16::to_le_bytes)),
        ("Latin-1", text.chars().map(|letter| letter as u8).collect()),
        ("tabs round lines", text.lines().map(indented).collect::<String>().into()),
        ("tabs for spaces", text.lines().map(tabbed).collect::<String>().into()),
        ("blank lines", text.lines().map(continued).collect::<String>().into()),
        ("no final newline", text.trim_end().into()),
    ];
    let names = [("upper-case name", name.to_uppercase()), ("an odd name", format!("på väg ✓ {name}"))];
    let same_name = contents.into_iter().map(|(kind, bytes)| (kind, name.to_owned(), bytes));
    same_name.chain(names.map(|(kind, name)| (kind, name, text.into()))).collect()
}

/// What the command prints and draws, with `{}` for the file's name.
fn outcome(words: &str, name: &str, bytes: &[u8]) -> Result<String, String> {
    let folder = Folder::new();
    for helper in ["vectors.txt", "greeting.s", "adder.blif"] {
        folder.write(helper, sample(helper));
    }
    folder.write("gates.bench", "INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = AND(a, b)\n");
    fs::create_dir(folder.path("mina filer ö")).expect("a writable folder");
    folder.write(&format!("mina filer ö/{name}"), bytes);
    let arguments: Vec<&str> = words.split(' ').map(|word| if word == "{}" { name } else { word }).collect();
    let run = finish(command(&arguments).current_dir(folder.path("mina filer ö")));
    let picture = fs::read_to_string(folder.path("mina filer ö/picture.svg")).unwrap_or_default();
    if run.status == 0 { Ok(run.stdout.replace(name, "{}") + &picture) } else { Err(run.stderr) }
}

#[test]
fn each_way_to_save_a_file_gives_the_result_of_the_clean_one() {
    let mut faults = Vec::new();
    for (name, words) in READERS {
        let text = sample(name);
        let clean = outcome(words, name, text.as_bytes()).unwrap();
        assert!(!clean.is_empty(), "{name}");
        for (kind, varied_name, bytes) in variants(name, &text) {
            let varied = outcome(words, &varied_name, &bytes);
            faults.extend((varied.as_ref() != Ok(&clean)).then(|| format!("{name} with {kind}: {varied:?}")));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn upper_case_keywords_are_read_or_else_named() {
    for (reader, keywords, complaint) in [
        (0, "component", Some("did you mean `component`?")),
        (1, ".data .text .word .asciiz .globl .macro .endm addu syscall $a0", None),
        (2, "Contents section format Sections", None),
        (3, ".model .inputs .outputs .names .latch .subckt .end", None),
        (5, ".model .inputs .outputs .call .endmodel", None),
        (6, "modules", Some("`modules`")),
        (9, "design", Some("`design`")),
        (10, ".inputs", None),
    ] {
        let ((name, words), text) = (READERS[reader], sample(READERS[reader].0));
        let loud =
            keywords.split(' ').fold(text.clone(), |text, word| text.replace(word, &word.to_uppercase()));
        match (outcome(words, name, loud.as_bytes()), complaint) {
            (Err(errors), Some(complaint)) => assert!(errors.contains(complaint), "{errors}"),
            (varied, _) => assert_eq!(varied, outcome(words, name, text.as_bytes()), "{name}"),
        }
    }
    let ((name, words), text) = (READERS[4], sample("adder.bench"));
    assert_eq!(outcome(words, name, text.to_lowercase().as_bytes()), outcome(words, name, text.as_bytes()));
}

#[test]
fn a_design_of_format_1_opens_whole_and_a_newer_one_is_left_alone() {
    let (folder, text) = (Folder::new(), sample("format-1.xml"));
    let design = folder.write("d.xml", &text);
    assert!(!latchwork(&["check", &design]).succeeded().stderr.contains("warning:"));
    let state = latchwork(&["run", &design, "-c", "3", "--json"]).succeeded().json();
    assert_eq!(state["outputs"], serde_json::json!({"Shown": 10, "Late": 7}));
    latchwork(&["route", &design, "--keep", "-o", &design]).succeeded();
    assert_eq!(folder.read("d.xml"), text);

    let newer = text.replace("format=\"1\"", "format=\"2\"");
    folder.write("d.xml", &newer);
    for command in ["route", "layout", "convert"] {
        assert!(latchwork(&[command, &design, "-o", &design]).expect_status(1).stderr.contains("newer"));
        assert_eq!(folder.read("d.xml"), newer);
    }
}
