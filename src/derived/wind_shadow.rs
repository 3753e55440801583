//! The wind shadow that is drawn. It is cast from the smoothed surface, so the shadows of single slabs do not show.

use super::filters::{Plane, offset_index, transposed};
use crate::analysis::Winds;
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
        let [east, south] = downwind(from_deg).map(|part| part as f32);
        if south.abs() >= east.abs() {
            cast_down_columns(heights, relief, [east, south], fall, wraps)
        } else {
            transposed(&cast_down_columns(&transposed(heights), relief, [south, east], fall, wraps))
        }
    });
    let deepest = depths.reduce(|mut deepest, other| {
        deepest.cells_mut().iter_mut().zip(other.cells()).for_each(|(depth, other)| *depth = depth.max(*other));
        deepest
    });
    deepest.unwrap_or_else(|| Plane::filled(heights.width(), heights.height(), MIN_DEPTH_CELLS))
}

/// Carries the top of the shadow from row to row, shifting it sideways as the wind does.
fn cast_down_columns(heights: &Plane, relief: f32, [across, down]: [f32; 2], fall: f32, wraps: bool) -> Plane {
    let (width, height) = (heights.width(), heights.height());
    let (shift, fall) = ((across / down).abs(), fall / down.abs());
    // On a periodic lattice it starts this many rows early, to bring in shadows from across the edge.
    let lead_rows = if wraps { ((relief / fall) as usize + 1).min(height.max(256)) } else { 0 };
    let mut depths = Plane::filled(width, height, 0.0);
    // The higher of shadow and surface in the previous row, with one more texel at each end.
    let mut tops = vec![f32::MIN / 4.0; width + 2];
    let mut shadow = vec![0.0; width];
    for count in 0..lead_rows + height {
        let row = offset_index(count, -(lead_rows as isize), height, true);
        let row = if down > 0.0 { row } else { height - 1 - row };
        tops[0] = tops[1 + offset_index(0, -1, width, wraps)];
        tops[width + 1] = tops[1 + offset_index(width, 0, width, wraps)];
        let upwind_side = &tops[if across > 0.0 { 0 } else { 2 }..];
        for ((shadow, straight), side) in shadow.iter_mut().zip(&tops[1..]).zip(upwind_side) {
            *shadow = straight + shift * (side - straight) - fall;
        }
        let depths = &mut depths.cells_mut()[row * width..][..width];
        for (((top, depth), &shadow), &ground) in tops[1..].iter_mut().zip(depths).zip(&shadow).zip(heights.row(row)) {
            (*top, *depth) = (if shadow > ground { shadow } else { ground }, (shadow - ground).max(MIN_DEPTH_CELLS));
        }
    }
    depths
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
