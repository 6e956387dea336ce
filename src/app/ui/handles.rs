//! What is painted over the canvas while editing: halos, ports, the selection, guides and a new wire.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{
    self, Align2, Color32, CursorIcon, FontId, Painter, Pos2, Shape, Stroke, StrokeKind, vec2,
};

use super::easel::Easel;
use super::overlay::painter;
use super::style::{colour, tint};
use super::{Screen, UiSystems};
use crate::app::appearance::Appearance;
use crate::app::clock::Machine;
use crate::app::document::Document;
use crate::app::edit::{Aids, Arranging, Drag, Finder, Gesture, Grip, handles, is_editing};
use crate::app::entities::{Port, area, position};
use crate::app::selection::Selection;
use crate::app::view::View;
use crate::circuit::{PortId, PortPlace};
use crate::design::Direction;
use crate::editor::{Handle, Item, Verdict, bounds, pinned_segments};
use crate::geometry::{self, Point, Side};
use crate::scene::{Format, Ink};

/// Further out, halos and ports would only clutter the picture.
const LEAST_ZOOM_FOR_DETAIL: f32 = 0.55;
const LEAST_ZOOM_FOR_PINS: f32 = 0.25;
/// A larger selection gets one frame round it all.
const MOST_FRAMES: usize = 1500;
/// In points.
const PORT_RADIUS: f32 = 2.6;
const HANDLE_SIZE: f32 = 7.0;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.run_if(is_editing).in_set(UiSystems::Overlay)).add_systems(
        EguiPrimaryContextPass,
        show_glide.after(UiSystems::Comparison).before(UiSystems::Panels),
    );
}

#[derive(SystemParam)]
struct Sheet<'w, 's> {
    document: Res<'w, Document>,
    machine: Res<'w, Machine>,
    view: Res<'w, View>,
    appearance: Res<'w, Appearance>,
    selection: Res<'w, Selection>,
    gesture: Res<'w, Gesture>,
    aids: Res<'w, Aids>,
    finder: Finder<'w, 's>,
}

fn show_glide(mut screen: Screen, arranging: Res<Arranging>, view: Res<View>, appearance: Res<Appearance>) {
    if let Some((morph, share)) = arranging.glide() {
        Easel::new(&screen.context(), &view, Vec2::ZERO, &appearance.theme).paint(morph, share);
    }
}

fn show(mut screen: Screen, sheet: Sheet, arranging: Res<Arranging>) {
    if arranging.glide().is_some() {
        return;
    }
    let painter = painter(&mut screen, &sheet.view);
    if sheet.view.zoom() >= LEAST_ZOOM_FOR_PINS {
        for item in sheet.finder.items_near(sheet.document.scene(), sheet.view.visible()) {
            if sheet.view.zoom() >= LEAST_ZOOM_FOR_DETAIL {
                sheet.halo(&painter, item);
                sheet.ports(&painter, item);
            }
            sheet.pin(&painter, item);
        }
    }
    sheet.pinned_wires(&painter);
    sheet.selection(&painter);
    sheet.guides(&painter);
    sheet.drag(&painter);
    sheet.hint(&painter);
    if let Some(icon) = sheet.cursor() {
        screen.context().set_cursor_icon(icon);
    }
}

impl Sheet<'_, '_> {
    fn ink(&self, ink: Ink) -> Color32 {
        colour(&self.appearance.theme, ink)
    }

    /// See-through blue. Light is blended linearly, in which it shows far more on a dark ground.
    fn wash(&self, strength: f32) -> Color32 {
        self.ink(Ink::Control).gamma_multiply(if self.appearance.theme.is_dark() {
            strength * 0.8
        } else {
            strength
        })
    }

    fn spot(&self, place: Vec2) -> Pos2 {
        self.view.window_from_design(place).to_array().into()
    }

    fn point(&self, point: Point) -> Pos2 {
        self.spot(position(point))
    }

    fn rect(&self, rect: geometry::Rect) -> egui::Rect {
        egui::Rect::from_min_max(self.spot(area(rect).min), self.spot(area(rect).max))
    }

    fn place(&self, port: Port) -> Option<PortPlace> {
        self.document.circuit().node(port.id.component)?.place(port.direction, port.id.index)
    }

    fn halo(&self, painter: &Painter, item: Item) {
        let (design, has_buses) = (self.document.design(), self.document.circuit().has_buses);
        if let Some(rect) = item.bounds(design).filter(|_| self.aids.shows_halos && !has_buses) {
            let (rect, halo) = (self.rect(rect), design.router_settings().halo as f32 * self.view.zoom());
            painter.rect_stroke(rect, 0, (halo, self.wash(0.15)), StrokeKind::Outside);
        }
    }

    /// Those with no wire, and all of the part that is pointed at or selected. An open input is a red ring.
    /// While a wire is drawn, the ports that it fits are blue.
    fn ports(&self, painter: &Painter, item: Item) {
        let (Some(component), circuit) = (item.part(), self.document.circuit()) else { return };
        let (node, shows_all) = (&circuit[component], self.selection.component() == Some(component));
        let is_aimed_at = match self.gesture.aim {
            Some(Grip::Port(port)) => port.id.component == component,
            aim => aim == Some(Grip::Item(item)),
        };
        let start = match self.gesture.drag() {
            Some((&Drag::Connect { from, .. }, ..)) => Some(from),
            _ => None,
        };
        for (direction, index, place) in
            node.places().filter(|(.., place)| shows_all || place.visible || place.routed)
        {
            let port = Port { direction, id: PortId { component, index } };
            let width = |port: Port| circuit.port(port.direction, port.id).width;
            let fits = start.is_some_and(|start| start.direction != direction && width(start) == width(port));
            let is_open = direction == Direction::In && node.drivers[index].is_none();
            let is_picked = self.selection.port == Some(port) || self.gesture.aim == Some(Grip::Port(port));
            let is_unread = direction == Direction::Out && circuit[node.signal(index)].readers.is_empty();
            if !(shows_all
                || is_aimed_at
                || is_open
                || is_unread
                || start.is_some_and(|start| start.direction != direction))
            {
                continue;
            }
            let ring = self.ink(match () {
                () if fits || is_picked => Ink::Control,
                () if is_open => Ink::Fault,
                () if place.visible || place.routed => Ink::Note,
                () => Ink::Unrouted,
            });
            let radius = PORT_RADIUS
                * if is_picked {
                    1.7
                } else if fits || is_open {
                    1.3
                } else {
                    1.0
                };
            let fill = if fits || self.selection.port == Some(port) { ring } else { self.ink(Ink::Paper) };
            painter.circle(self.point(place.at), radius, fill, (1.3, ring));
        }
    }

    /// A map pin, stuck in the top of a part that is not to be arranged.
    fn pin(&self, painter: &Painter, item: Item) {
        let drawing = item.part().and_then(|part| self.document.circuit()[part].drawings.first());
        let Some(drawing) = drawing.filter(|drawing| drawing.is_pinned) else { return };
        let size = (5.0 * self.view.zoom()).clamp(3.5, 6.5);
        let point = self.rect(drawing.rect).center_top() + vec2(0.5, 0.6) * size;
        let head = point + vec2(1.2, -2.2) * size;
        painter.line_segment([point, head], (1.6, self.ink(Ink::Outline)));
        painter.circle(head, size, self.ink(Ink::Active), (1.0, self.ink(Ink::Paper)));
    }

    fn pinned_wires(&self, painter: &Painter) {
        let ink = self.ink(Ink::Active);
        for segment in pinned_segments(self.document.design(), None) {
            let ends = [segment.from, segment.to].map(|end| self.point(end));
            painter.line_segment(ends, (7.0, ink.gamma_multiply(0.2)));
            for end in ends {
                painter.rect_filled(egui::Rect::from_center_size(end, vec2(5.0, 5.0)), 0, ink);
            }
        }
    }

    fn selection(&self, painter: &Painter) {
        let (design, items, ink) = (self.document.design(), &self.selection.items, self.ink(Ink::Control));
        let frame = |rect: geometry::Rect, width: f32| {
            painter.rect_stroke(self.rect(rect).expand(2.0), 2, (width, ink), StrokeKind::Outside);
        };
        if items.len() > MOST_FRAMES {
            bounds(design, items).into_iter().for_each(|all| frame(all, 2.0));
        } else {
            items.iter().filter_map(|item| item.bounds(design)).for_each(|rect| frame(rect, 1.5));
        }
        if let Some(Grip::Item(item)) = self.gesture.aim {
            item.bounds(design).into_iter().for_each(|rect| frame(rect, 0.7));
        }
        if !matches!(self.gesture.drag(), None | Some((Drag::Resize { .. }, ..))) {
            return;
        }
        for (grip, place) in handles(design, &self.selection, self.view.zoom()) {
            let square = egui::Rect::from_center_size(self.spot(place), egui::Vec2::splat(HANDLE_SIZE));
            let fill = if self.gesture.aim == Some(grip) { ink } else { self.ink(Ink::Paper) };
            painter.rect(square, 1, fill, (1.3, ink), StrokeKind::Inside);
        }
    }

    fn guides(&self, painter: &Painter) {
        for guide in self.gesture.guides() {
            let [from, to] = [guide.segment.from, guide.segment.to].map(|end| self.point(end));
            let overshoot = (to - from).normalized() * 14.0;
            let ends = [from - overshoot, to + overshoot].map(|end| painter.clip_rect().clamp(end));
            let stroke =
                Stroke::new(1.2, self.ink(if guide.straightens { Ink::Active } else { Ink::Invalid }));
            painter.extend(Shape::dashed_line(&ends, stroke, 5.0, 4.0));
        }
    }

    fn drag(&self, painter: &Painter) {
        let Some((drag, from, to)) = self.gesture.drag() else { return };
        let (design, pointer, blue) = (self.document.design(), self.spot(to), self.ink(Ink::Control));
        match drag {
            Drag::Band { .. } => {
                let band = egui::Rect::from_two_pos(self.spot(from), pointer);
                painter.rect(band, 0, self.wash(0.18), (1.0, blue), StrokeKind::Middle);
            }
            Drag::Resize { item, .. } => {
                let size = item.bounds(design).map(|rect| format!("{} × {}", rect.width, rect.height));
                size.into_iter().for_each(|size| self.note(painter, pointer, &size, Ink::Note));
            }
            Drag::Connect { from, to } => self.new_wire(painter, *from, to.as_ref(), pointer),
            Drag::Move { .. } | Drag::Slide { .. } | Drag::Pin(_) => {}
        }
    }

    fn new_wire(&self, painter: &Painter, from: Port, to: Option<&(Port, Verdict)>, pointer: Pos2) {
        let Some(start) = self.place(from) else { return };
        let (ink, words) = match to.map(|(_, verdict)| verdict) {
            Some(Verdict::Fits(words)) => (Ink::Control, words.clone()),
            Some(Verdict::Doubtful(words)) => (Ink::Active, words.clone()),
            Some(Verdict::Refused(words)) => (Ink::Fault, words.clone()),
            None => (Ink::Note, self.describe(from)),
        };
        let outward = |side: Side| vec2(side.outward().x as f32, side.outward().y as f32);
        let end = to.and_then(|(port, _)| self.place(*port));
        let (first, last) = (self.point(start.at), end.map_or(pointer, |end| self.point(end.at)));
        let bow = (first.distance(last) / 2.0).clamp(20.0, 120.0);
        let arrival = end.map_or(egui::Vec2::ZERO, |end| outward(end.side));
        let points = [first, first + outward(start.side) * bow, last + arrival * bow, last];
        painter.add(egui::epaint::CubicBezierShape::from_points_stroke(
            points,
            false,
            Color32::TRANSPARENT,
            Stroke::new(2.2, self.ink(ink)),
        ));
        painter.circle_filled(last, 4.0, self.ink(ink));
        self.note(painter, pointer, &words, ink);
    }

    fn describe(&self, Port { direction, id }: Port) -> String {
        let circuit = self.document.circuit();
        let width = circuit.port(direction, id).width;
        format!("{}, {width} bit{}", circuit.port_name(direction, id), if width == 1 { "" } else { "s" })
    }

    /// Words beside the pointer, kept on the canvas.
    fn note(&self, painter: &Painter, pointer: Pos2, words: &str, ink: Ink) {
        let (paper, padding, room) = (self.ink(Ink::Paper), vec2(7.0, 4.0), painter.clip_rect().shrink(4.0));
        let words = painter.layout(
            words.to_owned(),
            FontId::proportional(13.0),
            paper,
            room.width() - 2.0 * padding.x,
        );
        let size = words.size() + 2.0 * padding;
        let corner = (pointer + vec2(14.0, 18.0)).min(room.max - size).max(room.min);
        painter.rect_filled(egui::Rect::from_min_size(corner, size), 4, self.ink(ink));
        painter.galley(corner + padding, words, paper);
    }

    /// One line in the corner, on what the pointer can do where it is.
    fn hint(&self, painter: &Painter) {
        let is_empty = self.document.circuit().nodes().next().is_none();
        let words = match (self.gesture.drag(), self.gesture.aim) {
            (Some((Drag::Move { .. }, ..)), _) => {
                "Shift keeps it in line. Alt switches snapping off. Esc calls it off".into()
            }
            (Some((Drag::Connect { .. }, ..)), _) => {
                "Let go on a port. The blue ones have the same width".into()
            }
            (Some(_), _) => "Esc calls it off".into(),
            (_, Some(Grip::Port(port))) if self.selection.port == Some(port) => {
                "Drag to move the port along its box".into()
            }
            (_, Some(Grip::Port(port))) => {
                format!("{}. Drag to connect, or with Ctrl to move it", self.describe(port))
            }
            (_, Some(Grip::Wire(signal))) => {
                let (circuit, simulator) = (self.document.circuit(), &self.machine.0);
                let value = Format::Hex.spell(
                    simulator.value(signal),
                    Format::Hex.columns(circuit.width(signal)) as usize,
                    simulator,
                );
                format!("{} = {}. Drag to pin it elsewhere", circuit.signal_name(signal), value.trim())
            }
            (_, Some(Grip::Handle(..))) => "Drag to resize".into(),
            (_, Some(Grip::Item(_))) => "Drag to move. Shift and click selects several".into(),
            (_, None) if is_empty => {
                "Drag a part here from the Parts panel, or press I and type its name".to_owned()
            }
            (_, None) => "Drag to select. The right or middle button moves the picture".into(),
        };
        let (room, padding) = (painter.clip_rect(), vec2(8.0, 3.0));
        let words = painter.layout(
            words,
            FontId::proportional(12.0),
            self.ink(Ink::Note),
            room.width() - 2.0 * padding.x,
        );
        let plate = Align2::LEFT_TOP.align_size_within_rect(words.size() + 2.0 * padding, room);
        painter.rect_filled(plate, 0, tint(&self.appearance.theme, Ink::Outline, 0.045));
        painter.galley(plate.min + padding, words, Color32::PLACEHOLDER);
    }

    fn cursor(&self) -> Option<CursorIcon> {
        let resizing = |Handle(x, y): Handle| match x * y {
            1 => CursorIcon::ResizeNwSe,
            -1 => CursorIcon::ResizeNeSw,
            _ if y == 0 => CursorIcon::ResizeHorizontal,
            _ => CursorIcon::ResizeVertical,
        };
        Some(match (self.gesture.drag().map(|(drag, ..)| drag), self.gesture.aim) {
            (Some(&Drag::Resize { handle, .. }), _) | (None, Some(Grip::Handle(_, handle))) => {
                resizing(handle)
            }
            (Some(Drag::Connect { .. }), _) | (None, Some(Grip::Port(_))) => CursorIcon::Crosshair,
            (Some(Drag::Band { .. }), _) | (None, None) => return None,
            (Some(_), _) => CursorIcon::Grabbing,
            (None, Some(_)) => CursorIcon::Grab,
        })
    }
}
