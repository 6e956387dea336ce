//! Drawings that look alike: a new one after an old one, or two together.

use rustc_hash::FxHashMap;

use super::dress::heading_of;
use super::group::{Group, routed};
use super::{Arranged, Failure, Scope, Sheet, arrange, extent, redraw};
use crate::circuit::{Circuit, SignalId};
use crate::design::{ComponentId, Design};
use crate::editor::tag_of;
use crate::geometry::{Point, Rect, Segment};
use crate::place::{self, Heading, Settings, Watcher};
use crate::wiring::Wiring;

/// A drawing to follow.
pub struct Old<'a> {
    pub circuit: &'a Circuit,
    pub wiring: &'a Wiring,
    /// An old part and the new one that is to take its place. No part is in two pairs.
    pub pairs: &'a [(ComponentId, ComponentId)],
}

impl Old<'_> {
    /// The way that most of its parts face.
    pub fn heading(&self) -> Heading {
        let facing =
            |heading| self.circuit.nodes().filter(|(_, node)| heading_of(node) == Some(heading)).count();
        if facing(Heading::Down) > facing(Heading::Right) { Heading::Down } else { Heading::Right }
    }

    /// Whether it stands in levels, as the placer leaves a drawing, though a few parts may have been moved since.
    fn is_levelled(&self) -> bool {
        let is_down = self.heading() == Heading::Down;
        let span = |rect: Rect| if is_down { (rect.y, rect.bottom()) } else { (rect.x, rect.right()) };
        let mut spans: Vec<(i32, i32)> =
            self.circuit.nodes().filter_map(|(_, node)| extent(node)).map(span).collect();
        spans.sort_unstable();
        let (mut end, mut strays) = (i32::MIN, 0);
        let levels: Vec<_> = spans.chunk_by(|one, other| one.0 == other.0).collect();
        for (index, level) in levels.iter().enumerate() {
            strays += if level[0].0 < end { level.len().min(levels[index - 1].len()) } else { 0 };
            end = level[level.len() - 1].1;
        }
        strays * 10 <= spans.len()
    }

    /// The old signal from the same output of the paired part.
    fn signal(
        &self,
        olds: &FxHashMap<ComponentId, ComponentId>,
        circuit: &Circuit,
        signal: SignalId,
    ) -> Option<SignalId> {
        let source = circuit[signal].source;
        let node = &self.circuit[*olds.get(&source.component)?];
        (source.index < node.part.outputs.len()).then(|| node.signal(source.index))
    }

    fn wire(&self, signal: Option<SignalId>) -> Vec<Segment> {
        let wire = signal.and_then(|signal| self.wiring.wire_of(self.circuit, signal));
        wire.into_iter().flat_map(|wire| wire.pieces).map(|piece| piece.segment).collect()
    }

    /// Whether the part could be drawn just as its old one was.
    fn fits(&self, old: ComponentId, circuit: &Circuit, new: ComponentId) -> bool {
        let (old, new) = (&self.circuit[old], &circuit[new]);
        let ports = |node| routed(node).map(|(direction, index, _)| (direction, index));
        matches!((&old.drawings[..], &new.drawings[..]), ([one], [other]) if one.symbol == other.symbol && one.is_turned == other.is_turned && one.is_flipped == other.is_flipped)
            && ports(old).eq(ports(new))
    }

    /// Lays out all of a design so that it looks like this drawing.
    pub fn lead(&self, design: &Design, circuit: &Circuit, watcher: &Watcher) -> Result<Arranged, Failure> {
        let settings = Settings { heading: self.heading(), ..Settings::default() };
        let sheet = Sheet::new(design, circuit, &Scope::All, settings.heading);
        let is_drawn = |&&(old, new): &&(ComponentId, ComponentId)| {
            extent(&self.circuit[old]).is_some() && sheet.loose.binary_search(&new).is_ok()
        };
        let olds: FxHashMap<ComponentId, ComponentId> =
            self.pairs.iter().filter(is_drawn).map(|&(old, new)| (new, old)).collect();
        let is_wired_as_before = |new: ComponentId| {
            let drivers =
                sheet.circuit[new].drivers.iter().map(|&driver| self.signal(&olds, &sheet.circuit, driver?));
            olds.get(&new).is_some_and(|&old| {
                self.fits(old, &sheet.circuit, new) && drivers.eq(self.circuit[old].drivers.iter().copied())
            })
        };
        let drawn = self.circuit.nodes().filter(|(_, node)| !node.drawings.is_empty()).count();
        let is_unchanged =
            drawn == sheet.loose.len() && sheet.loose.iter().all(|&new| is_wired_as_before(new));
        if is_unchanged || !self.is_levelled() {
            return self.trace(sheet, &olds, settings, is_unchanged, watcher);
        }
        let mut group = Group::new(&sheet.circuit, sheet.loose.clone());
        for (block, id) in group.problem.blocks.iter_mut().zip(&group.members) {
            block.wish = olds.get(id).and_then(|&old| extent(&self.circuit[old])).map(Rect::origin);
        }
        for (net, signal) in group.problem.nets.iter_mut().zip(&group.signals) {
            net.wish = self.wire(signal.and_then(|signal| self.signal(&olds, &sheet.circuit, signal)));
        }
        let layout = place::lay_out(&group.problem, settings, watcher)?;

        sheet.finish(vec![(group, layout)], false)
    }

    /// Gives the parts that fit just their old boxes and ports, and finds room for the others among them.
    fn trace(
        &self,
        mut sheet: Sheet,
        olds: &FxHashMap<ComponentId, ComponentId>,
        settings: Settings,
        is_unchanged: bool,
        watcher: &Watcher,
    ) -> Result<Arranged, Failure> {
        let mut unplaced = Vec::new();
        for &new in &sheet.loose {
            let Some(mut component) = sheet.design.component(new).cloned() else { continue };
            let old = olds
                .get(&new)
                .filter(|&&old| self.fits(old, &sheet.circuit, new))
                .map(|&old| &self.circuit[old]);
            let own = component.graphics[0].rect;
            let shift = |rect: Rect| rect.shifted(Point::default() - own.origin());
            match old {
                Some(old) => {
                    component.graphics[0].rect = old.drawings[0].rect;
                    for (direction, index, place) in routed(old) {
                        let name = &sheet.circuit[new].part.ports(direction)[index].name;
                        place.store(tag_of(&mut component, direction, name), old.drawings[0].rect);
                    }
                }
                None => {
                    component.graphics.iter_mut().for_each(|graphic| graphic.rect = shift(graphic.rect));
                    unplaced.push(new);
                }
            }
            redraw(&mut sheet.design, &mut sheet.circuit, new, component);
        }
        let signals = sheet.circuit.signals().map(|(signal, _)| signal);
        let wire = |signal| {
            (sheet.circuit.signal_name(signal), self.wire(self.signal(olds, &sheet.circuit, signal)))
        };
        let (wires, moved) = (signals.map(wire).collect(), sheet.loose.clone());
        if unplaced.is_empty() {
            return Ok(sheet
                .wired(&wires, is_unchanged && self.wiring.wires().all(|wire| wire.air_wires.is_empty())));
        }
        let traced = sheet.wired(&wires, true);
        let (circuit, scope) = (traced.circuit.clone(), Scope::Only(unplaced.into_iter().collect()));
        Ok(Arranged { moved, ..arrange(&traced.into_design(), &circuit, &scope, settings, watcher)? })
    }
}

/// Lays out two designs so that the parts of each pair, one of each design, are in the same place.
pub fn together(
    designs: [(&Design, &Circuit); 2],
    pairs: &[(ComponentId, ComponentId)],
    settings: Settings,
    watcher: &Watcher,
) -> Result<[Arranged; 2], Failure> {
    let sheets = designs.map(|(design, circuit)| Sheet::new(design, circuit, &Scope::All, settings.heading));
    let [one, other] = sheets.each_ref().map(|sheet| Group::new(&sheet.circuit, sheet.loose.clone()));
    let blocks = |&(first, second): &(ComponentId, ComponentId)| {
        Some([one.members.binary_search(&first).ok()?, other.members.binary_search(&second).ok()?])
    };
    let pairs: Vec<[usize; 2]> = pairs.iter().filter_map(blocks).collect();
    let layouts = place::lay_out_together([&one.problem, &other.problem], &pairs, settings, watcher)?;
    let ([first, second], [first_layout, second_layout]) = (sheets, layouts);
    Ok([first.finish(vec![(one, first_layout)], false)?, second.finish(vec![(other, second_layout)], false)?])
}
