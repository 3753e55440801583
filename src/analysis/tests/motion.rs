//! Measurements that compare two snapshots.

use super::shapes::*;
use crate::analysis::vector::{add, bearing_deg, dot, length, scale, wrapped};
use crate::analysis::{Measurements, Snapshot, Tracker};
use crate::sim::{Edges, Grid, Settings, Simulation, downwind};

/// The measurements at each of `steps` of the field that `sand` gives for a step.
fn track(steps: &[u64], edges: Edges, sand: impl Fn(f64) -> Grid<f32>) -> Vec<Measurements> {
    let mut tracker = Tracker::default();
    let seen = |step: u64| snapshot(&roughened(&sand(step as f64), step), edges, &[]).at_step(step);
    steps.iter().map(|&step| tracker.measure(&seen(step))).collect()
}

#[test]
fn a_crescent_is_followed_across_periodic_edges_at_any_bearing() {
    for from_deg in BEARINGS {
        let centre = |step: f64| scale(downwind(from_deg), 0.73 * step - 20.0);
        let sand = |step| field(|point| crescent(local(point, centre(step), from_deg), 25.0));
        let seen = track(&[0, 10, 30, 130], Edges::Periodic, sand);
        assert_eq!(seen[0].migration, None);
        for measured in &seen[1..] {
            let migration = measured.migration.unwrap();
            assert_near(migration.speed_cells_per_step, 0.73, 0.02);
            assert_bearing(Some(migration.toward_deg), from_deg + 180.0, 360.0, 2.0);
            assert_near(measured.dunes[0].speed_cells_per_step.unwrap(), 0.73, 0.03);
            assert_eq!((measured.dunes[0].id, measured.mergers, measured.calvings), (1, 0, 0));
        }
    }
}

#[test]
fn endless_ridges_move_across_themselves() {
    for (counts, edges) in
        [([4, 0], Edges::Periodic), ([4, -1], Edges::Periodic), ([-4, 4], Edges::Periodic), ([5, 2], Edges::Open)]
    {
        let wave = wave(counts);
        let sand = |step: f64| field(|point| 30.0 + sine_ridges(dot(point, wave) - 0.41 * step * length(wave)));
        // The last shift is more than a wavelength, which the tracker resolves from the earlier speed.
        for measured in &track(&[0, 20, 200], edges, sand)[1..] {
            let migration = measured.migration.unwrap();
            assert_near(migration.speed_cells_per_step, 0.41, 0.01);
            assert_bearing(Some(migration.toward_deg), bearing_deg(wave), 360.0, 2.0);
            for dune in measured.dunes.iter().filter(|_| edges == Edges::Periodic) {
                assert_near(dune.speed_cells_per_step.unwrap(), 0.41, 0.01);
            }
        }
    }
}

#[test]
fn in_one_dimension_each_dune_has_its_own_speed() {
    let ridge = |x: usize, crest: f64, height| wedge(wrapped(x as f64 - crest, 600.0), height);
    let sand = |step: f64| {
        Grid::from_fn(600, 1, |x, _| (ridge(x, 590.0 + 0.6 * step, 15.0) + ridge(x, 300.0 + 0.3 * step, 30.0)) as f32)
    };
    let last = track(&[0, 20, 60], Edges::Periodic, sand).remove(2);
    let [large, small] = &last.dunes[..] else { panic!("{:?}", last.dunes) };
    assert_near(large.speed_cells_per_step.unwrap(), 0.3, 0.02);
    assert_near(small.speed_cells_per_step.unwrap(), 0.6, 0.02);
    assert_near(large.height, 29.0, 1.0);
}

#[test]
fn a_merger_and_a_calving_are_each_counted_once() {
    for from_deg in BEARINGS {
        // The small dome starts 60 cells upwind of the large one, and passes through it.
        let small = |step: f64| add([2.0, 238.0], scale(downwind(from_deg), step - 60.0));
        let sand = |step| {
            field(|point| {
                dome(local(point, [2.0, 238.0], 0.0), 22.0, 25.0).max(dome(local(point, small(step), 0.0), 13.0, 15.0))
            })
        };
        let seen = track(&(0..=120).step_by(8).collect::<Vec<u64>>(), Edges::Periodic, sand);
        let ids_and_counts = |measured: &Measurements| {
            (measured.dunes.iter().map(|dune| dune.id).collect::<Vec<u64>>(), measured.mergers, measured.calvings)
        };
        assert_eq!(ids_and_counts(&seen[2]), (vec![1, 2], 0, 0));
        assert_eq!(ids_and_counts(&seen[7]), (vec![1], 1, 0));
        assert_eq!(ids_and_counts(&seen[15]), (vec![1, 3], 1, 1));
    }
}

#[test]
fn a_pause_keeps_the_speeds_and_a_restart_forgets_them() {
    let sand = |step: f64| field(|point| dome(local(point, [step, 0.0], 0.0), 20.0, 20.0));
    let seen = track(&[5, 15, 15, 0], Edges::Periodic, sand);
    assert!(seen[1].migration.is_some());
    assert_eq!(seen[2], seen[1]);
    assert_eq!((seen[3].migration, seen[3].dunes[0].speed_cells_per_step), (None, None));
}

#[test]
fn unrelated_patterns_have_no_migration() {
    let sand = |step: f64| field(|point| sine_ridges(dot(point, wave(if step == 0.0 { [4, 0] } else { [1, 5] }))));
    assert_eq!(track(&[0, 10], Edges::Periodic, sand)[1].migration, None);
}

#[test]
fn flux_is_the_sand_carried_for_each_cell_and_step_since_the_last_snapshot() {
    let mut settings = Settings::default();
    (settings.lattice.width, settings.lattice.height) = (96, 64);
    let mut simulation = Simulation::new(settings).unwrap();
    let mut tracker = Tracker::default();
    simulation.advance(3);
    assert_eq!(tracker.measure(&Snapshot::of(&simulation)).sand_flux, None);
    let carried = simulation.sand_carried();
    simulation.advance(4);
    let flux = tracker.measure(&Snapshot::of(&simulation)).sand_flux.unwrap();
    assert!(flux > 1.0);
    assert_near(flux * 96.0 * 64.0 * 4.0, simulation.sand_carried() - carried, 1e-6);
}
