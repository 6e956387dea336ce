//! What the user has set, kept from one run to the next.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{IoTaskPool, Task, block_on};
use serde::{Deserialize, Serialize};

use super::appearance::Appearance;
use super::edit::Aids;
use super::layout::{Layout, Layouts};
use super::looks::Looks;
use super::pace::{Pace, PaceSystems};
use super::presenting::Presentation;
use super::radix::Radixes;
use crate::scene::Theme;
use crate::store::{Folders, settings};

const MOST_RECENT: usize = 10;
/// From a change to its writing, so that dragging a divider does not write in every frame.
const DELAY: Duration = Duration::from_secs(1);

pub fn plugin(app: &mut App) {
    app.init_resource::<Recent>()
        .init_resource::<Layouts>()
        .init_resource::<Radixes>()
        .init_resource::<Welcome>()
        .init_resource::<Keeper>()
        .add_systems(Last, keep.before(PaceSystems));
}

/// Without it, nothing of the user's is read or written but the design.
#[derive(Resource)]
pub struct Home(pub Option<Folders>);

#[derive(Resource, Default)]
pub struct Welcome {
    pub is_open: bool,
    pub is_seen: bool,
}

/// The designs last opened or saved, the latest first.
#[derive(Resource, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Recent(pub Vec<PathBuf>);

impl Recent {
    pub fn add(&mut self, path: &Path) {
        // JSON cannot hold a name that is not Unicode.
        let Some(path) = path.canonicalize().ok().filter(|path| path.to_str().is_some()) else { return };
        self.0.retain(|other| *other != path);
        self.0.insert(0, path);
        self.0.truncate(MOST_RECENT);
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Settings {
    theme: String,
    text_scale: f32,
    minimap: bool,
    timeline: bool,
    welcomed: bool,
    aids: Aids,
    recent: Recent,
    layouts: Layouts,
    panel_text: Looks,
    number_formats: Radixes,
}

impl Default for Settings {
    fn default() -> Self {
        let (aids, recent, layouts, panel_text, number_formats) = default();
        Self {
            theme: Theme::ALL[0].0.to_owned(),
            text_scale: 1.0,
            minimap: true,
            timeline: true,
            welcomed: false,
            aids,
            recent,
            layouts,
            panel_text,
            number_formats,
        }
    }
}

impl Settings {
    fn checked(self) -> Result<Self, String> {
        if Theme::named(&self.theme).is_none() {
            Err(format!("there is no theme `{}`", self.theme))
        } else if !self.layouts.0.values().all(Layout::is_sound) {
            Err("one of the layouts is impossible".to_owned())
        } else {
            Ok(self)
        }
    }

    /// Takes only what this window has changed, so that neither a flag nor an older window undoes a choice.
    fn take_changes(&mut self, before: &Self, now: &Self) {
        fn take<T: Clone + PartialEq>(stored: &mut T, before: &T, now: &T) {
            if before != now {
                stored.clone_from(now);
            }
        }
        fn take_each<K: Copy + Ord, T: Clone + PartialEq>(
            stored: &mut BTreeMap<K, T>,
            old: &BTreeMap<K, T>,
            new: &BTreeMap<K, T>,
        ) {
            stored.retain(|key, _| old.get(key) == new.get(key));
            let changed = new.iter().filter(|&(key, value)| old.get(key) != Some(value));
            stored.extend(changed.map(|(key, value)| (*key, value.clone())));
        }
        take(&mut self.theme, &before.theme, &now.theme);
        take(&mut self.text_scale, &before.text_scale, &now.text_scale);
        take(&mut self.minimap, &before.minimap, &now.minimap);
        take(&mut self.timeline, &before.timeline, &now.timeline);
        take(&mut self.welcomed, &before.welcomed, &now.welcomed);
        take(&mut self.aids, &before.aids, &now.aids);
        take_each(&mut self.layouts.0, &before.layouts.0, &now.layouts.0);
        take_each(&mut self.panel_text.0, &before.panel_text.0, &now.panel_text.0);
        take_each(&mut self.number_formats.0, &before.number_formats.0, &now.number_formats.0);
        if before.recent != now.recent {
            let mut recent = now.recent.0.clone();
            recent.extend(
                self.recent
                    .0
                    .drain(..)
                    .filter(|path| !before.recent.0.contains(path) && !now.recent.0.contains(path)),
            );
            recent.truncate(MOST_RECENT);
            self.recent = Recent(recent);
        }
    }
}

#[derive(Resource, Default)]
pub struct Keeper {
    /// Why the settings could not be read or written. It stays until it is dismissed.
    pub trouble: Option<String>,
    /// The file, and the settings as they were when it was last read or written.
    file: Option<(PathBuf, Settings)>,
    due: Option<Duration>,
    job: Option<Task<Result<(), String>>>,
}

#[derive(SystemParam)]
struct Live<'w> {
    appearance: ResMut<'w, Appearance>,
    presentation: ResMut<'w, Presentation>,
    welcome: ResMut<'w, Welcome>,
    aids: ResMut<'w, Aids>,
    recent: ResMut<'w, Recent>,
    layouts: ResMut<'w, Layouts>,
    looks: ResMut<'w, Looks>,
    radixes: ResMut<'w, Radixes>,
}

impl Live<'_> {
    fn settings(&self) -> Settings {
        let theme = Theme::ALL.iter().find(|(_, theme)| *theme == self.appearance.theme).map(|named| named.0);
        Settings {
            theme: theme.unwrap_or(Theme::ALL[0].0).to_owned(),
            text_scale: self.presentation.wanted_text_scale,
            minimap: self.presentation.has_minimap,
            timeline: self.presentation.has_timeline,
            welcomed: self.welcome.is_seen,
            aids: *self.aids,
            recent: self.recent.clone(),
            layouts: self.layouts.clone(),
            panel_text: self.looks.clone(),
            number_formats: self.radixes.clone(),
        }
    }
}

/// A theme from the command line goes before the stored one.
pub fn load(world: &mut World, theme: Option<Theme>) {
    world.run_system_cached_with(install, theme).expect("the plugins have added what it needs");
}

fn install(In(theme): In<Option<Theme>>, home: Res<Home>, mut keeper: ResMut<Keeper>, mut live: Live) {
    let mut path = home.0.as_ref().map(|folders| folders.config.join("settings.json"));
    let read = |path: &Path| {
        let settings: Settings = settings::load(path)?;
        settings.checked().map_err(|reason| format!("cannot read {}: {reason}", path.display()))
    };
    let settings = path.as_deref().map_or_else(|| Ok(default()), read).unwrap_or_else(|reason| {
        keeper.trouble =
            Some(format!("{reason}. It is left as it is, and changes to the settings are not kept."));
        path = None;
        default()
    });
    live.appearance.theme = theme.or_else(|| Theme::named(&settings.theme)).unwrap_or(Theme::LIGHT);
    live.presentation.wanted_text_scale = settings.text_scale;
    live.presentation.has_minimap = settings.minimap;
    live.presentation.has_timeline = settings.timeline;
    live.welcome.is_seen = settings.welcomed;
    (*live.aids, *live.recent, *live.layouts) = (settings.aids, settings.recent, settings.layouts);
    (*live.looks, *live.radixes) = (settings.panel_text, settings.number_formats);
    keeper.file = path.map(|path| (path, live.settings()));
}

fn keep(
    (live, mut keeper): (Live, ResMut<Keeper>),
    (time, mut pace): (Res<Time<Real>>, ResMut<Pace>),
    exits: MessageReader<AppExit>,
) {
    let (Keeper { trouble, file: Some((path, kept)), due, job }, is_last) = (&mut *keeper, !exits.is_empty())
    else {
        return;
    };
    if let Some(task) = job {
        let Some(outcome) = (if is_last { Some(block_on(task)) } else { check_ready(task) }) else {
            return pace.poll();
        };
        (*job, *trouble) = (None, outcome.err());
    }
    let now = live.settings();
    if now == *kept {
        return;
    }
    let wait = due.get_or_insert(time.elapsed() + DELAY).saturating_sub(time.elapsed());
    if !wait.is_zero() && !is_last {
        return pace.wake_in(wait);
    }
    let (before, path) = (std::mem::replace(kept, now.clone()), path.clone());
    let write = move || settings::update(&path, |stored: &mut Settings| stored.take_changes(&before, &now));
    if is_last {
        *trouble = write().err();
    } else {
        (*due, *job) = (None, Some(IoTaskPool::get().spawn(async move { write() })));
        pace.poll();
    }
}
