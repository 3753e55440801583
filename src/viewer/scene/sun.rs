//! Where the sun is: wherever the user has put it, or else where slip faces show best.

use bevy::prelude::*;

use crate::analysis::Winds;
use crate::figures::sun::Sun;
use crate::session::FieldSnapshot;
use crate::session::regime::angle_between;
use crate::viewer::session::Snapshot;

/// A sun that is dragged stops here, while it still lights the ground.
pub(in crate::viewer) const LOWEST_SUN_DEG: f32 = 2.0;
/// Low enough that a slip face shades itself with the sun up to [`MAX_OFF_WIND_DEG`] to one side of the wind.
const AUTOMATIC_ELEVATION_DEG: f32 = 15.0;
const MAX_OFF_WIND_DEG: f64 = 45.0;
/// These light the first view from its left and its right. A sun behind the camera would hide its own shadows.
const SIDE_LIGHTS_DEG: [f64; 2] = [292.0, 48.0];
const TURN_DEG_PER_SECOND: f32 = 90.0;
/// Each move casts the shadows anew. So while the simulation is short of time, the sun moves only by this much or more.
const HURRIED_TURN_DEG: f32 = 15.0;
/// The day is an equinox's, at the latitude of the Sahara's barchans.
const LATITUDE_DEG: f32 = 25.0;

#[derive(Resource, Default)]
pub(in crate::viewer) struct Daylight {
    /// The user's own sun.
    pub chosen: Option<Sun>,
    /// The sun of this frame.
    pub current: Sun,
}

/// The sun at a time of day, from 6 to 18 hours.
pub(in crate::viewer) fn sun_at(hour: f32) -> Sun {
    let ((west, noon), (south, up)) =
        ((15.0 * (hour - 12.0)).to_radians().sin_cos(), LATITUDE_DEG.to_radians().sin_cos());
    let elevation_deg = (noon * up).asin().to_degrees().max(LOWEST_SUN_DEG);
    Sun { from_deg: 180.0 + west.atan2(noon * south).to_degrees(), elevation_deg }
}

/// The time at which the day's sun is as high, on the same side of noon.
pub(in crate::viewer) fn hour_of(sun: Sun) -> f32 {
    let noon = (sun.elevation_deg.to_radians().sin() / LATITUDE_DEG.to_radians().cos()).min(1.0);
    12.0 + (noon.acos().to_degrees() / 15.0).copysign(sun.from_deg.rem_euclid(360.0) - 180.0)
}

/// Upwind, so that backs are lit and slip faces are in shade, and as near to a side light as that allows.
fn automatic(wind_from_deg: Option<f64>) -> Sun {
    let wind_deg = wind_from_deg.unwrap_or(SIDE_LIGHTS_DEG[0]);
    let [left, right] = SIDE_LIGHTS_DEG.map(|light_deg| angle_between(wind_deg, light_deg));
    let off_deg = if left.abs() <= right.abs() { left } else { right };
    let from_deg = (wind_deg + off_deg.clamp(-MAX_OFF_WIND_DEG, MAX_OFF_WIND_DEG)).rem_euclid(360.0).round();
    Sun { from_deg: from_deg as f32, elevation_deg: AUTOMATIC_ELEVATION_DEG }
}

/// The bearing that the wind comes from, or the seasons' resultant if they have one.
pub(super) fn prevailing_wind_deg(field: &FieldSnapshot) -> Option<f64> {
    match field.settings().wind.seasons.len() {
        0 | 1 => Some(field.breeze().from_deg),
        _ => Winds::under(field.settings(), field.step()).resultant_from_deg(),
    }
}

/// A paused desert draws few frames, so there the sun moves at once.
pub(super) fn move_sun(snapshot: Res<Snapshot>, time: Res<Time<Real>>, mut daylight: ResMut<Daylight>) {
    if let Some(chosen) = daylight.chosen {
        daylight.current = chosen;
        return;
    }
    let mut sun = automatic(prevailing_wind_deg(snapshot.first()));
    let (most_deg, was_deg) = (TURN_DEG_PER_SECOND * time.delta_secs(), daylight.current.from_deg);
    let turn_deg = angle_between(was_deg.into(), sun.from_deg.into()) as f32;
    sun.from_deg = match (snapshot.is_playing, snapshot.is_behind) {
        (true, true) if turn_deg.abs() < HURRIED_TURN_DEG => was_deg,
        (true, false) if turn_deg.abs() > most_deg => (was_deg + most_deg.copysign(turn_deg)).rem_euclid(360.0),
        _ => sun.from_deg,
    };
    daylight.current = sun;
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::viewer::scene::downwind;

    #[test]
    fn under_any_wind_the_back_is_lit_and_the_slip_face_is_in_shade() {
        for from_deg in (0..360).step_by(5).map(f64::from) {
            let to_sun = Vec3::from(automatic(Some(from_deg)).direction());
            let facing =
                |fall_deg: f32| (downwind(from_deg) * fall_deg.to_radians().tan()).extend(1.0).normalize().dot(to_sun);
            assert!(facing(-10.0) > 0.35 && facing(30.0) < -0.05, "{from_deg}");
        }
    }

    #[test]
    fn the_sun_rises_in_the_east_stands_in_the_south_and_tells_its_hour() {
        let [morning, noon, evening] = [6.0, 12.0, 17.0].map(sun_at);
        assert!((morning.from_deg - 90.0).abs() < 0.1 && morning.elevation_deg == 2.0);
        assert!((noon.from_deg - 180.0).abs() < 0.1 && (noon.elevation_deg - 65.0).abs() < 0.1);
        assert!((hour_of(evening) - 17.0).abs() < 0.01 && (hour_of(sun_at(8.5)) - 8.5).abs() < 0.01);
    }
}
