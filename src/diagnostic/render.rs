//! Diagnostics as text, with the place, an excerpt and the hint.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, Severity, Source, describe_invisible};

/// The bytes of a line that are kept before a mark. It is more than is shown, and far less than a file on one line.
const CONTEXT: usize = 256;

impl Diagnostic {
    /// The hint, after the name of any invisible character in or beside the marked text, which is the likely cause.
    pub fn hint_in(&self, source: &Source) -> Option<String> {
        let invisible = self.span.filter(|_| self.is_error()).and_then(|span| {
            let text = source.text();
            let start = text.floor_char_boundary(span.start().saturating_sub(1));
            let end = text.ceil_char_boundary((span.end() + 1).min(start + CONTEXT));
            let (at, name) =
                text[start..end].char_indices().find_map(|(at, it)| Some((at, describe_invisible(it)?)))?;
            let line_start = source.line_at(start + at).1.start();
            let column = source.characters_before(start + at) - source.characters_before(line_start) + 1;
            Some(format!("column {column} has {name}, which cannot be seen"))
        });
        invisible.into_iter().chain(self.hint.clone()).reduce(|first, second| format!("{first}\n{second}"))
    }

    /// The whole message, as the command line prints it. `source` is the file that it is about.
    pub fn render(&self, source: &Source) -> String {
        let level = match self.severity {
            Severity::Warning => Level::WARNING,
            Severity::Error => Level::ERROR,
        };
        let mut group = Group::with_title(level.primary_title(&self.message));
        let mut true_place = None;
        group = match self.span {
            Some(span) => {
                let (number, line) = source.line_at(span.start());
                let text = source.slice(line);
                let within = |offset: usize| text.floor_char_boundary(offset.saturating_sub(line.start()));
                let start = within(span.start());
                let from = text.floor_char_boundary(start.saturating_sub(CONTEXT));
                let to = text.floor_char_boundary(start + 2 * CONTEXT);
                if from > 0 {
                    let place = |first: usize| {
                        let [first, marked] =
                            [first, start].map(|at| source.characters_before(line.start() + at));
                        format!(":{number}:{}\n", marked - first + 1)
                    };
                    true_place = Some((place(from), place(0)));
                }
                let marked = AnnotationKind::Primary.span(start - from..within(span.end()).min(to) - from);
                group.element(
                    Snippet::source(&text[from..to])
                        .line_start(number)
                        .path(source.name())
                        .annotation(marked),
                )
            }
            None => group.element(Origin::path(source.name())),
        };
        if let Some(hint) = self.hint_in(source) {
            group = group.element(Level::HELP.with_name("hint").message(hint));
        }
        let rendered = Renderer::plain().render(&[group]);
        match true_place {
            // The renderer counts columns from the start of what it was given.
            Some((in_excerpt, in_line)) => rendered.replacen(&in_excerpt, &in_line, 1),
            None => rendered,
        }
    }
}
