//! Beside each line: its breakpoint, its stage, its address and its machine word.

use bevy_egui::egui::{
    self, Align2, Painter, PopupCloseBehavior, Rect, Sense, Shape, Stroke, TextStyle, Ui, pos2, vec2,
};

use super::{Options, Scene, stages};
use crate::app::program::{Breakpoint, SourceFile};
use crate::app::ui::style::{colour, letter_width, tint};
use crate::app::ui::text_editor::{Page, Strip};
use crate::app::ui::watches::condition_ui;
use crate::mips::CodeLine;
use crate::scene::Ink;
use crate::sim::Simulator;
use crate::text::{self, Token};

/// In letters: what the addresses and the machine words must leave for the line numbers and the text.
const LEAST_REST: f32 = 36.0;
const WORD_DIGITS: usize = 8;

/// In letters. A column that is left out has none.
#[derive(Clone, Copy)]
pub struct Columns {
    stage: usize,
    address: usize,
    word: usize,
}

impl Columns {
    pub fn fitting(ui: &Ui, options: Options, simulator: &Simulator) -> Self {
        let stage =
            simulator.stage_names().iter().map(|name| name.chars().count()).max().unwrap_or(1).clamp(1, 6);
        let code =
            simulator.program().into_iter().flat_map(|program| &program.sections).filter(|it| it.is_code());
        let last = code.map(|section| section.address.saturating_add(section.size)).max().unwrap_or(0);
        let mut columns =
            Self { stage, address: format!("{last:04x}").len().next_multiple_of(2), word: WORD_DIGITS };
        let has_room =
            |columns: Self| ui.available_width() / letter_width(ui) - columns.width() >= LEAST_REST;
        if !options.shows_addresses.unwrap_or(has_room(Self { word: 0, ..columns })) {
            columns.address = 0;
        }
        if !options.shows_words.unwrap_or(has_room(columns)) {
            columns.word = 0;
        }
        columns
    }

    pub const fn has_addresses(self) -> bool {
        self.address > 0
    }

    pub const fn has_words(self) -> bool {
        self.word > 0
    }

    /// Where the stage, the address, the word and the text start.
    fn starts(self) -> [f32; 4] {
        let spaced = |letters: usize| if letters > 0 { letters as f32 + 1.0 } else { 0.0 };
        let address = spaced(self.stage) + 0.2;
        [0.0, address, address + spaced(self.address), address + spaced(self.address) + spaced(self.word)]
    }

    pub fn width(self) -> f32 {
        self.starts()[3]
    }
}

pub struct Margin<'a> {
    pub page: &'a Page,
    pub columns: Columns,
    pub expands: bool,
    pub scene: Scene<'a>,
}

impl Margin<'_> {
    /// The instructions that a row stands for. A line that is expanded leaves them to the rows below it.
    fn words<'a>(&self, file: &'a SourceFile, strip: &Strip) -> &'a [CodeLine] {
        match (file.code_at(strip.line), strip.below) {
            (Some(code), 0) if code.is_as_written || !self.expands => &code.words,
            (Some(code), below @ 1..) => code.words.get(below - 1..below).unwrap_or_default(),
            _ => &[],
        }
    }

    fn x_of(&self, column: f32) -> f32 {
        self.page.margin.min + column * self.page.cell.x
    }

    pub fn paint(&self, ui: &Ui, file: &SourceFile) {
        let (Scene { simulator, theme, .. }, page) = (self.scene, self.page);
        let (painter, font) = (ui.painter_at(page.area), TextStyle::Monospace.resolve(ui.style()));
        let (stages, [_, address_at, word_at, _]) = (stages(simulator), self.columns.starts());
        let (weak, mut bands) = (ui.visuals().weak_text_color(), Vec::new());
        let rule = page.text.left() - page.cell.x / 2.0;
        painter.vline(rule, page.area.y_range(), (1.0, tint(theme, Ink::Outline, 0.12)));
        for strip in &page.strips {
            if let Some(breakpoint) = file.breakpoints.get(&strip.line).filter(|_| strip.below == 0) {
                self.dot(&painter, strip, breakpoint, file.code_at(strip.line).is_some());
            }
            let words = self.words(file, strip);
            let Some(first) = words.first() else { continue };
            let write = |x: f32, text: String| {
                painter.text(pos2(x, strip.rect.top()), Align2::LEFT_TOP, text, font.clone(), weak);
            };
            if self.columns.has_addresses() {
                write(
                    self.x_of(address_at),
                    format!("{:0digits$x}", first.address, digits = self.columns.address),
                );
            }
            if self.columns.has_words() {
                write(
                    self.x_of(word_at),
                    format!("{:08x}{}", first.word, if words.len() > 1 { "…" } else { "" }),
                );
            }
            if strip.below > 0 {
                let corner =
                    pos2(page.origin + indentation(file, strip.line) * page.cell.x, strip.rect.top());
                let (text, ink) = (format!("› {}", first.text), tint(theme, Ink::Note, 0.85));
                ui.painter_at(page.text).text(corner, Align2::LEFT_TOP, text, font.clone(), ink);
            }
            let holds = |address: Option<u32>| words.iter().any(|word| Some(word.address) == address);
            let own: Vec<usize> = (0..stages.len()).filter(|&stage| holds(stages[stage])).collect();
            if let Some(&stage) = own.first() {
                let fill = if stage == 0 {
                    tint(theme, Ink::WriteFill, 0.8)
                } else {
                    tint(theme, Ink::ReadFill, 0.6)
                };
                bands.push(Shape::rect_filled(strip.rect.intersect(page.area), 0, fill));
                self.badge(ui, strip, &own);
            }
            if holds(self.scene.singled_out()) {
                let ink = colour(theme, if simulator.fault().is_some() { Ink::Fault } else { Ink::Active });
                painter.rect_stroke(
                    strip.rect.shrink2(vec2(1.0, 0.0)),
                    3,
                    (2.0, ink),
                    egui::StrokeKind::Middle,
                );
            }
        }
        ui.painter().set(page.underlay, Shape::Vec(bands));
    }

    /// A line that is in several stages shows the first, and a plus.
    fn badge(&self, ui: &Ui, strip: &Strip, stages: &[usize]) {
        let (Scene { simulator, theme, .. }, painter) = (self.scene, ui.painter_at(self.page.area));
        let mut font = TextStyle::Monospace.resolve(ui.style());
        let room = self.x_of(-0.4)..=self.x_of(self.columns.stage as f32 + 0.5);
        let plate = Rect::from_x_y_ranges(room, strip.rect.y_range()).shrink(1.0);
        let Some(name) = simulator.stage_names().get(stages[0]) else {
            painter.text(plate.center(), Align2::CENTER_CENTER, "▶", font, colour(theme, Ink::Active));
            return;
        };
        painter.rect_filled(plate, 3, colour(theme, if stages[0] == 0 { Ink::Active } else { Ink::Control }));
        let name: String =
            name.chars().take(self.columns.stage).chain((stages.len() > 1).then_some('+')).collect();
        font.size *= 0.92 * (self.columns.stage as f32 / name.chars().count() as f32).min(1.0);
        painter.text(plate.center(), Align2::CENTER_CENTER, name, font, colour(theme, Ink::Paper));
    }

    fn dot_centre(&self, strip: &Strip) -> egui::Pos2 {
        strip.rect.left_center() + vec2(self.page.cell.x, 0.0)
    }

    /// One with a condition is a diamond, and one that cannot stop anything is hollow.
    fn dot(&self, painter: &Painter, strip: &Strip, breakpoint: &Breakpoint, has_code: bool) {
        let (centre, radius) = (self.dot_centre(strip), 0.62 * self.page.cell.x);
        let (ink, is_armed) = (colour(self.scene.theme, Ink::Fault), has_code && breakpoint.is_armed());
        let (fill, stroke) = (if is_armed { ink } else { egui::Color32::TRANSPARENT }, Stroke::new(1.3, ink));
        if breakpoint.condition.trim().is_empty() {
            painter.circle(centre, radius, fill, stroke);
        } else {
            let corners = [vec2(0.0, -1.2), vec2(1.2, 0.0), vec2(0.0, 1.2), vec2(-1.2, 0.0)];
            painter.add(Shape::convex_polygon(corners.map(|it| centre + it * radius).to_vec(), fill, stroke));
        }
    }

    /// All of the gutter sets a breakpoint, as that is easier to hit than the dot.
    pub fn respond(&self, ui: &Ui, file: &mut SourceFile, menu_line: &mut usize) {
        let gutter = self.page.area.with_max_x(self.page.text.left() - self.page.cell.x);
        let response = ui.interact(gutter, ui.id().with("gutter"), Sense::CLICK);
        let pointer = response.hover_pos().or(response.interact_pointer_pos());
        let strip =
            pointer.and_then(|pointer| self.page.strips.iter().find(|strip| strip.rect.contains(pointer)));
        if let Some(strip) = strip {
            if response.clicked() {
                file.toggle_breakpoint(strip.line);
            } else if response.secondary_clicked() {
                *menu_line = file.line_to_break_at(strip.line);
                file.breakpoints.entry(*menu_line).or_default();
            }
            if strip.below == 0 && !file.breakpoints.contains_key(&strip.line) {
                let ink = tint(self.scene.theme, Ink::Fault, 0.3);
                ui.painter_at(gutter).circle_filled(self.dot_centre(strip), 0.62 * self.page.cell.x, ink);
            }
            response.clone().on_hover_ui_at_pointer(|ui| self.tooltip_ui(ui, file, strip));
        }
        let menu =
            egui::Popup::context_menu(&response).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
        menu.show(|ui| self.menu_ui(ui, file, *menu_line));
    }

    fn tooltip_ui(&self, ui: &mut Ui, file: &SourceFile, strip: &Strip) {
        const MOST_WORDS: usize = 8;
        let (stages, names) = (stages(self.scene.simulator), self.scene.simulator.stage_names());
        for word in self.words(file, strip).iter().take(MOST_WORDS) {
            let own = names.iter().zip(&stages).filter(|(_, address)| **address == Some(word.address));
            let own: String = own.map(|(name, _)| format!("  {name}")).collect();
            let text = format!("{:08x}  {:08x}  {}{own}", word.address, word.word, word.text);
            ui.add(egui::Label::new(egui::RichText::new(text).monospace()).extend());
        }
        if let Some(breakpoint) =
            file.breakpoints.get(&strip.line).filter(|it| !it.condition.trim().is_empty())
        {
            ui.label(format!("Stops if {}", breakpoint.condition));
        }
        ui.weak("Click for a breakpoint; right-click for its condition");
    }

    fn menu_ui(&self, ui: &mut Ui, file: &mut SourceFile, line: usize) {
        let Some(breakpoint) = file.breakpoints.get_mut(&line) else { return ui.close() };
        ui.set_width(300.0);
        ui.label(format!("Stop at line {} only if", line + 1));
        let field = condition_ui(ui, breakpoint, f32::INFINITY);
        if ui.input(|input| input.key_pressed(egui::Key::Enter)) {
            ui.close();
        } else if ui.memory(|memory| memory.focused().is_none()) {
            field.request_focus();
        }
        if let Some(error) = &breakpoint.error {
            ui.add(egui::Label::new(egui::RichText::new(error).color(ui.visuals().error_fg_color)).wrap());
        }
        if ui.button("Clear the breakpoint").clicked() {
            file.breakpoints.remove(&line);
            ui.close();
        }
    }
}

/// The column of the line's mnemonic.
fn indentation(file: &SourceFile, number: usize) -> f32 {
    let line = file.buffer.line(number);
    let letters: Vec<char> = file.buffer.text().slice(line.around(0..0)).chars().collect();
    let keyword = text::assembly(&letters, &mut 0).iter().position(|&token| token == Token::Keyword);
    line.column_of(line.places.start + keyword.unwrap_or(0)) as f32
}
