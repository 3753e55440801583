//! A closed solid for a 3D printer, in millimetres: the surface, four walls and a flat base.

use std::io::{self, Write};

use stl_io::{Normal, Triangle, Vertex};

use super::mesh::{Mesh, unit};
use crate::formats::terrain::{Facts, Notice, brief};

/// On a print of the usual size, finer cells would be narrower than a nozzle.
pub(super) const MAX_SIDE_CELLS: usize = 512;
/// The thickness under the lowest point.
const BASE_MM: f64 = 3.0;

pub(super) fn encode(out: &mut impl Write, mesh: &Mesh, print_mm: f64, notices: &mut Vec<Notice>) -> io::Result<()> {
    let ([east_m, north_m], up_m) = (mesh.extent_m(), f64::from(Facts::of(&mesh.heights_m).max_m));
    let mm_per_m = print_mm / east_m.max(north_m).max(up_m);
    let top = |vertex| {
        let [east, north, up] = mesh.position_m(vertex).map(|metres| metres * mm_per_m);
        [east, north, up + BASE_MM]
    };
    let foot = |vertex| [top(vertex)[0], top(vertex)[1], 0.0];
    let (rim, centre) = (mesh.rim(), [east_m * mm_per_m / 2.0, north_m * mm_per_m / 2.0, 0.0]);
    let corners = |index: usize| {
        let Some(index) = index.checked_sub(mesh.triangle_count()) else { return mesh.triangle(index).map(top) };
        // Each edge of the rim has two triangles of wall and one of base.
        let (from, to) = (rim[index / 3], rim[(index / 3 + 1) % rim.len()]);
        [[top(from), foot(from), foot(to)], [top(from), foot(to), top(to)], [foot(to), foot(from), centre]][index % 3]
    };
    let [wide, deep, relief] = [east_m, north_m, up_m].map(|metres| brief(metres * mm_per_m));
    notices.push(Notice::new(format!(
        "The print is {wide} by {deep} mm, with {relief} mm of relief on a {BASE_MM} mm base."
    )));
    stl_io::write_stl(out, (0..mesh.triangle_count() + 3 * rim.len()).map(|index| facet(corners(index))))
}

fn facet(corners: [[f64; 3]; 3]) -> Triangle {
    let [a, b] = [1, 2].map(|corner| [0, 1, 2].map(|axis| corners[corner][axis] - corners[0][axis]));
    let normal = unit([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]);
    let single = |vector: [f64; 3]| vector.map(|part| part as f32);
    Triangle { normal: Normal::new(single(normal)), vertices: corners.map(|corner| Vertex::new(single(corner))) }
}
