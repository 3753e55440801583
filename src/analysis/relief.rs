//! The smoothed height above the floor between dunes, and how much of it is more than noise.

use super::Snapshot;
use super::frame::Frame;
use super::vector::{MeanAxis, dot, length};

/// The share of a field that lies below its floor.
const FLOOR_QUANTILE: f64 = 0.02;
/// A field has a plain when its middle cells differ by less than this share of what rises above them.
const PLAIN_SHARE: f32 = 0.04;
/// A dune stands this many times the roughness above the floor. Random slabs reach about 3.
const DUNE_ROUGHNESSES: f32 = 6.0;
/// And where the depth of sand is known, this many height units.
const DUNE_HEIGHT_UNITS: f32 = 4.0;
/// Or only this many if the pattern runs one way, as noise does not.
const ORDERED_DUNE_HEIGHT_UNITS: f32 = 1.5;
/// A dune's outline is this many times the roughness up, which clears the streams of loose slabs that leave horns.
const OUTLINE_ROUGHNESSES: f32 = 2.5;
/// And at least this share of the dunes' typical height.
const OUTLINE_SHARE: f32 = 0.1;
/// Slopes count towards the grain only up to this share of the typical height a cell.
const GRAIN_SLOPE_SHARE: f64 = 0.003;

pub(super) struct Relief {
    pub frame: Frame,
    /// Height above the floor, for each cell.
    pub heights: Vec<f32>,
    pub top: f32,
    /// The mean height of the sand above the floor.
    typical: f32,
    /// The height at which dunes are outlined.
    pub outline: f32,
    /// The height that a summit needs to be a dune.
    pub least_dune: f32,
}

impl Relief {
    pub fn of(snapshot: &Snapshot, is_ordered: bool) -> Self {
        let frame = snapshot.frame;
        let mut heights = frame.blurred(&snapshot.depth, 1);
        let floor = floor(&heights);
        // Both means are weighted by height, so that the amount of empty ground between dunes changes neither.
        let (mut weight, mut squares, mut residuals, mut top) = (f64::MIN_POSITIVE, 0.0, 0.0, 0.0_f32);
        for (height, &raw) in heights.iter_mut().zip(&snapshot.depth) {
            let residual = f64::from(raw - *height);
            *height = (*height - floor).max(0.0);
            top = top.max(*height);
            let above = f64::from(*height);
            weight += above;
            squares += above * above;
            residuals += above * residual.abs();
        }
        let (typical, roughness) = ((squares / weight) as f32, (residuals / weight) as f32);
        let rounding = 1e-5 * snapshot.max_height.abs() as f32 + f32::MIN_POSITIVE;
        let least = match snapshot.bare_fraction {
            None => rounding,
            Some(_) if is_ordered => ORDERED_DUNE_HEIGHT_UNITS,
            Some(_) => DUNE_HEIGHT_UNITS,
        };
        let outline = (OUTLINE_ROUGHNESSES * roughness).max(OUTLINE_SHARE * typical);
        Self {
            frame,
            heights,
            top,
            typical,
            outline,
            least_dune: (DUNE_ROUGHNESSES * roughness).max(2.0 * outline).max(least),
        }
    }

    /// The line along which the ground mostly slopes. A faint ridge counts as much as a tall one, so that the thin
    /// arms of a hairpin show beside its nose.
    pub fn grain(&self) -> MeanAxis {
        let (width, columns) = (self.frame.sides[0], self.frame.triples(0));
        let mut grain = MeanAxis::default();
        for rows in self.frame.triples(1).into_iter().step_by(2) {
            let [north, row, south] = rows.map(|row| &self.heights[row * width..]);
            for &[west, x, east] in columns.iter().step_by(2) {
                let rise = [f64::from(row[east] - row[west]) / 2.0, f64::from(south[x] - north[x]) / 2.0];
                grain.add(rise, length(rise).min(GRAIN_SLOPE_SHARE * f64::from(self.typical)));
            }
        }
        grain
    }

    pub fn has_dunes(&self) -> bool {
        self.top >= self.least_dune
    }
}

/// The level of the plain if there is one, since a dune on a sheet scours hollows below it. Otherwise the troughs'.
fn floor(heights: &[f32]) -> f32 {
    let [troughs, low, middle, high] = [FLOOR_QUANTILE, 0.35, 0.5, 0.65].map(|share| quantile(heights, share));
    let top = heights.iter().copied().fold(middle, f32::max);
    if high - low < PLAIN_SHARE * (top - middle) { middle } else { troughs }
}

/// The value that `share` of `values` lie below, from a sample of a large list.
pub(super) fn quantile(values: &[f32], share: f64) -> f32 {
    // A prime stride does not fall into step with the rows.
    let stride = if values.len() > 1 << 16 { 13 } else { 1 };
    let mut sample: Vec<f32> = values.iter().copied().step_by(stride).collect();
    let rank = (share * (sample.len() - 1) as f64) as usize;
    *sample.select_nth_unstable_by(rank, f32::total_cmp).1
}

/// A plane through the low ground, level along any axis that wraps. Each fit leaves out what stood above the last,
/// so that a dune to one side does not tilt it.
pub(super) fn floor_plane(surface: &[f32], frame: Frame) -> Vec<f32> {
    let place = |cell: usize| frame.place(cell).map(f64::from);
    let mut plane = vec![f32::MAX; surface.len()];
    for _ in 0..3 {
        let low = || (0..surface.len()).filter(|&cell| surface[cell] <= plane[cell]);
        let count = low().count() as f64;
        if count == 0.0 {
            break;
        }
        let [mean_x, mean_y, mean_height] = low()
            .fold([0.0; 3], |[x, y, h], cell| [x + place(cell)[0], y + place(cell)[1], h + f64::from(surface[cell])])
            .map(|sum| sum / count);
        let tilts = frame.wraps.map(|wraps| f64::from(!wraps));
        let offset = |cell: usize| [(place(cell)[0] - mean_x) * tilts[0], (place(cell)[1] - mean_y) * tilts[1]];
        // The small start keeps the equations solvable along an axis with no spread.
        let [xx, xy, yy, xh, yh] = low().fold([1e-6, 0.0, 1e-6, 0.0, 0.0], |[xx, xy, yy, xh, yh], cell| {
            let ([x, y], h) = (offset(cell), f64::from(surface[cell]) - mean_height);
            [xx + x * x, xy + x * y, yy + y * y, xh + x * h, yh + y * h]
        });
        let determinant = xx * yy - xy * xy;
        if determinant <= 0.0 {
            break;
        }
        let rise = [(xh * yy - yh * xy) / determinant, (yh * xx - xh * xy) / determinant];
        plane = (0..surface.len()).map(|cell| (mean_height + dot(rise, offset(cell))) as f32).collect();
    }
    plane
}
