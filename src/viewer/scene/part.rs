//! The things that a scene is made of. Each is one mesh and one shader, repeated over tiles of ground.

use bevy::prelude::*;

use super::tiles::{self, Tile, Viewpoint};
use super::{Block, Quality, mesh};
use crate::derived::Surface;
use crate::viewer::overlay::Overlay;

/// A scattered part is drawn this many of its tiles from the eye. As in `scatter.wgsl`.
const SCATTER_RANGE_TILES: f32 = 3.5;
/// Tiles reach this many of their quads past a block, and those quads become its sides.
const SIDE_QUADS: f32 = 8.0;
/// Six sides, and three more for the top. As in `stone_facets.wgsl`.
const STONE_FACETS: u32 = 9;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Part {
    Sky,
    Terrain,
    /// The roof of the wind shadow.
    Shelter,
    Shrubs,
    Grass,
    PlantShadows,
    Stones,
    StoneShadows,
    BlownSand,
}

/// What decides where a part is drawn.
pub(super) struct Staging<'a> {
    pub viewpoint: &'a Viewpoint,
    pub block: &'a Block,
    pub surface: &'a Surface,
    pub quality: Quality,
    pub overlay: Overlay,
    pub shows_blown_sand: bool,
}

impl Part {
    pub const ALL: [Self; 9] = [
        Self::Sky,
        Self::Terrain,
        Self::Shelter,
        Self::Shrubs,
        Self::Grass,
        Self::PlantShadows,
        Self::Stones,
        Self::StoneShadows,
        Self::BlownSand,
    ];

    pub fn alpha_mode(self) -> AlphaMode {
        match self {
            Self::Terrain | Self::Grass | Self::Stones => AlphaMode::Opaque,
            // Masked meshes are drawn after opaque ones, so the sky is shaded only where the terrain is not.
            Self::Sky | Self::Shrubs => AlphaMode::Mask(0.0),
            Self::Shelter | Self::PlantShadows | Self::StoneShadows | Self::BlownSand => AlphaMode::Premultiplied,
        }
    }

    /// The quads, or the things, along the side of a tile.
    pub fn side(self, quality: Quality) -> u32 {
        match self {
            Self::Sky => 1,
            Self::Terrain => quality.choose(10, 48),
            Self::Shelter => quality.choose(10, 32),
            Self::Shrubs | Self::Grass | Self::PlantShadows => quality.choose(10, 32),
            Self::Stones | Self::StoneShadows => 20,
            Self::BlownSand => quality.choose(8, 24),
        }
    }

    /// The quads in each thing, if it is scattered.
    pub fn quads_each(self, quality: Quality) -> Option<u32> {
        match self {
            Self::Sky | Self::Terrain | Self::Shelter => None,
            Self::Shrubs => Some(quality.choose(2, 7)),
            Self::Grass => Some(quality.choose(5, 22)),
            Self::Stones => Some(STONE_FACETS),
            Self::PlantShadows | Self::StoneShadows => Some(1),
            Self::BlownSand => Some(quality.choose(1, 3)),
        }
    }

    pub fn triangles_per_tile(self, quality: Quality) -> u32 {
        2 * self.side(quality).pow(2) * self.quads_each(quality).unwrap_or(1)
    }

    pub fn mesh(self, quality: Quality) -> Mesh {
        let side = self.side(quality);
        self.quads_each(quality).map_or_else(|| mesh::grid(side), |quads| mesh::scatter(side, quads))
    }

    /// The side of a tile of level 0, in cells. Scattered things are then a metre apart.
    pub fn tile_unit(self, quality: Quality, block: &Block) -> f32 {
        self.quads_each(quality).map_or(1.0, |_| self.side(quality) as f32 * block.metre)
    }

    pub fn tiles(self, staging: &Staging) -> Vec<Tile> {
        let Staging { viewpoint, block, surface, quality, .. } = *staging;
        let touches_block = |square: Rect| {
            let reach = block.extent / 2.0 + SIDE_QUADS * square.width() / self.side(quality) as f32;
            !square.intersect(Rect { min: -reach, max: reach }).is_empty()
        };
        let is_needed = |square: Rect| block.has_horizon || touches_block(square);
        let ground = |range: f32| tiles::by_distance(viewpoint, range, quality.choose(2, 1), is_needed);
        let scattered = |levels: &[i32]| {
            let unit = self.tile_unit(quality, block);
            let of_level = |&level: &i32| {
                tiles::within(viewpoint, SCATTER_RANGE_TILES * unit * (level as f32).exp2(), level, unit)
            };
            levels.iter().flat_map(of_level).filter(|tile| is_needed(tile.square(unit))).collect()
        };
        // Nothing may cover colours that are read against a legend.
        let is_natural = staging.overlay.style().paint.gradient().is_none();
        let has_plants = is_natural && surface.field.simulation().progress().has_plants;
        let is_windy = !surface.winds_from_deg.is_empty();
        match self {
            Self::Sky => vec![Tile { level: 0, place: IVec2::ZERO }],
            Self::Terrain => ground(viewpoint.range),
            Self::Shelter if staging.overlay == Overlay::WindShadow && is_windy => ground(viewpoint.shelter_range()),
            Self::Shrubs if has_plants => scattered(&[2, 4]),
            Self::Grass if has_plants => scattered(&[-1]),
            Self::PlantShadows if has_plants => scattered(&[-1, 2, 4]),
            Self::Stones | Self::StoneShadows if is_natural && quality == Quality::Full => scattered(&[-2, 0, 2]),
            Self::BlownSand if staging.shows_blown_sand && is_windy && is_natural => scattered(&[-1, 1, 3, 5]),
            _ => Vec::new(),
        }
    }
}
