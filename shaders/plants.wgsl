// How plants follow the cover layer. `shrubs.wgsl`, `grass.wgsl` and `plant_shadows.wgsl` draw them.

#define_import_path barchan::plants

#import barchan::field::{distant_of, distant_texel}
#import barchan::noise::mottle
#import barchan::scatter::Scattered
#import barchan::scene::scene

const GRASS: vec3<f32> = vec3(0.155, 0.16, 0.065);
const LEAF: vec3<f32> = vec3(0.115, 0.125, 0.055);
const STRAW: vec3<f32> = vec3(0.37, 0.29, 0.15);
const DEAD_WOOD: vec3<f32> = vec3(0.16, 0.115, 0.08);

struct Plant {
    // In cells. It is 0 where there is none.
    radius: f32,
    // The share of its height that is under the sand.
    buried: f32,
    // 0 when green, and 1 when dead.
    dryness: f32,
    // How far its top is bent over, as a share of its height.
    lean: vec2<f32>,
}

fn is_grass(thing: Scattered) -> bool {
    return thing.spacing < scene.metre;
}

// Each plant needs its own share of cover. It grows as the cover passes that, and dries as the cover falls back.
fn plant_of(thing: Scattered) -> Plant {
    let here = distant_of(distant_texel(thing.ground, 0.0));
    let spacing_m = thing.spacing / scene.metre;
    let thicket = mottle(thing.ground / scene.metre, select(31.0, 2.3, is_grass(thing)), 0.0).x;
    let need = 0.03 + thing.random.x * select(2.1 - 3.6 * thicket, 1.0 - thicket, is_grass(thing));
    let vigour = smoothstep(0.0, 0.3, here.cover - need);
    let radius_m = select(0.42 * pow(spacing_m, 0.6), 0.24, is_grass(thing)) * (0.5 + 0.8 * thing.random.y * thing.random.y);
    // Gusts run down the wind. The frequency fits the clock's period.
    let downwind_m = dot(thing.ground, scene.downwind) / scene.metre;
    let gust = sin(6.2831853 * (0.75 * scene.seconds + thing.random.z * 0.3) - downwind_m / 3.0);
    let lean = scene.downwind * min(scene.wind_pace, 2.0) * (0.36 + 0.09 * gust);
    let dryness = saturate(1.0 - 1.2 * vigour + 0.5 * here.burial + 0.3 * thing.random.w);
    return Plant(radius_m * scene.metre * sqrt(vigour) * thing.presence, 0.55 * here.burial, dryness, lean);
}

// `soil` with the plants that are too small or too far to stand up. `broad` and `rough` are coarse and fine noise.
fn with_plant_cover(soil: vec3<f32>, cover: f32, broad: vec4<f32>, rough: vec4<f32>, pixel: f32) -> vec3<f32> {
    let sward = mix(STRAW * 0.8, GRASS, saturate(0.1 + 0.55 * cover + 0.55 * broad.y + 0.7 * rough.w)) * (1.0 + 0.7 * rough.y);
    // From close by there is soil to see between the tufts.
    let shown = mix(0.45, 1.0, smoothstep(0.015, 0.12, pixel));
    return mix(soil, sward, shown * saturate(cover * (0.86 + 0.25 * broad.z) + 0.9 * rough.x * sqrt(cover)));
}
