//! Momiji et al. 2000: transverse dunes on deep sand, with and without wind speed-up.

use super::check::Tolerance::{Above, Below, Between};
use super::check::{Check, Tolerance};
use super::claim::{Claim, Evidence};
use super::error::Result;
use super::figure::{Figure, Series};
use super::lab::{Field, Lab, describe_setup, each_seed};
use super::measures::{PerSeed, lee_deg, top_slabs, wavelength_cells, windward_deg};
use super::numbers::{Line, mean};
use super::ridge::Ridge;
use crate::scenario::Scenario;
use crate::sim::Layer;

pub(super) const CLAIMS: &[Claim] = &[
    Claim {
        id: "M1",
        source: "Momiji et al. 2000, figure 1a",
        statement: "Werner's rules on deep sand give low, nearly symmetric dunes",
        experiment: werner_rules,
    },
    Claim {
        id: "M2",
        source: "Momiji et al. 2000, figures 2 to 4",
        statement: "With no lift in the shadow, dunes are higher and a ridge keeps its slip face",
        experiment: shelter,
    },
    Claim {
        id: "M3",
        source: "Momiji et al. 2000, figure 5",
        statement: "Wind speed-up makes a ridge lower, faster and gentler, and 0.4 keeps its 10° back",
        experiment: speedup,
    },
    Claim {
        id: "M4",
        source: "Momiji et al. 2000, figure 6",
        statement: "A speed-up of 0.4 gives asymmetric dunes",
        experiment: asymmetry,
    },
    Claim {
        id: "M5",
        source: "Momiji et al. 2000, figures 7 and 9",
        statement: "In one dimension spacing grows, and the quadratic term makes dunes lower and more numerous",
        experiment: coarsening,
    },
    Claim {
        id: "M6",
        source: "Momiji et al. 2000, figure 10",
        statement: "The greatest height grows linearly in √t, more slowly with the quadratic term",
        experiment: growth,
    },
    Claim {
        id: "M7",
        source: "Momiji et al. 2000, equation 13",
        statement: "A dune's speed is about a + b / height, with a and b positive",
        experiment: speed_law,
    },
];

const QUICK_CELLS: [usize; 2] = [512, 64];
/// The mean depth of every preset.
const DEPTH_SLABS: f64 = 100.0;
const PROFILE_AXES: [&str; 2] = ["Cells downwind", "Depth, slabs"];
/// Four fifths of the angle of repose, 33.7°. Measured slopes are smoothed, and never reach that angle.
const STEEP_DEG: f64 = 27.0;

/// The paper gives only its highest contour, so its top lies between that and the next. This widens that range by a
/// fifth of the contour's height above the mean.
fn top_check(fields: &[Field], contour_slabs: f64, interval_slabs: f64) -> Check {
    let slack = 0.2 * (contour_slabs - DEPTH_SLABS);
    let tolerance = Between(contour_slabs - slack, contour_slabs + interval_slabs + slack);
    fields.check_top("Top, slabs", format!("highest contour {contour_slabs}"), tolerance)
}

fn slope_ratios(fields: &[Field]) -> Vec<f64> {
    fields.each(|measured| windward_deg(measured) / lee_deg(measured))
}

fn werner_rules(lab: &Lab) -> Result<Evidence> {
    let (scenario, seeds) = (lab.preset("momiji-symmetric", QUICK_CELLS)?, lab.seeds(2));
    let fields = lab.fields(&scenario, seeds)?;
    Ok(Evidence {
        setup: describe_setup(&scenario, seeds),
        checks: vec![
            top_check(&fields, 110.0, 5.0),
            Check::number("Windward over lee slope", "about 1", Between(0.8, 1.2), slope_ratios(&fields)),
        ],
        figures: vec![fields.picture("Werner's rules on 100 slabs of sand")?],
    })
}

fn shelter(lab: &Lab) -> Result<Evidence> {
    let (scenario, seeds) = (lab.preset("momiji-sheltered", QUICK_CELLS)?, lab.seeds(2));
    let (fields, unsheltered) =
        (lab.fields(&scenario, seeds)?, lab.fields(&lab.preset("momiji-symmetric", QUICK_CELLS)?, seeds)?);
    let ridge = lab.preset("momiji-slip-face", QUICK_CELLS)?;
    let kept = each_seed(&ridge, seeds, Ridge::after)?;
    let worn = each_seed(&ridge.clone().with(["slab.shadow_lift=hops"])?, seeds, Ridge::after)?;
    let lees = |ridges: &[Ridge]| ridges.iter().map(|ridge| ridge.lee_deg).collect::<Vec<_>>();
    let gains = fields.ratio_to(&unsheltered, |measured| top_slabs(measured) - DEPTH_SLABS);
    let profiles = [kept[0].series("No lift in the shadow"), worn[0].series("Werner's rules")];
    Ok(Evidence {
        setup: describe_setup(&scenario, seeds),
        checks: vec![
            top_check(&fields, 140.0, 10.0),
            Check::number("Height over that under Werner's rules", "higher", Above(1.0), gains),
            Check::number("The ridge's lee at t = 100, °", "at repose", Above(STEEP_DEG), lees(&kept)),
            Check::number("The same under Werner's rules, °", "shallower", Below(STEEP_DEG), lees(&worn)),
        ],
        figures: vec![
            fields.picture("No lift in the shadow")?,
            Figure::plot("A 30-slab ridge after 100 steps", PROFILE_AXES, &profiles)?,
        ],
    })
}

fn speedup(lab: &Lab) -> Result<Evidence> {
    const SPEEDUPS: [f64; 4] = [0.0, 0.2, 0.4, 0.6];
    let (scenario, seeds) = (lab.preset("momiji-speedup", QUICK_CELLS)?, lab.seeds(2));
    let ridges = each_seed(&scenario, seeds, |scenario| {
        let ridge = |speedup| Ridge::after(&scenario.clone().with([format!("slab.speedup_linear={speedup}")])?);
        SPEEDUPS.into_iter().map(ridge).collect::<Result<Vec<_>>>()
    })?;
    let trend = |what: &str, paper: &str, tolerance, measure: fn(&Ridge) -> f64| {
        let slopes =
            ridges.iter().map(|ridges| Line::through(SPEEDUPS.into_iter().zip(ridges.iter().map(measure))).slope);
        Check::number(format!("Change for each 0.1 of C₁ in {what}"), paper, tolerance, slopes.map(|slope| 0.1 * slope))
    };
    let windward_slopes = ridges.iter().map(|ridges| ridges[2].windward_deg);
    let profiles: Vec<Series> =
        SPEEDUPS.iter().zip(&ridges[0]).map(|(speedup, ridge)| ridge.series(format!("C₁ = {speedup}"))).collect();
    Ok(Evidence {
        setup: describe_setup(&scenario, seeds),
        checks: vec![
            trend("height, slabs", "lower", Below(0.0), |ridge| ridge.height_slabs),
            trend("speed, cells a step", "faster", Above(0.0), |ridge| ridge.speed_cells_per_step),
            trend("windward slope, °", "gentler", Below(0.0), |ridge| ridge.windward_deg),
            Check::number("Windward slope at C₁ = 0.4, °", "10", Tolerance::around(10.0, 0.25), windward_slopes),
        ],
        figures: vec![Figure::plot("A 30-slab ridge after 100 steps", PROFILE_AXES, &profiles)?],
    })
}

fn asymmetry(lab: &Lab) -> Result<Evidence> {
    let (scenario, seeds) = (lab.preset("momiji-asymmetric", QUICK_CELLS)?, lab.seeds(2));
    let fields = lab.fields(&scenario, seeds)?;
    Ok(Evidence {
        setup: describe_setup(&scenario, seeds),
        checks: vec![
            top_check(&fields, 115.0, 5.0),
            Check::number("Windward over lee slope", "well below 1", Below(0.7), slope_ratios(&fields)),
        ],
        figures: vec![fields.picture("C₁ = 0.4")?],
    })
}

/// The one-dimensional runs are measured this many times, at equal intervals of √t.
const MEASUREMENTS: u64 = 20;
const PROFILE_SEEDS: u64 = 2;

fn profile(lab: &Lab, preset: &str) -> Result<Scenario> {
    let scenario = Scenario::preset(preset)?;
    Ok(Scenario { steps: lab.by_size(40_000, scenario.steps), ..scenario })
}

/// For each measurement, the field of each seed.
fn history(lab: &Lab, preset: &str) -> Result<Vec<Vec<Field>>> {
    let scenario = profile(lab, preset)?;
    let at = |number: u64| Scenario { steps: scenario.steps * number.pow(2) / MEASUREMENTS.pow(2), ..scenario.clone() };
    (1..=MEASUREMENTS).map(|number| lab.fields(&at(number), lab.seeds(PROFILE_SEEDS))).collect()
}

/// The paper's text gives no time for these figures, so they are read at the end of its figure 10.
fn coarsening(lab: &Lab) -> Result<Evidence> {
    let (uncapped, capped) = (history(lab, "momiji-profile")?, history(lab, "momiji-profile-capped")?);
    let [early, middle, last] = [MEASUREMENTS / 10, MEASUREMENTS / 2, MEASUREMENTS].map(|number| number as usize - 1);
    let spacings = uncapped[last].ratio_to(&uncapped[early], wavelength_cells);
    let heights = capped[last].ratio_to(&uncapped[last], |measured| measured.relief);
    let counts = capped[last].ratio_to(&uncapped[last], |measured| measured.dunes.len() as f64);
    let plot = |caption: &str, history: &[Vec<Field>]| {
        let profiles = [early, middle, last].map(|index| {
            let Field { run, measured } = &history[index][0];
            let sand = run.simulation().layer(Layer::Sand);
            let depths = sand.cells().iter().enumerate().map(|(column, &slabs)| (column as f64, slabs.into()));
            Series::line(format!("t = {}", measured.step), depths)
        });
        Figure::plot(caption, PROFILE_AXES, &profiles)
    };
    Ok(Evidence {
        setup: describe_setup(&profile(lab, "momiji-profile")?, lab.seeds(PROFILE_SEEDS)),
        checks: vec![
            Check::number("Wavelength over that at a hundredth of the time", "grows", Above(1.0), spacings),
            Check::number("Height with C₂ over that without", "lower", Below(1.0), heights).judged_at_full_size(),
            Check::number("Number of dunes with C₂ over that without", "more", Above(1.0), counts)
                .judged_at_full_size(),
        ],
        figures: vec![plot("C₂ = 0", &uncapped)?, plot("C₂ = 0.002", &capped)?],
    })
}

fn growth(lab: &Lab) -> Result<Evidence> {
    // As in the paper, the line is fitted to the mean of the runs.
    let tops = |preset: &str| -> Result<Vec<(f64, f64)>> {
        let point = |fields: &Vec<Field>| {
            ((fields[0].measured.step as f64).sqrt(), mean(&fields.each(top_slabs)) - DEPTH_SLABS)
        };
        Ok(history(lab, preset)?.iter().map(point).collect())
    };
    let points = [tops("momiji-profile")?, tops("momiji-profile-capped")?];
    let [uncapped, capped] = points.each_ref().map(|points| Line::through(points.iter().copied()));
    let checks = [
        Check::number("R² of the mean top against √t, C₂ = 0", "well correlated", Above(0.9), [uncapped.r_squared]),
        Check::number("The same, C₂ = 0.002", "well correlated", Above(0.9), [capped.r_squared]),
        Check::number("Growth with C₂ over that without", "slower", Below(1.0), [capped.slope / uncapped.slope]),
    ];
    let [uncapped, capped] = points;
    let series = [Series::dots("C₂ = 0", uncapped), Series::dots("C₂ = 0.002", capped)];
    Ok(Evidence {
        setup: describe_setup(&profile(lab, "momiji-profile")?, lab.seeds(PROFILE_SEEDS)),
        checks: checks.map(Check::judged_at_full_size).into(),
        figures: vec![Figure::plot("Mean of the seeds", ["√t", "Top above the mean depth, slabs"], &series)?],
    })
}

/// The paper takes this law from field data and does not simulate it, so it is tried on the ridge of its figure 5.
fn speed_law(lab: &Lab) -> Result<Evidence> {
    const HEIGHTS_SLABS: [f64; 6] = [10.0, 15.0, 20.0, 30.0, 45.0, 60.0];
    let scenario = Scenario::preset("momiji-speedup")?.with(["lattice.height=64"])?;
    let seeds = lab.seeds(lab.by_size(2, 3));
    let speeds = each_seed(&scenario, seeds, |scenario| {
        let point = |height: f64| {
            let ridge = Ridge::after(&scenario.clone().with([format!("sand.heap_height={height}")])?)?;
            Ok((2.0 / (height + ridge.height_slabs), ridge.speed_cells_per_step))
        };
        HEIGHTS_SLABS.into_iter().map(point).collect::<Result<Vec<_>>>()
    })?;
    let lines: Vec<Line> = speeds.iter().map(|points| Line::through(points.iter().copied())).collect();
    let fit = speeds[0].iter().map(|&(inverse, _)| (inverse, lines[0].at(inverse)));
    let series = [Series::dots("Ridges", speeds.concat()), Series::line("Fit to the first seed", fit)];
    Ok(Evidence {
        setup: describe_setup(&scenario, seeds),
        checks: vec![
            Check::number("a, cells a step", "positive", Above(0.0), lines.iter().map(|line| line.intercept)),
            Check::number("b, slab cells a step", "positive", Above(0.0), lines.iter().map(|line| line.slope)),
            Check::number(
                "R² of speed against 1 / height",
                "a fair fit",
                Above(0.8),
                lines.iter().map(|line| line.r_squared),
            ),
        ],
        figures: vec![Figure::plot("Ridges 10 to 60 slabs high", ["1 / height in slabs", "Cells a step"], &series)?],
    })
}
