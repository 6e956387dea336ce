use super::*;
use crate::design::Direction;
use crate::diagnostic::Source;
use crate::project::{BUILT_IN, Project};

const ALL: &str = "add, addu, sub, subu, and, or, xor, nor, slt, sltu, sll, srl, sra, sllv, srlv, srav, lui, a, b, \
                   mult, multu, mul, div, divu, mfhi, mflo, mthi, mtlo";

fn bench(operations: &str) -> Project {
    let count = operations.split(',').count() as u32;
    let mut inputs = vec![("op", count.next_power_of_two().ilog2().max(1)), ("a", 32), ("b", 32)];
    inputs.extend(operations.contains("sll,").then_some(("shamt", 5)));
    let switches: String = (inputs.iter())
        .map(|(name, width)| {
            format!(
                "<component name='{name}' class='latchwork.Input'><property bitwidth='{width}'/></component>\
                 <simulator><property U:{name}='{name}:out'/></simulator>"
            )
        })
        .collect();
    let alu = format!(
        "<component name='U' class='latchwork.Alu'><property operations='{operations}'/></component>"
    );
    let source = Source::from_text("bench", format!("<design>{switches}{alu}</design>"));
    Project::from_source(source, None).without_errors().unwrap()
}

#[test]
fn the_gates_inside_an_alu_do_what_its_fast_form_does() {
    let mut random = fastrand::Rng::with_seed(3);
    for operations in [ALL, "or, sub, or", "sltu, mflo, mtlo, sll, add"] {
        let project = bench(operations);
        let (circuit, mut simulator) = (&project.circuit, project.simulator());
        let id = |name: &str| circuit.component_named(name);
        let (alu, count) = (id("U").unwrap(), operations.split(',').count() as u32);
        let anatomy = circuit[alu].anatomy().unwrap();
        assert!(Circuit::resolve(&anatomy.design).1.is_empty());
        let mut changes = Vec::new();
        for cycle in 0..60 * u64::from(count) {
            let mut operand = || {
                let edge = random.choice([0, 1, 31, 0x7FFF_FFFF, 0x8000_0000, u32::MAX]).unwrap();
                if random.bool() { edge } else { random.u32(..) }
            };
            let values =
                [("a", operand()), ("b", operand()), ("shamt", operand() % 32), ("op", cycle as u32 % count)];
            changes.extend(values.iter().filter_map(|&(name, bits)| Some((cycle, id(name)?, bits.into()))));
        }
        simulator.plan_inputs(&changes);
        for _ in 0..60 * count {
            let view = simulator.within(circuit, alu).unwrap();
            for (index, port) in circuit[alu].part.ports(Direction::Out).iter().enumerate() {
                let lamp = &anatomy.circuit[anatomy.circuit.component_named(&port.name).unwrap()];
                let fast = simulator.value(circuit[alu].signal(index));
                assert!(fast.bits.is_some());
                assert_eq!(view.input_value(lamp, 0), fast, "{} in cycle {}", port.name, simulator.cycle());
            }
            simulator.step();
        }
    }
}

#[test]
fn a_full_adder_is_reached_through_the_alu_of_mips() {
    let project = Project::built_in(&BUILT_IN[0]);
    let route = Route::find(&project.circuit, "ALU.Adder.Byte1.Bit7").unwrap();
    let titles: Vec<&str> = route.steps.iter().map(|(_, definition)| definition.title.as_str()).collect();
    assert_eq!(titles, ["ALU", "adder32", "adder8", "full_adder"]);
    for (_, definition) in &route.steps {
        let drawn = Drawn::of(definition).unwrap();
        assert_eq!(drawn.wiring.metrics().open, 0, "{}", definition.title);
    }
    let refusal = Route::find(&project.circuit, "ALU.Addr").err().unwrap();
    assert_eq!(refusal.hint.unwrap(), "did you mean `Adder`?");
}

#[test]
fn each_inside_has_the_values_of_its_own_instance() {
    let project = bench("add");
    let (circuit, mut simulator) = (&project.circuit, project.simulator());
    simulator.set_input(circuit.component_named("a").unwrap(), 0x12FF);
    simulator.set_input(circuit.component_named("b").unwrap(), 0x0101);
    let mut sum_in = |path: &str| {
        let route = Route::find(circuit, path).unwrap();
        let inner = &route.definition().unwrap().circuit;
        let seen = route.follow(circuit, &simulator).unwrap();
        let seen = seen.input_value(&inner[inner.component_named("sum").unwrap()], 0);
        let watch = simulator.watch(circuit, &format!("{path}:sum")).unwrap();
        assert_eq!(simulator.evaluate(&watch), seen);
        seen.bits.unwrap()
    };
    let sums = ["U.Adder", "U.Adder.Byte0", "U.Adder.Byte1", "U.Adder.Byte1.Bit2", "U.Adder.Byte1.Bit1"];
    assert_eq!(sums.map(&mut sum_in), [0x1400, 0, 0x14, 1, 0]);
}
