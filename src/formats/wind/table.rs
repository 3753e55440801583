//! Reading the rows of a table whose header has been found.

use std::io::Read;

use super::cells::is_data;
use super::clock::Clock;
use super::header::Header;
use super::layout::Layout;
use super::rows::{Row, Rows};
use super::search::Allowance;
use super::tally::{LeftOut, Reading, Tally};
use super::words::{fold, is_among};
use super::{Options, WindError, WindRecord, formats, isd};

const TOTALS: &str = "total totals totale totaal totaux sum summe gesamt somme suma mean average avg mittel mittelwert \
    durchschnitt moyenne media promedio gemiddelde median min minimum max maximum count std stdev summary subtotal grand";
/// The words in rows among the data that are tried as the names of another table.
const MAX_LATER_NAMES: usize = 10_000;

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
    let (mut is_other_table, mut allowance) = (false, Allowance(MAX_LATER_NAMES));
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
            let heads_other = if is_own_header(row, header) {
                Some(false)
            } else {
                is_header(row, header, &mut allowance).then_some(true)
            };
            is_other_table = heads_other.unwrap_or(is_other_table);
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

fn is_own_header(row: &Row, header: &Header) -> bool {
    header.names.iter().enumerate().all(|(at, name)| row.cell(at).eq_ignore_ascii_case(name))
}

/// Whether a row of words begins a table, which may have other columns or units.
fn is_header(row: &Row, header: &Header, allowance: &mut Allowance) -> bool {
    let begins_alike = !row.cell(0).is_empty() && row.cell(0).eq_ignore_ascii_case(&header.names[0]);
    row.filled_len() >= 2 && (begins_alike || (row.len() == header.names.len() && allowance.speaks_of_wind(row)))
}
