//! A design as a part. Its ports are not known until `circuit` has found that design.

use crate::design::MODULE_CLASS;
use crate::parts::settings::optional;
use crate::parts::{Class, Part};

pub static MODULE: Class<Part> = Class {
    name: MODULE_CLASS,
    help: "An instance of a [module](own-parts.md#modules). Its ports are the `latchwork.Input` and \
           `latchwork.Output` components inside.",
    properties: &[
        optional("module", "", "The name of a `<module>`: in this file, or else in `file`."),
        optional("file", "", "A design, or Verilog or VHDL, by its path from this file."),
        optional("top", "", "The module or entity to take from Verilog or VHDL."),
        optional("param.*", "", "The value of one of the module's parameters, such as `param.N=\"16\"`."),
    ],
    graphic: "latchwork.Module",
    define: |settings| {
        if ["module", "file"].iter().all(|name| settings.text(name).trim().is_empty()) {
            settings
                .refuse("module", "name a `<module>` of this file with `module`, or a design with `file`");
        }
        Part::instance(Vec::new(), Vec::new())
    },
};
