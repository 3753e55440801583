// Lays a tile's vertices on the ground, so that tiles of different sizes meet. `scene/tiles.rs` chooses the tiles.
//
// Whatever is done to a vertex after it is folded depends on its place alone. That is what leaves no cracks.

#define_import_path barchan::ground

#import bevy_pbr::mesh_functions::get_world_from_local
#import barchan::field::{BRINKS, crease_at, crease_of, height_at, linear_layer, place_of}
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

// The share of the way to a brink that a vertex is moved: all of it within `grasp`, and none from twice as far.
fn pull(distance: f32, grasp: f32) -> f32 {
    return saturate(2.0 * grasp / distance - 1.0);
}

// A brink is known only within a few texels of it, so a vertex among large quads asks round about.
fn offset_from_far_brink(ground: vec2<f32>, spacing: f32) -> vec2<f32> {
    var sum = vec3(0.0);
    for (var tap = 0; tap < 9; tap++) {
        let aside = 0.55 * spacing * vec2(f32(tap % 3 - 1), f32(tap / 3 - 1));
        let place = place_of(ground + aside);
        let brink = crease_of(linear_layer(place, BRINKS), place);
        sum += brink.steepening * vec3(brink.away * (brink.distance - dot(aside, brink.away)), 1.0);
    }
    let offset = sum.xy / (sum.z + 0.01);
    return offset * pull(length(offset) + 1e-5, 0.6 * spacing);
}

// Draws nearby vertices onto a brink, which would otherwise be a saw against the sky.
fn on_brink(ground: vec2<f32>) -> vec2<f32> {
    let place = place_of(ground);
    let brink = crease_at(place, BRINKS);
    let spacing = spacing_at(ground);
    let grasp = min(0.75 * spacing, 0.45 * place.crease_reach);
    var offset = brink.away * brink.distance * pull(brink.distance, grasp) * smoothstep(0.05, 0.2, brink.jump);
    let quads_in_reach = spacing / place.crease_reach;
    let far = smoothstep(0.3, 0.6, quads_in_reach) * (1.0 - smoothstep(4.0, 8.0, quads_in_reach));
    if far > 0.0 {
        offset = mix(offset, offset_from_far_brink(ground, spacing), far);
    }
    return ground - offset;
}

// The relief sinks to its mean before the range ends, which leaves a level horizon.
fn seen_height(ground: vec2<f32>) -> f32 {
    return mix(height_at(place_of(ground)), scene.mean_height, smoothstep(0.6, 1.0, remoteness(ground) / scene.range));
}
