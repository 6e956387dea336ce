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
    example!("detour", "One net and a trap: compare the cells that each search visits"),
    example!("steiner", "One net of five pins: a tree needs less wire than a path to each sink"),
    example!("gates", "Short ways that shut other nets out, unless the nets negotiate"),
    example!("crossing", "Not everything fits: which nets block which"),
    example!("board", "Three chips and twelve nets"),
    example!("labyrinth", "One long way among many dead ends"),
];
