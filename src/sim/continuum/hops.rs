//! The tuned pass for hops: equations 4 to 6 of Nishimori et al. 1998.
//!
//! Scattering sand cell by cell does not vectorise. But all hops of one length have the same offset, so
//! each row gathers instead: for every length, it looks at the row of flights that far upwind and takes
//! those that have that length.

use std::ops::{Add, Range};

use rayon::prelude::*;

use super::field::ContinuumField;
use super::sweep::{Counts, LIFT_BITS, Sweep};
use super::vector::{band_rows, load_surface, pad, tanh, whole};
use crate::sim::Engine;

/// A hop's length in cells, above `LIFT_BITS` bits that hold the grains lifted.
type Flight = u32;
const LIFT_MASK: Flight = (1 << LIFT_BITS) - 1;

/// Writes `field.landed` from `field.sand`.
pub(super) fn all(field: &mut ContinuumField, sweep: &Sweep, engine: Engine) -> Counts {
    let mut landed = std::mem::take(&mut field.landed);
    let reach = [0, 1].map(|axis| {
        let offsets = || sweep.hop.landings.iter().map(|landing| landing[axis]);
        offsets().fold(0, isize::min)..offsets().fold(0, isize::max)
    });
    let rows = band_rows(field.width, field.height, reach[1].len());
    let counts = landed
        .par_chunks_mut(rows * field.width)
        .enumerate()
        .map(|(index, landed)| {
            let mut band = Band::new(field, sweep, &reach);
            engine.simd().run(
                #[inline(always)]
                |_| band.run((index * rows) as isize, landed),
            )
        })
        .reduce(Counts::default, Add::add);
    field.landed = landed;
    counts
}

struct Band<'a> {
    field: &'a ContinuumField,
    sweep: &'a Sweep<'a>,
    /// From the least to the greatest offset of a landing, in columns and in rows.
    reach: &'a [Range<isize>; 2],
    /// The rows north of, at and south of the one being launched, padded by one cell.
    surfaces: [Vec<i32>; 3],
    /// The share of the lift that plants let pass, along the row being launched.
    exposure: Vec<f32>,
    /// A ring of the rows whose flights can reach the one being gathered, padded by the reach.
    flights: Vec<Vec<Flight>>,
}

impl<'a> Band<'a> {
    fn new(field: &'a ContinuumField, sweep: &'a Sweep, reach: &'a [Range<isize>; 2]) -> Self {
        Self {
            field,
            sweep,
            reach,
            surfaces: std::array::from_fn(|_| vec![0; field.width + 2]),
            exposure: vec![1.0; field.width],
            flights: vec![vec![0; field.width + 2 * reach[0].len()]; reach[1].len() + 1],
        }
    }

    #[inline(always)]
    fn run(&mut self, first_row: isize, landed: &mut [i32]) -> Counts {
        let (northmost, southmost) = (first_row - self.reach[1].end, first_row - self.reach[1].start);
        self.shift_surfaces(northmost - 1);
        self.shift_surfaces(northmost);
        for row in northmost..southmost {
            self.launch(row);
        }
        let mut counts = Counts::default();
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
        let (field, row) = (self.field, self.sweep.rows.nearest(new_south_row));
        self.surfaces.rotate_left(1);
        let (sand, ground) = (field.row(&field.sand, row), field.row(&field.ground, row));
        load_surface(&mut self.surfaces[2], sand, ground, self.sweep.columns);
    }

    #[inline(always)]
    fn ring_place(&self, row: isize) -> usize {
        row.rem_euclid(self.flights.len() as isize) as usize
    }

    /// The flights that would come down on `row` if they all had this offset.
    #[inline(always)]
    fn flights_upwind(&self, row: isize, [east, south]: [isize; 2]) -> &[Flight] {
        let first = (self.reach[0].len() as isize - east) as usize;
        &self.flights[self.ring_place(row - south)][first..][..self.field.width]
    }

    /// Works out the flights from `row`, which follows the row last launched.
    #[inline(always)]
    fn launch(&mut self, row: isize) {
        self.shift_surfaces(row + 1);
        let (field, sweep, rule) = (self.field, self.sweep, &self.sweep.hop);
        let (width, margin, place) = (field.width, self.reach[0].len(), self.ring_place(row));
        let padded = &mut self.flights[place];
        let Some(row) = sweep.rows.cell(row) else { return padded.fill(0) };
        sweep.plants.expose(&mut self.exposure, field.row(&field.cover, row), sweep.plants.shelter_hop);

        let shifted = |[east, south]: [isize; 2]| &self.surfaces[(1 + south) as usize][(1 + east) as usize..][..width];
        let [(a, wa), (b, wb), (c, wc), (d, wd), (e, we)] = rule.slope_terms;
        let (a, b, c, d, e) = (shifted(a), shifted(b), shifted(c), shifted(d), shifted(e));
        let (here, sand, exposure) = (shifted([0, 0]), &field.row(&field.sand, row)[..width], &self.exposure[..width]);
        let (hop_cells, lift_grains, full_lift) = (rule.hop_cells, rule.lift_grains, 1.0 + rule.lift_floor);
        let flights = &mut padded[margin..][..width];
        for x in 0..width {
            let above = |row: &[i32]| (row[x] - here[x]) as f32;
            let rise = tanh(wa * above(a) + wb * above(b) + wc * above(c) + wd * above(d) + we * above(e));
            let length = whole(hop_cells * (1.0 + rise));
            let lift = whole(lift_grains * (full_lift - rise) * exposure[x]).min(sand[x]);
            flights[x] = if length == 0 { 0 } else { (length << LIFT_BITS | lift) as Flight };
        }
        if sweep.columns.periodic {
            pad(padded, margin, sweep.columns);
        }
    }

    #[inline(always)]
    fn gather(&self, row: isize, landed: &mut [i32]) -> Counts {
        let (mut counts, sand) = (Counts::default(), self.field.row(&self.field.sand, row as usize));
        for ((landed, sand), flight) in landed.iter_mut().zip(sand).zip(self.flights_upwind(row, [0, 0])) {
            let lift = flight & LIFT_MASK;
            *landed = sand - lift as i32;
            counts.lifted += i64::from(lift);
            counts.carried += i64::from(lift * (flight >> LIFT_BITS));
        }
        for (length, &landing) in self.sweep.hop.landings.iter().enumerate().skip(1) {
            for (landed, &flight) in landed.iter_mut().zip(self.flights_upwind(row, landing)) {
                *landed += lift_if(flight, length);
            }
        }
        counts
    }

    /// The grains from `row` that fly over an open edge.
    #[inline(always)]
    fn blown_out(&self, row: isize) -> i64 {
        let (sweep, width) = (self.sweep, self.field.width);
        let (flights, mut lost) = (self.flights_upwind(row, [0, 0]), 0);
        for (length, &[east, south]) in sweep.hop.landings.iter().enumerate() {
            let leaving = match east.unsigned_abs().min(width) {
                _ if sweep.rows.cell(row + south).is_none() => flights,
                _ if sweep.columns.periodic => &[],
                columns if east < 0 => &flights[..columns],
                columns => &flights[width - columns..],
            };
            lost += leaving.iter().map(|&flight| i64::from(lift_if(flight, length))).sum::<i64>();
        }
        lost
    }
}

/// The grains of `flight` if it is `length` cells long, and otherwise 0.
#[inline(always)]
fn lift_if(flight: Flight, length: usize) -> i32 {
    let lift = flight ^ (length as Flight) << LIFT_BITS;
    if lift <= LIFT_MASK { lift as i32 } else { 0 }
}
