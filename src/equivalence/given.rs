//! A list of nets that are said to be equivalent: an old name and a new one on each line.

use crate::circuit::{Circuit, Labels, SignalId};
use crate::design::Direction;
use crate::diagnostic::{Diagnostic, Quoting, Span, blank_invisible, nearest};
use crate::parts::Role;

const MOST_ERRORS: usize = 20;

pub fn read_list(text: &str, circuits: [&Circuit; 2]) -> Result<Vec<[SignalId; 2]>, Vec<Diagnostic>> {
    let text = &*blank_invisible(text, Quoting::None);
    let labels = circuits.map(|circuit| {
        [Labels::of(circuit, |role| role != Role::Output), Labels::of(circuit, |role| role == Role::Output)]
    });
    let signal = |side: usize, name: &str| {
        let (circuit, [drivers, lamps]) = (circuits[side], &labels[side]);
        let port =
            circuit.find_port(Direction::Out, name).map(|port| circuit[port.component].signal(port.index));
        let driver = drivers.find(name).map(|id| &circuit[id]).filter(|node| node.part.outputs.len() == 1);
        let found =
            driver.map(|node| node.signal(0)).or(port).or_else(|| circuit[lamps.find(name)?].drivers[0]);
        found.ok_or_else(|| {
            let hint = match nearest(name, circuit.nodes().map(|(_, node)| node.label())) {
                Some(other) if other != name => format!("did you mean `{other}`?"),
                _ => "give a net's name, or an output as `Component:port`".to_owned(),
            };
            let message = format!("the {} design has no net `{name}`", ["first", "second"][side]);
            Diagnostic::error(message).at(Span::of(name, text)).hint(hint)
        })
    };
    let (mut pairs, mut problems) = (Vec::new(), Vec::new());
    for line in text.split(['\n', '\r']).filter_map(|line| line.split('#').next()) {
        let mut words: Vec<&str> =
            line.split_whitespace().filter(|word| !matches!(*word, "=" | "," | ";")).collect();
        if let [word] = words[..] {
            words = word.split(['=', ',', ';']).filter(|word| !word.is_empty()).collect();
        }
        let pair = match words[..] {
            [] => continue,
            [old, new] => signal(0, old.trim_end_matches(','))
                .and_then(|old| Ok([old, signal(1, new.trim_end_matches(';'))?])),
            _ => Err(Diagnostic::error("expected two nets")
                .at(Span::of(line.trim(), text))
                .hint("write a net of the first design, a space, and a net of the second")),
        };
        match pair {
            Ok(pair) => pairs.push(pair),
            Err(problem) => problems.push(problem),
        }
        if problems.len() == MOST_ERRORS {
            break;
        }
    }
    if problems.is_empty() { Ok(pairs) } else { Err(problems) }
}
