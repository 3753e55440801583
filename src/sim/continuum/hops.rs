//! The tuned kernel for hops: equations 4 to 6 of Nishimori et al. 1998.
//!
//! Scattering sand cell by cell does not vectorise. But all hops of one length have the same offset, so each row
//! gathers instead: for every length, it reads the row of hops that far upwind and adds those that have that length.

use std::ops::{Add, Range};

use rayon::prelude::*;

use super::field::ContinuumField;
use super::kernel_utils::{band_rows, load_surface, pad, tanh, truncate};
use super::substep::{GrainCounts, LIFT_BITS, Substep};
use crate::sim::Engine;

/// One cell's hop: the grains lifted in the low `LIFT_BITS` bits, and the length in cells above them.
type PackedHop = u32;
const LIFT_MASK: PackedHop = (1 << LIFT_BITS) - 1;

/// Computes `field.landed` from `field.sand`.
pub(super) fn run(field: &mut ContinuumField, substep: &Substep, engine: Engine) -> GrainCounts {
    let mut landed = std::mem::take(&mut field.landed);
    let reach = [0, 1].map(|axis| {
        let offsets = || substep.hop.landings.iter().map(|landing| landing[axis]);
        offsets().fold(0, isize::min)..offsets().fold(0, isize::max)
    });
    let rows = band_rows(field.width, field.height, reach[1].len());
    let counts = landed
        .par_chunks_mut(rows * field.width)
        .enumerate()
        .map(|(index, landed)| {
            let mut band = HopBand::new(field, substep, &reach);
            engine.simd().run(
                #[inline(always)]
                |_| band.run((index * rows) as isize, landed),
            )
        })
        .reduce(GrainCounts::default, Add::add);
    field.landed = landed;
    counts
}

/// The working buffers of one thread, for a band of consecutive rows.
struct HopBand<'a> {
    field: &'a ContinuumField,
    substep: &'a Substep<'a>,
    /// The range of landing offsets, in columns and in rows.
    reach: &'a [Range<isize>; 2],
    /// The rows north of, at and south of the one being launched, padded by one cell.
    surfaces: [Vec<i32>; 3],
    /// The fraction of the lift that plants allow, along the row being launched.
    exposure: Vec<f32>,
    /// A ring buffer of the rows whose hops can land on the row being gathered, padded by `reach`.
    hops: Vec<Vec<PackedHop>>,
}

impl<'a> HopBand<'a> {
    fn new(field: &'a ContinuumField, substep: &'a Substep, reach: &'a [Range<isize>; 2]) -> Self {
        Self {
            field,
            substep,
            reach,
            surfaces: std::array::from_fn(|_| vec![0; field.width + 2]),
            exposure: vec![1.0; field.width],
            hops: vec![vec![0; field.width + 2 * reach[0].len()]; reach[1].len() + 1],
        }
    }

    #[inline(always)]
    fn run(&mut self, first_row: isize, landed: &mut [i32]) -> GrainCounts {
        let (northmost, southmost) = (first_row - self.reach[1].end, first_row - self.reach[1].start);
        self.shift_surfaces(northmost - 1);
        self.shift_surfaces(northmost);
        for row in northmost..southmost {
            self.launch(row);
        }
        let mut counts = GrainCounts::default();
        for (index, landed) in landed.chunks_mut(self.field.width).enumerate() {
            let row = first_row + index as isize;
            self.launch(southmost + index as isize);
            counts = counts + self.gather(row, landed);
            counts.lost += self.blown_out(row);
        }
        counts
    }

    #[inline(always)]
    fn shift_surfaces(&mut self, new_south_row: isize) {
        let (field, row) = (self.field, self.substep.rows.nearest(new_south_row));
        self.surfaces.rotate_left(1);
        let (sand, ground) = (field.row(&field.sand, row), field.row(&field.ground, row));
        load_surface(&mut self.surfaces[2], sand, ground, self.substep.columns);
    }

    #[inline(always)]
    fn ring_slot(&self, row: isize) -> usize {
        row.rem_euclid(self.hops.len() as isize) as usize
    }

    /// The hops that would land on `row` if they all had this offset.
    #[inline(always)]
    fn hops_upwind(&self, row: isize, [east, south]: [isize; 2]) -> &[PackedHop] {
        let first = (self.reach[0].len() as isize - east) as usize;
        &self.hops[self.ring_slot(row - south)][first..][..self.field.width]
    }

    /// Computes the hops that leave `row`. Rows must be launched in order.
    #[inline(always)]
    fn launch(&mut self, row: isize) {
        self.shift_surfaces(row + 1);
        let (field, substep, rule) = (self.field, self.substep, &self.substep.hop);
        let (width, margin, slot) = (field.width, self.reach[0].len(), self.ring_slot(row));
        let padded = &mut self.hops[slot];
        let Some(row) = substep.rows.cell(row) else { return padded.fill(0) };
        substep.plants.fill_exposure(&mut self.exposure, field.row(&field.cover, row), substep.plants.shelter_hop);

        let shifted = |[east, south]: [isize; 2]| &self.surfaces[(1 + south) as usize][(1 + east) as usize..][..width];
        let [(a, wa), (b, wb), (c, wc), (d, wd), (e, we)] = rule.slope_terms;
        let (a, b, c, d, e) = (shifted(a), shifted(b), shifted(c), shifted(d), shifted(e));
        let (here, sand, exposure) = (shifted([0, 0]), &field.row(&field.sand, row)[..width], &self.exposure[..width]);
        let (hop_cells, lift_grains, full_lift) = (rule.hop_cells, rule.lift_grains, 1.0 + rule.lift_floor);
        let hops = &mut padded[margin..][..width];
        for x in 0..width {
            let above = |row: &[i32]| (row[x] - here[x]) as f32;
            let rise = tanh(wa * above(a) + wb * above(b) + wc * above(c) + wd * above(d) + we * above(e));
            let length = truncate(hop_cells * (1.0 + rise));
            let lift = truncate(lift_grains * (full_lift - rise) * exposure[x]).min(sand[x]);
            hops[x] = if length == 0 { 0 } else { (length << LIFT_BITS | lift) as PackedHop };
        }
        if substep.columns.periodic {
            pad(padded, margin, substep.columns);
        }
    }

    #[inline(always)]
    fn gather(&self, row: isize, landed: &mut [i32]) -> GrainCounts {
        let (mut counts, sand) = (GrainCounts::default(), self.field.row(&self.field.sand, row as usize));
        for ((landed, sand), hop) in landed.iter_mut().zip(sand).zip(self.hops_upwind(row, [0, 0])) {
            let lift = hop & LIFT_MASK;
            *landed = sand - lift as i32;
            counts.lifted += i64::from(lift);
            counts.carried += i64::from(lift * (hop >> LIFT_BITS));
        }
        for (length, &landing) in self.substep.hop.landings.iter().enumerate().skip(1) {
            for (landed, &hop) in landed.iter_mut().zip(self.hops_upwind(row, landing)) {
                *landed += lift_if_length(hop, length);
            }
        }
        counts
    }

    /// The grains from `row` that fly over an open edge.
    #[inline(always)]
    fn blown_out(&self, row: isize) -> i64 {
        let (substep, width) = (self.substep, self.field.width);
        let (hops, mut lost) = (self.hops_upwind(row, [0, 0]), 0);
        for (length, &[east, south]) in substep.hop.landings.iter().enumerate() {
            let leaving = match east.unsigned_abs().min(width) {
                _ if substep.rows.cell(row + south).is_none() => hops,
                _ if substep.columns.periodic => &[],
                columns if east < 0 => &hops[..columns],
                columns => &hops[width - columns..],
            };
            lost += leaving.iter().map(|&hop| i64::from(lift_if_length(hop, length))).sum::<i64>();
        }
        lost
    }
}

/// The grains of `hop` if it is `length` cells long, and otherwise 0.
#[inline(always)]
fn lift_if_length(hop: PackedHop, length: usize) -> i32 {
    let lift = hop ^ (length as PackedHop) << LIFT_BITS;
    if lift <= LIFT_MASK { lift as i32 } else { 0 }
}
