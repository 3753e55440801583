// The ways of painting an overlay. `overlay.rs` says which overlay uses which.

#define_import_path barchan::overlays

#import barchan::field::{clamped, field, height_at}

@group(#{MATERIAL_BIND_GROUP}) @binding(4) var overlay_values: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(7) var gradient: texture_2d<f32>;

// 0 paints nothing.
const SHELTER: u32 = 1u;
const CONTOURS: u32 = 2u;
const SCALE: u32 = 3u;

const SHELTER_TINT = vec3(0.16, 0.52, 1.00);
const HATCH_PIXELS: f32 = 6.0;

// Such colours must match their legend, so they get no haze or tone mapping.
fn uses_gradient(paint: u32) -> bool {
    return paint >= CONTOURS;
}

fn value_at(uv: vec2<f32>) -> f32 {
    return textureSampleLevel(overlay_values, clamped, uv, 0.0).r;
}

fn colour_of(value: f32) -> vec3<f32> {
    let share = (value - field.overlay_range.x) / (field.overlay_range.y - field.overlay_range.x);
    return textureSampleLevel(gradient, clamped, vec2(share, 0.5), 0.0).rgb;
}

// `lit` is the colour with no overlay, `facing` the cosine to the sun, and `pixel` a pixel's size in cells.
fn overlaid(lit: vec3<f32>, paint: u32, uv: vec2<f32>, screen: vec2<f32>, steepness: f32, facing: f32, pixel: f32) -> vec3<f32> {
    var colour = lit;
    if paint == SHELTER {
        let inside = smoothstep(0.04, 0.12 + 0.12 * pixel, value_at(uv));
        let brightness = dot(lit, vec3(0.3, 0.6, 0.1));
        // Fine hatching marks it as drawn on, where a plain blue would look like water.
        let hatch = smoothstep(0.15, 0.35, abs(fract((screen.x + screen.y) / HATCH_PIXELS) - 0.5));
        colour = mix(lit, SHELTER_TINT * (0.085 + (1.25 + 0.3 * hatch) * brightness), (0.66 + 0.12 * hatch) * inside);
    } else if paint == CONTOURS {
        let height = height_at(uv);
        let to_contour = abs(fract(height / field.contour_interval + 0.5) - 0.5) * field.contour_interval;
        let rise_in_pixel = max(steepness * pixel, 1e-4);
        let is_off_floor = step(field.overlay_range.x + 0.4 * field.contour_interval, height);
        let line = (1.0 - smoothstep(0.3, 1.1, to_contour / rise_in_pixel)) * is_off_floor;
        colour = colour_of(height) * (0.72 + 0.55 * facing) * (1.0 - 0.7 * line);
    } else if paint == SCALE {
        colour = colour_of(value_at(uv)) * (0.72 + 0.42 * facing);
    }
    return colour;
}
