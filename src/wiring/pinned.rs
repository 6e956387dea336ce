//! Stretches of wire that the user has fixed: `<?latchwork pin="ALU:result" through="40,10 90,10 90,60"?>`

use rustc_hash::FxHashMap;

use crate::circuit::{Circuit, SignalId};
use crate::design::{Design, Direction, Extra, MAX_COORDINATE};
use crate::diagnostic::Diagnostic;
use crate::geometry::{Point, Segment};

pub const KIND: &str = "pin";
const CORNERS: &str = "through";

/// The output whose wire is pinned.
pub fn source(pin: &Extra) -> &str {
    pin.attributes.get(KIND).unwrap_or_default().trim()
}

/// None if any cannot be read.
pub fn corners(pin: &Extra) -> Vec<Point> {
    let coordinate = |text: &str| text.parse().ok().filter(|number| (0..=MAX_COORDINATE).contains(number));
    let point =
        |text: &str| text.split_once(',').and_then(|(x, y)| Some(Point::new(coordinate(x)?, coordinate(y)?)));
    let points = pin.attributes.get(CORNERS).unwrap_or_default().split_whitespace().map(point);
    points.collect::<Option<_>>().unwrap_or_default()
}

pub fn segments(corners: &[Point]) -> Vec<Segment> {
    corners.windows(2).map(|pair| Segment::new(pair[0], pair[1])).collect()
}

/// The pin with another output and other corners.
pub fn with(mut pin: Extra, source: &str, corners: &[Point]) -> Extra {
    let corners: Vec<String> = corners.iter().map(|corner| format!("{},{}", corner.x, corner.y)).collect();
    pin.attributes.set(KIND, source);
    pin.attributes.set(CORNERS, corners.join(" "));
    pin
}

/// Each signal's pinned segments. A pin that cannot be read is reported and left out.
pub fn read(
    design: &Design,
    circuit: &Circuit,
    problems: &mut Vec<Diagnostic>,
) -> FxHashMap<SignalId, Vec<Segment>> {
    let mut pinned: FxHashMap<SignalId, Vec<Segment>> = FxHashMap::default();
    for extra in design.extras(KIND) {
        match read_one(extra, circuit) {
            Ok((signal, segments)) => pinned.entry(signal).or_default().extend(segments),
            Err(problem) => problems.push(problem.at(extra.origin.0)),
        }
    }
    pinned
}

fn read_one(extra: &Extra, circuit: &Circuit) -> Result<(SignalId, Vec<Segment>), Diagnostic> {
    let name = source(extra);
    let port = circuit
        .find_port(Direction::Out, name)
        .ok_or_else(|| circuit.explain_missing_port(Direction::Out, name))?;
    let segments = segments(&corners(extra));
    let is_straight =
        |segment: &Segment| (segment.from.x == segment.to.x) != (segment.from.y == segment.to.y);
    if segments.is_empty() || !segments.iter().all(is_straight) {
        let problem = Diagnostic::error(format!(
            "the pinned wire of `{name}` is not made of horizontal and vertical stretches"
        ));
        return Err(problem.hint("give two or more corners, such as through=\"40,10 90,10 90,60\""));
    }
    Ok((circuit[port.component].signal(port.index), segments))
}
