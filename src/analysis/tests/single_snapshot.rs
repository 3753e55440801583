//! Measurements of a single snapshot.

use std::f64::consts::PI;

use super::shapes::*;
use crate::analysis::vector::{bearing_deg, dot, heading, length, sub, wrapped};
use crate::analysis::{Snapshot, Tracker};
use crate::sim::{Edges, Grid, Layer, Settings, Simulation, downwind};

#[test]
fn height_bare_fraction_and_cover_are_plain_counts() {
    let sand = field(|[x, _]| if x < 60.0 { 7.0 } else { 0.01 });
    let cover = field(|[_, y]| if y < 120.0 { 0.5 } else { 0.0 });
    let measured = snapshot(&sand, Edges::Open, &[]).with_cover(&cover).unwrap().measure();
    assert_eq!((measured.max_height, measured.bare_fraction, measured.plant_cover), (7.0, Some(0.75), Some(0.25)));
    assert_near(measured.relief, 6.99, 1e-3);
}

#[test]
fn periodic_ridges_give_their_wavelength_and_bearing() {
    for counts in [[5, 0], [0, 4], [3, 3], [5, -2], [1, 7]] {
        let wave = wave(counts);
        let sand = roughened(&field(|point| 80.0 + sine_ridges(dot(point, wave))), 1);
        let spectrum = snapshot(&sand, Edges::Periodic, &[]).measure().spectrum.unwrap();
        assert_near(spectrum.wavelength_cells * length(wave), 1.0, 0.002);
        assert_bearing(spectrum.crest_deg, bearing_deg(wave) + 90.0, 180.0, 0.2);
        assert!(spectrum.alignment > 0.98);
    }
}

#[test]
fn tilted_terrain_gives_a_wavelength_that_does_not_fit_its_frame() {
    for bearing in BEARINGS {
        let ridges = |x: f64, y: f64| sine_ridges(dot([x, y], heading(bearing)) / 37.3);
        let terrain = Grid::from_fn(301, 190, |x, y| (2500.0 + 0.4 * x as f64 + ridges(x as f64, y as f64)) as f32);
        let measured = Snapshot::of_surface(&terrain, Edges::Open, 0.1).unwrap().measure();
        let spectrum = measured.spectrum.unwrap();
        assert_near(spectrum.wavelength_cells, 37.3, 0.5);
        assert_near(spectrum.peaks[0].wavelength_cells, 37.3, 0.3);
        assert_bearing(spectrum.crest_deg, bearing + 90.0, 180.0, 1.0);
        assert_near(measured.relief, 24.0, 2.0);
        assert_eq!(measured.bare_fraction, None);
    }
}

#[test]
fn peaks_come_strongest_first_in_one_and_two_dimensions() {
    for rows in [1, 16] {
        let waves = |x: f64| sine_ridges(x * 13.0 / 1024.0) + 0.5 * sine_ridges(x * 10.0 / 1024.0);
        let sand = Grid::from_fn(1024, rows, |x, _| waves(x as f64) as f32);
        let spectrum = snapshot(&sand, Edges::Periodic, &[270.0]).measure().spectrum.unwrap();
        let [first, second] = spectrum.peaks[..] else { panic!("{:?}", spectrum.peaks) };
        assert_near(first.wavelength_cells, 1024.0 / 13.0, 1e-6);
        assert_near(second.wavelength_cells, 102.4, 1e-6);
        assert_near(first.power_share, 0.8, 1e-3);
        assert_eq!(spectrum.crest_deg.is_some(), rows > 1);
    }
}

#[test]
fn slopes_are_true_degrees_at_any_bearing_with_or_without_the_wind() {
    for from_deg in BEARINGS {
        let ridge = |point| wedge(wrapped(dot(point, downwind(from_deg)), 90.0) - 20.0, 30.0);
        let sand = roughened(&field(|point| 40.0 + ridge(point)), 2);
        for winds in [&[from_deg][..], &[]] {
            let slopes = snapshot(&sand, Edges::Open, winds).measure().slopes.unwrap();
            assert_near(slopes.windward_deg, 10.0, 1.0);
            assert_near(slopes.lee_deg, 32.0, 1.5);
        }
        let against = snapshot(&sand, Edges::Open, &[from_deg + 180.0]).measure().slopes.unwrap();
        assert_near(against.windward_deg, 32.0, 1.5);
    }
}

#[test]
fn slopes_include_the_ground_under_the_sand() {
    let sand = Grid::from_fn(200, 1, |x, _| wedge(x as f64 - 120.0, 30.0) as f32);
    let ground = Grid::from_fn(200, 1, |x, _| 0.3 * x as f32);
    let slopes = snapshot(&sand, Edges::Open, &[270.0]).with_ground(&ground).unwrap().measure().slopes.unwrap();
    assert_near(slopes.windward_deg, (10_f64.to_radians().tan() + 0.1).atan().to_degrees(), 0.2);
}

#[test]
fn a_dome_across_a_periodic_corner_is_one_dune_of_the_right_size() {
    let centre = [236.5, 3.0];
    for sheet in [0.0, 0.2, 50.0] {
        let sand = field(|point| sheet + dome(local(point, centre, 0.0), 25.0, 20.0));
        let dunes = snapshot(&sand, Edges::Periodic, &[225.0]).measure().dunes;
        let [dune] = &dunes[..] else { panic!("{dunes:?}") };
        assert_near(length(sub(dune.position, centre)), 0.0, 0.05);
        assert_near(dune.height, 20.0, 0.2);
        assert_near(dune.volume / (PI * 25.0 * 25.0 * 10.0), 1.0, 0.02);
        assert_near(dune.width_cells, 50.0, 2.0);
        assert!(dune.is_whole && dune.horns_deg.is_none());

        let quarters = snapshot(&sand, Edges::Open, &[225.0]).measure().dunes;
        assert!(quarters.len() == 4 && quarters.iter().all(|quarter| !quarter.is_whole));
    }
}

#[test]
fn a_dune_on_a_sheet_is_measured_from_the_sheet_and_not_from_a_hollow() {
    let sand =
        field(|at| 10.0 + dome(local(at, [60.0; 2], 0.0), 25.0, 20.0) - dome(local(at, [150.0; 2], 0.0), 50.0, 8.0));
    let dunes = snapshot(&roughened(&sand, 8), Edges::Periodic, &[270.0]).measure().dunes;
    assert_eq!(dunes.len(), 1);
    assert_near(dunes[0].height, 20.0, 0.6);
    assert_near(dunes[0].width_cells, 50.0, 3.0);
}

#[test]
fn crescents_linked_by_loose_slabs_are_apart_and_point_their_horns_downwind() {
    for from_deg in BEARINGS {
        let sand = field(|point| {
            let [u, v] = local(point, [5.0, 230.0], from_deg);
            let stream = if (-30.0..60.0).contains(&u) && v.abs() < 4.0 { 0.8 } else { 0.0 };
            crescent([u + 45.0, v + 28.0], 25.0).max(crescent([u - 55.0, v - 10.0], 25.0)).max(stream)
        });
        let dunes = snapshot(&roughened(&sand, 3), Edges::Periodic, &[from_deg]).measure().dunes;
        assert_eq!(dunes.len(), 2);
        for dune in dunes {
            assert_bearing(dune.horns_deg, from_deg + 180.0, 360.0, 15.0);
            assert_near(dune.height, 17.0, 1.0);
            assert_near(dune.width_cells, 58.0, 3.0);
            assert_near(dune.length_cells, 54.0, 5.0);
        }
    }
}

#[test]
fn unbroken_ridges_have_their_full_length_of_crest_and_no_ends() {
    for (counts, rings) in [([4, 0], 4), ([3, 3], 3), ([4, -1], 1)] {
        let wave = wave(counts);
        let sand = roughened(&field(|point| 30.0 + sine_ridges(dot(point, wave))), 4);
        let measured = snapshot(&sand, Edges::Periodic, &[]).measure();
        let crests = measured.crests;
        assert_eq!((crests.lines.len(), measured.dunes.len()), (rings, rings));
        assert_eq!((crests.terminations.len(), crests.junctions.len()), (0, 0));
        assert_near(crests.length_cells / (length(wave) * (SIDE * SIDE) as f64), 1.0, 0.02);
        for &point in crests.lines.iter().flatten() {
            assert_near(wrapped(dot(point, wave), 1.0) / length(wave), 0.0, 2.5);
        }
    }
}

#[test]
fn each_gap_in_a_ridge_leaves_two_terminations() {
    for counts in [[4, 0], [3, 3], [4, -1]] {
        let wave = wave(counts);
        // Both gaps are on crests, and one is across the corner.
        let gaps = [[0.0, 0.0], [120.0, if counts[1] == 3 { 120.0 } else { 0.0 }]];
        let sand = field(|point| {
            let nearest = gaps.map(|gap| length(local(point, gap, 0.0))).into_iter().fold(f64::MAX, f64::min);
            sine_ridges(dot(point, wave)) * ((nearest - 20.0) / 15.0).clamp(0.0, 1.0)
        });
        let crests = snapshot(&roughened(&sand, 5), Edges::Periodic, &[]).measure().crests;
        assert_eq!((crests.terminations.len(), crests.junctions.len()), (4, 0), "{counts:?}");
    }
}

#[test]
fn a_crest_does_not_terminate_at_an_open_edge() {
    for bearing in BEARINGS {
        let sand = field(|point| sine_ridges(dot(point, heading(bearing)) / 47.0));
        let crests = snapshot(&sand, Edges::Open, &[]).measure().crests;
        assert!(crests.lines.len() >= 4 && crests.terminations.is_empty(), "{bearing}: {:?}", crests.terminations);
    }
}

#[test]
fn three_arms_meet_at_one_junction() {
    let arm = |[u, v]: [f64; 2]| (24.0 - 1.5 * v.hypot(u - u.clamp(0.0, 70.0))).max(0.0);
    let star =
        |point| [10.0, 130.0, 250.0].map(|deg| arm(local(point, [230.0, 20.0], deg))).into_iter().fold(0.0, f64::max);
    let crests = snapshot(&roughened(&field(star), 6), Edges::Periodic, &[]).measure().crests;
    assert_eq!((crests.lines.len(), crests.terminations.len(), crests.junctions.len()), (3, 3, 1));
}

#[test]
fn a_large_lattice_is_measured_through_its_middle() {
    let mut settings = Settings::default();
    (settings.lattice.width, settings.lattice.height) = (1100, 1030);
    settings.sand.start = crate::sim::Start::Mound;
    let simulation = Simulation::new(settings).unwrap();
    let measured = Snapshot::of(&simulation).measure();
    let window = measured.window;
    assert_eq!([window.column, window.row, window.width, window.height], [38, 3, 1024, 1024]);
    assert_near(length(sub(measured.dunes[0].position, [275.0, 515.0])), 0.0, 0.5);
    let from_grid = snapshot(&simulation.layer(Layer::Sand), Edges::Periodic, &[270.0]).measure();
    assert_eq!(from_grid.dunes, measured.dunes);
}

#[test]
fn tiny_and_extreme_grids_are_measured_without_a_panic() {
    for (width, height) in [(1, 1), (2, 1), (1, 2), (2, 2), (3, 3), (1, 40), (40, 2), (3, 40), (17, 13)] {
        for (edges, scale) in
            [(Edges::Open, 1e8), (Edges::Periodic, 9.0), (Edges::Periodic, -1e-30), (Edges::Open, 0.0)]
        {
            let mut tracker = Tracker::default();
            for step in 0..3 {
                let grid = Grid::from_fn(width, height, |x, y| scale * (0.4 * (x + 2 * y + step) as f32).sin());
                for make in [Snapshot::of_sand, Snapshot::of_surface] {
                    let measured = tracker.measure(&make(&grid, edges, 1.0).unwrap().at_step(step as u64));
                    let text = format!("{measured:?}");
                    assert!(!text.contains("NaN") && !text.contains("inf"), "{width}×{height}: {text}");
                }
            }
        }
    }
}

#[test]
fn grids_that_cannot_be_measured_are_refused_with_the_reason() {
    let refusal = |grid: &Grid<f32>, unit| Snapshot::of_sand(grid, Edges::Open, unit).unwrap_err().to_string();
    let mut grid = Grid::filled(4, 3, 1.0);
    assert!(refusal(&grid, 0.0).contains("height unit"));
    assert!(snapshot(&grid, Edges::Open, &[]).with_cover(&Grid::filled(3, 4, 0.0)).is_err());
    grid[(2, 1)] = f32::NAN;
    assert!(refusal(&grid, 1.0).contains("row 1, column 2"));
    assert!(refusal(&Grid::filled(0, 3, 1.0), 1.0).contains("no cells"));
}
