mod modules;
mod operations;
mod random;

use std::collections::BTreeMap;

use super::*;
use crate::design::Direction;
use crate::diagnostic::Source;
use crate::geometry::{Point, Rect, Segment};
use crate::parts::part_class;
use crate::project::BUILT_IN;

const EMPTY: &str = "<design>\n</design>\n";
const LANDING: Landing =
    Landing { centre: Point::new(300, 200), sight: Rect::new(0, 0, 900, 600), grid: 10, is_chosen: false };

/// As the window opens it.
fn editor_of(project: Project) -> Editor {
    let wiring = Wiring::stored(&project.design, &project.circuit);
    let mut editor = Editor::new(project, wiring);
    if Wiring::is_missing(editor.design(), editor.circuit()) {
        assert!(editor.adopt(editor.rerouting().run(&Monitor::default()).unwrap(), None));
    }
    editor
}

fn open(text: &str) -> Editor {
    editor_of(Project::from_source(Source::from_text("test.xml", text), None))
}

fn built_in(name: &str) -> Editor {
    editor_of(Project::built_in(BUILT_IN.iter().find(|each| each.name == name).unwrap()))
}

fn reloaded(editor: &Editor) -> Project {
    Project::from_source(Source::decode("saved.xml".into(), editor.design().to_bytes()).unwrap(), None)
}

/// Each wire's segments and colour, by its output.
type Drawing = BTreeMap<PortName, (BTreeSet<Segment>, Option<[u8; 3]>)>;

fn drawing(wiring: &Wiring, circuit: &Circuit) -> Drawing {
    let wires = wiring.wires().filter(|wire| !wire.pieces.is_empty()).map(|wire| {
        (
            circuit.signal_name(wire.signal),
            (wire.pieces.iter().map(|piece| piece.segment).collect(), wire.colour),
        )
    });
    wires.collect()
}
