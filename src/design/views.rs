//! Named parts of the picture: `<?latchwork view="Fetch" x="0" y="0" width="300" height="500"?>`

#[cfg(feature = "gui")]
use super::{Design, Edit, Origin, Properties};
use super::{Extra, MAX_COORDINATE};
use crate::diagnostic::Diagnostic;
use crate::geometry::Rect;

pub(super) const KIND: &str = "view";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NamedView {
    pub name: String,
    pub area: Rect,
}

impl NamedView {
    pub(super) fn read(extra: &Extra) -> Result<Self, Diagnostic> {
        let name = extra.attributes.get(KIND).unwrap_or_default().trim().to_owned();
        if name.is_empty() {
            let problem = Diagnostic::warning("this view has no name, and is left out");
            return Err(problem.hint("give one, such as view=\"Fetch\""));
        }
        let number = |attribute: &str, least: i32| {
            let number = extra.attributes.get(attribute).and_then(|text| text.trim().parse().ok());
            number.filter(|number| (least..=MAX_COORDINATE).contains(number)).ok_or_else(|| {
                Diagnostic::warning(format!("the view `{name}` has no usable `{attribute}`, and is left out"))
                    .hint(format!("give a whole number from {least} to {MAX_COORDINATE}"))
            })
        };
        let (x, y) = (number("x", -MAX_COORDINATE)?, number("y", -MAX_COORDINATE)?);
        let area = Rect::new(x, y, number("width", 1)?, number("height", 1)?);
        Ok(Self { name, area })
    }

    #[cfg(feature = "gui")]
    fn to_extra(&self) -> Extra {
        let Rect { x, y, width, height } = self.area;
        let mut attributes = Properties::default();
        attributes.set(KIND, &self.name);
        for (name, number) in [("x", x), ("y", y), ("width", width), ("height", height)] {
            attributes.set(name, number.clamp(-MAX_COORDINATE, MAX_COORDINATE));
        }
        Extra { attributes, origin: Origin(None) }
    }
}

#[cfg(feature = "gui")]
impl Design {
    /// Those that can be read, in the order of the file.
    pub fn views(&self) -> Vec<NamedView> {
        self.extras(KIND).filter_map(|extra| NamedView::read(extra).ok()).collect()
    }

    /// Views that cannot be read stay in the file, for their author to mend.
    pub fn edit_views(&self, views: &[NamedView]) -> Edit {
        let unread = self.extras(KIND).filter(|extra| NamedView::read(extra).is_err()).cloned();
        self.edit_extras(KIND, unread.chain(views.iter().map(NamedView::to_extra)))
    }
}

#[cfg(test)]
mod tests {
    use crate::design::Design;
    use crate::diagnostic::Source;

    #[test]
    fn a_bad_view_gets_one_warning_that_says_why() {
        for (attributes, complaint) in [
            (r#"view="A" x="-5" y="0" width="9" height="9""#, None),
            (r#"view=" " x="0" y="0" width="9" height="9""#, Some("no name")),
            (r#"view="A" x="left" y="0" width="9" height="9""#, Some("`x`")),
            (r#"view="A" x="0" y="0" width="0" height="9""#, Some("`width`")),
            (r#"view="A" x="0" y="0" width="9""#, Some("`height`")),
        ] {
            let text = format!("<design><?latchwork {attributes}?></design>");
            let (design, problems) = Design::parse(Source::from_text("views.xml", text));
            assert_eq!(problems.len(), usize::from(complaint.is_some()), "{attributes}");
            for (problem, complaint) in problems.iter().zip(complaint) {
                assert!(!problem.is_error() && problem.render(design.source()).contains(complaint));
            }
        }
    }
}
