//! The three views, and where the camera starts in each.

use std::f32::consts::{FRAC_PI_2, TAU};

use bevy::prelude::*;
use serde::Deserialize;

use super::orbit::Orbit;
use super::{Block, standpoint};
use crate::derived::Surface;
use crate::session::regime::angle_between;

/// In radians, as are all angles here.
pub(super) const FIELD_OF_VIEW: f32 = 0.8;
/// So narrow that the map has no perspective to speak of.
const MAP_FIELD_OF_VIEW: f32 = 0.02;
/// The compass bearing that the camera usually faces from the air.
const USUAL_HEADING_DEG: f64 = 340.0;
/// A low camera that faces further downwind than this sees no slip face.
const MAX_OFF_UPWIND_DEG: f64 = 95.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(in crate::viewer) enum View {
    #[default]
    Aerial,
    Map,
    /// On foot, at eye height.
    Ground,
}

/// What there is to look at.
pub(super) struct Stage<'a> {
    pub block: &'a Block,
    /// The first field's.
    pub surface: &'a Surface,
    pub to_sun: Vec3,
    /// Of each field's part of the window.
    pub aspect_ratio: f32,
}

impl View {
    /// It takes the shorter turn from `current`, and on foot it keeps near to what that looks at.
    pub(super) fn home(self, stage: &Stage, current: &Orbit, wind_from_deg: Option<f64>) -> Orbit {
        let Stage { block, surface, to_sun, aspect_ratio } = *stage;
        let orbit = |focus, yaw: f32, pitch, span| {
            let yaw = yaw + ((current.yaw - yaw) / TAU).round() * TAU;
            Orbit {
                focus,
                yaw,
                pitch,
                span,
                field_of_view: if self == Self::Map { MAP_FIELD_OF_VIEW } else { FIELD_OF_VIEW },
            }
        };
        let extent = block.extent;
        match self {
            Self::Map => orbit(Vec2::ZERO, 0.0, FRAC_PI_2, 1.06 * extent.y.max(extent.x / aspect_ratio)),
            Self::Ground => {
                let found =
                    standpoint::find(surface, block, current.focus, (0.5 * current.span).clamp(60.0, 200.0), to_sun);
                let yaw = (found.summit - found.ground).normalize_or(Vec2::NEG_Y).angle_to(Vec2::NEG_Y);
                orbit(found.ground, yaw, 0.1, 0.0)
            }
            Self::Aerial if block.has_horizon => {
                let yaw = aerial_yaw(wind_from_deg);
                let cells_across = (Vec2::from_angle(yaw).abs() * extent).max_element();
                let span = (0.68 * extent.element_product().sqrt()).max(1.2 * cells_across / aspect_ratio);
                // The horizon is near the top of the picture. A long lattice is an experiment, which is clearer from higher up.
                let is_long = extent.max_element() >= 2.0 * extent.min_element();
                orbit(Vec2::ZERO, yaw, if is_long { 0.6 } else { 0.34 }, span)
            }
            Self::Aerial => {
                let span = (0.9 * extent.y).max(1.35 * extent.x / aspect_ratio);
                // A narrow scene has height to spare, which a steeper view fills.
                let (spare, is_strip) = (1.0 - 0.9 * extent.y / span, extent.x > 4.0 * extent.y);
                let (yaw, pitch) = if is_strip { (0.08, 0.4) } else { (0.22 - 0.15 * spare, 0.66 + 0.55 * spare) };
                orbit(Vec2::from_angle(-yaw).rotate(Vec2::Y * 0.1 * extent.y), yaw, pitch, span)
            }
        }
    }
}

fn aerial_yaw(wind_from_deg: Option<f64>) -> f32 {
    let upwind_deg = wind_from_deg.unwrap_or(USUAL_HEADING_DEG);
    let off_deg = angle_between(upwind_deg, USUAL_HEADING_DEG).clamp(-MAX_OFF_UPWIND_DEG, MAX_OFF_UPWIND_DEG);
    -(upwind_deg + off_deg).to_radians() as f32
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::viewer::scene::downwind;

    #[test]
    fn the_first_view_never_faces_downwind() {
        for from_deg in (0..360).step_by(5).map(f64::from) {
            let heading = Vec2::from_angle(-aerial_yaw(Some(from_deg))).rotate(Vec2::NEG_Y);
            assert!(heading.dot(downwind(from_deg)) < 0.1, "{from_deg}");
        }
    }
}
