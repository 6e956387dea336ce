//! Text as it comes from slides, spreadsheets and other people's editors.

use crate::support::*;

const PRINT: &str = "main: la $a0, text\nli $v0, 4\nsyscall\nli $v0, 10\nsyscall\n";

fn printing(comment: &[u8], text: &[u8]) -> Vec<u8> {
    [b"# ", comment, b"\n.data\ntext: .asciiz \"", text, b"\"\n.text\n", PRINT.as_bytes()].concat()
}

#[test]
fn strings_survive_windows_1252_and_a_stray_byte() {
    let folder = Folder::new();
    for (source, printed) in [
        (printing(b"", b"It\x92s 5 \x80 \x96 \x93ok\x94"), "It’s 5 € – “ok”"),
        (printing(b"\xC5sa", "Summa är".as_bytes()), "Summa är"),
    ] {
        assert_eq!(latchwork(&["run", "mips", &folder.write("p.s", source)]).succeeded().stdout, printed);
    }
}

#[test]
fn invisible_characters_are_read_as_spaces() {
    let folder = Folder::new();
    let gate = design("o:in=k:out", "o latchwork.Output\nk latchwork.Constant bitwidth=1");
    for blank in ['\u{A0}', '\u{200B}', '\u{FEFF}', '\u{2003}'] {
        let spaced =
            |text: &str| text.replace(' ', &format!("{blank} ")).replace('\n', &format!("\n{blank}"));
        let program = folder.write("p.s", spaced("main: li $a0, 7\nli $v0, 1\nsyscall\n"));
        assert_eq!(latchwork(&["run", "mips", &program]).succeeded().stdout, "7");
        let netlist = folder.write("n.bench", spaced("INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = AND(a, b)\n"));
        let vectors = folder.write("v", spaced("1 1\n0 1\n"));
        assert_eq!(latchwork(&["run", &netlist, "--vectors", &vectors]).succeeded().stdout, "1\n0\n");
        latchwork(&["check", &folder.write("d.xml", spaced(&gate))]).succeeded();
        latchwork(&["maze", &folder.write("g.infile", spaced("9 5\n0\n1\n2 0 2 8 2\n")), "3"]).succeeded();
    }
}

#[test]
fn an_invisible_character_that_cannot_be_a_space_is_named() {
    let folder = Folder::new();
    let named = design("o:in=k:out", "o latchwork.Output\nk latchwork.Constant bitwidth=1\u{200B}6");
    let said = latchwork(&["check", &folder.write("d.xml", named)]).expect_status(1).stderr;
    assert!(said.contains("a zero-width space (U+200B)"), "{said}");
}

#[test]
fn a_title_is_called_one() {
    let folder = Folder::new();
    let program = folder.write("p.s", "Lab 3 - sorting\nmain: nop\n");
    let said = latchwork(&["run", "mips", &program]).expect_status(1).stderr;
    assert!(said.contains("title") && !said.contains("did you mean"), "{said}");
}

#[test]
fn a_header_chooses_the_columns_of_vectors() {
    let folder = Folder::new();
    let netlist = folder.write("n.bench", "INPUT(a)\nINPUT(b)\nOUTPUT(y)\nn = NOT(b)\ny = AND(a, n)\n");
    let run = |vectors: &str| latchwork(&["run", &netlist, "--vectors", &folder.write("v.csv", vectors)]);
    assert_eq!(run("a,b\n1,0\n0,1\n").succeeded().stdout, "1\n0\n");
    assert_eq!(run("\"b\";\"a\"\n1;0\n0;1\n").succeeded().stdout, "0\n1\n");
    assert!(run("Test one\n1,0\n").expect_status(1).stderr.contains("title"));
    assert!(run("a,b\n#N/A,0\n1,0\n").expect_status(1).stderr.contains("v.csv:2:1"));
}

#[test]
fn a_line_end_is_one_character_to_a_program() {
    let folder = Folder::new();
    let program = folder.write("p.s", "li $v0, 12\nsyscall\nmove $a0, $v0\nli $v0, 1\nsyscall\n".repeat(3));
    for input in ["a\nb", "a\r\nb", "a\rb", "\u{FEFF}a\r\nb"] {
        let run = latchwork(&["run", "mips", &program, "--input", &folder.write("in", input)]).succeeded();
        assert_eq!(run.stdout, "971098", "{input:?}");
    }
}
