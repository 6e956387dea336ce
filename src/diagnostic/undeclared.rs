//! Text that names no encoding and is not valid UTF-8. It is Windows-1252, or UTF-8 with some of that pasted in.

use rustc_hash::FxHashMap;

pub fn windows_1252(bytes: &[u8]) -> String {
    encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned()
}

/// Whether any character beyond ASCII is clearly in UTF-8.
pub fn has_utf8(bytes: &[u8]) -> bool {
    // In Windows-1252, an accented letter before a closing quote or a dash can be valid UTF-8 by chance.
    let is_chance = |letter: char| {
        let mut buffer = [0; 4];
        let (first, rest) = letter.encode_utf8(&mut buffer).as_bytes().split_at(1);
        first[0] >= 0xC4 && rest.iter().all(|byte| matches!(byte, 0x85 | 0x91..=0x97 | 0xA0 | 0xAB | 0xBB))
    };
    let mut letters = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    letters.any(|letter| !letter.is_ascii() && !is_chance(letter))
}

/// The lines of a UTF-8 file that have other bytes in them, so that they are saved as they were until edited.
#[derive(Clone, Debug, Default)]
pub struct StrayLines(FxHashMap<String, Vec<u8>>);

impl StrayLines {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Reads what is not UTF-8 as Windows-1252.
    pub fn decode(&mut self, bytes: &[u8]) -> String {
        let mut text = String::with_capacity(bytes.len());
        for line in bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')) {
            let start = text.len();
            for chunk in line.utf8_chunks() {
                text.push_str(chunk.valid());
                text.push_str(&windows_1252(chunk.invalid()));
            }
            if text.as_bytes()[start..] != *line {
                self.0.insert(text[start..].to_owned(), line.to_vec());
            }
        }
        text
    }

    pub fn encode(&self, text: String) -> Vec<u8> {
        if self.is_empty() {
            return text.into_bytes();
        }
        let lines = text.split_inclusive(['\n', '\r']);
        lines.flat_map(|line| self.0.get(line).map_or(line.as_bytes(), Vec::as_slice)).copied().collect()
    }
}
