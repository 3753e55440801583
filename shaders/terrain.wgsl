// The ground: sand and stones out to the haze, or as a solid block with layered rock in its sides.

#import bevy_pbr::mesh_view_bindings::view
#import barchan::field::{Air, BRINKS, Crease, Distant, GROUND, TOES, air_at, crease_at, distant_of, distant_texel}
#import barchan::field::{height_at, linear_layer, place_of, smooth_layer, sunshine, y_of}
#import barchan::ground::{folded, on_brink, seen_height, spacing_at}
#import barchan::lighting::{facing_sun, finished, haze_at, light_among, phase, tone_mapped}
#import barchan::noise::value_noise
#import barchan::overlays::{contour_colour, scale_colour, with_shelter}
#import barchan::pebbles::pebbles_at
#import barchan::plain::{Mottles, mottles_at, plain_colour, regional_mottle, stoniness, swell_slope}
#import barchan::plants::with_plant_cover
#import barchan::sand::{sand_detail, sheen}
#import barchan::scene::{beyond_lattice, scene}

// As in `derived/texels.rs`.
const SANDY_DEPTHS = vec2(0.6, 1.5);
// Ground too steep to hold stones is pale rock, which is what makes a wall stand out.
const CLIFF = vec3(0.40, 0.37, 0.35);
// About the most by which the haze's colour and thickness change across a triangle.
const MAX_HAZE_STEP = vec4(0.015, 0.015, 0.015, 0.06);

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    @location(0) world: vec3<f32>,
    // Triangles at the horizon are thinner than a pixel, whose middle may lie far outside them.
    @location(1) @interpolate(perspective, centroid) haze: vec4<f32>,
    @location(2) @interpolate(perspective, centroid) regional: vec4<f32>,
    // Even then some adapters overshoot, so the haze is held near to that at one corner.
    @location(3) @interpolate(flat, either) corner_haze: vec4<f32>,
}

@vertex
fn vertex(@builtin(instance_index) instance: u32, @location(0) position: vec3<f32>) -> Fragment {
    let unmoved = folded(instance, position);
    var ground = on_brink(unmoved);
#ifdef BLOCK
    // Vertices beyond the block are pressed onto its edge. The nearest stay on top, and the rest drop to make its sides.
    let beyond = beyond_lattice(unmoved);
    ground = clamp(select(ground, unmoved, beyond > 0.0), -0.5 * scene.extent, 0.5 * scene.extent);
    let y = select(y_of(seen_height(ground)), scene.underside, beyond > 2.5 * spacing_at(ground));
#else
    let y = y_of(seen_height(ground));
#endif
    let world = vec3(ground.x, y, ground.y);
    let regional = regional_mottle(ground / scene.metre, spacing_at(ground) / scene.metre);
    let haze = haze_at(world);
    return Fragment(view.clip_from_world * vec4(world, 1.0), world, haze, regional, haze);
}

// The moves over the ground from one pixel to the next, and a pixel's mean size.
struct Footprint {
    across: vec2<f32>,
    down: vec2<f32>,
    size: f32,
}

// What a crease adds to the slope. It changes sign across the crease, within a pixel.
fn steepening(crease: Crease, footprint: Footprint) -> vec2<f32> {
    let pixel = abs(dot(crease.away, footprint.across)) + abs(dot(crease.away, footprint.down));
    return crease.away * crease.steepening * min(crease.distance / (0.75 * pixel), 1.0);
}

// The means over the footprint, which is long where the ground is seen edge on. `texels` is its mean size.
fn distant_at(ground: vec2<f32>, footprint: Footprint, texels: f32) -> Distant {
#ifdef FULL
    let long = select(footprint.across, footprint.down, length(footprint.down) > length(footprint.across));
    let level = log2(texels * max(0.3 * length(long) / footprint.size, 0.8));
    let inner = distant_texel(ground - 0.125 * long, level) + distant_texel(ground + 0.125 * long, level);
    return distant_of(0.25 * (inner + distant_texel(ground - 0.375 * long, level) + distant_texel(ground + 0.375 * long, level)));
#else
    return distant_of(distant_texel(ground, log2(texels)));
#endif
}

fn normal_of(slope: vec2<f32>) -> vec3<f32> {
    return normalize(vec3(-slope.x, 1.0, -slope.y));
}

// What the field has at one pixel.
struct Ground {
    point: vec2<f32>,
    slope: vec2<f32>,
    // As a multiple of the depth that is drawn as dust.
    sand_depth: f32,
    cover: f32,
    // How far the brink's sharpening has raised it, and how sharp any toe here is.
    brink_lift: f32,
    toe_jump: f32,
    air: Air,
    // Where a pixel spans several texels their means take over, by this share, or the desert would shimmer.
    afar: f32,
    distant: Distant,
}

// The ground with its stones, ripples and plants, before it is lit.
struct Soil {
    albedo: vec3<f32>,
    // It is added to the slope.
    bumps: vec2<f32>,
    // The shares of the pixel that are bare sand, and in a pebble's shadow.
    loose: f32,
    shadow: f32,
}

// Thin sand fills the gaps in the gravel before it covers the stones, and so does sand that is blowing over it.
fn dusted_share(ground: Ground, mottles: Mottles) -> f32 {
    let lying = 0.2 * saturate(ground.sand_depth) + 0.4 * smoothstep(0.45, 1.1, ground.sand_depth);
    let drifted = lying + 0.19 * sqrt(saturate(ground.air.flux));
    let uneven = 1.0 + 0.5 * mottles.broad.w + 0.6 * mottles.rough.x + 0.5 * mottles.specks.x;
    return saturate(0.11 + 0.05 * mottles.rough.z + drifted * uneven * (1.0 - ground.afar));
}

fn soil_of(ground: Ground, regional: vec4<f32>, footprint: Footprint, to_eye: vec3<f32>) -> Soil {
    let position = ground.point / scene.metre;
    let pixel = footprint.size / scene.metre;
    let mottles = mottles_at(position, regional, pixel);
    let frayed = ground.sand_depth * (1.0 + 0.3 * mottles.rough.x + 0.2 * (mottles.broad.w + mottles.specks.x));
    let sandy = mix(smoothstep(SANDY_DEPTHS.x, SANDY_DEPTHS.y, frayed), ground.distant.sandy, ground.afar);

    let cliff = smoothstep(0.3, 0.7, length(ground.slope)) * saturate(1.0 - 4.0 * (ground.toe_jump + ground.sand_depth));
    let rock = mix(plain_colour(position, mottles, pixel), CLIFF * (1.0 + 0.26 * mottles.rough.y), cliff * (1.0 - ground.afar));
    let plenty = 0.3 + 0.7 * stoniness(regional, mottles.broad) + 0.5 * mottles.rough.w;
    let pebbles = pebbles_at(position, plenty * saturate(1.0 - 0.7 * ground.sand_depth), to_eye, pixel);
    let bare = mix(mix(rock, scene.sand, dusted_share(ground, mottles)), scene.stones * pebbles.brightness, pebbles.body);
    let sand = sand_detail(position, ground.slope, footprint.across / scene.metre, footprint.down / scene.metre, pixel, mottles);
    var albedo = mix(bare, scene.sand * sand.tint, sandy);
    var loose = sandy;
#ifdef PLANTS
    let cover = mix(ground.cover, ground.distant.cover, ground.afar);
    albedo = with_plant_cover(albedo, cover, mottles, pixel);
    loose *= 1.0 - cover;
#endif
    let bumps = mix(pebbles.slope + 0.05 * mottles.rough.zw + swell_slope(position, pixel), loose * sand.slope, sandy);
    return Soil(albedo, bumps, loose, pebbles.shadow * (1.0 - sandy));
}

// The brightness of the ground that a face looks out on.
fn surroundings(point: vec2<f32>, normal: vec3<f32>) -> vec3<f32> {
#ifdef FULL
    let of_one_cell = log2(scene.whole.z * scene.texels.x);
    let near = distant_texel(point + 16.0 * normal.xz, of_one_cell + 3.2);
    let seen = distant_of(mix(near, distant_texel(point + 44.0 * normal.xz, of_one_cell + 4.6), 0.45));
#else
    let seen = Distant(0.7 * scene.to_sun.y, 0.7, 0.0, 0.0);
#endif
    let albedo = mix(scene.stones, scene.sand, 0.5 + 0.5 * seen.sandy);
    return albedo * scene.sunlight * (0.9 * seen.sunlight + 0.5 * scene.to_sun.y + 0.09);
}

fn lit(ground: Ground, soil: Soil, normal: vec3<f32>, to_eye: vec3<f32>, pixel: f32) -> vec3<f32> {
    let bumpy = normal_of(ground.slope * scene.vertical_scale + soil.bumps);
    let shine = sunshine(ground.air, ground.brink_lift, 0.015 + 0.12 * pixel) * smoothstep(-0.06, 0.02, dot(normal, scene.to_sun));
    let near_sunlit = facing_sun(dot(bumpy, scene.to_sun)) * shine * (1.0 - soil.shadow);
    let sunlit = mix(near_sunlit, facing_sun(ground.distant.sunlight), ground.afar);
    let reflected = (0.3 + 0.7 * soil.loose) * sheen(ground.point / scene.metre, bumpy, to_eye, pixel / scene.metre);
    // Less light finds its way into the depths of a shadow.
    let depth = ground.air.shadow_depth;
    let open = 1.0 - 0.22 * smoothstep(0.0, 1.0, depth / (1.5 + 0.5 * abs(depth))) * (1.0 - ground.afar);
    let to_sky = normal_of((ground.slope + 2.0 * soil.bumps) * (1.0 - ground.afar));
    let light = light_among(to_sky, sunlit * phase(to_eye, 1.0 - 0.6 * soil.loose), surroundings(ground.point, normal));
    return soil.albedo * open * light + scene.sunlight * sunlit * reflected;
}

fn top(in: Fragment, footprint: Footprint) -> vec3<f32> {
    let point = in.world.xz;
    let place = place_of(point);
    let texel = smooth_layer(place, GROUND);
    let brink = crease_at(place, BRINKS);
    let toe = crease_at(place, TOES);
    let air = air_at(place);
    let at_brink = steepening(brink, footprint);
    let slope = texel.xy - at_brink + steepening(toe, footprint);
    let lift = brink.lift - toe.lift;
    let texels = footprint.size * scene.whole.z * scene.texels.x;
    let afar = smoothstep(0.8, 1.8, texels);
    let distant = distant_at(point, footprint, texels);
    let ground = Ground(point, slope, (texel.z + lift) / scene.dust_depth, texel.w, brink.lift, toe.jump, air, afar, distant);

    let normal = normal_of(slope * scene.vertical_scale);
    let to_eye = normalize(view.world_position - in.world);
    let soil = soil_of(ground, in.regional, footprint, to_eye);
    let haze = clamp(in.haze, in.corner_haze - MAX_HAZE_STEP, in.corner_haze + MAX_HAZE_STEP);
    var colour = finished(lit(ground, soil, normal, to_eye, footprint.size), haze);

#ifdef PAINT_SHELTER
    // The step at a brink brings the outline onto it.
    let near_shelter = smoothstep(-0.076, -0.04, air.overlay / place.crease_reach);
    colour = with_shelter(colour, point, air.overlay + 0.7 * dot(at_brink, scene.downwind) * near_shelter);
#else ifdef PAINT_CONTOURS
    colour = on_lattice(colour, contour_colour(air.overlay + 0.3 * lift, dot(normal, scene.to_sun)), in);
#else ifdef PAINT_SCALE
    colour = on_lattice(colour, scale_colour(air.overlay, dot(normal, scene.to_sun)), in);
#endif
    return colour;
}

// Values are painted where they were worked out, and nowhere else.
fn on_lattice(plain: vec3<f32>, painted: vec3<f32>, in: Fragment) -> vec3<f32> {
    return select(plain, painted, beyond_lattice(in.world.xz) <= 0.0);
}

// The cut face: sand above layered rock.
fn side(in: Fragment, pixel: f32) -> vec3<f32> {
    let place = place_of(in.world.xz);
    let sand_depth = linear_layer(place, GROUND).z + crease_at(place, BRINKS).lift - crease_at(place, TOES).lift;
    let above_rock = in.world.y - y_of(height_at(place) - sand_depth + 0.6 * scene.dust_depth);
    let beds = value_noise(vec2((in.world.x + in.world.z) / 90.0, in.world.y * 9.0 / scene.underside)).x;
    let rock = scene.stones * (0.62 + 0.3 * beds) * mix(1.0, 0.7, saturate(in.world.y / scene.underside));
    let share = in.world.xz / scene.extent;
    let outward = select(vec2(0.0, sign(share.y)), vec2(sign(share.x), 0.0), abs(share.x) > abs(share.y));
    // It is a diagram, so it is lit evenly wherever the sun is.
    let light = 0.75 + 0.25 * dot(outward, scene.to_sun.xz);
    return tone_mapped(mix(rock, scene.sand, smoothstep(-0.5 * pixel, 0.5 * pixel, above_rock)) * light);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let across = dpdx(in.world);
    let down = dpdy(in.world);
    let pixel = sqrt(length(across) * length(down));
    var colour = top(in, Footprint(across.xz, down.xz, pixel));
#ifdef BLOCK
    let facet = cross(across, down);
    if abs(facet.y) < 0.05 * length(facet) && beyond_lattice(in.world.xz) > -pixel {
        colour = side(in, pixel);
    }
#endif
    return vec4(colour, 1.0);
}
