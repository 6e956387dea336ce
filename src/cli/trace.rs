//! Records every output port in every cycle, as CSV or VCD.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::Failure;
use crate::circuit::{Circuit, SignalId};
use crate::logic::Value;
use crate::parts::Role;
use crate::sim::Simulator;

enum Format {
    Csv(BufWriter<File>),
    /// With each signal's code and last value.
    Vcd(vcd::Writer<BufWriter<File>>, Vec<(vcd::IdCode, Option<Value>)>),
}

pub struct Recorder {
    path: PathBuf,
    signals: Vec<SignalId>,
    format: Format,
}

/// The signals that are recorded, with their names, sorted bytewise.
pub fn traced_signals(circuit: &Circuit) -> Vec<(String, SignalId)> {
    let traced = |role: Role| !matches!(role, Role::Bus | Role::BreakPoint);
    let signals =
        circuit.all_signals().filter(|(_, signal)| traced(circuit[signal.source.component].part.role));
    let mut signals: Vec<_> = signals.map(|(id, _)| (circuit.signal_name(id), id)).collect();
    signals.sort_unstable();
    signals
}

fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::because(format_args!("cannot write {}: {error}", path.display())),
    }
}

impl Recorder {
    fn create(
        path: &Path,
        signals: Vec<(String, SignalId)>,
        start: impl FnOnce(BufWriter<File>, &[(String, SignalId)]) -> io::Result<Format>,
    ) -> Result<Self, Failure> {
        let format = File::create(path).and_then(|file| start(BufWriter::new(file), &signals));
        let format = format.map_err(|error| cannot_write(path, &error))?;
        Ok(Self { path: path.to_owned(), signals: signals.into_iter().map(|(_, id)| id).collect(), format })
    }

    pub fn csv(path: &Path, circuit: &Circuit) -> Result<Self, Failure> {
        // Names hold only letters, digits, `_` and `.`, so none needs quotes or reads as a formula.
        Self::create(path, traced_signals(circuit), |mut file, signals| {
            write!(file, "cycle")?;
            signals.iter().try_for_each(|(name, _)| write!(file, ",{name}"))?;
            writeln!(file)?;
            Ok(Format::Csv(file))
        })
    }

    /// One scope for each component, within that of its instance, and one time unit for each cycle.
    pub fn vcd(path: &Path, circuit: &Circuit) -> Result<Self, Failure> {
        let mut signals = traced_signals(circuit);
        // `alu2:out` would else come between `alu.adder:out` and `alu:out`.
        signals.sort_by_cached_key(|(name, _)| name.replace('.', ":."));
        Self::create(path, signals, |file, signals| {
            let mut writer = vcd::Writer::new(file);
            let mut codes = Vec::new();
            writer.timescale(1, vcd::TimescaleUnit::NS)?;
            writer.add_module("design")?;
            let component = |signal: SignalId| circuit[signal].source.component;
            let mut open: Vec<&str> = Vec::new();
            for ports in signals.chunk_by(|a, b| component(a.1) == component(b.1)) {
                let path: Vec<&str> = circuit[component(ports[0].1)].name.split('.').collect();
                let shared = open.iter().zip(&path).take_while(|(one, other)| one == other).count();
                (shared..open.len()).try_for_each(|_| writer.upscope())?;
                path[shared..].iter().try_for_each(|name| writer.add_module(name))?;
                open = path;
                for (name, signal) in ports {
                    let port = name.split_once(':').map_or(name.as_str(), |(_, port)| port);
                    codes.push((writer.add_wire(circuit.width(*signal), port)?, None));
                }
            }
            (0..=open.len()).try_for_each(|_| writer.upscope())?;
            writer.enddefinitions()?;
            Ok(Format::Vcd(writer, codes))
        })
    }

    pub fn record(&mut self, simulator: &Simulator) -> Result<(), Failure> {
        let mut values = self.signals.iter().map(|&signal| simulator.value(signal));
        let written = match &mut self.format {
            Format::Csv(file) => write!(file, "{}", simulator.cycle())
                .and_then(|()| values.try_for_each(|value| write!(file, ",{value}")))
                .and_then(|()| writeln!(file)),
            Format::Vcd(writer, codes) => writer.timestamp(simulator.cycle()).and_then(|()| {
                values.zip(codes).try_for_each(|(value, (code, last))| {
                    if last.replace(value) == Some(value) {
                        Ok(())
                    } else {
                        write_change(writer, *code, value)
                    }
                })
            }),
        };
        written.map_err(|error| cannot_write(&self.path, &error))
    }

    pub fn finish(mut self, simulator: &Simulator) -> Result<(), Failure> {
        let flushed = match &mut self.format {
            Format::Csv(file) => file.flush(),
            // A viewer shows the last cycle only if time goes on after it.
            Format::Vcd(writer, _) => writer.timestamp(simulator.cycle() + 1).and_then(|()| writer.flush()),
        };
        flushed.map_err(|error| cannot_write(&self.path, &error))
    }
}

fn write_change(writer: &mut vcd::Writer<impl Write>, code: vcd::IdCode, value: Value) -> io::Result<()> {
    let bit = |place: u32| value.bits.map_or(vcd::Value::X, |bits| (bits >> place & 1 == 1).into());
    match value.width {
        1 => writer.change_scalar(code, bit(0)),
        width => writer.change_vector(code, (0..width).rev().map(bit)),
    }
}
