//! A vertical cut through the field along a straight line.

use crate::sim::{Edges, Layer, Simulation};

/// A longer cut has less than one sample per cell.
const MAX_SAMPLES: usize = 1024;
/// Smoothing weights across and along the line. They suppress the noise of single slabs, and keep the angle of any face
/// that is longer than a few cells. A smooth surface is cut without them.
const WEIGHTS_ACROSS: [(f64, f32); 5] =
    [(-2.0, 1.0 / 9.0), (-1.0, 2.0 / 9.0), (0.0, 3.0 / 9.0), (1.0, 2.0 / 9.0), (2.0, 1.0 / 9.0)];
pub(super) const WEIGHTS_ALONG: [f32; 3] = [0.3, 0.4, 0.3];

/// From one (column, row) to another. A cell's centre is at whole numbers.
pub(crate) type Ends = [[f64; 2]; 2];

/// Evenly spaced samples from one end to the other. Heights are in cell sides, so slopes are true.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Section {
    pub spacing_cells: f32,
    pub ground: Vec<f32>,
    pub surface: Vec<f32>,
    /// Plant cover, 0 to 1.
    pub cover: Vec<f32>,
}

impl Section {
    pub fn cut(simulation: &Simulation, ends: Ends) -> Self {
        let cover = sample(simulation, ends, Layer::Cover);
        Self {
            spacing_cells: spacing_cells(ends) as f32,
            ground: heights(simulation, ends, Layer::Ground),
            surface: heights(simulation, ends, Layer::Surface),
            cover,
        }
    }
}

fn length_cells([from, to]: Ends) -> f64 {
    (to[0] - from[0]).hypot(to[1] - from[1])
}

pub(crate) fn sample_count(ends: Ends) -> usize {
    (length_cells(ends).round() as usize).saturating_add(1).clamp(2, MAX_SAMPLES)
}

pub(super) fn spacing_cells(ends: Ends) -> f64 {
    length_cells(ends) / (sample_count(ends) - 1) as f64
}

pub(super) fn heights(simulation: &Simulation, ends: Ends, layer: Layer) -> Vec<f32> {
    let unit_cells = simulation.settings().height_unit_cells() as f32;
    sample(simulation, ends, layer).into_iter().map(|height| height * unit_cells).collect()
}

/// Makes a function that gives the column and row of a sample, moved some cells to the side of the line.
pub(super) fn places(ends @ [from, to]: Ends) -> impl Fn(isize, f64) -> [f64; 2] {
    let spacing = spacing_cells(ends);
    let along = [0, 1].map(|axis| (to[axis] - from[axis]) / length_cells(ends).max(f64::MIN_POSITIVE));
    move |sample, side| {
        let on = sample as f64 * spacing;
        [from[0] + on * along[0] - side * along[1], from[1] + on * along[1] + side * along[0]]
    }
}

fn sample(simulation: &Simulation, ends: Ends, layer: Layer) -> Vec<f32> {
    let (count, place) = (sample_count(ends), places(ends));
    let at = |sample: isize, side: f64| bilinear(simulation, layer, place(sample, side));
    if simulation.settings().description().is_smooth {
        return (0..count as isize).map(|sample| at(sample, 0.0)).collect();
    }
    let across_line =
        |sample: isize| -> f32 { WEIGHTS_ACROSS.iter().map(|&(side, weight)| weight * at(sample, side)).sum() };
    let raw: Vec<f32> = (-1..=count as isize).map(across_line).collect();
    raw.windows(3).map(|near| near.iter().zip(WEIGHTS_ALONG).map(|(value, weight)| value * weight).sum()).collect()
}

/// The cell that a whole `position` stands for, on an axis of `cells`.
pub(super) fn inside(position: f64, cells: usize, edges: Edges) -> usize {
    match edges {
        Edges::Periodic => position.rem_euclid(cells as f64) as usize,
        _ => position.clamp(0.0, (cells - 1) as f64) as usize,
    }
}

/// The cells on either side of `position`, and their weights.
pub(super) fn neighbours(position: f64, cells: usize, edges: Edges) -> [(usize, f32); 2] {
    let (cell, share) = (position.floor(), (position - position.floor()) as f32);
    [(inside(cell, cells, edges), 1.0 - share), (inside(cell + 1.0, cells, edges), share)]
}

fn bilinear(simulation: &Simulation, layer: Layer, [column, row]: [f64; 2]) -> f32 {
    let lattice = &simulation.settings().lattice;
    let pair = |position: f64, cells: usize| neighbours(position, cells, lattice.edges);
    let columns = pair(column, lattice.width);
    let along_row =
        |row| columns.iter().map(|&(column, share)| share * simulation.cell(layer, column, row)).sum::<f32>();
    pair(row, lattice.height).iter().map(|&(row, share)| share * along_row(row)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::Scenario;
    use crate::sim::Grid;

    #[test]
    fn a_ramp_has_its_true_slope_along_any_bearing() {
        let bare = ["lattice.width=64", "lattice.height=64", "sand.depth=0", "lattice.edges=open"];
        let settings = Scenario::default().with(bare).unwrap().settings;
        // Two slabs a cell, each a third of a cell high.
        let ramp = Simulation::with_ground(settings, &Grid::from_fn(64, 64, |column, _| 2.0 * column as f32)).unwrap();
        for (to, slope) in [([50.0, 10.0], 2.0 / 3.0), ([40.0, 50.0], 0.4), ([10.0, 50.0], 0.0)] {
            let section = Section::cut(&ramp, [[10.0, 10.0], to]);
            assert_eq!(section.surface, section.ground);
            for pair in section.surface.windows(2) {
                assert!(((pair[1] - pair[0]) / section.spacing_cells - slope).abs() < 1e-3, "{to:?}");
            }
        }
    }
}
