//! Records every output port in every cycle, as CSV or VCD.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::Failure;
use crate::circuit::{Circuit, SignalId};
use crate::files::{Output, Replace, WriteError};
use crate::logic::Value;
use crate::parts::Role;
use crate::sim::Simulator;

enum Format {
    Csv,
    /// With each signal's code and last value.
    Vcd(Vec<(vcd::IdCode, Option<Value>)>),
}

pub struct Recorder {
    path: PathBuf,
    file: BufWriter<Output>,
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

impl Recorder {
    fn create(
        path: &Path,
        signals: Vec<(String, SignalId)>,
        start: impl FnOnce(&mut BufWriter<Output>, &[(String, SignalId)]) -> io::Result<Format>,
    ) -> Result<Self, Failure> {
        let mut file = BufWriter::new(Output::create(path, Replace::NoInput)?);
        let format = start(&mut file, &signals).map_err(|cause| WriteError::failed(path, cause))?;
        Ok(Self {
            path: path.to_owned(),
            file,
            signals: signals.into_iter().map(|(_, id)| id).collect(),
            format,
        })
    }

    pub fn csv(path: &Path, circuit: &Circuit) -> Result<Self, Failure> {
        // Names hold only letters, digits, `_` and `.`, so none needs quotes or reads as a formula.
        Self::create(path, traced_signals(circuit), |file, signals| {
            write!(file, "cycle")?;
            signals.iter().try_for_each(|(name, _)| write!(file, ",{name}"))?;
            writeln!(file)?;
            Ok(Format::Csv)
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
            Ok(Format::Vcd(codes))
        })
    }

    pub fn record(&mut self, simulator: &Simulator) -> Result<(), Failure> {
        let mut values = self.signals.iter().map(|&signal| simulator.value(signal));
        let file = &mut self.file;
        let written = match &mut self.format {
            Format::Csv => write!(file, "{}", simulator.cycle())
                .and_then(|()| values.try_for_each(|value| write!(file, ",{value}")))
                .and_then(|()| writeln!(file)),
            Format::Vcd(codes) => {
                let mut writer = vcd::Writer::new(file);
                writer.timestamp(simulator.cycle()).and_then(|()| {
                    values.zip(codes).try_for_each(|(value, (code, last))| match last.replace(value) {
                        Some(old) if old == value => Ok(()),
                        _ => write_change(&mut writer, *code, value),
                    })
                })
            }
        };
        Ok(written.map_err(|cause| WriteError::failed(&self.path, cause))?)
    }

    pub fn finish(mut self, simulator: &Simulator) -> Result<(), Failure> {
        let ended = match self.format {
            Format::Csv => Ok(()),
            // A viewer shows the last cycle only if time goes on after it.
            Format::Vcd(_) => vcd::Writer::new(&mut self.file).timestamp(simulator.cycle() + 1),
        };
        let output = ended.and_then(|()| self.file.into_inner().map_err(io::IntoInnerError::into_error));
        Ok(output.map_err(|cause| WriteError::failed(&self.path, cause))?.finish()?)
    }
}

fn write_change(writer: &mut vcd::Writer<impl Write>, code: vcd::IdCode, value: Value) -> io::Result<()> {
    let bit = |place: u32| value.bits.map_or(vcd::Value::X, |bits| (bits >> place & 1 == 1).into());
    match value.width {
        1 => writer.change_scalar(code, bit(0)),
        width => writer.change_vector(code, (0..width).rev().map(bit)),
    }
}
