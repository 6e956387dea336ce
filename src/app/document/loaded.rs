//! A design or a program that has been read, and its taking the place of the open one.

use bevy::prelude::*;

use super::{Document, Opened, Restarted};
use crate::app::clock::{Clock, Machine};
use crate::app::edit::Edited;
use crate::app::entities::Bundles;
use crate::app::layout::{Raise, Tab};
use crate::app::program::{Choice, Sources};
use crate::editor::Editor;
use crate::progress::{Progress, Stage};
use crate::project::Project;
use crate::scene::Scene;
use crate::sim::Simulator;
use crate::wiring::Wiring;

/// All that takes time in opening, but for routing.
pub enum Loaded {
    Design {
        loaded: Box<(Editor, Simulator, Bundles)>,
        keeps_program: bool,
    },
    /// The design, the wires and the view stay.
    Program(Box<Project>),
}

impl Loaded {
    pub fn new(project: Project, cycle: u64, progress: &Progress) -> Self {
        let Project { design, circuit, .. } = &project;
        progress.begin(Stage::Wiring, 2);
        let lay_wires = || {
            let wiring = Wiring::stored(design, circuit);
            progress.begin(Stage::Drawing, 1);
            (Bundles::of_wires(Scene { design, circuit }, wiring.wires()), wiring)
        };
        let ((wires, wiring), (mut simulator, parts)) =
            rayon::join(lay_wires, || (project.simulator(), Bundles::of_parts(circuit)));
        simulator.run(cycle);
        let loaded = Box::new((Editor::new(project, wiring), simulator, parts.with_wires_of(wires)));
        Self::Design { loaded, keeps_program: false }
    }

    pub(super) fn with_program(
        project: Project,
        choice: Choice,
        progress: &Progress,
    ) -> Result<Self, String> {
        let is_kept = matches!(choice, Choice::Kept(..));
        let mut loaded = Self::new(choice.load_into(project)?, 0, progress);
        if let Self::Design { keeps_program, .. } = &mut loaded {
            *keeps_program = is_kept;
        }
        Ok(loaded)
    }

    /// An empty or half-wired design is of use only in edit mode.
    pub(super) fn is_unfinished(&self) -> bool {
        let Self::Design { loaded, .. } = self else { return false };
        loaded.0.project().has_errors() || loaded.0.design().components().next().is_none()
    }

    pub fn install(self, world: &mut World) {
        let keeps_program = matches!(self, Self::Design { keeps_program: true, .. });
        let simulator = match self {
            Self::Design { loaded, .. } => {
                let (editor, simulator, bundles) = *loaded;
                let problems = editor.project().problems.clone();
                let (file, saved) = (super::work::file_of(editor.project()), editor.history().version());
                let mut document =
                    Document { editor, file, saved, problems, register_file: None, unspawned: Some(bundles) };
                if !Wiring::is_missing(document.design(), document.circuit()) {
                    document.list_problems();
                }
                document.find_register_file(&simulator);
                world.insert_resource(document);
                world.insert_resource(Edited::default());
                world.insert_resource(crate::app::saving::Typing::default());
                world.write_message(Opened);
                simulator
            }
            Self::Program(loaded) => {
                let mut document = world.resource_mut::<Document>();
                let project = document.editor.project_mut();
                project.take_program_of(*loaded);
                let simulator = project.simulator();
                world.write_message(Raise(Tab::Code));
                simulator
            }
        };
        if !keeps_program {
            let project = world.resource::<Document>().project().clone();
            world.resource_mut::<Sources>().adopt(&project);
        }
        world.insert_resource(Machine(simulator));
        world.write_message(Restarted);
        world.resource_mut::<Clock>().start_afresh();
    }
}
