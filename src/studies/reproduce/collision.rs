//! Nishimori et al. 1998, figure 5: two dunes on a ring, the smaller upwind, and the result of their collision.

use super::check::{Check, Tolerance};
use super::claim::Evidence;
use super::error::Result;
use super::figure::{Figure, Series};
use super::lab::{Lab, describe_setup, each_seed};
use crate::analysis::Snapshot;
use crate::scenario::Scenario;

/// The ratio of the small dune's volume to the large one's.
const VOLUME_RATIOS: [f64; 6] = [0.2, 0.3, 0.4, 0.5, 0.55, 0.6];
/// Both dunes start as triangles twice as high as their half-width. Flatter ones break up before they meet.
const LARGE_HEIGHT: f64 = 56.0;
/// The columns of the small dune and the large one.
const CENTRE_COLUMNS: [f64; 2] = [40.0, 130.0];
const INTERVAL_STEPS: u64 = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    Absorbed,
    /// A lower dune leaves the lee of a higher one.
    Tunnelled,
    /// They never touched, or have neither parted nor joined.
    Undecided,
}

#[derive(Clone, Copy)]
pub(super) struct DuneExtent {
    pub column: f64,
    pub length_cells: f64,
}

/// The dunes at each measurement, largest first.
type Frames = Vec<Vec<DuneExtent>>;

fn simulate_pair(scenario: &Scenario, ratio: f64) -> Result<Frames> {
    let mut simulation = scenario.start()?.into_simulation();
    let heights = [ratio.sqrt() * LARGE_HEIGHT, LARGE_HEIGHT];
    // Cutting the dunes out of a sheet keeps its random roughness, so that the seeds differ.
    simulation.remove_sand(|column, _, depth| {
        let dune = |index: usize| heights[index] - 2.0 * (column as f64 - CENTRE_COLUMNS[index]).abs();
        depth * (dune(0).max(dune(1)).max(0.0) / scenario.settings.sand.depth) as f32
    });
    let frame = |_| {
        simulation.advance(INTERVAL_STEPS);
        let dunes = Snapshot::of(&simulation).measure().dunes;
        dunes.iter().map(|dune| DuneExtent { column: dune.position[0], length_cells: dune.length_cells }).collect()
    };
    Ok((0..scenario.steps / INTERVAL_STEPS).map(frame).collect())
}

/// Only what follows contact counts, because dunes that are apart also exchange sand, and may swap ranks in size.
pub(super) fn outcome(frames: &[Vec<DuneExtent>], ring_cells: f64) -> Outcome {
    // How far the smaller of two dunes is ahead of the larger, as a share of the sum of their lengths.
    let lead = |frame: &[DuneExtent]| match frame {
        [large, small] => {
            let ahead = (small.column - large.column + ring_cells / 2.0).rem_euclid(ring_cells) - ring_cells / 2.0;
            ahead / (small.length_cells + large.length_cells)
        }
        _ => f64::NAN,
    };
    let Some(contact) = frames.iter().position(|frame| (-0.6..0.0).contains(&lead(frame))) else {
        return Outcome::Undecided;
    };
    if frames[..contact].iter().any(|frame| frame.len() != 2) {
        Outcome::Undecided
    } else if frames[contact..].iter().any(|frame| lead(frame) > 1.0) {
        Outcome::Tunnelled
    } else if frames[frames.len() - 1].len() == 1 {
        Outcome::Absorbed
    } else {
        Outcome::Undecided
    }
}

pub(super) fn pairs(lab: &Lab) -> Result<Evidence> {
    let sheet = ["sand.start=flat".to_owned(), format!("sand.depth={LARGE_HEIGHT}"), "steps=20000".to_owned()];
    let (scenario, seeds) = (Scenario::preset("nishimori-collision")?.with(sheet)?, lab.seeds(lab.by_size(2, 5)));
    let ring_cells = scenario.settings.lattice.width as f64;
    let runs = each_seed(&scenario, seeds, |scenario| {
        let collide = |ratio| simulate_pair(scenario, ratio).map(|frames| (outcome(&frames, ring_cells), frames));
        VOLUME_RATIOS.into_iter().map(collide).collect::<Result<Vec<_>>>()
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
        if let Some((ratio, (_, frames))) = VOLUME_RATIOS.iter().zip(&runs[0]).find(|(_, pair)| pair.0 == wanted) {
            let track = |name: &str, rank: usize| {
                let point = |(frame, count): (&Vec<DuneExtent>, u64)| {
                    Some((frame.get(rank)?.column, (count * INTERVAL_STEPS) as f64))
                };
                Series::dots(name, frames.iter().zip(1..).step_by(2).filter_map(point))
            };
            let caption = format!("A dune with {ratio} of the other's volume {fate}");
            figures.push(Figure::plot(
                caption,
                ["Position, cells", "Step"],
                &[track("Larger", 0), track("Smaller", 1)],
            )?);
        }
    }
    Ok(Evidence {
        setup: format!("{}, {} pairs of dunes", describe_setup(&scenario, seeds), VOLUME_RATIOS.len()),
        checks,
        figures,
    })
}
