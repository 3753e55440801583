//! A closed solid for a 3D printer, in millimetres: the surface, four walls and a flat base.

use std::io::{self, Write};

use stl_io::{Normal, Triangle, Vertex};

use super::format::{Format, ModelOptions};
use super::mesh::{Mesh, normalised};
use super::surface::Surface;
use crate::formats::terrain::{Facts, Notice, brief};

/// On a print of the usual size, finer cells would be narrower than a nozzle.
const MAX_SIDE_CELLS: usize = 512;
/// The thickness under the lowest point.
const BASE_MM: f64 = 3.0;

pub(super) const FORMAT: Format = Format {
    extensions: &["stl"],
    label: "STL for a 3D printer",
    uses_exaggeration: true,
    uses_print_size: true,
    encode: |out, surface, options| encode(out, surface, options),
    crs_sidecar: None,
};

fn encode(mut out: impl Write, surface: &Surface, options: ModelOptions) -> io::Result<Vec<Notice>> {
    let (mesh, mut notices) = Mesh::of(surface, MAX_SIDE_CELLS, options.exaggeration);
    let ([east_m, north_m], up_m) = (mesh.extent_m(), f64::from(Facts::of(&mesh.heights_m).max_m));
    let mm_per_m = options.print_mm / east_m.max(north_m).max(up_m);
    let top = |vertex| {
        let [east, north, up] = mesh.position_m(vertex).map(|metres| metres * mm_per_m);
        [east, north, up + BASE_MM]
    };
    let bottom = |vertex| [top(vertex)[0], top(vertex)[1], 0.0];
    let (boundary, centre) = (mesh.boundary(), [east_m * mm_per_m / 2.0, north_m * mm_per_m / 2.0, 0.0]);
    let corners = |index: usize| {
        let Some(index) = index.checked_sub(mesh.triangle_count()) else { return mesh.triangle(index).map(top) };
        // Each edge of the boundary has two triangles of wall and one of base.
        let (from, to) = (boundary[index / 3], boundary[(index / 3 + 1) % boundary.len()]);
        [[top(from), bottom(from), bottom(to)], [top(from), bottom(to), top(to)], [bottom(to), bottom(from), centre]]
            [index % 3]
    };
    let [wide, deep, relief] = [east_m, north_m, up_m].map(|metres| brief(metres * mm_per_m));
    notices.push(Notice::new(format!(
        "The print is {wide} by {deep} mm, with {relief} mm of relief on a {BASE_MM} mm base."
    )));
    stl_io::write_stl(&mut out, (0..mesh.triangle_count() + 3 * boundary.len()).map(|index| facet(corners(index))))?;
    Ok(notices)
}

fn facet(corners: [[f64; 3]; 3]) -> Triangle {
    let [a, b] = [1, 2].map(|corner| [0, 1, 2].map(|axis| corners[corner][axis] - corners[0][axis]));
    let normal = normalised([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]);
    let to_f32 = |vector: [f64; 3]| vector.map(|part| part as f32);
    Triangle { normal: Normal::new(to_f32(normal)), vertices: corners.map(|corner| Vertex::new(to_f32(corner))) }
}
