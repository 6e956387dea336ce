//! Text that belongs to no part.

use super::properties::with_graphic;
use super::{Editor, Item, Landing};
use crate::design::{Design, Edit, Graphic, MAX_COORDINATE, Origin, Properties};
use crate::geometry::Rect;
use crate::parts::{Drawing, Symbol};

const FIRST_TEXT: &str = "Caption";

/// A design of SyncSim's parts gets a caption that SyncSim can draw.
pub fn caption_added(editor: &Editor, landing: &Landing) -> (Item, Edit) {
    let design = editor.design();
    let is_ours = |class: &str| class.starts_with("latchwork.");
    let is_for_syncsim =
        design.components().next().is_some() && !design.components().any(|(_, part)| is_ours(&part.class));
    let mut properties = Properties::default();
    properties.set("text", FIRST_TEXT);
    if is_for_syncsim {
        properties.set("border", 0);
    }
    let class = if is_for_syncsim { "mips.TextComponent" } else { "latchwork.Label" }.to_owned();
    let rect = Rect::new(0, 0, 60, 16);
    let caption = Graphic {
        class,
        rect: rect.shifted(landing.free_offset(editor, rect)),
        properties,
        origin: Origin(None),
    };
    let captions = design.captions().iter().cloned().chain([caption]).collect();
    (Item::Caption(design.captions().len()), Edit::Captions(captions))
}

/// Bare text fills its box, so the box changes with the text and the letters keep their size.
pub fn caption_reworded(design: &Design, index: usize, text: &str) -> Result<Edit, String> {
    const GONE: &str = "That caption is gone";
    let mut caption = design.captions().get(index).ok_or(GONE)?.clone();
    if text.trim().is_empty() {
        return Err("A caption needs a text. Delete removes it".into());
    }
    let old = Drawing::define(&caption, "", &mut Vec::new());
    caption.properties.set("text", text.replace('\n', "\\n"));
    let new = Drawing::define(&caption, "", &mut Vec::new());
    if old.symbol == Symbol::Label && old.text != new.text {
        let (before, after) = (extent(&old.text), extent(&new.text));
        let size = (old.rect.width as f32 / before[0]).min(old.rect.height as f32 / before[1]).max(6.0);
        [caption.rect.width, caption.rect.height] =
            after.map(|ems| ((ems * size).round() as i32).min(MAX_COORDINATE));
    }
    Ok(with_graphic(design, Item::Caption(index), 0, caption).ok_or(GONE)?)
}

/// About how wide and high the text is, at size 1.
fn extent(text: &str) -> [f32; 2] {
    let letters = text.lines().map(|line| line.chars().count()).max().unwrap_or(0).max(1);
    [0.56 * letters as f32, 1.2 * text.lines().count().max(1) as f32 - 0.2]
}
