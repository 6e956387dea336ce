//! The view that the user has before them: of the design, of a module's inside, of a comparison or of the lab.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::comparing::Comparing;
use super::inside::Insides;
use super::lab::Lab;
use super::navigate::Pointer;
use super::view::View;

#[derive(SystemParam)]
pub struct Viewed<'w> {
    view: ResMut<'w, View>,
    comparing: ResMut<'w, Comparing>,
    insides: ResMut<'w, Insides>,
    lab: ResMut<'w, Lab>,
}

impl Viewed<'_> {
    pub fn get(&self) -> &View {
        if self.lab.is_open {
            return &self.lab.view;
        }
        self.comparing.stage.as_ref().map_or(self.insides.view(&self.view), |stage| &stage.view)
    }

    pub fn get_mut(&mut self) -> &mut View {
        match &mut self.comparing.stage {
            _ if self.lab.is_open => &mut self.lab.view,
            Some(stage) => &mut stage.view,
            None => self.insides.view_mut(&mut self.view),
        }
    }

    /// The part of the window that a comparison or the lab has taken over.
    pub fn foreground(&self) -> Option<Rect> {
        self.lab.is_open.then_some(self.lab.room).or(self.comparing.stage.as_ref().map(|stage| stage.room()))
    }

    /// The design's own view.
    pub fn of_design(&self) -> &View {
        &self.view
    }

    /// The view's units to a unit of the sheet that fills the canvas.
    pub fn unit(&self) -> f32 {
        self.insides.unit()
    }

    /// Moves the view as far as the design's camera has been dragged.
    pub fn follow_camera(&mut self, offset: Vec2) {
        // What is in the foreground follows the pointer by itself.
        if self.foreground().is_some() {
            return;
        }
        let offset = offset * (self.view.zoom() / self.get().zoom());
        self.get_mut().pan(offset);
    }

    /// Where the pointer is on the view's canvas.
    pub fn pointed_at(&self, pointer: &Pointer) -> Option<Vec2> {
        if self.lab.is_open {
            return self.lab.locate(pointer.in_window.filter(|_| !pointer.is_covered)?);
        }
        let Some(stage) = &self.comparing.stage else { return pointer.on_canvas };
        Some(stage.locate(pointer.in_window.filter(|_| !pointer.is_covered)?)?.1)
    }
}
