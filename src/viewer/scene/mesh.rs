//! The meshes, which their shaders move into place.

use bevy::asset::RenderAssetUsages;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;

fn mesh(vertices: Vec<[f32; 3]>, indices: Vec<u32>) -> Mesh {
    Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::RENDER_WORLD)
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, vertices)
        .with_inserted_indices(Indices::U32(indices))
}

/// A square of `quads` by `quads`. A vertex is (column, 0, row).
pub(super) fn grid(quads: u32) -> Mesh {
    let vertices = itertools::iproduct!(0..=quads, 0..=quads).map(|(row, column)| [column as f32, 0.0, row as f32]);
    let corners = itertools::iproduct!(0..quads, 0..quads).map(|(row, column)| row * (quads + 1) + column);
    let triangles = |corner: u32| [0, quads + 1, 1, 1, quads + 1, quads + 2].map(|offset| corner + offset);
    mesh(vertices.collect(), corners.flat_map(triangles).collect())
}

/// `side` by `side` things, each of `quads` loose quads. A vertex is (column, 4 × quad + corner, row).
pub(super) fn scatter(side: u32, quads: u32) -> Mesh {
    let vertices = itertools::iproduct!(0..side, 0..side, 0..4 * quads)
        .map(|(row, column, corner)| [column, corner, row].map(|part| part as f32));
    let triangles = |quad: u32| [0, 1, 2, 2, 1, 3].map(|corner| 4 * quad + corner);
    mesh(vertices.collect(), (0..side * side * quads).flat_map(triangles).collect())
}
