//! BLIF lets a model leave out `.inputs` and `.outputs`. Its inputs are then the nets that nothing in it drives,
//! and its outputs those that nothing in it reads.

use rustc_hash::{FxHashMap, FxHashSet};

use super::model::{File, Model, Name, Pins};
use crate::diagnostic::Diagnostic;

const MAX_LISTED: usize = 8;

pub fn infer(file: &mut File<'_>) {
    if file.models.iter().all(|model| model.lists_inputs && model.lists_outputs) {
        return;
    }
    let by_name: FxHashMap<String, usize> =
        file.models.iter().enumerate().map(|(index, model)| (model.name.text.to_string(), index)).collect();
    for index in callees_first(&file.models, &by_name) {
        let [inputs, outputs] = loose_nets(&file.models[index], &file.models, &by_name);
        let model = &mut file.models[index];
        for (is_listed, ports, loose, word) in [
            (model.lists_inputs, &mut model.inputs, inputs, "inputs"),
            (model.lists_outputs, &mut model.outputs, outputs, "outputs"),
        ] {
            if !is_listed && !loose.is_empty() {
                // A misspelt net would else become a port unnoticed.
                let names: Vec<&str> = loose.iter().take(MAX_LISTED).map(|name| &*name.text).collect();
                let more = if loose.len() > MAX_LISTED { " and more" } else { "" };
                let message =
                    format!("there is no `.{word}`, so it is taken to be `{}`{more}", names.join(" "));
                file.problems.push(Diagnostic::warning(message).at(loose[0].span));
                *ports = loose;
            }
        }
    }
}

/// The first model and those that it uses, each after the ones that it calls.
fn callees_first(models: &[Model<'_>], by_name: &FxHashMap<String, usize>) -> Vec<usize> {
    let (mut order, mut seen) = (Vec::new(), FxHashSet::from_iter([0]));
    let mut path = vec![(0, 0)];
    while let Some((model, next_call)) = path.pop() {
        let Some(call) = models[model].calls.get(next_call) else {
            order.push(model);
            continue;
        };
        path.push((model, next_call + 1));
        path.extend(by_name.get(&*call.model.text).filter(|&&callee| seen.insert(callee)).map(|&it| (it, 0)));
    }
    order
}

/// The nets that are only read, and those that are only driven, in the order of the file.
fn loose_nets<'a>(
    model: &Model<'a>,
    models: &[Model<'a>],
    by_name: &FxHashMap<String, usize>,
) -> [Vec<Name<'a>>; 2] {
    let mut read: Vec<&Name<'a>> = model.cells.iter().flat_map(|cell| &cell.inputs).collect();
    let mut driven: Vec<&Name<'a>> = model.cells.iter().map(|cell| &cell.output).collect();
    let mut outputs_of: FxHashMap<usize, FxHashSet<&str>> = FxHashMap::default();
    for call in &model.calls {
        let (Some(&callee), Pins::Named(pins)) = (by_name.get(&*call.model.text), &call.pins) else {
            continue;
        };
        let outputs = outputs_of
            .entry(callee)
            .or_insert_with(|| models[callee].outputs.iter().map(|port| &*port.text).collect());
        for (port, net) in pins {
            if outputs.contains(&*port.text) { &mut driven } else { &mut read }.push(net);
        }
    }
    [(&read, &driven), (&driven, &read)].map(|(these, others)| {
        let mut known: FxHashSet<&str> = others.iter().map(|name| &*name.text).collect();
        let mut these = these.clone();
        these.sort_by_key(|name| name.span);
        these.into_iter().filter(|name| known.insert(&name.text)).cloned().collect()
    })
}
