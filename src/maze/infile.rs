//! Reads and writes grids as `.infile`: whole numbers with white space between them.

use std::fmt::Write;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::examples::EXAMPLES;
use super::grid::{Cell, Grid};
use crate::diagnostic::{Diagnostic, Quoting, Source, Span, blank_invisible};
use crate::files::{Input, has_extension};

pub fn is_infile(path: &Path) -> bool {
    has_extension(path, &["infile"])
}

/// Whether it is a grid's file, or the name of an example.
pub fn is_grid(path: &Path) -> bool {
    is_infile(path) || (EXAMPLES.iter().any(|example| path == example.name) && !path.is_file())
}

struct Numbers<'a> {
    text: &'a str,
    words: std::str::SplitWhitespace<'a>,
    /// Of the number read last.
    span: Span,
}

impl Numbers<'_> {
    fn next(&mut self, what: &dyn Fn() -> String) -> Result<usize, Diagnostic> {
        let Some(word) = self.words.next() else {
            return Err(Diagnostic::error(format!("the file ends before {}", what())).at(self.span));
        };
        self.span = Span::of(word, self.text);
        word.parse::<u32>().map(|number| number as usize).map_err(|_| {
            let is_numeral = word.bytes().all(|byte| byte.is_ascii_digit());
            let fault = if is_numeral { "is far too large" } else { "must be a whole number from 0 up" };
            Diagnostic::error(format!("{} {fault}", what())).at(self.span)
        })
    }

    fn pair(&mut self, what: [&dyn Fn() -> String; 2]) -> Result<(usize, usize), Diagnostic> {
        let (first, start) = (self.next(what[0])?, self.span.start());
        let second = self.next(what[1])?;
        self.span = Span::new(start, self.span.end());
        Ok((first, second))
    }

    fn cell(&mut self, grid: &Grid, what: &dyn Fn() -> String) -> Result<Cell, Diagnostic> {
        let (x, y) = self.pair([&|| format!("the x of {}", what()), &|| format!("the y of {}", what())])?;
        let last = grid.frame().last;
        if x > usize::from(last.x) || y > usize::from(last.y) {
            return Err(Diagnostic::error(format!("{} is off the grid, at ({x}, {y})", what()))
                .at(self.span)
                .hint(format!("x goes from 0 to {}, and y from 0 to {}", last.x, last.y)));
        }
        Ok(Cell::new(x as u16, y as u16))
    }
}

impl Grid {
    /// Takes a file, or the name of an example. An error is ready to print.
    pub fn open(path: &Path) -> Result<Self, String> {
        let source = match EXAMPLES.iter().find(|example| path == example.name && !path.is_file()) {
            Some(example) => Source::from_text(example.name, example.text),
            None => Source::read(path, Input::Grid).map_err(|reason| format!("error: {reason}"))?,
        };
        Self::read(source.text()).map_err(|problem| problem.render(&source))
    }

    pub fn read(text: &str) -> Result<Self, Diagnostic> {
        let text = &*blank_invisible(text, Quoting::None);
        let mut numbers = Numbers { text, words: text.split_whitespace(), span: Span::default() };
        let (width, height) = numbers.pair([&|| "the width".into(), &|| "the height".into()])?;
        let mut grid = Self::empty(width, height).map_err(|why| Diagnostic::error(why).at(numbers.span))?;

        let obstacles = numbers.next(&|| "the number of obstacles".into())?;
        for number in 1..=obstacles {
            let cell = numbers.cell(&grid, &|| format!("obstacle {number} of {obstacles}"))?;
            grid.obstacles[cell] = true;
        }
        let (nets, mut taken) = (numbers.next(&|| "the number of nets".into())?, FxHashMap::default());
        for net in 0..nets {
            let pins = read_net(&mut numbers, &grid, net, &mut taken)?;
            grid.nets.push(pins);
        }
        match numbers.words.next() {
            Some(word) => Err(Diagnostic::error("there is more after the last net")
                .at(Span::of(word, text))
                .hint(format!("the file says that it has {obstacles} obstacles and {nets} nets"))),
            None => Ok(grid),
        }
    }

    pub fn to_infile(&self) -> String {
        let frame = self.frame();
        let obstacles: Vec<Cell> = frame.cells().filter(|&cell| self.obstacles[cell]).collect();
        let mut text = format!("{} {}\n{}\n", frame.width(), frame.height(), obstacles.len());
        for Cell { x, y } in obstacles {
            let _ = writeln!(text, "{x} {y}");
        }
        let _ = writeln!(text, "{}", self.nets.len());
        for pins in &self.nets {
            let places: String = pins.iter().map(|Cell { x, y }| format!(" {x} {y}")).collect();
            let _ = writeln!(text, "{}{places}", pins.len());
        }
        text
    }
}

fn read_net(
    numbers: &mut Numbers,
    grid: &Grid,
    net: usize,
    taken: &mut FxHashMap<Cell, usize>,
) -> Result<Vec<Cell>, Diagnostic> {
    let (count, mut pins) = (numbers.next(&|| format!("the number of pins of net {net}"))?, Vec::new());
    if count == 0 {
        return Err(Diagnostic::error(format!("net {net} has no pins")).at(numbers.span));
    }
    for number in 1..=count {
        let what = || format!("pin {number} of net {net}");
        let pin = numbers.cell(grid, &what)?;
        let other = taken.insert(pin, net).map(|other| format!("a pin of net {other}"));
        if let Some(other) = other.or_else(|| grid.obstacles[pin].then(|| "an obstacle".to_owned())) {
            return Err(Diagnostic::error(format!("{} lies on {other}, at {pin}", what())).at(numbers.span));
        }
        pins.push(pin);
    }
    Ok(pins)
}
