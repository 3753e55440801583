//! Hands each new surface to the graphics card, and makes the textures that all fields share.

use std::collections::HashMap;

use bevy::asset::RenderAssetUsages;
use bevy::image::{ImageAddressMode, ImageSampler, ImageSamplerDescriptor};
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};
use rand::{RngExt, SeedableRng};

use crate::derived::Region;
use crate::sim::Grid;
use crate::sim::random::Stream;
use crate::viewer::fields::DrawnSurface;
use crate::viewer::overlay::Overlay;

/// As in `noise.wgsl`.
const NOISE_TEXELS: usize = 256;
const GRADIENT_TEXELS: usize = 256;

#[derive(Resource)]
pub(super) struct SharedTextures {
    pub noise: Handle<Image>,
    pub gradients: HashMap<Overlay, Handle<Image>>,
}

impl FromWorld for SharedTextures {
    fn from_world(world: &mut World) -> Self {
        let mut images = world.resource_mut::<Assets<Image>>();
        let gradient =
            |overlay: Overlay| Some((overlay, images.add(gradient_image(overlay.style().paint.gradient()?))));
        let gradients = Overlay::ALL.into_iter().filter_map(gradient).collect();
        Self { noise: images.add(noise_image()), gradients }
    }
}

/// A field's `Texels` on the graphics card.
#[derive(Component, Clone)]
pub(super) struct FieldTextures {
    pub heights: Handle<Image>,
    pub layers: Handle<Image>,
    pub distant: Handle<Image>,
    /// What they were made for: the whole, and whether there is a close-up.
    layout: (Region, bool),
}

/// An image of `grids`, which are its layers or its mipmaps as the caller then says.
fn image<T: bytemuck::Pod>(grids: &[Grid<T>], format: TextureFormat, wraps: bool) -> Image {
    let size = Extent3d { width: grids[0].width() as u32, height: grids[0].height() as u32, depth_or_array_layers: 1 };
    let mut sampler = ImageSamplerDescriptor::linear();
    sampler.set_address_mode(if wraps { ImageAddressMode::Repeat } else { ImageAddressMode::ClampToEdge });
    Image {
        data: Some(Vec::from_iter(grids.iter().map(|grid| bytemuck::cast_slice::<T, u8>(grid.cells()))).concat()),
        sampler: ImageSampler::Descriptor(sampler),
        ..Image::new_uninit(size, TextureDimension::D2, format, RenderAssetUsages::RENDER_WORLD)
    }
}

fn noise_image() -> Image {
    let mut random = Stream::seed_from_u64(0);
    image(&[Grid::from_fn(NOISE_TEXELS, NOISE_TEXELS, |_, _| random.random::<u32>())], TextureFormat::Rgba8Unorm, true)
}

fn gradient_image(gradient: colorous::Gradient) -> Image {
    let colours = Grid::from_fn(GRADIENT_TEXELS, 1, |texel, _| {
        let [red, green, blue] = gradient.eval_rational(texel, GRADIENT_TEXELS).as_array();
        [red, green, blue, 255]
    });
    image(&[colours], TextureFormat::Rgba8UnormSrgb, false)
}

pub(super) fn upload_surfaces(
    fields: Query<(Entity, &DrawnSurface, Option<&FieldTextures>), Changed<DrawnSurface>>,
    mut images: ResMut<Assets<Image>>,
    mut commands: Commands,
) -> Result {
    for (entity, DrawnSurface { surface, texels, .. }, old) in fields {
        let (layout, wraps) = ((surface.region, surface.close_up.is_some()), surface.region.wraps);
        let heights = image(std::slice::from_ref(&texels.heights), TextureFormat::R32Float, wraps);
        let mut layers = image(&texels.layers, TextureFormat::Rgba16Float, wraps);
        layers.texture_descriptor.size.depth_or_array_layers = texels.layers.len() as u32;
        let mut distant = image(&texels.distant, TextureFormat::Rgba8Unorm, wraps);
        distant.texture_descriptor.mip_level_count = texels.distant.len() as u32;

        // Bevy writes only the first mipmap of an image that is replaced, and may leave a resized one stale.
        let distant = images.add(distant);
        let textures = match old.filter(|old| old.layout == layout) {
            Some(old) => {
                images.insert(&old.heights, heights)?;
                images.insert(&old.layers, layers)?;
                FieldTextures { distant, ..old.clone() }
            }
            None => FieldTextures { heights: images.add(heights), layers: images.add(layers), distant, layout },
        };
        commands.entity(entity).insert(textures);
    }
    Ok(())
}
