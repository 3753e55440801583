//! The slab model as the papers describe it: one random poll after another, each finished before the next. Tests and
//! the benchmark compare the tuned path with this one.

use rand::{Rng, RngExt};

use super::avalanche::Avalanches;
use super::field::{MAX_SURFACE_SLABS, SlabField};
use super::lines::WindCoord;
use super::plants::{FULL_COVER, landing_chance};
use super::rules::{BYTE_SCALE, CHANCE_SCALE};
use super::shadow::IncrementalShadow;
use super::{ShadowLift, SlabCounts, StepContext};
use crate::sim::journey::{EventKind, Journey, Observer};
use crate::sim::random::Stream;

pub(super) struct Reference<'a, O = ()> {
    field: &'a mut SlabField,
    step: &'a StepContext<'a>,
    avalanches: Avalanches,
    pub shadow: IncrementalShadow,
    random: Stream,
    counts: SlabCounts,
    observer: O,
}

impl<'a> Reference<'a> {
    pub fn new(field: &'a mut SlabField, step: &'a StepContext<'a>) -> Self {
        Self::with_observer(field, step, step.stream(0, 0), ())
    }

    /// Polls one cell, and returns the events that follow.
    pub fn trace(field: &'a mut SlabField, step: &'a StepContext<'a>, index: usize, random: Stream) -> Journey {
        let mut reference = Reference::with_observer(field, step, random, Journey::default());
        if step.rules.poll_share == 0.0 {
            reference.record(EventKind::Calm, index);
        } else {
            reference.poll_at(index);
        }
        reference.observer
    }
}

impl<'a, O: Observer> Reference<'a, O> {
    fn with_observer(field: &'a mut SlabField, step: &'a StepContext<'a>, random: Stream, observer: O) -> Self {
        let shadow = IncrementalShadow::new(field, &step.lines, step.rules.shadow_drop);
        Self {
            field,
            step,
            avalanches: Avalanches::new(step.settings),
            shadow,
            random,
            counts: SlabCounts::default(),
            observer,
        }
    }

    pub fn run(&mut self) -> SlabCounts {
        let mut passes = self.step.passes();
        while let Some(pass) =
            passes.next(self.counts.lifted, || self.field.sand.iter().filter(|&&slabs| slabs > 0).count())
        {
            let polls = (pass.share * self.field.sand.len() as f64 + self.random.random::<f64>()) as usize;
            let arrivals = self.step.arrivals(pass);
            self.counts.blown_in += arrivals.len() as u64;
            // Inflow is spread evenly among the polls.
            let mut polled = 0;
            for (arrived, &coord) in arrivals.iter().enumerate() {
                while polled < polls * arrived / arrivals.len() {
                    self.poll();
                    polled += 1;
                }
                self.fly(Some(coord));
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
            return self.record(EventKind::Bare, index);
        }
        let (sheltered, shadow_lift) = (self.shadow.covers(self.field, index), self.step.rules.shadow_lift);
        if sheltered && shadow_lift == ShadowLift::Stays {
            return self.record(EventKind::Sheltered, index);
        }
        let cover = self.field.cover(index);
        if cover > 0 && self.random.random_range(0..FULL_COVER) < cover {
            return self.record(EventKind::HeldByPlants, index);
        }
        self.record(EventKind::Lifted, index);
        let cell = self.field.coordinates(index);
        let coord = self.step.lines.wind_coord(cell);
        let arrival = if sheltered && shadow_lift == ShadowLift::Drops { Some(coord) } else { self.hop(coord, index) };
        let emptied = self.avalanches.refill_source(self.field, cell, &mut self.random, &mut self.observer);
        self.add_slabs(emptied, -1);
        self.counts.lifted += 1;
        self.fly(arrival);
    }

    fn hop(&mut self, from: WindCoord, index: usize) -> Option<WindCoord> {
        let (rules, random_bits) = (&self.step.rules, self.random.next_u32());
        let steps = (rules.hop(self.field.surface(index)) + random_bits % BYTE_SCALE) / BYTE_SCALE;
        self.counts.line_steps += u64::from(steps);
        let lines = &self.step.lines;
        let arrival = lines.downwind(from, steps as usize, rules.cross_offset(random_bits / BYTE_SCALE % BYTE_SCALE));
        let hop = EventKind::Hop { cells: f64::from(steps) * lines.step_cells };
        let (kind, to) = arrival.map_or((EventKind::BlownOut, from), |to| (hop, to));
        self.observer.record(kind, lines.lattice_coords(from), lines.lattice_coords(to));
        arrival
    }

    /// Bounces a slab from its first landing until it stays or leaves the lattice.
    fn fly(&mut self, mut arrival: Option<WindCoord>) {
        while let Some(coord) = arrival {
            let cell = self.step.lines.lattice_coords(coord);
            let index = self.field.index(cell);
            let (on_sand, in_shadow) = (self.field.sand[index] > 0, self.shadow.covers(self.field, index));
            let unplanted = self.step.rules.landing[usize::from(on_sand)];
            let odds = if in_shadow { CHANCE_SCALE } else { landing_chance(unplanted, self.field.cover(index)) };
            let chance = f64::from(odds) / f64::from(CHANCE_SCALE);
            if in_shadow || self.random.next_u32() % CHANCE_SCALE < odds {
                self.observer.record(EventKind::Landed { in_shadow, on_sand, chance }, cell, cell);
                let resting = self.avalanches.resting_place(self.field, cell, &mut self.random, &mut self.observer);
                if self.field.surface(self.field.index(resting)) == MAX_SURFACE_SLABS {
                    self.observer.record(EventKind::BlownOut, resting, resting);
                    break;
                }
                return self.add_slabs(resting, 1);
            }
            self.observer.record(EventKind::Bounced { on_sand, chance }, cell, cell);
            arrival = self.hop(coord, index);
        }
        self.counts.blown_out += 1;
    }

    fn record(&mut self, kind: EventKind, index: usize) {
        let cell = self.field.coordinates(index);
        self.observer.record(kind, cell, cell);
    }

    fn add_slabs(&mut self, cell: (usize, usize), slabs: i16) {
        let index = self.field.index(cell);
        self.field.sand[index] = self.field.sand[index].wrapping_add_signed(slabs);
        self.shadow.update(self.field, &self.step.lines, self.step.lines.wind_coord(cell));
    }
}
