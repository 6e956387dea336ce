//! SLIF's equations. A sum of products is one cell; what is nested deeper gets cells of its own.

use rustc_hash::FxHashMap;

use super::model::{Cell, File, Name, Reading};
use super::slif::PUNCTUATION;
use crate::diagnostic::Diagnostic;
use crate::parts::Cover;

type Literal<'a> = (Name<'a>, bool);

/// A sum of products, or the opposite of one.
struct Sum<'a> {
    products: Vec<Vec<Literal<'a>>>,
    is_inverted: bool,
}

/// In the order of their precedence.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Operator {
    Bracket,
    Or,
    Xor,
    And,
    Not,
}

struct Equation<'f, 'a> {
    file: &'f mut File<'a>,
    output: Name<'a>,
    /// How many nested expressions have become cells.
    nested: usize,
    operators: Vec<(Operator, &'a str)>,
    /// The left operands of the binary ones.
    waiting: Vec<Sum<'a>>,
}

pub fn is_net(token: &str) -> bool {
    !PUNCTUATION.contains(token) && !matches!(token, "0" | "1")
}

pub fn read<'a>(file: &mut File<'a>, output: &'a str, is_inverted: bool, tokens: &[&'a str]) -> Reading {
    let output = file.name(output);
    let mut equation =
        Equation { file, output: output.clone(), nested: 0, operators: Vec::new(), waiting: Vec::new() };
    let sum = equation.parse(tokens)?;
    equation.add(if is_inverted { sum.inverted() } else { sum }, output)
}

impl<'a> Sum<'a> {
    fn of(products: Vec<Vec<Literal<'a>>>) -> Self {
        Self { products, is_inverted: false }
    }

    fn inverted(mut self) -> Self {
        match &mut self.products[..] {
            [only] if only.len() == 1 => only[0].1 ^= true,
            _ => self.is_inverted ^= true,
        }
        self
    }
}

/// In order, unless that would make a long chain of brackets quadratic.
fn joined<T>(mut left: Vec<T>, mut right: Vec<T>) -> Vec<T> {
    if right.len() > left.len().max(64) {
        std::mem::swap(&mut left, &mut right);
    }
    left.append(&mut right);
    left
}

impl<'a> Equation<'_, 'a> {
    fn parse(&mut self, tokens: &[&'a str]) -> Reading<Sum<'a>> {
        let mut operand: Option<Sum<'a>> = None;
        for &token in tokens {
            let written = match token {
                "+" | "|" => Some(Operator::Or),
                "^" => Some(Operator::Xor),
                "*" | "&" => Some(Operator::And),
                _ => None,
            };
            match (operand.take(), token) {
                (Some(sum), "'") => operand = Some(sum.inverted()),
                (Some(sum), ")") => {
                    operand = Some(self.reduce(sum, Operator::Or)?);
                    self.operators.pop().ok_or_else(|| self.file.error(token, "this `)` closes nothing"))?;
                }
                (Some(sum), _) => {
                    // Factors may simply stand side by side.
                    let operator = written.unwrap_or(Operator::And);
                    let left = self.reduce(sum, operator)?;
                    self.waiting.push(left);
                    self.operators.push((operator, token));
                    if written.is_none() {
                        operand = self.begin_operand(token)?;
                    }
                }
                (None, _) => operand = self.begin_operand(token)?,
            }
        }
        let last = tokens.last().map_or(self.output.span, |last| self.file.name(last).span);
        let sum = operand.ok_or_else(|| Diagnostic::error("this equation ends too soon").at(last))?;
        let sum = self.reduce(sum, Operator::Or)?;
        match self.operators.last() {
            Some((_, bracket)) => Err(self.file.error(bracket, "this `(` is never closed")),
            None => Ok(sum),
        }
    }

    fn begin_operand(&mut self, token: &'a str) -> Reading<Option<Sum<'a>>> {
        let products = match token {
            "(" | "!" => {
                self.operators.push((if token == "(" { Operator::Bracket } else { Operator::Not }, token));
                return Ok(None);
            }
            "0" => Vec::new(),
            "1" => vec![Vec::new()],
            _ if is_net(token) => vec![vec![(self.file.name(token), true)]],
            _ => {
                let hint = if token == "=" {
                    "end the equation before this one with `;`"
                } else {
                    "write `y = a b' + c;`"
                };
                return Err(self
                    .file
                    .error(token, format!("expected a net or `(`, not `{token}`"))
                    .hint(hint));
            }
        };
        Ok(Some(Sum::of(products)))
    }

    /// Applies the waiting operators that bind at least as tightly as `least`.
    fn reduce(&mut self, mut right: Sum<'a>, least: Operator) -> Reading<Sum<'a>> {
        while let Some((operator, _)) = self.operators.pop_if(|(operator, _)| *operator >= least) {
            let Some(left) = self.waiting.pop_if(|_| operator != Operator::Not) else {
                right = right.inverted();
                continue;
            };
            right = Sum::of(match operator {
                Operator::Or => joined(self.products(left)?, self.products(right)?),
                Operator::And => vec![joined(self.factors(left)?, self.factors(right)?)],
                _ => {
                    let (a, b) = (self.literal(left)?, self.literal(right)?);
                    vec![vec![a.clone(), (b.0.clone(), !b.1)], vec![(a.0, !a.1), b]]
                }
            });
        }
        Ok(right)
    }

    fn products(&mut self, sum: Sum<'a>) -> Reading<Vec<Vec<Literal<'a>>>> {
        Ok(if sum.is_inverted { vec![vec![self.literal(sum)?]] } else { sum.products })
    }

    fn factors(&mut self, mut sum: Sum<'a>) -> Reading<Vec<Literal<'a>>> {
        let is_product = !sum.is_inverted && sum.products.len() == 1;
        Ok(if is_product { sum.products.remove(0) } else { vec![self.literal(sum)?] })
    }

    fn literal(&mut self, sum: Sum<'a>) -> Reading<Literal<'a>> {
        if let ([only], false) = (&sum.products[..], sum.is_inverted)
            && let [literal] = &only[..]
        {
            return Ok(literal.clone());
        }
        self.nested += 1;
        // No name in the file can have brackets.
        let net =
            Name { text: format!("{}({})", self.output.text, self.nested).into(), span: self.output.span };
        self.add(sum, net.clone())?;
        Ok((net, true))
    }

    fn add(&mut self, sum: Sum<'a>, output: Name<'a>) -> Reading {
        let (mut columns, mut inputs) = (FxHashMap::default(), Vec::new());
        for (net, _) in sum.products.iter().flatten() {
            columns.entry(&net.text).or_insert_with(|| {
                inputs.push(net.clone());
                inputs.len() - 1
            });
        }
        Cell::check_width(inputs.len(), &output)?;
        let row = |product: &Vec<Literal<'a>>| {
            let mut row = vec![None; inputs.len()];
            let agrees = |(net, bit): &Literal<'a>| *row[columns[&net.text]].get_or_insert(*bit) == *bit;
            product.iter().all(agrees).then_some(row)
        };
        let rows = sum.products.iter().filter_map(row).collect();
        self.file.add(Cell::cover(
            Cover { inputs: inputs.len(), rows, value: !sum.is_inverted },
            inputs,
            output,
        )?);
        Ok(())
    }
}
