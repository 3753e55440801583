//! The sky behind each field.

use bevy::camera::visibility::NoFrustumCulling;
use bevy::prelude::*;
use bevy::render::render_resource::AsBindGroup;
use bevy::shader::ShaderRef;

use super::camera::layer_of;
use super::{mesh, shaders};
use crate::viewer::fields::Field;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(MaterialPlugin::<SkyMaterial>::default()).add_observer(spawn_sky);
}

#[derive(Asset, TypePath, AsBindGroup, Clone)]
struct SkyMaterial {}

impl Material for SkyMaterial {
    fn vertex_shader() -> ShaderRef {
        shaders::SKY.into()
    }

    fn fragment_shader() -> ShaderRef {
        shaders::SKY.into()
    }

    /// Masked meshes are drawn after opaque ones, so the sky is shaded only where the terrain is not.
    fn alpha_mode(&self) -> AlphaMode {
        AlphaMode::Mask(0.0)
    }

    fn enable_prepass() -> bool {
        false
    }

    fn enable_shadows() -> bool {
        false
    }
}

fn spawn_sky(
    added: On<Add, Field>,
    fields: Query<&Field>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<SkyMaterial>>,
    mut commands: Commands,
) -> Result {
    commands.entity(added.entity).with_child((
        Mesh3d(meshes.add(mesh::screen())),
        MeshMaterial3d(materials.add(SkyMaterial {})),
        layer_of(fields.get(added.entity)?),
        NoFrustumCulling,
    ));
    Ok(())
}
