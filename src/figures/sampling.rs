//! Copying a simulation's layers into grids for drawing, downsampled where cells are smaller than pixels.

use rayon::prelude::*;

use crate::sim::simd::SimdLevel;
use crate::sim::{Grid, Layer, Simulation};

/// Fills each row of `plane` by `fill(row, values)`, in parallel and with SIMD enabled.
pub(crate) fn fill_rows<T: Send>(plane: &mut Grid<T>, fill: impl Fn(usize, &mut [T]) + Sync) {
    const ROWS_PER_TASK: usize = 32;
    let (width, simd) = (plane.width(), SimdLevel::best());
    plane.cells_mut().par_chunks_mut(width * ROWS_PER_TASK).enumerate().for_each(|(chunk, rows)| {
        simd.run(
            #[inline(always)]
            |_| {
                for (row, values) in rows.chunks_mut(width).enumerate() {
                    fill(chunk * ROWS_PER_TASK + row, values);
                }
            },
        );
    });
}

/// Sets `plane` to `(1 - share) * plane + share * scale * layer`. Each texel takes the mean of `stride`² cells.
pub(crate) fn blend_in(
    plane: &mut Grid<f32>,
    simulation: &Simulation,
    layer: Layer,
    stride: usize,
    scale: f32,
    share: f32,
) {
    let lattice = &simulation.settings().lattice;
    fill_rows(
        plane,
        #[inline(always)]
        |row, texels| {
            let mut cells = vec![0.0; lattice.width];
            let rows = row * stride..lattice.height.min((row + 1) * stride);
            let weight = share * scale / rows.len() as f32;
            texels.iter_mut().for_each(|texel| *texel *= 1.0 - share);
            for row in rows {
                simulation.read_row(layer, row, &mut cells);
                if stride == 1 {
                    texels.iter_mut().zip(&cells).for_each(|(texel, cell)| *texel += weight * cell);
                } else {
                    for (texel, cells) in texels.iter_mut().zip(cells.chunks(stride)) {
                        *texel += weight * cells.iter().sum::<f32>() / cells.len() as f32;
                    }
                }
            }
        },
    );
}

/// Where `position + offset` falls on an axis that wraps round or stops at its ends.
pub(crate) fn offset_index(position: usize, offset: isize, len: usize, wraps: bool) -> usize {
    let position = position as isize + offset;
    (if wraps { position.rem_euclid(len as isize) } else { position.clamp(0, len as isize - 1) }) as usize
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::Scenario;

    #[test]
    fn a_texel_moves_towards_the_mean_of_its_cells_even_in_a_partial_block_at_the_edge() {
        let (width, height) = (20_usize, 17_usize);
        let sides = [format!("lattice.width={width}"), format!("lattice.height={height}")];
        let run = Scenario::preset("barchans").unwrap().with(sides).unwrap().start().unwrap();
        let sand = run.simulation().layer(Layer::Sand);
        for stride in [1, 3] {
            let mut plane = Grid::filled(width.div_ceil(stride), height.div_ceil(stride), 8.0);
            blend_in(&mut plane, run.simulation(), Layer::Sand, stride, 2.0, 0.25);
            for (column, row) in itertools::iproduct!(0..plane.width(), 0..plane.height()) {
                let within = |texel: usize, len: usize| texel * stride..len.min((texel + 1) * stride);
                let cells: Vec<f32> =
                    itertools::iproduct!(within(column, width), within(row, height)).map(|at| sand[at]).collect();
                let mean = cells.iter().sum::<f32>() / cells.len() as f32;
                assert!((plane[(column, row)] - (6.0 + 0.5 * mean)).abs() < 1e-4, "{column}, {row} by {stride}");
            }
        }
    }
}
