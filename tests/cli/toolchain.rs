//! The assembler and the ELF files, against GNU's tools, spim and qemu.

use std::fmt::Write;
use std::fs::{self, File};
use std::process::Command;

use crate::support::*;

fn gnu(folder: &Folder, tool: &str, arguments: &[&str]) -> Finished {
    finish(Command::new(format!("mips-linux-gnu-{tool}")).args(arguments).current_dir(folder.path("")))
        .succeeded()
}

/// The rows of bytes in a listing.
fn contents(listing: &str) -> Vec<&str> {
    let rows = listing.lines().skip_while(|line| !line.starts_with("Contents of"));
    rows.take_while(|line| !line.is_empty() && !line.starts_with("Disassembly")).collect()
}

#[track_caller]
fn assert_same_bytes_as_gnu(sources: &[&str], little_endian: bool) {
    let folder = Folder::new();
    let (order, dialect) = if little_endian { ("-EL", "gnu-little") } else { ("-EB", "gnu") };
    let objects: Vec<String> = (0..sources.len()).map(|index| format!("{index}.o")).collect();
    for (source, object) in sources.iter().zip(&objects) {
        gnu(&folder, "as", &[order, "-mips1", "-O0", source, "-o", object]);
    }
    let script = fs::read_to_string(shared("syncsim/programs/link.ld")).expect("text");
    let script = folder.write("link.ld", script.replace("big", if little_endian { "little" } else { "big" }));
    let objects: Vec<&str> = objects.iter().map(String::as_str).collect();
    gnu(&folder, "ld", &[&[order, "-T", &script, "-o", "theirs"], &objects[..]].concat());
    latchwork(&[&["asm", "--dialect", dialect, "-o", &folder.path("ours")], sources].concat()).succeeded();

    let code = |file| gnu(&folder, "objdump", &["-dz", "-mmips:isa32", file]).stdout;
    let words = |code: &str| {
        code.lines().filter(|line| line.contains(":\t")).map(|line| line[..18].to_owned()).collect::<Vec<_>>()
    };
    let (ours, theirs) = (code("ours"), code("theirs"));
    if let Some((word, expected)) =
        words(&ours).into_iter().zip(words(&theirs)).find(|(one, other)| one != other)
    {
        let before = &theirs[..theirs.find(&expected).unwrap_or(0)];
        panic!("{word} should be {expected}, after {}", &before[before.rfind("\n\n").unwrap_or(0)..]);
    }
    let [ours, theirs] = ["ours", "theirs"].map(|file| {
        gnu(&folder, "objdump", &["-s", "-j.text", "-j.data", "-j.ktext", "-j.kdata", file]).stdout
    });
    assert_eq!(contents(&ours), contents(&theirs));
}

#[test]
#[ignore = "needs ../shared"]
fn every_shared_program_becomes_the_bytes_of_its_listing() {
    let (folder, mut count) = (Folder::new(), 0);
    for entry in fs::read_dir(shared("syncsim/programs")).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "s") {
            latchwork(&["asm", path.to_str().unwrap(), "-o", &folder.path("p.objdump")]).succeeded();
            let expected = fs::read_to_string(path.with_extension("objdump")).unwrap();
            assert_eq!(contents(&folder.read("p.objdump")), contents(&expected), "{path:?}");
            count += 1;
        }
    }
    assert!(count >= 9);
}

/// Each mnemonic with each choice of its operands, under a label that spells it.
fn corpus() -> String {
    const REGISTERS: &str = "$t0 $a1 $zero";
    const SMALL: &str = "0 1 -1 7 -7 32767 -32768";
    const ANY: &str = "0 1 2 -1 -7 32767 32768 -32767 -32768 -32769 65535 65536 0x12345 0x7fffffff 0x80000000 0xffff0000 0xffff8000";
    const PLACES: &str = "0($t0) -8($a1) ($a1) 32767($a1) 32768($t0) 0x12345($a1) 100 0x12345678 0xffff8000 word word+3 word+2($t0) far far-4($a1)";
    let forms: [(&str, &[&str]); 19] = [
        (
            "add addu sub subu and or xor nor slt sltu seq sne sge sgeu sgt sgtu sle sleu mulo mulou",
            &["$t0", REGISTERS, &format!("{REGISTERS} {ANY}")],
        ),
        ("div divu rem remu", &["$t0", REGISTERS, &format!("{REGISTERS} {ANY}")]),
        ("div divu rem remu", &["$zero", "$t0", "$a1"]),
        ("mul", &["$t0", REGISTERS, ANY]),
        ("add subu and sll div remu", &["$t0", "$a1 5"]),
        ("addi addiu slti sltiu", &["$t0", REGISTERS, &format!("{SMALL} 65535 %lo(far)")]),
        ("andi ori xori", &["$t0", REGISTERS, "0 1 32768 65535 %lo(far)"]),
        ("sll srl sra rol ror", &["$t0", REGISTERS, "$t0 $a1 0 1 31"]),
        ("sllv srlv srav", &["$t0", REGISTERS, REGISTERS]),
        ("mult multu move neg negu not abs", &[REGISTERS, REGISTERS]),
        ("mfhi mflo mthi mtlo jr j jal jalr neg not abs", &["$t0 $a1"]),
        ("li la", &["$t0", ANY]),
        ("lui", &["$t0", "0 65535 %hi(far)"]),
        ("la lb lbu lh lhu lw lwl lwr sb sh sw swl swr ulw usw ulh ulhu ush ld sd", &["$t0", PLACES]),
        ("beq bne blt ble bgt bge bltu bleu bgtu bgeu", &[REGISTERS, &format!("{REGISTERS} {ANY}"), "main"]),
        ("beqz bnez bltz blez bgtz bgez bltzal bgezal", &[REGISTERS, "main last"]),
        ("b bal j jal", &["main last"]),
        ("mfc0 mtc0", &["$t0", "$12 $14"]),
        ("break syscall", &["0 7"]),
    ];
    let mut text =
        ".set noreorder\n.globl main\nmain: nop; rfe; syscall; break; break 1, 2; jalr $t0, $t1; nop\n"
            .to_owned();
    text += ".set push; .set mips32; mul $t0, $t1, $t2; wait; .set pop\n";
    for (mnemonics, operands) in forms {
        let mut lines: Vec<String> = mnemonics.split(' ').map(|mnemonic| format!("{mnemonic} ")).collect();
        for choices in operands {
            lines = lines
                .iter()
                .flat_map(|line| choices.split(' ').map(move |choice| format!("{line}{choice},")))
                .collect();
        }
        for line in lines {
            let label = format!(
                "{}_{}",
                line.replace('-', "m").replace(|letter: char| !letter.is_alphanumeric(), "_"),
                text.len()
            );
            let _ = writeln!(text, "{label}: {}", line.trim_end_matches(','));
        }
    }
    // GNU rounds a `%hi` rightly only if it finds a `%lo` to go with it.
    text + "last: addiu $t0, $t0, %lo(far)\n.data\nword: .word 1\n.space 0x9000\nfar: .word 2\n"
}

#[test]
#[ignore = "needs binutils for mips-linux-gnu, and ../shared"]
fn every_instruction_and_pseudo_instruction_is_gnus() {
    // In pieces, as the code must end before the data starts.
    let (folder, corpus) = (Folder::new(), corpus());
    let lines: Vec<&str> = corpus.lines().collect();
    let (head, body, tail) = (&lines[..4], &lines[4..lines.len() - 5], &lines[lines.len() - 5..]);
    for piece in body.chunks(90) {
        let source = folder.write("corpus.s", [head, piece, tail, &[""]].concat().join("\n"));
        assert_same_bytes_as_gnu(&[&source], false);
        if piece.iter().any(|line| line.starts_with('u')) {
            assert_same_bytes_as_gnu(&[&source], true);
        }
    }
}

#[test]
#[ignore = "needs binutils for mips-linux-gnu, and ../shared"]
fn directives_macros_and_several_files_are_gnus() {
    let (folder, syntax) = (Folder::new(), format!("{ROOT}/tests/data/gnu-syntax.s"));
    let other = ".set noreorder\n.globl shared\ntable: j main\nla $t0, shared\n.data\n.byte 1\nshared: .word table\n\
                 .section .ktext, \"xa\"\nrfe\n.section .kdata, \"wa\"\n.byte 1\n";
    let other = folder.write("other.s", other);
    assert_same_bytes_as_gnu(&[&syntax, &other], false);
    assert_same_bytes_as_gnu(&[&other, &syntax], true);
}

/// A program that prints what each pseudo-instruction makes of awkward values.
fn pseudo_instructions_at_work() -> String {
    let mut text = ".data\nbytes: .word 0x8182f384, 0x05868708\n.text\n.globl main\nmain:\n".to_owned();
    let values = [0, 1, -1, 5, -32768, 40000, 0x7fff_ffff, -0x7fff_ffff];
    for (left, right) in values.into_iter().flat_map(|left| values.map(|right| (left, right))) {
        let _ = writeln!(text, "li $s0, {left}\nli $s1, {right}");
        for operand in ["$s1".to_owned(), right.to_string()] {
            let dividing = if right == 0 { "" } else { "div divu rem remu" };
            for mnemonic in "addu subu slt sltu seq sne sge sgeu sgt sgtu sle sleu mul"
                .split(' ')
                .chain(dividing.split_whitespace())
            {
                let _ = writeln!(text, "{mnemonic} $a0, $s0, {operand}\njal show");
            }
            // spim compares with the next number, which the greatest lacks.
            for mnemonic in "beq bne blt ble bgt bge bltu bleu bgtu bgeu"
                .split(' ')
                .filter(|_| operand == "$s1" || ![-1, i32::MAX].contains(&right))
            {
                let label = text.len();
                let _ = writeln!(
                    text,
                    "li $a0, 1\n{mnemonic} $s0, {operand}, L{label}\nli $a0, 0\nL{label}: jal show"
                );
            }
        }
        for line in [
            "rol $a0, $s0, $s1",
            "ror $a0, $s0, 9",
            "abs $a0, $s0",
            "not $a0, $s0",
            "clz $a0, $s0",
            "clo $a0, $s0",
            "movn $a0, $s0, $s1",
            "movz $a0, $s0, $s1",
        ] {
            let _ = writeln!(text, "{line}\njal show");
        }
    }
    text + "ulh $a0, bytes+1\njal show\nulhu $a0, bytes+1\njal show\nli $v0, 10\nsyscall\n\
            show: li $v0, 1\nsyscall\nli $a0, 10\nli $v0, 11\nsyscall\njr $ra\n"
}

#[test]
#[ignore = "needs spim"]
fn spim_prints_the_same() {
    let folder = Folder::new();
    let input = folder.write("input", "12\n-5\n  300\n0\nLatchwork, reversed\nq\n");
    let mut programs: Vec<String> = fs::read_dir(format!("{ROOT}/tests/data/spim"))
        .unwrap()
        .map(|entry| entry.unwrap().path().display().to_string())
        .collect();
    assert_eq!(programs.len(), 7);
    programs.push(folder.write("pseudo.s", pseudo_instructions_at_work()));
    programs.extend(["greeting", "bubble-sort"].map(|name| format!("{ROOT}/designs/examples/{name}.s")));
    for program in programs {
        let spim = finish(
            Command::new("spim")
                .args(["-stext", "1000000", "-file", &program])
                .stdin(File::open(&input).unwrap()),
        )
        .succeeded();
        assert_eq!(spim.stderr, "", "{program}");
        let (_, expected) = spim.stdout.split_once("exceptions.s\n").expect("spim's greeting");
        for design in ["mips", "mips-stall", "mips-pipe"] {
            let run = latchwork(&["run", design, &program, "--input", &input]).succeeded();
            assert!(run.stderr.contains("as MARS/SPIM") && !run.stderr.contains("warning"), "{}", run.stderr);
            let difference =
                run.stdout.lines().zip(expected.lines()).enumerate().find(|(_, (one, other))| one != other);
            assert!(run.stdout == expected, "{program} on {design}: {difference:?}");
        }
    }
}

#[test]
#[ignore = "needs gcc for mips-linux-gnu, and qemu-user"]
fn compiled_c_returns_what_it_does_in_qemu() {
    let folder = Folder::new();
    let [main, work, linux] =
        ["main.c", "work.c", "linux.s"].map(|name| format!("{ROOT}/tests/data/c/{name}"));
    let [main_s, work_s, elf] = ["main.s", "work.s", "program"].map(|name| folder.path(name));
    for (order, dialect, qemu) in [("-EB", "gnu", "qemu-mips"), ("-EL", "gnu-little", "qemu-mipsel")] {
        let in_qemu = || {
            let bytes = Command::new(qemu).arg(&elf).output().unwrap().stdout.try_into().expect("a word");
            if order == "-EB" { u32::from_be_bytes(bytes) } else { u32::from_le_bytes(bytes) }
        };
        let gcc = |arguments: &[&[&str]]| {
            gnu(
                &folder,
                "gcc",
                &[
                    &[order, "-march=mips1", "-mfp32", "-static", "-nostdlib", &main, &work][..],
                    &arguments.concat(),
                ]
                .concat(),
            )
        };
        let plain = ["-fno-pic", "-mno-abicalls"];
        gcc(&[&plain, &[&linux, "-o", &elf]]);
        let expected = in_qemu();

        gcc(&[&plain, &["-O2", "-S"]]);
        latchwork(&["asm", "--dialect", dialect, &linux, &main_s, &work_s, "-o", &elf]).succeeded();
        assert_eq!(in_qemu(), expected, "our ELF file, {order}");

        let no_slots = ["-fno-delayed-branch", "-Wa,-O0"];
        for (slots, designs) in [(&[][..], ["mips-pipe", "mips-ext"]), (&no_slots, ["mips", "mips-stall"])] {
            for options in
                [&["-O0", plain[0], plain[1]][..], &["-O2", "-g", plain[0], plain[1]], &["-O0"], &["-O2"]]
            {
                gcc(&[slots, options, &["-e", "main", "-o", &elf]]);
                gcc(&[slots, options, &["-S"]]);
                for (design, program) in designs.into_iter().flat_map(|design| {
                    [(design, &[&*elf][..]), (design, &[&main_s, &work_s])]
                        .map(|(design, files)| (design, files.to_vec()))
                }) {
                    let dialect = if program == [&elf] { &[][..] } else { &["--dialect", dialect] };
                    let run =
                        latchwork(&[&["run", "--json", design], dialect, &program].concat()).succeeded();
                    let context = format!("{order} {options:?} {program:?} on {design}: {}", run.stderr);
                    assert!(
                        run.json()["registers"]["$v0"] == expected && !run.stderr.contains("warning"),
                        "{context}"
                    );
                }
            }
        }
    }
}

#[test]
#[ignore = "needs gcc for mips-linux-gnu"]
fn what_the_toolchain_makes_by_default_gets_its_reason() {
    let folder = Folder::new();
    let source =
        folder.write("p.c", "int f(int x) { return x + 1; } int main(int n) { return (short)f(n) * 3; }");
    for (options, status, reason) in [
        (&["-c"][..], 1, "is an object file"),
        (&["-shared", "-fpic"], 1, "needs Linux's loader"),
        (&["-static", "-mabi=64", "-march=mips64"], 1, "is a 64-bit program"),
        (&["-static", "-mabi=n32", "-march=mips64"], 1, "uses 64-bit registers"),
        (&["-static", "-mips16"], 1, "MIPS16"),
        (&["-static"], 0, "not in MIPS I; compile with `-march=mips1"),
        (&["-static", "-O2"], 0, "uses a branch delay slot"),
    ] {
        gnu(&folder, "gcc", &[options, &["-nostdlib", "-e", "main", &source, "-o", "p"]].concat());
        let report = latchwork(&["run", "mips", &folder.path("p"), "-c", "0"]).expect_status(status).stderr;
        assert!(report.contains(reason), "{options:?}: {report}");
    }
}

#[test]
#[ignore = "needs gcc for mips-linux-gnu"]
fn code_for_a_later_mips_is_warned_of_where_loads_have_a_slot() {
    let folder = Folder::new();
    folder.write("p.c", "volatile int a = 3, b;\nint main() { b = a; return b; }\n");
    for (level, is_later) in
        [(&["-march=mips1", "-mfp32"][..], false), (&["-march=mips2"], true), (&[], true)]
    {
        gnu(
            &folder,
            "gcc",
            &[level, &["-O2", "-static", "-nostdlib", "-e", "main", "p.c", "-o", "p"]].concat(),
        );
        let run = latchwork(&["run", "mips-pipe", &folder.path("p"), "--json"]);
        assert_eq!(run.stderr.contains("-march=mips1"), is_later, "{level:?}: {}", run.stderr);
        assert!(is_later || run.json()["registers"]["$v0"] == 3);
    }
}
