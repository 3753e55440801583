// Plant cover, painted on the ground.

#define_import_path barchan::plants

#import barchan::field::field
#import barchan::noise::{visible, white_noise}

const GRASS = vec3(0.150, 0.175, 0.055);
const LEAF = vec3(0.050, 0.105, 0.028);

// One shrub in each square of a grid, as large as the cover allows. Returns how much of the pixel it
// covers, how much its shadow covers, and how brightly it is lit.
fn shrub(ground: vec2<f32>, spacing: f32, cover: f32, pixel: f32) -> vec3<f32> {
    let position = ground / spacing;
    let random = white_noise(position);
    let radius = (0.17 + 0.13 * random.z) * smoothstep(0.0, 0.3, cover - 0.75 * random.w);
    let away = -normalize(field.to_sun.xz);
    let offset = fract(position) - 0.5 + 0.1 * away - (random.xy - 0.5) * (0.8 - 2.0 * radius);
    let soft = 0.6 * pixel / spacing + 0.015;
    let strength = min(radius / soft, 1.0);
    let body = 1.0 - smoothstep(radius - soft, radius + soft, length(offset));
    let shadow = 1.0 - smoothstep(radius - soft, radius + soft, length(offset - away * radius * 0.7));
    return vec3(body * strength, shadow * strength, 0.75 + 0.5 * random.x - 0.55 * dot(offset, away) / max(radius, 0.05));
}

// `soil` with grass and shrubs on it. `broad` and `ragged` are coarse and fine noise, which break up the grid.
fn planted(soil: vec3<f32>, ground: vec2<f32>, cover: f32, sandy: f32, broad: vec4<f32>, ragged: vec2<f32>, pixel: f32) -> vec3<f32> {
    var colour = mix(soil, GRASS * (1.0 + 0.5 * broad.y), cover * (mix(0.82, 0.6, sandy) + 0.3 * broad.z));
    let from_afar = mix(colour, LEAF, 0.22 * cover);
    let small = shrub(ground + 0.5 * ragged + 7.0 * broad.yz, 2.3, cover * (0.58 + 0.7 * broad.x), pixel) * vec3(vec2(visible(1.0, pixel)), 1.0);
    let large = shrub(ground + 0.7 * ragged + 7.0 * broad.xy, 5.3, cover * (0.55 + 1.3 * broad.w), pixel);
    colour *= 1.0 - 0.42 * max(small.y, large.y);
    colour = mix(colour, LEAF * vec3(1.7, 1.35, 1.2) * small.z, small.x);
    colour = mix(colour, LEAF * large.z, large.x);
    return mix(from_afar, colour, visible(2.6, pixel));
}
