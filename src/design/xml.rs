//! XML as small trees that remember their places, read one top-level element at a time.
//!
//! Broken XML is reported and, where the meaning is still clear, read on. Entities other than the five
//! predefined ones are errors, so nothing expands and no other file is read.

use std::borrow::Cow;
use std::ops::Range;

use quick_xml::XmlVersion;
use quick_xml::events::attributes::{AttrError, Attributes};
use quick_xml::events::{BytesStart, Event};
use rayon::prelude::*;

use crate::diagnostic::{Diagnostic, Span};
use crate::progress::{Progress, Stage};

const MAX_DEPTH: usize = 32;

#[derive(Debug)]
pub struct Attribute<'a> {
    pub name: &'a str,
    pub value: Cow<'a, str>,
    pub name_span: Span,
    /// Between the quotes.
    pub value_span: Span,
}

#[derive(Debug)]
pub struct Element<'a> {
    pub name: &'a str,
    pub attributes: Vec<Attribute<'a>>,
    pub children: Vec<Element<'a>>,
    /// From the start tag's `<` to the last `>`.
    pub span: Span,
    /// Absent when the element closes itself.
    pub end_tag: Option<Span>,
}

impl<'a> Element<'a> {
    pub fn attribute(&self, name: &str) -> Option<&Attribute<'a>> {
        self.attributes.iter().find(|attribute| attribute.name == name)
    }

    pub fn name_span(&self) -> Span {
        Span::new(self.span.start() + 1, self.span.start() + 1 + self.name.len())
    }

    pub fn children_named(&self, name: &str) -> impl DoubleEndedIterator<Item = &Element<'a>> {
        self.children.iter().filter(move |child| child.name == name)
    }
}

/// What is left of a document once the root's children have been handed out.
pub struct Document<'a> {
    pub root: Option<Element<'a>>,
    /// The `<?latchwork …?>` instructions, as elements.
    pub instructions: Vec<Element<'a>>,
    pub problems: Vec<Diagnostic>,
    /// False when reading had to stop early.
    pub complete: bool,
}

/// Reads `text`, calling `visit` with each child of the root as soon as it is whole.
pub fn parse<'a>(text: &'a str, visit: impl FnMut(Element<'a>)) -> Document<'a> {
    parse_stretch(text, 0..text.len(), visit)
}

/// Like [`parse`], but in stretches of about `length` on all cores, each gathered into a `T` of its own.
pub fn parse_in_parallel<'a, T: Default + Send>(
    text: &'a str,
    length: usize,
    gather: fn(&mut T, Element<'a>),
    progress: &Progress,
) -> (Document<'a>, Vec<T>) {
    progress.begin(Stage::Parsing, text.len());
    let read = |stretch: Range<usize>| {
        let mut gathered = T::default();
        let document = parse_stretch(text, stretch.clone(), |element| gather(&mut gathered, element));
        progress.advance(stretch.len());
        (document, gathered)
    };
    let mut cuts = vec![0];
    while let Some(cut) = cuts.last().and_then(|&last| next_cut(text, last + length)) {
        cuts.push(cut);
    }
    if cuts.len() > 1 {
        cuts.push(text.len());
        let (documents, gathered): (Vec<_>, Vec<_>) =
            cuts.par_windows(2).map(|cut| read(cut[0]..cut[1])).unzip();
        // A cut in the wrong place, such as in a comment, leaves something unclosed before it.
        if documents.iter().all(|document| document.problems.is_empty())
            && let Some(document) = documents.into_iter().reduce(|mut first, next| {
                first.instructions.extend(next.instructions);
                first
            })
        {
            return (document, gathered);
        }
    }
    let (document, gathered) = read(0..text.len());
    (document, vec![gathered])
}

/// Where the first component or net after `offset` seems to start.
fn next_cut(text: &str, offset: usize) -> Option<usize> {
    let offset = text.ceil_char_boundary(offset);
    let mut tags = text[offset..].match_indices('<').map(|(start, _)| offset + start);
    tags.find(|&start| ["<component ", "<net "].iter().any(|tag| text[start..].starts_with(tag)))
}

/// A stretch starts and ends directly inside `<design>`, or else at an end of the text.
fn parse_stretch<'a>(text: &'a str, stretch: Range<usize>, visit: impl FnMut(Element<'a>)) -> Document<'a> {
    let document = Document { root: None, instructions: Vec::new(), problems: Vec::new(), complete: true };
    let mut parser = Parser { text, open: Vec::new(), document, visit };
    if stretch.start > 0 {
        let (attributes, children, span) = Default::default();
        parser.open.push(Element { name: "design", attributes, children, span, end_tag: None });
    }
    if let Err(problem) = parser.read_events(stretch.clone()) {
        parser.document.problems.push(problem);
        parser.document.complete = false;
    }
    if stretch.end < text.len() {
        match parser.open.len() {
            1 => parser.finish(),
            _ => {
                parser.document.problems.push(Diagnostic::error("the stretch does not end inside `<design>`"))
            }
        }
    }
    while !parser.open.is_empty() {
        if parser.document.complete {
            parser.report_unclosed();
        }
        parser.close(Span::new(text.len(), text.len()));
    }
    parser.document
}

struct Parser<'a, F> {
    text: &'a str,
    open: Vec<Element<'a>>,
    document: Document<'a>,
    visit: F,
}

impl<'a, F: FnMut(Element<'a>)> Parser<'a, F> {
    fn read_events(&mut self, stretch: Range<usize>) -> Result<(), Diagnostic> {
        let mut reader = quick_xml::Reader::from_str(&self.text[stretch.clone()]);
        let config = reader.config_mut();
        config.check_end_names = false;
        config.allow_unmatched_ends = true;
        config.allow_dangling_amp = true;
        // The reader skips a byte-order mark without counting it.
        let skipped = stretch.start + if self.text[stretch].starts_with('\u{FEFF}') { 3 } else { 0 };
        loop {
            let start = reader.buffer_position() as usize + skipped;
            let event = reader.read_event().map_err(|error| {
                Diagnostic::error(format!("bad XML: {error}"))
                    .at(Span::new(start, start + 1))
                    .hint("look for a missing `>`, quote or `-->` from here on")
            })?;
            let span = Span::new(start, reader.buffer_position() as usize + skipped);
            match event {
                Event::Start(tag) => self.start(&tag, span)?,
                Event::Empty(tag) => {
                    self.start(&tag, span)?;
                    self.finish();
                }
                Event::End(_) => self.end(span),
                Event::PI(instruction) if instruction.target() == "latchwork" => {
                    let content = &self.text[span.start() + 2..span.end() - 2];
                    let element = self.element(content, "latchwork".len(), span);
                    self.document.instructions.push(element);
                }
                Event::Text(_) | Event::CData(_) | Event::GeneralRef(_) => self.stray_text(span),
                Event::Eof => return Ok(()),
                Event::PI(_) | Event::Comment(_) | Event::Decl(_) | Event::DocType(_) => {}
            }
        }
    }

    fn start(&mut self, tag: &BytesStart<'_>, span: Span) -> Result<(), Diagnostic> {
        let content = &self.text[span.start() + 1..][..tag.len()];
        let element = self.element(content, tag.name().as_ref().len(), span);
        if self.open.is_empty() && self.document.root.is_some() {
            let problem =
                Diagnostic::error(format!("bad XML: `<{}>` follows the end of the design", element.name));
            return Err(problem.at(element.name_span()).hint("move it before `</design>`"));
        }
        // Neither of these has children, so the one that is open must lack its `/>`.
        let inside_leaf = self.open.last().is_some_and(|parent| matches!(parent.name, "property" | "port"));
        // Nor can these nest.
        let depth = match element.name {
            "module" => 1,
            "component" | "net" | "router" | "simulator" => {
                1 + usize::from(self.open.get(1).is_some_and(|parent| parent.name == "module"))
            }
            _ => self.open.len() - usize::from(inside_leaf),
        };
        while self.open.len() > depth {
            self.report_unclosed();
            self.close(Span::new(span.start(), span.start()));
        }
        if self.open.len() >= MAX_DEPTH {
            let problem = Diagnostic::error(format!("elements are nested more than {MAX_DEPTH} deep"));
            return Err(problem.at(element.name_span()).hint("look for missing end tags"));
        }
        self.open.push(element);
        Ok(())
    }

    fn end(&mut self, span: Span) {
        let name = self.text[span.start() + 2..span.end() - 1].trim();
        if let Some(depth) = self.open.iter().rposition(|element| element.name == name) {
            while self.open.len() > depth + 1 {
                self.report_unclosed();
                self.close(Span::new(span.start(), span.start()));
            }
            return self.close(span);
        }
        let problem = Diagnostic::error(format!("bad XML: `</{name}>` closes nothing")).at(span);
        match self.open.last().map(|element| element.name) {
            Some(open) if strsim::osa_distance(open, name) <= 2 => {
                self.document.problems.push(problem.hint(format!("did you mean `</{open}>`?")));
                self.close(span);
            }
            _ => self.document.problems.push(problem.hint("remove it, or add its start tag")),
        }
    }

    fn report_unclosed(&mut self) {
        let Some(element) = self.open.last() else { return };
        let problem = Diagnostic::error(format!("bad XML: `<{}>` is never closed", element.name));
        let hint = format!("end the tag with `/>`, or add `</{}>`", element.name);
        self.document.problems.push(problem.at(element.name_span()).hint(hint));
    }

    fn close(&mut self, end_tag: Span) {
        if let Some(element) = self.open.last_mut() {
            element.span = Span::new(element.span.start(), end_tag.end());
            element.end_tag = Some(end_tag);
        }
        self.finish();
    }

    fn finish(&mut self) {
        let Some(element) = self.open.pop() else { return };
        match &mut self.open[..] {
            [] => self.document.root = Some(element),
            [_] => (self.visit)(element),
            [.., parent] => parent.children.push(element),
        }
    }

    fn stray_text(&mut self, span: Span) {
        let text = &self.text[span.start()..span.end()];
        if text.trim_ascii().is_empty() || text.trim().is_empty() {
            return;
        }
        let words = text.trim();
        let problem = if self.open.is_empty() {
            Diagnostic::error("bad XML: text outside `<design>`")
        } else {
            Diagnostic::warning("this text is outside any tag, and is ignored")
        };
        let problem = problem.at(Span::of(words, self.text));
        self.document.problems.push(problem.hint("remove it, or make it a comment with `<!-- … -->`"));
    }

    /// `content` is a tag's text without its brackets.
    fn element(&mut self, content: &'a str, name_length: usize, span: Span) -> Element<'a> {
        let mut attributes = Vec::with_capacity(6);
        let mut reported = false;
        for attribute in Attributes::new(content, name_length).with_checks(false) {
            let read = (attribute.map_err(|error| self.bad_attribute(&error, content)))
                .and_then(|attribute| self.attribute(&attribute, &attributes));
            match read {
                Ok(attribute) => attributes.push(attribute),
                // One slip, such as a lost quote, garbles the rest of the tag.
                Err(_) if reported => {}
                Err(problem) => {
                    self.document.problems.push(problem);
                    reported = true;
                }
            }
        }
        Element { name: &content[..name_length], attributes, children: Vec::new(), span, end_tag: None }
    }

    fn attribute(
        &self,
        raw: &quick_xml::events::attributes::Attribute<'a>,
        earlier: &[Attribute<'a>],
    ) -> Result<Attribute<'a>, Diagnostic> {
        const MAX_ATTRIBUTES: usize = 4096;
        let name = raw.key.into_inner();
        let (name_span, value_span) = (Span::of(name, self.text), Span::of(&raw.value, self.text));
        if earlier.len() >= MAX_ATTRIBUTES {
            let problem = Diagnostic::error(format!("a tag has more than {MAX_ATTRIBUTES} attributes"));
            return Err(problem.at(name_span).hint("split it into several tags"));
        }
        if earlier.iter().any(|attribute| attribute.name == name) {
            let problem = Diagnostic::error(format!("bad XML: the attribute `{name}` is given twice"));
            return Err(problem.at(name_span).hint("remove one of them"));
        }
        if !raw.value.bytes().any(|byte| byte < b' ' || byte == b'<' || byte == b'&') {
            return Ok(Attribute { name, value: raw.value.clone(), name_span, value_span });
        }
        if raw.value.contains('<') {
            let problem = Diagnostic::error(format!("bad XML: the value of `{name}` holds a `<`"));
            return Err(problem.at(value_span).hint("close the quote, or write `&lt;`"));
        }
        let value = raw.normalized_value(XmlVersion::Implicit1_0).map_err(|_| {
            Diagnostic::error(format!("bad XML: the value of `{name}` holds an unknown `&` reference"))
                .at(value_span)
                .hint("write `&amp;` for an ampersand; entities of your own are not expanded")
        })?;
        Ok(Attribute { name, value, name_span, value_span })
    }

    fn bad_attribute(&self, error: &AttrError, content: &str) -> Diagnostic {
        let (offset, cause) = match *error {
            AttrError::ExpectedEq(offset) => (offset, "an attribute's name is not followed by `=`"),
            AttrError::ExpectedValue(offset) => (offset, "an attribute has no value"),
            AttrError::UnquotedValue(offset) => (offset, "an attribute's value is not in quotes"),
            AttrError::ExpectedQuote(offset, _) => (offset, "an attribute's value has no closing quote"),
            AttrError::Duplicated(offset, _) => (offset, "an attribute is given twice"),
        };
        let at = Span::of(content, self.text).start() + offset;
        Diagnostic::error(format!("bad XML: {cause}"))
            .at(Span::new(at, at + 1))
            .hint("write attributes as name=\"value\", and end the tag with `>` or `/>`")
    }
}
