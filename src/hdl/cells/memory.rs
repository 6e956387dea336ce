//! Memories: one cell with all its ports, or a cell for each port.

use super::flip_flop::Register;
use super::{Clock, Lowering, Refusal};
use crate::hdl::graph::{Bit, Bits, Kind, Node, PIECE, constant, field, fitted, number};
use crate::hdl::json::Cell;
use crate::hdl::words::Relation;
use crate::parts::{MOST_RAM_PORTS, WIDEST_RAM_ADDRESS, ram_port_name};

const WIDEST_WORD: usize = 4096;

struct Memory {
    name: String,
    width: usize,
    size: usize,
    /// The address of the first word.
    offset: i64,
    initial: Bits,
    reads: Vec<Read>,
    /// The last one wins.
    writes: Vec<Write>,
}

struct Read {
    address: Bits,
    data: Bits,
    clocked: Option<ClockedRead>,
}

struct ClockedRead {
    /// Its data is still to be filled in.
    register: Register,
    /// Whether the reset counts only while the port is enabled.
    reset_needs_enable: bool,
    /// For each write port, whether what it writes on an edge is read on the same edge.
    sees: Vec<bool>,
}

struct Write {
    address: Bits,
    data: Bits,
    /// One for each bit of the data.
    enables: Bits,
}

/// One port of a cell that may have several side by side.
struct Port<'a> {
    cell: &'a Cell,
    prefix: &'static str,
    index: usize,
}

impl Port<'_> {
    fn wires(&self, name: &str, width: usize) -> Bits {
        field(self.cell.port(&format!("{}{name}", self.prefix)), self.index * width, width)
    }

    fn setting(&self, name: &str, width: usize) -> Bits {
        field(&self.cell.parameters.bits(&format!("{}{name}", self.prefix)), self.index * width, width)
    }

    fn flag(&self, name: &str) -> bool {
        self.setting(name, 1) == [Bit::One]
    }

    fn clock(&self) -> Option<Clock> {
        self.flag("CLK_ENABLE").then(|| (self.wires("CLK", 1)[0], self.flag("CLK_POLARITY")))
    }
}

/// The reading ports of a cell, or the writing ones.
fn ports_of(cell: &Cell, reading: bool) -> impl Iterator<Item = Port<'_>> {
    let (prefix, single) = if reading { ("RD_", "$memrd") } else { ("WR_", "$memwr") };
    let (prefix, count) = match cell.kind.trim_end_matches("_v2") {
        "$mem" => (prefix, cell.port(&format!("{prefix}CLK")).len()),
        kind => ("", usize::from(kind == single)),
    };
    (0..count).map(move |index| Port { cell, prefix, index })
}

pub fn clocks_of(cell: &Cell) -> impl Iterator<Item = Clock> {
    ports_of(cell, true).chain(ports_of(cell, false)).filter_map(|port| port.clock())
}

impl<'a> Lowering<'a> {
    /// The first cell of a memory stands for all of them.
    pub(super) fn memory(&mut self, name: &str, cell: &'a Cell) -> Result<(), Refusal> {
        let id = cell.parameters.text("MEMID");
        let is_own = |other: &&(String, Cell)| {
            other.1.kind.starts_with("$mem") && other.1.parameters.text("MEMID") == id
        };
        let cells: Vec<_> = self.module.cells.iter().filter(is_own).collect();
        let memory = match self.gather(id, cells.iter().map(|(_, cell)| cell).collect()) {
            Err(_) if cell.kind.starts_with("$meminit") => return Ok(()),
            memory => memory?,
        };
        if cells[0].0 == name {
            self.add_memory(memory);
        }
        Ok(())
    }

    fn gather(&self, id: &str, mut cells: Vec<&Cell>) -> Result<Memory, Refusal> {
        let (name, first) = (id.trim_start_matches('\\'), &cells[0].parameters);
        let (width, size, offset) = match self.module.memories.get(name) {
            Some(memory) => (memory.width, memory.size, memory.start_offset),
            None => (first.number("WIDTH"), first.number("SIZE"), (first.number("OFFSET") as i32).into()),
        };
        if !(1..=1 << WIDEST_RAM_ADDRESS).contains(&size) || !(1..=WIDEST_WORD).contains(&width) {
            let most = 1 << WIDEST_RAM_ADDRESS;
            return Err(format!(
                "has {size} words of {width} bits, and the limit is {most} of {WIDEST_WORD}"
            ));
        }
        let initial = fitted(&first.bits("INIT"), width * size, false);
        let mut memory = Memory {
            name: name.to_owned(),
            width,
            size,
            offset,
            initial,
            reads: Vec::new(),
            writes: Vec::new(),
        };
        cells.iter().flat_map(|cell| clocks_of(cell)).try_for_each(|clock| self.check_clock(clock))?;
        cells.sort_by_key(|cell| (cell.parameters.number("PORTID"), cell.parameters.number("PRIORITY")));
        cells
            .iter()
            .filter(|cell| cell.kind.starts_with("$meminit"))
            .for_each(|cell| memory.initialise(cell));
        let mut write_ports = Vec::new();
        for port in cells.iter().flat_map(|cell| ports_of(cell, false)) {
            port.clock().ok_or("is a memory that is written with no clock")?;
            for (address, low, total) in memory.words_of(&port) {
                let [data, enables] = ["DATA", "EN"].map(|name| field(&port.wires(name, total), low, width));
                memory.writes.push(Write { address, data, enables });
                write_ports.push(port.index + port.cell.parameters.number("PORTID"));
            }
        }
        for port in cells.iter().flat_map(|cell| ports_of(cell, true)) {
            for (address, low, total) in memory.words_of(&port) {
                let setting = |name| field(&port.setting(name, total), low, width);
                let [enable, reset, at_once] = ["EN", "SRST", "ARST"].map(|name| port.wires(name, 1)[0]);
                if reset.is_net() && at_once.is_net() {
                    return Err("has a read port with two resets".to_owned());
                }
                let is_immediate = at_once.is_net();
                let (reset, reset_value) = if is_immediate {
                    (at_once, setting("ARST_VALUE"))
                } else {
                    (reset, setting("SRST_VALUE"))
                };
                let register = Register {
                    enable,
                    reset,
                    reset_value,
                    is_immediate,
                    data: Bits::new(),
                    initial: setting("INIT_VALUE"),
                };
                let mask = port.setting(
                    "TRANSPARENCY_MASK",
                    if port.prefix.is_empty() { MOST_RAM_PORTS } else { write_ports.len() },
                );
                let sees = write_ports
                    .iter()
                    .map(|&write| port.flag("TRANSPARENT") || mask.get(write) == Some(&Bit::One));
                let reset_needs_enable = port.flag("CE_OVER_SRST") && !is_immediate;
                let clocked =
                    port.clock().map(|_| ClockedRead { register, reset_needs_enable, sees: sees.collect() });
                memory.reads.push(Read {
                    address,
                    data: field(&port.wires("DATA", total), low, width),
                    clocked,
                });
            }
        }
        if memory.reads.is_empty() {
            // A memory part has a read port, so one that is only written shows the word being written.
            let address = memory.writes.first().map_or(vec![Bit::Zero], |write| write.address.clone());
            memory.reads.push(Read { address, data: Bits::new(), clocked: None });
        }
        if memory.reads.len().max(memory.writes.len()) > MOST_RAM_PORTS {
            return Err(format!("has more than {MOST_RAM_PORTS} ports of one kind"));
        }
        Ok(memory)
    }

    fn add_memory(&mut self, memory: Memory) {
        let (graph, index_width) = (&mut self.graph, memory.size.next_power_of_two().ilog2().max(1) as usize);
        // The index of the word, and the bits that must be 0 for it to be one.
        let mut locate = |address: &Bits| {
            let index = match memory.offset {
                0 => address.clone(),
                offset => graph.difference(address, &number(offset, address.len())),
            };
            (field(&index, 0, index_width), index.get(index_width..).unwrap_or_default().to_vec())
        };
        let reads: Vec<Bits> = memory.reads.iter().map(|read| locate(&read.address).0).collect();
        let writes: Vec<(Bits, Bits)> = memory.writes.iter().map(|write| locate(&write.address)).collect();
        let mut words = vec![Bits::new(); reads.len()];
        let lanes = memory.lanes();
        for &(low, width) in &lanes {
            let used: Vec<usize> =
                (0..writes.len()).filter(|&at| memory.writes[at].enables[low] != Bit::Zero).collect();
            let name = match &memory.name {
                name if name.contains('$') => (if used.is_empty() { "rom" } else { "ram" }).to_owned(),
                name if lanes.len() > 1 => format!("{name}[{}:{low}]", low + width - 1),
                name => name.clone(),
            };
            let mut node = Node::new(Kind::Ram, "ram")
                .named(&name)
                .saying(format!("{name}\\n{} × {width}", memory.size));
            node = node.with("init", memory.spelled_words(low, width));
            for (port, index) in reads.iter().enumerate() {
                let data = graph.fresh(width);
                node = node.input(ram_port_name("address", port, reads.len()), index);
                node = node.output(ram_port_name("data", port, reads.len()), &data);
                words[port].extend(data);
            }
            for (port, &at) in used.iter().enumerate() {
                let ((index, beyond), write) = (&writes[at], &memory.writes[at]);
                let is_inside = match constant(beyond) {
                    Some(beyond) => Bit::from(beyond == 0),
                    None => graph.compare(Relation::Equal, beyond, &number(0, beyond.len()), false),
                };
                let (enable, data) = (graph.and(write.enables[low], is_inside), &write.data[low..][..width]);
                for (name, bits) in [("writeAddress", &index[..]), ("writeData", data), ("write", &[enable])]
                {
                    node = node.clocked(ram_port_name(name, port, used.len()), bits);
                }
                for (read, word) in memory.reads.iter().zip(&reads).zip(&mut words) {
                    if read.0.clocked.as_ref().is_some_and(|clocked| clocked.sees[at]) {
                        let is_same = graph.compare(Relation::Equal, read.1, index, false);
                        let (is_hit, old) = (graph.and(is_same, enable), word.split_off(low));
                        word.extend(graph.mux(&[is_hit], &[&old, data]));
                    }
                }
            }
            graph.nodes.push(node);
        }
        for (read, mut word) in memory.reads.into_iter().zip(words) {
            if let Some(ClockedRead { mut register, reset_needs_enable, .. }) = read.clocked {
                register.data = word;
                if reset_needs_enable {
                    register.reset = graph.and(register.reset, register.enable);
                }
                word = register.add_to(graph);
            }
            graph.drive(&read.data, &word);
        }
    }
}

impl Memory {
    /// A wide port reaches several words at once. Each has an address, and a place among all of the port's bits.
    fn words_of(&self, port: &Port<'_>) -> Vec<(Bits, usize, usize)> {
        let all = port.cell.port(&format!("{}ADDR", port.prefix));
        let address = port.wires("ADDR", port.cell.parameters.number("ABITS").min(all.len()));
        let count =
            if port.prefix.is_empty() { (port.cell.port("DATA").len() / self.width).max(1) } else { 1 };
        let low_bits = count.ilog2() as usize;
        let word = |at: usize| {
            let high = address.get(low_bits..).unwrap_or_default();
            let address = fitted(&[&number(at as i64, low_bits), high].concat(), address.len().max(1), false);
            (address, at * self.width, count * self.width)
        };
        (0..count).map(word).collect()
    }

    fn initialise(&mut self, cell: &Cell) {
        let first = constant(cell.port("ADDR")).map(|address| (address as i64).saturating_sub(self.offset));
        let Some(first) = first.and_then(|first| usize::try_from(first).ok()) else { return };
        let stored = self.initial.iter_mut().skip(first.saturating_mul(self.width));
        for (place, (stored, &bit)) in stored.zip(cell.port("DATA")).enumerate() {
            if cell.port("EN").get(place % self.width) != Some(&Bit::Zero) {
                *stored = bit;
            }
        }
    }

    /// The start and the width of each run of bits that are always written together, and fit one piece.
    fn lanes(&self) -> Vec<(usize, usize)> {
        let mut lanes = vec![(0, 1)];
        for place in 1..self.width {
            let is_alike = self.writes.iter().all(|write| write.enables[place] == write.enables[place - 1]);
            match lanes.last_mut().filter(|lane| is_alike && lane.1 < PIECE) {
                Some(lane) => lane.1 += 1,
                None => lanes.push((place, 1)),
            }
        }
        lanes
    }

    fn spelled_words(&self, low: usize, width: usize) -> String {
        let words = self.initial.chunks(self.width).map(|word| constant(&word[low..][..width]).unwrap_or(0));
        let mut words: Vec<u128> = words.collect();
        words.truncate(words.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1));
        words.iter().map(|word| format!("{word:x}")).collect::<Vec<_>>().join(" ")
    }
}
