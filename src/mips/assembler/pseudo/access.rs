//! Loads, stores and `la`, at any distance and any alignment.

use super::{Address, Expression, Number, Operand, Outcome, Piece, Reader, Register, ZERO, fits_signed};
use crate::mips::assembler::operands::RA;

impl Reader<'_> {
    pub(super) fn access(&mut self, mnemonic: &str, operands: &[Operand]) -> Outcome<bool> {
        let (rt, offset, base) = match operands {
            [Register(rt), Address(offset, base)] => (*rt, offset, *base),
            [Register(rt), Number(offset)] => (*rt, offset, ZERO),
            _ => return Ok(false),
        };
        match mnemonic {
            "la" => self.load_address(rt, offset, base),
            "lb" | "lbu" | "lh" | "lhu" | "lw" => {
                self.reach(mnemonic, rt, offset, base, rt != base && rt != ZERO)
            }
            "lwl" | "lwr" | "sb" | "sh" | "sw" | "swl" | "swr" => {
                self.reach(mnemonic, rt, offset, base, false)
            }
            // With one processor, nothing comes between the two.
            "ll" => self.reach("lw", rt, offset, base, false),
            "sc" => self
                .reach("sw", rt, offset, base, false)
                .and_then(|()| self.with_number("addiu", rt, ZERO, 1)),
            "ulw" | "usw" => self.unaligned_word(&mnemonic[1..], rt, offset, base),
            "ulh" | "ulhu" | "ush" => self.unaligned_half(mnemonic, rt, offset, base),
            "ld" | "sd" if rt < RA => self.pair(if mnemonic == "ld" { "lw" } else { "sw" }, rt, offset, base),
            _ => return Ok(false),
        }
        .map(|()| true)
    }

    /// Whether the offset fits in an instruction, and still does with `extra` added.
    fn is_near(&self, offset: &Expression, extra: i64) -> Outcome<bool> {
        Ok(offset.is_piece()
            || self.known(offset)?.is_some_and(|number| fits_signed(number) && fits_signed(number + extra)))
    }

    /// An offset that is near, as 16 signed bits even if it was written as an address such as 0xFFFF8000.
    fn access_at(&mut self, mnemonic: &str, rt: u32, base: u32, offset: &Expression, extra: i64) -> Outcome {
        match self.known(offset)? {
            Some(number) if !offset.is_piece() => self.with_number(mnemonic, rt, base, number + extra),
            _ if extra == 0 => self.immediate(mnemonic, rt, base, offset),
            _ => self.immediate(mnemonic, rt, base, &offset.plus(extra)),
        }
    }

    fn load_address(&mut self, rd: u32, offset: &Expression, base: u32) -> Outcome {
        if self.is_near(offset, 0)? {
            return self.access_at("addiu", rd, base, offset, 0);
        }
        let spare = if rd == base && base != ZERO { self.scratch()? } else { rd };
        self.load_number(spare, offset)?;
        if base == ZERO { Ok(()) } else { self.three("addu", rd, spare, base) }
    }

    fn reach(
        &mut self,
        mnemonic: &str,
        rt: u32,
        offset: &Expression,
        base: u32,
        may_use_own: bool,
    ) -> Outcome {
        if self.is_near(offset, 0)? {
            return self.access_at(mnemonic, rt, base, offset, 0);
        }
        let spare = if may_use_own { rt } else { self.scratch()? };
        self.upper(spare, &offset.piece(Piece::High))?;
        if base != ZERO {
            self.three("addu", spare, spare, base)?;
        }
        self.immediate(mnemonic, rt, spare, &offset.piece(Piece::Low))
    }

    /// An offset and a base from which `extra` more bytes are in reach.
    fn within_reach(&mut self, offset: &Expression, base: u32, extra: i64) -> Outcome<(Expression, u32)> {
        if self.is_near(offset, extra)? {
            return Ok((offset.clone(), base));
        }
        let at = self.scratch()?;
        self.load_address(at, offset, base)?;
        Ok((Expression::number(0, offset.place), at))
    }

    /// The places of the most and the least significant of `count` bytes.
    const fn ends(&self, count: i64) -> (i64, i64) {
        if self.dialect.is_little_endian() { (count - 1, 0) } else { (0, count - 1) }
    }

    fn unaligned_word(&mut self, stem: &str, rt: u32, offset: &Expression, base: u32) -> Outcome {
        let ((offset, base), (high, low)) = (self.within_reach(offset, base, 3)?, self.ends(4));
        // The first half would overwrite the base.
        let register = if stem == "lw" && rt == base { self.scratch()? } else { rt };
        self.access_at(&format!("{stem}l"), register, base, &offset, high)?;
        self.access_at(&format!("{stem}r"), register, base, &offset, low)?;
        if register == rt {
            return Ok(());
        }
        if self.options.target.has_load_slot {
            self.emit(0, None)?;
        }
        self.copy(rt, register)
    }

    fn unaligned_half(&mut self, mnemonic: &str, rt: u32, offset: &Expression, base: u32) -> Outcome {
        let (at, (offset, base), (high, low)) =
            (self.scratch()?, self.within_reach(offset, base, 1)?, self.ends(2));
        // The register that is not the base takes the high byte.
        let (first, second) = if base == at { (rt, at) } else { (at, rt) };
        if mnemonic == "ush" {
            self.access_at("sb", rt, base, &offset, low)?;
            self.shift_by("srl", first, rt, 8)?;
            self.access_at("sb", first, base, &offset, high)?;
            if first == at {
                return Ok(());
            }
        } else {
            self.access_at(if mnemonic == "ulh" { "lb" } else { "lbu" }, first, base, &offset, high)?;
        }
        // After a store, this puts the register together again.
        self.access_at("lbu", second, base, &offset, low)?;
        self.shift_by("sll", first, first, 8)?;
        self.three("or", rt, rt, at)
    }

    /// Two words, for `rt` and the register after it.
    fn pair(&mut self, mnemonic: &str, rt: u32, offset: &Expression, base: u32) -> Outcome {
        let is_split = |number: i64| !fits_signed(i64::from(number as i16) + 4);
        let (offset, base) = match self.known(offset)? {
            Some(number) if is_split(number) => self.within_reach(offset, base, 4)?,
            _ if self.is_near(offset, 4)? => (offset.clone(), base),
            _ => {
                let at = self.scratch()?;
                self.upper(at, &offset.piece(Piece::High))?;
                if base != ZERO {
                    self.three("addu", at, base, at)?;
                }
                (offset.piece(Piece::Low), at)
            }
        };
        let halves = if rt == base && mnemonic == "lw" { [1, 0] } else { [0, 1] };
        halves
            .into_iter()
            .try_for_each(|half| self.access_at(mnemonic, rt + half, base, &offset, 4 * i64::from(half)))
    }
}
