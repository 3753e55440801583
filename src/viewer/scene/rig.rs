//! Where the cameras are: an orbit round a point on the ground, which eases to wherever the user sends it.

use std::f32::consts::FRAC_PI_2;

use bevy::prelude::*;

use super::block::Block;

/// In radians, as are all angles here.
const FIELD_OF_VIEW: f32 = 0.6;
/// So narrow that the map has no perspective to speak of.
const MAP_FIELD_OF_VIEW: f32 = 0.02;
const PITCH_LIMITS: (f32, f32) = (0.06, FRAC_PI_2);
const MIN_SPAN_CELLS: f32 = 12.0;
const EASING_SECONDS: f32 = 0.07;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::viewer) struct Orbit {
    /// The point looked at, in cells from the block's centre.
    pub focus: Vec2,
    /// Anticlockwise from a camera due south of the focus.
    pub yaw: f32,
    pub pitch: f32,
    /// The cells that the scene's height spans at the focus.
    pub span: f32,
    pub(super) field_of_view: f32,
}

impl Orbit {
    pub fn distance(&self) -> f32 {
        self.span / 2.0 / (self.field_of_view / 2.0).tan()
    }

    pub(super) fn transform(&self) -> Transform {
        let rotation = Quat::from_euler(EulerRot::YXZ, self.yaw, -self.pitch, 0.0);
        Transform::from_translation(self.focus.extend(0.0).xzy() + rotation * Vec3::Z * self.distance())
            .with_rotation(rotation)
    }

    /// The move over the ground that appears as `on_screen`, in scene heights, near the focus.
    pub fn over_ground(&self, on_screen: Vec2) -> Vec2 {
        let stretched = Vec2::new(on_screen.x, on_screen.y / self.pitch.sin().max(0.3));
        Vec2::from_angle(-self.yaw).rotate(stretched * self.span)
    }
}

#[derive(Resource)]
pub(in crate::viewer) struct Rig {
    /// Where the camera is in this frame.
    pub current: Orbit,
    /// Where it is easing to.
    target: Orbit,
    pub is_map: bool,
    /// Until the user moves it, the camera keeps the whole block in view as the window changes.
    is_home: bool,
    extent: Vec2,
    /// Of each field's part of the window.
    aspect_ratio: f32,
}

impl Default for Rig {
    fn default() -> Self {
        let orbit = Orbit { focus: Vec2::ZERO, yaw: 0.0, pitch: 1.0, span: 1.0, field_of_view: FIELD_OF_VIEW };
        Self { current: orbit, target: orbit, is_map: false, is_home: true, extent: Vec2::ZERO, aspect_ratio: 1.0 }
    }
}

impl Rig {
    pub fn go_home(&mut self) {
        self.is_home = true;
    }

    pub fn toggle_map(&mut self) {
        (self.is_map, self.is_home) = (!self.is_map, true);
    }

    /// `drag` is in scene heights. A map only turns; it stays flat.
    pub fn orbit(&mut self, drag: Vec2) {
        self.is_home = false;
        self.target.yaw -= 3.0 * drag.x;
        if !self.is_map {
            self.target.pitch = (self.target.pitch + 2.0 * drag.y).clamp(PITCH_LIMITS.0, PITCH_LIMITS.1);
        }
    }

    pub fn pan(&mut self, drag: Vec2) {
        self.is_home = false;
        self.target.focus =
            (self.target.focus - self.target.over_ground(drag)).clamp(-self.extent / 2.0, self.extent / 2.0);
    }

    /// Magnifies by `factor` about `anchor`, which is in scene heights from the centre.
    pub fn zoom(&mut self, factor: f32, anchor: Vec2) {
        self.pan(-anchor);
        let before = self.target.span;
        self.target.span = (before / factor).min(3.0 * self.extent.max_element()).max(MIN_SPAN_CELLS);
        self.pan(anchor);
    }

    /// Looks at a drawn point, with about `cells_across` in view if that is given.
    pub fn look_at(&mut self, point: Vec3, cells_across: Option<f32>) {
        self.is_home = false;
        // The focus lies at the datum, so it goes where the line of sight through the point comes down.
        let behind = Vec2::from_angle(-self.target.yaw).rotate(Vec2::NEG_Y) / self.target.pitch.max(0.3).tan();
        self.target.focus = point.xz() + point.y * behind;
        self.target.span =
            cells_across.map_or(self.target.span, |cells| (cells / self.aspect_ratio).max(MIN_SPAN_CELLS));
    }

    pub fn is_at_rest(&self) -> bool {
        let (current, target) = (self.current, self.target);
        let moves = [current.span - target.span, current.focus.distance(target.focus)].map(|cells| cells / target.span);
        moves.into_iter().chain([current.yaw - target.yaw, current.pitch - target.pitch]).all(|left| left.abs() < 1e-3)
    }

    fn home(&self) -> Orbit {
        // Whole turns are kept, so that the camera takes the short way home.
        let north_up = (self.current.yaw / std::f32::consts::TAU).round() * std::f32::consts::TAU;
        if self.is_map {
            let span = 1.06 * self.extent.y.max(self.extent.x / self.aspect_ratio);
            return Orbit {
                focus: Vec2::ZERO,
                yaw: north_up,
                pitch: FRAC_PI_2,
                span,
                field_of_view: MAP_FIELD_OF_VIEW,
            };
        }
        let is_strip = self.extent.x > 4.0 * self.extent.y;
        let span = (0.8 * self.extent.y).max(1.2 * self.extent.x / self.aspect_ratio);
        // A narrow scene has height to spare, which a steeper view fills.
        let spare = 1.0 - 0.8 * self.extent.y / span;
        let (yaw, pitch) = if is_strip { (0.08, 0.4) } else { (0.22 - 0.15 * spare, 0.66 + 0.55 * spare) };
        let focus = Vec2::from_angle(-yaw).rotate(Vec2::Y * 0.1 * self.extent.y);
        Orbit { focus, yaw: north_up + yaw, pitch, span, field_of_view: FIELD_OF_VIEW }
    }

    /// Moves the camera on by one frame.
    pub(super) fn ease(&mut self, block: &Block, aspect_ratio: f32, seconds: f32) {
        self.aspect_ratio = aspect_ratio;
        let is_new_block = std::mem::replace(&mut self.extent, block.extent) != block.extent;
        self.is_home |= is_new_block;
        if self.is_home {
            self.target = self.home();
        }
        let share = if is_new_block { 1.0 } else { 1.0 - (-seconds / EASING_SECONDS).exp() };
        let (from, to) = (self.current, self.target);
        self.current = Orbit {
            focus: from.focus.lerp(to.focus, share),
            yaw: from.yaw.lerp(to.yaw, share),
            pitch: from.pitch.lerp(to.pitch, share),
            span: from.span.lerp(to.span, share),
            field_of_view: from.field_of_view.lerp(to.field_of_view, share),
        };
    }
}
