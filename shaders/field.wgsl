// Reads a field's textures, which `derived/texels.rs` lays out, and rebuilds its creases between their texels.

#define_import_path barchan::field

#import barchan::scene::{beyond_lattice, scene}

@group(#{MATERIAL_BIND_GROUP}) @binding(1) var heights: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var layers: texture_2d_array<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(3) var field_sampler: sampler;
@group(#{MATERIAL_BIND_GROUP}) @binding(4) var distant_texels: texture_2d<f32>;

const GROUND: i32 = 0;
const BRINKS: i32 = 1;
const TOES: i32 = 2;
const AIR: i32 = 3;
const LAYERS: i32 = 4;
// As in `derived/surface.rs`.
const CLOSE_UP_RIM_SHARE: f32 = 0.06;

// Where a point of the ground is in the textures.
struct Place {
    uv: vec2<f32>,
    // 1 in the close-up, and 0 in the whole.
    level: i32,
    crease_reach: f32,
}

fn whole_uv(ground: vec2<f32>) -> vec2<f32> {
    return (ground - scene.whole.xy) * scene.whole.zw;
}

fn place_of(ground: vec2<f32>) -> Place {
#ifdef CLOSE_UP
    let along = ground - scene.close_up.xy;
    let uv = (along - scene.wraps * floor(along / scene.extent) * scene.extent) * scene.close_up.zw;
    let on_plain = (1.0 - scene.wraps) * beyond_lattice(ground);
    if all(abs(uv - 0.5) < vec2(0.5 - CLOSE_UP_RIM_SHARE)) && on_plain <= 0.0 {
        return Place(uv, 1, scene.crease_reaches.y);
    }
#endif
    return Place(whole_uv(ground), 0, scene.crease_reaches.x);
}

fn linear_layer(place: Place, layer: i32) -> vec4<f32> {
    return textureSampleLevel(layers, field_sampler, place.uv, LAYERS * place.level + layer, 0.0);
}

// The weights of a quadratic spline, for the texels before, at and after the nearest, along each axis.
fn spline_weights(off: vec2<f32>) -> array<vec2<f32>, 3> {
    return array(0.5 * (0.5 - off) * (0.5 - off), 0.75 - off * off, 0.5 * (0.5 + off) * (0.5 + off));
}

// In full quality, a spline through nine texels. Four linear samples, well placed, add up to it.
fn smooth_layer(place: Place, layer: i32) -> vec4<f32> {
#ifdef FULL
    let position = place.uv * scene.texels;
    let nearest = floor(position) + 0.5;
    let weights = spline_weights(position - nearest);
    let before = weights[0] + 0.5 * weights[1];
    let low = (nearest - weights[0] / before) / scene.texels;
    let high = (nearest + weights[2] / (1.0 - before)) / scene.texels;
    let north_west = linear_layer(Place(low, place.level, 0.0), layer);
    let north_east = linear_layer(Place(vec2(high.x, low.y), place.level, 0.0), layer);
    let south_west = linear_layer(Place(vec2(low.x, high.y), place.level, 0.0), layer);
    let south_east = linear_layer(Place(high, place.level, 0.0), layer);
    return mix(mix(south_east, south_west, before.x), mix(north_east, north_west, before.x), before.y);
#else
    return linear_layer(place, layer);
#endif
}

// Float textures cannot be filtered everywhere, so this spline is summed by hand.
fn rounded_height(place: Place) -> f32 {
    let position = place.uv * scene.texels;
    var weights = spline_weights(fract(position) - 0.5);
    var texels: array<vec2<i32>, 3>;
    for (var tap = 0; tap < 3; tap++) {
        let texel = floor(position) + f32(tap - 1);
        let wrapped = texel - scene.wraps * floor((texel + 0.5) / scene.texels) * scene.texels;
        texels[tap] = vec2<i32>(clamp(wrapped, vec2(0.0), scene.texels - 1.0)) + vec2(0, place.level * i32(scene.texels.y));
    }
    let across = vec3(weights[0].x, weights[1].x, weights[2].x);
    let columns = vec3(texels[0].x, texels[1].x, texels[2].x);
    return weights[0].y * dot(across, three_heights(columns, texels[0].y))
        + weights[1].y * dot(across, three_heights(columns, texels[1].y))
        + weights[2].y * dot(across, three_heights(columns, texels[2].y));
}

fn three_heights(columns: vec3<i32>, row: i32) -> vec3<f32> {
    return vec3(
        textureLoad(heights, vec2(columns.x, row), 0).r,
        textureLoad(heights, vec2(columns.y, row), 0).r,
        textureLoad(heights, vec2(columns.z, row), 0).r,
    );
}

// The nearest brink or toe. `derived/creases.rs` explains it.
struct Crease {
    // The unit vector away from it, and the distance.
    away: vec2<f32>,
    distance: f32,
    // The jump in slope across it.
    jump: f32,
    // How much height, and how much steepness, the blur took from here.
    lift: f32,
    steepening: f32,
}

fn crease_at(place: Place, layer: i32) -> Crease {
    return crease_of(smooth_layer(place, layer), place);
}

fn crease_of(texel: vec4<f32>, place: Place) -> Crease {
    let jump = max(length(texel.zw), 1e-5);
    let offset = 0.5 * (texel.xy + vec2(dot(texel.zw, texel.xy), dot(texel.wz, vec2(texel.x, -texel.y))) / jump);
    let distance = max(length(offset), 1e-5);
    let nearness = max(1.0 - distance / place.crease_reach, 0.0);
    let steepening = 0.5 * jump * nearness * nearness;
    return Crease(offset / distance, distance, jump, steepening * nearness * place.crease_reach / 3.0, steepening);
}

fn y_of(height: f32) -> f32 {
    return (height - scene.datum) * scene.vertical_scale;
}

fn height_at(place: Place) -> f32 {
    return rounded_height(place) + crease_at(place, BRINKS).lift - crease_at(place, TOES).lift;
}

fn surface_point(ground: vec2<f32>) -> vec3<f32> {
    return vec3(ground.x, y_of(height_at(place_of(ground))), ground.y);
}

struct Air {
    // How far the sun's shadow stands above the ground, and half the height over which its edge fades.
    shadow_depth: f32,
    penumbra: f32,
    // The moving sand, as a share of what the usual wind carries over flat sand.
    flux: f32,
    overlay: f32,
}

fn air_at(place: Place) -> Air {
    let texel = smooth_layer(place, AIR);
    return Air(texel.x, texel.y, texel.z, texel.w);
}

// The share of the sun that is seen from `above` the ground. `blur` is a height, which softens the edge further.
fn sunshine(air: Air, above: f32, blur: f32) -> f32 {
    let soft = air.penumbra + blur;
    return 1.0 - smoothstep(-soft, soft, air.shadow_depth - above);
}

// Means over a patch of ground, each 0 to 1.
struct Distant {
    sunlight: f32,
    sandy: f32,
    cover: f32,
    burial: f32,
}

// The patch is 2 to the power of `level` texels wide.
fn distant_texel(ground: vec2<f32>, level: f32) -> vec4<f32> {
    // A plain repeats the last texel, and a wide one would have dunes in it.
    let on_plain = (1.0 - scene.wraps) * smoothstep(0.0, 0.05, beyond_lattice(ground) * scene.whole.z);
    return textureSampleLevel(distant_texels, field_sampler, whole_uv(ground), level * (1.0 - on_plain));
}

fn distant_of(texel: vec4<f32>) -> Distant {
    return Distant(texel.x, texel.y, texel.z, texel.w);
}
