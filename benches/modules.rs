//! What modules cost: `cargo bench --no-default-features --bench modules`

#[expect(dead_code, reason = "this benchmark makes its own designs")]
mod support;

use std::fmt::Write;
use std::path::Path;

use latchwork::bench_access::Simulation;
use support::{Outcome, percentile, report, seconds};

const ROUNDS: usize = 31;
/// Each level has this many of the one below, and the lowest is an adder, a gate and a register.
const FAN: usize = 4;

fn main() -> Outcome {
    let folder = tempfile::tempdir()?;
    let write = |name: &str, text: String| {
        std::fs::write(folder.path().join(name), text).map(|()| folder.path().join(name))
    };
    for (depth, cycles) in [(2, 2_000_000), (5, 30_000)] {
        let (nested, flat) = (write("nested.xml", nested(depth)?)?, write("flat.xml", flat(depth)?)?);
        let ratio = time_ratio([Simulation::open(&nested, None)?, Simulation::open(&flat, None)?], cycles);
        let measure = format!("{} parts, {depth} levels deep", 3 * FAN.pow(depth));
        report(
            &measure,
            format!("{ratio:.3} times the time of its inlined twin"),
            "at most 1.05",
            ratio <= 1.05,
        );
    }

    let program = write("spin.s", "main: addiu $t0, $t0, 1\n xor $t1, $t1, $t0\n b main\n nop\n".to_owned())?;
    let mips = || Simulation::open(Path::new("mips"), Some(&program));
    let (mut watched, plain) = (mips()?, mips()?);
    watched.look_inside("ALU.Adder.Byte0.Bit0")?;
    let ratio = time_ratio([watched, plain], 1_000_000);
    report(
        "mips, with a full adder in sight",
        format!("{ratio:.3} times the time"),
        "at most 1.10",
        ratio <= 1.10,
    );
    Ok(())
}

/// The two take turns, so that a busy machine slows both alike.
fn time_ratio(mut simulations: [Simulation; 2], cycles: u64) -> f64 {
    let round = |round: usize| {
        let goal = round as u64 * cycles;
        let [one, other] = simulations.each_mut().map(|simulation| seconds(|| simulation.seek(goal)));
        assert_eq!([one.1, other.1], [goal; 2]);
        one.0 / other.0
    };
    percentile((1..=ROUNDS).map(round).collect(), 0.5)
}

fn component(name: &str, class: &str, properties: &str) -> String {
    format!("<component name='{name}' class='latchwork.{class}'><property {properties}/></component>")
}

/// Its result is `{name}g:out`.
fn cell(name: &str, source: &str) -> String {
    let parts = [
        component(&format!("{name}a"), "Adder", ""),
        component(&format!("{name}r"), "Register", "init='7'"),
        component(&format!("{name}g"), "Gate", "type='xor' bitwidth='32'"),
    ];
    format!(
        "{}<simulator><property {name}a:a='{source}' {name}a:b='{name}r:out' {name}r:in='{name}a:sum' \
         {name}g:in0='{name}a:sum' {name}g:in1='{name}r:out'/></simulator>",
        parts.concat()
    )
}

fn closed(body: &str, result: &str) -> String {
    let seed = component("seed", "Register", "init='1'");
    format!("<design>{seed}<simulator><property seed:in='{result}'/></simulator>{body}</design>")
}

fn flat(depth: u32) -> Outcome<String> {
    let (mut body, mut source) = (String::new(), "seed:out".to_owned());
    for index in 0..FAN.pow(depth) {
        writeln!(body, "{}", cell(&format!("c{index}"), &source))?;
        source = format!("c{index}g:out");
    }
    Ok(closed(&body, &source))
}

fn nested(depth: u32) -> Outcome<String> {
    let instance = |name: &str, level: u32, source: &str| {
        component(name, "Module", &format!("module='m{level}'"))
            + &format!("<simulator><property {name}:x='{source}'/></simulator>")
    };
    let pins = component("x", "Input", "bitwidth='32'") + &component("y", "Output", "bitwidth='32'");
    let mut body = instance("top", depth, "seed:out");
    for level in 0..=depth {
        let (mut inside, mut result) = (String::new(), "x:out".to_owned());
        if level == 0 {
            (inside, result) = (cell("c", &result), "cg:out".to_owned());
        }
        for index in (0..FAN).filter(|_| level > 0) {
            inside += &instance(&format!("u{index}"), level - 1, &result);
            result = format!("u{index}:y");
        }
        writeln!(
            body,
            "<module name='m{level}'>{pins}{inside}<simulator><property y:in='{result}'/></simulator></module>"
        )?;
    }
    Ok(closed(&body, "top:y"))
}
