//! Any function of single bits, as a sum of products.

use crate::logic::Operator;
use crate::parts::part::{Part, PortSpec, port};
use crate::parts::plumbing::MOST_CHOICES;
use crate::parts::settings::{items, optional};
use crate::parts::{Class, Cover, Function};

pub static COVER: Class<Part> = Class {
    name: "latchwork.Cover",
    help: "A sum of products, as in BLIF. The output is `value` while some row fits the inputs, and otherwise the \
           opposite. A row that fits does so even if another meets an `x`.",
    properties: &[
        optional("inputs", "3", "The number of inputs. They are called `a` to `z`, then `a1` and so on."),
        optional("rows", "11-, 1-1, -11", "Each has `0`, `1` or `-` (either) for each input."),
        optional("value", "1", "1 if the rows are the on-set, and 0 if they are the off-set."),
    ],
    graphic: "latchwork.Cover",
    define: |settings| {
        let inputs = settings.count("inputs", 1..=MOST_CHOICES) as usize;
        let rows = settings.parsed("rows", |text| {
            let rows = items(text).map(|row| Cover::parse_row(row).filter(|row| row.len() == inputs));
            rows.collect::<Option<_>>().ok_or_else(|| {
                format!("write each row as {inputs} of `0`, `1` and `-`, with commas between the rows")
            })
        });
        let cover =
            Cover { inputs, rows: rows.unwrap_or_default(), value: settings.count("value", 0..=1) == 1 };
        let ports: Vec<PortSpec> =
            (0..inputs).map(|index| port(Cover::input_name(index), 1).swappable()).collect();
        let function = Function::Cover(cover.clone());
        let part = Part::new(ports, [port("out", 1)], move |logic, inputs| {
            let (mut opposites, mut sum) = (vec![None; inputs.len()], logic.number(0, 1));
            for row in &cover.rows {
                let mut product = None;
                for ((&input, opposite), bit) in inputs.iter().zip(&mut opposites).zip(row) {
                    let Some(bit) = *bit else { continue };
                    let factor = if bit { input } else { *opposite.get_or_insert_with(|| logic.not(input)) };
                    product = Some(product.map_or(factor, |rest| logic.binary(Operator::And, rest, factor)));
                }
                let product = product.unwrap_or_else(|| logic.number(1, 1));
                sum = logic.binary(Operator::Or, sum, product);
            }
            [if cover.value { sum } else { logic.not(sum) }]
        });
        part.computing(function)
    },
};
