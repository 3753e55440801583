//! Works out, from where the camera is and what the user has chosen, how much of the desert to draw and how finely.

use bevy::prelude::*;

use super::atmosphere::Palette;
use super::block::has_horizon;
use super::tiles::Viewpoint;
use super::views::FIELD_OF_VIEW;
use super::{Block, Daylight, Quality, Rig};
use crate::derived::{Lighting, Request};
use crate::viewer::fields::{Fields, Wanted};
use crate::viewer::preferences::Preferences;
use crate::viewer::session::Snapshot;

/// The haze's distance on Earth, seen from the ground. From the air it grows with the altitude, so the view stays clear.
const HAZE_M: f32 = 1800.0;
const HAZE_ALTITUDES: f32 = 11.0;
/// A close-up spans this many of the camera's distances from its focus.
const CLOSE_UP_DISTANCES: f32 = 3.0;

/// Whether a periodic desert is drawn again beyond its edges.
#[derive(Resource, PartialEq)]
pub(in crate::viewer) struct Repeats(pub bool);

pub(super) fn update_viewpoint(
    rig: Res<Rig>,
    block: Res<Block>,
    fields: Fields,
    quality: Res<Quality>,
    wanted: Res<Wanted>,
    mut viewpoint: ResMut<Viewpoint>,
) {
    let Some(surface) = fields.surface(0) else { return };
    let (eye, stretch) = (rig.ordinary_eye(), wanted.lighting.vertical_scale);
    let above = |height: f32| eye.y - (height - block.datum) * stretch;
    // Dunes beside the camera may be nearer than the ground under it.
    let altitude = above(surface.highest).max(0.4 * above(block.height(surface, eye.xz()))).max(0.0);
    let visibility = Palette::of(surface.field.settings().world).visibility;
    let clear_distance = HAZE_M * block.metre * visibility + HAZE_ALTITUDES * eye.y.max(0.0) * visibility.sqrt();
    let range = match block.has_horizon {
        true => quality.choose(2.2, 3.5) * clear_distance,
        false => 4.0 * (eye.length() + block.extent.length()),
    };
    // The haze lifts as the lens narrows to the map's.
    let haze_distance = clear_distance * (FIELD_OF_VIEW / rig.current.field_of_view).min(3.0);
    *viewpoint = Viewpoint { ground: eye.xz(), altitude, haze_distance, range };
}

pub(super) fn update_wanted(
    (rig, block, quality, daylight): (Res<Rig>, Res<Block>, Res<Quality>, Res<Daylight>),
    (snapshot, repeats): (Res<Snapshot>, Res<Repeats>),
    preferences: Res<Preferences>,
    mut wanted: ResMut<Wanted>,
) {
    let (eye, focus) = (rig.ordinary_eye(), rig.current.focus);
    let request = Request {
        needs_wind: preferences.streaks || preferences.overlay.needs_wind(),
        has_plain: has_horizon(&snapshot, &preferences),
        may_repeat: repeats.0,
        is_coarse: *quality == Quality::Light,
        focus: block.exact_cell(focus),
        cells_across: CLOSE_UP_DISTANCES * eye.distance(focus.extend(0.0).xzy()),
    };
    let lighting = Lighting { sun: daylight.current, vertical_scale: preferences.vertical_scale };
    *wanted = Wanted { request, overlay: preferences.overlay, lighting };
}
