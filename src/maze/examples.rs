//! The grids that come with the program.

pub struct Example {
    pub name: &'static str,
    pub lesson: &'static str,
    pub text: &'static str,
}

macro_rules! example {
    ($name:literal, $lesson:literal) => {
        Example {
            name: $name,
            lesson: $lesson,
            text: include_str!(concat!("../../designs/grids/", $name, ".infile")),
        }
    };
}

pub const EXAMPLES: [Example; 6] = [
    example!("detour", "One net and a trap"),
    example!("steiner", "A tree for five pins"),
    example!("gates", "Nets that must negotiate"),
    example!("crossing", "Nets that block each other"),
    example!("board", "Three chips and twelve nets"),
    example!("labyrinth", "One long way among many dead ends"),
];
