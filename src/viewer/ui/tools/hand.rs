//! The pointer and the keyboard's cursor, read as one hand over the ground.

use bevy::math::Vec2;
use bevy_egui::egui::{Key, Response, Ui};

use super::Mode;
use crate::viewer::ui::projector::Projector;

#[derive(Clone, Copy)]
pub(super) struct Hand {
    pub field: usize,
    /// The nearest point of the block, if it is not on it.
    pub ground: Vec2,
    pub is_on_block: bool,
    /// Where it was pressed, for as long as it is down.
    pub pressed_at: Option<Vec2>,
    /// Whether it is being let go.
    pub is_last: bool,
    /// Pressed and let go without a drag.
    pub is_click: bool,
}

#[derive(Default)]
pub(super) struct Grip {
    /// Where the arrow keys have put the hand, until the pointer moves.
    pub cursor: Option<Vec2>,
    /// The field and the ground of the press.
    press: Option<(usize, Vec2)>,
}

impl Grip {
    pub fn let_go(&mut self) {
        self.press = None;
    }

    pub fn hand(
        &mut self,
        ui: &Ui,
        scene: &Response,
        projectors: &[Projector],
        mode: Mode,
        has_keys: bool,
    ) -> Option<Hand> {
        let owns_keys = mode != Mode::Look && has_keys;
        let (is_entered, is_enter_down) = ui.input(|input| {
            let is_first_press = |event: &_| {
                matches!(event, bevy_egui::egui::Event::Key { key: Key::Enter, pressed: true, repeat: false, .. })
            };
            (owns_keys && input.events.iter().any(is_first_press), owns_keys && input.key_down(Key::Enter))
        });
        if is_entered && self.cursor.is_none() {
            let pointed = self.pointer(ui, scene, projectors).filter(|hand| hand.is_on_block);
            self.cursor = pointed.map(|hand| hand.ground).or(projectors.first().map(|first| first.orbit.focus));
        } else if mode == Mode::Look
            || ui.input(|input| input.pointer.delta().length() > 1.0 || input.pointer.any_pressed())
        {
            let was_keyed = self.cursor.take().is_some();
            self.press = self.press.filter(|_| !was_keyed);
        }
        let Some(ground) = self.cursor.filter(|_| !projectors.is_empty()) else {
            return self.pointer(ui, scene, projectors);
        };
        // A line is begun with one press of Enter and ended with another. A brush works while it is held.
        let is_line = matches!(mode, Mode::Cut | Mode::Tape);
        let is_last = is_line && is_entered && self.press.is_some();
        let is_click = if is_last { self.press == Some((0, ground)) } else { is_entered && !mode.takes_drags() };
        let is_down = is_entered || if is_line { self.press.is_some() } else { is_enter_down };
        let press = is_down.then(|| self.press.unwrap_or((0, ground)));
        self.press = press.filter(|_| !is_last);
        Some(Hand { field: 0, ground, is_on_block: true, pressed_at: press.map(|(_, at)| at), is_last, is_click })
    }

    fn pointer(&mut self, ui: &Ui, scene: &Response, projectors: &[Projector]) -> Option<Hand> {
        let (origin, is_primary, is_shifted) = ui.input(|input| {
            let pointer = &input.pointer;
            (pointer.press_origin(), pointer.primary_down() || pointer.primary_released(), input.modifiers.shift)
        });
        // The frame of the release counts too, since on a slow machine it may be the only one.
        let is_held = scene.is_pointer_button_down_on() || scene.clicked() || scene.drag_stopped();
        let is_down = is_held && is_primary && !is_shifted;
        self.press = self.press.filter(|_| is_down);
        let point = scene.interact_pointer_pos().or(scene.hover_pos())?;
        let under = |point| projectors.iter().find(|projector| projector.rect.contains(point));
        if is_down && self.press.is_none() {
            let origin = origin.unwrap_or(point);
            self.press = under(origin)
                .and_then(|projector| Some((projector.field, projector.block.clamp(projector.pick(origin)?))));
        }
        let projector = self.press.and_then(|(field, _)| projectors.get(field)).or(under(point))?;
        let ground = projector.pick(point)?;
        Some(Hand {
            field: projector.field,
            ground: projector.block.clamp(ground),
            is_on_block: projector.block.contains(ground) && projector.rect.contains(point),
            pressed_at: self.press.map(|(_, at)| at),
            is_last: scene.clicked() || scene.drag_stopped(),
            is_click: scene.clicked() && !is_shifted,
        })
    }
}
