// The desert as a solid block in late light. Lengths are in cell sides; x is east, y is up, z is south.

#import bevy_pbr::mesh_view_bindings::view

struct Look {
    // Towards the sun.
    sun: vec3<f32>,
    vertical_scale: f32,
    // The block's size.
    extent: vec2<f32>,
    lowest: f32,
    highest: f32,
    // The height drawn at y = 0, and the height of the block's underside.
    datum: f32,
    base: f32,
    contour_interval: f32,
    overlay: u32,
    // The camera's distance from what it looks at.
    focus_distance: f32,
    // The highest point of the surface.
    summit: f32,
    // Two fields share one camera: each keeps to its own pixel columns, and the second is moved right in clip space.
    columns: vec2<f32>,
    shift: f32,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> look: Look;
@group(#{MATERIAL_BIND_GROUP}) @binding(1) var heights: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var surface: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(3) var clamped: sampler;
@group(#{MATERIAL_BIND_GROUP}) @binding(4) var light: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(5) var noise: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(6) var repeated: sampler;
@group(#{MATERIAL_BIND_GROUP}) @binding(7) var colour_map: texture_2d<f32>;

// A vertex's y says which part of the scene it belongs to.
const TOP: f32 = 0.0;
const SIDE_TOP: f32 = 1.0;
const SIDE_FOOT: f32 = 2.0;
const SKY: f32 = 3.0;

// As `Overlay` numbers them.
const WIND_SHADOW: u32 = 1u;
const HEIGHT: u32 = 2u;
const SLOPE: u32 = 3u;
const CHANGE: u32 = 4u;
const STEEPEST_MAPPED_DEG: f32 = 40.0;

const HATCH_PIXELS: f32 = 6.0;
const NOISE_TEXELS: f32 = 256.0;
const SAND = vec3(0.70, 0.375, 0.150);
const DUST = vec3(0.40, 0.235, 0.118);
const STONES = vec3(0.180, 0.118, 0.080);
const CLIFF = vec3(0.36, 0.33, 0.31);
const GRASS = vec3(0.150, 0.175, 0.055);
const LEAF = vec3(0.050, 0.105, 0.028);
const SUNLIGHT = vec3(2.75, 2.45, 2.10);
const SKYLIGHT = vec3(0.215, 0.185, 0.235);
const SHELTER = vec3(0.16, 0.52, 1.00);
const HAZE = vec3(0.80, 0.70, 0.60);

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    @location(0) world: vec3<f32>,
    @location(1) uv: vec2<f32>,
    @location(2) @interpolate(flat) part: f32,
    // Never branch on a uniform alone: Mesa's software driver then copies the shader at every draw, and leaks it.
    @location(3) @interpolate(flat) overlay: u32,
}

// Float textures cannot be filtered everywhere, so this one is interpolated by hand.
fn height_at(uv: vec2<f32>) -> f32 {
    let last = vec2<i32>(textureDimensions(heights)) - 1;
    let position = max(uv * vec2<f32>(last + 1) - 0.5, vec2(0.0));
    let near = min(vec2<i32>(position), last);
    let far = min(near + 1, last);
    let share = fract(position);
    let north = mix(textureLoad(heights, near, 0).r, textureLoad(heights, vec2(far.x, near.y), 0).r, share.x);
    let south = mix(textureLoad(heights, vec2(near.x, far.y), 0).r, textureLoad(heights, far, 0).r, share.x);
    return mix(north, south, share.y);
}

@vertex
fn vertex(@location(0) position: vec3<f32>) -> Fragment {
    var out: Fragment;
    out.uv = position.xz;
    out.part = position.y;
    out.overlay = look.overlay;
    if position.y == SKY {
        out.clip = vec4(2.0 * position.x - 1.0, 1.0 - 2.0 * position.z, 0.0, 1.0);
        return out;
    }
    let height = select((height_at(out.uv) - look.datum) * look.vertical_scale, look.base, position.y == SIDE_FOOT);
    let ground = (out.uv - 0.5) * look.extent;
    out.world = vec3(ground.x, height, ground.y);
    out.clip = view.clip_from_world * vec4(out.world, 1.0);
    out.clip.x += look.shift * out.clip.w;
    return out;
}

// Four smooth random values, -0.5 to 0.5, that vary over `size` cells.
fn mottle(ground: vec2<f32>, size: f32) -> vec4<f32> {
    let turned = vec2(0.8 * ground.x + 0.6 * ground.y, 0.8 * ground.y - 0.6 * ground.x);
    return textureSampleLevel(noise, repeated, turned / (size * NOISE_TEXELS), 0.0) - 0.5;
}

// Detail of `size` fades out before it is smaller than a pixel and would shimmer.
fn visible(size: f32, pixel: f32) -> f32 {
    return 1.0 - smoothstep(0.5 * size, 1.5 * size, pixel);
}

// Bytes run from 0 to 254.
fn unpack(texel: vec4<f32>) -> vec4<f32> {
    return texel * (255.0 / 254.0);
}

fn sand_depth(packed: f32) -> f32 {
    return packed / max(1.0 - packed, 0.002);
}

// Smoothing rounds the brink. Pushing steep slopes up to repose and the others down gives it back.
fn sharpened(slope: vec2<f32>, pixel: f32) -> vec2<f32> {
    let steepness = length(slope);
    let edge = clamp(0.02 + 0.05 * pixel, 0.0, 0.12);
    let slipping = smoothstep(0.36 - edge, 0.36 + edge, steepness);
    let gentle = steepness * (1.0 - 0.55 * smoothstep(0.2, 0.5, steepness));
    return slope * mix(gentle, max(steepness, 0.4 + 0.3 * steepness), slipping) / max(steepness, 1e-4);
}

// One shrub in each square of a grid, as large as the cover allows. Returns how much of the pixel it
// covers, how much its shadow covers, and how brightly it is lit.
fn shrub(ground: vec2<f32>, spacing: f32, cover: f32, pixel: f32) -> vec3<f32> {
    let position = ground / spacing;
    let dice = textureLoad(noise, vec2<i32>(floor(position)) & vec2(255), 0);
    let radius = (0.17 + 0.13 * dice.z) * smoothstep(0.0, 0.3, cover - 0.75 * dice.w);
    let away = -normalize(look.sun.xz);
    let offset = fract(position) - 0.5 + 0.1 * away - (dice.xy - 0.5) * (0.8 - 2.0 * radius);
    let soft = 0.6 * pixel / spacing + 0.015;
    let there = min(radius / soft, 1.0);
    let body = 1.0 - smoothstep(radius - soft, radius + soft, length(offset));
    let shadow = 1.0 - smoothstep(radius - soft, radius + soft, length(offset - away * radius * 0.7));
    return vec3(body * there, shadow * there, 0.75 + 0.5 * dice.x - 0.55 * dot(offset, away) / max(radius, 0.05));
}

fn planted(soil: vec3<f32>, ground: vec2<f32>, cover: f32, sandy: f32, broad: vec4<f32>, ragged: vec2<f32>, pixel: f32) -> vec3<f32> {
    var colour = mix(soil, GRASS * (1.0 + 0.5 * broad.y), cover * (mix(0.82, 0.6, sandy) + 0.3 * broad.z));
    let from_afar = mix(colour, LEAF, 0.22 * cover);
    let small = shrub(ground + 0.5 * ragged + 7.0 * broad.yz, 2.3, cover * (0.58 + 0.7 * broad.x), pixel) * vec3(vec2(visible(1.0, pixel)), 1.0);
    let large = shrub(ground + 0.7 * ragged + 7.0 * broad.xy, 5.3, cover * (0.55 + 1.3 * broad.w), pixel);
    colour *= 1.0 - 0.42 * max(small.y, large.y);
    colour = mix(colour, LEAF * vec3(1.7, 1.35, 1.2) * small.z, small.x);
    colour = mix(colour, LEAF * large.z, large.x);
    return mix(from_afar, colour, visible(2.6, pixel));
}

fn mapped(share: f32) -> vec3<f32> {
    return textureSampleLevel(colour_map, clamped, vec2(share, 0.5), 0.0).rgb;
}

fn top(uv: vec2<f32>, ground: vec2<f32>, screen: vec2<f32>, pixel: f32, overlay: u32) -> vec3<f32> {
    let field = unpack(textureSampleLevel(surface, clamped, uv, 0.0));
    let shade = unpack(textureSampleLevel(light, clamped, uv, 0.0)) - 0.5;
    let squashed = 2.0 * field.xy - 1.0;
    let slope = squashed / max(1.0 - abs(squashed), vec2(0.01));
    let depth = sand_depth(field.z);

    let broad = mottle(ground, 23.0);
    var fine = mottle(ground, 0.9) * visible(0.9, pixel) + 0.5 * mottle(ground, 3.3) * visible(3.3, pixel);
    if pixel < 0.35 {
        // Close up, the ground is pebbles.
        let pebbles = mottle(ground, 0.24);
        fine = mix(fine, 0.55 * fine + 1.1 * pebbles * smoothstep(vec4(0.05), vec4(0.25), abs(pebbles)), visible(0.23, pixel));
    }
    let sandy = smoothstep(0.32, 0.75, depth + 0.15 * fine.x);
    // Ground too steep to hold stones is pale rock, which is what makes a wall stand out.
    let stones = mix(STONES, CLIFF, smoothstep(0.25, 0.6, length(slope))) * (1.0 + 0.22 * broad.x + 0.42 * fine.y);
    let dusted = mix(stones, DUST, 0.8 * smoothstep(0.0, 0.5, depth * (1.0 + fine.x)));
    var albedo = mix(dusted, SAND * (1.0 + 0.04 * broad.y + 0.035 * fine.z), sandy);
    if field.w > 0.02 {
        albedo = planted(albedo, ground, field.w, sandy, broad, fine.zw, pixel);
    }

    // Loose slabs on the plain are drawn as a dusting, not as bumps.
    let bumpy = mix(0.35, 1.0, max(smoothstep(0.4, 1.1, depth), smoothstep(0.1, 0.25, length(slope))));
    let drawn = mix(slope, sharpened(slope, pixel), sandy * (1.0 - field.w)) * bumpy * look.vertical_scale;
    let normal = normalize(vec3(-drawn.x, 1.0, -drawn.y));
    let facing = dot(normal, look.sun);
    let sunlit = (1.0 - smoothstep(0.0, 0.13, shade.x)) * smoothstep(-0.08, 0.42, facing) * (0.16 + 0.45 * max(facing, 0.0));
    // Sunlit sand throws warm light into the shade.
    var colour = albedo * (SUNLIGHT * sunlit + SKYLIGHT * (0.25 + 0.75 * normal.y * normal.y) + vec3(0.10, 0.035, 0.0) * (1.0 - normal.y));

    let relief_light = 0.72 + 0.55 * facing;
    if overlay == WIND_SHADOW {
        let inside = smoothstep(0.01, 0.03 + 0.03 * pixel, shade.y);
        let brightness = dot(colour, vec3(0.3, 0.6, 0.1));
        // Fine hatching marks it as drawn on, where a plain blue would look like water.
        let hatch = smoothstep(0.15, 0.35, abs(fract((screen.x + screen.y) / HATCH_PIXELS) - 0.5));
        colour = mix(colour, SHELTER * (0.085 + (1.25 + 0.3 * hatch) * brightness), (0.66 + 0.12 * hatch) * inside);
    } else if overlay == HEIGHT {
        let height = height_at(uv);
        let to_contour = abs(fract(height / look.contour_interval + 0.5) - 0.5) * look.contour_interval;
        let rise_in_pixel = max(length(slope) * pixel, 1e-4);
        let line = (1.0 - smoothstep(0.3, 1.1, to_contour / rise_in_pixel)) * step(look.lowest + 0.4 * look.contour_interval, height);
        colour = mapped((height - look.lowest) / (look.highest - look.lowest)) * relief_light * (1.0 - 0.7 * line);
    } else if overlay == SLOPE {
        colour = mapped(degrees(atan(length(slope))) / STEEPEST_MAPPED_DEG) * (0.85 + 0.3 * facing);
    } else if overlay == CHANGE {
        colour = mapped(shade.z + 0.5) * relief_light * 0.85;
    }
    return colour;
}

// The cut face: sand above layered rock.
fn side(uv: vec2<f32>, world: vec3<f32>, pixel: f32) -> vec3<f32> {
    let bedrock = unpack(textureSampleLevel(light, clamped, uv, 0.0)).w * look.summit;
    let sand_floor = (bedrock - look.datum) * look.vertical_scale;
    let along = world.x + world.z;
    let beds = textureSampleLevel(noise, repeated, vec2(along / 90.0, world.y * 9.0 / -look.base) / NOISE_TEXELS, 0.0).x;
    let rock = STONES * (0.72 + 0.4 * beds) * mix(1.0, 0.7, clamp(world.y / look.base, 0.0, 1.0));
    let albedo = mix(rock, SAND * 0.85, smoothstep(-0.5 * pixel, 0.5 * pixel, world.y - sand_floor - 0.2));
    let outward = select(vec2(0.0, sign(uv.y - 0.5)), vec2(sign(uv.x - 0.5), 0.0), abs(uv.x - 0.5) > abs(uv.y - 0.5));
    return albedo * (0.62 + 0.5 * dot(outward, look.sun.xz) + 0.22 * abs(outward.y)) * vec3(1.1, 1.0, 0.95);
}

fn sky(down: f32) -> vec3<f32> {
    let high = mix(vec3(0.30, 0.45, 0.68), HAZE, smoothstep(0.0, 0.42, down));
    return mix(high, vec3(0.50, 0.39, 0.30), smoothstep(0.4, 1.1, down));
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let pixel = sqrt(length(dpdx(in.world)) * length(dpdy(in.world)));
    if in.clip.x < look.columns.x || in.clip.x >= look.columns.y {
        discard;
    }
    if in.part == SKY {
        return vec4(sky(in.uv.y), 1.0);
    }
    var colour: vec3<f32>;
    if in.part == TOP {
        colour = top(in.uv, in.world.xz, in.clip.xy, pixel, in.overlay);
    } else {
        colour = side(in.uv, in.world, pixel);
    }
    // Colour maps must match their legends, so only the photograph is hazed and softened.
    if in.overlay <= WIND_SHADOW {
        let beyond = distance(in.world, view.world_position) / look.focus_distance - 0.75;
        colour = mix(colour, HAZE, 0.4 * (1.0 - exp(-0.45 * max(beyond, 0.0) * max(beyond, 0.0))));
        colour = 1.18 * colour / pow(1.0 + colour * colour * colour, vec3(1.0 / 3.0));
    }
    return vec4(colour, 1.0);
}
