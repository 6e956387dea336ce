//! The pointer on the lab's grid: it paints, erases, places and drags pins, or moves the view.

use bevy::prelude::*;

use super::Lab;
use crate::app::navigate::{GRAB_BUTTONS, Pointer};
use crate::maze::{Cell, Grid};
use crate::scene::CELL;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tool {
    /// Drags a pin, or else the view.
    #[default]
    Move,
    Paint,
    Erase,
    Pin,
}

/// What the held button does, and where it last was.
#[derive(Clone, Copy)]
pub enum Hold {
    View(Vec2),
    Pin(Cell),
    Stroke(Cell),
}

impl Lab {
    /// Beyond the grid's edge, it is the nearest cell.
    fn nearest_cell(&self, at: Vec2) -> Cell {
        let (place, last) = (self.view.design_from_window(at) / CELL, self.sheet.grid.frame().last);
        Cell::new((place.x as u16).min(last.x), (place.y as u16).min(last.y))
    }

    fn cell_at(&self, at: Vec2) -> Option<Cell> {
        let at = self.locate(at).filter(|_| !self.shows_channel)?;
        let (place, cell) = ((self.view.design_from_window(at) / CELL).floor(), self.nearest_cell(at));
        (place == Vec2::new(cell.x.into(), cell.y.into())).then_some(cell)
    }

    pub fn edit(&mut self, change: impl FnOnce(&mut Grid)) {
        if self.sheet.edit(change) {
            self.player.show_result();
        }
        self.net = self.net.min(self.sheet.grid.nets.len());
    }

    fn take_hold(&mut self, at: Vec2) -> Hold {
        let Some(cell) = self.cell_at(at) else { return Hold::View(at) };
        match (self.tool, self.sheet.grid.pin_at(cell)) {
            (Tool::Erase, _) | (Tool::Paint, None) => Hold::Stroke(cell),
            (_, Some((net, _))) => {
                self.net = net;
                Hold::Pin(cell)
            }
            (Tool::Pin, None) => {
                let net = self.net;
                self.edit(|grid| grid.add_pin(net, cell));
                Hold::Pin(cell)
            }
            (Tool::Move, None) => Hold::View(at),
        }
    }

    fn drag(&mut self, hold: Hold, at: Vec2) -> Hold {
        let cell = self.nearest_cell(self.locate(at).unwrap_or(at));
        match hold {
            Hold::View(from) if from == at => hold,
            Hold::View(from) => {
                self.view.pan((from - at) / self.view.zoom());
                Hold::View(at)
            }
            Hold::Pin(pin) if self.sheet.grid.is_free(cell) => {
                self.edit(|grid| grid.move_pin(pin, cell));
                Hold::Pin(cell)
            }
            Hold::Pin(_) => hold,
            Hold::Stroke(from) => {
                let (is_erasing, grid) = (self.tool == Tool::Erase, &self.sheet.grid);
                let cells: Vec<Cell> =
                    between(from, cell).filter(|&cell| grid.is_free(cell) != is_erasing).collect();
                if !cells.is_empty() {
                    self.edit(|grid| {
                        cells.into_iter().for_each(|it| {
                            if is_erasing { grid.clear(it) } else { grid.obstacles[it] = true }
                        });
                    });
                }
                Hold::Stroke(cell)
            }
        }
    }
}

/// A quick stroke leaves no gap for a wire to slip through.
fn between(from: Cell, to: Cell) -> impl Iterator<Item = Cell> {
    let steps = from.x.abs_diff(to.x).max(from.y.abs_diff(to.y));
    let [from, to] = [from, to].map(|cell| Vec2::new(cell.x.into(), cell.y.into()));
    let place = move |step: u16| from.lerp(to, f32::from(step) / f32::from(steps.max(1))).round();
    (0..=steps).map(place).map(|place| Cell::new(place.x as u16, place.y as u16))
}

pub fn follow_pointer(
    (pointer, buttons): (Res<Pointer>, Res<ButtonInput<MouseButton>>),
    mut lab: ResMut<Lab>,
    mut hold: Local<Option<Hold>>,
) {
    if !lab.is_open {
        return *hold = None;
    }
    let in_pane = |at: &Vec2| !pointer.is_covered && lab.locate(*at).is_some();
    let (here, pressed) = (pointer.in_window.filter(in_pane), pointer.pressed_in_window.filter(in_pane));
    if let Some(at) = pressed {
        lab.sheet.end_stroke();
        *hold = Some(lab.take_hold(at));
    } else if buttons.any_just_pressed([MouseButton::Middle, MouseButton::Right]) {
        *hold = here.map(Hold::View);
    }
    if let Some((held, at)) = hold.zip(pointer.in_window) {
        *hold = Some(lab.drag(held, at));
    }
    if !buttons.any_pressed(GRAB_BUTTONS) && hold.take().is_some() {
        lab.sheet.end_stroke();
    }
    lab.pointed = here.and_then(|at| lab.cell_at(at));
}
