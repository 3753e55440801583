//! Puts a record's rows in time order.

use jiff::civil::Date;

use super::time::{DateForm, RowTime};
use crate::analysis::drift::Observation;

/// What was done to the order of the file's rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RowOrder {
    Kept,
    Reversed,
    Sorted,
    /// Kept: the months are in order, but come from different years.
    TypicalYear,
    /// Kept: most rows have no date.
    Undated,
    /// Kept: the dates can be read in more than one way.
    AmbiguousDates,
}

impl RowOrder {
    pub fn describe(self) -> &'static str {
        match self {
            Self::Kept => "oldest first, as in the file",
            Self::Reversed => "the file is newest first, and was reversed",
            Self::Sorted => "the file is out of order, and was sorted by time",
            Self::TypicalYear => "as in the file, a typical year with months from different years",
            Self::Undated => "as in the file, since no dates were found",
            Self::AmbiguousDates => "as in the file, since its dates can be read in more than one way",
        }
    }
}

/// Sorts `rows`, whose dates all have the same `form`. Also returns the first and last days, if they are certain.
pub(super) fn sort_by_time(rows: &mut [(RowTime, Observation)], form: DateForm) -> (RowOrder, Option<[Date; 2]>) {
    let are_dates_certain =
        form == DateForm::Unambiguous || (resolve_day_month_order(rows) && form != DateForm::TwoDigitYear);
    let (rises, falls) = count_rises_and_falls(rows, |time| time);
    let without_year = |time| RowTime { year: 0, ..time };
    let order = match (rises, falls) {
        (_, 0) => RowOrder::Kept,
        (0, _) => RowOrder::Reversed,
        _ if rises > 10 * falls && count_rises_and_falls(rows, without_year).1 == 0 => {
            return (RowOrder::TypicalYear, None);
        }
        _ if are_dates_certain => RowOrder::Sorted,
        _ => return (RowOrder::AmbiguousDates, None),
    };
    // Reversing first keeps rows that share a date in their true order.
    if falls > rises {
        rows.reverse();
    }
    if order == RowOrder::Sorted {
        rows.sort_by_key(|row| row.0);
    }
    let period = || Some([rows.first()?.0.date()?, rows.last()?.0.date()?]);
    (order, period().filter(|_| are_dates_certain))
}

/// How often the `key` of the time rises from one row to the next, and how often it falls.
fn count_rises_and_falls(rows: &[(RowTime, Observation)], key: impl Fn(RowTime) -> RowTime) -> (usize, usize) {
    let count = |ordering| rows.windows(2).filter(|pair| key(pair[1].0).cmp(&key(pair[0].0)) == ordering).count();
    (count(std::cmp::Ordering::Greater), count(std::cmp::Ordering::Less))
}

/// Swaps day and month if the dates are day first. Returns whether a number above 12 proves the order; without one,
/// the order that leaves the rows better sorted is taken.
fn resolve_day_month_order(rows: &mut [(RowTime, Observation)]) -> bool {
    let (day_is_first, month_is_first) =
        (rows.iter().any(|row| row.0.month > 12), rows.iter().any(|row| row.0.day > 12));
    let disorder = |(rises, falls): (usize, usize)| rises.min(falls);
    let is_proved = day_is_first != month_is_first;
    let should_swap = if is_proved {
        day_is_first
    } else {
        disorder(count_rises_and_falls(rows, RowTime::swap_day_and_month))
            < disorder(count_rises_and_falls(rows, |time| time))
    };
    if should_swap {
        rows.iter_mut().for_each(|row| row.0 = row.0.swap_day_and_month());
    }
    is_proved
}
