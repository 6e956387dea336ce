//! The router lab: a grid or a channel in place of the canvas and the panels. The open design waits behind it.

mod brush;
mod files;
mod lane;
mod player;
mod sheet;
mod work;

use bevy::prelude::*;

pub use self::brush::Tool;
pub use self::lane::Lane;
pub use self::player::{Player, SPEEDS};
pub use self::sheet::Sheet;
use super::AppSystems;
use super::clock::Clock;
use super::commands::Command;
use super::comparing::{Comparing, rect_of};
use super::pace::Pace;
use super::saving::add_work_kind;
use super::selection::Selection;
use super::view::View;
use crate::maze::channel::{Assignment, Channel, Rule};
use crate::maze::{Algorithm, Cell, Lesson, Method, Subject};
use crate::scene::{CELL, GridScene, Theme, channel_picture};

/// In points, over each pane, for its algorithm and its figures.
pub const HEADING_HEIGHT: f32 = 52.0;
/// A channel has few steps, and each takes thought.
const CHANNEL_SLOWNESS: f32 = 10.0;
const FIRST_CHANNEL: [&str; 2] = ["1 0 2 1 4 0 3 5 0 6", "0 3 3 2 2 4 0 6 5 5"];

pub fn plugin(app: &mut App) {
    add_work_kind(app, &work::GridWork);
    app.init_resource::<Lab>().add_systems(
        Update,
        (
            (files::open, obey_commands, brush::follow_pointer, route_and_play)
                .chain()
                .in_set(AppSystems::Route),
            files::export.in_set(AppSystems::Draw),
        ),
    );
}

#[derive(Resource)]
pub struct Lab {
    pub is_open: bool,
    /// The window was opened for this alone, and closes with it.
    pub is_alone: bool,
    pub sheet: Sheet,
    /// One algorithm, or two side by side.
    pub lanes: Vec<Lane>,
    pub channel: ChannelPage,
    pub shows_channel: bool,
    pub shows_heat: bool,
    pub player: Player,
    pub tool: Tool,
    /// The net that new pins join.
    pub net: usize,
    pub pointed: Option<Cell>,
    /// Its canvas is the first pane.
    pub view: View,
    /// From the first pane to the second, in points.
    pub pitch: Vec2,
    pub room: Rect,
    /// The commands that mean something else here.
    pub inbox: Vec<Command>,
}

pub struct ChannelPage {
    pub rows: [String; 2],
    pub rule: Rule,
    /// Of the last rows that could be read.
    pub routed: Option<(Channel, Assignment)>,
    pub complaint: Option<String>,
}

impl ChannelPage {
    fn new(rows: [String; 2], rule: Rule) -> Self {
        let mut page = Self { rows, rule, routed: None, complaint: None };
        page.route();
        page
    }

    pub fn route(&mut self) {
        let channel = Channel::read(&self.rows[0], &self.rows[1]);
        self.complaint = channel.as_ref().err().cloned();
        if let Some(channel) = channel.ok().or(self.routed.take().map(|(last, _)| last)) {
            self.routed = Some((channel.clone(), channel.assign(self.rule)));
        }
    }
}

impl Default for Lab {
    fn default() -> Self {
        let room = Rect::new(0.0, 0.0, 1280.0, 720.0);
        Self {
            is_open: false,
            is_alone: false,
            sheet: Sheet::first(),
            lanes: vec![Lane::new(Method::of(Algorithm::default()))],
            channel: ChannelPage::new(FIRST_CHANNEL.map(String::from), Rule::default()),
            shows_channel: false,
            shows_heat: false,
            player: Player::default(),
            tool: Tool::default(),
            net: 0,
            pointed: None,
            view: View::new(room),
            pitch: Vec2::ZERO,
            room,
            inbox: Vec::new(),
        }
    }
}

impl Lab {
    pub fn of(Lesson { subject, speed }: Lesson) -> Self {
        let mut lab = Self { is_open: true, is_alone: true, player: Player::at_speed(speed), ..default() };
        match subject {
            Subject::Grid { grid, path, methods, shows_heat } => {
                (lab.sheet, lab.shows_heat) = (Sheet::new(grid, &path), shows_heat);
                lab.lanes = methods.into_iter().map(Lane::new).collect();
            }
            Subject::Channel { rows, rule } => {
                (lab.channel, lab.shows_channel) = (ChannelPage::new(rows, rule), true)
            }
        }
        lab
    }

    /// `None` if that is for the open design to say.
    pub fn allows(&self, command: Command) -> Option<bool> {
        use Command::*;
        let (has_grid, step) = (!self.shows_channel, self.step());
        Some(match command {
            RouterLab => true,
            _ if !self.is_open => return (command == ToggleHeat).then_some(false),
            Reset | StepBack => step > 0,
            Step | RunToEnd => step < self.steps(),
            Slower => self.player.speed > 0,
            Faster => self.player.speed + 1 < SPEEDS.len(),
            Undo => has_grid && self.sheet.can_undo(),
            Redo => has_grid && self.sheet.can_redo(),
            Reload => has_grid && self.sheet.file.path.is_some(),
            New | Save | SaveAs | SideBySide | ToggleHeat => has_grid,
            RunOrPause | Stop | Export | Open | Quit => true,
            _ => command.is_for_any_view(),
        })
    }

    /// Takes a command that means something of its own here. Returns one that does not.
    pub fn intercept(&mut self, command: Command) -> Option<Command> {
        use Command::*;
        let is_shared = command.is_for_any_view() || matches!(command, Open | Quit | Export | RouterLab);
        match self.allows(command) {
            Some(false) => return None,
            Some(true) if !is_shared => self.inbox.push(command),
            _ => return Some(command),
        }
        // Escape also ends a presentation.
        (command == Stop).then_some(command)
    }

    pub fn steps(&self) -> usize {
        if self.shows_channel {
            return self.channel.routed.as_ref().map_or(0, |(_, routed)| routed.placed.len());
        }
        self.lanes.iter().map(Lane::steps).max().unwrap_or(0)
    }

    pub fn step(&self) -> usize {
        self.player.step(self.steps())
    }

    pub fn title(&self) -> String {
        match (self.shows_channel, self.sheet.is_unsaved()) {
            (true, _) => "Channel".to_owned(),
            (false, is_unsaved) => format!("{}{}", self.sheet.name, if is_unsaved { "*" } else { "" }),
        }
    }

    pub fn turn_to(&mut self, shows_channel: bool) {
        self.shows_channel = shows_channel;
        self.player.show_result();
        self.view.forget_moves();
    }

    pub const fn panes(&self) -> usize {
        if self.shows_channel { 1 } else { self.lanes.len() }
    }

    /// The same place in the first pane, if this one is in any.
    pub fn locate(&self, at: Vec2) -> Option<Vec2> {
        (0..self.panes())
            .map(|pane| at - self.pitch * pane as f32)
            .find(|&at| self.view.canvas().contains(at))
    }

    /// Lays the panes out in the room, side by side or one above the other. Returns whether they have moved.
    pub fn lay_out(&mut self) -> bool {
        let page = match &self.channel.routed {
            Some((channel, routed)) if self.shows_channel => {
                channel_picture(channel, routed, 0, &Theme::LIGHT).page()
            }
            _ => GridScene::area_of(self.sheet.grid.frame()).grown(CELL / 4.0, CELL / 4.0),
        };
        let (design, size) = (rect_of(page), self.room.size());
        let zoom = |pitch: &Vec2| ((size - *pitch - Vec2::Y * HEADING_HEIGHT) / design.size()).min_element();
        let [beside, below] = [Vec2::X, Vec2::Y].map(|axis| (axis * size / 2.0).round());
        let stacks = zoom(&below) > 1.15 * zoom(&beside);
        self.pitch = if self.panes() == 1 {
            Vec2::ZERO
        } else if stacks {
            below
        } else {
            beside
        };
        let min = self.room.min + Vec2::Y * HEADING_HEIGHT;
        let canvas = Rect { min, max: (self.room.max - self.pitch).max(min) };
        let has_moved = (canvas, design) != (self.view.canvas(), self.view.design());
        if has_moved {
            self.view.set_design(design);
            self.view.set_canvas(canvas);
        }
        has_moved
    }

    fn obey(&mut self, command: Command) {
        let (step, steps) = (self.step(), self.steps());
        match command {
            Command::Reset => self.player.hold_at(0),
            Command::StepBack => self.player.hold_at(step.saturating_sub(1)),
            Command::Step => self.player.hold_at(step + 1),
            Command::RunToEnd => self.player.show_result(),
            Command::RunOrPause => self.player.play_or_pause(steps),
            Command::Stop => self.player.is_playing = false,
            Command::Slower => self.player.speed = self.player.speed.saturating_sub(1),
            Command::Faster => self.player.speed = (self.player.speed + 1).min(SPEEDS.len() - 1),
            Command::Undo | Command::Redo => {
                self.sheet.travel(command == Command::Redo);
                self.player.show_result();
            }
            Command::ToggleHeat => self.shows_heat ^= true,
            Command::SideBySide if self.lanes.len() > 1 => self.lanes.truncate(1),
            Command::SideBySide => {
                let is_lee = self.lanes[0].method.algorithm == Algorithm::Lee;
                self.lanes.push(Lane::new(Method::of(if is_lee {
                    Algorithm::AStar
                } else {
                    Algorithm::Lee
                })));
            }
            _ => {}
        }
    }
}

pub fn is_in_lab(lab: Res<Lab>) -> bool {
    lab.is_open
}

fn obey_commands(
    mut commands: ParamSet<(MessageReader<Command>, MessageWriter<Command>)>,
    (mut lab, mut comparing, mut pace): (ResMut<Lab>, ResMut<Comparing>, ResMut<Pace>),
    (mut clock, mut selection): (ResMut<Clock>, ResMut<Selection>),
    mut was_open: Local<bool>,
) {
    if commands.p0().read().filter(|&&command| command == Command::RouterLab).count() % 2 == 1 {
        if lab.is_alone {
            commands.p1().write(Command::Quit);
        } else {
            lab.is_open ^= true;
        }
        pace.animate();
    }
    if !std::mem::replace(&mut *was_open, lab.is_open) && lab.is_open {
        clock.stop();
        // The arrow keys would nudge it.
        *selection = Selection::default();
        *comparing = Comparing::default();
    }
    for command in std::mem::take(&mut lab.inbox) {
        lab.obey(command);
        pace.animate();
    }
}

/// Keeps each lane's run true to the grid, and its shot to the player.
fn route_and_play(time: Res<Time<Real>>, mut lab: ResMut<Lab>, mut pace: ResMut<Pace>) {
    if !lab.is_open {
        return;
    }
    let lab = &mut *lab;
    let mut has_changed = lab.lay_out();
    lab.lanes.iter_mut().for_each(|lane| has_changed |= lane.follow(&lab.sheet.grid));
    if lab.lanes.iter().any(Lane::is_busy) {
        pace.poll();
    } else if lab.player.is_playing {
        let (steps, slowness) = (lab.steps(), if lab.shows_channel { CHANNEL_SLOWNESS } else { 1.0 });
        lab.player.advance(time.delta_secs() / slowness, steps);
        has_changed = true;
    }
    let step = lab.step();
    lab.lanes.iter_mut().for_each(|lane| has_changed |= lane.seek(step));
    if has_changed {
        pace.animate();
    }
}
