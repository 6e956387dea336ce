//! The designs that are built in.

pub struct BuiltIn {
    pub name: &'static str,
    pub title: &'static str,
    pub(super) text: &'static str,
}

pub const BUILT_IN: &[BuiltIn] = &[
    BuiltIn { name: "mips", title: "Single-cycle MIPS", text: include_str!("../../designs/mips.xml") },
    BuiltIn {
        name: "mips-pipe",
        title: "Pipelined MIPS, with delay slots",
        text: include_str!("../../designs/mips-pipe.xml"),
    },
    BuiltIn {
        name: "mips-ext",
        title: "Pipelined MIPS, with interrupts",
        text: include_str!("../../designs/mips-ext.xml"),
    },
    BuiltIn {
        name: "mips-stall",
        title: "Pipelined MIPS that stalls and flushes",
        text: include_str!("../../designs/mips-stall.xml"),
    },
    BuiltIn {
        name: "counter",
        title: "A counter that goes up and down",
        text: include_str!("../../designs/counter.xml"),
    },
];
/// What opens when no design is named.
pub const DEFAULT_DESIGN: &str = BUILT_IN[0].name;
/// The name of a new design.
pub const UNTITLED: &str = "untitled";
pub(super) const EMPTY: &str = r#"<?xml version="1.0" encoding="UTF-8" ?>
<design>
	<?latchwork format="1"?>
	<simulator class="syncsim.simulators.softsim.SoftSim" />
	<router>
		<property wireCrossoverType="1" />
		<property wireCrossoverPenalty="100" />
		<property wireTurnPenalty="350" />
		<property wireMinDistance="8" />
		<property defaultComponentHalo="10" />
	</router>
</design>
"#;
