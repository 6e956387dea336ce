//! Expressions, with GNU's operators and their precedence.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::lexer::{Kind, Token};
use super::{Dialect, Outcome, Place, Problem, refuse};

/// Of operators in one expression.
const MOST_DEPTH: usize = 100;

#[derive(Clone, Debug)]
pub struct Expression {
    pub form: Form,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub enum Form {
    Known(Value),
    Name(Rc<str>),
    Binary(&'static str, Rc<(Expression, Expression)>),
    Piece(Piece, Rc<Expression>),
}

/// What `%hi` and its kin make of an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    High,
    Low,
    /// Its distance from `_gp`.
    Relative,
    /// The distance from `_gp` of a word that holds it. For a local name, that word holds only the `%hi` part.
    InTable,
}

/// A number, or until the chunks have addresses, an offset in one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Value {
    pub chunk: Option<usize>,
    pub number: i64,
}

impl Value {
    pub const fn plain(number: i64) -> Self {
        Self { chunk: None, number }
    }
}

/// What the names in an expression mean.
pub trait Names<'a>: Copy {
    fn meaning(self, name: &str, place: Place) -> Outcome<Meaning<'a, Self>>;

    fn placed(&self, value: Value) -> Value {
        value
    }

    /// For the pieces that depend on `_gp`.
    fn offset_from_gp(&self, _piece: Piece, of: &Expression, _address: i64) -> Outcome<i64> {
        not_yet_known(of.place)
    }
}

pub enum Meaning<'a, N> {
    Value(Value),
    /// With the names of the file in which it stands.
    Definition(&'a Expression, N),
}

/// The value of each definition that has been reached, or `None` while it waits for others.
type Worked = FxHashMap<*const Expression, Option<Value>>;

/// Why an expression has no value yet.
enum Obstacle<'a, N> {
    Needs(&'a Expression, N),
    Problem(Box<Problem>),
}

impl<N> From<Box<Problem>> for Obstacle<'_, N> {
    fn from(problem: Box<Problem>) -> Self {
        Self::Problem(problem)
    }
}

fn not_yet_known<T>(place: Place) -> Outcome<T> {
    refuse(place, "this must be a number that is known here", "define it earlier, and not by an address")
}

impl Expression {
    pub const fn number(number: i64, place: Place) -> Self {
        Self { form: Form::Known(Value::plain(number)), place }
    }

    pub fn combined(self, operator: &'static str, right: Self) -> Self {
        Self { place: self.place.through(right.place), form: Form::Binary(operator, Rc::new((self, right))) }
    }

    pub fn plus(&self, number: i64) -> Self {
        self.clone().combined("+", Self::number(number, self.place))
    }

    pub fn piece(&self, piece: Piece) -> Self {
        Self { place: self.place, form: Form::Piece(piece, Rc::new(self.clone())) }
    }

    /// Whether it is 16 bits by its very form.
    pub fn is_piece(&self) -> bool {
        match &self.form {
            Form::Binary("+" | "-", sides) => sides.0.is_piece(),
            form => matches!(form, Form::Piece(..)),
        }
    }

    pub fn first_name(&self) -> Option<&str> {
        match &self.form {
            Form::Known(_) => None,
            Form::Name(name) => Some(name),
            Form::Binary(_, sides) => sides.0.first_name().or_else(|| sides.1.first_name()),
            Form::Piece(_, whole) => whole.first_name(),
        }
    }

    pub fn constant<'a>(&'a self, names: impl Names<'a>) -> Outcome<i64> {
        let value = self.value(names)?;
        if value.chunk.is_none() { Ok(value.number) } else { not_yet_known(self.place) }
    }

    /// Follows names with a stack of its own, as they may be defined by each other to any depth.
    pub fn value<'a, N: Names<'a>>(&'a self, names: N) -> Outcome<Value> {
        let (mut worked, mut waiting) = (Worked::default(), Vec::new());
        let mut current = (self, names);
        loop {
            match current.0.attempt(current.1, &worked) {
                Ok(value) => {
                    let Some(user) = waiting.pop() else { return Ok(value) };
                    worked.insert(std::mem::replace(&mut current, user).0, Some(value));
                }
                Err(Obstacle::Needs(definition, names)) => {
                    worked.insert(definition, None);
                    waiting.push(std::mem::replace(&mut current, (definition, names)));
                }
                Err(Obstacle::Problem(problem)) => return Err(problem),
            }
        }
    }

    fn attempt<'a, N: Names<'a>>(&self, names: N, worked: &Worked) -> Result<Value, Obstacle<'a, N>> {
        Ok(match &self.form {
            Form::Known(value) => names.placed(*value),
            Form::Name(name) => match names.meaning(name, self.place)? {
                Meaning::Value(value) | Meaning::Definition(&Self { form: Form::Known(value), .. }, _) => {
                    names.placed(value)
                }
                Meaning::Definition(definition, names) => match worked.get(&std::ptr::from_ref(definition)) {
                    Some(&Some(value)) => value,
                    Some(None) => refuse(
                        self.place,
                        format!("`{name}` is defined by itself"),
                        "give it a value of its own",
                    )?,
                    None => return Err(Obstacle::Needs(definition, names)),
                },
            },
            Form::Binary(operator, sides) => {
                let (left, right) = (sides.0.attempt(names, worked)?, sides.1.attempt(names, worked)?);
                let chunk = match (*operator, left.chunk, right.chunk) {
                    (_, None, None) => None,
                    ("+" | "-", chunk, None) | ("+", None, chunk) => chunk,
                    ("-", one, other) if one == other => None,
                    _ => not_yet_known(self.place)?,
                };
                match calculate(operator, left.number, right.number) {
                    Some(number) => Value { chunk, number },
                    None => refuse(self.place, "this divides by zero", "check the divisor")?,
                }
            }
            Form::Piece(piece, whole) => match (piece, whole.attempt(names, worked)?) {
                (_, Value { chunk: Some(_), .. }) => not_yet_known(self.place)?,
                (Piece::High, whole) => Value::plain(whole.number.wrapping_add(0x8000) >> 16 & 0xFFFF),
                (Piece::Low, whole) => Value::plain((whole.number as i16).into()),
                (_, address) => Value::plain(names.offset_from_gp(*piece, whole, address.number)?),
            },
        })
    }
}

fn calculate(operator: &str, left: i64, right: i64) -> Option<i64> {
    let truth = |holds: bool| -i64::from(holds);
    let places = u32::try_from(right).unwrap_or(u32::MAX);
    Some(match operator {
        "+" => left.wrapping_add(right),
        "-" => left.wrapping_sub(right),
        "*" => left.wrapping_mul(right),
        "/" => left.checked_div(right)?,
        "%" => left.checked_rem(right)?,
        "<<" => left.unbounded_shl(places),
        ">>" => (left as u64).unbounded_shr(places) as i64,
        "&" => left & right,
        "|" => left | right,
        "^" => left ^ right,
        "==" => truth(left == right),
        "!=" | "<>" => truth(left != right),
        "<" => truth(left < right),
        "<=" => truth(left <= right),
        ">" => truth(left > right),
        ">=" => truth(left >= right),
        "&&" => (left != 0 && right != 0).into(),
        _ => (left != 0 || right != 0).into(),
    })
}

/// From the loosest to the tightest.
const LEVELS: [&[&str]; 6] = [
    &["||"],
    &["&&"],
    &["==", "!=", "<>", "<", "<=", ">", ">="],
    &["+", "-"],
    &["|", "&", "^"],
    &["*", "/", "%", "<<", ">>"],
];

/// What a parser must be told of the place in the source.
pub trait Surroundings {
    fn dialect(&self) -> Dialect;
    /// The expression for a name, for `.`, or for a numeric label such as `1b`.
    fn meaning(&self, word: &Rc<str>) -> Form;
}

/// The tokens of a statement that are yet to be read.
pub struct Cursor<'a> {
    pub rest: &'a [Token],
    /// Of the last token that was read.
    pub place: Place,
    operators: usize,
}

impl<'a> Cursor<'a> {
    pub const fn after(keyword: &Token, rest: &'a [Token]) -> Self {
        Self { rest, place: keyword.place, operators: 0 }
    }

    pub fn take_if(&mut self, is_wanted: impl FnOnce(&Token) -> bool) -> Option<&'a Token> {
        let (first, rest) = self.rest.split_first().filter(|(first, _)| is_wanted(first))?;
        (self.rest, self.place) = (rest, first.place);
        Some(first)
    }

    pub fn skip(&mut self, mark: &str) -> bool {
        self.take_if(|token| token.is(mark)).is_some()
    }

    /// To MARS, commas are white space. Returns whether anything else follows.
    pub fn has_more(&mut self) -> bool {
        while self.skip(",") {}
        !self.rest.is_empty()
    }

    pub fn expected<T>(&self, what: &str, hint: &str) -> Outcome<T> {
        match self.rest.first() {
            Some(found) => refuse(found.place, format!("expected {what}, not `{}`", found.text), hint),
            None => refuse(self.place, format!("expected {what} after this"), hint),
        }
    }

    pub fn name(&mut self) -> Outcome<&'a Token> {
        let name = self.take_if(|token| token.name().is_some());
        name.map_or_else(|| self.expected("a name", "a name has letters, digits, `_` and `.`"), Ok)
    }

    pub fn text(&mut self) -> Outcome<Vec<u8>> {
        let text = self.take_if(|token| token.kind == Kind::Text);
        text.map_or_else(|| self.expected("a text", "put it in double quotes"), |text| Ok(text.bytes()))
    }

    pub fn close(&mut self) -> Outcome {
        if self.skip(")") { Ok(()) } else { self.expected("`)`", "close the bracket") }
    }

    pub fn end(&self) -> Outcome {
        if self.rest.is_empty() {
            Ok(())
        } else {
            self.expected("the end of the line", "start a comment with `#`")
        }
    }

    pub fn expression(&mut self, around: &impl Surroundings) -> Outcome<Expression> {
        self.operators = 0;
        self.level(0, around)
    }

    fn level(&mut self, level: usize, around: &impl Surroundings) -> Outcome<Expression> {
        let Some(operators) = LEVELS.get(level) else { return self.term(around) };
        let mut left = self.level(level + 1, around)?;
        while let [next, after, ..] = self.rest
            && let Some(operator) = operators.iter().find(|operator| next.is(operator))
        {
            // MARS needs no commas, so `1 -2` is two numbers there.
            if around.dialect() == Dialect::Mars && next.is("-") && next.is_spaced && !after.is_spaced {
                break;
            }
            self.skip(operator);
            left = left.combined(operator, self.level(level + 1, around)?);
        }
        Ok(left)
    }

    fn term(&mut self, around: &impl Surroundings) -> Outcome<Expression> {
        self.operators += 1;
        if self.operators > MOST_DEPTH {
            return refuse(self.place, "this expression is too long", "give parts of it names with `.equ`");
        }
        let is_start = |token: &Token| match token.kind {
            Kind::Mark => ["(", "-", "+", "~", "!", "%"].contains(&&*token.text),
            kind => kind != Kind::Text,
        };
        let Some(token) = self.take_if(is_start) else {
            let hint = match self.rest.first() {
                Some(next) if next.is("[") => "write an address as `offset($register)`",
                Some(next) if next.is(":") => {
                    "put a label at the start of its line, with no space in its name"
                }
                Some(next) if next.kind == Kind::Text => {
                    "text goes after `.asciiz`, and one character in single quotes"
                }
                _ => "separate the operands with commas",
            };
            return self.expected("a number or a name", hint);
        };
        let (place, number) = (token.place, |number| Expression::number(number, token.place));
        Ok(match (token.kind, &*token.text) {
            (Kind::Letter, _) => match token.bytes()[..] {
                [byte] => number(byte.into()),
                _ => number(token.text.chars().next().map_or(0, u32::from).into()),
            },
            (Kind::Mark, "-") => number(0).combined("-", self.term(around)?),
            (Kind::Mark, "+") => self.term(around)?,
            (Kind::Mark, "~") => number(-1).combined("^", self.term(around)?),
            (Kind::Mark, "!") => number(0).combined("==", self.term(around)?).combined("&", number(1)),
            (Kind::Mark, "%") => {
                let piece = match &*self.name()?.text {
                    "hi" => Piece::High,
                    "lo" => Piece::Low,
                    "gp_rel" | "gprel" => Piece::Relative,
                    "got" | "call16" => Piece::InTable,
                    other => {
                        return refuse(self.place, format!("there is no `%{other}`"), "use `%hi` or `%lo`");
                    }
                };
                let whole = self.term(around)?.piece(piece);
                Expression { place: place.through(self.place), ..whole }
            }
            (Kind::Mark, _) => {
                let inner = self.level(0, around)?;
                self.close()?;
                Expression { place: place.through(self.place), ..inner }
            }
            (_, word) if token.name().is_some() || is_numeric_label(word) => {
                Expression { form: around.meaning(&token.text), place }
            }
            (_, word) => match parse_number(word)
                .or_else(|| word.parse().ok().filter(|_| !around.dialect().is_gnu()))
            {
                Some(parsed) => number(parsed),
                None => {
                    let hint = "write a whole number such as 42, 0x2A or 0b101010; a leading 0 means octal";
                    return refuse(place, format!("`{word}` is not a number"), hint);
                }
            },
        })
    }
}

pub fn is_numeric_label(word: &str) -> bool {
    word.strip_suffix(['f', 'b']).is_some_and(|digits| digits.parse::<u32>().is_ok())
}

fn parse_number(word: &str) -> Option<i64> {
    let word = word.to_ascii_lowercase();
    let prefixed = [("0x", 16), ("0b", 2)]
        .into_iter()
        .find_map(|(prefix, radix)| Some((word.strip_prefix(prefix)?, radix)));
    let (digits, radix) = prefixed.unwrap_or((&word, if word.starts_with('0') { 8 } else { 10 }));
    u64::from_str_radix(digits, radix).ok().map(|number| number as i64)
}
