//! The inside of a built-in part. It is no part of the circuit, and is worked out only for whoever looks at it.

use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::{Circuit, Definition, Node};
use crate::design::{Design, Edit};
use crate::diagnostic::Source;

const ALU: &str = include_str!("../../designs/parts/alu.xml");
const ALU_WIDTH: u32 = 32;

type Operations = Vec<&'static str>;

impl Node {
    /// What one sees on zooming into it.
    pub fn inside(&self) -> Option<Arc<Definition>> {
        self.instance().map(|instance| instance.definition.clone()).or_else(|| self.anatomy())
    }

    pub fn has_inside(&self) -> bool {
        self.instance().is_some() || self.drawn_operations().is_some()
    }

    /// A design that does what the part does. Its inputs and outputs have the names of the part's ports and
    /// of its registers.
    pub fn anatomy(&self) -> Option<Arc<Definition>> {
        static MADE: LazyLock<Mutex<FxHashMap<Operations, Arc<Definition>>>> = LazyLock::new(Mutex::default);
        let operations = self.drawn_operations()?;
        let made = || MADE.lock().unwrap_or_else(PoisonError::into_inner);
        let known = made().get(operations).cloned();
        // Resolving may lend this thread to other work, so the lock is not held meanwhile.
        let definition = known.unwrap_or_else(|| Arc::new(alu(operations, self.part.inputs[0].width)));
        Some(made().entry(operations.clone()).or_insert(definition).clone())
    }

    fn drawn_operations(&self) -> Option<&Operations> {
        self.part.operations.as_ref().filter(|_| self.part.outputs[0].width == ALU_WIDTH)
    }
}

fn alu(operations: &[&str], op_width: u32) -> Definition {
    let (mut design, _) = Design::parse(Source::from_text("ALU", ALU));
    let fitted = design.components().filter_map(|(id, component)| {
        let mut fitted = component.clone();
        match component.name.as_str() {
            "op" => fitted.properties.set("bitwidth", op_width),
            "Decoder" => {
                fitted
                    .properties
                    .retain_mut(|each| !each.name.starts_with("row.") && each.name != "names.op");
                fitted.properties.set("inputs", format!("op:{op_width}"));
                for (number, name) in operations.iter().enumerate() {
                    let (_, outputs) = component.properties.get(&format!("row.{name}"))?.split_once(':')?;
                    let repeat =
                        if operations[..number].contains(name) { number.to_string() } else { String::new() };
                    let row = format!("{number:0width$b} :{outputs}", width = op_width as usize);
                    fitted.properties.set(&format!("row.{name}{repeat}"), row);
                }
            }
            _ => return None,
        }
        Some(Edit::Component(id, Some(fitted)))
    });
    design.apply(fitted.collect::<Vec<_>>());
    let (circuit, _) = Circuit::resolve(&design);
    Definition::new("ALU".to_owned(), None, None, design, circuit)
}
