// Pebbles that are painted on the ground. `stones.wgsl` has those that are large enough to stand up. Lengths are in metres.

#define_import_path barchan::pebbles

#import barchan::noise::{turned, value_noise, visible, white_noise}
#import barchan::scene::scene

struct Pebbles {
    // How much of the pixel is stone, and how much is in a stone's shadow.
    body: f32,
    shadow: f32,
    slope: vec2<f32>,
    brightness: f32,
}

// Adds a stone to a `share` of the squares of a grid.
fn strewn(under: Pebbles, position: vec2<f32>, spacing: f32, share: f32, to_eye: vec3<f32>, pixel: f32) -> Pebbles {
    // Each row is shifted, so that no lines of stones show. A fine grid is bent too; large stones would be seen to lean.
    var square = turned(position) / spacing + 17.0 * spacing;
    square += 1.3 * value_noise(0.27 * turned(square)).xy * step(spacing, 0.2);
    square.x += white_noise(vec2(square.y, 0.0)).x;
    let random = white_noise(square);
    let radius = (0.05 + 0.13 * random.z * random.z) * step(random.w, share);
    // A stone hides the ground behind it, from the sun and from the eye, as far as its square has room.
    let shadow_reach = turned(-scene.to_sun.xz) * min(radius / max(scene.to_sun.y, 0.01), 0.34);
    let hidden_reach = turned(-to_eye.xz) * min(0.8 * radius / max(to_eye.y, 0.01), 0.42);
    let offset = fract(square) - 0.5 + 0.35 * (shadow_reach + hidden_reach) - (random.xy - 0.5) * (0.7 - 3.4 * radius);
    // No two stones have the same outline.
    let shaped = offset + vec2(offset.y * (random.x - 0.5), 0.6 * abs(offset.x) * (random.y - 0.5));
    let soft = 0.6 * pixel / spacing + 0.004;
    let strength = min(radius / soft, 1.0) * visible(0.45 * spacing, pixel);
    let up = saturate(dot(shaped, hidden_reach) / max(dot(hidden_reach, hidden_reach), 1e-6));
    let on_stone = shaped - up * hidden_reach;
    let body = strength * (1.0 - smoothstep(radius - soft, radius + soft, length(on_stone) + 0.3 * radius * up * up));
    let along = saturate(dot(shaped, shadow_reach) / max(dot(shadow_reach, shadow_reach), 1e-6));
    let off_shadow = length(shaped - along * shadow_reach) + 0.5 * radius * along;
    let shadow = 0.85 * strength * (1.0 - smoothstep(radius - soft, radius + 2.0 * soft, off_shadow));
    let tilt = -0.7 * on_stone / max(radius, soft) + 0.9 * (1.0 - up) * hidden_reach;
    let slope = vec2(0.8 * tilt.x - 0.6 * tilt.y, 0.6 * tilt.x + 0.8 * tilt.y);
    let brightness = 0.65 + 1.0 * fract(7.0 * random.y) * fract(11.0 * random.x);
    let shade = max(under.shadow, shadow) * (1.0 - body);
    return Pebbles(max(under.body, body), shade, mix(under.slope, slope, body), mix(under.brightness, brightness, body));
}

// `plenty`, about 0 to 1, is how stony the place is.
fn pebbles_at(position: vec2<f32>, plenty: f32, to_eye: vec3<f32>, pixel: f32) -> Pebbles {
    var pebbles = Pebbles(0.0, 0.0, vec2(0.0), 1.0);
#ifdef FULL
    pebbles = strewn(pebbles, position, 0.031, 1.4 * plenty, to_eye, pixel);
    pebbles = strewn(pebbles, position, 0.071, 1.1 * plenty, to_eye, pixel);
#else ifdef CLOSE
    pebbles = strewn(pebbles, position, 0.13, 0.8 * plenty, to_eye, pixel);
    pebbles = strewn(pebbles, position, 0.47, 0.3 * plenty, to_eye, pixel);
#endif
    return pebbles;
}
