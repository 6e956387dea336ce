//! GNU's and MARS's macros, and MARS's `.eqv`.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::blocks::weight;
use super::expression::Cursor;
use super::lexer::{Kind, Statement, Token, keyword, past_labels};
use super::reader::Reader;
use super::{Outcome, refuse};

/// A word or text that macros keep doubling would fill the memory.
const LONGEST_TOKEN: usize = 1 << 16;
const MOST_PARAMETERS: usize = 32;

#[derive(Default)]
pub struct Macros {
    /// MARS tells those of one name apart by their number of parameters.
    defined: FxHashMap<String, Vec<Rc<Macro>>>,
    /// Of `.eqv`.
    equivalents: FxHashMap<Rc<str>, Vec<Token>>,
    pub nesting: usize,
    expansions: usize,
    /// After `.exitm`.
    pub is_leaving: bool,
}

struct Macro {
    parameters: Vec<Parameter>,
    body: Vec<Statement>,
    /// Its parameters start with `%` or `$`, and its labels are its own in each use.
    is_mars: bool,
}

#[derive(Default)]
struct Parameter {
    name: Rc<str>,
    default: Vec<Token>,
    takes_rest: bool,
}

impl Macros {
    pub fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.defined.keys().map(String::as_str)
    }
}

/// Commas part arguments, and so do spaces between two values. From the `last` on, all is one.
pub fn arguments(tokens: &[Token], last: usize) -> Vec<Vec<Token>> {
    let (mut all, mut depth) = (Vec::<Vec<Token>>::new(), 0);
    for (index, token) in tokens.iter().enumerate() {
        let is_sign = token.is("-") && tokens.get(index + 1).is_some_and(|next| !next.is_spaced);
        let follows_value = index > 0 && (tokens[index - 1].kind != Kind::Mark || tokens[index - 1].is(")"));
        let starts_value = token.kind != Kind::Mark || token.is("%") || is_sign;
        let may_part = depth == 0 && all.len() < last;
        if index == 0 || (may_part && token.is_spaced && follows_value && starts_value) {
            all.push(Vec::new());
        }
        depth += i32::from(token.is("(")) - i32::from(token.is(")"));
        match all.last_mut() {
            Some(argument) if !(may_part && token.is(",")) => argument.push(token.clone()),
            _ => all.push(Vec::new()),
        }
    }
    all
}

/// MARS puts parameters and arguments in brackets.
fn unbracketed(tokens: &[Token]) -> &[Token] {
    match tokens {
        [open, inner @ .., close] if open.is("(") && close.is(")") => inner,
        _ => tokens,
    }
}

fn parameter(tokens: &[Token]) -> Option<Parameter> {
    let tokens = if tokens.first()?.is("%") { &tokens[1..] } else { tokens };
    let (name, rest) = tokens.split_first()?;
    let default = rest.iter().skip_while(|token| !token.is("=")).skip(1).cloned().collect();
    let takes_rest = rest.iter().any(|token| token.word() == Some("vararg"));
    Some(Parameter { name: name.word()?.into(), default, takes_rest })
}

impl Macro {
    /// The arguments in the order of the parameters, if their number fits.
    fn values(&self, tokens: &[Token]) -> Option<Vec<Vec<Token>>> {
        let count = self.parameters.len();
        if self.is_mars {
            return Some(arguments(unbracketed(tokens), count + 1)).filter(|values| values.len() == count);
        }
        let last = if self.parameters.last().is_some_and(|last| last.takes_rest) { count } else { count + 1 };
        let mut values: Vec<_> = self.parameters.iter().map(|parameter| parameter.default.clone()).collect();
        for (index, argument) in arguments(tokens, last).into_iter().enumerate() {
            let named = self.parameters.iter().position(|parameter| {
                matches!(&argument[..], [name, equals, ..] if name.text == parameter.name && equals.is("="))
            });
            let value = values.get_mut(named.unwrap_or(index))?;
            if !argument.is_empty() {
                *value = argument[if named.is_some() { 2 } else { 0 }..].to_vec();
            }
        }
        Some(values)
    }

    /// `serial` differs for each expansion.
    fn expanded(
        &self,
        statement: &[Token],
        values: &[Vec<Token>],
        labels: &FxHashSet<&str>,
        serial: usize,
    ) -> Statement {
        let value_of = |token: &Token| {
            let index = self.parameters.iter().position(|parameter| token.word() == Some(&parameter.name))?;
            values.get(index).cloned()
        };
        let (mut rest, mut expanded) = (statement, Statement::new());
        while let Some(token) = rest.first() {
            let retyped = |kind: Kind, text: String| vec![Token { kind, text: text.into(), ..token.clone() }];
            let is_sigil = token.is(if self.is_mars { "%" } else { "\\" });
            let (tokens, used) = match rest {
                [_, at, ..] if is_sigil && at.is("@") => (retyped(Kind::Word, serial.to_string()), 2),
                [_, open, close, ..] if is_sigil && open.is("(") && close.is(")") => (Vec::new(), 3),
                [_, name, ..] if is_sigil && value_of(name).is_some() => {
                    (value_of(name).unwrap_or_default(), 2)
                }
                _ if self.is_mars && token.text.starts_with('$') => {
                    (value_of(token).unwrap_or(vec![token.clone()]), 1)
                }
                _ if token.word().is_some_and(|word| labels.contains(word)) => {
                    (retyped(Kind::Word, format!("{}_M{serial}", token.text)), 1)
                }
                _ if token.kind == Kind::Text && !self.is_mars => {
                    (retyped(Kind::Text, self.in_text(&token.text, values)), 1)
                }
                _ => (vec![token.clone()], 1),
            };
            for (index, mut new) in tokens.into_iter().enumerate() {
                new.is_spaced = if index == 0 { token.is_spaced } else { new.is_spaced };
                match expanded.last_mut() {
                    Some(last) if (last.kind, new.kind, new.is_spaced) == (Kind::Word, Kind::Word, false) => {
                        last.text = format!("{}{}", last.text, new.text).into();
                    }
                    _ => expanded.push(new),
                }
            }
            rest = &rest[used..];
            if expanded.len() > LONGEST_TOKEN
                || expanded.last().is_some_and(|last| last.text.len() > LONGEST_TOKEN)
            {
                break;
            }
        }
        expanded
    }

    fn in_text(&self, text: &str, values: &[Vec<Token>]) -> String {
        let mut pieces = text.split('\\');
        let mut result = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let end =
                piece.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap_or(piece.len());
            match self.parameters.iter().position(|parameter| *parameter.name == piece[..end]) {
                Some(index) if result.len() <= LONGEST_TOKEN => {
                    let value = values[index].iter().enumerate();
                    result.extend(value.flat_map(|(index, token)| {
                        [if index > 0 && token.is_spaced { " " } else { "" }, &token.text]
                    }));
                    result += &piece[end..];
                }
                _ if piece.starts_with("()") => result += &piece[2..],
                _ => result.extend(["\\", piece]),
            }
        }
        result
    }
}

impl Reader<'_> {
    /// The statement with the names of `.eqv` replaced.
    pub fn with_equivalents<'t>(&mut self, statement: &'t [Token]) -> Outcome<Cow<'t, [Token]>> {
        self.spend(weight(statement))?;
        if self.macros.equivalents.is_empty() {
            return Ok(statement.into());
        }
        let (mut replaced, is_definition) = (Vec::new(), keyword(statement) == ".eqv");
        for (index, token) in statement.iter().enumerate() {
            let value = token
                .word()
                .filter(|_| !is_definition || index > 1)
                .and_then(|word| self.macros.equivalents.get(word));
            let tokens = value.map_or(std::slice::from_ref(token), Vec::as_slice);
            replaced.extend(tokens.iter().enumerate().map(|(index, new)| Token {
                place: token.place,
                is_spaced: if index == 0 { token.is_spaced } else { new.is_spaced },
                ..new.clone()
            }));
            self.spend(weight(tokens).saturating_sub(1))?;
        }
        Ok(replaced.into())
    }

    pub fn define_macro(&mut self, cursor: &mut Cursor, body: Vec<Statement>, is_mars: bool) -> Outcome {
        let name = cursor.name()?;
        cursor.skip(",");
        let parameters = arguments(unbracketed(cursor.rest), usize::MAX);
        let parameters: Option<Vec<_>> = parameters.iter().map(|tokens| parameter(tokens)).collect();
        let Some(parameters) = parameters.filter(|parameters| parameters.len() <= MOST_PARAMETERS) else {
            let hint = format!("list up to {MOST_PARAMETERS} names, with commas between");
            return refuse(name.place, "the parameters of this macro cannot be read", hint);
        };
        // Only to GNU is the name the same in either case.
        let key = if is_mars { name.text.to_string() } else { name.text.to_ascii_lowercase() };
        let namesakes = self.macros.defined.entry(key).or_default();
        namesakes.retain(|other| is_mars && other.parameters.len() != parameters.len());
        namesakes.push(Rc::new(Macro { parameters, body, is_mars }));
        Ok(())
    }

    pub fn forget_macro(&mut self, name: &Token) {
        self.macros.defined.remove(&name.text.to_ascii_lowercase());
    }

    /// To MARS the name stands for the tokens, and to GNU for their value.
    pub fn define_equivalent(&mut self, cursor: &mut Cursor) -> Outcome {
        let name = cursor.name()?;
        if cursor.skip(",")
            && self.dialect.is_gnu()
            && !cursor.rest.iter().any(|token| token.text.starts_with('$'))
        {
            return self.equate(name, cursor);
        }
        self.macros.equivalents.insert(name.text.clone(), cursor.rest.to_vec());
        Ok(())
    }

    /// `.irp` takes each of the values, and `.irpc` each of their characters.
    pub fn repeat_for_each(
        &mut self,
        cursor: &mut Cursor,
        body: Vec<Statement>,
        by_character: bool,
    ) -> Outcome {
        let parameters = vec![Parameter { name: cursor.name()?.text.clone(), ..Parameter::default() }];
        cursor.skip(",");
        let (each, mut values) =
            (Macro { parameters, body, is_mars: false }, arguments(cursor.rest, usize::MAX));
        if by_character {
            let split = |token: &Token| {
                token
                    .text
                    .chars()
                    .map(|letter| vec![Token { text: letter.to_string().into(), ..token.clone() }])
                    .collect::<Vec<_>>()
            };
            values = cursor.rest.iter().flat_map(split).take(LONGEST_TOKEN).collect();
        }
        values.into_iter().try_for_each(|value| self.expand(&each, &[value]))
    }

    /// Returns whether `name` is a macro.
    pub fn invoke(&mut self, name: &Token, rest: &[Token]) -> Outcome<bool> {
        let (defined, lower) = (&self.macros.defined, name.text.to_ascii_lowercase());
        let of_gnu = || defined.get(&lower).filter(|namesakes| namesakes.iter().all(|each| !each.is_mars));
        let Some(namesakes) = defined.get(&*name.text).or_else(of_gnu) else { return Ok(false) };
        match namesakes.iter().find_map(|each| Some((each.clone(), each.values(rest)?))) {
            Some((chosen, values)) => self.expand(&chosen, &values).map(|()| true),
            None if Self::is_mnemonic(&lower) => Ok(false),
            None => {
                let counts: Vec<String> =
                    namesakes.iter().map(|each| each.parameters.len().to_string()).collect();
                let message = format!("the macro `{}` has the wrong number of arguments", name.text);
                refuse(name.place, message, format!("it takes {}", counts.join(" or ")))
            }
        }
    }

    fn expand(&mut self, chosen: &Macro, values: &[Vec<Token>]) -> Outcome {
        let defined = chosen
            .body
            .iter()
            .flat_map(|statement| &statement[..statement.len() - past_labels(statement).len()]);
        let labels: FxHashSet<&str> = defined.filter_map(Token::name).filter(|_| chosen.is_mars).collect();
        let mut body = Vec::new();
        for statement in &chosen.body {
            let expanded = chosen.expanded(statement, values, &labels, self.macros.expansions);
            if expanded.len() > LONGEST_TOKEN || expanded.iter().any(|token| token.text.len() > LONGEST_TOKEN)
            {
                return self.give_up("a macro makes a line that is too long");
            }
            self.spend(weight(statement).max(weight(&expanded)))?;
            body.extend((!expanded.is_empty()).then_some(expanded));
        }
        self.macros.expansions += 1;
        let outcome = self.nested(&body, true);
        self.macros.is_leaving = false;
        outcome
    }
}
