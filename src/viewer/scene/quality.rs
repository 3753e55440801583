//! How much drawing the graphics adapter can afford.

use std::time::Duration;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::viewer::notices::Notices;
use crate::viewer::preferences::Preferences;
use crate::viewer::session::Snapshot;

/// Frames that take longer than this are slow.
const SLOW_FRAME: Duration = Duration::from_millis(45);
/// Full quality gives way once slow frames are this far ahead of quick ones, in time and in number. One long pause,
/// such as for a shader to compile, is not enough.
const PATIENCE: Duration = Duration::from_secs(3);
const MIN_SLOW_FRAMES: u32 = 6;

/// The resource is what this frame is drawn in.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(in crate::viewer) enum Quality {
    /// Coarser meshes, plainer sand, fewer plants and no antialiasing.
    Light,
    #[default]
    Full,
}

impl Quality {
    pub(super) fn choose<T>(self, light: T, full: T) -> T {
        if self == Self::Light { light } else { full }
    }
}

#[derive(Resource, Default)]
pub(in crate::viewer) struct QualityChoice {
    /// From the command line. It overrides the preferences.
    pub given: Option<Quality>,
    /// What is used while the user has not chosen.
    pub automatic: Quality,
    /// Whether the adapter draws on the processor, and so takes time from the simulation.
    pub is_software: bool,
    slow_time: Duration,
    slow_frames: u32,
}

impl QualityChoice {
    pub fn new(given: Option<Quality>, is_software: bool) -> Self {
        Self { given, automatic: if is_software { Quality::Light } else { Quality::Full }, is_software, ..default() }
    }

    pub fn chosen(&self, preferences: &Preferences) -> Option<Quality> {
        self.given.or(preferences.quality)
    }

    /// Counts a frame, and returns whether frames have been slow for long enough.
    fn is_too_slow(&mut self, frame: Duration) -> bool {
        (self.slow_time, self.slow_frames) = match frame > SLOW_FRAME {
            true => (self.slow_time + frame, self.slow_frames + 1),
            false => (self.slow_time.saturating_sub(2 * SLOW_FRAME), self.slow_frames.saturating_sub(1)),
        };
        self.slow_time >= PATIENCE && self.slow_frames >= MIN_SLOW_FRAMES
    }
}

/// Frames are judged only while they follow each other without a rest, and have the window's attention.
pub(super) fn step_down_if_slow(
    time: Res<Time<Real>>,
    snapshot: Res<Snapshot>,
    preferences: Res<Preferences>,
    windows: Query<&Window>,
    mut choice: ResMut<QualityChoice>,
    mut notices: ResMut<Notices>,
) {
    let is_judged = snapshot.is_playing && windows.iter().any(|window| window.focused);
    let is_automatically_full = choice.chosen(&preferences).is_none() && choice.automatic == Quality::Full;
    if is_judged && is_automatically_full && choice.is_too_slow(time.delta()) {
        choice.automatic = Quality::Light;
        notices.tell("Frames were slow, so the desert is now drawn more simply. View, Options brings the detail back.");
    }
}

pub(super) fn apply_choice(choice: Res<QualityChoice>, preferences: Res<Preferences>, mut quality: ResMut<Quality>) {
    quality.set_if_neq(choice.chosen(&preferences).unwrap_or(choice.automatic));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steady_slow_frames_step_down_but_a_pause_or_a_stutter_does_not() {
        let steps_down = |frames_ms: &[u64]| {
            let mut choice = QualityChoice::default();
            frames_ms.iter().cycle().take(600).any(|&ms| choice.is_too_slow(Duration::from_millis(ms)))
        };
        assert!(steps_down(&[60]) && steps_down(&[900]) && steps_down(&[80, 80, 80, 30]));
        assert!(!steps_down(&[16]) && !steps_down(&[16, 16, 100]));
        assert!(!steps_down(&[[5000].as_slice(), &[16; 99]].concat()));
    }
}
