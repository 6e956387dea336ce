//! BLIF's `.search`, which brings in the models of other files. All the files are read as one text.

use std::path::Path;

use rustc_hash::FxHashSet;

use crate::diagnostic::{Diagnostic, Quoting, Source, Span};
use crate::files::Input;

/// It ends any continued line and any open model.
const SEPARATOR: &str = "\n\n.end\n";
const MAX_FILES: usize = 1000;

pub struct Joined<'a> {
    pub text: String,
    main: &'a Source,
    searched: Vec<Searched>,
}

struct Searched {
    source: Source,
    /// In the joined text.
    start: usize,
    /// The name in the main file that leads to it.
    named_at: Span,
}

impl<'a> Joined<'a> {
    pub fn alone(main: &'a Source) -> Self {
        Self { text: main.visible_text(Quoting::None).into_owned(), main, searched: Vec::new() }
    }

    /// Adds the files that are searched, each once, and returns a warning for each that cannot be read.
    pub fn follow_searches(&mut self) -> Vec<Diagnostic> {
        let mut seen = FxHashSet::from_iter(Path::new(self.main.name()).canonicalize());
        let (mut warnings, mut done) = (Vec::new(), 0);
        while done < self.text.len() {
            let names = searched_names(&self.text, done);
            done = self.text.len();
            for span in names {
                let name = self.text[span.start()..span.end()].replace('\\', "/");
                let path = Path::new(self.locate(span).0.name()).with_file_name(name);
                let source = match path.canonicalize().ok().filter(|real| real.is_file()) {
                    Some(real) if !seen.insert(real.clone()) => continue,
                    Some(_) if seen.len() > MAX_FILES => {
                        Err(format!("more than {MAX_FILES} files are searched"))
                    }
                    Some(_) => Source::read(&path, Input::Netlist),
                    None => Err(format!("there is no file {}", path.display())),
                };
                match source {
                    Ok(source) => self.append(source, span),
                    Err(reason) => warnings.push(Diagnostic::warning(reason).at(span)),
                }
            }
        }
        warnings
    }

    fn append(&mut self, source: Source, named_at: Span) {
        let named_at = self.holder(named_at).map_or(named_at, |outer| outer.named_at);
        self.text.push_str(SEPARATOR);
        let start = self.text.len();
        self.text.push_str(&source.visible_text(Quoting::None));
        self.searched.push(Searched { source, start, named_at });
    }

    fn holder(&self, span: Span) -> Option<&Searched> {
        self.searched.iter().rfind(|file| file.start <= span.start())
    }

    /// The file and the line of a place in the joined text.
    pub fn locate(&self, span: Span) -> (&Source, usize) {
        let (source, start) = self.holder(span).map_or((self.main, 0), |file| (&file.source, file.start));
        (source, source.line_at(span.start() - start).0)
    }

    /// A problem in a searched file says where it is in words, and is shown at the `.search`.
    pub fn in_main_file(&self, problem: Diagnostic) -> Diagnostic {
        let Some((span, file)) = problem.span.and_then(|span| Some((span, self.holder(span)?))) else {
            return problem;
        };
        let message = format!("{}:{}: {}", file.source.name(), self.locate(span).1, problem.message);
        Diagnostic { message, ..problem }.at(file.named_at)
    }
}

/// The places of the names after `.search`, from the offset `start` on.
fn searched_names(text: &str, start: usize) -> Vec<Span> {
    let name = |line: &str| {
        let (word, rest) = line.trim_start().split_once([' ', '\t'])?;
        let name = word.eq_ignore_ascii_case(".search").then(|| rest.split('#').next())??;
        Some(Span::of(name.trim().trim_matches('"'), text))
    };
    text[start..].split(['\n', '\r']).filter_map(name).collect()
}
