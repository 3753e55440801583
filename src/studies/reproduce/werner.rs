//! Werner 1995: the dune types as attractors. The paper gives a lattice only for its fields, so its other
//! experiments run on 500×500 cells.

use super::check::Check;
use super::check::Tolerance::{Above, Below, Between};
use super::claim::{Claim, Evidence};
use super::error::Result;
use super::figure::{Figure, Series};
use super::lab::{Field, Lab, describe_setup, each_seed};
use super::measures::{DOWNWIND_DEG, PerSeed, crests_to_wind_deg};
use crate::analysis::DuneType::{Barchan, Barchanoid, Linear, Star, Transverse};
use crate::analysis::{Measurements, Snapshot, Tracker};
use crate::scenario::Scenario;

pub(super) const CLAIMS: &[Claim] = &[
    Claim {
        id: "W1",
        source: "Werner 1995, figure 2",
        statement: "Three slabs of sand give barchans, which merge, link and calve",
        experiment: barchans,
    },
    Claim {
        id: "W2",
        source: "Werner 1995, figure 3A",
        statement: "Fifteen slabs give crescentic ridges across the wind",
        experiment: ridges,
    },
    Claim {
        id: "W3",
        source: "Werner 1995, figure 3B",
        statement: "Two oblique winds give linear dunes along their mean",
        experiment: linear,
    },
    Claim {
        id: "W4",
        source: "Werner 1995, figure 3C",
        statement: "Four cardinal winds give star-like dunes",
        experiment: star,
    },
    Claim {
        id: "W5",
        source: "Werner 1995, results",
        statement: "Long transverse ridges do not break into barchans",
        experiment: lasting_ridges,
    },
    Claim {
        id: "W6",
        source: "Werner 1995, figure 4",
        statement: "Under two oblique winds, every start tends to unbroken ridges along their mean",
        experiment: attractor,
    },
    Claim {
        id: "W7",
        source: "Werner 1995, figure 5",
        statement: "Crests flip from across to along when side transport equals forward transport",
        experiment: flip,
    },
    Claim {
        id: "W8",
        source: "Werner 1995, results",
        statement: "Barchans form without a shadow, and transverse dunes with equal landing chances",
        experiment: robustness,
    },
];

const QUICK_CELLS: [usize; 2] = [256, 256];
const SMALL_QUICK_CELLS: [usize; 2] = [192, 192];
const ANGLE_LABEL: &str = "Crests to the mean wind, °";

fn barchans(lab: &Lab) -> Result<Evidence> {
    /// A barchan moves a few cells in this time, so the tracker cannot mistake it.
    const INTERVAL_STEPS: u64 = 10;
    let (scenario, seeds) = (lab.preset("werner-barchans", QUICK_CELLS)?, lab.seeds(lab.by_size(2, 3)));
    let fields = each_seed(&scenario, seeds, |scenario| {
        let (mut run, mut tracker) = (scenario.start()?, Tracker::default());
        // By half time the dunes are distinct.
        run.advance(scenario.steps / 2);
        loop {
            let measured = tracker.measure(&Snapshot::of(run.simulation()));
            if measured.step >= scenario.steps {
                return Ok(Field { run, measured });
            }
            run.advance(INTERVAL_STEPS);
        }
    })?;
    let (mergers, calvings) = (fields.each(|m| m.mergers as f64), fields.each(|m| m.calvings as f64));
    Ok(Evidence {
        setup: describe_setup(&scenario, seeds),
        checks: vec![
            fields.check_type("Type", "barchans", &[Barchan]).judged_at_full_size(),
            Check::number("Mergers and links in the second half", "seen", Above(1.0), mergers),
            Check::number("Calvings in the second half", "seen", Above(1.0), calvings),
        ],
        figures: vec![fields.picture("Depth 3, wind from the left")?],
    })
}

fn ridges(lab: &Lab) -> Result<Evidence> {
    let (scenario, seeds) = (lab.preset("werner-ridges", QUICK_CELLS)?, lab.seeds(2));
    let fields = lab.fields(&scenario, seeds)?;
    Ok(Evidence {
        setup: describe_setup(&scenario, seeds),
        checks: vec![
            fields.check_type("Type", "crescentic ridges", &[Barchanoid, Transverse]),
            Check::number(ANGLE_LABEL, "90", Between(80.0, 90.0), fields.each(crests_to_wind_deg)),
        ],
        figures: vec![fields.picture("Depth 15, wind from the left")?],
    })
}

fn linear(lab: &Lab) -> Result<Evidence> {
    let (scenario, seeds) = (lab.preset("werner-linear", SMALL_QUICK_CELLS)?, lab.seeds(2));
    let fields = lab.fields(&scenario, seeds)?;
    Ok(Evidence {
        setup: describe_setup(&scenario, seeds),
        checks: vec![
            fields.check_type("Type", "linear dunes", &[Linear]),
            Check::number(ANGLE_LABEL, "0", Between(0.0, 10.0), fields.each(crests_to_wind_deg)),
        ],
        figures: vec![fields.picture("Depth 8, mean wind from the left")?],
    })
}

fn star(lab: &Lab) -> Result<Evidence> {
    let (scenario, seeds) = (lab.preset("werner-star", QUICK_CELLS)?, lab.seeds(2));
    let fields = lab.fields(&scenario, seeds)?;
    let alignments = fields.each(|m| m.spectrum.as_ref().map_or(f64::NAN, |spectrum| spectrum.alignment));
    Ok(Evidence {
        setup: describe_setup(&scenario, seeds),
        checks: vec![
            fields.check_type("Type", "star-like", &[Star]),
            Check::number("Alignment of crests, 0 to 1", "arms radiate", Below(0.5), alignments),
        ],
        figures: vec![fields.picture("Depth 15, four winds in turn")?],
    })
}

/// Figure 2's desert on a lattice of half its side.
fn small_barchans(lab: &Lab) -> Result<Scenario> {
    let side = lab.by_size(QUICK_CELLS[0], 500);
    Ok(Scenario::preset("werner-barchans")?
        .with([format!("lattice.width={side}"), format!("lattice.height={side}")])?)
}

fn lasting_ridges(lab: &Lab) -> Result<Evidence> {
    let scenario = small_barchans(lab)?.with(["sand.start=ridges", "sand.spacing_cells=96", "sand.ridge_deg=0"])?;
    let seeds = lab.seeds(lab.by_size(2, 3));
    let fields = lab.fields(&scenario, seeds)?;
    // A ridge that runs right round the lattice is not whole.
    let broken_off = fields.each(|measured| {
        let volumes = || measured.dunes.iter().map(|dune| (dune.volume, dune.is_whole));
        let apart: f64 = volumes().filter(|&(_, is_whole)| is_whole).map(|(volume, _)| volume).sum();
        apart / volumes().map(|(volume, _)| volume).sum::<f64>()
    });
    Ok(Evidence {
        setup: describe_setup(&scenario, seeds),
        checks: vec![
            fields.check_type("Type", "ridges", &[Transverse]),
            Check::number("Share of the sand in separate dunes", "none", Below(0.1), broken_off),
        ],
        figures: vec![fields.picture("Depth 3, started as ridges")?],
    })
}

fn attractor(lab: &Lab) -> Result<Evidence> {
    /// The crests' angle to the mean wind, and the gaps in them on the full lattice: two terminations each.
    const STARTS: [(f64, usize); 3] = [(90.0, 0), (45.0, 15), (0.0, 35)];
    const MEASUREMENTS: u64 = 10;
    let (mut scenario, seeds) = (lab.preset("werner-attractor", SMALL_QUICK_CELLS)?, lab.seeds(2));
    // The paper gives no time, and loose ends heal more slowly on a larger lattice.
    scenario.steps *= lab.by_size(1, 2);
    let state = |measured: &Measurements| (crests_to_wind_deg(measured), measured.crests.terminations.len() as f64);
    let (mut checks, mut paths, mut figures) = (Vec::new(), Vec::new(), Vec::new());
    for (angle_deg, gaps) in STARTS {
        let gaps = lab.by_size(gaps / 5, gaps);
        let start = [format!("sand.ridge_deg={}", DOWNWIND_DEG - angle_deg), format!("sand.ridge_gaps={gaps}")];
        let runs = each_seed(&scenario.clone().with(start)?, seeds, |scenario| {
            let mut field = Field::of(scenario.start()?);
            let mut path = vec![state(&field.measured)];
            for _ in 0..MEASUREMENTS {
                field.run.advance(scenario.steps / MEASUREMENTS);
                field = Field::of(field.run);
                path.push(state(&field.measured));
            }
            Ok((field, path))
        })?;
        let (fields, mut seeds_paths): (Vec<_>, Vec<_>) = runs.into_iter().unzip();
        let name = format!("From {angle_deg}° and {gaps} gaps");
        let (angles, ends) = (fields.each(|m| state(m).0), fields.each(|m| state(m).1));
        checks.push(Check::number(format!("{name}: angle, °"), "at or near 0", Between(0.0, 10.0), angles));
        // A tenth of the most that the paper starts with.
        let ends = Check::number(format!("{name}: terminations"), "at or near 0", Between(0.0, 7.0), ends);
        checks.push(ends.judged_at_full_size());
        figures.push(fields.picture(&name)?);
        paths.push(Series::line(name, seeds_paths.swap_remove(0)));
    }
    figures.push(Figure::plot("Paths of the first seed", [ANGLE_LABEL, "Terminations"], &paths)?);
    Ok(Evidence { setup: describe_setup(&scenario, seeds), checks, figures })
}

fn flip(lab: &Lab) -> Result<Evidence> {
    /// Side over forward transport. The middle two bracket the paper's "about 1".
    const RATIOS: [f64; 4] = [0.5, 0.8, 1.25, 2.0];
    let (scenario, seeds) = (lab.preset("werner-flip", SMALL_QUICK_CELLS)?, lab.seeds(2));
    let (mut checks, mut points, mut figures) = (Vec::new(), Vec::new(), Vec::new());
    for ratio in RATIOS {
        let mut scenario = scenario.clone();
        for (season, side) in scenario.settings.wind.seasons.iter_mut().zip([-1.0, 1.0]) {
            season.from_deg = DOWNWIND_DEG + 180.0 + side * ratio.atan().to_degrees();
        }
        let fields = lab.fields(&scenario, seeds)?;
        let angles = fields.each(crests_to_wind_deg);
        points.extend(angles.iter().map(|&angle| (ratio, angle)));
        let (paper, tolerance) = if ratio < 1.0 { ("across", Above(60.0)) } else { ("along", Below(30.0)) };
        checks.push(Check::number(format!("Ratio {ratio}: crests to the mean wind, °"), paper, tolerance, angles));
        figures.push(fields.picture(format!("Ratio {ratio}"))?);
    }
    let axes = ["Side over forward transport", ANGLE_LABEL];
    figures.push(Figure::plot("The flip", axes, &[Series::dots("One seed", points)])?);
    Ok(Evidence { setup: describe_setup(&scenario, seeds), checks, figures })
}

fn robustness(lab: &Lab) -> Result<Evidence> {
    // Thin sand for both, since deep sand has no bare ground to land on.
    let (scenario, seeds) = (small_barchans(lab)?, lab.seeds(lab.by_size(2, 3)));
    let unshaded = lab.fields(&scenario.clone().with(["slab.shadow_deg=90"])?, seeds)?;
    let even = lab.fields(&scenario.clone().with(["slab.land_on_bare=0.6"])?, seeds)?;
    Ok(Evidence {
        setup: describe_setup(&scenario, seeds),
        checks: vec![
            unshaded.check_type("Type without a shadow", "barchans can form", &[Barchan, Barchanoid]),
            even.check_type("Type with equal chances", "barchans or ridges", &[Barchan, Barchanoid, Transverse]),
        ],
        figures: vec![unshaded.picture("No shadow")?, even.picture("Landing chance 0.6 everywhere")?],
    })
}
