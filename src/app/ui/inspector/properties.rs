//! The properties of a part or a symbol, each with a widget that suits it.

use bevy_egui::egui::{self, Button, RichText, Ui};

use super::field::Field;
use super::{Inspector, heading, row};
use crate::app::ui::style::colour;
use crate::circuit::Node;
use crate::editor::{Holder, Item};
use crate::parts::{Domain, PropertySpec, graphic_class, part_class};
use crate::scene::Ink;

/// In points: the room for one small button.
const BUTTON_WIDTH: f32 = 24.0;
/// A longer family of properties, such as a table's rows, starts folded away.
const MOST_UNFOLDED: usize = 8;

impl Inspector<'_, '_> {
    fn domains(&self, holder: Holder) -> Option<Vec<(String, Domain)>> {
        let design = self.document.design();
        let properties = holder.properties(design)?;
        Some(match holder {
            Holder::Part(id) => part_class(&design.component(id)?.class)?.domains(properties),
            Holder::Symbol(item, index) => {
                graphic_class(&item.graphics(design)[index].class)?.domains(properties)
            }
        })
    }

    fn node_of(&self, holder: Holder) -> Option<&Node> {
        if let Holder::Part(id) = holder { self.document.circuit().node(id) } else { None }
    }

    /// Whether the property is the row of a table that fits in this cycle.
    fn is_active_row(&self, holder: Holder, name: &str) -> bool {
        let active =
            |node: &Node| Some(node.part.table.as_ref()?.rows[self.machine.0.active_row(node)?].0.clone());
        name.strip_prefix("row.")
            .is_some_and(|row| self.node_of(holder).and_then(active).as_deref() == Some(row))
    }

    /// What the design's check says of a property.
    fn problems_ui(&self, ui: &mut Ui, holder: Holder, name: &str) {
        let Some(node) = self.node_of(holder) else { return };
        let own =
            self.document.problems.iter().filter(|problem| problem.component.as_ref() == Some(&node.name));
        let quoted = format!("`{name}`");
        for problem in own.filter(|problem| problem.is_error() && problem.message.contains(&quoted)) {
            let hint = problem.hint.as_ref().map(|hint| format!(": {hint}")).unwrap_or_default();
            let text = RichText::new(format!("{}{hint}", problem.message).replace('`', ""));
            ui.add(egui::Label::new(text.small().color(ui.visuals().error_fg_color)).wrap());
        }
    }

    pub(super) fn properties_ui(&mut self, ui: &mut Ui, holder: Holder, title: &str) {
        let design = self.document.design();
        let Some(properties) = holder.properties(design).cloned() else { return };
        let (specs, domains) = (holder.specs(design), self.domains(holder).unwrap_or_default());
        // A caption has no ports to label, and its text has a field of its own.
        let is_shown =
            |name: &str| !matches!((holder, name), (Holder::Symbol(Item::Caption(_), _), "text" | "labels"));
        if !specs.iter().map(|spec| spec.name).chain(properties.iter().map(|each| &*each.name)).any(is_shown)
        {
            return;
        }
        heading(ui, title);
        let instance = self.node_of(holder).and_then(Node::instance);
        let parameters = instance.iter().flat_map(|instance| instance.definition.circuit.parameters.names());
        let parameters: Vec<String> = parameters.map(|name| format!("param.{name}")).collect();
        let domain = |name: &str| domains.iter().find(|(each, _)| each == name).map(|(_, domain)| domain);
        for spec in specs.iter().filter(|spec| is_shown(spec.name)) {
            let Some(prefix) = spec.name.strip_suffix('*') else {
                self.property_ui(
                    ui,
                    holder,
                    spec.name,
                    properties.get(spec.name),
                    Some(spec),
                    domain(spec.name),
                );
                continue;
            };
            let family: Vec<_> = properties.iter().filter(|property| spec.covers(&property.name)).collect();
            let needed = domains.iter().filter(|(_, domain)| *domain == Domain::Needed).map(|(name, _)| name);
            let is_unset = |name: &&String| spec.covers(name) && properties.get(name).is_none();
            let unset: Vec<&String> = needed.chain(&parameters).filter(is_unset).collect();
            let mut list = |ui: &mut Ui| {
                for property in &family {
                    self.property_ui(
                        ui,
                        holder,
                        &property.name,
                        Some(&property.value),
                        Some(spec),
                        domain(&property.name),
                    );
                }
                for name in &unset {
                    self.property_ui(ui, holder, name, None, Some(spec), None);
                }
            };
            if family.len() > MOST_UNFOLDED {
                let title = format!("{} ({})", spec.name, family.len());
                egui::CollapsingHeader::new(title).id_salt((holder, spec.name)).show_unindented(ui, list);
            } else {
                list(ui);
            }
            // Those that are not numbered have a field below, to name them in.
            if let Some(last) = family.last().filter(|_| !prefix.ends_with('.')) {
                let name = format!("{prefix}{}", family.len());
                if ui.button(format!("Add {name}")).clicked() {
                    Field::Property(holder, name).submit(
                        &mut self.door,
                        last.value.clone(),
                        self.aids.grid(),
                    );
                }
            }
        }
        let named: Vec<_> = specs.iter().filter(|spec| spec.name.ends_with(".*")).collect();
        if let Some(first) = named.first() {
            let hint = format!("{} = …", first.name.replace('*', "name"));
            let help: Vec<&str> = named.iter().map(|spec| spec.help).collect();
            row(ui, "Add", |ui| {
                drop(self.fields.ui(ui, Field::NewProperty(holder), "", &hint, ui.available_width()))
            })
            .on_hover_text(help.join("\n\n").replace('`', ""));
            self.fields.refusal_ui(ui, |field| *field == Field::NewProperty(holder));
        }
        for unknown in
            properties.iter().filter(|property| !specs.iter().any(|spec| spec.covers(&property.name)))
        {
            self.property_ui(ui, holder, &unknown.name, Some(&unknown.value), None, None);
        }
    }

    fn property_ui(
        &mut self,
        ui: &mut Ui,
        holder: Holder,
        name: &str,
        value: Option<&str>,
        spec: Option<&PropertySpec>,
        domain: Option<&Domain>,
    ) {
        let field = Field::Property(holder, name.to_owned());
        let default = spec.and_then(|spec| spec.default).filter(|default| !default.is_empty());
        let help = spec.map_or("The class has no such property.", |spec| spec.help).replace('`', "")
            + &default.map(|default| format!(" Default: {default}.")).unwrap_or_default();
        let (shown, mut chosen) = (value.or(default).unwrap_or_default(), None);
        let label = if spec.is_some() {
            RichText::new(name)
        } else {
            RichText::new(name).color(ui.visuals().error_fg_color)
        };
        let button = |text| Button::new(text).min_size(egui::vec2(BUTTON_WIDTH, 0.0));
        let label = row(ui, label, |ui| {
            let step = BUTTON_WIDTH + ui.spacing().item_spacing.x;
            let width = ui.available_width() - step;
            let widget = match domain {
                Some(Domain::Choice(words)) if *words == ["no", "yes"] => {
                    let mut is_on = shown.trim().eq_ignore_ascii_case("yes");
                    let response = ui.checkbox(&mut is_on, "");
                    chosen = response.changed().then(|| words[usize::from(is_on)].clone());
                    response
                }
                Some(Domain::Choice(words)) => {
                    let list =
                        egui::ComboBox::from_id_salt(&field).width(width).selected_text(shown).truncate();
                    let list = list.show_ui(ui, |ui| {
                        for word in words {
                            if ui.selectable_label(word.eq_ignore_ascii_case(shown), word).clicked() {
                                chosen = Some(word.clone());
                            }
                        }
                    });
                    list.response
                }
                Some(Domain::Count(range)) => {
                    let response = self.fields.ui(ui, field.clone(), shown, "", width - 2.0 * step);
                    for (sign, change) in [("−", -1), ("+", 1)] {
                        let next = shown
                            .trim()
                            .parse::<u32>()
                            .ok()
                            .and_then(|count| count.checked_add_signed(change));
                        let next = next.filter(|next| range.contains(next));
                        if ui.add_enabled(next.is_some(), button(sign)).clicked() {
                            chosen = next.map(|next| next.to_string());
                        }
                    }
                    response
                }
                Some(Domain::Needed) | None => self.fields.ui(ui, field.clone(), shown, "", width),
            };
            if self.is_active_row(holder, name) {
                let stroke = (2.0, colour(&self.appearance.theme, Ink::Active));
                ui.painter().rect_stroke(widget.rect, 3, stroke, egui::StrokeKind::Outside);
            }
            widget.on_hover_text(&help);
            let is_required = spec.is_some_and(|spec| spec.default.is_none() && spec.name == name);
            if value.is_some() && value != default && !is_required {
                let (icon, help) = default
                    .map_or(("×", "Remove it".to_owned()), |default| ("↺", format!("Reset to {default}")));
                if ui.add(button(icon).frame_when_inactive(false)).on_hover_text(help).clicked() {
                    chosen = Some(String::new());
                }
            }
        });
        label.on_hover_text(&help);
        self.fields.refusal_ui(ui, |other| *other == field);
        self.problems_ui(ui, holder, name);
        if let Some(text) = chosen {
            field.submit(&mut self.door, text, self.aids.grid());
        }
    }
}
