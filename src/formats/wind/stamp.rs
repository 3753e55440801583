//! Dates and times, read well enough to put rows in order.

use jiff::civil::{Date, DateTime, date};
use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};

use super::cells::number;
use super::words::fold;

/// How each month's name begins in English, German, French, Spanish, Italian, Dutch and Portuguese.
const MONTHS: [&str; 12] = [
    "jan ene gen",
    "feb fev",
    "mar mrz mrt maa",
    "apr avr abr",
    "may mai mag mei",
    "jun juin giu",
    "jul juil lug",
    "aug aou ago",
    "sep set",
    "oct okt ott out",
    "nov",
    "dec dez dic",
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Stamp {
    pub year: i16,
    pub month: i8,
    pub day: i8,
    /// Rises through the day.
    pub time: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Plain,
    /// As in 01/02/2024. It is held month first until the whole file has shown which it is.
    DayOrMonthFirst,
    /// As in 01/02/03, of which no part is sure.
    ShortYear,
}

impl Stamp {
    pub fn new(year: u64, month: u64, day: u64, time: u32) -> Option<Self> {
        let stamp =
            Self { year: year.try_into().ok()?, month: month.try_into().ok()?, day: day.try_into().ok()?, time };
        stamp.date().map(|_| stamp)
    }

    pub fn date(self) -> Option<Date> {
        Date::new(self.year, self.month, self.day).ok()
    }

    pub fn swapped(self) -> Self {
        Self { month: self.day, day: self.month, ..self }
    }

    pub fn after(origin: DateTime, seconds: f64) -> Option<Self> {
        Some(origin.checked_add(SignedDuration::try_from_secs_f64(seconds.round()).ok()?).ok()?.into())
    }
}

impl From<DateTime> for Stamp {
    fn from(at: DateTime) -> Self {
        let time = 3600 * at.hour() as u32 + 60 * at.minute() as u32 + at.second() as u32;
        Self { year: at.year(), month: at.month(), day: at.day(), time }
    }
}

/// A year of two digits is taken to lie from 1950 to 2049.
pub(super) fn full_year(year: u64) -> u64 {
    match year {
        0..50 => 2000 + year,
        50..100 => 1900 + year,
        _ => year,
    }
}

/// A date, perhaps with a time. A bare number is one only in the form 20240131, with or without hours and minutes.
pub(super) fn parse(text: &str) -> Option<(Stamp, Form)> {
    let has_offset = text.len() > 19 && text.as_bytes()[text.len() - 6..].iter().any(|byte| b"+-".contains(byte));
    if has_offset && let Ok(instant) = text.parse::<Timestamp>() {
        return Some((Offset::UTC.to_datetime(instant).into(), Form::Plain));
    }
    let mut runs = text.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty());
    let first = runs.next().filter(|_| text.len() <= 40)?;
    let value = |run: &str| run.parse::<u64>().ok();
    if matches!(first.len(), 8 | 10 | 12 | 14) && text.starts_with(first) {
        let digits: String = [first].into_iter().chain(runs).collect();
        let part = |at: usize| digits.get(at..at + 2).and_then(value).unwrap_or(0);
        let year = value(&first[..4]).filter(|year| (1900..2200).contains(year))?;
        return Some((Stamp::new(year, part(4), part(6), seconds([part(8), part(10), part(12)], "")?)?, Form::Plain));
    }
    let second = runs.next()?;
    let named_month = month_named(text);
    let third = if named_month.is_some() { second } else { runs.next()? };
    let after_first = text.split_once(first)?.1;
    if after_first.starts_with(':') {
        return None;
    }
    let time = seconds([(); 3].map(|()| runs.next().and_then(value).unwrap_or(0)), text)?;
    let (a, b, c) = (value(first)?, value(second)?, value(third)?);
    match (named_month, first.len(), third.len()) {
        (Some(month), 4, _) => Some((Stamp::new(a, month, b, time)?, Form::Plain)),
        (Some(month), ..) => Some((Stamp::new(full_year(b), month, a, time)?, Form::Plain)),
        (None, 4, _) => Some((Stamp::new(a, b, c, time)?, Form::Plain)),
        (None, _, 4) if after_first.starts_with('.') => Some((Stamp::new(c, b, a, time)?, Form::Plain)),
        (None, _, digits @ (2 | 4)) => {
            let year = full_year(c);
            let stamp = Stamp::new(year, a, b, time).or(Stamp::new(year, b, a, time).map(Stamp::swapped))?;
            Some((stamp, if digits == 4 { Form::DayOrMonthFirst } else { Form::ShortYear }))
        }
        _ => None,
    }
}

/// A spreadsheet's count of days, or Unix time in seconds or milliseconds.
pub(super) fn parse_count(text: &str) -> Option<Stamp> {
    let unix = DateTime::from(date(1970, 1, 1));
    match number(text)? {
        days @ 1e4..8e4 => Stamp::after(date(1899, 12, 30).into(), days * 86_400.0),
        seconds @ 1e8..1e10 => Stamp::after(unix, seconds),
        milliseconds @ 1e11..1e13 => Stamp::after(unix, milliseconds / 1000.0),
        _ => None,
    }
}

/// The seconds since midnight of "13:30", "1:30:00 PM" and the like.
pub(super) fn time_of_day(text: &str) -> Option<u32> {
    let (hour, rest) = text.split_once(':')?;
    let mut rest = rest.split(|c: char| !c.is_ascii_digit()).map(str::parse);
    seconds([hour.parse().ok()?, rest.next()?.ok()?, rest.next().and_then(Result::ok).unwrap_or(0)], text)
}

fn seconds([hour, minute, second]: [u64; 3], text: &str) -> Option<u32> {
    let has = |half: &[u8]| text.as_bytes().windows(2).any(|pair| pair.eq_ignore_ascii_case(half));
    let hour = match hour {
        1..12 if has(b"pm") => hour + 12,
        12 if has(b"am") => 0,
        _ => hour,
    };
    (hour <= 24 && minute < 60 && second <= 60).then(|| (3600 * hour + 60 * minute + second) as u32)
}

fn month_named(text: &str) -> Option<u64> {
    // The last such word, since "mar" may also be a day of the week.
    text.rsplit(|c: char| !c.is_alphabetic()).filter(|word| word.len() >= 3).map(fold).find_map(|word| {
        (1..)
            .zip(MONTHS)
            .find(|(_, starts)| starts.split(' ').any(|start| word.starts_with(start)))
            .map(|(month, _)| month)
    })
}
