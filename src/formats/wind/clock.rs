//! Which columns of a table give each row's time.

use jiff::civil::Date;

use super::cells::number;
use super::header::Header;
use super::rows::Row;
use super::stamp::{self, Form, Stamp};
use super::words::{is_among, words};

const YEAR: &str = "year yr yy yyyy jahr annee an ano anno jaar rok";
const MONTH: &str = "month mo mon mm monat mois mes mese maand";
const DAY: &str = "day dy dd tag jour dia giorno dag";
const HOUR: &str = "hour hr hh stunde heure hora ora uur hhmm time";
const MINUTE: &str = "minute min mn mi mm minuto";
const TIME_STEMS: [&str; 12] =
    ["time", "date", "datum", "zeit", "fecha", "data", "tijd", "valid", "epoch", "dt", "yyyymmdd", "aaaammjj"];

#[derive(Clone, Copy, Debug)]
enum Dates {
    Written(usize),
    Counted(usize),
    InParts { year: usize, month: usize, day: usize },
    ByDayOfYear { year: usize, day: usize },
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Clock {
    dates: Dates,
    hour: Option<usize>,
    minute: Option<usize>,
}

impl Clock {
    /// `wind` is the columns that are known to be something else.
    pub fn find(header: &Header, wind: [usize; 2]) -> Option<Self> {
        let names: Vec<Vec<String>> = header.names.iter().map(|name| words(name)).collect();
        let columns = || (0..names.len()).filter(|at| !wind.contains(at));
        let called = |list: &str, not: Option<usize>| {
            columns().find(|&at| Some(at) != not && (1..=2).contains(&names[at].len()) && is_among(&names[at][0], list))
        };
        let is_time = |at: usize| TIME_STEMS.iter().any(|stem| names[at].concat().contains(stem));
        let mostly = |at: usize, reads: &dyn Fn(&str) -> bool| {
            2 * header.cells(at).take(20).filter(|cell| reads(cell)).count() > header.sample.len().min(20)
        };
        let varies = |at: usize| header.cells(at).any(|cell| Some(cell) != header.cells(at).next());
        let written = columns()
            .filter(|&at| mostly(at, &|cell| stamp::parse(cell).is_some() && (is_time(at) || number(cell).is_none())))
            .min_by_key(|&at| (!varies(at), !is_time(at)));
        let counted = || columns().find(|&at| is_time(at) && mostly(at, &|cell| stamp::parse_count(cell).is_some()));
        let (year, month) = (called(YEAR, None), called(MONTH, None));
        let in_parts = || Some(Dates::InParts { year: year?, month: month?, day: called(DAY, None)? });
        let by_day =
            || Some(Dates::ByDayOfYear { year: year?, day: called("doy jday julian", None).or(called(DAY, None))? });
        let dates =
            written.map(Dates::Written).or_else(in_parts).or_else(by_day).or_else(|| counted().map(Dates::Counted))?;
        let own = if let Dates::Written(at) | Dates::Counted(at) = dates { Some(at) } else { None };
        let hour = columns().find(|&at| mostly(at, &|cell| stamp::time_of_day(cell).is_some()) && is_time(at));
        let hour = hour
            .or_else(|| called(HOUR, own))
            .or_else(|| own.map(|at| at + 1).filter(|&at| mostly(at, &|cell| stamp::time_of_day(cell).is_some())));
        Some(Self { dates, hour, minute: called(MINUTE, month).filter(|&at| hour.is_some() && names[at].len() == 1) })
    }

    pub fn read(&self, row: &Row) -> Option<(Stamp, Form)> {
        let whole = |at: usize| number(row.cell(at)).filter(|value| *value >= 0.0).map(|value| value as u64);
        let (mut stamp, form) = match self.dates {
            Dates::Written(at) => stamp::parse(row.cell(at))?,
            Dates::Counted(at) => (stamp::parse_count(row.cell(at))?, Form::Plain),
            Dates::InParts { year, month, day } => {
                (Stamp::new(stamp::full_year(whole(year)?), whole(month)?, whole(day)?, 0)?, Form::Plain)
            }
            Dates::ByDayOfYear { year, day } => {
                let new_year = Date::new(stamp::full_year(whole(year)?).try_into().ok()?, 1, 1).ok()?;
                (Stamp::after(new_year.into(), (number(row.cell(day))? - 1.0) * 86_400.0)?, Form::Plain)
            }
        };
        if let Some(hour) = self.hour.map(|at| row.cell(at)).filter(|_| stamp.time == 0) {
            // A number may be 13, 1330 or a share of the day. Each rises through the day, which is all that matters.
            let counted =
                || Some((number(hour)? * 3600.0 + self.minute.and_then(whole).unwrap_or(0) as f64 * 60.0) as u32);
            stamp.time = stamp::time_of_day(hour).or_else(counted).unwrap_or(0);
        }
        Some((stamp, form))
    }
}
