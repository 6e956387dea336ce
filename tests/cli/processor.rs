//! Our processors against an instruction-level model, the model against QEMU, and the fatal conditions.

use std::process::Command;

use serde_json::json;

use crate::model::{Machine, WAIT};
use crate::support::*;

const NAMES: &str =
    "zero at v0 v1 a0 a1 a2 a3 t0 t1 t2 t3 t4 t5 t6 t7 s0 s1 s2 s3 s4 s5 s6 s7 t8 t9 k0 k1 gp sp fp ra";

const PIPELINES: [&str; 3] = ["mips-pipe", "mips-ext", "mips-stall"];

fn words(machine: Machine, bytes: &[u8]) -> Vec<u32> {
    let to_word = if machine.little_endian { u32::from_le_bytes } else { u32::from_be_bytes };
    bytes.as_chunks().0.iter().map(|&word| to_word(word)).collect()
}

#[test]
fn random_programs_agree_with_the_model() {
    let folder = Folder::new();
    for (design, seed) in
        ["mips"].iter().chain(&PIPELINES).flat_map(|&design| (0..40).map(move |seed| (design, seed)))
    {
        let (has_slots, case) =
            (matches!(design, "mips-pipe" | "mips-ext"), format!("{design} with seed {seed}"));
        let machine = Machine {
            has_branch_slot: has_slots,
            has_load_slot: has_slots,
            little_endian: seed % 2 == 1,
            code_at: 0,
            data_at: 0x1000,
        };
        let code = machine.random_program(seed, seed % 5 == 0);
        let expected = machine.run(&code);
        let run = latchwork(&["run", design, &folder.listing(&code, machine.little_endian), "--json"]);
        let state = run.expect_status(expected.overflow.is_some().into()).json();
        if let Some(address) = expected.overflow {
            let fault = &state["fault"];
            assert_eq!(
                [&fault["kind"], &fault["instruction"]["address"]],
                [&json!("overflow"), &json!(address)],
                "{case}"
            );
            continue;
        }
        for (name, value) in NAMES.split(' ').zip(expected.registers) {
            assert_eq!(state["registers"][format!("${name}")], value, "${name} on {case}");
        }
        assert_eq!(
            ["$hi", "$lo"].map(|name| &state["special_registers"][name]),
            [expected.hi, expected.lo],
            "{case}"
        );
        for (index, value) in words(machine, &expected.data).into_iter().enumerate() {
            let word =
                state["memory"].get(format!("{:#010x}", 0x1000 + 4 * index)).cloned().unwrap_or(json!(0));
            assert_eq!(word, value, "word {index} on {case}");
        }
        let (stalls, flushes) =
            if design == "mips-stall" { (expected.load_uses, 2 * expected.taken) } else { (0, 0) };
        let filling = if design == "mips" { 0 } else { 3 };
        assert_eq!(
            ["instructions", "stalls", "flushes", "cycles"].map(|name| &state["counts"][name]),
            [expected.instructions, stalls, flushes, expected.instructions + stalls + flushes + filling],
            "{case}"
        );
    }
}

#[test]
#[ignore = "needs qemu-user and binutils-mips-linux-gnu"]
fn the_model_agrees_with_qemu() {
    let folder = Folder::new();
    let mut overflows = 0;
    for seed in 0..60 {
        let little_endian = seed % 2 == 1;
        let machine = Machine {
            has_branch_slot: true,
            has_load_slot: false,
            little_endian,
            code_at: 0x50_0000,
            data_at: 0x60_0000,
        };
        let code = machine.random_program(seed, seed % 5 == 0);
        let expected = machine.run(&code);
        // In place of `wait`, it writes out the data, the registers, hi and lo.
        let mut text =
            ".set noreorder\n.set noat\n.data\n.space 200\n.text\n.globl __start\n__start:\n".to_owned();
        text.extend(code[..code.len() - 1].iter().map(|word| format!(".word {word}\n")));
        text.extend((0..32).map(|register| format!("sw ${register}, {}($28)\n", 64 + 4 * register)));
        text += "mfhi $1; sw $1, 192($28); mflo $1; sw $1, 196($28)\n";
        text += "li $2, 4004; li $4, 1; move $5, $28; li $6, 200; syscall; li $2, 4001; li $4, 0; syscall\n";
        let (order, emulator) = if little_endian { ("-EL", "qemu-mipsel") } else { ("-EB", "qemu-mips") };
        let (source, object, program) = (folder.write("p.s", text), folder.path("p.o"), folder.path("p"));
        finish(Command::new("mips-linux-gnu-as").args([order, &source, "-o", &object])).succeeded();
        let places = ["-Ttext=0x500000", "-Tdata=0x600000"];
        finish(Command::new("mips-linux-gnu-ld").args([order, &object, "-o", &program]).args(places))
            .succeeded();
        let output = Command::new(emulator).arg(&program).current_dir(folder.path("")).output().unwrap();
        assert_eq!(output.status.success(), expected.overflow.is_none(), "seed {seed}");
        if expected.overflow.is_some() {
            overflows += 1;
            continue;
        }
        let state =
            [&words(machine, &expected.data)[..], &expected.registers, &[expected.hi, expected.lo]].concat();
        assert_eq!(words(machine, &output.stdout), state, "seed {seed}");
    }
    assert!(overflows > 0);
}

#[test]
fn a_fault_in_our_pipelines_names_its_instruction() {
    let (lui, ori) = (|rt, value| immediate(0x0F, rt, 0, value), |rt, value| immediate(0x0D, rt, 0, value));
    let cases = [
        (immediate(0x23, 9, 0, 0x1001), "unaligned-access"),
        (immediate(0x2B, 9, 8, 0), "unmapped-store"),
        (special(0x20, 9, 8, 8), "overflow"),
        (0xFC00_0000, "unknown-instruction"),
        (special(0x0D, 0, 0, 0), "break"),
        (special(0x08, 0, 10, 0), "unaligned-access"),
    ];
    let folder = Folder::new();
    for (design, (word, kind)) in PIPELINES.into_iter().flat_map(|design| cases.map(|case| (design, case))) {
        let program =
            folder.program(&[lui(8, 0x7000), ori(10, 2), word, ori(11, 1), ori(12, 1), ori(13, 1), WAIT]);
        let fault = &latchwork(&["run", design, &program, "--json"]).expect_status(1).json()["fault"];
        assert_eq!([&fault["kind"], &fault["instruction"]["address"]], [&json!(kind), &json!(8)], "{design}");
    }
}

#[test]
fn what_follows_the_end_or_a_taken_branch_does_no_harm() {
    let (folder, overflows) = (Folder::new(), special(0x20, 9, 8, 8));
    let start = [immediate(0x0F, 8, 0, 0x7000), immediate(4, 0, 0, 3), 0, 0xFC00_0000, overflows];
    let program = folder.program(&[&start[..], &[WAIT, overflows, 0xFC00_0000]].concat());
    for design in PIPELINES {
        assert_eq!(
            latchwork(&["run", design, &program, "--json"]).succeeded().json()["stop"],
            "exited",
            "{design}"
        );
    }
}

#[test]
fn a_fatal_condition_gives_cycle_component_address_and_instruction() {
    let cases = [
        (0xFC00_0000, "Control, `.word 0xfc000000` at 0x00000004: unknown instruction"),
        (
            immediate(0x21, 9, 0, 0x1001),
            "DataMemory, `lh $t1, 4097($zero)` at 0x00000004: unaligned load at address 0x00001001",
        ),
        (
            immediate(0x28, 9, 8, 0),
            "DataMemory, `sb $t1, 0($t0)` at 0x00000004: store to the unmapped address 0x70000000",
        ),
        (special(0x20, 9, 8, 8), "ALU, `add $t1, $t0, $t0` at 0x00000004: arithmetic overflow"),
    ];
    for (word, message) in cases {
        let folder = Folder::new();
        let run = latchwork(&[
            "run",
            "mips",
            &folder.program(&[immediate(0x0F, 8, 0, 0x7000), word, HALT]),
            "--json",
        ]);
        assert!(run.stderr.starts_with(&format!("error: cycle 1, {message}")), "{}", run.stderr);
        let state = run.expect_status(1).json();
        assert_eq!((&state["stop"], &state["registers"]["$t0"]), (&json!("fault"), &json!(0x7000_0000)));
    }
}

#[test]
fn a_new_row_in_the_control_table_is_a_new_instruction() {
    let folder = Folder::new();
    let text = std::fs::read_to_string(format!("{ROOT}/designs/mips.xml")).unwrap();
    let row = "<property row.nori=\"111111 - - : no alu no no nor imm 0 1 rt\" /><property row.add ";
    let file = folder.write("d.xml", text.replace("<property row.add ", row));
    let program = folder.program(&[immediate(0x3F, 8, 0, 0xFF), HALT]);
    assert_eq!(
        latchwork(&["run", &file, &program, "--json"]).succeeded().json()["registers"]["$t0"],
        0xFFFF_FF00u32
    );
}

#[test]
fn the_coprocessor_reads_as_zero_and_takes_nothing() {
    let (mtc0, mfc0, rfe) = (immediate(0x10, 8, 4, 12 << 11), immediate(0x10, 9, 0, 12 << 11), 0x4200_0010);
    let folder = Folder::new();
    let program = folder.program(&[immediate(9, 8, 0, 3), immediate(9, 9, 0, 5), mtc0, mfc0, rfe, HALT]);
    let state = latchwork(&["run", "mips", &program, "--json"]).succeeded().json();
    assert_eq!([&state["registers"]["$t0"], &state["registers"]["$t1"], &state["pc"]], [3, 0, 20]);
}
