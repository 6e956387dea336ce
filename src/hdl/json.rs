//! The netlist that Yosys's `write_json` writes.

use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;

use serde::de::{Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use super::graph::{Bit, Bits};
use crate::diagnostic::{Diagnostic, Quoting, Source};

#[derive(Deserialize)]
pub struct Netlist {
    pub modules: BTreeMap<String, Module>,
}

#[derive(Deserialize, Default)]
#[serde(default)]
pub struct Module {
    pub attributes: Values,
    #[serde(deserialize_with = "in_order")]
    pub ports: Vec<(String, Port)>,
    #[serde(deserialize_with = "in_order")]
    pub cells: Vec<(String, Cell)>,
    pub memories: BTreeMap<String, Memory>,
    pub netnames: BTreeMap<String, Net>,
}

#[derive(Deserialize, Clone, Copy, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub enum Flow {
    Input,
    Output,
    Inout,
}

#[derive(Deserialize)]
pub struct Port {
    pub direction: Flow,
    pub bits: Bits,
}

#[derive(Deserialize)]
pub struct Cell {
    #[serde(rename = "type")]
    pub kind: String,
    #[serde(default)]
    pub parameters: Values,
    #[serde(default)]
    pub attributes: Values,
    #[serde(default)]
    pub port_directions: BTreeMap<String, Flow>,
    pub connections: BTreeMap<String, Bits>,
}

#[derive(Deserialize)]
pub struct Memory {
    pub width: usize,
    #[serde(default)]
    pub start_offset: i64,
    pub size: usize,
}

#[derive(Deserialize)]
pub struct Net {
    pub bits: Bits,
    #[serde(default)]
    pub attributes: Values,
}

/// Parameters or attributes. A number is written as one, or as a text of bits.
#[derive(Deserialize, Default)]
pub struct Values(BTreeMap<String, Value>);

impl Values {
    pub fn text(&self, name: &str) -> &str {
        self.0.get(name).and_then(Value::as_str).unwrap_or_default()
    }

    /// The lowest first.
    pub fn bits(&self, name: &str) -> Bits {
        match self.0.get(name).and_then(Value::as_i64) {
            Some(number) => (0..64).map(|place| Bit::from(number >> place & 1 == 1)).collect(),
            None => self.text(name).bytes().rev().map(Bit::spelled).collect(),
        }
    }

    pub fn number(&self, name: &str) -> usize {
        let bits = self.bits(name);
        bits.iter().take(32).rev().fold(0, |number, &bit| number << 1 | usize::from(bit == Bit::One))
    }

    pub fn flag(&self, name: &str) -> bool {
        self.number(name) != 0
    }

    /// The file and the line, if these attributes say where in the source their owner came from.
    pub fn place(&self) -> Option<(&str, usize)> {
        self.text("src").split('|').find_map(|place| {
            let (file, position) = place.rsplit_once(':')?;
            let line = position.split(['.', '-']).next()?.parse().ok()?;
            (!file.is_empty() && line != 0).then_some((file, line))
        })
    }
}

impl Cell {
    /// A port that is not connected has no bits.
    pub fn port(&self, name: &str) -> &[Bit] {
        self.connections.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn bit(&self, name: &str) -> Bit {
        self.port(name).first().copied().unwrap_or(Bit::Any)
    }
}

impl Module {
    pub fn is_black_box(&self) -> bool {
        self.attributes.flag("blackbox")
    }

    /// Of the signals that are to stay, whether or not anything reads them.
    pub fn kept_bits(&self) -> impl Iterator<Item = Bit> {
        self.netnames
            .values()
            .filter(|net| net.attributes.flag("keep"))
            .flat_map(|net| net.bits.iter().copied())
    }
}

impl<'de> Deserialize<'de> for Bit {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = Value::deserialize(deserializer)?;
        match (value.as_u64().filter(|&net| net <= u32::MAX.into()), value.as_str()) {
            (Some(net), _) => Ok(Self::Net(net)),
            (_, Some(digit @ ("0" | "1" | "x" | "z"))) => Ok(Self::spelled(digit.as_bytes()[0])),
            _ => Err(D::Error::custom("a bit is the number of a net, or \"0\", \"1\", \"x\" or \"z\"")),
        }
    }
}

fn in_order<'de, D: Deserializer<'de>, T: Deserialize<'de>>(from: D) -> Result<Vec<(String, T)>, D::Error> {
    struct Entries<T>(PhantomData<T>);
    impl<'de, T: Deserialize<'de>> Visitor<'de> for Entries<T> {
        type Value = Vec<(String, T)>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
            std::iter::from_fn(|| map.next_entry().transpose()).collect()
        }
    }
    from.deserialize_map(Entries(PhantomData))
}

/// An error is ready to print.
pub fn read(source: &Source) -> Result<Netlist, String> {
    let text = source.visible_text(Quoting::Double);
    serde_json::from_str(&text).map_err(|error| {
        Diagnostic::of_json("this is not a netlist of Yosys", &error, &text, &text)
            .hint("make one with `yosys -p 'prep; write_json out.json' FILE.v`")
            .render(source)
    })
}
