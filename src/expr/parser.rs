//! Parses an expression and builds its operations in one pass.

use std::ops::RangeInclusive;

use super::lexer::{first_token, is_word_character};
use super::number::number;
use super::{Scope, Term};
use crate::diagnostic::{Diagnostic, Span, suggest};
use crate::logic::{Builder, MAX_WIDTH, Operator, Value, Wire, parse_integer};

const MAX_NESTING: usize = 64;
/// From the loosest to the tightest. Unlike in C, `a & 1 == 0` means `(a & 1) == 0`.
const LEVELS: [&[&str]; 9] = [
    &["||"],
    &["&&"],
    &["==", "!=", "<", "<=", ">", ">="],
    &["|"],
    &["^"],
    &["&"],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];
const FUNCTIONS: [&str; 7] = ["signed", "unsigned", "zext", "sext", "parity", "known", "changed"];

type Parsed = Result<Term, Diagnostic>;

/// Adds the expression `text` to `logic`. An error's span is within `text`.
pub fn compile(text: &str, logic: &mut Builder, scope: &mut dyn Scope) -> Parsed {
    let mut parser = Parser { text, rest: text, nesting: 0, logic, scope };
    let term = parser.expression()?;
    match parser.peek() {
        "" => Ok(term),
        "=" => Err(parser.unexpected("an operator").hint("compare with `==`")),
        _ => Err(parser.unexpected("an operator")),
    }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    nesting: usize,
    logic: &'a mut Builder,
    scope: &'a mut dyn Scope,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> &'a str {
        first_token(self.rest, self.scope.has_ports())
    }

    fn take(&mut self) -> &'a str {
        let token = self.peek();
        self.rest = &self.text[self.span(token).end()..];
        token
    }

    fn accept(&mut self, token: &str) -> bool {
        self.peek() == token && !self.take().is_empty()
    }

    fn expect(&mut self, token: &str) -> Result<(), Diagnostic> {
        if self.accept(token) { Ok(()) } else { Err(self.unexpected(&format!("`{token}`"))) }
    }

    fn span(&self, token: &str) -> Span {
        Span::of(token, self.text)
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        let found = match self.peek() {
            "" => "the expression ends".to_owned(),
            token => format!("found `{token}`"),
        };
        let problem = Diagnostic::error(format!("expected {wanted}, but {found}")).at(self.span(self.peek()));
        problem.hint(match self.scope.has_ports() {
            true => "an expression looks like `$t0 == 5 && mem[0x1000] != PC:out`",
            false => "a formula looks like `enable ? a + b[7:0] : 0`",
        })
    }

    fn nested(&mut self, parse: fn(&mut Self) -> Parsed) -> Parsed {
        if self.nesting == MAX_NESTING {
            let problem = Diagnostic::error(format!("the expression is nested more than {MAX_NESTING} deep"));
            return Err(problem.at(self.span(self.peek())));
        }
        self.nesting += 1;
        let term = parse(self);
        self.nesting -= 1;
        term
    }

    fn expression(&mut self) -> Parsed {
        let condition = self.binary(0)?;
        if !self.accept("?") {
            return Ok(condition);
        }
        let yes = self.nested(Self::expression)?;
        self.expect(":")?;
        let no = self.nested(Self::expression)?;
        let (choices, signed) = self.alike([no, yes], 1);
        let condition = self.truth(condition);
        Ok(Term { wire: self.logic.select(condition, &choices), signed })
    }

    fn binary(&mut self, least_level: usize) -> Parsed {
        let mut left = self.unary()?;
        while let Some(level) =
            (least_level..LEVELS.len()).find(|&level| LEVELS[level].contains(&self.peek()))
        {
            let sign = self.take();
            let right = self.binary(level + 1)?;
            left = self.combine(sign, left, right);
        }
        Ok(left)
    }

    fn combine(&mut self, sign: &str, left: Term, right: Term) -> Term {
        let least_width = self.scope.target_width().max(32);
        let ([a, b], signed) = match sign {
            "&&" | "||" => ([self.truth(left), self.truth(right)], false),
            "<<" | ">>" => ([self.alike([left], least_width).0[0], right.wire], left.signed),
            "&" | "|" | "^" => self.alike([left, right], 1),
            "+" | "-" | "*" | "/" | "%" => {
                let signed = self.alike([left, right], 32).1;
                (self.alike([left, right], least_width).0, signed)
            }
            _ => self.alike([left, right], 32),
        };
        let operator = match sign {
            "+" => Operator::Add,
            "-" => Operator::Subtract,
            "*" => Operator::Multiply,
            "/" => Operator::Divide { signed },
            "%" => Operator::Remainder { signed },
            "&" | "&&" => Operator::And,
            "|" | "||" => Operator::Or,
            "^" => Operator::Xor,
            "<<" => Operator::ShiftLeft,
            ">>" => Operator::ShiftRight { signed },
            "==" | "!=" => Operator::Equal,
            _ => Operator::Less { signed },
        };
        let (a, b) = if matches!(sign, ">" | "<=") { (b, a) } else { (a, b) };
        let wire = self.logic.binary(operator, a, b);
        let wire = if matches!(sign, "!=" | "<=" | ">=") { self.logic.not(wire) } else { wire };
        Term { wire, signed: signed && !matches!(operator, Operator::Equal | Operator::Less { .. }) }
    }

    /// The terms at one width, and whether they are signed together. As in C, they are unless an unsigned
    /// one needs the whole width.
    fn alike<const N: usize>(&mut self, terms: [Term; N], least_width: u32) -> ([Wire; N], bool) {
        let width = terms.iter().map(|term| term.wire.width()).fold(least_width, u32::max);
        let signed = terms.iter().all(|term| term.signed || term.wire.width() < width);
        let widen = |term: Term| match term.signed {
            true => self.logic.sign_extend(term.wire, width),
            false => self.logic.resize(term.wire, width),
        };
        (terms.map(widen), signed)
    }

    fn truth(&mut self, term: Term) -> Wire {
        if term.wire.width() == 1 {
            return term.wire;
        }
        let is_zero = self.logic.is_zero(term.wire);
        self.logic.not(is_zero)
    }

    fn unary(&mut self) -> Parsed {
        if !matches!(self.peek(), "-" | "~" | "!") {
            let mut term = self.primary()?;
            while self.accept("[") {
                term = self.slice(term)?;
            }
            return Ok(term);
        }
        let sign = self.take();
        let term = self.nested(Self::unary)?;
        Ok(match sign {
            "~" => Term { wire: self.logic.not(term.wire), ..term },
            "!" => Term::unsigned(self.logic.is_zero(term.wire)),
            _ => {
                let zero = Term::signed(self.logic.number(0, 32));
                Term::signed(self.combine("-", zero, term).wire)
            }
        })
    }

    fn slice(&mut self, term: Term) -> Parsed {
        let high = self.bit_number(term.wire.width() - 1)?;
        let low = if self.accept(":") { self.bit_number(high)? } else { high };
        self.expect("]")?;
        Ok(Term::unsigned(self.logic.slice(term.wire, low, high - low + 1)))
    }

    fn bit_number(&mut self, highest: u32) -> Result<u32, Diagnostic> {
        self.fixed_number(0..=highest, "a bit")
            .map_err(|problem| problem.hint("write `[HIGH:LOW]` or `[BIT]`"))
    }

    fn fixed_number(&mut self, range: RangeInclusive<u32>, noun: &str) -> Result<u32, Diagnostic> {
        let number = parse_integer(self.peek()).and_then(|number| u32::try_from(number).ok());
        let refusal = || self.unexpected(&format!("{noun} from {} to {}", range.start(), range.end()));
        let number = number.filter(|number| range.contains(number)).ok_or_else(refusal)?;
        self.take();
        Ok(number)
    }

    fn primary(&mut self) -> Parsed {
        if self.accept("(") {
            return self.up_to(")");
        }
        if self.peek() == "{" {
            return self.concatenation();
        }
        if !self.peek().starts_with(is_word_character) {
            return Err(self.unexpected("a value"));
        }
        let word = self.take();
        let term = if word.starts_with(|first: char| first.is_ascii_digit()) && !word.contains(':') {
            number(word, self.logic)
        } else if matches!(word, "zext" | "sext") && self.accept("(") {
            return self.extension(word == "sext");
        } else if word == "mem" && self.accept("[") {
            let address = self.up_to("]")?.wire;
            let address = self.logic.resize(address, 32);
            self.scope.memory(self.logic, address)
        } else if self.accept("(") {
            let argument = self.up_to(")")?;
            self.function(word, argument)
        } else {
            self.scope.name(self.logic, word)
        };
        term.map_err(|problem| problem.at(self.span(word)))
    }

    fn up_to(&mut self, closing: &str) -> Parsed {
        let term = self.nested(Self::expression)?;
        self.expect(closing)?;
        Ok(term)
    }

    fn concatenation(&mut self) -> Parsed {
        let opening = self.take();
        let mut pieces = vec![self.nested(Self::expression)?.wire];
        while self.accept(",") {
            pieces.insert(0, self.nested(Self::expression)?.wire);
            if pieces.iter().map(|piece| piece.width()).sum::<u32>() > MAX_WIDTH {
                let problem =
                    Diagnostic::error(format!("this is wider than {MAX_WIDTH} bits")).at(self.span(opening));
                return Err(problem.hint("take fewer bits with `[HIGH:LOW]`"));
            }
        }
        self.expect("}")?;
        Ok(Term::unsigned(self.logic.join(&pieces)))
    }

    /// The rest of `zext(a, WIDTH)` or `sext(a, WIDTH)`.
    fn extension(&mut self, signed: bool) -> Parsed {
        let wire = self.nested(Self::expression)?.wire;
        self.expect(",")?;
        let width = self.fixed_number(1..=MAX_WIDTH, "a width")?;
        self.expect(")")?;
        let wire = if signed { self.logic.sign_extend(wire, width) } else { self.logic.resize(wire, width) };
        Ok(Term { wire, signed })
    }

    fn function(&mut self, name: &str, Term { wire, .. }: Term) -> Parsed {
        Ok(match name {
            "signed" => Term::signed(wire),
            "unsigned" => Term::unsigned(wire),
            "parity" => {
                let mut rest = wire;
                while rest.width() > 1 {
                    let half = rest.width().div_ceil(2);
                    let [low, high] = [0, half].map(|low| self.logic.slice(rest, low, half));
                    rest = self.logic.binary(Operator::Xor, low, high);
                }
                Term::unsigned(rest)
            }
            "known" => {
                Term::unsigned(self.logic.compute([wire], 1, |[now], _| Some(now.bits.is_some().into())))
            }
            "changed" => {
                let before = self.logic.register(Value { bits: None, width: wire.width() });
                self.logic.load(before, wire);
                Term::unsigned(
                    self.logic.compute([before, wire], 1, |[before, now], _| Some((before != now).into())),
                )
            }
            _ => {
                return Err(Diagnostic::error(format!("there is no function `{name}`"))
                    .hint(suggest(name, FUNCTIONS)));
            }
        })
    }
}
