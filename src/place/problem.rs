//! What the placer is asked, and what it answers.

use crate::geometry::{Point, Segment, Side};

/// The grid, and the distance between wires.
pub const PITCH: i32 = 10;
/// Between the drawing and the edges of the sheet.
pub const MARGIN: i32 = 2 * PITCH;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    Plain,
    /// A primary input.
    Input,
    Output,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pin {
    /// From the block's corner.
    pub offset: Point,
    pub side: Side,
    /// It may change places with the block's other such pins, which are on the same side.
    pub can_swap: bool,
    /// A cycle is broken here by preference.
    pub is_clocked: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Block {
    pub size: Point,
    pub pins: Vec<Pin>,
    pub kind: Kind,
    /// Its symbol leaves a margin inside its box, so two such may touch.
    pub is_slim: bool,
    /// Where its corner was in a drawing that is being followed.
    pub wish: Option<Point>,
}

/// A pin, by the indices of its block and of itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct End {
    pub block: usize,
    pub pin: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Net {
    pub source: End,
    pub sinks: Vec<End>,
    /// Its wire in a drawing that is being followed.
    pub wish: Vec<Segment>,
}

impl Net {
    pub fn ends(&self) -> impl Iterator<Item = End> {
        [self.source].into_iter().chain(self.sinks.iter().copied())
    }
}

/// No pin is in two nets.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Problem {
    pub blocks: Vec<Block>,
    pub nets: Vec<Net>,
}

impl Problem {
    pub fn pin(&self, end: End) -> Pin {
        self.blocks[end.block].pins[end.pin]
    }

    pub(super) fn has_wishes(&self) -> bool {
        self.blocks.iter().any(|block| block.wish.is_some())
    }

    /// Mirrored in the diagonal.
    pub(super) fn turned(&self) -> Self {
        let mut problem = self.clone();
        for block in &mut problem.blocks {
            (block.size, block.wish) = (block.size.turned(), block.wish.map(Point::turned));
            for pin in &mut block.pins {
                (pin.offset, pin.side) = (pin.offset.turned(), pin.side.turned());
            }
        }
        problem.nets.iter_mut().flat_map(|net| &mut net.wish).for_each(|segment| *segment = segment.turned());
        problem
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Heading {
    #[default]
    Right,
    Down,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Levelling {
    /// Wires pass as few levels as can be
    #[default]
    Short,
    /// As soon as possible
    Asap,
    /// As late as possible
    Alap,
    /// In the least crowded level between those two
    Even,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Terminals {
    /// Beside the parts that they are wired to
    #[default]
    Near,
    /// In the first level and the last
    Edge,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Method {
    /// Barycentre sweeps and sifting, then straight wires
    #[default]
    Sifting,
    /// Least squared displacement, shifting, and goal columns
    Displacement,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    pub heading: Heading,
    pub levelling: Levelling,
    pub terminals: Terminals,
    pub method: Method,
}

impl Settings {
    /// As the method's author has them.
    pub fn of(method: Method) -> Self {
        match method {
            Method::Sifting => Self::default(),
            Method::Displacement => {
                Self { method, levelling: Levelling::Asap, terminals: Terminals::Edge, ..Self::default() }
            }
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Placed {
    pub corner: Point,
    /// For each pin, the pin whose place it has now.
    pub places: Vec<usize>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    pub blocks: Vec<Placed>,
    /// For each net, in no order.
    pub wires: Vec<Vec<Segment>>,
}

impl Layout {
    pub(super) fn turned(mut self) -> Self {
        self.blocks.iter_mut().for_each(|block| block.corner = block.corner.turned());
        self.wires.iter_mut().flatten().for_each(|segment| *segment = segment.turned());
        self
    }
}
