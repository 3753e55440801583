//! NOAA's Integrated Surface Database, in its fixed-width form and in the packed field of its CSV form.

use std::io::{BufRead, BufReader, Read};

use super::record::{Origin, UnitSource};
use super::rows::MAX_ROW_BYTES;
use super::tally::{Fault, LeftOut, Reading, Speed, Tally};
use super::unit::Scale;
use super::{MAX_TEXT_BYTES, Options, WindError, WindRecord, choose, stamp};

/// Whether one of the first lines is a fixed-width record.
pub(super) fn begins(text: &str) -> bool {
    text.lines().filter(|line| !line.trim().is_empty()).take(10).any(|line| fields(line).is_some())
}

pub(super) fn read(text: impl Read, options: &Options) -> Result<WindRecord, WindError> {
    let origin = origin("fixed width", ["characters 66-69", "characters 61-63"], options)?;
    let (mut text, mut tally, mut line) = (BufReader::new(text.take(MAX_TEXT_BYTES)), Tally::default(), String::new());
    for number in 1.. {
        line.clear();
        match text.by_ref().take(MAX_ROW_BYTES).read_line(&mut line)? as u64 {
            0 if text.get_ref().limit() == 0 => return Err(WindError::TooLarge(MAX_TEXT_BYTES)),
            0 => break,
            MAX_ROW_BYTES => {
                return Err(WindError::Line { line: number, fault: "it is longer than the limit of 1 MiB".into() });
            }
            _ if !line.contains(char::is_alphanumeric) => continue,
            _ => {}
        }
        let fields = fields(&line);
        let reading = fields.ok_or(LeftOut::Unreadable).and_then(|(_, parts)| wind(parts, origin.scale.in_knots()));
        tally.add(reading, || stamp::parse(fields?.0), Some(number))?;
    }
    tally.finish(origin)
}

pub(super) fn origin(form: &str, [speed, direction]: [&str; 2], options: &Options) -> Result<Origin, WindError> {
    if [&options.speed_column, &options.direction_column]
        .into_iter()
        .flatten()
        .any(|name| !name.eq_ignore_ascii_case("wnd"))
    {
        return Err(WindError::Unsuitable(
            "an ISD file has its wind in one place, so no column can be chosen".to_owned(),
        ));
    }
    let own = (Scale::TENTHS_M_S, UnitSource::Customary);
    let (scale, unit_source) = choose::settle(Some(own), options).unwrap_or(own);
    Ok(Origin {
        format: format!("NOAA Integrated Surface Database, {form}"),
        columns: [("speed", speed.to_owned()), ("direction", direction.to_owned())],
        scale: Scale { multiple: own.0.multiple, ..scale },
        unit_source,
        notes: Vec::new(),
    })
}

/// A field such as `270,1,N,0046,1`.
pub(super) fn packed(field: &str, unit_in_knots: f64) -> Result<Reading, LeftOut> {
    if field.is_empty() {
        return Err(LeftOut::NoSpeed);
    }
    let mut parts = field.split([',', ';']).map(str::trim);
    wind([(); 5].map(|()| parts.next().unwrap_or_default()), unit_in_knots)
}

/// The time of a fixed-width record, and the five parts of its wind.
fn fields(line: &str) -> Option<(&str, [&str; 5])> {
    let line = line.trim_start_matches([' ', '\t', '"', '\u{feff}']).get(..70).filter(|line| line.is_ascii())?;
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    // A length, a time, and a signed latitude and longitude.
    let is_record =
        is_digits(&line[..4]) && is_digits(&line[15..27]) && [28, 34].iter().all(|&at| "+-".contains(&line[at..=at]));
    is_record.then(|| (&line[15..27], [&line[60..63], &line[63..64], &line[64..65], &line[65..69], &line[69..70]]))
}

fn wind(
    [direction, direction_quality, kind, speed, speed_quality]: [&str; 5],
    unit_in_knots: f64,
) -> Result<Reading, LeftOut> {
    let value = |digits: &str, missing: u16, quality: &str| match digits.parse::<u16>() {
        Err(_) => Err(Fault::Unreadable),
        Ok(value) if value == missing => Err(Fault::Missing),
        Ok(_) if matches!(quality, "2" | "3" | "6" | "7") => Err(Fault::Suspect),
        Ok(value) => Ok(f64::from(value)),
    };
    // A variable wind that has a bearing all the same is kept.
    let explained = |fault| if fault == Fault::Missing && kind == "V" { Fault::Variable } else { fault };
    let speed = value(speed, 9999, speed_quality).map(|written| Speed { written, unit_in_knots });
    Reading::polar(speed, value(direction, 999, direction_quality).map_err(explained))
}
