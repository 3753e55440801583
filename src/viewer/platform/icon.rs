//! The window's icon. macOS and Wayland take theirs from the desktop instead, and ignore this.

use bevy::ecs::system::NonSendMarker;
use bevy::prelude::*;
use bevy::window::WindowCreated;
use bevy::winit::WINIT_WINDOWS;
use winit::window::Icon;

use crate::formats::picture::decode_png;

const PNG: &[u8] = include_bytes!("../../../assets/desktop/barchan.png");

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, set_icon.run_if(on_message::<WindowCreated>));
}

/// The marker keeps this on the main thread, which owns the windows.
fn set_icon(_: NonSendMarker) {
    let Ok(([width, height], pixels)) = decode_png(PNG) else { return };
    let icon = Icon::from_rgba(pixels.into_flattened(), width as u32, height as u32).ok();
    WINIT_WINDOWS.with_borrow(|all| all.windows.values().for_each(|window| window.set_window_icon(icon.clone())));
}
