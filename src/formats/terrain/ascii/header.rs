//! The header of an ASCII grid: lines such as `ncols 3`.

use super::error::AsciiError;
use super::tokens::{excerpt, is_separator};
use crate::formats::terrain::notice::Notice;
use crate::formats::terrain::number::parse_number;
use crate::formats::terrain::transform::Transform;
use crate::sim::parameters::nearest;

/// The keys of a header, in lower case and without underscores.
const KEYS: [&str; 10] =
    ["ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodatavalue"];

/// The key that starts `line`, and the rest of the line.
pub(super) fn split_key(line: &str) -> Option<(&'static str, &str)> {
    let line = line.trim_start_matches(is_separator);
    let (name, rest) =
        line.split_at(line.find(|letter: char| !letter.is_ascii_alphabetic() && letter != '_').unwrap_or(line.len()));
    let key = match name.to_ascii_lowercase().replace('_', "").replace("centre", "center").as_str() {
        "nodata" => "nodatavalue",
        "xcellsize" | "xdim" => "dx",
        "ycellsize" | "ydim" => "dy",
        name => KEYS.into_iter().find(|&key| key == name)?,
    };
    Some((key, rest.trim_matches(|letter| is_separator(letter) || matches!(letter, ',' | '=' | ':'))))
}

/// Each key, as spelled in `KEYS`, with its value.
pub(super) struct Header(Vec<(&'static str, f64)>);

impl Header {
    /// Returns the header and its length in bytes. Titles above it and `#` comments are skipped.
    pub fn parse(text: &str) -> Result<(Self, usize), AsciiError> {
        let (mut header, mut bytes) = (Self(Vec::new()), 0);
        for line in text.split_inclusive('\n') {
            let first_word = line.split(|letter| is_separator(letter) || letter == ',').find(|word| !word.is_empty());
            match (split_key(line), first_word) {
                (Some((key, rest)), _) => header.add_line(key, rest)?,
                (None, Some(word)) if !header.0.is_empty() => match parse_number(word) {
                    None if word.starts_with('#') || word.eq_ignore_ascii_case("byteorder") => {}
                    None if word.starts_with(char::is_alphabetic) => {
                        let nearest = nearest(word, KEYS).replace("nodatavalue", "NODATA_value");
                        let word = excerpt(word);
                        return Err(AsciiError::UnknownKey { word, nearest });
                    }
                    _ => break,
                },
                _ => {}
            }
            bytes += line.len();
        }
        Ok((header, bytes))
    }

    fn add_line(&mut self, key: &'static str, rest: &str) -> Result<(), AsciiError> {
        let words = rest.split('#').next().unwrap_or_default().split(is_separator).filter(|word| !word.is_empty());
        match (key, words.map(parse_number).collect::<Option<Vec<f64>>>().as_deref()) {
            ("cellsize", Some(&[east, south])) => self.add("dx", east).and(self.add("dy", south)),
            (_, Some(&[value])) => self.add(key, value),
            _ => Err(AsciiError::NotOneNumber { key, text: excerpt(rest) }),
        }
    }

    fn add(&mut self, key: &'static str, value: f64) -> Result<(), AsciiError> {
        if self.get(key).is_some_and(|earlier| earlier.total_cmp(&value).is_ne()) {
            return Err(AsciiError::RepeatedKey { key });
        }
        self.0.push((key, value));
        Ok(())
    }

    pub fn get(&self, key: &str) -> Option<f64> {
        self.0.iter().find(|entry| entry.0 == key).map(|entry| entry.1)
    }

    pub fn count(&self, key: &'static str) -> Result<u64, AsciiError> {
        match self.get(key) {
            Some(count) if count >= 0.0 && count.fract() == 0.0 => Ok(count as u64),
            Some(count) => Err(AsciiError::BadCount { key, count }),
            None => Err(AsciiError::MissingKey { key }),
        }
    }

    pub fn transform(&self, rows: u64, notices: &mut Vec<Notice>) -> Result<Transform, AsciiError> {
        let step = |key| match self.get(key).or(self.get("cellsize")) {
            Some(step) if step > 0.0 => Ok(step),
            Some(step) => Err(AsciiError::BadCellSize { step }),
            None => Err(AsciiError::MissingCellSize),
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
