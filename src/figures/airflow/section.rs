//! A profile cut from a field.

use crate::airflow::{AirflowError, Profile};
use crate::analysis::{Ends, Section};
use crate::sim::{Edges, Layer, Simulation};

/// The default cut reaches at most this far each way from the summit.
const REACH_CELLS: f64 = 128.0;

#[derive(Debug, thiserror::Error)]
pub(crate) enum SectionError {
    #[error("column {column}, row {row} is outside the field, which has {columns}×{rows} cells")]
    OutsideField { column: f64, row: f64, columns: usize, rows: usize },
    #[error(transparent)]
    Profile(#[from] AirflowError),
}

/// The surface from the first end of `line` to the second, which is the way that the wind will blow.
pub(crate) fn along(simulation: &Simulation, line: Ends) -> Result<Profile, SectionError> {
    let lattice = &simulation.settings().lattice;
    let (columns, rows) = (lattice.width as f64, lattice.height as f64);
    // On a periodic field, a line may extend one period beyond each edge.
    let extra_periods = if lattice.edges == Edges::Periodic { 1.0 } else { 0.0 };
    let is_within =
        |position: f64, cells: f64| (-0.5 - extra_periods * cells..=(1.0 + extra_periods) * cells).contains(&position);
    if let Some([column, row]) = line.into_iter().find(|&[x, y]| !is_within(x, columns) || !is_within(y, rows)) {
        return Err(SectionError::OutsideField { column, row, columns: lattice.width, rows: lattice.height });
    }
    let section = Section::cut(simulation, line);
    let metres = |cells: f32| f64::from(cells) * lattice.cell_m;
    let points_m = (section.surface.iter().enumerate())
        .map(|(sample, &height)| [sample as f64 * metres(section.spacing_cells), metres(height)]);
    Ok(Profile::new(points_m.collect())?)
}

/// A line along the present wind, through the deepest sand. It starts and ends on low ground, not half way up a dune.
pub(crate) fn through_highest_dune(simulation: &Simulation) -> Ends {
    let (sand, edges) = (simulation.layer(Layer::Sand), simulation.settings().lattice.edges);
    let deepest = sand.cells().iter().enumerate().max_by(|a, b| a.1.total_cmp(b.1)).map_or(0, |(cell, _)| cell);
    let summit = [deepest % sand.width(), deepest / sand.width()].map(|position| position as f64);
    let sides = [sand.width(), sand.height()].map(|cells| cells as f64);
    let (sin, cos) = simulation.breeze().from_deg.to_radians().sin_cos();
    // A field of one row has no north or south.
    let upwind = if sand.height() == 1 { [sin.signum(), 0.0] } else { [sin, -cos] };
    [upwind, upwind.map(|part| -part)].map(|heading| {
        let max_reach_cells = |axis: usize| match edges {
            _ if heading[axis].abs() < 1e-9 => REACH_CELLS,
            Edges::Periodic => sides[axis] / 2.0 / heading[axis].abs(),
            _ if heading[axis] > 0.0 => (sides[axis] - 1.0 - summit[axis]) / heading[axis],
            _ => -summit[axis] / heading[axis],
        };
        let at = |cells: f64| [0, 1].map(|axis| summit[axis] + cells * heading[axis]);
        let cut = Section::cut(simulation, [summit, at(REACH_CELLS.min(max_reach_cells(0)).min(max_reach_cells(1)))]);
        let outer_half = cut.surface.iter().enumerate().skip(cut.surface.len() / 2);
        let lowest = outer_half.min_by(|a, b| a.1.total_cmp(b.1)).map_or(0, |(sample, _)| sample);
        // Rounded to tenths of a cell, so that the printed line can be given to `--line`. Adding 0 turns −0 into 0.
        at(lowest as f64 * f64::from(cut.spacing_cells)).map(|position| (position * 10.0).round() / 10.0 + 0.0)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::Scenario;

    #[test]
    fn the_default_cut_runs_downwind_through_the_summit_in_metres() {
        let mound = "lattice = { width = 96, height = 96, cell_m = 2.0 }\nsand = { depth = 0, start = 'mound' }";
        for (from_deg, downwind, edges) in
            [(270, [1.0, 0.0], "periodic"), (0, [0.0, 1.0], "open"), (135, [-1.0, -1.0], "open")]
        {
            let changes = [format!("wind.from_deg={from_deg}"), format!("lattice.edges={edges}")];
            let run = Scenario::parse(mound).unwrap().with(changes).unwrap().start().unwrap();
            let line @ [from, to] = through_highest_dune(run.simulation());
            let step = [to[0] - from[0], to[1] - from[1]];
            assert!((step[1].atan2(step[0]) - f64::atan2(downwind[1], downwind[0])).abs() < 0.01, "{line:?}");
            let profile = along(run.simulation(), line).unwrap();
            assert!((profile.span_m()[1] - 2.0 * step[0].hypot(step[1])).abs() < 0.01);
            let slabs = run.simulation().layer(Layer::Sand).cells().iter().copied().fold(0.0, f32::max);
            assert!((profile.height_range_m()[1] / (f64::from(slabs) * 2.0 / 3.0) - 1.0).abs() < 0.15);
            assert!(
                along(run.simulation(), [from, [500.0, 0.0]]).unwrap_err().to_string().contains("outside the field")
            );
        }
    }
}
