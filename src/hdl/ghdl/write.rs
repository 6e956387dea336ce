//! Writes GHDL's gates as Verilog. Names with a `$` are ours, and are not shown.

use rustc_hash::FxHashMap;

use super::read::{Gate, Module, Net};

struct Writer<'a> {
    drivers: FxHashMap<usize, &'a Gate>,
    /// The bits of each constant, the lowest first.
    constants: FxHashMap<usize, Vec<u8>>,
    /// Each `inout` port, by the net that leads to it.
    inouts: FxHashMap<usize, &'a str>,
    module: &'a Module,
}

fn range(width: usize) -> String {
    format!("[{}:0]", width.max(1) - 1)
}

fn literal(bits: &[u8]) -> String {
    format!("{}'b{}", bits.len(), bits.iter().rev().map(|&bit| char::from(bit)).collect::<String>())
}

fn constant(gate: &Gate) -> Option<Vec<u8>> {
    let word = |index: usize, place: usize| {
        gate.parameters.get(index).is_some_and(|word| word >> (place % 32) & 1 == 1)
    };
    let bit = |place: usize| {
        let (value, is_special) = match gate.kind.strip_prefix("$const_")? {
            "bit" | "UB32" | "0" => (word(place / 32, place), false),
            "SB32" => (word(0, place.min(31)), false),
            "log" | "UL32" => (word(place / 32 * 2, place), word(place / 32 * 2 + 1, place)),
            "X" => (true, true),
            "Z" => (false, true),
            _ => return None,
        };
        Some(b"01zx"[usize::from(value) + 2 * usize::from(is_special)])
    };
    (0..gate.outputs.first()?.width).map(bit).collect()
}

/// An error names the gate that is not understood.
pub fn module(module: &Module) -> Result<String, String> {
    let drivers: FxHashMap<usize, &Gate> =
        module.gates.iter().flat_map(|gate| gate.outputs.iter().map(move |net| (net.number, gate))).collect();
    let constants = module
        .gates
        .iter()
        .filter_map(|gate| Some((gate.outputs.first()?.number, constant(gate)?)))
        .collect();
    let is_inout = |net: &Net| {
        net.port.as_deref() == Some("$oport")
            && drivers.get(&net.number).is_some_and(|gate| gate.kind.ends_with("inout"))
    };
    let inouts = module
        .outputs
        .iter()
        .filter(|(_, net)| is_inout(net))
        .map(|(name, net)| (net.number, name.as_str()))
        .collect();
    let writer = Writer { drivers, constants, inouts, module };

    let port = |(name, width, is_input): &(String, usize, bool)| {
        let is_inout = writer.inouts.values().any(|inout| inout == name);
        format!(
            "{} {} \\{name} ",
            if *is_input {
                "input"
            } else if is_inout {
                "inout"
            } else {
                "output"
            },
            range(*width)
        )
    };
    let ports: Vec<String> = module.ports.iter().filter(|port| port.1 > 0).map(port).collect();
    let mut lines = vec![format!("module \\{} ({});", module.name, ports.join(", "))];
    let nets = module.gates.iter().flat_map(|gate| &gate.outputs);
    let nets = nets
        .filter(|net| !writer.constants.contains_key(&net.number) && net.port.as_deref() != Some("$oport"));
    lines.extend(nets.map(|net| format!("wire {} n${};", range(net.width), net.number)));
    let is_needed =
        |gate: &&Gate| gate.outputs.first().is_none_or(|net| !writer.constants.contains_key(&net.number));
    for gate in module.gates.iter().filter(is_needed) {
        lines.push(writer.gate(gate).ok_or_else(|| format!("the gate `{}`", gate.kind))?);
    }
    let outputs =
        module.outputs.iter().filter(|(_, net)| net.width > 0 && !writer.inouts.contains_key(&net.number));
    lines.extend(outputs.map(|(name, net)| format!("assign \\{name} = {};", writer.net(net))));
    Ok(lines.join("\n") + "\nendmodule\n")
}

impl Writer<'_> {
    fn net(&self, net: &Net) -> String {
        match self.constants.get(&net.number) {
            _ if net.width == 0 => "1'b0".to_owned(),
            Some(bits) => literal(bits),
            None if net.port.is_none() => format!("\\{} ", net.owner),
            None => format!("n${}", net.number),
        }
    }

    /// The name that the source gave a signal or a memory, if Verilog can have it too.
    fn own_name(&self, net: &Net) -> Option<String> {
        let is_free = !net.owner.starts_with('%') && self.module.ports.iter().all(|port| port.0 != net.owner);
        is_free.then(|| format!("\\{} ", net.owner))
    }

    /// Such as `posedge clk`.
    fn edge(&self, clock: &Net) -> Option<String> {
        let gate = self.drivers.get(&clock.number).filter(|gate| gate.kind.ends_with("edge"))?;
        Some(format!("{} {}", &gate.kind[1..], self.net(&gate.inputs.first()?.1)))
    }

    fn gate(&self, gate: &Gate) -> Option<String> {
        let Some(kind) = gate.kind.strip_prefix('$') else {
            let outputs = gate.outputs.iter().map(|net| (net.port.as_deref().unwrap_or_default(), net));
            let ports = gate.inputs.iter().map(|(port, net)| (port.as_str(), net)).chain(outputs);
            let ports: Vec<String> = ports
                .filter(|(_, net)| net.width > 0)
                .map(|(port, net)| format!(".\\{port} ({})", self.net(net)))
                .collect();
            let instance = gate
                .outputs
                .first()
                .map(|net| format!("\\{} \\{} ({});", gate.kind, net.owner, ports.join(", ")));
            return Some(instance.unwrap_or_default());
        };
        let Some(output) = gate.outputs.first().filter(|net| net.width > 0) else {
            return Some(String::new());
        };
        let inputs: Vec<String> = gate.inputs.iter().map(|(_, net)| self.net(net)).collect();
        let (y, bits, inputs) =
            (self.net(output), range(output.width), inputs.iter().map(String::as_str).collect::<Vec<_>>());
        let register = |initial: &[&str], body: String| {
            let initial = initial.first().map(|value| format!(" = {value}")).unwrap_or_default();
            format!("reg {bits} r{y}{initial}; assign {y} = r{y}; always {body}")
        };
        let edge = || self.edge(&gate.inputs[0].1);
        Some(match (kind, &inputs[..]) {
            ("posedge" | "negedge" | "mem_rd" | "mem_rd_sync" | "mem_wr_sync" | "mem_multiport", _) => {
                String::new()
            }
            ("memory" | "memory_init", _) => self.memory(gate)?,
            ("signal" | "isignal", [value, ..]) => {
                let named = self.own_name(output).map(|name| format!("wire {bits} {name} = {y};"));
                format!("assign {y} = {value}; {}", named.unwrap_or_default())
            }
            ("inout" | "iinout", [value, ..]) => {
                let port = self.inouts.get(&gate.outputs.get(1)?.number)?;
                let is_open = value.ends_with('z') && !value.starts_with('\\');
                format!(
                    "assign {y} = \\{port} ; {}",
                    if is_open { String::new() } else { format!("assign \\{port} = {value};") }
                )
            }
            ("resolver", [one, other]) => format!("assign {y} = {one}; assign {y} = {other};"),
            ("dff" | "idff", [_, data, initial @ ..]) => {
                register(initial, format!("@({}) r{y} <= {data};", edge()?))
            }
            ("adff" | "iadff", [_, data, reset, value, initial @ ..]) => register(
                initial,
                format!("@({}, posedge {reset}) if ({reset}) r{y} <= {value}; else r{y} <= {data};", edge()?),
            ),
            ("dlatch", [data, enable]) => register(&[], format!("@* if ({enable}) r{y} = {data};")),
            ("mux4", [select, choices @ ..]) => {
                let cases = choices.iter().enumerate().map(|(at, value)| format!("2'd{at}: r{y} = {value};"));
                register(&[], format!("@* case ({select}) {} endcase", cases.collect::<String>()))
            }
            ("pmux", [select, otherwise, choices @ ..]) => {
                let cases =
                    choices.iter().enumerate().map(|(at, value)| format!("s{y}[{at}]: r{y} = {value};"));
                let case = format!(
                    "(* parallel_case *) case (1'b1) {} default: r{y} = {otherwise}; endcase",
                    cases.collect::<String>()
                );
                format!(
                    "wire {} s{y} = {select}; {}",
                    range(choices.len()),
                    register(&[], format!("@* {case}"))
                )
            }
            _ => format!("assign {y} = {};", expression(kind, gate, &inputs)?),
        })
    }

    /// Its ports form a ring, in the order in which they act.
    fn memory(&self, gate: &Gate) -> Option<String> {
        let (own, mut ports) = (&gate.outputs[0], Vec::<&Gate>::new());
        let mut open = vec![&gate.inputs.first()?.1];
        while let Some(link) = open.pop() {
            let port = *self.drivers.get(&link.number)?;
            if link.number != own.number && !ports.iter().any(|&known| std::ptr::eq(known, port)) {
                open.extend(
                    port.inputs
                        .iter()
                        .take(if port.kind == "$mem_multiport" { 2 } else { 1 })
                        .map(|(_, net)| net),
                );
                ports.push(port);
            }
        }
        let data_width = |port: &Gate| {
            Some(
                if port.kind == "$mem_wr_sync" { &port.inputs.get(4)?.1 } else { port.outputs.get(1)? }.width,
            )
        };
        let width = ports.iter().filter_map(|port| data_width(port)).min().filter(|&width| width > 0)?;
        let name = self.own_name(own).unwrap_or_else(|| format!("m${}", own.number));
        let mut lines = vec![format!("reg {} {name} [0:{}];", range(width), (own.width / width).max(1) - 1)];
        if let Some((_, initial)) = gate.inputs.get(1) {
            let mut initial = initial;
            while !self.constants.contains_key(&initial.number) {
                initial = &self
                    .drivers
                    .get(&initial.number)
                    .filter(|gate| gate.kind == "$isignal")?
                    .inputs
                    .get(1)?
                    .1;
            }
            let words = self.constants[&initial.number].chunks(width).enumerate();
            lines.extend(words.map(|(at, word)| format!("initial {name}[{at}] = {};", literal(word))));
        }
        let (mut writes, mut processes): (Vec<[String; 3]>, Vec<(String, String)>) = Default::default();
        for port in ports.into_iter().rev().filter(|port| port.kind != "$mem_multiport") {
            let input = |index: usize| Some(self.net(&port.inputs.get(index)?.1));
            let (address, edge) = (input(1)?, || self.edge(&port.inputs.get(2)?.1));
            data_width(port).filter(|&own| own == width)?;
            if port.kind == "$mem_wr_sync" {
                let (edge, enable, data) = (edge()?, input(3)?, input(4)?);
                // Within one process, the later write wins.
                if processes.last().is_none_or(|process| process.0 != edge) {
                    processes.push((edge, String::new()));
                }
                processes.last_mut()?.1 += &format!("if ({enable}) {name}[{address}] <= {data};");
                writes.push([enable, address, data]);
                continue;
            }
            let (y, word) = (self.net(port.outputs.get(1)?), format!("{name}[{address}]"));
            lines.push(match port.kind.as_str() {
                "$mem_rd" => format!("assign {y} = {word};"),
                _ => {
                    let word = writes.iter().fold(word, |word, [enable, to, data]| {
                        format!("{enable} && {to} == {address} ? {data} : {word}")
                    });
                    let enable = input(3)?;
                    format!(
                        "reg {} r{y}; assign {y} = r{y}; always @({}) if ({enable}) r{y} <= {word};",
                        range(width),
                        edge()?
                    )
                }
            });
        }
        lines.extend(processes.iter().map(|(edge, body)| format!("always @({edge}) begin {body} end")));
        Some(lines.join("\n"))
    }
}

fn expression(kind: &str, gate: &Gate, inputs: &[&str]) -> Option<String> {
    const OPERATORS: [(&str, &str); 18] = [
        ("and", "&"),
        ("or", "|"),
        ("xor", "^"),
        ("xnor", "~^"),
        ("add", "+"),
        ("sub", "-"),
        ("mul", "*"),
        ("div", "/"),
        ("mod", "%"),
        ("rem", "%"),
        ("lsl", "<<"),
        ("lsr", ">>"),
        ("eq", "=="),
        ("ne", "!="),
        ("lt", "<"),
        ("le", "<="),
        ("gt", ">"),
        ("ge", ">="),
    ];
    let operator = |word: &str| OPERATORS.iter().find(|each| each.0 == word).map(|each| each.1);
    let width = gate.outputs[0].width;
    Some(match (kind, inputs) {
        ("output" | "ioutput" | "port" | "nop" | "enable" | "utrunc" | "strunc" | "uextend", [a, ..]) => {
            (*a).to_owned()
        }
        ("sextend", [a]) => format!("$signed({a})"),
        ("extract", [a]) => format!("{a} >> {}", gate.parameters.first()?),
        ("not", [a]) => format!("~{a}"),
        ("neg", [a]) => format!("-{a}"),
        ("abs", [a]) => format!("$signed({a}) < 0 ? -{a} : {a}"),
        ("red_and" | "red_or" | "red_xor", [a]) => format!("{}{a}", operator(&kind[4..])?),
        ("concat2" | "concat3" | "concat4" | "concatn", _) => {
            let pieces = inputs.iter().zip(&gate.inputs).filter(|(_, (_, net))| net.width > 0);
            format!("{{{}}}", pieces.map(|(piece, _)| *piece).collect::<Vec<_>>().join(", "))
        }
        ("mux2", [select, zero, one]) => format!("{select} ? {one} : {zero}"),
        ("tri", [enable, a]) => format!("{enable} ? {a} : {width}'bz"),
        ("nand" | "nor", [a, b]) => format!("~({a} {} {b})", operator(&kind[1..])?),
        ("asr", [a, b]) => format!("$signed({a}) >>> {b}"),
        ("rol", [a, b]) => format!("{{{a}, {a}}} << {b} % {width} >> {width}"),
        ("ror", [a, b]) => format!("{{{a}, {a}}} >> {b} % {width}"),
        ("umin" | "umax", [a, b]) => {
            format!("{a} {} {b} ? {a} : {b}", if kind == "umin" { '<' } else { '>' })
        }
        ("smin" | "smax", [a, b]) => {
            format!("$signed({a}) {} $signed({b}) ? {a} : {b}", if kind == "smin" { '<' } else { '>' })
        }
        ("smod", [a, b]) => {
            let (a, b) = (format!("$signed({a})"), format!("$signed({b})"));
            format!("{a} % {b} + ({a} % {b} != 0 && ({a} < 0) != ({b} < 0) ? {b} : 0)")
        }
        (_, [a, b]) => match (operator(kind), kind.split_at_checked(1)?) {
            (Some(operator), _) => format!("{a} {operator} {b}"),
            (_, ("u", word)) => format!("{a} {} {b}", operator(word)?),
            (_, ("s", word)) => format!("$signed({a}) {} $signed({b})", operator(word)?),
            _ => return None,
        },
        _ => return None,
    })
}
