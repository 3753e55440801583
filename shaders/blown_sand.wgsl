// Sand on the move: wisps that rise where the flux layer has sand moving, snake down the wind, and smoke off brinks.

#import bevy_pbr::mesh_view_bindings::view
#import barchan::field::{AIR, BRINKS, air_at, crease_at, distant_of, distant_texel, linear_layer}
#import barchan::field::{place_of, sunshine, surface_point}
#import barchan::lighting::{finished, haze_at, light_on}
#import barchan::noise::{turned, value_noise, visible, white_noise}
#import barchan::scatter::scattered
#import barchan::scene::{beyond_lattice, scene, turned_left}

const WISPS: f32 = f32(#{QUADS_EACH});
const OPACITY_STEPS: f32 = 56.0;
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

// One wisp at one moment. Lengths are in cells.
struct Wisp {
    // How far downwind of its start it is, and how far above the ground.
    travel: f32,
    hop: f32,
    half_length: f32,
    half_width: f32,
    // How far it swings from the wind's direction, and how far it is tilted from level towards the camera.
    swing: f32,
    tilt: f32,
    density: f32,
}

// `spacing` is that between wisps of its kind, `scale` grows more slowly with it, and `age` runs from 0 to 1.
fn streamer(spacing: f32, scale: f32, age: f32) -> Wisp {
    let stride = sqrt(spacing * scale);
    let density = 0.11 + 0.02 * scale / scene.metre;
    return Wisp(3.0 * stride * age, 0.04 * scale, 1.8 * stride, 0.36 * scale, 0.11, 0.1, density);
}

// It spreads and thins as it leaves the brink. `loft`, 0 to 1, is how much it rises.
fn smoke(spacing: f32, scale: f32, age: f32, loft: f32, flux: f32) -> Wisp {
    let hop = scale * (0.04 + 0.42 * age * loft * loft);
    let half_width = 0.45 * spacing + 0.3 * scale * age;
    // Larger wisps only add a veil to the smaller.
    let density = 0.2 * scale / spacing * flux * (1.0 - age) * (1.0 - age);
    return Wisp(1.9 * scale * age, hop, scale * (0.5 + 0.7 * age), half_width, 0.12, 0.6, density);
}

// `above` is the height over the ground, and `sight` the direction in which it is seen.
fn wisp_colour(ground: vec2<f32>, above: f32, sight: vec3<f32>, is_smoke: bool) -> vec3<f32> {
    // Flying grains face the sun whatever the ground does, and glow when it is behind them.
    let backlit = max(dot(sight, scene.to_sun), 0.0);
    let in_sun = sunshine(air_at(place_of(ground)), above / scene.vertical_scale, 0.1);
    let airborne = (0.12 + 0.88 * in_sun) * (0.3 + 0.5 * scene.to_sun.y + 0.35 * backlit * backlit);
    // A streamer is lit much as the ground under it is.
    let low = 1.35 * mix(distant_of(distant_texel(ground, 0.0)).sunlight, airborne, 0.15);
    // Its tone is mapped as if it were solid, which yellows it. Less green makes up for that.
    let albedo = scene.sand * vec3(1.22, 1.12, 1.3);
    return albedo * light_on(vec3(0.0, 0.6, 0.0), select(low, airborne, is_smoke));
}

@vertex
fn vertex(@builtin(instance_index) instance: u32, @location(0) position: vec3<f32>) -> Fragment {
    let thing = scattered(instance, position);
    let scale = sqrt(thing.spacing * scene.metre);
    // Larger wisps live longer. Their lifetimes fit the clock's period.
    let lifetime = exp2(floor(0.5 * log2(thing.spacing / scene.metre) + 0.75));
    let lives = scene.seconds / lifetime + thing.random.x + thing.quad / WISPS;
    let age = fract(lives);
    let random = white_noise(255.0 * thing.random.zw + vec2(floor(lives), thing.quad));
    var start = (thing.square + random.xy) * thing.spacing;
    let flux = flux_at(start);

    // Those that rise just upwind of a brink leave from it.
    let brink = crease_at(place_of(start), BRINKS);
    let is_at_brink = brink.jump >= 0.3 && brink.steepening >= 0.02 && dot(brink.away, scene.downwind) <= -0.2;
    let is_smoke = is_at_brink && thing.spacing <= MAX_SMOKE_M * scene.metre;
    var wisp = streamer(thing.spacing, scale, age);
    var lowest_y = scene.underside;
    if is_smoke {
        wisp = smoke(thing.spacing, scale, age, random.w, flux);
        start -= brink.away * brink.distance;
        lowest_y = surface_point(start).y;
    }

    let sideways = turned_left(scene.downwind);
    let heading = normalize(scene.downwind + sideways * wisp.swing * sin(9.0 * age + 6.0 * random.z));
    let ground = start + scene.downwind * wisp.travel + heading * thing.corner.y * wisp.half_length;
    let ground_y = surface_point(ground).y;
    var world = vec3(ground.x, max(ground_y, lowest_y) + wisp.hop, ground.y);
    let upright = normalize(cross(vec3(heading.x, 0.0, heading.y), view.world_position - world));
    let level = vec3(sideways.x, 0.0, sideways.y) * sign(dot(upright.xz, sideways) + 1e-6);
    let aside = thing.corner.x * wisp.half_width;
    world += mix(level, upright, wisp.tilt) * aside;
    // Sliding it towards the eye keeps it from cutting into the ground.
    let to_eye = view.world_position - world;
    world += normalize(to_eye) * min(0.6 * scale, 0.3 * length(to_eye));

    // Gusts cross the desert, and take the sand along in sheets.
    let gust = max(0.65 + 3.2 * value_noise(turned(start / (3.5 * scale)) + 0.25 * scene.seconds).x, 0.0);
    let clear_of_eye = smoothstep(1.0, 4.0, length(to_eye) / thing.spacing);
    let simulated = max(scene.wraps, step(beyond_lattice(start), 0.0));
    let opacity = gust * wisp.density / pow(WISPS, 0.8) * sin(3.1415927 * age) * thing.presence * clear_of_eye * simulated;

    var out: Fragment;
    // One that cannot be seen is shrunk to nothing.
    out.clip = select(vec4(0.0), view.clip_from_world * vec4(world, 1.0), flux * thing.presence * gust > 0.02);
    out.corner = thing.corner;
    out.threads = 255.0 * random.zw + thing.corner * vec2(3.2, 1.0);
    let colour = wisp_colour(ground, world.y - ground_y, normalize(-to_eye), is_smoke);
    out.colour = vec4(finished(colour, haze_at(world)), opacity);
    out.ground = ground + level.xz * aside;
    out.smoking = f32(is_smoke);
    return out;
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let meander = vec2(value_noise(vec2(0.0, 1.3 * in.threads.y)).y, 0.0);
    let pixel = length(fwidth(in.threads));
    let coarse = value_noise(in.threads + 1.8 * meander).x * visible(0.6, pixel);
    let fine = value_noise(in.threads * vec2(4.3, 2.1) + 5.0 * meander).z * visible(0.2, pixel);
    // Most of a wisp is clear air between its threads.
    let threads = max(0.75 - 0.5 * visible(0.6, pixel) + 4.2 * (coarse + 0.6 * fine), 0.0);
    // A streamer is as thick as the flux under it, so none runs on into a wind shadow.
    let flux = mix(flux_at(in.ground), 1.0, in.smoking);
    let opacity = saturate(in.colour.a * flux * (1.0 - smoothstep(0.0, 1.0, length(in.corner))) * threads);
    // Fainter layers would be rounded off colour by colour, and turn green. This leaves grains in their place.
    let grainy = floor(OPACITY_STEPS * opacity + white_noise(in.clip.xy + 7.0 * in.threads).w) / OPACITY_STEPS;
    if grainy == 0.0 {
        discard;
    }
    return vec4(in.colour.rgb * grainy, grainy);
}
