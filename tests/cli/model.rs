//! MIPS one instruction at a time, and random programs for it.

use crate::support::{immediate, special};

pub const WAIT: u32 = 0x4200_0020;

#[derive(Clone, Copy, Debug, Default)]
pub struct Machine {
    pub has_branch_slot: bool,
    pub has_load_slot: bool,
    pub little_endian: bool,
    pub code_at: u32,
    /// 64 bytes.
    pub data_at: u32,
}

#[derive(Debug, Default)]
pub struct Outcome {
    pub registers: [u32; 32],
    pub hi: u32,
    pub lo: u32,
    pub data: Vec<u8>,
    /// The address of the instruction that overflowed.
    pub overflow: Option<u32>,
    pub instructions: u64,
    pub taken: u64,
    /// Instructions that read what the one before them loaded.
    pub load_uses: u64,
}

/// Which of `rs` and `rt` an instruction reads.
fn reads(word: u32) -> [bool; 2] {
    match (word >> 26, word & 63) {
        (0, 0..=3) => [false, true],
        (0, 0x10 | 0x12) | (2 | 3 | 0x0F, _) => [false, false],
        (0, 8 | 9 | 0x11 | 0x13) | (1 | 6..=0x0E | 0x20 | 0x21 | 0x23..=0x25, _) => [true, false],
        _ => [true, true],
    }
}

impl Machine {
    /// Runs up to `wait` or an overflow.
    pub fn run(self, code: &[u32]) -> Outcome {
        let mut state = Outcome { data: vec![0; 64], ..Outcome::default() };
        let (mut pc, mut after_slot) = (self.code_at, None);
        // The register that the last instruction loaded, and its value before that.
        let mut loaded: Option<(usize, u32)> = None;
        loop {
            let word = code[(pc - self.code_at) as usize / 4];
            if word == WAIT {
                return state;
            }
            let sources = [21, 16].map(|low| (word >> low & 31) as usize);
            let is_loaded = |source| loaded.is_some_and(|(register, _)| register == source);
            state.load_uses += u64::from((0..2).any(|side| reads(word)[side] && is_loaded(sources[side])));
            let operands = sources.map(|source| match loaded {
                Some((_, old)) if self.has_load_slot && is_loaded(source) => old,
                _ => state.registers[source],
            });
            let (register, value, target) = self.execute(&mut state, word, pc, operands);
            let Some(value) = value else { return Outcome { overflow: Some(pc), ..state } };
            loaded = (word >> 29 == 4 && register != 0).then_some((register, state.registers[register]));
            state.registers[register] = if register == 0 { 0 } else { value };
            state.instructions += 1;
            state.taken += u64::from(target.is_some());
            let now = if self.has_branch_slot { std::mem::replace(&mut after_slot, target) } else { target };
            pc = now.unwrap_or(pc + 4);
        }
    }

    /// The register to write, its value or `None` for an overflow, and where to jump.
    fn execute(
        self,
        state: &mut Outcome,
        word: u32,
        pc: u32,
        [a, b]: [u32; 2],
    ) -> (usize, Option<u32>, Option<u32>) {
        let [rt, rd, shamt] = [16, 11, 6].map(|low| (word >> low & 31) as usize);
        let (signed, unsigned) = (word as i16 as u32, word & 0xFFFF);
        let link = Some(pc + if self.has_branch_slot { 8 } else { 4 });
        let branch = |taken: bool| taken.then_some((pc + 4).wrapping_add(signed << 2));
        let checked = |sum: Option<i32>| sum.map(|sum| sum as u32);
        let mut set_both = |both: u64| {
            (state.hi, state.lo) = ((both >> 32) as u32, both as u32);
            both as u32
        };
        let halves = |hi: u32, lo: u32| u64::from(hi) << 32 | u64::from(lo);
        let (sa, sb) = (a as i32, b as i32);
        let (register, value) = match (word >> 26, word & 63) {
            (0, 8) => return (0, link, Some(a)),
            (0, 9) => return (rd, link, Some(a)),
            (1, _) => return (if rt >= 16 { 31 } else { 0 }, link, branch((sa < 0) == (rt & 1 == 0))),
            (jump @ (2 | 3), _) => {
                return (31 * (jump as usize - 2), link, Some(pc & 0xF000_0000 | word << 6 >> 4));
            }
            (kind @ 4..=7, _) => {
                return (0, link, branch([a == b, a != b, sa <= 0, sa > 0][kind as usize - 4]));
            }
            (0, 0x20) => return (rd, checked(sa.checked_add(sb)), None),
            (0, 0x22) => return (rd, checked(sa.checked_sub(sb)), None),
            (8, _) => return (rt, checked(sa.checked_add(signed as i32)), None),
            (0, 0) => (rd, b << shamt),
            (0, 2) => (rd, b >> shamt),
            (0, 3) => (rd, (sb >> shamt) as u32),
            (0, 4) => (rd, b << (a & 31)),
            (0, 6) => (rd, b >> (a & 31)),
            (0, 7) => (rd, (sb >> (a & 31)) as u32),
            (0, 0x10) => (rd, state.hi),
            (0, 0x11) => (0, std::mem::replace(&mut state.hi, a)),
            (0, 0x12) => (rd, state.lo),
            (0, 0x13) => (0, std::mem::replace(&mut state.lo, a)),
            (0, 0x18) => (0, set_both((i64::from(sa) * i64::from(sb)) as u64)),
            (0, 0x19) => (0, set_both(u64::from(a) * u64::from(b))),
            (0, 0x1A) => (0, set_both(halves(sa.wrapping_rem(sb) as u32, sa.wrapping_div(sb) as u32))),
            (0, 0x1B) => (0, set_both(halves(a % b, a / b))),
            (0x1C, _) => (rd, set_both((i64::from(sa) * i64::from(sb)) as u64)),
            (0, 0x21) => (rd, a.wrapping_add(b)),
            (0, 0x23) => (rd, a.wrapping_sub(b)),
            (0, 0x24) => (rd, a & b),
            (0, 0x25) => (rd, a | b),
            (0, 0x26) => (rd, a ^ b),
            (0, 0x27) => (rd, !(a | b)),
            (0, 0x2A) => (rd, (sa < sb).into()),
            (0, 0x2B) => (rd, (a < b).into()),
            (9, _) => (rt, a.wrapping_add(signed)),
            (0x0A, _) => (rt, (sa < signed as i32).into()),
            (0x0B, _) => (rt, (a < signed).into()),
            (0x0C, _) => (rt, a & unsigned),
            (0x0D, _) => (rt, a | unsigned),
            (0x0E, _) => (rt, a ^ unsigned),
            (0x0F, _) => (rt, unsigned << 16),
            (opcode, _) => self.access(state, opcode, a.wrapping_add(signed), rt, b),
        };
        (register, Some(value), None)
    }

    fn access(self, state: &mut Outcome, opcode: u32, address: u32, rt: usize, stored: u32) -> (usize, u32) {
        let at = (address - self.data_at) as usize;
        // Addresses from the most significant byte of `start..=end` to the least.
        let ordered = |start: usize, end: usize| -> Vec<usize> {
            if self.little_endian { (start..=end).rev().collect() } else { (start..=end).collect() }
        };
        let word = ordered(at & !3, at | 3);
        let place = word.iter().position(|&each| each == at).expect("it is in its own word");
        // Each address with the register's byte that it goes with, where 0 is the most significant.
        let pairs: Vec<(usize, usize)> = match opcode & 7 {
            2 => word[place..].iter().copied().zip(0..).collect(),
            6 => word[..=place].iter().copied().zip(3 - place..).collect(),
            size => {
                ordered(at, at + (size as usize & 3)).into_iter().zip(3 - (size as usize & 3)..).collect()
            }
        };
        if opcode & 8 != 0 {
            pairs.into_iter().for_each(|(address, byte)| state.data[address] = stored.to_be_bytes()[byte]);
            return (0, 0);
        }
        let mut bytes = match opcode & 7 {
            2 | 6 => state.registers[rt].to_be_bytes(),
            0 | 1 if state.data[pairs[0].0] >= 0x80 => [0xFF; 4],
            _ => [0; 4],
        };
        pairs.into_iter().for_each(|(address, byte)| bytes[byte] = state.data[address]);
        (rt, u32::from_be_bytes(bytes))
    }

    /// Few registers, so that hazards abound. Jumps go only forwards, so that it ends, in `wait`.
    pub fn random_program(self, seed: u64, may_overflow: bool) -> Vec<u32> {
        const BLOCKS: u32 = 150;
        let random = &mut fastrand::Rng::with_seed(seed);
        let constant = |rt: u32, value: u32| {
            [immediate(0x0F, rt, 0, (value >> 16) as i32), immediate(0x0D, rt, rt, value as i32)]
        };
        let mut code = [constant(28, self.data_at), constant(29, 0)].concat();
        for block in 1..=BLOCKS {
            let target = 4 * random.u32(block + 1..=(block + 3).min(BLOCKS + 1));
            let (address, offset) = (self.code_at + 4 * target, (target - 4 * block - 3) as i32);
            let [rd, rs, rt] = [(); 3].map(|()| random_register(random));
            let mut words = [(); 4].map(|()| plain_instruction(random));
            let large = random.u32(..);
            let mut pick = |choices: &[u32]| choices[random.usize(..choices.len())];
            match pick(&[0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 9, 9]) {
                // Without these, the registers would soon all be 0.
                9 => {
                    words[..2].copy_from_slice(&constant(rs, large));
                    words[2] = special(pick(&[0x20, 0x22, 0x26]), rd, rs, rt);
                }
                1 => words[2] = immediate(pick(&[4, 5]), rt, rs, offset),
                2 => words[2] = immediate(pick(&[6, 7]), 0, rs, offset),
                3 => words[2] = immediate(1, pick(&[0, 1, 16, 17]), rs % 31, offset),
                4 => words[2] = pick(&[2, 3]) << 26 | (address / 4),
                5 => {
                    words[..2].copy_from_slice(&constant(1, address));
                    words[2] = pick(&[special(8, 0, 1, 0), special(9, rd, 1, 0)]);
                }
                // Dividing by zero is undefined, and so are `hi` and `lo` after `mul`.
                6 => words[1..3]
                    .copy_from_slice(&[immediate(0x0D, 1, rt, 1), special(pick(&[0x1A, 0x1B]), 0, rs, 1)]),
                7 => words[1..3]
                    .copy_from_slice(&[0x1C << 26 | special(2, rd, rs, rt), special(0x19, 0, rd, rt)]),
                8 => {
                    let at = pick(&[1, 6, 11, 20]) as i32;
                    words[1..3]
                        .copy_from_slice(&[immediate(0x22, rt, 28, at), immediate(0x26, rt, 28, at + 3)]);
                }
                _ => {}
            }
            code.extend(words);
        }
        code.push(WAIT);
        while let Some(address) = self.run(&code).overflow.filter(|_| !may_overflow) {
            // The form that does not trap is the next one.
            let word = &mut code[(address - self.code_at) as usize / 4];
            *word += if *word >> 26 == 0 { 1 } else { 1 << 26 };
        }
        code
    }
}

fn random_register(random: &mut fastrand::Rng) -> u32 {
    [0, 2, 3, 4, 5, 31][random.usize(..6)]
}

/// One that may stand anywhere, in a delay slot too.
fn plain_instruction(random: &mut fastrand::Rng) -> u32 {
    let [rd, rs, rt] = [(); 3].map(|()| random_register(random));
    let (value, at) = (random.i32(..), random.i32(0..64));
    let mut pick = |choices: &[u32]| choices[random.usize(..choices.len())];
    match pick(&[0, 0, 1, 2, 2, 2, 3, 3, 4, 5]) {
        0 => {
            special(pick(&[4, 6, 7, 0x20, 0x21, 0x22, 0x23, 0x24, 0x25, 0x26, 0x27, 0x2A, 0x2B]), rd, rs, rt)
        }
        1 => special(pick(&[0, 2, 3]), rd, 0, rt) | (value as u32 & 31) << 6,
        2 => match pick(&[8, 9, 10, 11, 12, 13, 14, 15]) {
            15 => immediate(15, rt, 0, value),
            opcode => immediate(opcode, rt, rs, value),
        },
        3 => {
            let opcode = pick(&[0x20, 0x21, 0x23, 0x24, 0x25, 0x28, 0x29, 0x2B, 0x2B]);
            immediate(opcode, rt, 28, at & !(opcode as i32 & 3))
        }
        4 => immediate(pick(&[0x22, 0x26, 0x2A, 0x2E]), rt, 28, at),
        _ => match pick(&[0x10, 0x11, 0x12, 0x13, 0x18, 0x19]) {
            from @ (0x10 | 0x12) => special(from, rd, 0, 0),
            to @ (0x11 | 0x13) => special(to, 0, rs, 0),
            multiply => special(multiply, 0, rs, rt),
        },
    }
}
