//! The smoothed height above the floor between dunes, and how much of it is more than noise.

use super::Snapshot;
use super::frame::Frame;

/// The share of a field that lies below its floor.
const FLOOR_QUANTILE: f64 = 0.02;
/// A dune stands this many times the roughness above the floor. Random slabs reach about 3.
const DUNE_ROUGHNESSES: f32 = 6.0;
/// And where the depth of sand is known, this many height units.
const DUNE_HEIGHT_UNITS: f32 = 4.0;
/// A dune's outline is this many times the roughness up, which clears the streams of loose slabs that leave horns.
const OUTLINE_ROUGHNESSES: f32 = 2.5;
/// And at least this share of the dunes' typical height.
const OUTLINE_SHARE: f32 = 0.1;

pub(super) struct Relief {
    pub frame: Frame,
    /// Height above the floor, for each cell.
    pub heights: Vec<f32>,
    pub top: f32,
    /// The height at which dunes are outlined.
    pub outline: f32,
    /// The height that a summit needs to be a dune.
    pub least_dune: f32,
}

impl Relief {
    pub fn of(snapshot: &Snapshot) -> Self {
        let frame = snapshot.frame;
        let mut heights = frame.blurred(&snapshot.depth, 1);
        let floor = quantile(&heights, FLOOR_QUANTILE);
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
        let least = if snapshot.bare_fraction.is_some() { DUNE_HEIGHT_UNITS } else { rounding };
        let outline = (OUTLINE_ROUGHNESSES * roughness).max(OUTLINE_SHARE * typical);
        Self { frame, heights, top, outline, least_dune: (DUNE_ROUGHNESSES * roughness).max(2.0 * outline).max(least) }
    }

    pub fn has_dunes(&self) -> bool {
        self.top >= self.least_dune
    }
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
        plane = (0..surface.len()).map(|cell| (mean_height + super::vector::dot(rise, offset(cell))) as f32).collect();
    }
    plane
}
