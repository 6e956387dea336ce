//! The classes of `<gfx>`: which symbol each draws, and with what properties.

use super::settings::{PropertySpec, Settings, optional};
use super::{Class, GateKind, find_class};
use crate::design::Graphic;
use crate::diagnostic::Diagnostic;
use crate::geometry::Rect;

/// A `<gfx>` with its properties applied.
#[derive(Clone, Debug, PartialEq)]
pub struct Drawing {
    pub rect: Rect,
    pub symbol: Symbol,
    /// What is written in the symbol. It may have several lines.
    pub text: String,
    /// Whether the names of the ports are written beside them.
    pub labels: bool,
    /// Whether it faces west, with its inputs on the east.
    pub is_flipped: bool,
    /// How far the symbol keeps from the sides of its box, so that two boxes may touch.
    pub inset: u8,
    /// Whether a gate leaves room for bubbles on its inputs.
    pub has_bubbles: bool,
    /// Whether it faces south, with its inputs on the north. If it is flipped too, it faces north.
    pub is_turned: bool,
    /// Whether a layout leaves it where it is.
    pub is_pinned: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Box,
    /// Text with no border.
    Label,
    Ellipse,
    /// A narrow solid bar, for parts that only regroup bits.
    Bar,
    /// The notched outline.
    Alu,
    /// A trapezium with a line from the chosen input to the output.
    Mux,
    /// SyncSim's double frame.
    DoubleFrame,
    /// A box with a clock wedge and the live value.
    Register,
    /// A tall clocked bar.
    Stage,
    /// The instruction whose address is on input 0.
    Instruction,
    /// Text that is a number.
    Constant,
    RegisterFile {
        range: RegisterRange,
        numbered: bool,
        format: RegisterFormat,
    },
    Memory,
    Console,
    Gate {
        kind: GateKind,
        inverts: bool,
    },
    /// A box with the part's sum of products.
    Cover,
    /// A box with the rows of a table part.
    Table,
    /// A switch, or a number.
    Input,
    /// A lamp, or a number.
    Output,
    /// The live value of input 0, in decimal.
    Monitor,
    /// A box with one of two texts, by the live value of the port named `dir`.
    Direction {
        up: &'static str,
        down: &'static str,
    },
    /// A piece of an old design's wire.
    Bus {
        line: BusLine,
        colour: Option<[u8; 3]>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RegisterRange {
    Low,
    High,
    RecentlyUsed,
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RegisterFormat {
    Hex,
    Decimal,
    Characters,
}

/// A line through the middle of its box. The arrow, if any, is at the end that it points to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BusLine {
    Horizontal,
    ArrowLeft,
    ArrowRight,
    Vertical,
    ArrowUp,
    ArrowDown,
    FromTopLeft,
    FromBottomLeft,
}

impl Drawing {
    /// `owner` is the name of the component, or empty for a caption. An unknown class draws as a box.
    pub fn define(graphic: &Graphic, owner: &str, problems: &mut Vec<Diagnostic>) -> Self {
        let look = match find_class(CLASSES.iter(), &graphic.class, "graphic") {
            Ok(class) if graphic.properties.find(PINNED).is_some() => {
                let (mut own, mut common) = (graphic.properties.clone(), graphic.properties.clone());
                own.remove(PINNED);
                common.retain_mut(|property| property.name == PINNED);
                let is_pinned = Settings::apply(&COMMON, owner, &common, graphic.origin, problems);
                Self { is_pinned, ..Settings::apply(class, owner, &own, graphic.origin, problems) }
            }
            Ok(class) => Settings::apply(class, owner, &graphic.properties, graphic.origin, problems),
            Err(problem) => {
                problems.push(problem.at(graphic.origin.0).about(owner));
                plain(Symbol::Box, owner)
            }
        };
        Self { rect: graphic.rect, ..look }
    }
}

/// `#RRGGBB`, or the same after `0x`.
pub fn parse_colour(text: &str) -> Result<Option<[u8; 3]>, String> {
    if text.is_empty() {
        return Ok(None);
    }
    let digits =
        text.strip_prefix('#').or_else(|| text.strip_prefix("0x")).filter(|digits| digits.len() == 6);
    let colour = digits
        .and_then(|digits| u32::from_str_radix(digits, 16).ok())
        .ok_or("give a colour such as #FF0000")?;
    let [_, red, green, blue] = colour.to_be_bytes();
    Ok(Some([red, green, blue]))
}

fn plain(symbol: Symbol, text: &str) -> Drawing {
    Drawing {
        rect: Rect::default(),
        symbol,
        text: text.replace("\\n", "\n"),
        labels: false,
        is_flipped: false,
        inset: 0,
        has_bubbles: false,
        is_turned: false,
        is_pinned: false,
    }
}

/// One of our own graphics, which all take a text and can label their ports.
fn captioned(symbol: Symbol, settings: &mut Settings<'_>) -> Drawing {
    Drawing { labels: settings.flag("labels"), ..plain(symbol, settings.text("text")) }
}

fn flippable(drawing: Drawing, settings: &mut Settings<'_>) -> Drawing {
    Drawing { is_flipped: settings.choice("flip", &[("none", false), ("horizontal", true)]), ..drawing }
}

fn constant(settings: &mut Settings<'_>) -> Drawing {
    let value = settings.value("value", 32).low().unwrap_or(0);
    let hex = settings.choice("format", &[("hex", true), ("dec", false)]);
    plain(Symbol::Constant, &if hex { format!("0x{value:X}") } else { (value as i32).to_string() })
}

fn register_file(settings: &mut Settings<'_>) -> Symbol {
    use {RegisterFormat::*, RegisterRange::*};
    Symbol::RegisterFile {
        range: settings.choice(
            "showReg",
            &[("0to15", Low), ("16to31", High), ("recentlyUsed", RecentlyUsed), ("all", All)],
        ),
        numbered: settings.choice("showRegAs", &[("names", false), ("numbers", true)]),
        format: settings.choice("regFormat", &[("hex", Hex), ("decimal", Decimal), ("char", Characters)]),
    }
}

fn bus(settings: &mut Settings<'_>) -> Drawing {
    let line = settings.choice(
        "orientation",
        &[
            ("horizontal", BusLine::Horizontal),
            ("horizontal_arrow_left", BusLine::ArrowLeft),
            ("horizontal_arrow_right", BusLine::ArrowRight),
            ("vertical", BusLine::Vertical),
            ("vertical_arrow_up", BusLine::ArrowUp),
            ("vertical_arrow_down", BusLine::ArrowDown),
            ("diagonal_left_up", BusLine::FromTopLeft),
            ("diagonal_left_down", BusLine::FromBottomLeft),
        ],
    );
    plain(Symbol::Bus { line, colour: settings.parsed("color", parse_colour).flatten() }, "")
}

/// A property that every graphic takes.
pub const PINNED: &str = "pinned";
const COMMON: Class<bool> = Class {
    name: "gfx",
    help: "",
    properties: &[optional(PINNED, "no", "`yes` keeps the part where it is when the design is laid out.")],
    graphic: "",
    define: |settings| settings.flag(PINNED),
};

const TEXT: PropertySpec =
    optional("text", "", "What is written in it. The two characters `\\n` break a line.");
const LABELS: PropertySpec = optional("labels", "no", "`yes` writes the names of the ports beside them.");
const FLIP: PropertySpec = optional("flip", "none", "`horizontal` puts the inputs on the east.");
const TURN: PropertySpec = optional(
    "flip",
    "none",
    "`horizontal` puts the inputs on the east, `diagonal` on the north and `antidiagonal` on the south.",
);
const SHOW_AS: PropertySpec = optional("showRegAs", "names", "`names` or `numbers`.");
const FORMAT: PropertySpec = optional("regFormat", "hex", "`hex`, `decimal` or `char`.");
const RANGES: &str = "`0to15`, `16to31`, `recentlyUsed` or `all`.";
const CAPTIONED: &[PropertySpec] = &[TEXT, LABELS];
const BUS: &[PropertySpec] = &[
    optional(
        "orientation",
        "horizontal",
        "`horizontal`, `vertical`, `horizontal_arrow_left` or `_right`, `vertical_arrow_up` or `_down`, \
         `diagonal_left_up` (from the top left) or `diagonal_left_down`.",
    ),
    optional("color", "", "Such as `#FF0000`."),
];

const fn class(
    name: &'static str,
    help: &'static str,
    properties: &'static [PropertySpec],
    define: fn(&mut Settings<'_>) -> Drawing,
) -> Class<Drawing> {
    Class { name, help, properties, graphic: name, define }
}

pub static CLASSES: &[Class<Drawing>] = &[
    class("latchwork.Box", "A box.", CAPTIONED, |s| captioned(Symbol::Box, s)),
    class("latchwork.Label", "Text alone.", CAPTIONED, |s| captioned(Symbol::Label, s)),
    class("latchwork.Ellipse", "An ellipse.", CAPTIONED, |s| captioned(Symbol::Ellipse, s)),
    class("latchwork.Bar", "A solid bar, for parts that only regroup bits.", CAPTIONED, |s| {
        captioned(Symbol::Bar, s)
    }),
    class("latchwork.Alu", "The notched outline.", &[TEXT, LABELS, FLIP], |s| {
        flippable(captioned(Symbol::Alu, s), s)
    }),
    class("latchwork.Mux", "A trapezium that shows the chosen input.", &[TEXT, LABELS, FLIP], |s| {
        flippable(captioned(Symbol::Mux, s), s)
    }),
    class("latchwork.Register", "A clocked box with its value.", CAPTIONED, |s| {
        captioned(Symbol::Register, s)
    }),
    class(
        "latchwork.Stage",
        "A tall clocked bar. Its labels stand above the wires that leave it.",
        CAPTIONED,
        |s| captioned(Symbol::Stage, s),
    ),
    class("latchwork.Instruction", "The instruction whose address is on the first input.", CAPTIONED, |s| {
        captioned(Symbol::Instruction, s)
    }),
    class("latchwork.Constant", "A number, given as its text.", CAPTIONED, |s| {
        captioned(Symbol::Constant, s)
    }),
    class("latchwork.Formula", "A box with the names of its ports.", &[TEXT], |s| Drawing {
        labels: true,
        ..plain(Symbol::Box, s.text("text"))
    }),
    class(
        "latchwork.Module",
        "A box with the names of its ports, which opens as one zooms in.",
        &[TEXT],
        |s| Drawing { labels: true, ..plain(Symbol::Box, s.text("text")) },
    ),
    class("latchwork.Memory", "A memory.", CAPTIONED, |s| captioned(Symbol::Memory, s)),
    class("latchwork.Monitor", "The value of the first input.", CAPTIONED, |s| captioned(Symbol::Monitor, s)),
    class(
        "latchwork.RegisterFile",
        "Registers with their values.",
        &[TEXT, LABELS, optional("showReg", "all", RANGES), SHOW_AS, FORMAT],
        |s| captioned(register_file(s), s),
    ),
    class(
        "latchwork.Gate",
        "A gate's standard symbol.",
        &[
            TEXT,
            LABELS,
            TURN,
            optional("type", "and", "As for the part."),
            optional("inset", "0", "How far the symbol keeps from the two sides that have no ports."),
            optional("bubbles", "no", "`yes` leaves room within the box for the bubbles of inverted inputs."),
        ],
        |s| {
            let (kind, inverts) = GateKind::read(s);
            let (inset, has_bubbles) = (s.count("inset", 0..=20) as u8, s.flag("bubbles"));
            let flips = [
                ("none", (false, false)),
                ("horizontal", (true, false)),
                ("diagonal", (false, true)),
                ("antidiagonal", (true, true)),
            ];
            let (is_flipped, is_turned) = s.choice("flip", &flips);
            Drawing {
                inset,
                has_bubbles,
                is_flipped,
                is_turned,
                ..captioned(Symbol::Gate { kind, inverts }, s)
            }
        },
    ),
    class(
        "latchwork.Cover",
        "A box with a cover's sum of products, and a name at each input.",
        &[TEXT],
        |s| Drawing { labels: true, ..plain(Symbol::Cover, s.text("text")) },
    ),
    class("latchwork.Table", "A box with a table's rows, of which the one that fits is lit.", &[TEXT], |s| {
        Drawing { labels: true, ..plain(Symbol::Table, s.text("text")) }
    }),
    class(
        "latchwork.Input",
        "A switch with its name, or a number if it is wider than one bit.",
        &[TEXT],
        |s| Drawing { inset: 2, ..plain(Symbol::Input, s.text("text")) },
    ),
    class(
        "latchwork.Output",
        "A lamp with its name, or a number if it is wider than one bit.",
        &[TEXT],
        |s| Drawing { inset: 2, ..plain(Symbol::Output, s.text("text")) },
    ),
    class("mips.AluComponent", "The notched outline.", &[FLIP], |s| flippable(plain(Symbol::Alu, ""), s)),
    class("mips.MuxComponent", "A trapezium that shows the chosen input.", &[FLIP], |s| {
        flippable(plain(Symbol::Mux, ""), s)
    }),
    class("mips.RegisterComponent", "A double frame.", &[], |_| plain(Symbol::DoubleFrame, "")),
    class(
        "mips.TextComponent",
        "A box with text.",
        &[TEXT, optional("border", "1", "0 leaves the box out.")],
        |s| plain(if s.count("border", 0..=1000) == 0 { Symbol::Label } else { Symbol::Box }, s.text("text")),
    ),
    class("mips.SgnZeExtendComponent", "A box with text.", &[TEXT], |s| plain(Symbol::Box, s.text("text"))),
    class(
        "mips.ConstantComponent",
        "A number.",
        &[optional("value", "0", "The number to show."), optional("format", "hex", "`hex` or `dec`.")],
        constant,
    ),
    class(
        "mips.RegFileComponent",
        "Registers with their values.",
        &[optional("showReg", "0to15", RANGES), SHOW_AS, FORMAT],
        |s| plain(register_file(s), ""),
    ),
    class("mips.MemoryComponent", "A box with the component's name.", &[], |s| {
        plain(Symbol::Memory, s.owner)
    }),
    class("mips.extended.IOComponent", "A box with text.", &[TEXT], |s| {
        plain(Symbol::Console, s.text("text"))
    }),
    class("mips.IDComponent", "A plain box.", &[], |_| plain(Symbol::Box, "")),
    class("mips.ControlComponent", "A plain box.", &[], |_| plain(Symbol::Box, "")),
    class("mips.SplitterComponent", "A plain box.", &[], |_| plain(Symbol::Box, "")),
    class("mips.ShiftComponent", "A plain box.", &[], |_| plain(Symbol::Box, "")),
    class("mips.pipe.EqualsComponent", "A box with `=`.", &[], |_| plain(Symbol::Box, "=")),
    class("mips.pipe.FixForwardErrorComponent", "A plain box.", &[], |_| plain(Symbol::Box, "")),
    class("mips.BusComponent", "A line through the middle of its box.", BUS, bus),
    class("example.Example_CounterComponent", "A box with `+1` or `-1`.", &[], |_| {
        plain(Symbol::Direction { up: "+1", down: "-1" }, "")
    }),
    class("example.Example_CompareComponent", "A box with the direction.", &[], |_| {
        plain(Symbol::Direction { up: "dir: +", down: "dir: -" }, "")
    }),
    class("example.Example_RegisterComponent", "A double frame.", &[], |_| plain(Symbol::DoubleFrame, "")),
    class("example.Example_MonitorComponent", "The value of its input.", &[], |_| plain(Symbol::Monitor, "")),
    class("example.Example_BusComponent", "A line through the middle of its box.", BUS, bus),
];
