// Random values for detail that is finer than the lattice.

#define_import_path barchan::noise

@group(#{MATERIAL_BIND_GROUP}) @binding(5) var noise_texels: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(6) var repeated: sampler;

const NOISE_TEXELS: f32 = 256.0;

// Four random values, 0 to 1, for each square of a unit grid.
fn white_noise(position: vec2<f32>) -> vec4<f32> {
    return textureLoad(noise_texels, vec2<i32>(floor(position)) & vec2(i32(NOISE_TEXELS) - 1), 0);
}

// The same, interpolated, and from -0.5 to 0.5.
fn value_noise(position: vec2<f32>) -> vec4<f32> {
    let share = fract(position);
    let eased = floor(position) + 0.5 + share * share * (3.0 - 2.0 * share);
    return textureSampleLevel(noise_texels, repeated, eased / NOISE_TEXELS, 0.0) - 0.5;
}

// Turns a grid, so that it does not line up with the lattice or with another grid.
fn turned(position: vec2<f32>) -> vec2<f32> {
    return vec2(0.8 * position.x + 0.6 * position.y, 0.8 * position.y - 0.6 * position.x);
}

// 1 for detail of `size`, falling to 0 before it is smaller than a `pixel` and would shimmer.
fn visible(size: f32, pixel: f32) -> f32 {
    return 1.0 - smoothstep(0.35 * size, 1.2 * size, pixel);
}

// Smooth values that vary over `size`, and fade out when that is too small to see.
fn mottle(position: vec2<f32>, size: f32, pixel: f32) -> vec4<f32> {
    return value_noise(turned(position) / size) * visible(size, pixel);
}

// Noise that is a few pixels across at any distance, and stays where it is on the ground. A photograph of rough ground
// has such grain however far off it is, since ever larger things come into view.
fn speckle(position: vec2<f32>, pixel: f32) -> vec4<f32> {
    let doublings = log2(1.3 * pixel);
    let place = turned(position) / exp2(floor(doublings));
    let coarser = fract(doublings);
    return (1.0 - coarser) * value_noise(place) + value_noise(0.5 * place) + coarser * value_noise(0.25 * place);
}

// One of the four nearest points of a unit grid. A pattern that has a direction is laid round each such point, and the
// four are blended. So it can turn from place to place, and with the wind, without sliding.
struct Anchor {
    offset: vec2<f32>,
    weight: f32,
    random: vec4<f32>,
}

fn anchor(position: vec2<f32>, corner: i32) -> Anchor {
    let point = floor(position) + vec2(f32(corner & 1), f32(corner >> 1u));
    let weights = smoothstep(vec2(0.0), vec2(1.0), 1.0 - abs(position - point));
    return Anchor(position - point, weights.x * weights.y, white_noise(point));
}
