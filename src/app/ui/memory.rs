//! The program's data and the stack, with the words that it has written marked.

use bevy_egui::egui::{self, Align2, RichText, Sense, TextStyle, Ui, vec2};

use super::style::{colour, tint};
use super::tooltip::NOT_YET;
use crate::app::document::Document;
use crate::app::flow::Playback;
use crate::logic::known;
use crate::scene::{Ink, MONO_ADVANCE, Theme};
use crate::sim::Simulator;

/// A longer list could not be scrolled to the pixel.
const PAGE_WORDS: u64 = 1 << 16;
const STACK_POINTER: u32 = 29;

struct Region<'a> {
    name: &'a str,
    start: u32,
    words: u64,
    /// The stack is listed from its top, where it is used first.
    is_descending: bool,
}

impl<'a> Region<'a> {
    fn new(name: &'a str, start: u32, bytes: u64, is_descending: bool) -> Self {
        Self { name, start: start & !3, words: (u64::from(start & 3) + bytes).div_ceil(4), is_descending }
    }

    const fn address(&self, row: u64) -> u32 {
        let word = if self.is_descending { self.words - 1 - row } else { row };
        self.start.wrapping_add((4 * word) as u32)
    }
}

fn regions(document: &Document) -> Vec<Region<'_>> {
    let sections = document.program().into_iter().flat_map(|program| &program.sections);
    let data = sections
        .filter(|section| !section.is_code())
        .map(|section| Region::new(&section.name, section.address, section.size.into(), false));
    let mut stacks: Vec<_> =
        document.circuit().nodes().filter_map(|(_, node)| node.part.memory.as_ref()?.stack).collect();
    stacks.sort_unstable();
    stacks.dedup();
    let stacks = stacks.into_iter().map(|(start, bytes)| Region::new("Stack", start, bytes, true));
    data.chain(stacks).filter(|region| region.words > 0).collect()
}

#[derive(Default)]
pub struct MemoryPanel {
    region: usize,
    page: u64,
}

impl MemoryPanel {
    pub fn ui(
        &mut self,
        ui: &mut Ui,
        document: &Document,
        simulator: &Simulator,
        playback: &Playback,
        theme: &Theme,
    ) {
        let regions = regions(document);
        if regions.is_empty() {
            ui.weak("There is no data section and no stack.");
            return;
        }
        self.region = self.region.min(regions.len() - 1);
        ui.horizontal_wrapped(|ui| self.header_ui(ui, &regions, theme));
        let (region, first) = (&regions[self.region], self.page * PAGE_WORDS);
        let height = ui.text_style_height(&TextStyle::Monospace).round() + 1.0;
        ui.spacing_mut().item_spacing.y = 0.0;
        let awaited = playback.awaited_store(document.circuit(), simulator);
        let area = egui::ScrollArea::vertical().id_salt(self.region).auto_shrink(false);
        area.show_rows(ui, height, (region.words - first).min(PAGE_WORDS) as usize, |ui, range| {
            for address in range.map(|row| region.address(first + row as u64)) {
                word_ui(ui, address, awaited == Some(address), height, simulator, theme);
            }
        });
    }

    fn header_ui(&mut self, ui: &mut Ui, regions: &[Region], theme: &Theme) {
        ui.spacing_mut().button_padding = vec2(6.0, 1.0);
        for (index, region) in regions.iter().enumerate() {
            ui.selectable_value(&mut self.region, index, region.name);
        }
        let last_page = (regions[self.region].words - 1) / PAGE_WORDS;
        self.page = self.page.min(last_page);
        if last_page > 0 {
            ui.add(egui::DragValue::new(&mut self.page).range(0..=last_page).prefix("Page "));
        }
        ui.separator();
        ui.label(RichText::new(" written ").small().background_color(tint(theme, Ink::Outline, 0.12)));
        ui.label(RichText::new(" last written ").small().background_color(colour(theme, Ink::WriteFill)));
    }
}

/// A word's bytes in address order.
fn characters(word: u32, little_endian: bool) -> String {
    let bytes = if little_endian { word.to_le_bytes() } else { word.to_be_bytes() };
    bytes.map(char::from).iter().map(|&letter| if letter.is_control() { '·' } else { letter }).collect()
}

fn word_ui(ui: &mut Ui, address: u32, is_awaited: bool, height: f32, simulator: &Simulator, theme: &Theme) {
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
    let (memory, font) = (simulator.memory(), TextStyle::Monospace.resolve(ui.style()));
    if memory.last_store.is_some_and(|(_, stored)| stored & !3 == address) {
        ui.painter().rect_filled(rect, 3, colour(theme, Ink::WriteFill));
    } else if memory.was_written(address) {
        ui.painter().rect_filled(rect, 3, tint(theme, Ink::Outline, 0.12));
    }
    let write = |column: f32, text: &str, ink| {
        let at = rect.left_center() + vec2(column * font.size * MONO_ADVANCE, 0.0);
        ui.painter().text(at, Align2::LEFT_CENTER, text, font.clone(), ink);
    };
    write(0.4, &format!("{address:08x}"), ui.visuals().weak_text_color());
    match memory.word(address).and_then(known) {
        _ if is_awaited => write(10.4, NOT_YET, ui.visuals().weak_text_color()),
        Some(word) => {
            let text = format!("{word:08x}  {}", characters(word, memory.little_endian));
            write(10.4, &text, tint(theme, Ink::Text, if word == 0 { 0.5 } else { 1.0 }));
        }
        None => write(10.4, "x", colour(theme, Ink::Invalid)),
    }
    let pointer = simulator.register_file().and_then(|file| simulator.register(file, STACK_POINTER)?.low());
    let labels = simulator.program().and_then(|program| program.labels.get(&address));
    let names = labels.into_iter().flatten().map(String::as_str);
    let names: Vec<_> = names.chain((pointer == Some(address)).then_some("← $sp")).collect();
    write(26.4, &names.join(" "), colour(theme, Ink::Control));
}
