//! Which columns are the wind, and in what unit.

use itertools::Itertools;

use super::names::{Clarity, Meaning, Role};
use super::record::UnitSource;
use super::unit::Scale;
use super::words::{fold, shown, words};
use super::{Options, Question, WindError};

/// The height that drift potential is defined for.
pub(super) const STANDARD_HEIGHT_M: f64 = 10.0;

/// What most of a column's first cells are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Content {
    Numbers,
    CompassWords,
    Nothing,
    Other,
}

/// A column of a table, or a variable of a NetCDF file.
#[derive(Clone, Debug)]
pub(super) struct Column {
    /// Different from every other column's.
    pub name: String,
    pub meaning: Meaning,
    pub content: Content,
}

impl Column {
    fn clarity(&self, role: Role) -> Option<Clarity> {
        let named = self.meaning.clarity(role);
        match (self.content, role) {
            (Content::CompassWords, Role::Direction) if !self.meaning.is_other => named.or(Some(Clarity::Hinted)),
            (Content::CompassWords, _) => None,
            _ => named,
        }
    }
}

/// The two columns that give the wind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Choice {
    Polar { speed: usize, direction: usize },
    Components { east: usize, north: usize },
}

impl Choice {
    pub fn columns(self) -> [usize; 2] {
        match self {
            Self::Polar { speed, direction } => [speed, direction],
            Self::Components { east, north } => [east, north],
        }
    }
}

pub(super) fn choose(columns: &[Column], options: &Options) -> Result<Choice, WindError> {
    let given = |name: &Option<String>, role| name.as_deref().map(|name| named(columns, name, role)).transpose();
    let speed = given(&options.speed_column, Role::Speed)?;
    let direction = given(&options.direction_column, Role::Direction)?;
    let clearest = |role| columns.iter().filter_map(|column| column.clarity(role)).max();
    let allows = |given: Option<usize>, role| given.map_or(clearest(role), |at| columns[at].clarity(role)).is_some();
    let is_polar =
        speed.or(direction).is_none() && clearest(Role::Speed) > Some(Clarity::Hinted) && allows(None, Role::Direction);
    let is_components = !is_polar && allows(speed, Role::East) && allows(direction, Role::North);
    let roles = if is_components { [Role::East, Role::North] } else { [Role::Speed, Role::Direction] };
    let first = speed.map_or_else(|| best(columns, roles[0], direction), Ok)?;
    let second = direction.map_or_else(|| best(columns, roles[1], Some(first)), Ok)?;
    if first == second {
        let doubt = format!("\"{}\" cannot be both the speed and the direction", columns[first].name);
        return Err(ask(columns, Role::Direction, doubt, (0..columns.len()).filter(|&at| at != first)));
    }
    Ok(match is_components {
        true => Choice::Components { east: first, north: second },
        false => Choice::Polar { speed: first, direction: second },
    })
}

/// The column that a user means by `name`.
pub(super) fn position(names: &[&str], name: &str) -> Option<usize> {
    let only = |is_meant: &dyn Fn(&str) -> bool| names.iter().positions(|name| is_meant(name)).exactly_one().ok();
    let (name, plain) = (shown(name), words(name).concat());
    let without_unit = |own: &str| own.split(['(', '[']).next().map(|own| fold(own.trim()));
    only(&|own| own == name)
        .or_else(|| only(&|own| !plain.is_empty() && words(own).concat() == plain))
        .or_else(|| only(&|own| without_unit(own) == Some(fold(&name))))
        .or_else(|| name.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < names.len()))
}

fn named(columns: &[Column], name: &str, role: Role) -> Result<usize, WindError> {
    let names: Vec<&str> = columns.iter().map(|column| column.name.as_str()).collect();
    let doubt = || format!("it has no single column called \"{}\"", shown(name));
    position(&names, name).ok_or_else(|| ask(columns, role, doubt(), 0..columns.len()))
}

/// The one column that best fills `role`, at the height of its `partner` if it has one.
fn best(columns: &[Column], role: Role, partner: Option<usize>) -> Result<usize, WindError> {
    let what = match role {
        Role::Speed => "the wind's speed",
        Role::Direction => "the wind's direction",
        Role::East => "the wind's east component",
        Role::North => "the wind's north component",
    };
    let height_m = |at: usize| columns[at].meaning.height_m.unwrap_or(STANDARD_HEIGHT_M);
    let wanted_m = partner.map_or(STANDARD_HEIGHT_M, height_m);
    let others = || (0..columns.len()).filter(|&at| Some(at) != partner);
    let merit = |at: usize| {
        let Column { meaning, content, .. } = &columns[at];
        let has_values = matches!(content, Content::Numbers | Content::CompassWords);
        let nearness = -((height_m(at) / wanted_m).ln().abs() * 1e6) as i64;
        let clarity = columns[at].clarity(role)?;
        Some((clarity > Clarity::Hinted, has_values, clarity, nearness, meaning.is_mean, *content == Content::Numbers))
    };
    let Some(most) = others().filter_map(merit).max() else {
        let has_values = |&at: &usize| matches!(columns[at].content, Content::Numbers | Content::CompassWords);
        let offered: Vec<usize> = others().filter(has_values).collect();
        return Err(ask(columns, role, format!("no column's name says that it is {what}"), offered.into_iter()));
    };
    let tied: Vec<usize> = others().filter(|&at| merit(at) == Some(most)).collect();
    // One speed in several units is no doubt.
    let scale = |at: usize| columns[at].meaning.stated_scale.or(columns[at].meaning.customary_unit.map(Scale::from));
    let restates = |&at: &usize| {
        let [first, other] = [tied[0], at].map(|at| &columns[at].meaning);
        let is_alike = first.quantity == other.quantity || first.customary_unit.and(other.customary_unit).is_some();
        is_alike && scale(at).is_some() && scale(tied[0]).is_some() && scale(at) != scale(tied[0])
    };
    if tied[1..].iter().all(restates) {
        return Ok(tied[0]);
    }
    Err(ask(columns, role, format!("{} columns could be {what}", tied.len()), tied.into_iter()))
}

fn ask(columns: &[Column], role: Role, doubt: String, offered: impl Iterator<Item = usize>) -> WindError {
    let names: Vec<String> = offered.map(|at| columns[at].name.clone()).collect();
    match role {
        _ if names.is_empty() => WindError::Unsuitable(doubt),
        Role::Speed | Role::East => WindError::Unsettled { doubt, question: Question::SpeedColumn(names) },
        Role::Direction | Role::North => WindError::Unsettled { doubt, question: Question::DirectionColumn(names) },
    }
}

/// The scale of a column of speeds: the user's, or one `stated` in the file, or one that is `customary` in its format.
pub(super) fn scale(
    column: &Column,
    stated: Option<Scale>,
    customary: Option<Scale>,
    options: &Options,
) -> Result<(Scale, UnitSource), WindError> {
    let stated = column.meaning.stated_scale.or(stated).map(|scale| (scale, UnitSource::Stated));
    let customary = customary.or(column.meaning.customary_unit.map(Scale::from));
    let own = stated.or(customary.map(|scale| (scale, UnitSource::Customary)));
    settle(own, options).ok_or_else(|| WindError::Unsettled {
        doubt: format!("it does not say what unit \"{}\" is in", column.name),
        question: Question::Unit,
    })
}

/// The file's `own` scale, unless the user has given another unit.
pub(super) fn settle(own: Option<(Scale, UnitSource)>, options: &Options) -> Option<(Scale, UnitSource)> {
    match (options.unit, own) {
        (Some(unit), Some((scale, _))) if scale.unit == unit => own,
        (Some(unit), _) => Some((unit.into(), UnitSource::Given { instead_of: own.map(|(scale, _)| scale) })),
        (None, _) => own,
    }
}
