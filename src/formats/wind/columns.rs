//! Chooses the two columns that hold the wind, and their unit.

use itertools::Itertools;

use super::error::{ColumnProblem, Question, WindError};
use super::label::{ColumnLabel, ColumnRole, Confidence};
use super::options::Options;
use super::unit::{SpeedScale, UnitSource};
use super::words::{normalise, printable, split_words};

/// The height that drift potential is defined for.
pub(super) const STANDARD_HEIGHT_M: f64 = 10.0;

/// What most of a column's first cells are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ColumnContent {
    Numbers,
    CompassWords,
    Empty,
    Other,
}

/// A column of a table, or a variable of a NetCDF file.
#[derive(Clone, Debug)]
pub(super) struct Column {
    /// Unique within the file.
    pub name: String,
    pub label: ColumnLabel,
    pub content: ColumnContent,
}

impl Column {
    fn confidence(&self, role: ColumnRole) -> Option<Confidence> {
        let named = self.label.confidence(role);
        match (self.content, role) {
            (ColumnContent::CompassWords, ColumnRole::Direction) if !self.label.is_excluded => {
                named.or(Some(Confidence::Hinted))
            }
            (ColumnContent::CompassWords, _) => None,
            _ => named,
        }
    }
}

/// The indices of the two columns that give the wind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum WindColumns {
    Polar { speed: usize, direction: usize },
    Components { east: usize, north: usize },
}

impl WindColumns {
    pub fn indices(self) -> [usize; 2] {
        match self {
            Self::Polar { speed, direction } => [speed, direction],
            Self::Components { east, north } => [east, north],
        }
    }
}

pub(super) fn choose_columns(columns: &[Column], options: &Options) -> Result<WindColumns, WindError> {
    let given = |name: &Option<String>, role| name.as_deref().map(|name| given_column(columns, name, role)).transpose();
    let speed = given(&options.speed_column, ColumnRole::Speed)?;
    let direction = given(&options.direction_column, ColumnRole::Direction)?;
    let best_confidence = |role| columns.iter().filter_map(|column| column.confidence(role)).max();
    let can_fill =
        |given: Option<usize>, role| given.map_or(best_confidence(role), |at| columns[at].confidence(role)).is_some();
    let is_polar = speed.or(direction).is_none()
        && best_confidence(ColumnRole::Speed) > Some(Confidence::Hinted)
        && can_fill(None, ColumnRole::Direction);
    let is_components = !is_polar && can_fill(speed, ColumnRole::East) && can_fill(direction, ColumnRole::North);
    let roles =
        if is_components { [ColumnRole::East, ColumnRole::North] } else { [ColumnRole::Speed, ColumnRole::Direction] };
    let first = speed.map_or_else(|| best_column(columns, roles[0], direction), Ok)?;
    let second = direction.map_or_else(|| best_column(columns, roles[1], Some(first)), Ok)?;
    if first == second {
        let problem = ColumnProblem::UsedTwice(columns[first].name.clone());
        return Err(column_error(
            columns,
            ColumnRole::Direction,
            problem,
            (0..columns.len()).filter(|&at| at != first),
        ));
    }
    Ok(match is_components {
        true => WindColumns::Components { east: first, north: second },
        false => WindColumns::Polar { speed: first, direction: second },
    })
}

/// The column that the user means by `name`: an exact name, a name apart from case, punctuation or unit, or a number
/// from 1.
pub(super) fn find_by_name(names: &[&str], name: &str) -> Option<usize> {
    let only_match = |is_meant: &dyn Fn(&str) -> bool| names.iter().positions(|name| is_meant(name)).exactly_one().ok();
    let (name, joined) = (printable(name), split_words(name).concat());
    let without_unit =
        |candidate: &str| candidate.split(['(', '[']).next().map(|candidate| normalise(candidate.trim()));
    only_match(&|candidate| candidate == name)
        .or_else(|| only_match(&|candidate| !joined.is_empty() && split_words(candidate).concat() == joined))
        .or_else(|| only_match(&|candidate| without_unit(candidate) == Some(normalise(&name))))
        .or_else(|| name.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < names.len()))
}

fn given_column(columns: &[Column], name: &str, role: ColumnRole) -> Result<usize, WindError> {
    let names: Vec<&str> = columns.iter().map(|column| column.name.as_str()).collect();
    let problem = || ColumnProblem::UnknownName(printable(name));
    find_by_name(&names, name).ok_or_else(|| column_error(columns, role, problem(), 0..columns.len()))
}

/// The column that best fits `role`, preferring the height of `partner`, the other wind column. A tie is an error.
fn best_column(columns: &[Column], role: ColumnRole, partner: Option<usize>) -> Result<usize, WindError> {
    let height_m = |at: usize| columns[at].label.height_m.unwrap_or(STANDARD_HEIGHT_M);
    let wanted_m = partner.map_or(STANDARD_HEIGHT_M, height_m);
    let others = || (0..columns.len()).filter(|&at| Some(at) != partner);
    // Compared in order, so an earlier element outweighs all later ones.
    let rank = |at: usize| {
        let Column { label, content, .. } = &columns[at];
        let has_values = matches!(content, ColumnContent::Numbers | ColumnContent::CompassWords);
        let height_closeness = -((height_m(at) / wanted_m).ln().abs() * 1e6) as i64;
        let confidence = columns[at].confidence(role)?;
        Some((
            confidence > Confidence::Hinted,
            has_values,
            confidence,
            height_closeness,
            label.is_mean,
            *content == ColumnContent::Numbers,
        ))
    };
    let Some(best_rank) = others().filter_map(rank).max() else {
        let has_values =
            |&at: &usize| matches!(columns[at].content, ColumnContent::Numbers | ColumnContent::CompassWords);
        let offered: Vec<usize> = others().filter(has_values).collect();
        return Err(column_error(columns, role, ColumnProblem::NoCandidate(role), offered.into_iter()));
    };
    let tied: Vec<usize> = others().filter(|&at| rank(at) == Some(best_rank)).collect();
    // The same speed in several units is not a real tie.
    let scale = |at: usize| columns[at].label.stated_scale.or(columns[at].label.customary_unit.map(SpeedScale::from));
    let is_same_in_other_unit = |&at: &usize| {
        let [first, other] = [tied[0], at].map(|at| &columns[at].label);
        let is_alike = first.quantity == other.quantity || first.customary_unit.and(other.customary_unit).is_some();
        is_alike && scale(at).is_some() && scale(tied[0]).is_some() && scale(at) != scale(tied[0])
    };
    if tied[1..].iter().all(is_same_in_other_unit) {
        return Ok(tied[0]);
    }
    Err(column_error(columns, role, ColumnProblem::Ambiguous { role, count: tied.len() }, tied.into_iter()))
}

fn column_error(
    columns: &[Column],
    role: ColumnRole,
    problem: ColumnProblem,
    offered: impl Iterator<Item = usize>,
) -> WindError {
    let names: Vec<String> = offered.map(|at| columns[at].name.clone()).collect();
    let question = match role {
        _ if names.is_empty() => None,
        ColumnRole::Speed | ColumnRole::East => Some(Question::SpeedColumn(names)),
        ColumnRole::Direction | ColumnRole::North => Some(Question::DirectionColumn(names)),
    };
    WindError::Column { problem, question }
}

/// The scale of a column of speeds: the user's, or else one `stated` in the file, or else the format's `customary` one.
pub(super) fn choose_scale(
    column: &Column,
    stated: Option<SpeedScale>,
    customary: Option<SpeedScale>,
    options: &Options,
) -> Result<(SpeedScale, UnitSource), WindError> {
    let stated = column.label.stated_scale.or(stated).map(|scale| (scale, UnitSource::Stated));
    let customary = customary.or(column.label.customary_unit.map(SpeedScale::from));
    let in_file = stated.or(customary.map(|scale| (scale, UnitSource::Customary)));
    apply_unit_option(in_file, options).ok_or_else(|| WindError::NoUnit { column: column.name.clone() })
}

/// Overrides the file's scale if the user has given a different unit.
pub(super) fn apply_unit_option(
    in_file: Option<(SpeedScale, UnitSource)>,
    options: &Options,
) -> Option<(SpeedScale, UnitSource)> {
    match (options.unit, in_file) {
        (Some(unit), Some((scale, _))) if scale.unit == unit => in_file,
        (Some(unit), _) => Some((unit.into(), UnitSource::Given { instead_of: in_file.map(|(scale, _)| scale) })),
        (None, _) => in_file,
    }
}
