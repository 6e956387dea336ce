//! Registers, memory and the console of a running program.

use super::*;
use crate::app::clock::Request;
use crate::app::commands::Command;
use crate::app::inspect::{Inquiry, Inspection};
use crate::app::program::Sources;
use crate::sim::Cell;

const STORES: &str = "\
        .data
pair:   .word 1, 2
        .text
main:   la    $s0, pair
        li    $t0, 30
        sw    $t0, 4($s0)
        addi  $sp, $sp, -8
        mult  $t0, $t0
        sw    $zero, 4($s0)
        lw    $a0, 0($s0)
        li    $v0, 1
        syscall
        li    $v0, 10
        syscall
";

impl Bench {
    pub(super) fn register(&self, index: u32) -> u32 {
        self.get::<Machine>().0.cell(Cell::Register(index)).unwrap().low().unwrap()
    }

    fn inspection(&mut self) -> &mut Inspection {
        self.app.world_mut().resource_mut::<Inspection>().into_inner()
    }

    /// The line that the Code panel points out, from 1.
    fn writer(&mut self) -> Option<usize> {
        self.press(Key::F4);
        self.settle();
        let address = self.inspection().write.as_ref()?.0.instruction.as_ref()?.address;
        Some(self.get::<Sources>().place_of(address)?.1 + 1)
    }
}

#[test]
fn each_earlier_write_to_a_word_is_gone_to_and_pointed_out() {
    for design in ["mips", "mips-pipe", "mips-ext", "mips-stall"] {
        let mut bench = Bench::with_program(design, STORES);
        bench.run();
        bench.send(Inquiry::Show("pair + 6".into()));
        assert_eq!([bench.writer(), bench.writer()], [Some(9), Some(6)], "{design}");
        let (cycle, said) = (bench.cycle(), bench.inspection().write.clone().unwrap().1);
        assert_eq!(bench.get::<Clock>().status, "", "the Code panel alone says it");
        assert_eq!(
            said.replace('`', ""),
            format!("sw $t0, 4($s0) at line 6 puts 30 (0x1e) in pair+4, in cycle {cycle}.")
        );
        bench.writer();
        assert_eq!(bench.inspection().complaint.as_ref().unwrap().1, "Nothing wrote pair+4 before this.");
        assert_eq!((bench.cycle(), &*bench.get::<Clock>().status), (cycle, ""));
        bench.run();
        assert!(bench.inspection().write.is_none());
        bench.inspection().selected = Some(Cell::Register(2));
        assert_eq!([bench.writer(), bench.writer()], [Some(13), Some(11)], "{design}");
    }
}

#[test]
fn a_run_to_the_end_stops_at_the_exit_or_a_standstill_and_keeps_the_chosen_speed() {
    for (design, program, printed, status) in [
        ("mips-pipe", STORES, "1", ""),
        ("mips", "main: li $t0, 3\nstay: j stay\n", "", "Stopped, as nothing changes any more."),
    ] {
        let mut bench = Bench::with_program(design, program);
        let speed = bench.get::<Clock>().speed;
        bench.press(Key::End);
        bench.settle();
        let clock = bench.get::<Clock>();
        assert_eq!((&*bench.printed(), &*clock.status), (printed, status));
        assert!(!clock.is_running && clock.rate() == SPEEDS[speed] && bench.cycle() > 0);
    }
}

#[test]
fn an_edited_value_is_replayed_and_a_bad_one_is_refused() {
    let mut bench = Bench::with_program("mips-stall", STORES);
    bench.send(Request::GoTo(3));
    bench.send(Inquiry::Show("pair".into()));
    let word = bench.inspection().selected.unwrap();
    for (cell, text, complaint) in
        [(word, "0x1ffffffff", "32 bits"), (word, "piar", "`pair`"), (Cell::Register(0), "1", "always 0")]
    {
        bench.send(Inquiry::Set(cell, text.into()));
        assert!(bench.inspection().complaint.as_ref().unwrap().1.contains(complaint), "{text}");
    }
    bench.send(Inquiry::Set(word, "-7".into()));
    bench.send(Request::GoTo(0));
    assert_eq!(bench.run(), "-7");
    assert_eq!((bench.writer(), bench.cycle()), (None, 3));
    assert!(bench.get::<Clock>().status.starts_with("You put -7"));
    bench.send(Command::Reset);
    assert_eq!(bench.run(), "1");
}

#[test]
fn the_stack_is_followed_and_changed_special_registers_are_marked() {
    let mut bench = Bench::with_program("mips", STORES);
    bench.inspection().follows_stack = true;
    let seen = [4, 5, 6, 7, 4].map(|cycle| {
        bench.send(Request::GoTo(cycle));
        (bench.inspection().wanted_address.take(), bench.inspection().changed.join(" "))
    });
    let [top, lower] = [0x7FFF_EFFC, 0x7FFF_EFF4].map(Some);
    let expected = [(top, ""), (lower, ""), (None, "lo"), (None, ""), (top, "")];
    assert_eq!(seen, expected.map(|(address, changed)| (address, changed.to_owned())));
    bench.send(Inquiry::Show("0x50000000".into()));
    assert!(bench.inspection().complaint.as_ref().unwrap().1.contains("no memory"));
}

#[test]
fn a_run_that_waits_for_input_goes_on_when_the_line_is_typed() {
    let text = "main: li $v0, 5; syscall; sll $a0, $v0, 1; li $v0, 1; syscall; li $v0, 10; syscall";
    let mut bench = Bench::with_program("mips-stall", text);
    bench.run();
    let waiting = bench.cycle();
    bench.send(Request::Type(b"29\x081".to_vec()));
    assert!(bench.cycle() == waiting && bench.get::<Clock>().is_held_up());
    bench.send(Request::Type(b"\n".to_vec()));
    assert_eq!(bench.printed(), "42");
}
