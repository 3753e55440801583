//! Where the cameras are. They ease to wherever the user sends them, and keep above the sand.

use std::f32::consts::FRAC_PI_2;

use bevy::prelude::*;

use super::orbit::Orbit;
use super::sun::prevailing_wind_deg;
use super::views::{FIELD_OF_VIEW, Stage, View};

/// In radians, as are all angles here.
const PITCH_LIMITS: (f32, f32) = (0.06, FRAC_PI_2);
const GROUND_PITCH_LIMITS: (f32, f32) = (-1.0, 1.4);
const MIN_SPAN_CELLS: f32 = 12.0;
/// A walk for each doubling of a zoom, in eye heights.
const STRIDE_EYE_HEIGHTS: f32 = 8.0;
/// The time constant of each of the two stages of easing: under the hand, and from one view to another.
const EASING_SECONDS: f32 = 0.04;
const FLYING_SECONDS: f32 = 0.17;
/// The camera rises with the sand at once, and sinks at this time constant.
const SINKING_SECONDS: f32 = 0.2;
/// In the air it clears the ground by this share of its distance from the focus.
const CLEARANCE_SHARE: f32 = 0.05;

#[derive(Resource)]
pub(in crate::viewer) struct Rig {
    /// Where the camera is in this frame. It follows `halfway`, which follows `target`, so a move starts gently too.
    pub current: Orbit,
    halfway: Orbit,
    target: Orbit,
    /// How far the ground has pushed the camera up from its orbit.
    lift: f32,
    is_sinking: bool,
    view: View,
    /// Until the user moves it, the camera keeps to the view's own place as the window changes.
    is_home: bool,
    is_flying: bool,
    /// The wind that the home view was chosen for, once it has been. Turning the wind by hand leaves the camera alone.
    home_wind_deg: Option<Option<f64>>,
    extent: Vec2,
    eye_height: f32,
    /// Of each field's part of the window.
    aspect_ratio: f32,
}

impl Default for Rig {
    fn default() -> Self {
        Self::new(View::default())
    }
}

impl Rig {
    pub fn new(view: View) -> Self {
        let orbit = Orbit { focus: Vec2::ZERO, yaw: 0.0, pitch: 1.0, span: 1.0, field_of_view: FIELD_OF_VIEW };
        Self {
            current: orbit,
            halfway: orbit,
            target: orbit,
            lift: 0.0,
            is_sinking: false,
            view,
            is_home: true,
            is_flying: false,
            home_wind_deg: None,
            extent: Vec2::ZERO,
            eye_height: 1.0,
            aspect_ratio: 1.0,
        }
    }

    pub fn view(&self) -> View {
        self.view
    }

    pub fn go_home(&mut self) {
        (self.is_home, self.is_flying) = (true, true);
        self.forget_wind();
    }

    pub(super) fn forget_wind(&mut self) {
        self.home_wind_deg = None;
    }

    pub fn set_view(&mut self, view: View) {
        self.view = view;
        self.go_home();
    }

    /// Goes to `view`, or from there back into the air.
    pub fn toggle_view(&mut self, view: View) {
        self.set_view(if self.view == view { View::Aerial } else { view });
    }

    fn take_in_hand(&mut self) {
        (self.is_home, self.is_flying) = (false, false);
    }

    /// `drag` is in scene heights. A map only turns, and on foot the scene follows the hand.
    pub fn orbit(&mut self, drag: Vec2) {
        self.take_in_hand();
        let (turn, (lowest, highest)) = match self.view {
            View::Aerial => (drag * Vec2::new(-3.0, 2.0), PITCH_LIMITS),
            View::Map => (drag * Vec2::new(-3.0, 0.0), PITCH_LIMITS),
            View::Ground => (drag * Vec2::new(FIELD_OF_VIEW, -FIELD_OF_VIEW), GROUND_PITCH_LIMITS),
        };
        self.target.yaw += turn.x;
        self.target.pitch = (self.target.pitch + turn.y).clamp(lowest, highest);
    }

    pub fn pan(&mut self, drag: Vec2) {
        self.move_focus(-self.target.over_ground(drag));
    }

    fn move_focus(&mut self, cells: Vec2) {
        self.take_in_hand();
        self.target.focus = (self.target.focus + cells).clamp(-self.extent / 2.0, self.extent / 2.0);
    }

    /// Magnifies by `factor` about `anchor`, which is in scene heights from the centre. On foot it walks instead.
    pub fn zoom(&mut self, factor: f32, anchor: Vec2) {
        if self.view == View::Ground {
            return self.move_focus(self.ahead() * STRIDE_EYE_HEIGHTS * self.eye_height * factor.log2());
        }
        // Towards the horizon the ground under the pointer is far away, and would pull the camera after it.
        let anchor = anchor.max(Vec2::new(f32::MIN, -0.5 * self.target.pitch.tan().abs()));
        self.pan(-anchor);
        self.target.span = (self.target.span / factor).min(3.0 * self.extent.max_element()).max(MIN_SPAN_CELLS);
        self.pan(anchor);
    }

    fn ahead(&self) -> Vec2 {
        Vec2::from_angle(-self.target.yaw).rotate(Vec2::NEG_Y)
    }

    /// Looks at a drawn point from the air, with about `cells_across` in view if that is given.
    pub fn look_at(&mut self, point: Vec3, cells_across: Option<f32>) {
        self.take_in_hand();
        if self.view == View::Ground {
            (self.view, self.target.span) = (View::Aerial, 5.0 * MIN_SPAN_CELLS);
            self.target.pitch = 0.6;
        }
        if let Some(cells) = cells_across {
            self.target.span = (cells / self.aspect_ratio).max(MIN_SPAN_CELLS);
            // The low first view would hide what lies behind a crest.
            self.target.pitch = self.target.pitch.max(0.6);
        }
        // The focus lies at the datum, so it goes where the line of sight through the point comes down.
        self.target.focus = point.xz() + point.y * self.ahead() / self.target.pitch.max(0.3).tan();
    }

    pub fn is_at_rest(&self) -> bool {
        self.current.is_near(&self.target) && !self.is_sinking
    }

    pub fn transform(&self) -> Transform {
        Transform::from_translation(self.current.eye() + self.lift * Vec3::Y).with_rotation(self.current.rotation())
    }

    /// The cells that the scene's height spans where its middle meets the ground. On foot no scale holds.
    pub fn span_on_ground(&self) -> Option<f32> {
        (self.view != View::Ground)
            .then(|| self.current.span * (1.0 + self.lift / self.current.eye().y.max(self.eye_height)))
    }

    /// Where a camera with an ordinary lens would see as much. The map's is very far away.
    pub(super) fn ordinary_eye(&self) -> Vec3 {
        Orbit { field_of_view: FIELD_OF_VIEW, ..self.current }.eye() + self.lift * Vec3::Y
    }

    /// Nothing comes nearer to the camera than this.
    pub(super) fn near_distance(&self) -> f32 {
        (0.02 * self.current.distance()).max(0.2 * self.eye_height)
    }

    /// Moves the camera on by one frame. `floor` gives the y of the highest field's ground.
    pub(super) fn ease(&mut self, stage: &Stage, floor: impl Fn(Vec2) -> f32, seconds: f32) {
        let block = stage.block;
        (self.aspect_ratio, self.eye_height) = (stage.aspect_ratio, block.eye_height());
        let is_new_block = std::mem::replace(&mut self.extent, block.extent) != block.extent;
        if is_new_block {
            (self.is_home, self.current.focus, self.current.span) = (true, Vec2::ZERO, block.extent.max_element());
        }
        if self.is_home {
            let wind_deg = *self.home_wind_deg.get_or_insert_with(|| prevailing_wind_deg(&stage.surface.field));
            self.target = self.view.home(stage, &self.current, wind_deg);
            // Someone on foot stays put while the dunes go by.
            self.is_home = self.view != View::Ground;
        }
        let share = |time_constant: f32| if is_new_block { 1.0 } else { 1.0 - (-seconds / time_constant).exp() };
        let easing = share(if self.is_flying { FLYING_SECONDS } else { EASING_SECONDS });
        self.halfway = self.halfway.lerp(self.target, easing);
        self.current = self.current.lerp(self.halfway, easing);
        // It comes to rest exactly, so that a picture does not depend on the frames before it.
        if self.current.is_near(&self.target) && self.halfway.is_near(&self.target) {
            (self.current, self.halfway) = (self.target, self.target);
        }
        self.keep_above(floor, share(SINKING_SECONDS));
    }

    /// The camera sinks by `sinking` of the way to where it should be.
    fn keep_above(&mut self, floor: impl Fn(Vec2) -> f32, sinking: f32) {
        let eye = self.current.eye();
        let clearance = (CLEARANCE_SHARE * self.current.distance()).max(self.eye_height);
        // The corners of the near plane must clear a steep face too.
        let beside =
            [Vec2::X, Vec2::Y, -Vec2::X, -Vec2::Y].map(|way| floor(eye.xz() + way * clearance / 2.0) + clearance / 2.0);
        let least_lift = beside.into_iter().fold(floor(eye.xz()) + clearance, f32::max) - eye.y;
        let is_landing = self.view == View::Ground && self.current.span < self.eye_height;
        let wanted_lift = if is_landing { least_lift } else { least_lift.max(0.0) };
        self.lift = self.lift.lerp(wanted_lift, sinking).max(least_lift);
        self.is_sinking = (self.lift - wanted_lift).abs() > 0.01 * clearance;
        if !self.is_sinking {
            self.lift = wanted_lift;
        }
    }
}
