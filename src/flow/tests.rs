use super::*;
use crate::circuit::{Circuit, SignalId};
use crate::design::Direction;
use crate::project::{BUILT_IN, Project};

fn mips() -> Project {
    Project::built_in(&BUILT_IN[0]).with_program(None).unwrap()
}

fn signal(circuit: &Circuit, name: &str) -> SignalId {
    let port = circuit.find_port(Direction::Out, name).unwrap();
    circuit[port.component].signal(port.index)
}

/// Those of `inputs` that are on the path.
fn lit(circuit: &Circuit, path: &Path, inputs: &str) -> String {
    let on_path = |name: &&str| path.has_input(circuit.find_port(Direction::In, name).unwrap());
    inputs.split(' ').filter(on_path).collect::<Vec<_>>().join(" ")
}

fn active_at(project: &Project, mnemonic: &str, inputs: &str) -> String {
    let mut simulator = project.simulator();
    let fetched = |simulator: &crate::sim::Simulator| {
        simulator.instruction_at(simulator.program_counter().unwrap()).unwrap()
    };
    while fetched(&simulator).text.split(' ').next() != Some(mnemonic) {
        simulator.step();
    }
    lit(&project.circuit, &Path::active(&project.circuit, &simulator.snapshot()), inputs)
}

#[test]
fn the_active_path_is_the_one_in_the_textbook() {
    const INPUTS: &str = "Registers:readRegister1 Registers:readRegister2 Extend:in ALU:shamt DataMemory:address \
                          DataMemory:writeData Registers:writeData Branch:zero Branch:negative BranchTarget:b JumpTarget:in1";
    let cases = [
        ("lw", "Registers:readRegister1 Extend:in DataMemory:address Registers:writeData"),
        ("add", "Registers:readRegister1 Registers:readRegister2 Registers:writeData"),
        (
            "sw",
            "Registers:readRegister1 Registers:readRegister2 Extend:in DataMemory:address DataMemory:writeData",
        ),
        // The first beq is not taken, and the first bne is.
        ("beq", "Registers:readRegister1 Registers:readRegister2 Branch:zero"),
        ("bne", "Registers:readRegister1 Registers:readRegister2 Extend:in Branch:zero BranchTarget:b"),
        ("jal", "Registers:writeData JumpTarget:in1"),
    ];
    for (mnemonic, expected) in cases {
        assert_eq!(active_at(&mips(), mnemonic, INPUTS), expected, "{mnemonic}");
    }
}

#[test]
fn a_trace_goes_back_through_chosen_inputs_and_stops_at_registers() {
    let project = mips();
    let path = Path::behind(
        &project.circuit,
        &project.simulator().snapshot(),
        signal(&project.circuit, "ALU:result"),
    );
    let inputs = "ALUSrc:in0 ALUSrc:in1 ALUSrc:select InstructionMemory:address PC:in Registers:writeData";
    assert_eq!(lit(&project.circuit, &path, inputs), "ALUSrc:in1 ALUSrc:select InstructionMemory:address");
}

#[test]
fn values_depart_in_the_order_of_their_dependencies() {
    let circuit = mips().circuit;
    let schedule = Schedule::of(&circuit);
    let names = ["PC:out", "Fields:rs", "Control:Signed", "ALU:result", "DataMemory:readData", "Result:out"];
    assert_eq!(names.map(|name| schedule.departs(signal(&circuit, name))), [0, 2, 3, 6, 7, 8]);
    assert_eq!(schedule.levels(), 9);
}

#[test]
#[ignore = "needs ../shared"]
fn syncsims_datapath_has_an_active_path_too() {
    let shared = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/syncsim");
    let project =
        Project::open(&shared.join("designs/mips.xml"), &*shared.join("programs/recursion.objdump")).unwrap();
    let inputs = "DataMemory:dataAddr DataMemory:inData BranchLogic:rs pcAndSgn:B merge:in1";
    assert_eq!(active_at(&project, "lw", inputs), "DataMemory:dataAddr");
    assert_eq!(active_at(&project, "sw", inputs), "DataMemory:dataAddr DataMemory:inData");
    assert_eq!(active_at(&project, "jal", inputs), "merge:in1");
    assert_eq!(active_at(&project, "beq", inputs), "BranchLogic:rs");
}
