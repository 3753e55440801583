//! Where the user is in a lesson, and the systems that set each step's scene.

use std::collections::BTreeMap;

use bevy::prelude::*;

use super::budget::Budget;
use super::to_do;
use crate::lessons::{Lesson, LessonOverlay, Outcome, Road, Step};
use crate::scenario::Scenario;
use crate::session::{ChangeKind, Command, Cut, Event, FieldSnapshot, Opening, Revision};
use crate::viewer::fields::Fields;
use crate::viewer::overlay::Overlay;
use crate::viewer::panels::section::SectionOptions;
use crate::viewer::panels::side_panel::OpenTab;
use crate::viewer::preferences::Preferences;
use crate::viewer::scene::{Block, Rig, SceneArea};
use crate::viewer::session::{SessionCommands, Snapshot};
use crate::viewer::tools::{Brush, ToolMode};
use crate::viewer::ui::theme::DARK;

#[derive(Resource, Default)]
pub(in crate::viewer) struct ActiveLesson(pub(super) Option<LessonProgress>);

impl ActiveLesson {
    pub fn begin(&mut self, lesson: Lesson) {
        self.0 = Some(LessonProgress::at(lesson, 0));
    }

    pub fn leave(&mut self) {
        self.0 = None;
    }

    pub fn is_open(&self) -> bool {
        self.0.is_some()
    }
}

pub(super) struct LessonProgress {
    pub lesson: Lesson,
    pub step_index: usize,
    /// An index into the step's choices.
    pub prediction: Option<usize>,
    pub phase: Phase,
    /// If the step is a challenge.
    pub budget: Option<Budget>,
    /// Of all the tries at this step.
    pub best_score: Option<u32>,
    /// What is still to do, from when Run is pressed too early, and the revision that this was said of.
    pub reminder: Option<(Vec<String>, Revision)>,
    /// The steps that were run without their tasks, by index.
    pub skipped: BTreeMap<usize, SkippedTask>,
    /// Whether the user has been to the end, and may finish from any step that they have gone back to.
    pub has_reached_end: bool,
    /// What each step without a scene begins with, by index, once the step before it has been run.
    starts: BTreeMap<usize, Start>,
    /// Whether the desert has to be put back to this step's start.
    is_returning: bool,
    camera: CameraAim,
}

#[derive(Clone)]
struct Start {
    field: FieldSnapshot,
    /// What a restart would begin from.
    scenario: Scenario,
}

pub(super) struct SkippedTask {
    pub sentences: Vec<String>,
    prediction: Option<usize>,
}

pub(super) enum Phase {
    /// Passed through at once, by `enter_step`.
    Entering,
    Predicting,
    /// Passed through at once, by `begin_acting`.
    Predicted,
    Acting {
        was_done_for_them: bool,
    },
    Running {
        from_step: u64,
    },
    Measured(Vec<Outcome>),
    /// After the last step, if tasks were skipped.
    Unfinished,
}

enum CameraAim {
    /// Until the step's own desert has replaced the one of this revision.
    Waiting(Revision),
    Due,
    Done,
}

impl LessonProgress {
    pub fn at(lesson: Lesson, step_index: usize) -> Self {
        let budget = Budget::of(&lesson.steps[step_index]);
        let (phase, camera) = (Phase::Entering, CameraAim::Due);
        Self {
            lesson,
            step_index,
            prediction: None,
            phase,
            budget,
            best_score: None,
            reminder: None,
            skipped: BTreeMap::new(),
            has_reached_end: false,
            starts: BTreeMap::new(),
            is_returning: false,
            camera,
        }
    }

    pub fn go_to(&mut self, step_index: usize) {
        let best_score = self.best_score.filter(|_| step_index == self.step_index);
        let (skipped, has_reached_end) = (std::mem::take(&mut self.skipped), self.has_reached_end);
        let starts = std::mem::take(&mut self.starts);
        *self = Self { best_score, starts, skipped, has_reached_end, ..Self::at(self.lesson.clone(), step_index) };
    }

    /// Goes back to a step whose task was skipped, with its desert and the prediction that was made. If that desert
    /// has still to be made, it goes to the earlier step that makes it.
    pub fn return_to(&mut self, step_index: usize) {
        let can_begin = |index: &usize| self.lesson.steps[*index].scene.is_some() || self.starts.contains_key(index);
        self.go_to((0..=step_index).rfind(can_begin).unwrap_or(0));
        self.prediction = self.skipped.get(&self.step_index).and_then(|task| task.prediction);
        self.is_returning = true;
    }

    /// Call it as the user leaves a step that has been run.
    pub fn keep_start_of_next_step(&mut self, snapshot: &Snapshot) {
        let goes_on = |index: &usize| self.lesson.steps.get(*index).is_some_and(|step| step.scene.is_none());
        let later = Vec::from_iter((self.step_index + 1..).take_while(goes_on));
        // They followed from an earlier try at this step.
        self.starts.retain(|index, _| !later.contains(index));
        if let Some(&next) = later.first() {
            self.starts.insert(next, Start { field: snapshot.first().clone(), scenario: snapshot.scenario().clone() });
        }
    }

    pub fn still_to_do(&self, field: &FieldSnapshot) -> Vec<String> {
        to_do::sentences(self.step(), self.starts.get(&self.step_index).map(|start| &start.field), field)
    }

    /// `still_to_do` is what the user is leaving undone.
    pub fn begin_running(&mut self, from_step: u64, still_to_do: Vec<String>) {
        (self.phase, self.reminder) = (Phase::Running { from_step }, None);
        self.skipped.remove(&self.step_index);
        if !still_to_do.is_empty() {
            let task = SkippedTask { sentences: still_to_do, prediction: self.prediction };
            self.skipped.insert(self.step_index, task);
        }
    }

    /// The first earlier step whose skipped task this step's desert has gone without.
    pub fn skipped_earlier_in_scene(&self) -> Option<(usize, &SkippedTask)> {
        self.skipped.range(self.scene_step_index()..self.step_index).next().map(|(&index, task)| (index, task))
    }

    /// The latest step, up to this one, that set a scene.
    pub fn scene_step_index(&self) -> usize {
        self.lesson.steps[..=self.step_index].iter().rposition(|step| step.scene.is_some()).unwrap_or(0)
    }

    /// A road stays for as long as its scene does.
    pub fn road(&self) -> Option<Road> {
        Some(self.lesson.steps[self.scene_step_index()].challenge.as_ref()?.road)
    }

    pub fn step(&self) -> &Step {
        &self.lesson.steps[self.step_index]
    }
}

pub(super) fn enter_step(
    snapshot: Res<Snapshot>,
    mut active: ResMut<ActiveLesson>,
    mut preferences: ResMut<Preferences>,
    mut section: ResMut<SectionOptions>,
    mut tab: ResMut<OpenTab>,
    mut mode: ResMut<ToolMode>,
    mut session: SessionCommands,
) {
    let Some(progress) = active.0.as_mut().filter(|progress| matches!(progress.phase, Phase::Entering)) else { return };
    let Step { scene, view, choices, .. } = &progress.lesson.steps[progress.step_index];
    session.write_batch([Command::CancelLessonStep, Command::SetPlaying(false)]);
    if let Some(scene) = scene {
        let run = progress.budget.as_ref().map(|budget| budget.untouched.clone());
        session.write(Command::Open(Box::new(Opening { run, ..scene.clone().into() })));
        progress.camera = CameraAim::Waiting(snapshot.revision());
    } else if let Some(Start { field, scenario }) =
        progress.starts.get(&progress.step_index).filter(|_| progress.is_returning).cloned()
    {
        session.write(Command::Open(Box::new(Opening { run: Some(field.run().clone()), ..scenario.into() })));
        progress.camera = CameraAim::Waiting(snapshot.revision());
    }
    session.write(Command::SetCut(view.section.map(|ends| Cut { field: 0, ends })));
    preferences.overlay_before_lesson = preferences.overlay_before_lesson.or(Some(preferences.overlay));
    preferences.overlay = match view.overlay {
        None => Overlay::None,
        Some(LessonOverlay::WindShadow) => Overlay::WindShadow,
        Some(LessonOverlay::GroundWind) => Overlay::GroundWind,
        Some(LessonOverlay::MovingSand) => Overlay::MovingSand,
        Some(LessonOverlay::Slope) => Overlay::Slope,
        Some(LessonOverlay::Height) => Overlay::Height,
    };
    section.beds_by_wind = view.beds_by_wind;
    *mode = ToolMode::Look;
    if progress.step_index == 0 {
        *tab = OpenTab::default();
    }
    progress.phase =
        if choices.is_empty() || progress.prediction.is_some() { Phase::Predicted } else { Phase::Predicting };
}

pub(super) fn aim_camera(fields: Fields, block: Res<Block>, mut active: ResMut<ActiveLesson>, mut rig: ResMut<Rig>) {
    let (Some(progress), Some(surface)) = (&mut active.0, fields.surface(0)) else { return };
    let is_due = match progress.camera {
        CameraAim::Waiting(before) => surface.field.revision.changed_at_least(ChangeKind::Restarted, before),
        CameraAim::Due => true,
        CameraAim::Done => false,
    };
    if is_due {
        progress.camera = CameraAim::Done;
        match progress.step().view.focus {
            Some([column, row, across]) => {
                rig.look_at(block.ground([column, row]).extend(0.0).xzy(), Some(across as f32))
            }
            None => rig.go_home(),
        }
    }
}

/// Also picks up the step's brush, if it has one.
pub(super) fn begin_acting(mut active: ResMut<ActiveLesson>, mut mode: ResMut<ToolMode>, mut brush: ResMut<Brush>) {
    let Some(progress) = active.0.as_mut().filter(|progress| matches!(progress.phase, Phase::Predicted)) else {
        return;
    };
    progress.phase = Phase::Acting { was_done_for_them: false };
    if let Some(tool) = progress.step().tool {
        (*mode, brush.tool) = (ToolMode::Sculpt, tool);
        if let Some(radius_cells) = progress.step().tool_radius_cells {
            brush.set_radius(radius_cells as f32);
        }
    }
}

pub(super) fn update_budget(snapshot: Res<Snapshot>, mut active: ResMut<ActiveLesson>) {
    // Until the camera has been aimed, the desert may still be that of the step before.
    if let Some(LessonProgress { budget: Some(budget), phase: Phase::Acting { .. }, camera: CameraAim::Done, .. }) =
        &mut active.0
    {
        budget.update(snapshot.first());
    }
}

/// Takes each part of the task off the reminder as it is done.
pub(super) fn update_reminder(snapshot: Res<Snapshot>, mut active: ResMut<ActiveLesson>) {
    let has_changed = |&(_, seen): &(_, Revision)| snapshot.revision().changed_at_least(ChangeKind::Edited, seen);
    if let Some(progress) = active.0.as_mut().filter(|progress| progress.reminder.as_ref().is_some_and(has_changed)) {
        let sentences = progress.still_to_do(snapshot.first());
        progress.reminder = (!sentences.is_empty()).then(|| (sentences, snapshot.revision()));
    }
}

pub(super) fn receive_outcomes(mut events: MessageReader<Event>, mut active: ResMut<ActiveLesson>) {
    for event in events.read() {
        let Some(LessonProgress { phase: phase @ Phase::Running { .. }, best_score, .. }) = &mut active.0 else {
            continue;
        };
        match event {
            Event::LessonMeasured(outcomes) => {
                for Outcome { label, value, is_as_expected, score } in outcomes {
                    *best_score = (*best_score).max(*score);
                    debug!(label, value, is_as_expected, "outcome");
                }
                *phase = Phase::Measured(outcomes.clone());
            }
            Event::LessonInterrupted => *phase = Phase::Acting { was_done_for_them: false },
            _ => {}
        }
    }
}

/// Gives the user's own overlay back, and stops any step that is running.
pub(super) fn clean_up_after_lesson(
    active: Res<ActiveLesson>,
    mut preferences: ResMut<Preferences>,
    mut session: SessionCommands,
) {
    if let Some(overlay) = preferences.overlay_before_lesson.take_if(|_| !active.is_open()) {
        preferences.overlay = overlay;
        session.write(Command::CancelLessonStep);
    }
}

/// Marks the place that the step asks the user to click.
pub(super) fn mark_target(area: Res<SceneArea>, active: Res<ActiveLesson>) {
    if let Some(progress @ LessonProgress { phase: Phase::Acting { was_done_for_them: false }, .. }) = &active.0
        && let Some(target) = progress.step().view.mark
    {
        for view in &area.views {
            let ground = view.block.ground(target);
            view.dot(ground, 5.0, DARK.wind);
            view.label(ground, "here", DARK.wind);
        }
    }
}
