//! The slab model as the papers tell it: one random poll after another, each finished before the next.
//! Tests and the benchmark hold the tuned path against this one.

use rand::{Rng, RngExt};

use super::avalanche::Slopes;
use super::field::{MAX_SURFACE_SLABS, SlabField};
use super::lines::Place;
use super::plants::{FULL_COVER, landing_chance};
use super::rules::{BYTE, CERTAIN};
use super::shadow::KeptShadow;
use super::{Counts, ShadowLift, Step};
use crate::sim::journey::{EventKind, Journey, Observer};
use crate::sim::random::Stream;

pub(super) struct Reference<'a, O = ()> {
    field: &'a mut SlabField,
    step: &'a Step<'a>,
    slopes: Slopes,
    pub shadow: KeptShadow,
    random: Stream,
    counts: Counts,
    observer: O,
}

impl<'a> Reference<'a> {
    pub fn new(field: &'a mut SlabField, step: &'a Step<'a>) -> Self {
        Self::observed(field, step, step.stream(0, 0), ())
    }

    /// Polls one cell, and tells what came of it.
    pub fn follow(field: &'a mut SlabField, step: &'a Step<'a>, index: usize, random: Stream) -> Journey {
        let mut reference = Reference::observed(field, step, random, Journey::default());
        if step.rules.poll_share == 0.0 {
            reference.note(EventKind::Calm, index);
        } else {
            reference.poll_at(index);
        }
        reference.observer
    }
}

impl<'a, O: Observer> Reference<'a, O> {
    fn observed(field: &'a mut SlabField, step: &'a Step<'a>, random: Stream, observer: O) -> Self {
        let shadow = KeptShadow::new(field, &step.lines, step.rules.shade_drop);
        Self { field, step, slopes: Slopes::new(step.settings), shadow, random, counts: Counts::default(), observer }
    }

    pub fn run(&mut self) -> Counts {
        let mut sweeps = self.step.sweeps();
        while let Some(sweep) =
            sweeps.next(self.counts.lifted, || self.field.sand.iter().filter(|&&slabs| slabs > 0).count())
        {
            let polls = (sweep.share * self.field.sand.len() as f64 + self.random.random::<f64>()) as usize;
            let arrivals = self.step.arrivals(sweep);
            self.counts.blown_in += arrivals.len() as u64;
            // Inflow is spread evenly among the polls.
            let mut polled = 0;
            for (arrived, &place) in arrivals.iter().enumerate() {
                while polled < polls * arrived / arrivals.len() {
                    self.poll();
                    polled += 1;
                }
                self.fly(Some(place));
            }
            (polled..polls).for_each(|_| self.poll());
        }
        self.counts
    }

    fn poll(&mut self) {
        let index = self.random.random_range(0..self.field.sand.len() as u32) as usize;
        self.poll_at(index);
    }

    fn poll_at(&mut self, index: usize) {
        if self.field.sand[index] == 0 {
            return self.note(EventKind::Bare, index);
        }
        let (sheltered, shadow_lift) = (self.shadow.covers(self.field, index), self.step.rules.shadow_lift);
        if sheltered && shadow_lift == ShadowLift::Stays {
            return self.note(EventKind::Sheltered, index);
        }
        let cover = self.field.cover(index);
        if cover > 0 && self.random.random_range(0..FULL_COVER) < cover {
            return self.note(EventKind::HeldByPlants, index);
        }
        self.note(EventKind::Lifted, index);
        let cell = self.field.coordinates(index);
        let place = self.step.lines.place(cell);
        let arrival = if sheltered && shadow_lift == ShadowLift::Drops { Some(place) } else { self.hop(place, index) };
        let source = self.slopes.source(self.field, cell, &mut self.random, &mut self.observer);
        self.change(source, -1);
        self.counts.lifted += 1;
        self.fly(arrival);
    }

    fn hop(&mut self, from: Place, index: usize) -> Option<Place> {
        let (rules, dice) = (&self.step.rules, self.random.next_u32());
        let steps = (rules.hop(self.field.surface(index)) + dice % BYTE) / BYTE;
        self.counts.line_steps += u64::from(steps);
        let lines = &self.step.lines;
        let arrival = lines.downwind(from, steps as usize, rules.swerve(dice / BYTE % BYTE));
        let hop = EventKind::Hop { cells: f64::from(steps) * lines.step_cells };
        let (kind, to) = arrival.map_or((EventKind::BlownOut, from), |to| (hop, to));
        self.observer.note(kind, lines.coordinates(from), lines.coordinates(to));
        arrival
    }

    /// Bounces a slab on from where it first comes down until it stays or leaves the lattice.
    fn fly(&mut self, mut arrival: Option<Place>) {
        while let Some(place) = arrival {
            let cell = self.step.lines.coordinates(place);
            let index = self.field.index(cell);
            let (on_sand, in_shadow) = (self.field.sand[index] > 0, self.shadow.covers(self.field, index));
            let unplanted = self.step.rules.landing[usize::from(on_sand)];
            let odds = if in_shadow { CERTAIN } else { landing_chance(unplanted, self.field.cover(index)) };
            let chance = f64::from(odds) / f64::from(CERTAIN);
            if in_shadow || self.random.next_u32() % CERTAIN < odds {
                self.observer.note(EventKind::Landed { in_shadow, on_sand, chance }, cell, cell);
                let resting = self.slopes.resting_place(self.field, cell, &mut self.random, &mut self.observer);
                if self.field.surface(self.field.index(resting)) == MAX_SURFACE_SLABS {
                    self.observer.note(EventKind::BlownOut, resting, resting);
                    break;
                }
                return self.change(resting, 1);
            }
            self.observer.note(EventKind::Bounced { on_sand, chance }, cell, cell);
            arrival = self.hop(place, index);
        }
        self.counts.blown_out += 1;
    }

    fn note(&mut self, kind: EventKind, index: usize) {
        let cell = self.field.coordinates(index);
        self.observer.note(kind, cell, cell);
    }

    fn change(&mut self, cell: (usize, usize), slabs: i16) {
        let index = self.field.index(cell);
        self.field.sand[index] = self.field.sand[index].wrapping_add_signed(slabs);
        self.shadow.update(self.field, &self.step.lines, self.step.lines.place(cell));
    }
}
