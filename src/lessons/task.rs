//! Whether the user has done a step's task. The step's `action` says what that is, and a hand need only come near it.

use super::Step;
use crate::analysis::wrapped;
use crate::scenario::{Change, Run};
use crate::sim::parameters::{PARAMETERS, Parameter};
use crate::sim::{Dab, Edit, Layer, ModelKind, Settings, Tool, Value, Wind};

/// A number may miss by this share of the change that is asked for, or by this share of its value if that is more.
const SHARE_OF_CHANGE: f64 = 1.0 / 3.0;
const SHARE_OF_VALUE: f64 = 0.05;
/// The least and the most that a bearing may miss by. Seasons have less room, since the angle between them counts.
const STEADY_TOLERANCES_DEG: [f64; 2] = [5.0, 30.0];
const SEASON_TOLERANCES_DEG: [f64; 2] = [3.0, 10.0];
/// A brush may miss a mark by this many times the action's radius, or by this many cells if that is more.
const REACH_RADII: f64 = 1.5;
const MIN_REACH_CELLS: f64 = 10.0;
/// Ground with less mean cover than this has been cleared.
const CLEARED_COVER: f64 = 0.02;

/// A part of a task that has not been done.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shortfall {
    Setting {
        key: &'static str,
        now: Value,
        wanted: Value,
    },
    /// Those of the seasons, or the one of a steady wind.
    Bearings {
        now_deg: Vec<f64>,
        wanted_deg: Vec<f64>,
    },
    /// The share of the time that each season should have.
    SeasonShares(Vec<f64>),
    Rules(ModelKind),
    Brush {
        tool: Tool,
        is_at_mark: bool,
    },
    /// A challenge has had no work at all.
    Work,
    Sow,
    ClearPlants,
}

impl Step {
    /// What is still to do in `run`. The changes in `before` were not the user's work on this step.
    pub fn shortfalls(&self, before: &[Change], run: &Run) -> Vec<Shortfall> {
        if self.action.is_empty() {
            return Vec::new();
        }
        let (work, now) = (edits_since(before, run), run.simulation().settings());
        let dabs = || work.iter().filter_map(|edit| if let Edit::Brush(dab) = edit { Some(dab) } else { None });
        // A challenge's action is only one answer among many.
        if self.is_scored() {
            return Vec::from_iter(dabs().next().is_none().then_some(Shortfall::Work));
        }
        let start = &self.settings_before;
        let wanted = self.action.iter().fold(start.clone(), |so_far, edit| edit.applied_to(&so_far).unwrap_or(so_far));
        let shortfall = |edit: &Edit| match edit {
            Edit::Set(key, _) => setting(Parameter::named(key).ok()?, [start, now, &wanted]),
            Edit::Wind(_) => wind([start, now, &wanted]),
            &Edit::Rules(model) => (now.model != model).then_some(Shortfall::Rules(model)),
            Edit::Brush(asked) => {
                let mark = self.view.mark.filter(|&mark| is_in_reach(asked, asked.at, mark));
                let does_it = |dab: &Dab| {
                    are_alike(dab.tool, asked.tool) && mark.is_none_or(|mark| is_in_reach(asked, dab.at, mark))
                };
                (!dabs().any(does_it)).then_some(Shortfall::Brush { tool: asked.tool, is_at_mark: mark.is_some() })
            }
            Edit::Sow => (!work.contains(edit) && dabs().all(|dab| dab.tool != Tool::Plant)).then_some(Shortfall::Sow),
            Edit::ClearPlants => {
                (!work.contains(edit) && mean_cover(run) >= CLEARED_COVER).then_some(Shortfall::ClearPlants)
            }
        };
        let mut shortfalls = Vec::new();
        for shortfall in self.action.iter().filter_map(shortfall) {
            if !shortfalls.contains(&shortfall) {
                shortfalls.push(shortfall);
            }
        }
        shortfalls
    }
}

/// Undo and restart take edits out of a run, so this is what still stands.
fn edits_since(before: &[Change], run: &Run) -> Vec<Edit> {
    let changes = run.scenario().changes;
    let shared = changes.iter().zip(before).take_while(|(now, then)| now == then).count();
    let mut unmatched = Vec::from_iter(&before[shared..]);
    let is_new = |change: &Change| {
        unmatched.iter().position(|&old| old == change).map(|old| unmatched.swap_remove(old)).is_none()
    };
    changes.into_iter().skip(shared).filter(is_new).map(|change| change.edit).collect()
}

fn is_near([start, now, wanted]: [f64; 3]) -> bool {
    (now - wanted).abs() <= f64::max(SHARE_OF_CHANGE * (wanted - start).abs(), SHARE_OF_VALUE * wanted.abs())
        && (now != start || start == wanted)
}

/// `settings` are those at the start, those now, and those that are wanted, here and below.
fn setting(parameter: &'static Parameter, settings @ [_, now, wanted]: [&Settings; 3]) -> Option<Shortfall> {
    if parameter.key == "wind.from_deg" && wanted.wind.seasons.is_empty() {
        return bearings(settings);
    }
    let is_done = match settings.map(|settings| parameter.number(settings)) {
        [Some(start), Some(now), Some(wanted)] => is_near([start, now, wanted]),
        _ => parameter.get(now) == parameter.get(wanted),
    };
    // The one slider for the wind's speed sets either of these, by the rules in use.
    let fluxes @ [start_flux, _, wanted_flux] = settings.map(|settings| settings.flux_m2_year(settings.breeze(0)));
    let blows_alike =
        matches!(parameter.key, "wind.strength" | "wind.speed_m_s") && start_flux != wanted_flux && is_near(fluxes);
    let shortfall = Shortfall::Setting { key: parameter.key, now: parameter.get(now), wanted: parameter.get(wanted) };
    (!is_done && !blows_alike).then_some(shortfall)
}

fn bearings_deg(wind: &Wind) -> Vec<f64> {
    wind.shares_of_time().map(|(breeze, _)| breeze.from_deg).collect()
}

fn bearings(settings: [&Settings; 3]) -> Option<Shortfall> {
    let [start_deg, now_deg, wanted_deg] = settings.map(|settings| bearings_deg(&settings.wind));
    let [least, most] = if wanted_deg.len() == 1 { STEADY_TOLERANCES_DEG } else { SEASON_TOLERANCES_DEG };
    let miss_deg = |bearings: &[f64], wanted: f64| {
        bearings.iter().map(|bearing| wrapped(bearing - wanted, 360.0).abs()).fold(f64::INFINITY, f64::min)
    };
    let is_blown = |&wanted: &f64| {
        miss_deg(&now_deg, wanted) <= (SHARE_OF_CHANGE * miss_deg(&start_deg, wanted)).clamp(least, most)
    };
    let is_done = now_deg.len() == wanted_deg.len() && wanted_deg.iter().all(is_blown);
    (!is_done).then_some(Shortfall::Bearings { now_deg, wanted_deg })
}

/// A whole wind resets all that it leaves unsaid. So if it changes the bearings, they are taken to be the task.
fn wind(settings @ [start, _, wanted]: [&Settings; 3]) -> Option<Shortfall> {
    let turned = bearings(settings);
    if turned.is_some() || bearings_deg(&start.wind) != bearings_deg(&wanted.wind) {
        return turned;
    }
    let [start_shares, now_shares, wanted_shares] =
        settings.map(|settings| Vec::from_iter(settings.wind.shares_of_time().map(|(_, share)| share)));
    if !itertools::izip!(start_shares, now_shares, &wanted_shares).all(|(start, now, &to)| is_near([start, now, to])) {
        return Some(Shortfall::SeasonShares(wanted_shares));
    }
    let is_asked =
        |parameter: &&Parameter| parameter.table() == "wind" && parameter.get(start) != parameter.get(wanted);
    PARAMETERS.iter().filter(is_asked).find_map(|parameter| setting(parameter, settings))
}

fn are_alike(first: Tool, second: Tool) -> bool {
    first == second || [first, second].iter().all(|tool| matches!(tool, Tool::Mound | Tool::AddSand))
}

fn is_in_reach(asked: &Dab, at: [f64; 2], mark: [f64; 2]) -> bool {
    (at[0] - mark[0]).hypot(at[1] - mark[1]) <= f64::max(REACH_RADII * asked.radius_cells, MIN_REACH_CELLS)
}

fn mean_cover(run: &Run) -> f64 {
    let cover = run.simulation().layer(Layer::Cover);
    cover.cells().iter().copied().map(f64::from).sum::<f64>() / cover.cells().len() as f64
}
