//! Circuits of extreme shapes, each of about `size` gates or wires.

use std::fmt::Write;

fn repeated(head: &str, count: usize, each: impl Fn(usize) -> String) -> String {
    std::iter::once(head.to_owned()).chain((0..count).map(each)).collect()
}

pub fn decoder(size: usize) -> String {
    let bits = size.next_power_of_two().ilog2() as usize;
    let head = repeated("", bits, |bit| format!("INPUT(a{bit})\nn{bit} = NOT(a{bit})\n"));
    repeated(&head, size, |at| {
        let inputs: Vec<String> =
            (0..bits).map(|bit| format!("{}{bit}", ["n", "a"][at >> bit & 1])).collect();
        format!("OUTPUT(y{at})\ny{at} = AND({})\n", inputs.join(", "))
    })
}

pub fn on_two_inputs(size: usize) -> String {
    repeated("INPUT(a)\nINPUT(b)\n", size, |at| format!("OUTPUT(y{at})\ny{at} = AND(a, b)\n"))
}

pub fn on_one_enable(size: usize) -> String {
    repeated("INPUT(e)\n", size, |at| format!("INPUT(d{at})\nOUTPUT(y{at})\ny{at} = AND(e, d{at})\n"))
}

pub fn chain(size: usize) -> String {
    repeated(&format!("INPUT(g0)\nOUTPUT(g{size})\n"), size, |at| format!("g{} = NOT(g{at})\n", at + 1))
}

pub fn enabled_chain(size: usize) -> String {
    let head = format!("INPUT(e)\nINPUT(g0)\nOUTPUT(g{size})\n");
    repeated(&head, size, |at| format!("g{} = NAND(g{at}, e)\n", at + 1))
}

pub fn ripple_adder(size: usize) -> String {
    repeated(&format!("INPUT(c0)\nOUTPUT(c{})\n", size / 5), size / 5, |at| {
        format!(
            "INPUT(a{at})\nINPUT(b{at})\nOUTPUT(s{at})\np{at} = XOR(a{at}, b{at})\ns{at} = XOR(p{at}, c{at})\n\
             g{at} = AND(a{at}, b{at})\nt{at} = AND(p{at}, c{at})\nc{} = OR(g{at}, t{at})\n",
            at + 1
        )
    })
}

pub fn unconnected(size: usize) -> String {
    repeated("", size, |at| format!("INPUT(a{at})\nOUTPUT(y{at})\ny{at} = NOT(a{at})\n"))
}

/// A ring of pipeline registers. Each field is fed by a random one of the register before.
pub fn wires_among_few(size: usize) -> String {
    const PARTS: usize = 14;
    let (mut random, mut fields) = (fastrand::Rng::with_seed(1), Vec::from_iter(0..size / PARTS));
    let list: Vec<String> = fields.iter().map(|field| format!("f{field}:1")).collect();
    let (mut connections, mut parts) = (String::new(), String::new());
    for part in 0..PARTS {
        let before = (part + PARTS - 1) % PARTS;
        random.shuffle(&mut fields);
        let _ = writeln!(connections, r#"<property p{part}:address="p{before}:address"/>"#);
        for (field, source) in fields.iter().enumerate() {
            let _ = writeln!(connections, r#"<property p{part}:f{field}="p{before}:f{source}"/>"#);
        }
        let fields = format!(r#"<property fields="{}"/>"#, list.join(", "));
        let _ = writeln!(parts, r#"<component name="p{part}" class="latchwork.Stage">{fields}</component>"#);
    }
    format!("<design>\n<simulator>\n{connections}</simulator>\n{parts}</design>\n")
}
