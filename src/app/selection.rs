//! What the user has picked out.

use bevy::prelude::*;

use super::AppSystems;
use super::commands::{Command, KeyboardTaken};
use super::document::Opened;
use super::edit::Gesture;
use super::entities::Port;
use super::hover::HoverSystems;
use crate::circuit::{Circuit, PortId, SignalId};
use crate::design::ComponentId;
use crate::editor::{Change, Item, Items};

pub fn plugin(app: &mut App) {
    app.init_resource::<Selection>()
        .add_systems(Update, clear.run_if(on_message::<Opened>).in_set(AppSystems::Entities))
        .add_systems(Update, clear.run_if(is_escaped).before(HoverSystems).in_set(AppSystems::Pick));
}

/// Everything in it exists in the circuit.
#[derive(Resource, Clone, Default, Debug, PartialEq, Eq)]
pub struct Selection {
    pub items: Items,
    pub signal: Option<SignalId>,
    /// Only while editing.
    pub port: Option<Port>,
}

impl Selection {
    pub fn of(items: impl IntoIterator<Item = Item>) -> Self {
        Self { items: items.into_iter().collect(), ..default() }
    }

    pub fn of_wire(signal: SignalId) -> Self {
        Self { signal: Some(signal), ..default() }
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub fn has_parts(&self) -> bool {
        self.items.iter().any(|item| item.part().is_some())
    }

    pub fn only_item(&self) -> Option<Item> {
        self.items.first().copied().filter(|_| self.items.len() == 1)
    }

    /// The one selected part, or the part of the selected port.
    pub fn component(&self) -> Option<ComponentId> {
        self.port.map(|port| port.id.component).or_else(|| self.only_item()?.part())
    }

    /// The same things after a change that has led to `circuit`, as far as they are still there.
    pub fn after(&self, change: &Change, circuit: &Circuit) -> Self {
        let item = |&item: &Item| match item {
            Item::Part(id) => change.component_now(id, circuit).map(Item::Part),
            Item::Caption(index) => (index < circuit.captions.len()).then_some(item),
        };
        let port = |Port { direction, id }: Port| {
            let component = change.component_now(id.component, circuit)?;
            let name = &change.old_circuit.as_ref().unwrap_or(circuit).port(direction, id).name;
            let index = circuit[component].part.port_named(direction, name)?;
            Some(Port { direction, id: PortId { component, index } })
        };
        Self {
            items: self.items.iter().filter_map(item).collect(),
            signal: self.signal.and_then(|signal| change.signal_now(signal, circuit)),
            port: self.port.and_then(port),
        }
    }
}

/// The Escape that calls a drag off or leaves a field does no more than that.
fn is_escaped(
    mut commands: MessageReader<Command>,
    gesture: Res<Gesture>,
    taken: Res<KeyboardTaken>,
) -> bool {
    commands.read().filter(|&&command| command == Command::Stop).count() > 0
        && !gesture.was_called_off
        && !taken.0
}

fn clear(mut selection: ResMut<Selection>) {
    *selection = Selection::default();
}
