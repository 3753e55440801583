//! Finds a good place to stand: on sand if there is any, with a clear view across the wind to the tallest dune nearby.

use bevy::prelude::*;

use super::{Block, downwind};
use crate::derived::Surface;

/// The summit is sought on a grid of this many points each way from the middle.
const SEARCH_POINTS: i16 = 40;
const SIGHT_LINE_POINTS: u8 = 12;

pub(super) struct Standpoint {
    pub ground: Vec2,
    /// The point to face.
    pub summit: Vec2,
}

/// Looks within `radius` cells of `near`. `to_sun` is a direction over the ground.
pub(super) fn find(surface: &Surface, block: &Block, near: Vec2, radius: f32, to_sun: Vec2) -> Standpoint {
    let height = |ground: Vec2| block.height(surface, ground);
    let offsets = itertools::iproduct!(-SEARCH_POINTS..=SEARCH_POINTS, -SEARCH_POINTS..=SEARCH_POINTS);
    let points = offsets.map(|(east, south)| {
        block.clamp(near + Vec2::new(east.into(), south.into()) * radius / f32::from(SEARCH_POINTS))
    });
    // Of two that are alike, the nearer wins.
    let prominence =
        |ground: Vec2| (height(ground) - surface.lowest + 0.01) * (1.0 - 0.2 * ground.distance(near) / radius);
    let summit = best(points, prominence).unwrap_or(near);

    let (top, wind) =
        (height(summit), downwind(surface.winds_from_deg.first().copied().unwrap_or(surface.field.breeze().from_deg)));
    let relief = (top - surface.lowest).max(2.0);
    let merit = |ground: Vec2| {
        let (eye, away) = (height(ground) + block.eye_height(), (ground - summit).normalize_or_zero());
        let shares = (1..SIGHT_LINE_POINTS).map(|point| 0.7 * f32::from(point) / f32::from(SIGHT_LINE_POINTS));
        let hidden = shares.map(|share| height(ground.lerp(summit, share)) - eye.lerp(top, share)).fold(0.0, f32::max);
        let slope = Vec2::new(height(ground + Vec2::X), height(ground + Vec2::Y)) - height(ground);
        let sand = surface.region.interpolate(surface.sand(), block.exact_cell(ground));
        // A little downwind of abreast shows both the back and the slip face. A sun at one's back shows neither.
        let angle = -(away.dot(wind) - 0.35).abs() - 0.6 * (away.dot(to_sun) + 0.3).abs();
        (sand / (0.15 * relief)).min(1.0) + 1.5 * angle - 8.0 * hidden / relief - 4.0 * (slope.length() - 0.25).max(0.0)
    };
    let around = itertools::iproduct!(0..36_u8, [6.0, 7.0, 5.0, 8.5]).map(|(turn, heights)| {
        block.clamp(summit + Vec2::from_angle(f32::from(turn) * 10_f32.to_radians()) * heights * relief)
    });
    Standpoint { ground: best(around, merit).unwrap_or(summit), summit }
}

fn best(points: impl Iterator<Item = Vec2>, merit: impl Fn(Vec2) -> f32) -> Option<Vec2> {
    points
        .map(|point| (point, merit(point)))
        .max_by(|(_, one), (_, other)| one.total_cmp(other))
        .map(|(point, _)| point)
}
