//! The desert in 3D, and the part of the window that shows it.

mod area;
mod atmosphere;
mod block;
mod camera;
mod cost;
mod crests;
mod drift;
mod field_view;
mod instances;
mod material;
mod mesh;
mod orbit;
mod outline;
mod part;
mod quality;
mod rig;
mod shaders;
mod standpoint;
mod sun;
mod textures;
mod tiles;
mod uniform;
mod views;
mod wanted;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

pub(super) use self::area::{PrimaryDrag, SceneArea};
pub(super) use self::block::{Block, can_have_horizon, downwind};
pub(super) use self::camera::{FieldCamera, Viewports};
pub(super) use self::field_view::FieldView;
pub(super) use self::quality::{Quality, QualityChoice};
pub(super) use self::rig::Rig;
pub(super) use self::sun::{Daylight, LOWEST_SUN_DEG, hour_of, sun_at};
pub(super) use self::views::View;
pub(super) use self::wanted::Repeats;
use super::schedule::{FrameSet, UiSet};

/// The cameras, and what egui draws over them.
pub(super) fn plugin(app: &mut App) {
    let over_scene = (UiSet::Decorations, UiSet::Cursor, UiSet::Tools, UiSet::Marks, UiSet::Cards);
    let choose = (quality::step_down_if_slow, quality::apply_choice, sun::move_sun, wanted::update_wanted);
    let place = (block::fit_block, camera::ease_rig, camera::place_cameras, wanted::update_viewpoint);
    app.init_resource::<Quality>()
        .init_resource::<QualityChoice>()
        .insert_resource(Repeats(true))
        .init_resource::<Daylight>()
        .init_resource::<tiles::Viewpoint>()
        .init_resource::<Block>()
        .init_resource::<Rig>()
        .init_resource::<PrimaryDrag>()
        .init_resource::<camera::Viewports>()
        .add_observer(camera::spawn_field_camera)
        .add_systems(Update, choose.chain().in_set(FrameSet::Choose))
        .add_systems(Update, place.chain().in_set(FrameSet::UpdateScene))
        .configure_sets(EguiPrimaryContextPass, over_scene.run_if(resource_exists::<SceneArea>))
        .add_systems(
            EguiPrimaryContextPass,
            (
                (area::claim_area, area::steer_camera.run_if(resource_exists::<SceneArea>))
                    .chain()
                    .in_set(UiSet::Scene),
                (outline::draw_outline, crests::draw_crests).chain().in_set(UiSet::Decorations),
                area::release_area.in_set(UiSet::End),
            ),
        );
}

/// What needs a graphics card.
pub(super) fn rendering_plugin(app: &mut App) {
    let prepare =
        (textures::upload_surfaces, drift::update_drift, instances::update_tiles, camera::update_antialiasing);
    let draw = (cost::log_cost, prepare, material::update_materials).chain().after(wanted::update_viewpoint);
    app.add_plugins((shaders::plugin, MaterialPlugin::<material::SceneMaterial>::default()))
        .init_resource::<textures::SharedTextures>()
        .add_observer(instances::spawn_parts)
        .add_systems(Startup, camera::spawn_ui_camera)
        .add_systems(Update, draw.in_set(FrameSet::UpdateScene));
}
