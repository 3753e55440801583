//! Bevy's cameras: one for each field, in its own part of the window, and one over them all for egui.

use bevy::camera::visibility::RenderLayers;
use bevy::camera::{CameraOutputMode, MsaaWriteback, Viewport};
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::light::cluster::{ClusterConfig, GlobalClusterSettings};
use bevy::prelude::*;
use bevy::render::view::NoIndirectDrawing;
use bevy::window::RequestRedraw;
use bevy_egui::PrimaryEguiContext;

use super::views::Stage;
use super::{Block, Daylight, Quality, Rig};
use crate::session::{ChangeKind, Revision};
use crate::viewer::fields::{DrawnSurface, Field, Fields};

#[derive(Component)]
pub(in crate::viewer) struct FieldCamera;

type WindowCamera = Or<(With<FieldCamera>, With<PrimaryEguiContext>)>;

/// The physical pixels that the panels have left for each field.
#[derive(Resource, Default, PartialEq)]
pub(in crate::viewer) struct Viewports(pub Vec<URect>);

/// A field's camera sees only what is on that field's layer.
pub(super) fn layer_of(field: &Field) -> RenderLayers {
    RenderLayers::layer(field.index + 1)
}

/// Cameras share one intermediate picture only if they antialias alike.
fn antialiasing(quality: Quality) -> Msaa {
    quality.choose(Msaa::Off, Msaa::Sample4)
}

pub(super) fn update_antialiasing(quality: Res<Quality>, cameras: Query<&mut Msaa, WindowCamera>) {
    for mut msaa in cameras {
        msaa.set_if_neq(antialiasing(*quality));
    }
}

pub(super) fn spawn_field_camera(
    added: On<Add, Field>,
    fields: Query<&Field>,
    quality: Res<Quality>,
    mut commands: Commands,
) -> Result {
    let field = fields.get(added.entity)?;
    let camera = Camera {
        order: field.index as isize,
        // Clearing ignores the viewport, so it would wipe out the field before.
        clear_color: if field.index == 0 { Color::BLACK.into() } else { ClearColorConfig::None },
        // egui's camera copies the finished picture to the window.
        output_mode: CameraOutputMode::Skip,
        msaa_writeback: MsaaWriteback::Off,
        ..default()
    };
    commands.entity(added.entity).with_child((
        FieldCamera,
        Camera3d::default(),
        camera,
        layer_of(field),
        antialiasing(*quality),
        // The shaders do their own lighting and tone.
        (Tonemapping::None, DebandDither::Disabled, ClusterConfig::None, NoIndirectDrawing),
    ));
    Ok(())
}

pub(super) fn spawn_ui_camera(
    quality: Res<Quality>,
    mut clusters: ResMut<GlobalClusterSettings>,
    mut commands: Commands,
) {
    // There are no lamps to sort, and sorting none on the graphics card is an error.
    clusters.gpu_clustering = None;
    let camera = Camera {
        order: isize::MAX,
        clear_color: ClearColorConfig::None,
        msaa_writeback: MsaaWriteback::Off,
        ..default()
    };
    commands.spawn((PrimaryEguiContext, Camera2d, camera, antialiasing(*quality), DebandDither::Disabled));
}

pub(super) fn ease_rig(
    (block, daylight): (Res<Block>, Res<Daylight>),
    fields: Fields,
    surfaces: Query<&DrawnSurface>,
    viewports: Res<Viewports>,
    time: Res<Time<Real>>,
    (mut rig, mut seen): (ResMut<Rig>, Local<Revision>),
    mut redraws: MessageWriter<RequestRedraw>,
) {
    let size = viewports.0.first().map_or(Vec2::ONE, |pixels| pixels.size().as_vec2().max(Vec2::ONE));
    let Some(surface) = fields.surface(0) else { return };
    if surface
        .field
        .revision
        .changed_at_least(ChangeKind::Restarted, std::mem::replace(&mut seen, surface.field.revision))
    {
        rig.forget_wind();
    }
    let floor = |ground: Vec2| {
        let y =
            |drawn: &DrawnSurface| block.surface_point(&drawn.surface, drawn.recipe.lighting.vertical_scale, ground).y;
        surfaces.iter().map(y).fold(f32::MIN, f32::max)
    };
    let to_sun = Vec3::from(daylight.current.direction()).xzy();
    rig.ease(&Stage { block: &block, surface, to_sun, aspect_ratio: size.x / size.y }, floor, time.delta_secs());
    if !rig.is_at_rest() {
        redraws.write(RequestRedraw);
    }
}

/// All fields are seen from the one rig, so that they can be compared.
pub(super) fn place_cameras(
    rig: Res<Rig>,
    viewports: Res<Viewports>,
    fields: Query<&Field>,
    cameras: Query<(&ChildOf, &mut Camera, &mut Transform, &mut Projection), With<FieldCamera>>,
) {
    let near = rig.near_distance();
    for (parent, mut camera, mut transform, mut projection) in cameras {
        *transform = rig.transform();
        *projection = Projection::Perspective(PerspectiveProjection {
            fov: rig.current.field_of_view,
            near,
            far: f32::MAX,
            near_clip_plane: Vec4::new(0.0, 0.0, -1.0, -near),
            ..default()
        });
        let pixels = fields.get(parent.parent()).ok().and_then(|field| viewports.0.get(field.index));
        let pixels = pixels.copied().unwrap_or_default();
        let physical_size = pixels.size().max(UVec2::ONE);
        camera.viewport = Some(Viewport { physical_position: pixels.min, physical_size, ..default() });
    }
}
