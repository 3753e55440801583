//! The place on the ground where the tools act. The pointer moves it, and so do the arrow keys.

use bevy::prelude::*;
use bevy_egui::egui::{self, Key};

use super::mode::ToolMode;
use crate::viewer::fields::Fields;
use crate::viewer::scene::{Block, Rig, SceneArea};
use crate::viewer::session::Snapshot;
use crate::viewer::ui::RootUi;
use crate::viewer::ui::focus::is_keyboard_taken;
use crate::viewer::ui::theme::DARK;

/// Where the cursor is in this frame, and what its button is doing.
#[derive(Clone, Copy)]
pub(in crate::viewer) struct CursorState {
    pub field: usize,
    /// The nearest point of the block, if the cursor is off it.
    pub ground: Vec2,
    pub is_on_block: bool,
    /// Where the button went down. It is set up to and in the frame of the release.
    pub pressed_at: Option<Vec2>,
    pub is_released: bool,
    /// Pressed and released without a drag.
    pub is_click: bool,
}

#[derive(Resource, Default)]
pub(in crate::viewer) struct Cursor {
    pub(super) state: Option<CursorState>,
    /// Where the arrow keys have put it, until the pointer moves.
    keyed_at: Option<Vec2>,
    /// The field and the ground where the button went down.
    press: Option<(usize, Vec2)>,
}

impl Cursor {
    pub fn on_block(&self) -> Option<CursorState> {
        self.state.filter(|state| state.is_on_block)
    }

    pub(super) fn click(&self) -> Option<CursorState> {
        self.on_block().filter(|state| state.is_click)
    }

    /// A line is begun with one press of Enter and ended with another. A brush works while Enter is held.
    fn read_keys(&mut self, ground: Vec2, mode: ToolMode, is_entered: bool, is_enter_down: bool) -> CursorState {
        let is_released = mode.draws_line() && is_entered && self.press.is_some();
        let is_click = if is_released { self.press == Some((0, ground)) } else { is_entered && !mode.takes_drags() };
        let is_down = is_entered || if mode.draws_line() { self.press.is_some() } else { is_enter_down };
        let press = is_down.then(|| self.press.unwrap_or((0, ground)));
        self.press = press.filter(|_| !is_released);
        CursorState { field: 0, ground, is_on_block: true, pressed_at: press.map(|(_, at)| at), is_released, is_click }
    }

    fn read_pointer(&mut self, area: &SceneArea) -> Option<CursorState> {
        let response = &area.response;
        let (origin, is_primary, is_shifted) = response.ctx.input(|input| {
            let pointer = &input.pointer;
            (pointer.press_origin(), pointer.primary_down() || pointer.primary_released(), input.modifiers.shift)
        });
        // The frame of the release counts too, since on a slow machine it may be the only one.
        let is_released = response.clicked() || response.drag_stopped();
        let is_down = (response.is_pointer_button_down_on() || is_released) && is_primary && !is_shifted;
        self.press = self.press.filter(|_| is_down);
        let point = response.interact_pointer_pos().or(response.hover_pos())?;
        let view_under = |point| area.views.iter().find(|view| view.rect.contains(point));
        if is_down && self.press.is_none() {
            let origin = origin.unwrap_or(point);
            self.press = view_under(origin).and_then(|view| Some((view.field, view.block.clamp(view.pick(origin)?))));
        }
        let view = self.press.and_then(|(field, _)| area.view(field)).or(view_under(point))?;
        let ground = view.pick(point)?;
        Some(CursorState {
            field: view.field,
            ground: view.block.clamp(ground),
            is_on_block: view.block.contains(ground) && view.rect.contains(point),
            pressed_at: self.press.map(|(_, at)| at),
            is_released,
            is_click: response.clicked() && !is_shifted,
        })
    }
}

/// `on_screen` is in heights of the scene.
pub(in crate::viewer) fn move_key_cursor(
    In(on_screen): In<Vec2>,
    rig: Res<Rig>,
    block: Res<Block>,
    mut cursor: ResMut<Cursor>,
) {
    let from = cursor.keyed_at.unwrap_or(rig.current.focus);
    cursor.keyed_at = Some(block.clamp(from + rig.current.over_ground(on_screen)));
}

pub(super) fn locate(
    ui: Res<RootUi>,
    area: Res<SceneArea>,
    mode: Res<ToolMode>,
    rig: Res<Rig>,
    snapshot: Res<Snapshot>,
    fields: Fields,
    mut cursor: ResMut<Cursor>,
) {
    if mode.is_changed() {
        cursor.press = None;
    }
    let has_keys = *mode != ToolMode::Look && !ui.ctx().egui_wants_keyboard_input() && !is_keyboard_taken(ui.ctx());
    let is_enter = |event: &_| matches!(event, egui::Event::Key { key: Key::Enter, pressed: true, repeat: false, .. });
    let is_entered = has_keys && ui.input(|input| input.events.iter().any(is_enter));
    let is_enter_down = has_keys && ui.input(|input| input.key_down(Key::Enter));
    let is_pointer_used = ui.input(|input| input.pointer.delta().length() > 1.0 || input.pointer.any_pressed());

    if is_entered && cursor.keyed_at.is_none() {
        let pointed = cursor.read_pointer(&area).filter(|state| state.is_on_block);
        cursor.keyed_at = Some(pointed.map_or(rig.current.focus, |state| state.ground));
    } else if (*mode == ToolMode::Look || is_pointer_used) && cursor.keyed_at.take().is_some() {
        cursor.press = None;
    }
    let state = match cursor.keyed_at {
        Some(ground) => Some(cursor.read_keys(ground, *mode, is_entered, is_enter_down)),
        None => cursor.read_pointer(&area),
    };
    cursor.state = state.filter(|_| !fields.are_being_replaced(&snapshot));

    // A brush that is held still goes on working.
    if cursor.press.is_some() {
        ui.ctx().request_repaint();
    }
    if *mode != ToolMode::Look && area.response.hovered() {
        ui.ctx().set_cursor_icon(egui::CursorIcon::Crosshair);
    }
}

/// A dot wherever no pointer shows the place: under the keyboard, and on the other field. A brush has its ring.
pub(super) fn draw(area: Res<SceneArea>, mode: Res<ToolMode>, cursor: Res<Cursor>) {
    let Some(state) = cursor.on_block().filter(|_| *mode != ToolMode::Sculpt) else { return };
    for view in area.views.iter().filter(|view| cursor.keyed_at.is_some() || view.field != state.field) {
        view.dot(state.ground, 5.0, DARK.text);
    }
}
