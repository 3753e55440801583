// Tufts of grass, blade by blade.

#import bevy_pbr::mesh_view_bindings::view
#import barchan::field::{air_at, place_of, sunshine, surface_point}
#import barchan::lighting::{finished, haze_at, light_on}
#import barchan::plants::{GRASS, STRAW, plant_of}
#import barchan::scatter::{random_for_quad, scattered}
#import barchan::scene::{TAU, scene}

const BLADES: f32 = f32(#{QUADS_EACH});
// All the blades of a tuft together, at their feet.
const TOTAL_WIDTH_M: f32 = 0.06 + 0.003 * BLADES;

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    @location(0) colour: vec3<f32>,
}

@vertex
fn vertex(@builtin(instance_index) instance: u32, @location(0) position: vec3<f32>) -> Fragment {
    let thing = scattered(instance, position);
    let plant = plant_of(thing);
    let random = random_for_quad(thing);
    let root = surface_point(thing.ground);
    // The quad's corners are the blade's foot, the two sides of its bend, and its tip.
    let along = 0.55 + 0.25 * (thing.corner.x + thing.corner.y) * select(0.9, 1.1, thing.corner.x < 0.0);
    let aside = 0.5 * (thing.corner.x - thing.corner.y);
    let splay = vec2(cos(TAU * random.x), sin(TAU * random.x)) * random.y;
    let bend = splay * (0.1 + 0.45 * along + 0.4 * along * along) + plant.lean * along * along;
    let rise = along * (1.0 - 0.3 * dot(bend, bend)) - plant.buried - 0.05;
    let blade = vec3(bend.x, rise, bend.y) * plant.radius * (0.7 + 1.3 * random.z);
    // A blade much thinner than a pixel would flicker.
    let pixel = 2.0 * distance(root, view.world_position) / (view.clip_from_view[1].y * view.viewport.w);
    let width = min(max(TOTAL_WIDTH_M * scene.metre / BLADES, 0.7 * pixel), 0.4 * plant.radius);
    let world = root + blade + view.world_from_view[0].xyz * aside * width;

    // Last year's blades are straw, and a tuft is dark at its heart.
    let albedo = mix(GRASS, STRAW, saturate(plant.dryness + 1.3 * (random.w - 0.45) + 0.3 * along)) * (0.4 + 0.7 * along);
    let sunlit = sunshine(air_at(place_of(thing.ground)), blade.y, 0.05) * (0.02 + 0.42 * along) * (0.3 + 1.2 * random.z);
    let colour = finished(albedo * light_on(vec3(0.0, 0.7, 0.0), sunlit), haze_at(world));
    return Fragment(view.clip_from_world * vec4(world, 1.0), colour);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    return vec4(in.colour, 1.0);
}
