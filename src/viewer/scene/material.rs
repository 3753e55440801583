//! The one material of the scene. Its key picks a part's shader, and what to compile into it.

use bevy::mesh::MeshVertexBufferLayoutRef;
use bevy::pbr::{MaterialPipeline, MaterialPipelineKey};
use bevy::prelude::*;
use bevy::render::render_resource::{AsBindGroup, RenderPipelineDescriptor, SpecializedMeshPipelineError};
use bevy::shader::ShaderDefVal;

use super::drift::Drift;
use super::instances::Instances;
use super::part::Part;
use super::textures::{FieldTextures, SharedTextures};
use super::tiles::Viewpoint;
use super::uniform::SceneUniform;
use super::{Block, Quality, shaders};
use crate::viewer::fields::{DrawnSurface, Fields};
use crate::viewer::overlay::Paint;

/// From higher up than this, in metres, ripples and pebbles are too small to see.
const CLOSE_ALTITUDE_M: f32 = 25.0;

#[derive(Asset, TypePath, AsBindGroup, Clone)]
#[bind_group_data(Variant)]
pub(super) struct SceneMaterial {
    #[uniform(0)]
    scene: SceneUniform,
    #[texture(1, sample_type = "float", filterable = false)]
    heights: Handle<Image>,
    #[texture(2, dimension = "2d_array")]
    #[sampler(3)]
    layers: Handle<Image>,
    #[texture(4)]
    distant: Handle<Image>,
    #[texture(5)]
    #[sampler(6)]
    noise: Handle<Image>,
    #[texture(7)]
    gradient: Option<Handle<Image>>,
    variant: Variant,
}

/// Choices are compiled in, and are not branches on the uniform, for the sake of Mesa's software driver. It runs both
/// sides of a branch, and at every draw it leaks a copy of a shader that branches on a uniform alone.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Variant {
    part: Part,
    quality: Quality,
    /// The name that `terrain.wgsl` tests for.
    paint: &'static str,
    is_block: bool,
    is_close: bool,
    has_close_up: bool,
    has_plants: bool,
}

impl From<&SceneMaterial> for Variant {
    fn from(material: &SceneMaterial) -> Self {
        material.variant
    }
}

impl Variant {
    fn shader_defs(self) -> Vec<ShaderDefVal> {
        let flags = [
            ("FULL", self.quality == Quality::Full),
            ("BLOCK", self.is_block),
            ("CLOSE", self.is_close),
            ("CLOSE_UP", self.has_close_up),
            ("PLANTS", self.has_plants),
            ("OF_STONES", self.part == Part::StoneShadows),
            (self.paint, true),
        ];
        let sizes = [
            ("TILE_SIDE", self.part.side(self.quality)),
            ("QUADS_EACH", self.part.quads_each(self.quality).unwrap_or(1)),
        ];
        let flags = flags.into_iter().filter(|&(_, is_set)| is_set).map(|(name, _)| name.into());
        flags.chain(sizes.map(|(name, size)| ShaderDefVal::UInt(name.into(), size))).collect()
    }
}

impl Material for SceneMaterial {
    fn alpha_mode(&self) -> AlphaMode {
        self.variant.part.alpha_mode()
    }

    // Shadows come with the textures, so each mesh is drawn only once.
    fn enable_prepass() -> bool {
        false
    }

    fn enable_shadows() -> bool {
        false
    }

    fn specialize(
        _: &MaterialPipeline,
        descriptor: &mut RenderPipelineDescriptor,
        _: &MeshVertexBufferLayoutRef,
        key: MaterialPipelineKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        let (variant, shader) = (key.bind_group_data, shaders::of(key.bind_group_data.part));
        descriptor.vertex.shader = shader.clone();
        descriptor.vertex.shader_defs.extend(variant.shader_defs());
        if let Some(fragment) = &mut descriptor.fragment {
            fragment.shader = shader;
            fragment.shader_defs.extend(variant.shader_defs());
        }
        if variant.part != Part::Terrain {
            descriptor.primitive.cull_mode = None;
        }
        Ok(())
    }
}

pub(super) fn update_materials(
    parts: Query<(&ChildOf, &Instances)>,
    drawn_fields: Query<(&DrawnSurface, &FieldTextures, &Drift)>,
    fields: Fields,
    (viewpoint, block, quality, shared): (Res<Viewpoint>, Res<Block>, Res<Quality>, Res<SharedTextures>),
    mut materials: ResMut<Assets<SceneMaterial>>,
) -> Result {
    for (parent, instances) in parts.iter().filter(|(_, instances)| !instances.tiles.is_empty()) {
        let Ok((drawn, textures, drift)) = drawn_fields.get(parent.parent()) else { continue };
        let is_terrain = instances.part == Part::Terrain;
        let variant = Variant {
            part: instances.part,
            quality: *quality,
            paint: match drawn.recipe.overlay.style().paint {
                Paint::Shelter if is_terrain => "PAINT_SHELTER",
                Paint::Contours(_) if is_terrain => "PAINT_CONTOURS",
                Paint::Scale(_) if is_terrain => "PAINT_SCALE",
                _ => "PAINT_NOTHING",
            },
            is_block: !block.has_horizon,
            is_close: is_terrain && (*quality == Quality::Full || viewpoint.altitude < CLOSE_ALTITUDE_M * block.metre),
            has_close_up: drawn.surface.close_up.is_some(),
            has_plants: is_terrain && drawn.surface.field.simulation().progress().has_plants,
        };
        let first = fields.surface(0).unwrap_or(&drawn.surface).field.settings();
        let material = SceneMaterial {
            scene: SceneUniform::new(drawn, first, &block, &viewpoint, drift),
            heights: textures.heights.clone(),
            layers: textures.layers.clone(),
            distant: textures.distant.clone(),
            noise: shared.noise.clone(),
            gradient: shared.gradients.get(&drawn.recipe.overlay).cloned(),
            variant,
        };
        materials.insert(&instances.material, material)?;
    }
    Ok(())
}
