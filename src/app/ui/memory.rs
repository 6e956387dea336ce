//! The memory, a word to a row, with the words that the program has written marked.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Align2, Sense, TextEdit, TextStyle, Ui, vec2};

use super::cells::{Cells, legend_ui};
use super::dock::Tab;
use super::style::{colour, controls, letter_width, row_height, tint};
use super::tooltip::NOT_YET;
use super::{Screen, UiSystems};
use crate::app::document::Document;
use crate::app::inspect::{Inquiry, STACK_POINTER, name_of};
use crate::logic::known;
use crate::scene::Ink;
use crate::sim::Cell;

/// A longer list could not be scrolled to the pixel.
const PAGE_WORDS: u64 = 1 << 16;
/// What is listed round an address that is in no named region.
const BLOCK_BYTES: u32 = 1 << 16;
/// A region that starts here or above, and is no section, is a stack.
const STACKS_FROM: u32 = 0x7000_0000;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Panels));
}

#[derive(Clone, PartialEq)]
struct Region {
    name: String,
    start: u32,
    words: u64,
    /// The stack is listed from its top, where it is used first.
    is_descending: bool,
}

impl Region {
    fn new(name: &str, start: u32, bytes: u64, is_descending: bool) -> Self {
        let words = (u64::from(start & 3) + bytes).div_ceil(4);
        Self { name: name.to_owned(), start: start & !3, words, is_descending }
    }

    /// It leads from a row to the number of its word, and back.
    const fn turned(&self, index: u64) -> u64 {
        if self.is_descending { self.words - 1 - index } else { index }
    }

    const fn address(&self, row: u64) -> u32 {
        self.start.wrapping_add((4 * self.turned(row)) as u32)
    }

    fn row_of(&self, address: u32) -> Option<u64> {
        let word = u64::from(address.wrapping_sub(self.start) / 4);
        (word < self.words).then(|| self.turned(word))
    }
}

/// The data first, and the code last.
fn regions(document: &Document) -> Vec<Region> {
    let program = document.program();
    let sections = |is_code| {
        let own = program.into_iter().flat_map(|it| &it.sections).filter(move |it| it.is_code() == is_code);
        own.map(|section| Region::new(&section.name, section.address, section.size.into(), false))
    };
    let given = program.into_iter().flat_map(|program| program.regions.iter().copied());
    let built = document.circuit().all_nodes().filter_map(|(_, node)| node.part.memory.as_ref()?.stack);
    let mut stacks: Vec<Region> = Vec::new();
    for (start, bytes) in given.filter(|&(start, _)| start >= STACKS_FROM).chain(built) {
        if stacks.iter().all(|stack| stack.row_of(start).is_none()) {
            stacks.push(Region::new("Stack", start, bytes, true));
        }
    }
    let heap = program.and_then(|program| program.heap.clone());
    let heap = heap.map(|heap| Region::new("Heap", heap.start, (heap.end - heap.start).into(), false));
    sections(false)
        .chain(stacks)
        .chain(heap)
        .chain(sections(true))
        .filter(|region| region.words > 0)
        .collect()
}

#[derive(Default)]
struct MemoryPanel {
    /// A program that is assembled anew has other regions, so the one in sight goes by its name and its start.
    shown: Option<Region>,
    page: u64,
    query: String,
    /// In rows.
    top: f32,
    row_height: f32,
}

fn show(mut screen: Screen, mut cells: Cells, mut panel: Local<MemoryPanel>) {
    screen.tab(Tab::Memory, |ui| panel.ui(ui, &mut cells));
}

impl MemoryPanel {
    fn ui(&mut self, ui: &mut Ui, cells: &mut Cells) {
        let (regions, wanted) = (regions(&cells.document), cells.inspection.wanted_address.take());
        let Some(mut region) = self.region_for(wanted, &regions, cells) else {
            return drop(ui.weak("This design has no memory to show."));
        };
        controls(ui, |ui| self.places_ui(ui, &regions, &mut region, cells));
        let is_other = self.shown.as_ref() != Some(&region);
        let stack_top =
            || cells.machine.0.cell(STACK_POINTER)?.low().filter(|_| is_other && region.is_descending);
        let wanted_row = wanted.or_else(stack_top).and_then(|address| region.row_of(address));
        let has_turned = is_other || wanted_row.is_some_and(|row| row / PAGE_WORDS != self.page);
        self.page = wanted_row.map_or(self.page, |row| row / PAGE_WORDS);
        let written = tint(cells.theme(), Ink::Outline, 0.12);
        controls(ui, |ui| {
            cells.tools_ui(ui, Tab::Memory);
            legend_ui(ui, [("written", written), ("last", colour(cells.theme(), Ink::WriteFill))]);
        });
        cells.complaint_ui(ui, Tab::Memory);

        let (first, height, room) = (self.page * PAGE_WORDS, row_height(ui), ui.available_height());
        let mut area = egui::ScrollArea::vertical().id_salt((&region.name, self.page)).auto_shrink(false);
        let offset = self.top * height;
        if std::mem::replace(&mut self.row_height, height) != height {
            area = area.vertical_scroll_offset(offset);
        }
        if let Some(top) = wanted_row.map(|row| (row % PAGE_WORDS) as f32 * height)
            && (has_turned || !(offset..offset + room - 1.5 * height).contains(&top))
        {
            // What is on the stack lies above its pointer, and an array goes on below its label.
            let rows_above = (room * if region.is_descending { 0.7 } else { 0.2 } / height).floor();
            area = area.vertical_scroll_offset((top - rows_above * height).max(0.0));
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        let shown =
            area.show_rows(ui, height, (region.words - first).min(PAGE_WORDS) as usize, |ui, rows| {
                rows.for_each(|row| word_ui(ui, region.address(first + row as u64), cells));
            });
        (self.top, self.shown) = (shown.state.offset.y / height, Some(region));
    }

    fn region_for(&self, wanted: Option<u32>, regions: &[Region], cells: &Cells) -> Option<Region> {
        if let Some(address) = wanted {
            let start = address & !(BLOCK_BYTES - 1);
            let block = || Region::new(&format!("{start:08x}"), start, BLOCK_BYTES.into(), false);
            return Some(
                regions.iter().find(|region| region.row_of(address).is_some()).cloned().unwrap_or_else(block),
            );
        }
        let again = self.shown.as_ref().and_then(|shown| {
            let named = || regions.iter().filter(|region| region.name == shown.name);
            let is_block = shown.name == format!("{:08x}", shown.start);
            let is_there = is_block
                && (0..shown.words).any(|row| cells.machine.0.memory().word(shown.address(row)).is_some());
            named()
                .find(|region| region.start == shown.start)
                .or(named().next())
                .or(is_there.then_some(shown))
        });
        again.or(regions.first()).cloned()
    }

    fn places_ui(&mut self, ui: &mut Ui, regions: &[Region], shown: &mut Region, cells: &mut Cells) {
        let menu = ui.menu_button(format!("{} ⏷", shown.name), |ui| {
            for region in regions {
                let item =
                    egui::Button::new(&region.name).shortcut_text(format!("{:08x}", region.address(0)));
                if ui.add(item).clicked() {
                    (*shown, self.page, cells.inspection.follows_stack) = (region.clone(), 0, false);
                }
            }
        });
        menu.response.on_hover_text("The part of the memory that is listed");
        let last_page = (shown.words - 1) / PAGE_WORDS;
        self.page = self.page.min(last_page);
        if last_page > 0 {
            ui.add(egui::DragValue::new(&mut self.page).range(0..=last_page).prefix("Page "));
        }
        let follows = ui.checkbox(&mut cells.inspection.follows_stack, "Follow $sp");
        if follows.on_hover_text("Keep the top of the stack in sight").changed() {
            cells.pace.animate();
        }
        let field = TextEdit::singleline(&mut self.query)
            .font(TextStyle::Monospace)
            .hint_text("Go to label or address");
        let width = (ui.available_size_before_wrap().x - 10.0).max(12.0 * letter_width(ui));
        let is_left = ui.add(field.desired_width(width)).lost_focus();
        if is_left && ui.input(|input| input.key_pressed(egui::Key::Enter)) && !self.query.trim().is_empty() {
            cells.inquiries.write(Inquiry::Show(self.query.trim().to_owned()));
            cells.pace.animate();
        }
    }
}

/// A word's bytes in address order.
fn characters(word: u32, little_endian: bool) -> String {
    let bytes = if little_endian { word.to_le_bytes() } else { word.to_be_bytes() };
    bytes
        .iter()
        .map(|&byte| if byte == b' ' || byte.is_ascii_graphic() { char::from(byte) } else { '·' })
        .collect()
}

/// Its labels or its instruction, and the registers that point at it.
fn notes(address: u32, cells: &Cells) -> [String; 2] {
    let (simulator, program) = (&cells.machine.0, cells.document.program());
    let labels = program.into_iter().flat_map(|program| program.labels.range(address..=address | 3));
    let mut names: Vec<String> =
        labels.flat_map(|(_, names)| names).map(|name| format!("{name}: ")).collect();
    if program.is_some_and(|program| program.sections.iter().any(|it| it.is_code() && it.holds(address))) {
        names.extend(simulator.instruction_at(address).map(|fetched| fetched.text + " "));
    }
    // Small numbers are seldom addresses.
    let points = |&cell: &Cell| {
        simulator.cell(cell).and_then(|it| it.low()).is_some_and(|it| it > 0xFF && it & !3 == address)
    };
    let pointers =
        (1..32).map(Cell::Register).filter(points).map(|cell| format!(" {}", name_of(cell, &cells.document)));
    [names.concat(), pointers.collect()]
}

fn word_ui(ui: &mut Ui, address: u32, cells: &mut Cells) {
    let (row, _) = ui.allocate_exact_size(vec2(ui.available_width(), row_height(ui)), Sense::hover());
    let (letter, font, weak) =
        (letter_width(ui), TextStyle::Monospace.resolve(ui.style()), ui.visuals().weak_text_color());
    let painter = ui.painter().clone();
    let write = |column: f32, text: &str, ink| {
        painter.text(
            row.left_center() + vec2(column * letter, 0.0),
            Align2::LEFT_CENTER,
            text,
            font.clone(),
            ink,
        );
    };
    let (simulator, end) = (&cells.machine.0, 10.4 + cells.radixes.of(Tab::Memory).columns(32));
    let (memory, cell) = (simulator.memory(), Cell::Word(address));
    let fill = match memory.last_store {
        Some((_, stored)) if stored & !3 == address => Some(colour(cells.theme(), Ink::WriteFill)),
        _ => memory.was_written(address).then(|| tint(cells.theme(), Ink::Outline, 0.12)),
    };
    let text = memory.word(address).and_then(known).map(|word| characters(word, memory.little_endian));
    if cells.playback.awaited_store(cells.document.circuit(), simulator) == Some(address) {
        write(10.4, NOT_YET, weak);
    } else if memory.word(address).is_none() {
        write(10.4, "unmapped", weak);
    } else {
        let place = row.with_min_x(row.left() + 10.4 * letter).with_max_x(row.left() + end * letter);
        cells.cell_ui(ui, cell, [row, place], fill);
        if !cells.is_edited(cell) {
            let [labels, pointers] = notes(address, cells);
            write(end + 2.0, &text.unwrap_or_default(), weak);
            write(end + 8.0, &labels, colour(cells.theme(), Ink::Control));
            if !pointers.is_empty() {
                let column = end + 8.0 + labels.chars().count() as f32;
                write(column, &format!("←{pointers}"), colour(cells.theme(), Ink::Active));
            }
        }
    }
    write(0.4, &format!("{address:08x}"), weak);
}
