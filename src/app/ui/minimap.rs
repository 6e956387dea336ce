//! The whole design in a corner of the canvas, while only a part of it is in sight.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Color32, ColorImage, Sense, StrokeKind, TextureHandle, TextureOptions, Ui};

use super::style::{colour, tint};
use super::{Screen, UiSystems, to_egui};
use crate::app::appearance::Appearance;
use crate::app::document::Document;
use crate::app::index::{CELL_SIZE, Index};
use crate::app::inside::Insides;
use crate::app::pace::Pace;
use crate::app::presenting::Presentation;
use crate::app::render::overview;
use crate::app::view::View;
use crate::scene::Ink;

/// In points.
const GREATEST_SIZE: Vec2 = Vec2::new(190.0, 140.0);
const INSET: f32 = 12.0;
const BORDER: f32 = 4.0;
const SMALLEST_MARKER: f32 = 6.0;
/// The share of the design's area.
const MOST_IN_SIGHT: f32 = 0.85;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Overlay));
}

#[derive(Default)]
struct Map {
    /// The square of the design that the image covers, or will when it is painted.
    square: Option<Rect>,
    painting: Option<Task<Image>>,
    texture: Option<TextureHandle>,
}

#[derive(SystemParam)]
struct Minimap<'w, 's> {
    view: ResMut<'w, View>,
    pace: ResMut<'w, Pace>,
    appearance: Res<'w, Appearance>,
    index: Res<'w, Index>,
    map: Local<'s, Map>,
}

fn show(
    mut screen: Screen,
    mut minimap: Minimap,
    (document, presentation, insides): (Res<Document>, Res<Presentation>, Res<Insides>),
) {
    if document.is_changed() || minimap.appearance.is_changed() {
        minimap.map.square = None;
    }
    // Painting it in every frame of a drag would take a core.
    if document.editor.has_open_step() || insides.trail().next().is_some() {
        return;
    }
    let (design, canvas, sight) = (minimap.view.design(), minimap.view.canvas(), minimap.view.visible());
    let has_room = canvas.size().cmpge(2.0 * GREATEST_SIZE).all();
    // It would hide more of the design than is out of sight.
    let is_needless = (sight.intersect(design).size() / design.size()).element_product() > MOST_IN_SIGHT
        || sight.union(design) == sight;
    if !presentation.has_minimap || presentation.is_full_screen || !has_room || is_needless {
        return;
    }
    let context = screen.context();
    let zoom = (GREATEST_SIZE / design.size()).min_element();
    let square = minimap.paint(&context, zoom);
    let size = design.size() * zoom + 2.0 * BORDER;
    egui::Area::new(egui::Id::new("minimap"))
        .fixed_pos((canvas.max - INSET - size).to_array())
        .fade_in(false)
        .show(&context, |ui| minimap.ui(ui, size, zoom, square));
}

impl Minimap<'_, '_> {
    /// Sees to an image with a texel for each pixel, and returns the square that it covers.
    fn paint(&mut self, context: &egui::Context, zoom: f32) -> Rect {
        let design = self.view.design();
        let side =
            (overview::SIDE as f32 / (zoom * context.pixels_per_point())).max(design.size().max_element());
        let square = Rect { min: design.min, max: design.min + side };
        if self.map.square != Some(square) {
            let (lists, look) = (self.index.lists_within(design.inflate(CELL_SIZE)), self.appearance.clone());
            let job = async move { overview::paint(square, &lists, &look.theme, look.shows_control) };
            let painting = Some(AsyncComputeTaskPool::get().spawn(job));
            *self.map = Map { square: Some(square), painting, texture: self.map.texture.take() };
        }
        if let Some(painting) = &mut self.map.painting {
            self.pace.poll();
            if let Some(texels) = check_ready(painting).and_then(|image| image.data) {
                let image = ColorImage::from_rgba_premultiplied([overview::SIDE; 2], &texels);
                self.map.texture = Some(context.load_texture("minimap", image, TextureOptions::LINEAR));
                self.map.painting = None;
                self.pace.animate();
            }
        }
        square
    }

    fn ui(&mut self, ui: &mut Ui, size: Vec2, zoom: f32, square: Rect) {
        let (frame, response) = ui.allocate_exact_size(size.to_array().into(), Sense::click_and_drag());
        let (theme, design, painter) = (&self.appearance.theme, self.view.design(), ui.painter_at(frame));
        let (paper, edge) = (colour(theme, Ink::Paper), tint(theme, Ink::Outline, 0.5));
        painter.rect(frame, 3, paper, (1.0, edge), StrokeKind::Inside);
        if let Some(texture) = &self.map.texture {
            let used = to_egui(Rect { min: Vec2::ZERO, max: design.size() / square.size() });
            painter.image(texture.id(), frame.shrink(BORDER), used, Color32::WHITE);
        }
        let origin = Vec2::new(frame.min.x, frame.min.y) + BORDER;
        let sight = self.view.visible();
        let marker = Rect::from_center_size(
            origin + (sight.center() - design.min) * zoom,
            (sight.size() * zoom).max(Vec2::splat(SMALLEST_MARKER)),
        );
        let ink = colour(theme, Ink::Active);
        painter.rect(
            to_egui(marker).intersect(frame),
            0,
            ink.gamma_multiply(0.08),
            (2.0, ink),
            StrokeKind::Inside,
        );
        if let Some(at) = response.interact_pointer_pos() {
            let place = design.min + (Vec2::new(at.x, at.y) - origin) / zoom;
            self.view.centre_on(place.clamp(design.min, design.max));
            self.pace.animate();
        }
    }
}
