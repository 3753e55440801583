//! Gives each key press the modifiers that were down at that moment.
//!
//! bevy_egui gives it those at the end of the frame, so on a slow machine a quick Ctrl+S would arrive as a plain S.

use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::prelude::*;
use bevy_egui::helpers::bevy_to_egui_physical_key;
use bevy_egui::input::ModifierKeysState;
use bevy_egui::{EguiInput, EguiPreUpdateSet, egui};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        PreUpdate,
        correct_modifiers.after(EguiPreUpdateSet::ProcessInput).before(EguiPreUpdateSet::BeginPass),
    );
}

fn correct_modifiers(
    mut keys: MessageReader<KeyboardInput>,
    (at_end, mut held): (Res<ModifierKeysState>, Local<ModifierKeysState>),
    mut input: Single<&mut EguiInput>,
) {
    let mut corrected = 0;
    for key in keys.read() {
        let is_down = key.state.is_pressed();
        match key.logical_key {
            Key::Shift => held.shift = is_down,
            Key::Control => held.ctrl = is_down,
            Key::Alt => held.alt = is_down,
            Key::Super | Key::Meta => held.win = is_down,
            _ => {}
        }
        let this_key = bevy_to_egui_physical_key(&key.key_code);
        for (index, event) in input.events.iter_mut().enumerate().skip(corrected) {
            if let egui::Event::Key { physical_key, pressed, modifiers, .. } = event
                && (this_key.is_some() && *physical_key == this_key && *pressed == is_down)
            {
                (*modifiers, corrected) = (held.to_egui_modifiers(), index + 1);
                break;
            }
        }
    }
    *held = *at_end;
}
