//! The open design and program.

mod loaded;
mod opening;
mod work;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::*;

pub use self::loaded::Loaded;
pub use self::opening::{Admitted, OpenRequest, Opener, Opening, open_first};
use self::opening::{finish_reading, start_reading};
use super::AppSystems;
use super::entities::Bundles;
use super::saving::add_work_kind;
use crate::circuit::Circuit;
use crate::design::Design;
use crate::diagnostic::Diagnostic;
use crate::editor::{Editor, Version};
use crate::mips::Program;
use crate::parts::Role;
use crate::project::Project;
use crate::scene::{RegisterFile, Scene};
use crate::sim::Simulator;
use crate::store::TrackedFile;
use crate::wiring::Wiring;

/// More warnings than this are not worth spelling out in a bar.
pub const MOST_WARNINGS: usize = 50;

pub fn plugin(app: &mut App) {
    add_work_kind(app, &work::DesignWork);
    app.add_message::<OpenRequest>()
        .add_message::<Admitted>()
        .add_message::<Opened>()
        .add_message::<Restarted>()
        .init_resource::<Opening>()
        .add_systems(Update, work::obey_commands.in_set(AppSystems::Follow))
        .add_systems(Update, work::add_to_recent.run_if(on_message::<Opened>).in_set(AppSystems::Entities))
        .add_systems(
            Update,
            (start_reading, finish_reading).chain().in_set(DocumentSystems).in_set(AppSystems::Document),
        );
}

#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DocumentSystems;

#[derive(Resource)]
pub struct Document {
    /// Only [`AppSystems::Edit`] may edit with it. Other systems use [`super::edit::Door`].
    pub editor: Editor,
    pub file: TrackedFile,
    /// The version that the file holds.
    pub saved: Version,
    /// Those of the design, and a warning for each connection that the router could not draw.
    pub problems: Vec<Diagnostic>,
    /// The one that the Registers panel shows.
    pub register_file: Option<RegisterFile>,
    /// The job that opened the design leaves these for the first frame.
    pub unspawned: Option<Bundles>,
}

impl Document {
    /// A job that holds on to it makes the next edit copy it.
    pub const fn project(&self) -> &Arc<Project> {
        self.editor.project()
    }

    pub fn design(&self) -> &Design {
        self.editor.design()
    }

    pub fn circuit(&self) -> &Circuit {
        self.editor.circuit()
    }

    pub const fn wiring(&self) -> &Wiring {
        self.editor.wiring()
    }

    pub fn version(&self) -> Version {
        self.editor.history().version()
    }

    pub fn scene(&self) -> Scene<'_> {
        Scene { design: self.design(), circuit: self.circuit() }
    }

    pub fn program(&self) -> Option<&Program> {
        self.project().program.as_deref()
    }

    pub fn is_processor(&self) -> bool {
        self.circuit().first_with_role(Role::InstructionMemory).is_some()
    }

    pub fn has_console(&self) -> bool {
        self.circuit().has_console()
    }

    pub fn design_name(&self) -> &str {
        let path = self.project().path.as_deref().and_then(Path::to_str);
        file_name(path.unwrap_or(self.design().source().name()))
    }

    pub fn program_name(&self) -> Option<&str> {
        self.program().map(|program| file_name(&program.name))
    }

    /// The program's first file. An example has none.
    fn program_path(&self) -> Option<&Path> {
        self.project().program_files.paths.first().map(PathBuf::as_path).filter(|path| path.is_file())
    }

    /// Where the user is likely to look for the next file.
    pub fn folder(&self) -> Option<&Path> {
        self.program_path().or(self.project().file())?.parent().filter(|folder| folder.is_dir())
    }

    pub fn list_problems(&mut self) {
        let unwired = self.wiring().problems(self.design(), self.circuit());
        self.problems = self.project().problems.iter().cloned().chain(unwired).collect();
    }

    pub fn find_register_file(&mut self, simulator: &Simulator) {
        self.register_file =
            simulator.register_file().and_then(|component| self.scene().register_file(component));
    }
}

fn file_name(path: &str) -> &str {
    Path::new(path).file_name().and_then(|name| name.to_str()).unwrap_or(path)
}

/// The document is another design.
#[derive(Message)]
pub struct Opened;

/// The simulator is a new one: for another design, another program or other logic.
#[derive(Message)]
pub struct Restarted;
