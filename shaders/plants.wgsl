// How plants follow the cover layer. `shrubs.wgsl`, `grass.wgsl` and `small_shadows.wgsl` draw them.

#define_import_path barchan::plants

#import barchan::field::{distant_of, distant_texel}
#import barchan::noise::mottle
#import barchan::plain::Mottles
#import barchan::scatter::Scattered
#import barchan::scene::{TAU, scene}

const GRASS: vec3<f32> = vec3(0.17, 0.17, 0.065);
// Grass from above, with its own shade in it.
const SWARD: vec3<f32> = vec3(0.122, 0.142, 0.052);
const LEAF: vec3<f32> = vec3(0.125, 0.13, 0.05);
const STRAW: vec3<f32> = vec3(0.45, 0.335, 0.16);
const DEAD_WOOD: vec3<f32> = vec3(0.19, 0.13, 0.075);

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
    let need = 0.03 + thing.random.x * select(2.1 - 3.6 * thicket, 1.25 - 1.8 * thicket, is_grass(thing));
    let vigour = smoothstep(0.0, 0.3, here.cover - need);
    let radius_m = select(0.4 * pow(spacing_m, 0.6), 0.27, is_grass(thing)) * (0.5 + 0.8 * thing.random.y * thing.random.y);
    // Gusts run down the wind. The frequency fits the clock's period.
    let downwind_m = dot(thing.ground, scene.downwind) / scene.metre;
    let gust = sin(TAU * (0.75 * scene.seconds + thing.random.z * 0.3) - downwind_m / 3.0);
    let lean = scene.downwind * min(scene.wind_pace, 2.0) * (0.36 + 0.09 * gust);
    let dryness = saturate(1.0 - 1.2 * vigour + 0.5 * here.burial + 0.3 * thing.random.w);
    return Plant(radius_m * scene.metre * sqrt(vigour) * thing.presence, 0.45 * here.burial, dryness, lean);
}

// `soil` with the plants that are too small or too far to stand up: a speckle of tufts and their shadows.
fn with_plant_cover(soil: vec3<f32>, cover: f32, mottles: Mottles, pixel: f32) -> vec3<f32> {
    let land = 0.9 * mottles.regional + 0.6 * mottles.broad + 0.4 * mottles.rough + 0.45 * mottles.specks;
    let sward = mix(0.62 * STRAW, SWARD, saturate(0.25 + 0.62 * cover + 0.7 * land.y));
    let shaded = 1.0 - 0.55 * smoothstep(0.0, 0.6, mottles.specks.y + 0.5 * mottles.rough.y + 0.3 * land.y);
    // From close by there is soil to see between the tufts.
    let shown = mix(0.35, 1.0, smoothstep(0.015, 0.1, pixel));
    return mix(soil, shaded * sward, shown * saturate(0.97 * cover + (0.3 * land.z + 0.6 * mottles.specks.z) * sqrt(cover)));
}
