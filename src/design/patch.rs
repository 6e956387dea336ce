//! Changes to XML text that leave every other byte alone, and new XML in the style of the old.

use super::xml::{Attribute, Element};

/// An element that is yet to be written, or an instruction if its name starts with `?`.
pub struct Tag {
    pub name: &'static str,
    pub attributes: Vec<(String, String)>,
    pub children: Vec<Tag>,
}

impl Tag {
    pub fn new<const N: usize>(name: &'static str, attributes: [(&str, String); N]) -> Self {
        let attributes = attributes.into_iter().map(|(name, value)| (name.to_owned(), value)).collect();
        Self { name, attributes, children: Vec::new() }
    }

    pub fn with(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }
}

/// A place for new elements, and the white space that goes before each.
#[derive(Clone)]
pub struct Gap {
    offset: usize,
    lead: String,
}

pub struct Patches<'a> {
    text: &'a str,
    line_end: &'static str,
    /// One level of indentation.
    step: String,
    replacements: Vec<(usize, usize, String)>,
}

impl<'a> Patches<'a> {
    pub fn new(text: &'a str) -> Self {
        let first_break = text.find(['\r', '\n']).map_or("", |offset| &text[offset..]);
        let line_end = ["\r\n", "\r"].into_iter().find(|end| first_break.starts_with(end)).unwrap_or("\n");
        let indented = text.split(line_end).take(1000).find_map(|line| {
            let content = line.trim_start_matches([' ', '\t']);
            (content.starts_with('<') && content.len() < line.len())
                .then(|| &line[..line.len() - content.len()])
        });
        Self { text, line_end, step: indented.unwrap_or("\t").to_owned(), replacements: Vec::new() }
    }

    pub fn finish(mut self) -> String {
        // The sort is stable, so insertions at one place keep their order.
        self.replacements.sort_by_key(|&(start, end, _)| (start, end));
        let added: usize = self.replacements.iter().map(|(.., text)| text.len()).sum();
        let mut result = String::with_capacity(self.text.len() + added);
        let mut copied = 0;
        for (start, end, text) in self.replacements {
            result.push_str(&self.text[copied..start.max(copied)]);
            result.push_str(&text);
            copied = copied.max(end);
        }
        result + &self.text[copied..]
    }

    /// Gives `element` this attribute, in place of any that it has.
    pub fn set_attribute(&mut self, element: &Element<'_>, name: &str, value: &str) {
        match element.attribute(name) {
            Some(attribute) => self.set_value(attribute, value),
            None => {
                let end =
                    element.attributes.last().map_or(element.name_span().end(), |a| a.value_span.end() + 1);
                self.replacements.push((end, end, format!(" {name}=\"{}\"", escaped(value))));
            }
        }
    }

    pub fn set_value(&mut self, attribute: &Attribute<'_>, value: &str) {
        self.replacements.push((attribute.value_span.start(), attribute.value_span.end(), escaped(value)));
    }

    pub fn remove_attribute(&mut self, attribute: &Attribute<'_>) {
        let start = self.text[..attribute.name_span.start()].trim_end().len();
        self.replacements.push((start, attribute.value_span.end() + 1, String::new()));
    }

    /// Removes an element, and its line if it had one to itself. Comments and instructions inside it stay.
    pub fn remove(&mut self, element: &Element<'_>) {
        let (start, end) = (element.span.start(), element.span.end());
        let lead = self.own_line_lead(element);
        let (mut kept, mut rest) = (String::new(), &self.text[start + 1..end]);
        while let Some(opening) = rest.find('<') {
            rest = &rest[opening..];
            let closing =
                [("<!--", "-->"), ("<?", "?>")].into_iter().find(|(opener, _)| rest.starts_with(opener));
            let length = closing.and_then(|(_, closer)| Some(rest.find(closer)? + closer.len()));
            kept.extend(length.into_iter().flat_map(|length| [lead, &rest[..length]]));
            rest = &rest[length.unwrap_or(1)..];
        }
        self.replacements.push((start - lead.len(), end, kept));
    }

    /// Removes an element with all that is inside it.
    pub fn discard(&mut self, element: &Element<'_>) {
        let start = element.span.start() - self.own_line_lead(element).len();
        self.replacements.push((start, element.span.end(), String::new()));
    }

    fn own_line_lead(&self, element: &Element<'_>) -> &'a str {
        let after = self.text[element.span.end()..].trim_start_matches([' ', '\t']);
        if after.starts_with(['\r', '\n']) { self.lead_of(element.span.start()) } else { "" }
    }

    pub fn replace(&mut self, element: &Element<'_>, tag: &Tag) {
        let mut text = String::new();
        self.write(&mut text, tag, "");
        self.replacements.push((element.span.start(), element.span.end(), text));
    }

    /// The line end and indentation before `offset`, if nothing else stands there.
    fn lead_of(&self, offset: usize) -> &'a str {
        let before = self.text[..offset].trim_end_matches([' ', '\t']);
        let line_end = ["\r\n", "\n", "\r"].into_iter().find(|end| before.ends_with(end));
        line_end.map_or("", |end| &self.text[before.len() - end.len()..offset])
    }

    /// The gap that follows an element, and any comment on the same line.
    pub fn after(&self, element: &Element<'_>) -> Gap {
        let rest = &self.text[element.span.end()..];
        let remark =
            (rest.trim_start_matches([' ', '\t']).starts_with("<!--")).then(|| rest.find("-->")).flatten();
        let offset = element.span.end() + remark.map_or(0, |end| end + 3);
        Gap { offset, lead: self.lead_of(element.span.start()).to_owned() }
    }

    pub fn insert(&mut self, gap: &Gap, tags: impl IntoIterator<Item = Tag>) {
        let mut text = String::new();
        tags.into_iter().for_each(|tag| self.write(&mut text, &tag, &gap.lead));
        if !text.is_empty() {
            self.replacements.push((gap.offset, gap.offset, text));
        }
    }

    /// Adds children to `parent`: in `gap` if there is one, and else at its end.
    pub fn append(&mut self, parent: &Element<'_>, gap: Option<Gap>, tags: Vec<Tag>) {
        if tags.is_empty() {
            return;
        }
        if let Some(gap) = gap {
            return self.insert(&gap, tags);
        }
        let outer = match self.lead_of(parent.span.start()) {
            "" if parent.span.start() == 0 => self.line_end,
            lead => lead,
        };
        let lead = self.deeper(outer);
        match parent.end_tag {
            Some(end_tag) => {
                let offset = self.text[..end_tag.start()].trim_end().len();
                self.insert(&Gap { offset, lead }, tags);
                if offset == end_tag.start() {
                    self.replacements.push((offset, offset, outer.to_owned()));
                }
            }
            None => {
                let mut text = ">".to_owned();
                tags.iter().for_each(|tag| self.write(&mut text, tag, &lead));
                let start = self.text[..parent.span.end() - 2].trim_end().len();
                self.replacements.push((
                    start,
                    parent.span.end(),
                    format!("{text}{outer}</{}>", parent.name),
                ));
            }
        }
    }

    fn deeper(&self, lead: &str) -> String {
        if lead.is_empty() { String::new() } else { format!("{lead}{}", self.step) }
    }

    fn write(&self, text: &mut String, tag: &Tag, lead: &str) {
        text.extend([lead, "<", tag.name]);
        for (name, value) in &tag.attributes {
            text.extend([" ", name, "=\"", &escaped(value), "\""]);
        }
        if tag.children.is_empty() {
            return text.push_str(if tag.name.starts_with('?') { "?>" } else { " />" });
        }
        text.push('>');
        let inner = self.deeper(lead);
        tag.children.iter().for_each(|child| self.write(text, child, &inner));
        text.extend([lead, "</", tag.name, ">"]);
    }
}

/// Safe inside either kind of quote. A reader would turn raw tabs and line ends into spaces.
fn escaped(value: &str) -> String {
    let mut text = String::with_capacity(value.len());
    for character in value.chars() {
        match character {
            '&' => text.push_str("&amp;"),
            '<' => text.push_str("&lt;"),
            '>' => text.push_str("&gt;"),
            '"' => text.push_str("&quot;"),
            '\'' => text.push_str("&apos;"),
            '\t' | '\n' | '\r' => text.push_str(&format!("&#{};", u32::from(character))),
            // XML has no way to write these.
            '\0'..='\x1F' | '\u{FFFE}' | '\u{FFFF}' => text.push('\u{FFFD}'),
            _ => text.push(character),
        }
    }
    text
}
