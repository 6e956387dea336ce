//! The designs that are built in.

use super::Project;
use crate::design::{Design, Edit};
use crate::diagnostic::Source;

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

impl Project {
    pub fn built_in(design: &BuiltIn) -> Self {
        Self::from_source(Source::from_text(design.name, design.text), None)
    }

    /// A built-in processor that only warns where SyncSim's would run on.
    pub fn built_in_for_syncsim(built_in: &BuiltIn) -> Self {
        let (mut design, _) = Design::parse(Source::from_text(built_in.name, built_in.text));
        let relaxed = design.components().filter_map(|(id, component)| {
            let property = match component.class.as_str() {
                "latchwork.Alu" if component.properties.get("overflow") == Some("stop") => "overflow",
                "latchwork.Coprocessor" => "unhandled",
                _ => return None,
            };
            let mut component = component.clone();
            component.properties.set(property, "warn");
            Some(Edit::Component(id, Some(component)))
        });
        design.apply(relaxed.collect::<Vec<_>>());
        Self::from_source(Source::from_text(built_in.name, design.to_text()), None)
    }
}
