//! The measured type of dune, held still for long enough to read.

use std::time::Duration;

use crate::analysis::{DuneType, FieldType};

/// While the desert runs, a type gives way only when it has not been measured for this long.
const HOLD: Duration = Duration::from_secs(3);

#[derive(Default)]
pub(super) struct SteadyType {
    kind: Option<DuneType>,
    /// On the real clock. `None` before the first measurement.
    confirmed_at: Option<Duration>,
}

impl SteadyType {
    /// `None` while the type is unclear.
    pub fn kind(&self) -> Option<DuneType> {
        self.kind
    }

    pub fn update(&mut self, measured: FieldType, is_still: bool, now: Duration) {
        // An unsure measurement is enough to keep a type, and not enough to bring one in.
        let kind = Some(measured.kind).filter(|&kind| measured.is_sure || self.kind == Some(kind));
        if kind == self.kind || is_still || self.confirmed_at.is_none_or(|at| now >= at + HOLD) {
            *self = Self { kind, confirmed_at: Some(now) };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wavering_measurement_is_ignored_and_a_lasting_one_is_followed() {
        use DuneType::{Barchan, Dome, Parabolic};
        let (mut steady, mut seconds) = (SteadyType::default(), 0);
        let mut after = |kinds: &[DuneType], is_sure, is_still| {
            for &kind in kinds {
                seconds += 1;
                steady.update(FieldType { kind, is_sure }, is_still, Duration::from_secs(seconds));
            }
            steady.kind()
        };
        assert_eq!(after(&[Barchan, Dome, Barchan, Dome, Dome], true, false), Some(Barchan));
        assert_eq!(after(&[Barchan; 5], false, false), Some(Barchan));
        assert_eq!(after(&[Dome; 3], false, false), None);
        assert_eq!(after(&[Parabolic; 3], true, false), Some(Parabolic));
        assert_eq!(after(&[Dome], true, true), Some(Dome));
    }
}
