//! Making modules and inlining them changes nothing that the design does.

use super::*;
use crate::logic::Value;

impl Editor {
    fn enclose(&mut self, items: &Items) -> ComponentId {
        let (id, edits) = made_module(self, items, "Unit", 10).unwrap();
        self.edit("make module", edits);
        id
    }

    fn inline(&mut self, id: ComponentId) {
        let definition = self.circuit()[id].inside().unwrap();
        let (_, edits) = inlined(self, id, &definition.design, 10).unwrap();
        self.edit("inline", edits);
    }
}

/// The registers and the fetched address after each of the demo's first cycles.
fn behaviour(project: &Project) -> Vec<(Option<u32>, Vec<Option<Value>>)> {
    let project = project.clone().without_errors().unwrap().with_program(None::<&std::path::Path>).unwrap();
    let mut simulator = project.simulator();
    let file = simulator.register_file().unwrap();
    let cycle = |_| {
        simulator.step();
        (simulator.program_counter(), (0..32).map(|index| simulator.register(file, index)).collect())
    };
    (0..60).map(cycle).collect()
}

fn connections(editor: &Editor) -> BTreeSet<(String, String)> {
    editor.design().connections().map(|each| (each.target.to_owned(), each.source.to_owned())).collect()
}

#[test]
fn any_parts_of_a_processor_can_go_into_modules_and_out_again() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut editor = built_in("mips");
    let (text, wired, usual) = (editor.design().to_text(), connections(&editor), behaviour(editor.project()));
    assert_ne!(usual[0].1, usual[59].1);
    let mut instances = Vec::new();
    for _ in 0..3 {
        let chosen =
            editor.circuit().nodes().filter(|(_, node)| node.instance().is_some() || random.u32(..4) == 0);
        instances.push(editor.enclose(&chosen.map(|(id, _)| Item::Part(id)).collect()));
        assert_eq!(behaviour(&reloaded(&editor)), usual);
    }
    assert_eq!(reloaded(&editor).design.modules(), editor.design().modules());
    while let Some(id) = editor.circuit().first_with_role(crate::parts::Role::Module) {
        editor.inline(id);
        assert_eq!(behaviour(&reloaded(&editor)), usual);
    }
    assert_eq!((connections(&editor), editor.design().modules().len()), (wired, 0));
    while editor.undo().is_some() {}
    assert_eq!(editor.design().to_text(), text);
}

#[test]
fn inlining_a_new_module_puts_its_parts_back() {
    let mut editor = open(
        "<design><component name='a' class='latchwork.Adder'>\
         <gfx class='latchwork.Alu' x='300' y='200' width='40' height='60'/></component></design>",
    );
    let (before, id) = (editor.rect("a"), editor.enclose(&editor.items(&["a"])));
    editor.inline(id);
    assert_eq!(editor.rect("a"), before);

    // Where there is no room for the instance, it stands elsewhere, and its parts keep only their distances.
    let mut editor = built_in("mips");
    let (before, counter) = (editor.rect("ALU"), editor.rect("PC"));
    let id = editor.enclose(&editor.items(&["ALU", "PC"]));
    assert!(editor.circuit().find_port(Direction::Out, "Unit.ALU:result").is_some());
    editor.inline(id);
    assert_eq!(editor.rect("ALU").origin() - editor.rect("PC").origin(), before.origin() - counter.origin());
}

#[test]
fn a_pasted_instance_brings_its_module() {
    let mut source = built_in("mips");
    let inner = source.enclose(&source.items(&["ALU"]));
    let outer = source.enclose(&Items::from([Item::Part(inner)]));
    let text = copied(source.design(), source.circuit(), &Items::from([Item::Part(outer)]));
    let mut editor = open(EMPTY);
    for _ in 0..2 {
        let (_, edits) = pasted(&editor, &text, &LANDING).unwrap();
        editor.edit("paste", edits);
    }
    let saved = reloaded(&editor);
    assert_eq!(saved.design.modules(), source.design().modules());
    assert_eq!(saved.circuit.with_role(crate::parts::Role::Alu).count(), 2);
}

#[test]
fn a_parameter_changes_the_ports_and_a_wrong_one_is_refused() {
    let mut editor = open(
        "<design><component name='u' class='latchwork.Module'><property module='m'/></component>\
         <module name='m'><?latchwork parameter='N' value='4'?>\
         <component name='y' class='latchwork.Input'><property bitwidth='${2 * N}'/></component></module></design>",
    );
    let width = |editor: &Editor| editor.circuit()[editor.id("u")].part.inputs[0].width;
    assert_eq!(width(&editor), 8);
    editor.set("u", "param.N", Some("7")).unwrap();
    assert_eq!(width(&editor), 14);
    assert_eq!(
        editor.set("u", "param.M", Some("7")).unwrap_err(),
        "param.M is no parameter of m: did you mean N?"
    );
}
