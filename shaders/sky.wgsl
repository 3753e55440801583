// The sky, which fills the view behind everything else.

#import bevy_pbr::mesh_view_bindings::view
#import barchan::lighting::{haze_colour, tone_mapped}
#import barchan::noise::{turned, value_noise, white_noise}
#import barchan::scene::scene

// The cosine of the sun's radius.
const SUN_RIM: f32 = 0.99998;

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    @location(0) sight: vec3<f32>,
}

@vertex
fn vertex(@location(0) corner: vec3<f32>) -> Fragment {
    let screen = 2.0 * corner.xz - 1.0;
    let in_view = vec3(screen.x / view.clip_from_view[0].x, screen.y / view.clip_from_view[1].y, -1.0);
    // A depth of 0 is the farthest.
    return Fragment(vec4(screen, 0.0, 1.0), (view.world_from_view * vec4(in_view, 0.0)).xyz);
}

// Thin, high cloud, 0 to 1.
fn cirrus(sight: vec3<f32>) -> f32 {
    let overhead = turned(sight.xz) / (sight.y + 0.09);
    let broad = value_noise(overhead * vec2(0.35, 0.8) + 31.0);
    let combed = overhead * vec2(1.1, 3.4) + 2.6 * broad.xy + 0.8 * value_noise(1.7 * overhead).xy;
    let coarse = value_noise(combed) + 0.55 * value_noise(2.3 * combed);
    // Falling ice is drawn out into fibres, across the bands.
    let frayed = turned(overhead) * vec2(5.0, 17.0) + 3.0 * coarse.zw;
    let fibres = value_noise(frayed).x + 0.6 * value_noise(2.7 * frayed).y + 0.5 * value_noise(31.0 * overhead).z;
    let thickness = 1.2 * broad.z + 0.55 * coarse.x + 0.3 * fibres * smoothstep(0.05, 0.25, sight.y);
    return smoothstep(0.08, 1.0, thickness) * smoothstep(0.02, 0.16, sight.y);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let sight = normalize(in.sight);
    let haze = haze_colour(sight);
    let up = max(sight.y, 0.0);
    let off_sun = 1.0 - dot(sight, scene.to_sun);
    var colour = mix(scene.zenith + 0.5 * max(haze - scene.horizon, vec3(0.0)), haze, 1.0 / (1.0 + up * (7.5 + 14.0 * up)));
    let aureole = 0.012 / (off_sun + 0.012) * 0.5 + 0.0004 / (off_sun + 0.0004) * 2.0;
    colour += (0.6 * scene.glow + 0.1 * scene.sunlight) * aureole * smoothstep(0.0, 0.06, up);
    colour += 12.0 * scene.sunlight * (1.0 - smoothstep(0.6 * (1.0 - SUN_RIM), 1.4 * (1.0 - SUN_RIM), off_sun));
#ifdef FULL
    colour = mix(colour, 1.25 * haze, 0.55 * cirrus(vec3(sight.x, up, sight.z)));
    // Noise hides the steps between shades.
    colour *= 1.0 + 0.012 * (white_noise(in.clip.xy).x - 0.5);
#endif
#ifdef BLOCK
    colour = mix(colour, 0.5 * (scene.stones + 0.55 * scene.horizon), smoothstep(0.0, 1.0, -sight.y));
#endif
    return vec4(tone_mapped(colour), 1.0);
}
