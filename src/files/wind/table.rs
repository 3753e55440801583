//! Reading the rows of a table whose header has been found.

use std::io::Read;

use super::cells::{Cell, is_data};
use super::choose::{self, Choice, Column};
use super::clock::Clock;
use super::compass::Compass;
use super::header::{Header, windiness};
use super::names::{Clarity, Meaning, Role};
use super::record::{Origin, UnitSource};
use super::rows::{Row, Rows};
use super::tally::{Fault, LeftOut, Reading, Speed, Tally};
use super::unit::Scale;
use super::words::{fold, is_among, shown, words};
use super::{Options, WindError, WindRecord, formats, isd};

const TOTALS: &str = "total totals totale totaal totaux sum summe gesamt somme suma mean average avg mittel mittelwert \
    durchschnitt moyenne media promedio gemiddelde median min minimum max maximum count std stdev summary subtotal grand";

pub(super) fn read(text: impl Read, mut header: Header, options: &Options) -> Result<WindRecord, WindError> {
    let is_packed = |&at: &usize| header.cells(at).any(|cell| cell.split([',', ';']).count() == 5);
    if let Some(at) = formats::isd_column(&header.names).filter(is_packed) {
        let origin = isd::origin("CSV", ["WND, part 4", "WND, part 1"], options)?;
        let unit_in_knots = origin.scale.in_knots();
        return tally(text, &header, [at; 2], |row| Ok(isd::packed(row.cell(at), unit_in_knots)))?.finish(origin);
    }
    let (layout, origin) = Layout::of(&mut header, options)?;
    tally(text, &header, layout.choice.columns(), |row| layout.read(row))?.finish(origin)
}

fn tally(
    text: impl Read,
    header: &Header,
    columns: [usize; 2],
    read: impl Fn(&Row) -> Result<Result<Reading, LeftOut>, WindError>,
) -> Result<Tally, WindError> {
    let clock = Clock::find(header, columns);
    let (mut rows, mut tally) = (Rows::new(text, header.separator), Tally::default());
    for _ in 0..header.rows_above_data {
        rows.next()?;
    }
    let width = header.names.len();
    let least_width = if header.separator.keeps_places() { columns[0].max(columns[1]) + 1 } else { width };
    // A column of station names may well begin with "Grand" or "Max".
    let usual_label = header.sample.first().map_or("", label);
    let mut is_other_table = false;
    while let Some(row) = rows.next()? {
        if row.is_comment() {
            continue;
        }
        let mut reading = match label(row) {
            label if label != usual_label && is_total(label) => Err(LeftOut::Note),
            _ if row.len() < least_width || row.filled_len() > width => Err(LeftOut::Misshapen),
            _ => read(row)?,
        };
        if matches!(reading, Err(LeftOut::Misshapen | LeftOut::Unreadable | LeftOut::NoSpeed)) && !is_data(row.cells())
        {
            is_other_table = heads_other_table(row, header).unwrap_or(is_other_table);
            reading = Err(LeftOut::Note);
        }
        tally.add(
            if is_other_table { Err(LeftOut::OtherTable) } else { reading },
            || clock?.read(row),
            Some(row.line),
        )?;
    }
    Ok(tally)
}

fn label(row: &Row) -> &str {
    row.cells().find(|cell| !cell.is_empty()).unwrap_or_default()
}

fn is_total(label: &str) -> bool {
    let word = label.split(|letter: char| !letter.is_alphabetic()).next().unwrap_or_default();
    word.len() >= 3 && word.len() <= 12 && is_among(&fold(word), TOTALS)
}

/// Whether a row of words begins a table with other columns or units. `None` if it is no header.
fn heads_other_table(row: &Row, header: &Header) -> Option<bool> {
    let is_own = |at: usize| row.cell(at).eq_ignore_ascii_case(&header.names[at]);
    if (0..header.names.len()).all(is_own) {
        return Some(false);
    }
    let is_header = is_own(0) || (row.len() == header.names.len() && windiness(row, &Options::default()) >= 4);
    (row.filled_len() >= 2 && is_header).then_some(true)
}

/// How to read the wind from a row.
struct Layout {
    choice: Choice,
    /// For each of the two columns, where it holds speeds.
    units_in_knots: [f64; 2],
    /// Whether a unit beside a number, or in `unit_column`, counts.
    heeds_own_units: bool,
    unit_column: Option<usize>,
    direction: Meaning,
    compass: Compass,
}

impl Layout {
    fn of(header: &mut Header, options: &Options) -> Result<(Self, Origin), WindError> {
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

    fn read(&self, row: &Row) -> Result<Result<Reading, LeftOut>, WindError> {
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
    let lines = header.preamble.iter().chain(&header.subheads).map(|row| row.cells().collect::<Vec<_>>().join(" "));
    let own_name = words(&column.name);
    let (mut own, mut general) = (Vec::new(), Vec::new());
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
