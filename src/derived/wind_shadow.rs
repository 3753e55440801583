//! The wind shadow that is drawn. It is cast from the smoothed surface, so the shadows of single slabs do not show.

use super::Plane;
use crate::analysis::Winds;
use crate::figures::shadow::{self, Beam};
use crate::session::FieldSnapshot;
use crate::session::regime::Regime;
use crate::sim::{Description, downwind};

/// For a model whose rules have no wind shadow: Werner's (1995) angle.
const USUAL_SHADOW_DEG: f64 = 15.0;
/// Seasons shorter than this are drawn all at once, since one after another they would strobe.
/// A record's winds are drawn as their mean over this many steps.
const STROBING_SEASON_STEPS: u64 = 12;
const MAX_SEASONS_AT_ONCE: usize = 4;
/// Depths are held above this, so that they fit a half float.
const MIN_DEPTH_CELLS: f32 = -2.0;

/// How steeply the drawn shadow falls behind a crest. It is short of 90°, so that its tangent is finite.
pub(crate) fn drawn_shadow_deg(model: &Description) -> f64 {
    model.wind_shadow_deg.unwrap_or(USUAL_SHADOW_DEG).min(89.0)
}

/// The bearings of the winds to draw now. A calm has none.
pub(super) fn drawn_winds(field: &FieldSnapshot) -> Vec<f64> {
    let (wind, breeze) = (&field.settings().wind, field.breeze());
    let would_strobe = || {
        wind.seasons.len() <= MAX_SEASONS_AT_ONCE
            && wind.seasons.iter().all(|season| season.steps < STROBING_SEASON_STEPS)
    };
    match breeze.season {
        _ if wind.strength == 0.0 => Vec::new(),
        Some(now) if would_strobe() => {
            wind.seasons.iter().map(|season| season.from_deg + breeze.from_deg - wind.seasons[now].from_deg).collect()
        }
        Some(_) if Regime::of(wind) == Regime::Record => {
            let steps = field.step().saturating_sub(STROBING_SEASON_STEPS)..=field.step();
            let recent = steps.map(|step| (wind.at(step, field.settings().seed).from_deg, 1.0));
            vec![Winds::new(recent).resultant_from_deg().unwrap_or(breeze.from_deg)]
        }
        _ => vec![breeze.from_deg],
    }
}

/// How far the highest of these winds' shadows stands above each texel. A shadow falls by `fall` in each texel.
pub(super) fn cast(heights: &Plane, relief: f32, winds_from_deg: &[f64], fall: f32, wraps: bool) -> Plane {
    let depths = winds_from_deg.iter().map(|&from_deg| {
        let direction = downwind(from_deg).map(|part| part as f32);
        shadow::depths(heights, relief, Beam { direction, fall, min_depth: MIN_DEPTH_CELLS }, wraps)
    });
    let deepest = depths.reduce(|mut deepest, other| {
        deepest.cells_mut().iter_mut().zip(other.cells()).for_each(|(depth, other)| *depth = depth.max(*other));
        deepest
    });
    deepest.unwrap_or_else(|| Plane::filled(heights.width(), heights.height(), MIN_DEPTH_CELLS))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_shades_the_ground_downwind_of_it_and_round_a_periodic_edge() {
        let heights =
            Plane::from_fn(64, 48, |column, row| if column >= 54 && (20..30).contains(&row) { 5.0 } else { 0.0 });
        let shaded = |from_deg: f64, wraps: bool, cell| cast(&heights, 5.0, &[from_deg], 0.5, wraps)[cell] > 0.0;
        assert!(shaded(270.0, true, (8, 25)) && !shaded(270.0, true, (10, 25)) && !shaded(270.0, false, (3, 25)));
        assert!(shaded(180.0, false, (58, 12)) && !shaded(180.0, false, (58, 32)));
        assert!(shaded(60.0, false, (49, 29)) && !shaded(60.0, false, (49, 19)));
    }
}
