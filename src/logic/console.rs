//! The console. Both directions are logs, so going back in time only moves cursors.

#[derive(Debug, Default)]
pub struct Console {
    /// Each key, and the first cycle that can see it.
    keys: Vec<(u64, u8)>,
    keys_taken: usize,
    /// Reaches as far as the run has ever been.
    output: Vec<u8>,
    printed: usize,
    /// How much was printed up to the last byte that the program meant to print.
    meant: usize,
}

impl Console {
    pub fn output(&self) -> &[u8] {
        &self.output[..self.printed]
    }

    /// The output without any stray bytes at its end.
    pub fn meant_output(&self) -> &[u8] {
        &self.output[..self.meant]
    }

    pub fn print(&mut self, byte: u8) {
        self.print_stray(byte);
        self.meant = self.printed;
    }

    /// Prints a byte that gets there only through a fault of the device.
    pub fn print_stray(&mut self, byte: u8) {
        match self.output.get_mut(self.printed) {
            Some(old) => *old = byte,
            None => self.output.push(byte),
        }
        self.printed += 1;
    }

    #[inline]
    pub fn take_key(&mut self, cycle: u64) -> Option<u8> {
        let &(_, key) = self.keys.get(self.keys_taken).filter(|&&(from, _)| from <= cycle)?;
        self.keys_taken += 1;
        Some(key)
    }

    #[inline]
    pub fn has_key(&self, cycle: u64) -> bool {
        self.keys.get(self.keys_taken).is_some_and(|&(from, _)| from <= cycle)
    }

    /// Up to and with the next line end, but `most` keys at most. Nothing is taken of a line that is still being
    /// typed. Keys that were there from the start come from a file, whose last line needs no end.
    pub fn take_line(&mut self, cycle: u64, most: usize) -> Option<Vec<u8>> {
        let waiting = &self.keys[self.keys_taken..];
        let waiting = &waiting[..waiting.partition_point(|&(from, _)| from <= cycle)];
        let line = waiting.iter().take(most).position(|&(_, key)| key == b'\n').map(|end| end + 1);
        let is_whole = waiting.len() >= most || waiting.last().is_some_and(|&(from, _)| from == 0);
        let length = line.or(is_whole.then_some(waiting.len().min(most)))?;
        self.keys_taken += length;
        let mut line: Vec<u8> = waiting[..length].iter().map(|&(_, key)| key).collect();
        if line.ends_with(b"\r\n") {
            line.remove(length - 2);
        }
        Some(line)
    }

    /// Logs keys that are visible from `cycle` on, and forgets any that came later.
    pub fn type_keys(&mut self, cycle: u64, keys: &[u8]) {
        self.keys.truncate(self.keys.partition_point(|&(from, _)| from <= cycle));
        self.keys.extend(keys.iter().map(|&key| (cycle, key)));
    }

    /// A console that has printed nothing, and at which the same keys will be typed in the same cycles.
    pub fn rewound(&self) -> Self {
        Self { keys: self.keys.clone(), ..Self::default() }
    }

    pub fn cursors(&self) -> [usize; 3] {
        [self.keys_taken, self.printed, self.meant]
    }

    pub fn restore(&mut self, cursors: [usize; 3]) {
        [self.keys_taken, self.printed, self.meant] = cursors;
    }
}
