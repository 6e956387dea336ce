//! Our `mips` against an instruction-level model, and its fatal conditions.

use serde_json::json;

use crate::support::*;

const NAMES: &str =
    "zero at v0 v1 a0 a1 a2 a3 t0 t1 t2 t3 t4 t5 t6 t7 s0 s1 s2 s3 s4 s5 s6 s7 t8 t9 k0 k1 gp sp fp ra";

/// Registers and `.data` after running `code` to its end or to an overflow, and whether that happened.
fn model(code: &[u32]) -> ([u32; 32], [u8; 64], bool) {
    let (mut r, mut data, mut pc) = ([0u32; 32], [0u8; 64], 0u32);
    r[29] = 0x8000_0000;
    while let Some(&word) = code.get(pc as usize / 4).filter(|&&word| word != HALT) {
        let [rs, rt, rd, shamt] = [21, 16, 11, 6].map(|low| (word >> low & 31) as usize);
        let (a, b, signed, unsigned) = (r[rs], r[rt], word as i16 as u32, word & 0xFFFF);
        let (link, at) = (pc + 4, a.wrapping_add(signed).wrapping_sub(0x1000) as usize);
        let branch = |taken: bool| if taken { link.wrapping_add(signed << 2) } else { link };
        let half = |data: &[u8]| u16::from_be_bytes([data[at], data[at + 1]]);
        pc = link;
        let mut effect = |target: u32, register: usize| {
            pc = target;
            (register, Some(link))
        };
        let (register, value) = match (word >> 26, word & 63) {
            (0, 0) => (rd, Some(b << shamt)),
            (0, 2) => (rd, Some(b >> shamt)),
            (0, 3) => (rd, Some((b as i32 >> shamt) as u32)),
            (0, 4) => (rd, Some(b << (a & 31))),
            (0, 6) => (rd, Some(b >> (a & 31))),
            (0, 7) => (rd, Some((b as i32 >> (a & 31)) as u32)),
            (0, 8) => effect(a, 0),
            (0, 9) => effect(a, rd),
            (0, 0x20) => (rd, (a as i32).checked_add(b as i32).map(|sum| sum as u32)),
            (0, 0x21) => (rd, Some(a.wrapping_add(b))),
            (0, 0x22) => (rd, (a as i32).checked_sub(b as i32).map(|sum| sum as u32)),
            (0, 0x23) => (rd, Some(a.wrapping_sub(b))),
            (0, 0x24) => (rd, Some(a & b)),
            (0, 0x25) => (rd, Some(a | b)),
            (0, 0x26) => (rd, Some(a ^ b)),
            (0, 0x27) => (rd, Some(!(a | b))),
            (0, 0x2A) => (rd, Some(((a as i32) < b as i32).into())),
            (0, 0x2B) => (rd, Some((a < b).into())),
            (1, _) => effect(branch(((a as i32) < 0) == (rt & 1 == 0)), if rt >= 16 { 31 } else { 0 }),
            (2, _) => effect(word << 6 >> 4, 0),
            (3, _) => effect(word << 6 >> 4, 31),
            (4, _) => effect(branch(a == b), 0),
            (5, _) => effect(branch(a != b), 0),
            (6, _) => effect(branch(a as i32 <= 0), 0),
            (7, _) => effect(branch(a as i32 > 0), 0),
            (8, _) => (rt, (a as i32).checked_add(signed as i32).map(|sum| sum as u32)),
            (9, _) => (rt, Some(a.wrapping_add(signed))),
            (0x0A, _) => (rt, Some(((a as i32) < signed as i32).into())),
            (0x0B, _) => (rt, Some((a < signed).into())),
            (0x0C, _) => (rt, Some(a & unsigned)),
            (0x0D, _) => (rt, Some(a | unsigned)),
            (0x0E, _) => (rt, Some(a ^ unsigned)),
            (0x0F, _) => (rt, Some(unsigned << 16)),
            (0x20, _) => (rt, Some(data[at] as i8 as u32)),
            (0x21, _) => (rt, Some(half(&data) as i16 as u32)),
            (0x23, _) => (rt, Some(u32::from_be_bytes(std::array::from_fn(|byte| data[at + byte])))),
            (0x24, _) => (rt, Some(data[at].into())),
            (0x25, _) => (rt, Some(half(&data).into())),
            (store, _) => {
                let size = (store as usize & 3) + 1;
                data[at..at + size].copy_from_slice(&b.to_be_bytes()[4 - size..]);
                (0, Some(0))
            }
        };
        let Some(value) = value else { return (r, data, true) };
        r[register] = if register == 0 { 0 } else { value };
    }
    (r, data, false)
}

/// Jumps go only forwards and only to the start of a pair, so that the program ends.
fn random_program(random: &mut fastrand::Rng) -> Vec<u32> {
    const PAIRS: u32 = 150;
    let mut code = Vec::new();
    for pair in 0..PAIRS {
        let [rd, rs, rt] = [(); 3].map(|()| [0, 2, 3, 4, 5, 31][random.usize(..6)]);
        let (value, target) = (random.i32(..), 8 * random.u32(pair + 1..=(pair + 3).min(PAIRS)));
        let (offset, at) = ((target / 4 - 2 * pair - 2) as i32, 0x1000 + random.i32(0..64));
        let mut pick = |choices: &[u32]| choices[random.usize(..choices.len())];
        let second = match pick(&[0, 0, 1, 2, 2, 3, 3, 4, 5, 6, 7]) {
            0 => special(
                pick(&[4, 6, 7, 0x20, 0x21, 0x22, 0x23, 0x24, 0x25, 0x26, 0x27, 0x2A, 0x2B]),
                rd,
                rs,
                rt,
            ),
            1 => special(pick(&[0, 2, 3]), rd, 0, rt) | (value as u32 & 31) << 6,
            2 => immediate(pick(&[8, 9, 10, 11, 12, 13, 14, 15]), rt, rs, value),
            3 => {
                let opcode = pick(&[0x20, 0x21, 0x23, 0x24, 0x25, 0x28, 0x29, 0x2B]);
                immediate(opcode, rt, 0, at & !(opcode as i32 & 3))
            }
            4 => [immediate(pick(&[4, 5]), rt, rs, offset), immediate(pick(&[6, 7]), 0, rs, offset)]
                [pick(&[0, 1]) as usize],
            5 => immediate(1, pick(&[0, 1, 16, 17]), rs, offset),
            6 => pick(&[2, 3]) << 26 | (target / 4),
            _ => [special(8, 0, 1, 0), special(9, rd, 1, 0)][pick(&[0, 1]) as usize],
        };
        code.extend([immediate(0x0D, 1, 0, target as i32), second]);
    }
    code.push(HALT);
    code
}

#[test]
fn random_programs_agree_with_the_model() {
    let folder = Folder::new();
    for seed in 0..60 {
        let code = random_program(&mut fastrand::Rng::with_seed(seed));
        let (registers, data, overflows) = model(&code);
        let state = latchwork(&["run", "mips", &folder.program(&code), "--json"])
            .expect_status(overflows.into())
            .json();
        for (name, value) in NAMES.split(' ').zip(registers) {
            assert_eq!(state["registers"][format!("${name}")], value, "${name} with seed {seed}");
        }
        for (index, &bytes) in data.as_chunks().0.iter().enumerate() {
            let word =
                state["memory"].get(format!("{:#010x}", 0x1000 + 4 * index)).cloned().unwrap_or(json!(0));
            assert_eq!(word, u32::from_be_bytes(bytes), "word {index} with seed {seed}");
        }
    }
}

#[test]
fn a_fatal_condition_gives_cycle_component_address_and_instruction() {
    let cases = [
        (special(0x18, 0, 8, 9), "Control, `mult $t0, $t1` at 0x00000004: unknown instruction"),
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
