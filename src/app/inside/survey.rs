//! Finds the insides that are in sight, and how far each has faded in.

use std::sync::Arc;

use bevy::prelude::*;
use rustc_hash::FxHashMap;

use super::sheet::{Detail, Opening, Sheet, Sheets, Values};
use crate::app::view::{Placement, View};
use crate::circuit::Circuit;
use crate::design::ComponentId;
use crate::flow::Schedule;
use crate::sim::Simulator;

/// A module opens when the sheet round it has this zoom,
const OUTER_ZOOM: [f32; 2] = [2.2, 3.2];
/// and is this many times as large as the canvas,
const OUTER_SHARE: [f32; 2] = [1.3, 1.8];
/// and when the inside would have this zoom.
const INNER_ZOOM: [f32; 2] = [0.3, 0.45];
/// It opens too when its box is this share of the canvas, unless the sheet round it is only just fitted.
const BOX_SHARE: [f32; 2] = [0.6, 0.85];
const JUST_FITTED: [f32; 2] = [1.0, 1.08];
const MOST_FRAMES: usize = 64;
/// How far the view may zoom into an inside.
const GREATEST_INNER_ZOOM: f32 = 10.0;

/// The components that lead to an instance from the design, each on the sheet of the one before.
pub type Way = Vec<ComponentId>;

/// An instance that is open.
#[derive(Clone)]
pub struct Frame {
    pub way: Way,
    /// Such as `ALU.Adder`.
    pub name: String,
    pub sheet: Arc<Sheet>,
    pub values: Arc<Values>,
    /// On the sheet round it.
    pub placement: Placement,
    /// The instance's box, in the units of its own sheet.
    pub panel: Rect,
    /// Of its own sheet.
    pub view: View,
    pub opacity: f32,
    /// How much of its cycle is shown, from 0 to 1.
    pub progress: f32,
}

impl Frame {
    pub fn covers_canvas(&self) -> bool {
        self.opacity >= 1.0 && self.panel.union(self.view.visible()) == self.panel
    }

    /// Whether the user is in it, as against looking at it among other parts.
    pub fn is_entered(&self) -> bool {
        let is_central = self.panel.contains(self.view.visible().center());
        is_central && self.opacity > 0.5 && share(&self.view, self.panel) > BOX_SHARE[0]
    }

    pub fn host(&self) -> Host<'_> {
        let Self { way, name, sheet, values, view, opacity, progress, .. } = self;
        Host {
            way,
            name,
            circuit: &sheet.drawn.circuit,
            simulator: &values.simulator,
            schedule: &sheet.schedule,
            openings: &sheet.openings,
            view,
            opacity: *opacity,
            progress: *progress,
        }
    }
}

/// The design or an inside, as what has modules on it.
#[derive(Clone, Copy)]
pub struct Host<'a> {
    pub way: &'a [ComponentId],
    pub name: &'a str,
    pub circuit: &'a Circuit,
    pub simulator: &'a Simulator,
    pub schedule: &'a Schedule,
    pub openings: &'a [Opening],
    pub view: &'a View,
    pub opacity: f32,
    pub progress: f32,
}

fn ramp([from, to]: [f32; 2], value: f32) -> f32 {
    ((value - from) / (to - from)).clamp(0.0, 1.0)
}

/// How many times as wide or as high as the canvas a box is.
fn share(view: &View, area: Rect) -> f32 {
    (area.size() * view.zoom() / view.canvas().size().max(Vec2::ONE)).max_element()
}

/// What has been worked out, and is kept from frame to frame.
#[derive(Default)]
pub struct Surveyor {
    pub sheets: Sheets,
    /// Of this cycle.
    pub values: FxHashMap<Way, Arc<Values>>,
    pub detail: Detail,
}

#[derive(Default)]
pub struct Survey {
    /// Each after the one round it.
    pub frames: Vec<Frame>,
    /// By what factor the view may zoom in before there is nothing more to see.
    pub headroom: f32,
}

impl Surveyor {
    pub fn values(
        &mut self,
        way: &Way,
        sheet: &Sheet,
        around: (&Circuit, &Simulator),
    ) -> Option<Arc<Values>> {
        if !self.values.contains_key(way) {
            let simulator = around.1.within(around.0, *way.last()?)?;
            self.values.insert(way.clone(), Arc::new(Values::new(sheet, simulator, self.detail)));
        }
        self.values.get(way).cloned()
    }

    pub fn survey(&mut self, host: Host<'_>, survey: &mut Survey) {
        let (view, sight) = (host.view, host.view.visible());
        let outer_share = share(view, view.design());
        let is_close = ramp(OUTER_ZOOM, view.zoom()).min(ramp(OUTER_SHARE, outer_share));
        for &(id, part) in host.openings.iter().filter(|(_, part)| !part.intersect(sight).is_empty()) {
            let fills = ramp(BOX_SHARE, share(view, part)).min(ramp(JUST_FITTED, outer_share));
            survey.headroom = survey.headroom.max(2.0 * (sight.size() / part.size()).max_element());
            if is_close.max(fills) <= 0.0 || survey.frames.len() == MOST_FRAMES {
                continue;
            }
            if let Some(frame) = self.open(host, (id, part), is_close, fills) {
                survey.headroom = survey.headroom.max(GREATEST_INNER_ZOOM / frame.view.zoom());
                survey.frames.push(frame.clone());
                self.survey(frame.host(), survey);
            }
        }
    }

    fn open(&mut self, host: Host<'_>, (id, part): Opening, is_close: f32, fills: f32) -> Option<Frame> {
        let node = &host.circuit[id];
        let sheet = self.sheets.get(node.inside()?)?;
        let placement = sheet.placed_in(part);
        let view = host.view.within(placement, sheet.bounds);
        let opacity = host.opacity * is_close.min(ramp(INNER_ZOOM, view.zoom())).max(fills);
        let way = (opacity > 0.0).then(|| [host.way, &[id]].concat())?;
        let values = self.values(&way, &sheet, (host.circuit, host.simulator))?;
        // Among other parts it works when its inputs are there. Alone on the canvas, it takes the whole cycle.
        let levels = host.schedule.levels() as f32;
        let fires = (host.schedule.fires(id) as f32).min(levels - 1.0);
        let [start, end] = [(fires / levels).lerp(0.0, fills), ((fires + 1.0) / levels).lerp(1.0, fills)];
        let progress = if host.progress >= 1.0 { 1.0 } else { ramp([start, end], host.progress) };
        let name =
            if host.way.is_empty() { node.name.clone() } else { format!("{}.{}", host.name, node.name) };
        let panel = placement.reversed().outer(part);
        Some(Frame { way, name, sheet, values, placement, panel, view, opacity, progress })
    }
}
