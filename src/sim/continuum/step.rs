//! What one step of the continuum model has to do, whichever path does it.

use std::ops::Add;

use rand::RngExt;

use super::field::{GRAINS_PER_UNIT, units};
use super::plants::PlantRule;
use super::{HEIGHT_UNIT_CELLS, Sides};
use crate::sim::model::Tally;
use crate::sim::random::{Purpose, stream};
use crate::sim::{Edges, Settings, downwind};

/// However strong the wind, a cell loses less than this many grains (256 units) to one hop.
pub(super) const LIFT_BITS: u32 = 24;
/// Keeps `f32` rounding from overdrawing a cell when sand creeps or slides at the limit.
const CREEP_MARGIN: f64 = 0.9999;

/// One axis of the lattice.
#[derive(Clone, Copy)]
pub(super) struct Axis {
    pub len: usize,
    pub periodic: bool,
}

impl Axis {
    /// The cell at `position`, unless that lies beyond an open edge.
    #[inline]
    pub fn cell(self, position: isize) -> Option<usize> {
        if (0..self.len as isize).contains(&position) {
            Some(position as usize)
        } else {
            self.periodic.then(|| position.rem_euclid(self.len as isize) as usize)
        }
    }

    /// The cell whose height holds at `position`: beyond an open edge the surface runs on level.
    #[inline]
    pub fn nearest(self, position: isize) -> usize {
        self.cell(position).unwrap_or(if position < 0 { 0 } else { self.len - 1 })
    }
}

pub(super) struct Step<'a> {
    pub settings: &'a Settings,
    pub number: u64,
    pub columns: Axis,
    pub rows: Axis,
    /// The wind's direction in (columns, rows), without the part across a lattice one cell wide.
    pub wind: [f64; 2],
    pub calm: bool,
    pub hop: HopRule,
    pub creep: CreepRule,
    pub plants: PlantRule,
}

/// The constants of equations 5 and 6 of Nishimori et al. 1998, for this step's wind.
pub(super) struct HopRule {
    /// Neighbours, as (columns, rows), and the weight in the slope of each one's rise in grains.
    pub slope_terms: [([isize; 2], f32); 5],
    pub hop_cells: f32,
    pub lift_grains: f32,
    pub lift_floor: f32,
    /// Where a hop of each whole length comes down, in (columns, rows).
    pub landings: Vec<[isize; 2]>,
}

/// Creep between a cell and one neighbour: equations 2 and 3 of both papers, and our repose limit.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub creep: f32,
    pub slide: f32,
    pub repose_grains: f32,
}

pub(super) struct CreepRule {
    pub side: Link,
    pub diagonal: Link,
}

impl<'a> Step<'a> {
    pub fn new(settings: &'a Settings, number: u64) -> Self {
        let lattice = &settings.lattice;
        let breeze = settings.wind.at(number, settings.seed);
        let mut wind = downwind(breeze.from_deg);
        if lattice.height == 1 {
            wind[1] = 0.0;
        } else if lattice.width == 1 {
            wind[0] = 0.0;
        }
        let side_axis = usize::from(wind[0].abs() >= wind[1].abs());
        let axis = |index: usize, len: usize| {
            let joined_side = settings.continuum.sides == Sides::Periodic && index == side_axis;
            Axis { len, periodic: lattice.edges == Edges::Periodic || joined_side }
        };
        Self {
            settings,
            number,
            columns: axis(0, lattice.width),
            rows: axis(1, lattice.height),
            wind,
            calm: breeze.strength == 0.0,
            hop: HopRule::new(settings, number, wind, breeze.strength),
            creep: CreepRule::new(settings, breeze.strength),
            plants: PlantRule::new(settings),
        }
    }
}

impl HopRule {
    fn new(settings: &Settings, number: u64, wind: [f64; 2], strength: f64) -> Self {
        let rules = &settings.continuum;
        // The height one cell downwind, from the quadratic through six cells. Along an axis this is the
        // papers' h(i + 1) − h(i); at other bearings it has the same error, so dunes have the same shape.
        let [x, y] = wind.map(f64::abs);
        let [east, south] = wind.map(|part| if part < 0.0 { -1 } else { 1 });
        let slope_terms = [
            ([east, 0], x * (x + 1.0) / 2.0 - x * y),
            ([-east, 0], x * (x - 1.0) / 2.0),
            ([0, south], y * (y + 1.0) / 2.0 - x * y),
            ([0, -south], y * (y - 1.0) / 2.0),
            ([east, south], x * y),
        ]
        .map(|(offset, weight)| (offset, (weight * rules.slope_gain) as f32 / GRAINS_PER_UNIT));

        // Rounding at random, anew each step, makes the mean hop exact at every bearing.
        let mut random = stream(settings.seed, Purpose::Lines, number, 0);
        let lengths = (2.0 * rules.hop_cells).ceil().max(1.0) as usize;
        let landings = (0..lengths)
            .map(|cells| wind.map(|part| (cells as f64 * part + f64::from(random.random::<f32>())).floor() as isize))
            .collect();

        let max_lift = f64::from((1 << LIFT_BITS) - 16) / (2.0 + rules.lift_floor);
        Self {
            slope_terms,
            hop_cells: rules.hop_cells as f32,
            lift_grains: (rules.lift * strength * f64::from(GRAINS_PER_UNIT)).min(max_lift) as f32,
            lift_floor: rules.lift_floor as f32,
            landings,
        }
    }
}

impl CreepRule {
    fn new(settings: &Settings, strength: f64) -> Self {
        let rules = &settings.continuum;
        let fastest = rules.creep_limit(&settings.lattice) * CREEP_MARGIN;
        // The wind drives creep too. Otherwise dunes would melt away in a calm.
        let creep = (rules.creep * strength.min(1.0)).min(fastest);
        let repose_grains = rules.repose_deg.to_radians().tan() / HEIGHT_UNIT_CELLS * f64::from(GRAINS_PER_UNIT);
        let link = |weight: f64, distance_cells: f64| Link {
            creep: (creep * weight) as f32,
            slide: (fastest * weight) as f32,
            repose_grains: (repose_grains * distance_cells) as f32,
        };
        // The one-dimensional model has no diagonal term (Nishimori et al. 1998, section 3.1).
        let diagonal = if settings.lattice.height == 1 { 0.0 } else { rules.creep_diagonal };
        Self { side: link(1.0, 1.0), diagonal: link(diagonal, std::f64::consts::SQRT_2) }
    }
}

/// Grains counted during a step.
#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    pub lifted: i64,
    /// Grains times the cells that they flew.
    pub carried: i64,
    pub lost: i64,
}

impl Counts {
    pub fn tally(self) -> Tally {
        Tally { moved: units(self.lifted), carried: units(self.carried), added: 0.0, removed: units(self.lost) }
    }
}

impl Add for Counts {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { lifted: self.lifted + other.lifted, carried: self.carried + other.carried, lost: self.lost + other.lost }
    }
}
