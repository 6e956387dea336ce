//! Dresses egui in the picture's fonts and theme.

use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::epaint::AlphaFromCoverage;
use bevy_egui::egui::text::LayoutJob;
use bevy_egui::egui::{
    self, Color32, FontData, FontDefinitions, FontFamily, FontId, Stroke, TextStyle, vec2,
};

use super::{Screen, UiSystems};
use crate::app::appearance::Appearance;
use crate::app::looks::Look;
use crate::scene::{Face, Ink, MONO_ADVANCE, Theme};

const BODY_SIZE: f32 = 14.0;
const BOLD_SANS: &str = "bold";
const BOLD_MONO: &str = "bold mono";
const BOLD_MONO_FILE: &[u8] = include_bytes!("../../../assets/fonts/JetBrainsMono-ExtraBold.ttf");

pub fn plugin(app: &mut App) {
    let systems = (install_fonts.run_if(run_once), apply_theme.run_if(resource_changed::<Appearance>));
    app.add_systems(EguiPrimaryContextPass, systems.in_set(UiSystems::Begin));
}

pub fn colour(theme: &Theme, ink: Ink) -> Color32 {
    tint(theme, ink, 1.0)
}

pub fn tint(theme: &Theme, ink: Ink, strength: f32) -> Color32 {
    let [red, green, blue] = theme.tint(ink, strength);
    Color32::from_rgb(red, green, blue)
}

/// On a panel of the paper's colour, a text field would not show.
pub fn shade_fields(ui: &mut egui::Ui) {
    let visuals = ui.visuals_mut();
    visuals.text_edit_bg_color =
        Some(visuals.panel_fill.lerp_to_gamma(visuals.widgets.inactive.weak_bg_fill, 0.3));
}

/// Gives a panel's text its own size and weight.
pub fn dress(ui: &mut egui::Ui, look: Look) {
    // New fonts are there only from the next frame on.
    let is_bold = look.bold && ui.fonts(|fonts| fonts.definitions().families.contains_key(&bold(BOLD_MONO)));
    let (scale, style) = (look.percent as f32 / 100.0, ui.style_mut());
    for font in style.text_styles.values_mut() {
        font.size *= scale;
        if is_bold {
            font.family = bold(if font.family == FontFamily::Monospace { BOLD_MONO } else { BOLD_SANS });
        }
    }
    let spacing = &mut style.spacing;
    spacing.interact_size *= scale;
    spacing.icon_width *= scale;
    spacing.icon_width_inner *= scale;
}

fn bold(name: &str) -> FontFamily {
    FontFamily::Name(name.into())
}

/// The body's font, for text that is `size` large in a panel that is not zoomed.
pub fn font_of_size(ui: &egui::Ui, size: f32) -> FontId {
    FontId { size: zoomed(ui, size), ..TextStyle::Body.resolve(ui.style()) }
}

/// The font that is nearest to one of the picture's.
pub fn font_of_face(context: &egui::Context, face: Face, size: f32) -> FontId {
    let has_bold = || context.fonts(|fonts| fonts.definitions().families.contains_key(&bold(BOLD_SANS)));
    match face {
        Face::Mono => FontId::monospace(size),
        Face::Bold if has_bold() => FontId::new(size, bold(BOLD_SANS)),
        _ => FontId::proportional(size),
    }
}

/// A length that grows with the panel's text.
pub fn zoomed(ui: &egui::Ui, length: f32) -> f32 {
    length * TextStyle::Body.resolve(ui.style()).size / BODY_SIZE
}

/// Of monospaced text.
pub fn letter_width(ui: &egui::Ui) -> f32 {
    TextStyle::Monospace.resolve(ui.style()).size * MONO_ADVANCE
}

/// Of a list in monospaced text.
pub fn row_height(ui: &egui::Ui) -> f32 {
    ui.text_style_height(&TextStyle::Monospace).round() + 1.0
}

/// For a panel whose contents matter more than its buttons.
pub fn compact(ui: &mut egui::Ui) {
    let spacing = ui.spacing_mut();
    spacing.button_padding = vec2(6.0, 1.0);
    spacing.item_spacing.x = 4.0;
}

/// A row of a panel's controls. They do not grow with its text, as the hall need not read them.
pub fn controls(ui: &mut egui::Ui, add: impl FnOnce(&mut egui::Ui)) {
    ui.scope(|ui| {
        ui.set_style(ui.ctx().global_style());
        compact(ui);
        shade_fields(ui);
        ui.horizontal_wrapped(add);
    });
}

/// A message, with what it has in backticks set as code.
pub fn prose(ui: &egui::Ui, text: &str, ink: Color32) -> LayoutJob {
    let mut job = LayoutJob::default();
    for (piece, style) in text.split('`').zip([TextStyle::Body, TextStyle::Monospace].iter().cycle()) {
        let format = egui::TextFormat::simple(style.resolve(ui.style()), ink);
        job.append(piece, 0.0, egui::TextFormat { valign: egui::Align::Center, ..format });
    }
    job
}

fn install_fonts(mut screen: Screen) {
    let mut fonts = FontDefinitions::default();
    for (name, face, family) in
        [("sans", Face::Sans, FontFamily::Proportional), ("mono", Face::Mono, FontFamily::Monospace)]
    {
        fonts.font_data.insert(name.to_owned(), Arc::new(FontData::from_static(face.file())));
        fonts.families.entry(family).or_default().insert(0, name.to_owned());
    }
    for (name, file, fallback) in [
        (BOLD_SANS, Face::Bold.file(), FontFamily::Proportional),
        (BOLD_MONO, BOLD_MONO_FILE, FontFamily::Monospace),
    ] {
        fonts.font_data.insert(name.to_owned(), Arc::new(FontData::from_static(file)));
        let faces = [name.to_owned()].into_iter().chain(fonts.families[&fallback].clone()).collect();
        fonts.families.insert(bold(name), faces);
    }
    screen.context().set_fonts(fonts);
}

fn apply_theme(mut screen: Screen, appearance: Res<Appearance>) {
    let (context, theme) = (screen.context(), &appearance.theme);
    let grey = |strength| tint(theme, Ink::Outline, strength);
    let is_stark = *theme == Theme::CONTRAST;
    // Ctrl with + and - are our own commands, as the view must know the scale too.
    context.options_mut(|options| options.zoom_with_keyboard = false);
    context.set_theme(if theme.is_dark() { egui::Theme::Dark } else { egui::Theme::Light });
    context.global_style_mut(|style| {
        style.text_styles = [
            (TextStyle::Small, FontId::proportional(12.0)),
            (TextStyle::Body, FontId::proportional(BODY_SIZE)),
            (TextStyle::Button, FontId::proportional(BODY_SIZE)),
            (TextStyle::Heading, FontId::proportional(17.0)),
            (TextStyle::Monospace, FontId::monospace(13.0)),
        ]
        .into();
        style.spacing.button_padding = vec2(9.0, 4.0);
        style.spacing.item_spacing = vec2(6.0, 4.0);
        style.interaction.selectable_labels = false;

        let visuals = &mut style.visuals;
        visuals.panel_fill = grey(0.045);
        visuals.window_fill = colour(theme, Ink::Paper);
        visuals.window_stroke = Stroke::new(1.0, grey(if is_stark { 1.0 } else { 0.25 }));
        visuals.weak_text_color = Some(grey(if is_stark { 0.9 } else { 0.68 }));
        visuals.extreme_bg_color = colour(theme, Ink::Paper);
        visuals.selection.stroke.color = colour(theme, Ink::Text);
        visuals.selection.bg_fill = tint(theme, Ink::Control, 0.3);
        visuals.error_fg_color = colour(theme, Ink::Fault);
        visuals.hyperlink_color = colour(theme, Ink::Control);
        // Bevy blends in linear light, which thins dark text and thickens light text.
        visuals.text_options.alpha_from_coverage = if theme.is_dark() {
            AlphaFromCoverage::Linear
        } else {
            AlphaFromCoverage::TwoCoverageMinusCoverageSq
        };
        // A blinking caret would keep the window drawing.
        visuals.text_cursor.blink = false;
        let widgets = &mut visuals.widgets;
        widgets.noninteractive.bg_stroke.color = grey(if is_stark { 0.7 } else { 0.18 });
        widgets.inactive.bg_stroke = if is_stark { Stroke::new(1.0, grey(1.0)) } else { Stroke::NONE };
        for (widget, shade) in
            [(&mut widgets.inactive, 0.12), (&mut widgets.hovered, 0.19), (&mut widgets.active, 0.27)]
        {
            (widget.bg_fill, widget.weak_bg_fill) = (grey(shade + 0.05), grey(shade));
            widget.corner_radius = 4.into();
        }
        for widget in [&mut widgets.noninteractive, &mut widgets.inactive] {
            widget.fg_stroke.color = colour(theme, Ink::Text);
        }
    });
}
