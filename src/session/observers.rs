//! What has to see the field at particular steps: the strata under a cut, a profile's past, and a lesson's measures.

use super::desert::Desert;
use super::history::History;
use super::profiles::ProfileHistory;
use crate::analysis::{Ends, Section, Strata};
use crate::lessons::{Outcome, Step, Trial};

/// A line through the first field (0) or the second (1).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cut {
    pub field: usize,
    pub ends: Ends,
}

/// What lies under a cut.
pub(crate) struct CrossSection {
    pub cut: Cut,
    pub section: Section,
    pub strata: Strata,
}

pub(super) struct StepObservers {
    strata: Option<(Cut, Strata)>,
    profiles: Option<ProfileHistory>,
    lesson: Option<Trial>,
}

impl StepObservers {
    pub fn new(desert: &Desert) -> Self {
        let is_profile = desert.first().settings().lattice.height == 1;
        Self { strata: None, profiles: is_profile.then(|| ProfileHistory::new(desert.first())), lesson: None }
    }

    /// How many steps may pass before `after_steps` has to be called. It is at least 1.
    pub fn steps_to_next(&self, desert: &Desert) -> u64 {
        let next_bed = self.strata.as_ref().map(|(_, strata)| strata.next_step());
        let next_row = self.profiles.as_ref().map(ProfileHistory::next_step);
        let lesson = self.lesson.as_ref().map(|trial| trial.steps_to_next_measurement(desert.first()));
        let waits = next_bed.into_iter().chain(next_row).map(|step| step.saturating_sub(desert.step()));
        waits.chain(lesson).min().unwrap_or(u64::MAX).max(1)
    }

    /// Forgets what was recorded after the desert's step, which matters once it has gone back in time.
    pub fn discard_future(&mut self, desert: &Desert) {
        self.profiles.iter_mut().for_each(|profiles| profiles.discard_after(desert.step()));
    }

    /// Returns what a lesson's step measured, if that has just ended.
    pub fn after_steps(&mut self, desert: &Desert) -> Option<Vec<Outcome>> {
        self.profiles.iter_mut().for_each(|profiles| profiles.record_if_due(desert.first()));
        if self.strata.as_ref().is_some_and(|(_, strata)| desert.step() >= strata.next_step()) {
            self.record_bed(desert);
        }
        self.lesson.as_mut()?.measure_if_due(desert.first());
        self.lesson.take_if(|trial| trial.is_over(desert.first())).map(|trial| trial.outcomes())
    }

    pub fn record_bed(&mut self, desert: &Desert) {
        if let Some((cut, strata)) = &mut self.strata {
            strata.record(desert.runs[cut.field].simulation());
        }
    }

    pub fn cut(&self) -> Option<Cut> {
        self.strata.as_ref().map(|&(cut, _)| cut)
    }

    /// The beds that were laid before the cut was made come from the timeline.
    pub fn set_cut(&mut self, cut: Option<Cut>, history: &History) {
        let runs = &history.desert().runs;
        self.strata = cut.filter(|cut| cut.field < runs.len()).map(|cut| {
            let mut strata = Strata::new(cut.ends, runs[cut.field].simulation().settings());
            history.past().for_each(|then| strata.record(then.runs[cut.field].simulation()));
            (cut, strata)
        });
    }

    pub fn cross_section(&self, desert: &Desert) -> Option<CrossSection> {
        let (cut, mut strata) = self.strata.clone()?;
        let simulation = desert.runs[cut.field].simulation();
        strata.record(simulation);
        Some(CrossSection { cut, section: Section::cut(simulation, cut.ends), strata })
    }

    /// The profile's past, up to the desert's step.
    pub fn profiles(&self, desert: &Desert) -> Option<ProfileHistory> {
        let mut profiles = self.profiles.clone()?;
        profiles.discard_after(desert.step());
        Some(profiles)
    }

    pub fn begin_lesson_step(&mut self, step: &Step, desert: &Desert) {
        self.lesson = Some(Trial::begin(step, desert.first()));
    }

    /// Returns whether one was running.
    pub fn cancel_lesson_step(&mut self) -> bool {
        self.lesson.take().is_some()
    }
}
