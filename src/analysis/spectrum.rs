//! Wavelength and crest direction from the Fourier transform.

use std::f64::consts::{PI, SQRT_2};

use rustfft::num_complex::Complex32;
use rustfft::{FftDirection, FftPlanner};
use serde::Serialize;

use super::domain::{Domain, NEIGHBOUR_OFFSETS};
use super::snapshot::mean;
use super::vector::{MeanAxis, Vector, across, add, bearing_deg, length, scale};

const PEAK_COUNT: usize = 5;
/// A peak with less of the variance than this is not listed.
const MIN_PEAK_SHARE: f64 = 1e-4;

/// The spacing and direction of the pattern.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spectrum {
    /// The distance from crest to crest, averaged over the band of waves that has most power.
    pub wavelength_cells: f64,
    /// The bearing of the crests, from 0 up to 180; `None` in one dimension.
    pub crest_deg: Option<f64>,
    /// 1 for straight parallel crests, and 0 when no direction is favoured and `crest_deg` means nothing.
    pub alignment: f64,
    /// Up to five single waves, strongest first.
    pub peaks: Vec<Peak>,
}

/// A wave that is stronger than those next to it in the spectrum.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Peak {
    /// The distance from crest to crest.
    pub wavelength_cells: f64,
    /// The bearing of its crests, from 0 up to 180.
    pub crest_deg: f64,
    /// Its share of the variance of height.
    pub power_share: f64,
}

/// The Fourier transform of a field minus its mean, tapered towards any open edge.
#[derive(Clone, Debug)]
pub(super) struct FourierTransform {
    pub domain: Domain,
    /// Stored column by column, which saves transposing it back.
    waves: Vec<Complex32>,
}

impl FourierTransform {
    pub fn of(values: &[f32], domain: Domain) -> Self {
        let [across, down] = [0, 1].map(|axis| taper(domain, axis));
        let rows = || values.chunks(domain.sides[0]).zip(&down);
        let weighted: f64 = rows()
            .map(|(row, &fade)| {
                f64::from(fade) * row.iter().zip(&across).map(|(&v, &w)| f64::from(v) * f64::from(w)).sum::<f64>()
            })
            .sum();
        let level = (weighted / (mean(&across) * mean(&down) * values.len() as f64)) as f32;
        let mut waves = Vec::with_capacity(values.len());
        // Dividing by the cell count keeps powers within single precision.
        let share = 1.0 / values.len() as f32;
        for (row, fade) in rows() {
            waves.extend(row.iter().zip(&across).map(|(value, w)| Complex32::from((value - level) * w * fade * share)));
        }
        Self { domain, waves: fft_2d(waves, domain.sides, FftDirection::Forward) }
    }

    /// The correlation of this field with `earlier` for each shift, indexed like a cell. `None` if either is level.
    pub fn correlation(&self, earlier: &Self) -> Option<Vec<f32>> {
        let norm = (self.variance() * earlier.variance()).sqrt();
        if norm < 1e-20 {
            return None;
        }
        let products = self.waves.iter().zip(&earlier.waves).map(|(now, then)| now * then.conj()).collect();
        let [width, height] = self.domain.sides;
        Some(fft_2d(products, [height, width], FftDirection::Inverse).iter().map(|sum| sum.re / norm as f32).collect())
    }

    pub fn spectrum(&self) -> Option<Spectrum> {
        let variance = self.variance();
        if variance < 1e-20 {
            return None;
        }
        let longest = self.domain.sides[0].max(self.domain.sides[1]);
        let mut rings = vec![0.0; longest + 2];
        self.each_wave(1.0, |wave, power| rings[(length(wave) * longest as f64 + 0.5) as usize] += power);
        let smoothed = |ring: usize| rings[ring - 1] + 3.0 * rings[ring] + rings[ring + 1];
        let strongest = (1..=longest).max_by(|&a, &b| smoothed(a).total_cmp(&smoothed(b)))? as f64 / longest as f64;

        // The band excludes the first harmonic. Direction is taken from a wider band, where it is steadier.
        let (mut band_power, mut band_sum, mut normal) = (0.0, 0.0, MeanAxis::default());
        self.each_wave(2.5 * strongest, |wave, power| {
            let waves_per_cell = length(wave);
            if (1.0 / SQRT_2..=1.5).contains(&(waves_per_cell / strongest)) {
                band_power += power;
                band_sum += power * waves_per_cell;
            }
            normal.add(wave, power * waves_per_cell);
        });
        Some(Spectrum {
            wavelength_cells: if band_sum > 0.0 { band_power / band_sum } else { 1.0 / strongest },
            crest_deg: (!self.domain.is_profile()).then(|| crest_deg(normal.direction())),
            alignment: normal.alignment(),
            peaks: self.peaks(variance),
        })
    }

    fn variance(&self) -> f64 {
        self.waves.iter().map(|wave| f64::from(wave.norm_sqr())).sum()
    }

    /// The power of the wave that fits `counts` times across and down the frame.
    fn power(&self, counts: [i32; 2]) -> f64 {
        let [x, y] = [0, 1].map(|axis| counts[axis].rem_euclid(self.domain.sides[axis] as i32) as usize);
        self.waves[x * self.domain.sides[1] + y].norm_sqr().into()
    }

    /// Visits one of each conjugate pair of waves with up to `limit` crests per cell, with its wave vector and the
    /// pair's power.
    fn each_wave(&self, limit: f64, mut visit: impl FnMut(Vector, f64)) {
        let [width, height] = self.domain.sides;
        let southward: Vec<f64> = (0..height)
            .map(|y| (y as f64 - if 2 * y > height { height as f64 } else { 0.0 }) / height as f64)
            .collect();
        for (x, column) in self.waves.chunks(height).enumerate().take(width / 2 + 1) {
            let east = x as f64 / width as f64;
            // These columns hold both waves of each of their pairs.
            let copies = if x == 0 || 2 * x == width { 1.0 } else { 2.0 };
            for (wave, &south) in column.iter().zip(&southward) {
                if east * east + south * south <= limit * limit {
                    visit([east, south], copies * f64::from(wave.norm_sqr()));
                }
            }
        }
    }

    fn peaks(&self, variance: f64) -> Vec<Peak> {
        let sides = self.domain.sides.map(|side| side as f64);
        let mut peaks = Vec::new();
        self.each_wave(1.0, |wave, power| {
            if power < 0.5 * MIN_PEAK_SHARE * variance {
                return;
            }
            let counts = [0, 1].map(|axis| (wave[axis] * sides[axis]).round() as i32);
            let beside = |step: [i32; 2]| self.power([counts[0] + step[0], counts[1] + step[1]]);
            let own = beside([0, 0]);
            if counts <= [0, 0] || NEIGHBOUR_OFFSETS.iter().any(|&step| beside(step) > own) {
                return;
            }
            // The taper at an open edge spreads a wave over neighbouring bins, whose power-weighted centre is the true
            // wave.
            let spreads = |axis: usize| !self.domain.wraps[axis] && self.domain.sides[axis] > 2;
            let (mut total, mut moment) = (own, [0.0; 2]);
            for step in NEIGHBOUR_OFFSETS.into_iter().filter(|step| (0..2).all(|axis| step[axis] == 0 || spreads(axis)))
            {
                total += beside(step);
                moment = add(moment, scale([0, 1].map(|axis| f64::from(step[axis]) / sides[axis]), beside(step)));
            }
            let wave = add(wave, scale(moment, 1.0 / total));
            let power_share = (2.0 * total / variance).min(1.0);
            peaks.push(Peak { wavelength_cells: 1.0 / length(wave), crest_deg: crest_deg(wave), power_share });
        });
        peaks.sort_by(|a, b| b.power_share.total_cmp(&a.power_share));
        peaks.truncate(PEAK_COUNT);
        peaks
    }
}

fn crest_deg(normal: Vector) -> f64 {
    bearing_deg(across(normal)) % 180.0
}

/// A Hann window along an open axis, so that the step between its two edges is not taken for a wave.
fn taper(domain: Domain, axis: usize) -> Vec<f32> {
    let side = domain.sides[axis];
    let fade = |at: usize| (PI * (at as f64 + 0.5) / side as f64).sin().powi(2) as f32;
    (0..side).map(|at| if domain.wraps[axis] { 1.0 } else { fade(at) }).collect()
}

/// The autocorrelation of the taper for each shift along `axis`: the highest correlation that a shifted pattern can
/// have.
pub(super) fn taper_overlaps(domain: Domain, axis: usize) -> Vec<f32> {
    let side = domain.sides[axis];
    let overlap = |at: usize| ((2.0 + (2.0 * PI * at as f64 / side as f64).cos()) / 3.0) as f32;
    (0..side).map(|at| if domain.wraps[axis] { 1.0 } else { overlap(at) }).collect()
}

/// The 2D FFT of `row_count` rows of `row_len` values. The result is transposed.
fn fft_2d(mut values: Vec<Complex32>, [row_len, row_count]: [usize; 2], direction: FftDirection) -> Vec<Complex32> {
    /// Rows transposed together, so that writes fill whole cache lines.
    const BLOCK_ROWS: usize = 8;
    let mut planner = FftPlanner::new();
    planner.plan_fft(row_len, direction).process(&mut values);
    let mut transposed = vec![Complex32::ZERO; values.len()];
    for (band, rows) in values.chunks(BLOCK_ROWS * row_len).enumerate() {
        for (at, column) in transposed.chunks_mut(row_count).enumerate() {
            column[band * BLOCK_ROWS..].iter_mut().zip(rows.chunks(row_len)).for_each(|(out, row)| *out = row[at]);
        }
    }
    planner.plan_fft(row_count, direction).process(&mut transposed);
    transposed
}
