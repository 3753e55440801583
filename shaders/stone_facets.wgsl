// Angular stones, each a lopsided, six-sided stump with a peaked top.

#import bevy_pbr::mesh_view_bindings::view
#import barchan::field::{air_at, place_of, sunshine, surface_point}
#import barchan::lighting::{facing_sun, finished, haze_at, light_on}
#import barchan::noise::{value_noise, visible, white_noise}
#import barchan::scatter::scattered
#import barchan::scene::{TAU, scene}
#import barchan::stones::stone_radius

const SIDES: f32 = 6.0;

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    // From the middle of its foot, in radii.
    @location(0) @interpolate(perspective, centroid) outward: vec3<f32>,
    @location(1) @interpolate(flat, either) colour: vec3<f32>,
    @location(2) @interpolate(flat, either) haze: vec4<f32>,
    @location(3) @interpolate(flat, either) in_sun: f32,
    @location(4) @interpolate(flat, either) to_eye: vec3<f32>,
}

// The stone's corner that a quad's is: how many sides round, and 0 at the foot, 1 at the shoulder or 2 at the peak.
fn corner_of(quad: f32, corner: vec2<f32>) -> vec2<f32> {
    let side = vec2(quad, 0.0) + 0.5 + 0.5 * corner;
    let top = vec2(2.0 * (quad - SIDES) + 1.0 + 0.5 * (corner.x - corner.y), 1.0);
    let on_top = select(top, vec2(0.0, 2.0), corner.x + corner.y > 1.0);
    let found = select(on_top, side, quad < SIDES);
    return vec2(found.x % SIDES, found.y);
}

@vertex
fn vertex(@builtin(instance_index) instance: u32, @location(0) position: vec3<f32>) -> Fragment {
    let thing = scattered(instance, position);
    let corner = corner_of(thing.quad, thing.corner);
    let own = white_noise(255.0 * thing.random.zw + vec2(0.0, 3.0));
    let random = white_noise(255.0 * thing.random.zw + corner);
    let angle = TAU * (corner.x + 0.7 * random.x) / SIDES;
    let reach = (1.1 - 0.22 * corner.y * corner.y) * (0.7 + 0.5 * random.y);
    let flat = reach * vec2(cos(angle), sin(angle) * (0.6 + 0.4 * own.x));
    let lie = vec2(cos(TAU * own.y), sin(TAU * own.y));
    let rise = (0.45 + 0.55 * own.z) * (sqrt(corner.y) * (0.6 + 0.45 * random.z) - 0.15);
    let outward = vec3(flat.x * lie.x - flat.y * lie.y, rise, flat.x * lie.y + flat.y * lie.x);
    let foot = surface_point(thing.ground);

    var out: Fragment;
    out.clip = view.clip_from_world * vec4(foot + stone_radius(thing) * outward, 1.0);
    out.outward = outward;
    // Most are darkened by desert varnish, and a few are pale quartz.
    let brightness = 0.55 + 0.55 * own.w + 0.6 * pow(own.w, 9.0);
    out.colour = scene.stones * brightness * (1.0 + (thing.random.z - 0.5) * vec3(0.15, 0.0, -0.2));
    out.haze = haze_at(foot);
    out.in_sun = sunshine(air_at(place_of(thing.ground)), 0.0, 0.05);
    out.to_eye = view.world_position - foot;
    return out;
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let facet = cross(dpdx(in.outward), dpdy(in.outward));
    let pixel = length(fwidth(in.outward));
    let on_stone = in.outward.xz + 0.8 * in.outward.y + 900.0 * in.colour.xy;
    let pits = value_noise(3.0 * on_stone) * visible(0.33, pixel) + 0.7 * value_noise(9.0 * on_stone) * visible(0.11, pixel);
    let outer_facet = facet * sign(dot(facet, in.to_eye)) / (length(facet) + 1e-12);
    // Its edges are worn.
    let normal = normalize(outer_facet + 0.35 * in.outward + 0.45 * pits.xyz + 1e-4);
    let dusty = mix(in.colour, scene.sand, 0.22 * saturate(normal.y + pits.x)) * (1.0 + 0.4 * pits.w);
    let open = 0.65 + 0.35 * saturate(3.0 * in.outward.y);
    let light = open * light_on(normal, 0.62 * in.in_sun * facing_sun(dot(normal, scene.to_sun)));
    return vec4(finished(dusty * light, in.haze), 1.0);
}
