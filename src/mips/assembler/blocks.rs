//! Directives that hold other statements: macros' definitions, repeats, conditions and included files.

use super::expression::Cursor;
use super::lexer::{self, Statement, Token, keyword, past_labels};
use super::macros::arguments;
use super::reader::Reader;
use super::{Outcome, Place, refuse};

const MOST_NESTING: usize = 40;
const MOST_FILES: usize = 200;

/// What reading them costs, in tokens of a usual length.
pub fn weight(tokens: &[Token]) -> usize {
    tokens.iter().map(|token| 1 + token.text.len() / 16).sum()
}

impl Reader<'_> {
    pub fn give_up<T>(&mut self, message: &str) -> Outcome<T> {
        self.object.is_abandoned = true;
        refuse(self.statement, message, "look for a macro, a repeat or a file that uses itself")
    }

    pub fn spend(&mut self, tokens: usize) -> Outcome {
        self.object.tokens += tokens;
        if self.object.tokens > self.options.most_tokens {
            self.give_up("the program is too long")
        } else {
            Ok(())
        }
    }

    pub fn nested(&mut self, statements: &[Statement], is_expansion: bool) -> Outcome {
        if self.macros.nesting >= MOST_NESTING {
            return self.give_up("macros, blocks and files are nested too deeply here");
        }
        self.spend(1)?;
        self.macros.nesting += 1;
        self.run(statements, is_expansion);
        self.macros.nesting -= 1;
        Ok(())
    }

    /// Takes the statements up to the end of a block from `following`. Returns them, and the keyword of that end.
    fn body(
        &mut self,
        following: &mut &[Statement],
        place: Place,
        opens: fn(&str) -> bool,
        ends: &[&str],
    ) -> Outcome<(Vec<Statement>, String)> {
        let (all, mut depth) = (std::mem::take(following), 0);
        for (index, statement) in all.iter().enumerate() {
            self.spend(weight(statement))?;
            let keyword = keyword(statement);
            depth += i32::from(opens(&keyword)) - i32::from(ends.contains(&keyword.as_str()));
            if depth < 0 {
                *following = &all[index + 1..];
                // A label before the closing keyword stays.
                let labels = statement[..statement.len() - past_labels(statement).len()].to_vec();
                return Ok((
                    all[..index]
                        .iter()
                        .cloned()
                        .chain(Some(labels).filter(|labels| !labels.is_empty()))
                        .collect(),
                    keyword,
                ));
            }
        }
        self.object.is_abandoned = true;
        refuse(place, "this block never ends", format!("close it with `{}`", ends.join("` or `")))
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
        let repeats = |keyword: &str| matches!(keyword, ".rept" | ".irp" | ".irpc");
        match keyword {
            ".macro" => {
                let (body, end) =
                    self.body(following, place, |keyword| keyword == ".macro", &[".endm", ".end_macro"])?;
                self.define_macro(cursor, body, end == ".end_macro")?;
            }
            ".purgem" => self.forget_macro(cursor.name()?),
            ".exitm" if is_expansion => self.macros.is_leaving = true,
            ".eqv" => self.define_equivalent(cursor)?,
            ".rept" => {
                let (body, _) = self.body(following, place, repeats, &[".endr"])?;
                for _ in 0..self.constant(&cursor.expression(self)?)? {
                    if self.object.is_abandoned || self.macros.is_leaving {
                        break;
                    }
                    self.nested(&body, is_expansion)?;
                }
            }
            ".irp" | ".irpc" => {
                let (body, _) = self.body(following, place, repeats, &[".endr"])?;
                self.repeat_for_each(cursor, body, keyword == ".irpc")?;
            }
            _ if keyword.starts_with(".if") => {
                let (body, _) =
                    self.body(following, place, |keyword| keyword.starts_with(".if"), &[".endif"])?;
                let holds = self.holds(keyword, cursor)?;
                self.choose(holds, &body, is_expansion)?;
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
                self.object.is_abandoned = true;
                return refuse(cursor.place, reason, "the path counts from the folder of this file");
            }
        };
        self.spend(source.text().len() / 4)?;
        let statements =
            lexer::statements(&source, self.sources.len(), self.options.most_tokens, self.problems);
        self.sources.push(source);
        self.nested(&statements, false)
    }
}
