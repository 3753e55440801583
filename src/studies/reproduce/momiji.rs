//! Momiji et al. 2000: transverse dunes on deep sand, with and without wind speed-up.

use super::check::{Check, Tolerance};
use super::figure::Figure;
use super::lab::setup;
use super::{Claim, Evidence, Lab, Result};

pub(super) const CLAIMS: &[Claim] = &[Claim {
    id: "M1",
    source: "Momiji et al. 2000, figure 1a",
    statement: "Werner's rules on deep sand give low, nearly symmetric transverse dunes",
    experiment: werner_rules,
}];

fn werner_rules(lab: &Lab) -> Result<Evidence> {
    let (scenario, seeds) = (lab.preset("momiji-symmetric", [256, 64])?, lab.pick(2, 3));
    let fields = lab.fields(&scenario, seeds)?;
    let tops = fields.iter().map(|field| field.measured.max_height);
    Ok(Evidence {
        setup: setup(&scenario, seeds),
        checks: vec![Check::number("Top, slabs", "last contour 110", Tolerance::Between(108.0, 117.0), tops)],
        figures: vec![Figure::field("Werner's rules on 100 slabs of sand", fields[0].run.simulation())?],
    })
}
