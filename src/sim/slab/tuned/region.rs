//! One thread's share of a pass of polls.
//!
//! The rules are the reference's, but a few hundred slabs are in motion at once, and each stage advances all of them by
//! one move, a batch at a time. The stages then have no branch to mispredict. A sliding slab, or the hole that a lifted
//! one leaves, changes the field only where it stops, so the field is never too steep.

use std::ops::Range;

use rand::RngExt;

use super::avalanche::{NeighbourWords, STABLE, SlideDirection};
use super::batch::{BATCH, Batch, LaneMask, gather, map_lanes, random_batch};
use super::cells::RegionCells;
use super::layout::PackedPos;
use super::queue::Queue;
use super::word::{ONE_SLAB, SANDY, VOID, height};
use crate::sim::random::Stream;
use crate::sim::simd::SimdLevel;
use crate::sim::slab::plants::{FULL_COVER, landing_chance};
use crate::sim::slab::rules::CHANCE_SCALE;
use crate::sim::slab::{ShadowLift, SlabCounts};

/// A pass has at least this many rounds, so that a slab is in motion for only a few per cent of it.
const MIN_ROUNDS: usize = 64;
const MAX_POLLS_PER_ROUND: usize = 1024;

/// Moves that left a region, as absolute positions, for the serial phase to finish.
#[derive(Default)]
pub(super) struct Handover {
    holes: Vec<PackedPos>,
    hole_arrivals: Vec<PackedPos>,
    flying: Vec<PackedPos>,
    sliding: Vec<PackedPos>,
}

pub(super) struct Region<'a> {
    pub cells: RegionCells<'a>,
    pub counts: SlabCounts,
    pub handover: Handover,
    stream: Stream,
    neighbours: NeighbourWords,
    /// Cells that await the shadow test.
    shadow_tests: Queue,
    /// Cells that a slab is about to hop from.
    hopping: Queue,
    /// The holes that lifted slabs leave. `hole_arrivals` has the matching slabs' landing positions.
    holes: Queue,
    hole_arrivals: Queue,
    /// Cells that a slab is coming down on.
    flying: Queue,
    sliding: Queue,
}

/// The result of the avalanche test for a batch.
struct SlopeTest {
    indices: Batch<u32>,
    /// The lanes that stay where they are.
    stable: LaneMask,
    /// The lanes at the region's rim, which must be handed over.
    outside: LaneMask,
    /// Where each lane is after this move.
    next: Batch<PackedPos>,
}

impl<'a> Region<'a> {
    pub fn new(cells: RegionCells<'a>, stream: Stream) -> Self {
        Self {
            cells,
            counts: SlabCounts::default(),
            handover: Handover::default(),
            stream,
            neighbours: NeighbourWords::default(),
            shadow_tests: Queue::default(),
            hopping: Queue::default(),
            holes: Queue::default(),
            hole_arrivals: Queue::default(),
            flying: Queue::default(),
            sliding: Queue::default(),
        }
    }

    pub fn take_over(&mut self, handover: &Handover) {
        self.holes.extend(&handover.holes);
        self.hole_arrivals.extend(&handover.hole_arrivals);
        self.flying.extend(&handover.flying);
        self.sliding.extend(&handover.sliding);
    }

    /// Polls cells of `rows` at random, adds the inflow `arrivals`, and runs until no slab moves.
    pub fn run_pass(&mut self, rows: Range<usize>, polls_per_cell: f64, arrivals: &[PackedPos]) {
        let cells = rows.len() * self.cells.plan.layout.lines.along_len;
        let polls = (polls_per_cell * cells as f64 + self.stream.random::<f64>()) as usize;
        let round_polls = (cells / MIN_ROUNDS).clamp(1, MAX_POLLS_PER_ROUND);
        let round_polls = if round_polls > BATCH { round_polls / BATCH * BATCH } else { round_polls };
        let rounds = polls.div_ceil(round_polls).max(1);
        for round in 0..rounds {
            self.flying.extend(&arrivals[arrivals.len() * round / rounds..arrivals.len() * (round + 1) / rounds]);
            let polls = round_polls.min(polls - round * round_polls);
            self.cells.plan.simd.run(
                #[inline(always)]
                |simd| self.poll(simd, &rows, polls),
            );
            self.advance();
        }
        while !(self.holes.is_empty() && self.flying.is_empty() && self.sliding.is_empty()) {
            self.advance();
        }
    }

    /// Runs each stage once. Each is compiled as a separate function, so that it has all the registers.
    fn advance(&mut self) {
        let simd = self.cells.plan.simd;
        simd.run(
            #[inline(always)]
            |simd| self.lift(simd),
        );
        simd.run(
            #[inline(always)]
            |simd| self.fill_holes(simd),
        );
        simd.run(
            #[inline(always)]
            |simd| self.fly(simd),
        );
        simd.run(
            #[inline(always)]
            |simd| self.slide(simd),
        );
    }

    /// Picks random cells, and keeps those with sand that no plant holds.
    #[inline(always)]
    fn poll(&mut self, simd: SimdLevel, rows: &Range<usize>, polls: usize) {
        let (len, first_row, row_count) =
            (self.cells.plan.layout.lines.along_len as u32, rows.start as u32, rows.len() as u32);
        for first in (0..polls).step_by(BATCH) {
            let random_bits = random_batch(&mut self.stream);
            // The high half of the product picks the row, and the low half is reused to pick the cell in it.
            let positions = map_lanes(|lane| {
                let scaled = u64::from(random_bits[lane]) * u64::from(row_count);
                (first_row + (scaled >> 32) as u32) << 16 | ((u64::from(scaled as u32) * u64::from(len)) >> 32) as u32
            });
            let words = gather(self.cells.words, &self.cells.indices(&positions), BATCH);
            let sandy = LaneMask::first((polls - first).min(BATCH)).matching(|lane| words[lane] & SANDY != 0);
            self.shadow_tests.push_lanes(simd, &positions, sandy);
        }
        if !self.cells.cover.is_empty() {
            for (first, count) in self.shadow_tests.reopen() {
                let positions = *self.shadow_tests.batch(first);
                let (cover, random_bits) =
                    (gather(self.cells.cover, &self.cells.indices(&positions), count), random_batch(&mut self.stream));
                let loose =
                    LaneMask::first(count).matching(|lane| random_bits[lane] % FULL_COVER >= cover[lane].into());
                self.shadow_tests.push_lanes(simd, &positions, loose);
            }
        }
    }

    /// Starts a hole and a hop at each polled cell that the shadow does not protect.
    #[inline(always)]
    fn lift(&mut self, simd: SimdLevel) {
        let shadow_lift = self.cells.plan.step.rules.shadow_lift;
        for (first, count) in self.shadow_tests.reopen() {
            let positions = *self.shadow_tests.batch(first);
            let shaded = match shadow_lift {
                ShadowLift::Hops => LaneMask::default(),
                ShadowLift::Stays | ShadowLift::Drops => self.cells.in_shadow(&self.cells.indices(&positions), count),
            };
            self.hopping.push_lanes(simd, &positions, LaneMask::first(count) & !shaded);
            if shadow_lift == ShadowLift::Drops {
                self.holes.push_lanes(simd, &positions, shaded);
                self.hole_arrivals.push_lanes(simd, &positions, shaded);
            }
        }
        for (first, count) in self.hopping.reopen() {
            let positions = *self.hopping.batch(first);
            let arrivals = self.hop(&positions, count);
            self.holes.push_first(&positions, count);
            self.hole_arrivals.push_first(&arrivals, count);
        }
    }

    #[inline(always)]
    fn hop(&mut self, positions: &Batch<PackedPos>, count: usize) -> Batch<PackedPos> {
        let (arrivals, line_steps) = self.cells.hop(positions, count, &random_batch(&mut self.stream));
        self.counts.line_steps += u64::from(line_steps);
        arrivals
    }

    #[inline(always)]
    fn test_slopes(&mut self, slide: SlideDirection, positions: &Batch<PackedPos>, count: usize) -> SlopeTest {
        let (cells, plan) = (&self.cells, self.cells.plan);
        let indices = cells.indices(positions);
        let rim = cells.read_neighbours(positions, &indices, count, &mut self.neighbours);
        let directions = self.neighbours.steepest(slide, plan.step.rules.repose, &random_batch(&mut self.stream));
        let outside = if cells.is_whole_field { LaneMask::default() } else { rim };
        let slides = (LaneMask::first(count) & !outside).matching(|lane| directions[lane] != STABLE);
        let mut next = *positions;
        for lane in slides & !rim {
            let moves = &plan.neighbourhoods.moves[usize::from(self.neighbours.kinds[lane] % 4)];
            next[lane] = positions[lane].wrapping_add(moves[usize::from(directions[lane] % 8)]);
        }
        for lane in slides & rim {
            next[lane] = cells.neighbour_at_rim(positions[lane], directions[lane].into()).unwrap_or(positions[lane]);
        }
        SlopeTest { indices, stable: LaneMask::first(count) & !(outside | slides), outside, next }
    }

    /// Writes `changed` to the cells of `lanes`, and returns the lanes written. A cell that has changed since the
    /// avalanche test is skipped, and tested again in the next round.
    #[inline(always)]
    fn commit(
        &mut self,
        positions: &Batch<PackedPos>,
        indices: &Batch<u32>,
        lanes: LaneMask,
        changed: &Batch<u16>,
    ) -> LaneMask {
        let (words, seen, mut written) = (&mut *self.cells.words, &self.neighbours.words, lanes);
        for lane in lanes {
            let word = &mut words[indices[lane] as usize];
            if *word == seen[lane] {
                *word = changed[lane];
            } else {
                std::hint::cold_path();
                written.0 &= !(1 << lane);
            }
        }
        if self.cells.is_whole_field {
            self.cells.copy_to_halos(written.map(|lane| positions[lane]));
        }
        written
    }

    /// Moves each hole one cell up the slope or, if it is stable, removes a slab there and starts that slab's flight.
    #[inline(always)]
    fn fill_holes(&mut self, simd: SimdLevel) {
        for ((first, count), _) in self.holes.reopen().zip(self.hole_arrivals.reopen()) {
            let (positions, arrivals) = (*self.holes.batch(first), *self.hole_arrivals.batch(first));
            let SlopeTest { indices, stable, outside, next } = self.test_slopes(SlideDirection::Up, &positions, count);
            let (words, ground) = (self.neighbours.words, gather(self.cells.ground, &indices, count));
            // Another hole may have taken the last slab; then this lift does not happen.
            let sandy = (LaneMask::first(count) & !outside).matching(|lane| words[lane] & SANDY != 0);
            let lowered = map_lanes(|lane| {
                let lowered = words[lane].wrapping_sub(ONE_SLAB);
                if height(lowered) == ground[lane] { lowered & !SANDY } else { lowered }
            });
            let lifted = self.commit(&positions, &indices, stable & sandy, &lowered);
            self.counts.lifted += lifted.total();
            self.flying.push_lanes(simd, &arrivals, lifted);
            self.holes.push_lanes(simd, &next, sandy & !lifted);
            self.hole_arrivals.push_lanes(simd, &arrivals, sandy & !lifted);
            for lane in outside {
                self.handover.holes.push(self.cells.to_absolute(positions[lane]));
                self.handover.hole_arrivals.push(self.cells.to_absolute(arrivals[lane]));
            }
        }
    }

    /// Lands each flying slab, or bounces it on.
    #[inline(always)]
    fn fly(&mut self, simd: SimdLevel) {
        let [on_bare, on_sand] = self.cells.plan.step.rules.landing;
        for (first, count) in self.flying.reopen() {
            let (mut positions, mut in_region) = (*self.flying.batch(first), LaneMask::first(count));
            for lane in in_region.matching(|lane| !self.cells.contains(positions[lane])) {
                let landing = self.resolve_landing(positions[lane]);
                positions[lane] = landing.unwrap_or(0);
                in_region.0 &= !(u32::from(landing.is_none()) << lane);
            }
            let indices = self.cells.indices(&positions);
            let (words, cover) = (gather(self.cells.words, &indices, count), gather(self.cells.cover, &indices, count));
            let inside = in_region.matching(|lane| words[lane] != VOID);
            self.counts.blown_out += (in_region & !inside).total();
            let random_bits = random_batch(&mut self.stream);
            let bounces = inside.matching(|lane| {
                let unplanted = if words[lane] & SANDY == 0 { on_bare } else { on_sand };
                random_bits[lane] % CHANCE_SCALE >= landing_chance(unplanted, cover[lane].into())
            });
            self.sliding.push_lanes(simd, &positions, inside & !bounces);
            self.shadow_tests.push_lanes(simd, &positions, bounces);
        }
        // Only a slab that would bounce needs to know whether it is in the shadow.
        for (first, count) in self.shadow_tests.reopen() {
            let positions = *self.shadow_tests.batch(first);
            let shaded = self.cells.in_shadow(&self.cells.indices(&positions), count);
            self.sliding.push_lanes(simd, &positions, shaded);
            self.hopping.push_lanes(simd, &positions, LaneMask::first(count) & !shaded);
        }
        for (first, count) in self.hopping.reopen() {
            let positions = *self.hopping.batch(first);
            let arrivals = self.hop(&positions, count);
            self.flying.push_first(&arrivals, count);
        }
    }

    /// The position of a slab that wraps back into these rows. Otherwise hands it over or counts it as blown out.
    #[cold]
    fn resolve_landing(&mut self, at: PackedPos) -> Option<PackedPos> {
        match self.cells.resolve_landing(at) {
            Some(Ok(wrapped)) => return Some(wrapped),
            Some(Err(elsewhere)) => self.handover.flying.push(elsewhere),
            None => self.counts.blown_out += 1,
        }
        None
    }

    /// Moves each landed slab one cell down the slope or, if it is stable, deposits it.
    #[inline(always)]
    fn slide(&mut self, simd: SimdLevel) {
        for (first, count) in self.sliding.reopen() {
            let positions = *self.sliding.batch(first);
            let SlopeTest { indices, stable, outside, next } =
                self.test_slopes(SlideDirection::Down, &positions, count);
            let raised = map_lanes(|lane| (self.neighbours.words[lane] + ONE_SLAB) | SANDY);
            let mut too_high = LaneMask::default();
            for lane in stable.matching(|lane| raised[lane] > self.cells.highest) {
                if raised[lane] < VOID {
                    self.cells.highest = self.cells.highest.max(raised[lane]);
                } else {
                    too_high.0 |= 1 << lane;
                    self.counts.blown_out += 1;
                }
            }
            let deposited = self.commit(&positions, &indices, stable & !too_high, &raised);
            self.sliding.push_lanes(simd, &next, LaneMask::first(count) & !(deposited | too_high | outside));
            self.handover.sliding.extend(outside.map(|lane| self.cells.to_absolute(positions[lane])));
        }
    }
}
