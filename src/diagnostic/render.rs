//! Diagnostics as text, with the place, an excerpt and the hint.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, Severity, Source};

impl Diagnostic {
    /// The whole message, as the command line prints it. `source` is the file that it is about.
    pub fn render(&self, source: &Source) -> String {
        let level = match self.severity {
            Severity::Warning => Level::WARNING,
            Severity::Error => Level::ERROR,
        };
        let mut group = Group::with_title(level.primary_title(&self.message));
        group = match self.span {
            Some(span) => {
                let (number, line) = source.line_at(span.start());
                let text = source.slice(line);
                let within = |offset: usize| text.floor_char_boundary(offset.saturating_sub(line.start()));
                let marked = AnnotationKind::Primary.span(within(span.start())..within(span.end()));
                group.element(Snippet::source(text).line_start(number).path(source.name()).annotation(marked))
            }
            None => group.element(Origin::path(source.name())),
        };
        if let Some(hint) = &self.hint {
            group = group.element(Level::HELP.with_name("hint").message(hint));
        }
        Renderer::plain().render(&[group])
    }
}
