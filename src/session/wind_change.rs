//! What the wind's controls ask for.

use super::regime::{
    MAX_DRAWN_SEASONS, Regime, angle_between, dial_bearings, evenly_spaced_seasons, rotate, set_bearing, set_turning,
};
use crate::sim::{Season, Wind};

const MAX_CYCLE_STEPS: f64 = 1e6;

/// A change to one part of the wind. The session applies it to the wind as it then is, so two quick changes cannot
/// overwrite each other. Values are clamped, and a change that does not suit the regime does nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum WindChange {
    /// Turns every season clockwise.
    Rotate {
        by_deg: f64,
    },
    /// Makes one of the [`dial_bearings`] blow from this bearing now.
    PointArrow {
        arrow: usize,
        from_deg: f64,
    },
    /// Turns one of them clockwise.
    RotateArrow {
        arrow: usize,
        by_deg: f64,
    },
    SetRegime(Regime),
    SetTurning {
        deg_per_step: f64,
    },
    /// Between two seasons, about their mean.
    SetAngle {
        apart_deg: f64,
    },
    /// How many times as long the first of two seasons lasts as the second.
    SetRatio(f64),
    /// How long two seasons last together.
    SetCycle {
        steps: f64,
    },
    /// Spreads this many seasons evenly round the compass.
    SetSeasonCount(usize),
    SetSeasonLength {
        steps: f64,
    },
}

impl WindChange {
    pub(super) fn applied_to(self, before: &Wind, step: u64) -> Wind {
        let (mut wind, regime) = (before.clone(), Regime::of(before));
        match (self, &mut wind.seasons[..]) {
            (Self::Rotate { by_deg }, _) => rotate(&mut wind, by_deg),
            (Self::PointArrow { from_deg, .. }, _) if regime == Regime::Record => {
                rotate(&mut wind, angle_between(dial_bearings(before, step)[0], from_deg).round());
            }
            (Self::PointArrow { arrow, from_deg }, _) => set_bearing(&mut wind, step, arrow, from_deg),
            (Self::RotateArrow { arrow, by_deg }, _) => {
                if let Some(from_deg) = dial_bearings(before, step).get(arrow) {
                    wind = Self::PointArrow { arrow, from_deg: from_deg + by_deg }.applied_to(before, step);
                }
            }
            (Self::SetRegime(wanted), _) if wanted != regime => wind = wanted.centred_on(before, step),
            (Self::SetTurning { deg_per_step }, _) => set_turning(&mut wind, step, deg_per_step),
            (Self::SetAngle { apart_deg }, [first, second]) => {
                let apart = angle_between(first.from_deg, second.from_deg);
                let (middle, half) = (first.from_deg + apart / 2.0, apart_deg.clamp(0.0, 180.0).copysign(apart) / 2.0);
                [first.from_deg, second.from_deg] = [middle - half, middle + half].map(|deg| deg.rem_euclid(360.0));
            }
            (Self::SetRatio(ratio), [first, second]) => {
                divide_cycle((first.steps + second.steps) as f64, ratio, [first, second]);
            }
            (Self::SetCycle { steps }, [first, second]) => {
                divide_cycle(steps, first.steps as f64 / second.steps as f64, [first, second]);
            }
            (Self::SetSeasonCount(count), &mut [first, ..]) => {
                wind.seasons = evenly_spaced_seasons(first.from_deg, count.clamp(3, MAX_DRAWN_SEASONS), first.steps);
            }
            (Self::SetSeasonLength { steps }, seasons) => {
                seasons.iter_mut().for_each(|season| season.steps = steps.clamp(1.0, MAX_CYCLE_STEPS) as u64);
            }
            _ => {}
        }
        wind
    }
}

/// Each season gets at least one step.
fn divide_cycle(steps: f64, ratio: f64, [first, second]: [&mut Season; 2]) {
    let (steps, ratio) = (steps.clamp(2.0, MAX_CYCLE_STEPS), ratio.max(0.0));
    first.steps = (steps * ratio / (1.0 + ratio)).round().clamp(1.0, steps - 1.0) as u64;
    second.steps = steps as u64 - first.steps;
}

#[cfg(test)]
mod tests {
    use super::WindChange::*;
    use super::*;

    fn seasons_after(changes: &[WindChange]) -> Vec<(f64, u64)> {
        let wind = changes.iter().fold(Wind::default(), |wind, change| change.applied_to(&wind, 0));
        wind.seasons.iter().map(|season| (season.from_deg, season.steps)).collect()
    }

    #[test]
    fn each_change_keeps_what_the_ones_before_it_set() {
        let (two, many) = (SetRegime(Regime::TwoSeasons), SetRegime(Regime::ManyDirections));
        let nudge = RotateArrow { arrow: 1, by_deg: 5.0 };
        let changes = [two, SetAngle { apart_deg: 90.0 }, SetRatio(3.0), nudge, nudge, SetCycle { steps: 200.0 }, two];
        assert_eq!(seasons_after(&changes), [(225.0, 150), (325.0, 50)]);
        let changes = [many, SetSeasonCount(3), SetSeasonLength { steps: 7.0 }, SetRatio(2.0)];
        assert_eq!(seasons_after(&changes), [(270.0, 7), (30.0, 7), (150.0, 7)]);
    }
}
