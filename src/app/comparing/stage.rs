//! How a pair is shown: in two panes that share one view, or in one where it morphs.

use bevy::prelude::*;

use super::pair::Pair;
use crate::app::transition::Transition;
use crate::app::view::View;
use crate::design::ComponentId;
use crate::equivalence::Verdict;
use crate::scene::{Area, Morph, Motif, Spot, Theme};

/// In points, over each pane, for its name.
pub const HEADING_HEIGHT: f32 = 28.0;
/// The panes stand one above the other only if that makes the pictures this much larger.
const GAIN_FROM_STACKING: f32 = 1.3;
/// How near the pointer must come to a wire, in points.
const REACH: f32 = 5.0;
/// What is shown round an output that is flown to, in design units.
const SURROUNDINGS: f32 = 220.0;

pub struct Stage {
    pub pair: Pair,
    pub morph: Morph,
    /// Its canvas is the first pane.
    pub view: View,
    /// Present while there is one pane.
    pub transition: Option<Transition>,
    /// What the pointer is on, and its partner on the other side.
    pub hovered: [Option<Motif>; 2],
    /// From the first pane to the second, in points.
    pub pitch: Vec2,
    room: Rect,
    theme: Theme,
}

pub fn rect_of(area: Area) -> Rect {
    Rect::new(area.left, area.top, area.right, area.bottom)
}

impl Stage {
    pub fn new(pair: Pair, theme: Theme, room: Rect) -> Self {
        let (morph, mut view) = (pair.draw(&theme), View::new(room));
        let bounds = morph.stills.iter().filter_map(|still| still.bounds()).reduce(Area::union);
        view.set_design(rect_of(bounds.unwrap_or_default().grown(6.0, 6.0)));
        let mut stage =
            Self { pair, morph, view, transition: None, hovered: [None; 2], pitch: Vec2::ZERO, room, theme };
        stage.set_room(room);
        stage
    }

    pub const fn room(&self) -> Rect {
        self.room
    }

    pub fn set_room(&mut self, room: Rect) {
        let (size, design) = (room.size(), self.view.design().size());
        let zoom = |pane: Vec2| ((pane - Vec2::Y * HEADING_HEIGHT) / design).min_element();
        let [beside, below] = [Vec2::X, Vec2::Y].map(|axis| (axis * size / 2.0).round());
        self.pitch = match self.transition {
            Some(_) => Vec2::ZERO,
            None if zoom(size - below) > GAIN_FROM_STACKING * zoom(size - beside) => below,
            None => beside,
        };
        let min = room.min + Vec2::Y * HEADING_HEIGHT;
        self.view.set_canvas(Rect { min, max: (room.max - self.pitch).max(min) });
        self.room = room;
    }

    pub fn set_transition(&mut self, transition: Option<Transition>) {
        let changes_panes = self.transition.is_some() != transition.is_some();
        self.transition = transition;
        if changes_panes {
            self.set_room(self.room);
        }
    }

    /// Sets out for the other design, or turns round on the way.
    pub fn turn(&mut self) {
        let Transition { now, goal } = self.transition.unwrap_or_default();
        self.set_transition(Some(Transition { now, goal: 1.0 - goal.round() }));
    }

    pub fn suit(&mut self, theme: &Theme) {
        if self.theme != *theme {
            self.theme = theme.clone();
            self.redraw();
        }
    }

    pub fn go_to(&mut self, cycle: u64) {
        self.pair.go_to(cycle);
        self.redraw();
    }

    fn redraw(&mut self) {
        self.morph = self.pair.draw(&self.theme);
    }

    /// Flies to one of the comparison's outputs, and takes up its counterexample.
    pub fn visit(&mut self, output: usize) {
        let (parts, verdict) = self.pair.comparison.outputs[output];
        if let Verdict::Different(difference) = verdict {
            self.pair.play(difference);
            self.redraw();
        }
        if let Some(area) = (0..2).filter_map(|side| self.box_of(side, parts[side]?)).reduce(Area::union) {
            self.view.fly_to(rect_of(area).inflate(SURROUNDINGS).intersect(self.view.design()));
        }
    }

    /// How far a side's pane is on the way from the first design to the second.
    pub fn share(&self, side: usize) -> f32 {
        self.transition.map_or(side as f32, Transition::share)
    }

    /// Whether a side is what a pane mostly shows.
    pub fn shows(&self, side: usize) -> bool {
        self.share(side).round() as usize == side
    }

    /// Where a part is now.
    pub fn box_of(&self, side: usize, part: ComponentId) -> Option<Area> {
        let area = self.morph.stills[side].boxes.get(&part)?;
        let offset = self.morph.offset(side, part, self.share(side));
        Some(Area::around([area.at(0.0, 0.0) + offset, area.at(1.0, 1.0) + offset]))
    }

    /// The side that is at a place in the window, and the same place in the first pane.
    pub fn locate(&self, at: Vec2) -> Option<(usize, Vec2)> {
        let mut places = (0..2).map(|side| (side, at - self.pitch * side as f32));
        places.find(|&(side, at)| self.shows(side) && self.view.canvas().contains(at))
    }

    pub fn point(&mut self, at: Option<Vec2>) {
        self.hovered = [None; 2];
        let is_settled = |&(side, _): &(usize, Vec2)| self.share(side) == side as f32;
        let Some((side, at)) = at.and_then(|at| self.locate(at)).filter(is_settled) else { return };
        let at = self.view.design_from_window(at);
        let motif = self.morph.stills[side].motif_at(Spot::new(at.x, at.y), REACH / self.view.zoom());
        self.hovered[side] = motif;
        self.hovered[1 - side] = motif.and_then(|motif| self.pair.partner(side, motif));
    }
}
