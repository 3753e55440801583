// What every shader is given. Lengths are in cell sides; x is east, y is up, z is south. Colours are linear.

#define_import_path barchan::scene

const TAU: f32 = 6.2831853;

struct Scene {
    to_sun: vec3<f32>,
    vertical_scale: f32,
    // On a surface that faces the sun.
    sunlight: vec3<f32>,
    // The height that is drawn at y = 0.
    datum: f32,
    // On level ground.
    skylight: vec3<f32>,
    // The y of the block's underside.
    underside: f32,
    zenith: vec3<f32>,
    haze_distance: f32,
    horizon: vec3<f32>,
    // Nothing is drawn beyond this, and no wind shadow beyond the next.
    range: f32,
    // Of the air round the sun.
    glow: vec3<f32>,
    shelter_range: f32,
    sand: vec3<f32>,
    // Sand about this thin is drawn as dust.
    dust_depth: f32,
    stones: vec3<f32>,
    // The length by which ripples, pebbles and plants are sized.
    metre: f32,
    // Where detail is measured from. Its y is the height above the ground near it.
    viewpoint: vec3<f32>,
    mean_height: f32,
    // The north-west corner of the ground that the textures cover, and one over its size.
    whole: vec4<f32>,
    close_up: vec4<f32>,
    // The lattice's size, and the textures'.
    extent: vec2<f32>,
    texels: vec2<f32>,
    // How far a crease is felt, in the whole and in the close-up.
    crease_reaches: vec2<f32>,
    // The values at the two ends of the overlay's gradient.
    overlay_range: vec2<f32>,
    downwind: vec2<f32>,
    // The wind's speed as a multiple of the usual, and a clock that runs at that pace.
    wind_pace: f32,
    seconds: f32,
    contour_interval: f32,
    // 1 if the desert repeats, and otherwise 0.
    wraps: f32,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> scene: Scene;

// The distance that sets the level of detail. It is the same for every camera.
fn remoteness(ground: vec2<f32>) -> f32 {
    return length(vec3(ground - scene.viewpoint.xz, scene.viewpoint.y));
}

// How far `ground` lies outside the lattice. It is negative inside.
fn beyond_lattice(ground: vec2<f32>) -> f32 {
    let beyond = abs(ground) - 0.5 * scene.extent;
    return max(beyond.x, beyond.y);
}

fn turned_left(way: vec2<f32>) -> vec2<f32> {
    return vec2(way.y, -way.x);
}
