//! Seeded sequences of every kind of edit.

use fastrand::Rng;

use super::*;
use crate::circuit::PortId;
use crate::design::{Crossover, Properties, RouterSettings};
use crate::parts::{Domain, catalogue};
use crate::wiring::pinned;

const TEXTS: [&str; 8] = ["ö<&\">", "a=7:0, b=15:8", "7", "Größe", "Ω1", "9lives", "two\nlines ", "0x10"];

struct Monkey {
    editor: Editor,
    random: Rng,
    clipboard: String,
}

impl Monkey {
    fn offset(&mut self, reach: i32) -> Point {
        Point::new(self.random.i32(-reach..=reach), self.random.i32(-reach..=reach))
    }

    fn part(&mut self) -> Option<ComponentId> {
        self.random.choice(self.editor.circuit().nodes().map(|(id, _)| id).collect::<Vec<_>>())
    }

    fn caption(&mut self) -> Option<usize> {
        self.random.choice(0..self.editor.design().captions().len())
    }

    fn items(&mut self, most: usize) -> Items {
        let parts: Vec<_> =
            (0..self.random.usize(1..=most)).filter_map(|_| self.part()).map(Item::Part).collect();
        let caption = self.caption().filter(|_| self.random.u8(..4) == 0);
        parts.into_iter().chain(caption.map(Item::Caption)).collect()
    }

    fn port(&mut self, direction: Direction) -> Option<PortId> {
        let component = self.part()?;
        let index = self.random.choice(0..self.editor.circuit()[component].part.ports(direction).len())?;
        Some(PortId { component, index })
    }

    /// With a point on it.
    fn wire(&mut self) -> Option<(crate::wiring::Wire, Point)> {
        let wire = self.random.choice(self.editor.wiring().wires().collect::<Vec<_>>())?;
        let at = self.random.choice(&wire.pieces)?.segment.bounds().centre();
        Some((wire, at))
    }

    /// Does one thing, and says what. It gives nothing if there was nothing to do that to.
    fn act(&mut self) -> Option<&'static str> {
        let (text, items) = (*self.random.choice(&TEXTS)?, self.items(3));
        let (near, far) = (self.offset(25), self.offset(150));
        let (direction, axis) = (
            self.random.choice([Direction::In, Direction::Out])?,
            self.random.choice([Axis::Horizontal, Axis::Vertical])?,
        );
        let (id, port, wire) = (self.part(), self.port(direction), self.wire());
        let ends = self.port(Direction::Out).zip(self.port(Direction::In));
        let (caption, landing) =
            (self.caption(), Landing { centre: LANDING.centre + far, is_chosen: near.x > 0, ..LANDING });
        let Self { editor, random, clipboard } = self;
        let (design, circuit) = (editor.design(), editor.circuit());
        let (label, edits) = match random.u8(..29) {
            0..=2 => {
                let class = random.choice(catalogue().collect::<Vec<_>>())?;
                ("add", vec![part_added(editor, class, 10, |rect| landing.free_offset(editor, rect)).1])
            }
            3..=6 => {
                let (output, input) = ends?;
                (
                    "connect",
                    vec![connect(design, circuit, [(Direction::Out, output), (Direction::In, input)])?],
                )
            }
            7 => ("delete", removed(editor, &items.into_iter().skip(1).collect())),
            8 => {
                let (wire, at) = wire?;
                ("disconnect", disconnected(editor, &branch_readers(editor, wire.signal, Some(at))).into())
            }
            9 => ("rename", renamed(design, circuit, id?, text).ok()?),
            10 | 11 => {
                let component = design.component(id?)?;
                let (name, domain) =
                    random.choice(part_class(&component.class)?.domains(&component.properties))?;
                let value = match domain {
                    Domain::Count(_) => random.u8(..9).to_string(),
                    Domain::Choice(words) => random.choice(words)?,
                    Domain::Needed => text.to_owned(),
                };
                ("property", property_set(editor, Holder::Part(id?), &name, Some(&value), 10).ok()?)
            }
            12 => {
                let holder = random.choice([Holder::Part(id?), Holder::Symbol(Item::Part(id?), 0)])?;
                let name = random.choice(holder.specs(design))?.name;
                ("any property", property_set(editor, holder, name, random.bool().then_some(text), 10).ok()?)
            }
            13 => {
                if random.bool() || clipboard.is_empty() {
                    *clipboard = copied(design, circuit, &items);
                }
                ("paste", pasted(editor, clipboard, &landing).ok()?.1)
            }
            14 => (
                "align",
                aligned(
                    design,
                    circuit,
                    &items,
                    axis,
                    random.choice([Edge::Start, Edge::Middle, Edge::End])?,
                ),
            ),
            15 => ("distribute", distributed(design, circuit, &items, axis)),
            16 => ("flip", flipped(design, circuit, &items, axis)),
            17 => match caption.filter(|_| random.bool()) {
                Some(index) => ("reword", vec![caption_reworded(design, index, text).ok()?]),
                None => ("caption", vec![caption_added(editor, &landing).1]),
            },
            18 => {
                let item = *items.last()?;
                (
                    "resize",
                    vec![resized(
                        design,
                        item,
                        random.choice(Handle::ALL)?.dragged(item.bounds(design)?, near),
                    )?],
                )
            }
            19 => {
                let at = circuit[port?.component].place(direction, port?.index)?.at;
                ("port move", vec![port_moved(design, circuit, direction, port?, at + near)?])
            }
            20 => (
                "port switch",
                vec![port_switched(design, circuit, (direction, port?), random.bool(), random.bool())?],
            ),
            21 => {
                let (wire, at) = wire?;
                let drag = PinDrag::new(design, circuit, &wire, at)
                    .filter(|drag| drag.fits(design, circuit, near))?;
                ("pin", vec![drag.pinned(design, near)])
            }
            22 => {
                let pin = random.choice(design.extras(pinned::KIND).collect::<Vec<_>>())?;
                ("unpin", vec![unpin(design, pinned::source(pin), pinned::corners(pin).pop())])
            }
            23 => {
                return editor
                    .colour_wire(wire?.0.signal, random.bool().then_some([1, 2, random.u8(..)]))
                    .ok()
                    .map(|()| "colour");
            }
            24 => {
                let settings = RouterSettings {
                    crossover: random.choice(Crossover::ALL)?,
                    turn_penalty: random.i32(RouterSettings::PENALTIES),
                    min_distance: random.i32(3..9),
                    halo: random.i32(3..9),
                    ..design.router_settings()
                };
                editor.edit("router", [design.edit_router_settings(settings)]);
                if random.u8(..3) == 0 {
                    assert!(editor.adopt(editor.rerouting().run(&Monitor::default())?, Some("routing")));
                }
                return Some("router");
            }
            25 | 26 => {
                for offset in [near, if random.bool() { far } else { near + near }] {
                    editor.restage(|design, circuit| moved_together(design, circuit, &items, offset));
                }
                if random.u8(..3) == 0 {
                    editor.abort();
                    return Some("aborted drag");
                }
                editor.commit("move");
                return Some("move");
            }
            _ => {
                let count = random.usize(1..4);
                (0..count).for_each(|_| drop(editor.undo()));
                (0..random.usize(..=count)).for_each(|_| drop(editor.redo()));
                return Some("undo and redo");
            }
        };
        editor.edit(label, edits);
        Some(label)
    }
}

/// All that a design says but for its wires, in an order that saving cannot change.
fn contents(design: &Design, circuit: &Circuit) -> BTreeSet<String> {
    let sorted = |properties: &Properties| {
        format!("{:?}", properties.iter().map(|each| (&each.name, &each.value)).collect::<BTreeSet<_>>())
    };
    let parts = design.components().map(|(id, part)| {
        let (node, properties) = (&circuit[id], sorted(&part.properties));
        format!(
            "{} {} {properties} {:?} {:?}",
            part.name,
            part.class,
            node.drawings,
            node.places().collect::<Vec<_>>()
        )
    });
    let connections = design.connections().map(|each| format!("{} = {}", each.target, each.source));
    let pins = design.extras(pinned::KIND).map(|pin| sorted(&pin.attributes));
    parts
        .chain(connections)
        .chain(pins)
        .chain([format!("{:?} {:?}", circuit.captions, design.router_settings())])
        .collect()
}

fn check_saved(editor: &Editor, context: &str) {
    let (design, circuit, saved) = (editor.design(), editor.circuit(), reloaded(editor));
    let (ours, theirs) = (contents(design, circuit), contents(&saved.design, &saved.circuit));
    assert!(ours == theirs, "{context}: {:#?}", ours.symmetric_difference(&theirs).collect::<Vec<_>>());
    let messages =
        |project: &Project| project.problems.iter().map(|each| each.message.clone()).collect::<BTreeSet<_>>();
    let is_no_loop = |message: &String| !message.starts_with("combinational loop");
    let (listed, found) = (messages(editor.project()), messages(&saved));
    assert_eq!(listed.symmetric_difference(&found).find(|each| is_no_loop(each)), None, "{context}");
    let has_bad_property =
        found.iter().any(|each| each.contains("cannot be") || each.contains("needs the property"));
    let is_the_users = |message: &&String| {
        ["undriven", "width", "combinational"].iter().any(|start| message.starts_with(start))
    };
    assert_eq!(found.iter().find(|each| !is_the_users(each) && !has_bad_property), None, "{context}");
    if !design.nets().is_empty() {
        let (ours, theirs) = (
            drawing(editor.wiring(), circuit),
            drawing(&Wiring::stored(&saved.design, &saved.circuit), &saved.circuit),
        );
        let differing = ours.keys().chain(theirs.keys()).find(|&name| ours.get(name) != theirs.get(name));
        assert_eq!(differing.map(|name| (name, ours.get(name), theirs.get(name))), None, "{context}");
    }
}

/// Each connection between routed ports ends in a wire, or is reported. `faults` are those that the file came with.
fn check_wires(editor: &Editor, faults: u64, context: &str) {
    let (circuit, metrics) = (editor.circuit(), editor.wiring().metrics());
    // A pinned stretch stays where it is, whatever is moved onto it.
    let pins = Wiring::with_wires(editor.design(), circuit, |_, _| Vec::new()).metrics();
    assert!(
        metrics.shorts + metrics.through <= faults + pins.shorts + pins.through,
        "{context}: {metrics:?}"
    );
    let routed = |direction, port: PortId| {
        circuit[port.component].place(direction, port.index).filter(|place| place.routed)
    };
    for (id, signal) in
        circuit.signals().filter(|(_, signal)| routed(Direction::Out, signal.source).is_some())
    {
        let source = routed(Direction::Out, signal.source).unwrap().at;
        for end in signal
            .readers
            .iter()
            .filter_map(|&reader| routed(Direction::In, reader))
            .filter(|end| end.at != source)
        {
            let wire = editor.wiring().wire_of(circuit, id).unwrap();
            let mut segments = wire.pieces.iter().map(|piece| piece.segment).chain(wire.air_wires);
            assert!(
                segments.any(|each| each.nearest_to(end.at) == end.at),
                "{context}: {}",
                circuit.signal_name(id)
            );
        }
    }
    let unwired = editor.wiring().problems(editor.design(), circuit);
    assert_eq!(unwired.len() as u64, metrics.open, "{context}");
}

/// Returns the kinds of edit that were made.
fn play(editor: Editor, seed: u64, steps: usize) -> BTreeSet<&'static str> {
    let state = |editor: &Editor| (editor.design().to_bytes(), drawing(editor.wiring(), editor.circuit()));
    let (first, metrics) = (state(&editor), editor.wiring().metrics());
    let mut seen = vec![(editor.history().version(), first.clone())];
    let mut monkey = Monkey { editor, random: Rng::with_seed(seed), clipboard: String::new() };
    let mut kinds = BTreeSet::new();
    for step in 0..steps {
        let Some(kind) = monkey.act() else { continue };
        let (editor, context) = (&monkey.editor, format!("seed {seed}, step {step}, {kind}"));
        kinds.insert(kind);
        check_wires(editor, metrics.shorts + metrics.through, &context);
        check_saved(editor, &context);
        let (version, now) = (editor.history().version(), state(editor));
        match seen.iter().find(|(earlier, _)| *earlier == version) {
            Some((_, then)) => {
                assert!(then.0 == now.0, "{context}: the same version has other bytes");
                assert_eq!(then.1, now.1, "{context}");
            }
            None => seen.push((version, now)),
        }
    }
    let editor = &mut monkey.editor;
    while editor.redo().is_some() {}
    let last = state(editor);
    assert!(editor.draft().into_bytes() == last.0, "seed {seed}: a draft differs");
    while editor.undo().is_some() {}
    assert!(state(editor) == first, "seed {seed}: undoing everything");
    assert!(first.0 == editor.design().source().encode(editor.design().source().text().to_owned()));
    while editor.redo().is_some() {}
    assert!(state(editor) == last, "seed {seed}: redoing everything");
    kinds
}

fn stored(mut editor: Editor) -> Editor {
    editor.store_wires("store").unwrap();
    editor_of(reloaded(&editor))
}

#[test]
fn edits_of_every_kind_hold_on_the_counter() {
    let kinds: BTreeSet<_> = (0..3).flat_map(|seed| play(stored(built_in("counter")), seed, 100)).collect();
    assert_eq!(kinds.len(), 23, "{kinds:?}");
}

#[test]
fn edits_hold_on_the_processor() {
    (0..2).for_each(|seed| drop(play(stored(built_in("mips")), 100 + seed, 40)));
}

#[test]
fn edits_hold_on_an_empty_design() {
    (0..2).for_each(|seed| drop(play(open(EMPTY), 200 + seed, 110)));
}

#[test]
fn edits_hold_on_a_design_with_no_stored_wires() {
    (0..3).for_each(|seed| drop(play(open(include_str!("../../../tests/data/toggle.xml")), 300 + seed, 80)));
}

#[test]
#[ignore = "needs ../shared"]
fn edits_hold_on_syncsims_designs() {
    for (name, base) in
        ["mips", "mips_control", "mips_pipe", "mips_pipe_extended"].into_iter().zip([400, 500, 600, 700])
    {
        let path = format!("{}/../shared/syncsim/designs/{name}.xml", env!("CARGO_MANIFEST_DIR"));
        (0..2).for_each(|seed| {
            drop(play(editor_of(Project::inspect(path.as_ref()).unwrap()), base + seed, 60))
        });
    }
}
