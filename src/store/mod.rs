//! The user's files between runs: what is being edited, its autosaved side files, and the settings.

mod disk;
pub mod settings;
mod side_file;
#[cfg(test)]
mod tests;

use std::path::PathBuf;

pub use disk::{FileId, OnDisk, Refusal, TrackedFile, Watcher, compare, save};
pub use side_file::{Owner, SideFile};

/// Where a user's own things are kept.
#[derive(Clone)]
pub struct Folders {
    pub config: PathBuf,
    pub state: PathBuf,
}

impl Folders {
    pub fn of_user() -> Option<Self> {
        let (config, state) = (dirs::config_dir()?, dirs::state_dir().or_else(dirs::data_local_dir)?);
        Some(Self { config: config.join("latchwork"), state: state.join("latchwork") })
    }
}
