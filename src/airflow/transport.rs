//! The steady advection-diffusion equation for a positive quantity, such as k or ω.

use super::banded::BandedMatrix;
use super::mesh::{INLET_LINES, Mesh, neighbours};
use super::velocity::FaceFluxes;
use crate::sim::Grid;

type Side = (usize, usize);

/// The eddy viscosity on the faces of the control volumes.
pub(super) struct Viscosities {
    pub nodes_m2_s: Grid<f64>,
    pub centres_m2_s: Grid<f64>,
}

/// The source term of one control volume, per unit area, or a fixed value for it.
pub(super) enum SourceTerm {
    Fixed(f64),
    /// The source is `gain` minus `loss_per_s` times the volume's value.
    Linear {
        gain: f64,
        loss_per_s: f64,
    },
}

pub(super) struct Transport<'a> {
    pub mesh: &'a Mesh,
    pub fluxes: &'a FaceFluxes,
    pub viscosities: &'a Viscosities,
    /// Diffusivity divided by viscosity.
    pub diffusivity_ratio: f64,
}

/// One face of a volume.
struct Face {
    neighbour: Side,
    /// The volume flux inwards through it.
    inflow_m2_s: f64,
    conductance_m2_s: f64,
    /// The extra diffusive inflow because the face is not perpendicular to the line between the two volumes.
    skew_gain: f64,
}

impl Transport<'_> {
    /// Solves for the steady values, given each volume's `source_term`. The matrix has upwind advection and orthogonal
    /// diffusion, which keep the values positive. Higher-order corrections to both are computed from `old`.
    pub fn solve(&self, old: &Grid<f64>, source_term: impl Fn(Side) -> SourceTerm) -> Grid<f64> {
        let &Mesh { lines, layers, .. } = self.mesh;
        let index = |(i, j): Side| i * layers + j;
        let (mut matrix, mut values) = (BandedMatrix::zero(lines * layers, layers), vec![0.0; lines * layers]);
        for side @ (i, j) in (0..lines).flat_map(|i| (0..layers).map(move |j| (i, j))) {
            let row = index(side);
            let (diagonal, value) = match if i < INLET_LINES { SourceTerm::Fixed(old[side]) } else { source_term(side) }
            {
                SourceTerm::Fixed(value) => (1.0, value),
                SourceTerm::Linear { gain, loss_per_s } => {
                    let (area_m2, mut correction) = (self.mesh.side_area_m2(i, j), 0.0);
                    for face in self.faces(old, side) {
                        let link_m2_s = face.conductance_m2_s + face.inflow_m2_s.max(0.0);
                        matrix.add(row, row, link_m2_s);
                        matrix.add(row, index(face.neighbour), -link_m2_s);
                        let (from, to) =
                            if face.inflow_m2_s > 0.0 { (face.neighbour, side) } else { (side, face.neighbour) };
                        correction += face.skew_gain + face.inflow_m2_s * change_to_face(old, from, to);
                    }
                    // A negative correction is made proportional to the value, so that it cannot make the value
                    // negative.
                    (loss_per_s * area_m2 + (-correction).max(0.0) / old[side], gain * area_m2 + correction.max(0.0))
                }
            };
            matrix.add(row, row, diagonal);
            values[row] = value;
        }
        matrix.factor().solve(&mut values);
        Grid::from_fn(lines, layers, |i, j| values[index((i, j))])
    }

    /// Nothing diffuses through the bed, the top or the outlet, so they are left out.
    fn faces(&self, old: &Grid<f64>, (i, j): Side) -> impl Iterator<Item = Face> {
        let Self { mesh, fluxes, viscosities, diffusivity_ratio } = *self;
        let ([west, east], [below, above]) = (neighbours(i, mesh.lines), neighbours(j, mesh.layers));
        let vertical = |other: usize, outward: f64| {
            let centre = (i.min(other), j);
            let (stencil, diffusivity) = (&mesh.centres[centre], diffusivity_ratio * viscosities.centres_m2_s[centre]);
            let rise = (old[(i, above)] + old[(other, above)] - old[(i, below)] - old[(other, below)]) / 4.0;
            Face {
                neighbour: (other, j),
                inflow_m2_s: -outward * fluxes.downwind[centre],
                conductance_m2_s: diffusivity * stencil.up_m / stencil.along_m[0],
                skew_gain: -outward * diffusivity * stencil.slope() * rise,
            }
        };
        let sloping = |other: usize, outward: f64| {
            let node = (i, j.max(other));
            let (stencil, diffusivity) = (&mesh.nodes[node], diffusivity_ratio * viscosities.nodes_m2_s[node]);
            let run = (old[(east, j)] + old[(east, other)] - old[(west, j)] - old[(west, other)]) / 4.0;
            Face {
                neighbour: (i, other),
                inflow_m2_s: -outward * fluxes.upward[(i, j.min(other))],
                conductance_m2_s: diffusivity * (1.0 + stencil.slope().powi(2)) * stencil.along_m[0] / stencil.up_m,
                skew_gain: -outward * diffusivity * stencil.slope() * run,
            }
        };
        let faces = [
            (west != i).then(|| vertical(west, -1.0)),
            (east != i).then(|| vertical(east, 1.0)),
            (below != j).then(|| sloping(below, -1.0)),
            (above != j).then(|| sloping(above, 1.0)),
        ];
        faces.into_iter().flatten()
    }
}

/// The change in value from the centre of the upwind volume to its face, with van Leer's limiter.
fn change_to_face(values: &Grid<f64>, from: Side, to: Side) -> f64 {
    let mirror = |from: usize, to: usize, count: usize| (2 * from).saturating_sub(to).min(count - 1);
    let before = (mirror(from.0, to.0, values.width()), mirror(from.1, to.1, values.height()));
    let (behind, ahead) = (values[from] - values[before], values[to] - values[from]);
    if behind * ahead > 0.0 { behind * ahead / (behind + ahead) } else { 0.0 }
}
