// The roof of the wind shadow: a see-through sheet from the brink to where the wind comes down, lined along the wind.

#import bevy_pbr::mesh_view_bindings::view
#import barchan::field::{TOES, air_at, crease_at, place_of, y_of}
#import barchan::ground::{folded, on_brink, seen_height, spacing_at}
#import barchan::overlays::{MIN_SHELTER_CELLS, SHELTERED_AIR, shelter_strength}
#import barchan::scene::{beyond_lattice, scene, turned_left}

const LINE_GAP_PIXELS: f32 = 11.0;

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    @location(0) world: vec3<f32>,
    // Light quality makes do with this, which saves reading the texture at each pixel.
    @location(1) depth: f32,
}

@vertex
fn vertex(@builtin(instance_index) instance: u32, @location(0) position: vec3<f32>) -> Fragment {
    let ground = on_brink(folded(instance, position));
    // The depth is rounded over the toe of the slip face, and the ground is not.
    let depth = air_at(place_of(ground)).overlay;
    let over_toe = crease_at(place_of(ground), TOES).lift * smoothstep(0.0, 0.5, depth);
    // In the open the sheet lies underground, where it costs nothing to shade.
    let sunk = 0.25 * spacing_at(ground) * smoothstep(0.0, 0.15, -depth);
    let world = vec3(ground.x, y_of(seen_height(ground) + depth + 1.4 * over_toe - sunk), ground.y);
    return Fragment(view.clip_from_world * vec4(world, 1.0), world, depth);
}

// 1 on lines that are `gap` apart, and 0 between them.
fn lines(across: f32, gap: f32, pixel: f32) -> f32 {
    return 1.0 - smoothstep(0.2, 1.0, abs(fract(across / gap + 0.5) - 0.5) * gap / pixel);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
#ifdef FULL
    let depth = air_at(place_of(in.world.xz)).overlay;
#else
    let depth = in.depth;
#endif
    var strength = saturate((depth - MIN_SHELTER_CELLS) / max(fwidth(depth), 1e-5)) * shelter_strength(in.world.xz);
#ifdef BLOCK
    strength *= step(beyond_lattice(in.world.xz), 0.0);
#endif
    // Every other line fades out as they crowd together.
    let across = dot(in.world.xz, turned_left(scene.downwind));
    let pixel = length(vec2(dpdx(across), dpdy(across)));
    let doublings = log2(LINE_GAP_PIXELS * pixel);
    let gap = exp2(floor(doublings));
    let line = mix(lines(across, gap, pixel), lines(across, 2.0 * gap, pixel), fract(doublings));
    let opacity = strength * (0.004 + 0.13 * line);
    return vec4(SHELTERED_AIR * opacity, opacity);
}
