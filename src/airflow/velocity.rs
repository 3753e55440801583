//! Velocity and stress from the stream function, which conserves mass whatever its values.

use super::Vector;
use super::mesh::{GradientStencil, Mesh, gaps_beside, neighbours};
use crate::sim::Grid;

pub(super) struct Velocity {
    pub sides: Grid<Vector>,
    pub floors: Grid<Vector>,
}

impl Velocity {
    pub fn of(mesh: &Mesh, stream: &Grid<f64>) -> Self {
        let &Mesh { lines, layers, .. } = mesh;
        let sides = Grid::from_fn(lines, layers, |i, j| {
            let [west, east] = neighbours(i, lines);
            let u = (stream[(i, j + 1)] - stream[(i, j)]) / mesh.thickness_m(i, j);
            let sinking = stream[(east, j)] + stream[(east, j + 1)] - stream[(west, j)] - stream[(west, j + 1)];
            [u, u * mesh.side_slope(i, j) - sinking / (4.0 * mesh.nodes[(i, j)].along_m[0])]
        });
        let floors = Grid::from_fn(lines - 1, layers + 1, |i, j| {
            let around = gaps_beside(j, layers).map(|layer| sides[(i, layer)][0] + sides[(i + 1, layer)][0]);
            let u = (around[0] + around[1]) / 4.0;
            let ([x0, z0], [x1, z1]) = (mesh.node_m(i, j), mesh.node_m(i + 1, j));
            [u, (u * (z1 - z0) - (stream[(i + 1, j)] - stream[(i, j)])) / (x1 - x0)]
        });
        Self { sides, floors }
    }

    /// The speed along the bed in the lowest layer of line `i`; negative against the wind.
    pub fn slip_m_s(&self, mesh: &Mesh, i: usize) -> f64 {
        let ([u, w], slope) = (self.sides[(i, 0)], mesh.nodes[(i, 0)].slope());
        (u + slope * w) / slope.hypot(1.0)
    }

    /// At a node between the bed and the top.
    pub fn node_stress(&self, mesh: &Mesh, i: usize, j: usize, viscosity_m2_s: f64) -> Stress {
        let along = gaps_beside(i, mesh.lines - 1).map(|column| self.floors[(column, j)]);
        Stress::of(&mesh.nodes[(i, j)], along, [self.sides[(i, j - 1)], self.sides[(i, j)]], viscosity_m2_s)
    }

    pub fn centre_stress(&self, mesh: &Mesh, i: usize, j: usize, viscosity_m2_s: f64) -> Stress {
        let (along, up) =
            ([self.sides[(i, j)], self.sides[(i + 1, j)]], [self.floors[(i, j)], self.floors[(i, j + 1)]]);
        Stress::of(&mesh.centres[(i, j)], along, up, viscosity_m2_s)
    }
}

/// Turbulent stress over the air's density, in m²/s². The isotropic part counts as pressure.
#[derive(Clone, Copy, Default)]
pub(super) struct Stress {
    /// The xx part, which is minus the zz part.
    normal: f64,
    shear: f64,
}

impl Stress {
    fn of(
        stencil: &GradientStencil,
        [west, east]: [Vector; 2],
        [below, above]: [Vector; 2],
        viscosity_m2_s: f64,
    ) -> Self {
        let [u, w] = [0, 1].map(|part| stencil.gradient(east[part] - west[part], above[part] - below[part]));
        Self { normal: viscosity_m2_s * (u[0] - w[1]), shear: viscosity_m2_s * (u[1] + w[0]) }
    }

    /// A pure shear of `magnitude` along a bed of `slope`.
    pub fn along_bed(magnitude: f64, slope: f64) -> Self {
        let scale = magnitude / (1.0 + slope * slope);
        Self { normal: -2.0 * slope * scale, shear: (1.0 - slope * slope) * scale }
    }

    pub fn magnitude(self) -> f64 {
        (self.normal * self.normal + self.shear * self.shear).sqrt()
    }

    /// The force of the air downwind on the vertical face through `stencil`.
    pub fn on_vertical(self, stencil: &GradientStencil) -> Vector {
        [self.normal * stencil.up_m, self.shear * stencil.up_m]
    }

    /// The force of the air above on the sloping face through `stencil`.
    pub fn on_sloping(self, stencil: &GradientStencil) -> Vector {
        let [run, rise] = stencil.along_m;
        [self.shear * run - self.normal * rise, -self.normal * run - self.shear * rise]
    }
}

/// The volume fluxes through the faces of the control volumes around either the sides or the floors, in m²/s.
pub(super) struct FaceFluxes {
    /// From volume (i, j) to (i + 1, j).
    pub downwind: Grid<f64>,
    /// From volume (i, j) to (i, j + 1).
    pub upward: Grid<f64>,
}

impl FaceFluxes {
    pub fn between_sides(mesh: &Mesh, stream: &Grid<f64>) -> Self {
        let corner = |i: usize, j: usize| (stream[(i, j)] + stream[(i + 1, j)]) / 2.0;
        Self {
            downwind: Grid::from_fn(mesh.lines - 1, mesh.layers, |i, j| corner(i, j + 1) - corner(i, j)),
            upward: Grid::from_fn(mesh.lines, mesh.layers - 1, |i, j| {
                let [west, east] = gaps_beside(i, mesh.lines - 1);
                corner(west, j + 1) - corner(east, j + 1)
            }),
        }
    }

    pub fn between_floors(mesh: &Mesh, stream: &Grid<f64>) -> Self {
        let corner = |i: usize, j: usize| (stream[(i, j)] + stream[(i, j + 1)]) / 2.0;
        Self {
            downwind: Grid::from_fn(mesh.lines - 2, mesh.layers + 1, |i, j| {
                let [below, above] = gaps_beside(j, mesh.layers);
                corner(i + 1, above) - corner(i + 1, below)
            }),
            upward: Grid::from_fn(mesh.lines - 1, mesh.layers, |i, j| corner(i, j) - corner(i + 1, j)),
        }
    }
}
