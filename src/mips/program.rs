//! A program as it lies in memory, whichever kind of file it came from.

use std::collections::BTreeMap;

use super::disassemble;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Section {
    pub name: String,
    pub address: u32,
    pub size: u32,
    /// Empty for a section that starts as zeros.
    pub bytes: Vec<u8>,
}

impl Section {
    pub fn is_code(&self) -> bool {
        matches!(self.name.as_str(), ".text" | ".ktext")
    }

    /// The addresses of its words.
    pub fn words(&self) -> impl Iterator<Item = u32> {
        (0..self.size.div_ceil(4)).map(|index| (self.address & !3).wrapping_add(4 * index))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Program {
    /// The file's name, as the user gave it.
    pub name: String,
    pub little_endian: bool,
    /// In address order.
    pub sections: Vec<Section>,
    pub labels: BTreeMap<u32, Vec<String>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CodeLine {
    pub address: u32,
    pub word: u32,
    pub text: String,
    pub labels: Vec<String>,
}

impl Program {
    /// Every instruction, in address order.
    pub fn code(&self) -> Vec<CodeLine> {
        let to_word = if self.little_endian { u32::from_le_bytes } else { u32::from_be_bytes };
        let sections = self.sections.iter().filter(|section| section.is_code());
        let words = sections.flat_map(|section| section.words().zip(section.bytes.as_chunks().0));
        words
            .map(|(address, &bytes)| CodeLine {
                address,
                word: to_word(bytes),
                text: self.disassemble(to_word(bytes), address),
                labels: self.labels.get(&address).cloned().unwrap_or_default(),
            })
            .collect()
    }

    pub fn disassemble(&self, word: u32, address: u32) -> String {
        disassemble(word, address, |target| self.labels.get(&target)?.first().cloned())
    }

    pub fn address_of(&self, label: &str) -> Option<u32> {
        self.labels
            .iter()
            .find(|(_, names)| names.iter().any(|name| name == label))
            .map(|(&address, _)| address)
    }
}
