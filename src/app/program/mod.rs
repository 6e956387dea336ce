//! The program's sources as the Code panel edits them. The document holds the last program that assembled.

mod assembling;
mod choice;
mod file;
mod work;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::*;

use self::assembling::Assembling;
pub use self::choice::Choice;
pub use self::file::{Breakpoint, SourceFile};
use super::AppSystems;
use super::commands::Command;
use super::document::{Document, DocumentSystems, OpenRequest, Opening};
use super::edit::{Clipboard, Mode};
use super::layout::{Raise, Tab};
use super::readouts::Readouts;
use super::saving::add_work_kind;
use crate::diagnostic::Source;
use crate::files::{self, Input, has_extension};
use crate::mips::assembler::{Assembly, Dialect};
use crate::mips::{LINKED_EXTENSIONS, Program};
use crate::project::{DEMO_NAME, Example, ProgramFiles, Project};
use crate::sim::Simulator;
use crate::text::Stamp;

const UNTITLED: &str = "untitled.s";

pub fn plugin(app: &mut App) {
    let systems =
        (add_files, assembling::follow_edits, assembling::finish, assembling::start, assembling::annotate);
    add_work_kind(app, &work::ProgramWork);
    app.init_resource::<Sources>()
        .add_message::<AddFile>()
        .add_message::<Raise>()
        .add_systems(Update, obey_commands.after(AppSystems::Input).before(AppSystems::Edit))
        .add_systems(Update, (work::obey_commands, work::follow_linked).in_set(AppSystems::Follow))
        .add_systems(Update, systems.chain().in_set(AppSystems::Document).after(DocumentSystems));
}

/// Another source, to be linked with those that are open.
#[derive(Message)]
pub struct AddFile(pub PathBuf);

/// Which program is open, and how far each of its files has been edited.
pub type Edition = (usize, Vec<(String, Stamp)>);

#[derive(Resource, Default)]
pub struct Sources {
    /// Those that were given, and those that they include. A linked program has one, made from its code.
    pub files: Vec<SourceFile>,
    /// The one in sight.
    pub current: usize,
    /// Without it, the sources decide.
    pub dialect: Option<Dialect>,
    /// The latest, which may have errors.
    pub assembly: Option<Arc<Assembly>>,
    /// The stage of a pipeline in which breakpoints stop, if the user has chosen one.
    pub break_stage: Option<usize>,
    /// The Code panel has the keyboard.
    pub has_focus: bool,
    pub wants_focus: bool,
    /// Counts the programs that have been opened.
    pub opened: usize,
    /// It came with the design and has not been edited, so another design brings its own.
    is_default: bool,
    /// The last program that was loaded, and its sources if it has any.
    running: Option<(Arc<Program>, Option<Arc<Assembly>>)>,
    assembling: Assembling,
}

impl Sources {
    /// Takes the program that has just been opened. A file that is opened again keeps its breakpoints.
    pub fn adopt(&mut self, project: &Project) {
        let ProgramFiles { paths, dialect } = &project.program_files;
        let is_filed = !paths.is_empty() && Example::meant_by(paths).is_none();
        let mut files: Vec<SourceFile> = match (&project.assembly, &project.program) {
            (Some(assembly), _) => {
                let given = assembly.sources[..assembly.given].iter();
                given.map(|source| SourceFile::new(source.clone(), is_filed, true)).collect()
            }
            (None, Some(program)) => vec![SourceFile::linked(program)],
            (None, None) => Vec::new(),
        };
        for file in &mut files {
            let is_same = |old: &&SourceFile| old.file.path.is_some() && old.file.path == file.file.path;
            self.files.iter().find(is_same).inspect(|old| file.take_breakpoints_of(old));
        }
        let is_default = files.is_empty()
            || paths
                .iter()
                .any(|path| path.as_os_str() == DEMO_NAME || Some(path) == project.named_program().as_ref());
        *self = Self {
            wants_focus: files.first().is_some_and(SourceFile::is_blank),
            files,
            dialect: *dialect,
            break_stage: self.break_stage,
            opened: self.opened + 1,
            is_default,
            ..default()
        };
        if let Some(assembly) = &project.assembly {
            self.take_assembly(assembly.clone(), project.target());
        }
    }

    pub fn file(&self) -> Option<&SourceFile> {
        self.files.get(self.current)
    }

    pub fn given(&self) -> impl Iterator<Item = &SourceFile> {
        self.files.iter().filter(|file| file.is_given)
    }

    /// Whether there is a text to type in.
    pub fn is_editable(&self) -> bool {
        self.file().is_some_and(|file| !file.buffer.is_read_only)
    }

    pub fn is_unsaved(&self) -> bool {
        self.files.iter().any(SourceFile::is_unsaved)
    }

    /// The first file's name, with a star if there is unsaved work.
    pub fn marked_name(&self) -> Option<String> {
        Some(format!("{}{}", self.files.first()?.short_name(), if self.is_unsaved() { "*" } else { "" }))
    }

    pub fn edition(&self) -> Edition {
        (self.opened, self.files.iter().map(|file| (file.name.clone(), file.buffer.stamp())).collect())
    }

    /// What to open in order to read the program again. It is empty unless all of it is on disk.
    pub fn paths(&self) -> Vec<PathBuf> {
        self.given().map(|source| source.file.path.clone()).collect::<Option<_>>().unwrap_or_default()
    }

    /// Whether the design has a memory to hold the program.
    pub const fn is_loaded(&self) -> bool {
        self.assembling.target.is_some()
    }

    /// The file and the line of an instruction.
    pub fn place_of(&self, address: u32) -> Option<(usize, usize)> {
        self.files.iter().enumerate().find_map(|(index, file)| Some((index, file.line_of(address)?)))
    }

    /// Such as "line 12", with the file if there are several.
    pub fn describe(&self, (file, line): (usize, usize)) -> String {
        match self.files.len() {
            1 => format!("line {}", line + 1),
            _ => format!("{}, line {}", self.files[file].short_name(), line + 1),
        }
    }

    /// By the last stage but one, an instruction can no longer be flushed, and those before it have done their work.
    pub fn stage_for_breakpoints(&self, simulator: &Simulator) -> usize {
        let count = simulator.stage_names().len();
        self.break_stage.filter(|&stage| stage < count).unwrap_or(count.saturating_sub(2))
    }

    /// Nothing unsaved is dropped this way, and neither is the last file.
    pub fn can_remove_file(&self) -> bool {
        self.given().count() > 1 && self.file().is_some_and(|file| file.is_given && !file.is_unsaved())
    }

    fn add(&mut self, path: &Path) -> Result<(), String> {
        let is_it =
            |source: &SourceFile| source.file.path.as_ref().is_some_and(|own| files::is_same_file(own, path));
        if let Some(index) = self.files.iter().position(is_it) {
            self.current = index;
            return Ok(());
        }
        let source = Source::read(path, Input::Program)?;
        if has_extension(path, &LINKED_EXTENSIONS)
            || has_extension(path, &["xml"])
            || source.text().contains('\0')
        {
            return Err(format!("{} is not assembly, so it cannot be linked in", path.display()));
        }
        self.current = self.given().count();
        self.files.insert(self.current, SourceFile::new(Arc::new(source), true, true));
        Ok(())
    }
}

/// What opens an example: on the user's own processor if one is open, and else on the design that it is written for.
pub fn requests_for(example: &Example, document: &Document) -> Vec<OpenRequest> {
    let design = match document.project().file() {
        Some(_) if document.is_processor() => None,
        Some(_) => Some(OpenRequest::ProposedDesign(example.design)),
        None => {
            (document.design_name() != example.design).then(|| OpenRequest::Design(example.design.into()))
        }
    };
    design.into_iter().chain([OpenRequest::Text(Arc::new(example.source()))]).collect()
}

fn obey_commands(
    mut commands: MessageReader<Command>,
    (mut sources, document, mode): (ResMut<Sources>, Res<Document>, Res<Mode>),
    (mut clipboard, mut readouts): (Clipboard, ResMut<Readouts>),
    mut requests: MessageWriter<OpenRequest>,
) {
    let untitled = |text: &str| OpenRequest::Text(Arc::new(Source::from_text(UNTITLED, text)));
    for command in commands.read().filter(|_| document.is_processor()) {
        match command {
            Command::NewProgram => drop(requests.write(untitled(""))),
            // In edit mode, that is for parts.
            Command::Paste if mode.is_editing => {}
            Command::Paste | Command::PasteProgram => match clipboard.get() {
                text if text.trim().is_empty() => readouts.say("There is no text to paste"),
                text => drop(requests.write(untitled(&text))),
            },
            Command::RemoveFile if sources.can_remove_file() => {
                let index = std::mem::take(&mut sources.current);
                sources.files.remove(index);
            }
            Command::ToggleBreakpoint => {
                let index = sources.current;
                if let Some(file) = sources.files.get_mut(index) {
                    file.toggle_breakpoint(file.buffer.line_and_column().0);
                }
            }
            Command::ClearBreakpoints => sources.files.iter_mut().for_each(|file| file.breakpoints.clear()),
            _ => {}
        }
    }
}

fn add_files(
    mut additions: MessageReader<AddFile>,
    (mut sources, mut opening): (ResMut<Sources>, ResMut<Opening>),
    mut raises: MessageWriter<Raise>,
) {
    for AddFile(path) in additions.read() {
        match sources.is_editable().then(|| sources.add(path)) {
            Some(Ok(())) => drop(raises.write(Raise(Tab::Code))),
            Some(Err(reason)) => {
                *opening = Opening::failed(path.display().to_string(), &format!("error: {reason}"))
            }
            None => {}
        }
    }
}
