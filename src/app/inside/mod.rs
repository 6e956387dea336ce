//! Opens modules in place as the view zooms into them.
//!
//! Once an inside covers the canvas, the view goes on in that sheet's own units. So no depth runs out of digits.

mod commands;
mod sheet;
mod survey;

use bevy::prelude::*;

use self::sheet::{Detail, Opening, openings};
pub use self::survey::{Frame, Way};
use self::survey::{Host, Survey, Surveyor};
use super::AppSystems;
use super::clock::{Clock, Machine};
use super::comparing::Comparing;
use super::document::{Document, Opened, Restarted};
use super::edit::Mode;
use super::entities::area;
use super::flow::{Emphasis, Playback};
use super::hover::{HoverSystems, REACH, Target};
use super::lab::Lab;
use super::navigate::{NavigateSystems, Pointer};
use super::pace::Pace;
use super::readouts::Readouts;
use super::view::{Placement, Pose, View};
use crate::design::ComponentId;

pub fn plugin(app: &mut App) {
    app.init_resource::<Insides>()
        .add_plugins(commands::plugin)
        .add_systems(Update, forget.run_if(on_message::<Restarted>).in_set(AppSystems::Entities))
        .add_systems(Update, look.after(NavigateSystems::Glide).before(NavigateSystems::Camera))
        .add_systems(Update, point.before(HoverSystems).in_set(AppSystems::Pick));
}

#[derive(Resource, Default)]
pub struct Insides {
    pub stay_closed: bool,
    /// Those that cover the canvas, outermost first. The user moves the view of the last.
    roots: Vec<Frame>,
    /// Where the design's own view waits meanwhile.
    parked: Option<Pose>,
    /// What is open on the last root, or on the design.
    open: Vec<Frame>,
    /// On the design. They are looked for when they are first needed.
    openings: Option<Vec<Opening>>,
    surveyor: Surveyor,
    /// One of [`Self::frames`] by its index, and what the pointer is on in it.
    pointed: Option<(usize, Option<Target>)>,
}

impl Insides {
    /// Those in sight, from the bottom up.
    pub fn frames(&self) -> impl DoubleEndedIterator<Item = &Frame> {
        self.roots.last().into_iter().chain(&self.open)
    }

    /// Those that the user is in, outermost first.
    pub fn trail(&self) -> impl Iterator<Item = &Frame> {
        self.roots.iter().chain(self.open.iter().filter(|frame| frame.is_entered()))
    }

    pub fn pointed(&self) -> Option<(&Frame, Option<Target>)> {
        self.pointed.and_then(|(index, target)| Some((self.frames().nth(index)?, target)))
    }

    pub fn view<'a>(&'a self, of_design: &'a View) -> &'a View {
        self.roots.last().map_or(of_design, |root| &root.view)
    }

    pub fn view_mut<'a>(&'a mut self, of_design: &'a mut View) -> &'a mut View {
        self.roots.last_mut().map_or(of_design, |root| &mut root.view)
    }

    /// The view's units to a unit of the sheet that the user is in.
    pub fn unit(&self) -> f32 {
        self.trail().skip(self.roots.len()).map(|frame| frame.placement.scale).product()
    }

    /// Takes the view out to the sheet that is `depth` deep. The picture stays as it is.
    fn rise_to(&mut self, depth: usize, of_design: &mut View) {
        while self.roots.len() > depth
            && let Some(Frame { view, placement, .. }) = self.roots.pop()
        {
            let outer = self.view_mut(of_design);
            *outer = view.within(placement.reversed(), outer.design());
            (self.open, self.parked) = default();
        }
    }

    /// Flies to an instance at any depth. The empty way leads to the whole design.
    pub fn fly_to(&mut self, way: &[ComponentId], document: &Document, of_design: &mut View) {
        // The sheet round the goal may come into sight, so the flight takes place on that one.
        let around = &way[..way.len().saturating_sub(1)];
        let shared = self.roots.iter().take_while(|root| around.starts_with(&root.way)).count();
        self.rise_to(shared, of_design);
        let mut sheet = self.roots.last().map(|root| root.sheet.clone());
        let (mut placement, mut region) = (Placement::SAME, None);
        for &id in &way[shared..] {
            let circuit = sheet.as_ref().map_or(document.circuit(), |sheet| &sheet.drawn.circuit);
            let Some((node, drawing)) =
                circuit.node(id).and_then(|node| Some((node, node.drawings.first()?)))
            else {
                break;
            };
            let part = area(drawing.rect);
            region = Some(placement.outer(part));
            let Some(inner) = node.inside().and_then(|inside| self.surveyor.sheets.get(inside)) else {
                break;
            };
            placement = placement.then(inner.placed_in(part));
            // The trail has its place above the drawing.
            region = Some(placement.outer(inner.bounds.inflate(0.07 * inner.bounds.height())));
            sheet = Some(inner);
        }
        let view = self.view_mut(of_design);
        view.allow_zoom(f32::MAX);
        match region {
            Some(region) => view.fly_to(region),
            None => view.fly_home(),
        }
    }

    /// Flies out to where the outermost instance is seen among its neighbours.
    fn close(&mut self, of_design: &mut View) {
        let outermost = self.trail().next().map(|frame| frame.placement.outer(frame.panel));
        self.rise_to(0, of_design);
        self.open.clear();
        if let Some(part) = outermost {
            of_design.fly_to(part.inflate(part.size().max_element()));
        }
    }

    fn follow_values(&mut self, document: &Document, machine: &Machine, progress: f32) {
        for depth in 0..self.roots.len() {
            let (outer, [root, ..]) = self.roots.split_at_mut(depth) else { break };
            let around = outer.last().map_or((document.circuit(), &machine.0), |it| {
                (&it.sheet.drawn.circuit, &it.values.simulator)
            });
            root.values = self.surveyor.values(&root.way, &root.sheet, around).unwrap_or(root.values.clone());
            root.progress = progress;
        }
    }

    /// Finds what is open, and goes on in any inside that covers the canvas.
    fn survey(&mut self, design: Host<'_>) -> Survey {
        loop {
            let mut survey = Survey::default();
            self.surveyor.survey(self.roots.last().map_or(design, Frame::host), &mut survey);
            let is_next = |frame: &&Frame| frame.way.len() == self.roots.len() + 1 && frame.covers_canvas();
            match survey.frames.iter().find(is_next).filter(|_| !self.view(design.view).is_flying()) {
                Some(frame) => self.roots.push(frame.clone()),
                None => return survey,
            }
        }
    }
}

/// The picture stays where it is, and what is there opens anew.
fn forget(mut opened: MessageReader<Opened>, mut insides: ResMut<Insides>, mut view: ResMut<View>) {
    if opened.read().count() == 0 {
        insides.rise_to(0, &mut view);
    }
    *insides = Insides { stay_closed: insides.stay_closed, ..default() };
}

fn look(
    (document, machine, playback): (Res<Document>, Res<Machine>, Res<Playback>),
    (mode, comparing, emphasis, clock): (Res<Mode>, Res<Comparing>, Res<Emphasis>, Res<Clock>),
    (mut insides, mut view, lab): (ResMut<Insides>, ResMut<View>, Res<Lab>),
    (mut pace, mut readouts): (ResMut<Pace>, ResMut<Readouts>),
) {
    let (insides, view) = (&mut *insides, &mut *view);
    if document.is_changed() {
        insides.openings = None;
    }
    if insides.stay_closed || mode.is_editing || comparing.is_on() || lab.is_open {
        insides.surveyor.values.clear();
        insides.close(view);
        view.allow_zoom(0.0);
        if view.is_flying() {
            pace.animate();
        }
        return;
    }
    // A search or a named view moves the design's own view.
    if insides.parked.is_some_and(|parked| parked != view.pose() || view.is_gliding()) {
        insides.roots.clear();
    }
    if let Some(root) = insides.roots.last_mut().filter(|root| root.view.canvas() != view.canvas()) {
        root.view.set_canvas(view.canvas());
    }
    while insides.roots.last().is_some_and(|root| !root.covers_canvas()) {
        insides.rise_to(insides.roots.len() - 1, view);
    }
    let has_labels = !clock.is_hurrying();
    let detail = Detail { has_labels, has_path: has_labels && emphasis.shows_active_path };
    if std::mem::replace(&mut insides.surveyor.detail, detail) != detail || machine.is_changed() {
        insides.surveyor.values.clear();
    }
    let (circuit, progress) = (document.circuit(), playback.level() / playback.levels());
    insides.follow_values(&document, &machine, progress);
    let openings = insides.openings.take().unwrap_or_else(|| openings(circuit));
    let Survey { frames, headroom } = insides.survey(Host {
        way: &[],
        name: "",
        circuit,
        simulator: &machine.0,
        schedule: playback.schedule(),
        openings: &openings,
        view,
        opacity: 1.0,
        progress,
    });
    (insides.open, insides.openings) = (frames, Some(openings));
    let viewed = insides.view_mut(view);
    if !viewed.is_flying() {
        viewed.allow_zoom(viewed.zoom() * headroom);
    }
    insides.parked = insides.roots.first().map(|_| view.halt());
    if std::mem::take(&mut insides.surveyor.sheets.is_awaited) {
        pace.poll();
    }
    if let Some(failure) = insides.surveyor.sheets.failure.take() {
        readouts.say(failure);
    }
}

fn point(pointer: Res<Pointer>, mut insides: ResMut<Insides>) {
    let hit = |(index, frame): (usize, &Frame)| {
        let at = frame.view.design_from_window(pointer.on_canvas?);
        let target = || frame.sheet.target_at(at, REACH / frame.view.zoom()).filter(|_| !pointer.is_dragging);
        (frame.opacity > 0.5 && frame.panel.contains(at)).then(|| (index, target()))
    };
    insides.pointed = insides.frames().enumerate().filter_map(hit).last();
}
