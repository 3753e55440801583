//! Decides whether a row's values are a wind, a calm or a missing-value code.

use super::left_out::{LeftOutReason, NoValue};
use crate::analysis::drift::{KNOT_M_S, Observation};

/// A mean wind above this is taken for a code, such as 99.9 or 999.
const MAX_SPEED_M_S: f64 = 75.0;
/// Missing-value codes that could also be a real gale, in a unit smaller than m/s.
const AMBIGUOUS_CODES: [f64; 3] = [99.0, 99.9, 99.99];
const GALE_KNOTS: f64 = 34.0;

/// A speed, or a component of one, as the file writes it.
#[derive(Clone, Copy, Debug)]
pub(super) struct RawSpeed {
    pub value: f64,
    pub knots_per_unit: f64,
}

/// A wind whose speed and direction are within range.
#[derive(Clone, Copy, Debug)]
pub(super) struct CheckedWind {
    pub wind: Observation,
    /// Only the rest of the record can tell this speed from a missing-value code.
    pub may_be_code: bool,
}

impl CheckedWind {
    /// A speed of 0 is a calm, whatever the direction.
    pub fn polar(speed: Result<RawSpeed, NoValue>, from_deg: Result<f64, NoValue>) -> Result<Self, LeftOutReason> {
        let speed = speed.map_err(|cause| LeftOutReason::of(cause, LeftOutReason::NoSpeed))?;
        let knots = check_speed(speed.value * speed.knots_per_unit)?;
        let from_deg = if knots == 0.0 {
            0.0
        } else {
            from_deg.map_err(|cause| LeftOutReason::of(cause, LeftOutReason::NoDirection))?
        };
        if !(0.0..=360.0).contains(&from_deg) {
            return Err(LeftOutReason::CodeForDirection);
        }
        Ok(Self::new(knots, from_deg, &[speed]))
    }

    /// Components point where the air goes, the opposite of the bearing that it comes from.
    pub fn components(
        east: Result<RawSpeed, NoValue>,
        north: Result<RawSpeed, NoValue>,
    ) -> Result<Self, LeftOutReason> {
        let missing = |cause| LeftOutReason::of(cause, LeftOutReason::NoSpeed);
        let parts = [east.map_err(missing)?, north.map_err(missing)?];
        let [east, north] = parts.map(|part| part.value * part.knots_per_unit);
        Ok(Self::new(check_speed(east.hypot(north))?, east.atan2(north).to_degrees() + 180.0, &parts))
    }

    fn new(knots: f64, from_deg: f64, parts: &[RawSpeed]) -> Self {
        let from_deg = if knots == 0.0 { 0.0 } else { from_deg as f32 % 360.0 };
        let may_be_code = knots >= GALE_KNOTS && parts.iter().any(|part| AMBIGUOUS_CODES.contains(&part.value.abs()));
        Self { wind: Observation { speed_knots: knots as f32, from_deg }, may_be_code }
    }
}

fn check_speed(knots: f64) -> Result<f64, LeftOutReason> {
    if (0.0..=MAX_SPEED_M_S / KNOT_M_S).contains(&knots) { Ok(knots) } else { Err(LeftOutReason::CodeForSpeed) }
}
