// The look of loose sand: ripples, streaks on slip faces, sheen and glints. Lengths here are in metres.

#define_import_path barchan::sand

#import barchan::noise::{anchor, mottle, turned, value_noise, visible, white_noise}
#import barchan::plain::Mottles
#import barchan::scene::{TAU, scene, turned_left}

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
    let bend = 1.1 * value_noise(2.1 * in_steps).x + 0.34 * uneven.y + 0.16 * value_noise(17.0 * in_steps).z;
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
    return vec2(height * (wave.x + 0.42) / (1.5 + wave.x), wave.y);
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

// `across` and `down` are the moves over the ground from one pixel to the next.
fn sand_detail(position: vec2<f32>, slope: vec2<f32>, across: vec2<f32>, down: vec2<f32>, pixel: f32, mottles: Mottles) -> Detail {
    let steepness = length(slope);
    // The wind keeps ripples on a steep slope that faces it, and none on a gentler one in the lee.
    let slipping = smoothstep(0.38, 0.52, steepness - 0.33 * dot(slope, scene.downwind));
    // Fine, red grains come to rest on the slip face, and pale, coarse ones stay behind.
    let sorting = mottles.regional.w + (1.0 - slipping) * (0.6 * mottles.broad.x + 0.15 * mottles.rough.z);
    var detail = Detail(vec2(0.0), 1.0 + sorting * vec3(0.08, 0.14, 0.24) - slipping * vec3(0.0, 0.03, 0.06));
#ifdef CLOSE
    // Air near the ground swerves round a slope.
    let sideways = turned_left(scene.downwind);
    let wind = normalize(scene.downwind - 1.3 * sideways * dot(slope, sideways));
    let wind_pixel = max(abs(dot(wind, across)), abs(dot(wind, down))) + 0.3 * pixel;
    let patches = mottle(position, 7.0, pixel);
    let exposed = 1.0 - slipping;
    let fine = exposed * visible(0.42 * RIPPLE_M, wind_pixel) * (0.8 + 0.9 * patches.x + 0.3 * mottles.rough.y);
    if fine > 0.0 {
        let wave = ripples(position, wind, RIPPLE_M);
        detail.slope += 0.165 * fine * wave.x * wind;
        // Coarse, dark grains lie along the crests.
        detail.tint *= 1.0 + fine * vec3(0.03, 0.045, 0.06) * wave.y;
    }
#ifdef FULL
    // They lie in patches, low on the dunes.
    let coarse = smoothstep(-0.15, 0.4, patches.y + mottles.broad.y) * (1.0 - smoothstep(0.1, 0.3, steepness));
    let long = coarse * visible(0.42 * LONG_RIPPLE_M, wind_pixel);
    if long > 0.0 {
        let wave = ripples(position + 40.0, wind, LONG_RIPPLE_M);
        detail.slope += 0.045 * long * wave.x * wind;
        detail.tint *= 1.0 - 0.02 * long * wave.y;
    }
    // Gusts sweep the back in long, faint lanes.
    let lanes = streaks(position, scene.downwind, 1.5) * visible(1.5, pixel);
    // Single grains show only from close by.
    let grains = mottles.specks * (0.22 + 0.78 / (1.0 + 60.0 * pixel));
    detail.tint *= 1.0 + 0.17 * grains.x + exposed * (lanes.x * vec3(0.04, 0.06, 0.09) + 0.03 * mottles.rough.x);
    detail.slope += exposed * (0.012 * patches.zw + 0.014 * mottles.rough.xy + 0.06 * grains.zw);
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
        detail.slope += 0.075 * slipping * tongues.x * turned_left(fall);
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
    // One that covered many pixels would be a square.
    let is_point = visible(2.0 * GLINT_M, pixel) * (1.0 - visible(0.25 * GLINT_M, pixel));
    shine += 0.6 * smoothstep(0.994, 1.0, dot(facet, halfway)) * step(0.8, grain.z) * is_point;
#endif
    return shine;
}
