//! The console. Both directions are logs, so going back in time only moves cursors.

const BACKSPACE: u8 = 8;

/// Where a character on the console's screen comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Voice {
    Printed,
    /// Typed, and read by a system call.
    Read,
    /// Typed, and not read yet.
    Waiting,
}

#[derive(Debug, Default)]
pub struct Console {
    /// Each key, and the first cycle that can see it.
    keys: Vec<(u64, u8)>,
    keys_taken: usize,
    /// Of each key that a system call has ever read: its index, and how much had been printed by then.
    echoes: Vec<(usize, usize)>,
    /// Reaches as far as the run has ever been.
    output: Vec<u8>,
    printed: usize,
    /// How much was printed up to the last byte that the program meant to print.
    meant: usize,
}

/// In bytes: several for a character in UTF-8, and else one, unless there is none.
fn last_character_length(bytes: &[u8]) -> usize {
    let tail = &bytes[bytes.len().saturating_sub(4)..];
    match tail.utf8_chunks().last() {
        Some(chunk) if chunk.invalid().is_empty() => chunk.valid().chars().last().map_or(0, char::len_utf8),
        chunk => usize::from(chunk.is_some()),
    }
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

    /// The same for a system call, whose keys show on the screen as a terminal's do.
    pub fn read_key(&mut self, cycle: u64) -> Option<u8> {
        let key = self.take_key(cycle)?;
        self.echo(1);
        Some(key)
    }

    fn echo(&mut self, count: usize) {
        let first = self.keys_taken - count;
        // A replay reads the same keys again, and those that follow them stay valid.
        if self.echoes.last().is_none_or(|&(last, _)| last < first) {
            self.echoes.extend((first..self.keys_taken).map(|index| (index, self.printed)));
        }
    }

    /// Up to and with the next line end, but `most` keys at most. Nothing is taken of a line that is still being
    /// typed, and Backspace works in it. Keys that were there from the start come from a file, whose last line needs
    /// no end.
    pub fn take_line(&mut self, cycle: u64, most: usize) -> Option<Vec<u8>> {
        let waiting = &self.keys[self.keys_taken..];
        let waiting = &waiting[..waiting.partition_point(|&(from, _)| from <= cycle)];
        let (mut line, mut count) = (Vec::new(), 0);
        while line.len() < most && line.last() != Some(&b'\n') {
            match waiting.get(count) {
                Some(&(1.., BACKSPACE)) => line.truncate(line.len() - last_character_length(&line)),
                Some(&(_, key)) => line.push(key),
                None if waiting.last().is_some_and(|&(from, _)| from == 0) => break,
                None => return None,
            }
            count += 1;
        }
        self.keys_taken += count;
        self.echo(count);
        Some(line)
    }

    /// What a terminal would show in `cycle`, from the printed byte numbered `start` on.
    pub fn screen(&self, cycle: u64, start: usize) -> Vec<(u8, Voice)> {
        let (mut screen, mut shown) = (Vec::new(), start);
        let echoes = self.echoes.iter().filter(|&&(index, at)| index < self.keys_taken && at >= start);
        let read = echoes.map(|&(index, at)| (self.keys[index].1, Voice::Read, at));
        let waiting = self.keys[self.keys_taken..].iter().take_while(|&&(from, _)| from <= cycle + 1);
        let printed =
            |bytes: std::ops::Range<usize>| self.output[bytes].iter().map(|&byte| (byte, Voice::Printed));
        for (key, voice, at) in read.chain(waiting.map(|&(_, key)| (key, Voice::Waiting, self.printed))) {
            screen.extend(printed(std::mem::replace(&mut shown, at)..at));
            if key == BACKSPACE {
                let typed =
                    screen.iter().rev().take(4).take_while(|&&(last, other)| other == voice && last != b'\n');
                let mut typed: Vec<u8> = typed.map(|&(byte, _)| byte).collect();
                typed.reverse();
                screen.truncate(screen.len() - last_character_length(&typed));
            } else {
                screen.push((key, voice));
            }
        }
        screen.extend(printed(shown..self.printed));
        screen
    }

    /// Logs keys that are visible from `cycle` on, and forgets any that came later. Any line end is one line feed.
    pub fn type_keys(&mut self, cycle: u64, keys: &[u8]) {
        self.keys.truncate(self.keys.partition_point(|&(from, _)| from <= cycle));
        let is_kept = |&at: &usize| !keys[at..].starts_with(b"\r\n");
        let key = |at: usize| if keys[at] == b'\r' { b'\n' } else { keys[at] };
        self.keys.extend((0..keys.len()).filter(is_kept).map(|at| (cycle, key(at))));
    }

    /// The run will go another way from here.
    pub fn forget_later_echoes(&mut self) {
        self.echoes.truncate(self.echoes.partition_point(|&(index, _)| index < self.keys_taken));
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
