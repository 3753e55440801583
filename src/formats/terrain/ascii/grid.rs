//! Reads the values of an ASCII grid.

use super::error::AsciiError;
use super::header::{Header, split_key};
use super::tokens::{WordReader, excerpt, is_separator};
use crate::formats::limits::checked_cell_count;
use crate::formats::terrain::crs::parse_prj;
use crate::formats::terrain::input::Input;
use crate::formats::terrain::notice::Notice;
use crate::formats::terrain::number::parse_number;
use crate::formats::terrain::raster::{Raster, ValueKind};
use crate::sim::Grid;

pub(in crate::formats::terrain) fn recognises(head: &[u8]) -> bool {
    let text = WordReader::new(head).map(|text| text.pending).unwrap_or_default();
    text.lines().filter_map(split_key).any(|(key, _)| matches!(key, "ncols" | "nrows"))
}

pub(in crate::formats::terrain) fn read(
    input: &mut dyn Input,
    file_bytes: u64,
    prj: Option<&str>,
) -> Result<Raster, AsciiError> {
    let mut text = WordReader::new(input)?;
    let (header, header_bytes) = Header::parse(&text.pending)?;
    text.pending.drain(..header_bytes);
    let (columns, rows) = (header.count("ncols")?, header.count("nrows")?);
    let cells = checked_cell_count(columns, rows)?;
    let mut notices = Vec::new();
    let transform = header.transform(rows, &mut notices)?;
    // A value takes at least two bytes, so this check comes before anything is allocated.
    if 2 * cells > file_bytes {
        return Err(AsciiError::TooFewBytes { rows, columns, file_bytes });
    }

    let commas_separate = are_commas_separators(&text.pending, columns);
    let mut values = Grid::filled(columns as usize, rows as usize, 0.0);
    let (mut count, mut could_be_thousands, mut must_be_decimal) = (0, false, false);
    text.for_each_word(commas_separate, |word| {
        let value = parse_number(word).ok_or_else(|| {
            let (row, column) = (count / columns + 1, count % columns + 1);
            AsciiError::BadValue { row, column, word: excerpt(word) }
        })?;
        if let Some((_, decimals)) = word.split_once(',').filter(|_| !must_be_decimal) {
            (could_be_thousands, must_be_decimal) = (decimals.len() == 3, decimals.len() != 3);
        }
        let cell = values.cells_mut().get_mut(count as usize);
        *cell.ok_or(AsciiError::TooManyValues { rows, columns })? = value as f32;
        count += 1;
        Ok(())
    })?;
    if count < cells {
        return Err(AsciiError::TooFewValues { rows, columns, count });
    }
    if could_be_thousands {
        notices.push(Notice::new("Its commas are taken as decimal commas, so 1,234 is a little over one."));
    }

    let system = prj.and_then(parse_prj);
    if prj.is_some() && system.is_none() {
        notices.push(Notice::new("The .prj file beside it cannot be understood, and is left out."));
    }
    let (crs, height_unit_m) = system.unwrap_or_default();
    let (nodata, transform) = (header.get("nodatavalue"), Some(transform));
    Ok(Raster { nodata, transform, crs, height_unit_m, notices, ..Raster::new(values, ValueKind::Gis) })
}

/// Whether commas separate the values, rather than being decimal marks, judging by the start of the data.
fn are_commas_separators(data: &str, columns: u64) -> bool {
    let mut lines = data.lines().map(|line| line.split(is_separator).filter(|word| !word.is_empty()));
    // The last word may have been cut in two.
    let mut words = data.trim_end_matches(',').split(is_separator);
    let is_list =
        |word: &str| word.ends_with(',') || word.matches(',').count() > 1 || word.contains(',') && word.contains('.');
    words.any(is_list) || columns == 2 && lines.all(|words| words.count() <= 1) && data.contains(',')
}
