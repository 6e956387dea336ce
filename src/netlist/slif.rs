//! The Stanford Logic Interchange Format: statements that end in `;`, and logic as equations.

use rustc_hash::FxHashSet;

use super::equation::{self, is_net};
use super::model::{Call, Cell, Clock, File, Name, Pins, Reading};
use crate::diagnostic::Diagnostic;
use crate::parts::{Function, GateKind};

pub const PUNCTUATION: &str = ";,()=@'!+*^|&";

pub fn read(file: &mut File<'_>) {
    let tokens: Vec<&str> = file.lines().flat_map(tokens).collect();
    let mut reader = Reader { file, inverted: FxHashSet::default(), has_ended: false };
    let mut rest = &tokens[..];
    while let Some(&first) = rest.first() {
        // A call has semicolons within its brackets.
        let closed = || rest.iter().position(|&token| token == ")");
        let from = if first.eq_ignore_ascii_case(".call") { closed().unwrap_or(rest.len()) } else { 0 };
        let is_end = |token: &&str| *token == ";";
        let Some(length) = rest[from..].iter().position(is_end).map(|length| from + length) else {
            let problem = reader.file.error(first, "this statement has no end").hint("end it with `;`");
            return reader.file.note(Err(problem));
        };
        let reading = reader.statement(&rest[..length]);
        reader.file.note(reading);
        rest = &rest[length + 1..];
    }
}

fn tokens(line: &str) -> impl Iterator<Item = &str> {
    let is_mark = |letter| PUNCTUATION.contains(letter);
    let pieces = line.split_whitespace().flat_map(move |word| word.split_inclusive(is_mark));
    let split = pieces.flat_map(move |piece| {
        let (word, mark) = piece.split_at(piece.strip_suffix(is_mark).unwrap_or(piece).len());
        [word, mark]
    });
    split.filter(|token| !token.is_empty())
}

struct Reader<'f, 'a> {
    file: &'f mut File<'a>,
    /// The nets of this model that an inverter has been made for, and the constants that have a part.
    inverted: FxHashSet<&'a str>,
    has_ended: bool,
}

impl<'a> Reader<'_, 'a> {
    fn statement(&mut self, tokens: &[&'a str]) -> Reading {
        let Some((&word, rest)) = tokens.split_first() else { return Ok(()) };
        let file = &mut *self.file;
        let directive = if word.starts_with('.') { word.to_ascii_lowercase() } else { String::new() };
        let is_directive =
            |token: &&&str| token.strip_prefix('.').is_some_and(|word| word.starts_with(char::is_alphabetic));
        if let Some(next) = rest.iter().find(is_directive) {
            return Err(file.error(next, format!("expected `;` before `{next}`")));
        }
        match directive.as_str() {
            ".model" => {
                file.begin_model(rest.first().unwrap_or(&word));
                (self.has_ended, self.inverted) = Default::default();
            }
            ".endmodel" => self.has_ended = true,
            ".inouts" | ".include" => {
                let problem = file.error(word, format!("`{word}` is not supported"));
                return Err(problem.hint("give one file, whose ports are inputs or outputs"));
            }
            "" | ".inputs" | ".outputs" | ".call" | ".net" if self.has_ended => {
                self.has_ended = false;
                return Err(file.error(word, "this stands after `.endmodel`").hint("begin another `.model`"));
            }
            ".inputs" | ".outputs" => {
                let names = plain_nets(file, rest)?;
                if directive == ".inputs" { &mut file.model().inputs } else { &mut file.model().outputs }
                    .extend(names);
            }
            ".net" => {
                let names = plain_nets(file, rest)?;
                file.model().joins.push(names);
            }
            ".call" => self.call(word, rest)?,
            "" => self.assignment(tokens)?,
            _ => file.warn_of_directive(word),
        }
        Ok(())
    }

    fn assignment(&mut self, tokens: &[&'a str]) -> Reading {
        let (output, is_inverted, value) = match tokens {
            [output, "=", value @ ..] if is_net(output) => (*output, false, value),
            [output, "'", "=", value @ ..] if is_net(output) => (*output, true, value),
            _ => {
                let problem = self.file.error(tokens[0], "expected a directive or an equation");
                return Err(problem.hint("write an equation as `y = a b' + c;`"));
            }
        };
        match value {
            ["@", kind, "(", nets @ .., ")"] if kind.eq_ignore_ascii_case("D") => {
                let mut nets = self.nets(nets, false)?;
                if !(1..=3).contains(&nets.len()) {
                    return Err(self
                        .file
                        .error(kind, "a flip-flop takes its data, a clock and perhaps an enable"));
                }
                let clock = (nets.len() > 1).then(|| nets.remove(1));
                let clock = clock.map(|net| Clock { net, is_falling: false });
                let output = self.net(output, is_inverted, true)?;
                self.file.add(Cell::latch(false, nets, output, clock));
                Ok(())
            }
            [at @ "@", ..] => {
                Err(self.file.error(at, "cannot read this flip-flop").hint("write `q = @D(data, clock);`"))
            }
            _ => equation::read(self.file, output, is_inverted, value),
        }
    }

    /// `[INSTANCE] MODEL (INPUTS; INOUTS; OUTPUTS)`
    fn call(&mut self, directive: &str, tokens: &[&'a str]) -> Reading {
        let (instance, model, pins) = match tokens {
            [model, "(", pins @ .., ")"] => (None, *model, pins),
            [instance, model, "(", pins @ .., ")"] => (Some(*instance), *model, pins),
            _ => (None, "", &[][..]),
        };
        let lists: Vec<&[&str]> = pins.split(|&token| token == ";").collect();
        let [inputs, [], outputs] = lists[..] else {
            let problem = self.file.error(directive, "cannot read this call");
            return Err(problem.hint("write `.call NAME MODEL (INPUTS; ; OUTPUTS);`, with no inouts"));
        };
        let pins = Pins::Ordered([self.nets(inputs, false)?, self.nets(outputs, true)?]);
        let call = Call { model: self.file.name(model), instance, pins };
        self.file.model().calls.push(call);
        Ok(())
    }

    /// Each may have a `'` after it.
    fn nets(&mut self, mut tokens: &[&'a str], are_driven: bool) -> Reading<Vec<Name<'a>>> {
        let mut nets = Vec::new();
        while let [word, rest @ ..] = tokens {
            let is_inverted = *word != "," && rest.first() == Some(&"'");
            if *word != "," {
                nets.push(self.net(word, is_inverted, are_driven)?);
            }
            tokens = &rest[usize::from(is_inverted)..];
        }
        Ok(nets)
    }

    /// The net, or the far side of an inverter on it. A constant gets a part too.
    fn net(&mut self, word: &'a str, is_inverted: bool, is_driven: bool) -> Reading<Name<'a>> {
        let net = self.file.name(word);
        if matches!(word, "0" | "1") && !is_driven {
            if self.inverted.insert(if word == "0" { "=0" } else { "=1" }) {
                self.file.add(Cell::logic(Function::Constant(word == "1"), Vec::new(), net.clone())?);
            }
        } else if !is_net(word) {
            return Err(not_a_net(self.file, word));
        }
        if !is_inverted {
            return Ok(net);
        }
        let opposite = Name { text: format!("{word}'").into(), ..net };
        if self.inverted.insert(word) || is_driven {
            let (from, to) = if is_driven { (opposite.clone(), net) } else { (net, opposite.clone()) };
            self.file.add(Cell::gate(GateKind::Buffer, true, vec![from], to)?);
        }
        Ok(opposite)
    }
}

fn plain_nets<'a>(file: &File<'a>, tokens: &[&'a str]) -> Reading<Vec<Name<'a>>> {
    let name = |&word: &&'a str| if is_net(word) { Ok(file.name(word)) } else { Err(not_a_net(file, word)) };
    tokens.iter().filter(|&&token| token != ",").map(name).collect()
}

fn not_a_net(file: &File<'_>, word: &str) -> Diagnostic {
    file.error(word, format!("expected the name of a net, not `{word}`"))
}
