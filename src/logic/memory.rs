//! A sparse 32-bit address space whose snapshots share every page that did not change.

use std::ops::Range;
use std::sync::Arc;

use super::{Word, X};

const PAGE_BITS: u32 = 12;
const PAGE_WORDS: usize = 1 << (PAGE_BITS - 2);
const MAX_PAGES: usize = Memory::MAX_MEBIBYTES << (20 - PAGE_BITS);
/// Set in a stored word that was loaded or written, which saves searching the map.
const PRESENT: Word = 1 << 32;
const WRITTEN: Word = 1 << 33;
const VALUE: Word = X | u32::MAX as Word;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    Byte = 1,
    Half = 2,
    Word = 4,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AccessError {
    Unaligned,
    Unmapped,
    Full,
}

#[derive(Clone, Debug)]
struct Page {
    number: u32,
    /// The content at the last snapshot, unless it has changed since.
    saved: Option<Arc<[Word]>>,
}

#[derive(Clone, Debug)]
pub struct Memory {
    pub little_endian: bool,
    mapped: Vec<Range<u64>>,
    /// Each page's place in `words`. Place 0 is an empty page that stands for all untouched ones.
    directory: Vec<u16>,
    words: Vec<Word>,
    pages: Vec<Page>,
    /// The cycle and address of the last store.
    pub last_store: Option<(u64, u32)>,
}

#[derive(Debug)]
pub struct MemorySnapshot {
    pages: Vec<(u32, Arc<[Word]>)>,
    last_store: Option<(u64, u32)>,
}

impl MemorySnapshot {
    /// The bytes that this holds and `earlier` does not.
    pub fn bytes_beyond(&self, earlier: Option<&Self>) -> usize {
        let shared = earlier.map_or(0, |earlier| {
            self.pages.iter().zip(&earlier.pages).filter(|(new, old)| Arc::ptr_eq(&new.1, &old.1)).count()
        });
        size_of_val(&self.pages[..]) + (self.pages.len() - shared) * PAGE_WORDS * size_of::<Word>()
    }
}

impl Default for Memory {
    fn default() -> Self {
        Self {
            little_endian: false,
            mapped: Vec::new(),
            directory: vec![0; 1 << (32 - PAGE_BITS)],
            words: vec![0; PAGE_WORDS],
            pages: Vec::new(),
            last_store: None,
        }
    }
}

impl Memory {
    /// How much a program may load and touch.
    pub const MAX_MEBIBYTES: usize = 64;

    /// Makes these bytes usable, rounded out to whole words. They read as zero.
    pub fn map(&mut self, start: u32, length: u64) {
        if length > 0 {
            self.mapped.push(u64::from(start & !3)..(u64::from(start) + length).next_multiple_of(4));
        }
    }

    /// Puts a program's bytes in place, without counting them as written.
    pub fn preload(&mut self, start: u32, bytes: &[u8]) {
        for (offset, &byte) in (0..).zip(bytes) {
            let stored = self.put(start.wrapping_add(offset), Size::Byte, byte.into(), PRESENT);
            debug_assert!(stored.is_ok(), "readers refuse a program that does not fit");
        }
    }

    #[inline]
    fn place(&self, address: u32) -> usize {
        let page = usize::from(self.directory[(address >> PAGE_BITS) as usize]);
        page * PAGE_WORDS + (address as usize >> 2) % PAGE_WORDS
    }

    fn is_mapped(&self, address: u32) -> bool {
        self.mapped.iter().any(|range| range.contains(&address.into()))
    }

    /// The whole word that holds `address`, if it is mapped.
    #[inline]
    pub fn word(&self, address: u32) -> Option<Word> {
        let stored = self.words[self.place(address)];
        (stored & PRESENT != 0 || self.is_mapped(address)).then_some(stored & VALUE)
    }

    pub fn was_written(&self, address: u32) -> bool {
        self.words[self.place(address)] & WRITTEN != 0
    }

    /// The shift and mask of an access within its word.
    #[inline]
    fn lane(&self, address: u32, size: Size) -> Result<(u32, Word), AccessError> {
        let bytes = size as u32;
        if address & (bytes - 1) != 0 {
            return Err(AccessError::Unaligned);
        }
        let offset = if self.little_endian { address & 3 } else { 4 - bytes - (address & 3) };
        Ok((8 * offset, (1 << (8 * bytes)) - 1))
    }

    #[inline]
    pub fn load(&self, address: u32, size: Size, signed: bool) -> Result<Word, AccessError> {
        let (shift, mask) = self.lane(address, size)?;
        let word = self.word(address).ok_or(AccessError::Unmapped)?;
        let spare = if signed { 32 - 8 * size as u32 } else { 0 };
        let bits = (((word >> shift & mask) as i32) << spare) >> spare;
        Ok(Word::from(bits as u32) | word & X)
    }

    /// Whether [`Self::store`] would succeed.
    #[inline]
    pub fn check_store(&self, address: u32, size: Size) -> Result<(), AccessError> {
        self.lane(address, size)?;
        self.word(address).ok_or(AccessError::Unmapped)?;
        let full = self.pages.len() >= MAX_PAGES && self.place(address) < PAGE_WORDS;
        if full { Err(AccessError::Full) } else { Ok(()) }
    }

    #[inline]
    pub fn store(&mut self, cycle: u64, address: u32, size: Size, data: Word) -> Result<(), AccessError> {
        self.check_store(address, size)?;
        self.last_store = Some((cycle, address));
        self.put(address, size, data, PRESENT | WRITTEN)
    }

    /// Sets a word from outside the design, if one can be stored there.
    pub fn poke(&mut self, address: u32, bits: u32) {
        let checked = self.check_store(address, Size::Word);
        checked.and_then(|()| self.put(address, Size::Word, bits.into(), PRESENT | WRITTEN)).ok();
    }

    #[inline]
    fn put(&mut self, address: u32, size: Size, data: Word, flags: Word) -> Result<(), AccessError> {
        let (shift, mask) = self.lane(address, size)?;
        if self.place(address) < PAGE_WORDS {
            self.add_page(address >> PAGE_BITS)?;
        }
        let place = self.place(address);
        let kept = if size == Size::Word { 0 } else { self.words[place] & !(mask << shift) };
        self.words[place] = kept | (data & mask) << shift | data & X | flags;
        self.pages[place / PAGE_WORDS - 1].saved = None;
        Ok(())
    }

    #[cold]
    fn add_page(&mut self, number: u32) -> Result<(), AccessError> {
        if self.pages.len() >= MAX_PAGES {
            return Err(AccessError::Full);
        }
        self.pages.push(Page { number, saved: None });
        self.directory[number as usize] = self.pages.len() as u16;
        self.words.resize(self.words.len() + PAGE_WORDS, 0);
        Ok(())
    }

    pub fn snapshot(&mut self) -> MemorySnapshot {
        let contents = self.words.chunks(PAGE_WORDS).skip(1);
        let pages = (self.pages.iter_mut().zip(contents))
            .map(|(page, content)| (page.number, page.saved.get_or_insert_with(|| content.into()).clone()));
        MemorySnapshot { pages: pages.collect(), last_store: self.last_store }
    }

    pub fn restore(&mut self, snapshot: &MemorySnapshot) {
        self.pages.iter().for_each(|page| self.directory[page.number as usize] = 0);
        self.pages.resize_with(snapshot.pages.len(), || Page { number: 0, saved: None });
        self.words.resize((snapshot.pages.len() + 1) * PAGE_WORDS, 0);
        for (place, (page, (number, content))) in (1..).zip(self.pages.iter_mut().zip(&snapshot.pages)) {
            if !page.saved.as_ref().is_some_and(|saved| Arc::ptr_eq(saved, content)) {
                self.words[place * PAGE_WORDS..][..PAGE_WORDS].copy_from_slice(content);
            }
            *page = Page { number: *number, saved: Some(content.clone()) };
            self.directory[*number as usize] = place as u16;
        }
        self.last_store = snapshot.last_store;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bytes_and_halves_follow_the_byte_order() {
        for (little_endian, word, half) in [(false, 0x0102_8304, 0xFFFF_8304), (true, 0x0483_0201, 0x0483)] {
            let mut memory = Memory { little_endian, ..Memory::default() };
            memory.preload(8, &[1, 2, 0x83, 4]);
            assert_eq!(memory.word(8), Some(word));
            assert_eq!(memory.load(10, Size::Half, true), Ok(half));
            assert_eq!(memory.load(10, Size::Byte, false), Ok(0x83));
            assert_eq!(memory.load(9, Size::Half, true), Err(AccessError::Unaligned));
            assert_eq!(memory.load(12, Size::Word, true), Err(AccessError::Unmapped));
        }
    }

    #[test]
    fn a_snapshot_brings_back_old_words_and_forgets_new_pages() {
        let mut memory = Memory::default();
        memory.map(0, 1 << 32);
        memory.store(0, 4, Size::Word, 1).unwrap();
        let before = memory.snapshot();
        memory.store(1, 0xFFFF_FFFC, Size::Word, 3).unwrap();
        let after = memory.snapshot();
        assert!(after.bytes_beyond(Some(&before)) < 2 * PAGE_WORDS * size_of::<Word>());
        memory.store(2, 4, Size::Word, 2).unwrap();
        memory.restore(&before);
        assert_eq!([memory.word(4), memory.word(0xFFFF_FFFC)], [Some(1), Some(0)]);
        memory.restore(&after);
        assert_eq!([memory.word(4), memory.word(0xFFFF_FFFC)], [Some(1), Some(3)]);
    }
}
