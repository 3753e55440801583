//! The tuned pass for creep (equations 1 to 3 of both papers), which also grows the plants.
//!
//! The flow between two cells is worked out once, and taken from one as it is given to the other.

use std::ops::Add;

use rayon::prelude::*;

use super::field::{ContinuumField, MAX_SAND_GRAINS};
use super::sweep::{Counts, Link, Sweep};
use super::vector::{at_least, at_most, band_rows, load_surface, pad, whole};
use crate::sim::Engine;

/// Writes `field.sand` from `field.landed`, and steps `field.cover`.
pub(super) fn all(field: &mut ContinuumField, sweep: &Sweep, engine: Engine) -> Counts {
    let (mut sand, mut cover) = (std::mem::take(&mut field.sand), std::mem::take(&mut *field.next_cover));
    let rows = band_rows(field.width, field.height, 2);
    let mut covers = cover.chunks_mut(rows * field.width);
    let bands: Vec<_> =
        sand.chunks_mut(rows * field.width).map(|sand| (sand, covers.next().unwrap_or_default())).collect();
    let counts = bands
        .into_par_iter()
        .enumerate()
        .map(|(index, (sand, cover))| {
            let mut band = Band::new(field, sweep);
            engine.simd().run(
                #[inline(always)]
                |_| band.run((index * rows) as isize, sand, cover),
            )
        })
        .reduce(Counts::default, Add::add);
    field.sand = sand;
    *field.next_cover = std::mem::replace(&mut field.cover, cover);
    counts
}

/// One row, padded by a cell at each end.
struct Row {
    surface: Vec<i32>,
    depth: Vec<f32>,
    /// The share of the creep that plants let pass.
    exposure: Vec<f32>,
    cover: Vec<f32>,
}

/// Grains that cross from one row to the next. Place `x` of a diagonal is the corner west of cell `x`.
struct Crossing {
    south: Vec<i32>,
    south_east: Vec<i32>,
    south_west: Vec<i32>,
}

struct Band<'a> {
    field: &'a ContinuumField,
    sweep: &'a Sweep<'a>,
    /// North of, at and south of the row being written.
    rows: [Row; 3],
    /// Into and out of the row being written.
    crossings: [Crossing; 2],
    /// Grains that cross the western side of each cell, going east.
    east: Vec<i32>,
    /// What the row's sand will be.
    crept: Vec<i32>,
}

impl<'a> Band<'a> {
    fn new(field: &'a ContinuumField, sweep: &'a Sweep) -> Self {
        let (width, padded) = (field.width, field.width + 2);
        let flows = || vec![0; width + 1];
        let row = |_| Row {
            surface: vec![0; padded],
            depth: vec![0.0; padded],
            exposure: vec![1.0; padded],
            cover: vec![0.0; padded],
        };
        let crossing = |_| Crossing { south: flows(), south_east: flows(), south_west: flows() };
        let (rows, crossings) = (std::array::from_fn(row), std::array::from_fn(crossing));
        Self { field, sweep, rows, crossings, east: flows(), crept: vec![0; width] }
    }

    #[inline(always)]
    fn run(&mut self, first_row: isize, sand: &mut [i32], cover: &mut [f32]) -> Counts {
        let (mut counts, mut covers) = (Counts::default(), cover.chunks_mut(self.field.width));
        self.shift_rows(first_row - 1);
        self.move_to(first_row - 1);
        for (index, sand) in sand.chunks_mut(self.field.width).enumerate() {
            let row = first_row + index as isize;
            self.move_to(row);
            counts.lost += self.sum_flows(row as usize);
            if let Some(cover) = covers.next() {
                self.grow(sand, cover);
            }
            sand.copy_from_slice(&self.crept);
        }
        counts
    }

    #[inline(always)]
    fn shift_rows(&mut self, new_south_row: isize) {
        self.rows.rotate_left(1);
        let (field, sweep, south) = (self.field, self.sweep, &mut self.rows[2]);
        let row = sweep.rows.nearest(new_south_row);
        let landed = field.row(&field.landed, row);
        load_surface(&mut south.surface, landed, field.row(&field.ground, row), sweep.columns);
        for (depth, &grains) in south.depth[1..].iter_mut().zip(landed) {
            *depth = grains as f32;
        }
        pad(&mut south.depth, 1, sweep.columns);
        if field.has_plants() {
            south.cover[1..=field.width].copy_from_slice(field.row(&field.cover, row));
            pad(&mut south.cover, 1, sweep.columns);
            sweep.plants.expose(&mut south.exposure, &south.cover, sweep.plants.shelter_creep);
        }
    }

    /// Makes `row` the middle one, and works out what crosses its southern side.
    #[inline(always)]
    fn move_to(&mut self, row: isize) {
        self.shift_rows(row + 1);
        self.crossings.swap(0, 1);
        let (sweep, width, [_, here, south], out) = (self.sweep, self.field.width, &self.rows, &mut self.crossings[1]);
        if sweep.rows.len == 1 || sweep.rows.cell(row).and(sweep.rows.cell(row + 1)).is_none() {
            return [&mut out.south, &mut out.south_east, &mut out.south_west].into_iter().for_each(|out| out.fill(0));
        }
        flows(&mut out.south[..width], sweep.creep.side, (here, 1), (south, 1));
        flows(&mut out.south_east, sweep.creep.diagonal, (here, 0), (south, 1));
        flows(&mut out.south_west, sweep.creep.diagonal, (here, 1), (south, 0));
        if !sweep.columns.periodic {
            for edge in [0, width] {
                (out.south_east[edge], out.south_west[edge]) = (0, 0);
            }
        }
    }

    /// Fills `crept`. Returns the grains lost over the ceiling.
    #[inline(always)]
    fn sum_flows(&mut self, row: usize) -> i64 {
        // Beyond an open edge the padding is level with the edge, so nothing flows there.
        flows(&mut self.east, self.sweep.creep.side, (&self.rows[1], 0), (&self.rows[1], 1));
        let (width, [north, south]) = (self.field.width, &self.crossings);
        let gains = [&self.east[..], &north.south, &north.south_east, &north.south_west[1..]];
        let losses = [&self.east[1..], &south.south, &south.south_east[1..], &south.south_west];
        let (a, b, c, d) = (&gains[0][..width], &gains[1][..width], &gains[2][..width], &gains[3][..width]);
        let (e, f, g, h) = (&losses[0][..width], &losses[1][..width], &losses[2][..width], &losses[3][..width]);
        let (landed, crept) = (&self.field.row(&self.field.landed, row)[..width], &mut self.crept[..width]);
        let mut deepest = 0;
        for x in 0..width {
            crept[x] = landed[x] + (a[x] - e[x]) + (b[x] - f[x]) + (c[x] - g[x]) + (d[x] - h[x]);
            deepest = deepest.max(crept[x]);
        }
        let mut lost = 0;
        if deepest > MAX_SAND_GRAINS {
            for sand in crept.iter_mut().filter(|sand| **sand > MAX_SAND_GRAINS) {
                lost += i64::from(std::mem::replace(sand, MAX_SAND_GRAINS) - MAX_SAND_GRAINS);
            }
        }
        lost
    }

    #[inline(always)]
    fn grow(&self, sand_before: &[i32], out: &mut [f32]) {
        let (width, rule, [north, here, south]) = (out.len(), self.sweep.plants, &self.rows);
        let (north, south) = (&north.cover[1..][..width], &south.cover[1..][..width]);
        let (west, cover, east) = (&here.cover[..width], &here.cover[1..][..width], &here.cover[2..][..width]);
        let (before, after) = (&sand_before[..width], &self.crept[..width]);
        for x in 0..width {
            out[x] = rule.grown(cover[x], [west[x], east[x], north[x], south[x]], after[x] - before[x]);
        }
    }
}

/// The grains that flow from each cell of one row to the matching cell of another, each from a given place on.
#[inline(always)]
fn flows(out: &mut [i32], link: Link, from: (&Row, usize), to: (&Row, usize)) {
    #[inline(always)]
    fn cells((row, first): (&Row, usize), len: usize) -> (&[i32], &[f32], &[f32]) {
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
        out[x] = whole(at_least(creeping, sliding).copysign(drop));
    }
}
