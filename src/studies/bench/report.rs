//! The results of the benchmark. The serialised names are those of `barchan bench --json`.

use serde::Serialize;

#[derive(Serialize)]
pub(crate) struct Timing {
    pub field: &'static str,
    pub side: usize,
    pub path: &'static str,
    pub threads: usize,
    pub slabs_per_second: f64,
    pub steps_per_second: f64,
    pub bytes_per_cell: f64,
    /// Slabs a second in each round.
    pub turns: Vec<f64>,
}

#[derive(Serialize)]
pub(crate) struct Ratio {
    pub measure: &'static str,
    pub field: &'static str,
    pub value: f64,
    pub target: String,
    pub met: bool,
}

#[derive(Serialize)]
pub(crate) struct Report {
    /// The SIMD instruction set.
    pub vectors: &'static str,
    pub cores: usize,
    pub timings: Vec<Timing>,
    pub ratios: Vec<Ratio>,
}

impl Report {
    pub(super) fn at_least(&mut self, measure: &'static str, field: &'static str, value: f64, target: f64) {
        self.ratios.push(Ratio { measure, field, value, target: format!("≥ {target}"), met: value >= target });
    }

    pub(super) fn at_most(&mut self, measure: &'static str, field: &'static str, value: f64, target: f64) {
        self.ratios.push(Ratio { measure, field, value, target: format!("≤ {target}"), met: value <= target });
    }
}

impl Timing {
    /// How many times as many slabs a second this moved as `other`.
    pub(super) fn speedup_over(&self, other: &Self) -> f64 {
        median(self.turns.iter().zip(&other.turns).map(|(own, other)| own / other))
    }
}

pub(super) fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
}
