//! Whether the desert is playing, and the steps that it has been asked to take.

use std::collections::VecDeque;
use std::time::Duration;

struct TimedSteps {
    steps: u64,
    deadline: Duration,
}

#[derive(Default)]
pub(super) struct Playback {
    is_playing: bool,
    /// These are taken however long they last.
    required_steps: u64,
    timed: VecDeque<TimedSteps>,
}

impl Playback {
    pub fn is_playing(&self) -> bool {
        self.is_playing
    }

    /// Drops all steps that are still to be taken.
    pub fn set_playing(&mut self, is_playing: bool) {
        *self = Self { is_playing, ..Self::default() };
    }

    pub fn required_steps(&self) -> u64 {
        self.required_steps
    }

    pub fn add_required_steps(&mut self, steps: u64) {
        self.required_steps = self.required_steps.saturating_add(steps);
    }

    /// Asks for steps that are dropped if they have not been taken by `deadline`. A paused desert ignores them.
    pub fn add_timed_steps(&mut self, steps: u64, deadline: Duration) {
        if self.is_playing && steps > 0 {
            self.timed.push_back(TimedSteps { steps, deadline });
        }
    }

    pub fn drop_overdue(&mut self, now: Duration) {
        self.timed.retain(|timed| timed.deadline > now);
    }

    pub fn has_steps(&self) -> bool {
        self.required_steps > 0 || !self.timed.is_empty()
    }

    /// Hands out at most `limit` of the steps that are due.
    pub fn take_steps(&mut self, limit: u64) -> u64 {
        let due = match self.timed.front_mut() {
            Some(timed) if self.required_steps == 0 => &mut timed.steps,
            _ => &mut self.required_steps,
        };
        let steps = limit.min(*due);
        *due -= steps;
        self.timed.retain(|timed| timed.steps > 0);
        steps
    }
}
