//! The six properties of `<router>`.

use std::ops::RangeInclusive;

use super::{Design, Edit, Properties};
use crate::diagnostic::{Diagnostic, suggest};

/// Which of two crossing wires is drawn unbroken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Crossover {
    /// The one drawn later.
    Mixed,
    VerticalOnTop,
    HorizontalOnTop,
    /// Both.
    SameLevel,
}

impl Crossover {
    /// In the order of their numbers in a file.
    pub const ALL: [Self; 4] = [Self::Mixed, Self::VerticalOnTop, Self::HorizontalOnTop, Self::SameLevel];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RouterSettings {
    pub crossover: Crossover,
    pub crossover_penalty: i32,
    pub turn_penalty: i32,
    pub min_distance: i32,
    pub halo: i32,
    pub status_messages: bool,
}

/// Each property's name, range and default.
const PROPERTIES: [(&str, RangeInclusive<i32>, i32); 6] = [
    ("wireCrossoverType", 0..=3, 0),
    ("wireCrossoverPenalty", RouterSettings::PENALTIES, 0),
    ("wireTurnPenalty", RouterSettings::PENALTIES, 0),
    ("wireMinDistance", RouterSettings::DISTANCES, 3),
    ("defaultComponentHalo", RouterSettings::DISTANCES, 3),
    ("statusMessages", 0..=1, 1),
];

impl RouterSettings {
    pub const PENALTIES: RangeInclusive<i32> = 0..=500;
    pub const DISTANCES: RangeInclusive<i32> = 3..=20;

    /// A bad value is reported, and its default taken.
    pub(super) fn read(properties: &Properties, problems: &mut Vec<Diagnostic>) -> Self {
        let names = PROPERTIES.map(|(name, ..)| name);
        for unknown in properties.iter().filter(|property| !names.contains(&property.name.as_str())) {
            let problem = Diagnostic::warning(format!("the router has no property `{}`", unknown.name));
            problems.push(problem.at(unknown.name_origin.0).hint(suggest(&unknown.name, names)));
        }
        let [crossover, crossover_penalty, turn_penalty, min_distance, halo, status_messages] = PROPERTIES
            .map(|(name, range, default)| {
                let Some(property) = properties.find(name) else { return default };
                property.value.trim().parse().ok().filter(|value| range.contains(value)).unwrap_or_else(
                    || {
                        let problem = Diagnostic::error(format!("`{name}` cannot be `{}`", property.value));
                        let hint = format!("give a whole number from {} to {}", range.start(), range.end());
                        problems.push(problem.at(property.value_origin.0).hint(hint));
                        default
                    },
                )
            });
        Self {
            crossover: Crossover::ALL[crossover as usize],
            crossover_penalty,
            turn_penalty,
            min_distance,
            halo,
            status_messages: status_messages == 1,
        }
    }

    fn numbers(self) -> [i32; 6] {
        let Self { crossover, crossover_penalty, turn_penalty, min_distance, halo, status_messages } = self;
        [crossover as i32, crossover_penalty, turn_penalty, min_distance, halo, status_messages.into()]
    }
}

impl Design {
    pub fn router_settings(&self) -> RouterSettings {
        Self::router_settings_in(&self.router)
    }

    pub fn router_settings_in(properties: &Properties) -> RouterSettings {
        RouterSettings::read(properties, &mut Vec::new())
    }

    /// The edit that stores those of `settings` that differ from the present ones.
    pub fn edit_router_settings(&self, settings: RouterSettings) -> Edit {
        let mut properties = self.router.clone();
        let changes = self.router_settings().numbers().into_iter().zip(settings.numbers());
        for ((name, ..), (old, new)) in PROPERTIES.iter().zip(changes) {
            if old != new {
                properties.set(name, new);
            }
        }
        Edit::Router(properties)
    }
}
