// Sun, sky, haze and tone, for everything in the scene.

#define_import_path barchan::lighting

#import bevy_pbr::mesh_view_bindings::view
#import barchan::scene::{remoteness, scene}

// How much sun a rough surface takes, from the cosine between them. Its grains catch a little past the terminator.
fn facing_sun(cosine: f32) -> f32 {
    return max(cosine, 0.0) + 0.03 * smoothstep(-0.04, 0.06, cosine) * (1.0 - cosine);
}

// `sunlit` is the share of full sunlight, and `surroundings` the brightness of the ground that the surface looks out on.
// That throws warm light into the shade, and most onto steep faces.
fn light_among(normal: vec3<f32>, sunlit: f32, surroundings: vec3<f32>) -> vec3<f32> {
    let towards_glow = 1.0 + 0.45 * dot(normal.xz, scene.to_sun.xz);
    let bounced = surroundings * (0.3 + 0.6 * (1.0 - normal.y));
    return scene.sunlight * sunlit + scene.skylight * (0.5 + 0.5 * normal.y) * towards_glow + bounced;
}

// Among level, sunlit sand.
fn light_on(normal: vec3<f32>, sunlit: f32) -> vec3<f32> {
    return light_among(normal, sunlit, 0.75 * scene.sand * scene.sunlight * (scene.to_sun.y + 0.08));
}

// Rough ground hides its own shadows from someone with the sun behind them, and shows them to someone who faces it.
fn phase(to_eye: vec3<f32>, roughness: f32) -> f32 {
    let behind = dot(to_eye, scene.to_sun);
    return 1.0 + roughness * behind * (0.3 + 0.12 * behind);
}

// The air's own brightness along a line of sight, at the horizon.
fn haze_colour(sight: vec3<f32>) -> vec3<f32> {
    let sunward = 0.5 + 0.5 * dot(sight, scene.to_sun);
    let near_sun = sunward * sunward * sunward * sunward;
    return scene.horizon * (0.86 + 0.22 * sunward) + scene.glow * near_sun * (0.22 + 0.5 * near_sun * near_sun);
}

// The haze's colour at a point, and how much of the point it hides.
fn haze_at(world: vec3<f32>) -> vec4<f32> {
    let distance = remoteness(world.xz);
    let depth = distance / scene.haze_distance;
    let clear = exp(-depth * depth / (depth + 0.9)) * (1.0 - smoothstep(0.55, 1.0, distance / scene.range));
    let sight = normalize(world - view.world_position);
    return vec4(haze_colour(sight), 1.0 - clear);
}

// Deepens the shadows and rolls off the highlights, as film does.
fn tone_mapped(colour: vec3<f32>) -> vec3<f32> {
    let toed = colour * (colour + 0.06) / (colour + 0.16);
    // Rolling off each colour alone would turn bright sand yellow.
    let peak = mix(toed, vec3(max(toed.r, max(toed.g, toed.b))), 0.5);
    return 1.14 * toed * inverseSqrt(1.0 + 0.62 * peak * peak);
}

fn finished(colour: vec3<f32>, haze: vec4<f32>) -> vec3<f32> {
    return tone_mapped(mix(colour, haze.rgb, haze.a));
}
