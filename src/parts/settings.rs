//! Reads a class's properties as typed values, and reports the bad ones.

use std::ops::RangeInclusive;

use super::Class;
use crate::design::{Origin, Properties, Property};
use crate::diagnostic::{Diagnostic, Span, suggest};
use crate::logic::{MAX_WIDTH, Value, parse_integer};

pub struct PropertySpec {
    /// A name that ends in `*` stands for every name that starts so.
    pub name: &'static str,
    /// A property with no default is required.
    pub default: Option<&'static str>,
    /// For a required property, names and values that would do.
    pub example: &'static [(&'static str, &'static str)],
    pub help: &'static str,
}

impl PropertySpec {
    pub fn covers(&self, name: &str) -> bool {
        self.name.strip_suffix('*').map_or(self.name == name, |prefix| name.starts_with(prefix))
    }
}

/// The values that a property takes, where they can be listed or counted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Domain {
    Count(RangeInclusive<u32>),
    Choice(Vec<String>),
    /// Any text, but it is missing.
    Needed,
}

pub const fn optional(name: &'static str, default: &'static str, help: &'static str) -> PropertySpec {
    PropertySpec { name, default: Some(default), example: &[], help }
}

pub const fn required(
    name: &'static str,
    example: &'static [(&'static str, &'static str)],
    help: &'static str,
) -> PropertySpec {
    PropertySpec { name, default: None, example, help }
}

pub const BITWIDTH: PropertySpec = optional("bitwidth", "32", "The width of the data.");

pub struct Settings<'a> {
    /// The component's name. A caption has none.
    pub owner: &'a str,
    specs: &'static [PropertySpec],
    properties: &'a Properties,
    origin: Origin,
    problems: &'a mut Vec<Diagnostic>,
    /// Filled as the properties are read, if anyone has asked.
    domains: Option<Vec<(String, Domain)>>,
}

impl<'a> Settings<'a> {
    pub fn apply<T>(
        class: &Class<T>,
        owner: &'a str,
        properties: &'a Properties,
        origin: Origin,
        problems: &'a mut Vec<Diagnostic>,
    ) -> T {
        for unknown in properties.iter().filter(|p| !class.properties.iter().any(|spec| spec.covers(&p.name)))
        {
            let message = format!("`{}` has no property `{}`", class.name, unknown.name);
            // SyncSim loads such a file, so its classes only warn.
            let ours = class.name.starts_with("latchwork.");
            let problem = if ours { Diagnostic::error(message) } else { Diagnostic::warning(message) };
            let hint = suggest(&unknown.name, class.properties.iter().map(|spec| spec.name));
            problems.push(problem.at(unknown.name_origin.0).hint(hint).about(owner));
        }
        (class.define)(&mut Self {
            owner,
            specs: class.properties,
            properties,
            origin,
            problems,
            domains: None,
        })
    }

    /// Found by watching the class read these properties, so that they cannot differ from what it accepts.
    pub fn domains<T>(class: &Class<T>, properties: &Properties) -> Vec<(String, Domain)> {
        let (specs, problems, domains) = (class.properties, &mut Vec::new(), Some(Vec::new()));
        let mut settings = Settings { owner: "", specs, properties, origin: Origin(None), problems, domains };
        (class.define)(&mut settings);
        settings.domains.unwrap_or_default()
    }

    fn note(&mut self, name: &str, domain: impl FnOnce() -> Domain) {
        if let Some(domains) = &mut self.domains {
            domains.push((name.to_owned(), domain()));
        }
    }

    /// Reports that the property `name` is wrong. `hint` says what would be right.
    pub fn refuse(&mut self, name: &str, hint: impl Into<String>) {
        let problem = match self.properties.find(name) {
            Some(property) => Diagnostic::error(format!("`{name}` cannot be `{}`", property.value))
                .at(property.value_origin.0),
            None => {
                self.note(name, || Domain::Needed);
                Diagnostic::error(format!("`{}` needs the property `{name}`", self.owner)).at(self.origin.0)
            }
        };
        self.problems.push(problem.hint(hint).about(self.owner));
    }

    /// Reports a problem whose span is within the value of the property `name`.
    pub fn refuse_within(&mut self, name: &str, problem: Diagnostic) {
        let place =
            self.properties.find(name).and_then(|property| {
                let whole = property.value_origin.0?;
                // With `&lt;` and the like in the file, offsets into the value mean nothing there.
                let is_literal = whole.end() - whole.start() == property.value.len();
                let within = problem.span.filter(|span| is_literal && span.end() > span.start());
                Some(within.map_or(whole, |span| {
                    Span::new(whole.start() + span.start(), whole.start() + span.end())
                }))
            });
        let message = format!("in `{name}`: {}", problem.message);
        self.problems.push(Diagnostic { message, ..problem }.at(place).about(self.owner));
    }

    pub fn has(&self, name: &str) -> bool {
        self.properties.find(name).is_some()
    }

    /// The property's text, or its default, or nothing.
    pub fn text(&self, name: &str) -> &'a str {
        let default = || self.specs.iter().find(|spec| spec.name == name)?.default;
        self.properties.get(name).or_else(default).unwrap_or_default()
    }

    /// The properties whose names start with `prefix`, in the order of the file.
    pub fn starting_with(&self, prefix: &'a str) -> impl Iterator<Item = &'a Property> + use<'a> {
        self.properties.iter().filter(move |property| property.name.starts_with(prefix))
    }

    /// The property as `parse` reads it. If that fails, its error is the hint.
    pub fn parsed<T>(&mut self, name: &str, parse: impl FnOnce(&'a str) -> Result<T, String>) -> Option<T> {
        parse(self.text(name).trim()).map_err(|hint| self.refuse(name, hint)).ok()
    }

    pub fn count(&mut self, name: &str, range: RangeInclusive<u32>) -> u32 {
        self.note(name, || Domain::Count(range.clone()));
        self.parsed(name, |text| parse_count(text, &range)).unwrap_or(32.clamp(*range.start(), *range.end()))
    }

    pub fn width(&mut self, name: &str) -> u32 {
        self.count(name, 1..=MAX_WIDTH)
    }

    /// A number, cut to `width`.
    pub fn value(&mut self, name: &str, width: u32) -> Value {
        Value::new(self.parsed(name, parse_number).unwrap_or(0), width)
    }

    pub fn address(&mut self, name: &str) -> u32 {
        self.value(name, 32).low().unwrap_or(0)
    }

    pub fn choice<T: Copy>(&mut self, name: &str, choices: &[(&str, T)]) -> T {
        self.note(name, || Domain::Choice(choices.iter().map(|&(word, _)| word.to_owned()).collect()));
        self.parsed(name, |text| parse_choice(text, choices)).unwrap_or(choices[0].1)
    }

    pub fn flag(&mut self, name: &str) -> bool {
        self.choice(name, &[("no", false), ("yes", true)])
    }

    /// The widths `PREFIX0`, `PREFIX1` and so on, which must have no gap and fit one signal together.
    pub fn numbered_widths(&mut self, prefix: &'a str) -> Vec<u32> {
        let names = (0..).map(|index| format!("{prefix}{index}"));
        let names: Vec<String> = names.take(self.starting_with(prefix).count().max(1)).collect();
        let mut widths = Vec::new();
        let mut room = MAX_WIDTH;
        for name in &names {
            if !self.has(name) {
                self.refuse(
                    name,
                    format!("give the widths as `{prefix}0`, `{prefix}1` and so on, with no gap"),
                );
                break;
            }
            let width = self.width(name);
            let Some(left) = room.checked_sub(width) else {
                self.refuse(name, format!("the widths may add up to {MAX_WIDTH} at most"));
                break;
            };
            room = left;
            widths.push(width);
        }
        if widths.is_empty() { vec![1] } else { widths }
    }
}

pub fn parse_number(text: &str) -> Result<u128, String> {
    parse_integer(text).ok_or_else(|| "give a number such as 10, -1 or 0xFF".to_owned())
}

pub fn parse_count(text: &str, range: &RangeInclusive<u32>) -> Result<u32, String> {
    let count = parse_integer(text).and_then(|count| u32::try_from(count).ok()).filter(|n| range.contains(n));
    count.ok_or_else(|| format!("give a whole number from {} to {}", range.start(), range.end()))
}

pub fn parse_choice<T: Copy>(text: &str, choices: &[(&str, T)]) -> Result<T, String> {
    let chosen = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
    chosen.map(|&(_, value)| value).ok_or_else(|| suggest(text, choices.iter().map(|&(name, _)| name)))
}

/// The items of a list that is written with commas between them.
pub fn items(text: &str) -> impl Iterator<Item = &str> {
    text.split(',').map(str::trim).filter(|item| !item.is_empty())
}

pub fn is_name(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|character| character.is_alphanumeric() || character == '_')
}
