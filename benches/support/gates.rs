//! Netlists in BENCH form to lay out, small changes to them, and how far a drawing's parts have moved.

use std::collections::BTreeMap;

use fastrand::Rng;

const KINDS: [&str; 5] = ["AND", "OR", "NAND", "NOR", "XOR"];

#[derive(Clone)]
struct Gate {
    name: String,
    kind: String,
    inputs: Vec<String>,
}

#[derive(Clone, Default)]
pub struct Netlist {
    /// The lines of the inputs and outputs.
    head: String,
    gates: Vec<Gate>,
}

impl Netlist {
    pub fn read(text: &str) -> Self {
        let mut netlist = Self::default();
        for line in text.lines().map(|line| line.split('#').next().unwrap_or("").replace([' ', '\t'], "")) {
            match line.trim_end_matches(')').split(['=', '(', ',']).map(str::to_owned).collect::<Vec<_>>() {
                words if line.contains('=') => netlist.gates.push(Gate {
                    name: words[0].clone(),
                    kind: words[1].clone(),
                    inputs: words[2..].to_vec(),
                }),
                _ => netlist.head += &(line + "\n"),
            }
        }
        netlist
    }

    /// Gates read from those shortly before them, and flip-flops from those shortly after.
    pub fn random(count: usize, random: &mut Rng) -> Self {
        let (mut text, mut is_read) = (String::new(), vec![false; count]);
        for index in 0..count {
            let mut near = |from: usize, to: usize| {
                let chosen = random.usize(from..to);
                is_read[chosen] = true;
                format!("g{chosen}")
            };
            let before = index.saturating_sub(30);
            text += &match index % 16 {
                _ if index < 4 || index % 9 == 0 => format!("INPUT(g{index})\n"),
                5 => format!("g{index}=DFF({})\n", near(index, count.min(index + 30))),
                3 | 11 => format!("g{index}=NOT({})\n", near(before, index)),
                _ => format!(
                    "g{index}={}({},{})\n",
                    KINDS[index % 5],
                    near(before, index - 2),
                    near(index - 2, index)
                ),
            };
        }
        text.extend((0..count).filter(|&index| !is_read[index]).map(|index| format!("OUTPUT(g{index})\n")));
        Self::read(&text)
    }

    pub fn text(&self) -> String {
        let line = |gate: &Gate| format!("{} = {}({})\n", gate.name, gate.kind, gate.inputs.join(", "));
        self.head.clone() + &self.gates.iter().map(line).collect::<String>()
    }

    /// Changes this share of the gates: each gets another kind, an inverter before it, a new gate before it, or an
    /// input from further back. Returns their names.
    pub fn change(&mut self, share: f64, random: &mut Rng) -> Vec<String> {
        let mut chosen: Vec<usize> =
            (0..self.gates.len()).filter(|&gate| self.gates[gate].inputs.len() > 1).collect();
        random.shuffle(&mut chosen);
        chosen.truncate((self.gates.len() as f64 * share).ceil() as usize);
        for (count, &index) in chosen.iter().enumerate() {
            let Gate { kind, inputs, .. } = self.gates[index].clone();
            let feeder = self.gates.iter().find(|gate| gate.name == inputs[0] && gate.kind != "DFF");
            let earlier = feeder.map_or(&inputs[1], |gate| &gate.inputs[0]).clone();
            let (name, first) = (format!("added{count}"), inputs[0].clone());
            let mut added = |kind: &str, inputs| {
                self.gates.push(Gate { name: name.clone(), kind: kind.to_owned(), inputs });
                name.clone()
            };
            self.gates[index].inputs[0] = match count % 4 {
                0 => added("NOT", vec![first]),
                1 if !inputs.contains(&earlier) => earlier,
                2 => added("AND", vec![first, earlier]),
                _ => {
                    self.gates[index].kind = if kind == "NAND" { "NOR" } else { "NAND" }.to_owned();
                    first
                }
            };
        }
        chosen.into_iter().map(|index| self.gates[index].name.clone()).collect()
    }
}

/// The corner of each part in a design file, by its name.
pub fn corners(design: &str) -> BTreeMap<String, (i32, i32)> {
    let corner = |element: &str| {
        let value = |text: &'_ str, name: &str| Some(text.split_once(name)?.1.split('"').nth(1)?.to_owned());
        let graphic = element.split_once("<gfx")?.1;
        Some((
            value(element, "name=")?,
            (value(graphic, " x=")?.parse().ok()?, value(graphic, " y=")?.parse().ok()?),
        ))
    };
    design
        .split("<component")
        .skip(1)
        .filter_map(|element| corner(element.split("</component").next()?))
        .collect()
}

/// Of the parts that both drawings have and that were not `changed`: the share that keep their level and their order
/// in it, and their mean movement. A level is kept if it stays with most of its parts, whatever levels come between.
pub fn stability(old: &str, new: &str, changed: &[String]) -> (f64, f64) {
    let (new, mut levels) = (corners(new), BTreeMap::<i32, Vec<_>>::new());
    for (name, (x, y)) in corners(old) {
        let is_changed = changed
            .iter()
            .any(|changed| changed == name.strip_prefix('n').unwrap_or(&name) || *changed == name);
        levels.entry(x).or_default().extend(new.get(&name).filter(|_| !is_changed).map(|&now| (y, now)));
    }
    let (mut count, mut kept, mut movement, mut last_level) = (0, 0, 0.0, -1);
    for (x, mut parts) in levels {
        parts.sort_unstable();
        count += parts.len();
        movement +=
            parts.iter().map(|&(y, now)| f64::from(now.0 - x).hypot(f64::from(now.1 - y))).sum::<f64>();
        let company = |level: &i32| parts.iter().filter(|(_, now)| now.0 == *level).count();
        let Some(level) =
            parts.iter().map(|(_, now)| now.0).filter(|&level| level > last_level).max_by_key(company)
        else {
            continue;
        };
        // The longest rising sequence of heights.
        let mut ends: Vec<i32> = Vec::new();
        for y in parts.iter().filter(|(_, now)| now.0 == level).map(|(_, now)| now.1) {
            let length = ends.partition_point(|&end| end < y);
            if length == ends.len() { ends.push(y) } else { ends[length] = y }
        }
        (kept, last_level) = (kept + ends.len(), level);
    }
    (kept as f64 / count as f64, movement / count as f64)
}
