//! The problem: a grid with obstacles, and nets of pins.

use std::fmt;
use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Cell {
    pub x: u16,
    pub y: u16,
}

impl Cell {
    pub const fn new(x: u16, y: u16) -> Self {
        Self { x, y }
    }

    /// In steps, with nothing in the way.
    pub fn distance(self, other: Self) -> u32 {
        u32::from(self.x.abs_diff(other.x)) + u32::from(self.y.abs_diff(other.y))
    }

    /// The next cell on the line from `before` through this one. It may be off the grid.
    pub const fn beyond(self, before: Self) -> Self {
        Self::new((2 * self.x).wrapping_sub(before.x), (2 * self.y).wrapping_sub(before.y))
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "({}, {})", self.x, self.y)
    }
}

/// A box of cells, with both corners inside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame {
    pub first: Cell,
    pub last: Cell,
}

impl Frame {
    pub fn around(cells: impl IntoIterator<Item = Cell>) -> Self {
        let join = |one: Self, other: Self| Self {
            first: Cell::new(one.first.x.min(other.first.x), one.first.y.min(other.first.y)),
            last: Cell::new(one.last.x.max(other.last.x), one.last.y.max(other.last.y)),
        };
        let dot = |cell| Self { first: cell, last: cell };
        cells.into_iter().map(dot).reduce(join).unwrap_or(dot(Cell::default()))
    }

    /// With a margin on every side, as far as `whole` has room.
    pub fn grown(self, margin: u32, whole: Self) -> Self {
        let margin = u16::try_from(margin).unwrap_or(u16::MAX);
        let up = |at: u16, limit: u16| at.saturating_add(margin).min(limit);
        Self {
            first: Cell::new(self.first.x.saturating_sub(margin), self.first.y.saturating_sub(margin)),
            last: Cell::new(up(self.last.x, whole.last.x), up(self.last.y, whole.last.y)),
        }
    }

    pub const fn width(self) -> usize {
        (self.last.x - self.first.x) as usize + 1
    }

    pub const fn height(self) -> usize {
        (self.last.y - self.first.y) as usize + 1
    }

    pub const fn area(self) -> usize {
        self.width() * self.height()
    }

    /// The steps from corner to corner.
    pub fn span(self) -> u32 {
        self.first.distance(self.last)
    }

    pub const fn holds(self, Cell { x, y }: Cell) -> bool {
        self.first.x <= x && x <= self.last.x && self.first.y <= y && y <= self.last.y
    }

    /// Row by row.
    pub fn cells(self) -> impl Iterator<Item = Cell> {
        (self.first.y..=self.last.y)
            .flat_map(move |y| (self.first.x..=self.last.x).map(move |x| Cell::new(x, y)))
    }

    pub fn neighbours(self, Cell { x, y }: Cell) -> impl Iterator<Item = Cell> {
        [(x + 1, y), (x.wrapping_sub(1), y), (x, y + 1), (x, y.wrapping_sub(1))]
            .into_iter()
            .map(|(x, y)| Cell::new(x, y))
            .filter(move |&cell| self.holds(cell))
    }
}

/// A value for each cell of a frame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layer<T> {
    frame: Frame,
    values: Vec<T>,
}

impl<T: Clone> Layer<T> {
    pub fn new(frame: Frame, value: T) -> Self {
        Self { frame, values: vec![value; frame.area()] }
    }
}

impl<T> Layer<T> {
    /// Row by row.
    pub fn values(&self) -> &[T] {
        &self.values
    }

    pub fn map<U>(&self, convert: impl FnMut(&T) -> U) -> Layer<U> {
        Layer { frame: self.frame, values: self.values.iter().map(convert).collect() }
    }

    const fn place(&self, cell: Cell) -> usize {
        (cell.y - self.frame.first.y) as usize * self.frame.width() + (cell.x - self.frame.first.x) as usize
    }
}

impl<T> Index<Cell> for Layer<T> {
    type Output = T;

    fn index(&self, cell: Cell) -> &T {
        &self.values[self.place(cell)]
    }
}

impl<T> IndexMut<Cell> for Layer<T> {
    fn index_mut(&mut self, cell: Cell) -> &mut T {
        let place = self.place(cell);
        &mut self.values[place]
    }
}

/// What a cell is taken by: a net, an obstacle or nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Owner(u32);

impl Owner {
    pub const NOBODY: Self = Self(u32::MAX);
    const OBSTACLE: Self = Self(u32::MAX - 1);

    pub const fn net(net: usize) -> Self {
        Self(net as u32)
    }

    pub fn as_net(self) -> Option<usize> {
        (self.0 < Self::OBSTACLE.0).then_some(self.0 as usize)
    }

    pub const fn admits(self, net: usize) -> bool {
        self.0 == Self::NOBODY.0 || self.0 == net as u32
    }
}

/// No two pins share a cell, none lies on an obstacle, and every net has one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grid {
    pub obstacles: Layer<bool>,
    /// The pins of each net, with its source first.
    pub nets: Vec<Vec<Cell>>,
}

impl Grid {
    /// The widest texture that every graphics driver takes.
    pub const MOST_SIDE: usize = 8192;
    pub const MOST_CELLS: usize = 1 << 24;

    pub fn empty(width: usize, height: usize) -> Result<Self, String> {
        if width == 0 || height == 0 {
            return Err(format!("a grid of {width} × {height} has no cells"));
        }
        if width.max(height) > Self::MOST_SIDE || width * height > Self::MOST_CELLS {
            return Err(format!(
                "a grid of {width} × {height} is beyond the limit of {} on a side and {} cells in all",
                Self::MOST_SIDE,
                Self::MOST_CELLS
            ));
        }
        let frame = Frame { first: Cell::default(), last: Cell::new(width as u16 - 1, height as u16 - 1) };
        Ok(Self { obstacles: Layer::new(frame, false), nets: Vec::new() })
    }

    pub const fn frame(&self) -> Frame {
        self.obstacles.frame
    }

    /// The net, and the pin's place in it.
    pub fn pin_at(&self, cell: Cell) -> Option<(usize, usize)> {
        let find = |(net, pins): (usize, &Vec<Cell>)| Some((net, pins.iter().position(|&pin| pin == cell)?));
        self.nets.iter().enumerate().find_map(find)
    }

    pub fn is_free(&self, cell: Cell) -> bool {
        !self.obstacles[cell] && self.pin_at(cell).is_none()
    }

    /// It replaces any obstacle. One past the last net starts a new net.
    pub fn add_pin(&mut self, net: usize, cell: Cell) {
        self.clear(cell);
        match self.nets.get_mut(net) {
            Some(pins) => pins.push(cell),
            None => self.nets.push(vec![cell]),
        }
    }

    pub fn move_pin(&mut self, from: Cell, to: Cell) {
        if let Some((net, pin)) = self.pin_at(from).filter(|_| self.is_free(to)) {
            self.nets[net][pin] = to;
        }
    }

    pub fn clear(&mut self, cell: Cell) {
        self.obstacles[cell] = false;
        self.nets.iter_mut().for_each(|pins| pins.retain(|&pin| pin != cell));
        self.nets.retain(|pins| !pins.is_empty());
    }

    /// It stays large enough for all its pins, and within the limits.
    pub fn resize(&mut self, width: usize, height: usize) {
        let last = Frame::around(self.nets.iter().flatten().copied()).last;
        let Ok(mut resized) =
            Self::empty(width.max(usize::from(last.x) + 1), height.max(usize::from(last.y) + 1))
        else {
            return;
        };
        for cell in resized.frame().cells().filter(|&cell| self.frame().holds(cell)) {
            resized.obstacles[cell] = self.obstacles[cell];
        }
        self.obstacles = resized.obstacles;
    }

    /// Before any wire is laid.
    pub(super) fn owners(&self) -> Layer<Owner> {
        let mut owners =
            self.obstacles.map(|&is_taken| if is_taken { Owner::OBSTACLE } else { Owner::NOBODY });
        for (net, pins) in self.nets.iter().enumerate() {
            pins.iter().for_each(|&pin| owners[pin] = Owner::net(net));
        }
        owners
    }
}
