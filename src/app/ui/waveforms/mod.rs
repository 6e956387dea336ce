//! The Waveforms panel: its rows, and the ways to choose them.

mod plot;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Align2, Button, Popup, ScrollArea, Sense, TextEdit, TextStyle, Ui, vec2};

use self::plot::Plot;
use super::dock::Tab;
use super::style::{colour, shade_fields, tint};
use super::{Screen, UiSystems};
use crate::app::appearance::Appearance;
use crate::app::clock::{Clock, Machine, Request};
use crate::app::commands::Command;
use crate::app::document::Document;
use crate::app::find::Found;
use crate::app::pace::Pace;
use crate::app::selection::Selection;
use crate::app::waves::{Wave, Waves};
use crate::circuit::{Circuit, SignalId};
use crate::scene::{Format, Ink, MONO_ADVANCE};

const MOST_MATCHES: usize = 10;
const ZOOM_STEP: f64 = 1.5;
/// In letters.
const VALUE_WIDTH: usize = 10;
const WIDEST_NAME: usize = 30;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Panels));
}

/// What is typed to add a wire, and what it fits.
#[derive(Default)]
struct Search {
    text: String,
    /// By name, as the design may change meanwhile.
    matches: Vec<String>,
}

#[derive(SystemParam)]
struct Panel<'w, 's> {
    waves: ResMut<'w, Waves>,
    document: Res<'w, Document>,
    machine: Res<'w, Machine>,
    clock: Res<'w, Clock>,
    appearance: Res<'w, Appearance>,
    selection: ResMut<'w, Selection>,
    requests: MessageWriter<'w, Request>,
    finds: MessageWriter<'w, Found>,
    search: Local<'s, Search>,
}

fn show(mut screen: Screen, mut panel: Panel, mut pace: ResMut<Pace>, mut was_shown: Local<bool>) {
    let before = (panel.waves.list.clone(), panel.waves.span);
    screen.tab(Tab::Waveforms, |ui| {
        panel.tools_ui(ui);
        panel.plot_ui(ui);
    });
    let is_shown = screen.shows(Tab::Waveforms);
    panel.waves.is_wanted = is_shown;
    let has_appeared = !std::mem::replace(&mut *was_shown, is_shown) && is_shown;
    if has_appeared || (&before.0, before.1) != (&panel.waves.list, panel.waves.span) {
        pace.animate();
    }
}

/// Undrawn wires too. Short names come first.
fn matches(circuit: &Circuit, query: &str) -> Vec<String> {
    let words: Vec<String> = query.split_whitespace().map(str::to_lowercase).collect();
    let fits = |name: &String| {
        let name = name.to_lowercase();
        !words.is_empty() && words.iter().all(|word| name.contains(word))
    };
    let mut names: Vec<String> =
        circuit.all_signals().map(|(id, _)| circuit.signal_name(id)).filter(fits).collect();
    names.sort_by_key(String::len);
    names.truncate(MOST_MATCHES);
    names
}

fn signal_named(circuit: &Circuit, name: &str) -> Option<SignalId> {
    let port = circuit.find_port(crate::design::Direction::Out, name)?;
    Some(circuit[port.component].signal(port.index))
}

impl Panel<'_, '_> {
    fn tools_ui(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            self.search_ui(ui);
            let (circuit, selected) = (self.document.circuit(), self.selection.signal);
            let key = Command::AddWaveform.entry().keys.join(" or ");
            let button = ui.add_enabled(selected.is_some(), Button::new("Add selected wire"));
            let help = format!("Click a wire on the canvas, or point at one and press {key}");
            if button.on_hover_text(&help).on_disabled_hover_text(help).clicked() {
                selected.map(|signal| self.waves.add(circuit, signal));
            }
            ui.separator();
            let span = &mut self.waves.span;
            let share = ((self.machine.0.cycle() as f64 + 0.5 - span.start) / span.length).clamp(0.0, 1.0);
            for (sign, factor, help) in
                [("−", 1.0 / ZOOM_STEP, "More cycles"), ("+", ZOOM_STEP, "Fewer cycles")]
            {
                if ui.button(sign).on_hover_text(help).clicked() {
                    span.zoom(factor, share);
                }
            }
            if ui.add_enabled(!self.waves.list.is_empty(), Button::new("Clear")).clicked() {
                self.waves.list.clear();
            }
        });
    }

    fn search_ui(&mut self, ui: &mut Ui) {
        shade_fields(ui);
        let (circuit, Search { text, matches: found }) = (self.document.circuit(), &mut *self.search);
        let field = ui.add(TextEdit::singleline(text).hint_text("Add a wire by name").desired_width(170.0));
        if field.changed() {
            *found = matches(circuit, text);
        }
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        let mut chosen = found.first().filter(|_| is_entered).cloned();
        let list = Popup::from_response(&field).open(!text.trim().is_empty());
        let shown = list.layout(egui::Layout::top_down_justified(egui::Align::Min)).width(240.0).show(|ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            if found.is_empty() {
                ui.weak("No wire has that in its name.");
            }
            for (index, name) in found.iter().enumerate() {
                if ui.selectable_label(index == 0, name).clicked() {
                    chosen = Some(name.clone());
                }
            }
        });
        if let Some(signal) = chosen.as_ref().and_then(|name| signal_named(circuit, name)) {
            self.waves.add(circuit, signal);
        }
        let is_left = !field.has_focus() && shown.is_some_and(|list| !list.response.contains_pointer());
        if chosen.is_some() || is_left {
            *self.search = Search::default();
        }
    }

    fn plot_ui(&mut self, ui: &mut Ui) {
        let (circuit, font) = (self.document.circuit(), TextStyle::Monospace.resolve(ui.style()));
        let names = self.waves.list.iter().map(|wave| circuit.signal_name(wave.signal).chars().count());
        let letters = names.max().unwrap_or(0).clamp(8, WIDEST_NAME) + VALUE_WIDTH + 3;
        let whole = ui.available_rect_before_wrap();
        let margin = (letters as f32 * font.size * MONO_ADVANCE).min(whole.width() * 0.45);
        let (area, height) = (whole.with_min_x(whole.left() + margin), (font.size * 1.9).round());
        let theme = self.appearance.theme.clone();
        let plot = Plot { area, span: self.waves.span, font, theme: &theme };
        let painter = ui.painter_at(area);
        plot.paint_axis(&painter, height, self.machine.0.cycle(), self.clock.explored());
        ui.allocate_space(vec2(0.0, height));
        if self.waves.list.is_empty() {
            let text = "Add a wire to see its value in each cycle.";
            let (font, ink) = (TextStyle::Body.resolve(ui.style()), ui.visuals().weak_text_color());
            painter.text(area.center(), Align2::CENTER_CENTER, text, font, ink);
        }
        // Over the plot the wheel moves through time, and over the names through the rows.
        let (wheel, pinch) = match ui.rect_contains_pointer(area) {
            true => {
                ui.input_mut(|input| (std::mem::take(&mut input.smooth_scroll_delta), input.zoom_delta()))
            }
            false => (egui::Vec2::ZERO, 1.0),
        };
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for wave in self.waves.list.clone() {
                let (_, row) = ui.allocate_space(vec2(whole.width(), height));
                if ui.is_rect_visible(row) {
                    self.name_ui(ui, row.with_max_x(area.left()), wave, &plot);
                    plot.paint_wave(
                        &ui.painter_at(area),
                        row.y_range(),
                        wave,
                        &self.waves,
                        self.document.circuit(),
                    );
                }
            }
        });
        self.steer(ui, &plot, wheel.x + wheel.y, pinch);
    }

    /// The left button moves the cursor, and any other drags the plot.
    fn steer(&mut self, ui: &Ui, plot: &Plot, wheel: f32, pinch: f32) {
        let reach = plot.area.with_max_x(plot.area.right() - ui.spacing().scroll.bar_width);
        let response = ui.interact(reach, ui.id().with("plot"), Sense::click_and_drag());
        let (explored, span) = (self.clock.explored(), &mut self.waves.span);
        let is_pointing =
            response.is_pointer_button_down_on() && ui.input(|input| input.pointer.primary_down());
        let dragged = if is_pointing { 0.0 } else { response.drag_delta().x };
        if wheel + dragged != 0.0 {
            span.scroll(-f64::from((wheel + dragged) / plot.cycle_width()), explored);
        }
        if let Some(at) = response.hover_pos().filter(|_| pinch != 1.0) {
            span.zoom(f64::from(pinch), f64::from((at.x - plot.area.left()) / plot.area.width()));
        }
        let pointed = response.interact_pointer_pos().filter(|_| is_pointing || response.clicked());
        let cycle = pointed.map(|at| plot.cycle_at(at.x));
        let is_elsewhere = |&cycle: &u64| {
            let now = self.machine.0.cycle();
            cycle < now || cycle > now && !self.machine.0.is_stopped()
        };
        self.requests.write_batch(cycle.filter(is_elsewhere).map(Request::GoTo));
    }

    fn name_ui(&mut self, ui: &Ui, place: egui::Rect, wave: Wave, plot: &Plot) {
        let (circuit, simulator) = (self.document.circuit(), &self.machine.0);
        let (name, response) =
            (circuit.signal_name(wave.signal), ui.interact(place, ui.id().with(wave.signal), Sense::click()));
        let is_selected =
            self.selection.signal.is_some_and(|signal| circuit.behind_buses(signal) == wave.signal);
        if is_selected || response.hovered() {
            let fill = tint(plot.theme, Ink::Highlight, if is_selected { 0.25 } else { 0.1 });
            ui.painter().rect_filled(place.shrink(1.0), 3, fill);
        }
        let (inner, value) = (place.shrink2(vec2(4.0, 0.0)), simulator.value(wave.signal));
        let text = wave.format.spell(value, 0, simulator);
        let short = plot::shortened_value(&text, VALUE_WIDTH);
        let (font, ink) = (plot.font.clone(), colour(plot.theme, plot::ink_of(circuit, wave, value)));
        let written = ui.painter_at(place).text(inner.right_center(), Align2::RIGHT_CENTER, short, font, ink);
        let room = ((written.left() - inner.left()) / (plot.font.size * MONO_ADVANCE) - 0.9) as usize;
        let (font, ink) = (plot.font.clone(), colour(plot.theme, Ink::Note));
        ui.painter_at(place).text(
            inner.left_center(),
            Align2::LEFT_CENTER,
            plot::shortened(&name, room),
            font,
            ink,
        );
        let response =
            response.on_hover_text(format!("{name} = {text}\nRight-click for its format, or to remove it."));
        if response.double_clicked() {
            self.finds.write(Found::Signal(wave.signal));
        } else if response.clicked() {
            *self.selection = Selection::of_wire(wave.signal);
        }
        response.context_menu(|ui| self.menu_ui(ui, wave));
    }

    fn menu_ui(&mut self, ui: &mut Ui, wave: Wave) {
        let (list, width) = (&mut self.waves.list, self.document.circuit().width(wave.signal));
        let Some(index) = list.iter().position(|&each| each == wave) else { return };
        for (format, name) in Format::ALL.into_iter().filter(|(format, _)| format.suits(width)) {
            ui.selectable_value(&mut list[index].format, format, name);
        }
        ui.separator();
        for (label, other) in [("Move up", index.wrapping_sub(1)), ("Move down", index + 1)] {
            if ui.add_enabled(other < list.len(), Button::new(label)).clicked() {
                list.swap(index, other);
            }
        }
        if ui.button("Show on the canvas").clicked() {
            self.finds.write(Found::Signal(wave.signal));
        }
        if ui.button("Remove").clicked() {
            list.remove(index);
        }
    }
}
