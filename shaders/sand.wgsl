// The look of loose sand: ripples, streaks on slip faces, sheen and glints. Lengths here are in metres.

#define_import_path barchan::sand

#import barchan::noise::{anchor, mottle, turned, value_noise, visible, white_noise}
#import barchan::scene::{scene, turned_left}

const TAU: f32 = 6.2831853;
const RIPPLE_M: f32 = 0.15;
// Coarse grains gather in longer, lower waves.
const LONG_RIPPLE_M: f32 = 1.1;
// A ripple keeps in step for this many wavelengths, and then forks or ends.
const RIPPLES_IN_STEP: f32 = 6.0;

// What fine detail does to the surface.
struct Detail {
    // It is added to the slope.
    slope: vec2<f32>,
    // It multiplies the colour.
    tint: vec3<f32>,
}

// The slope along `wind`, and the height, of ripples: each about -1 to 1. Their lee sides are short and steep.
fn ripples(position: vec2<f32>, wind: vec2<f32>, wavelength: f32) -> vec2<f32> {
    let in_steps = turned(position) / (RIPPLES_IN_STEP * wavelength);
    let uneven = value_noise(6.3 * in_steps);
    let bend = 1.1 * value_noise(2.1 * in_steps).x + 0.3 * uneven.y + 0.1 * value_noise(19.0 * in_steps).z;
    var wave = vec2(0.0);
    for (var corner = 0; corner < 4; corner++) {
        let near = anchor(in_steps, corner);
        let cycles = RIPPLES_IN_STEP * (0.88 + 0.24 * near.random.y) * dot(near.offset, turned(wind));
        let phase = TAU * (cycles + near.random.x + 0.6 * bend);
        wave += near.weight * vec2(cos(phase), sin(phase));
    }
    let size = max(length(wave), 0.3);
    wave /= size;
    let height = min(size + 0.3, 1.0) * (0.85 + 0.5 * uneven.w);
    return vec2(height * (wave.x + 0.35) / (1.6 + wave.x), wave.y);
}

// Noise that is `width` wide and long in the direction `down`.
fn streaks(position: vec2<f32>, down: vec2<f32>, width: f32) -> vec2<f32> {
    const WIDTHS_IN_STEP = 12.0;
    var sum = vec2(0.0);
    for (var corner = 0; corner < 4; corner++) {
        let near = anchor(position / (WIDTHS_IN_STEP * width), corner);
        let local = vec2(WIDTHS_IN_STEP * dot(near.offset, turned_left(down)), 0.9 * dot(near.offset, down));
        sum += near.weight * value_noise(local + 255.0 * near.random.xy).xy;
    }
    return sum;
}

// `across` and `down` are the moves over the ground from one pixel to the next. `broad` is coarse noise.
fn sand_detail(position: vec2<f32>, slope: vec2<f32>, across: vec2<f32>, down: vec2<f32>, pixel: f32, broad: vec4<f32>) -> Detail {
    let steepness = length(slope);
    // The wind keeps ripples on a steep slope that faces it, and none on a gentler one in the lee.
    let slipping = smoothstep(0.38, 0.52, steepness - 0.33 * dot(slope, scene.downwind));
    // Fine, red grains come to rest on the slip face, and pale, coarse ones stay behind.
    var detail = Detail(vec2(0.0), 1.0 + (1.0 - slipping) * (broad.x * vec3(0.10, 0.14, 0.2)) - slipping * vec3(0.01, 0.05, 0.09));
#ifdef CLOSE
    // Air near the ground swerves round a slope.
    let sideways = turned_left(scene.downwind);
    let wind = normalize(scene.downwind - 1.3 * sideways * dot(slope, sideways));
    let wind_pixel = max(abs(dot(wind, across)), abs(dot(wind, down))) + 0.3 * pixel;
    let patches = mottle(position, 7.0, pixel);
    let exposed = 1.0 - slipping;
    let fine = exposed * visible(0.42 * RIPPLE_M, wind_pixel) * (0.85 + 0.7 * patches.x);
    if fine > 0.0 {
        let wave = ripples(position, wind, RIPPLE_M);
        detail.slope += 0.2 * fine * wave.x * wind;
        detail.tint *= 1.0 + 0.06 * fine * wave.y;
    }
#ifdef FULL
    let long = exposed * visible(0.42 * LONG_RIPPLE_M, wind_pixel) * smoothstep(-0.45, 0.45, patches.y + broad.y);
    if long > 0.0 {
        let wave = ripples(position + 40.0, wind, LONG_RIPPLE_M);
        detail.slope += 0.03 * long * wave.x * wind;
        detail.tint *= 1.0 - 0.012 * long * wave.y;
    }
    let grains = mottle(position, 0.006, pixel) + 0.35 * mottle(position, 0.03, pixel)
        + 0.22 * mottle(position.yx, 0.13, pixel) + 0.16 * mottle(position, 0.5, pixel);
    detail.tint *= 1.0 + 0.26 * grains.x + exposed * (0.05 * patches.z + 0.04 * grains.y);
    detail.slope += exposed * (0.02 * patches.zw + 0.014 * mottle(position, 1.9, pixel).xy + 0.07 * grains.zw);
#endif
    if slipping > 0.0 {
        let fall = -slope / steepness;
        let fall_pixel = max(abs(dot(turned_left(fall), across)), abs(dot(turned_left(fall), down)));
        var tongues = streaks(position, fall, 0.9) * visible(0.9, fall_pixel);
#ifdef FULL
        // Some stretches of a face have slid lately, and others are smooth.
        let stretches = streaks(position, fall, 3.7) * visible(3.7, fall_pixel);
        tongues += 0.6 * streaks(position, fall, 0.2) * visible(0.2, fall_pixel);
        tongues = (0.75 + 1.6 * stretches.x) * tongues + vec2(0.2, 0.9) * stretches.y;
#endif
        detail.slope += 0.10 * slipping * tongues.x * turned_left(fall);
        detail.tint *= 1.0 + 0.13 * slipping * (tongues.y + 0.5 * tongues.x);
    }
#endif
    return detail;
}

// The sunlight that grains reflect straight to the eye, as a share of that on the surface.
fn sheen(position: vec2<f32>, normal: vec3<f32>, to_eye: vec3<f32>, pixel: f32) -> f32 {
    let halfway = normalize(scene.to_sun + to_eye);
    let aligned = max(dot(normal, halfway), 0.0);
    let grazing = 1.0 - saturate(dot(to_eye, halfway));
    let squared = aligned * aligned;
    var shine = squared * squared * squared * (0.004 + 0.36 * grazing * grazing * grazing);
#ifdef FULL
    // A glint belongs to one grain, which faces its own way. So it keeps its place, and fades as the eye moves.
    const GLINT_M = 0.005;
    let grain = white_noise(turned(position) / GLINT_M + 256.0 * white_noise(position / (97.0 * GLINT_M)).zw);
    let facet = normalize(normal + 2.6 * vec3(grain.x - 0.5, 0.0, grain.y - 0.5));
    shine += 1.0 * smoothstep(0.994, 1.0, dot(facet, halfway)) * step(0.8, grain.z) * visible(2.0 * GLINT_M, pixel);
#endif
    return shine;
}
