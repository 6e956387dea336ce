//! What SyncSim's format has no place for. Each is a `<?latchwork …?>` instruction, which SyncSim ignores.

use super::{Design, Edit, Origin, Properties};

/// The attributes of one instruction. The name of the first says what kind it is.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Extra {
    pub attributes: Properties,
    /// The whole instruction in the file.
    pub origin: Origin,
}

impl Extra {
    pub fn kind(&self) -> &str {
        self.attributes.iter().next().map_or("", |first| &first.name)
    }
}

impl Design {
    pub fn extras<'a>(&'a self, kind: &'a str) -> impl Iterator<Item = &'a Extra> {
        self.extras.iter().filter(move |extra| extra.kind() == kind)
    }

    /// The edit that replaces each extra of a kind, in its place, by what `change` returns for it.
    pub fn edit_each_extra(&self, kind: &str, mut change: impl FnMut(&Extra) -> Option<Extra>) -> Edit {
        let each = |extra: &Extra| if extra.kind() == kind { change(extra) } else { Some(extra.clone()) };
        Edit::Extras(self.extras.iter().filter_map(each).collect())
    }

    /// The edit that makes `extras` the only ones of their `kind`.
    pub fn edit_extras(&self, kind: &str, extras: impl IntoIterator<Item = Extra>) -> Edit {
        Edit::Extras(self.extras.iter().filter(|extra| extra.kind() != kind).cloned().chain(extras).collect())
    }
}
