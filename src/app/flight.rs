//! A journey across the design that draws back far enough for the audience to see where it is going.
//!
//! The path is van Wijk and Nuij's ("Smooth and efficient zooming and panning", 2003).

use super::view::Pose;

/// How readily the path draws back.
const CURVATURE: f64 = 1.4;
const SHORTEST_SECONDS: f64 = 0.5;
const LONGEST_SECONDS: f64 = 1.8;
const SECONDS_PER_LENGTH: f64 = 0.3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Flight {
    from: Pose,
    /// From 0 to 1.
    progress: f64,
}

impl Flight {
    pub const fn leaving(from: Pose) -> Self {
        Self { from, progress: 0.0 }
    }

    /// Where it is some seconds later, on a canvas so many points wide. `None` once it has arrived.
    pub fn advance(&mut self, to: Pose, canvas_width: f32, seconds: f32) -> Option<Pose> {
        let from = self.from;
        let [first, last] = [from, to].map(|pose| f64::from(pose.scale * canvas_width.max(1.0)));
        // The formulas divide by the distance, so a pure zoom is given a little.
        let distance = f64::from(from.centre.distance(to.centre)).max(1e-4 * first.max(last));
        let reach = CURVATURE.powi(2) * distance;
        let angle = |width: f64, sign: f64| {
            -((last * last - first * first + sign * reach * reach) / (2.0 * width * reach)).asinh()
        };
        let (start, end) = (angle(first, 1.0), angle(last, -1.0));
        let duration = (SHORTEST_SECONDS + SECONDS_PER_LENGTH * (end - start)).min(LONGEST_SECONDS);
        self.progress += f64::from(seconds) / duration;
        (self.progress < 1.0).then(|| {
            let eased = self.progress.powi(2) * (3.0 - 2.0 * self.progress);
            let now = start + (end - start) * eased;
            let share = first / reach * (now - start).sinh() / now.cosh();
            let scale = from.scale * (start.cosh() / now.cosh()) as f32;
            Pose { centre: from.centre.lerp(to.centre, share as f32), scale }
        })
    }
}

#[cfg(test)]
mod tests {
    use bevy::math::Vec2;

    use super::*;

    fn path(from: Pose, to: Pose) -> Vec<Pose> {
        let mut flight = Flight::leaving(from);
        std::iter::from_fn(|| flight.advance(to, 1000.0, 0.005)).collect()
    }

    #[test]
    fn a_flight_joins_its_ends_and_draws_back_only_to_go_far() {
        let from = Pose { centre: Vec2::ZERO, scale: 0.5 };
        for (x, scale, draws_back) in [(50_000.0, 0.25, true), (0.0, 0.1, false), (0.0, 0.5, false)] {
            let to = Pose { centre: Vec2::new(x, 0.0), scale };
            let path = path(from, to);
            for (pose, end) in [(path[0], from), (path[path.len() - 1], to)] {
                assert!(
                    pose.centre.distance(end.centre) < 1.0 && (pose.scale / end.scale - 1.0).abs() < 0.01
                );
            }
            assert_eq!(path.iter().any(|pose| pose.scale > 0.51), draws_back);
        }
    }
}
