//! What saving needs to know of each kind of thing that the user edits: the design, a source, or a grid.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::*;

use crate::app::document::OpenRequest;
use crate::app::files::Purpose;
use crate::diagnostic::Source;
use crate::files::Replace;
use crate::store::{FileId, Owner, TrackedFile};

/// One thing that is open and can be saved, as it is in this frame.
#[derive(Clone)]
pub struct Work {
    pub file: TrackedFile,
    /// What messages call it.
    pub name: String,
    /// Whether Save writes to its file. A netlist's file is only followed.
    pub owns_file: bool,
    /// It has been edited since it was read or saved.
    pub has_edits: bool,
    /// Something would be lost if it were closed.
    pub is_unsaved: bool,
    /// Differs whenever its contents do.
    pub revision: u64,
    /// About how long its file is.
    pub bytes: usize,
}

impl Work {
    pub fn own_path(&self) -> Option<&Path> {
        self.file.path.as_deref().filter(|_| self.owns_file)
    }

    pub(super) fn owner(&self) -> Owner {
        self.own_path().map_or_else(|| Owner::Unfiled(self.name.clone()), |path| Owner::File(path.to_owned()))
    }
}

pub struct Rules {
    /// For the file dialog. It also tells the kinds apart.
    pub purpose: Purpose,
    /// Such as "the grid ", to go before the name of work that has no file.
    pub article: &'static str,
    /// For a name that has none.
    pub extension: &'static str,
    /// Whether a file of this name would open as this kind again.
    pub suits: fn(&Path) -> bool,
    /// Which of the files that have been read Save As may replace without asking again.
    pub replace: Replace,
    /// Within the state folder, so that one kind's side files are not offered as another's.
    pub state_folder: &'static str,
}

/// Makes a file's bytes. It runs in the background, as that takes long for a large design.
pub type Contents = Box<dyn FnOnce() -> Vec<u8> + Send + Sync>;

/// Is told where the contents were written and what the file holds now. It may have more to do afterwards.
pub type OnSaved = Box<dyn FnOnce(&mut World, PathBuf, Arc<Source>) -> Option<Loading> + Send + Sync>;

pub enum Snapshot {
    Ready(Contents, OnSaved),
    /// An edit is under way.
    Later,
    Refused(String),
}

/// Puts another text in the place of some work. It is called in each frame until it gives the outcome.
pub type Loading = Box<dyn FnMut(&mut World) -> Option<LoadOutcome> + Send + Sync>;

#[derive(Clone)]
pub enum LoadOutcome {
    Done(FileId),
    /// The work was edited or closed meanwhile, and is left as it is.
    Overtaken,
    /// The errors, ready to print.
    Refused(String),
}

impl LoadOutcome {
    pub fn at_once(self) -> Loading {
        Box::new(move |_| Some(self.clone()))
    }
}

pub trait WorkKind: Sync {
    fn rules(&self) -> Rules;

    fn list(&self, world: &World) -> Vec<Work>;

    /// Whether the request would close work of this kind.
    fn is_closed_by(&self, request: &OpenRequest) -> bool;

    fn set_diverged(&self, world: &mut World, id: FileId, has_diverged: bool);

    /// The work as it is to be saved at `path`.
    fn snapshot(&self, world: &mut World, id: FileId, path: &Path) -> Snapshot;

    /// What to keep in side files, the most wanted last. `None` while an edit is under way.
    fn drafts(&self, world: &World, id: FileId) -> Option<Vec<Contents>>;

    /// Takes what the file holds now, as one step to undo.
    fn reload(&self, world: &mut World, id: FileId, text: Source) -> Loading;

    /// Takes a side file's text as unsaved work. If that had a file, `id` is the open work of that file.
    fn restore(&self, world: &mut World, id: Option<FileId>, text: Source) -> Loading;

    /// Whether work that has no file could be restored now.
    fn can_restore(&self, _world: &World) -> bool {
        true
    }
}
