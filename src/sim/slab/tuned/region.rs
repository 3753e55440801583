//! One thread's share of a sweep.
//!
//! The rules are the reference's, but a few hundred slabs are under way at once, and each stage takes
//! all of them one move further, a batch at a time. The stages then have no branch to mispredict. A
//! sliding slab, or the hole that a lifted one leaves, changes the sheet only where it stops, so the
//! sheet is never too steep.

use std::ops::Range;

use rand::RngExt;

use super::batch::{BATCH, Batch, Lanes, each, gather, roll};
use super::cells::Cells;
use super::layout::Spot;
use super::queue::Queue;
use super::slopes::{HOLDS, Surroundings, Way};
use super::word::{ONE_SLAB, SANDY, VOID, height};
use crate::sim::random::Stream;
use crate::sim::simd::SimdLevel;
use crate::sim::slab::plants::{FULL_COVER, landing_chance};
use crate::sim::slab::rules::CERTAIN;
use crate::sim::slab::{Counts, ShadowLift};

/// A sweep has at least this many rounds, so that a slab is under way for only a few hundredths of it.
const MIN_ROUNDS: usize = 64;
const MAX_POLLS_A_ROUND: usize = 1024;

/// Moves that left a region, in the sheet's own rows, for the serial pass to finish.
#[derive(Default)]
pub(super) struct Handover {
    holes: Vec<Spot>,
    hole_arrivals: Vec<Spot>,
    flying: Vec<Spot>,
    sliding: Vec<Spot>,
}

pub(super) struct Region<'a> {
    pub cells: Cells<'a>,
    pub counts: Counts,
    pub handover: Handover,
    stream: Stream,
    surroundings: Surroundings,
    /// Cells that await the shadow test.
    exposed: Queue,
    /// Cells that a slab is about to hop from.
    hopping: Queue,
    /// The gaps that lifted slabs leave, and where each of those slabs will come down.
    holes: Queue,
    hole_arrivals: Queue,
    /// Cells that a slab is coming down on.
    flying: Queue,
    sliding: Queue,
}

/// What the avalanche test found for a batch.
struct Verdicts {
    indices: Batch<u32>,
    /// The lanes that stay where they are.
    holds: Lanes,
    /// The lanes that must be handed over.
    foreign: Lanes,
    /// Where each lane is after this move.
    next: Batch<Spot>,
}

impl<'a> Region<'a> {
    pub fn new(cells: Cells<'a>, stream: Stream) -> Self {
        Self {
            cells,
            counts: Counts::default(),
            handover: Handover::default(),
            stream,
            surroundings: Surroundings::default(),
            exposed: Queue::default(),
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

    /// Polls each cell of `rows` `share` times on average, lets in `arrivals`, and brings all to rest.
    pub fn sweep(&mut self, rows: Range<usize>, share: f64, arrivals: &[Spot]) {
        let cells = rows.len() * self.cells.plan.layout.lines.along_len;
        let polls = (share * cells as f64 + self.stream.random::<f64>()) as usize;
        let round_polls = (cells / MIN_ROUNDS).clamp(1, MAX_POLLS_A_ROUND);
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

    /// Each stage is compiled apart, so that it has the registers to itself.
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
            let dice = roll(&mut self.stream);
            // What is left of the dice after choosing the row chooses the cell in it.
            let spots = each(|lane| {
                let scaled = u64::from(dice[lane]) * u64::from(row_count);
                (first_row + (scaled >> 32) as u32) << 16 | ((u64::from(scaled as u32) * u64::from(len)) >> 32) as u32
            });
            let words = gather(self.cells.words, &self.cells.indices(&spots), BATCH);
            let sandy = Lanes::first((polls - first).min(BATCH)).such_that(|lane| words[lane] & SANDY != 0);
            self.exposed.push_lanes(simd, &spots, sandy);
        }
        if !self.cells.cover.is_empty() {
            for (first, count) in self.exposed.reopen() {
                let spots = *self.exposed.batch(first);
                let (cover, dice) =
                    (gather(self.cells.cover, &self.cells.indices(&spots), count), roll(&mut self.stream));
                let loose = Lanes::first(count).such_that(|lane| dice[lane] % FULL_COVER >= cover[lane].into());
                self.exposed.push_lanes(simd, &spots, loose);
            }
        }
    }

    /// Starts a hole and a hop at each polled cell that the shadow does not protect.
    #[inline(always)]
    fn lift(&mut self, simd: SimdLevel) {
        let shadow_lift = self.cells.plan.step.rules.shadow_lift;
        for (first, count) in self.exposed.reopen() {
            let spots = *self.exposed.batch(first);
            let shaded = match shadow_lift {
                ShadowLift::Hops => Lanes::default(),
                ShadowLift::Stays | ShadowLift::Drops => self.cells.in_shadow(&self.cells.indices(&spots), count),
            };
            self.hopping.push_lanes(simd, &spots, Lanes::first(count) & !shaded);
            if shadow_lift == ShadowLift::Drops {
                self.holes.push_lanes(simd, &spots, shaded);
                self.hole_arrivals.push_lanes(simd, &spots, shaded);
            }
        }
        for (first, count) in self.hopping.reopen() {
            let spots = *self.hopping.batch(first);
            let arrivals = self.hop(&spots, count);
            self.holes.push_first(&spots, count);
            self.hole_arrivals.push_first(&arrivals, count);
        }
    }

    #[inline(always)]
    fn hop(&mut self, spots: &Batch<Spot>, count: usize) -> Batch<Spot> {
        let (arrivals, line_steps) = self.cells.hop(spots, count, &roll(&mut self.stream));
        self.counts.line_steps += u64::from(line_steps);
        arrivals
    }

    #[inline(always)]
    fn test_slopes(&mut self, way: Way, spots: &Batch<Spot>, count: usize) -> Verdicts {
        let (cells, plan) = (&self.cells, self.cells.plan);
        let indices = cells.indices(spots);
        let rim = cells.surround(spots, &indices, count, &mut self.surroundings);
        let directions = self.surroundings.steepest(way, plan.step.rules.repose, &roll(&mut self.stream));
        let foreign = if cells.whole { Lanes::default() } else { rim };
        let slides = (Lanes::first(count) & !foreign).such_that(|lane| directions[lane] != HOLDS);
        let mut next = *spots;
        for lane in slides & !rim {
            let moves = &plan.neighbourhoods.moves[usize::from(self.surroundings.kinds[lane] % 4)];
            next[lane] = spots[lane].wrapping_add(moves[usize::from(directions[lane] % 8)]);
        }
        for lane in slides & rim {
            next[lane] = cells.neighbour_at_rim(spots[lane], directions[lane].into()).unwrap_or(spots[lane]);
        }
        Verdicts { indices, holds: Lanes::first(count) & !(foreign | slides), foreign, next }
    }

    /// Writes `changed` over the cells of `lanes`, and returns those written. A cell that is no longer
    /// as the test saw it is left to be tested again in the next round.
    #[inline(always)]
    fn commit(&mut self, spots: &Batch<Spot>, indices: &Batch<u32>, lanes: Lanes, changed: &Batch<u16>) -> Lanes {
        let (words, seen, mut written) = (&mut *self.cells.words, &self.surroundings.words, lanes);
        for lane in lanes {
            let word = &mut words[indices[lane] as usize];
            if *word == seen[lane] {
                *word = changed[lane];
            } else {
                std::hint::cold_path();
                written.0 &= !(1 << lane);
            }
        }
        if self.cells.whole {
            self.cells.copy_to_halos(written.map(|lane| spots[lane]));
        }
        written
    }

    /// Moves each hole one cell up the slope, or takes its slab and sends it flying.
    #[inline(always)]
    fn fill_holes(&mut self, simd: SimdLevel) {
        for ((first, count), _) in self.holes.reopen().zip(self.hole_arrivals.reopen()) {
            let (spots, arrivals) = (*self.holes.batch(first), *self.hole_arrivals.batch(first));
            let Verdicts { indices, holds, foreign, next } = self.test_slopes(Way::Up, &spots, count);
            let (words, ground) = (self.surroundings.words, gather(self.cells.ground, &indices, count));
            // Another hole may have taken the last slab; then this lift does not happen.
            let sandy = (Lanes::first(count) & !foreign).such_that(|lane| words[lane] & SANDY != 0);
            let lowered = each(|lane| {
                let lowered = words[lane].wrapping_sub(ONE_SLAB);
                if height(lowered) == ground[lane] { lowered & !SANDY } else { lowered }
            });
            let lifted = self.commit(&spots, &indices, holds & sandy, &lowered);
            self.counts.lifted += lifted.total();
            self.flying.push_lanes(simd, &arrivals, lifted);
            self.holes.push_lanes(simd, &next, sandy & !lifted);
            self.hole_arrivals.push_lanes(simd, &arrivals, sandy & !lifted);
            for lane in foreign {
                self.handover.holes.push(self.cells.on_sheet(spots[lane]));
                self.handover.hole_arrivals.push(self.cells.on_sheet(arrivals[lane]));
            }
        }
    }

    /// Lands each flying slab, or bounces it on.
    #[inline(always)]
    fn fly(&mut self, simd: SimdLevel) {
        let [on_bare, on_sand] = self.cells.plan.step.rules.landing;
        for (first, count) in self.flying.reopen() {
            let (mut spots, mut ours) = (*self.flying.batch(first), Lanes::first(count));
            for lane in ours.such_that(|lane| !self.cells.contains(spots[lane])) {
                let landing = self.follow(spots[lane]);
                spots[lane] = landing.unwrap_or(0);
                ours.0 &= !(u32::from(landing.is_none()) << lane);
            }
            let indices = self.cells.indices(&spots);
            let (words, cover) = (gather(self.cells.words, &indices, count), gather(self.cells.cover, &indices, count));
            let inside = ours.such_that(|lane| words[lane] != VOID);
            self.counts.blown_out += (ours & !inside).total();
            let dice = roll(&mut self.stream);
            let bounces = inside.such_that(|lane| {
                let unplanted = if words[lane] & SANDY == 0 { on_bare } else { on_sand };
                dice[lane] % CERTAIN >= landing_chance(unplanted, cover[lane].into())
            });
            self.sliding.push_lanes(simd, &spots, inside & !bounces);
            self.exposed.push_lanes(simd, &spots, bounces);
        }
        // Only a slab that would bounce needs to know whether it is in the shadow.
        for (first, count) in self.exposed.reopen() {
            let spots = *self.exposed.batch(first);
            let shaded = self.cells.in_shadow(&self.cells.indices(&spots), count);
            self.sliding.push_lanes(simd, &spots, shaded);
            self.hopping.push_lanes(simd, &spots, Lanes::first(count) & !shaded);
        }
        for (first, count) in self.hopping.reopen() {
            let spots = *self.hopping.batch(first);
            let arrivals = self.hop(&spots, count);
            self.flying.push_first(&arrivals, count);
        }
    }

    /// Where a slab that has flown out of these rows comes back into them, if it does.
    #[cold]
    fn follow(&mut self, at: Spot) -> Option<Spot> {
        match self.cells.follow(at) {
            Some(Ok(wrapped)) => return Some(wrapped),
            Some(Err(elsewhere)) => self.handover.flying.push(elsewhere),
            None => self.counts.blown_out += 1,
        }
        None
    }

    /// Moves each landed slab one cell down the slope, or lays it down.
    #[inline(always)]
    fn slide(&mut self, simd: SimdLevel) {
        for (first, count) in self.sliding.reopen() {
            let spots = *self.sliding.batch(first);
            let Verdicts { indices, holds, foreign, next } = self.test_slopes(Way::Down, &spots, count);
            let raised = each(|lane| (self.surroundings.words[lane] + ONE_SLAB) | SANDY);
            let mut too_high = Lanes::default();
            for lane in holds.such_that(|lane| raised[lane] > self.cells.highest) {
                if raised[lane] < VOID {
                    self.cells.highest = self.cells.highest.max(raised[lane]);
                } else {
                    too_high.0 |= 1 << lane;
                    self.counts.blown_out += 1;
                }
            }
            let laid = self.commit(&spots, &indices, holds & !too_high, &raised);
            self.sliding.push_lanes(simd, &next, Lanes::first(count) & !(laid | too_high | foreign));
            self.handover.sliding.extend(foreign.map(|lane| self.cells.on_sheet(spots[lane])));
        }
    }
}
