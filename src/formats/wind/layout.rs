//! How to read the wind from a row of one table.

use itertools::Itertools;

use super::cells::Cell;
use super::choose::{self, Choice, Column};
use super::compass::Compass;
use super::header::Header;
use super::names::{Clarity, Meaning, Role};
use super::record::{Origin, UnitSource};
use super::rows::Row;
use super::tally::{Fault, LeftOut, Reading, Speed};
use super::unit::Scale;
use super::words::{is_among, shown, words};
use super::{Options, WindError, formats};

pub(super) struct Layout {
    pub choice: Choice,
    /// For each of the two columns, where it holds speeds.
    units_in_knots: [f64; 2],
    /// Whether a unit beside a number, or in `unit_column`, counts.
    heeds_own_units: bool,
    unit_column: Option<usize>,
    direction: Meaning,
    compass: Compass,
}

impl Layout {
    pub fn of(header: &mut Header, options: &Options) -> Result<(Self, Origin), WindError> {
        let format = formats::recognise(header);
        let columns = header.columns();
        let customary = |place: usize| format.columns.map(|pair| columns[pair[place]].name.clone());
        let settled = Options {
            speed_column: options.speed_column.clone().or(customary(0)),
            direction_column: options.direction_column.clone().or(customary(1)),
            unit: options.unit,
        };
        let choice = choose::choose(&columns, &settled)?;
        let [first, second] = choice.columns();
        let unit_column = unit_column(header, first);
        let stated = |at: usize| {
            let beside = header
                .cells(at)
                .find_map(|cell| if let Cell::Number(_, scale) = Cell::of(cell) { scale } else { None });
            let in_column = || header.cells(unit_column?).find_map(Scale::spelled);
            beside
                .or_else(in_column)
                .or_else(|| format.scale.is_none().then(|| scale_in_preamble(header, &columns[at]))?)
        };
        let is_components = matches!(choice, Choice::Components { .. });
        let partners = columns[second].meaning.stated_scale.filter(|_| is_components);
        let unit = choose::scale(&columns[first], stated(first).or(partners), format.scale, options)?;
        let heeds_own_units = !matches!(unit.1, UnitSource::Given { instead_of: Some(_) });
        let layout = Self {
            choice,
            units_in_knots: [unit.0, partners.filter(|_| heeds_own_units).unwrap_or(unit.0)].map(Scale::in_knots),
            heeds_own_units,
            unit_column,
            direction: columns[second].meaning.clone(),
            compass: Compass::of(header.cells(second), &format!("{} {}", columns[first].name, columns[second].name)),
        };
        let name =
            format.name.map_or_else(|| format!("a table separated by {}", header.separator.name()), str::to_owned);
        Ok((layout, Origin::new(name, &columns, choice, unit)))
    }

    /// The outer error ends the file; the inner one leaves out the row.
    pub fn read(&self, row: &Row) -> Result<Result<Reading, LeftOut>, WindError> {
        let [first, second] = self.choice.columns().map(|at| row.cell(at));
        let speed = self.speed(row, first, self.units_in_knots[0]);
        if matches!(self.choice, Choice::Components { .. }) {
            return Ok(Reading::components(speed, self.speed(row, second, self.units_in_knots[1])));
        }
        let is_word = second.starts_with(char::is_alphabetic);
        let from_deg = match is_word.then(|| self.compass.bearing_deg(second)).flatten() {
            Some(bearing) => Ok(bearing.map_err(|_| east_or_west(row, second))?),
            None => match Cell::of(second) {
                Cell::Number(value, None) => Ok(value),
                Cell::Number(..) => Err(Fault::Unreadable),
                Cell::Calm if matches!(speed, Err(Fault::Missing)) => {
                    return Ok(Reading::polar(self.speed(row, "0", 1.0), Err(Fault::Missing)));
                }
                Cell::Calm => Err(Fault::Missing),
                Cell::Unusable(fault) => Err(fault),
            },
        };
        Ok(Reading::polar(speed, from_deg.map(|written| self.direction.bearing_deg(written))))
    }

    fn speed(&self, row: &Row, text: &str, unit_in_knots: f64) -> Result<Speed, Fault> {
        match Cell::of(text) {
            Cell::Number(written, beside) => {
                let own =
                    beside.or_else(|| Scale::spelled(row.cell(self.unit_column?))).filter(|_| self.heeds_own_units);
                Ok(Speed { written, unit_in_knots: own.map_or(unit_in_knots, Scale::in_knots) })
            }
            Cell::Calm => Ok(Speed { written: 0.0, unit_in_knots }),
            Cell::Unusable(fault) => Err(fault),
        }
    }
}

fn east_or_west(row: &Row, point: &str) -> WindError {
    let fault =
        format!("the O in \"{}\" is east in some languages and west in others; write E or W for it", shown(point));
    WindError::Line { line: row.line, fault }
}

/// A column that gives each row's unit: the one after the speed, or one that is named for it.
fn unit_column(header: &Header, speed: usize) -> Option<usize> {
    let is_named = |&at: &usize| {
        let name = words(&header.names[at]).concat();
        let quantity = name.trim_end_matches('s').strip_suffix("unit");
        quantity.is_some_and(|quantity| words(&header.names[speed]).concat().contains(quantity))
    };
    let places = (0..header.names.len()).filter(is_named).chain([speed + 1]);
    places.into_iter().find(|&at| header.cells(at).take(20).any(|cell| Scale::spelled(cell).is_some()))
}

/// The unit that the lines above the table give for `column`, or failing that for wind speeds, if they agree.
fn scale_in_preamble(header: &Header, column: &Column) -> Option<Scale> {
    let lines = header.preamble.iter().chain(&header.subheads).map(|row| row.cells().join(" "));
    let own_name = words(&column.name);
    // As in a cell "Wind Speed Units", with the unit below it.
    let heading = own_name.concat() + "units";
    let headed = header.preamble.windows(2).flat_map(|pair| pair[0].cells().zip(pair[1].cells()));
    let headed =
        headed.filter(|(above, _)| words(above).concat() == heading).filter_map(|(_, below)| Scale::spelled(below));
    let (mut own, mut general): (Vec<Scale>, Vec<Scale>) = (headed.collect(), Vec::new());
    for line in lines {
        let (mut words, meaning) = (words(&line), Meaning::of(&line));
        let is_own = words.starts_with(&own_name);
        let is_of_units = words.iter().any(|word| is_among(word, "unit units einheit unite unites unidad unidades"));
        let is_of_speed = meaning.clarity(Role::Speed).is_some_and(|clarity| clarity > Clarity::Hinted);
        // In a sentence, "ms" is more likely to be milliseconds or Mississippi than a speed.
        while let Some((scale, span)) = Scale::find(&words) {
            let is_sure = words.drain(span).ne(["ms"]);
            own.extend((is_sure && is_own).then_some(scale));
            general.extend((is_sure && (is_of_units || is_of_speed)).then_some(scale));
        }
    }
    let scales = if own.is_empty() { general } else { own };
    scales.first().copied().filter(|first| scales.iter().all(|scale| scale == first))
}
