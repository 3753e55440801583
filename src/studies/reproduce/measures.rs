//! Single numbers from a measured field, for the slab papers' checks. NaN stands for one that has no meaning there.

use super::check::{Check, Tolerance};
use super::error::Result;
use super::figure::Figure;
use super::lab::Field;
use crate::analysis::{DuneType, Measurements};

/// Every slab preset's mean wind carries sand east.
pub(super) const DOWNWIND_DEG: f64 = 90.0;

pub(super) fn top_slabs(measured: &Measurements) -> f64 {
    measured.max_height
}

pub(super) fn wavelength_cells(measured: &Measurements) -> f64 {
    measured.spectrum.as_ref().map_or(f64::NAN, |spectrum| spectrum.wavelength_cells)
}

/// 0 for crests along the mean wind and 90 for crests across it.
pub(super) fn crests_to_wind_deg(measured: &Measurements) -> f64 {
    let crest_deg = measured.spectrum.as_ref().and_then(|spectrum| spectrum.crest_deg);
    crest_deg.map_or(f64::NAN, |crest_deg| (crest_deg - DOWNWIND_DEG).abs())
}

pub(super) fn windward_deg(measured: &Measurements) -> f64 {
    measured.slopes.map_or(f64::NAN, |slopes| slopes.windward_deg)
}

pub(super) fn lee_deg(measured: &Measurements) -> f64 {
    measured.slopes.map_or(f64::NAN, |slopes| slopes.lee_deg)
}

/// One field for each seed.
pub(super) trait PerSeed {
    fn each(&self, measure: impl Fn(&Measurements) -> f64) -> Vec<f64>;

    /// The ratio of `measure` here to `measure` in `other`, seed by seed.
    fn ratio_to(&self, other: &Self, measure: impl Fn(&Measurements) -> f64) -> Vec<f64> {
        self.each(&measure).iter().zip(other.each(&measure)).map(|(own, other)| own / other).collect()
    }

    fn check_top(&self, what: impl Into<String>, paper: impl Into<String>, tolerance: Tolerance) -> Check {
        // The greatest of many heights grows with their number.
        Check::number(what, paper, tolerance, self.each(top_slabs)).judged_at_full_size()
    }

    fn check_type(&self, what: impl Into<String>, paper: &str, allowed: &[DuneType]) -> Check;

    /// Always the first seed's.
    fn picture(&self, caption: impl Into<String>) -> Result<Figure>;
}

impl PerSeed for [Field] {
    fn each(&self, measure: impl Fn(&Measurements) -> f64) -> Vec<f64> {
        self.iter().map(|field| measure(&field.measured)).collect()
    }

    fn check_type(&self, what: impl Into<String>, paper: &str, allowed: &[DuneType]) -> Check {
        Check::dune_type(what, paper, allowed, self.iter().map(|field| field.measured.field_type.kind))
    }

    fn picture(&self, caption: impl Into<String>) -> Result<Figure> {
        Figure::field(caption, self[0].run.simulation())
    }
}
