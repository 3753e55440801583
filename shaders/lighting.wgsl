// Sun, sky, cast shadows, haze and tone, for everything in the scene.

#define_import_path barchan::lighting

#import barchan::field::{field, height_at}

const SUNLIGHT = vec3(2.75, 2.45, 2.10);
const SKYLIGHT = vec3(0.215, 0.185, 0.235);
// What sunlit sand throws into the shade.
const BOUNCED_LIGHT = vec3(0.10, 0.035, 0.0);
const HAZE: vec3<f32> = vec3(0.80, 0.70, 0.60);
const SHADOW_SAMPLES: i32 = 14;
// A point this deep in shadow gets no sun at all.
const PENUMBRA_CELLS: f32 = 0.52;

// How far a point of the surface lies below the sun's shadow. It is negative in the open.
fn shadow_depth(uv: vec2<f32>, height: f32) -> f32 {
    let rise = field.to_sun.y / length(field.to_sun.xz);
    let uv_per_cell = normalize(field.to_sun.xz) / field.extent;
    // Beyond this the ray is above the summit.
    let reach = (field.summit - height) / rise;
    var depth = -rise;
    for (var index = 1; index <= SHADOW_SAMPLES; index++) {
        // Samples are closer together near the point, where small shapes matter.
        let share = f32(index) / f32(SHADOW_SAMPLES);
        let along = 1.0 + reach * share * (0.3 + 0.7 * share);
        let there = uv + along * uv_per_cell;
        let is_on_block = all(there == saturate(there));
        depth = max(depth, select(depth, height_at(there) - height - along * rise, is_on_block));
    }
    return depth;
}

fn light_on(normal: vec3<f32>, shadow: f32) -> vec3<f32> {
    let facing = dot(normal, field.to_sun);
    let unshadowed = 1.0 - smoothstep(0.0, PENUMBRA_CELLS, shadow);
    let sunlit = unshadowed * smoothstep(-0.08, 0.42, facing) * (0.16 + 0.45 * max(facing, 0.0));
    return SUNLIGHT * sunlit + SKYLIGHT * (0.25 + 0.75 * normal.y * normal.y) + BOUNCED_LIGHT * (1.0 - normal.y);
}

// Haze begins a little before what the camera looks at.
fn hazed(colour: vec3<f32>, camera_distance: f32) -> vec3<f32> {
    let beyond = max(camera_distance / field.focus_distance - 0.75, 0.0);
    return mix(colour, HAZE, 0.4 * (1.0 - exp(-0.45 * beyond * beyond)));
}

// Rolls off the highlights, as film does.
fn tone_mapped(colour: vec3<f32>) -> vec3<f32> {
    return 1.18 * colour / pow(1.0 + colour * colour * colour, vec3(1.0 / 3.0));
}
