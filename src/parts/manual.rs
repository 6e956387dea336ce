//! The catalogue as a page of the manual.

use std::fmt::{self, Display, Formatter};

use super::settings::Settings;
use super::{Class, Part, PortSpec, catalogue, graphics};
use crate::design::{Origin, Properties};

const INTRODUCTION: &str = "\
# Parts and graphics

`latchwork parts` prints this page from the catalogue. A component's `class` is a part, and the class of each of
its `<gfx>` is a graphic; any graphic goes with any part. Ports are listed with their widths, for the default or
example properties. Numbers may be decimal, `0x` hex, `0b` binary or negative. Unless a part says otherwise, an `x`
on an input makes its outputs `x`.

The `latchwork.*` parts change state only on the clock edge. The `mips.*` parts behave as in SyncSim,
[faults included](from-syncsim.md#syncsims-faults), and the `example.*` parts follow the counter in its thesis.
";

pub fn manual() -> impl Display {
    fmt::from_fn(|f| {
        f.write_str(INTRODUCTION)?;
        writeln!(f, "\n## Parts")?;
        catalogue().try_for_each(|class| describe_part(f, class))?;
        writeln!(f, "\n## Graphics\n\n| Class | Draws | Properties |\n|---|---|---|")?;
        let mut described = Vec::new();
        for class in graphics::CLASSES {
            let names: Vec<String> = class.properties.iter().map(|spec| format!("`{}`", spec.name)).collect();
            writeln!(f, "| `{}` | {} | {} |", class.name, class.help, names.join(", "))?;
            described.extend(class.properties.iter().map(property_row));
        }
        described.sort();
        described.dedup();
        writeln!(f, "\n{PROPERTY_HEADER}\n{}", described.join("\n"))
    })
}

const PROPERTY_HEADER: &str = "| Property | Default | Meaning |\n|---|---|---|";

fn property_row(spec: &super::PropertySpec) -> String {
    let default = match spec.default {
        Some("") => String::new(),
        Some(default) => format!("`{default}`"),
        None => {
            let example: Vec<String> =
                spec.example.iter().map(|(name, value)| format!("{name}=\"{value}\"")).collect();
            format!("none; for example `{}`", example.join(" "))
        }
    };
    format!("| `{}` | {default} | {} |", spec.name, spec.help)
}

fn describe_part(f: &mut Formatter<'_>, class: &Class<Part>) -> fmt::Result {
    let mut example = Properties::default();
    class.properties.iter().flat_map(|spec| spec.example).for_each(|(name, value)| example.set(name, value));
    let part = Settings::apply(class, "DataMemory", &example, Origin(None), &mut Vec::new());
    let list = |ports: &[PortSpec]| match ports {
        [] => "none".to_owned(),
        _ => {
            ports.iter().map(|port| format!("`{}`:{}", port.name, port.width)).collect::<Vec<_>>().join(", ")
        }
    };
    writeln!(f, "\n### `{}`\n\n{}\n", class.name, class.help)?;
    writeln!(
        f,
        "Inputs: {}. Outputs: {}. Usual graphic: `{}`.",
        list(&part.inputs),
        list(&part.outputs),
        class.graphic
    )?;
    if !class.properties.is_empty() {
        writeln!(f, "\n{PROPERTY_HEADER}")?;
    }
    class.properties.iter().try_for_each(|spec| writeln!(f, "{}", property_row(spec)))
}
