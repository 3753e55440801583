//! Measurements of a field: its spectrum, slopes, crests, single dunes, motion and type.
//!
//! A [`Snapshot`] copies what is needed and can be measured on any thread. A [`Tracker`] measures one snapshot after
//! another, and adds the changes between them. Positions are (column, row) on the whole lattice, lengths are in cells,
//! heights are in the field's height units, and directions are compass bearings.
//!
//! ```
//! use barchan::analysis::{Snapshot, Tracker};
//! use barchan::scenario::Scenario;
//!
//! let mut run = Scenario::parse("[lattice]\nwidth = 256\nheight = 1\n[sand]\nstart = 'ridge'")?.start()?;
//! let mut tracker = Tracker::default();
//! tracker.measure(&Snapshot::of(run.simulation()));
//! run.advance(20);
//! let measured = tracker.measure(&Snapshot::of(run.simulation()));
//! assert!(measured.dunes[0].speed_cells_per_step > Some(0.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod basins;
mod buried;
mod classify;
mod crests;
mod domain;
pub(crate) mod drift;
mod dunes;
mod footprints;
mod migration;
pub(crate) mod nature;
mod orientation;
mod relief;
mod section;
mod skeleton;
mod slopes;
mod snapshot;
mod spectrum;
mod strata;
mod texture;
mod tracker;
mod vector;
mod winds;

pub(crate) use buried::{BuriedSurfaces, Point};
pub use classify::{DuneType, FieldType};
pub use crests::Crests;
pub(crate) use drift::Drift;
pub use dunes::Dune;
pub use migration::Migration;
pub(crate) use section::{Ends, Section, sample_count};
pub use slopes::Slopes;
pub use snapshot::{Snapshot, SnapshotError, Window};
pub use spectrum::{Peak, Spectrum};
pub(crate) use strata::{Bed, Dips, FieldStrata, MAX_BEDS, Moment, Strata};
pub(crate) use texture::Texture;
pub use tracker::Tracker;
pub(crate) use vector::wrapped;
pub use winds::Winds;

use dunes::DuneShape;
use relief::Relief;
use spectrum::FourierTransform;

/// A field whose spectrum is more aligned than this counts as a pattern even if its relief is low.
const ORDERED_ALIGNMENT: f64 = 0.4;

/// All that was measured in one snapshot. A measure is `None` where it is unknown or has no meaning.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measurements {
    /// The steps that the simulation had taken; 0 for plain grids.
    pub step: u64,
    /// The part of the lattice that was measured.
    pub window: Window,
    /// The greatest depth of sand or, where that is unknown, the greatest height of the surface.
    pub max_height: f64,
    /// The highest crest above the floor between the dunes, after smoothing if the surface is rough.
    pub relief: f64,
    /// The share of cells with next to no sand: under half a height unit, or half the physical model's finest relief.
    pub bare_fraction: Option<f64>,
    /// Mean plant cover, 0 to 1.
    pub plant_cover: Option<f64>,
    /// Wavelength and crest direction; `None` for a level field.
    pub spectrum: Option<Spectrum>,
    /// The crest direction that Rubin and Hunter's rule gives for the winds: see [`Winds::crest_deg`].
    pub predicted_crest_deg: Option<f64>,
    /// The crest direction expected on deep sand: see [`Winds::deep_sand_crest_deg`].
    pub deep_sand_crest_deg: Option<f64>,
    /// The direction in which a ridge is expected to grow over bare ground: see [`Winds::finger_deg`].
    pub finger_deg: Option<f64>,
    /// Typical slopes of the dunes' two sides.
    pub slopes: Option<Slopes>,
    /// Crest lines and their ends.
    pub crests: Crests,
    /// The single dunes, largest first.
    pub dunes: Vec<Dune>,
    /// What kind of dune field this is.
    pub field_type: FieldType,
    /// Sand passing through one cell's width, in height units times cells a step, since a tracker's last snapshot.
    pub sand_flux: Option<f64>,
    /// How the whole pattern has moved since a tracker's last snapshot.
    pub migration: Option<Migration>,
    /// Dunes that have joined another since a tracker's first snapshot.
    pub mergers: u64,
    /// Dunes that have split from another since a tracker's first snapshot.
    pub calvings: u64,
}

/// Measurements, and the intermediate results that a tracker compares with the next snapshot's.
struct Analysis {
    measurements: Measurements,
    transform: FourierTransform,
    /// In the order of `measurements.dunes`.
    shapes: Vec<DuneShape>,
}

impl Analysis {
    fn of(snapshot: &Snapshot) -> Self {
        let transform = FourierTransform::of(&snapshot.depth, snapshot.domain);
        let spectrum = transform.spectrum();
        let is_ordered = |spectrum: &Spectrum| spectrum.crest_deg.is_some() && spectrum.alignment > ORDERED_ALIGNMENT;
        let relief = Relief::of(snapshot, spectrum.as_ref().is_some_and(is_ordered));
        let faces = slopes::Gradients::of(snapshot, &relief);
        let owners = basins::owners(&relief);
        let shapes = dunes::find(&relief, &owners);
        let (crests, trend) = crests::trace(&relief, &owners, faces.flank_cells, snapshot.window);
        let field_type = classify::classify(&classify::ClassifierInput {
            relief: &relief,
            shapes: &shapes,
            trend: &trend,
            winds: &snapshot.winds,
            steep_side: faces.steep_side,
        });
        // Linear dunes have their two sides across the mean wind, and so have no windward side of its making.
        let downwind = snapshot.winds.downwind().filter(|_| field_type.kind != DuneType::Linear);
        let across_crests = spectrum.as_ref().and_then(|spectrum| spectrum.crest_deg).unwrap_or(0.0) + 90.0;
        let slopes = match downwind {
            Some(downwind) => faces.slopes_along(downwind),
            None => faces.slopes_along(vector::heading(across_crests)).map(Slopes::gentler_to_windward),
        };
        let along = snapshot.winds.downwind().or(faces.steep_side).unwrap_or(vector::heading(across_crests));
        let measurements = Measurements {
            step: snapshot.step,
            window: snapshot.window,
            max_height: snapshot.max_height,
            relief: relief.top.into(),
            bare_fraction: snapshot.bare_fraction(),
            plant_cover: snapshot.plant_cover,
            spectrum,
            predicted_crest_deg: snapshot.winds.crest_deg(),
            deep_sand_crest_deg: snapshot.winds.deep_sand_crest_deg(),
            finger_deg: snapshot.winds.finger_deg(),
            slopes,
            crests,
            dunes: shapes.iter().zip(1..).map(|(shape, id)| shape.describe(id, along, snapshot)).collect(),
            field_type,
            sand_flux: None,
            migration: None,
            mergers: 0,
            calvings: 0,
        };
        Self { measurements, transform, shapes }
    }
}

#[cfg(test)]
mod tests;
