// Lays a tile's vertices on the ground, so that tiles of different sizes meet. `scene/tiles.rs` chooses the tiles.
//
// Whatever is done to a vertex after it is folded depends on its place alone. That is what leaves no cracks.

#define_import_path barchan::ground

#import bevy_pbr::mesh_functions::get_world_from_local
#import barchan::field::{BRINKS, crease_at, height_at, place_of}
#import barchan::scene::{remoteness, scene}

const QUADS: f32 = f32(#{TILE_SIDE});
// As in `scene/tiles.rs`.
const SPLIT_SIDES: f32 = 2.5;

// `vertex` is (column, 0, row) in the tile.
fn folded(instance: u32, vertex: vec3<f32>) -> vec2<f32> {
    let transform = get_world_from_local(instance);
    let side = transform[0].x;
    let quad = side / QUADS;
    let folding = saturate((remoteness(transform[3].xz + vertex.xz * quad) / (2.0 * SPLIT_SIDES * side) - 0.8) / 0.2);
    return transform[3].xz + (vertex.xz - 2.0 * fract(0.5 * vertex.xz) * folding) / QUADS * side;
}

// About the side of the quads at `ground`.
fn spacing_at(ground: vec2<f32>) -> f32 {
    return max(remoteness(ground) / (1.4 * SPLIT_SIDES), 2.0) / QUADS;
}

// Draws nearby vertices onto a brink, which would otherwise be a saw against the sky.
fn on_brink(ground: vec2<f32>) -> vec2<f32> {
    let place = place_of(ground);
    let brink = crease_at(place, BRINKS);
    let grasp = min(0.75 * spacing_at(ground), 0.45 * place.crease_reach);
    let pull = min(brink.distance, max(2.0 * grasp - brink.distance, 0.0));
    return ground - brink.away * pull * smoothstep(0.05, 0.2, brink.jump);
}

// The relief sinks to its mean before the range ends, which leaves a level horizon.
fn seen_height(ground: vec2<f32>) -> f32 {
    return mix(height_at(place_of(ground)), scene.mean_height, smoothstep(0.6, 1.0, remoteness(ground) / scene.range));
}
