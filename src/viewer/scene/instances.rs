//! Keeps an entity for each tile of each part. Those of a part share a mesh and a material, so Bevy draws them as
//! instances, and leaves out those that a camera cannot see.

use std::collections::{HashMap, HashSet};

use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::{NoAutoAabb, NoFrustumCulling};
use bevy::prelude::*;

use super::camera::layer_of;
use super::material::SceneMaterial;
use super::part::{Part, Staging};
use super::tiles::{Tile, Viewpoint};
use super::{Block, Quality};
use crate::viewer::fields::{DrawnSurface, Field};
use crate::viewer::preferences::Preferences;

/// Room above the ground for shrubs and blown sand, in metres.
const HEADROOM_M: f32 = 8.0;

/// One part of one field's scene. Its tiles are its children.
#[derive(Component)]
#[require(Transform, Visibility)]
pub(super) struct Instances {
    pub part: Part,
    pub material: Handle<SceneMaterial>,
    mesh: Handle<Mesh>,
    /// The tiles are made anew when this changes.
    layout: Option<Layout>,
    pub tiles: HashMap<Tile, Entity>,
}

#[derive(Clone, Copy, PartialEq)]
struct Layout {
    quality: Quality,
    tile_unit: f32,
    /// Nothing is drawn outside these heights. They are rounded outwards, so that they seldom change.
    heights: [f32; 2],
}

pub(super) fn spawn_parts(added: On<Add, Field>, materials: Res<Assets<SceneMaterial>>, mut commands: Commands) {
    for part in Part::ALL {
        let material = materials.reserve_handle();
        commands.entity(added.entity).with_child(Instances {
            part,
            material,
            mesh: default(),
            layout: None,
            tiles: default(),
        });
    }
}

pub(super) fn update_tiles(
    parts: Query<(Entity, &ChildOf, &mut Instances)>,
    fields: Query<(&Field, &DrawnSurface)>,
    (viewpoint, block, quality, preferences): (Res<Viewpoint>, Res<Block>, Res<Quality>, Res<Preferences>),
    mut meshes: ResMut<Assets<Mesh>>,
    mut commands: Commands,
) {
    for (entity, parent, instances) in parts {
        let Ok((field, drawn)) = fields.get(parent.parent()) else { continue };
        let Instances { part, material, mesh, layout, tiles } = instances.into_inner();
        let stretch = drawn.recipe.lighting.vertical_scale;
        let top = (drawn.surface.highest - block.datum) * stretch + HEADROOM_M * block.metre;
        let heights = [-rounded_up(-block.underside(stretch)), rounded_up(top)];
        let new = Layout { quality: *quality, tile_unit: part.tile_unit(*quality, &block), heights };
        let old = layout.replace(new);
        if old.is_none_or(|old| old.quality != new.quality) {
            *mesh = meshes.add(part.mesh(new.quality));
        }

        let staging = Staging {
            viewpoint: &viewpoint,
            block: &block,
            surface: &drawn.surface,
            quality: *quality,
            overlay: drawn.recipe.overlay,
            shows_blown_sand: preferences.streaks,
        };
        let wanted: HashSet<Tile> = part.tiles(&staging).into_iter().collect();
        for (_, unwanted) in tiles.extract_if(|tile, _| old != Some(new) || !wanted.contains(tile)) {
            commands.entity(unwanted).despawn();
        }
        for tile in wanted {
            tiles.entry(tile).or_insert_with(|| {
                let drawing =
                    (Mesh3d(mesh.clone()), MeshMaterial3d(material.clone()), layer_of(field), ChildOf(entity));
                let mut spawned = commands.spawn((drawing, placement(tile, *part, new)));
                spawned.insert_if(NoFrustumCulling, || *part == Part::Sky).id()
            });
        }
    }
}

fn rounded_up(height: f32) -> f32 {
    height.max(1.0).log2().ceil().exp2()
}

/// The shaders read the tile's corner and side from its transform.
fn placement(tile: Tile, part: Part, Layout { tile_unit, heights: [bottom, top], .. }: Layout) -> impl Bundle {
    let square = tile.square(tile_unit);
    let scale = Vec3::new(square.width(), 1.0, square.width());
    // Vertices slide a little out of their tile, and blown sand drifts further.
    let spill = if part == Part::BlownSand { 0.5 } else { 0.12 };
    let bounds = Aabb::from_min_max(Vec3::new(-spill, bottom, -spill), Vec3::new(1.0 + spill, top, 1.0 + spill));
    (Transform::from_translation(square.min.extend(0.0).xzy()).with_scale(scale), bounds, NoAutoAabb)
}
