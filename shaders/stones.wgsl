// The look of bare ground: gravel, with stones of all sizes. Lengths here are in metres.

#define_import_path barchan::stones

#import barchan::noise::{mottle, turned, visible, white_noise}
#import barchan::scene::scene

struct Stones {
    // How much of the pixel is stone, and how much is in a stone's shadow.
    body: f32,
    shadow: f32,
    slope: vec2<f32>,
    brightness: f32,
}

// Adds a stone to a `share` of the squares of a grid.
fn strewn(under: Stones, position: vec2<f32>, spacing: f32, share: f32, pixel: f32) -> Stones {
    let square = turned(position) / spacing + 17.0 * spacing;
    let random = white_noise(square);
    let radius = (0.07 + 0.16 * random.z * random.z) * step(random.w, share);
    let away = turned(-scene.to_sun.xz);
    let shadow_length = min(0.8 * radius / scene.to_sun.y, 0.36);
    let offset = fract(square) - 0.5 + 0.5 * shadow_length * away - (random.xy - 0.5) * (0.95 - 2.0 * radius - shadow_length);
    // No two stones have the same outline.
    let shaped = offset + vec2(offset.y * (random.x - 0.5), 0.6 * abs(offset.x) * (random.y - 0.5));
    let soft = 0.7 * pixel / spacing + 0.004;
    let strength = min(radius / soft, 1.0) * visible(0.45 * spacing, pixel);
    let body = strength * (1.0 - smoothstep(radius - soft, radius + soft, length(shaped)));
    let along = clamp(dot(shaped, away), 0.0, shadow_length);
    let shadow = strength * (1.0 - smoothstep(radius - soft, radius + 2.0 * soft, length(shaped - along * away) + 0.25 * along));
    let tilt = -1.1 * shaped / max(radius, soft);
    let slope = vec2(0.8 * tilt.x - 0.6 * tilt.y, 0.6 * tilt.x + 0.8 * tilt.y);
    let brightness = 0.45 + 1.1 * fract(7.0 * random.y) * fract(11.0 * random.x);
    return Stones(max(under.body, body), max(under.shadow, shadow) * (1.0 - body), mix(under.slope, slope, body), mix(under.brightness, brightness, body));
}

// `plenty`, about 0 to 1, is how stony the place is.
fn stones_at(position: vec2<f32>, plenty: f32, pixel: f32) -> Stones {
    var stones = Stones(0.0, 0.0, vec2(0.0), 1.0);
#ifdef FULL
    stones = strewn(stones, position, 0.045, 1.2 * plenty, pixel);
#endif
#ifdef CLOSE
    stones = strewn(stones, position, 0.13, plenty, pixel);
    stones = strewn(stones, position, 0.47, 0.4 * plenty, pixel);
#endif
#ifdef FULL
    stones = strewn(stones, position, 1.9, 0.16 * plenty * plenty, pixel);
#endif
    return stones;
}

// The gravel's unevenness at all sizes below `broad`'s, as four values of about -0.5 to 0.5.
fn gravel(position: vec2<f32>, pixel: f32) -> vec4<f32> {
#ifdef FULL
    let coarse = 0.6 * mottle(position, 11.0, pixel) + 0.5 * mottle(position.yx, 3.7, pixel) + 0.55 * mottle(position, 1.3, pixel);
    return coarse + 0.6 * mottle(position.yx, 0.43, pixel) + 0.6 * mottle(position, 0.12, pixel) + 0.9 * mottle(position.yx, 0.02, pixel);
#else
    return mottle(position, 1.7, pixel);
#endif
}
