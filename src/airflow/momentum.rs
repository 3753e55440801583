//! The balance of momentum, as one equation for the stream function at each node.
//!
//! What a control volume's faces leave unbalanced is a pressure gradient, and pressure must come back to its own value
//! around a node. That removes the pressure, so the whole field is corrected at once by one banded solve.

use super::Vector;
use super::band::{Band, Factors};
use super::mesh::{INLET_LINES, Mesh, neighbours};
use super::turbulence::Mixing;
use super::velocity::{Crossings, Stress, Velocity};
use crate::sim::Grid;

/// This many lines repeat the one before them.
const OUTLET_LINES: usize = 2;
/// With upwind faces, a node's equation involves nodes this many lines and levels away.
const REACH: usize = 2;

/// How a face takes its velocity from the volumes around it.
#[derive(Clone, Copy, PartialEq)]
enum Scheme {
    /// First order and narrow. It only steers the corrections.
    Upwind,
    /// Fromm's, of second order. The answer satisfies this one.
    Fromm,
}

/// The equations, made linear by holding the mixing and the air that crosses each face.
pub(super) struct Momentum<'a> {
    mesh: &'a Mesh,
    mixing: &'a Mixing,
    sides: &'a Crossings,
    floors: Crossings,
}

impl<'a> Momentum<'a> {
    pub fn new(mesh: &'a Mesh, stream: &Grid<f64>, sides: &'a Crossings, mixing: &'a Mixing) -> Self {
        Self { mesh, mixing, sides, floors: Crossings::between_floors(mesh, stream) }
    }

    /// The matrix of the upwind equations, for a step in time of each column's width over `inertia_m_s`. Nodes too far
    /// apart to share an equation are probed together.
    pub fn factor(&self, inertia_m_s: f64) -> Factors {
        let (mesh, period) = (self.mesh, 2 * REACH + 1);
        let nodes: Vec<_> = free_nodes(mesh).collect();
        let levels = mesh.layers - 1;
        let mut matrix = Band::zero(nodes.len(), REACH * levels + REACH);
        for colour in (0..period * period).map(|colour| (colour / period, colour % period)) {
            let probed: Vec<f64> = nodes.iter().map(|&(i, j)| f64::from((i % period, j % period) == colour)).collect();
            let mut probe = Grid::filled(mesh.lines, mesh.layers + 1, 0.0);
            shift(mesh, &mut probe, &probed);
            let responses = self.imbalances(&Velocity::of(mesh, &probe), Scheme::Upwind, inertia_m_s);
            for (row, (&(i, j), response)) in nodes.iter().zip(responses).enumerate() {
                let nearest = |place: usize, colour: usize| {
                    (place + REACH).checked_sub((place + REACH + period - colour) % period)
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

    /// Moves `stream` by `share` of the way to a balance. The factors may be those of an earlier iteration.
    pub fn correct(&self, stream: &mut Grid<f64>, velocity: &Velocity, factors: &Factors, share: f64) {
        let mut changes = self.imbalances(velocity, Scheme::Fromm, 0.0);
        changes.iter_mut().for_each(|change| *change *= share);
        factors.solve(&mut changes);
        shift(self.mesh, stream, &changes);
    }

    /// The pressure gained on a circuit of each free node, through the four centres around it.
    fn imbalances(&self, velocity: &Velocity, scheme: Scheme, inertia_m_s: f64) -> Vec<f64> {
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
            |i, j| centres[(i, j)].on_upright(&mesh.centres[(i, j)]),
            |i, j| nodes[(i, j + 1)].on_sloping(&mesh.nodes[(i, j + 1)]),
        );
        let on_floors = forces(
            &velocity.floors,
            &self.floors,
            scheme,
            |i, j| nodes[(i + 1, j)].on_upright(&mesh.nodes[(i + 1, j)]),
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

fn shift(mesh: &Mesh, stream: &mut Grid<f64>, changes: &[f64]) {
    free_nodes(mesh).zip(changes).for_each(|(node, change)| stream[node] += change);
    for i in mesh.lines - OUTLET_LINES..mesh.lines {
        (1..mesh.layers).for_each(|j| stream[(i, j)] = stream[(i - 1, j)]);
    }
}

/// The momentum that each volume of a family gains from its neighbours, by stress and by the air that arrives.
fn forces(
    velocities: &Grid<Vector>,
    crossings: &Crossings,
    scheme: Scheme,
    pull_from_downwind: impl Fn(usize, usize) -> Vector,
    pull_from_above: impl Fn(usize, usize) -> Vector,
) -> Grid<Vector> {
    let (width, height) = (velocities.width(), velocities.height());
    let mut forces = Grid::filled(width, height, [0.0; 2]);
    // The face lies between the middle two of four volumes in a row.
    let mut exchange = |row: [(usize, usize); 4], crossing: f64, pull: Vector| {
        let [behind, from, to] = if crossing > 0.0 { [row[0], row[1], row[2]] } else { [row[3], row[2], row[1]] };
        let mut carried = velocities[from];
        if scheme == Scheme::Fromm {
            carried = [0, 1].map(|part| carried[part] + (velocities[to][part] - velocities[behind][part]) / 4.0);
        }
        for part in 0..2 {
            let flux = pull[part] - crossing * carried[part];
            forces[row[1]][part] += flux;
            forces[row[2]][part] -= flux;
        }
    };
    for j in 0..height {
        for i in 0..width {
            if i + 1 < width {
                let row = [neighbours(i, width)[0], i, i + 1, neighbours(i + 1, width)[1]].map(|i| (i, j));
                exchange(row, crossings.downwind[(i, j)], pull_from_downwind(i, j));
            }
            if j + 1 < height {
                let row = [neighbours(j, height)[0], j, j + 1, neighbours(j + 1, height)[1]].map(|j| (i, j));
                exchange(row, crossings.upward[(i, j)], pull_from_above(i, j));
            }
        }
    }
    forces
}
