//! What makes statements of others: both kinds of macro, repeats, conditions and included files.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::expression::Cursor;
use super::lexer::{self, Kind, Statement, Token, keyword, past_labels};
use super::reader::Reader;
use super::{Outcome, Place, refuse};

const MOST_NESTING: usize = 40;
/// About half a million instructions.
const MOST_TOKENS: usize = 4_000_000;
const MOST_FILES: usize = 200;
/// A word or text that macros keep doubling would fill the memory.
const LONGEST_TOKEN: usize = 1 << 16;

#[derive(Default)]
pub struct Macros {
    /// MARS tells those of one name apart by their number of parameters.
    defined: FxHashMap<String, Vec<Rc<Macro>>>,
    /// Of `.eqv`.
    equivalents: FxHashMap<Rc<str>, Vec<Token>>,
    nesting: usize,
    expansions: usize,
    /// After `.exitm`.
    pub is_leaving: bool,
    pub has_given_up: bool,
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

/// Takes the statements up to the end of a block from `following`. Returns them, and the keyword of that end.
fn body<'a>(
    following: &mut &'a [Statement],
    place: Place,
    opens: impl Fn(&str) -> bool,
    ends: &[&str],
) -> Outcome<(&'a [Statement], String)> {
    let (all, mut depth) = (std::mem::take(following), 0);
    for (index, statement) in all.iter().enumerate() {
        let keyword = keyword(statement);
        depth += i32::from(opens(&keyword)) - i32::from(ends.contains(&keyword.as_str()));
        if depth < 0 {
            *following = &all[index + 1..];
            return Ok((&all[..=index], keyword));
        }
    }
    refuse(place, "this block never ends", format!("close it with `{}`", ends.join("` or `")))
}

/// The block without its closing keyword. A label before that keyword stays.
fn without_end(block: &[Statement]) -> Vec<Statement> {
    let mut block = block.to_vec();
    if let Some(last) = block.last_mut() {
        last.truncate(last.len() - past_labels(last).len());
    }
    block.retain(|statement| !statement.is_empty());
    block
}

/// Commas part arguments, and so do spaces between two values. From the `last` on, all is one.
fn arguments(tokens: &[Token], last: usize) -> Vec<Vec<Token>> {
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
    /// `serial` differs for each expansion.
    fn expanded(
        &self,
        statement: &[Token],
        values: &[Vec<Token>],
        labels: &[&str],
        serial: usize,
    ) -> Statement {
        let value_of = |token: &Token| {
            let index = self.parameters.iter().position(|parameter| token.word() == Some(&parameter.name))?;
            Some(
                values
                    .get(index)
                    .filter(|value| !value.is_empty())
                    .unwrap_or(&self.parameters[index].default)
                    .clone(),
            )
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
                _ if token.word().is_some_and(|word| labels.contains(&word)) => {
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
                    let value = values.get(index).unwrap_or(&self.parameters[index].default);
                    result.extend(value.iter().map(|token| &*token.text).chain([&piece[end..]]));
                }
                _ => result.extend(["\\", piece]),
            }
        }
        result
    }
}

impl Reader<'_> {
    fn give_up<T>(&mut self, message: &str) -> Outcome<T> {
        self.macros.has_given_up = true;
        refuse(self.statement, message, "look for a macro, a repeat or a file that uses itself")
    }

    pub fn spend(&mut self, tokens: usize) -> Outcome {
        self.object.tokens += tokens;
        if self.object.tokens > MOST_TOKENS { self.give_up("the program is too long") } else { Ok(()) }
    }

    /// The statement with the names of `.eqv` replaced.
    pub fn with_equivalents<'t>(&mut self, statement: &'t [Token]) -> Outcome<Cow<'t, [Token]>> {
        self.spend(statement.len())?;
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
            self.spend(tokens.len().saturating_sub(1))?;
        }
        Ok(replaced.into())
    }

    fn nested(&mut self, statements: &[Statement], is_expansion: bool) -> Outcome {
        if self.macros.nesting >= MOST_NESTING {
            return self.give_up("macros, blocks and files are nested too deeply here");
        }
        self.spend(1)?;
        self.macros.nesting += 1;
        self.run(statements, is_expansion);
        self.macros.nesting -= 1;
        Ok(())
    }

    /// Returns whether the keyword was one of those that are dealt with here.
    pub fn block(
        &mut self,
        keyword: &str,
        cursor: &mut Cursor,
        following: &mut &[Statement],
        is_expansion: bool,
    ) -> Outcome<bool> {
        let place = cursor.place;
        let repeats = |keyword: &str| matches!(keyword, ".rept" | ".irp");
        match keyword {
            ".macro" => {
                let (block, end) =
                    body(following, place, |keyword| keyword == ".macro", &[".endm", ".end_macro"])?;
                self.spend(block.iter().map(Vec::len).sum())?;
                let (name, is_mars) = (cursor.name()?.text.to_ascii_lowercase(), end == ".end_macro");
                cursor.skip(",");
                let parameters = arguments(unbracketed(cursor.rest), usize::MAX);
                let Some(parameters) = parameters.iter().map(|tokens| parameter(tokens)).collect() else {
                    return refuse(
                        place,
                        "a parameter of this macro has no name",
                        "list names, with commas between",
                    );
                };
                let new = Macro { parameters, body: without_end(block), is_mars };
                self.macros.defined.entry(name).or_default().push(Rc::new(new));
            }
            ".purgem" => drop(self.macros.defined.remove(&cursor.name()?.text.to_ascii_lowercase())),
            ".exitm" if is_expansion => self.macros.is_leaving = true,
            ".eqv" => {
                let name = cursor.name()?.text.clone();
                cursor.skip(",");
                self.macros.equivalents.insert(name, cursor.rest.to_vec());
            }
            ".rept" => {
                let block = without_end(body(following, place, repeats, &[".endr"])?.0);
                let count = self.constant(&cursor.expression(self)?)?;
                (0..count).try_for_each(|_| {
                    if self.macros.has_given_up { self.spend(1) } else { self.nested(&block, is_expansion) }
                })?;
            }
            ".irp" => {
                let body = without_end(body(following, place, repeats, &[".endr"])?.0);
                let parameters =
                    vec![Parameter { name: cursor.name()?.text.clone(), ..Parameter::default() }];
                cursor.skip(",");
                let each = Macro { parameters, body, is_mars: false };
                arguments(cursor.rest, usize::MAX)
                    .into_iter()
                    .try_for_each(|value| self.expand(&each, &[value]))?;
            }
            _ if keyword.starts_with(".if") => {
                let (block, _) = body(following, place, |keyword| keyword.starts_with(".if"), &[".endif"])?;
                self.spend(block.len())?;
                let holds = self.holds(keyword, cursor)?;
                self.choose(holds, &without_end(block), is_expansion)?;
            }
            ".include" => self.include(cursor)?,
            ".endm" | ".end_macro" | ".endr" | ".endif" | ".else" | ".elseif" | ".exitm" => {
                return refuse(
                    place,
                    format!("this `{keyword}` belongs to no block"),
                    "remove it, or open the block",
                );
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn holds(&self, keyword: &str, cursor: &mut Cursor) -> Outcome<bool> {
        let is_defined = |name: &Token| self.unit().symbols.contains_key(&name.text);
        let is_same = || {
            let sides = arguments(cursor.rest, 2);
            let text = |side: usize| {
                sides.get(side).into_iter().flatten().map(|token| &*token.text).collect::<String>()
            };
            text(0) == text(1)
        };
        let test: fn(&i64) -> bool = match keyword {
            ".ifdef" => return cursor.name().map(is_defined),
            ".ifndef" | ".ifnotdef" => return cursor.name().map(|name| !is_defined(name)),
            ".ifb" | ".ifnb" => return Ok(cursor.rest.is_empty() == (keyword == ".ifb")),
            ".ifc" | ".ifnc" => return Ok(is_same() == (keyword == ".ifc")),
            ".if" | ".ifne" | ".elseif" => |number| *number != 0,
            ".ifeq" => |number| *number == 0,
            ".ifgt" => |number| *number > 0,
            ".ifge" => |number| *number >= 0,
            ".iflt" => |number| *number < 0,
            ".ifle" => |number| *number <= 0,
            _ => {
                return refuse(
                    cursor.place,
                    format!("there is no `{keyword}`"),
                    "use `.if`, `.ifdef` or `.ifndef`",
                );
            }
        };
        Ok(test(&self.constant(&cursor.expression(self)?)?))
    }

    /// Runs the first branch of a condition's block that holds.
    fn choose(&mut self, mut holds: bool, block: &[Statement], is_expansion: bool) -> Outcome {
        let (mut start, mut depth) = (0, 0);
        for (index, statement) in block.iter().enumerate() {
            let keyword = keyword(statement);
            depth += i32::from(keyword.starts_with(".if")) - i32::from(keyword == ".endif");
            if let ([first, rest @ ..], 0, ".else" | ".elseif") =
                (past_labels(statement), depth, keyword.as_str())
            {
                if holds {
                    return self.nested(&block[start..index], is_expansion);
                }
                holds = keyword == ".else" || self.holds(&keyword, &mut Cursor::after(first, rest))?;
                start = index + 1;
            }
        }
        if holds { self.nested(&block[start..], is_expansion) } else { Ok(()) }
    }

    fn include(&mut self, cursor: &mut Cursor) -> Outcome {
        let name = String::from_utf8_lossy(&cursor.text()?).into_owned();
        if self.sources.len() >= MOST_FILES {
            return self.give_up("too many files are included");
        }
        let source = match (self.options.include)(self.sources[cursor.place.file].name(), &name) {
            Ok(source) => source,
            Err(reason) => {
                return refuse(cursor.place, reason, "the path counts from the folder of this file");
            }
        };
        self.spend(source.text().len() / 16)?;
        let statements = lexer::statements(&source, self.sources.len(), self.problems);
        self.sources.push(source);
        self.nested(&statements, false)
    }

    /// Returns whether `name` is a macro.
    pub fn invoke(&mut self, name: &Token, rest: &[Token]) -> Outcome<bool> {
        let Some(candidates) = self.macros.defined.get(&name.text.to_ascii_lowercase()) else {
            return Ok(false);
        };
        let fitting = candidates.iter().rev().find_map(|candidate| {
            let count = candidate.parameters.len();
            let last = if candidate.parameters.last().is_some_and(|last| last.takes_rest) {
                count
            } else {
                usize::MAX
            };
            let values = arguments(if candidate.is_mars { unbracketed(rest) } else { rest }, last);
            (values.len() == count || (!candidate.is_mars && values.len() < count))
                .then(|| (candidate.clone(), values))
        });
        let Some((chosen, values)) = fitting else {
            let counts: Vec<String> =
                candidates.iter().map(|each| each.parameters.len().to_string()).collect();
            let message = format!("the macro `{}` has the wrong number of arguments", name.text);
            return refuse(name.place, message, format!("it takes {}", counts.join(" or ")));
        };
        self.expand(&chosen, &values).map(|()| true)
    }

    fn expand(&mut self, chosen: &Macro, values: &[Vec<Token>]) -> Outcome {
        let defined = chosen
            .body
            .iter()
            .flat_map(|statement| &statement[..statement.len() - past_labels(statement).len()]);
        let labels: Vec<&str> = defined.filter_map(Token::name).filter(|_| chosen.is_mars).collect();
        let mut body = Vec::new();
        for statement in &chosen.body {
            let expanded = chosen.expanded(statement, values, &labels, self.macros.expansions);
            if expanded.len() > LONGEST_TOKEN || expanded.iter().any(|token| token.text.len() > LONGEST_TOKEN)
            {
                return self.give_up("a macro makes a line that is too long");
            }
            self.spend(expanded.iter().map(|token| 1 + token.text.len() / 16).sum())?;
            body.extend((!expanded.is_empty()).then_some(expanded));
        }
        self.macros.expansions += 1;
        let outcome = self.nested(&body, true);
        self.macros.is_leaving = false;
        outcome
    }
}
