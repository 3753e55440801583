// The shadows of shrubs and grass, each a quad that is laid on the ground away from the sun.

#import bevy_pbr::mesh_view_bindings::view
#import barchan::field::{air_at, place_of, sunshine, surface_point}
#import barchan::lighting::{finished, haze_at, light_on}
#import barchan::noise::{value_noise, visible}
#import barchan::plants::{is_grass, plant_of}
#import barchan::scatter::scattered
#import barchan::scene::{scene, turned_left}

// In heights of the plant. A flat quad cannot follow the ground much further.
const MAX_LENGTH: f32 = 5.0;

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    @location(0) corner: vec2<f32>,
    @location(1) dapples: vec2<f32>,
    // Of the shaded ground, and how much of it replaces the sunlit.
    @location(2) colour: vec4<f32>,
}

@vertex
fn vertex(@builtin(instance_index) instance: u32, @location(0) position: vec3<f32>) -> Fragment {
    let thing = scattered(instance, position);
    let plant = plant_of(thing);
    let away = -normalize(scene.to_sun.xz + 1e-6);
    let reach = plant.radius * (1.0 - plant.buried) * min(1.15 * length(scene.to_sun.xz) / scene.to_sun.y, MAX_LENGTH);
    let along = 0.5 * reach + thing.corner.y * (0.5 * reach + 0.9 * plant.radius);
    let ground = thing.ground + away * along + turned_left(away) * thing.corner.x * 1.1 * plant.radius;
    let on_ground = surface_point(ground);
    // Sliding it along the line of sight keeps it above a coarse mesh, and in the same place on screen.
    let to_eye = view.world_position - on_ground;
    let world = on_ground + to_eye * min(0.02 + plant.radius / length(to_eye), 0.5);

    let shade = finished(mix(scene.stones, scene.sand, 0.25) * 0.8 * light_on(vec3(0.0, 1.0, 0.0), 0.0), haze_at(on_ground));
    let density = select(0.82 - 0.3 * plant.dryness, 0.5, is_grass(thing));
    let opacity = density * (0.15 + 0.85 * sunshine(air_at(place_of(thing.ground)), 0.0, 0.1));
    let dapples = 255.0 * thing.random.xy + thing.corner * select(vec2(3.5), vec2(5.0, 0.8), is_grass(thing));
    return Fragment(view.clip_from_world * vec4(world, 1.0), thing.corner, dapples, vec4(shade, opacity));
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let dapples = value_noise(in.dapples).x * visible(1.0, length(fwidth(in.dapples)));
    let rim = length(in.corner);
    let opacity = in.colour.a * (1.0 - smoothstep(0.55, 0.9, rim + 0.6 * dapples)) * (1.0 - smoothstep(0.85, 1.0, rim));
    return vec4(in.colour.rgb * opacity, opacity);
}
