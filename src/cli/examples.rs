//! The examples at the end of each command's help. A test runs them.

/// By the command's name. The first is for none.
const EXAMPLES: &[(&str, &[&str])] = &[
    ("latchwork", &["", "mips-stall load-use", "mips --present --theme dark", "run mips hanoi"]),
    ("run", &["run mips sort.s", "run mips --until '$v1 > 10' --json", "run adder.blif --set a=1 -c 0"]),
    ("asm", &["asm sort.s -o sort.elf", "asm sort.s --design mips-pipe -o sort.objdump"]),
    ("grade", &["grade cases.toml class", "grade cases.toml class --csv"]),
    ("check", &["check design.xml"]),
    ("layout", &["layout adder.blif -o adder.xml", "layout adder2.blif --follow adder.xml -o adder2.xml"]),
    ("route", &["route design.xml -o design.xml", "route mips --turn-penalty 50 -o bendy.xml"]),
    ("compare", &["compare adder.blif adder2.blif --json", "compare adder.blif adder2.blif -o both.svg"]),
    (
        "maze",
        &["maze detour 0 --algorithm lee,a-star", "maze board 3 -o board.json", "maze gates crossing 3"],
    ),
    ("channel", &["channel '1 2 0 3' '2 3 1 0' --rule doglegs -o channel.svg"]),
    ("export", &["export mips --cycle 3 -o lw.svg", "export board --heat -o board.png"]),
    ("convert", &["convert design.xml -o new.xml"]),
    ("parts", &["parts"]),
    ("completions", &["completions bash"]),
    ("desktop", &["desktop --prefix share"]),
];

pub fn with_examples(command: clap::Command) -> clap::Command {
    let lines = EXAMPLES.iter().filter(|(name, _)| *name == command.get_name()).flat_map(|(_, lines)| *lines);
    let text: String = lines.map(|line| format!("\n  latchwork {line}").trim_end().to_owned()).collect();
    command.after_help(format!("Examples:{text}")).mut_subcommands(with_examples)
}
