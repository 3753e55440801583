//! Embeds the files of `shaders/`.

use bevy::asset::uuid::Uuid;
use bevy::prelude::*;

use super::part::Part;

/// A part's shader has this identifier, plus the part's number.
const FIRST_ID: u128 = 0x6f0c_1d52_8a3e_4b7f_9c21_5d4e_7a90_b300;

macro_rules! shader {
    ($name:literal) => {
        Shader::from_wgsl(include_str!(concat!("../../../shaders/", $name)), $name)
    };
}

/// The shaders that are only imported. An asset is dropped with its last handle.
#[derive(Resource)]
struct Libraries {
    _handles: Vec<Handle<Shader>>,
}

pub(super) fn of(part: Part) -> Handle<Shader> {
    Uuid::from_u128(FIRST_ID + part as u128).into()
}

fn source(part: Part) -> Shader {
    match part {
        Part::Sky => shader!("sky.wgsl"),
        Part::Terrain => shader!("terrain.wgsl"),
        Part::Shelter => shader!("shelter.wgsl"),
        Part::Shrubs => shader!("shrubs.wgsl"),
        Part::Grass => shader!("grass.wgsl"),
        Part::Stones => shader!("stone_facets.wgsl"),
        Part::PlantShadows | Part::StoneShadows => shader!("small_shadows.wgsl"),
        Part::BlownSand => shader!("blown_sand.wgsl"),
    }
}

pub(super) fn plugin(app: &mut App) {
    let mut shaders = app.world_mut().resource_mut::<Assets<Shader>>();
    for part in Part::ALL {
        shaders.insert(&of(part), source(part)).expect("a fixed id is never stale");
    }
    let libraries = [
        shader!("field.wgsl"),
        shader!("ground.wgsl"),
        shader!("lighting.wgsl"),
        shader!("noise.wgsl"),
        shader!("overlays.wgsl"),
        shader!("pebbles.wgsl"),
        shader!("plain.wgsl"),
        shader!("plants.wgsl"),
        shader!("sand.wgsl"),
        shader!("scatter.wgsl"),
        shader!("scene.wgsl"),
        shader!("stones.wgsl"),
    ];
    let handles = libraries.map(|library| shaders.add(library)).into();
    app.insert_resource(Libraries { _handles: handles });
}
