//! A trace reports what the rules really did.

use std::collections::HashSet;
use std::mem::discriminant;

use rand::{RngExt, SeedableRng};

use super::properties::any_desert;
use super::{desert, start};
use crate::sim::random::Stream;
use crate::sim::slab::reference::Reference;
use crate::sim::slab::{SlabModel, StepContext};
use crate::sim::{Engine, Event, EventKind, ModelKind, Settings, Simulation};

#[test]
fn replaying_the_events_of_a_trace_reproduces_the_field() {
    let mut kinds_seen = HashSet::new();
    for case in 0..40 {
        let mut random = Stream::seed_from_u64(case);
        let mut settings = any_desert(&mut random);
        settings.wind.strength = f64::from(case > 0);
        let before = SlabModel::new(&settings, &crate::sim::start::ground(&settings)).field;
        let step = StepContext::new(&before, &settings, 0);
        for draw in 0..40 {
            let (mut after, cell) = (before.clone(), random.random_range(0..before.sand.len()));
            let journey = Reference::trace(&mut after, &step, cell, Stream::seed_from_u64(draw));
            let (mut sand, mut slab) = (before.sand.clone(), <[usize; 2]>::from(before.coordinates(cell)));
            let mut is_flying = false;
            for &Event { kind, from, to } in &journey.events {
                kinds_seen.insert(discriminant(&kind));
                if kind != EventKind::Refilled {
                    assert_eq!(std::mem::replace(&mut slab, to), from, "case {case}: {journey:?}");
                }
                let [from, to] = [from, to].map(|cell| before.index(cell.into()));
                match kind {
                    EventKind::Lifted => (sand[from], is_flying) = (sand[from] - 1, true),
                    EventKind::Landed { .. } => (sand[to], is_flying) = (sand[to] + 1, false),
                    EventKind::Refilled | EventKind::Slid => (sand[from], sand[to]) = (sand[from] - 1, sand[to] + 1),
                    EventKind::BlownOut if !is_flying => sand[from] -= 1,
                    _ => {}
                }
            }
            assert!(sand == after.sand, "case {case}: {journey:?}");
        }
    }
    assert_eq!(kinds_seen.len(), 11);
}

#[test]
fn a_trace_starts_within_its_radius_and_depends_on_the_draw() {
    let settings = desert(60, 50, 3.0, 270.0, 1);
    let simulation = start(&settings, Engine::Tuned);
    let trace = |draw| simulation.trace([20.0, 30.0], 3.0, draw).unwrap();
    let starts: HashSet<_> = (0..40).map(|draw| trace(draw).events[0].from).collect();
    assert!(starts.len() > 10);
    assert!(starts.iter().all(|&[column, row]| column.abs_diff(20).pow(2) + row.abs_diff(30).pow(2) <= 9));
    assert_eq!(trace(7), trace(7));
    assert_eq!(simulation.trace([f64::NAN, 3.0], 3.0, 0), None);
    let continuum = Simulation::new(Settings { model: ModelKind::Continuum, ..settings }).unwrap();
    assert_eq!(continuum.trace([20.0, 30.0], 3.0, 0), None);
}
