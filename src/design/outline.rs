//! Where the things of the picture stand in a design's text.

use super::PortName;
use super::read::Reader;
use super::xml::{self, Element};
use crate::diagnostic::{Quoting, Span, blank_invisible};
use crate::progress::Progress;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Landmark {
    Part(String),
    /// An index into the design's captions.
    Caption(usize),
    /// One of the stored stretches of this output's wire.
    Wire(PortName),
}

/// In the order of the text, as far as it can be read.
pub fn outline(text: &str) -> Vec<(Span, Landmark)> {
    let gather = |found: &mut Vec<(Span, Landmark)>, element: Element<'_>| {
        let value = |name| element.attribute(name).map(|attribute| attribute.value.as_ref());
        let landmark = match element.name {
            "component" => value("name").map(|name| Landmark::Part(name.to_owned())),
            "net" => value("source").map(|source| Landmark::Wire(source.trim().to_owned())),
            "gfx" => Reader::default().graphic(&element).map(|_| Landmark::Caption(0)),
            _ => None,
        };
        found.extend(landmark.map(|landmark| (element.span, landmark)));
    };
    let text = blank_invisible(text, Quoting::Xml);
    let stretches = xml::parse_in_parallel(&text, 1 << 20, gather, &Progress::default()).1;
    let mut all: Vec<_> = stretches.into_iter().flatten().collect();
    let captions = all.iter_mut().filter(|(_, landmark)| matches!(landmark, Landmark::Caption(_)));
    captions.enumerate().for_each(|(index, (_, landmark))| *landmark = Landmark::Caption(index));
    all
}
