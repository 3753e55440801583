//! The net effect of the winds on sand, and the crest direction that it predicts.

use super::vector::{MeanAxis, Vector, across, add, bearing_deg, dot, heading, length, scale, unit};
use crate::sim::{Season, Wind};

/// For a turning wind, the number of past steps that are taken to have shaped the dunes.
const MEMORY_STEPS: f64 = 200.0;
/// The number of bearings sampled from the arc that a turning wind has swept.
const ARC_SAMPLES: usize = 36;
/// Below this constancy the winds nearly cancel, and their resultant says nothing about the dunes.
const MIN_CONSTANCY: f64 = 0.1;

/// The share of sand transport that comes from each bearing. The default is no wind, or none that is known.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Winds {
    shares: Vec<(f64, f64)>,
}

impl Winds {
    /// From pairs of the bearing that a wind blows from and its transport, in any unit.
    /// Pairs that move no sand, or are not finite, are left out.
    pub fn new(transports: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let moves_sand = |&(from_deg, sand): &(f64, f64)| from_deg.is_finite() && sand.is_finite() && sand > 0.0;
        let moving: Vec<(f64, f64)> = transports.into_iter().filter(moves_sand).collect();
        let total: f64 = moving.iter().map(|(_, sand)| sand).sum();
        Self { shares: moving.into_iter().map(|(from_deg, sand)| (from_deg.rem_euclid(360.0), sand / total)).collect() }
    }

    /// The regime at `step`. A season's transport is its steps times its strength. A turning wind counts with every
    /// bearing of the last 200 steps, up to one full turn.
    pub fn of(wind: &Wind, step: u64) -> Self {
        let steady = [Season::new(wind.from_deg, 1)];
        let seasons = if wind.seasons.iter().any(|season| season.steps > 0) { &wind.seasons[..] } else { &steady };
        let turned_deg = wind.turn_deg_per_step * step as f64;
        let arc_deg = (wind.turn_deg_per_step * MEMORY_STEPS.min(step as f64)).clamp(-360.0, 360.0);
        let samples = if arc_deg == 0.0 { 1 } else { ARC_SAMPLES };
        Self::new(seasons.iter().flat_map(|season| {
            (0..samples).map(move |sample| {
                let back_deg = arc_deg * (sample as f64 + 0.5) / samples as f64;
                (season.from_deg + turned_deg - back_deg, season.steps as f64 * season.strength * wind.strength)
            })
        }))
    }

    /// Each bearing that a wind blows from, with its share of the transport.
    pub fn shares(&self) -> &[(f64, f64)] {
        &self.shares
    }

    /// The bearing that the net transport comes from; `None` when it is under a tenth of the gross transport.
    pub fn resultant_from_deg(&self) -> Option<f64> {
        self.downwind().map(|downwind| bearing_deg(scale(downwind, -1.0)))
    }

    /// The bearing of the crests, from 0 up to 180, that has the most sand cross them, whichever way it goes (Rubin
    /// and Hunter 1987). `None` in a calm, and when two distinct bearings tie, as under four equal cardinal winds.
    pub fn crest_deg(&self) -> Option<f64> {
        let drifts: Vec<Vector> = self.drifts().collect();
        let crossing = |normal: Vector| drifts.iter().map(|&drift| dot(drift, normal).abs()).sum::<f64>();
        let candidates: Vec<(Vector, f64)> = (0..360)
            .map(|half_deg| heading(f64::from(half_deg) / 2.0))
            .map(|normal| (normal, crossing(normal)))
            .collect();
        let &(best, most) = candidates.iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
        let is_distinct = |normal: Vector| dot(normal, best).abs() < 20_f64.to_radians().cos();
        if candidates.iter().any(|&(normal, sand)| is_distinct(normal) && sand >= 0.999 * most) {
            return None;
        }
        // With every wind flipped to cross the crest the same way, their sum is the exact normal.
        let normal = drifts.iter().fold([0.0; 2], |sum, &drift| add(sum, scale(drift, dot(drift, best).signum())));
        Some(bearing_deg(across(normal)) % 180.0)
    }

    fn drifts(&self) -> impl Iterator<Item = Vector> {
        self.shares.iter().map(|&(from_deg, share)| scale(crate::sim::downwind(from_deg), share))
    }

    /// Net transport divided by gross transport: 1 for a steady wind.
    pub(crate) fn constancy(&self) -> f64 {
        length(self.drifts().fold([0.0; 2], add))
    }

    /// The unit vector of the net transport.
    pub(super) fn downwind(&self) -> Option<Vector> {
        (self.constancy() >= MIN_CONSTANCY).then(|| unit(self.drifts().fold([0.0; 2], add)))
    }

    /// The mean axis of the winds, ignoring which way along it they blow.
    pub(super) fn axis(&self) -> MeanAxis {
        let mut axis = MeanAxis::default();
        self.drifts().for_each(|drift| axis.add(drift, length(drift)));
        axis
    }
}
