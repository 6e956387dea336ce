//! The Problems panel, its count in the menu bar, and its marks on the canvas.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::text::{LayoutJob, TextWrapping};
use bevy_egui::egui::{self, Align2, Button, Color32, FontId, Painter, Pos2, RichText, Sense, Ui, vec2};

use super::dock::Tab;
use super::overlay::painter;
use super::style::{colour, font_of_size, tint, zoomed};
use super::{Screen, UiSystems};
use crate::app::appearance::Appearance;
use crate::app::commands::Command;
use crate::app::document::Document;
use crate::app::edit::{Finder, Mode};
use crate::app::find::Found;
use crate::app::pace::Pace;
use crate::app::problems::{Problems, canvas_hint, culprit};
use crate::app::readouts::Readouts;
use crate::app::selection::Selection;
use crate::app::view::View;
use crate::diagnostic::Severity;
use crate::editor::Item;
use crate::scene::{Ink, Theme};

/// In points: three lines, which the message and its hint share.
const ROW_HEIGHT: f32 = 56.0;
const MARK_RADIUS: f32 = 6.5;
/// With more parts at fault than this, they are marked only from near by.
const MOST_MARKS: usize = 2000;
const NEAR_ZOOM: f32 = 0.4;

pub fn plugin(app: &mut App) {
    app.add_systems(
        EguiPrimaryContextPass,
        (show.in_set(UiSystems::Panels), mark.in_set(UiSystems::Tooltip)),
    );
}

const fn ink(severity: Severity) -> Ink {
    match severity {
        Severity::Error => Ink::Fault,
        Severity::Warning => Ink::Active,
    }
}

/// Returns the command for the panel if it was clicked.
pub fn count_ui(ui: &mut Ui, problems: &Problems, theme: &Theme) -> Option<Command> {
    let worst = if problems.errors > 0 { Severity::Error } else { Severity::Warning };
    let button = Button::new(RichText::new(format!("⚠ {}", problems.summary()?)).small());
    let response = ui.add(button.fill(tint(theme, ink(worst), 0.14))).on_hover_text("List the problems");
    response.clicked().then_some(Command::ToggleProblems)
}

/// An error is round and a warning is a triangle, for those who cannot tell their colours apart.
fn badge(painter: &Painter, theme: &Theme, centre: Pos2, severity: Severity) {
    let (fill, paper) = (colour(theme, ink(severity)), colour(theme, Ink::Paper));
    let corners =
        [vec2(0.0, -1.25), vec2(1.2, 0.95), vec2(-1.2, 0.95)].map(|corner| centre + corner * MARK_RADIUS);
    painter.add(match severity {
        Severity::Error => egui::Shape::circle_filled(centre, MARK_RADIUS, fill),
        Severity::Warning => egui::Shape::convex_polygon(corners.to_vec(), fill, egui::Stroke::NONE),
    });
    painter.text(centre, Align2::CENTER_CENTER, "!", FontId::proportional(11.0), paper);
}

fn show(
    mut screen: Screen,
    (document, problems, appearance): (Res<Document>, Res<Problems>, Res<Appearance>),
    (mut selection, mut readouts, mut pace): (ResMut<Selection>, ResMut<Readouts>, ResMut<Pace>),
    mut finds: MessageWriter<Found>,
) {
    let (theme, mut clicked) = (&appearance.theme, None);
    screen.tab(Tab::Problems, |ui| {
        let Some(summary) = problems.summary() else { return drop(ui.weak("No problems.")) };
        ui.weak(summary);
        ui.spacing_mut().item_spacing.y = 0.0;
        let area = egui::ScrollArea::vertical().auto_shrink(false);
        area.show_rows(ui, zoomed(ui, ROW_HEIGHT), problems.errors + problems.warnings, |ui, rows| {
            for row in rows {
                if let Some(problem) = problems.order.get(row).and_then(|&index| document.problems.get(index))
                {
                    let (id, hint) = (culprit(&document, problem), canvas_hint(problem));
                    let is_selected = id.is_some() && id == selection.component();
                    let response =
                        row_ui(ui, theme, problem.severity, [&problem.message, &hint], is_selected);
                    let whole = || format!("{}\n{hint}", problem.message).replace('`', "");
                    if response.on_hover_ui(|ui| drop(ui.label(whole()))).clicked() {
                        clicked = id;
                    }
                } else if let Some(printed) =
                    document.project().program_warnings.get(row.wrapping_sub(problems.order.len()))
                {
                    let mut lines = printed.lines().map(|line| line.trim_start_matches("warning: ").trim());
                    let (message, place) =
                        (lines.next().unwrap_or_default(), lines.next().unwrap_or_default());
                    let place = format!("in the program {}", place.trim_start_matches("--> "));
                    row_ui(ui, theme, Severity::Warning, [message, &place], false).on_hover_ui(|ui| {
                        drop(ui.add(egui::Label::new(RichText::new(printed).monospace()).extend()))
                    });
                }
            }
        });
    });
    let Some(id) = clicked else { return };
    pace.animate();
    if document.circuit()[id].drawings.is_empty() {
        *selection = Selection::of([Item::Part(id)]);
        readouts.say(format!("{} is not drawn. The Inspector shows it", document.circuit()[id].name));
    } else {
        finds.write(Found::Part(id));
    }
}

fn row_ui(
    ui: &mut Ui,
    theme: &Theme,
    severity: Severity,
    words: [&str; 2],
    is_selected: bool,
) -> egui::Response {
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), zoomed(ui, ROW_HEIGHT)), Sense::CLICK);
    let (painter, visuals) = (ui.painter(), ui.visuals());
    if is_selected || response.hovered() {
        painter.rect_filled(rect, 4, tint(theme, if is_selected { Ink::Control } else { Ink::Outline }, 0.1));
    }
    painter.hline(rect.x_range(), rect.top(), visuals.widgets.noninteractive.bg_stroke);
    badge(painter, theme, rect.min + vec2(11.0, 13.0), severity);
    let lay_out = |text: &str, size: f32, max_rows: usize| {
        let mut job =
            LayoutJob::simple(text.replace('`', ""), font_of_size(ui, size), Color32::PLACEHOLDER, 0.0);
        job.wrap = TextWrapping { max_width: rect.width() - 32.0, max_rows, ..default() };
        painter.layout_job(job)
    };
    let (corner, message) = (rect.min + vec2(25.0, 5.0), lay_out(words[0], 13.0, 2));
    let hint = lay_out(words[1], 12.0, 3 - message.rows.len().min(2));
    painter.galley(corner + vec2(0.0, message.size().y), hint, visuals.weak_text_color());
    painter.galley(corner, message, visuals.text_color());
    response
}

fn mark(
    mut screen: Screen,
    (document, problems, mode): (Res<Document>, Res<Problems>, Res<Mode>),
    (view, appearance, finder): (Res<View>, Res<Appearance>, Finder),
) {
    if problems.marks.is_empty() || !(mode.is_editing || screen.shows(Tab::Problems)) {
        return;
    }
    let parts: Vec<_> = match problems.marks.len() {
        ..=MOST_MARKS => problems.marks.keys().copied().collect(),
        _ if view.zoom() < NEAR_ZOOM => return,
        _ => finder.items_near(document.scene(), view.visible()).into_iter().filter_map(Item::part).collect(),
    };
    let painter = painter(&mut screen, &view);
    for id in parts {
        let Some((&severity, rect)) = problems.marks.get(&id).zip(Item::Part(id).bounds(document.design()))
        else {
            continue;
        };
        let corner = view.window_from_design(Vec2::new(rect.right() as f32, rect.y as f32));
        if view.canvas().contains(corner) {
            badge(&painter, &appearance.theme, egui::pos2(corner.x - 3.0, corner.y + 1.0), severity);
        }
    }
}
