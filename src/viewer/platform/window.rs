//! The size of the window, full screen, and how often the window is drawn.

use std::time::Duration;

use bevy::prelude::*;
use bevy::window::{Monitor, MonitorSelection, OnMonitor, PrimaryMonitor, WindowMode};
use bevy::winit::{UpdateMode, WinitSettings};

use crate::viewer::clock::Speed;
use crate::viewer::fields::Fields;
use crate::viewer::preferences::Preferences;
use crate::viewer::scene::QualityChoice;
use crate::viewer::schedule::FrameSet;
use crate::viewer::session::{SessionDriver, Snapshot};

/// In logical pixels.
pub(super) const DEFAULT_SIZE: (u32, u32) = (1280, 720);
/// Logical pixels for a title bar and a task bar. winit cannot tell how much of a monitor they take.
const DESKTOP_BARS_HEIGHT: f32 = 80.0;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, apply_full_screen).add_systems(Last, pace_frames.in_set(FrameSet::Finish));
}

/// Shrinks a window of the default size that is too large for its monitor.
pub(super) fn fit_default_size(app: &mut App) {
    app.add_systems(Update, fit_to_monitor.after(apply_full_screen));
}

/// It acts once. Monitors are not known before the window exists, and a full screen has no size to change.
fn fit_to_monitor(
    window: Single<(&mut Window, Option<&OnMonitor>)>,
    monitors: Query<(Entity, &Monitor, Has<PrimaryMonitor>)>,
    mut is_done: Local<bool>,
) {
    let (mut window, on_monitor) = window.into_inner();
    if *is_done || window.mode != WindowMode::Windowed {
        return;
    }
    let is_current = |entity| on_monitor.is_some_and(|on| on.0 == entity);
    let likeliest = monitors.iter().max_by_key(|&(entity, _, is_primary)| (is_current(entity), is_primary));
    let Some((_, monitor, _)) = likeliest else { return };
    *is_done = true;
    let scale = window.scale_factor();
    let room = monitor.physical_size().as_vec2() / scale - Vec2::new(0.0, DESKTOP_BARS_HEIGHT);
    let default = UVec2::from(DEFAULT_SIZE).as_vec2();
    let size = default.min(room.floor());
    // A virtual display may report no size at all.
    if size != default && size.min_element() > 0.0 {
        window.resolution.set(size.x, size.y);
        let left = scale * (room.x - size.x) / 2.0;
        window.position.set(monitor.physical_position + IVec2::new(left as i32, 0));
    }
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

#[cfg(test)]
mod tests {
    use super::*;

    fn fitted(monitor_pixels: [u32; 2], scale: f32, mode: WindowMode) -> [f32; 2] {
        let mut app = App::new();
        let mut window = Window { resolution: DEFAULT_SIZE.into(), mode, ..default() };
        window.resolution.set_scale_factor_and_apply_to_physical_size(scale);
        let window = app.add_systems(Update, fit_to_monitor).world_mut().spawn(window).id();
        app.update();
        app.world_mut().spawn(Monitor {
            name: None,
            physical_width: monitor_pixels[0],
            physical_height: monitor_pixels[1],
            physical_position: IVec2::ZERO,
            refresh_rate_millihertz: None,
            scale_factor: scale.into(),
            video_modes: Vec::new(),
        });
        app.update();
        app.world().get::<Window>(window).unwrap().size().to_array()
    }

    #[test]
    fn the_default_window_shrinks_to_leave_room_for_the_desktops_bars_and_never_grows() {
        let windowed = |pixels, scale| fitted(pixels, scale, WindowMode::Windowed);
        assert_eq!(windowed([1280, 720], 1.0), [1280.0, 640.0]);
        assert_eq!(windowed([1920, 1080], 1.5), [1280.0, 640.0]);
        assert_eq!(windowed([1024, 768], 1.0), [1024.0, 688.0]);
        assert_eq!([windowed([1920, 1080], 1.0), windowed([0, 0], 1.0)], [[1280.0, 720.0]; 2]);
        let full_screen = WindowMode::BorderlessFullscreen(MonitorSelection::Current);
        assert_eq!(fitted([1280, 720], 1.0, full_screen), [1280.0, 720.0]);
    }
}
