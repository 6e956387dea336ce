//! How far a picture has come on its way to another.

/// A slow frame, or the first after a rest, must not skip the whole way.
const LONGEST_STRIDE: f32 = 0.12;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Transition {
    /// From 0 to 1, evenly in time.
    pub now: f32,
    pub goal: f32,
}

impl Transition {
    pub const fn begun() -> Self {
        Self { now: 0.0, goal: 1.0 }
    }

    pub const fn held_at(now: f32) -> Self {
        Self { now, goal: now }
    }

    /// Returns whether it was still on its way.
    pub fn advance(&mut self, stride: f32) -> bool {
        let (left, stride) = (self.goal - self.now, stride.min(LONGEST_STRIDE));
        self.now = if left.abs() <= stride { self.goal } else { self.now + stride.copysign(left) };
        left != 0.0
    }

    /// It starts and ends gently.
    pub fn share(self) -> f32 {
        self.now * self.now * (3.0 - 2.0 * self.now)
    }
}
