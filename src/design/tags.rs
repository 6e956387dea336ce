//! Each piece of the model as new XML.

use super::model::{X_ENDS, Y_ENDS};
use super::patch::Tag;
use super::read::SIMULATOR_CLASS;
use super::{Component, Extra, Graphic, Module, Net, PortTag, Properties, Property};

pub fn property_tag(property: &Property) -> Tag {
    Tag::new("property", [(&property.name, property.value.clone())])
}

pub fn extra_tag(extra: &Extra) -> Tag {
    let attributes = extra.attributes.iter().map(|each| (each.name.clone(), each.value.clone())).collect();
    Tag { attributes, ..Tag::new("?latchwork", []) }
}

pub fn graphic_tag(graphic: &Graphic) -> Tag {
    let rect = graphic.rect;
    let attributes = [
        ("class", graphic.class.clone()),
        ("x", rect.x.to_string()),
        ("y", rect.y.to_string()),
        ("width", rect.width.to_string()),
        ("height", rect.height.to_string()),
    ];
    Tag::new("gfx", attributes).with(graphic.properties.iter().map(property_tag))
}

pub fn port_tag(port: &PortTag) -> Tag {
    let yes_or_no = |flag: bool| if flag { "yes" } else { "no" }.to_owned();
    let attributes = [
        ("name", port.name.clone()),
        ("type", port.direction.keyword().to_owned()),
        ("x", port.x.spelled(X_ENDS).to_string()),
        ("y", port.y.spelled(Y_ENDS).to_string()),
        ("visible", yes_or_no(port.visible)),
        ("route", yes_or_no(port.route)),
    ];
    Tag::new("port", attributes)
}

pub fn component_tag(component: &Component) -> Tag {
    Tag::new("component", [("name", component.name.clone()), ("class", component.class.clone())])
        .with(component.graphics.iter().map(graphic_tag))
        .with(component.properties.iter().map(property_tag))
        .with(component.ports.iter().map(port_tag))
}

pub fn net_tag(source: &str, net: &Net) -> Tag {
    Tag::new("net", [("source", source.to_owned()), ("targets", net.targets.join(","))])
        .with(net.pieces.iter().map(graphic_tag))
}

pub fn simulator_tag() -> Tag {
    Tag::new("simulator", [("class", SIMULATOR_CLASS.to_owned())])
}

/// Without its children.
pub fn module_head(module: &Module) -> Tag {
    let mut tag = Tag::new("module", [("name", module.name.clone())]);
    tag.attributes.extend(module.attributes.iter().map(|each| (each.name.clone(), each.value.clone())));
    tag
}

pub fn module_tag(module: &Module) -> Tag {
    let design = &module.design;
    let section = |empty: Tag, properties: &Properties| {
        Some(empty.with(properties.iter().map(property_tag))).filter(|tag| !tag.children.is_empty())
    };
    module_head(module)
        .with(design.extras.iter().filter(|extra| extra.kind() != "format").map(extra_tag))
        .with(section(simulator_tag(), &design.simulator))
        .with(design.components().map(|(_, component)| component_tag(component)))
        .with(design.captions.iter().map(graphic_tag))
        .with(section(Tag::new("router", []), &design.router))
        .with(design.nets.iter().flat_map(|(source, nets)| nets.iter().map(|net| net_tag(source, net))))
}
