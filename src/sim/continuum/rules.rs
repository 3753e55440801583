//! The continuum model's constants, and the check that they are stable.

use crate::sim::settings::choice;
use crate::sim::{Lattice, SettingsError};

choice! {
    /// What the two edges that run most nearly along the wind do when edges are open.
    Sides {
        /// They are open like the other two.
        Open = "open",
        /// They join up, as in Nishimori and Tanaka.
        Periodic = "periodic",
    }
}

/// The continuum model's constants. Heights are in height units.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ContinuumRules {
    /// L₀: the hop from level sand.
    pub hop_cells: f64,
    /// q₀: the scale of the sand lifted from a cell in a step.
    pub lift: f64,
    /// ε: the lift that remains on the steepest windward slope, as a share of q₀.
    pub lift_floor: f64,
    /// The papers' height units in one of ours: slopes are multiplied by it before tanh.
    pub slope_gain: f64,
    /// a: the share of a height difference that creeps to a side neighbour in a step.
    pub creep: f64,
    /// Creep to a diagonal neighbour, as a share of that to a side one.
    pub creep_diagonal: f64,
    /// Sand steeper than this slides, plants or not; 90 turns it off. Not in the papers.
    pub repose_deg: f64,
    /// The largest random departure of the starting sand from its shape, as a share of its depth.
    pub roughness: f64,
    /// The width of the upwind source.
    pub source_cells: usize,
    /// The largest random departure of the source's depth from `sand.inflow`, as a share of it.
    pub source_roughness: f64,
    /// What the edges along the wind do when edges are open.
    pub sides: Sides,
    /// c_cr: the cover above which sand hardly moves.
    pub critical_cover: f64,
    /// β for hops: how sharply they stop at the critical cover.
    pub shelter_hop: f64,
    /// β for creep.
    pub shelter_creep: f64,
    /// A − 1 when `plants.growth` is 0.05.
    pub plant_rate: f64,
    /// c_min when `plants.growth` is 0.05.
    pub plant_seed: f64,
    /// Cover lost for each height unit of burial or erosion, at hardiness 1.
    pub plant_harm: f64,
    /// The share of a difference in cover that passes to a side neighbour in a step. Not in the papers.
    pub plant_spread: f64,
}

impl Default for ContinuumRules {
    fn default() -> Self {
        Self {
            // Nishimori et al. 1998, note 30: L = 5 and q = 6, which is lift times slope_gain.
            hop_cells: 5.0,
            lift: 2.0,
            slope_gain: 3.0,
            lift_floor: 0.3,
            creep: 0.14,
            creep_diagonal: 0.5,
            repose_deg: 34.0,
            roughness: 0.02,
            // A wide, smooth source loads the wind fully, so that dunes form downwind of it without plants.
            source_cells: 8,
            source_roughness: 0.05,
            sides: Sides::Open,
            critical_cover: 0.27,
            shelter_hop: 7.4,
            shelter_creep: 2.7,
            plant_rate: 0.03,
            plant_seed: 0.007,
            plant_harm: 0.075,
            plant_spread: 0.02,
        }
    }
}

impl ContinuumRules {
    /// The creep at which a lone peak gives away all its sand in one step.
    pub(super) fn creep_limit(&self, lattice: &Lattice) -> f64 {
        if lattice.height == 1 { 0.5 } else { 1.0 / (4.0 + 4.0 * self.creep_diagonal) }
    }

    pub(crate) fn check(&self, lattice: &Lattice) -> Result<(), SettingsError> {
        let (key, limit) = ("continuum.creep", self.creep_limit(lattice));
        if self.creep > limit {
            let (creep, nearest) = (self.creep, (limit * 1e4).floor() / 1e4);
            let message = format!(
                "{key} = {creep} is unstable: a peak would give its neighbours more sand than it holds; \
                 with continuum.creep_diagonal = {} the nearest valid value is {nearest}",
                self.creep_diagonal
            );
            return Err(SettingsError::new(key, message));
        }
        Ok(())
    }
}
