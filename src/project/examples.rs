//! The programs that are built in.

use std::path::PathBuf;

use crate::diagnostic::Source;

pub struct Example {
    /// It serves as a `PROGRAM`, unless there is a file of that name.
    pub name: &'static str,
    pub title: &'static str,
    /// The built-in design that it is written for.
    pub design: &'static str,
    pub text: &'static str,
}

macro_rules! example {
    ($name:literal, $design:literal, $title:literal) => {
        Example {
            name: $name,
            title: $title,
            design: $design,
            text: include_str!(concat!("../../designs/examples/", $name, ".s")),
        }
    };
}

pub const EXAMPLES: &[Example] = &[
    example!("demo", "mips", "Sum and largest of six numbers"),
    example!("greeting", "mips", "Console input and output"),
    example!("bubble-sort", "mips-stall", "Bubble sort"),
    example!("hanoi", "mips", "Recursion: the towers of Hanoi"),
    example!("linked-list", "mips", "A linked list on the heap"),
    example!("forwarding", "mips-pipe", "Forwarding"),
    example!("load-use", "mips-stall", "A load-use stall and a flush"),
    example!("delay-slots", "mips-pipe", "Delay slots"),
    example!("interrupts", "mips-ext", "Timer and keyboard interrupts"),
];
/// What a built-in processor runs when no program is named.
pub const DEMO_NAME: &str = EXAMPLES[0].name;

impl Example {
    /// The example that these paths stand for.
    pub fn meant_by(paths: &[PathBuf]) -> Option<&'static Self> {
        let [path] = paths else { return None };
        EXAMPLES.iter().find(|example| path.as_os_str() == example.name).filter(|_| !path.is_file())
    }

    pub fn source(&self) -> Source {
        Source::from_text(self.name, self.text)
    }
}
