//! The operations as x86-64 machine code, which saves the interpreter's dispatch and bounds checks.
//!
//! Each operation becomes a fixed handful of instructions, so translating takes next to no time. Throughout,
//! `rbx` points at the values, `r12` is their number, `r13` points at the world and `r14` holds [`X`].

#![expect(
    unsafe_code,
    reason = "running generated code cannot be safe; `Native::translate` checks every slot"
)]

use dynasmrt::x64::X64Relocation;
use dynasmrt::{DynasmApi, DynasmLabelApi, ExecutableBuffer, VecAssembler, dynasm};

use super::builder::Trap;
use super::decoder::Decoder;
use super::execute::{Code, Op, Phase};
use super::{Program, Slot, Word, World, X};

type Entry = extern "sysv64" fn(*const (), *mut Word, usize, &mut World);

/// A routine that machine code can call without going through its virtual table.
pub trait Routine: Fn(&mut [Word], &mut World) + Send + Sync {
    fn entry(&self) -> Entry;
}

impl<F: Fn(&mut [Word], &mut World) + Send + Sync> Routine for F {
    fn entry(&self) -> Entry {
        extern "sysv64" fn enter<F: Routine>(
            routine: *const (),
            values: *mut Word,
            count: usize,
            world: &mut World,
        ) {
            // SAFETY: `Writer::routine` passes the `F` that this entry came from, and the slice given to `run`.
            let (routine, values) =
                unsafe { (&*routine.cast::<F>(), std::slice::from_raw_parts_mut(values, count)) };
            routine(values, world);
        }
        enter::<F>
    }
}

extern "sysv64" fn decode(decoder: &Decoder, key: Word) -> Word {
    Word::from(decoder.row(key as u32)) | key & X
}

extern "sysv64" fn spring(trap: &Trap, value: u32, world: &mut World) {
    trap(value, world);
}

/// It points into the tables and routines of its [`Program`], which owns it and never changes.
pub struct Native {
    code: ExecutableBuffer,
    /// Where each [`Phase`] starts.
    starts: [usize; 3],
    slots: usize,
}

impl Native {
    /// `None` if the system refuses executable memory. The program's slots are all below `slots`.
    pub fn translate(program: &Program, slots: usize) -> Option<Self> {
        i32::try_from(slots * size_of::<Word>()).ok()?;
        assert!(program.choices.iter().all(|&slot| (slot as usize) < slots));
        let mut writer = Writer { code: VecAssembler::new(0), program, slots };
        let starts = [Phase::Settle, Phase::Observe, Phase::Clock].map(|phase| writer.function(phase));
        let bytes = writer.code.finalize().ok()?;
        let mut code = dynasmrt::mmap::MutableBuffer::new(bytes.len()).ok()?;
        code.set_len(bytes.len());
        code.copy_from_slice(&bytes);
        Some(Self { code: code.make_exec().ok()?, starts, slots })
    }

    #[inline]
    pub fn run(&self, phase: Phase, values: &mut [Word], world: &mut World) {
        assert!(values.len() >= self.slots);
        // SAFETY: `Writer::function` put a function of this type there, and it touches only the slots just checked.
        let function: extern "sysv64" fn(*mut Word, usize, &mut World) =
            unsafe { std::mem::transmute(self.code[self.starts[phase as usize]..].as_ptr()) };
        function(values.as_mut_ptr(), values.len(), world);
    }
}

struct Writer<'a> {
    code: VecAssembler<X64Relocation>,
    program: &'a Program,
    slots: usize,
}

macro_rules! write_code {
    ($writer:ident $($instructions:tt)*) => { dynasm!($writer.code ; .arch x64 $($instructions)*) };
}

impl Writer<'_> {
    fn offset(&self, slot: Slot) -> i32 {
        assert!((slot as usize) < self.slots);
        slot as i32 * size_of::<Word>() as i32
    }

    fn function(&mut self, phase: Phase) -> usize {
        let (start, program) = (self.code.offset().0, self.program);
        // An odd number of pushes aligns the stack for calls.
        write_code!(self
            ; push rbx ; push r12 ; push r13 ; push r14 ; push rax
            ; mov rbx, rdi ; mov r12, rsi ; mov r13, rdx ; mov r14, QWORD X as i64
        );
        program.ops_of(phase).iter().for_each(|&op| self.operation(op));
        if phase == Phase::Clock {
            program.edge_routines.iter().for_each(|routine| self.routine(&**routine));
            for &(register, next) in &program.moves {
                let (register, next) = (self.offset(register), self.offset(next));
                write_code!(self ; mov rax, [rbx + next] ; mov [rbx + register], rax);
            }
        }
        write_code!(self ; pop rax ; pop r14 ; pop r13 ; pop r12 ; pop rbx ; ret);
        start
    }

    fn call(&mut self, function: *const (), first_argument: *const ()) {
        write_code!(self ; mov rdi, QWORD first_argument as i64 ; mov rax, QWORD function as i64 ; call rax);
    }

    fn routine(&mut self, routine: &dyn Routine) {
        write_code!(self ; mov rsi, rbx ; mov rdx, r12 ; mov rcx, r13);
        self.call(routine.entry() as *const (), std::ptr::from_ref(routine).cast());
    }

    fn operation(&mut self, op: Op) {
        let program = self.program;
        if op.code == Code::Call {
            return self.routine(&*program.routines[op.a as usize]);
        }
        let (a, b, c) = (self.offset(op.a), op.b as i32, op.c as i32);
        write_code!(self ; mov rdx, [rbx + a]);
        match op.code {
            Code::Trap => {
                write_code!(self ; mov eax, b ; cmp rdx, rax ; jl >done ; mov esi, edx ; mov rdx, r13);
                self.call(spring as *const (), std::ptr::from_ref(&program.traps[op.to as usize]).cast());
                return write_code!(self ; done:);
            }
            Code::Decode => {
                write_code!(self ; mov rsi, rdx);
                self.call(decode as *const (), std::ptr::from_ref(&program.decoders[op.b as usize]).cast());
            }
            Code::Select => {
                let choices = program.choices[op.b as usize..][..op.c as usize].as_ptr();
                write_code!(self
                    ; mov rax, r14 ; mov ecx, c ; cmp rdx, rcx ; jae >done
                    ; mov rcx, QWORD choices as i64 ; mov ecx, [rcx + rdx * 4] ; mov rax, [rbx + rcx * 8]
                    ; done:
                );
            }
            _ => {
                self.calculate(op);
                write_code!(self ; and rdx, r14 ; or rax, rdx);
            }
        }
        let to = self.offset(op.to);
        write_code!(self ; mov [rbx + to], rax);
    }

    /// From the first operand in `rdx` to the result in `rax`, with `rdx` marked if the result is `x`.
    fn calculate(&mut self, op: Op) {
        let (places, mask) = ((op.b % 32) as i8, op.c as i32);
        match op.code {
            Code::Slice => write_code!(self ; mov eax, edx ; shr eax, places ; and eax, mask),
            Code::Raise => write_code!(self ; mov eax, edx ; shl eax, places ; and eax, mask),
            Code::SignExtend => {
                write_code!(self ; mov eax, edx ; shl eax, places ; sar eax, places ; and eax, mask)
            }
            Code::Lookup => {
                let entries = self.program.table[op.b as usize..][..=op.c as usize].as_ptr();
                write_code!(self
                    ; mov eax, mask ; cmp edx, eax ; cmovb eax, edx
                    ; mov rcx, QWORD entries as i64 ; mov rax, [rcx + rax * 8]
                );
            }
            Code::ReadBank => {
                let first = self.offset(op.b + op.c) - mask * size_of::<Word>() as i32;
                write_code!(self ; mov eax, edx ; and eax, mask ; mov rax, [rbx + rax * 8 + first]);
            }
            Code::Choose => {
                let (zero, one) = (self.offset(op.b), self.offset(op.c));
                write_code!(self ; mov rax, [rbx + zero] ; test rdx, rdx ; cmovnz rax, [rbx + one]);
            }
            _ => self.combine(op),
        }
    }

    fn combine(&mut self, op: Op) {
        let (b, mask) = (self.offset(op.b), op.c as i32);
        write_code!(self ; mov rax, rdx ; mov rcx, [rbx + b] ; or rdx, rcx);
        match op.code {
            Code::Insert => return write_code!(self ; shl ecx, (op.c % 32) as i8 ; or eax, ecx),
            Code::Add => write_code!(self ; add eax, ecx),
            Code::Subtract => write_code!(self ; sub eax, ecx),
            Code::Multiply => write_code!(self ; imul eax, ecx),
            Code::And => {
                write_code!(self ; test rax, rax ; cmovz rdx, rax ; test rcx, rcx ; cmovz rdx, rcx ; and eax, ecx)
            }
            Code::Or => write_code!(self
                ; mov esi, mask ; cmp rax, rsi ; cmove rdx, rsi ; cmp rcx, rsi ; cmove rdx, rsi ; or eax, ecx
            ),
            Code::Xor => write_code!(self ; xor eax, ecx),
            Code::Equal => write_code!(self ; cmp eax, ecx ; sete al ; movzx eax, al),
            Code::Less => write_code!(self ; cmp eax, ecx ; setb al ; movzx eax, al),
            Code::ShiftLeft => write_code!(self ; shl eax, cl ; xor esi, esi ; cmp ecx, 32 ; cmovae eax, esi),
            Code::ShiftRight => {
                write_code!(self ; shr eax, cl ; xor esi, esi ; cmp ecx, 32 ; cmovae eax, esi)
            }
            code => unreachable!("{code:?} does not combine two slots"),
        }
        write_code!(self ; and eax, mask);
    }
}
