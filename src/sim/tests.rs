//! Time travel: however a cycle is reached, its state is the one that plain stepping gives.

use std::path::{Path, PathBuf};

use super::*;
use crate::diagnostic::Source;
use crate::logic::Voice;
use crate::project::{BUILT_IN, Project};

const HORIZON: u64 = 1300;

/// Everything that an observer can see.
fn state(simulator: &Simulator, project: &Project) -> String {
    let ports: Vec<Value> = project.circuit.signals().map(|(id, _)| simulator.value(id)).collect();
    let slots = &simulator.values[..simulator.compiled.logic.initial.len()];
    let sections =
        project.program.iter().flat_map(|program| &program.sections).flat_map(|section| section.words());
    let memory: Vec<_> = (sections.chain((0x7FFF_FF00..0x8000_0000).step_by(4)))
        .map(|address| (simulator.memory().word(address), simulator.memory().was_written(address)))
        .collect();
    let (console, last_store) = (simulator.console(), simulator.memory().last_store);
    let incidents = (simulator.fault(), simulator.warnings());
    format!(
        "{ports:?} {slots:?} {memory:?} {last_store:?} {:?} {:?} {incidents:?}",
        console.output(),
        console.cursors()
    )
}

#[derive(Clone, Copy)]
enum Input {
    Key(u8),
    Poke(Cell, u32),
}

impl Input {
    fn random(random: &mut fastrand::Rng, project: &Project) -> Self {
        let mut sections = project.program.iter().flat_map(|program| &program.sections);
        let data = sections.find(|section| !section.is_code()).map_or(0x7FFF_FFE0, |section| section.address);
        match random.u32(..5) {
            0 | 1 => Self::Key(random.u8(b'a'..=b'z')),
            2 => Self::Poke(Cell::Register(random.u32(8..12)), 4 * random.u32(..9)),
            3 => Self::Poke(Cell::Word(data + 4 * random.u32(..4)), random.u32(..99)),
            _ => Self::Poke(Cell::Special("lo"), random.u32(..)),
        }
    }

    /// Returns whether the design takes it.
    fn give(self, simulator: &mut Simulator) -> bool {
        match self {
            Self::Key(key) => simulator.type_keys(&[key]),
            Self::Poke(cell, bits) if simulator.poke(cell, bits).is_ok() => {
                assert_eq!(simulator.cell(cell).and_then(Value::low), Some(bits));
            }
            Self::Poke(..) => return false,
        }
        true
    }
}

/// The state of each cycle, by stepping the interpreter alone, with each input given in its cycle.
fn stepped(project: &Project, inputs: &[(u64, Input)]) -> Vec<String> {
    let mut simulator = project.simulator();
    simulator.use_interpreter();
    let mut states = Vec::new();
    loop {
        let now = simulator.cycle();
        inputs.iter().filter(|input| input.0 == now).for_each(|input| assert!(input.1.give(&mut simulator)));
        states.push(state(&simulator, project));
        if now == HORIZON || simulator.is_stopped() {
            return states;
        }
        simulator.step();
    }
}

fn assert_travel_agrees_with_stepping(project: &Project) {
    let mut random = fastrand::Rng::with_seed(3);
    let mut simulator = project.simulator();
    simulator.history.shrink();
    let (mut typed, mut expected) = (Vec::new(), stepped(project, &[]));
    let every_37th = simulator.watch(&project.circuit, "changed(cycle / 37)").unwrap();
    for action in 1..=240 {
        let (now, last) = (simulator.cycle(), expected.len() as u64 - 1);
        let target = match random.u32(..6) {
            0 if now < HORIZON => (now + 1, simulator.step()).0,
            1 => (now.saturating_sub(1), simulator.step_back()).0,
            2 => {
                let cycles = random.u64(..=HORIZON - now);
                (now + cycles, simulator.run(cycles)).0
            }
            3 if now + 37 < HORIZON => ((now / 37 + 1) * 37, simulator.run_until(&every_37th, 100)).0,
            4 => {
                while simulator.cycle() > 0 && !simulator.run_back_until(&every_37th) {}
                now.saturating_sub(1) / 37 * 37
            }
            _ => {
                let cycle = random.u64(..=HORIZON);
                (cycle, simulator.seek(cycle)).0
            }
        };
        assert_eq!(simulator.cycle(), target.min(last), "action {action}");
        assert!(state(&simulator, project) == expected[simulator.cycle() as usize], "action {action}");
        if action % 20 == 0 {
            if action % 80 == 0 {
                simulator.seek(0);
            }
            let input = Input::random(&mut random, project);
            if input.give(&mut simulator) {
                typed.retain(|&(cycle, _)| cycle <= simulator.cycle());
                typed.push((simulator.cycle(), input));
                expected = stepped(project, &typed);
            }
        }
    }
    let mut recompiled = simulator.recompiled(&project.circuit);
    recompiled.run(HORIZON);
    assert!(Some(&state(&recompiled, project)) == expected.last());
    simulator.reset();
    simulator.run(HORIZON);
    typed.retain(|input| matches!(input, (0, Input::Key(_))));
    assert!(Some(&state(&simulator, project)) == stepped(project, &typed).last());
}

/// Prints whatever is typed, until a counter runs past the last input of a mux in cycle 1000.
const ECHO: &str = r#"<design><simulator>
    <property io:data="key:out" io:regSelect="turn:select" io:readEn="turn:read" io:writeEn="turn:write" key:in="io:data" />
    <property count:in="next:sum" next:a="count:out" next:b="one:out" turn:odd="count:out" />
    <property late:a="count:out" late:b="limit:out" mux:select="late:out" mux:in0="one:out" /></simulator>
    <component name="io" class="mips.extended.IOPart" />
    <component name="turn" class="latchwork.Table"><property inputs="odd" outputs="select:2, read:3, write:2"
        row.read="0 : 1 1 0" row.write="1 : 2 0 1" /></component>
    <component name="key" class="latchwork.Register" /><component name="count" class="latchwork.Register" />
    <component name="next" class="latchwork.Adder" /><component name="late" class="latchwork.Compare" />
    <component name="one" class="latchwork.Constant"><property value="1" /></component>
    <component name="limit" class="latchwork.Constant"><property value="1000" /></component>
    <component name="mux" class="latchwork.Mux"><property inputs="1" /></component>
</design>"#;

#[test]
fn travel_agrees_with_stepping_on_the_built_in_designs() {
    for design in BUILT_IN {
        assert_travel_agrees_with_stepping(&Project::built_in(design).with_program(None).unwrap());
    }
}

#[test]
fn travel_agrees_with_stepping_over_typed_input_and_a_fault() {
    let project = Project::from_source(Source::from_text("echo", ECHO), None).without_errors().unwrap();
    assert_travel_agrees_with_stepping(&project);
    let mut simulator = project.simulator();
    simulator.type_keys(b"hi");
    simulator.run(5000);
    assert_eq!(simulator.fault().map(|fault| (fault.kind, fault.cycle)), Some(("bad-select", 1000)));
    assert_eq!(&simulator.console().output()[..4], b"\0hii");
    simulator.step_back();
    assert_eq!((simulator.cycle(), simulator.fault()), (999, None));
}

const PROCESSORS: [&str; 4] = ["mips", "mips-pipe", "mips-ext", "mips-stall"];

fn running(design: &str, text: &str) -> Project {
    let mut project = Project::inspect(design.as_ref()).unwrap();
    let assembly = project.assemble(vec![Arc::new(Source::from_text("p.s", text))], &[], None);
    project.load_assembly(Arc::new(assembly)).unwrap();
    project
}

#[test]
fn a_poke_changes_what_follows_and_nothing_before() {
    let text = ".data; n: .word 1; .text; main: nop; nop; lw $a0, n; addu $a0, $a0, $t0; li $v0, 1; syscall
        li $v0, 10; syscall";
    for design in PROCESSORS {
        let mut simulator = running(design, text).simulator();
        let n = Cell::Word(simulator.program().unwrap().address_of("n").unwrap());
        simulator.poke(Cell::Register(8), 20).unwrap();
        simulator.seek(2);
        simulator.poke(n, 300).unwrap();
        for _ in 0..2 {
            simulator.run(99);
            assert_eq!(simulator.console().output(), b"320", "{design}");
            simulator.seek(1);
            assert_eq!(simulator.cell(n).unwrap().low(), Some(1));
        }
        for cell in [Cell::Register(0), Cell::Register(32), Cell::Word(0x5000_0000), Cell::Special("no")] {
            assert!(simulator.poke(cell, 1).is_err(), "{cell:?}");
        }
        simulator.reset();
        simulator.run(99);
        assert_eq!(simulator.console().output(), b"1", "{design}");
    }
}

#[test]
fn each_write_is_traced_to_its_instruction_on_every_processor() {
    let text = ".data; word: .word 0; line: .space 12; .text
        main: la $s0, word
        first: li $t0, 7
        second: li $t0, 7
        store: sw $t0, ($s0)
        byte: sb $zero, 3($s0)
        load: lw $t1, ($s0)
        addu $t2, $t1, $t1
        times: mult $t0, $t0
        la $a0, line; li $a1, 12; li $v0, 8
        read: syscall
        li $t3, 40
        wait: addiu $t3, $t3, -1; bgtz $t3, wait
        li $v0, 10; syscall";
    for design in PROCESSORS {
        let project = running(design, text);
        let at = |label: &str| project.program.as_ref().unwrap().address_of(label).unwrap();
        let mut simulator = Simulator::new(&project.circuit, project.program.clone(), b"some text\n");
        simulator.history.shrink();
        for (cell, expected) in [
            (Cell::Register(8), &["second", "first"][..]),
            (Cell::Register(9), &["load"]),
            (Cell::Word(at("word")), &["byte", "store"]),
            (Cell::Word(at("line")), &["read"]),
            (Cell::Special("lo"), &["times"]),
            (Cell::Register(23), &[]),
        ] {
            simulator.run(999);
            let mut writers = Vec::new();
            while simulator.cycle() > 0 {
                let Some(write) = simulator.run_back_to_write(cell) else { continue };
                assert_eq!(simulator.cycle(), write.cycle);
                writers.push(write.instruction.unwrap().address);
                simulator.seek(write.shown_from);
                assert_eq!(simulator.cell(cell), Some(write.value));
                simulator.step_back();
            }
            assert_eq!(
                writers,
                expected.iter().map(|label| at(label)).collect::<Vec<_>>(),
                "{design} {cell:?}"
            );
        }
    }
}

#[test]
fn a_typed_line_can_be_corrected_and_shows_where_it_was_read() {
    let text = "main: li $a0, '?'; li $v0, 11; syscall; li $v0, 5; syscall; move $a0, $v0; li $v0, 1; syscall
        li $v0, 10; syscall";
    let mut simulator = running("mips-stall", text).simulator();
    let screen = |simulator: &Simulator, voice| -> String {
        let letters = simulator.console().screen(simulator.cycle(), 0).into_iter();
        letters.map(|(byte, own)| if own == voice { char::from(byte) } else { '_' }).collect()
    };
    simulator.run(99);
    let asked = simulator.cycle();
    simulator.type_keys(b"\x0819\x08");
    assert_eq!(screen(&simulator, Voice::Waiting), "_1");
    simulator.type_keys(b"2\n");
    for _ in 0..2 {
        simulator.run(99);
        assert_eq!(
            [Voice::Printed, Voice::Read].map(|voice| screen(&simulator, voice)),
            ["?___12", "_12\n__"]
        );
        simulator.seek(asked - 2);
        assert_eq!(screen(&simulator, Voice::Printed), "?");
    }
}

#[test]
fn history_stays_within_its_budget() {
    let mut simulator = Project::inspect("counter".as_ref()).unwrap().simulator();
    let first = simulator.history_bytes();
    simulator.history.shrink();
    simulator.run(1_000_000);
    assert!(simulator.history_bytes() <= 7 * first);
}

#[test]
#[ignore = "needs ../shared"]
fn travel_agrees_with_stepping_on_syncsims_designs() {
    let shared = |path: String| -> PathBuf {
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/syncsim").join(path)
    };
    let runs = [
        ("mips", "recursion"),
        ("mips_control", "quirks"),
        ("mips_pipe", "bench"),
        ("mips_pipe_extended", "interrupts"),
        ("mips_pipe_extended", "devices"),
    ];
    for (design, program) in runs {
        let [design, program] =
            [format!("designs/{design}.xml"), format!("programs/{program}.objdump")].map(shared);
        let project = Project::open(&design, &*program).unwrap();
        assert_travel_agrees_with_stepping(&project);
        let mut simulator = project.simulator();
        simulator.run(200);
        if let Some((_, address)) = simulator.memory().last_store {
            let write = simulator.run_back_to_write(Cell::Word(address & !3)).unwrap();
            let text = write.instruction.unwrap().text;
            assert!(["sw", "sh", "sb"].iter().any(|store| text.starts_with(store)), "{design:?}: {text}");
        }
    }
}
