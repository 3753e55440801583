//! What sets a second field apart from the first, and how the first one's edits reach it.

use super::conversion;
use super::wind_speed;
use crate::scenario::{Change, Scenario};
use crate::sim::parameters::{PARAMETERS, Parameter};
use crate::sim::{Dab, Edit, ModelKind, Settings, SettingsError, Tool, World};

/// Two models cannot be compared if one needs more than this many steps for each of the other's.
pub(super) const MAX_STEP_RATIO: f64 = 500.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Difference {
    /// The second field has this value of a parameter.
    Setting { key: &'static str, value: f64 },
    /// Its wind has this speed, as [`wind_speed`] means it.
    WindSpeed { m_s: f64 },
    /// It starts from the same dunes under these rules, and is kept at the same years.
    Rules(ModelKind),
}

impl Difference {
    /// Whether it has any effect beside a first field with these settings.
    pub fn suits(self, first: &Settings) -> bool {
        match self {
            Self::Setting { key, .. } => Parameter::named(key).is_ok_and(|parameter| first.uses(parameter)),
            Self::WindSpeed { .. } => wind_speed::of(first).is_some(),
            Self::Rules(model) => model != first.model,
        }
    }

    /// The second field's settings, given the first one's and the steps that each has taken.
    fn applied_to(self, first: &Settings, steps: [u64; 2]) -> Result<Settings, SettingsError> {
        match self {
            Self::Setting { key, value } => Edit::number(key, value).applied_to(first),
            Self::WindSpeed { m_s } => Ok(Settings { wind: wind_speed::at(first, m_s), ..first.clone() }),
            Self::Rules(model) => Ok(conversion::under_rules(first, model, steps)),
        }
    }

    /// The scenario of the second field.
    pub(super) fn scenario(self, first: &Scenario) -> Result<Scenario, SettingsError> {
        let wanted = self.applied_to(&first.settings, [0; 2])?;
        Ok(match self {
            Self::Rules(model) => Scenario { changes: self.changes_under(model, first, &wanted)?, ..first.clone() },
            _ => self.adopted_by(first),
        })
    }

    /// `first`, as if the user had made this change to it by hand.
    pub(super) fn adopted_by(self, first: &Scenario) -> Scenario {
        let (mut second, settings) = (first.clone(), &first.settings);
        let edits = match self {
            Self::Setting { key, value } => vec![Edit::number(key, value)],
            Self::WindSpeed { m_s } => wind_speed::edits(&settings.wind, &wind_speed::at(settings, m_s)),
            Self::Rules(model) => conversion::switch(settings, model, 0),
        };
        edits.iter().for_each(|edit| second.adopt(edit));
        second
    }

    /// The changes of `first`, with a switch to `model` before the first step, and the later ones at the same years.
    fn changes_under(
        self,
        model: ModelKind,
        first: &Scenario,
        wanted: &Settings,
    ) -> Result<Vec<Change>, SettingsError> {
        let ratio = first.settings.step_years() / wanted.step_years();
        if !(MAX_STEP_RATIO.recip()..=MAX_STEP_RATIO).contains(&ratio) {
            let message = "The two models cannot be kept at the same years in this wind. Give it a speed further above \
                           the threshold.";
            return Err(SettingsError::new("wind.speed_m_s", message.into()));
        }
        let (at_start, later) = first.changes.split_at(first.changes.partition_point(|change| change.step == 0));
        let mut left = at_start.iter().try_fold(first.settings.clone(), |now, change| change.edit.applied_to(&now))?;
        let (mut changes, mut right) = (at_start.to_vec(), left.clone());
        let mut plan = |step: u64, edits: Vec<Edit>, right: &mut Settings| {
            edits.into_iter().try_for_each(|edit| {
                *right = edit.applied_to(right)?;
                changes.push(Change { step, edit });
                Ok::<_, SettingsError>(())
            })
        };
        plan(0, conversion::switch(&left, model, 0), &mut right)?;
        for Change { step, edit } in later.iter().take_while(|change| !matches!(change.edit, Edit::Rules(_))) {
            let steps = [*step, (*step as f64 * ratio).round() as u64];
            left = edit.applied_to(&left)?;
            plan(steps[1], self.edits(edit, &left, &right, steps)?, &mut right)?;
        }
        Ok(changes)
    }

    /// What the second field gets when `edit` has left the first with the settings `first`.
    pub(super) fn edits(
        self,
        edit: &Edit,
        first: &Settings,
        second: &Settings,
        steps: [u64; 2],
    ) -> Result<Vec<Edit>, SettingsError> {
        let wanted = self.applied_to(first, steps)?;
        let set = |parameter: &Parameter| Edit::Set(parameter.key.to_owned(), parameter.get(&wanted));
        let own = match edit {
            Edit::Set(key, _) => Parameter::named(key)?,
            Edit::Wind(_) => return Ok(vec![Edit::Wind(wanted.wind)]),
            Edit::Brush(dab) if dab.tool == Tool::Source && matches!(self, Self::Rules(_)) => {
                let share =
                    Some(second.step_years() / first.step_years()).filter(|share| share.is_normal()).unwrap_or(1.0);
                return Ok(vec![Edit::Brush(Dab { amount: (share * dab.amount).min(dab.tool.amounts().max), ..*dab })]);
            }
            _ => return Ok(vec![edit.clone()]),
        };
        let is_shared = own.table() != "wind" && !matches!(self, Self::Setting { key, .. } if key == own.key);
        let mut edits = Vec::from_iter(is_shared.then(|| set(own)));
        // Any setting may change how the wind is stated under other rules.
        if own.table() == "wind" || !matches!(self, Self::Setting { .. }) {
            let wind = PARAMETERS.iter().filter(|parameter| parameter.table() == "wind");
            edits.extend(wind.filter(|parameter| parameter.get(&wanted) != parameter.get(second)).map(set));
            edits.extend((wanted.wind.seasons != second.wind.seasons).then(|| Edit::Wind(wanted.wind.clone())));
        }
        Ok(edits)
    }

    /// This difference once both fields have gone from the rules of `first` to `model`.
    pub(super) fn under_rules(self, first: &Settings, model: ModelKind) -> Self {
        self.converted(first, |second| conversion::under_rules(second, model, [0; 2]))
    }

    /// This difference once both fields have gone from the world of `first` to another.
    pub(super) fn on_world(self, first: &Scenario, world: World) -> Self {
        let moved = |settings: &Settings| conversion::on_world(settings, world, first.site.is_some());
        match self {
            Self::WindSpeed { m_s } => {
                let [old, new] = [&first.settings, &moved(&first.settings)].map(|one| one.transport().threshold_m_s);
                Self::WindSpeed { m_s: m_s * new / old }
            }
            _ => self.converted(&first.settings, moved),
        }
    }

    fn converted(self, first: &Settings, convert: impl Fn(&Settings) -> Settings) -> Self {
        let Self::Setting { key, value } = self else { return self };
        let second = self.applied_to(first, [0; 2]).ok().map(|second| convert(&second));
        let converted = second.and_then(|second| Parameter::named(key).ok()?.number(&second));
        Self::Setting { key, value: converted.unwrap_or(value) }
    }
}
