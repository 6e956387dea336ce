//! Reads the output of `objdump -h -z -s -d -t`, from old and new binutils.

use crate::diagnostic::{Diagnostic, Quoting, Source, Span};
use crate::logic::Memory;
use crate::mips::{ENTRY_LABELS, Program, Section, Target};

pub const LOADED_SECTIONS: [&str; 13] = [
    ".text", ".ktext", ".data", ".data1", ".kdata", ".rodata", ".sdata", ".sdata1", ".lit4", ".lit8", ".bss",
    ".sbss", ".scommon",
];
const HOW_TO_LINK: &str = "link with `.text` at 0, as `latchwork asm` and `ld -Ttext=0` do";
const HOW_TO_MAKE: &str = "make the listing with `mips-linux-gnu-objdump -h -z -s -d -t PROGRAM.elf`";

/// A row of the section table.
struct Header<'a> {
    line: &'a str,
    section: Section,
    /// Where the contents are listed; the section itself is at its load address.
    listed_at: u32,
    has_contents: bool,
}

enum Part {
    Other,
    Headers,
    Symbols,
    Contents(usize),
}

struct Reader<'a> {
    text: &'a str,
    part: Part,
    headers: Vec<Header<'a>>,
    /// The first flag in the section table that says that addresses are yet to be filled in.
    relocation: Option<&'a str>,
    program: Program,
    warnings: Vec<Diagnostic>,
}

impl Program {
    /// The program and any warnings.
    pub fn from_listing(source: &Source, target: Target) -> Result<(Self, Vec<Diagnostic>), Diagnostic> {
        let program = Self { name: source.name().to_owned(), ..Self::default() };
        let text = &*source.visible_text(Quoting::None);
        let mut reader = Reader {
            text,
            part: Part::Other,
            headers: Vec::new(),
            relocation: None,
            program,
            warnings: Vec::new(),
        };
        for line in text.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty()) {
            reader.line(line)?;
        }
        reader.finish(target)
    }
}

impl<'a> Reader<'a> {
    fn error(&self, message: String, at: &str) -> Diagnostic {
        Diagnostic::error(message).at(Span::of(at, self.text)).hint(HOW_TO_MAKE)
    }

    fn line(&mut self, line: &'a str) -> Result<(), Diagnostic> {
        let words: Vec<&str> = line.split_whitespace().collect();
        let is = |index: usize, word: &str| words.get(index).is_some_and(|w| w.eq_ignore_ascii_case(word));
        match (&self.part, &words[..]) {
            (_, [_]) if is(0, "Sections:") => self.part = Part::Headers,
            (_, [_, _]) if is(0, "SYMBOL") && is(1, "TABLE:") => self.part = Part::Symbols,
            (_, [_, _, _, name]) if is(0, "Contents") && is(2, "section") => {
                let name = name.trim_end_matches(':');
                let found =
                    self.headers.iter().position(|h| h.section.name == name && h.section.bytes.is_empty());
                self.part = found.map_or(Part::Other, Part::Contents);
            }
            (_, [_, _, _, _]) if is(0, "Disassembly") && is(2, "section") => self.part = Part::Other,
            (Part::Other, [_, .., "file", "format", format]) => self.format(format)?,
            (Part::Headers, _) => self.header(line, &words)?,
            (Part::Symbols, _) => self.symbol(&words),
            (&Part::Contents(index), _) => self.contents(index, line, &words)?,
            (Part::Other, _) => {}
        }
        Ok(())
    }

    fn format(&mut self, format: &str) -> Result<(), Diagnostic> {
        if !format.contains("mips") && !matches!(format, "elf32-big" | "elf32-little") {
            return Err(self.error(format!("this is a listing of {format}, not of a MIPS program"), format));
        }
        if !self.headers.is_empty() {
            return Err(
                self.error("a second listing starts here; link the programs into one".to_owned(), format)
            );
        }
        self.program.little_endian = format.contains("little");
        Ok(())
    }

    fn header(&mut self, line: &'a str, words: &[&'a str]) -> Result<(), Diagnostic> {
        if words[0].parse::<u32>().is_err() {
            let flag = words.iter().copied().find(|word| word.trim_end_matches(',') == "RELOC");
            self.relocation = self.relocation.or(flag);
            return Ok(());
        }
        let [_, name, size, listed_at, address, ..] = *words else {
            return Err(self.error("this row of the section table is cut short".to_owned(), line));
        };
        if !LOADED_SECTIONS.contains(&name) {
            if LOADED_SECTIONS
                .iter()
                .any(|known| name.strip_prefix(known).is_some_and(|r| r.starts_with('.')))
            {
                let problem = Diagnostic::warning(format!("the section `{name}` is not loaded"));
                let hint = "have the linker script merge it into `.text`, `.data` or `.rodata`";
                self.warnings.push(problem.at(Span::of(name, self.text)).hint(hint));
            }
            return Ok(());
        }
        let (size, listed_at, address) =
            (self.address(size)?, self.address(listed_at)?, self.address(address)?);
        if u64::from(address) + u64::from(size) > 1 << 32 {
            return Err(self.error(format!("`{name}` runs past the end of the address space"), line));
        }
        let has_contents = !matches!(name, ".bss" | ".sbss" | ".scommon");
        let section = Section { name: name.to_owned(), address, size, bytes: Vec::new() };
        self.headers.push(Header { line, section, listed_at, has_contents });
        Ok(())
    }

    /// A row holds an address, flags, a section, a size and a name.
    fn symbol(&mut self, words: &[&str]) {
        let [address, details @ .., name] = words else { return };
        let in_loaded_section = details.iter().any(|word| LOADED_SECTIONS.contains(word));
        if let Ok(address) = self.address(address)
            && in_loaded_section
            && !name.starts_with('.')
            && !details.contains(&"d")
        {
            self.program.labels.entry(address).or_default().push((*name).to_owned());
        }
    }

    /// A row holds an address, up to 16 bytes in groups, and the same bytes as characters.
    fn contents(&mut self, index: usize, line: &str, words: &[&str]) -> Result<(), Diagnostic> {
        let Header { section, listed_at, .. } = &self.headers[index];
        let expected = listed_at.wrapping_add(section.bytes.len() as u32);
        let wanted = (section.size as usize - section.bytes.len()).min(16);
        if wanted == 0 {
            return Err(self.error(format!("`{}` has more contents than its size", section.name), line));
        }
        if self.address(words[0])? != expected {
            return Err(self.error(format!("the contents should go on at {expected:x} here"), words[0]));
        }
        let mut bytes: Vec<u8> = Vec::new();
        for group in words[1..].iter().take(wanted.div_ceil(4)) {
            let length = (wanted - bytes.len()).min(4);
            let Some(bits) = hex(group).filter(|_| group.len() == 2 * length) else {
                return Err(self.error(format!("`{group}` is not {length} bytes in hex"), group));
            };
            bytes.extend(&bits.to_be_bytes()[8 - length..]);
        }
        if bytes.len() < wanted {
            return Err(self.error("this row of contents is cut short".to_owned(), line));
        }
        self.headers[index].section.bytes.extend(bytes);
        Ok(())
    }

    /// Older toolchains print 16 digits, sign-extended.
    fn address(&self, word: &str) -> Result<u32, Diagnostic> {
        let address = hex(word).filter(|address| matches!(address >> 32, 0 | 0xFFFF_FFFF));
        address
            .map(|address| address as u32)
            .ok_or_else(|| self.error(format!("`{word}` is not a 32-bit hex number"), word))
    }

    fn why_it_cannot_start(&self, target: Target) -> Option<Diagnostic> {
        let warning = |message: &str, at: &str| {
            Diagnostic::warning(message).at(Span::of(at, self.text)).hint(HOW_TO_LINK)
        };
        if let Some(flag) = self.relocation {
            return Some(warning(
                "this program is not linked, so its jumps and addresses are not filled in",
                flag,
            ));
        }
        let code = self.headers.iter().find(|header| header.section.is_code());
        let line = code.map_or(&self.text[..0], |header| header.line);
        if code.is_none_or(|header| header.section.address != 0) {
            return (!target.starts_at_entry)
                .then(|| warning("there is no code at address 0, where the processor starts", line));
        }
        let entries = ENTRY_LABELS.iter().filter_map(|label| Some((self.program.address_of(label)?, label)));
        let (address, label) = entries.min().filter(|&(address, _)| address != 0)?;
        let message = format!("`{label}` is at {address:#x}, but the processor starts at address 0");
        Some(warning(&message, line).hint(format!("put `{label}` first in the code, and {HOW_TO_LINK}")))
    }

    fn finish(mut self, target: Target) -> Result<(Program, Vec<Diagnostic>), Diagnostic> {
        if !self.headers.iter().any(|header| header.section.is_code()) {
            let first_line = self.text.trim_start().lines().next().unwrap_or(self.text);
            return Err(self
                .error("this is not a listing with a `.text` in its section table".to_owned(), first_line));
        }
        self.headers.retain(|header| header.section.size > 0);
        self.headers.sort_by_key(|header| header.section.address);
        let mut loaded = 0;
        for (index, Header { line, section, has_contents, .. }) in self.headers.iter().enumerate() {
            let (name, listed) = (&section.name, section.bytes.len());
            // A section may start and end in pages of its own.
            loaded += listed + 2 * 4096;
            if *has_contents && listed < section.size as usize {
                return Err(
                    self.error(format!("`{name}` has {} bytes, but {listed} are listed", section.size), line)
                );
            }
            if loaded > Memory::MAX_MEBIBYTES << 19 {
                let problem =
                    format!("the program is larger than the limit of {} MiB", Memory::MAX_MEBIBYTES / 2);
                return Err(self.error(problem, line).hint("put large arrays in `.bss`"));
            }
            if let Some(next) = self.headers.get(index + 1)
                && next.section.address - section.address < section.size
            {
                let problem = self.error(format!("`{}` overlaps `{name}`", next.section.name), next.line);
                return Err(problem.hint("list the linked program, not an object file"));
            }
        }
        self.warnings.extend(self.why_it_cannot_start(target));
        // A listing does not name its entry. One for SyncSim has its code at 0, and starts there.
        if let Some(code) = self
            .headers
            .iter()
            .find(|header| header.section.is_code())
            .filter(|code| code.section.address != 0)
        {
            let labelled = ENTRY_LABELS.iter().find_map(|label| self.program.address_of(label));
            self.program.entry = labelled.unwrap_or(code.section.address);
        }
        self.program.sections = self.headers.into_iter().map(|header| header.section).collect();
        Ok((self.program, self.warnings))
    }
}

fn hex(word: &str) -> Option<u64> {
    u64::from_str_radix(word, 16).ok().filter(|_| !word.starts_with('+'))
}

#[cfg(test)]
mod tests {
    use super::*;

    const LISTING: &str = "
p.elf:     file format elf32-bigmips
Sections:
Idx Name          Size      VMA               LMA               File off  Algn
  0 .ktext        00000008  ffffffff80000080  ffffffff80000080  00010000  2**4
                  CONTENTS, ALLOC, LOAD, READONLY, CODE
  1 .data         00000005  0000000000002000  0000000000001000  00011000  2**4
  2 .bss          00000100  0000000000003000  0000000000003000  00011000  2**4
  3 .reginfo      00000018  0000000000000000  0000000000000000  00011000  2**4
SYMBOL TABLE:
ffffffff80000080 l    d  .ktext\t0000000000000000 
ffffffff80000080 g     F .ktext\t0000000000000000 handler
Contents of section .ktext:
 ffffffff80000080 1000ffff 00000000                    ........
Contents of section .data:
 2000 61626364 65                          abcde
Contents of section .reginfo:
 0000 00000000                             ....
";

    fn read(text: &str) -> Result<Program, String> {
        let read = Program::from_listing(&Source::from_text("p", text), Target::default());
        read.map(|(program, _)| program).map_err(|problem| problem.message)
    }

    #[test]
    fn reads_long_addresses_odd_sizes_and_load_addresses() {
        let program = read(LISTING).unwrap();
        let places: Vec<_> = program.sections.iter().map(|s| (s.address, s.size, s.bytes.len())).collect();
        assert_eq!(places, [(0x1000, 5, 5), (0x3000, 0x100, 0), (0x8000_0080, 8, 8)]);
        assert_eq!(program.sections[0].bytes, b"abcde");
        assert_eq!(program.code()[0].text, "beq $zero, $zero, handler");
        assert_eq!(read(&LISTING.replace('\n', "\r\n").replace("  ", "\t")), Ok(program));
    }

    #[test]
    fn damage_is_named() {
        let cases = [
            (" 2000 61626364 65 ", " 2000 6162636g 65 ", "`6162636g` is not 4 bytes in hex"),
            (" 2000 ", " 2010 ", "the contents should go on at 2000 here"),
            ("section .data:", "section .other:", "`.data` has 5 bytes, but 0 are listed"),
            ("elf32-bigmips", "elf64-x86-64", "this is a listing of elf64-x86-64, not of a MIPS program"),
            ("0000000000003000  0001", "0000000000001004  0001", "`.bss` overlaps `.data`"),
        ];
        for (old, new, message) in cases {
            assert_eq!(read(&LISTING.replace(old, new)), Err(message.to_owned()));
        }
        assert!(read("").unwrap_err().starts_with("this is not a listing"));
    }
}
