//! Copies of the field cameras that draw one frame off screen.

use bevy::asset::RenderAssetUsages;
use bevy::camera::visibility::RenderLayers;
use bevy::camera::{CameraOutputMode, MsaaWriteback, RenderTarget, Viewport};
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::ecs::query::QueryData;
use bevy::ecs::system::SystemParam;
use bevy::light::cluster::ClusterConfig;
use bevy::prelude::*;
use bevy::render::render_resource::{BlendState, Extent3d, TextureDimension, TextureFormat, TextureUsages};
use bevy::render::view::NoIndirectDrawing;

use crate::viewer::fields::Field;
use crate::viewer::scene::FieldCamera;

#[derive(Component)]
pub(super) struct PictureCamera;

/// What a copy takes from its field's camera.
#[derive(QueryData)]
struct Original {
    parent: &'static ChildOf,
    transform: &'static Transform,
    projection: &'static Projection,
    layers: &'static RenderLayers,
    antialiasing: &'static Msaa,
    tonemapping: &'static Tonemapping,
    dither: &'static DebandDither,
}

#[derive(SystemParam)]
pub(super) struct PictureCameras<'w, 's> {
    originals: Query<'w, 's, Original, With<FieldCamera>>,
    fields: Query<'w, 's, &'static Field>,
    images: ResMut<'w, Assets<Image>>,
    commands: Commands<'w, 's>,
}

impl PictureCameras<'_, '_> {
    /// Returns the image that they draw in this frame. By default they antialias as the window does.
    pub fn spawn(&mut self, size: UVec2, antialiasing: Option<Msaa>) -> Handle<Image> {
        let target = self.images.add(target_image(size));
        let rects = field_rects(size, self.fields.iter().len());
        for original in &self.originals {
            let field = self.fields.get(original.parent.parent()).ok();
            let Some((index, rect)) = field.and_then(|field| Some((field.index, rects.get(field.index)?))) else {
                continue;
            };
            let camera = Camera {
                order: index as isize,
                viewport: Some(Viewport { physical_position: rect.min, physical_size: rect.size(), ..default() }),
                clear_color: Color::BLACK.into(),
                // Each camera copies its own viewport to the image.
                output_mode: CameraOutputMode::Write {
                    blend_state: Some(BlendState::REPLACE),
                    clear_color: ClearColorConfig::None,
                },
                msaa_writeback: MsaaWriteback::Off,
                ..default()
            };
            self.commands.spawn((
                (PictureCamera, Camera3d::default(), camera, RenderTarget::from(target.clone())),
                (original.parent.clone(), *original.transform, original.projection.clone(), original.layers.clone()),
                (antialiasing.unwrap_or(*original.antialiasing), *original.tonemapping, *original.dither),
                (ClusterConfig::None, NoIndirectDrawing),
            ));
        }
        target
    }
}

fn target_image(size: UVec2) -> Image {
    let size = Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 };
    let mut image =
        Image::new_uninit(size, TextureDimension::D2, TextureFormat::Rgba8UnormSrgb, RenderAssetUsages::default());
    image.texture_descriptor.usage |= TextureUsages::RENDER_ATTACHMENT;
    image
}

/// Each field's share of a picture, from the left.
pub(in crate::viewer) fn field_rects(size: UVec2, fields: usize) -> Vec<URect> {
    let edge = |index: usize| size.x * index as u32 / fields as u32;
    (0..fields).map(|index| URect::new(edge(index), 0, edge(index + 1), size.y)).collect()
}

pub(super) fn despawn_picture_cameras(cameras: Query<Entity, With<PictureCamera>>, mut commands: Commands) {
    cameras.iter().for_each(|camera| commands.entity(camera).despawn());
}
