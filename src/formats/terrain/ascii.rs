//! ESRI ASCII grids.

use std::io;

use super::orient::Transform;
use super::raster::{Kind, Raster};
use super::words::{self, Text, is_gap, shortened};
use super::{Input, Notice, cell_count, crs, refusal};
use crate::sim::Grid;
use crate::sim::parameters::nearest;

/// The keys of a header, in lower case and without underscores.
const KEYS: [&str; 10] =
    ["ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodatavalue"];

pub(super) fn recognises(first_bytes: &[u8]) -> bool {
    let text = Text::new(first_bytes).map(|text| text.ahead).unwrap_or_default();
    text.lines().filter_map(entry).any(|(key, _)| matches!(key, "ncols" | "nrows"))
}

pub(super) fn read(input: &mut dyn Input, file_bytes: u64, prj: Option<&str>) -> io::Result<Raster> {
    let mut text = Text::new(input)?;
    let (header, header_bytes) = Header::parse(&text.ahead)?;
    text.ahead.drain(..header_bytes);
    let (columns, rows) = (header.count("ncols")?, header.count("nrows")?);
    let cells = cell_count(columns, rows)?;
    let mut notices = Vec::new();
    let transform = header.transform(rows, &mut notices)?;
    let promise = format!("its header promises {rows} rows of {columns} values");
    if 2 * cells > file_bytes {
        return Err(refusal(format!("it is cut short: {promise}, and it holds {file_bytes} bytes")));
    }

    let commas_separate = commas_separate(&text.ahead, columns);
    let mut values = Grid::filled(columns as usize, rows as usize, 0.0);
    let (mut count, mut could_be_thousands, mut must_be_decimal) = (0, false, false);
    text.each_word(commas_separate, |word| {
        let value = words::number(word).ok_or_else(|| {
            let (row, column) = (count / columns + 1, count % columns + 1);
            refusal(format!("value {column} of row {row} is {:?}, which is no number", shortened(word)))
        })?;
        if let Some((_, decimals)) = word.split_once(',').filter(|_| !must_be_decimal) {
            (could_be_thousands, must_be_decimal) = (decimals.len() == 3, decimals.len() != 3);
        }
        let cell = values.cells_mut().get_mut(count as usize);
        *cell.ok_or_else(|| refusal(format!("{promise}, and it holds more")))? = value as f32;
        count += 1;
        Ok(())
    })?;
    if count < cells {
        return Err(refusal(format!("it is cut short: {promise}, which is {cells}, and it holds {count}")));
    }
    if could_be_thousands {
        notices.push(Notice::new("Its commas are taken as decimal commas, so 1,234 is a little over one."));
    }

    let system = prj.and_then(crs::of_prj);
    if prj.is_some() && system.is_none() {
        notices.push(Notice::new("The .prj file beside it cannot be understood, and is left out."));
    }
    let (crs, height_unit_m) = system.unwrap_or_default();
    let (nodata, transform) = (header.get("nodatavalue"), Some(transform));
    Ok(Raster { nodata, transform, crs, height_unit_m, notices, ..Raster::new(values, Kind::Survey) })
}

/// Whether the commas in the first of the data lie between values, and not within them.
fn commas_separate(data: &str, columns: u64) -> bool {
    let mut lines = data.lines().map(|line| line.split(is_gap).filter(|word| !word.is_empty()));
    // The last word may have been cut in two.
    let mut words = data.trim_end_matches(',').split(is_gap);
    let is_list =
        |word: &str| word.ends_with(',') || word.matches(',').count() > 1 || word.contains(',') && word.contains('.');
    words.any(is_list) || columns == 2 && lines.all(|words| words.count() <= 1) && data.contains(',')
}

/// The key that starts `line`, and the rest of the line.
fn entry(line: &str) -> Option<(&'static str, &str)> {
    let line = line.trim_start_matches(is_gap);
    let (name, rest) =
        line.split_at(line.find(|letter: char| !letter.is_ascii_alphabetic() && letter != '_').unwrap_or(line.len()));
    let key = match name.to_ascii_lowercase().replace('_', "").replace("centre", "center").as_str() {
        "nodata" => "nodatavalue",
        "xcellsize" | "xdim" => "dx",
        "ycellsize" | "ydim" => "dy",
        name => KEYS.into_iter().find(|&key| key == name)?,
    };
    Some((key, rest.trim_matches(|letter| is_gap(letter) || matches!(letter, ',' | '=' | ':'))))
}

struct Header(Vec<(&'static str, f64)>);

impl Header {
    /// The header, and the bytes of `text` before the data. Titles above it and `#` remarks are passed over.
    fn parse(text: &str) -> io::Result<(Self, usize)> {
        let (mut header, mut bytes) = (Self(Vec::new()), 0);
        for line in text.split_inclusive('\n') {
            let first_word = line.split(|letter| is_gap(letter) || letter == ',').find(|word| !word.is_empty());
            match (entry(line), first_word) {
                (Some((key, rest)), _) => header.add_line(key, rest)?,
                (None, Some(word)) if !header.0.is_empty() => match words::number(word) {
                    None if word.starts_with('#') || word.eq_ignore_ascii_case("byteorder") => {}
                    None if word.starts_with(char::is_alphabetic) => {
                        let nearest = nearest(word, KEYS).replace("nodatavalue", "NODATA_value");
                        let word = shortened(word);
                        return Err(refusal(format!(
                            "its header has the unknown key {word:?}; the nearest is {nearest}"
                        )));
                    }
                    _ => break,
                },
                _ => {}
            }
            bytes += line.len();
        }
        Ok((header, bytes))
    }

    fn add_line(&mut self, key: &'static str, rest: &str) -> io::Result<()> {
        let words = rest.split('#').next().unwrap_or_default().split(is_gap).filter(|word| !word.is_empty());
        match (key, words.map(words::number).collect::<Option<Vec<f64>>>().as_deref()) {
            ("cellsize", Some(&[east, south])) => self.add("dx", east).and(self.add("dy", south)),
            (_, Some(&[value])) => self.add(key, value),
            _ => Err(refusal(format!("its {key} is {:?}, which is not one number", shortened(rest)))),
        }
    }

    fn add(&mut self, key: &'static str, value: f64) -> io::Result<()> {
        if self.get(key).is_some_and(|earlier| earlier.total_cmp(&value).is_ne()) {
            return Err(refusal(format!("its header gives {key} twice")));
        }
        self.0.push((key, value));
        Ok(())
    }

    fn get(&self, key: &str) -> Option<f64> {
        self.0.iter().find(|entry| entry.0 == key).map(|entry| entry.1)
    }

    fn count(&self, key: &str) -> io::Result<u64> {
        match self.get(key) {
            Some(count) if count >= 0.0 && count.fract() == 0.0 => Ok(count as u64),
            Some(count) => Err(refusal(format!("its {key} is {count}, which is no count"))),
            None => Err(refusal(format!("its header has no {key}"))),
        }
    }

    fn transform(&self, rows: u64, notices: &mut Vec<Notice>) -> io::Result<Transform> {
        let step = |key| match self.get(key).or(self.get("cellsize")) {
            Some(step) if step > 0.0 => Ok(step),
            Some(step) => Err(refusal(format!("its cellsize is {step}, and must be above 0"))),
            None => Err(refusal("its header has no cellsize, nor dx and dy")),
        };
        let steps = [step("dx")?, step("dy")?];
        let mut edge = |corner, centre, step: f64| {
            self.get(corner).or(self.get(centre).map(|middle| middle - step / 2.0)).unwrap_or_else(|| {
                notices.push(Notice::new(format!("Its header has neither {corner} nor {centre}, so 0 is taken.")));
                0.0
            })
        };
        let (west, south) = (edge("xllcorner", "xllcenter", steps[0]), edge("yllcorner", "yllcenter", steps[1]));
        Ok(Transform::north_up([west, south + rows as f64 * steps[1]], steps))
    }
}
