// Places things that are strewn over the ground, one in each square of a tile's grid.

#define_import_path barchan::scatter

#import bevy_pbr::mesh_functions::get_world_from_local
#import barchan::noise::white_noise
#import barchan::scene::{beyond_lattice, remoteness, scene}

const SIDE: f32 = f32(#{TILE_SIDE});
// As in `scene/part.rs`.
const RANGE_TILES: f32 = 3.5;

// One vertex of one thing. All but its presence follow from its square alone, so it stays put as the camera moves.
struct Scattered {
    square: vec2<f32>,
    // Between squares, in cells.
    spacing: f32,
    ground: vec2<f32>,
    random: vec4<f32>,
    // 1 near the camera, falling to 0 where its tiles end.
    presence: f32,
    // Which of the thing's quads this is, and which corner of it: -1 or 1 each way.
    quad: f32,
    corner: vec2<f32>,
}

// `vertex` is (column, 4 × quad + corner, row).
fn scattered(instance: u32, vertex: vec3<f32>) -> Scattered {
    let transform = get_world_from_local(instance);
    let spacing = transform[0].x / SIDE;
    let square = round(transform[3].xz / spacing) + vertex.xz;
    let shift = round(37.0 * log2(spacing / scene.metre));
    let ground = (square + white_noise(square + shift).xy) * spacing;
    var presence = 1.0 - smoothstep(0.6, 1.0, remoteness(ground) / (RANGE_TILES * transform[0].x));
#ifdef BLOCK
    presence *= step(beyond_lattice(ground), 0.0);
#endif
    let corner = vec2(vertex.y % 2.0, floor(vertex.y / 2.0) % 2.0);
    let random = white_noise(square.yx - shift + 91.0);
    return Scattered(square, spacing, ground, random, presence, floor(vertex.y / 4.0), 2.0 * corner - 1.0);
}

// Four more random values, for one quad of a thing.
fn random_for_quad(thing: Scattered) -> vec4<f32> {
    return white_noise(255.0 * thing.random.zw + vec2(thing.quad, 0.0));
}
