//! Text that is typed in a field and takes effect only when the field is left. It counts as an edit all the same.

use std::sync::Arc;

use bevy::prelude::*;

use crate::app::edit::EditQueue;
use crate::design::Edit;
use crate::editor::Editor;

/// The panels keep this up to date.
#[derive(Resource, Default)]
pub struct Typing {
    /// A text field has the keyboard.
    pub has_focus: bool,
    pub exit: FieldExit,
    pub pending: Option<PendingEdit>,
    /// Why a text that is still in its field has not been taken.
    pub refusal: Option<String>,
}

/// How far the field with the keyboard has come in being left.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum FieldExit {
    #[default]
    Idle,
    /// The field has yet to see the keys of this frame.
    Asked,
    /// It is left as the panels are next drawn.
    Due,
}

#[derive(Clone)]
pub struct PendingEdit {
    pub text: String,
    /// What leaving the field would do. It gives none for a text that would be refused.
    pub edits: Arc<MakeEdits>,
}

type MakeEdits = dyn Fn(&Editor) -> Vec<Edit> + Send + Sync;

impl Typing {
    /// Has the text take effect, as it would if the user clicked elsewhere.
    pub fn leave_field(&mut self) {
        if self.has_focus && self.exit == FieldExit::Idle {
            self.exit = FieldExit::Asked;
        }
    }
}

/// Whether all that was typed before [`Typing::leave_field`] has reached the design.
pub fn is_applied(world: &World) -> bool {
    world.resource::<Typing>().exit == FieldExit::Idle && world.resource::<EditQueue>().is_empty()
}
