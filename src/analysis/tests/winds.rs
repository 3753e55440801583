//! Rubin and Hunter's rule.

use super::shapes::assert_bearing;
use crate::analysis::Winds;
use crate::sim::{Season, Wind};

fn seasons(seasons: &[(f64, u64)]) -> Wind {
    Wind { seasons: seasons.iter().map(|&(from_deg, steps)| Season::new(from_deg, steps)).collect(), ..Wind::default() }
}

fn crest_deg(wind: &Wind) -> Option<f64> {
    Winds::of(wind, 1000).crest_deg()
}

#[test]
fn a_steady_or_reversing_wind_builds_crests_across_itself() {
    assert_bearing(crest_deg(&Wind { from_deg: 247.3, ..Wind::default() }), 157.3, 180.0, 1e-6);
    let reversing = seasons(&[(30.0, 5), (210.0, 5)]);
    assert_bearing(crest_deg(&reversing), 120.0, 180.0, 1e-6);
    assert_eq!(Winds::of(&reversing, 0).resultant_from_deg(), None);
}

#[test]
fn crests_flip_when_two_equal_winds_are_a_right_angle_apart() {
    let apart = |deg: f64| crest_deg(&seasons(&[(250.0 - deg / 2.0, 2), (250.0 + deg / 2.0, 2)]));
    assert_bearing(apart(88.0), 160.0, 180.0, 1e-6);
    assert_eq!(apart(90.0), None);
    assert_bearing(apart(92.0), 70.0, 180.0, 1e-6);
}

#[test]
fn unequal_winds_follow_the_closed_form() {
    // The crest lies at atan((R + |cos γ|) / |sin γ|) to the main wind, for transport ratio R and divergence γ.
    let angle_deg = ((3.0 + 0.5) / 120_f64.to_radians().sin()).atan().to_degrees();
    assert_bearing(crest_deg(&seasons(&[(0.0, 3), (120.0, 1)])), angle_deg, 180.0, 1e-6);
    let mut by_strength = seasons(&[(0.0, 1), (120.0, 1)]);
    by_strength.seasons[0].strength = 3.0;
    assert_bearing(crest_deg(&by_strength), angle_deg, 180.0, 1e-6);
}

#[test]
fn a_turning_wind_counts_with_its_recent_bearings() {
    // By step 1000 it has turned from 270° to 10°, through the last 20° in the last 200 steps.
    assert_bearing(crest_deg(&Wind { turn_deg_per_step: 0.1, ..Wind::default() }), 90.0, 180.0, 1e-6);
    assert_eq!(crest_deg(&Wind { turn_deg_per_step: 7.0, ..Wind::default() }), None);
}

#[test]
fn a_calm_and_four_cardinal_winds_favour_no_crest() {
    assert_eq!(crest_deg(&Wind { strength: 0.0, ..Wind::default() }), None);
    assert_eq!(crest_deg(&seasons(&[(0.0, 8), (90.0, 8), (180.0, 8), (270.0, 8)])), None);
}
