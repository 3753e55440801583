//! The one place that decides whether a row is a wind, a calm, or to be left out.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::order::{Order, put_in_order};
use super::record::{Origin, WindRecord};
use super::stamp::{Form, Stamp};
use super::{WindError, refuse_too_many};
use crate::analysis::drift::{KNOT_M_S, Observation};

/// A mean wind above this is taken for a code, such as 99.9 or 999.
const MAX_SPEED_M_S: f64 = 75.0;
/// Codes for a missing value that could also be a true gale, in a unit smaller than m/s.
const DOUBTFUL_CODES: [f64; 3] = [99.0, 99.9, 99.99];
const GALE_KNOTS: f64 = 34.0;
/// Such a value is a wind only if another in the record reaches this share of it.
const COMPANY_SHARE: f32 = 0.8;

/// Why a cell gives no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    Missing,
    Variable,
    Suspect,
    Unreadable,
}

/// Why a row is not used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum LeftOut {
    NoSpeed,
    CodeForSpeed,
    NoDirection,
    CodeForDirection,
    Variable,
    Suspect,
    Unreadable,
    Misshapen,
    Note,
    OtherTable,
}

impl LeftOut {
    pub fn describe(self) -> &'static str {
        match self {
            Self::NoSpeed => "no speed",
            Self::CodeForSpeed => "a missing-value code or an impossible speed",
            Self::NoDirection => "a speed but no direction",
            Self::CodeForDirection => "a missing-value code or a direction outside 0 to 360",
            Self::Variable => "variable direction",
            Self::Suspect => "flagged as suspect or wrong",
            Self::Unreadable => "a speed or direction that cannot be read",
            Self::Misshapen => "too many or too few cells",
            Self::Note => "a note, a total or a repeated header",
            Self::OtherTable => "under a different header",
        }
    }

    fn of(fault: Fault, missing: Self) -> Self {
        match fault {
            Fault::Missing => missing,
            Fault::Variable => Self::Variable,
            Fault::Suspect => Self::Suspect,
            Fault::Unreadable => Self::Unreadable,
        }
    }
}

/// The rows that were left out for one reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Count {
    pub rows: u64,
    /// Where the first one is, in a text file.
    pub first_line: Option<u64>,
}

/// A speed, or a component of one, as the file writes it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Speed {
    pub written: f64,
    pub unit_in_knots: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Reading {
    wind: Observation,
    may_be_code: bool,
}

impl Reading {
    /// A speed of 0 is a calm, whatever the direction.
    pub fn polar(speed: Result<Speed, Fault>, from_deg: Result<f64, Fault>) -> Result<Self, LeftOut> {
        let speed = speed.map_err(|fault| LeftOut::of(fault, LeftOut::NoSpeed))?;
        let knots = possible(speed.written * speed.unit_in_knots)?;
        let from_deg =
            if knots == 0.0 { 0.0 } else { from_deg.map_err(|fault| LeftOut::of(fault, LeftOut::NoDirection))? };
        if !(0.0..=360.0).contains(&from_deg) {
            return Err(LeftOut::CodeForDirection);
        }
        Ok(Self::new(knots, from_deg, &[speed]))
    }

    /// Components say where the air goes to.
    pub fn components(east: Result<Speed, Fault>, north: Result<Speed, Fault>) -> Result<Self, LeftOut> {
        let missing = |fault| LeftOut::of(fault, LeftOut::NoSpeed);
        let parts = [east.map_err(missing)?, north.map_err(missing)?];
        let [east, north] = parts.map(|part| part.written * part.unit_in_knots);
        Ok(Self::new(possible(east.hypot(north))?, east.atan2(north).to_degrees() + 180.0, &parts))
    }

    fn new(knots: f64, from_deg: f64, parts: &[Speed]) -> Self {
        let from_deg = if knots == 0.0 { 0.0 } else { from_deg as f32 % 360.0 };
        let may_be_code = knots >= GALE_KNOTS && parts.iter().any(|part| DOUBTFUL_CODES.contains(&part.written.abs()));
        Self { wind: Observation { speed_knots: knots as f32, from_deg }, may_be_code }
    }
}

fn possible(knots: f64) -> Result<f64, LeftOut> {
    if (0.0..=MAX_SPEED_M_S / KNOT_M_S).contains(&knots) { Ok(knots) } else { Err(LeftOut::CodeForSpeed) }
}

/// A record as it is read.
#[derive(Default)]
pub(super) struct Tally {
    rows: Vec<(Stamp, Observation)>,
    rows_seen: u64,
    left_out: BTreeMap<LeftOut, Count>,
    /// The places in `rows` of speeds that may be codes, and the line of the first.
    doubtful: (Vec<u32>, Option<u64>),
    fastest_sure_knots: f32,
    timed_rows: usize,
    form: Option<Form>,
    has_mixed_forms: bool,
}

impl Tally {
    pub fn add(
        &mut self,
        reading: Result<Reading, LeftOut>,
        time: impl FnOnce() -> Option<(Stamp, Form)>,
        line: Option<u64>,
    ) -> Result<(), WindError> {
        self.rows_seen += 1;
        refuse_too_many(self.rows_seen)?;
        match reading {
            Err(reason) => self.leave_out(reason, line),
            Ok(Reading { wind, may_be_code }) => {
                if may_be_code {
                    self.doubtful.0.push(self.rows.len() as u32);
                    self.doubtful.1 = self.doubtful.1.or(line);
                } else {
                    self.fastest_sure_knots = self.fastest_sure_knots.max(wind.speed_knots);
                }
                let stamp = self.stamp(time());
                self.rows.push((stamp, wind));
            }
        }
        Ok(())
    }

    /// A row with no time of its own stays beside its neighbour.
    fn stamp(&mut self, time: Option<(Stamp, Form)>) -> Stamp {
        let Some((stamp, form)) = time else { return self.rows.last().map(|row| row.0).unwrap_or_default() };
        if self.timed_rows == 0 {
            self.rows.iter_mut().for_each(|row| row.0 = stamp);
        }
        self.timed_rows += 1;
        self.has_mixed_forms |= *self.form.get_or_insert(form) != form;
        stamp
    }

    fn leave_out(&mut self, reason: LeftOut, first_line: Option<u64>) {
        self.left_out.entry(reason).or_insert(Count { rows: 0, first_line }).rows += 1;
    }

    pub fn finish(mut self, origin: Origin) -> Result<WindRecord, WindError> {
        let (doubtful, first_line) = std::mem::take(&mut self.doubtful);
        for at in doubtful {
            let knots = &mut self.rows[at as usize].1.speed_knots;
            if self.fastest_sure_knots < COMPANY_SHARE * *knots {
                *knots = f32::NAN;
                self.leave_out(LeftOut::CodeForSpeed, first_line);
            }
        }
        self.rows.retain(|row| !row.1.speed_knots.is_nan());
        let (order, period) = match self.form.filter(|_| 2 * self.timed_rows > self.rows.len()) {
            None => (Order::Untimed, None),
            Some(_) if self.has_mixed_forms => (Order::Unclear, None),
            Some(form) => put_in_order(&mut self.rows, form),
        };
        let mut observations: Vec<Observation> = self.rows.into_iter().map(|row| row.1).collect();
        observations.shrink_to_fit();
        let record = WindRecord { observations, origin, left_out: self.left_out, order, period };
        if record.observations.is_empty() {
            let origin = &record.origin;
            let mut lines = [origin.describe_columns()].into_iter().chain(origin.notes.clone()).chain(record.reasons());
            return Err(WindError::NoWind(lines.join("; ")));
        }
        Ok(record)
    }
}
