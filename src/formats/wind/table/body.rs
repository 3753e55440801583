//! Reads the rows below a header, leaving out notes, totals and any later table.

use std::io::Read;

use super::cell::is_data_row;
use super::header::Header;
use super::header_search::NameBudget;
use super::known_formats;
use super::row_parser::RowParser;
use super::rows::{Row, RowReader};
use super::time_columns::TimeColumns;
use crate::formats::wind::builder::RecordBuilder;
use crate::formats::wind::checked::CheckedWind;
use crate::formats::wind::error::WindError;
use crate::formats::wind::isd;
use crate::formats::wind::left_out::LeftOutReason;
use crate::formats::wind::options::Options;
use crate::formats::wind::record::WindRecord;
use crate::formats::wind::words::{is_in_list, normalise};

const TOTAL_WORDS: &str = "total totals totale totaal totaux sum summe gesamt somme suma mean average avg mittel mittelwert \
    durchschnitt moyenne media promedio gemiddelde median min minimum max maximum count std stdev summary subtotal grand";
/// How many cells among the data may be parsed as the column names of a later table.
const MAX_LATER_NAMES: usize = 10_000;

pub(crate) fn read(text: impl Read, mut header: Header, options: &Options) -> Result<WindRecord, WindError> {
    let is_packed = |&at: &usize| header.cells(at).any(|cell| cell.split([',', ';']).count() == 5);
    if let Some(at) = known_formats::isd_column(&header.names).filter(is_packed) {
        let provenance = isd::provenance("CSV", ["WND, part 4", "WND, part 1"], options)?;
        let knots_per_unit = provenance.scale.knots_per_unit();
        return read_rows(text, &header, [at; 2], |row| Ok(isd::parse_wind_field(row.cell(at), knots_per_unit)))?
            .finish(provenance);
    }
    let (parser, provenance) = RowParser::new(&mut header, options)?;
    read_rows(text, &header, parser.wind_columns.indices(), |row| parser.read(row))?.finish(provenance)
}

fn read_rows(
    text: impl Read,
    header: &Header,
    columns: [usize; 2],
    read: impl Fn(&Row) -> Result<Result<CheckedWind, LeftOutReason>, WindError>,
) -> Result<RecordBuilder, WindError> {
    let time_columns = TimeColumns::find(header, columns);
    let (mut rows, mut builder) = (RowReader::new(text, header.separator), RecordBuilder::default());
    for _ in 0..header.rows_above_data {
        rows.next()?;
    }
    let width = header.names.len();
    let min_width = if header.separator.preserves_empty_cells() { columns[0].max(columns[1]) + 1 } else { width };
    // A first column of station names may begin with "Grand" or "Max", and is not a total.
    let usual_first_text = header.sample.first().map_or("", first_text);
    let (mut is_other_table, mut budget) = (false, NameBudget(MAX_LATER_NAMES));
    while let Some(row) = rows.next()? {
        if row.is_comment() {
            continue;
        }
        let mut checked = match first_text(row) {
            text if text != usual_first_text && is_total(text) => Err(LeftOutReason::Note),
            _ if row.len() < min_width || row.filled_len() > width => Err(LeftOutReason::WrongCellCount),
            _ => read(row)?,
        };
        if matches!(checked, Err(LeftOutReason::WrongCellCount | LeftOutReason::Unreadable | LeftOutReason::NoSpeed))
            && !is_data_row(row.cells())
        {
            if is_repeated_header(row, header) {
                is_other_table = false;
            } else if is_other_header(row, header, &mut budget) {
                is_other_table = true;
            }
            checked = Err(LeftOutReason::Note);
        }
        builder.add(
            if is_other_table { Err(LeftOutReason::OtherTable) } else { checked },
            || time_columns?.read(row),
            Some(row.line),
        )?;
    }
    Ok(builder)
}

fn first_text(row: &Row) -> &str {
    row.cells().find(|cell| !cell.is_empty()).unwrap_or_default()
}

fn is_total(text: &str) -> bool {
    let word = text.split(|letter: char| !letter.is_alphabetic()).next().unwrap_or_default();
    word.len() >= 3 && word.len() <= 12 && is_in_list(&normalise(word), TOTAL_WORDS)
}

fn is_repeated_header(row: &Row, header: &Header) -> bool {
    header.names.iter().enumerate().all(|(at, name)| row.cell(at).eq_ignore_ascii_case(name))
}

/// Whether a row of words is the header of another table, which may have other columns or units.
fn is_other_header(row: &Row, header: &Header, budget: &mut NameBudget) -> bool {
    let begins_alike = !row.cell(0).is_empty() && row.cell(0).eq_ignore_ascii_case(&header.names[0]);
    row.filled_len() >= 2 && (begins_alike || (row.len() == header.names.len() && budget.has_wind_names(row)))
}
