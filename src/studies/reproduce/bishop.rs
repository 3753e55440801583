//! Bishop et al. 2002: sand supply, hop length, migration and two winds.

use super::check::Tolerance::{Above, Below, Between};
use super::check::{Check, Tolerance};
use super::claim::{Claim, Evidence};
use super::error::Result;
use super::figure::{Figure, Series};
use super::lab::{Field, Lab, Size, describe_setup, each_seed};
use super::measures::{DOWNWIND_DEG, PerSeed, top_slabs, wavelength_cells};
use super::numbers::mean;
use crate::analysis::DuneType::{self, Barchan, Barchanoid, Dome, Linear, Transverse};
use crate::analysis::{Dune, Measurements, Snapshot, Tracker};
use crate::scenario::Scenario;
use crate::sim::Simulation;

pub(super) const CLAIMS: &[Claim] = &[
    Claim {
        id: "B1",
        source: "Bishop et al. 2002, figure 5",
        statement: "More sand turns barchans into linked barchans, and then into transverse dunes",
        experiment: supply,
    },
    Claim {
        id: "B2",
        source: "Bishop et al. 2002, results",
        statement: "Deep sand has spectral peaks at 78.8 and 102.4 cells, and wavelength falls as depth rises",
        experiment: spectrum,
    },
    Claim {
        id: "B3",
        source: "Bishop et al. 2002, table II",
        statement: "Depth 1.1 gives no pattern, and 1.2 gives domes",
        experiment: threshold,
    },
    Claim {
        id: "B4",
        source: "Bishop et al. 2002, table III",
        statement: "When the sand is halved, dunes from depth 1.3 and up survive below the threshold",
        experiment: halving,
    },
    Claim {
        id: "B5",
        source: "Bishop et al. 2002, table IV",
        statement: "Dunes are highest for hops of 4 or 5 cells, and absent for the shortest and longest",
        experiment: hop_length,
    },
    Claim {
        id: "B6",
        source: "Bishop et al. 2002, figure 6",
        statement: "A 30-slab barchan moves about 500 cells in 100 steps, and 60% of that with a hop of 3",
        experiment: migration,
    },
    Claim {
        id: "B7",
        source: "Bishop et al. 2002, figure 6",
        statement: "A barchan keeps its shape in a field, and loses it when left alone",
        experiment: isolation,
    },
    Claim {
        id: "B8",
        source: "Bishop et al. 2002, figure 7",
        statement: "Two winds give transverse or linear dunes on deep sand, and two kinds of barchan on thin",
        experiment: two_winds,
    },
];

const QUICK_CELLS: [usize; 2] = [256, 192];
const SMALL_QUICK_CELLS: [usize; 2] = [128, 128];
/// Each full-size run takes over a minute of one core.
const SEEDS: u64 = 2;
/// The time between the frames of figure 6.
const TRACKED_STEPS: u64 = 100;

fn barchans(lab: &Lab) -> Result<Scenario> {
    lab.preset("bishop-barchans", QUICK_CELLS)
}

fn at_depth(scenario: &Scenario, depth_slabs: f64) -> Result<Scenario> {
    Ok(scenario.clone().with([format!("sand.depth={depth_slabs}")])?)
}

/// Within a fifth of the paper's height, or within 2 slabs if that is more.
fn top_tolerance(slabs: f64) -> Tolerance {
    Tolerance::around(slabs, (2.0 / slabs).max(0.2))
}

/// For a claim that depends on the rare formation of a first dune, which a small lattice cannot test.
fn not_run(what: &str, paper: &str, tolerance: Tolerance) -> Evidence {
    let checks = vec![Check::number(what, paper, tolerance, []).judged_at_full_size()];
    Evidence { setup: "none".to_owned(), checks, figures: Vec::new() }
}

fn supply(lab: &Lab) -> Result<Evidence> {
    let (mut checks, mut figures) = (Vec::new(), Vec::new());
    for (preset, paper, kind) in [
        ("bishop-barchans", "barchans", Barchan),
        ("bishop-linked", "linked barchans", Barchanoid),
        ("bishop-transverse", "transverse dunes", Transverse),
    ] {
        let scenario = lab.preset(preset, QUICK_CELLS)?;
        let (fields, depth) = (lab.fields(&scenario, lab.seeds(SEEDS))?, scenario.settings.sand.depth);
        let check = fields.check_type(format!("Type at depth {depth}"), paper, &[kind]);
        // On a small lattice a crescent meets its own horns and straightens.
        checks.push(if kind == Transverse { check } else { check.judged_at_full_size() });
        figures.push(fields.picture(format!("Depth {depth}"))?);
    }
    Ok(Evidence { setup: describe_setup(&barchans(lab)?, lab.seeds(SEEDS)), checks, figures })
}

fn spectrum(lab: &Lab) -> Result<Evidence> {
    let scenario = barchans(lab)?;
    let fields = |depth| lab.fields(&at_depth(&scenario, depth)?, lab.seeds(SEEDS));
    let (thin, middling, deep) = (fields(2.0)?, fields(7.0)?, fields(100.0)?);
    // Which of two neighbouring peaks is the stronger changes with the seed, so they are compared by length.
    let peak = |choose: fn(f64, f64) -> f64| {
        deep.each(|measured| match measured.spectrum.as_ref().map(|spectrum| spectrum.peaks.as_slice()) {
            Some([first, second, ..]) => choose(first.wavelength_cells, second.wavelength_cells),
            _ => f64::NAN,
        })
    };
    let checks = [
        Check::number(
            "Shorter of the two strongest waves, cells",
            "78.8",
            Tolerance::around(78.8, 0.15),
            peak(f64::min),
        ),
        Check::number("Longer of the two, cells", "102.4", Tolerance::around(102.4, 0.15), peak(f64::max)),
        Check::number("Wavelength at depth 7 over 2", "falls", Below(1.0), middling.ratio_to(&thin, wavelength_cells)),
        Check::number(
            "Wavelength at depth 100 over 7",
            "falls",
            Below(1.0),
            deep.ratio_to(&middling, wavelength_cells),
        ),
    ];
    Ok(Evidence {
        setup: describe_setup(&scenario, lab.seeds(SEEDS)),
        checks: checks.map(Check::judged_at_full_size).into(),
        figures: vec![deep.picture("Depth 100")?],
    })
}

fn threshold(lab: &Lab) -> Result<Evidence> {
    // The paper's range, widened as in `top_tolerance`.
    let (what, paper, tolerance) = ("Top at depth 1.2, slabs", "21 to 26", Between(16.8, 31.2));
    if lab.size == Size::Quick {
        return Ok(not_run(what, paper, tolerance));
    }
    let scenario = Scenario::preset("bishop-domes")?;
    let (under, over) =
        (lab.fields(&at_depth(&scenario, 1.1)?, lab.seeds(SEEDS))?, lab.fields(&scenario, lab.seeds(SEEDS))?);
    Ok(Evidence {
        setup: describe_setup(&scenario, lab.seeds(SEEDS)),
        checks: vec![
            under.check_top("Top at depth 1.1, slabs", "4 to 5", Between(2.0, 7.0)),
            under.check_type("Type at depth 1.1", "no pattern", &[DuneType::None]),
            over.check_top(what, paper, tolerance),
            over.check_type("Type at depth 1.2", "domes", &[Dome]),
        ],
        figures: vec![under.picture("Depth 1.1")?, over.picture("Depth 1.2")?],
    })
}

fn halving(lab: &Lab) -> Result<Evidence> {
    /// Starting depth and final top: the columns on each side of the table's boundary, and its last.
    const PAPER: [(f64, f64); 3] = [(1.2, 3.0), (1.3, 19.0), (2.0, 27.0)];
    let what = |depth: f64| format!("Top from depth {depth}, slabs");
    if lab.size == Size::Quick {
        let (depth, top) = PAPER[1];
        return Ok(not_run(&what(depth), &top.to_string(), top_tolerance(top)));
    }
    let scenario = barchans(lab)?;
    let (mut checks, mut figures) = (Vec::new(), Vec::new());
    for (depth, top) in PAPER {
        let halved = each_seed(&at_depth(&scenario, depth)?, lab.seeds(SEEDS), |scenario| {
            let mut simulation = lab.run(scenario)?.into_simulation();
            // The table's depths are less than half of those before, so odd stacks were rounded down.
            simulation.remove_sand(|_, _, slabs| (slabs / 2.0).floor());
            simulation.advance(scenario.steps);
            Ok(simulation)
        })?;
        let tops = halved.iter().map(|simulation| Snapshot::of(simulation).measure().max_height);
        checks.push(Check::number(what(depth), top.to_string(), top_tolerance(top), tops));
        figures.push(Figure::field(format!("Depth {depth}, halved"), &halved[0])?);
    }
    Ok(Evidence {
        setup: describe_setup(&Scenario { steps: 2 * scenario.steps, ..scenario }, lab.seeds(SEEDS)),
        checks,
        figures,
    })
}

fn hop_length(lab: &Lab) -> Result<Evidence> {
    const HOPS_CELLS: [f64; 9] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 10.0, 25.0, 50.0];
    const PAPER_TOPS_SLABS: [f64; 9] = [4.0, 5.0, 7.0, 34.0, 40.0, 40.0, 31.0, 15.0, 8.0];
    let scenario = lab.preset("bishop-barchans", SMALL_QUICK_CELLS)?;
    let paper = || HOPS_CELLS.into_iter().zip(PAPER_TOPS_SLABS);
    let (mut checks, mut points, mut figures) = (Vec::new(), Vec::new(), Vec::new());
    for (hop, top) in paper() {
        let fields = lab.fields(&scenario.clone().with([format!("slab.hop_cells={hop}")])?, lab.seeds(SEEDS))?;
        checks.push(fields.check_top(format!("Top at L₀ = {hop}, slabs"), top.to_string(), top_tolerance(top)));
        points.extend(fields.each(top_slabs).into_iter().map(|top| (hop, top)));
        if [2.0, 3.0, 10.0, 25.0].contains(&hop) {
            figures.push(fields.picture(format!("L₀ = {hop}"))?);
        }
    }
    let series = [Series::line("Paper", paper()), Series::dots("Ours, each seed", points)];
    figures.insert(0, Figure::plot("Height against hop", ["Hop L₀, cells", "Top, slabs"], &series)?);
    Ok(Evidence { setup: describe_setup(&scenario, lab.seeds(SEEDS)), checks, figures })
}

/// Follows the dunes for `TRACKED_STEPS`. The first of the measurements is from before any step.
fn track(simulation: &mut Simulation) -> Vec<Measurements> {
    /// Barchans move less than their own length in this time.
    const INTERVAL_STEPS: u64 = 5;
    let mut tracker = Tracker::default();
    let measure = |index: u64| {
        simulation.advance(if index == 0 { 0 } else { INTERVAL_STEPS });
        tracker.measure(&Snapshot::of(simulation))
    };
    (0..=TRACKED_STEPS / INTERVAL_STEPS).map(measure).collect()
}

/// The height of the dune that the paper follows.
const PAPER_DUNE_SLABS: f64 = 30.0;

fn migration(lab: &Lab) -> Result<Evidence> {
    let scenario = barchans(lab)?;
    // For each seed, the height and the cells moved in `TRACKED_STEPS` of every dune at every measurement.
    let displacements = |scenario: &Scenario| {
        each_seed(scenario, lab.seeds(SEEDS), |scenario| {
            let dunes = track(&mut lab.run(scenario)?.into_simulation()).into_iter().flat_map(|frame| frame.dunes);
            let displacement = |dune: Dune| Some((dune.height, dune.speed_cells_per_step? * TRACKED_STEPS as f64));
            Ok(dunes.filter_map(displacement).collect::<Vec<_>>())
        })
    };
    let (long_hop, short_hop) =
        (displacements(&scenario)?, displacements(&scenario.clone().with(["slab.hop_cells=3"])?)?);
    let mean_for_paper_dune = |displacements: &Vec<(f64, f64)>| {
        let alike = displacements.iter().filter(|(height, _)| (height / PAPER_DUNE_SLABS - 1.0).abs() <= 0.2);
        mean(&alike.map(|&(_, cells)| cells).collect::<Vec<_>>())
    };
    let ratios =
        short_hop.iter().zip(&long_hop).map(|(short, long)| mean_for_paper_dune(short) / mean_for_paper_dune(long));
    let checks = [
        Check::number(
            "Cells moved in 100 steps by dunes of 24 to 36 slabs",
            "about 500",
            Tolerance::around(500.0, 0.25),
            long_hop.iter().map(mean_for_paper_dune),
        ),
        Check::number("Their speed at L₀ = 3 over that at 5", "about 0.6", Tolerance::around(0.6, 0.25), ratios),
    ];
    let series =
        [Series::dots("L₀ = 5", long_hop[0].iter().copied()), Series::dots("L₀ = 3", short_hop[0].iter().copied())];
    Ok(Evidence {
        setup: describe_setup(&scenario, lab.seeds(SEEDS)),
        checks: checks.map(Check::judged_at_full_size).into(),
        figures: vec![Figure::plot("Dunes of the first seed", ["Height, slabs", "Cells in 100 steps"], &series)?],
    })
}

fn is_barchan(dune: &Dune) -> bool {
    dune.is_whole && dune.horns_deg.is_some_and(|horns_deg| (horns_deg - DOWNWIND_DEG).abs() < 45.0)
}

/// Still a barchan, with height and width within a quarter of what they were.
fn keeps_shape(before: &Dune, after: &Dune) -> bool {
    let is_near = |ratio: f64| (ratio - 1.0).abs() <= 0.25;
    is_barchan(after) && is_near(after.height / before.height) && is_near(after.width_cells / before.width_cells)
}

/// Removes all sand but that in a box around `dune`.
fn isolate(simulation: &mut Simulation, dune: &Dune) {
    let lattice = &simulation.settings().lattice;
    let sides = [lattice.width as f64, lattice.height as f64];
    // The centre of volume is not the middle of the outline, so the box is a little larger than the dune.
    let reach = [0.65 * dune.length_cells, 0.6 * dune.width_cells];
    let is_inside = |axis: usize, at: usize| {
        let distance = (at as f64 - dune.position[axis]).abs();
        distance.min(sides[axis] - distance) <= reach[axis]
    };
    simulation.remove_sand(|column, row, slabs| if is_inside(0, column) && is_inside(1, row) { slabs } else { 0.0 });
}

fn isolation(lab: &Lab) -> Result<Evidence> {
    const LOST: &str = "shape lost";
    let scenario = barchans(lab)?;
    let seeds = each_seed(&scenario, lab.seeds(SEEDS), |scenario| {
        let mut field = lab.run(scenario)?.into_simulation();
        let mut alone = field.clone();
        let mut figures = vec![Figure::field("The field", &field)?];
        let frames = track(&mut field);
        figures.push(Figure::field("The field, 100 steps later", &field)?);
        let barchans = || frames[0].dunes.iter().filter(|dune| is_barchan(dune));
        let later = &frames[frames.len() - 1].dunes;
        let kept = barchans().filter(|dune| later.iter().any(|later| later.id == dune.id && keeps_shape(dune, later)));
        let kept_share = kept.count() as f64 / barchans().count() as f64;

        let height_error = |dune: &Dune| (dune.height - PAPER_DUNE_SLABS).abs();
        let Some(chosen) = barchans().min_by(|a, b| height_error(a).total_cmp(&height_error(b))) else {
            return Ok((kept_share, "no barchan", figures));
        };
        isolate(&mut alone, chosen);
        figures.push(Figure::field("One barchan alone", &alone)?);
        alone.advance(TRACKED_STEPS);
        figures.push(Figure::field("Alone, 100 steps later", &alone)?);
        let is_kept = Snapshot::of(&alone).measure().dunes.iter().any(|later| keeps_shape(chosen, later));
        Ok((kept_share, if is_kept { "shape kept" } else { LOST }, figures))
    })?;
    let checks = [
        Check::number(
            "Share of the field's barchans with horns, height and width kept for 100 steps",
            "shapes unchanged",
            Above(0.5),
            seeds.iter().map(|seed| seed.0),
        ),
        Check::outcome("The same test of one barchan alone", LOST, &[LOST], seeds.iter().map(|seed| seed.1)),
    ];
    Ok(Evidence {
        setup: describe_setup(&scenario, lab.seeds(SEEDS)),
        checks: checks.map(Check::judged_at_full_size).into(),
        figures: seeds.into_iter().take(1).flat_map(|seed| seed.2).collect(),
    })
}

fn two_winds(lab: &Lab) -> Result<Evidence> {
    let mut figures = Vec::new();
    let mut fields = |preset: &str| -> Result<Vec<Field>> {
        let scenario = lab.preset(preset, SMALL_QUICK_CELLS)?;
        let fields = lab.fields(&scenario, lab.seeds(SEEDS))?;
        figures.push(fields.picture(scenario.title)?);
        Ok(fields)
    };
    let crest_ends = |measured: &Measurements| measured.crests.terminations.len() as f64 / measured.dunes.len() as f64;
    let checks = vec![
        fields("bishop-deep-60")?.check_type("Type at depth 100, 60° apart", "transverse", &[Transverse]),
        fields("bishop-deep-120")?.check_type("Type at depth 100, 120° apart", "linear", &[Linear]),
        fields("bishop-thin-60")?
            .check_type("Type at depth 2, 60° apart", "barchans", &[Barchan])
            .judged_at_full_size(),
        Check::number(
            "Crest ends for each dune at depth 2, 120° apart",
            "3",
            Between(2.5, 3.5),
            fields("bishop-thin-120")?.each(crest_ends),
        )
        .judged_at_full_size(),
    ];
    Ok(Evidence {
        setup: describe_setup(&lab.preset("bishop-deep-60", SMALL_QUICK_CELLS)?, lab.seeds(SEEDS)),
        checks,
        figures,
    })
}
