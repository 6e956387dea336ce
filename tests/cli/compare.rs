//! `latchwork compare`, by itself and against ABC.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::support::*;

const OLD: &str = "INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(y)\nt = NAND(a, b)\nu = NOT(c)\ny = NAND(t, u)\n";
const SAME: &str = ".inputs c b a; .outputs y; p = (a b)'; y = p' + c;";
const OTHER: &str = ".inputs a b c\n.outputs y\n.names a b t\n11 0\n.names t c y\n00 1\n11 1\n";

fn files(folder: &Folder) -> [String; 3] {
    [("old.bench", OLD), ("same.slif", SAME), ("other.blif", OTHER)]
        .map(|(name, text)| folder.write(name, text))
}

#[test]
fn equivalent_netlists_are_shaded_and_paired() {
    let folder = Folder::new();
    let [old, same, _] = files(&folder);
    let json = latchwork(&["compare", &old, &same, "--json"]).succeeded().json();
    assert_eq!((&json["verdict"], &json["counterexample"]), (&json!("equivalent"), &Value::Null));
    let parts = &json["a"]["parts"];
    assert_eq!([&parts["t"], &parts["u"], &parts["y"]], ["structural", "none", "functional"]);
    assert!(
        json["pairs"].as_array().unwrap().contains(&json!({ "a": "t", "b": "p", "likeness": "structural" }))
    );

    let draw = |name| {
        latchwork(&["compare", &old, &same, "-o", &folder.path(name)]).succeeded();
        folder.read(name)
    };
    let svg = draw("both.svg");
    // Once in the legend, and then for `u`, and for `y` on both sides.
    assert_eq!(["#f79a4a", "#9cd2f7"].map(|fill| svg.to_lowercase().matches(fill).count()), [2, 3]);
    assert!(svg.contains("Functionally equivalent") && svg == draw("again.svg"));
    assert!(draw("both.png").contains("PNG"));
}

#[test]
fn a_counterexample_can_be_run() {
    let folder = Folder::new();
    let ([old, _, other], saved) = (files(&folder), folder.path("vectors"));
    let said = latchwork(&["compare", &old, &other, "--counterexample", &saved]).expect_status(1).stdout;
    assert!(
        said.starts_with("Different, in 1 of 1 outputs") && said.contains("cycle 0: a=1 b=1 c=1"),
        "{said}"
    );
    assert_eq!(
        [old, other].map(|file| latchwork(&["run", &file, "--vectors", &saved]).succeeded().stdout),
        ["1\n", "0\n"]
    );
}

#[test]
fn a_given_list_is_checked() {
    let folder = Folder::new();
    let [old, same, _] = files(&folder);
    let run =
        latchwork(&["compare", &old, &same, "--json", "--equivalent", &folder.write("list", "t p\nu p\n")]);
    assert!(run.stderr.contains("`u` and `p` are given as equivalent, but"), "{}", run.stderr);
    let json = run.succeeded().json();
    assert_eq!([&json["given"][0]["verdict"], &json["given"][1]["verdict"]], ["equivalent", "different"]);
    let run = latchwork(&["compare", &old, &same, "--equivalent", &folder.write("list", "t p\nt t\n")])
        .expect_status(1);
    assert!(run.stderr.contains("the second design has no net `t`") && run.stderr.contains("list:2:3"));
}

#[test]
fn terminals_pair_by_position_where_names_fail() {
    let folder = Folder::new();
    let [old, ..] = files(&folder);
    let renamed = folder.write("renamed.bench", OLD.replace('c', "k").replace('y', "z"));
    assert!(
        latchwork(&["compare", &old, &renamed])
            .succeeded()
            .stderr
            .contains("`c` is paired with `k` by position")
    );
    let larger = folder.write("larger.bench", format!("{OLD}OUTPUT(t)"));
    assert_eq!(
        latchwork(&["compare", &old, &larger, "--json"]).expect_status(1).json()["verdict"],
        "unpaired"
    );
}

/// Gives gates another kind, or a primary input on their first pin. Returns the nets of those gates.
fn edit(lines: &mut [String], count: usize, random: &mut fastrand::Rng) -> Vec<String> {
    let gates: Vec<usize> =
        (0..lines.len()).filter(|&at| lines[at].contains('=') && !lines[at].contains("DFF")).collect();
    let inputs: Vec<String> =
        lines.iter().filter_map(|line| Some(line.strip_prefix("INPUT(")?.replace(')', ""))).collect();
    let chosen = random.choose_multiple(gates, count);
    let change = |at: usize| {
        let (net, rest) = lines[at].split_once('=').expect("a gate");
        let ((kind, pins), net) = (rest.trim().split_once('(').expect("pins"), net.trim().to_owned());
        lines[at] = match (pins.split_once(','), random.bool()) {
            (None, _) => format!("{net} = {}({pins}", if kind == "NOT" { "BUFF" } else { "NOT" }),
            (_, true) => format!("{net} = {}({pins}", if kind.contains("AND") { "NOR" } else { "NAND" }),
            (Some((_, rest)), _) => format!("{net} = {kind}({},{rest}", inputs[random.usize(..inputs.len())]),
        };
        net
    };
    chosen.into_iter().map(change).collect()
}

fn lines_of(path: &str) -> Vec<String> {
    let text = std::fs::read_to_string(path).expect("a netlist");
    text.lines().filter(|line| !line.starts_with('#')).map(str::to_owned).collect()
}

#[test]
#[ignore = "needs ABC and ../shared"]
fn what_abc_optimises_or_maps_is_proved_equivalent() {
    let folder = Folder::new();
    let library = folder.write(
        "gates.genlib",
        [
            "zero 0 O=CONST0",
            "one 0 O=CONST1",
            "buf 1 O=a",
            "inv 1 O=!a",
            "nand2 2 O=!(a*b)",
            "nor3 3 O=!(a+b+c)",
            "xor 4 O=a*!b+!a*b",
            "aoi21 3 O=!(a*b+c)",
            "oai21 3 O=!((a+b)*c)",
            "aoi22 4 O=!(a*b+c*d)",
            "oai22 4 O=!((a+b)*(c+d))",
        ]
        .map(|gate| {
            format!(
                "GATE {gate};{}\n",
                if gate.contains("CONST") { "" } else { " PIN * UNKNOWN 1 999 1 0 1 0" }
            )
        })
        .concat(),
    );
    let scripts = [("dc2", "dc2.blif"), ("dc2; map", "mapped.blif"), ("if -K 4", "tables.bench")];
    for netlist in shared_netlists().into_iter().filter(|path| path.ends_with(".blif")) {
        // BENCH cannot say that a latch starts at 1, nor have brackets in its names.
        let text = std::fs::read_to_string(&netlist).unwrap();
        let count = if text.len() > 500_000 {
            1
        } else if text.contains(".latch") || text.contains('(') {
            2
        } else {
            3
        };
        for (script, name) in &scripts[..count] {
            let made = folder.path(name);
            let write = if name.ends_with(".bench") { "write_bench" } else { "write" };
            abc(&format!("read_genlib {library}; read {netlist}; strash; {script}; {write} {made}"));
            assert_eq!(latchwork(&["compare", &netlist, &made]).status, 0, "{netlist} after {script}");
            std::fs::remove_file(made).unwrap();
        }
    }
}

#[test]
#[ignore = "needs ABC and ../shared"]
fn small_edits_get_the_verdict_of_abc() {
    let (folder, mut random, mut verdicts) = (Folder::new(), fastrand::Rng::with_seed(1), BTreeMap::new());
    for name in ["c17", "c432", "c880", "c1355", "c1908", "c6288", "s27", "s298", "s1423"] {
        let old = shared(&format!("netlists/bench/{name}.bench"));
        for edits in [0, 1, 1, 1, 2] {
            let mut lines = lines_of(&old);
            edit(&mut lines, edits, &mut random);
            let (edited, new) =
                (folder.write("edited.bench", lines.join("\n") + "\n"), folder.path("new.blif"));
            abc(&format!("read {edited}; init -z; strash; dc2; write {new}"));
            let ask = |command: &str| {
                let said = abc(&format!("read {old}; init -z; strash; {command}")).to_lowercase();
                let answers = [
                    ("are equivalent", "equivalent"),
                    ("proved", "equivalent"),
                    ("not equivalent", "different"),
                    ("was asserted", "different"),
                ];
                answers.iter().find(|answer| said.contains(answer.0)).map(|answer| answer.1)
            };
            let json = latchwork(&["compare", &old, &new, "--json"]).json();
            let verdict = json["verdict"].as_str().unwrap().to_owned();
            // `cec` takes every state of the latches to be possible, and `pdr` only those that can be reached.
            match ask(&format!("cec {new}")) {
                Some("different") if name.starts_with('s') => {
                    let expected = ask(&format!("miter {new}; pdr -T 5"));
                    assert!(
                        verdict == "undecided" || expected.is_none_or(|it| it == verdict),
                        "{name}: {verdict}"
                    );
                }
                expected => assert_eq!(Some(&*verdict), expected, "{name}"),
            }
            *verdicts.entry(verdict).or_insert(0) += 1;
        }
    }
    assert!(verdicts["equivalent"] >= 9 && verdicts["different"] >= 30, "{verdicts:?}");
}

#[test]
#[ignore = "needs ../shared"]
fn unchanged_gates_find_their_counterparts_with_all_names_scrambled() {
    let (folder, mut random) = (Folder::new(), fastrand::Rng::with_seed(2));
    for old in shared_netlists().into_iter().filter(|path| path.ends_with(".bench")) {
        let mut lines = lines_of(&old);
        let nets: Vec<String> =
            lines.iter().filter_map(|line| Some(line.split_once('=')?.0.trim().to_owned())).collect();
        let edited = edit(&mut lines, nets.len().div_ceil(50), &mut random);
        let mut numbers: Vec<usize> = (0..nets.len()).collect();
        random.shuffle(&mut numbers);
        let names: BTreeMap<&str, String> =
            nets.iter().zip(numbers).map(|(net, n)| (net.as_str(), format!("w{n}"))).collect();
        let scrambled = |line: &String| -> String {
            let pieces = line.split_inclusive(|letter: char| "=(), ".contains(letter));
            let renamed = |piece: &str| {
                let word = piece.trim_end_matches(|letter| "=(), ".contains(letter));
                names.get(word).map_or(piece.to_owned(), |name| piece.replacen(word, name, 1))
            };
            pieces.map(renamed).collect()
        };
        let (mut gates, ports): (Vec<String>, Vec<String>) =
            lines.iter().map(scrambled).partition(|line| line.contains('='));
        random.shuffle(&mut gates);
        let new = folder.write("new.bench", [ports, gates].concat().join("\n"));
        let json = latchwork(&["compare", &old, &new, "--json", "--time-limit", "1"]).json();
        let pairs = json["pairs"].as_array().unwrap().iter();
        let partners: BTreeMap<&str, &str> =
            pairs.map(|pair| (pair["b"].as_str().unwrap(), pair["a"].as_str().unwrap())).collect();
        let is_kept = |net: &&String| {
            partners.get(names[net.as_str()].as_str()).is_some_and(|old| *old == *net || old[1..] == **net)
        };
        let lost = nets.iter().filter(|net| !is_kept(net) && !edited.contains(net)).count();
        assert!(lost <= nets.len() / 25, "{old} loses {lost} of {}", nets.len());
    }
}
