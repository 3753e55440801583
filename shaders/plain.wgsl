// The look of bare ground: dark gravel, pale silt and dry streams. Lengths here are in metres.

#define_import_path barchan::plain

#import barchan::noise::{mottle, speckle, turned, value_noise, visible}
#import barchan::scene::scene

// Noise in four bands of size, each four values of about -0.5 to 0.5. Sand, stones and plants all vary with it.
struct Mottles {
    // Over hundreds of metres. It does not repeat with the lattice, so no two copies of a periodic desert look alike.
    regional: vec4<f32>,
    // Over tens of metres.
    broad: vec4<f32>,
    rough: vec4<f32>,
    // At the size of a few pixels.
    specks: vec4<f32>,
}

// It is so smooth that vertices can carry it.
fn regional_mottle(position: vec2<f32>, spacing: f32) -> vec4<f32> {
    let bent = position * vec2(0.6, 1.0) + 170.0 * value_noise(position / 370.0).xy;
    return 0.55 * mottle(bent, 830.0, spacing) + 0.6 * mottle(bent.yx, 290.0, spacing) + 0.5 * mottle(bent, 97.0, spacing);
}

fn mottles_at(position: vec2<f32>, regional: vec4<f32>, pixel: f32) -> Mottles {
    // Ground has a grain, as that left by old floods.
    let grained = position * vec2(0.55, 1.0) + 40.0 * regional.zw;
#ifdef FULL
    let broad = 0.8 * mottle(grained.yx, 33.0, pixel) + 0.6 * mottle(grained, 12.0, pixel);
    let rough = 0.5 * mottle(grained.yx, 4.1, pixel) + 0.5 * mottle(position, 1.4, pixel)
        + 0.5 * mottle(position.yx, 0.43, pixel) + 0.5 * mottle(position, 0.12, pixel);
    let specks = speckle(position, pixel) / (1.0 + 0.5 * sqrt(pixel));
#else
    let broad = mottle(grained, 14.0, pixel);
    let rough = 0.7 * mottle(position, 1.4, pixel);
#ifdef CLOSE
    let specks = mottle(position.yx, 0.09, pixel);
#else
    let specks = vec4(0.0);
#endif
#endif
    return Mottles(regional, broad, rough, specks);
}

// 1 where stones lie thickest, and 0 on bare silt.
fn stoniness(regional: vec4<f32>, broad: vec4<f32>) -> f32 {
    return saturate(0.5 + 1.5 * regional.x + 0.7 * broad.x);
}

// 1 in the bed of a dry stream, which is paler than its banks.
fn dry_stream(position: vec2<f32>, mottles: Mottles, pixel: f32) -> f32 {
    const APART_M = 150.0;
    let braided = position * vec2(0.22, 1.0) + 150.0 * mottles.regional.zw + 17.0 * mottles.broad.zw + 2.0 * mottles.rough.zw;
    let off_m = APART_M * abs(value_noise(turned(braided) / APART_M).xy + 0.45 * value_noise(turned(braided) / 41.0).zw);
    let width_m = vec2(2.6, 1.1) * (1.0 + 1.3 * mottles.broad.y);
    let beds = (1.0 - smoothstep(vec2(0.0), width_m + pixel, off_m)) * width_m / (width_m + pixel);
    return max(beds.x, 0.7 * beds.y) * smoothstep(-0.15, 0.2, mottles.regional.y);
}

// 0 below `level`, and 1 above it. Light quality has too few bands of noise to fray an edge, so there it is soft.
fn past(level: f32, value: f32) -> f32 {
#ifdef FULL
    return smoothstep(-0.045, 0.045, value - level);
#else
    return smoothstep(-0.25, 0.25, value - level);
#endif
}

// The ground's own colour. Its edges are ragged at every size, since all bands of the noise move them.
fn plain_colour(position: vec2<f32>, mottles: Mottles, pixel: f32) -> vec3<f32> {
    let land = mottles.regional + 0.36 * mottles.broad + 0.22 * mottles.rough + 0.08 * mottles.specks;
    var colour = scene.stones * (1.0 + 0.16 * land.z + 0.1 * mottles.rough.y + 0.24 * mottles.specks.x);
    colour *= mix(vec3(1.0), vec3(0.76, 0.75, 0.76), 0.6 * past(0.11, land.x) + 0.4 * past(0.3, land.x));
    colour *= 1.0 - 0.45 * smoothstep(0.3, 0.75, mottles.specks.y + 0.45 * land.x);
    var silt = 0.25 * past(0.12, -land.x) + 0.35 * past(0.33, -land.x);
#ifdef FULL
#ifndef BLOCK
    // Real terrain is a block, and has streams of its own.
    silt = max(silt, 0.75 * dry_stream(position, mottles, pixel));
#endif
#endif
    return mix(colour, 1.2 * scene.stones + 0.2 * scene.sand, silt);
}

// The slope, towards the sun, of swells and hollows that are too low for any model to have.
fn swell_slope(position: vec2<f32>, pixel: f32) -> vec2<f32> {
    var rise = 0.0;
#ifdef FULL
    var size = 47.0;
    var place = position / size;
    var sunward = scene.to_sun.xz;
    for (var octave = 0; octave < 5; octave++) {
        rise += (value_noise(place + 0.25 * sunward).x - value_noise(place - 0.25 * sunward).x) * visible(0.7 * size, pixel);
        place = 2.9 * turned(place);
        sunward = turned(sunward);
        size /= 2.9;
    }
#endif
    return 0.035 * rise * scene.to_sun.xz;
}
