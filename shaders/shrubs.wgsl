// Shrubs: each is a few round clumps that face the camera, with leaves cut out of them.

#import bevy_pbr::mesh_view_bindings::view
#import barchan::field::{air_at, place_of, sunshine, surface_point}
#import barchan::lighting::{finished, haze_at, light_on}
#import barchan::noise::{value_noise, visible}
#import barchan::plants::{DEAD_WOOD, LEAF, plant_of}
#import barchan::scatter::{random_for_quad, scattered}
#import barchan::scene::{TAU, scene}

const CLUMPS: f32 = f32(#{QUADS_EACH});

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    // In the clump, -1 to 1 each way, and where its leaves are in the noise.
    @location(0) corner: vec2<f32>,
    @location(1) leaves: vec2<f32>,
    // From the shrub's middle, in radii.
    @location(2) outward: vec3<f32>,
    @location(3) colour: vec3<f32>,
    @location(4) haze: vec4<f32>,
    @location(5) in_sun: f32,
    @location(6) dryness: f32,
}

@vertex
fn vertex(@builtin(instance_index) instance: u32, @location(0) position: vec3<f32>) -> Fragment {
    let thing = scattered(instance, position);
    let plant = plant_of(thing);
    let random = random_for_quad(thing);
    let angle = TAU * (thing.quad + random.x) / CLUMPS;
    let spread = min(thing.quad, 1.0) * (0.35 + 0.45 * random.y);
    let middle = vec3(spread * cos(angle), 0.52 - 0.5 * spread + 0.25 * random.z, spread * sin(angle));
    let billboard = (view.world_from_view * vec4(thing.corner * (0.42 + 0.7 / CLUMPS + 0.15 * random.w), 0.0, 0.0)).xyz;
    let outward = middle + billboard;
    let leaning = vec3(plant.lean.x, 0.0, plant.lean.y) * 0.4 * outward.y;
    let world = surface_point(thing.ground) + plant.radius * (outward + leaning - vec3(0.0, plant.buried, 0.0));

    var out: Fragment;
    out.clip = view.clip_from_world * vec4(world, 1.0);
    out.corner = thing.corner;
    out.leaves = 255.0 * random.xy + thing.corner * (4.0 + 10.0 * plant.radius / scene.metre);
    out.outward = outward;
    let leaf = LEAF * vec3(0.92 + 0.35 * thing.random.z, 1.0, 0.8 + 0.6 * thing.random.z * thing.random.y);
    out.colour = mix(leaf, DEAD_WOOD, plant.dryness * plant.dryness) * (0.8 + 0.5 * random.w);
    out.haze = haze_at(world);
    out.in_sun = sunshine(air_at(place_of(thing.ground)), plant.radius * outward.y, 0.1);
    out.dryness = plant.dryness;
    return out;
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let pixel = length(fwidth(in.leaves));
    let twigs = value_noise(0.45 * in.leaves) * visible(2.2, pixel) + 0.8 * value_noise(0.17 * in.leaves) * visible(6.0, pixel);
    let leaves = value_noise(in.leaves * 1.3) * visible(0.8, pixel) + value_noise(in.leaves * 3.7) * visible(0.3, pixel);
    let raggedness = 0.9 * twigs.x + (1.25 + 0.5 * in.dryness) * leaves.x;
    if dot(in.corner, in.corner) + raggedness > 0.46 - 0.3 * in.dryness || length(in.corner) > 1.0 {
        discard;
    }
    let normal = normalize(in.outward + vec3(0.0, 0.1, 0.0) + 0.9 * leaves.yzw + 0.6 * twigs.yzw);
    // Leaves shade each other, most of all low down, and pass some light through.
    let openness = saturate(0.3 + 0.8 * in.outward.y + 1.0 * leaves.y + 0.9 * twigs.y);
    let sunlit = in.in_sun * openness * (0.14 + 0.46 * max(dot(normal, scene.to_sun) + 0.25, 0.0));
    return vec4(finished(in.colour * (0.55 + 0.5 * openness) * light_on(vec3(0.0, 0.7, 0.0), sunlit), in.haze), 1.0);
}
