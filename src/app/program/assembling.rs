//! Assembles the sources when typing pauses, and loads the result if it has no errors.

use std::sync::Arc;
use std::time::Duration;

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};

use super::{Edition, SourceFile, Sources};
use crate::app::clock::{Clock, Machine};
use crate::app::document::{Document, Restarted};
use crate::app::pace::Pace;
use crate::diagnostic::Source;
use crate::mips::assembler::{Assembly, Dialect};
use crate::mips::{CodeLine, Loader, Program, Target};
use crate::text::{Mark, Rope};

const PAUSE: Duration = Duration::from_millis(300);

/// All that an assembly follows from.
type Recipe = (Edition, Option<Dialect>, Target);

#[derive(Default)]
pub struct Assembling {
    done: Option<Recipe>,
    job: Option<(Recipe, Task<Assembly>)>,
    last_typed: Duration,
    /// `None` while the design has no memory. It takes a look at every part, so it is kept.
    pub(super) target: Option<Target>,
}

impl Sources {
    fn recipe(&self, target: Target) -> Recipe {
        (self.edition(), self.dialect, target)
    }

    /// Whether the marks and the program are those of the text as it is.
    pub fn is_assembled(&self) -> bool {
        self.assembling.target.is_none_or(|target| self.assembling.done == Some(self.recipe(target)))
    }

    /// `assembly` is of the texts as they are. The files that it includes are opened too.
    pub(super) fn take_assembly(&mut self, assembly: Arc<Assembly>, target: Target) {
        let shown = self.file().map(|file| file.name.clone());
        let is_used = |file: &SourceFile| assembly.sources.iter().any(|source| source.name() == file.name);
        // An error may have hidden an `.include` for the moment.
        self.files.retain(|file| is_used(file) || file.is_unsaved() || assembly.program.is_none());
        for source in &assembly.sources[assembly.given..] {
            if self.files.iter().all(|file| file.name != source.name()) {
                self.files.push(SourceFile::new(source.clone(), true, false));
            }
        }
        self.current = self.files.iter().position(|file| Some(&file.name) == shown.as_ref()).unwrap_or(0);
        let is_blank = self.files.iter().all(SourceFile::is_blank);
        for file in &mut self.files {
            let own =
                assembly.problems.iter().filter(|problem| assembly.sources[problem.file].name() == file.name);
            let text = file.buffer.text();
            let place = |offset: usize| text.byte_to_char(offset.min(text.len_bytes()));
            let marks = own.filter(|_| !is_blank).map(|problem| Mark {
                places: problem.diagnostic.span.map_or(0..0, |span| place(span.start())..place(span.end())),
                is_error: problem.diagnostic.is_error(),
                message: problem.diagnostic.message.clone(),
                hint: problem.diagnostic.hint_in(&assembly.sources[problem.file]),
            });
            (file.marks, file.marked) = (marks.collect(), file.buffer.stamp());
            file.marks.sort_by_key(|mark| mark.places.start);
        }
        (self.assembling.done, self.assembly) = (Some(self.recipe(target)), Some(assembly));
    }
}

pub fn follow_edits(time: Res<Time<Real>>, mut sources: ResMut<Sources>) {
    if sources.files.iter_mut().map(SourceFile::follow_edits).filter(|&is_edited| is_edited).count() > 0 {
        (sources.assembling.last_typed, sources.is_default) = (time.elapsed(), false);
    }
}

pub fn start(
    (mut sources, document): (ResMut<Sources>, Res<Document>),
    (time, mut pace): (Res<Time<Real>>, ResMut<Pace>),
    mut restarts: MessageReader<Restarted>,
) {
    if restarts.read().count() > 0 {
        sources.assembling.target = document.circuit().has_memory().then(|| document.project().target());
    }
    let Some(target) = sources.assembling.target.filter(|_| sources.is_editable() && !sources.is_assembled())
    else {
        return;
    };
    pace.poll();
    if sources.assembling.job.is_some() || time.elapsed() < sources.assembling.last_typed + PAUSE {
        return;
    }
    let texts: Vec<_> = sources
        .files
        .iter()
        .map(|file| (file.name.clone(), file.buffer.text().clone(), file.is_given))
        .collect();
    let dialect = sources.dialect;
    let task = AsyncComputeTaskPool::get().spawn(async move {
        let [given, edited] = [true, false].map(|is_given| {
            let texts = texts.iter().filter(|text| text.2 == is_given);
            texts.map(|(name, text, _)| Arc::new(Source::from_text(name, text))).collect::<Vec<_>>()
        });
        Loader { edited: &edited, ..Loader::from_disk(target, dialect) }.assemble(given)
    });
    sources.assembling.job = Some((sources.recipe(target), task));
}

/// Whether the two differ only in where their instructions were written.
fn runs_alike(one: &Program, other: &Program) -> bool {
    let essence = |program: &Program| (program.entry, program.little_endian, program.startup);
    essence(one) == essence(other) && one.sections == other.sections && one.labels == other.labels
}

pub fn finish(
    (mut sources, mut document): (ResMut<Sources>, ResMut<Document>),
    (mut machine, mut clock, mut pace): (ResMut<Machine>, ResMut<Clock>, ResMut<Pace>),
    mut restarts: MessageWriter<Restarted>,
) {
    let Some((_, task)) = &mut sources.assembling.job else { return };
    let Some(assembly) = check_ready(task).map(Arc::new) else { return pace.poll() };
    pace.animate();
    let target = document.project().target();
    if sources.assembling.job.take().is_none_or(|(recipe, _)| recipe != sources.recipe(target))
        || !document.circuit().has_memory()
    {
        return;
    }
    sources.take_assembly(assembly.clone(), target);
    let Some(program) = &assembly.program else { return };
    // After a change to a comment, the run stays where it is.
    let is_same = machine.0.program().is_some_and(|old| runs_alike(old, program));
    let project = document.editor.project_mut();
    project.program_files = sources.program_files();
    if project.load_assembly(assembly).is_ok() && !is_same {
        let was_running = clock.is_running;
        machine.0 = project.simulator();
        clock.start_afresh();
        clock.is_running = was_running;
        restarts.write(Restarted);
    }
}

/// Hangs the code of the program that is loaded on the lines that it came from.
pub fn annotate(mut sources: ResMut<Sources>, document: Res<Document>) {
    let (project, Sources { files, running, .. }) = (document.project(), &mut *sources);
    let is_new = |program: &&Arc<Program>| running.as_ref().is_none_or(|(old, _)| !Arc::ptr_eq(old, program));
    let Some(program) = project.program.as_ref().filter(is_new) else { return };
    *running = Some((program.clone(), project.assembly.clone()));
    let code = program.code();
    for file in files {
        let Some(assembly) = &project.assembly else {
            let lines = code.iter().scan(0, |next, word| {
                *next += word.labels.len() + 1;
                Some((*next - 1, word.clone()))
            });
            file.set_code(&file.buffer.text().clone(), lines.collect());
            continue;
        };
        let own = |word: &CodeLine| {
            let origin = program
                .origins
                .get(&word.address)
                .filter(|origin| program.files[origin.file] == file.name)?;
            Some((origin.line - 1, word.clone()))
        };
        let text = assembly.sources.iter().find(|source| source.name() == file.name);
        let words = code.iter().filter_map(own).collect();
        file.set_code(&text.map_or_else(Rope::new, |source| source.text().into()), words);
    }
}
