// Sand on the move: wisps that rise where the flux layer has sand moving, snake down the wind, and smoke off brinks.

#import bevy_pbr::mesh_view_bindings::view
#import barchan::field::{AIR, BRINKS, air_at, crease_at, distant_of, distant_texel, linear_layer, place_of, sunshine, surface_point}
#import barchan::lighting::{finished, haze_at, light_on}
#import barchan::noise::{turned, value_noise, visible, white_noise}
#import barchan::scatter::scattered
#import barchan::scene::{beyond_lattice, scene, turned_left}

const WISPS: f32 = f32(#{QUADS_EACH});
const OPACITY_STEPS: f32 = 36.0;
// Wider smoke could not follow a curved brink.
const MAX_SMOKE_M: f32 = 10.0;

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    @location(0) corner: vec2<f32>,
    @location(1) threads: vec2<f32>,
    @location(2) colour: vec4<f32>,
    @location(3) ground: vec2<f32>,
    @location(4) smoking: f32,
}

// How much sand to draw for the flux at `ground`. It is 1 for the usual wind over flat sand.
fn flux_at(ground: vec2<f32>) -> f32 {
    let flux = linear_layer(place_of(ground), AIR).z;
    return smoothstep(0.02, 1.0, flux) * sqrt(clamp(flux, 0.5, 4.0));
}

@vertex
fn vertex(@builtin(instance_index) instance: u32, @location(0) position: vec3<f32>) -> Fragment {
    let thing = scattered(instance, position);
    // Larger wisps live longer. Their lifetimes fit the clock's period.
    let size = thing.spacing;
    let lives = scene.seconds / exp2(floor(0.5 * log2(size / scene.metre) + 0.75)) + thing.random.x + thing.quad / WISPS;
    let age = fract(lives);
    let random = white_noise(255.0 * thing.random.zw + vec2(floor(lives), thing.quad));
    var start = (thing.square + random.xy) * size;

    // Those that rise just upwind of a brink leave from it.
    let brink = crease_at(place_of(start), BRINKS);
    let smoking = step(size, MAX_SMOKE_M * scene.metre) * step(0.3, brink.jump) * step(0.02, brink.steepening) * step(0.2, -dot(brink.away, scene.downwind));
    let carried = flux_at(start);
    start -= brink.away * brink.distance * smoking;

    let sideways = turned_left(scene.downwind);
    let scale = sqrt(size * scene.metre);
    let travel = mix(3.0 * sqrt(size * scale), 2.2 * scale, smoking) * age;
    let half_length = mix(1.8 * sqrt(size * scale), scale * (0.45 + 0.7 * age), smoking);
    let heading = normalize(scene.downwind + sideways * 0.11 * sin(9.0 * age + 6.0 * random.z) * (1.0 - 0.5 * smoking));
    let half_width = mix(0.36 * scale, 0.5 * size + 0.35 * scale * age, smoking);
    let ground = start + scene.downwind * travel + heading * thing.corner.y * half_length;
    let hop = scale * mix(0.04, 0.05 + 0.3 * age * random.w, smoking);
    let on_ground = surface_point(ground);
    var world = vec3(ground.x, max(on_ground.y, mix(on_ground.y, surface_point(start).y, smoking)) + hop, ground.y);
    // A streamer lies nearly flat, and smoke faces the camera.
    let facing = normalize(cross(vec3(heading.x, 0.0, heading.y), view.world_position - world));
    let flat_way = vec3(sideways.x, 0.0, sideways.y) * sign(dot(facing.xz, sideways) + 1e-6);
    world += mix(flat_way, facing, mix(0.1, 0.5, smoking)) * thing.corner.x * half_width;
    let to_eye = view.world_position - world;
    let nearness = smoothstep(1.0, 4.0, length(to_eye) / size);
    world += normalize(to_eye) * min(0.6 * scale, 0.3 * length(to_eye));

    // Gusts cross the desert, and take the sand along in sheets.
    let gust = max(0.8 + 2.2 * value_noise(turned(start / (7.0 * scale)) + 0.25 * scene.seconds).x, 0.0);
    let density = gust * mix(0.11 + 0.02 * scale / scene.metre, 0.09 * carried * (1.0 - age), smoking) / pow(WISPS, 0.8);
    let simulated = max(scene.wraps, step(beyond_lattice(start), 0.0));
    let opacity = density * sin(3.1415927 * age) * thing.presence * nearness * simulated;
    // Flying grains face the sun whatever the ground does, and glow when it is behind them.
    let backlit = max(dot(normalize(-to_eye), scene.to_sun), 0.0);
    let airborne = sunshine(air_at(place_of(ground)), (world.y - on_ground.y) / scene.vertical_scale, 0.1) * (0.3 + 0.5 * scene.to_sun.y + 0.35 * backlit * backlit);
    // A streamer is lit much as the ground under it is.
    let sunlit = mix(distant_of(distant_texel(ground, 0.0)).sunlight, airborne, mix(0.15, 1.0, smoking)) * mix(1.35, 1.0, smoking);
    let colour = finished(mix(scene.sand, vec3(0.8), 0.05) * 1.15 * light_on(vec3(0.0, 0.6, 0.0), sunlit), haze_at(world));
    let threads = 255.0 * random.zw + thing.corner * vec2(3.2, 1.0);
    // One that cannot be seen is shrunk to nothing.
    let is_seen = carried * thing.presence > 0.02;
    return Fragment(select(vec4(0.0), view.clip_from_world * vec4(world, 1.0), is_seen), thing.corner, threads, vec4(colour, opacity), ground + flat_way.xz * thing.corner.x * half_width, smoking);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let meander = value_noise(vec2(0.0, 1.3 * in.threads.y)).y;
    let pixel = length(fwidth(in.threads));
    let coarse = value_noise(in.threads + vec2(1.8 * meander, 0.0)).x * visible(0.6, pixel);
    let threads = coarse + 0.6 * value_noise(in.threads * vec2(4.3, 2.1) + vec2(5.0 * meander, 0.0)).z * visible(0.2, pixel);
    // A streamer is as thick as the flux under it, so none runs on into a wind shadow.
    let opacity = saturate(in.colour.a * mix(flux_at(in.ground), 1.0, in.smoking) * (1.0 - smoothstep(0.0, 1.0, length(in.corner))) * max(0.9 + mix(3.2, 1.8, in.smoking) * threads, 0.0));
    // Fainter layers would be rounded off colour by colour, and turn green. This leaves grains in their place.
    let grainy = floor(OPACITY_STEPS * opacity + white_noise(in.clip.xy + 7.0 * in.threads).w) / OPACITY_STEPS;
    return vec4(in.colour.rgb * grainy, grainy);
}
