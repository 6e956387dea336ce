//! Arrangements of the panels, in the form that is kept with the settings.

use std::collections::{BTreeMap, HashSet};

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Tab {
    Canvas,
    Code,
    Registers,
    Memory,
    Watches,
    Console,
    Parts,
    Inspector,
    Router,
    Problems,
    Source,
    Pipeline,
    Waveforms,
}

impl Tab {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Canvas => "Canvas",
            Self::Code => "Code",
            Self::Registers => "Registers",
            Self::Memory => "Memory",
            Self::Watches => "Watches",
            Self::Console => "Console",
            Self::Parts => "Parts",
            Self::Inspector => "Inspector",
            Self::Router => "Router",
            Self::Problems => "Problems",
            Self::Source => "Source",
            Self::Pipeline => "Pipeline",
            Self::Waveforms => "Waveforms",
        }
    }
}

/// This panel is to come into sight.
#[derive(Message)]
pub struct Raise(pub Tab);

/// Each has a layout of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Activity {
    SimulatingProcessor,
    Simulating,
    Editing,
}

/// Those that the user has changed.
#[derive(Resource, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Layouts(pub BTreeMap<Activity, Layout>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Layout {
    pub docked: Pane,
    /// Each with its left, top, width and height.
    pub floating: Vec<([i32; 4], Pane)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Pane {
    Tabs {
        tabs: Vec<Tab>,
        front: usize,
    },
    Split {
        is_stacked: bool,
        /// Of the room, for the first pane.
        share: f32,
        panes: Box<[Self; 2]>,
    },
}

impl Layout {
    /// A file may hold anything: the canvas must be docked, and no panel may be there twice.
    pub fn is_sound(&self) -> bool {
        let mut seen = HashSet::new();
        self.docked.is_sound(&mut seen)
            && seen.contains(&Tab::Canvas)
            && self
                .floating
                .iter()
                .all(|([.., width, height], pane)| *width > 0 && *height > 0 && pane.is_sound(&mut seen))
    }
}

impl Pane {
    fn is_sound(&self, seen: &mut HashSet<Tab>) -> bool {
        match self {
            Self::Tabs { tabs, front } => *front < tabs.len() && tabs.iter().all(|&tab| seen.insert(tab)),
            Self::Split { share, panes, .. } => {
                (0.0..=1.0).contains(share) && panes.iter().all(|pane| pane.is_sound(seen))
            }
        }
    }
}
