// Where stones lie, and how large they are. `stone_facets.wgsl` and `small_shadows.wgsl` draw them.

#define_import_path barchan::stones

#import barchan::field::{GROUND, TOES, crease_at, linear_layer, place_of}
#import barchan::noise::mottle
#import barchan::plain::{regional_mottle, stoniness}
#import barchan::scatter::Scattered
#import barchan::scene::scene

// In cells. It is 0 where there is none, and a stone shrinks from sight as sand covers it.
fn stone_radius(thing: Scattered) -> f32 {
    let position = thing.ground / scene.metre;
    let spacing_m = thing.spacing / scene.metre;
    let plenty = stoniness(regional_mottle(position, 0.0), 1.3 * mottle(position, 5.0 * spacing_m, 0.0));
    let share = (0.15 + plenty * plenty) * 1.2 * pow(spacing_m, -0.2);
    let radius_m = 0.058 * pow(spacing_m, 0.62) * (0.55 + 1.3 * pow(thing.random.y, 4.0));
    let place = place_of(thing.ground);
    let ground = linear_layer(place, GROUND);
    let exposed = 1.0 - smoothstep(0.45, 0.9, (ground.z - crease_at(place, TOES).lift) / scene.dust_depth);
    return step(thing.random.x, share) * radius_m * scene.metre * exposed * thing.presence;
}
