//! The Berkeley Logic Interchange Format.

use rustc_hash::FxHashSet;

use super::model::{Call, Cell, Clock, File, Name, Pins, Reading};
use super::{library, ports};
use crate::parts::{Cover, GateKind};

/// The words of one line, with the lines that continue it.
type Line<'a> = Vec<&'a str>;

pub fn read(file: &mut File<'_>) {
    let lines = joined_lines(file);
    let is_model = |line: &&Line<'_>| line[0].eq_ignore_ascii_case(".model");
    let models: FxHashSet<&str> =
        lines.iter().filter(is_model).filter_map(|line| line.get(1).copied()).collect();
    let (mut skipping_to, mut has_ended) = (None, false);
    for statement in lines.chunk_by(|_, next| !next[0].starts_with('.')) {
        let (word, words, mut rows) = (statement[0][0], &statement[0][1..], &statement[1..]);
        let directive = word.to_ascii_lowercase();
        if directive != ".model" && skipping_to.is_some_and(|(end, _)| end != directive) {
            continue;
        }
        let reading = match directive.as_str() {
            ".model" => {
                file.begin_model(words.first().unwrap_or(&word));
                (skipping_to, has_ended) = (None, false);
                Ok(())
            }
            _ if !word.starts_with('.') => {
                rows = statement;
                Ok(())
            }
            ".end" | ".end_kiss" => {
                (skipping_to, has_ended) = (None, has_ended || directive == ".end");
                Ok(())
            }
            ".exdc" | ".start_kiss" => {
                let (end, what) = match directive == ".exdc" {
                    true => (".end", "don't-care conditions"),
                    false => (".end_kiss", "state table's rows"),
                };
                file.warn(word, format!("the {what} after `{word}` are ignored"));
                (skipping_to, rows) = (Some((end, word)), &[]);
                Ok(())
            }
            ".names" | ".latch" | ".subckt" | ".gate" | ".mlatch" | ".inputs" | ".outputs" if has_ended => {
                (has_ended, rows) = (false, &[]);
                Err(file.error(word, format!("`{word}` stands after `.end`")).hint("begin another `.model`"))
            }
            ".inputs" | ".outputs" => {
                let (names, model) = (file.names(words), file.model());
                let (ports, is_listed) = match directive == ".inputs" {
                    true => (&mut model.inputs, &mut model.lists_inputs),
                    false => (&mut model.outputs, &mut model.lists_outputs),
                };
                ports.extend(names);
                *is_listed = true;
                Ok(())
            }
            ".names" => cover(file, word, words, std::mem::take(&mut rows)),
            ".latch" => latch(file, word, words),
            ".subckt" | ".gate" | ".mlatch" => {
                let is_defined = words.first().is_some_and(|name| models.contains(name));
                instance(file, word, words, directive == ".subckt" || is_defined)
            }
            ".conn" | ".barbuf" => connection(file, word, words),
            // The searched files are part of the text already.
            ".clock" | ".search" => Ok(()),
            _ => {
                file.warn_of_directive(word);
                rows = &[];
                Ok(())
            }
        };
        file.note(reading);
        if let Some(stray) = rows.first() {
            let problem = file.error(stray[0], format!("expected a directive, not `{}`", stray[0]));
            file.note(Err(problem.hint("rows belong after `.names`; to continue a line, end it with `\\`")));
        }
    }
    if let Some((".end_kiss", start)) = skipping_to {
        file.note(Err(file.error(start, format!("`{start}` has no `.end_kiss`"))));
    }
    if !file.has_errors() {
        ports::infer(file);
    }
}

fn joined_lines<'a>(file: &File<'a>) -> Vec<Line<'a>> {
    let (mut lines, mut words) = (Vec::new(), Vec::new());
    for line in file.lines() {
        let continued = line.strip_suffix('\\');
        words.extend(continued.unwrap_or(line).split_whitespace());
        if continued.is_none() && !words.is_empty() {
            lines.push(std::mem::take(&mut words));
        }
    }
    lines.extend((!words.is_empty()).then_some(words));
    lines
}

fn cover<'a>(file: &mut File<'a>, directive: &str, words: &[&'a str], rows: &[Line<'a>]) -> Reading {
    let Some((output, inputs)) = words.split_last() else {
        return Err(file.error(directive, "`.names` needs its inputs and an output"));
    };
    let mut cover = Cover { inputs: inputs.len(), rows: Vec::new(), value: true };
    for row in rows {
        // A continuation may cut the pattern anywhere.
        let (value, pattern) = (row[row.len() - 1], row[..row.len() - 1].concat());
        let refusal = |word, message: &str, hint: &str| Err(file.error(word, message).hint(hint));
        let form = format!("write {} of `0`, `1` and `-`, a space, and the output", inputs.len());
        let literals = match Cover::parse_row(&pattern) {
            Some(literals) if literals.len() == inputs.len() => literals,
            Some(literals) if literals.is_empty() => return refusal(value, "this row is incomplete", &form),
            Some(literals) => {
                let message = format!(
                    "this row has {} columns, but `{output}` has {} inputs",
                    literals.len(),
                    inputs.len()
                );
                return refusal(row[0], &message, &form);
            }
            None => return refusal(row[0], &format!("`{pattern}` is not a row of a cover"), &form),
        };
        if !matches!(value, "0" | "1") {
            return refusal(value, &format!("a row's output cannot be `{value}`"), "give 0 or 1");
        }
        if !cover.rows.is_empty() && cover.value != (value == "1") {
            let message = format!("the cover of `{output}` has rows for both 0 and 1");
            return refusal(value, &message, "list either the on-set or the off-set");
        }
        cover.value = value == "1";
        cover.rows.push(literals);
    }
    file.add(Cell::cover(cover, file.names(inputs), file.name(output))?);
    Ok(())
}

fn latch<'a>(file: &mut File<'a>, directive: &str, words: &[&'a str]) -> Reading {
    let (control, initial) = match words {
        [_, _, initial @ ..] if initial.len() <= 1 => (None, initial),
        [_, _, kind, clock, initial @ ..] if initial.len() <= 1 => (Some((*kind, *clock)), initial),
        _ => {
            let problem = file.error(directive, "cannot read this latch");
            return Err(problem.hint("write `.latch INPUT OUTPUT [TYPE CLOCK] [INITIAL]`"));
        }
    };
    match control {
        None | Some(("re" | "fe", _)) => {}
        Some((kind @ ("ah" | "al" | "as"), _)) => {
            file.warn(kind, format!("latches of type `{kind}` are read as flip-flops on the one clock"));
        }
        Some((kind, _)) => {
            let problem = file.error(kind, format!("unknown type of latch `{kind}`"));
            return Err(problem.hint("choose from `re`, `fe`, `ah`, `al` and `as`"));
        }
    }
    let clock = control.and_then(|(kind, net)| clock(file, net, kind == "fe"));
    file.add(Cell::latch(starts_set(file, initial)?, file.names(&words[..1]), file.name(words[1]), clock));
    Ok(())
}

fn clock<'a>(file: &File<'a>, net: &'a str, is_falling: bool) -> Option<Clock<'a>> {
    (net != "NIL").then(|| Clock { net: file.name(net), is_falling })
}

/// 2 is "don't care" and 3 "unknown". Both start at 0, as an `x` would never leave a circuit that has no reset.
fn starts_set(file: &File<'_>, initial: &[&str]) -> Reading<bool> {
    match initial.first() {
        None | Some(&("0" | "2" | "3")) => Ok(false),
        Some(&"1") => Ok(true),
        Some(other) => {
            Err(file.error(other, format!("a latch cannot start as `{other}`")).hint("give 0 to 3"))
        }
    }
}

fn connection<'a>(file: &mut File<'a>, directive: &str, words: &[&'a str]) -> Reading {
    let [from, to] = words else {
        return Err(file.error(directive, format!("`{directive}` takes two nets")));
    };
    file.add(Cell::gate(GateKind::Buffer, false, vec![file.name(from)], file.name(to))?);
    Ok(())
}

/// `.subckt`, `.gate` or `.mlatch`.
fn instance<'a>(file: &mut File<'a>, directive: &str, words: &[&'a str], is_call: bool) -> Reading {
    let Some((&name, words)) = words.split_first() else {
        return Err(file.error(directive, format!("`{directive}` needs a name and pins")));
    };
    let pin = |word: &&'a str| {
        let (formal, net) =
            word.split_once('=').filter(|(formal, net)| !formal.is_empty() && !net.is_empty())?;
        Some((file.name(formal), file.name(net)))
    };
    let pins: Vec<(Name<'a>, Name<'a>)> = words.iter().map_while(pin).collect();
    match &words[pins.len()..] {
        [control, initial @ ..] if directive.eq_ignore_ascii_case(".mlatch") && initial.len() <= 1 => {
            let on = |formal| pins.iter().find(|pin| pin.0.text.eq_ignore_ascii_case(formal));
            let (Some(data), Some(output), 2) = (on("d"), on("q"), pins.len()) else {
                return Err(library::unknown(file, name));
            };
            file.warn(directive, "with no library, each `.mlatch` is read as a flip-flop from `D` to `Q`");
            let (initial, clock) = (starts_set(file, initial)?, clock(file, control, false));
            file.add(Cell::latch(initial, vec![data.1.clone()], output.1.clone(), clock));
        }
        [stray, ..] => return Err(file.error(stray, format!("expected `pin=net`, not `{stray}`"))),
        [] if is_call => {
            let call = Call { model: file.name(name), instance: None, pins: Pins::Named(pins) };
            file.model().calls.push(call);
        }
        [] => {
            file.add(library::cell(name, pins).unwrap_or_else(|| Err(library::unknown(file, name)))?);
            file.warn(directive, "with no library, each `.gate` is read by its name, such as `nand2`");
        }
    }
    Ok(())
}
