//! The beds inside a dune: each past surface, where no later surface has eroded it.

use std::ops::Range;

use super::buried::BuriedSurfaces;
use super::section::{self, Ends};
use crate::sim::{Breeze, Layer, Settings, Simulation};

/// Above this many beds, the thinnest is merged into the one above it.
pub(crate) const MAX_BEDS: usize = 400;
/// A bed laid on a slope steeper than tan 12° is a cross-bed.
const MIN_DIP: f32 = 0.21;
/// Cross-beds that dip one way count as a set once they are this thick, in cell sides.
const MIN_SET_THICKNESS_CELLS: f32 = 0.4;
/// The most steps whose winds are compared for one bed.
const MAX_WIND_SAMPLES: u64 = 64;

/// What remains of the sand that was deposited between two calls of `Strata::record`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Bed {
    /// In cell sides, at each sample of the section. Its base is the top of the bed before.
    pub top: Vec<f32>,
    /// The step at which it was recorded.
    pub step: u64,
    /// The wind that deposited it; `None` for sand that was there at the first record, or was added by an edit.
    pub from_deg: Option<f64>,
}

/// When a surface was seen, and the wind that had laid the sand under it, as for a [`Bed`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Moment {
    pub step: u64,
    pub from_deg: Option<f64>,
}

impl Moment {
    /// Of `simulation`, whose surface was last seen at `last_step`.
    pub(super) fn of(simulation: &Simulation, last_step: Option<u64>) -> Self {
        let step = simulation.steps_taken();
        let blown_since = last_step.filter(|&then| then < step);
        Self { step, from_deg: blown_since.map(|then| depositing_wind_deg(simulation.settings(), then..step)) }
    }
}

/// All that a saved field keeps of its beds.
#[derive(Clone, Debug, Default)]
pub(crate) struct FieldStrata {
    /// Under the cut that was open, exactly as they were shown.
    pub cut: Option<Strata>,
    /// For a cut anywhere else.
    pub buried: Option<BuriedSurfaces>,
}

impl FieldStrata {
    /// The beds along any line, to which the saved field itself is still to be added by [`Strata::record`].
    pub fn along(&self, ends: Ends, settings: &Settings) -> Strata {
        match (self.cut.as_ref().filter(|cut| cut.ends == ends), &self.buried) {
            (Some(cut), _) => cut.clone(),
            (None, Some(buried)) => Strata::of_beds(ends, settings, buried.beds(ends, settings)),
            (None, None) => Strata::new(ends, settings),
        }
    }
}

/// Which way the preserved beds dip.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Dips {
    /// Shares of the wind-laid sand in cross-beds that dip towards the line's second end, and towards its first.
    pub forward_share: f32,
    pub backward_share: f32,
    /// The most times that the dip changes sides in any one column. Herringbone beds have at least one.
    pub reversals: usize,
}

/// The beds along one line, oldest first.
#[derive(Clone, Debug)]
pub(crate) struct Strata {
    ends: Ends,
    steps_per_bed: u64,
    beds: Vec<Bed>,
    last_step: Option<u64>,
}

impl Strata {
    pub fn new(ends: Ends, settings: &Settings) -> Self {
        Self { ends, steps_per_bed: Self::steps_per_bed(settings), beds: Vec::new(), last_step: None }
    }

    /// From beds that were laid earlier, oldest first.
    pub fn of_beds(ends: Ends, settings: &Settings, beds: impl IntoIterator<Item = Bed>) -> Self {
        let mut strata = Self::new(ends, settings);
        for bed in beds {
            strata.last_step = Some(bed.step);
            strata.add_bed(bed);
        }
        strata
    }

    /// How often to record, so that a slip face moves a cell or two in between.
    pub fn steps_per_bed(settings: &Settings) -> u64 {
        settings.description().slip_face_steps
    }

    pub fn ends(&self) -> Ends {
        self.ends
    }

    pub fn beds(&self) -> &[Bed] {
        &self.beds
    }

    /// The step at which to `record` next.
    pub fn next_step(&self) -> u64 {
        self.last_step.map_or(0, |step| step + self.steps_per_bed)
    }

    /// Erodes the beds down to the present surface, and adds a new one up to it.
    pub fn record(&mut self, simulation: &Simulation) {
        let Moment { step, from_deg } = Moment::of(simulation, self.last_step);
        self.last_step = Some(step);
        self.add_bed(Bed { top: section::heights(simulation, self.ends, Layer::Surface), step, from_deg });
        // The rules may have changed.
        self.steps_per_bed = Self::steps_per_bed(simulation.settings());
    }

    fn add_bed(&mut self, new: Bed) {
        for bed in &mut self.beds {
            bed.top.iter_mut().zip(&new.top).for_each(|(top, surface)| *top = top.min(*surface));
        }
        self.beds.push(new);
        self.beds.dedup_by(|upper, lower| upper.top == lower.top);
        if self.beds.len() > MAX_BEDS {
            let area = |bed: usize| -> f32 {
                self.beds[bed].top.iter().zip(&self.beds[bed - 1].top).map(|(top, base)| top - base).sum()
            };
            let areas = (1..self.beds.len() - 1).map(|bed| (area(bed), bed));
            if let Some((_, thinnest)) = areas.min_by(|a, b| a.0.total_cmp(&b.0)) {
                self.beds.remove(thinnest);
            }
        }
    }

    pub fn dips(&self) -> Dips {
        let spacing = section::spacing_cells(self.ends) as f32;
        let (mut dips, mut deposited) = (Dips::default(), 0.0);
        for sample in 1..self.beds.first().map_or(0, |bed| bed.top.len() - 1) {
            // The dip direction and thickness of the current set, and the direction of the last set that was thick
            // enough.
            let (mut set, mut last_side, mut reversals) = ((true, 0.0), None, 0);
            for [below, bed] in self.beds.array_windows().filter(|[_, bed]| bed.from_deg.is_some()) {
                let thickness = bed.top[sample] - below.top[sample];
                let dip = (below.top[sample - 1] - below.top[sample + 1]) / (2.0 * spacing);
                deposited += thickness;
                if thickness > 0.0 && dip.abs() >= MIN_DIP {
                    let is_forward = dip > 0.0;
                    *(if is_forward { &mut dips.forward_share } else { &mut dips.backward_share }) += thickness;
                    set = (is_forward, thickness + if set.0 == is_forward { set.1 } else { 0.0 });
                    if set.1 >= MIN_SET_THICKNESS_CELLS && last_side.replace(is_forward) == Some(!is_forward) {
                        reversals += 1;
                    }
                }
            }
            dips.reversals = dips.reversals.max(reversals);
        }
        let deposited = f32::max(deposited, f32::MIN_POSITIVE);
        Dips { forward_share: dips.forward_share / deposited, backward_share: dips.backward_share / deposited, ..dips }
    }
}

/// The bearing of the wind that is taken to have laid a bed during `steps`.
fn depositing_wind_deg(settings: &Settings, steps: Range<u64>) -> f64 {
    let middle = settings.breeze(steps.start.midpoint(steps.end - 1));
    if !settings.description().is_physical {
        return middle.from_deg;
    }
    // A physical bed spans many steps, and the wind in the middle of them may be too weak to move any sand.
    let stride = (steps.end - steps.start).div_ceil(MAX_WIND_SAMPLES) as usize;
    let breezes: Vec<Breeze> = steps.step_by(stride).map(|step| settings.breeze(step)).collect();
    let carried = |by: &Breeze| {
        breezes.iter().filter(|breeze| breeze.season == by.season).count() as f64 * settings.flux_m2_year(*by)
    };
    breezes.iter().chain([&middle]).max_by(|a, b| carried(a).total_cmp(&carried(b))).unwrap_or(&middle).from_deg
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::Scenario;

    fn strata_of(changes: &[&str], steps: u64) -> Strata {
        let small = ["lattice.width=256", "lattice.height=24", "sand.depth=12"];
        let mut run = Scenario::default().with(small.iter().chain(changes)).unwrap().start().unwrap();
        let mut strata = Strata::new([[0.0, 12.0], [255.0, 12.0]], run.simulation().settings());
        while run.simulation().steps_taken() < steps {
            run.advance(strata.next_step() - run.simulation().steps_taken());
            strata.record(run.simulation());
        }
        strata
    }

    #[test]
    fn erosion_cuts_older_beds_and_drops_those_that_it_removes() {
        let mut strata = Strata::new([[0.0, 0.0], [2.0, 0.0]], &Settings::default());
        for (step, top) in [[1.0, 1.0, 1.0], [3.0, 2.0, 1.0], [3.0, 4.0, 1.0], [2.0, 0.5, 5.0]].into_iter().enumerate()
        {
            strata.add_bed(Bed { top: top.into(), step: step as u64, from_deg: None });
        }
        let left: Vec<(u64, &[f32])> = strata.beds().iter().map(|bed| (bed.step, &bed.top[..])).collect();
        assert_eq!(left, [(0, &[1.0, 0.5, 1.0][..]), (1, &[2.0, 0.5, 1.0]), (3, &[2.0, 0.5, 5.0])]);
    }

    #[test]
    fn a_steady_wind_leaves_beds_that_dip_downwind() {
        let (west, east) = (strata_of(&[], 600).dips(), strata_of(&["wind.from_deg=90"], 600).dips());
        assert!(west.forward_share > 0.5 && west.backward_share < 0.05, "{west:?}");
        assert!(east.backward_share > 0.5 && east.forward_share < 0.05, "{east:?}");
    }

    #[test]
    fn a_physical_bed_is_laid_by_the_wind_that_moved_sand_and_not_by_a_lull() {
        let lull = "wind.seasons=[{from_deg=270,steps=4},{from_deg=90,steps=20,speed_m_s=3}]";
        let settings = Scenario::default().with(["model=saltation", lull]).unwrap().settings;
        assert_eq!(depositing_wind_deg(&settings, 0..24), 270.0);
    }

    #[test]
    fn a_reversing_wind_leaves_herringbone_beds() {
        let reversing = "wind.seasons=[{from_deg=270,steps=60},{from_deg=90,steps=60}]";
        let strata = strata_of(&[reversing], 820);
        let dips = strata.dips();
        assert!(dips.forward_share > 0.15 && dips.backward_share > 0.15 && dips.reversals >= 1, "{dips:?}");
        assert!([90.0, 270.0].iter().all(|&wind| strata.beds().iter().any(|bed| bed.from_deg == Some(wind))));
    }
}
