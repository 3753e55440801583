//! The meshes, which their shaders move into place. They are built once for a lattice.

use bevy::asset::RenderAssetUsages;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;

/// As `terrain.wgsl` numbers them.
const TOP: f32 = 0.0;
const SIDE_TOP: f32 = 1.0;
const SIDE_FOOT: f32 = 2.0;

#[derive(Default)]
struct Builder {
    vertices: Vec<[f32; 3]>,
    indices: Vec<u32>,
}

impl Builder {
    /// Adds `columns` by `rows` quads. They face the side from which columns run right and rows run down.
    fn add_grid(&mut self, columns: u32, rows: u32, vertex: impl Fn(f32, f32) -> [f32; 3]) {
        let first = self.vertices.len() as u32;
        for row in 0..=rows {
            self.vertices
                .extend((0..=columns).map(|column| vertex(column as f32 / columns as f32, row as f32 / rows as f32)));
        }
        for corner in (0..rows).flat_map(|row| (0..columns).map(move |column| first + row * (columns + 1) + column)) {
            let below = corner + columns + 1;
            self.indices.extend([corner, below, corner + 1, corner + 1, below, below + 1]);
        }
    }

    fn build(self) -> Mesh {
        Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::RENDER_WORLD)
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, self.vertices)
            .with_inserted_indices(Indices::U32(self.indices))
    }
}

/// A flat grid and its four sides. A vertex is (share of the way east, part, share of the way south).
pub(super) fn block(quads: UVec2) -> Mesh {
    let mut builder = Builder::default();
    builder.add_grid(quads.x, quads.y, |east, south| [east, TOP, south]);
    let part = |down: f32| if down == 0.0 { SIDE_TOP } else { SIDE_FOOT };
    builder.add_grid(quads.x, 1, |along, down| [along, part(down), 1.0]);
    builder.add_grid(quads.x, 1, |along, down| [1.0 - along, part(down), 0.0]);
    builder.add_grid(quads.y, 1, |along, down| [1.0, part(down), 1.0 - along]);
    builder.add_grid(quads.y, 1, |along, down| [0.0, part(down), along]);
    builder.build()
}

/// One quad. A vertex is (share of the way right, share of the way down, 0).
pub(super) fn screen() -> Mesh {
    let mut builder = Builder::default();
    builder.add_grid(1, 1, |right, down| [right, down, 0.0]);
    builder.build()
}
