use super::*;
use crate::design::Edit;
use crate::diagnostic::Source;
use crate::project::{BUILT_IN, Project};

#[test]
fn dragged_parts_keep_their_wires_legal_and_leave_the_others_alone() {
    let mut random = fastrand::Rng::with_seed(5);
    for built_in in BUILT_IN {
        let Project { mut design, mut circuit, .. } = Project::built_in(built_in);
        let mut wiring = Wiring::route(&design, &circuit, &Monitor::default()).unwrap();
        let drawn = circuit.nodes().filter(|(_, node)| !node.drawings.is_empty());
        let drawn: Vec<ComponentId> = drawn.map(|(id, _)| id).collect();
        for _ in 0..24 {
            let id = drawn[random.usize(..drawn.len())];
            let mut component = design.component(id).unwrap().clone();
            let rect = &mut component.graphics[0].rect;
            (rect.x, rect.y) = ((rect.x + random.i32(-9..=9)).max(20), (rect.y + random.i32(-9..=9)).max(20));
            design.apply([Edit::Component(id, Some(component))]);
            circuit.redraw(&design, id);
            let before: Vec<Wire> = wiring.wires().collect();
            wiring.follow(&design, &circuit, &Scope { components: [id].into(), ..Scope::default() });
            let changed: Vec<_> =
                wiring.take_replaced().into_keys().map(|net| wiring.signal_of(net)).collect();
            let mut kept = wiring.wires().zip(before).filter(|(wire, _)| !changed.contains(&wire.signal));
            let own = circuit[id].signals().count();
            assert!(changed.len() <= own + 12 && kept.all(|(now, before)| now.pieces == before.pieces));
            assert_eq!(wiring.metrics().shorts + wiring.metrics().through, 0);
        }
        design.apply(wiring.edits(&design, &circuit));
        let saved = Project::from_source(Source::from_text("saved", design.to_text()), None);
        assert_eq!(Wiring::stored(&saved.design, &saved.circuit).metrics(), wiring.metrics());
    }
}
