//! What the wind does over a surface, texel by texel.

use super::region::Region;
use super::surface::MARGIN_SLOPE;
use super::{Plane, remainder};
use crate::sim::{Lattice, WindLayers};

/// Under quickly changing winds nearly every slope is in some eddy, so only what is sheltered this often is drawn so.
const USUALLY: f32 = 0.7;
/// The share of time is blended this many times more slowly than the rest, so that its outline does not flicker.
const SHARE_SLOWNESS: f32 = 4.0;
/// The depth in cells that is drawn for each unit of share above `USUALLY`. It softens the outline.
const DEPTH_PER_SHARE: f32 = 8.0;

/// As the model's `WindLayers`, with one value for each texel.
#[derive(Clone)]
pub(crate) struct WindPlanes {
    pub flux_m2_year: Plane,
    /// As a multiple of that on a bare plain.
    pub shear: Option<Plane>,
    pub eddy_cells: Option<Plane>,
    /// Once winds have been blended, the share of the time that each texel has been in the eddy.
    sheltered_share: Option<Plane>,
}

impl WindPlanes {
    pub(super) fn of(layers: &WindLayers, lattice: &Lattice, region: &Region) -> Self {
        let texels =
            |layer: &Plane, scale| region.sample(lattice, scale, |row, cells| cells.copy_from_slice(layer.row(row)));
        let mut eddy_cells = layers.eddy_m.as_ref().map(|eddy_m| texels(eddy_m, lattice.cell_m.recip() as f32));
        let mut flux_m2_year = texels(&layers.flux_m2_year, 1.0);
        eddy_cells.iter_mut().for_each(|eddy| region.level_margin(eddy, MARGIN_SLOPE));
        region.level_margin(&mut flux_m2_year, 0.0);
        Self {
            flux_m2_year,
            shear: layers.shear.as_ref().map(|shear| texels(shear, 1.0)),
            eddy_cells,
            sheltered_share: None,
        }
    }

    /// How far the wind shadow that is drawn stands above each texel, if the model has an eddy.
    pub(super) fn shelter(&self) -> Option<Plane> {
        let mut shelter = self.eddy_cells.clone()?;
        for (depth, share) in shelter.cells_mut().iter_mut().zip(self.sheltered_share.iter().flat_map(Plane::cells)) {
            *depth = depth.min(DEPTH_PER_SHARE * (share - USUALLY));
        }
        Some(shelter)
    }

    /// Keeps `share` of itself, and takes the rest from `earlier`.
    pub(super) fn blend_with(&mut self, earlier: &Self, share: f32) {
        self.sheltered_share = self.eddy_cells.as_ref().map(|eddy| {
            let mut shares =
                earlier.sheltered_share.clone().unwrap_or_else(|| Plane::filled(eddy.width(), eddy.height(), 0.0));
            for (sheltered, &depth) in shares.cells_mut().iter_mut().zip(eddy.cells()) {
                *sheltered += share / SHARE_SLOWNESS * (f32::from(depth > 0.0) - *sheltered);
            }
            shares
        });
        let pairs = [
            Some((&mut self.flux_m2_year, &earlier.flux_m2_year)),
            self.shear.as_mut().zip(earlier.shear.as_ref()),
            self.eddy_cells.as_mut().zip(earlier.eddy_cells.as_ref()),
        ];
        for (new, old) in pairs.into_iter().flatten() {
            new.cells_mut().iter_mut().zip(old.cells()).for_each(|(new, old)| *new += remainder(old - *new, share));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn under_changing_winds_only_what_is_usually_sheltered_is_drawn_so() {
        // The first texel is always in the eddy, and the second for two winds of five.
        let planes = |wind: usize| WindPlanes {
            flux_m2_year: Plane::filled(2, 1, 0.0),
            shear: None,
            eddy_cells: Some(Plane::from_fn(2, 1, |texel, _| f32::from(texel == 0 || wind % 5 < 2))),
            sheltered_share: None,
        };
        assert_eq!(planes(0).shelter().unwrap().cells(), [1.0, 1.0]);
        let blended = (1..60).fold(planes(0), |earlier, wind| {
            let mut now = planes(wind);
            now.blend_with(&earlier, 0.3);
            now
        });
        assert!(matches!(blended.shelter().unwrap().cells(), &[always, sometimes] if always == 1.0 && sometimes < 0.0));
    }
}
