//! Warnings for the places where SyncSim's parts depart from a real MIPS and a result changes.

use crate::logic::{Builder, Wire, Word, X, known};
use crate::mips::{Fields, REGISTER_NAMES};

const SLTU: (u32, u32) = (0, 0x2B);
const JALR: (u32, u32) = (0, 0x09);
const JAL: u32 = 0x03;
const SLTIU: u32 = 0x0B;

/// Watches an ALU that one of SyncSim's control parts steers, as only the two together show these faults.
pub fn watch_alu_faults(logic: &mut Builder, [instruction, a, b, out]: [Wire; 4], pipelined: bool) {
    let site = logic.site(0);
    logic.call([instruction, a, b, out], [], move |[instruction, a, b, out], [], world| {
        let Some(instruction) = known(instruction | (a | b | out) & X) else { return };
        let (a, b, out) = (a as u32, b as u32, out as u32);
        let fields = Fields(instruction);
        let kind = (fields.opcode(), fields.function());
        if kind == SLTU && out != u32::from(a < b) {
            world.warn(site, "F1", || {
                format!("sltu compares {a:#x} and {b:#x} as signed and gives {out}; a real MIPS gives {}", out ^ 1)
            });
        } else if kind.0 == SLTIU && out != u32::from(a < fields.immediate() as u32) {
            world.warn(site, "F2", || {
                format!("sltiu zero-extends its immediate and gives {out}; a real MIPS sign-extends it and gives {}", out ^ 1)
            });
        } else if kind == JALR || kind.0 == JAL {
            if kind == JALR && fields.rd() != 31 {
                let rd = REGISTER_NAMES[fields.rd() as usize];
                world.warn(site, "F4", || format!("jalr links in $ra; a real MIPS links in ${rd} and leaves $ra alone"));
            }
            if !pipelined && a != 0 && a == fields.shamt() {
                world.warn(site, "F5", || {
                    format!("bits 10 to 6 of the jump are added to the link, giving {out:#x}; a real MIPS adds nothing to {b:#x}")
                });
            }
        }
    });
}

pub fn zero_register_written(data: Word) -> String {
    format!("$zero now holds {data:#x}; on a real MIPS it always reads as 0")
}

pub fn unmapped_load(address: u32) -> String {
    format!(
        "a load from the unmapped address {address:#010x} repeats the memory's previous output; a real MIPS raises \
         an exception"
    )
}

pub fn control_write_printed(byte: u8) -> String {
    format!(
        "a write to the console's control register also prints the byte {byte:#04x}; a real MIPS console prints nothing"
    )
}
