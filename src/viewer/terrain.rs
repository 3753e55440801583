//! The desert in 3D: hands each frame's textures to the material that displaces and shades the mesh.

use bevy::asset::{RenderAssetUsages, uuid_handle};
use bevy::camera::visibility::NoFrustumCulling;
use bevy::image::{ImageAddressMode, ImageSampler, ImageSamplerDescriptor};
use bevy::prelude::*;
use bevy::render::render_resource::{AsBindGroup, Extent3d, ShaderType, TextureDimension, TextureFormat};
use bevy::shader::ShaderRef;
use rand::{RngExt, SeedableRng};

use super::camera::Rig;
use super::desert::Desert;
use super::overlay::{Overlay, Style, round_below};
use super::{Quality, mesh};
use crate::live::{Frame, SUN_ELEVATION_DEG, SUN_FROM_DEG};
use crate::sim::random::Stream;
use crate::sim::{Grid, Lattice, downwind};

const SHADER: Handle<Shader> = uuid_handle!("6f0c1d52-8a3e-4b7f-9c21-5d4e7a90b3c8");
/// As in `terrain.wgsl`.
const NOISE_TEXELS: usize = 256;

pub(super) fn plugin(app: &mut App) {
    let shader = Shader::from_wgsl(include_str!("../../shaders/terrain.wgsl"), "terrain.wgsl");
    // A fixed id cannot be stale, which is the only way that inserting fails.
    let _ = app.world_mut().resource_mut::<Assets<Shader>>().insert(&SHADER, shader);
    app.add_plugins(MaterialPlugin::<TerrainMaterial>::default())
        .init_resource::<Style>()
        .init_resource::<Block>()
        .add_systems(Startup, spawn)
        .add_systems(Update, (upload, dress).chain());
}

/// The size of what is drawn, in cell sides.
#[derive(Resource)]
pub(super) struct Block {
    pub extent: Vec2,
    /// The height that is drawn level with the camera's focus.
    pub datum: f32,
    summit: f32,
    /// The ends of the height overlay's scale, and the height between its contours.
    pub mapped_heights: (f32, f32),
    pub contour_interval: f32,
}

impl Default for Block {
    fn default() -> Self {
        Self { extent: Vec2::ONE, datum: 0.0, summit: 0.0, mapped_heights: (0.0, 1.0), contour_interval: 1.0 }
    }
}

impl Block {
    fn fit(&mut self, lattice: &Lattice, frame: &Frame, is_new: bool) {
        // A one-dimensional desert is drawn as a strip.
        let sides = Vec2::new(lattice.width as f32, lattice.height as f32);
        self.extent = if sides.min_element() == 1.0 { sides.max(sides.yx() / 10.0) } else { sides };
        self.summit = frame.highest;
        // The lowest point jitters from step to step, and neither the block nor the scale may follow that.
        let relief = (frame.highest - frame.lowest).max(2.0);
        let drift = frame.lowest - self.datum;
        self.datum += if is_new { drift } else { 0.1 * (drift - drift.clamp(-2.0, 2.0)) };
        let (low, high) = self.mapped_heights;
        if is_new || frame.lowest < low || frame.highest > high || relief < 0.4 * (high - low) {
            let cell_m = lattice.cell_m as f32;
            let interval = round_below(relief * cell_m / 4.0) / cell_m;
            let low = (frame.lowest / interval).floor() * interval;
            self.mapped_heights = (low, ((frame.lowest + relief) / interval).ceil() * interval);
            self.contour_interval = interval;
        }
    }

    /// The drawn point over `ground`, which is in cells from the block's centre.
    pub fn surface_point(&self, frame: &Frame, style: &Style, ground: Vec2) -> Vec3 {
        let texels = UVec2::new(frame.heights.width() as u32, frame.heights.height() as u32);
        let position =
            ((ground / self.extent + 0.5) * texels.as_vec2() - 0.5).clamp(Vec2::ZERO, (texels - 1).as_vec2());
        let (near, far, share) = (position.as_uvec2(), position.ceil().as_uvec2(), position.fract());
        let along = |row: u32| {
            frame.heights[(near.x as usize, row as usize)].lerp(frame.heights[(far.x as usize, row as usize)], share.x)
        };
        let height = along(near.y).lerp(along(far.y), share.y);
        Vec3::new(ground.x, (height - self.datum) * style.vertical_scale, ground.y)
    }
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

#[derive(Component, Default)]
struct Terrain {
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
    let material = materials.add(TerrainMaterial { noise: images.add(noise), ..default() });
    commands.spawn((
        Terrain { colour_maps: colour_maps.into(), ..default() },
        MeshMaterial3d(material),
        Transform::default(),
        Visibility::default(),
        NoFrustumCulling,
    ));
}

fn upload(
    desert: NonSend<Desert>,
    terrain: Single<(Entity, &mut Terrain, &MeshMaterial3d<TerrainMaterial>)>,
    (quality, mut block): (Res<Quality>, ResMut<Block>),
    (mut images, mut meshes): (ResMut<Assets<Image>>, ResMut<Assets<Mesh>>),
    mut materials: ResMut<Assets<TerrainMaterial>>,
    mut commands: Commands,
) {
    let (entity, mut terrain, material) = terrain.into_inner();
    let (Some(frame), Some(status), Some(mut material)) = (&desert.frame, &desert.status, materials.get_mut(material))
    else {
        return;
    };
    let texels = UVec2::new(frame.heights.width() as u32, frame.heights.height() as u32);
    let is_resized = std::mem::replace(&mut terrain.texels, texels) != texels;
    block.fit(&status.settings.lattice, frame, is_resized || status.step == 0);
    if std::mem::replace(&mut terrain.frames_shown, desert.frames_received) == desert.frames_received {
        return;
    }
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

fn dress(
    terrain: Single<(&Terrain, &MeshMaterial3d<TerrainMaterial>)>,
    (style, block, rig): (Res<Style>, Res<Block>, Res<Rig>),
    mut materials: ResMut<Assets<TerrainMaterial>>,
) {
    let (terrain, material) = *terrain;
    let Some(mut material) = materials.get_mut(material) else { return };
    let [east, south] = downwind(SUN_FROM_DEG).map(|part| -part as f32);
    let sun = Vec3::new(east, SUN_ELEVATION_DEG.to_radians().tan(), south).normalize();
    material.colour_map = terrain.colour_maps[style.overlay as usize].clone();
    material.look = Look {
        sun,
        vertical_scale: style.vertical_scale,
        extent: block.extent,
        lowest: block.mapped_heights.0,
        highest: block.mapped_heights.1,
        datum: block.datum,
        base: -0.03 * block.extent.max_element() - 2.0 * style.vertical_scale,
        contour_interval: block.contour_interval,
        overlay: style.overlay as u32,
        focus_distance: rig.shown.distance(),
        summit: block.summit,
    };
}
