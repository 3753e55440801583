//! The steady balance of a positive quantity that the wind carries and the eddies spread.

use super::band::Band;
use super::mesh::{INLET_LINES, Mesh, neighbours};
use super::velocity::Crossings;
use crate::sim::Grid;

type Side = (usize, usize);

/// The eddy viscosity on the faces of the control volumes.
pub(super) struct Viscosities {
    pub nodes_m2_s: Grid<f64>,
    pub centres_m2_s: Grid<f64>,
}

/// What happens inside one volume, for each unit of its area.
pub(super) enum Budget {
    Held(f64),
    /// It gains `gain`, and loses `loss_per_s` times its value.
    Free {
        gain: f64,
        loss_per_s: f64,
    },
}

pub(super) struct Transport<'a> {
    pub mesh: &'a Mesh,
    pub crossings: &'a Crossings,
    pub viscosities: &'a Viscosities,
    /// Diffusivity over viscosity.
    pub diffusing_share: f64,
}

/// One face of a volume.
struct Face {
    neighbour: Side,
    /// The air that enters by it.
    arriving_m2_s: f64,
    conductance_m2_s: f64,
    /// What diffuses in because the face is not square to the line between the two volumes.
    skew_gain: f64,
}

impl Transport<'_> {
    /// The values that balance each volume's `budget`. The matrix holds upwind transport and square diffusion, which
    /// keep them positive, and the `old` values give the corrections to both.
    pub fn balance(&self, old: &Grid<f64>, budget: impl Fn(Side) -> Budget) -> Grid<f64> {
        let &Mesh { lines, layers, .. } = self.mesh;
        let place = |(i, j): Side| i * layers + j;
        let (mut matrix, mut values) = (Band::zero(lines * layers, layers), vec![0.0; lines * layers]);
        for side @ (i, j) in (0..lines).flat_map(|i| (0..layers).map(move |j| (i, j))) {
            let row = place(side);
            let (diagonal, value) = match if i < INLET_LINES { Budget::Held(old[side]) } else { budget(side) } {
                Budget::Held(value) => (1.0, value),
                Budget::Free { gain, loss_per_s } => {
                    let (area_m2, mut correction) = (self.mesh.side_area_m2(i, j), 0.0);
                    for face in self.faces(old, side) {
                        let link_m2_s = face.conductance_m2_s + face.arriving_m2_s.max(0.0);
                        matrix.add(row, row, link_m2_s);
                        matrix.add(row, place(face.neighbour), -link_m2_s);
                        let (from, to) =
                            if face.arriving_m2_s > 0.0 { (face.neighbour, side) } else { (side, face.neighbour) };
                        correction += face.skew_gain + face.arriving_m2_s * step_to_face(old, from, to);
                    }
                    // A correction that is a loss is made proportional, so that it cannot overdraw.
                    (loss_per_s * area_m2 + (-correction).max(0.0) / old[side], gain * area_m2 + correction.max(0.0))
                }
            };
            matrix.add(row, row, diagonal);
            values[row] = value;
        }
        matrix.factor().solve(&mut values);
        Grid::from_fn(lines, layers, |i, j| values[place((i, j))])
    }

    /// Nothing diffuses through the bed, the top or the outlet, so they are left out.
    fn faces(&self, old: &Grid<f64>, (i, j): Side) -> impl Iterator<Item = Face> {
        let Self { mesh, crossings, viscosities, diffusing_share } = *self;
        let ([west, east], [below, above]) = (neighbours(i, mesh.lines), neighbours(j, mesh.layers));
        let upright = |other: usize, outward: f64| {
            let centre = (i.min(other), j);
            let (diamond, diffusivity) = (&mesh.centres[centre], diffusing_share * viscosities.centres_m2_s[centre]);
            let rise = (old[(i, above)] + old[(other, above)] - old[(i, below)] - old[(other, below)]) / 4.0;
            Face {
                neighbour: (other, j),
                arriving_m2_s: -outward * crossings.downwind[centre],
                conductance_m2_s: diffusivity * diamond.up_m / diamond.along_m[0],
                skew_gain: -outward * diffusivity * diamond.slope() * rise,
            }
        };
        let sloping = |other: usize, outward: f64| {
            let node = (i, j.max(other));
            let (diamond, diffusivity) = (&mesh.nodes[node], diffusing_share * viscosities.nodes_m2_s[node]);
            let run = (old[(east, j)] + old[(east, other)] - old[(west, j)] - old[(west, other)]) / 4.0;
            Face {
                neighbour: (i, other),
                arriving_m2_s: -outward * crossings.upward[(i, j.min(other))],
                conductance_m2_s: diffusivity * (1.0 + diamond.slope().powi(2)) * diamond.along_m[0] / diamond.up_m,
                skew_gain: -outward * diffusivity * diamond.slope() * run,
            }
        };
        let faces = [
            (west != i).then(|| upright(west, -1.0)),
            (east != i).then(|| upright(east, 1.0)),
            (below != j).then(|| sloping(below, -1.0)),
            (above != j).then(|| sloping(above, 1.0)),
        ];
        faces.into_iter().flatten()
    }
}

/// How much the value changes from the volume that the air leaves to the face that it leaves by (van Leer's limiter).
fn step_to_face(values: &Grid<f64>, from: Side, to: Side) -> f64 {
    let mirror = |from: usize, to: usize, count: usize| (2 * from).saturating_sub(to).min(count - 1);
    let before = (mirror(from.0, to.0, values.width()), mirror(from.1, to.1, values.height()));
    let (behind, ahead) = (values[from] - values[before], values[to] - values[from]);
    if behind * ahead > 0.0 { behind * ahead / (behind + ahead) } else { 0.0 }
}
