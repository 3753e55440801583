//! Wilcox's k-ω model of 1988, on the control volumes around the sides.

use super::mesh::{Mesh, gaps_beside};
use super::transport::{SourceTerm, Transport, Viscosities};
use super::velocity::{FaceFluxes, Velocity};
use super::wall::{self, KAPPA};
use crate::sim::Grid;

const ALPHA: f64 = 5.0 / 9.0;
const BETA: f64 = 3.0 / 40.0;
const BETA_STAR: f64 = 9.0 / 100.0;
/// Both k and ω diffuse with this share of the eddy viscosity.
const SIGMA: f64 = 0.5;
const AIR_VISCOSITY_M2_S: f64 = 1.5e-5;

#[derive(Clone)]
pub(super) struct Turbulence {
    /// k.
    pub energy_m2_s2: Grid<f64>,
    /// ω.
    pub frequency_per_s: Grid<f64>,
}

/// The turbulence's effect on the mean flow: eddy viscosity, and drag at the bed.
pub(super) struct Mixing {
    pub viscosities: Viscosities,
    /// For each line: see [`wall::drag_m_s`].
    pub drags_m_s: Vec<f64>,
}

impl Turbulence {
    /// The turbulence of a logarithmic wind in a channel, whose stress falls linearly to zero at the symmetric top.
    pub fn of_inflow(mesh: &Mesh) -> Self {
        let shear_m_s = wall::inflow_shear_m_s();
        Self {
            energy_m2_s2: Grid::from_fn(mesh.lines, mesh.layers, |i, j| {
                let depth_m = mesh.node_heights_m[(i, mesh.layers)] - mesh.node_heights_m[(i, 0)];
                shear_m_s.powi(2) * (1.0 - mesh.clearance_m(i, j) / depth_m) / BETA_STAR.sqrt()
            }),
            frequency_per_s: Grid::from_fn(mesh.lines, mesh.layers, |i, j| {
                log_layer_frequency(shear_m_s, mesh.clearance_m(i, j))
            }),
        }
    }

    fn viscosity_m2_s(&self, side: (usize, usize)) -> f64 {
        self.energy_m2_s2[side] / self.frequency_per_s[side] + AIR_VISCOSITY_M2_S
    }

    /// The shear velocity that is in equilibrium with k next to the bed.
    fn wall_shear_m_s(&self, i: usize) -> f64 {
        (BETA_STAR.sqrt() * self.energy_m2_s2[(i, 0)]).sqrt()
    }

    pub fn mixing(&self, mesh: &Mesh) -> Mixing {
        let between = |a, b| log_mean(self.viscosity_m2_s(a), self.viscosity_m2_s(b));
        let viscosities = Viscosities {
            nodes_m2_s: Grid::from_fn(mesh.lines, mesh.layers + 1, |i, j| {
                let [below, above] = gaps_beside(j, mesh.layers);
                between((i, below), (i, above))
            }),
            centres_m2_s: Grid::from_fn(mesh.lines - 1, mesh.layers, |i, j| between((i, j), (i + 1, j))),
        };
        let drags_m_s = (0..mesh.lines).map(|i| wall::drag_m_s(mesh, i, self.wall_shear_m_s(i))).collect();
        Mixing { viscosities, drags_m_s }
    }

    /// Moves k and ω towards their balance with `velocity`, by a pseudo-time step of `lifetimes` local eddy lifetimes.
    pub fn advance(&mut self, mesh: &Mesh, velocity: &Velocity, fluxes: &FaceFluxes, mixing: &Mixing, lifetimes: f64) {
        let stresses = Grid::from_fn(mesh.lines, mesh.layers + 1, |i, j| match j {
            0 => mixing.drags_m_s[i] * velocity.slip_m_s(mesh, i).abs(),
            _ if j == mesh.layers => 0.0,
            _ => velocity.node_stress(mesh, i, j, mixing.viscosities.nodes_m2_s[(i, j)]).magnitude(),
        });
        // Stress varies slowly near the bed, where strain does not, so the strain is found from it.
        let strains_squared = Grid::from_fn(mesh.lines, mesh.layers, |i, j| {
            ((stresses[(i, j)] + stresses[(i, j + 1)]) / (2.0 * self.viscosity_m2_s((i, j)))).powi(2)
        });
        let transport = Transport { mesh, fluxes, viscosities: &mixing.viscosities, diffusivity_ratio: SIGMA };
        self.energy_m2_s2 = transport.solve(&self.energy_m2_s2, |side| {
            let (energy, frequency) = (self.energy_m2_s2[side], self.frequency_per_s[side]);
            let (production, decay) = (strains_squared[side] * energy / frequency, BETA_STAR * frequency);
            let inertia = (decay + production / energy) / lifetimes;
            SourceTerm::Linear { gain: production + inertia * energy, loss_per_s: decay + inertia }
        });
        self.frequency_per_s = transport.solve(&self.frequency_per_s, |side @ (i, j)| {
            if j == 0 {
                return SourceTerm::Fixed(log_layer_frequency(self.wall_shear_m_s(i), wall::distance_m(mesh, i)));
            }
            // The loss βω² is linearised about the present ω, with a steeper slope for a short step.
            let (frequency, production) = (self.frequency_per_s[side], ALPHA * strains_squared[side]);
            let (decay, inertia) = (BETA * frequency, BETA * frequency / lifetimes.min(1.0));
            SourceTerm::Linear { gain: production + inertia * frequency, loss_per_s: decay + inertia }
        });
    }
}

fn log_layer_frequency(shear_m_s: f64, height_m: f64) -> f64 {
    shear_m_s / (BETA_STAR.sqrt() * KAPPA * height_m)
}

/// The logarithmic mean. It gives the right stress between two points if viscosity varies linearly, as it does near the
/// bed.
fn log_mean(a: f64, b: f64) -> f64 {
    if (a - b).abs() < 1e-6 * a { a } else { (a - b) / (a / b).ln() }
}
