//! The strata of a whole field: in each column, the past surfaces that no later one has cut away.
//!
//! The wind erodes most of every surface, so this is far smaller than the copies of the field that it is made from.

use super::section::{self, Ends, WEIGHTS_ALONG};
use super::strata::{Bed, Moment};
use crate::sim::{Layer, Settings, Simulation};

/// A thinner bed is left to the one above it. This is a share of the model's least height.
const MIN_THICKNESS_SHARE: f64 = 0.25;
/// Heights are kept no finer than this many to the thinnest bed, so that they compress well.
const UNITS_PER_MIN_THICKNESS: f64 = 4.0;
/// How far a surface may lie above what is interpolated between columns, as a share of their spacing.
const INTERPOLATION_SLACK: f32 = 0.5;

/// Where one past surface lies in one column.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Point {
    /// An index into the moments, so 0 is the newest.
    pub age: u16,
    pub height_units: u16,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct BuriedSurfaces {
    /// There is a column under every this many cells each way, from the north-west corner.
    pub stride_cells: usize,
    pub height_unit_cells: f64,
    /// Newest first.
    pub moments: Vec<Moment>,
    /// Where each column begins in `points`, row by row, and then where the last one ends.
    pub starts: Vec<u32>,
    /// Each column from its top, of age 0, downwards. A surface that has no point was cut down to the point above.
    pub points: Vec<Point>,
}

impl BuriedSurfaces {
    /// 1024². A larger lattice has a column for every few cells.
    pub const MAX_COLUMNS: usize = 1 << 20;
    /// Past either of these, beds are merged in pairs.
    pub const MAX_MOMENTS: usize = 2048;
    pub const MAX_POINTS: usize = 1 << 23;

    /// How many columns there are from west to east, and from north to south.
    pub fn sides(settings: &Settings, stride_cells: usize) -> [usize; 2] {
        [settings.lattice.width, settings.lattice.height].map(|cells| cells.div_ceil(stride_cells))
    }

    /// From copies of one field, oldest first, and what lay under the oldest. `None` if nothing is buried.
    pub fn gather(earlier: Option<&Self>, past: &[&Simulation]) -> Option<Self> {
        Self::gather_within(earlier, past, Self::MAX_COLUMNS, Self::MAX_POINTS)
    }

    fn gather_within(
        earlier: Option<&Self>,
        past: &[&Simulation],
        max_columns: usize,
        max_points: usize,
    ) -> Option<Self> {
        let (&present, settings) = (past.last()?, past.last()?.settings());
        let fits = |&stride: &usize| Self::sides(settings, stride).iter().product::<usize>() <= max_columns;
        let stride_cells = earlier.map(|earlier| earlier.stride_cells).or_else(|| (1..).find(fits))?;
        let ([columns, rows], mut reader) =
            (Self::sides(settings, stride_cells), RowReader::new(settings, stride_cells));
        let min_thickness = MIN_THICKNESS_SHARE * settings.description().least_height * settings.height_unit_cells();
        let highest = (0..rows).map(|row| reader.read(present, row).iter().copied().fold(0.0, f32::max));
        let height_unit_cells = f64::max(
            f64::from(highest.fold(0.0, f32::max)) / f64::from(u16::MAX),
            min_thickness / UNITS_PER_MIN_THICKNESS,
        );
        let moments = moments(earlier, past);
        let mut gathered = Self { stride_cells, height_unit_cells, moments, starts: vec![0], points: Vec::new() };
        let (mut stacks, mut merges) = (vec![Stack::default(); columns], 0);
        for row in 0..rows {
            stacks.iter_mut().for_each(Stack::clear);
            for (age, simulation) in past.iter().rev().enumerate() {
                for (stack, &height) in stacks.iter_mut().zip(reader.read(simulation, row)) {
                    stack.offer(age, height, min_thickness as f32);
                }
            }
            for (column, stack) in stacks.iter_mut().enumerate() {
                for (age, height) in earlier.iter().flat_map(|earlier| earlier.column(row * columns + column)) {
                    stack.offer(past.len() + age, height, min_thickness as f32);
                }
                gathered.push_column(stack.surfaces.iter().map(|&(age, height)| Point {
                    age: age.div_ceil(1 << merges) as u16,
                    height_units: (f64::from(height) / height_unit_cells).round() as u16,
                }));
            }
            while gathered.points.len() > max_points || gathered.moments.len() > Self::MAX_MOMENTS {
                gathered.merge_pairs();
                merges += 1;
            }
        }
        (gathered.points.len() > columns * rows).then_some(gathered)
    }

    /// The age of each surface in a column and its height in cell sides, from the top down.
    fn column(&self, index: usize) -> impl Iterator<Item = (usize, f32)> {
        let points = &self.points[self.starts[index] as usize..self.starts[index + 1] as usize];
        points.iter().map(|point| (point.age.into(), (f64::from(point.height_units) * self.height_unit_cells) as f32))
    }

    /// Of points of one age, the lowest is kept.
    fn push_column(&mut self, points: impl Iterator<Item = Point>) {
        let start = self.points.len();
        for point in points {
            match self.points[start..].last_mut() {
                Some(above) if above.age == point.age => *above = point,
                _ => self.points.push(point),
            }
        }
        self.starts.push(self.points.len() as u32);
    }

    /// Drops every other surface, but neither the newest nor the oldest.
    fn merge_pairs(&mut self) {
        let oldest = self.moments.len() - 1;
        self.moments = (0..=oldest.div_ceil(2)).map(|age| self.moments[oldest.min(2 * age)]).collect();
        let (starts, points) = (std::mem::replace(&mut self.starts, vec![0]), std::mem::take(&mut self.points));
        for &[start, end] in starts.array_windows() {
            let column = points[start as usize..end as usize].iter();
            self.push_column(column.map(|&point| Point { age: point.age.div_ceil(2), ..point }));
        }
    }

    /// The beds along a line, oldest first. Where one reaches the surface it stands a little too high, so that the
    /// field's true surface cuts it and leaves no skin of other sand.
    pub(super) fn beds(&self, ends: Ends, settings: &Settings) -> Vec<Bed> {
        let ([columns, rows], edges) = (Self::sides(settings, self.stride_cells), settings.lattice.edges);
        let (count, place) = (section::sample_count(ends), section::places(ends));
        // With the smoothing of `RowReader`, this comes to that of a section.
        let sides: &[f64] = if settings.description().is_smooth { &[0.0] } else { &[-1.0, 0.0, 1.0] };
        // For each age, how far the surface there lies above that of the next younger age.
        let mut rises = vec![vec![0.0; count]; self.moments.len()];
        for (sample, &side) in itertools::iproduct!(0..count, sides) {
            let [x, y] = place(sample as isize, side).map(|cells| cells / self.stride_cells as f64);
            for ((column, across), (row, down)) in
                itertools::iproduct!(section::neighbours(x, columns, edges), section::neighbours(y, rows, edges))
            {
                let (weight, mut above) = (across * down / sides.len() as f32, 0.0);
                for (age, height) in self.column(row * columns + column) {
                    rises[age][sample] += weight * (height - std::mem::replace(&mut above, height));
                }
            }
        }
        let (surface, slack) = (rises[0].clone(), INTERPOLATION_SLACK * self.stride_cells as f32);
        let (mut heights, mut beds) = (vec![0.0; count], Vec::<Bed>::new());
        for (rises, &Moment { step, from_deg }) in rises.iter().zip(&self.moments) {
            heights.iter_mut().zip(rises).for_each(|(height, rise)| *height += rise);
            let top =
                heights.iter().zip(&surface).map(|(&top, &surface)| if top < surface { top } else { top + slack });
            beds.push(Bed { top: top.collect(), step, from_deg });
        }
        beds.reverse();
        beds
    }
}

/// Newest first.
fn moments(earlier: Option<&BuriedSurfaces>, past: &[&Simulation]) -> Vec<Moment> {
    let mut moments = Vec::from_iter(earlier.iter().flat_map(|earlier| earlier.moments.iter().rev().copied()));
    for simulation in past {
        moments.push(Moment::of(simulation, moments.last().map(|last| last.step)));
    }
    moments.reverse();
    moments
}

/// One column, while it is being filled from the newest surface to the oldest.
#[derive(Clone, Default)]
struct Stack {
    /// Each one's age, and its height in cell sides.
    surfaces: Vec<(usize, f32)>,
    /// An older surface has to be under this to be kept.
    ceiling_cells: f32,
}

impl Stack {
    fn clear(&mut self) {
        self.surfaces.clear();
        self.ceiling_cells = f32::INFINITY;
    }

    fn offer(&mut self, age: usize, height_cells: f32, min_thickness_cells: f32) {
        if height_cells < self.ceiling_cells {
            self.surfaces.push((age, height_cells));
            self.ceiling_cells = height_cells - min_thickness_cells;
        }
    }
}

/// Reads the surface over a row of columns, in cell sides.
struct RowReader {
    stride_cells: usize,
    /// One row of the lattice.
    raw: Vec<f32>,
    /// The weighted sum of three, with one more cell at each end.
    blended: Vec<f32>,
    heights: Vec<f32>,
}

impl RowReader {
    fn new(settings: &Settings, stride_cells: usize) -> Self {
        let width = settings.lattice.width;
        Self { stride_cells, raw: vec![0.0; width], blended: vec![0.0; width + 2], heights: Vec::new() }
    }

    /// Single slabs are smoothed away first, or every passing dimple would be kept as erosion.
    fn read(&mut self, simulation: &Simulation, row: usize) -> &[f32] {
        let (settings, row) = (simulation.settings(), row * self.stride_cells);
        let (lattice, unit_cells) = (&settings.lattice, settings.height_unit_cells() as f32);
        self.heights.clear();
        if settings.description().is_smooth {
            simulation.read_row(Layer::Surface, row, &mut self.raw);
            self.heights.extend(self.raw.iter().step_by(self.stride_cells).map(|height| height * unit_cells));
            return &self.heights;
        }
        self.blended.fill(0.0);
        for (offset, weight) in [-1.0, 0.0, 1.0].into_iter().zip(WEIGHTS_ALONG) {
            let near = section::inside(row as f64 + offset, lattice.height, lattice.edges);
            simulation.read_row(Layer::Surface, near, &mut self.raw);
            self.blended[1..].iter_mut().zip(&self.raw).for_each(|(sum, height)| *sum += weight * unit_cells * height);
        }
        for end in [0, lattice.width + 1] {
            self.blended[end] = self.blended[1 + section::inside(end as f64 - 1.0, lattice.width, lattice.edges)];
        }
        let [west, middle, east] = WEIGHTS_ALONG;
        let windows = self.blended.array_windows().step_by(self.stride_cells);
        self.heights.extend(windows.map(|[left, own, right]| west * left + middle * own + east * right));
        &self.heights
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::{FieldStrata, Strata};
    use crate::scenario::Scenario;

    const ENDS: Ends = [[2.0, 6.5], [125.0, 17.0]];

    /// Copies of a field of moving ridges, as a timeline would hold them.
    fn past(model: &str) -> Vec<Simulation> {
        let ridges = ["lattice.width=128", "lattice.height=24", "sand.depth=6", "sand.start=ridges", model];
        let mut run = Scenario::default().with(ridges).unwrap().start().unwrap();
        let mut next = |_| {
            let copy = run.simulation().clone();
            run.advance(Strata::steps_per_bed(copy.settings()));
            copy
        };
        (0..40).map(&mut next).collect()
    }

    /// The mean error in the heights of the past surfaces, in cell sides, and the number of beds.
    fn error_and_beds(buried: Option<BuriedSurfaces>, past: &[&Simulation]) -> (f32, usize) {
        let present = past[past.len() - 1];
        let mut exact = Strata::new(ENDS, present.settings());
        past.iter().for_each(|then| exact.record(then));
        let mut kept = FieldStrata { cut: None, buried }.along(ENDS, present.settings());
        kept.record(present);
        let errors = kept.beds().iter().flat_map(|bed| {
            let same = exact.beds().iter().rfind(|other| other.step <= bed.step).unwrap();
            assert!(same.step < bed.step || same.from_deg == bed.from_deg, "step {}", bed.step);
            bed.top.iter().zip(&same.top).map(|(kept, exact)| (kept - exact).abs())
        });
        let errors: Vec<f32> = errors.collect();
        (errors.iter().sum::<f32>() / errors.len() as f32, kept.beds().len())
    }

    #[test]
    fn an_oblique_cut_has_the_beds_that_the_copies_gave_even_when_gathered_in_two_parts() {
        for model in ["model=slab", "model=continuum", "model=saltation"] {
            let copies = past(model);
            let past = Vec::from_iter(&copies);
            let first_half = BuriedSurfaces::gather(None, &past[..=20]);
            for buried in
                [BuriedSurfaces::gather(None, &past), BuriedSurfaces::gather(first_half.as_ref(), &past[20..])]
            {
                let (error_cells, beds) = error_and_beds(buried, &past);
                assert!(error_cells < 0.02 && beds > 15, "{model}: {error_cells} cells out in {beds} beds");
            }
        }
    }

    #[test]
    fn past_its_limits_it_keeps_fewer_columns_and_thicker_beds() {
        let copies = past("model=slab");
        let past = Vec::from_iter(&copies);
        let buried = BuriedSurfaces::gather_within(None, &past, 800, 2400).unwrap();
        assert!(buried.stride_cells == 2 && buried.points.len() <= 2400 && buried.moments.len() < 30);
        assert_eq!([buried.moments[0].step, buried.moments.last().unwrap().step], [past[39].steps_taken(), 0]);
        let (error_cells, beds) = error_and_beds(Some(buried), &past);
        assert!(error_cells < 0.15 && beds > 3, "{error_cells} cells out in {beds} beds");
        assert_eq!(BuriedSurfaces::gather(None, &past[..1]), None);
    }
}
