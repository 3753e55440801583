//! The desert in 3D, and the part of the window that shows it.

mod area;
mod block;
mod camera;
mod crests;
mod field_view;
mod mesh;
mod rig;
mod shaders;
mod sky;
mod streaks;
mod terrain;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

pub(super) use self::area::{PrimaryDrag, SceneArea};
pub(super) use self::block::{Block, downwind};
pub(super) use self::camera::{FieldCamera, Viewports};
pub(super) use self::field_view::FieldView;
pub(super) use self::rig::Rig;
use super::schedule::{FrameSet, UiSet};

/// How much drawing the graphics adapter can afford.
#[derive(Resource, Clone, Copy, Default, PartialEq)]
pub(super) enum Quality {
    #[default]
    Full,
    /// For one picture from an adapter that draws on the processor: a coarser mesh.
    SoftwareScreenshot,
    /// For moving pictures from such an adapter: coarser still, and no antialiasing.
    SoftwareLive,
}

/// The cameras, and what egui draws over them.
pub(super) fn plugin(app: &mut App) {
    let over_scene = (UiSet::Decorations, UiSet::Cursor, UiSet::Tools, UiSet::Marks, UiSet::Cards);
    app.init_resource::<Quality>()
        .init_resource::<Block>()
        .init_resource::<Rig>()
        .init_resource::<PrimaryDrag>()
        .init_resource::<camera::Viewports>()
        .add_observer(camera::spawn_field_camera)
        .add_systems(
            Update,
            (block::fit_block, camera::ease_rig, camera::place_cameras).chain().in_set(FrameSet::UpdateScene),
        )
        .configure_sets(EguiPrimaryContextPass, over_scene.run_if(resource_exists::<SceneArea>))
        .add_systems(
            EguiPrimaryContextPass,
            (
                (area::claim_area, area::steer_camera.run_if(resource_exists::<SceneArea>))
                    .chain()
                    .in_set(UiSet::Scene),
                (streaks::draw_streaks, crests::draw_crests).chain().in_set(UiSet::Decorations),
                area::release_area.in_set(UiSet::End),
            ),
        );
}

/// What needs a graphics card.
pub(super) fn rendering_plugin(app: &mut App) {
    app.add_plugins((shaders::plugin, terrain::plugin, sky::plugin)).add_systems(Startup, camera::spawn_ui_camera);
}
