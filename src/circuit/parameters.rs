//! A design's parameters, and the `${…}` in its properties that stand for numbers made of them.

use std::borrow::Cow;

use crate::design::{Component, Design, Origin, PARAMETER, Properties};
use crate::diagnostic::{Diagnostic, suggest};
use crate::expr::{self, Scope, Term};
use crate::logic::Builder;
use crate::parts::is_name;

/// Names and values, in the order of the file.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Parameters(Vec<(String, i128)>);

impl Scope for &Parameters {
    fn name(&mut self, logic: &mut Builder, name: &str) -> Result<Term, Diagnostic> {
        let value = self.get(name).ok_or_else(|| {
            Diagnostic::error(format!("there is no parameter `{name}`")).hint(suggest(name, self.names()))
        })?;
        Ok(Term::signed(logic.number(value as u128, 128)))
    }
}

impl Parameters {
    /// Those that `design` declares. Each has the value that is `given`, or else its own, which may use earlier ones.
    pub fn of(design: &Design, given: &[(&str, i128)], problems: &mut Vec<Diagnostic>) -> Self {
        let mut parameters = Self::default();
        for extra in design.extras(PARAMETER) {
            let name = extra.attributes.get(PARAMETER).unwrap_or_default().trim();
            let given = given.iter().find(|(each, _)| *each == name).map(|&(_, value)| value);
            let value = match (given, extra.attributes.get("value")) {
                _ if !is_name(name) || parameters.get(name).is_some() => {
                    Err(Diagnostic::error(format!("a parameter cannot be called `{name}`"))
                        .hint("give each a name of its own, of letters, digits and `_`"))
                }
                (Some(value), _) => Ok(value),
                (None, Some(text)) => parameters.evaluate(text),
                (None, None) => Err(Diagnostic::error(format!("the parameter `{name}` has no value"))
                    .hint("add value=\"8\", for the instances that give none")),
            };
            let value = value.map_err(|problem| problems.push(problem.at(extra.origin.0)));
            parameters.0.push((name.to_owned(), value.unwrap_or(1)));
        }
        parameters
    }

    pub fn get(&self, name: &str) -> Option<i128> {
        self.0.iter().find(|(each, _)| each == name).map(|&(_, value)| value)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.0.iter().map(|(name, _)| name.as_str())
    }

    pub fn evaluate(mut self: &Self, text: &str) -> Result<i128, Diagnostic> {
        let mut logic = Builder::default();
        let term = expr::compile(text, &mut logic, &mut self)?;
        let value = logic.constant_value(term.wire);
        let number =
            value.and_then(|value| if term.signed { value.signed() } else { Some(value.bits? as i128) });
        number.ok_or_else(|| {
            Diagnostic::error(format!("`{}` has no value", text.trim())).hint("look for a division by zero")
        })
    }

    /// The component with a number for each `${…}`. In a design with no parameters, that is plain text.
    pub fn applied<'a>(
        &self,
        component: &'a Component,
        problems: &mut Vec<Diagnostic>,
    ) -> Cow<'a, Component> {
        let has_any = |properties: &Properties| properties.iter().any(|each| each.value.contains("${"));
        if self.0.is_empty()
            || !(has_any(&component.properties)
                || component.graphics.iter().any(|each| has_any(&each.properties)))
        {
            return Cow::Borrowed(component);
        }
        let mut applied = component.clone();
        let graphics = applied.graphics.iter_mut().map(|graphic| &mut graphic.properties);
        for properties in graphics.chain([&mut applied.properties]) {
            properties.retain_mut(|property| match self.substituted(&property.value) {
                Ok(value) => {
                    property.value = value;
                    true
                }
                Err(problem) => {
                    let message = format!("in `{}`: {}", property.name, problem.message);
                    let Origin(place) = property.value_origin;
                    problems.push(Diagnostic { message, ..problem }.at(place).about(&component.name));
                    false
                }
            });
        }
        Cow::Owned(applied)
    }

    fn substituted(&self, mut text: &str) -> Result<String, Diagnostic> {
        let mut result = String::new();
        while let Some((before, rest)) = text.split_once("${") {
            let unclosed = || Diagnostic::error("a `${` is never closed").hint("write `${N}` or `${N - 1}`");
            let (inside, after) = rest.split_once('}').ok_or_else(unclosed)?;
            result.extend([before, &self.evaluate(inside)?.to_string()]);
            text = after;
        }
        Ok(result + text)
    }
}
