//! SyncSim's instruction decoders: the single-cycle one, one for each pipeline stage, and the branch logic.

use crate::logic::{Pattern, Word, X, known, word};
use crate::mips::{Fields, Instruction};
use crate::parts::Class;
use crate::parts::part::{Effect, Part, Role, first, port};
use crate::parts::settings::optional;

/// What the single-cycle decoder puts out for one instruction. `None` is `x`.
#[derive(Clone, Copy)]
struct Signals {
    reg_dest: Option<u8>,
    reg_write: bool,
    alu_op: Option<u8>,
    alu_src_a: Option<u8>,
    alu_src_b: Option<u8>,
    write_reg_src: Option<u8>,
    ext_select: Option<u8>,
    mem_write: u8,
    mem_read: u8,
    mmu_ctrl: u8,
    cp0_ctrl: Option<u8>,
    branches: bool,
}

const IDLE: Signals = Signals {
    reg_dest: None,
    reg_write: false,
    alu_op: None,
    alu_src_a: None,
    alu_src_b: None,
    write_reg_src: None,
    ext_select: None,
    mem_write: 0,
    mem_read: 0,
    mmu_ctrl: 2,
    cp0_ctrl: None,
    branches: false,
};

fn signals(mnemonic: &str) -> Option<Signals> {
    let position = |names: &str| names.split(' ').position(|name| name == mnemonic).map(|index| index as u8);
    let computes = |reg_dest, alu_op, a, b| Signals {
        reg_dest: Some(reg_dest),
        reg_write: true,
        alu_op: Some(alu_op),
        alu_src_a: Some(a),
        alu_src_b: Some(b),
        write_reg_src: Some(0),
        ..IDLE
    };
    let immediate = |alu_op, signed| Signals { ext_select: Some(signed), ..computes(0, alu_op, 2, 2) };
    let access = Signals { mmu_ctrl: 0, ..immediate(1, 1) };
    let coprocessor = Signals { mmu_ctrl: 1, ..computes(0, 1, 0, 2) };
    let writes_nothing = |signals| Signals { reg_write: false, write_reg_src: None, ..signals };
    Some(match mnemonic {
        "sll" | "srl" | "sra" => computes(2, 12 + position("sll srl sra")?, 0, 0),
        "sllv" | "srlv" | "srav" => computes(2, 12 + position("sllv srlv srav")?, 2, 0),
        "slt" | "sltu" => computes(2, 10, 2, 0),
        "addi" | "addiu" => immediate(position("addi addiu")?, 1),
        "andi" | "ori" | "xori" => immediate(4 + position("andi ori xori")?, 0),
        "slti" => immediate(10, 1),
        "sltiu" => immediate(11, 0),
        "lui" => immediate(15, 0),
        "lb" | "lbu" | "lh" | "lhu" | "lw" => {
            Signals { write_reg_src: Some(1), mem_read: 1 + position("lb lbu lh lhu lw")?, ..access }
        }
        "sb" | "sh" | "sw" => writes_nothing(Signals { mem_write: 1 + position("sb sh sw")?, ..access }),
        "jr" => Signals { branches: true, ..IDLE },
        "jal" | "jalr" => Signals { branches: true, ..computes(1, 1, 0, 1) },
        "bltzal" | "bgezal" => Signals { branches: true, ext_select: Some(1), ..computes(1, 1, 1, 1) },
        "j" | "beq" | "bne" | "blez" | "bgtz" | "bltz" | "bgez" => {
            Signals { branches: true, ext_select: Some(1), ..IDLE }
        }
        "syscall" => Signals { cp0_ctrl: Some(4), ..IDLE },
        "mfc0" => Signals { write_reg_src: Some(1), mem_read: 5, cp0_ctrl: Some(0), ..coprocessor },
        "mtc0" => writes_nothing(Signals { reg_dest: None, mem_write: 3, cp0_ctrl: Some(1), ..coprocessor }),
        "rfe" => Signals { mmu_ctrl: 1, cp0_ctrl: Some(2), ..IDLE },
        _ => computes(2, position("add addu sub subu and or xor nor")?, 2, 0),
    })
}

/// An output: its name, its width, and its value given an instruction's signals and its bit 15.
type Column = (&'static str, u32, fn(Signals, u8) -> Option<u8>);

fn decoder(pipelined: bool, columns: &'static [Column]) -> Part {
    let outputs: Vec<_> = columns.iter().map(|&(name, width, _)| port(name, width)).collect();
    let part = Part::new([port("opcode", 32)], outputs, move |logic, inputs| {
        let mut rows = Vec::new();
        for Instruction { mnemonic, pattern, .. } in Instruction::all() {
            match signals(mnemonic) {
                Some(signals) if signals.branches && signals.ext_select.is_some() => {
                    rows.extend([0, 1].map(|bit15| {
                        let pattern = Pattern {
                            care: pattern.care | 1 << 15,
                            bits: pattern.bits | u32::from(bit15) << 15,
                        };
                        (pattern, signals, bit15)
                    }))
                }
                Some(signals) => rows.push((*pattern, signals, 0)),
                None => {}
            }
        }
        let (row, site) = (logic.decode(inputs[0], rows.iter().map(|row| row.0).collect()), logic.site(0));
        logic.trap(row, rows.len() as u32, move |_, world| {
            world.fail(site, "unknown-instruction", None, "unknown instruction".to_owned());
        });
        let output = |&(_, width, value): &Column| {
            let entries = rows.iter().map(|&(_, signals, bit15)| value(signals, bit15).map(u128::from));
            logic.lookup(row, width, &entries.chain([None]).collect::<Vec<_>>())
        };
        columns.iter().map(output).collect::<Vec<_>>()
    });
    part.role(Role::SyncSimControl { pipelined })
}

const REG_WRITE: Column = ("regWrite", 1, |signals, _| Some(signals.reg_write.into()));
const MEM_WRITE: Column = ("memWrite", 2, |signals, _| Some(signals.mem_write));
const MEM_READ: Column = ("memRead", 3, |signals, _| Some(signals.mem_read));
const MMU_CTRL: Column = ("MMUctrl", 2, |signals, _| Some(signals.mmu_ctrl));

pub static CONTROL: Class<Part> = Class {
    name: "mips.ControlPart",
    help: "The control unit of the single-cycle designs. An instruction that it does not know, such as mult, div, \
           lwl or break, is fatal.",
    properties: &[],
    graphic: "mips.ControlComponent",
    define: |_| {
        decoder(
            false,
            &[
                ("regDest", 2, |signals, _| signals.reg_dest),
                REG_WRITE,
                ("aluOp", 4, |signals, _| signals.alu_op),
                ("aluSrcA", 2, |signals, _| signals.alu_src_a),
                ("aluSrcB", 2, |signals, _| signals.alu_src_b),
                ("writeRegSrc", 1, |signals, _| signals.write_reg_src),
                ("extSelect", 1, |signals, _| signals.ext_select),
                MEM_WRITE,
                MEM_READ,
                MMU_CTRL,
                ("CP0ctrl", 3, |signals, _| signals.cp0_ctrl),
                ("branchInterrupt", 1, |signals, _| Some(signals.branches.into())),
            ],
        )
    },
};

pub static CONTROL_ID: Class<Part> = Class {
    name: "mips.pipe.ControlPart_ID",
    help: "The control unit of a pipeline's decode stage.",
    properties: &[],
    graphic: "mips.ControlComponent",
    define: |_| {
        decoder(
            true,
            &[
                // Only sw hides its register from forwarding; that sb and sh do not is SyncSim's fault F6.
                ("regDest", 2, |signals, _| signals.reg_dest.filter(|_| signals.mem_write != 3)),
                ("extSelect", 1, |signals, bit15| {
                    Some(if signals.branches { bit15 } else { signals.ext_select.unwrap_or(0) })
                }),
            ],
        )
    },
};

pub static CONTROL_EX: Class<Part> = Class {
    name: "mips.pipe.ControlPart_EX",
    help: "The control unit of a pipeline's execute stage.",
    properties: &[],
    graphic: "mips.ControlComponent",
    define: |_| {
        decoder(
            true,
            &[
                ("aluOp", 4, |signals, _| signals.alu_op.or(Some(8))),
                ("aluSrcA", 2, |signals, _| {
                    signals.alu_src_a.filter(|_| !signals.branches && signals.alu_op != Some(15)).or(Some(1))
                }),
                ("aluSrcB", 2, |signals, _| signals.alu_src_b.or(Some(1))),
                ("isLoadInstruction", 1, |signals, _| Some((signals.mmu_ctrl == 0).into())),
            ],
        )
    },
};

pub static CONTROL_MEM: Class<Part> = Class {
    name: "mips.pipe.ControlPart_MEM",
    help: "The control unit of a pipeline's memory stage.",
    properties: &[],
    graphic: "mips.ControlComponent",
    define: |_| {
        decoder(
            true,
            &[
                ("writeRegSrc", 1, |signals, _| signals.write_reg_src.or(Some(0))),
                MEM_WRITE,
                MEM_READ,
                MMU_CTRL,
                ("CP0ctrl", 3, |signals, _| signals.cp0_ctrl.filter(|&code| code != 4).or(Some(3))),
            ],
        )
    },
};

pub static CONTROL_WB: Class<Part> = Class {
    name: "mips.pipe.ControlPart_WB",
    help: "The control unit of a pipeline's write-back stage.",
    properties: &[],
    graphic: "mips.ControlComponent",
    define: |_| decoder(true, &[REG_WRITE]),
};

pub static BRANCH_LOGIC: Class<Part> = Class {
    name: "mips.BranchLogicPart",
    help: "Chooses the next address: 0 for a taken branch, 1 for jr and jalr, 2 for j and jal, otherwise 3. An `x` \
           matters only on an operand that the branch compares.",
    properties: &[optional("filename", "", "Ignored.")],
    graphic: "mips.TextComponent",
    define: |_| {
        let inputs = [port("opcode", 32), port("rs", 32), port("rt", 32)];
        let part = Part::new(inputs, [port("out", 3)], |logic, inputs| {
            logic.call(first(inputs), [X], |[opcode, rs, rt], [out], _| {
                *out = word(next_address_source(opcode, rs, rt))
            })
        });
        part.role(Role::Control).heeding(|input, effect, values| {
            // An operand matters if the choice is lost without it.
            let [opcode, rs, rt] =
                [0, 1, 2].map(|each| if each == input { X } else { values[each].low().unwrap_or(0).into() });
            effect != Effect::State && next_address_source(opcode, rs, rt).is_none()
        })
    },
};

#[inline]
fn next_address_source(instruction: Word, rs: Word, rt: Word) -> Option<u32> {
    let fields = Fields(known(instruction)?);
    let signed_rs = || known(rs).map(|rs| rs as i32);
    let taken = match fields.opcode() {
        0 if matches!(fields.function(), 8 | 9) => return Some(1),
        2 | 3 => return Some(2),
        1 if matches!(fields.rt(), 0x00 | 0x10) => signed_rs()? < 0,
        1 if matches!(fields.rt(), 0x01 | 0x11) => signed_rs()? >= 0,
        4 => known(rs)? == known(rt)?,
        5 => known(rs)? != known(rt)?,
        6 => signed_rs()? <= 0,
        7 => signed_rs()? > 0,
        _ => false,
    };
    Some(if taken { 0 } else { 3 })
}
