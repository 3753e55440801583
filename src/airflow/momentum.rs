//! The momentum balance, as one equation for the stream function at each node.
//!
//! The net force on a control volume's faces equals a pressure gradient, and pressure differences sum to zero around a
//! node. That eliminates the pressure, so one banded solve corrects the whole field.

use super::Vector;
use super::banded::{BandedMatrix, LuFactors};
use super::mesh::{INLET_LINES, Mesh, neighbours};
use super::turbulence::Mixing;
use super::velocity::{FaceFluxes, Stress, Velocity};
use crate::sim::Grid;

/// This many lines at the outlet copy the one before them.
const OUTLET_LINES: usize = 2;
/// With upwind faces, a node's equation involves nodes this many lines and levels away.
const STENCIL_RADIUS: usize = 2;

/// How the velocity at a face is interpolated from the volumes around it.
#[derive(Clone, Copy, PartialEq)]
enum Scheme {
    /// First order, with a narrow stencil. Used only for the matrix that computes corrections.
    Upwind,
    /// Fromm's second-order scheme, which the converged solution satisfies.
    Fromm,
}

/// The equations, linearised by freezing the eddy viscosity and the flux through each face.
pub(super) struct Momentum<'a> {
    mesh: &'a Mesh,
    mixing: &'a Mixing,
    sides: &'a FaceFluxes,
    floors: FaceFluxes,
}

impl<'a> Momentum<'a> {
    pub fn new(mesh: &'a Mesh, stream: &Grid<f64>, sides: &'a FaceFluxes, mixing: &'a Mixing) -> Self {
        Self { mesh, mixing, sides, floors: FaceFluxes::between_floors(mesh, stream) }
    }

    /// Factors the matrix of the upwind equations, for a pseudo-time step of each column's width divided by
    /// `inertia_m_s`. The matrix is found by perturbing nodes; those too far apart to share an equation have the same
    /// colour and are perturbed together.
    pub fn factor(&self, inertia_m_s: f64) -> LuFactors {
        let (mesh, period) = (self.mesh, 2 * STENCIL_RADIUS + 1);
        let nodes: Vec<_> = free_nodes(mesh).collect();
        let levels = mesh.layers - 1;
        let mut matrix = BandedMatrix::zero(nodes.len(), STENCIL_RADIUS * levels + STENCIL_RADIUS);
        for colour in (0..period * period).map(|colour| (colour / period, colour % period)) {
            let probed: Vec<f64> = nodes.iter().map(|&(i, j)| f64::from((i % period, j % period) == colour)).collect();
            let mut probe = Grid::filled(mesh.lines, mesh.layers + 1, 0.0);
            apply_changes(mesh, &mut probe, &probed);
            let responses = self.residuals(&Velocity::of(mesh, &probe), Scheme::Upwind, inertia_m_s);
            for (row, (&(i, j), response)) in nodes.iter().zip(responses).enumerate() {
                let nearest = |index: usize, colour: usize| {
                    (index + STENCIL_RADIUS).checked_sub((index + STENCIL_RADIUS + period - colour) % period)
                };
                if let (Some(line @ INLET_LINES..), Some(level @ 1..)) = (nearest(i, colour.0), nearest(j, colour.1))
                    && line < mesh.lines - OUTLET_LINES
                    && level <= levels
                {
                    matrix.add(row, (line - INLET_LINES) * levels + level - 1, -response);
                }
            }
        }
        matrix.factor()
    }

    /// Moves `stream` by the fraction `relaxation` of the way to a balance. The factors may be from an earlier iteration.
    pub fn correct(&self, stream: &mut Grid<f64>, velocity: &Velocity, factors: &LuFactors, relaxation: f64) {
        let mut changes = self.residuals(velocity, Scheme::Fromm, 0.0);
        changes.iter_mut().for_each(|change| *change *= relaxation);
        factors.solve(&mut changes);
        apply_changes(self.mesh, stream, &changes);
    }

    /// The residual at each free node: the sum of pressure differences on a loop through the four centres around it.
    fn residuals(&self, velocity: &Velocity, scheme: Scheme, inertia_m_s: f64) -> Vec<f64> {
        let (mesh, Mixing { viscosities, drags_m_s }) = (self.mesh, self.mixing);
        let &Mesh { lines, layers, .. } = mesh;
        let nodes = Grid::from_fn(lines, layers + 1, |i, j| match j {
            0 => Stress::along_bed(drags_m_s[i] * velocity.slip_m_s(mesh, i), mesh.nodes[(i, 0)].slope()),
            _ if j == layers => Stress::default(),
            _ => velocity.node_stress(mesh, i, j, viscosities.nodes_m2_s[(i, j)]),
        });
        let centres = Grid::from_fn(lines - 1, layers, |i, j| {
            velocity.centre_stress(mesh, i, j, viscosities.centres_m2_s[(i, j)])
        });
        let on_sides = forces(
            &velocity.sides,
            self.sides,
            scheme,
            |i, j| centres[(i, j)].on_vertical(&mesh.centres[(i, j)]),
            |i, j| nodes[(i, j + 1)].on_sloping(&mesh.nodes[(i, j + 1)]),
        );
        let on_floors = forces(
            &velocity.floors,
            &self.floors,
            scheme,
            |i, j| nodes[(i + 1, j)].on_vertical(&mesh.nodes[(i + 1, j)]),
            |i, j| centres[(i, j)].on_sloping(&mesh.centres[(i, j)]),
        );
        let gain_along = |i: usize, j: usize| {
            let bed = if j == 0 { nodes[(i, 0)].on_sloping(&mesh.nodes[(i, 0)]) } else { [0.0; 2] };
            let [x, z] = [0, 1].map(|part| {
                (on_sides[(i, j)][part] - bed[part]) / mesh.thickness_m(i, j)
                    - inertia_m_s * velocity.sides[(i, j)][part]
            });
            x + z * mesh.side_slope(i, j)
        };
        let gain_up = |i: usize, j: usize| {
            // The pressure is the same all the way up the outlet.
            if i + 1 >= lines - OUTLET_LINES {
                return 0.0;
            }
            let up_m = (mesh.nodes[(i, j)].up_m + mesh.nodes[(i + 1, j)].up_m) / 2.0;
            (on_floors[(i, j)][1] - inertia_m_s * up_m * velocity.floors[(i, j)][1]) / mesh.centres[(i, j)].along_m[0]
        };
        free_nodes(mesh)
            .map(|(i, j)| gain_along(i, j - 1) + gain_up(i, j) - gain_along(i, j) - gain_up(i - 1, j))
            .collect()
    }
}

/// The nodes whose stream function is unknown, in the matrix's order.
fn free_nodes(mesh: &Mesh) -> impl Iterator<Item = (usize, usize)> {
    (INLET_LINES..mesh.lines - OUTLET_LINES).flat_map(|i| (1..mesh.layers).map(move |j| (i, j)))
}

/// Adds `changes` to the free nodes, and copies the result to the outlet.
fn apply_changes(mesh: &Mesh, stream: &mut Grid<f64>, changes: &[f64]) {
    free_nodes(mesh).zip(changes).for_each(|(node, change)| stream[node] += change);
    for i in mesh.lines - OUTLET_LINES..mesh.lines {
        (1..mesh.layers).for_each(|j| stream[(i, j)] = stream[(i - 1, j)]);
    }
}

/// The momentum that each control volume gains from its neighbours, by stress and by advection.
fn forces(
    velocities: &Grid<Vector>,
    fluxes: &FaceFluxes,
    scheme: Scheme,
    force_from_downwind: impl Fn(usize, usize) -> Vector,
    force_from_above: impl Fn(usize, usize) -> Vector,
) -> Grid<Vector> {
    let (width, height) = (velocities.width(), velocities.height());
    let mut forces = Grid::filled(width, height, [0.0; 2]);
    // The face lies between the middle two of four volumes in a row.
    let mut exchange = |row: [(usize, usize); 4], volume_flux: f64, stress_force: Vector| {
        let [behind, from, to] = if volume_flux > 0.0 { [row[0], row[1], row[2]] } else { [row[3], row[2], row[1]] };
        let mut carried = velocities[from];
        if scheme == Scheme::Fromm {
            carried = [0, 1].map(|part| carried[part] + (velocities[to][part] - velocities[behind][part]) / 4.0);
        }
        for part in 0..2 {
            let flux = stress_force[part] - volume_flux * carried[part];
            forces[row[1]][part] += flux;
            forces[row[2]][part] -= flux;
        }
    };
    for j in 0..height {
        for i in 0..width {
            if i + 1 < width {
                let row = [neighbours(i, width)[0], i, i + 1, neighbours(i + 1, width)[1]].map(|i| (i, j));
                exchange(row, fluxes.downwind[(i, j)], force_from_downwind(i, j));
            }
            if j + 1 < height {
                let row = [neighbours(j, height)[0], j, j + 1, neighbours(j + 1, height)[1]].map(|j| (i, j));
                exchange(row, fluxes.upward[(i, j)], force_from_above(i, j));
            }
        }
    }
    forces
}
