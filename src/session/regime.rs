//! The kinds of wind that the controls offer, and how each is made and turned.

use crate::analysis::Winds;
use crate::sim::{Season, Wind};

/// The arrows that stand for `wind` at `step`: one for each season, or a record's resultant.
pub(crate) fn dial_bearings(wind: &Wind, step: u64) -> Vec<f64> {
    let mut bearings = bearings(wind, step);
    if Regime::of(wind) == Regime::Record {
        bearings = vec![Winds::of(wind, step).resultant_from_deg().unwrap_or(bearings[0])];
    }
    bearings
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Regime {
    Steady,
    TwoSeasons,
    ManyDirections,
    Rotating,
    /// More seasons than can be drawn or dragged one by one, as a station's record has.
    Record,
}

pub(super) const MAX_DRAWN_SEASONS: usize = 16;
const SEASON_STEPS: u64 = 40;
const TURN_DEG_PER_STEP: f64 = 0.1;
/// For `with_constancy`: the least and most that each of two winds blows off their mean, and the length of their cycle.
const MIN_SIDE_DEG: f64 = 10.0;
const MAX_SIDE_DEG: f64 = 65.0;
const CYCLE_STEPS: f64 = 50.0;

impl Regime {
    /// Those that can be made without a file.
    pub const ALL: [Self; 4] = [Self::Steady, Self::TwoSeasons, Self::ManyDirections, Self::Rotating];

    pub fn label(self) -> &'static str {
        match self {
            Self::Steady => "Steady",
            Self::TwoSeasons => "Two seasons",
            Self::ManyDirections => "Many directions",
            Self::Rotating => "Slowly rotating",
            Self::Record => "Wind record",
        }
    }

    pub fn of(wind: &Wind) -> Self {
        match wind.seasons.len() {
            2 => Self::TwoSeasons,
            3..=MAX_DRAWN_SEASONS => Self::ManyDirections,
            count if count > MAX_DRAWN_SEASONS => Self::Record,
            _ if wind.turn_deg_per_step != 0.0 => Self::Rotating,
            _ => Self::Steady,
        }
    }

    /// This regime, about the bearing that `wind` has at `step`.
    pub(super) fn centred_on(self, wind: &Wind, step: u64) -> Wind {
        let bearings = bearings(wind, step);
        let from_deg =
            if let [first, second] = bearings[..] { first + angle_between(first, second) / 2.0 } else { bearings[0] };
        let mut new = Wind { from_deg: from_deg.rem_euclid(360.0), strength: wind.strength, ..Wind::default() };
        match self {
            Self::Steady | Self::Record => {}
            Self::TwoSeasons => {
                new.seasons =
                    [-60.0, 60.0].map(|side| Season::new((from_deg + side).rem_euclid(360.0), SEASON_STEPS)).into()
            }
            Self::ManyDirections => new.seasons = evenly_spaced_seasons(from_deg, 4, SEASON_STEPS),
            Self::Rotating => set_turning(&mut new, step, TURN_DEG_PER_STEP),
        }
        new
    }
}

/// The shorter turn from one bearing to another, -180 to 180, clockwise.
pub(crate) fn angle_between(from_deg: f64, to_deg: f64) -> f64 {
    180.0 - (from_deg - to_deg + 180.0).rem_euclid(360.0)
}

/// `count` seasons evenly round the compass.
pub(super) fn evenly_spaced_seasons(first_deg: f64, count: usize, steps: u64) -> Vec<Season> {
    (0..count)
        .map(|season| Season::new((first_deg + 360.0 * season as f64 / count as f64).rem_euclid(360.0), steps))
        .collect()
}

/// The bearing of each season at `step`, or of the one steady wind.
fn bearings(wind: &Wind, step: u64) -> Vec<f64> {
    let turned = |from_deg: f64| (from_deg + wind.turn_deg_per_step * step as f64).rem_euclid(360.0);
    if wind.seasons.is_empty() {
        vec![turned(wind.from_deg)]
    } else {
        wind.seasons.iter().map(|season| turned(season.from_deg)).collect()
    }
}

/// Makes `season`, or the one steady wind, blow from `from_deg` at `step`.
pub(super) fn set_bearing(wind: &mut Wind, step: u64, season: usize, from_deg: f64) {
    let unturned = (from_deg - wind.turn_deg_per_step * step as f64).rem_euclid(360.0);
    *wind.seasons.get_mut(season).map_or(&mut wind.from_deg, |season| &mut season.from_deg) = unturned;
}

/// Turns every season clockwise by `by_deg`.
pub(super) fn rotate(wind: &mut Wind, by_deg: f64) {
    let bearings = wind.seasons.iter_mut().map(|season| &mut season.from_deg).chain([&mut wind.from_deg]);
    bearings.for_each(|from_deg| *from_deg = (*from_deg + by_deg).rem_euclid(360.0));
}

/// Changes how fast the wind turns, without making it jump at `step`.
pub(super) fn set_turning(wind: &mut Wind, step: u64, deg_per_step: f64) {
    rotate(wind, (wind.turn_deg_per_step - deg_per_step) * step as f64);
    wind.turn_deg_per_step = deg_per_step;
}

/// Winds about the mean bearing `from_deg` whose resultant is `constancy` (0 to 1) of their sum: one wind, then two that
/// draw apart, and then a third that blows against them.
pub(crate) fn with_constancy(from_deg: f64, constancy: f64, strength: f64) -> Wind {
    let side_deg = constancy.clamp(0.0, 1.0).acos().to_degrees().min(MAX_SIDE_DEG);
    let pair = side_deg.to_radians().cos();
    let against_share = (pair - constancy) / (1.0 + pair);
    let season = |turn_deg: f64, share: f64| {
        Season::new((from_deg + turn_deg).round().rem_euclid(360.0), (share * CYCLE_STEPS).round() as u64)
    };
    let pair_share = (1.0 - against_share) / 2.0;
    let mut seasons = vec![season(-side_deg, pair_share), season(side_deg, pair_share), season(180.0, against_share)];
    seasons.retain(|season| season.steps > 0 && side_deg >= MIN_SIDE_DEG);
    Wind { from_deg: from_deg.rem_euclid(360.0), strength, seasons, ..Wind::default() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn winds_made_for_a_constancy_are_measured_to_have_it() {
        for constancy in (1..=20).map(|part| f64::from(part) / 20.0) {
            let winds = Winds::of(&with_constancy(300.0, constancy, 1.0), 0);
            assert!((winds.constancy() - constancy).abs() < 0.025, "{constancy}: {}", winds.constancy());
            assert!(constancy < 0.3 || angle_between(winds.resultant_from_deg().unwrap(), 300.0).abs() < 1.0);
        }
    }

    #[test]
    fn each_regime_is_recognised_and_keeps_the_bearing() {
        let steady = Wind { from_deg: 10.0, ..Wind::default() };
        for regime in Regime::ALL {
            let wind = regime.centred_on(&steady, 1234);
            assert_eq!(Regime::of(&wind), regime);
            assert!(angle_between(Regime::Steady.centred_on(&wind, 1234).from_deg, 10.0).abs() < 1e-9, "{regime:?}");
        }
    }

    #[test]
    fn a_turning_wind_goes_on_from_where_it_is_pointed() {
        let mut wind = Regime::Rotating.centred_on(&Wind::default(), 0);
        set_bearing(&mut wind, 500, 0, 45.0);
        set_turning(&mut wind, 500, -1.0);
        assert!(angle_between(wind.at(510, 1).from_deg, 35.0).abs() < 1e-9);
    }
}
