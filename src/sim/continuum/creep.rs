//! The tuned kernel for creep (equations 1 to 3 of both papers), which also grows the plants.
//!
//! The flow between two cells is computed once, subtracted from one and added to the other, so sand is conserved.

use std::ops::Add;

use rayon::prelude::*;

use super::field::{ContinuumField, MAX_SAND_GRAINS};
use super::kernel_utils::{at_least, at_most, band_rows, load_surface, pad, truncate};
use super::substep::{CreepRates, GrainCounts, Substep};
use crate::sim::Engine;

/// Computes `field.sand` from `field.landed`, and updates `field.cover`.
pub(super) fn run(field: &mut ContinuumField, substep: &Substep, engine: Engine) -> GrainCounts {
    let (mut sand, mut cover) = (std::mem::take(&mut field.sand), std::mem::take(&mut *field.next_cover));
    let rows = band_rows(field.width, field.height, 2);
    let mut covers = cover.chunks_mut(rows * field.width);
    let bands: Vec<_> =
        sand.chunks_mut(rows * field.width).map(|sand| (sand, covers.next().unwrap_or_default())).collect();
    let counts = bands
        .into_par_iter()
        .enumerate()
        .map(|(index, (sand, cover))| {
            let mut band = CreepBand::new(field, substep);
            engine.simd().run(
                #[inline(always)]
                |_| band.run((index * rows) as isize, sand, cover),
            )
        })
        .reduce(GrainCounts::default, Add::add);
    field.sand = sand;
    *field.next_cover = std::mem::replace(&mut field.cover, cover);
    counts
}

/// One row, padded by a cell at each end.
struct PaddedRow {
    surface: Vec<i32>,
    depth: Vec<f32>,
    /// The fraction of the creep that plants allow.
    exposure: Vec<f32>,
    cover: Vec<f32>,
}

/// Grains that flow from one row to the row south of it. Index `x` of a diagonal is the corner west of cell `x`.
struct RowFlows {
    south: Vec<i32>,
    south_east: Vec<i32>,
    south_west: Vec<i32>,
}

/// The working buffers of one thread, for a band of consecutive rows.
struct CreepBand<'a> {
    field: &'a ContinuumField,
    substep: &'a Substep<'a>,
    /// North of, at and south of the row being written.
    rows: [PaddedRow; 3],
    /// Into and out of the row being written.
    row_flows: [RowFlows; 2],
    /// Grains that cross the western side of each cell, going east.
    east: Vec<i32>,
    /// The row's sand after creep.
    new_sand: Vec<i32>,
}

impl<'a> CreepBand<'a> {
    fn new(field: &'a ContinuumField, substep: &'a Substep) -> Self {
        let (width, padded) = (field.width, field.width + 2);
        let flows = || vec![0; width + 1];
        let row = |_| PaddedRow {
            surface: vec![0; padded],
            depth: vec![0.0; padded],
            exposure: vec![1.0; padded],
            cover: vec![0.0; padded],
        };
        let new_row_flows = |_| RowFlows { south: flows(), south_east: flows(), south_west: flows() };
        let (rows, row_flows) = (std::array::from_fn(row), std::array::from_fn(new_row_flows));
        Self { field, substep, rows, row_flows, east: flows(), new_sand: vec![0; width] }
    }

    #[inline(always)]
    fn run(&mut self, first_row: isize, sand: &mut [i32], cover: &mut [f32]) -> GrainCounts {
        let (mut counts, mut covers) = (GrainCounts::default(), cover.chunks_mut(self.field.width));
        self.shift_rows(first_row - 1);
        self.move_to(first_row - 1);
        for (index, sand) in sand.chunks_mut(self.field.width).enumerate() {
            let row = first_row + index as isize;
            self.move_to(row);
            counts.lost += self.sum_flows(row as usize);
            if let Some(cover) = covers.next() {
                self.grow(sand, cover);
            }
            sand.copy_from_slice(&self.new_sand);
        }
        counts
    }

    #[inline(always)]
    fn shift_rows(&mut self, new_south_row: isize) {
        self.rows.rotate_left(1);
        let (field, substep, south) = (self.field, self.substep, &mut self.rows[2]);
        let row = substep.rows.nearest(new_south_row);
        let landed = field.row(&field.landed, row);
        load_surface(&mut south.surface, landed, field.row(&field.ground, row), substep.columns);
        for (depth, &grains) in south.depth[1..].iter_mut().zip(landed) {
            *depth = grains as f32;
        }
        pad(&mut south.depth, 1, substep.columns);
        if field.has_plants() {
            south.cover[1..=field.width].copy_from_slice(field.row(&field.cover, row));
            pad(&mut south.cover, 1, substep.columns);
            substep.plants.fill_exposure(&mut south.exposure, &south.cover, substep.plants.shelter_creep);
        }
    }

    /// Makes `row` the middle of `rows`, and computes the flows across its southern side.
    #[inline(always)]
    fn move_to(&mut self, row: isize) {
        self.shift_rows(row + 1);
        self.row_flows.swap(0, 1);
        let (substep, width, [_, here, south], out) =
            (self.substep, self.field.width, &self.rows, &mut self.row_flows[1]);
        if substep.rows.len == 1 || substep.rows.cell(row).and(substep.rows.cell(row + 1)).is_none() {
            return [&mut out.south, &mut out.south_east, &mut out.south_west].into_iter().for_each(|out| out.fill(0));
        }
        flows(&mut out.south[..width], substep.creep.side, (here, 1), (south, 1));
        flows(&mut out.south_east, substep.creep.diagonal, (here, 0), (south, 1));
        flows(&mut out.south_west, substep.creep.diagonal, (here, 1), (south, 0));
        if !substep.columns.periodic {
            for edge in [0, width] {
                (out.south_east[edge], out.south_west[edge]) = (0, 0);
            }
        }
    }

    /// Fills `new_sand`. Returns the grains discarded for exceeding `MAX_SAND_GRAINS`.
    #[inline(always)]
    fn sum_flows(&mut self, row: usize) -> i64 {
        // Beyond an open edge the padding is level with the edge, so nothing flows there.
        flows(&mut self.east, self.substep.creep.side, (&self.rows[1], 0), (&self.rows[1], 1));
        let (width, [north, south]) = (self.field.width, &self.row_flows);
        let gains = [&self.east[..], &north.south, &north.south_east, &north.south_west[1..]];
        let losses = [&self.east[1..], &south.south, &south.south_east[1..], &south.south_west];
        let (a, b, c, d) = (&gains[0][..width], &gains[1][..width], &gains[2][..width], &gains[3][..width]);
        let (e, f, g, h) = (&losses[0][..width], &losses[1][..width], &losses[2][..width], &losses[3][..width]);
        let (landed, new_sand) = (&self.field.row(&self.field.landed, row)[..width], &mut self.new_sand[..width]);
        let mut deepest = 0;
        for x in 0..width {
            new_sand[x] = landed[x] + (a[x] - e[x]) + (b[x] - f[x]) + (c[x] - g[x]) + (d[x] - h[x]);
            deepest = deepest.max(new_sand[x]);
        }
        let mut lost = 0;
        if deepest > MAX_SAND_GRAINS {
            for sand in new_sand.iter_mut().filter(|sand| **sand > MAX_SAND_GRAINS) {
                lost += i64::from(std::mem::replace(sand, MAX_SAND_GRAINS) - MAX_SAND_GRAINS);
            }
        }
        lost
    }

    #[inline(always)]
    fn grow(&self, sand_before: &[i32], out: &mut [f32]) {
        let (width, rule, [north, here, south]) = (out.len(), self.substep.plants, &self.rows);
        let (north, south) = (&north.cover[1..][..width], &south.cover[1..][..width]);
        let (west, cover, east) = (&here.cover[..width], &here.cover[1..][..width], &here.cover[2..][..width]);
        let (before, after) = (&sand_before[..width], &self.new_sand[..width]);
        for x in 0..width {
            out[x] = rule.grown(cover[x], [west[x], east[x], north[x], south[x]], after[x] - before[x]);
        }
    }
}

/// The grains that flow from each cell of one row to the matching cell of another. Each row comes with a start index.
#[inline(always)]
fn flows(out: &mut [i32], link: CreepRates, from: (&PaddedRow, usize), to: (&PaddedRow, usize)) {
    #[inline(always)]
    fn cells((row, first): (&PaddedRow, usize), len: usize) -> (&[i32], &[f32], &[f32]) {
        (&row.surface[first..][..len], &row.depth[first..][..len], &row.exposure[first..][..len])
    }
    let len = out.len();
    let ((from_surface, from_depth, from_exposure), (to_surface, to_depth, to_exposure)) =
        (cells(from, len), cells(to, len));
    for x in 0..len {
        let drop = (from_surface[x] - to_surface[x]) as f32;
        // Only sand flows: on uneven ground the upper cell may hold less than the drop.
        // (Choosing with `if` would compile to a gather.)
        let depth = at_least(from_depth[x].copysign(drop), to_depth[x].copysign(-drop));
        let creeping = link.creep * (0.5 * (from_exposure[x] + to_exposure[x])) * at_most(drop.abs(), depth);
        let sliding = link.slide * at_most(drop.abs() - link.repose_grains, depth);
        out[x] = truncate(at_least(creeping, sliding).copysign(drop));
    }
}
