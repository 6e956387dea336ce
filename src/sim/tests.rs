//! Time travel: however a cycle is reached, its state is the one that plain stepping gives.

use std::path::{Path, PathBuf};

use super::*;
use crate::diagnostic::Source;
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

/// The state of each cycle, by stepping the interpreter alone, with each key typed in its cycle.
fn stepped(project: &Project, typed: &[(u64, u8)]) -> Vec<String> {
    let mut simulator = project.simulator();
    simulator.use_interpreter();
    let mut states = vec![state(&simulator, project)];
    while simulator.cycle() < HORIZON && simulator.fault().is_none() {
        let now = simulator.cycle();
        typed.iter().filter(|(cycle, _)| *cycle == now).for_each(|&(_, key)| simulator.type_keys(&[key]));
        simulator.step();
        states.push(state(&simulator, project));
    }
    states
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
        if action % 60 == 0 {
            let key = random.u8(b'a'..=b'z');
            typed.retain(|&(cycle, _)| cycle <= simulator.cycle());
            typed.push((simulator.cycle(), key));
            simulator.type_keys(&[key]);
            expected = stepped(project, &typed);
        }
    }
    simulator.reset();
    simulator.run(HORIZON);
    typed.retain(|&(cycle, _)| cycle == 0);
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
        assert_travel_agrees_with_stepping(&Project::open(&design, &*program).unwrap());
    }
}
