//! A profile cut from a field.

use crate::airflow::Profile;
use crate::analysis::{Ends, Section};
use crate::sim::{Edges, Layer, Simulation};

/// The usual cut reaches at most this far each way from the summit.
const REACH_CELLS: f64 = 128.0;

/// The surface from the first end of `line` to the second, which is the way that the wind will blow.
pub(crate) fn along(simulation: &Simulation, line: Ends) -> Result<Profile, String> {
    let lattice = &simulation.settings().lattice;
    let (columns, rows) = (lattice.width as f64, lattice.height as f64);
    // On a field whose edges join, a line may run on into the next copy.
    let copies = if lattice.edges == Edges::Periodic { 1.0 } else { 0.0 };
    let is_within = |place: f64, cells: f64| (-0.5 - copies * cells..=(1.0 + copies) * cells).contains(&place);
    if let Some([column, row]) = line.into_iter().find(|&[x, y]| !is_within(x, columns) || !is_within(y, rows)) {
        return Err(format!("column {column}, row {row} is outside the field, which has {columns}×{rows} cells"));
    }
    let section = Section::cut(simulation, line);
    let metres = |cells: f32| f64::from(cells) * lattice.cell_m;
    let points_m = (section.surface.iter().enumerate())
        .map(|(sample, &height)| [sample as f64 * metres(section.spacing_cells), metres(height)]);
    Profile::new(points_m.collect()).map_err(|error| error.to_string())
}

/// Along the wind that is blowing, through the deepest sand. It starts and ends on low ground, not half way up a dune.
pub(crate) fn through_highest_dune(simulation: &Simulation) -> Ends {
    let (sand, edges) = (simulation.layer(Layer::Sand), simulation.settings().lattice.edges);
    let deepest = sand.cells().iter().enumerate().max_by(|a, b| a.1.total_cmp(b.1)).map_or(0, |(cell, _)| cell);
    let summit = [deepest % sand.width(), deepest / sand.width()].map(|place| place as f64);
    let sides = [sand.width(), sand.height()].map(|cells| cells as f64);
    let (sin, cos) = simulation.breeze().from_deg.to_radians().sin_cos();
    // A field of one row has no north or south.
    let upwind = if sand.height() == 1 { [sin.signum(), 0.0] } else { [sin, -cos] };
    [upwind, upwind.map(|part| -part)].map(|heading| {
        let room_cells = |axis: usize| match edges {
            _ if heading[axis].abs() < 1e-9 => REACH_CELLS,
            Edges::Periodic => sides[axis] / 2.0 / heading[axis].abs(),
            _ if heading[axis] > 0.0 => (sides[axis] - 1.0 - summit[axis]) / heading[axis],
            _ => -summit[axis] / heading[axis],
        };
        let at = |cells: f64| [0, 1].map(|axis| summit[axis] + cells * heading[axis]);
        let cut = Section::cut(simulation, [summit, at(REACH_CELLS.min(room_cells(0)).min(room_cells(1)))]);
        let outer_half = cut.surface.iter().enumerate().skip(cut.surface.len() / 2);
        let lowest = outer_half.min_by(|a, b| a.1.total_cmp(b.1)).map_or(0, |(sample, _)| sample);
        // Tenths of a cell, so that the line can be told, and typed again; the sum turns −0 into 0.
        at(lowest as f64 * f64::from(cut.spacing_cells)).map(|place| (place * 10.0).round() / 10.0 + 0.0)
    })
}
