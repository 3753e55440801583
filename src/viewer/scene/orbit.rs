//! One placing of the camera: an orbit round a point on the ground. On foot the orbit has shrunk to that point.

use bevy::prelude::*;

/// Angles are in radians, and lengths in cells.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::viewer) struct Orbit {
    /// The point looked at, from the block's centre.
    pub focus: Vec2,
    /// Anticlockwise from a camera due south of the focus.
    pub yaw: f32,
    pub pitch: f32,
    /// What the scene's height spans at the focus.
    pub span: f32,
    pub(super) field_of_view: f32,
}

impl Orbit {
    pub fn distance(&self) -> f32 {
        self.span / 2.0 / (self.field_of_view / 2.0).tan()
    }

    pub(super) fn rotation(&self) -> Quat {
        Quat::from_euler(EulerRot::YXZ, self.yaw, -self.pitch, 0.0)
    }

    /// Where the camera would be if no ground were in its way.
    pub(super) fn eye(&self) -> Vec3 {
        self.focus.extend(0.0).xzy() + self.rotation() * Vec3::Z * self.distance()
    }

    /// The move over the ground that appears as `on_screen`, in scene heights, near the focus.
    pub fn over_ground(&self, on_screen: Vec2) -> Vec2 {
        /// On foot nothing is at the focus, and a move is a walk.
        const MIN_SPAN: f32 = 12.0;
        let stretched = Vec2::new(on_screen.x, on_screen.y / self.pitch.sin().max(0.3));
        Vec2::from_angle(-self.yaw).rotate(stretched * self.span.max(MIN_SPAN))
    }

    pub(super) fn lerp(self, to: Self, share: f32) -> Self {
        Self {
            focus: self.focus.lerp(to.focus, share),
            yaw: self.yaw.lerp(to.yaw, share),
            pitch: self.pitch.lerp(to.pitch, share),
            span: self.span.lerp(to.span, share),
            field_of_view: self.field_of_view.lerp(to.field_of_view, share),
        }
    }

    /// Whether no one could see the difference.
    pub(super) fn is_near(&self, other: &Self) -> bool {
        let moves = [self.span - other.span, self.focus.distance(other.focus)].map(|cells| cells / other.span.max(4.0));
        moves.into_iter().chain([self.yaw - other.yaw, self.pitch - other.pitch]).all(|left| left.abs() < 1e-3)
    }
}
