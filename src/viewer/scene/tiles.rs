//! Levels of detail: which squares of ground to draw, and how large, from where the camera is.
//!
//! Every tile is the same mesh. `shaders/ground.wgsl` folds its odd vertices onto the even ones as it nears the distance
//! at which its parent takes over, so neighbours meet exactly, and nothing jumps when a tile is split.

use bevy::prelude::*;

/// A tile is split while the eye is nearer than this many of its sides. As in `ground.wgsl`.
const SPLIT_SIDES: f32 = 2.5;

/// Where detail is measured from, in cells.
#[derive(Resource, Clone, Copy, Default)]
pub(super) struct Viewpoint {
    pub ground: Vec2,
    /// Above the ground near it.
    pub altitude: f32,
    /// The haze takes away all but a third of what is this far off.
    pub haze_distance: f32,
    /// Nothing is drawn beyond this.
    pub range: f32,
}

impl Viewpoint {
    /// The wind shadow fades out by this distance, where its outline would be mere clutter.
    pub fn shelter_range(&self) -> f32 {
        (7.0 * self.altitude).max(0.15 * self.haze_distance).min(self.range)
    }

    pub fn distance_to(&self, square: Rect) -> f32 {
        (self.ground - self.ground.clamp(square.min, square.max)).extend(self.altitude).length()
    }
}

/// A square whose side is 2 to the power of `level`, in some unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Tile {
    pub level: i32,
    pub place: IVec2,
}

impl Tile {
    pub fn square(self, unit: f32) -> Rect {
        let side = unit * (self.level as f32).exp2();
        Rect { min: self.place.as_vec2() * side, max: (self.place + 1).as_vec2() * side }
    }

    fn children(self) -> [Self; 4] {
        [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE]
            .map(|corner| Self { level: self.level - 1, place: 2 * self.place + corner })
    }
}

/// The tiles of one level that come within `range` of the eye.
pub(super) fn within(viewpoint: &Viewpoint, range: f32, level: i32, unit: f32) -> impl Iterator<Item = Tile> {
    let side = unit * (level as f32).exp2();
    let [first, last] = [-range, range].map(|reach| ((viewpoint.ground + reach) / side).floor().as_ivec2());
    let tiles =
        itertools::iproduct!(first.x..=last.x, first.y..=last.y).map(move |place| Tile { level, place: place.into() });
    tiles.filter(move |tile| viewpoint.distance_to(tile.square(unit)) < range)
}

/// Tiles that cover the ground out to `range`, each about as large on screen as the next. `is_needed` prunes them.
pub(super) fn by_distance(
    viewpoint: &Viewpoint,
    range: f32,
    min_level: i32,
    is_needed: impl Fn(Rect) -> bool,
) -> Vec<Tile> {
    let top_level = (viewpoint.range.log2().ceil() as i32).max(min_level);
    let (mut open, mut tiles) = (Vec::from_iter(within(viewpoint, range, top_level, 1.0)), Vec::new());
    while let Some(tile) = open.pop() {
        let (square, distance) = (tile.square(1.0), viewpoint.distance_to(tile.square(1.0)));
        if distance >= range || !is_needed(square) {
            continue;
        }
        if tile.level > min_level && distance < SPLIT_SIDES * square.width() {
            open.extend(tile.children());
        } else {
            tiles.push(tile);
        }
    }
    tiles
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::sim::random::Stream;

    /// How far `ground.wgsl` has folded a tile's vertex.
    fn folding(viewpoint: &Viewpoint, tile: Tile, vertex: Vec2) -> f32 {
        let share =
            viewpoint.distance_to(Rect { min: vertex, max: vertex }) / (2.0 * SPLIT_SIDES * tile.square(1.0).width());
        ((share - 0.8) / 0.2).clamp(0.0, 1.0)
    }

    #[test]
    fn tiles_cover_the_ground_once_are_bounded_in_number_and_meet_without_cracks() {
        let mut random = Stream::seed_from_u64(1);
        for _ in 0..12 {
            let mut ground = || Vec2::new(random.random_range(-2048.0..2048.0), random.random_range(-2048.0..2048.0));
            let (eye, point, altitude) = (ground(), ground(), random.random_range(-1.0_f32..10.0).exp2());
            let viewpoint = Viewpoint { ground: eye, altitude, haze_distance: 0.0, range: 16_000.0 };
            let tiles = by_distance(&viewpoint, viewpoint.range, 1, |_| true);
            assert!(tiles.len() < 1500, "{}", tiles.len());
            assert_eq!(tiles.iter().filter(|tile| tile.square(1.0).contains(point)).count(), 1);
            for (&fine, &coarse) in
                itertools::iproduct!(&tiles, &tiles).filter(|(fine, coarse)| fine.level < coarse.level)
            {
                let (one, other) = (fine.square(1.0), coarse.square(1.0));
                let [from, to] = [one.min.max(other.min), one.max.min(other.max)];
                for end in [from, to].into_iter().filter(|_| from.cmple(to).all() && from != to) {
                    assert_eq!(coarse.level, fine.level + 1);
                    assert_eq!((folding(&viewpoint, fine, end), folding(&viewpoint, coarse, end)), (1.0, 0.0));
                }
            }
        }
    }
}
