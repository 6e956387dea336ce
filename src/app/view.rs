//! Which part of the design the canvas shows.

use bevy::prelude::*;

use super::flight::Flight;

/// The steps of the zoom keys, in percent.
const LEVELS: [f32; 17] =
    [5., 10., 15., 20., 30., 40., 50., 75., 100., 125., 150., 200., 300., 400., 500., 750., 1000.];
const GREATEST_ZOOM: f32 = 20.0;
/// Rounding has long blurred the picture by then.
const LEAST_SCALE: f32 = 1e-7;
/// A small design is not blown up beyond this to fill the canvas.
const GREATEST_FIT: f32 = 3.0;
/// In pixels.
const FIT_MARGIN: f32 = 14.0;
/// A glide covers this much of what is left of it in a second, as a power of e.
const GLIDE_RATE: f32 = 18.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    /// The place in the design that is in the middle of the canvas.
    pub centre: Vec2,
    /// Design units to a point.
    pub scale: f32,
}

/// The canvas, the design's place in it, and where that is gliding to. Both spaces have y pointing down.
/// The window is measured in points, as the panels are: logical pixels divided by the text scale.
#[derive(Resource, Clone, Debug, PartialEq)]
pub struct View {
    /// The part of the window that no panel covers.
    canvas: Rect,
    design: Rect,
    now: Pose,
    goal: Pose,
    framing: Framing,
    /// Takes the place of the glide.
    flight: Option<Flight>,
    /// Where a spell of zooming began. Zooming back to within rounding of it returns to it exactly.
    departure: Option<Pose>,
    /// It is raised while there is a module to zoom into.
    greatest_zoom: f32,
}

/// Where one sheet lies on another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    /// Of the inner sheet, on the outer one.
    pub origin: Vec2,
    /// Outer units to an inner one.
    pub scale: f32,
}

impl Placement {
    pub const SAME: Self = Self { origin: Vec2::ZERO, scale: 1.0 };

    /// As large as it can be, in the middle.
    pub fn fitting(inner: Rect, room: Rect) -> Self {
        let scale = (room.size() / inner.size().max(Vec2::ONE)).min_element().max(f32::EPSILON);
        Self { origin: room.center() - inner.center() * scale, scale }
    }

    pub fn outer(self, inner: Rect) -> Rect {
        Rect { min: self.origin + inner.min * self.scale, max: self.origin + inner.max * self.scale }
    }

    pub fn reversed(self) -> Self {
        Self { origin: -self.origin / self.scale, scale: self.scale.recip() }
    }

    /// The place of a sheet that lies on the inner one.
    pub fn then(self, inner: Self) -> Self {
        Self { origin: self.origin + inner.origin * self.scale, scale: self.scale * inner.scale }
    }
}

/// What becomes of the view when the canvas or the design changes size.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Framing {
    Fitted,
    Centred {
        scale: f32,
    },
    /// This part of the design fills the canvas.
    Region(Rect),
    /// The user has moved it, and it stays.
    Free,
}

impl View {
    pub fn new(canvas: Rect) -> Self {
        let pose = Pose { centre: Vec2::ZERO, scale: 1.0 };
        Self {
            canvas,
            design: Rect::default(),
            now: pose,
            goal: pose,
            framing: Framing::Fitted,
            flight: None,
            departure: None,
            greatest_zoom: GREATEST_ZOOM,
        }
    }

    /// The same picture, in the units of an inner sheet that has this box round it.
    pub fn within(&self, placement: Placement, design: Rect) -> Self {
        let inner = |Pose { centre, scale }| Pose {
            centre: (centre - placement.origin) / placement.scale,
            scale: (scale / placement.scale).max(LEAST_SCALE),
        };
        Self {
            design,
            now: inner(self.now),
            goal: inner(self.goal),
            framing: Framing::Free,
            departure: self.departure.map(inner),
            ..Self::new(self.canvas)
        }
    }

    pub const fn pose(&self) -> Pose {
        self.now
    }

    /// Stops where it is.
    pub const fn halt(&mut self) -> Pose {
        (self.goal, self.framing, self.flight) = (self.now, Framing::Free, None);
        self.now
    }

    /// It may always zoom as far as usual.
    pub const fn allow_zoom(&mut self, zoom: f32) {
        self.greatest_zoom = zoom.max(GREATEST_ZOOM);
    }

    pub const fn canvas(&self) -> Rect {
        self.canvas
    }

    pub const fn design(&self) -> Rect {
        self.design
    }

    /// Points to a design unit.
    pub fn zoom(&self) -> f32 {
        self.now.scale.recip()
    }

    pub fn design_from_window(&self, position: Vec2) -> Vec2 {
        self.now.centre + (position - self.canvas.center()) * self.now.scale
    }

    pub fn window_from_design(&self, position: Vec2) -> Vec2 {
        self.canvas.center() + (position - self.now.centre) / self.now.scale
    }

    /// The part of the design that is in sight.
    pub fn visible(&self) -> Rect {
        Rect::from_center_size(self.now.centre, self.canvas.size() * self.now.scale)
    }

    pub fn is_gliding(&self) -> bool {
        self.now != self.goal
    }

    pub const fn is_flying(&self) -> bool {
        self.flight.is_some()
    }

    /// The region that was asked for, or else all that is in sight once the view has come to rest.
    pub fn framed(&self) -> Rect {
        match self.framing {
            Framing::Region(region) => region,
            _ => Rect::from_center_size(self.goal.centre, self.room() * self.goal.scale),
        }
    }

    pub fn set_canvas(&mut self, canvas: Rect) {
        self.canvas = canvas;
        self.keep_framing();
    }

    /// Sets the box round everything that is drawn.
    pub fn set_design(&mut self, design: Rect) {
        self.design = design;
        self.keep_framing();
    }

    /// From now on, it does not follow the size of the design or of the canvas.
    pub const fn keep_still(&mut self) {
        self.framing = Framing::Free;
    }

    pub fn centre_at_zoom(&mut self, zoom: f32) {
        self.framing = Framing::Centred { scale: zoom.recip().clamp(GREATEST_ZOOM.recip(), 1e5) };
        self.keep_framing();
    }

    /// Where the user had moved to means nothing in another design.
    pub fn forget_moves(&mut self) {
        if matches!(self.framing, Framing::Free | Framing::Region(_)) {
            self.framing = Framing::Fitted;
            self.keep_framing();
        }
    }

    fn keep_framing(&mut self) {
        self.set_framing(self.framing);
        if self.framing != Framing::Free && self.flight.is_none() {
            self.arrive();
        }
    }

    fn set_framing(&mut self, framing: Framing) {
        (self.framing, self.departure) = (framing, None);
        self.goal = match framing {
            Framing::Fitted => Pose { centre: self.design.center(), scale: self.fitted_scale() },
            Framing::Centred { scale } => Pose { centre: self.design.center(), scale },
            Framing::Region(region) => {
                let scale = (region.size() / self.room()).max_element().max(self.greatest_zoom.recip());
                Pose { centre: region.center(), scale }
            }
            Framing::Free => self.goal,
        };
    }

    fn room(&self) -> Vec2 {
        (self.canvas.size() - 2.0 * FIT_MARGIN).max(Vec2::ONE)
    }

    fn fitted_scale(&self) -> f32 {
        (self.design.size() / self.room()).max_element().max(GREATEST_FIT.recip())
    }

    pub fn fitted_zoom(&self) -> f32 {
        self.fitted_scale().recip()
    }

    /// Any move by the user ends a flight where it is.
    fn stop_flying(&mut self) {
        if self.flight.take().is_some() {
            self.goal = self.now;
        }
    }

    /// Goes there at once.
    pub fn jump(&mut self, centre: Vec2, zoom: f32) {
        self.goal = Pose { centre, scale: zoom.recip() };
        self.set_framing(Framing::Free);
        self.arrive();
    }

    pub fn fit(&mut self) {
        self.stop_flying();
        self.set_framing(Framing::Fitted);
    }

    pub fn frame(&mut self, region: Rect) {
        self.stop_flying();
        self.set_framing(Framing::Region(region));
    }

    pub fn fly_to(&mut self, region: Rect) {
        self.frame(region);
        self.take_off();
    }

    /// Flies to where the whole design fits.
    pub fn fly_home(&mut self) {
        self.fit();
        self.take_off();
    }

    fn take_off(&mut self) {
        self.flight = self.is_gliding().then(|| Flight::leaving(self.now));
    }

    /// Glides to a place in the design, at the same zoom.
    pub fn centre_on(&mut self, place: Vec2) {
        self.stop_flying();
        self.goal.centre = place;
        self.set_framing(Framing::Free);
    }

    /// Moves the view by an offset in design units.
    pub fn pan(&mut self, offset: Vec2) {
        self.stop_flying();
        self.now.centre += offset;
        self.centre_on(self.goal.centre + offset);
    }

    /// Zooms so that what is at `anchor` in the window stays there.
    pub fn zoom_to(&mut self, zoom: f32, anchor: Vec2) {
        self.stop_flying();
        let greatest_scale = (100.0 / LEVELS[0]).max(2.0 * self.fitted_scale());
        let scale = zoom.recip().min(greatest_scale).max(self.greatest_zoom.recip().min(self.goal.scale));
        let centre = self.design_from_window(anchor) - (anchor - self.canvas.center()) * scale;
        let (departure, goal) = (*self.departure.get_or_insert(self.goal), Pose { centre, scale });
        self.goal = if self.points_between(departure, goal) < 0.5 { departure } else { goal };
        self.framing = Framing::Free;
    }

    pub fn zoom_by(&mut self, factor: f32, anchor: Vec2) {
        self.stop_flying();
        self.zoom_to(factor / self.goal.scale, anchor);
    }

    /// Goes to the next of the zoom levels. Beyond their ends it doubles or halves.
    pub fn zoom_step(&mut self, inwards: bool) {
        self.stop_flying();
        let percent = 100.0 / self.goal.scale;
        let next = if inwards {
            LEVELS.into_iter().find(|&level| level > percent * 1.01).unwrap_or(f32::MAX).min(percent * 2.0)
        } else {
            LEVELS.into_iter().rfind(|&level| level < percent * 0.99).unwrap_or(0.0).max(percent / 2.0)
        };
        self.zoom_to(next / 100.0, self.canvas.center());
    }

    /// Moving centre and scale by the same share keeps a zoom's anchor still.
    pub fn glide(&mut self, seconds: f32) {
        if let Some(flight) = &mut self.flight {
            match flight.advance(self.goal, self.canvas.width(), seconds) {
                Some(pose) => self.now = pose,
                None => self.arrive(),
            }
            return;
        }
        let share = 1.0 - (-GLIDE_RATE * seconds).exp();
        let before = self.now;
        self.now.centre = before.centre.lerp(self.goal.centre, share);
        self.now.scale += (self.goal.scale - before.scale) * share;
        // Far from the origin, rounding can stall a glide before it is that close.
        if self.points_between(self.now, self.goal) < 1.0 || (share > 0.1 && self.now == before) {
            self.arrive();
        }
    }

    /// The most that anything on the canvas moves between two poses.
    fn points_between(&self, from: Pose, to: Pose) -> f32 {
        let growth = (from.scale - to.scale).abs() * self.canvas.half_size().length();
        (from.centre.distance(to.centre) + growth) / to.scale
    }

    const fn arrive(&mut self) {
        self.now = self.goal;
        self.flight = None;
    }
}
