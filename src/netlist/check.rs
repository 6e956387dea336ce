//! What is wrong with a flat netlist: nets with no driver or two, loops, and clocks that we cannot keep.

use super::MOST_ERRORS;
use super::flatten::Flat;
use super::model::Kind;
use super::search::Joined;
use crate::diagnostic::{Diagnostic, nearest};

const MOST_NAMES: usize = 30;

pub fn problems(flat: &Flat, text: &Joined<'_>) -> Vec<Diagnostic> {
    let drivers = flat.drivers();
    let cells = || flat.cells.iter().enumerate();
    let doubled =
        cells().filter(|(_, cell)| !matches!(cell.kind, Kind::Output)).filter_map(|(index, cell)| {
            let first = flat.cells[drivers[cell.own.net].filter(|&first| first != index)?].own.span;
            let (earlier, later) = (first.min(cell.own.span), first.max(cell.own.span));
            let problem =
                Diagnostic::error(format!("`{}` is driven twice", flat.nets[cell.own.net])).at(later);
            Some(problem.hint(format!("it is also driven on line {}", text.locate(earlier).1)))
        });
    let mut reported = vec![false; flat.nets.len()];
    let undriven = flat.cells.iter().flat_map(|cell| &cell.inputs);
    let undriven = undriven
        .filter(|input| drivers[input.net].is_none() && !std::mem::replace(&mut reported[input.net], true))
        .map(|input| {
            let name = &flat.nets[input.net];
            let driven =
                flat.nets.iter().zip(&drivers).filter_map(|(name, driver)| driver.and(Some(name.as_str())));
            let hint = match Some(name).filter(|name| name.len() < 100).and_then(|name| nearest(name, driven))
            {
                Some(other) => format!("make it an input or a gate's output; or did you mean `{other}`?"),
                None => "make it an input or a gate's output".to_owned(),
            };
            Diagnostic::error(format!("nothing drives `{name}`")).at(input.span).hint(hint)
        });
    let errors = doubled.chain(undriven).take(MOST_ERRORS);
    errors.chain(first_loop(flat, &drivers)).chain(second_clock(flat, &drivers)).collect()
}

fn first_loop(flat: &Flat, drivers: &[Option<usize>]) -> Option<Diagnostic> {
    let mut is_done: Vec<bool> = flat.cells.iter().map(|cell| !matches!(cell.kind, Kind::Logic(_))).collect();
    let mut is_on_path = vec![false; flat.cells.len()];
    for start in 0..flat.cells.len() {
        // Each cell with how many of its inputs have been followed.
        let mut path = Vec::from_iter((!is_done[start]).then_some((start, 0)));
        while let Some((cell, followed)) = path.pop() {
            is_on_path[cell] = true;
            let Some(input) = flat.cells[cell].inputs.get(followed) else {
                is_done[cell] = true;
                continue;
            };
            path.push((cell, followed + 1));
            let Some(driver) = drivers[input.net].filter(|&driver| !is_done[driver]) else { continue };
            if is_on_path[driver] {
                let name = |cell: usize| flat.nets[flat.cells[cell].own.net].as_str();
                let ring = path.iter().rev().map(|step| step.0).take_while(|&cell| cell != driver);
                let mut names: Vec<&str> = [driver].into_iter().chain(ring).map(name).collect();
                if names.len() > MOST_NAMES {
                    names.splice(MOST_NAMES.., ["…"]);
                }
                let message = format!("combinational loop: {} -> {}", names.join(" -> "), names[0]);
                let problem = Diagnostic::error(message).at(flat.cells[driver].own.span);
                return Some(problem.hint("every ring needs a latch on it"));
            }
            path.push((driver, 0));
        }
    }
    None
}

fn second_clock(flat: &Flat, drivers: &[Option<usize>]) -> Option<Diagnostic> {
    let mut clocks = flat.cells.iter().filter_map(|cell| cell.clock).peekable();
    let (first, first_edge) = *clocks.peek()?;
    clocks.find_map(|(clock, edge)| {
        let is_made = drivers[clock.net].is_some_and(|cell| !matches!(flat.cells[cell].kind, Kind::Input));
        let name = &flat.nets[clock.net];
        let what = match () {
            () if is_made => format!("the clock `{name}` comes out of logic"),
            () if clock.net != first.net => format!("`{name}` is a second clock"),
            () if edge != first_edge => format!("both edges of `{name}` are used"),
            () => return None,
        };
        Some(
            Diagnostic::warning(format!("{what}, but all latches take their inputs in every cycle"))
                .at(clock.span),
        )
    })
}
