//! Prepares a profile for meshing, and sizes the domain around it.
//!
//! Nothing here depends on the resolution, so that every grid solves the same problem.

use super::{AirflowError, Profile, Vector};

/// 45°. Steeper ground shears the cells too far.
const MAX_SLOPE: f64 = 1.0;
/// A profile is refused if ramps would cover more than this fraction of its length.
const MAX_RAMP_SHARE: f64 = 0.5;
/// The ground is rough where it turns by this much and back again within a few of the narrowest columns.
const MAX_ZIGZAG_RAD: f64 = 0.15;
const MAX_COLUMNS: usize = 520;
/// The most that the ground should turn from one column to the next.
const TURN_PER_COLUMN_RAD: f64 = 0.1;
/// How much wider a column may be than its neighbour, as a fraction.
const WIDENING: f64 = 0.12;
/// The paper's domain: 30 m, or five times its dune.
const MIN_DEPTH_M: f64 = 30.0;
const DEPTH_IN_RELIEFS: f64 = 5.0;
/// Columns stay narrow for this many times the relief past the profile's end, where the last eddy lies.
const WAKE_IN_RELIEFS: f64 = 10.0;

/// The ground that the solver uses, and the domain's dimensions.
pub(super) struct SmoothedBed {
    pub ground: Profile,
    /// The first and last distance of the original profile.
    pub span_m: [f64; 2],
    /// From the lowest ground to the highest, or a small length if the ground is flat.
    pub relief_m: f64,
    /// From the lowest ground to the top of the domain.
    pub depth_m: f64,
    /// The narrowest column at the viewer's resolution.
    pub finest_m: f64,
    pub notices: Vec<String>,
}

impl SmoothedBed {
    pub fn new(profile: &Profile) -> Result<Self, AirflowError> {
        let (span_m, [low_m, high_m]) = (profile.span_m(), profile.height_range_m());
        let length_m = span_m[1] - span_m[0];
        let relief_m = (high_m - low_m).max(length_m / 200.0).max(0.5);
        let mut bed = Self {
            ground: profile.clone(),
            span_m,
            relief_m,
            // Over a long profile, the wakes of many dunes need room to spread.
            depth_m: MIN_DEPTH_M.max(DEPTH_IN_RELIEFS * relief_m).max(length_m / 8.0),
            finest_m: (relief_m / 16.0).min(length_m / 32.0).max(length_m / 1000.0),
            notices: Vec::new(),
        };
        bed.ramp_cliffs()?;
        bed.smooth();
        Ok(bed)
    }

    /// Fills in ramps below slopes that are too steep. That keeps their top edges, where the flow separates.
    fn ramp_cliffs(&mut self) -> Result<(), AirflowError> {
        let points = self.ground.points_m();
        let excess_m = |pair: &[Vector]| (pair[1][1] - pair[0][1]).abs() - MAX_SLOPE * (pair[1][0] - pair[0][0]);
        if points.windows(2).all(|pair| excess_m(pair) < 1e-6) {
            return Ok(());
        }
        let limit_deg = MAX_SLOPE.atan().to_degrees();
        let refusal = AirflowError::Profile(format!(
            "most of the profile is steeper than {limit_deg:.0}°; are its distances and heights both in metres?"
        ));
        let length_m = self.span_m[1] - self.span_m[0];
        if self.relief_m > MAX_SLOPE * length_m {
            return Err(refusal);
        }
        let mut ramped = self.samples(self.relief_m / MAX_SLOPE, |x| self.ground.height_m(x));
        ramped.extend(points);
        ramped.sort_by(|a, b| a[0].total_cmp(&b[0]));
        limit_slope(&mut ramped, -MAX_SLOPE, f64::max);
        let ramped = Profile::new_unchecked(ramped);
        let fills = self.samples(0.0, |x| ramped.height_m(x) - self.ground.height_m(x));
        let buried = fills.iter().filter(|fill| fill[1] > 0.05 * self.relief_m).count();
        if buried as f64 > MAX_RAMP_SHARE * fills.len() as f64 {
            return Err(refusal);
        }
        self.replace(ramped, &format!("Ground steeper than {limit_deg:.0}° was smoothed into ramps"));
        Ok(())
    }

    /// Blurs the ground over increasing lengths, until the grid can resolve it.
    fn smooth(&mut self) {
        let (mut radius_m, mut smoothed) = (0.0, self.ground.clone());
        while self.is_rough(&smoothed) || self.columns_over(&smoothed, 1.0).len() > MAX_COLUMNS {
            radius_m = f64::max(1.25 * radius_m, self.finest_m);
            // Three running means are close to a Gaussian.
            smoothed = (0..3).fold(self.ground.clone(), |ground, _| {
                Profile::new_unchecked(
                    self.samples(self.relief_m + 3.0 * radius_m, |x| ground.mean_height_m(x, radius_m)),
                )
            });
        }
        if radius_m > 0.0 {
            let what = format!("The profile is too rough for the grid, and was smoothed over {:.1} m", 2.0 * radius_m);
            self.replace(smoothed, &what);
        }
    }

    /// Replaces the ground, and adds a notice that starts with `what` and says how much it changed.
    fn replace(&mut self, ground: Profile, what: &str) {
        let changes = (self.ground.points_m().iter().map(|&[x, z]| ground.height_m(x) - z))
            .chain(ground.points_m().iter().map(|&[x, z]| self.ground.height_m(x) - z));
        let change_m = changes.map(f64::abs).fold(0.0, f64::max);
        self.notices.push(format!("{what}, which changed its height by up to {change_m:.2} m."));
        self.ground = ground;
    }

    /// `value` at every `finest_m`, to at least `margin_m` beyond both ends.
    fn samples(&self, margin_m: f64, value: impl Fn(f64) -> f64) -> Vec<Vector> {
        let steps = |length_m: f64| (length_m / self.finest_m).ceil() as i64;
        (-steps(margin_m)..=steps(self.span_m[1] - self.span_m[0] + margin_m))
            .map(|step| self.span_m[0] + step as f64 * self.finest_m)
            .map(|x| [x, value(x)])
            .collect()
    }

    /// The change of slope angle at each sample: positive in a hollow, and negative on a crest.
    fn turns_rad(&self, ground: &Profile, margin_m: f64) -> Vec<Vector> {
        let angle = |x: f64| ((ground.height_m(x + self.finest_m) - ground.height_m(x)) / self.finest_m).atan();
        self.samples(margin_m, |x| angle(x) - angle(x - self.finest_m))
    }

    fn is_rough(&self, ground: &Profile) -> bool {
        self.turns_rad(ground, self.relief_m).windows(4).any(|turns| {
            let turned = |sign: f64| turns.iter().map(|turn| (sign * turn[1]).max(0.0)).sum::<f64>();
            turned(1.0).min(turned(-1.0)) > MAX_ZIGZAG_RAD
        })
    }

    /// The distances of the grid's vertical lines, from the inlet to the outlet.
    pub fn columns_m(&self, refinement: f64) -> Vec<f64> {
        self.columns_over(&self.ground, refinement)
    }

    fn columns_over(&self, ground: &Profile, refinement: f64) -> Vec<f64> {
        let widths = self.column_widths(ground);
        let [first_m, last_m] = widths.span_m();
        let width_m = |x: f64| (widths.height_m(x) + WIDENING * (first_m - x).max(x - last_m).max(0.0)) / refinement;
        // One line stands on the summit, so that a sharp crest keeps its full height.
        let summit = ground.points_m().iter().max_by(|a, b| a[1].total_cmp(&b[1]));
        let summit_m = summit.map_or(first_m, |point| point[0]);
        let march = |sign: f64, end_m: f64| {
            let next = move |x: f64| x + sign * width_m(x + sign * width_m(x) / 2.0);
            std::iter::successors(Some(summit_m), move |&x| (sign * (end_m - x) > 0.0).then(|| next(x)))
        };
        // The ground disturbs the pressure for about one depth of the domain, each way.
        let inlet_m = self.span_m[0].min(summit_m) - 3.0 * self.depth_m;
        let mut columns_m: Vec<f64> = march(-1.0, inlet_m).skip(1).collect();
        columns_m.reverse();
        columns_m.extend(march(1.0, last_m.max(summit_m) + 3.0 * self.depth_m));
        columns_m
    }

    /// Column width as a function of distance: narrow where the ground bends, and changing gradually.
    fn column_widths(&self, ground: &Profile) -> Profile {
        let widest_m = (self.relief_m / 3.0).max((self.span_m[1] - self.span_m[0]) / 200.0).max(self.finest_m);
        let mut widths = self.turns_rad(ground, WAKE_IN_RELIEFS * self.relief_m);
        widths.retain(|sample| sample[0] >= self.span_m[0] - self.relief_m);
        for [_, value] in &mut widths {
            // The air is slow in hollows, so they matter less than crests.
            let turn_rad = if *value < 0.0 { -*value } else { *value / 4.0 };
            *value = (self.finest_m * TURN_PER_COLUMN_RAD / turn_rad.abs()).clamp(self.finest_m, widest_m);
        }
        limit_slope(&mut widths, WIDENING, f64::min);
        Profile::new_unchecked(widths)
    }
}

/// Replaces each point's value by the `pick` (min or max) of itself and the lines of `slope` drawn from the others.
fn limit_slope(points: &mut [Vector], slope: f64, pick: fn(f64, f64) -> f64) {
    let count = points.len();
    for (from, to) in (1..count).map(|n| (n - 1, n)).chain((1..count).rev().map(|n| (n, n - 1))) {
        points[to][1] = pick(points[to][1], points[from][1] + slope * (points[to][0] - points[from][0]).abs());
    }
}
