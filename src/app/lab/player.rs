//! Where the lab's film stands, and how fast it runs.

/// As multiples of the usual speed.
pub const SPEEDS: [f32; 8] = [0.2, 0.5, 1.0, 2.0, 5.0, 20.0, 100.0, 1000.0];
const USUAL_STEPS_A_SECOND: f32 = 10.0;
/// The first frame after a rest has the whole rest as its time step.
const LONGEST_FRAME_SECONDS: f32 = 0.25;

pub struct Player {
    /// In steps. It is infinite at the result, however long the film turns out to be.
    position: f64,
    pub is_playing: bool,
    /// An index into [`SPEEDS`].
    pub speed: usize,
}

impl Default for Player {
    fn default() -> Self {
        Self::at_speed(None)
    }
}

impl Player {
    /// With no speed, it stands at the result.
    pub fn at_speed(wanted: Option<f32>) -> Self {
        let speed = SPEEDS.iter().position(|&speed| speed >= wanted.unwrap_or(1.0)).unwrap_or(0);
        Self {
            position: if wanted.is_some() { 0.0 } else { f64::INFINITY },
            is_playing: wanted.is_some(),
            speed,
        }
    }

    pub fn step(&self, steps: usize) -> usize {
        (self.position as usize).min(steps)
    }

    pub const fn hold_at(&mut self, step: usize) {
        (self.position, self.is_playing) = (step as f64, false);
    }

    pub const fn show_result(&mut self) {
        (self.position, self.is_playing) = (f64::INFINITY, false);
    }

    /// From the end, it starts again.
    pub fn play_or_pause(&mut self, steps: usize) {
        self.is_playing ^= true;
        if self.is_playing && self.step(steps) == steps {
            self.position = 0.0;
        }
    }

    pub fn advance(&mut self, seconds: f32, steps: usize) {
        self.position +=
            f64::from(seconds.min(LONGEST_FRAME_SECONDS) * USUAL_STEPS_A_SECOND * SPEEDS[self.speed]);
        if self.step(steps) == steps {
            self.show_result();
        }
    }
}
