//! Keeps a simulated board to its true speed.

use std::time::{Duration, Instant};

/// A host that falls further behind the board's clock than this does not try to catch up.
const MOST_LAG: Duration = Duration::from_millis(200);

/// A moment on both clocks.
pub struct Pace {
    instant: Instant,
    cycles: u64,
}

impl Pace {
    pub fn from(cycles: u64) -> Self {
        Self { instant: Instant::now(), cycles }
    }

    /// How far the board is ahead.
    pub fn lead(&mut self, cycles: u64, clock_hz: u32) -> Duration {
        let due = Duration::from_secs_f64(cycles.saturating_sub(self.cycles) as f64 / f64::from(clock_hz));
        let elapsed = self.instant.elapsed();
        if elapsed > due + MOST_LAG {
            *self = Self::from(cycles);
        }
        due.saturating_sub(elapsed)
    }
}
