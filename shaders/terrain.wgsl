// The ground: sand and stones out to the haze, or as a solid block with layered rock in its sides.

#import bevy_pbr::mesh_view_bindings::view
#import barchan::field::{AIR, BRINKS, Crease, Distant, GROUND, TOES, air_at, crease_at, distant_of, distant_texel}
#import barchan::field::{height_at, linear_layer, place_of, smooth_layer, sunshine, y_of}
#import barchan::ground::{folded, on_brink, seen_height, spacing_at}
#import barchan::lighting::{facing_sun, finished, haze_at, light_among, phase, tone_mapped}
#import barchan::noise::value_noise
#import barchan::overlays::{contour_colour, scale_colour, with_shelter}
#import barchan::plain::{mottles_at, plain_colour, regional_mottle, stoniness, swell_slope}
#import barchan::plants::with_plant_cover
#import barchan::sand::{sand_detail, sheen}
#import barchan::scene::{beyond_lattice, scene}
#import barchan::pebbles::pebbles_at

// As in `derived/texels.rs`.
const SANDY_DEPTHS = vec2(0.6, 1.5);
// Ground too steep to hold stones is pale rock, which is what makes a wall stand out.
const CLIFF = vec3(0.40, 0.37, 0.35);

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    @location(0) world: vec3<f32>,
    // Triangles at the horizon are thinner than a pixel, whose middle may lie far outside them.
    @location(1) @interpolate(perspective, centroid) haze: vec4<f32>,
    @location(2) @interpolate(perspective, centroid) regional: vec4<f32>,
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
    return Fragment(view.clip_from_world * vec4(world, 1.0), world, haze_at(world), regional);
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

// The brightness of the ground that a face looks out on.
fn surroundings(ground: vec2<f32>, normal: vec3<f32>) -> vec3<f32> {
    var seen = vec2(scene.to_sun.y, 0.7);
#ifdef FULL
    let level = log2(scene.whole.z * scene.texels.x);
    let near = distant_texel(ground + 16.0 * normal.xz, level + 3.2);
    let far = distant_texel(ground + 44.0 * normal.xz, level + 4.6);
    seen = 0.55 * near.xy + 0.45 * far.xy;
#else
    seen.x *= 0.7;
#endif
    return mix(scene.stones, scene.sand, 0.5 + 0.5 * seen.y) * scene.sunlight * (0.9 * seen.x + 0.5 * scene.to_sun.y + 0.09);
}

fn top(in: Fragment, footprint: Footprint) -> vec3<f32> {
    let ground = in.world.xz;
    let place = place_of(ground);
    let texel = smooth_layer(place, GROUND);
    let brink = crease_at(place, BRINKS);
    let toe = crease_at(place, TOES);
    let air = air_at(place);
    let at_brink = steepening(brink, footprint);
    let slope = texel.xy - at_brink + steepening(toe, footprint);
    let lift = brink.lift - toe.lift;
    let normal = normal_of(slope * scene.vertical_scale);

    // Where a pixel spans several texels, their means take over, or the desert would shimmer.
    let texels = footprint.size * scene.whole.z * scene.texels.x;
    let afar = smoothstep(0.8, 1.8, texels);
    let distant = distant_at(ground, footprint, texels);

    let position = ground / scene.metre;
    let pixel = footprint.size / scene.metre;
    let mottles = mottles_at(position, in.regional, pixel);
    let broad = mottles.broad;
    let rough = mottles.rough;
    let depth = (texel.z + lift) / scene.dust_depth;
    let sandy = mix(smoothstep(SANDY_DEPTHS.x, SANDY_DEPTHS.y, depth * (1.0 + 0.3 * rough.x + 0.2 * broad.w + 0.2 * mottles.specks.x)), distant.sandy, afar);

    // Thin sand fills the gaps in the gravel before it covers the stones, and so does sand that is blowing over it.
    let drifted = 0.25 * saturate(depth) + 0.35 * smoothstep(0.45, 1.1, depth) + 0.3 * sqrt(saturate(air.flux));
    let dusted = 0.13 + 0.05 * rough.z + drifted * (1.0 + 0.5 * broad.w + 0.6 * rough.x + 0.5 * mottles.specks.x) * (1.0 - afar);
    let cliff = smoothstep(0.3, 0.7, length(slope)) * saturate(1.0 - 4.0 * (toe.jump + depth)) * (1.0 - afar);
    let rock = mix(plain_colour(position, mottles, pixel), CLIFF * (1.0 + 0.26 * rough.y), cliff);
    let to_eye = normalize(view.world_position - in.world);
    let plenty = (0.3 + 0.7 * stoniness(mottles.regional, broad) + 0.5 * rough.w) * saturate(1.0 - 0.7 * depth);
    let stones = pebbles_at(position, plenty, to_eye, pixel);
    let bare = mix(mix(rock, scene.sand, saturate(dusted)), scene.stones * stones.brightness, stones.body);
    let detail = sand_detail(position, slope, footprint.across / scene.metre, footprint.down / scene.metre, pixel, mottles);
    var albedo = mix(bare, scene.sand * detail.tint, sandy);
    var loose = sandy;
#ifdef PLANTS
    let cover = mix(texel.w, distant.cover, afar);
    albedo = with_plant_cover(albedo, cover, mottles, pixel);
    loose *= 1.0 - cover;
#endif

    let bumps = mix(stones.slope + 0.05 * rough.zw + swell_slope(position, pixel), loose * detail.slope, sandy);
    let bumpy = normal_of(slope * scene.vertical_scale + bumps);
    let shine = sunshine(air, brink.lift, 0.015 + 0.12 * footprint.size) * smoothstep(-0.06, 0.02, dot(normal, scene.to_sun));
    let near_sunlit = facing_sun(dot(bumpy, scene.to_sun)) * shine * (1.0 - stones.shadow * (1.0 - sandy));
    let sunlit = mix(near_sunlit, facing_sun(distant.sunlight), afar);
    let reflected = (0.3 + 0.7 * loose) * sheen(position, bumpy, to_eye, pixel);
    // Less light finds its way into the depths of a shadow.
    let open = 1.0 - 0.22 * smoothstep(0.0, 1.0, air.shadow_depth / (1.5 + 0.5 * abs(air.shadow_depth))) * (1.0 - afar);
    let light = open * light_among(normal_of((slope + 2.0 * bumps) * (1.0 - afar)), sunlit * phase(to_eye, 1.0 - 0.6 * loose), surroundings(ground, normal));
    let lit = albedo * light + scene.sunlight * sunlit * reflected;
    var colour = finished(lit, in.haze);

#ifdef PAINT_SHELTER
    // The step at a brink brings the outline onto it.
    let near_shelter = smoothstep(-0.076, -0.04, air.overlay / place.crease_reach);
    colour = with_shelter(colour, ground, air.overlay + 0.7 * dot(at_brink, scene.downwind) * near_shelter);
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
