use std::sync::LazyLock;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::banded::BandedMatrix;
use super::bed::SmoothedBed;
use super::mesh::Mesh;
use super::sand::THRESHOLD_M_S;
use super::*;
use crate::sim::Grid;

static PAPER: LazyLock<Flow> = LazyLock::new(|| solved(&Profile::paper_dune(), Resolution::Viewer));

fn solved(profile: &Profile, resolution: Resolution) -> Flow {
    solve(profile, resolution, &mut |_| ControlFlow::Continue(())).unwrap()
}

fn profile(points_m: &[Vector]) -> Profile {
    Profile::new(points_m.to_vec()).unwrap()
}

fn sampled(length_m: u32, mut height_m: impl FnMut(f64) -> f64) -> Profile {
    Profile::new((0..=length_m).map(f64::from).map(|x| [x, height_m(x)]).collect()).unwrap()
}

fn strongest<'a>(stations: impl IntoIterator<Item = &'a Station>, sign: f64) -> &'a Station {
    stations.into_iter().max_by(|a, b| (sign * a.shear_m_s).total_cmp(&(sign * b.shear_m_s))).unwrap()
}

#[test]
fn a_banded_system_is_solved() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let answer: Vec<f64> = (0..30).map(|_| random.random_range(-1.0..1.0)).collect();
    let (mut matrix, mut values) = (BandedMatrix::zero(30, 4), vec![0.0; 30]);
    for (row, value) in values.iter_mut().enumerate() {
        for (column, unknown) in answer.iter().enumerate().filter(|(column, _)| row.abs_diff(*column) <= 4) {
            let entry = if row == column { 9.0 } else { random.random_range(-1.0..1.0) };
            matrix.add(row, column, entry);
            *value += entry * unknown;
        }
    }
    matrix.factor().solve(&mut values);
    assert!(values.iter().zip(&answer).all(|(found, wanted)| (found - wanted).abs() < 1e-12));
}

#[test]
fn a_uniform_wind_stays_uniform_on_a_bent_grid() {
    let mesh = Mesh::new(&SmoothedBed::new(&Profile::paper_dune()).unwrap(), Resolution::Coarse);
    let stream =
        Grid::from_fn(mesh.lines, mesh.layers + 1, |i, j| 3.0 * mesh.node_m(i, j)[1] - 2.0 * mesh.node_m(i, j)[0]);
    let velocity = velocity::Velocity::of(&mesh, &stream);
    for [u, w] in velocity.sides.cells().iter().chain(velocity.floors.cells()) {
        assert!((u - 3.0).abs() < 1e-9 && (w - 2.0).abs() < 1e-9, "{u} {w}");
    }
}

#[test]
fn the_sand_flux_follows_lettaus_formula() {
    // 5.5 × 1.2 / 9.81 × 0.16 × 0.18 kg/(m s), over 1350 kg/m³.
    assert!((sand::flux_m2_s(0.4) - 1.4353e-5).abs() < 1e-9);
    assert_eq!([sand::flux_m2_s(-0.4), sand::flux_m2_s(-0.2)], [-sand::flux_m2_s(0.4), 0.0]);
}

#[test]
fn a_flat_bed_keeps_the_law_of_the_wall_from_inlet_to_outlet() {
    let flow = solved(&profile(&[[0.0, 7.0], [200.0, 7.0]]), Resolution::Viewer);
    assert!(flow.departure_from_log_law([f64::MIN, f64::MAX]) < 0.05);
    assert!((flow.speed_m_s([100.0, 22.0]) - 12.0).abs() < 0.12);
    assert!(flow.stations().iter().all(|station| (station.shear_m_s / 0.4 - 1.0).abs() < 0.05));
    assert!(flow.main_dune().is_none() && flow.notices().is_empty());
    assert!(PAPER.departure_from_log_law([0.0, 50.0]) > 1.0);
}

#[test]
fn the_volume_flux_is_the_same_at_every_distance() {
    // The integral of (u*/κ) ln(30 z/k) up to 30 m.
    let inflow_m2_s = 12.0 / 150_000_f64.ln() * 30.0 * (300_000_f64.ln() - 1.0);
    for distance_m in [-100.0, -34.0, -10.0, 0.0, 5.0, 20.0, 40.0, 150.0] {
        let bed_m = Profile::paper_dune().height_m(distance_m);
        let step_m = (30.0 - bed_m) / 3000.0;
        let speeds =
            (0..3000).map(|step| PAPER.velocity_m_s([distance_m, bed_m + (f64::from(step) + 0.5) * step_m])[0]);
        let error = speeds.sum::<f64>() * step_m / inflow_m2_s - 1.0;
        assert!(error.abs() < 0.005, "{error} at {distance_m} m");
    }
}

#[test]
fn over_the_papers_dune_shear_dips_at_the_foot_peaks_at_the_crest_and_fails_in_the_lee() {
    let (dune, stations) = (PAPER.main_dune().unwrap(), PAPER.stations());
    assert_eq!([dune.crest.distance_m, dune.brink.distance_m, dune.height_m], [0.0, 0.0, 6.0]);
    let dip = strongest(stations.iter().filter(|station| station.distance_m < 0.0), -1.0);
    assert!((dip.distance_m + 34.0).abs() < 1.0 && dip.shear_m_s < 0.8 * PAPER.flat_shear_m_s(), "{dip:?}");
    assert_eq!(strongest(stations, 1.0).distance_m, 0.0);
    assert!((4.0..10.0).contains(&dune.reattachment_heights().unwrap()));
    let between = |from_m, to_m| stations.iter().filter(move |station| (from_m..to_m).contains(&station.distance_m));
    assert!(
        between(1.0, dune.reattachment_m.unwrap()).all(|station| (-THRESHOLD_M_S..0.0).contains(&station.shear_m_s))
    );
    assert!(between(-45.0, -35.0).all(|station| station.rise_m_per_hour > 0.0));
    assert!(between(-33.0, -0.1).all(|station| station.rise_m_per_hour < 0.0));
    assert!((dune.speed_m_per_hour - dune.crest.flux_m2_s * 600.0).abs() < 1e-12);
}

#[test]
fn streamlines_stay_above_the_bed_follow_the_wind_and_close_in_the_eddy() {
    let (loops, open): (Vec<_>, Vec<_>) =
        PAPER.streamlines_over([-50.0, 80.0]).into_iter().partition(|line| line.is_eddy);
    assert!(loops.len() >= 3 && loops.iter().all(|line| line.points_m.first() == line.points_m.last()));
    assert!(open.len() >= 8 && open.iter().all(|line| line.points_m[0][0] == -50.0));
    for line in loops.iter().chain(&open) {
        assert_eq!(line.points_m.len(), line.speeds_m_s.len());
        assert!(line.points_m.iter().all(|&[x, z]| z > Profile::paper_dune().height_m(x)));
        for pair in line.points_m.windows(2).filter(|pair| PAPER.speed_m_s(pair[0]) > 3.0) {
            let ([u, w], step) = (PAPER.velocity_m_s(pair[0]), [pair[1][0] - pair[0][0], pair[1][1] - pair[0][1]]);
            assert!(u * step[0] + w * step[1] >= 0.95 * u.hypot(w) * step[0].hypot(step[1]), "{pair:?}");
        }
    }
    let [first_m, last_m] = Profile::paper_dune().span_m();
    let points_m = PAPER.streamlines().into_iter().flat_map(|line| line.points_m).chain(PAPER.bed_m());
    assert_eq!(points_m.fold([0.0, 0.0], |[low, high], [x, _]| [x.min(low), x.max(high)]), [first_m, last_m]);
}

#[test]
fn a_gentle_hill_has_no_eddy_and_its_greatest_shear_upwind_of_the_top() {
    // As the linear theory of Jackson and Hunt predicts.
    let flow = solved(&sampled(200, |x| 2.0 * (-((x - 100.0) / 25.0).powi(2)).exp()), Resolution::Coarse);
    assert!(flow.main_dune().unwrap().reattachment_m.is_none() && flow.notices().is_empty());
    assert!((92.0..99.5).contains(&strongest(flow.stations(), 1.0).distance_m));
}

#[test]
fn the_brink_tops_the_slip_face_whatever_bends_lie_before_or_after_it() {
    let terrace = [
        [0.0, 0.0],
        [20.0, 4.0],
        [23.0, 5.8],
        [30.0, 5.0],
        [34.5, 2.0],
        [80.0, 1.9],
        [80.5, 1.95],
        [81.0, 1.5],
        [90.0, 1.5],
    ];
    let dune = solved(&profile(&terrace), Resolution::Coarse).main_dune().unwrap();
    assert!((dune.brink.distance_m - 30.0).abs() < 0.5 && dune.reattachment_heights().unwrap() > 1.0, "{dune:?}");
}

#[test]
fn moving_a_profile_moves_its_flow() {
    let dune = |[x, z]: Vector| {
        let points_m = Profile::paper_dune().points_m().iter().map(|point| [point[0] + x, point[1] + z]).collect();
        solved(&Profile::new(points_m).unwrap(), Resolution::Coarse).main_dune().unwrap()
    };
    let (here, there) = (dune([0.0, 0.0]), dune([5e6, 1500.0]));
    assert!((there.speed_m_per_hour / here.speed_m_per_hour - 1.0).abs() < 1e-3);
    assert!((there.reattachment_m.unwrap() - 5e6 - here.reattachment_m.unwrap()).abs() < 0.05);
}

#[test]
fn a_rough_train_of_dunes_with_a_wall_is_smoothed_with_notices_and_converges() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(2);
    let ground = sampled(170, |x| {
        let dunes_m = (x % 50.0 * 0.2).min((50.0 - x % 50.0) * 2.0 / 3.0);
        let wall_m = if (105.0..109.0).contains(&x) { 9.0 } else { 0.0 };
        ((dunes_m + wall_m) * 3.0 + random.random_range(-0.8..0.8)).round() / 3.0
    });
    let flow = solved(&ground, Resolution::Coarse);
    assert!(
        matches!(flow.notices(), [ramps, rough] if ramps.contains("steeper than 45°") && rough.contains("too rough"))
    );
    assert!(flow.streamlines().iter().filter(|line| line.is_eddy).count() >= 9);
}

#[test]
fn any_profile_is_refused_or_gets_a_sound_grid_of_bounded_size() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(3);
    let mut gridded = 0;
    for _ in 0..150 {
        let (step_m, slope) =
            (10_f64.powf(random.random_range(-2.0..2.5)), 10_f64.powf(random.random_range(-3.0..1.0)));
        let mut point_m = [0.0; 2];
        let points_m = (0..random.random_range(0..300)).map(|_| {
            point_m[0] += step_m * f64::from(random.random_range(0..4));
            point_m[1] += step_m * slope * random.random_range(-1.0..1.0);
            point_m
        });
        let Ok(bed) = Profile::new(points_m.collect()).and_then(|profile| SmoothedBed::new(&profile)) else { continue };
        let mesh = Mesh::new(&bed, Resolution::Coarse);
        assert!(mesh.lines < 300 && mesh.layers < 30, "{}×{}", mesh.lines, mesh.layers);
        assert!(mesh.centres.cells().iter().all(|cell| cell.up_m > 0.0 && cell.slope().abs() < 1.05));
        gridded += 1;
    }
    assert!(gridded > 75);
}

#[test]
fn unusable_profiles_are_refused_with_the_reason() {
    let teeth: Vec<Vector> = (0..100).map(|x| [f64::from(x), f64::from(x % 2) * 20.0]).collect();
    for (points_m, reason) in [
        (&[[0.0, 0.0]][..], "two points"),
        (&[[0.0, 0.0], [9.0, f64::NAN]], "point 2"),
        (&[[0.0, 0.0], [9.0, 1.0], [8.0, 0.0]], "8 m follows 9 m"),
        (&[[0.0, 0.0], [0.5, 0.0]], "0.50 m long"),
        (&[[0.0, 0.0], [34.0, 600.0], [43.0, 0.0]], "both in metres"),
        (&teeth, "steeper than 45°"),
    ] {
        let error = Profile::new(points_m.to_vec()).and_then(|profile| check(&profile)).unwrap_err().to_string();
        assert!(error.contains(reason), "{error}");
    }
}

#[test]
fn progress_rises_to_one_and_a_solve_that_stops_short_has_no_result() {
    let (dune, mut shares) = (Profile::paper_dune(), Vec::new());
    let mut listen = |share| {
        shares.push(share);
        ControlFlow::Continue(())
    };
    assert!(solve(&dune, Resolution::Coarse, &mut listen).is_ok());
    assert!(shares.is_sorted() && shares.len() > 20 && [shares[0], shares[shares.len() - 1]] == [0.0, 1.0]);
    let cancelled = solve(&dune, Resolution::Coarse, &mut |_| ControlFlow::Break(()));
    assert_eq!(cancelled.err(), Some(AirflowError::Cancelled));
    let cut_short = solve_within(&dune, Resolution::Coarse, 9, &mut |_| ControlFlow::Continue(()));
    assert_eq!(cut_short.err(), Some(AirflowError::NotConverged { iterations: 9 }));
}
