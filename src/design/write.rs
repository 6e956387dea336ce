//! Saving: the file is read again and compared with the model, and only the differences are patched.

use rustc_hash::{FxHashMap, FxHashSet};

use super::model::{X_ENDS, Y_ENDS};
use super::patch::{Gap, Patches, Tag};
use super::read::{Reader, SIMULATOR_CLASS};
use super::xml::{self, Element};
use super::{Component, Design, Extra, Graphic, Net, Origin, PortName, PortTag, Properties, Property};
use crate::diagnostic::Span;

/// The order of a design's children. A new one goes after the last of its kind or of an earlier kind.
const SECTIONS: [&str; 5] = ["simulator", "component", "gfx", "router", "net"];

impl Design {
    /// The file with all edits in it, in its own encoding.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.source.encode(self.to_text())
    }

    pub fn to_text(&self) -> String {
        let text = self.source.text();
        let mut writer = Writer { patches: Patches::new(text), reader: Reader::default() };
        let mut components = Unwritten::new(self.components().map(|(_, c)| c), |c| c.origin);
        let mut captions = Unwritten::new(self.captions.iter(), |caption| caption.origin);
        let mut stored_nets: FxHashMap<PortName, Vec<Net>> = FxHashMap::default();
        let mut net_elements = Vec::new();
        let (mut simulators, mut routers) = (Vec::new(), Vec::new());
        let mut gaps: [Option<Gap>; 5] = Default::default();
        let document = xml::parse(text, |element| {
            if let Some(section) = SECTIONS.iter().position(|&name| name == element.name) {
                gaps[section..].fill(Some(writer.patches.after(&element)));
            }
            match element.name {
                "component" => writer.component(&element, &mut components),
                "gfx" => writer.graphic(&element, &mut captions),
                "simulator" => simulators.push(element),
                "router" => routers.push(element),
                "net" => {
                    if let Some((source, net)) = writer.reader.net(&element) {
                        stored_nets.entry(source.clone()).or_default().push(net);
                        net_elements
                            .push((source, Element { attributes: vec![], children: vec![], ..element }));
                    }
                }
                _ => {}
            }
        });
        let Some(root) = document.root else { return text.to_owned() };

        let mut extras = Unwritten::new(self.extras.iter(), |extra| extra.origin);
        document.instructions.iter().for_each(|instruction| writer.extra(instruction, &mut extras));
        stored_nets.retain(|source, stored| self.nets.get(source) == Some(stored));
        for (_, element) in net_elements.iter().filter(|(source, _)| !stored_nets.contains_key(source)) {
            writer.patches.remove(element);
        }
        let new_nets = self.nets.iter().filter(|(source, _)| !stored_nets.contains_key(*source));
        let simulator = Tag::new("simulator", [("class", SIMULATOR_CLASS.to_owned())]);
        let additions: [Box<dyn Iterator<Item = Tag>>; 5] = [
            Box::new(writer.section(&simulators, &self.simulator, simulator).into_iter()),
            Box::new(components.rest().map(component_tag)),
            Box::new(captions.rest().map(graphic_tag).chain(extras.rest().map(extra_tag))),
            Box::new(writer.section(&routers, &self.router, Tag::new("router", [])).into_iter()),
            Box::new(new_nets.flat_map(|(source, nets)| nets.iter().map(|net| net_tag(source, net)))),
        ];
        let mut homeless = Vec::new();
        for (gap, tags) in gaps.iter().zip(additions) {
            match gap {
                Some(gap) => writer.patches.insert(gap, tags),
                None => homeless.extend(tags),
            }
        }
        writer.patches.append(&root, None, homeless);
        writer.patches.finish()
    }
}

/// Items of the model, each to be matched with the element that it came from.
struct Unwritten<'d, T> {
    items: Vec<Option<&'d T>>,
    by_origin: FxHashMap<Span, usize>,
}

impl<'d, T> Unwritten<'d, T> {
    fn new(items: impl Iterator<Item = &'d T>, origin: fn(&T) -> Origin) -> Self {
        let items: Vec<_> = items.map(Some).collect();
        // Of an item and its copies, the first keeps the element.
        let placed = items.iter().enumerate().rev().filter_map(|(i, item)| Some((origin((*item)?).0?, i)));
        Self { by_origin: placed.collect(), items }
    }

    fn take(&mut self, origin: Origin) -> Option<&'d T> {
        self.items[*self.by_origin.get(&origin.0?)?].take()
    }

    fn rest(self) -> impl Iterator<Item = &'d T> {
        self.items.into_iter().flatten()
    }
}

struct Writer<'a> {
    patches: Patches<'a>,
    reader: Reader,
}

impl Writer<'_> {
    fn component(&mut self, element: &Element<'_>, components: &mut Unwritten<'_, Component>) {
        let Some(old) = self.reader.component(element) else { return };
        let Some(new) = components.take(old.origin) else { return self.patches.remove(element) };
        if *new == old {
            return;
        }
        self.attributes(element, &component_tag(&old), &component_tag(new));
        let mut graphics = Unwritten::new(new.graphics.iter(), |graphic| graphic.origin);
        element.children_named("gfx").for_each(|child| self.graphic(child, &mut graphics));
        let mut ports = Unwritten::new(new.ports.iter(), |port| port.origin);
        element.children_named("port").for_each(|child| self.port(child, &mut ports));
        let mut added: Vec<Tag> = graphics.rest().map(graphic_tag).collect();
        added.extend(self.properties(std::slice::from_ref(element), &new.properties));
        added.extend(ports.rest().map(port_tag));
        self.append(element, added);
    }

    fn graphic(&mut self, element: &Element<'_>, graphics: &mut Unwritten<'_, Graphic>) {
        let Some(old) = self.reader.graphic(element) else { return };
        let Some(new) = graphics.take(old.origin) else { return self.patches.remove(element) };
        self.attributes(element, &graphic_tag(&old), &graphic_tag(new));
        let added = self.properties(std::slice::from_ref(element), &new.properties);
        self.append(element, added);
    }

    fn port(&mut self, element: &Element<'_>, ports: &mut Unwritten<'_, PortTag>) {
        let Some(old) = self.reader.port(element) else { return };
        match ports.take(old.origin) {
            Some(new) => self.attributes(element, &port_tag(&old), &port_tag(new)),
            None => self.patches.remove(element),
        }
    }

    fn extra(&mut self, instruction: &Element<'_>, extras: &mut Unwritten<'_, Extra>) {
        let old = self.reader.extra(instruction);
        match extras.take(old.origin) {
            Some(new) if *new == old => {}
            Some(new) => self.patches.replace(instruction, &extra_tag(new)),
            None => self.patches.remove(instruction),
        }
    }

    fn attributes(&mut self, element: &Element<'_>, old: &Tag, new: &Tag) {
        for ((name, old), (_, new)) in old.attributes.iter().zip(&new.attributes) {
            if old != new {
                self.patches.set_attribute(element, name, new);
            }
        }
    }

    /// Patches a section that holds only properties. Returns it whole if it is needed and the file lacks it.
    fn section(&mut self, elements: &[Element<'_>], properties: &Properties, empty: Tag) -> Option<Tag> {
        let added = self.properties(elements, properties);
        match elements.last() {
            Some(element) => {
                self.append(element, added);
                None
            }
            None => (!added.is_empty()).then(|| empty.with(added)),
        }
    }

    /// Patches the `<property>` children of `parents`, and returns those that are new.
    fn properties(&mut self, parents: &[Element<'_>], properties: &Properties) -> Vec<Tag> {
        let wanted: FxHashMap<&str, &str> =
            properties.iter().map(|p| (p.name.as_str(), p.value.as_str())).collect();
        let mut written: FxHashSet<&str> = FxHashSet::default();
        // Backwards, as the last of a repeated name is the one that counts.
        for element in parents.iter().flat_map(|parent| parent.children_named("property")).rev() {
            let unwanted =
                || element.attributes.iter().filter(|attribute| !wanted.contains_key(attribute.name));
            if !element.attributes.is_empty() && unwanted().count() == element.attributes.len() {
                self.patches.remove(element);
                continue;
            }
            unwanted().for_each(|attribute| self.patches.remove_attribute(attribute));
            for attribute in &element.attributes {
                if let Some((name, value)) = wanted.get_key_value(attribute.name)
                    && written.insert(name)
                    && attribute.value != *value
                {
                    self.patches.set_value(attribute, value);
                }
            }
        }
        properties.iter().filter(|p| !written.contains(p.name.as_str())).map(property_tag).collect()
    }

    fn append(&mut self, parent: &Element<'_>, tags: Vec<Tag>) {
        let gap = parent.children.last().map(|child| self.patches.after(child));
        self.patches.append(parent, gap, tags);
    }
}

fn property_tag(property: &Property) -> Tag {
    Tag::new("property", [(&property.name, property.value.clone())])
}

fn extra_tag(extra: &Extra) -> Tag {
    let attributes = extra.attributes.iter().map(|each| (each.name.clone(), each.value.clone())).collect();
    Tag { attributes, ..Tag::new("?latchwork", []) }
}

fn graphic_tag(graphic: &Graphic) -> Tag {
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

fn port_tag(port: &PortTag) -> Tag {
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

fn component_tag(component: &Component) -> Tag {
    Tag::new("component", [("name", component.name.clone()), ("class", component.class.clone())])
        .with(component.graphics.iter().map(graphic_tag))
        .with(component.properties.iter().map(property_tag))
        .with(component.ports.iter().map(port_tag))
}

fn net_tag(source: &str, net: &Net) -> Tag {
    Tag::new("net", [("source", source.to_owned()), ("targets", net.targets.join(","))])
        .with(net.pieces.iter().map(graphic_tag))
}
