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
    /// In a comparison, a part that has no equivalent, a functional one, or one that is only said to be.
    UnlikeFill,
    AlikeFill,
    GivenFill,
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
    unlike_fill: Rgb,
    alike_fill: Rgb,
    given_fill: Rgb,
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
        unlike_fill: [0xF7, 0x9A, 0x4A],
        alike_fill: [0x9C, 0xD2, 0xF7],
        given_fill: [0xFB, 0xEE, 0x86],
        low_strength: 0.55,
    };

    /// For a darkened room.
    #[cfg(feature = "gui")]
    pub const DARK: Self = Self {
        paper: [0x14, 0x18, 0x1F],
        outline: [0xD5, 0xDB, 0xE5],
        text: [0xF3, 0xF5, 0xF8],
        note: [0xB4, 0xBD, 0xCA],
        wire: [0xDD, 0xE2, 0xEA],
        control: [0x56, 0xB4, 0xE9],
        invalid: [0xD6, 0x7F, 0xB8],
        active: [0xFF, 0x9A, 0x3C],
        highlight: [0xF0, 0xE4, 0x42],
        unrouted: [0x6B, 0x74, 0x82],
        fault: [0xFF, 0x6B, 0x5E],
        plain_fill: [0x25, 0x2B, 0x35],
        arithmetic_fill: [0x1B, 0x38, 0x30],
        storage_fill: [0x37, 0x32, 0x1F],
        control_fill: [0x17, 0x2F, 0x45],
        read_fill: [0x1D, 0x46, 0x6B],
        write_fill: [0x6B, 0x3F, 0x12],
        unlike_fill: [0x96, 0x45, 0x0A],
        alike_fill: [0x14, 0x55, 0x8F],
        given_fill: [0x57, 0x52, 0x1A],
        low_strength: 0.55,
    };

    /// For a weak projector in a bright hall: black on white, with no tinted fills.
    #[cfg(feature = "gui")]
    pub const CONTRAST: Self = Self {
        paper: [0xFF, 0xFF, 0xFF],
        outline: [0x00, 0x00, 0x00],
        text: [0x00, 0x00, 0x00],
        note: [0x00, 0x00, 0x00],
        wire: [0x00, 0x00, 0x00],
        control: [0x00, 0x41, 0xC4],
        invalid: [0xA3, 0x30, 0x7F],
        active: [0xC2, 0x41, 0x00],
        highlight: [0xE0, 0x78, 0x00],
        unrouted: [0x66, 0x66, 0x66],
        fault: [0xB0, 0x00, 0x00],
        plain_fill: [0xFF, 0xFF, 0xFF],
        arithmetic_fill: [0xFF, 0xFF, 0xFF],
        storage_fill: [0xFF, 0xFF, 0xFF],
        control_fill: [0xFF, 0xFF, 0xFF],
        read_fill: [0xB8, 0xDB, 0xFF],
        write_fill: [0xFF, 0xC6, 0x80],
        unlike_fill: [0xFF, 0x9A, 0x3C],
        alike_fill: [0x8C, 0xCB, 0xFF],
        given_fill: [0xFF, 0xF0, 0x7A],
        low_strength: 0.7,
    };

    /// Each with its name. In all of them, what must be told apart is blue against orange, or differs in shape too.
    #[cfg(feature = "gui")]
    pub const ALL: [(&str, Self); 3] =
        [("light", Self::LIGHT), ("dark", Self::DARK), ("contrast", Self::CONTRAST)];

    #[cfg(feature = "gui")]
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|named| named.0 == name).map(|named| named.1)
    }

    pub const fn is_dark(&self) -> bool {
        self.paper[1] < 0x80
    }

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
            Ink::UnlikeFill => self.unlike_fill,
            Ink::AlikeFill => self.alike_fill,
            Ink::GivenFill => self.given_fill,
            // Designs choose their colours for white paper.
            Ink::Custom([red, green, blue]) if self.is_dark() => {
                [0x80 + red / 2, 0x80 + green / 2, 0x80 + blue / 2]
            }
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

#[cfg(all(test, feature = "gui"))]
mod tests {
    use super::*;

    fn linear(colour: Rgb) -> [f32; 3] {
        colour.map(|channel| ((f32::from(channel) / 255.0 + 0.055) / 1.055).powf(2.4))
    }

    fn dot(weights: [f32; 3], colour: Rgb) -> f32 {
        weights.iter().zip(linear(colour)).map(|(weight, channel)| weight * channel).sum()
    }

    /// As the Web Content Accessibility Guidelines define it.
    fn contrast(theme: &Theme, inks: [Ink; 2]) -> f32 {
        let [one, other] = inks.map(|ink| dot([0.2126, 0.7152, 0.0722], theme.colour(ink)) + 0.05);
        (one / other).max(other / one)
    }

    #[test]
    fn text_and_lines_stand_out_in_every_theme() {
        use Ink::*;
        for (name, theme) in &Theme::ALL {
            for fill in [Paper, PlainFill, ArithmeticFill, StorageFill, ControlFill, ReadFill, WriteFill] {
                for ink in [Text, Note] {
                    assert!(contrast(theme, [ink, fill]) >= 4.5, "{name}: {ink:?} on {fill:?}");
                }
            }
            for ink in [Outline, Wire, Control, Invalid, Active, Fault, Custom([0, 0, 0])] {
                assert!(contrast(theme, [ink, Paper]) >= 4.0, "{name}: {ink:?}");
            }
        }
    }

    /// With Viénot, Brettel and Mollon's model, in which such a viewer sees one yellow channel and one blue.
    #[test]
    fn wires_can_be_told_apart_without_red_or_without_green_cones() {
        for (name, theme) in &Theme::ALL {
            for yellow in [[0.112, 0.888, 0.0], [0.293, 0.707, 0.0]] {
                let seen =
                    |ink| [yellow, [0.0, 0.0, 1.0]].map(|cone| dot(cone, theme.colour(ink)).powf(1.0 / 2.2));
                for inks in [[Ink::Wire, Ink::Control], [Ink::Wire, Ink::Active], [Ink::Control, Ink::Active]]
                {
                    let [one, other] = inks.map(seen);
                    assert!((one[0] - other[0]).hypot(one[1] - other[1]) > 0.2, "{name}: {inks:?}");
                }
            }
        }
    }
}
