//! The surface that is drawn, with what lies and moves on it.

use super::blur::blur;
use super::creases::padded_rows;
use super::region::Region;
use super::shape::Shape;
use super::wind_planes::WindPlanes;
use super::{Plane, combine};
use crate::figures::sampling::fill_rows;
use crate::session::FieldSnapshot;

const SHELTER_BLUR_TEXELS: f32 = 0.9;
/// The depth that open ground is given before that blur, so that the outline stays where it was.
const OPEN_SHELTER_TEXELS: f32 = -0.2;
/// How steeply a dune that an open edge has cut comes down to the plain.
pub(super) const MARGIN_SLOPE: f32 = 0.25;
/// A close-up is not used this near to its edge, where its blurs and shadows lack their neighbours. As in `field.wgsl`.
const CLOSE_UP_RIM_SHARE: f32 = 0.06;

/// Heights and depths are in cell sides. It has no light in it.
pub(crate) struct Surface {
    /// The latest snapshot that went into it.
    pub field: FieldSnapshot,
    pub region: Region,
    pub(super) shape: Shape,
    pub lowest: f32,
    pub highest: f32,
    pub mean_height: f32,
    /// Plant cover, 0 to 1.
    pub cover: Plane,
    /// How far the surface rises in a step.
    pub rise_per_step: Plane,
    /// How far the wind shadow stands above the surface. It is 0 or less in the open.
    pub shelter: Plane,
    /// The bearings that the wind shadows come from.
    pub winds_from_deg: Vec<f64>,
    /// For a model with airflow, and for any other if it was asked for.
    pub wind: Option<WindPlanes>,
    /// The part of a large lattice that is near the camera, more finely.
    pub close_up: Option<Box<Surface>>,
}

impl Surface {
    pub fn heights(&self) -> &Plane {
        &self.shape.heights
    }

    pub fn sand(&self) -> &Plane {
        &self.shape.sand
    }

    /// Sand about this thin is drawn as dust on the ground. Loose slabs lie one or two deep between the dunes.
    pub fn dust_depth(&self) -> f32 {
        let model = self.field.model();
        (model.least_height * model.height_unit_cells * if model.has_whole_heights { 1.7 } else { 1.0 }) as f32
    }

    /// How far from a brink or a toe its sharpening is felt.
    pub fn crease_reach_cells(&self) -> f32 {
        self.shape.creases.reach_cells
    }

    /// The drawn height at any (column, row), within the lattice or beyond it.
    pub fn height_at(&self, cell: [f32; 2]) -> f32 {
        let (surface, cell) = self.finest_at(cell);
        surface.shape.height_at(&surface.region, cell)
    }

    /// The close-up if it shows `cell`, and otherwise this; and what it calls that cell.
    pub fn finest_at(&self, cell: [f32; 2]) -> (&Self, [f32; 2]) {
        let Some(close_up) = &self.close_up else { return (self, cell) };
        let (lattice, region) = (&self.field.settings().lattice, &close_up.region);
        let within = [(0, lattice.width), (1, lattice.height)].map(|(axis, side)| {
            let along = cell[axis] + 0.5 - region.origin[axis] as f32;
            if self.region.wraps { along.rem_euclid(side as f32) } else { along }
        });
        let is_shown = |axis: usize| (within[axis] / region.cells[axis] as f32 - 0.5).abs() < 0.5 - CLOSE_UP_RIM_SHARE;
        let own_cell = [0, 1].map(|axis| within[axis] - 0.5 + region.origin[axis] as f32);
        // Only the whole has the plain.
        let is_on_lattice = (-0.5..=lattice.width as f32 - 0.5).contains(&cell[0])
            && (-0.5..=lattice.height as f32 - 0.5).contains(&cell[1]);
        if is_shown(0) && is_shown(1) && (self.region.wraps || is_on_lattice) {
            (close_up, own_cell)
        } else {
            (self, cell)
        }
    }

    /// [`Self::shelter`] with an outline that is smooth between texels.
    pub fn drawn_shelter(&self) -> Plane {
        let in_the_open = OPEN_SHELTER_TEXELS * self.region.stride as f32;
        let signed = combine([&self.shelter], |[depth]| if depth > 0.0 { depth } else { in_the_open });
        blur(&signed, SHELTER_BLUR_TEXELS, self.region.wraps)
    }

    pub fn slopes_deg(&self) -> Plane {
        let [east, south] = gradient(self.heights(), &self.region);
        combine([&east, &south], |[east, south]| (east * east + south * south).sqrt().atan().to_degrees())
    }
}

/// The rise to the east and the rise to the south.
pub(super) fn gradient(heights: &Plane, region: &Region) -> [Plane; 2] {
    [true, false].map(|is_east| {
        let (mut rises, per_cell) = (region.filled(0.0), 0.5 / region.stride as f32);
        fill_rows(
            &mut rises,
            #[inline(always)]
            |row, rises| {
                let [north, here, south] = padded_rows(heights, row, region.wraps);
                let (from, to) = if is_east { (&here[..], &here[2..]) } else { (&north[1..], &south[1..]) };
                itertools::izip!(rises, from, to).for_each(|(rise, from, to)| *rise = (to - from) * per_cell);
            },
        );
        rises
    })
}
