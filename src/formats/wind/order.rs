//! Putting a record's rows in time order.

use jiff::civil::Date;

use super::stamp::{Form, Stamp};
use crate::analysis::drift::Observation;

/// What was done to the order of the file's rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    Kept,
    Reversed,
    Sorted,
    TypicalYear,
    Untimed,
    Unclear,
}

impl Order {
    pub fn describe(self) -> &'static str {
        match self {
            Self::Kept => "oldest first, as in the file",
            Self::Reversed => "the file is newest first, and was reversed",
            Self::Sorted => "the file is out of order, and was sorted by time",
            Self::TypicalYear => "as in the file, a typical year with months from different years",
            Self::Untimed => "as in the file, since no dates were found",
            Self::Unclear => "as in the file, since its dates can be read in more than one way",
        }
    }
}

/// Orders `rows`, whose dates have the one `form`. Also gives the first and last days, if they are sure.
pub(super) fn put_in_order(rows: &mut [(Stamp, Observation)], form: Form) -> (Order, Option<[Date; 2]>) {
    let is_sure = form == Form::Plain || (settle_day_and_month(rows) && form != Form::ShortYear);
    let (rises, falls) = steps(rows, |stamp| stamp);
    let in_year = |stamp| Stamp { year: 0, ..stamp };
    let order = match (rises, falls) {
        (_, 0) => Order::Kept,
        (0, _) => Order::Reversed,
        _ if rises > 10 * falls && steps(rows, in_year).1 == 0 => return (Order::TypicalYear, None),
        _ if is_sure => Order::Sorted,
        _ => return (Order::Unclear, None),
    };
    // Reversing first keeps rows that share a date in their true order.
    if falls > rises {
        rows.reverse();
    }
    if order == Order::Sorted {
        rows.sort_by_key(|row| row.0);
    }
    let period = || Some([rows.first()?.0.date()?, rows.last()?.0.date()?]);
    (order, period().filter(|_| is_sure))
}

/// How often the time rises from one row to the next, and how often it falls.
fn steps(rows: &[(Stamp, Observation)], read: impl Fn(Stamp) -> Stamp) -> (usize, usize) {
    let count = |way| rows.windows(2).filter(|pair| read(pair[1].0).cmp(&read(pair[0].0)) == way).count();
    (count(std::cmp::Ordering::Greater), count(std::cmp::Ordering::Less))
}

/// Swaps day and month if the dates are day first. Returns whether a number above 12 has proved which they are.
fn settle_day_and_month(rows: &mut [(Stamp, Observation)]) -> bool {
    let (day_is_first, month_is_first) =
        (rows.iter().any(|row| row.0.month > 12), rows.iter().any(|row| row.0.day > 12));
    let disorder = |(rises, falls): (usize, usize)| rises.min(falls);
    let is_proved = day_is_first != month_is_first;
    if if is_proved {
        day_is_first
    } else {
        disorder(steps(rows, Stamp::swapped)) < disorder(steps(rows, |stamp| stamp))
    } {
        rows.iter_mut().for_each(|row| row.0 = row.0.swapped());
    }
    is_proved
}
