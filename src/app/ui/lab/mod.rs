//! The router lab's panes.

mod bars;
mod settings;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Align2, Color32, LayerId, StrokeKind, TextureHandle, TextureOptions, vec2};

pub use self::bars::controls_ui;
use super::dock::place_canvas;
use super::easel::Easel;
use super::style::{colour, font_of_face, tint};
use super::{Screen, UiSystems, from_egui, to_egui};
use crate::app::appearance::Appearance;
use crate::app::document::OpenRequest;
use crate::app::lab::{HEADING_HEIGHT, Lab, Lane, is_in_lab};
use crate::app::pace::Pace;
use crate::app::presenting::Presentation;
use crate::app::view::View;
use crate::maze::{Frame, Method};
use crate::scene::{Area, Face, GridScene, Ink, Rgb, Spot, Theme, channel_picture};

/// In points. A narrower window has no room for the settings.
const LEAST_WIDTH_FOR_SETTINGS: f32 = 700.0;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.run_if(is_in_lab).in_set(UiSystems::Comparison));
}

/// A pane's cells as an image, with what it was made from.
struct Ground {
    texture: TextureHandle,
    made_from: (u64, Method, bool, Theme),
}

fn show(
    mut screen: Screen,
    (appearance, presentation): (Res<Appearance>, Res<Presentation>),
    (mut lab, mut view, mut pace): (ResMut<Lab>, ResMut<View>, ResMut<Pace>),
    mut requests: MessageWriter<OpenRequest>,
    mut grounds: Local<[Option<Ground>; 2]>,
) {
    place_canvas(egui::Rect::ZERO, &mut view, &mut pace);
    let (lab, theme, context) = (&mut *lab, &appearance.theme, screen.context());
    screen.panels("lab", |ui| {
        if !presentation.is_full_screen {
            bars::scrubber_ui(ui, lab);
            if ui.available_width() >= LEAST_WIDTH_FOR_SETTINGS {
                requests.write_batch(settings::ui(ui, lab, theme));
            }
        }
    });
    lab.room = from_egui(screen.free_area.0);
    if lab.lay_out() || context.input(|input| input.pointer.any_down() || !input.events.is_empty()) {
        pace.animate();
    }
    grounds.iter_mut().skip(lab.lanes.len()).for_each(|ground| *ground = None);
    if lab.shows_channel {
        return channel_pane(&context, lab, theme);
    }
    for (index, (lane, ground)) in lab.lanes.iter().zip(grounds.iter_mut()).enumerate() {
        let easel = Easel::new(&context, &lab.view, lab.pitch * index as f32, theme);
        grid_pane(&easel, lab, lane, ground, theme);
        heading(&easel, lab, [lane.method.algorithm.title(), &figures(lane), &lane.shot.caption], theme);
    }
}

fn rgb([red, green, blue]: Rgb) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

fn grid_pane(easel: &Easel, lab: &Lab, lane: &Lane, kept: &mut Option<Ground>, theme: &Theme) {
    let (grid, painter) = (&lab.sheet.grid, &easel.painter);
    let (scene, whole) = (lane.scene(grid, lab.shows_heat, theme), grid.frame());
    painter.rect_filled(painter.clip_rect(), 0, colour(theme, Ink::Paper));
    if !lane.is_about(grid) {
        return;
    }
    let made_from = (lane.edition, lane.method, lab.shows_heat, theme.clone());
    kept.take_if(|ground| ground.made_from != made_from);
    let ground = kept.get_or_insert_with(|| {
        let pixels = scene.ground().values().iter().copied().map(rgb).collect();
        let image = egui::ColorImage::new([whole.width(), whole.height()], pixels);
        let options = TextureOptions { minification: egui::TextureFilter::Linear, ..TextureOptions::NEAREST };
        Ground { texture: painter.ctx().load_texture("grid", image, options), made_from }
    });
    let all = egui::Rect::from_min_size(egui::Pos2::ZERO, vec2(1.0, 1.0));
    painter.image(ground.texture.id(), easel.rect(GridScene::area_of(whole)), all, Color32::WHITE);
    let sight = lab.view.visible();
    let sight = Area::around([sight.min, sight.max].map(|corner| Spot::new(corner.x, corner.y)));
    easel.paint_marks(&scene.marks(sight, lab.view.zoom()), 1.0);
    if let Some(cell) = lab.pointed {
        let stroke = (2.0, colour(theme, Ink::Highlight));
        painter.rect_stroke(
            easel.rect(GridScene::area_of(Frame::around([cell]))),
            2,
            stroke,
            StrokeKind::Outside,
        );
    }
}

fn figures(lane: &Lane) -> String {
    match lane.run() {
        Some(run) if !lane.is_busy() => {
            let (wire, milliseconds) =
                (lane.shot.trees.iter().map(Vec::len).sum::<usize>(), run.time.as_secs_f64() * 1e3);
            let decimals = if milliseconds < 10.0 { 2 } else { 0 };
            format!("Visited {}   Length {wire}   Time {milliseconds:.decimals$} ms", lane.shot.visited)
        }
        _ => "Routing…".to_owned(),
    }
}

fn channel_pane(context: &egui::Context, lab: &Lab, theme: &Theme) {
    let easel = Easel::new(context, &lab.view, Vec2::ZERO, theme);
    easel.painter.rect_filled(easel.painter.clip_rect(), 0, colour(theme, Ink::Paper));
    let Some((channel, routed)) = &lab.channel.routed else { return };
    easel.paint_marks(channel_picture(channel, routed, lab.step(), theme).marks(), 1.0);
    let last = lab.step().checked_sub(1).map(|step| &routed.trunks[routed.placed[step]]);
    let caption = match last {
        _ if lab.step() == lab.steps() => routed.verdict(channel),
        Some(trunk) => format!(
            "Trunk {} is the leftmost that may go on track {}",
            trunk.name,
            trunk.track.unwrap_or(0) + 1
        ),
        None => "The trunks are sorted by their left edges".to_owned(),
    };
    heading(&easel, lab, [lab.channel.rule.title(), "", &caption], theme);
}

fn heading(easel: &Easel, lab: &Lab, [title, figures, caption]: [&str; 3], theme: &Theme) {
    let (context, canvas) = (easel.painter.ctx(), easel.painter.clip_rect());
    let area = canvas.with_min_y(canvas.top() - HEADING_HEIGHT).with_max_y(canvas.top());
    let painter = context.layer_painter(LayerId::background()).with_clip_rect(to_egui(lab.room));
    painter.rect_filled(area, 0, tint(theme, Ink::Outline, 0.08));
    painter.rect_stroke(area.union(canvas), 0, (1.0, tint(theme, Ink::Outline, 0.3)), StrokeKind::Middle);
    let (painter, inner) = (painter.with_clip_rect(area), area.shrink2(vec2(10.0, 5.0)));
    let (ink, font) = (colour(theme, Ink::Text), |face, size| font_of_face(context, face, size));
    let title = painter.text(inner.left_top(), Align2::LEFT_TOP, title, font(Face::Bold, 16.0), ink);
    // A narrow pane gets smaller letters, so that nothing is cut off or overlaps.
    let fitted =
        |text: &str, room: f32| font(Face::Sans, (room / Face::Sans.width(text)).clamp(8.0, 15.0).floor());
    let figures_font = fitted(figures, inner.right() - title.right() - 16.0);
    painter.text(
        egui::pos2(inner.right(), title.center().y),
        Align2::RIGHT_CENTER,
        figures,
        figures_font,
        ink,
    );
    painter.text(
        inner.left_bottom(),
        Align2::LEFT_BOTTOM,
        caption,
        fitted(caption, inner.width()),
        colour(theme, Ink::Note),
    );
}
