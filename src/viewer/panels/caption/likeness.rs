//! Whether a desert is still the one that its scenario's words describe.

use crate::scenario::Scenario;
use crate::session::regime::angle_between;
use crate::session::{FieldSnapshot, SessionSnapshot};
use crate::sim::parameters::PARAMETERS;
use crate::sim::{Edges, Edit, Season, Settings, Value, Wind};
use crate::viewer::panels::presets::PRESETS;

/// These turn the desert, crop it or change its clock, and leave the same dunes.
const HARMLESS_KEYS: [&str; 4] = ["wind.from_deg", "wind.share_of_year", "lattice.width", "lattice.height"];
/// Two numbers are alike if they differ by no more than this share of the larger.
const TOLERANCE: f64 = 0.15;
const TOLERANCE_DEG: f64 = 10.0;
/// Brushes make it another desert once they have added or removed this share of its sand.
const MAX_BRUSHED_SHARE: f64 = 0.5;

pub(super) fn is_as_described(snapshot: &SessionSnapshot) -> bool {
    let (opened, field) = (snapshot.opened_scenario(), snapshot.first());
    // `--set` and saved fields keep a preset's words, which still describe only the preset.
    let mut presets = PRESETS.iter().map(|(_, preset)| preset);
    let described =
        presets.find(|preset| preset.title == opened.title && preset.about == opened.about).unwrap_or(opened);
    !opened.title.is_empty()
        && snapshot.scenario().title == opened.title
        && are_alike(field.settings(), &planned_settings(described, field.step()))
        && !is_much_brushed(field, described)
}

fn planned_settings(scenario: &Scenario, step: u64) -> Settings {
    let due = scenario.changes.iter().take_while(|change| change.step <= step).map(|change| &change.edit);
    due.filter(|edit| !matches!(edit, Edit::Brush(_)))
        .fold(scenario.settings.clone(), |settings, edit| edit.applied_to(&settings).unwrap_or(settings))
}

fn are_alike(now: &Settings, planned: &Settings) -> bool {
    let mut telling = PARAMETERS.iter().filter(|one| now.uses(one) && !HARMLESS_KEYS.contains(&one.key));
    telling.all(|parameter| match (parameter.get(now), parameter.get(planned)) {
        (Value::Number(now), Value::Number(planned)) => is_near(now, planned),
        (now, planned) => now == planned,
    }) && (now.lattice.height == 1) == (planned.lattice.height == 1)
        && have_like_seasons(&now.wind, &planned.wind)
}

fn is_near(first: f64, second: f64) -> bool {
    (first - second).abs() <= TOLERANCE * first.abs().max(second.abs())
}

/// They may all have been turned together.
fn have_like_seasons(now: &Wind, planned: &Wind) -> bool {
    let turn_deg = |wind: &Wind, season: &Season| season.from_deg - wind.seasons[0].from_deg;
    now.seasons.len() == planned.seasons.len()
        && now.seasons.iter().zip(&planned.seasons).all(|(season, plan)| {
            angle_between(turn_deg(now, season), turn_deg(planned, plan)).abs() <= TOLERANCE_DEG
                && is_near(season.length(), plan.length())
                && is_near(season.strength, plan.strength)
        })
}

/// The ledger shows the user's brushes only if neither the edges nor the scenario's own changes move sand.
fn is_much_brushed(field: &FieldSnapshot, described: &Scenario) -> bool {
    field.settings().lattice.edges == Edges::Periodic
        && !described.changes.iter().any(|change| change.edit.changes_field() || matches!(change.edit, Edit::Brush(_)))
        && (field.ledger.now - field.ledger.start).abs() > MAX_BRUSHED_SHARE * field.ledger.start
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_changes_that_make_other_dunes_count() {
        let two_winds =
            |first, second| format!("wind.seasons=[{{from_deg={first},steps=9}},{{from_deg={second},steps=9}}]");
        let planned = Scenario::default().with([two_winds(200, 320)]).unwrap();
        let is_alike = |change: &str| are_alike(&planned.clone().with([change]).unwrap().settings, &planned.settings);
        for change in ["seed=7", "lattice.width=64", "sand.depth=3.2", "continuum.lift=9", &two_winds(300, 60)] {
            assert!(is_alike(change), "{change}");
        }
        for change in
            ["model=saltation", "lattice.height=1", "sand.depth=9", "plants.growth=0.01", &two_winds(240, 300)]
        {
            assert!(!is_alike(change), "{change}");
        }
    }

    #[test]
    fn a_scenarios_own_changes_are_part_of_its_story() {
        let greening = Scenario::preset("greening").unwrap();
        assert_eq!([399, 400, 999].map(|step| planned_settings(&greening, step).plants.growth), [0.0, 0.045, 0.068]);
    }
}
