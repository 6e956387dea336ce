//! What each operation comes to.

use super::*;
use crate::circuit::PortId;
use crate::parts::{Symbol, catalogue};

impl Editor {
    pub(super) fn id(&self, name: &str) -> ComponentId {
        self.circuit().component_named(name).unwrap()
    }

    pub(super) fn items(&self, names: &[&str]) -> Items {
        names.iter().map(|name| Item::Part(self.id(name))).collect()
    }

    pub(super) fn rect(&self, name: &str) -> Rect {
        self.circuit()[self.id(name)].drawings[0].rect
    }

    fn signal(&self, name: &str) -> SignalId {
        let port = self.circuit().find_port(Direction::Out, name).unwrap();
        self.circuit()[port.component].signal(port.index)
    }

    fn input(&self, name: &str) -> PortId {
        self.circuit().find_port(Direction::In, name).unwrap()
    }

    fn input_place(&self, name: &str) -> Point {
        let port = self.input(name);
        self.circuit()[port.component].place(Direction::In, port.index).unwrap().at
    }

    fn driver(&self, input: &str) -> Option<&str> {
        self.design().connections().find(|each| each.target == input).map(|each| each.source)
    }

    fn add(&mut self, class: &str) -> ComponentId {
        let (id, edit) =
            part_added(self, part_class(class).unwrap(), 10, |rect| LANDING.free_offset(self, rect));
        self.edit("add", [edit]);
        id
    }

    pub(super) fn set(&mut self, part: &str, name: &str, value: Option<&str>) -> Result<(), String> {
        let edits = property_set(self, Holder::Part(self.id(part)), name, value, 10)?;
        self.edit("property", edits);
        Ok(())
    }

    fn rename(&mut self, id: ComponentId, name: &str) -> Result<(), String> {
        let edits = renamed(self.design(), self.circuit(), id, name)?;
        self.edit("rename", edits);
        Ok(())
    }

    fn pin(&mut self, output: &str, near: Point) {
        let wire = self.wiring().wire_of(self.circuit(), self.signal(output)).unwrap();
        let drag = PinDrag::new(self.design(), self.circuit(), &wire, near).unwrap();
        self.edit("pin", [drag.pinned(self.design(), Point::default())]);
    }

    fn messages(&self) -> Vec<&str> {
        self.project().problems.iter().map(|problem| problem.message.as_str()).collect()
    }
}

#[test]
fn every_class_comes_sound_with_its_ports_apart_on_the_grid() {
    let mut editor = open(EMPTY);
    for class in catalogue() {
        let id = editor.add(class.name);
        let node = &editor.circuit()[id];
        let (rect, places) =
            (node.drawings[0].rect, node.places().map(|(.., place)| place.at).collect::<BTreeSet<_>>());
        assert_eq!(places.len(), node.part.inputs.len() + node.part.outputs.len(), "{}", class.name);
        let is_on_grid =
            |at: &Point| at.y % 10 == 0 && (at.x % 10 == 0 || node.drawings[0].symbol == Symbol::Bar);
        assert!(places.iter().all(|at| rect.contains(*at) && is_on_grid(at)), "{}: {places:?}", class.name);
        assert!(
            editor
                .circuit()
                .nodes()
                .all(|(other, node)| other == id || !node.drawings[0].rect.overlaps(rect))
        );
    }
    let others: Vec<_> =
        editor.messages().into_iter().filter(|message| !message.starts_with("undriven")).collect();
    assert_eq!(others, ["`Module` needs the property `module`"]);
    assert!(!editor.circuit().has_buses && editor.circuit().component_named("Register3").is_some());
}

#[test]
fn a_new_name_takes_connections_wires_pins_and_colour_along() {
    let mut editor = built_in("counter");
    editor.colour_wire(editor.signal("Value:out"), Some([1, 2, 3])).unwrap();
    editor.pin("Value:out", editor.input_place("Adder:a"));
    let (id, before) = (editor.id("Value"), drawing(editor.wiring(), editor.circuit()));
    for (name, reason) in [("Adder", "Another part"), ("a<b", "letters"), ("", "letters"), ("a:b", "letters")]
    {
        assert!(editor.rename(id, name).unwrap_err().contains(reason), "{name}");
    }
    editor.rename(id, " Größe ").unwrap();
    let saved = editor_of(reloaded(&editor));
    assert_eq!((saved.driver("Adder:a"), saved.driver("Größe:in")), (Some("Größe:out"), Some("Adder:sum")));
    assert_eq!(drawing(saved.wiring(), saved.circuit())["Größe:out"], before["Value:out"]);
    assert_eq!(pinned_segments(saved.design(), Some("Größe:out")).len(), 1);
    assert!(saved.messages().is_empty() && !saved.design().to_text().contains("Value"));
}

#[test]
fn of_two_parts_with_one_name_only_the_first_has_the_connections() {
    let text = "<design><simulator><property a:in='a:out' a:typo='gone:out'/></simulator>\
        <component name='a' class='latchwork.Register'/><component name='a' class='latchwork.Register'/></design>";
    let (mut editor, second) = (open(text), ComponentId(1));
    let ends =
        [Direction::In, Direction::Out].map(|direction| (direction, PortId { component: second, index: 0 }));
    assert!(connect(editor.design(), editor.circuit(), ends).is_none());
    editor.rename(second, "b").unwrap();
    assert_eq!(editor.driver("a:in"), Some("a:out"));
    editor.undo();
    editor.edit("delete", removed(&editor, &[Item::Part(second)].into()));
    assert_eq!(editor.design().connections().count(), 2);
    editor.edit("delete", removed(&editor, &editor.items(&["a"])));
    assert!(editor.messages().is_empty());
}

#[test]
fn deleting_a_branch_leaves_the_other_readers_and_drops_its_pin() {
    let mut editor = built_in("counter");
    let (signal, end) = (editor.signal("Value:out"), editor.input_place("Monitor:in"));
    editor.pin("Value:out", end);
    let source = editor.wiring().wire_of(editor.circuit(), signal).unwrap().pieces[0].segment.from;
    assert_eq!(branch_readers(&editor, signal, Some(source)).len(), 2);
    let readers = branch_readers(&editor, signal, Some(end));
    editor.edit("disconnect", disconnected(&editor, &readers));
    assert_eq!((editor.driver("Monitor:in"), editor.driver("Adder:a")), (None, Some("Value:out")));
    assert!(pinned_segments(editor.design(), None).is_empty());
}

#[test]
fn ports_come_and_go_with_a_property() {
    let mut editor = built_in("counter");
    let old = editor.input_place("Step:in1");
    editor.set("Step", "inputs", Some("4")).unwrap();
    let heights = ["Step:in1", "Step:in2", "Step:in3"].map(|name| editor.input_place(name).y);
    assert!(
        heights[0] == old.y
            && heights.is_sorted_by(|a, b| a + 10 <= *b)
            && heights[2] < editor.rect("Step").bottom()
    );
    editor.set("Step", "inputs", Some("1")).unwrap();
    assert_eq!((editor.driver("Step:in0"), editor.driver("Step:in1")), (Some("PlusOne:out"), None));
    assert!(editor.messages().is_empty());
    editor.set("Step", "inputs", None).unwrap();
    assert_eq!(editor.messages(), ["undriven input: nothing drives `Step:in1`"]);
}

#[test]
fn a_wrong_value_is_refused_but_one_that_spoils_another_is_not() {
    let mut editor = open(EMPTY);
    editor.add("latchwork.Split");
    assert!(editor.set("Split", "bitwidth", Some("0")).unwrap_err().contains("from 1 to 128"));
    assert!(
        editor.set("Split", "fields", None).is_err() && editor.set("Split", "colour", Some("red")).is_err()
    );
    editor.set("Split", "bitwidth", Some("8")).unwrap();
    assert!(editor.messages()[0].starts_with("`fields` cannot be"));
    editor.set("Split", "fields", Some("top=7:4, low=3:0")).unwrap();
    assert_eq!(editor.messages(), ["undriven input: nothing drives `Split:in`"]);
    editor.add("latchwork.Table");
    assert!(
        editor.set("Table", "row.a b", Some("0 0 : 1")).is_err()
            && editor.set("Table", "row.ab", Some("0 0 : 1")).is_ok()
    );
}

#[test]
fn symbols_keep_in_step_with_values() {
    let mut editor = built_in("counter");
    let symbol = |editor: &Editor, name| editor.circuit()[editor.id(name)].drawings[0].clone();
    for class in ["latchwork.Gate", "mips.ConstantPart", "latchwork.Compare"] {
        editor.add(class);
    }
    for (part, name, value) in [
        ("PlusOne", "value", "2"),
        ("Constant", "value", "255"),
        ("Gate", "type", "nor"),
        ("Compare", "relation", "lt"),
        ("Value", "init", "3"),
    ] {
        editor.set(part, name, Some(value)).unwrap();
    }
    assert_eq!(
        ["PlusOne", "Constant", "Compare", "Value"].map(|name| symbol(&editor, name).text),
        ["2", "0xFF", "a < b", "Value"]
    );
    assert!(matches!(symbol(&editor, "Gate").symbol, Symbol::Gate { inverts: true, .. }));
}

#[test]
fn a_paste_keeps_inner_connections_under_new_names() {
    let mut editor = built_in("counter");
    let text = copied(editor.design(), editor.circuit(), &editor.items(&["Value", "Adder"]));
    let (items, edits) = pasted(&editor, &text, &LANDING).unwrap();
    editor.edit("paste", edits);
    assert_eq!(items, editor.items(&["Value2", "Adder2"]));
    let drivers = ["Value2:in", "Adder2:a", "Adder2:b", "Value:in"].map(|input| editor.driver(input));
    assert_eq!(drivers, [Some("Adder2:sum"), Some("Value2:out"), None, Some("Adder:sum")]);

    let mut other = open(EMPTY);
    let (items, edits) = pasted(&other, &text, &Landing { is_chosen: true, ..LANDING }).unwrap();
    other.edit("paste", edits);
    assert!(bounds(other.design(), &items).unwrap().centre().manhattan(LANDING.centre) <= 10);
    assert_eq!((other.driver("Value:in"), other.wiring().metrics().open), (Some("Adder:sum"), 0));
    for junk in
        ["", "hello", "<html/>", "<design/>", "<component name='a'", "<gfx class='latchwork.Box' x='left'/>"]
    {
        assert!(pasted(&other, junk, &LANDING).is_err(), "{junk}");
    }
    assert!(pasted(&other, "<component name='a b' class='latchwork.Adder'/>", &LANDING).is_ok());
}

#[test]
fn items_are_aligned_and_distributed() {
    let (mut editor, names) = (built_in("counter"), ["Monitor", "PlusOne", "Adder", "Down"]);
    let items = editor.items(&names);
    let all = bounds(editor.design(), &items).unwrap();
    editor.edit("distribute", distributed(editor.design(), editor.circuit(), &items, Axis::Horizontal));
    let gaps: Vec<i32> =
        names.windows(2).map(|pair| editor.rect(pair[1]).x - editor.rect(pair[0]).right()).collect();
    assert!(
        gaps.iter().all(|gap| (gap - gaps[0]).abs() <= 1) && bounds(editor.design(), &items) == Some(all)
    );
    for axis in [Axis::Horizontal, Axis::Vertical] {
        for edge in [Edge::Start, Edge::Middle, Edge::End] {
            let line = |rect: Rect| {
                let point =
                    [rect.origin(), rect.centre(), Point::new(rect.right(), rect.bottom())][edge as usize];
                if axis == Axis::Horizontal { point.x } else { point.y }
            };
            editor.edit("align", aligned(editor.design(), editor.circuit(), &items, axis, edge));
            assert_eq!(names.map(|name| line(editor.rect(name))), [line(all); 4], "{axis:?} {edge:?}");
            editor.undo();
        }
    }
}

#[test]
fn a_flip_turns_symbol_and_ports_and_a_second_turns_them_back() {
    let mut editor = built_in("counter");
    let (items, rect, text) = (editor.items(&["Adder"]), editor.rect("Adder"), editor.design().to_text());
    let old = editor.input_place("Adder:a");
    for (axis, place) in [
        (Axis::Horizontal, Point::new(rect.right(), old.y)),
        (Axis::Vertical, Point::new(old.x, rect.y + rect.bottom() - old.y)),
    ] {
        editor.edit("flip", flipped(editor.design(), editor.circuit(), &items, axis));
        assert_eq!(editor.input_place("Adder:a"), place);
        assert_eq!(editor.circuit()[editor.id("Adder")].drawings[0].is_flipped, axis == Axis::Horizontal);
        editor.edit("flip", flipped(editor.design(), editor.circuit(), &items, axis));
        assert_eq!(editor.design().to_text(), text);
    }
}

#[test]
fn a_caption_holds_any_text_and_suits_its_design() {
    for (text, class) in
        [(EMPTY, "latchwork.Label"), (include_str!("../../../tests/data/toggle.xml"), "mips.TextComponent")]
    {
        let (mut editor, words) = (open(text), "a < b & \"ö\" is a long line\nand here is another");
        let (item, edit) = caption_added(&editor, &LANDING);
        editor.edit("caption", [edit]);
        let (Item::Caption(index), small) = (item, item.bounds(editor.design()).unwrap()) else { panic!() };
        editor.edit("caption", [caption_reworded(editor.design(), index, words).unwrap()]);
        let saved = reloaded(&editor);
        let caption = &saved.circuit.captions[index];
        assert_eq!((caption.text.as_str(), saved.design.captions()[index].class.as_str()), (words, class));
        assert!(caption.rect.width > 3 * small.width && caption.rect.height > 2 * small.height - 4);
    }
}

#[test]
fn wires_that_went_round_a_part_straighten_when_it_is_gone() {
    let mut editor = built_in("counter");
    let before = editor.wiring().metrics().cost;
    let pieces = editor.wiring().wires().flat_map(|wire| wire.pieces).map(|piece| piece.segment.bounds());
    let longest = pieces.max_by_key(|bounds| bounds.width).unwrap();
    let on_wire = Landing { centre: longest.centre(), is_chosen: true, ..LANDING };
    let (id, edit) =
        part_added(&editor, part_class("latchwork.Register").unwrap(), 10, |rect| on_wire.offset(rect));
    editor.edit("add", [edit]);
    assert!(editor.wiring().metrics().cost > before);
    editor.edit("delete", removed(&editor, &Items::from([Item::Part(id)])));
    assert!(editor.wiring().metrics().cost <= before);
}
