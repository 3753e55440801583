//! Nishimori et al. 1998, figure 5: two dunes on a ring, the smaller upwind, and what comes of their meeting.

use super::check::{Check, Tolerance};
use super::figure::{Figure, Series};
use super::lab::{each_seed, setup};
use super::{Evidence, Lab, Result};
use crate::analysis::Snapshot;
use crate::scenario::Scenario;

/// The small dune's volume over the large one's.
const RATIOS: [f64; 6] = [0.2, 0.3, 0.4, 0.5, 0.55, 0.6];
/// Both dunes start as triangles twice as high as their half-width. Flatter ones break up before they meet.
const LARGE_HEIGHT: f64 = 56.0;
/// The columns of the small dune and the large one.
const CENTRES: [f64; 2] = [40.0, 130.0];
const LOOK_STEPS: u64 = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    Absorbed,
    /// A lower dune leaves the lee of a higher one.
    Tunnelled,
    /// They never touched, or have neither parted nor joined.
    Open,
}

#[derive(Clone, Copy)]
pub(super) struct Sighting {
    pub column: f64,
    pub length_cells: f64,
}

/// The dunes at each look, largest first.
type Looks = Vec<Vec<Sighting>>;

fn watch(scenario: &Scenario, ratio: f64) -> Result<Looks> {
    let mut simulation = scenario.start()?.into_simulation();
    let heights = [ratio.sqrt() * LARGE_HEIGHT, LARGE_HEIGHT];
    // Cutting the dunes out of a sheet leaves them its roughness, which is what seeds differ in.
    simulation.remove_sand(|column, _, depth| {
        let dune = |index: usize| heights[index] - 2.0 * (column as f64 - CENTRES[index]).abs();
        depth * (dune(0).max(dune(1)).max(0.0) / scenario.settings.sand.depth) as f32
    });
    let look = |_| {
        simulation.advance(LOOK_STEPS);
        let dunes = Snapshot::of(&simulation).measure().dunes;
        dunes.iter().map(|dune| Sighting { column: dune.position[0], length_cells: dune.length_cells }).collect()
    };
    Ok((0..scenario.steps / LOOK_STEPS).map(look).collect())
}

/// Counts only what follows a touch, since dunes that are apart also trade sand, and may change places by size.
pub(super) fn outcome(looks: &[Vec<Sighting>], ring_cells: f64) -> Outcome {
    // How far the smaller of two dunes is ahead of the larger, in their joint length.
    let lead = |look: &[Sighting]| match look {
        [large, small] => {
            let ahead = (small.column - large.column + ring_cells / 2.0).rem_euclid(ring_cells) - ring_cells / 2.0;
            ahead / (small.length_cells + large.length_cells)
        }
        _ => f64::NAN,
    };
    let Some(touch) = looks.iter().position(|look| (-0.6..0.0).contains(&lead(look))) else { return Outcome::Open };
    if looks[..touch].iter().any(|look| look.len() != 2) {
        Outcome::Open
    } else if looks[touch..].iter().any(|look| lead(look) > 1.0) {
        Outcome::Tunnelled
    } else if looks[looks.len() - 1].len() == 1 {
        Outcome::Absorbed
    } else {
        Outcome::Open
    }
}

pub(super) fn pairs(lab: &Lab) -> Result<Evidence> {
    let sheet = ["sand.start=flat".to_owned(), format!("sand.depth={LARGE_HEIGHT}"), "steps=20000".to_owned()];
    let (scenario, seeds) = (Scenario::preset("nishimori-collision")?.with(sheet)?, lab.seeds(lab.pick(2, 5)));
    let ring_cells = scenario.settings.lattice.width as f64;
    let runs = each_seed(&scenario, seeds, |scenario| {
        let meeting = |ratio| watch(scenario, ratio).map(|looks| (outcome(&looks, ring_cells), looks));
        RATIOS.into_iter().map(meeting).collect::<Result<Vec<_>>>()
    })?;
    let (mut checks, mut figures) = (Vec::new(), Vec::new());
    for (wanted, fate) in [(Outcome::Absorbed, "is absorbed"), (Outcome::Tunnelled, "tunnels")] {
        let counts = runs.iter().map(|pairs| pairs.iter().filter(|pair| pair.0 == wanted).count() as f64);
        checks.push(Check::number(
            format!("Pairs in which the small dune {fate}"),
            "some",
            Tolerance::Above(0.0),
            counts,
        ));
        if let Some((ratio, (_, looks))) = RATIOS.iter().zip(&runs[0]).find(|(_, pair)| pair.0 == wanted) {
            let track = |name: &str, rank: usize| {
                let place =
                    |(look, count): (&Vec<Sighting>, u64)| Some((look.get(rank)?.column, (count * LOOK_STEPS) as f64));
                Series::dots(name, looks.iter().zip(1..).step_by(2).filter_map(place))
            };
            let caption = format!("A dune with {ratio} of the other's volume {fate}");
            figures.push(Figure::plot(
                caption,
                ["Position, cells", "Step"],
                &[track("Larger", 0), track("Smaller", 1)],
            )?);
        }
    }
    Ok(Evidence { setup: format!("{}, {} pairs of dunes", setup(&scenario, seeds), RATIOS.len()), checks, figures })
}
