//! What comes of grading one submission.

use std::fmt;
use std::iter::Sum;

use serde::{Serialize, Serializer};

/// In thousandths, so that sums are exact.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Points(u64);

impl Points {
    pub const MOST: i64 = 1_000_000;
    pub const ONE: Self = Self(1000);

    /// If it is in range and has three decimals at most.
    pub fn new(points: f64) -> Option<Self> {
        let thousandths = (points * 1000.0).round();
        let fits = (0.0..=Self::MOST as f64).contains(&points) && thousandths / 1000.0 == points;
        fits.then_some(Self(thousandths as u64))
    }
}

impl Sum for Points {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        Self(all.map(|points| points.0).sum())
    }
}

impl fmt::Display for Points {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0 as f64 / 1000.0)
    }
}

impl Serialize for Points {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 % 1000 {
            0 => serializer.serialize_u64(self.0 / 1000),
            _ => serializer.serialize_f64(self.0 as f64 / 1000.0),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Passed,
    Wrong,
    NotLoaded,
    BadLabel,
    Fault,
    CycleLimit,
    Stuck,
    LeftProgram,
    NoReturn,
    NoInput,
    OutputLimit,
}

#[derive(Clone)]
pub struct Failure {
    pub verdict: Verdict,
    pub reason: String,
}

impl Verdict {
    pub fn because(self, reason: impl AsRef<str>) -> Failure {
        const LONGEST_REASON: usize = 400;
        Failure { verdict: self, reason: shortened(reason.as_ref(), LONGEST_REASON) }
    }
}

#[derive(Serialize)]
pub struct CaseMark {
    pub name: String,
    pub verdict: Verdict,
    pub points: Points,
    pub reason: Option<String>,
    /// Both are there if the program ran.
    pub cycles: Option<u64>,
    pub output: Option<String>,
    pub warnings: Vec<String>,
}

#[derive(Default, Serialize)]
pub struct Mark {
    pub name: String,
    pub points: Points,
    pub dialect: Option<&'static str>,
    /// The errors and warnings of loading it, as `latchwork run` prints them.
    pub messages: Vec<String>,
    /// The warnings among those, in one line each.
    #[serde(skip)]
    pub warnings: Vec<String>,
    pub cases: Vec<CaseMark>,
}

/// What is kept of a submission's own text is bounded, as the marks of a whole class are held at once.
pub fn shortened(text: &str, most_letters: usize) -> String {
    text.char_indices()
        .nth(most_letters)
        .map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}
