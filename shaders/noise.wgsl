// Random values for detail that is finer than the lattice.

#define_import_path barchan::noise

@group(#{MATERIAL_BIND_GROUP}) @binding(5) var noise_texels: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(6) var repeated: sampler;

const NOISE_TEXELS: f32 = 256.0;

// Four random values, 0 to 1, for each square of a unit grid.
fn white_noise(position: vec2<f32>) -> vec4<f32> {
    return textureLoad(noise_texels, vec2<i32>(floor(position)) & vec2(i32(NOISE_TEXELS) - 1), 0);
}

// The same, interpolated.
fn value_noise(position: vec2<f32>) -> vec4<f32> {
    return textureSampleLevel(noise_texels, repeated, position / NOISE_TEXELS, 0.0);
}

// Four smooth random values, -0.5 to 0.5, that vary over `size` cells. Their grid is turned, so that it does not show.
fn mottle(position: vec2<f32>, size: f32) -> vec4<f32> {
    let turned = vec2(0.8 * position.x + 0.6 * position.y, 0.8 * position.y - 0.6 * position.x);
    return value_noise(turned / size) - 0.5;
}

// 1 for detail of `size`, falling to 0 before it is smaller than a `pixel` and would shimmer. Both are in cells.
fn visible(size: f32, pixel: f32) -> f32 {
    return 1.0 - smoothstep(0.5 * size, 1.5 * size, pixel);
}
