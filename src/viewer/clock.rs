//! The fixed timestep that drives the desert, and the pace of frames.

use std::time::Duration;

use bevy::prelude::*;
use bevy::winit::{UpdateMode, WinitSettings};

use super::Quality;
use super::desert::{Desert, TOP_SPEED};

const TICKS_PER_SECOND: f64 = 60.0;
/// Steps that have not been taken this long after the next frame was due are dropped.
const TIME_BUDGET: Duration = Duration::from_millis(100);

pub(super) fn plugin(app: &mut App) {
    app.insert_resource(Time::<Fixed>::from_hz(TICKS_PER_SECOND))
        .insert_resource(Time::<Virtual>::from_max_delta(Duration::from_secs(1)))
        .add_systems(FixedUpdate, advance)
        .add_systems(PreUpdate, (|mut desert: NonSendMut<Desert>| desert.receive(), pace_frames));
}

/// The simulation's clock. Each tick allows the steps that are due, within a time budget; they are taken
/// off this thread, so that the window answers even when one step outlasts a frame.
fn advance(mut desert: NonSendMut<Desert>, tick: Res<Time>, frame: Res<Time<Real>>) {
    desert.allow_steps(tick.delta(), frame.delta() + TIME_BUDGET);
}

/// Draws less often when nothing moves, or when drawing would take the processor from the desert.
fn pace_frames(desert: NonSend<Desert>, quality: Res<Quality>, mut settings: ResMut<WinitSettings>) {
    let is_hurrying = desert.status.as_ref().is_some_and(|status| status.promised_steps > 1);
    let wait = |milliseconds| UpdateMode::reactive_low_power(Duration::from_millis(milliseconds));
    let mode = match (desert.is_playing, *quality) {
        (false, _) if is_hurrying => wait(1000),
        (true, Quality::Full) => UpdateMode::Continuous,
        (true, Quality::Light) if desert.speed >= TOP_SPEED => wait(250),
        // Input, and whatever is moving, ask for frames of their own.
        (false, _) if desert.settled_status().is_some() => wait(200),
        (false, Quality::Full) => wait(16),
        _ => wait(50),
    };
    (settings.focused_mode, settings.unfocused_mode) = (mode, mode);
}
