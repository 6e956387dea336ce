//! Dresses egui in the picture's fonts and theme.

use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::epaint::AlphaFromCoverage;
use bevy_egui::egui::{
    self, Color32, FontData, FontDefinitions, FontFamily, FontId, Stroke, TextStyle, vec2,
};

use super::{Screen, UiSystems};
use crate::app::appearance::Appearance;
use crate::scene::{Face, Ink, Theme};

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

fn install_fonts(mut screen: Screen) {
    let mut fonts = FontDefinitions::default();
    for (name, face, family) in
        [("sans", Face::Sans, FontFamily::Proportional), ("mono", Face::Mono, FontFamily::Monospace)]
    {
        fonts.font_data.insert(name.to_owned(), Arc::new(FontData::from_static(face.file())));
        fonts.families.entry(family).or_default().insert(0, name.to_owned());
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
            (TextStyle::Body, FontId::proportional(14.0)),
            (TextStyle::Button, FontId::proportional(14.0)),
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
