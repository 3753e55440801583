// The shadows of plants and stones, each a quad that is laid on the ground away from the sun.

#import bevy_pbr::mesh_view_bindings::view
#import barchan::field::{GROUND, air_at, distant_of, distant_texel, linear_layer, place_of, sunshine, surface_point}
#import barchan::lighting::{finished, haze_at, light_on}
#import barchan::noise::{value_noise, visible}
#import barchan::plants::{is_grass, plant_of}
#import barchan::scatter::{Scattered, scattered}
#import barchan::scene::{scene, turned_left}
#import barchan::stones::stone_radius

// In heights of what casts it. A flat quad cannot follow the ground much further.
const MAX_LENGTH: f32 = 5.0;
// How far the mesh may lie from the surface along a line of sight, as a share of its distance.
#ifdef FULL
const MESH_ERROR_SHARE: f32 = 0.001;
#else
const MESH_ERROR_SHARE: f32 = 0.006;
#endif

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    @location(0) corner: vec2<f32>,
    @location(1) dapples: vec2<f32>,
    // Of the shaded ground, and how much of it replaces the sunlit.
    @location(2) colour: vec4<f32>,
}

struct Caster {
    // In cells.
    radius: f32,
    height: f32,
    // The share of the sun that it stops, and how many gaps its shadow has, across and along.
    density: f32,
    dapples: vec2<f32>,
}

fn caster_of(thing: Scattered) -> Caster {
#ifdef OF_STONES
    let radius = stone_radius(thing);
    return Caster(radius, 0.65 * radius, 0.92, vec2(0.9));
#else
    let plant = plant_of(thing);
    let height = 1.15 * plant.radius * (1.0 - plant.buried);
    if is_grass(thing) {
        return Caster(0.7 * plant.radius, height, 0.55, vec2(5.0, 0.8));
    }
    return Caster(plant.radius, height, 0.85 - 0.3 * plant.dryness, vec2(3.5));
#endif
}

@vertex
fn vertex(@builtin(instance_index) instance: u32, @location(0) position: vec3<f32>) -> Fragment {
    let thing = scattered(instance, position);
    let caster = caster_of(thing);
    let away = -normalize(scene.to_sun.xz + 1e-6);
    // Ground that rises away from the sun cuts it short.
    let rise = dot(linear_layer(place_of(thing.ground), GROUND).xy, away) * scene.vertical_scale;
    let reach = caster.height / max(scene.to_sun.y / (length(scene.to_sun.xz) + 1e-6) + rise, 1.0 / MAX_LENGTH);
    let along = 0.5 * reach + thing.corner.y * (0.6 * reach + 1.1 * caster.radius);
    let ground = thing.ground + away * along + turned_left(away) * thing.corner.x * 1.1 * caster.radius;
    let on_ground = surface_point(ground);
    // Sliding it along the line of sight keeps it above the mesh, and in the same place on screen. Any further, and it
    // would cover what casts it.
    let to_eye = view.world_position - on_ground;
    let world = on_ground + to_eye * min(MESH_ERROR_SHARE + 0.25 * caster.radius / length(to_eye), 0.5);

    let soil = mix(scene.stones, scene.sand, 0.2 + 0.5 * distant_of(distant_texel(thing.ground, 0.0)).sandy);
    let shade = finished(0.8 * soil * light_on(vec3(0.0, 1.0, 0.0), 0.0), haze_at(on_ground));
    let opacity = caster.density * (0.15 + 0.85 * sunshine(air_at(place_of(thing.ground)), 0.0, 0.1));
    let dapples = 255.0 * thing.random.xy + thing.corner * caster.dapples;
    return Fragment(view.clip_from_world * vec4(world, 1.0), thing.corner, dapples, vec4(shade, opacity));
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let dapples = value_noise(in.dapples).x * visible(1.0, length(fwidth(in.dapples)));
    let rim = length(in.corner);
    let opacity = in.colour.a * (1.0 - smoothstep(0.6, 0.85, rim + 0.6 * dapples)) * (1.0 - smoothstep(0.85, 1.0, rim));
    return vec4(in.colour.rgb * opacity, opacity);
}
