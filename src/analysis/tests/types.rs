//! The classification of synthetic fields.

use std::f64::consts::TAU;

use super::shapes::*;
use crate::analysis::vector::{Vector, across, dot};
use crate::analysis::{DuneType, FieldType};
use crate::sim::{Edges, Grid, downwind};

fn type_of(sand: &Grid<f32>, edges: Edges, from_degs: &[f64]) -> FieldType {
    snapshot(&roughened(sand, 7), edges, from_degs).measure().field_type
}

fn surely(kind: DuneType) -> FieldType {
    FieldType { kind, is_sure: true }
}

/// Three of `shape`, of which two lie across periodic edges.
fn scattered(from_deg: f64, shape: impl Fn(Vector) -> f64) -> Grid<f32> {
    field(|point| [[0.0, 0.0], [120.0, 235.0], [70.0, 120.0]].map(|at| shape(local(point, at, from_deg))).iter().sum())
}

/// Ridges across a wind, 45 cells thick and `spacing` apart, that swing `swing` cells to and fro.
fn ridges(from_deg: f64, spacing: f64, swing: f64) -> Grid<f32> {
    let wind = downwind(from_deg);
    field(|point| {
        let u = dot(point, wind) + swing * (TAU * dot(point, across(wind)) / 70.0).sin();
        wedge(u.rem_euclid(spacing) - 38.0, 20.0)
    })
}

#[test]
fn level_or_rough_sand_has_no_dunes() {
    for depth in [0.0, 0.6, 3.0, 100.0] {
        assert_eq!(type_of(&field(|_| depth), Edges::Periodic, &[270.0]), surely(DuneType::None));
    }
}

#[test]
fn separate_dunes_are_told_by_their_horns() {
    for from_deg in BEARINGS {
        let of = |shape: &dyn Fn(Vector) -> f64| type_of(&scattered(from_deg, shape), Edges::Periodic, &[from_deg]);
        assert_eq!(of(&|at| dome(at, 22.0, 18.0)), surely(DuneType::Dome), "{from_deg}");
        assert_eq!(of(&|at| crescent(at, 25.0)), surely(DuneType::Barchan), "{from_deg}");
        assert_eq!(of(&|at| crescent(at, -60.0)), surely(DuneType::Parabolic), "{from_deg}");
    }
}

#[test]
fn ridges_are_told_by_their_straightness_and_their_angle_to_the_wind() {
    for deg in BEARINGS {
        let straight = ridges(deg, 50.0, 0.0);
        assert_eq!(type_of(&straight, Edges::Open, &[deg]), surely(DuneType::Transverse), "{deg}");
        assert_eq!(type_of(&straight, Edges::Open, &[deg, deg + 180.0]), surely(DuneType::Transverse), "{deg}");
        assert_eq!(type_of(&straight, Edges::Open, &[deg + 25.0, deg + 155.0]), surely(DuneType::Linear), "{deg}");
        assert_eq!(type_of(&ridges(deg, 80.0, 12.0), Edges::Open, &[deg]), surely(DuneType::Barchanoid), "{deg}");
    }
}

#[test]
fn crossing_ridges_under_winds_from_all_sides_are_a_network() {
    let net = field(|point| sine_ridges(dot(point, wave([3, 1]))).max(sine_ridges(dot(point, wave([-1, 3])))));
    assert_eq!(type_of(&net, Edges::Periodic, &[20.0, 110.0, 200.0, 290.0]), surely(DuneType::Star));
}

#[test]
fn a_three_sided_pyramid_is_a_star_and_not_a_dome() {
    let winds = [20.0, 140.0, 260.0];
    let pyramid = |at| 36.0 - 1.8 * winds.map(|deg| dot(at, downwind(deg))).into_iter().fold(0.0, f64::max);
    assert_eq!(type_of(&scattered(0.0, |at| pyramid(at).max(0.0)), Edges::Periodic, &winds), surely(DuneType::Star));
    assert_eq!(type_of(&scattered(0.0, |at| dome(at, 25.0, 20.0)), Edges::Periodic, &winds), surely(DuneType::Dome));
}

#[test]
fn with_no_wind_known_the_slip_faces_give_an_unsure_type() {
    let guess = |sand: &Grid<f32>| type_of(sand, Edges::Open, &[]).to_string();
    assert_eq!(guess(&field(|point| crescent(local(point, [120.0; 2], 33.0), 25.0))), "barchan (unsure)");
    assert_eq!(guess(&ridges(33.0, 50.0, 0.0)), "transverse (unsure)");
    assert_eq!(guess(&field(|point| sine_ridges(dot(point, wave([4, 1]))))), "linear (unsure)");
}

#[test]
fn noses_with_faint_arms_are_parabolic_beside_a_bank_that_holds_most_of_the_sand() {
    for from_deg in BEARINGS {
        let sand = |arm_height: f64| {
            field(|point| {
                let [u, v] = local(point, [120.0; 2], from_deg);
                let v = v.rem_euclid(30.0) - 15.0;
                let arms =
                    if (-80.0..70.0).contains(&u) { arm_height * (1.0 - (v.abs() - 8.0).abs() / 3.0) } else { 0.0 };
                (70.0 - 5.0 * (u + 85.0).abs()).max(dome([u - 70.0, v], 11.0, 15.0)).max(arms)
            })
        };
        let kind = |arm_height| snapshot(&sand(arm_height), Edges::Open, &[from_deg]).measure().field_type.kind;
        assert_eq!((kind(2.0), kind(0.0)), (DuneType::Parabolic, DuneType::Transverse), "{from_deg}");
    }
}

#[test]
fn a_field_between_two_types_is_unsure() {
    let oblique = type_of(&ridges(270.0, 50.0, 0.0), Edges::Open, &[228.0]);
    assert_eq!(oblique.to_string(), "transverse (unsure)");
    let low_heap =
        |height| snapshot(&field(|at| dome(local(at, [0.0; 2], 0.0), 20.0, height)), Edges::Periodic, &[0.0]);
    let labels = [2.0, 3.6, 4.5, 8.0].map(|height| low_heap(height).measure().field_type.to_string());
    assert_eq!(labels, ["none", "none (unsure)", "dome (unsure)", "dome"]);
}
