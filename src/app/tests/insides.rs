//! Modules in the window: opened in place, made and inlined, and read again when their files change.

use std::fs;

use super::actions::{give, select};
use super::saving::Desktop;
use super::*;
use crate::app::commands::Command;
use crate::app::entities::area;
use crate::app::inside::Insides;
use crate::app::saving::Saving;

/// A constant that leaves through an output.
fn leaf(value: u32) -> String {
    format!(
        r#"<simulator><property y:in="k:out"/></simulator>
        <component name="k" class="latchwork.Constant"><property bitwidth="8" value="{value}"/></component>
        <component name="y" class="latchwork.Output"><property bitwidth="8"/></component>"#
    )
}

/// An instance called `m` that feeds the output.
fn around(property: &str) -> String {
    format!(
        r#"<simulator><property y:in="m:y"/></simulator>
        <component name="m" class="latchwork.Module"><property {property}/></component>
        <component name="y" class="latchwork.Output"><property bitwidth="8"/></component>"#
    )
}

impl Bench {
    fn trail(&self) -> Vec<String> {
        self.get::<Insides>().trail().map(|frame| frame.name.clone()).collect()
    }

    /// At a part of the sheet that the user is in.
    fn point_inside(&mut self, name: &str) {
        let (circuit, view) = match self.get::<Insides>().trail().last() {
            Some(frame) => (&frame.sheet.drawn.circuit, &frame.view),
            None => (self.get::<Document>().circuit(), self.get::<View>()),
        };
        let part = circuit[circuit.component_named(name).unwrap()].drawings[0].rect;
        self.point(view.window_from_design(area(part).center()));
        self.settle();
    }

    fn enter(&mut self, name: &str) {
        self.point_inside(name);
        self.press(Key::Enter);
        self.settle();
    }

    fn output(&self) -> Option<u128> {
        self.get::<Machine>().0.input_value(&self.get::<Document>().circuit()[self.part("y")], 0).bits
    }
}

#[test]
fn the_alu_opens_down_to_one_full_adder_and_closes_again() {
    let mut bench = Bench::open("mips");
    ["ALU", "Adder", "Byte0", "Bit3"].into_iter().for_each(|name| bench.enter(name));
    assert_eq!(bench.trail(), ["ALU", "ALU.Adder", "ALU.Adder.Byte0", "ALU.Adder.Byte0.Bit3"]);
    bench.type_keys("n");
    bench.settle();
    assert_eq!((bench.cycle(), bench.trail().len()), (1, 4));
    give(&mut bench, Command::CloseModule);
    assert_eq!(bench.trail().len(), 3);
    give(&mut bench, Command::Fit);
    assert_eq!(bench.get::<Insides>().frames().count(), 0);
}

#[test]
fn twenty_levels_open_one_after_another() {
    let module = |depth: usize| {
        let body = if depth == 20 { leaf(7) } else { around(&format!(r#"module="d{}""#, depth + 1)) };
        format!(r#"<module name="d{depth}">{body}</module>"#)
    };
    let text =
        format!("<design>{}{}</design>", around(r#"module="d1""#), (1..=20).map(module).collect::<String>());
    let desktop = Desktop::new();
    let mut bench = Bench::with_file(&desktop, "deep.xml", &text);
    for depth in 1..=20 {
        bench.enter("m");
        assert_eq!(bench.trail().len(), depth);
    }
    give(&mut bench, Command::ToggleInsides);
    assert_eq!((bench.trail().len(), bench.output()), (0, Some(7)));
}

#[test]
fn a_changed_module_file_is_read_again_and_a_broken_one_is_reported() {
    let desktop = Desktop::new();
    let file = desktop.write("leaf.xml", &format!("<design>{}</design>", leaf(1)));
    let mut bench =
        Bench::with_file(&desktop, "top.xml", &format!("<design>{}</design>", around(r#"file="leaf.xml""#)));
    assert_eq!(bench.output(), Some(1));
    fs::write(&file, format!("<design>{}</design>", leaf(22))).unwrap();
    bench.wait_until(|bench| bench.output() == Some(22));
    assert!(!bench.get::<Saving>().shows_unsaved);
    fs::write(&file, "<design").unwrap();
    bench.wait_until(|bench| {
        bench.get::<Document>().project().has_errors() || matches!(bench.get(), Opening::Failed { .. })
    });
    fs::write(&file, format!("<design>{}</design>", leaf(133))).unwrap();
    bench.wait_until(|bench| !bench.get::<Document>().project().has_errors() && bench.output() == Some(133));
}

#[test]
#[ignore = "needs yosys"]
fn changed_verilog_is_synthesised_again() {
    let (desktop, text) =
        (Desktop::new(), |value: u32| format!("module top(output [7:0] y); assign y = {value}; endmodule"));
    let mut bench = Bench::with_file(&desktop, "top.v", &text(3));
    assert_eq!(bench.output(), Some(3));
    desktop.write("top.v", &text(44));
    bench.wait_until(|bench| bench.output() == Some(44));
}

#[test]
fn a_selection_becomes_a_module_and_is_inlined_again() {
    let mut bench = Bench::open(TOGGLE);
    let count = bench.all::<Part>().len();
    give(&mut bench, Command::ToggleEditing);
    select(&mut bench, &["adder", "pick"]);
    give(&mut bench, Command::MakeModule);
    assert_eq!(bench.all::<Part>().len(), count - 1);
    give(&mut bench, Command::InlineModule);
    assert_eq!(bench.all::<Part>().len(), count);
    assert!(!bench.get::<Document>().project().has_errors());
}
