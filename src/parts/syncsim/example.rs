//! The parts of the up-and-down counter in the thesis that describes SyncSim 3.

use crate::logic::{Operator, Word, X};
use crate::parts::Class;
use crate::parts::part::{Part, first, port};
use crate::parts::plumbing::{self, INIT};
use crate::parts::settings::{PropertySpec, optional};

const BIT_WIDTH: PropertySpec = optional("bitWidth", "4", "The width of the data.");

pub static COUNTER: Class<Part> = Class {
    name: "example.Example_CounterPart",
    help: "Adds 1 to `val` while `dir` is 0, and subtracts 1 while it is 1.",
    properties: &[BIT_WIDTH],
    graphic: "example.Example_CounterComponent",
    define: |settings| {
        let width = settings.width("bitWidth");
        Part::new(
            [port("val", width), port("dir", 1).control()],
            [port("val", width)],
            move |logic, inputs| {
                let steps = [1, u128::MAX].map(|step| logic.number(step, width));
                let step = logic.select(inputs[1], &steps);
                [logic.binary(Operator::Add, inputs[0], step)]
            },
        )
    },
};

pub static COMPARE: Class<Part> = Class {
    name: "example.Example_ComparePart",
    help: "`dir` becomes 1 (down) when `val` reaches the top and 0 (up) when it reaches 0, and otherwise stays.",
    properties: &[BIT_WIDTH, optional("topValue", "10", "Where the count turns.")],
    graphic: "example.Example_CompareComponent",
    define: |settings| {
        let width = settings.count("bitWidth", 1..=32);
        let top = settings.value("topValue", width).low().map_or(X, Word::from);
        Part::new([port("val", width)], [port("dir", 1)], move |logic, inputs| {
            let [direction, _] = logic.call(first(inputs), [0; 2], move |[value], [direction, down], _| {
                if value == top || value == 0 {
                    *down = (value != 0).into();
                }
                *direction = *down | value & X;
            });
            [direction]
        })
    },
};

pub static REGISTER: Class<Part> = Class {
    name: "example.Example_RegisterPart",
    help: "Takes its input on each clock edge.",
    properties: &[BIT_WIDTH, INIT],
    graphic: "example.Example_RegisterComponent",
    define: |settings| {
        let width = settings.width("bitWidth");
        plumbing::register(settings.value("init", width))
    },
};

pub static MONITOR: Class<Part> = Class {
    name: "example.Example_MonitorPart",
    help: "Shows its input.",
    properties: &[BIT_WIDTH],
    graphic: "example.Example_MonitorComponent",
    define: |settings| plumbing::monitor("in", settings.width("bitWidth")),
};

pub static BUS: Class<Part> = Class {
    name: "example.Example_BusPart",
    help: "A plain wire.",
    properties: &[BIT_WIDTH],
    graphic: "example.Example_BusComponent",
    define: |settings| plumbing::bus(settings.width("bitWidth")),
};
