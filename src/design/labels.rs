//! Values that are pinned to wires: `<?latchwork label="ALU:result" as="signed" x="420" y="310"?>`

use super::{Design, Edit, Extra, MAX_COORDINATE, Origin, PortName, Properties};
use crate::geometry::Point;

pub(super) const KIND: &str = "label";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PinnedLabel {
    /// The output whose value is shown.
    pub port: PortName,
    /// As `export --pin` spells it. It is empty for the signal's usual one.
    pub format: String,
    /// The label takes the nearest free place to this.
    pub near: Option<Point>,
    pub origin: Origin,
}

impl PinnedLabel {
    fn read(extra: &Extra) -> Self {
        let text = |name| extra.attributes.get(name).unwrap_or_default().trim();
        let number = |name| {
            text(name).parse().ok().filter(|number| (-MAX_COORDINATE..=MAX_COORDINATE).contains(number))
        };
        let near = number("x").zip(number("y")).map(|(x, y)| Point::new(x, y));
        Self { port: text(KIND).to_owned(), format: text("as").to_owned(), near, origin: extra.origin }
    }

    fn to_extra(&self) -> Extra {
        let mut attributes = Properties::default();
        attributes.set(KIND, &self.port);
        if !self.format.is_empty() {
            attributes.set("as", &self.format);
        }
        if let Some(Point { x, y }) = self.near {
            attributes.set("x", x);
            attributes.set("y", y);
        }
        Extra { attributes, origin: self.origin }
    }
}

impl Design {
    pub fn pinned_labels(&self) -> Vec<PinnedLabel> {
        self.extras(KIND).map(PinnedLabel::read).collect()
    }

    pub fn edit_pinned_labels(&self, labels: &[PinnedLabel]) -> Edit {
        self.edit_extras(KIND, labels.iter().map(PinnedLabel::to_extra))
    }
}

impl Edit {
    /// In an edit of the extras, also gives each pinned label the port that `follow` returns for it, or drops it.
    pub fn with_labels(mut self, follow: impl Fn(&str) -> Option<PortName>) -> Self {
        if let Self::Extras(extras) = &mut self {
            extras.retain_mut(|extra| {
                extra.kind() != KIND
                    || follow(&PinnedLabel::read(extra).port)
                        .map(|port| extra.attributes.set(KIND, port))
                        .is_some()
            });
        }
        self
    }
}
