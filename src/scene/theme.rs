//! Every colour and line weight of the picture.

/// An sRGB colour.
pub type Rgb = [u8; 3];

/// What a shape is drawn with. The theme says which colour that is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ink {
    /// The background.
    Paper,
    Outline,
    Text,
    /// Port labels and other small print.
    Note,
    Wire,
    /// Control wires, and the outline and text of the parts that drive them.
    Control,
    /// The value `x`.
    Invalid,
    /// What is in use in this cycle, such as a multiplexer's chosen input.
    Active,
    /// What the pointer is over.
    Highlight,
    /// A connection that has no wire.
    Unrouted,
    /// An error, and the part at fault.
    Fault,
    PlainFill,
    ArithmeticFill,
    StorageFill,
    ControlFill,
    /// Behind a register that is being read.
    ReadFill,
    /// Behind a register that is being written.
    WriteFill,
    /// A colour that the design asks for.
    Custom(Rgb),
}

/// The colours of the picture and of the window round it.
#[derive(Clone, Debug, PartialEq)]
pub struct Theme {
    paper: Rgb,
    outline: Rgb,
    text: Rgb,
    note: Rgb,
    wire: Rgb,
    control: Rgb,
    invalid: Rgb,
    active: Rgb,
    highlight: Rgb,
    unrouted: Rgb,
    fault: Rgb,
    plain_fill: Rgb,
    arithmetic_fill: Rgb,
    storage_fill: Rgb,
    control_fill: Rgb,
    read_fill: Rgb,
    write_fill: Rgb,
    /// How much of its colour a single-bit wire keeps while it is 0. The rest is paper.
    pub low_strength: f32,
}

impl Theme {
    pub const LIGHT: Self = Self {
        paper: [0xFF, 0xFF, 0xFF],
        outline: [0x1F, 0x29, 0x37],
        text: [0x11, 0x18, 0x27],
        note: [0x47, 0x52, 0x63],
        wire: [0x27, 0x31, 0x40],
        control: [0x00, 0x6B, 0xC2],
        invalid: [0xB5, 0x4F, 0x9B],
        active: [0xD5, 0x4E, 0x00],
        highlight: [0xF0, 0x8C, 0x00],
        unrouted: [0x9C, 0xA3, 0xAF],
        fault: [0xC6, 0x1A, 0x1A],
        plain_fill: [0xF4, 0xF5, 0xF7],
        arithmetic_fill: [0xE4, 0xF3, 0xEA],
        storage_fill: [0xFF, 0xF9, 0xE8],
        control_fill: [0xE6, 0xF2, 0xFD],
        read_fill: [0xD3, 0xE8, 0xFB],
        write_fill: [0xFF, 0xD6, 0xAE],
        low_strength: 0.55,
    };

    pub const fn colour(&self, ink: Ink) -> Rgb {
        match ink {
            Ink::Paper => self.paper,
            Ink::Outline => self.outline,
            Ink::Text => self.text,
            Ink::Note => self.note,
            Ink::Wire => self.wire,
            Ink::Control => self.control,
            Ink::Invalid => self.invalid,
            Ink::Active => self.active,
            Ink::Highlight => self.highlight,
            Ink::Unrouted => self.unrouted,
            Ink::Fault => self.fault,
            Ink::PlainFill => self.plain_fill,
            Ink::ArithmeticFill => self.arithmetic_fill,
            Ink::StorageFill => self.storage_fill,
            Ink::ControlFill => self.control_fill,
            Ink::ReadFill => self.read_fill,
            Ink::WriteFill => self.write_fill,
            Ink::Custom(colour) => colour,
        }
    }

    /// The ink's colour thinned with paper. A strength of 1 leaves it as it is.
    pub fn tint(&self, ink: Ink, strength: f32) -> Rgb {
        let colour = self.colour(ink);
        std::array::from_fn(|channel| {
            let paper = f32::from(self.paper[channel]);
            (paper + (f32::from(colour[channel]) - paper) * strength).round() as u8
        })
    }
}

/// Line weights and text sizes, in design units.
pub mod size {
    pub const OUTLINE: f32 = 1.2;
    pub const BIT_WIRE: f32 = 1.0;
    pub const BUS_WIRE: f32 = 1.75;
    pub const AIR_WIRE: f32 = 0.6;
    /// The clear space on each side of a wire that passes over another.
    pub const CROSSOVER_GAP: f32 = 1.5;
    /// The length of a dash and the space after it, on a wire that carries `x`.
    pub const DASH_PERIOD: f32 = 7.0;
    /// The part of that length which is drawn.
    pub const DASH: f32 = 4.5;
    pub const TITLE: f32 = 13.0;
    pub const PORT_LABEL: f32 = 8.5;
    pub const VALUE: f32 = 11.0;
}
