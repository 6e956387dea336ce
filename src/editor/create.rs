//! New parts, and what their symbols say.

use super::names::Namer;
use super::{Editor, ports};
use crate::design::{Component, ComponentId, Coordinate, Edit, Graphic, Origin, Properties};
use crate::geometry::{Point, Rect};
use crate::parts::{Class, Part, Role, graphic_class, part_class};

/// A part as it comes from the catalogue, at the origin, with its ports on a grid of this size.
pub fn new_part(class: &Class<Part>, name: &str, grid: i32) -> Component {
    let mut properties = Properties::default();
    for (name, value) in class.properties.iter().flat_map(|spec| spec.example) {
        properties.set(name, value);
    }
    match class.name {
        "mips.MemoryPart" => properties.set("name", "DataMemory"),
        "mips.MuxPart" => {
            [("bitwidth", 32), ("width", 2)].into_iter().for_each(|(name, n)| properties.set(name, n))
        }
        _ => {}
    }
    let (name, class, origin) = (name.to_owned(), class.name.to_owned(), Origin(None));
    let (graphics, ports) = Default::default();
    let component = Component { name, class, graphics, properties, ports, origin, class_origin: origin };
    let part = Part::define(&component, &mut Vec::new()).unwrap_or_else(Part::blank);
    with_symbol(component, &part, grid)
}

/// A component that has no graphic, with the usual one at the origin.
pub fn with_symbol(mut component: Component, part: &Part, grid: i32) -> Component {
    let symbol = match part_class(&component.class).map_or("latchwork.Box", |class| class.graphic) {
        // An ellipse has no room for the names of its ports.
        _ if component.class == "latchwork.Table" => "latchwork.Box",
        // These are blank boxes.
        "mips.ControlComponent"
        | "mips.IDComponent"
        | "mips.ShiftComponent"
        | "mips.pipe.FixForwardErrorComponent" => "mips.TextComponent",
        usual => usual,
    };
    let (origin, rect) = (Origin(None), Rect::default());
    component.graphics =
        vec![Graphic { class: symbol.to_owned(), rect, properties: Properties::default(), origin }];
    let has_labels = matches!(part.role, Role::Mux | Role::Alu | Role::RegisterFile)
        || matches!(symbol, "latchwork.Box" | "latchwork.Memory" | "latchwork.Bar");
    let labels = has_labels.then(|| ("labels", "yes".to_owned()));
    for (name, value) in wording(&component).into_iter().chain(labels) {
        if takes(symbol, name) {
            component.graphics[0].properties.set(name, value);
        }
    }
    ports::lay_out(&mut component, part, grid);
    component
}

/// Adds a part, at the offset that `place` gives for its box.
pub fn part_added(
    editor: &Editor,
    class: &Class<Part>,
    grid: i32,
    place: impl FnOnce(Rect) -> Point,
) -> (ComponentId, Edit) {
    let mut component = new_part(class, &Namer::new(editor).name(&class.title()), grid);
    let graphic = &mut component.graphics[0];
    // One drawn bus would make an old design of it, in which unplaced ports get no wires.
    if graphic.class.ends_with("BusComponent") && !editor.circuit().has_buses {
        graphic.class = "mips.SplitterComponent".to_owned();
    }
    graphic.rect = graphic.rect.shifted(place(graphic.rect));
    let id = editor.design().unused_id();
    (id, Edit::Component(id, Some(component)))
}

fn takes(symbol: &str, property: &str) -> bool {
    graphic_class(symbol).is_some_and(|class| class.property(property).is_some())
}

/// The properties by which a symbol would tell what this part does.
fn wording(component: &Component) -> Vec<(&'static str, String)> {
    let Some(class) = part_class(&component.class) else { return Vec::new() };
    let value = |name: &str| {
        component.properties.get(name).or_else(|| class.property(name)?.default).unwrap_or_default().trim()
    };
    let word = |name: &str| value(name).to_lowercase();
    let text = match class.title().as_str() {
        "Constant" => return vec![("text", value("value").into()), ("value", value("value").into())],
        "Gate" => {
            let bubbles = if value("invert").is_empty() { "no" } else { "yes" };
            return vec![("type", word("type")), ("bubbles", bubbles.into())];
        }
        "Mux" | "Split" | "Join" | "Monitor" => return Vec::new(),
        "Adder" => "+".into(),
        "Alu" => "ALU".into(),
        "And" => "&".into(),
        "Compare" => match word("relation").as_str() {
            "ne" => "a ≠ b".into(),
            "lt" => "a < b".into(),
            "le" => "a ≤ b".into(),
            "gt" => "a > b".into(),
            "ge" => "a ≥ b".into(),
            _ => "a = b".into(),
        },
        "Shift" => format!("{} {}", if word("direction") == "right" { ">>" } else { "<<" }, value("amount")),
        "Extend" | "SgnZeExtend" => match word("type").as_str() {
            "sign" => "Sign\\nextend".into(),
            "zero" => "Zero\\nextend".into(),
            _ => "Extend".into(),
        },
        _ => component.name.clone(),
    };
    vec![("text", text)]
}

/// Rewords the symbols of a changed part. A text of the user's own stays, unless it stands for the part's value.
pub fn keep_symbols_in_step(old: &Component, new: &mut Component) {
    let mut changes: Vec<_> = wording(old).into_iter().zip(wording(new)).collect();
    changes.push((("text", old.name.clone()), ("text", new.name.clone())));
    let has_only_east_ports = new.ports.iter().all(|tag| tag.x == Coordinate::End);
    for ((name, before), (_, after)) in changes.into_iter().filter(|(before, after)| before != after) {
        for graphic in new.graphics.iter_mut().filter(|graphic| takes(&graphic.class, name)) {
            let is_number = graphic.class.contains("Constant") && old.properties != new.properties;
            if is_number
                || matches!(name, "type" | "bubbles")
                || graphic.properties.get(name) == Some(&before)
            {
                graphic.properties.set(name, &after);
            }
            if is_number && has_only_east_ports {
                let rect = &mut graphic.rect;
                let growth = (ports::number_width(&after).min(rect.right()) - rect.width).max(0);
                (rect.x, rect.width) = (rect.x - growth, rect.width + growth);
            }
        }
    }
}
