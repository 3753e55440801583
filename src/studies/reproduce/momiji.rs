//! Momiji et al. 2000: transverse dunes on deep sand, with and without wind speed-up.

use super::check::Tolerance::{Above, Below, Between};
use super::check::{Check, Tolerance};
use super::figure::{Figure, Series};
use super::lab::{Field, each_seed, setup};
use super::measures::{Seeds, lee_deg, top_slabs, wavelength_cells, windward_deg};
use super::numbers::{Line, mean};
use super::ridge::Ridge;
use super::{Claim, Evidence, Lab, Result};
use crate::analysis::Snapshot;
use crate::files::space_time::SpaceTime;
use crate::scenario::Scenario;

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
const PROFILE_CELLS: [usize; 2] = [1024, 1];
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
    let (scenario, seeds) = (lab.preset("momiji-symmetric", QUICK_CELLS)?, 2);
    let fields = lab.fields(&scenario, seeds)?;
    Ok(Evidence {
        setup: setup(&scenario, seeds),
        checks: vec![
            top_check(&fields, 110.0, 5.0),
            Check::number("Windward over lee slope", "about 1", Between(0.8, 1.2), slope_ratios(&fields)),
        ],
        figures: vec![fields.picture("Werner's rules on 100 slabs of sand")?],
    })
}

fn shelter(lab: &Lab) -> Result<Evidence> {
    let (scenario, seeds) = (lab.preset("momiji-sheltered", QUICK_CELLS)?, 2);
    let (fields, unsheltered) =
        (lab.fields(&scenario, seeds)?, lab.fields(&lab.preset("momiji-symmetric", QUICK_CELLS)?, seeds)?);
    let ridge = lab.preset("momiji-slip-face", QUICK_CELLS)?;
    let kept = each_seed(&ridge, seeds, Ridge::after)?;
    let worn = each_seed(&ridge.clone().with(["slab.shadow_lift=hops"])?, seeds, Ridge::after)?;
    let lees = |ridges: &[Ridge]| ridges.iter().map(|ridge| ridge.lee_deg).collect::<Vec<_>>();
    let gains = fields.over(&unsheltered, |measured| top_slabs(measured) - DEPTH_SLABS);
    let profiles = [kept[0].series("No lift in the shadow"), worn[0].series("Werner's rules")];
    Ok(Evidence {
        setup: setup(&scenario, seeds),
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
    let (scenario, seeds) = (lab.preset("momiji-speedup", QUICK_CELLS)?, 2);
    let ridges = each_seed(&scenario, seeds, |scenario| {
        let ridge = |speedup| Ridge::after(&scenario.clone().with([format!("slab.speedup_linear={speedup}")])?);
        SPEEDUPS.into_iter().map(ridge).collect::<Result<Vec<_>>>()
    })?;
    let trend = |what: &str, paper: &str, tolerance, measure: fn(&Ridge) -> f64| {
        let slopes =
            ridges.iter().map(|ridges| Line::through(SPEEDUPS.into_iter().zip(ridges.iter().map(measure))).slope);
        Check::number(format!("Change for each 0.1 of C₁ in {what}"), paper, tolerance, slopes.map(|slope| 0.1 * slope))
    };
    let backs = ridges.iter().map(|ridges| ridges[2].windward_deg);
    let profiles: Vec<Series> =
        SPEEDUPS.iter().zip(&ridges[0]).map(|(speedup, ridge)| ridge.series(format!("C₁ = {speedup}"))).collect();
    Ok(Evidence {
        setup: setup(&scenario, seeds),
        checks: vec![
            trend("height, slabs", "lower", Below(0.0), |ridge| ridge.height_slabs),
            trend("speed, cells a step", "faster", Above(0.0), |ridge| ridge.speed_cells_per_step),
            trend("windward slope, °", "gentler", Below(0.0), |ridge| ridge.windward_deg),
            Check::number("Windward slope at C₁ = 0.4, °", "10", Tolerance::around(10.0, 0.25), backs),
        ],
        figures: vec![Figure::plot("A 30-slab ridge after 100 steps", PROFILE_AXES, &profiles)?],
    })
}

fn asymmetry(lab: &Lab) -> Result<Evidence> {
    let (scenario, seeds) = (lab.preset("momiji-asymmetric", QUICK_CELLS)?, 2);
    let fields = lab.fields(&scenario, seeds)?;
    Ok(Evidence {
        setup: setup(&scenario, seeds),
        checks: vec![
            top_check(&fields, 115.0, 5.0),
            Check::number("Windward over lee slope", "well below 1", Below(0.7), slope_ratios(&fields)),
        ],
        figures: vec![fields.picture("C₁ = 0.4")?],
    })
}

fn profile(lab: &Lab, preset: &str, steps: u64) -> Result<Scenario> {
    Ok(Scenario { steps, ..lab.preset(preset, PROFILE_CELLS)? })
}

fn coarsening(lab: &Lab) -> Result<Evidence> {
    // The paper's text gives no time for these figures.
    let (steps, seeds) = (lab.pick(10_000, 100_000), lab.pick(4, 6));
    let (linear, capped) = (profile(lab, "momiji-profile", steps)?, profile(lab, "momiji-profile-capped", steps)?);
    let early = lab.fields(&Scenario { steps: steps / 10, ..linear.clone() }, seeds)?;
    let mut figures = Vec::new();
    let mut late = |scenario: &Scenario, caption: &str| -> Result<Vec<Field>> {
        let runs = each_seed(scenario, seeds, |scenario| {
            let mut run = scenario.start()?;
            let mut history = SpaceTime::new(run.simulation(), steps);
            while let Some(history) = history.as_mut().filter(|_| run.simulation().steps_taken() < steps) {
                history.push(run.simulation());
                run.advance(history.every.min(steps - run.simulation().steps_taken()));
            }
            Ok((Field::of(run), history))
        })?;
        if let Some(history) = &runs[0].1 {
            figures.push(Figure::png(format!("{caption}: time runs downwards"), |bytes| history.encode(bytes))?);
        }
        let fields: Vec<Field> = runs.into_iter().map(|(field, _)| field).collect();
        figures.push(fields.picture(format!("{caption}: the last profile"))?);
        Ok(fields)
    };
    let (free, held) = (late(&linear, "C₂ = 0")?, late(&capped, "C₂ = 0.002")?);
    let heights = held.over(&free, |measured| measured.relief);
    let counts = held.over(&free, |measured| measured.dunes.len() as f64);
    Ok(Evidence {
        setup: setup(&linear, seeds),
        checks: vec![
            Check::number(
                "Wavelength over that at a tenth of the time",
                "grows",
                Above(1.0),
                free.over(&early, wavelength_cells),
            ),
            Check::number("Height with C₂ over that without", "lower", Below(1.0), heights).at_full_size(),
            Check::number("Number of dunes with C₂ over that without", "more", Above(1.0), counts).at_full_size(),
        ],
        figures,
    })
}

fn growth(lab: &Lab) -> Result<Evidence> {
    const LOOKS: u64 = 20;
    let (steps, seeds) = (lab.pick(40_000, 1_000_000), 2);
    // For each seed, the top above the mean at even steps of √t.
    let histories = |preset: &str| {
        each_seed(&profile(lab, preset, steps)?, seeds, |scenario| {
            let mut run = scenario.start()?;
            let look = |look: u64| {
                let step = steps * look.pow(2) / LOOKS.pow(2);
                run.advance(step - run.simulation().steps_taken());
                ((step as f64).sqrt(), Snapshot::of(run.simulation()).measure().max_height - DEPTH_SLABS)
            };
            Ok((1..=LOOKS).map(look).collect::<Vec<_>>())
        })
    };
    let (free, held) = (histories("momiji-profile")?, histories("momiji-profile-capped")?);
    let line = |history: &Vec<(f64, f64)>| Line::through(history.iter().copied());
    let straightness = |what: &str, histories: &[Vec<(f64, f64)>]| {
        Check::number(what, "well correlated", Above(0.9), histories.iter().map(|history| line(history).r_squared))
    };
    let rates = held.iter().zip(&free).map(|(held, free)| line(held).slope / line(free).slope);
    let checks = [
        straightness("R² of height against √t, C₂ = 0", &free),
        straightness("The same, C₂ = 0.002", &held),
        Check::number("Growth with C₂ over that without", "slower", Below(1.0), rates),
    ];
    let averaged = |name: &str, histories: &[Vec<(f64, f64)>]| {
        let at = |look: usize| mean(&histories.iter().map(|history| history[look].1).collect::<Vec<_>>());
        Series::dots(name, histories[0].iter().enumerate().map(|(look, &(root, _))| (root, at(look))))
    };
    let series = [averaged("C₂ = 0", &free), averaged("C₂ = 0.002", &held)];
    Ok(Evidence {
        setup: setup(&profile(lab, "momiji-profile", steps)?, seeds),
        checks: checks.map(Check::at_full_size).into(),
        figures: vec![Figure::plot("Mean of the seeds", ["√t", "Top above the mean depth, slabs"], &series)?],
    })
}

/// The paper takes this law from field data and does not simulate it, so it is tried on the ridge of its figure 5.
fn speed_law(lab: &Lab) -> Result<Evidence> {
    const HEIGHTS_SLABS: [f64; 6] = [10.0, 15.0, 20.0, 30.0, 45.0, 60.0];
    let scenario = Scenario::preset("momiji-speedup")?.with(["lattice.height=64"])?;
    let seeds = lab.pick(2, 3);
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
        setup: setup(&scenario, seeds),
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
