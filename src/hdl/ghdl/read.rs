//! Reads GHDL's netlist. Each gate stands where it is first needed, within the gate that reads it:
//!
//! ```text
//! %6:$o{n16w8} := $add{i13} (.$a{p21}: \count{n8w8}, .$b{p22}: %7:$o{n17w8} := 8'uh01)
//! ```

const DEEPEST: usize = 50_000;

#[derive(Clone)]
pub struct Net {
    pub number: usize,
    pub width: usize,
    /// The gate that drives it. For an input of the module, that input.
    pub owner: String,
    /// The gate's port. An input of the module has none.
    pub port: Option<String>,
}

pub struct Gate {
    /// A gate's type starts with `$`. Anything else is a module.
    pub kind: String,
    pub parameters: Vec<u64>,
    /// Each with the name of its port, which may be empty.
    pub inputs: Vec<(String, Net)>,
    pub outputs: Vec<Net>,
}

#[derive(Default)]
pub struct Module {
    pub name: String,
    /// Each with its width, and whether it is an input.
    pub ports: Vec<(String, usize, bool)>,
    pub gates: Vec<Gate>,
    pub outputs: Vec<(String, Net)>,
}

/// The top one first.
pub fn modules(text: &str) -> Result<Vec<Module>, String> {
    let mut reader = Reader { rest: text, module: Module::default() };
    let mut modules = Vec::new();
    while !reader.rest.trim_start().is_empty() {
        if reader.rest.trim_start().starts_with("module {") {
            modules.push(std::mem::take(&mut reader.module));
        }
        let line = reader.rest.trim_start().lines().next().unwrap_or_default();
        reader.statement().ok_or_else(|| format!("`{line}`"))?;
    }
    modules.push(reader.module);
    modules.retain(|module| !module.name.is_empty() && module.name != "$top");
    Ok(modules)
}

/// `\a.%1.\b` as `a.1.b`.
fn plain(name: &str) -> String {
    let name = name.trim().replace(".%", ".").replace('\\', "");
    name.chars().map(|letter| if letter.is_ascii_graphic() { letter } else { '_' }).collect()
}

struct Reader<'a> {
    rest: &'a str,
    module: Module,
}

impl<'a> Reader<'a> {
    fn accept(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn up_to(&mut self, end: &str) -> Option<&'a str> {
        let (taken, rest) = self.rest.split_once(end)?;
        self.rest = rest;
        Some(taken.trim())
    }

    /// Whether the next name is that of a gate's type, as in `$add{i13}`.
    fn is_at_gate(&self) -> bool {
        self.rest.split_once('{').is_some_and(|(_, after)| after.starts_with('i'))
    }

    fn statement(&mut self) -> Option<()> {
        let line = self.rest.trim_start().lines().next()?;
        if self.accept("module {") {
            self.up_to("}")?;
            self.module.name = plain(self.up_to("\n")?);
        } else if self.accept("input ") || self.accept("output ") || self.accept("inout ") {
            let port = self.up_to(";")?;
            let (name, width) = match port.strip_suffix(":0]").and_then(|port| port.rsplit_once('[')) {
                Some((name, high)) => (name, high.parse::<usize>().map_or(0, |high| high + 1)),
                None => (port, 1),
            };
            self.module.ports.push((plain(name), width, line.starts_with("input")));
        } else if self.accept("parameter ") {
            self.up_to("\n")?;
        } else if line.split('{').next()?.contains(" := ") {
            let (name, net) = (plain(self.up_to(":=")?), self.value(0)?);
            self.module.outputs.push((name, net));
        } else if self.is_at_gate() {
            self.gate(Vec::new(), 0)?;
        } else {
            self.value(0)?;
        }
        Some(())
    }

    fn net(&mut self) -> Option<Net> {
        let name = self.up_to("{n")?;
        let (number, width) = self.up_to("}")?.split_once('w')?;
        let (owner, port) =
            name.split_once(':').map_or((name, None), |(owner, port)| (owner, Some(plain(port))));
        Some(Net { number: number.parse().ok()?, width: width.parse().ok()?, owner: plain(owner), port })
    }

    /// A net, and the gate that drives it if that follows.
    fn value(&mut self, depth: usize) -> Option<Net> {
        let is_list = self.accept("(");
        let mut nets = vec![self.net().filter(|_| depth < DEEPEST)?];
        while is_list && !self.accept(")") {
            self.accept(",").then_some(())?;
            nets.push(self.net()?);
        }
        let first = nets[0].clone();
        if self.accept(":=") {
            self.gate(nets, depth + 1)?;
        }
        Some(first)
    }

    fn gate(&mut self, outputs: Vec<Net>, depth: usize) -> Option<()> {
        let mut gate = Gate { kind: String::new(), parameters: Vec::new(), inputs: Vec::new(), outputs };
        if self.rest.trim_start().starts_with(|first: char| first.is_ascii_digit()) {
            self.up_to("'uh")?;
            let (digits, rest) =
                self.rest.split_at(self.rest.find(|digit: char| !digit.is_ascii_hexdigit())?);
            (gate.kind, self.rest) = ("$const_bit".to_owned(), rest);
            gate.parameters.push(u64::from_str_radix(digits, 16).ok()?);
        } else if self.is_at_gate() {
            gate.kind = plain(self.up_to("{")?);
            self.up_to("}")?;
            while self.accept("(*") {
                self.up_to("*)")?;
            }
            if self.accept("#(") {
                let values =
                    self.up_to(")")?.split(',').map(|each| each.rsplit('=').next()?.trim().parse().ok());
                gate.parameters = values.collect::<Option<_>>().filter(|_| gate.kind.starts_with('$'))?;
            }
            // On a line of its own, a bracket starts the outputs of the next gate.
            let mut has_more = self.rest.starts_with(" (") && self.accept("(");
            while has_more {
                let port = if self.accept(".") {
                    plain(self.up_to("{p").zip(self.up_to("}:"))?.0)
                } else {
                    String::new()
                };
                gate.inputs.push((port, self.value(depth)?));
                has_more = self.accept(",");
                (has_more || self.accept(")")).then_some(())?;
            }
        } else {
            gate.inputs.push((String::new(), self.value(depth)?));
            gate.kind = "$extract".to_owned();
            self.accept("[").then_some(())?;
            gate.parameters.push(self.up_to("]")?.rsplit(':').next()?.parse().ok()?);
        }
        self.module.gates.push(gate);
        Some(())
    }
}
