//! The desert in 3D: hands each frame's textures to the material that displaces and shades the mesh.

use bevy::asset::{RenderAssetUsages, uuid_handle};
use bevy::camera::visibility::NoFrustumCulling;
use bevy::image::{ImageAddressMode, ImageSampler, ImageSamplerDescriptor};
use bevy::prelude::*;
use bevy::render::render_resource::{AsBindGroup, Extent3d, ShaderType, TextureDimension, TextureFormat};
use bevy::shader::ShaderRef;
use rand::{RngExt, SeedableRng};

use super::block::{Block, downwind};
use super::camera::Rig;
use super::desert::Desert;
use super::overlay::Overlay;
use super::preferences::Preferences;
use super::{Quality, mesh};
use crate::live::{SUN_ELEVATION_DEG, SUN_FROM_DEG};
use crate::sim::Grid;
use crate::sim::random::Stream;

const SHADER: Handle<Shader> = uuid_handle!("6f0c1d52-8a3e-4b7f-9c21-5d4e7a90b3c8");
/// As in `terrain.wgsl`.
const NOISE_TEXELS: usize = 256;

pub(super) fn plugin(app: &mut App) {
    let shader = Shader::from_wgsl(include_str!("../../shaders/terrain.wgsl"), "terrain.wgsl");
    // A fixed id cannot be stale, which is the only way that inserting fails.
    let _ = app.world_mut().resource_mut::<Assets<Shader>>().insert(&SHADER, shader);
    app.add_plugins(MaterialPlugin::<TerrainMaterial>::default())
        .init_resource::<Block>()
        .add_systems(Startup, spawn)
        .add_systems(Update, (upload, dress).chain());
}

/// As in `terrain.wgsl`.
#[derive(ShaderType, Clone, Default)]
struct Look {
    sun: Vec3,
    vertical_scale: f32,
    extent: Vec2,
    lowest: f32,
    highest: f32,
    datum: f32,
    base: f32,
    contour_interval: f32,
    overlay: u32,
    focus_distance: f32,
    summit: f32,
    columns: Vec2,
    shift: f32,
}

#[derive(Asset, TypePath, AsBindGroup, Clone, Default)]
struct TerrainMaterial {
    #[uniform(0)]
    look: Look,
    #[texture(1, sample_type = "float", filterable = false)]
    heights: Handle<Image>,
    #[texture(2)]
    #[sampler(3)]
    surface: Handle<Image>,
    #[texture(4)]
    light: Handle<Image>,
    #[texture(5)]
    #[sampler(6)]
    noise: Handle<Image>,
    #[texture(7)]
    colour_map: Handle<Image>,
}

impl Material for TerrainMaterial {
    fn vertex_shader() -> ShaderRef {
        SHADER.into()
    }

    fn fragment_shader() -> ShaderRef {
        SHADER.into()
    }

    // Shadows come ready-made with each frame, so the displaced mesh is drawn only once.
    fn enable_prepass() -> bool {
        false
    }

    fn enable_shadows() -> bool {
        false
    }
}

/// Draws one field. There are always two, and the second has no mesh until it is needed.
#[derive(Component, Default)]
struct Terrain {
    field: usize,
    frames_shown: u64,
    texels: UVec2,
    /// In the order of `Overlay::ALL`.
    colour_maps: Vec<Handle<Image>>,
}

fn image<T: bytemuck::Pod>(grid: &Grid<T>, format: TextureFormat) -> Image {
    let size = Extent3d { width: grid.width() as u32, height: grid.height() as u32, depth_or_array_layers: 1 };
    let bytes = bytemuck::cast_slice(grid.cells()).to_vec();
    Image::new(size, TextureDimension::D2, bytes, format, RenderAssetUsages::RENDER_WORLD)
}

fn spawn(mut commands: Commands, mut images: ResMut<Assets<Image>>, mut materials: ResMut<Assets<TerrainMaterial>>) {
    let mut random = Stream::seed_from_u64(0);
    let mut noise =
        image(&Grid::from_fn(NOISE_TEXELS, NOISE_TEXELS, |_, _| random.random::<u32>()), TextureFormat::Rgba8Unorm);
    let mut repeating = ImageSamplerDescriptor::linear();
    repeating.set_address_mode(ImageAddressMode::Repeat);
    noise.sampler = ImageSampler::Descriptor(repeating);
    let colour_maps = Overlay::ALL.map(|overlay| {
        let colours = Grid::from_fn(256, 1, |step, _| {
            let [red, green, blue] = overlay.colour(step as f64 / 255.0);
            [red, green, blue, 255]
        });
        images.add(image(&colours, TextureFormat::Rgba8UnormSrgb))
    });
    let noise = images.add(noise);
    for field in 0..2 {
        commands.spawn((
            Terrain { field, colour_maps: colour_maps.to_vec(), ..default() },
            MeshMaterial3d(materials.add(TerrainMaterial { noise: noise.clone(), ..default() })),
            Transform::default(),
            Visibility::default(),
            NoFrustumCulling,
        ));
    }
}

fn upload(
    desert: NonSend<Desert>,
    terrains: Query<(Entity, &mut Terrain, &MeshMaterial3d<TerrainMaterial>)>,
    (quality, mut block): (Res<Quality>, ResMut<Block>),
    (mut images, mut meshes): (ResMut<Assets<Image>>, ResMut<Assets<Mesh>>),
    mut materials: ResMut<Assets<TerrainMaterial>>,
    mut commands: Commands,
) {
    block.follow(&desert);
    for (entity, mut terrain, material) in terrains {
        if std::mem::replace(&mut terrain.frames_shown, desert.frames_received) == desert.frames_received {
            continue;
        }
        let (Some(frame), Some(mut material)) = (desert.frames.get(terrain.field), materials.get_mut(material)) else {
            terrain.texels = UVec2::ZERO;
            commands.entity(entity).remove::<Mesh3d>();
            continue;
        };
        let texels = UVec2::new(frame.heights.width() as u32, frame.heights.height() as u32);
        let is_resized = std::mem::replace(&mut terrain.texels, texels) != texels;
        if is_resized {
            let most_quads = match *quality {
                Quality::Full => 768,
                Quality::Still => 288,
                Quality::Light => 160,
            };
            commands.entity(entity).insert(Mesh3d(meshes.add(mesh::block(texels.min(UVec2::splat(most_quads))))));
        }
        let TerrainMaterial { heights, surface, light, .. } = &mut *material;
        for (handle, image) in [
            (heights, image(&frame.heights, TextureFormat::R32Float)),
            (surface, image(&frame.surface, TextureFormat::Rgba8Unorm)),
            (light, image(&frame.light, TextureFormat::Rgba8Unorm)),
        ] {
            // An image that is resized in place can stay stale in its material.
            if is_resized {
                *handle = images.add(image);
            } else {
                let _ = images.insert(&*handle, image);
            }
        }
    }
}

fn dress(
    terrains: Query<(&Terrain, &MeshMaterial3d<TerrainMaterial>)>,
    (preferences, block, rig): (Res<Preferences>, Res<Block>, Res<Rig>),
    (desert, window): (NonSend<Desert>, Single<&Window>),
    mut materials: ResMut<Assets<TerrainMaterial>>,
) {
    let [east, south] = (-downwind(SUN_FROM_DEG)).to_array();
    let sun = Vec3::new(east, SUN_ELEVATION_DEG.to_radians().tan(), south).normalize();
    let border = if desert.frames.len() > 1 { rig.scene.max.x } else { f32::MAX };
    for (terrain, material) in terrains {
        let Some(frame) = desert.frames.get(terrain.field) else { continue };
        let Some(mut material) = materials.get_mut(material) else { continue };
        material.colour_map = terrain.colour_maps[preferences.overlay as usize].clone();
        material.look = Look {
            sun,
            vertical_scale: preferences.vertical_scale,
            extent: block.extent,
            lowest: block.mapped_heights.0,
            highest: block.mapped_heights.1,
            datum: block.datum,
            base: -0.03 * block.extent.max_element() - 2.0 * preferences.vertical_scale,
            contour_interval: block.contour_interval,
            overlay: preferences.overlay as u32,
            focus_distance: rig.shown.distance(),
            summit: frame.highest,
            columns: if terrain.field == 0 { Vec2::new(0.0, border) } else { Vec2::new(border, f32::MAX) },
            shift: 2.0 * terrain.field as f32 * rig.scene.width() / window.physical_width().max(1) as f32,
        };
    }
}
