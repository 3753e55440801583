//! One desert from its start: its fields, their past, and whatever follows them step by step.

use std::time::{Duration, Instant};

use super::frame::{Frame, Painter};
use super::stage::Stage;
use super::timeline::{Jump, Span, Timeline};
use crate::analysis::{Ends, Section, Strata};
use crate::lessons::{Outcome, Step, Trial};
use crate::sim::{Edit, SettingsError};

/// Copying for the timeline then takes a few hundredths of the time, however fast the desert runs.
const REST_PER_KEPT_KILOBYTE: Duration = Duration::from_micros(25);
const SHORTEST_BETWEEN_MOMENTS: Duration = Duration::from_millis(8);

/// A line through the first field (0) or the second (1).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cut {
    pub field: usize,
    pub ends: Ends,
}

/// What lies under a cut.
pub(crate) struct Exposure {
    pub section: Section,
    pub strata: Strata,
}

pub(super) struct Session {
    pub stage: Stage,
    painters: Vec<Painter>,
    timeline: Timeline<Stage>,
    next_moment: Instant,
    strata: Option<(usize, Strata)>,
    trial: Option<Trial>,
}

impl Session {
    pub fn new(stage: Stage, timeline_bytes: usize) -> Self {
        let painters = stage.runs.iter().map(|run| Painter::new(run.simulation())).collect();
        let timeline = Timeline::new(timeline_bytes);
        let mut session = Self { stage, painters, timeline, next_moment: Instant::now(), strata: None, trial: None };
        session.keep_moment(false);
        session
    }

    pub fn step(&self) -> u64 {
        self.stage.first().steps_taken()
    }

    /// How many steps may pass before something has to look at the field.
    pub fn steps_to_next_look(&self) -> u64 {
        let strata = self.strata.as_ref().map(|(_, strata)| strata.next_step().saturating_sub(self.step()));
        let trial = self.trial.as_ref().map(|trial| trial.steps_to_next_look(self.stage.first()));
        let profile = self.painters[0].steps_to_next_profile(self.stage.first());
        strata.into_iter().chain(trial).fold(profile, u64::min).max(1)
    }

    /// Returns what a lesson's trial found, if these steps end it.
    pub fn advance(&mut self, steps: u64) -> Option<Vec<Outcome>> {
        self.go_on();
        self.stage.advance(steps);
        let (step, first) = (self.step(), self.stage.first());
        self.painters[0].record_profile(first);
        if let Some((field, strata)) = self.strata.as_mut().filter(|(_, strata)| step >= strata.next_step()) {
            strata.record(self.stage.runs[*field].simulation());
        }
        self.trial.iter_mut().for_each(|trial| trial.look(first));
        let finished = self.trial.take_if(|trial| trial.is_over(first));
        let due_step = self.timeline.last_step().unwrap_or(0) + Strata::steps_per_bed(first.settings());
        if step >= due_step && Instant::now() >= self.next_moment {
            self.keep_moment(false);
        }
        finished.map(|trial| trial.outcomes())
    }

    pub fn edit(&mut self, edit: &Edit) -> Result<(), SettingsError> {
        self.go_on();
        // Sand that is put there by hand gets a bed of its own, and the wind's last bed ends under it.
        self.record_strata_if(edit.changes_field());
        let outcome = self.stage.edit(edit);
        self.record_strata_if(edit.changes_field());
        self.observe(edit.changes_field());
        outcome
    }

    fn record_strata_if(&mut self, is_wanted: bool) {
        if let Some((field, strata)) = self.strata.as_mut().filter(|_| is_wanted) {
            strata.record(self.stage.runs[*field].simulation());
        }
    }

    /// Leaves the past that was being looked at, by the way that the desert now takes.
    fn go_on(&mut self) {
        if self.timeline.is_looking_back() {
            self.timeline.go_on();
            self.painters[0].forget_profiles_after(self.stage.first());
        }
    }

    /// `is_marked` makes it a place for undo to stop.
    pub fn keep_moment(&mut self, is_marked: bool) {
        self.go_on();
        let bytes = self.stage.memory_bytes();
        self.timeline.keep(self.step(), bytes, is_marked, || self.stage.clone());
        let rest = REST_PER_KEPT_KILOBYTE.mul_f64(bytes as f64 / 1000.0).max(SHORTEST_BETWEEN_MOMENTS);
        self.next_moment = Instant::now() + rest;
    }

    pub fn jump(&mut self, jump: Jump) {
        if !self.timeline.is_looking_back() {
            self.keep_moment(false);
        }
        let Some(moment) = self.timeline.jump(jump) else { return };
        (self.stage, self.trial) = (moment.clone(), None);
        self.painters.iter_mut().for_each(Painter::forget_surface);
        self.cut(self.strata.as_ref().map(|(field, strata)| Cut { field: *field, ends: strata.ends() }));
    }

    pub fn set_timeline_bytes(&mut self, bytes: usize) {
        self.timeline.set_cap(bytes);
    }

    pub fn span(&self) -> Span {
        self.timeline.span(self.step())
    }

    /// The beds that were laid before the cut was made come from the timeline.
    pub fn cut(&mut self, cut: Option<Cut>) {
        self.strata = cut.filter(|cut| cut.field < self.stage.runs.len()).map(|Cut { field, ends }| {
            let mut strata = Strata::new(ends, self.stage.runs[field].simulation().settings());
            self.timeline.past().chain([&self.stage]).for_each(|then| strata.record(then.runs[field].simulation()));
            (field, strata)
        });
    }

    pub fn exposure(&self) -> Option<Exposure> {
        let (field, mut strata) = self.strata.clone()?;
        let simulation = self.stage.runs[field].simulation();
        strata.record(simulation);
        Some(Exposure { section: Section::cut(simulation, strata.ends()), strata })
    }

    pub fn set_trial(&mut self, step: Option<&Step>) {
        self.trial = step.map(|step| Trial::begin(step, self.stage.first()));
    }

    pub fn is_on_trial(&self) -> bool {
        self.trial.is_some()
    }

    /// Blends the fields into their pictures. `is_edited` shows them whole even if no step has passed.
    pub fn observe(&mut self, is_edited: bool) {
        for (painter, run) in self.painters.iter_mut().zip(&self.stage.runs) {
            painter.observe(run.simulation(), is_edited);
        }
    }

    pub fn paint(&mut self) -> Vec<Frame> {
        self.painters.iter_mut().zip(&self.stage.runs).map(|(painter, run)| painter.paint(run.simulation())).collect()
    }
}
