//! How much must be worked out again after some edits.

use crate::design::{Component, ComponentId, Design, Edit, Graphic};
use crate::wiring::Scope;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Depth {
    /// Only boxes and ports have moved. This costs what it touches.
    #[default]
    Places,
    /// Symbols or their properties differ, and may have problems of their own.
    Looks,
    Logic,
}

#[derive(Default)]
pub struct Reach {
    pub depth: Depth,
    pub scope: Scope,
    /// The components that are new, gone, or have another name, class or properties.
    pub redefined: Vec<ComponentId>,
    /// The whole picture may look different.
    pub is_everywhere: bool,
}

impl Reach {
    /// `design` is as it is before the edits.
    pub fn of(design: &Design, edits: &[Edit]) -> Self {
        let mut reach = Self::default();
        for edit in edits {
            let depth = match edit {
                Edit::Component(id, new) => reach.component(*id, design.component(*id), new.as_ref()),
                Edit::Connections(_) | Edit::Modules(_) => Depth::Logic,
                Edit::Captions(new) => {
                    reach.scope.has_captions = true;
                    depth_of(design.captions(), new)
                }
                Edit::Router(new) => {
                    let (old, new) = (design.router_settings(), Design::router_settings_in(new));
                    reach.is_everywhere |= old.crossover != new.crossover;
                    // The minimum distance has a say in where unplaced ports go.
                    if old.min_distance != new.min_distance {
                        reach.scope.components.extend(design.components().map(|(id, _)| id));
                    }
                    Depth::Places
                }
                Edit::Extras(_) | Edit::Nets(..) => Depth::Places,
            };
            reach.depth = reach.depth.max(depth);
        }
        reach.scope.has_connections = reach.depth == Depth::Logic;
        reach
    }

    fn component(&mut self, id: ComponentId, old: Option<&Component>, new: Option<&Component>) -> Depth {
        self.scope.components.insert(id);
        match old.zip(new) {
            Some((old, new))
                if (&old.name, &old.class, &old.properties) == (&new.name, &new.class, &new.properties) =>
            {
                depth_of(&old.graphics, &new.graphics)
            }
            _ => {
                self.redefined.push(id);
                Depth::Logic
            }
        }
    }
}

fn depth_of(old: &[Graphic], new: &[Graphic]) -> Depth {
    let look_alike =
        |(old, new): (&Graphic, &Graphic)| old.class == new.class && old.properties == new.properties;
    if old.len() == new.len() && old.iter().zip(new).all(look_alike) { Depth::Places } else { Depth::Looks }
}
