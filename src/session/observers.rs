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
        let to_bed = self.steps_to_bed(desert);
        let to_row = self.profiles.as_ref().map(|profiles| profiles.next_step().saturating_sub(desert.step()));
        let lesson = self.lesson.as_ref().map(|trial| trial.steps_to_next_measurement(desert.first()));
        [to_bed, to_row, lesson].into_iter().flatten().min().unwrap_or(u64::MAX).max(1)
    }

    /// In steps of the first field, though the cut may be through a second one with shorter or longer steps.
    fn steps_to_bed(&self, desert: &Desert) -> Option<u64> {
        let (cut, strata) = self.strata.as_ref()?;
        let own_steps = strata.next_step().saturating_sub(desert.runs[cut.field].simulation().steps_taken());
        Some((own_steps as f64 / desert.pace(cut.field)).ceil() as u64)
    }

    /// Forgets what was recorded after the desert's step, which matters once it has gone back in time.
    pub fn discard_future(&mut self, desert: &Desert) {
        self.profiles.iter_mut().for_each(|profiles| profiles.discard_after(desert.step()));
    }

    /// Returns what a lesson's step measured, if that has just ended.
    pub fn after_steps(&mut self, desert: &Desert) -> Option<Vec<Outcome>> {
        self.profiles.iter_mut().for_each(|profiles| profiles.record_if_due(desert.first()));
        if self.steps_to_bed(desert) == Some(0) {
            self.record_bed(desert);
        }
        self.lesson.as_mut()?.measure_if_due(desert.first());
        self.lesson.take_if(|trial| trial.is_over(desert.first())).map(|trial| trial.outcomes())
    }

    /// Closes a cut whose field is gone.
    pub fn record_bed(&mut self, desert: &Desert) {
        self.strata.take_if(|(cut, _)| cut.field >= desert.runs.len());
        if let Some((cut, strata)) = &mut self.strata {
            strata.record(desert.runs[cut.field].simulation());
        }
    }

    /// Call it once `field` is the only one in `history`. A cut through the other one is closed.
    pub fn keep_field(&mut self, field: usize, history: &History) {
        let kept = self.strata.take().filter(|(cut, _)| cut.field == field);
        self.strata = kept.map(|(cut, strata)| (Cut { field: 0, ..cut }, strata));
        if field > 0 && self.profiles.is_some() {
            self.profiles = ProfileHistory::of_past(history.past().map(Desert::first));
        }
    }

    pub fn cut(&self) -> Option<Cut> {
        self.strata.as_ref().map(|&(cut, _)| cut)
    }

    /// The beds that were laid before the cut was made come from the saved field, if it was one, and then the timeline.
    pub fn set_cut(&mut self, cut: Option<Cut>, history: &History) {
        let runs = &history.desert().runs;
        self.strata = cut.filter(|cut| cut.field < runs.len()).map(|cut| {
            let mut strata = history.desert().saved_strata.along(cut.ends, runs[cut.field].simulation().settings());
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
