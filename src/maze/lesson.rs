//! What the router lab is asked to open with.

use std::path::PathBuf;

use super::channel::Rule;
use super::{Grid, Method};

pub struct Lesson {
    pub subject: Subject,
    /// As a multiple of the usual speed. Without it, only the result is shown.
    pub speed: Option<f32>,
}

pub enum Subject {
    /// With one method or two. The path may be an example's name.
    Grid {
        grid: Grid,
        path: PathBuf,
        methods: Vec<Method>,
        shows_heat: bool,
    },
    Channel {
        rows: [String; 2],
        rule: Rule,
    },
}
