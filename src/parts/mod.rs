//! The catalogue. One [`Class`] per part says its properties, ports, behaviour, symbol and help.

mod function;
mod general;
mod graphics;
mod manual;
mod part;
mod plumbing;
mod settings;
mod syncsim;

pub use function::{Cover, Function, Gate};
pub use general::{GateKind, MOST_RAM_PORTS, TruthTable, WIDEST_RAM_ADDRESS, ram_port_name, terminal_width};
#[cfg(test)]
pub use graphics::CLASSES as GRAPHICS;
pub use graphics::{BusLine, Drawing, PINNED, RegisterFormat, RegisterRange, Symbol, parse_colour};
pub use manual::manual;
pub use part::{Effect, Insight, Part, PortSpec, Role, port};
pub use plumbing::MOST_CHOICES;
pub use settings::{Domain, PropertySpec, is_name};
pub use syncsim::watch_alu_faults;

use crate::design::{Component, Properties};
use crate::diagnostic::{Diagnostic, nearest};
use settings::Settings;

/// A kind of part, or of graphic.
pub struct Class<T> {
    pub name: &'static str,
    pub help: &'static str,
    pub properties: &'static [PropertySpec],
    /// For a part, the class of graphic that suits it.
    pub graphic: &'static str,
    define: fn(&mut Settings<'_>) -> T,
}

/// Every part, in the order of the manual.
pub fn catalogue() -> impl Iterator<Item = &'static Class<Part>> + Clone {
    general::CLASSES.iter().chain(syncsim::CLASSES).copied()
}

pub fn part_class(name: &str) -> Option<&'static Class<Part>> {
    catalogue().find(|class| class.name == name)
}

pub fn graphic_class(name: &str) -> Option<&'static Class<Drawing>> {
    graphics::CLASSES.iter().find(|class| class.name == name)
}

impl<T> Class<T> {
    pub fn property(&self, name: &str) -> Option<&'static PropertySpec> {
        self.properties.iter().find(|spec| spec.covers(name))
    }

    /// Of those properties that count while they have these values.
    pub fn domains(&self, properties: &Properties) -> Vec<(String, Domain)> {
        Settings::domains(self, properties)
    }

    /// The name without its package and without SyncSim's affixes: `Mux` for `mips.MuxPart`.
    pub fn title(&self) -> String {
        self.name.rsplit('.').next().unwrap_or_default().replace("Example_", "").replace("Part", "")
    }
}

impl Part {
    /// The part that `component` describes, unless its class is unknown. Bad properties are reported, and
    /// harmless values stand in for them.
    pub fn define(component: &Component, problems: &mut Vec<Diagnostic>) -> Option<Self> {
        let class = find_class(catalogue(), &component.class, "part").map_err(|problem| {
            // A missing class has been reported as such.
            let problem = component.class_origin.0.map(|span| problem.at(span).about(&component.name));
            problems.extend(problem);
        });
        Some(Settings::apply(class.ok()?, &component.name, &component.properties, component.origin, problems))
    }
}

fn find_class<T>(
    classes: impl Iterator<Item = &'static Class<T>> + Clone,
    name: &str,
    kind: &str,
) -> Result<&'static Class<T>, Diagnostic> {
    classes.clone().find(|class| class.name == name).ok_or_else(|| {
        let names = classes.map(|class| class.name);
        let last_word = |name: &str| name.rsplit('.').next().unwrap_or_default().to_lowercase();
        let unqualified = || names.clone().find(|known| last_word(known) == last_word(name));
        let hint = match nearest(name, names.clone()).or_else(unqualified) {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None => "docs/parts.md lists the classes".to_owned(),
        };
        Diagnostic::error(format!("unknown {kind} class `{name}`")).hint(hint)
    })
}
