//! Nishimori et al. 1998: the continuum model without plants. The paper states no sizes, so these are the presets'.

use super::check::{Check, Tolerance};
use super::claim::{Claim, Evidence};
use super::error::Result;
use super::figure::{Figure, Series};
use super::lab::{Field, Lab, describe_setup, each_seed};
use super::numbers::{Line, mean};
use crate::analysis::{DuneType, Measurements, Snapshot, Tracker};
use crate::scenario::Scenario;
use crate::sim::Start;

pub(super) const CLAIMS: &[Claim] = &[
    Claim {
        id: "N1",
        source: "Nishimori et al. 1998, figure 4",
        statement: "In one dimension, a dune's speed goes as its height to a power near −1.25",
        experiment: speed_and_height,
    },
    Claim {
        id: "N2",
        source: "Nishimori et al. 1998, figure 5",
        statement: "In one dimension, a small dune is absorbed by a large one, or tunnels through it",
        experiment: super::collision::pairs,
    },
    Claim {
        id: "N3",
        source: "Nishimori et al. 1998, figures 6a to 6c",
        statement: "One wind makes transverse dunes of deep sand; of thin sand, barchans and then their networks",
        experiment: one_wind,
    },
    Claim {
        id: "N4",
        source: "Nishimori et al. 1998, figures 6d, 6e and 7",
        statement: "Two winds make transverse dunes of deep sand and seifs of thin; three make star-like dunes",
        experiment: more_winds,
    },
    Claim {
        id: "N5",
        source: "Nishimori et al. 1998, section 3.2",
        statement: "Crests flip from across the mean wind to along it when two winds are 90° apart",
        experiment: crest_flip,
    },
];

const QUICK_CELLS: [usize; 2] = [160, 160];
/// The depth of the presets for deep sand, at which no ground shows.
const DEEP_SAND_DEPTH: f64 = 100.0;

/// Measurements of one run, `interval` steps apart, from step `first` to the scenario's last.
fn track(scenario: &Scenario, first: u64, interval: u64) -> Result<Vec<Measurements>> {
    let (mut run, mut tracker) = (scenario.start()?, Tracker::default());
    let frames = (first..=scenario.steps).step_by(interval as usize).map(|step| {
        run.advance(step - run.simulation().steps_taken());
        tracker.measure(&Snapshot::of(run.simulation()))
    });
    Ok(frames.collect())
}

fn speed_and_height(lab: &Lab) -> Result<Evidence> {
    let (mut scenario, seeds) = (Scenario::preset("nishimori-collision")?, lab.seeds(lab.by_size(2, 5)));
    (scenario.settings.sand.start, scenario.steps) = (Start::Mound, 3000);
    // Each mound has half of the run to take its own shape.
    let curves = each_seed(&scenario, seeds, |scenario| {
        let settled = |radius_cells: f64| {
            let mut scenario = scenario.clone();
            let sand = &mut scenario.settings.sand;
            (sand.heap_radius_cells, sand.heap_height) = (radius_cells, 4.0 * radius_cells);
            let frames = track(&scenario, scenario.steps / 2, 50)?;
            let dunes = || frames.iter().filter_map(|frame| frame.dunes.first());
            let heights: Vec<f64> = dunes().map(|dune| dune.height).collect();
            let speeds: Vec<f64> = dunes().filter_map(|dune| dune.speed_cells_per_step).collect();
            Ok((mean(&heights).log10(), mean(&speeds).log10()))
        };
        [8.0, 10.0, 13.0, 16.0, 20.0, 25.0, 32.0, 40.0].into_iter().map(settled).collect::<Result<Vec<_>>>()
    })?;
    let fits: Vec<Line> = curves.iter().map(|curve| Line::through(curve.iter().copied())).collect();
    let (start, speed) = curves[0][0];
    let papers_slope = curves[0].iter().map(|&(height, _)| (height, speed - 1.25 * (height - start)));
    let series = [Series::dots("Ours", curves.concat()), Series::line("The paper's slope, −1.25", papers_slope)];
    let (powers, straightness) = (fits.iter().map(|fit| fit.slope), fits.iter().map(|fit| fit.r_squared));
    Ok(Evidence {
        setup: format!("{}, 8 lone dunes", describe_setup(&scenario, seeds)),
        checks: vec![
            Check::number("Power of height", "−1.25, varying with details", Tolerance::Between(-1.4, -1.1), powers),
            Check::number("R² of the power law", "a straight line", Tolerance::Above(0.95), straightness),
        ],
        figures: vec![Figure::plot("Speed against height", ["log₁₀ height", "log₁₀ speed, cells a step"], &series)?],
    })
}

/// Runs each case, given as what it is, the paper's word for its dunes, their type and its scenario.
fn check_types(lab: &Lab, cases: &[(&str, &str, DuneType, Scenario)]) -> Result<Evidence> {
    let seeds = lab.seeds(lab.by_size(3, 5));
    let (mut setups, mut checks, mut figures) = (Vec::new(), Vec::new(), Vec::new());
    for (what, paper, kind, scenario) in cases {
        let fields = lab.fields(scenario, seeds)?;
        let found = fields.iter().map(|field| field.measured.field_type.kind);
        setups.push(describe_setup(scenario, seeds));
        checks.push(Check::dune_type(*what, *paper, &[*kind], found));
        figures.push(Figure::field(*what, fields[0].run.simulation())?);
    }
    setups.dedup();
    Ok(Evidence { setup: setups.join("; "), checks, figures })
}

fn one_wind(lab: &Lab) -> Result<Evidence> {
    let barchans = lab.preset("nishimori-barchans", [256, 192])?;
    let mut later = barchans.clone();
    later.steps *= 4;
    let (deep, thinner) =
        (lab.preset("nishimori-transverse", QUICK_CELLS)?, lab.preset("nishimori-network", QUICK_CELLS)?);
    check_types(
        lab,
        &[
            ("Deep sand", "transverse", DuneType::Transverse, deep),
            ("Thin sand", "barchans", DuneType::Barchan, barchans),
            ("Thin sand, four times later", "eventually, networks of barchans", DuneType::Barchanoid, later),
            ("Thinner sand", "networks of small barchans", DuneType::Barchanoid, thinner),
        ],
    )
}

fn more_winds(lab: &Lab) -> Result<Evidence> {
    let thin = lab.preset("nishimori-seif", QUICK_CELLS)?;
    let mut deep = thin.clone();
    deep.settings.sand.depth = DEEP_SAND_DEPTH;
    // As long as the others: the preset stops sooner, while its crests still cross.
    let mut three = lab.preset("nishimori-star", QUICK_CELLS)?;
    three.steps = thin.steps;
    check_types(
        lab,
        &[
            ("Two winds, deep sand", "transverse", DuneType::Transverse, deep),
            ("Two winds, thin sand", "seif", DuneType::Linear, thin),
            ("Three winds, deep sand", "similar to star dunes", DuneType::Star, three),
        ],
    )
}

fn crest_flip(lab: &Lab) -> Result<Evidence> {
    /// With this mean wind, the pair that is 90° apart is the paper's, along the lattice's axes.
    const MEAN_FROM_DEG: f64 = 315.0;
    const APART_DEG: [f64; 9] = [30.0, 60.0, 75.0, 85.0, 95.0, 105.0, 120.0, 135.0, 150.0];
    let (mut scenario, seeds) = (lab.preset("nishimori-seif", [128, 128])?, lab.seeds(lab.by_size(2, 4)));
    scenario.settings.sand.depth = DEEP_SAND_DEPTH;
    let curves = each_seed(&scenario, seeds, |scenario| {
        let crest_to_wind = |apart_deg: f64| {
            let mut scenario = scenario.clone();
            for (season, side) in scenario.settings.wind.seasons.iter_mut().zip([0.5, -0.5]) {
                season.from_deg = (MEAN_FROM_DEG + side * apart_deg).rem_euclid(360.0);
            }
            let crest_deg = Field::of(lab.run(&scenario)?).measured.spectrum.and_then(|spectrum| spectrum.crest_deg);
            let turn_deg = (crest_deg.unwrap_or(f64::NAN) - MEAN_FROM_DEG).rem_euclid(180.0);
            Ok((apart_deg, turn_deg.min(180.0 - turn_deg)))
        };
        APART_DEG.into_iter().map(crest_to_wind).collect::<Result<Vec<_>>>()
    })?;
    let flips = curves.iter().map(|curve| {
        let crossing = curve.windows(2).find(|pair| pair[0].1 >= 45.0 && pair[1].1 < 45.0);
        crossing.map_or(f64::NAN, |pair| Line::through(pair.iter().map(|&(apart, crest)| (crest, apart))).at(45.0))
    });
    let at = |apart_deg: f64| curves.iter().flatten().filter(move |point| point.0 == apart_deg).map(|point| point.1);
    let series =
        [Series::dots("Ours", curves.concat()), Series::line("Paper", [(30., 90.), (90., 90.), (90., 0.), (150., 0.)])];
    Ok(Evidence {
        setup: format!("{}, {} pairs of winds", describe_setup(&scenario, seeds), APART_DEG.len()),
        checks: vec![
            Check::number("Winds' angle at the flip, °", "90", Tolerance::Between(75.0, 105.0), flips)
                .judged_at_full_size(),
            Check::number("Crests to mean wind at 60° apart, °", "90", Tolerance::Above(70.0), at(60.0)),
            Check::number("Crests to mean wind at 135° apart, °", "0", Tolerance::Below(20.0), at(135.0)),
        ],
        figures: vec![Figure::plot(
            "Crest direction",
            ["Angle between the winds, °", "Crests to mean wind, °"],
            &series,
        )?],
    })
}
