// The ways of painting an overlay on the ground. `overlay.rs` says which overlay uses which.

#define_import_path barchan::overlays

#import barchan::field::field_sampler
#import barchan::scene::{remoteness, scene}

@group(#{MATERIAL_BIND_GROUP}) @binding(7) var gradient: texture_2d<f32>;

const SHELTERED_AIR: vec3<f32> = vec3(0.36, 0.68, 1.0);
const WARMTH: vec3<f32> = vec3(1.0, 0.75, 0.45);
// As in `derived/wind_shadow.rs`.
const MIN_SHELTER_CELLS: f32 = 0.04;

// 1 near the camera, and 0 where the wind shadow's lines would be mere clutter.
fn shelter_strength(ground: vec2<f32>) -> f32 {
    return 1.0 - smoothstep(0.35, 1.0, remoteness(ground) / scene.shelter_range);
}

// The outline of the wind shadow, which stands `depth` above the ground. `shelter.wgsl` draws its roof.
fn with_shelter(colour: vec3<f32>, ground: vec2<f32>, depth: f32) -> vec3<f32> {
    let pixels_inside = (depth - MIN_SHELTER_CELLS) / max(length(vec2(dpdx(depth), dpdy(depth))), 1e-5);
    let line = 1.0 - smoothstep(0.15, 1.15, abs(pixels_inside - 0.5));
    let strength = shelter_strength(ground);
    // Shade is lifted and keeps its colour, since a dark patch with a blue rim would look like water.
    let lifted = colour * (1.0 + 0.7 * strength * saturate(pixels_inside) * (1.0 - smoothstep(0.0, 0.22, colour.g)) * WARMTH);
    return mix(lifted, SHELTERED_AIR, 0.8 * line * strength);
}

// These colours must match their legend, so they get no tone mapping.
fn colour_of(value: f32) -> vec3<f32> {
    let share = (value - scene.overlay_range.x) / (scene.overlay_range.y - scene.overlay_range.x);
    // The sampler may repeat, and would then blend the two ends.
    return textureSampleLevel(gradient, field_sampler, vec2(clamp(share, 0.002, 0.998), 0.5), 0.0).rgb;
}

// `facing` is the cosine to the sun.
fn scale_colour(value: f32, facing: f32) -> vec3<f32> {
    return colour_of(value) * (0.85 + 0.42 * (facing - scene.to_sun.y));
}

fn contour_colour(height: f32, facing: f32) -> vec3<f32> {
    let intervals = (height - scene.overlay_range.x) / scene.contour_interval;
    let per_pixel = max(fwidth(intervals), 1e-4);
    let line = (1.0 - smoothstep(0.3, 1.1, abs(fract(intervals + 0.5) - 0.5) / per_pixel)) * step(0.4, intervals);
    return scale_colour(height, facing) * (1.0 - 0.7 * line * (1.0 - smoothstep(0.15, 0.4, per_pixel)));
}
