//! The pipeline chart and the waveforms follow the run.

use super::*;
use crate::app::chart::Charted;
use crate::app::clock::Request;
use crate::app::commands::Command;
use crate::app::selection::Selection;
use crate::app::waves::Waves;
use crate::design::Direction;

impl Bench {
    /// Goes there, and runs frames as if both panels were in sight.
    fn look_at_cycle(&mut self, cycle: u64) {
        self.app.world_mut().write_message(Request::GoTo(cycle));
        for frame in 0.. {
            self.app.world_mut().resource_mut::<Waves>().is_wanted = true;
            self.app.world_mut().resource_mut::<Charted>().room = Some(8);
            self.frames(1);
            if frame > 2 && self.get::<Pace>().is_at_rest() {
                return;
            }
        }
    }

    fn plotted(&self, index: usize) -> Vec<(u64, u64, &str)> {
        let waves = self.get::<Waves>();
        waves
            .runs(waves.list[index])
            .into_iter()
            .map(|(first, last, sample)| (first, last, &*sample.text))
            .collect()
    }
}

#[test]
fn waveforms_start_with_the_fetch_and_show_only_what_has_been_run() {
    let mut bench = Bench::open("mips");
    bench.look_at_cycle(2);
    assert_eq!(bench.plotted(0), [(0, 0, "0x0"), (1, 1, "0x4"), (2, 2, "0x8")]);
    let first = bench.get::<Machine>().0.instruction_at(0).unwrap().text;
    assert_eq!(bench.plotted(1)[0], (0, 0, &*first));
    bench.look_at_cycle(1);
    assert_eq!((bench.plotted(0).len(), bench.cycle()), (3, 1));

    bench.look_at_cycle(5000);
    let halted = bench.plotted(0);
    assert!(matches!(halted[..], [(4994, 5000, _)]), "{halted:?}");
    bench.app.world_mut().write_message(Command::Reset);
    bench.look_at_cycle(0);
    assert_eq!(bench.plotted(0), [(0, 0, "0x0")]);
}

#[test]
fn a_selected_wire_is_plotted_once_and_another_design_starts_afresh() {
    let mut bench = Bench::open("mips");
    let circuit = bench.get::<Document>().circuit();
    let port = circuit.find_port(Direction::Out, "Control:RegWrite").unwrap();
    let signal = circuit[port.component].signal(port.index);
    bench.app.insert_resource(Selection::of_wire(signal));
    for _ in 0..2 {
        bench.app.world_mut().write_message(Command::AddWaveform);
        bench.look_at_cycle(1);
    }
    assert_eq!((bench.get::<Waves>().list.len(), bench.plotted(0)), (1, vec![(0, 1, "1")]));
    bench.request(Path::new(TOGGLE));
    assert_eq!(bench.get::<Waves>().list, []);
}

#[test]
fn the_chart_stays_put_while_the_current_instructions_are_in_sight() {
    let mut bench = Bench::open("mips-stall");
    for (cycle, last) in [(3, 3), (30, 30), (27, 30), (26, 29), (0, 3), (30, 30)] {
        bench.look_at_cycle(cycle);
        let charted = bench.get::<Charted>();
        let newest = charted.chart.passages.last().unwrap();
        assert_eq!((bench.cycle(), charted.last, newest.last_cycle()), (cycle, last, last));
    }
}

#[test]
fn a_single_cycle_processor_has_a_row_for_each_cycle() {
    let mut bench = Bench::open("mips");
    bench.look_at_cycle(2);
    let rows = bench.get::<Charted>().chart.passages.iter();
    let rows: Vec<_> =
        rows.map(|row| (row.address, row.first_cycle, row.last_cycle(), row.is_flushed)).collect();
    assert_eq!(rows, [(0, 0, 0, false), (4, 1, 1, false), (8, 2, 2, false)]);
}
