//! What the source view knows of a design's text: its problems, and where each thing stands.

use std::ops::Range;

use super::Draft;
use crate::design::{Landmark, outline};
use crate::diagnostic::{Diagnostic, Source, Span};
use crate::project::Project;
use crate::text::{Mark, Rope};

/// Both lists are in the order of the text.
#[derive(Default)]
pub struct Survey {
    pub marks: Vec<Mark>,
    pub landmarks: Vec<(Range<usize>, Landmark)>,
}

impl Survey {
    pub fn of_typed(text: &Rope) -> Self {
        let project = Project::from_source(Source::from_text("", text), None);
        Self::new(text, project.design.source().text(), &project.problems)
    }

    /// Also gives the draft's text. `problems` are the design's, whose places are those before any edit.
    pub fn of_draft(draft: Draft, problems: &[Diagnostic]) -> (Rope, Self) {
        let (source, text) = (draft.source().clone(), draft.into_text());
        let rope = Rope::from_str(&text);
        let are_in_place = problems.is_empty() || text == source.text();
        let survey = if are_in_place { Self::new(&rope, &text, problems) } else { Self::of_typed(&rope) };
        (rope, survey)
    }

    fn new(rope: &Rope, text: &str, problems: &[Diagnostic]) -> Self {
        let place = |offset: usize| rope.byte_to_char(offset.min(text.len()));
        let places = |span: Span| place(span.start())..place(span.end());
        let mark = |problem: &Diagnostic| Mark {
            places: places(problem.span.unwrap_or_default()),
            is_error: problem.is_error(),
            message: problem.message.clone(),
            hint: problem.hint.clone(),
        };
        let landmarks = outline(text).into_iter().map(|(span, landmark)| (places(span), landmark)).collect();
        Self { marks: problems.iter().map(mark).collect(), landmarks }
    }
}
