//! The appendix of Nishimori et al. 1998: the turbulent wind over a triangular dune.

use std::ops::ControlFlow;

use super::check::Check;
use super::check::Tolerance::{self, Below, Between};
use super::claim::{Claim, Evidence};
use super::error::Result;
use super::figure::{Figure, Series};
use super::lab::Lab;
use crate::airflow::sand::THRESHOLD_M_S;
use crate::airflow::{self, Flow, MainDune, Profile, Resolution, Station};
use crate::figures::airflow::figure;

pub(super) const CLAIMS: &[Claim] = &[Claim {
    id: "N6",
    source: "Nishimori et al. 1998, appendix, figures 8 and 9",
    statement: "Shear dips at a dune's foot, peaks at its crest and moves no sand in its lee; the dune moves 0.16 m an hour",
    experiment: triangular_dune,
}];

const GRIDS: [(&str, Resolution); 3] =
    [("coarse", Resolution::Coarse), ("medium", Resolution::Viewer), ("fine", Resolution::Fine)];
/// Flux goes nearly as the cube of the shear, so this allows a tenth in the shear.
const FLUX_TOLERANCE: f64 = 0.3;
const FLAT_LENGTH_M: f64 = 200.0;

fn triangular_dune(lab: &Lab) -> Result<Evidence> {
    let solve = |profile: &Profile, grid| airflow::solve(profile, grid, &mut |_| ControlFlow::Continue(()));
    let flat = solve(&Profile::new(vec![[0.0, 0.0], [FLAT_LENGTH_M, 0.0]])?, GRIDS[lab.by_size(0, 1)].1)?;
    let flows = GRIDS[..lab.by_size(2, 3)].iter().map(|&(_, grid)| solve(&Profile::paper_dune(), grid));
    let flows = flows.collect::<Result<Vec<Flow>, _>>()?;
    let on_all = |measure: fn(&Flow) -> f64| flows.iter().map(measure);
    let departure = 100.0 * flat.departure_from_log_law([f64::MIN, f64::MAX]);
    let mut checks = vec![
        Check::number("Flat bed: greatest departure from the law of the wall, %", "close", Below(5.0), [departure]),
        Check::number("Shear on flat ground, m/s", "0.4", Tolerance::around(0.4, 0.05), on_all(Flow::flat_shear_m_s)),
        Check::number("Least shear at the foot, over that", "a marked dip", Below(0.9), on_all(foot_dip)),
        Check::number("Greatest shear: distance from the crest, m", "0", Between(-0.5, 0.5), on_all(peak_m)),
    ];
    let mut on_each = |what: &str, paper: &str, tolerance: Tolerance, measure: fn(&Flow, MainDune) -> Option<f64>| {
        for (index, (name, grid)) in GRIDS.into_iter().enumerate() {
            let value = flows.get(index).map(|flow| flow.main_dune().and_then(|dune| measure(flow, dune)));
            let value = value.map(|value| value.unwrap_or(f64::NAN));
            let check = Check::number(format!("{what}, {name} grid"), paper, tolerance, value);
            checks.push(if grid == Resolution::Fine { check.judged_at_full_size() } else { check });
        }
    };
    let (flux, speed) = (Tolerance::around(2.6, FLUX_TOLERANCE), Tolerance::around(0.16, FLUX_TOLERANCE));
    on_each("Crest flux, 10⁻⁴ m²/s", "2.6", flux, |_, dune| Some(dune.crest.flux_m2_s * 1e4));
    on_each("Speed, m an hour", "0.16", speed, |_, dune| Some(dune.speed_m_per_hour));
    on_each("Eddy's length in heights", "not stated", Between(4.0, 10.0), |_, dune| dune.reattachment_heights());
    on_each("Greatest shear under the eddy, m/s", "below 0.22", Below(THRESHOLD_M_S), |flow, _| {
        flow.stations().iter().map(|station| -station.shear_m_s).filter(|&reversed| reversed > 0.0).reduce(f64::max)
    });
    let cells: Vec<String> =
        flows.iter().map(Flow::cells).map(|[columns, layers]| format!("{columns}×{layers}")).collect();
    Ok(Evidence { setup: format!("{} cells", cells.join(", ")), checks, figures: figures(&flows)? })
}

fn foot_dip(flow: &Flow) -> f64 {
    let windward = flow.stations().iter().filter(|station| station.distance_m < 0.0);
    windward.map(|station| station.shear_m_s).fold(f64::NAN, f64::min) / flow.flat_shear_m_s()
}

/// The paper's dune has its crest at distance 0.
fn peak_m(flow: &Flow) -> f64 {
    let peak = flow.stations().iter().max_by(|a, b| a.shear_m_s.total_cmp(&b.shear_m_s));
    peak.map_or(f64::NAN, |station| station.distance_m)
}

fn figures(flows: &[Flow]) -> Result<Vec<Figure>> {
    let mut bytes = Vec::new();
    figure::encode(&mut bytes, &flows[flows.len() - 1], figure::PAPER_DUNE_NAME, &[])?;
    let shears = flows.iter().zip(GRIDS).map(|(flow, (name, _))| {
        let [[from_m, to_m], _] = flow.scene_m();
        let is_near = |station: &&Station| (from_m..to_m).contains(&station.distance_m);
        Series::line(
            name,
            flow.stations().iter().filter(is_near).map(|station| (station.distance_m, station.shear_m_s)),
        )
    });
    Ok(vec![
        Figure::svg("The flow on the finest grid", bytes),
        Figure::plot("Shear on each grid", ["distance from the crest, m", "m/s"], &shears.collect::<Vec<_>>())?,
    ])
}
