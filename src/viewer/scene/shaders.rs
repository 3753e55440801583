//! Embeds the files of `shaders/`.

use bevy::asset::uuid_handle;
use bevy::prelude::*;

pub(super) const TERRAIN: Handle<Shader> = uuid_handle!("6f0c1d52-8a3e-4b7f-9c21-5d4e7a90b3c8");
pub(super) const SKY: Handle<Shader> = uuid_handle!("0b8d6c3e-2f47-4a19-b5d0-91c7e3a46f52");

macro_rules! shader {
    ($name:literal) => {
        Shader::from_wgsl(include_str!(concat!("../../../shaders/", $name)), $name)
    };
}

/// The shaders that are only imported. An asset is dropped with its last handle.
#[derive(Resource)]
struct Libraries {
    _handles: [Handle<Shader>; 5],
}

pub(super) fn plugin(app: &mut App) {
    let mut shaders = app.world_mut().resource_mut::<Assets<Shader>>();
    for (handle, shader) in [(TERRAIN, shader!("terrain.wgsl")), (SKY, shader!("sky.wgsl"))] {
        shaders.insert(&handle, shader).expect("a fixed id is never stale");
    }
    let libraries = [
        shader!("field.wgsl"),
        shader!("lighting.wgsl"),
        shader!("noise.wgsl"),
        shader!("overlays.wgsl"),
        shader!("plants.wgsl"),
    ];
    let handles = libraries.map(|library| shaders.add(library));
    app.insert_resource(Libraries { _handles: handles });
}
