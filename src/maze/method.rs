//! The choice of algorithm, and its settings.

use clap::ValueEnum;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Algorithm {
    /// Nets bid for the cells that they share, and rip each other up
    #[default]
    Negotiated,
    /// Lee's wave with each sink traced to the source, over many orders of the nets
    Report,
    /// Lee-Moore: one wave, and a trace back
    #[value(alias = "lee-moore")]
    Lee,
    /// A wave from each end, until they meet
    #[value(alias = "double")]
    DoubleFanOut,
    /// A wave that prefers cells beside walls and wires
    Weighted,
    /// Straight for the target, with a wave only round what is in the way
    Soukup,
    /// Best first, by steps taken plus distance left
    #[value(alias = "astar", alias = "a*")]
    AStar,
}

impl Algorithm {
    pub const fn title(self) -> &'static str {
        match self {
            Self::Negotiated => "Negotiated congestion",
            Self::Report => "Lee, orders permuted",
            Self::Lee => "Lee-Moore",
            Self::DoubleFanOut => "Double fan-out",
            Self::Weighted => "Weighted grid",
            Self::Soukup => "Soukup",
            Self::AStar => "A*",
        }
    }

    /// Whether it routes each net once, and so heeds the order, the start and the frame.
    pub const fn is_single_pass(self) -> bool {
        !matches!(self, Self::Negotiated | Self::Report)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Order {
    /// As in the file
    #[default]
    File,
    /// Short nets first
    Shortest,
    /// Long nets first
    Longest,
    /// Fewest other pins in the net's box first
    FewestPins,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Start {
    /// The source
    #[default]
    Source,
    /// The pin furthest from the centre
    Outermost,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Method {
    pub algorithm: Algorithm,
    pub order: Order,
    pub start: Start,
    /// A search keeps to a frame that is this much larger than the box round the net's pins.
    pub frame_percent: Option<u32>,
    /// For [`Algorithm::Report`].
    pub most_orders: u32,
}

impl Method {
    pub const USUAL_ORDERS: u32 = 1000;

    pub const fn of(algorithm: Algorithm) -> Self {
        let most_orders = Self::USUAL_ORDERS;
        Self { algorithm, order: Order::File, start: Start::Source, frame_percent: None, most_orders }
    }
}
