//! The winds at one point of a NetCDF-3 or NetCDF-4 file.

use std::path::Path;

use jiff::civil::DateTime;
use netcdf_reader::{NcDimension, NcFile, NcFormat, NcOpenOptions, NcSliceInfo, NcSliceInfoElem, NcVariable};

use super::choose::{self, Choice, Column, Content, STANDARD_HEIGHT_M};
use super::names::Meaning;
use super::record::{Origin, UnitSource};
use super::stamp::{self, Form, Stamp};
use super::tally::{Fault, Reading, Speed, Tally};
use super::unit::Scale;
use super::words::{fold, is_among, shown};
use super::{Options, WindError, WindRecord, refuse_too_many};
use crate::formats::guarded;

/// Times that are read at once.
const BLOCK_ROWS: u64 = 1 << 16;
const MAX_LEVELS: u64 = 10_000;

pub(super) enum Source<'a> {
    Path(&'a Path),
    Bytes(Vec<u8>),
}

impl From<netcdf_reader::Error> for WindError {
    fn from(error: netcdf_reader::Error) -> Self {
        Self::NetCdf(shown(&error.to_string()))
    }
}

pub(super) fn begins(head: &[u8]) -> bool {
    matches!(head, [b'C', b'D', b'F', 1 | 2 | 5, ..] | [0x89, b'H', b'D', b'F', ..])
}

pub(super) fn read(source: Source, options: &Options) -> Result<WindRecord, WindError> {
    let limits = NcOpenOptions { max_read_bytes: 256 << 20, ..NcOpenOptions::default() };
    let read = || match source {
        Source::Path(path) => read_file(&NcFile::open_with_options(path, limits)?, options),
        Source::Bytes(bytes) => read_file(&NcFile::from_owner(bytes, limits)?, options),
    };
    guarded(read).map_err(|fault| WindError::NetCdf(fault.into()))?
}

fn read_file(file: &NcFile, options: &Options) -> Result<WindRecord, WindError> {
    let is_series =
        |variable: &&NcVariable| variable.dimensions.first().is_some_and(|first| first.name != variable.name);
    let variables: Vec<&NcVariable> = file.variables()?.iter().filter(is_series).collect();
    let columns: Vec<Column> = variables.iter().map(|variable| column(variable)).collect();
    let choice = choose::choose(&columns, options)?;
    let [first, second] = choice.columns();
    let unit = choose::scale(&columns[first], None, None, options)?;
    let second_scale = columns[second].meaning.stated_scale.filter(|_| !matches!(unit.1, UnitSource::Given { .. }));
    let pair = [variables[first], variables[second]];
    if pair[0].dimensions != pair[1].dimensions {
        let names = format!("\"{}\" and \"{}\"", columns[first].name, columns[second].name);
        return Err(WindError::Unsuitable(format!("{names} are not on the same grid")));
    }
    let dimensions = &pair[0].dimensions;
    let time = time_axis(file, dimensions)
        .ok_or_else(|| WindError::Unsuitable(format!("\"{}\" has no dimension of time", columns[first].name)))?;
    let rows = dimensions[time].size;
    refuse_too_many(rows)?;

    let is_hdf5 = matches!(file.format(), NcFormat::Nc4 | NcFormat::Nc4Classic);
    let mut origin = Origin::new(format!("NetCDF-{}", if is_hdf5 { 4 } else { 3 }), &columns, choice, unit);
    let (point, place) = point(file, dimensions, time);
    origin.notes.extend(place);
    let series = |variable: &NcVariable, start: u64, end: u64| {
        let mut selections: Vec<_> = point.iter().map(|&index| NcSliceInfoElem::Index(index)).collect();
        selections[time] = NcSliceInfoElem::Slice { start, end, step: 1 };
        file.read_variable_slice_unpacked_masked(&variable.name, &NcSliceInfo { selections })
    };
    // Trying the end first shows at once a header that promises more than the file holds.
    for variable in pair.into_iter().filter(|_| rows > 0) {
        series(variable, rows - 1, rows)?;
    }
    let calendar = Calendar::of(file, &dimensions[time]);
    let mut tally = Tally::default();
    for start in (0..rows).step_by(BLOCK_ROWS as usize) {
        let end = rows.min(start + BLOCK_ROWS);
        let times = coordinates(file, &dimensions[time], start, end).unwrap_or_default();
        let (firsts, seconds) = (series(pair[0], start, end)?, series(pair[1], start, end)?);
        for (at, (&a, &b)) in firsts.iter().zip(&seconds).enumerate() {
            let present = |value: f64| if value.is_nan() { Err(Fault::Missing) } else { Ok(value) };
            let speed =
                |value, scale: Scale| present(value).map(|written| Speed { written, unit_in_knots: scale.in_knots() });
            let reading = match choice {
                Choice::Polar { .. } => {
                    Reading::polar(speed(a, unit.0), present(b).map(|b| columns[second].meaning.bearing_deg(b)))
                }
                Choice::Components { .. } => {
                    Reading::components(speed(a, unit.0), speed(b, second_scale.unwrap_or(unit.0)))
                }
            };
            tally.add(reading, || calendar.as_ref()?.stamp(*times.get(at)?), None)?;
        }
    }
    let mut record = tally.finish(origin)?;
    record.period = record.period.filter(|_| calendar.is_some_and(|calendar| calendar.is_ordinary));
    Ok(record)
}

fn attribute(variable: &NcVariable, name: &str) -> String {
    variable.attribute(name).and_then(|attribute| attribute.value.as_string()).unwrap_or_default()
}

fn column(variable: &NcVariable) -> Column {
    let units = attribute(variable, "units");
    let of = |description: &str| Meaning::of(&format!("{} {description} ({units})", variable.name));
    // A standard name is exact, while a long one may mention anything.
    let standard = attribute(variable, "standard_name");
    let is_standard = !standard.is_empty() && standard != "unknown";
    let described = of(&attribute(variable, "long_name"));
    let mut meaning = if is_standard { of(&standard) } else { described.clone() };
    meaning.height_m = described.height_m.or(Meaning::of(&variable.name).height_m);
    Column { name: shown(&variable.name), meaning, content: Content::Numbers }
}

fn time_axis(file: &NcFile, dimensions: &[NcDimension]) -> Option<usize> {
    let place = |is_time: &dyn Fn(&NcDimension) -> bool| dimensions.iter().position(is_time);
    place(&|dimension| dimension.size > 1 && Calendar::of(file, dimension).is_some())
        .or_else(|| place(&|dimension| fold(&dimension.name).contains("time") || dimension.is_unlimited))
        .or((dimensions.len() == 1).then_some(0))
}

fn coordinates(file: &NcFile, dimension: &NcDimension, start: u64, end: u64) -> Option<Vec<f64>> {
    let selection = NcSliceInfo { selections: vec![NcSliceInfoElem::Slice { start, end, step: 1 }] };
    Some(file.read_variable_slice_unpacked(&dimension.name, &selection).ok()?.into_iter().collect())
}

/// The middle of the grid, at the level nearest the standard height; and words for where that is.
fn point(file: &NcFile, dimensions: &[NcDimension], time: usize) -> (Vec<u64>, Option<String>) {
    let index = |dimension: &NcDimension| {
        let units =
            file.variable(&dimension.name).map(|variable| fold(&attribute(variable, "units"))).unwrap_or_default();
        let is_height =
            is_among(&fold(&dimension.name), "height heightaboveground altitude level lev z") && units.starts_with('m');
        let is_pressure = is_among(&units, "pa hpa mb mbar millibar millibars");
        let levels = ((is_height || is_pressure) && dimension.size <= MAX_LEVELS)
            .then(|| coordinates(file, dimension, 0, dimension.size));
        let distance = |level: f64| if is_pressure { -level } else { (level - STANDARD_HEIGHT_M).abs() };
        let nearest =
            (0..).zip(levels.flatten().unwrap_or_default()).min_by(|a, b| distance(a.1).total_cmp(&distance(b.1)));
        nearest.map_or(dimension.size.saturating_sub(1) / 2, |(index, _)| index)
    };
    let point: Vec<u64> =
        dimensions.iter().enumerate().map(|(at, dimension)| if at == time { 0 } else { index(dimension) }).collect();
    let describe = |at: usize| {
        let (dimension, index) = (&dimensions[at], point[at]);
        let value = coordinates(file, dimension, index, index + 1).and_then(|values| values.first().copied());
        let value = value.map(|value| format!(" {}", (value * 1e4).round() / 1e4)).unwrap_or_default();
        format!("{}{value} ({} of {})", shown(&dimension.name), index + 1, dimension.size)
    };
    let places: Vec<String> = (0..dimensions.len()).filter(|&at| at != time).map(describe).collect();
    let place = (!places.is_empty()).then(|| format!("the grid point used is {}", places.join(", ")));
    (point, place)
}

/// Times counted as in "hours since 1900-01-01".
struct Calendar {
    origin: DateTime,
    unit_seconds: f64,
    /// A model's calendar with no leap days keeps its order here, but not its dates.
    is_ordinary: bool,
}

impl Calendar {
    fn of(file: &NcFile, dimension: &NcDimension) -> Option<Self> {
        let variable = file.variable(&dimension.name).ok()?;
        let units = attribute(variable, "units");
        let (unit, origin) = units.split_once(" since ")?;
        let unit_seconds = match fold(unit.trim()).trim_end_matches('s') {
            "day" => 86_400.0,
            "hour" => 3600.0,
            "minute" => 60.0,
            "second" => 1.0,
            _ => return None,
        };
        let (origin, _) = stamp::parse(origin)?;
        let origin = origin
            .date()?
            .to_datetime(jiff::civil::Time::MIN)
            .checked_add(jiff::SignedDuration::from_secs(origin.time.into()))
            .ok()?;
        let calendar = fold(&attribute(variable, "calendar"));
        Some(Self {
            origin,
            unit_seconds,
            is_ordinary: calendar.is_empty() || is_among(&calendar, "standard gregorian proleptic_gregorian"),
        })
    }

    fn stamp(&self, count: f64) -> Option<(Stamp, Form)> {
        Some((Stamp::after(self.origin, count * self.unit_seconds)?, Form::Plain))
    }
}
