//! The window: Bevy draws the desert, and egui draws the controls. [`schedule`] has the order of a frame.

mod clock;
mod fields;
mod job;
mod notices;
mod overlay;
mod panels;
mod pictures;
mod platform;
mod preferences;
mod scene;
mod schedule;
mod session;
mod shortcuts;
#[cfg(test)]
mod tests;
mod tools;
mod ui;

use bevy::prelude::*;

pub(crate) use self::platform::{DisplayFlags, Film, Launch, Output, ViewerError};

/// Opens the window, and returns when it closes.
pub(crate) fn open(launch: Launch) -> Result<(), ViewerError> {
    platform::run(launch, (interface_plugin, scene::rendering_plugin, pictures::rendering_plugin))
}

/// All that needs neither a window nor a graphics card, and so all that the tests of the panels run.
fn interface_plugin(app: &mut App) {
    app.add_plugins((
        schedule::plugin,
        session::plugin,
        clock::plugin,
        notices::plugin,
        preferences::plugin,
        ui::plugin,
        fields::plugin,
        scene::plugin,
        pictures::plugin,
        platform::plugin,
        tools::plugin,
        panels::plugin,
        shortcuts::plugin,
    ));
}
