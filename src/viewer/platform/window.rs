//! Full screen, and how often the window is drawn.

use std::time::Duration;

use bevy::prelude::*;
use bevy::window::{MonitorSelection, WindowMode};
use bevy::winit::{UpdateMode, WinitSettings};

use crate::viewer::clock::Speed;
use crate::viewer::fields::Fields;
use crate::viewer::preferences::Preferences;
use crate::viewer::scene::QualityChoice;
use crate::viewer::schedule::FrameSet;
use crate::viewer::session::{SessionDriver, Snapshot};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, apply_full_screen).add_systems(Last, pace_frames.in_set(FrameSet::Finish));
}

fn apply_full_screen(preferences: Res<Preferences>, mut is_full_screen: Local<bool>, mut window: Single<&mut Window>) {
    if std::mem::replace(&mut *is_full_screen, preferences.full_screen) != preferences.full_screen {
        let whole_monitor = WindowMode::BorderlessFullscreen(MonitorSelection::Current);
        window.mode = if preferences.full_screen { whole_monitor } else { WindowMode::Windowed };
    }
}

/// Draws less often when nothing moves, or when drawing would take the processor from the simulation.
fn pace_frames(
    snapshot: Res<Snapshot>,
    driver: Res<SessionDriver>,
    fields: Fields,
    speed: Res<Speed>,
    choice: Res<QualityChoice>,
    mut settings: ResMut<WinitSettings>,
) {
    let wait = |milliseconds| UpdateMode::reactive_low_power(Duration::from_millis(milliseconds));
    let mode = match (snapshot.is_playing, choice.is_software) {
        (false, _) if snapshot.required_steps > 1 => wait(1000),
        (true, false) => UpdateMode::Continuous,
        (true, true) if speed.is_unlimited() => wait(250),
        // Input, and whatever is moving, ask for frames of their own.
        (false, _) if driver.is_idle() && fields.are_drawn(&snapshot) => wait(200),
        (false, false) => wait(16),
        _ => wait(50),
    };
    (settings.focused_mode, settings.unfocused_mode) = (mode, mode);
}
