//! A lesson, one step at a time: predict, act, run, and see what was measured.

use std::sync::LazyLock;

use bevy::math::Vec3Swizzles;
use bevy_egui::egui::{self, Align, Layout, RichText, Ui};

use super::focus::offer_focus;
use super::projector::Projector;
use super::theme::{self, DARK, ink};
use super::tools::{Mode, Tools};
use super::widgets::{button, lead_button, log_place};
use super::{Controls, side_panel};
use crate::lessons::{self, Lesson, Outcome, Step};
use crate::live::{Cut, Order};
use crate::viewer::overlay::Overlay;

const WIDTH: f32 = 316.0;

static BUILT_IN: LazyLock<Vec<(&str, Lesson)>> = LazyLock::new(|| {
    lessons::names().filter_map(|name| Some((name, Lesson::parse(lessons::text(name).ok()?).ok()?))).collect()
});

enum Phase {
    Predicting,
    Acting { was_done_for_them: bool },
    Running { from_step: u64 },
    Shown(Vec<Outcome>),
}

pub(super) struct Sitting {
    lesson: Lesson,
    step: usize,
    prediction: Option<usize>,
    phase: Phase,
    /// The camera is aimed once the step's scene has been built.
    is_aimed: bool,
}

pub(super) fn begin(lesson: Lesson, controls: &mut Controls) {
    (controls.panels.sheet, controls.panels.tab) = (None, side_panel::Tab::default());
    controls.panels.lesson = Some(enter(lesson, 0, controls));
}

fn enter(lesson: Lesson, index: usize, Controls { desert, panels, preferences, .. }: &mut Controls) -> Sitting {
    let Step { scene, view, choices, .. } = &lesson.steps[index];
    desert.set_playing(false);
    if let Some(scene) = scene {
        desert.open(scene.clone().into());
    }
    desert.set_cut(view.section.map(|ends| Cut { field: 0, ends }));
    preferences.overlay_before_lesson.get_or_insert(preferences.overlay);
    preferences.overlay = if view.wind_shadow { Overlay::WindShadow } else { Overlay::None };
    panels.section.beds_by_wind = view.beds_by_wind;
    panels.tools.take_up(Mode::Look);
    let mut phase = Phase::Predicting;
    if choices.is_empty() {
        phase = Phase::Acting { was_done_for_them: false };
        hand_over_brush(&lesson.steps[index], &mut panels.tools);
    }
    Sitting { lesson, step: index, prediction: None, phase, is_aimed: false }
}

fn hand_over_brush(step: &Step, tools: &mut Tools) {
    let Some(tool) = step.tool else { return };
    tools.take_brush(tool);
    step.tool_radius_cells.into_iter().for_each(|radius_cells| tools.brush.set_radius(radius_cells as f32));
}

enum Turn {
    To(usize),
    Leave,
}

pub(super) fn show(ui: &mut Ui, controls: &mut Controls) {
    let Some(mut sitting) = controls.panels.lesson.take() else {
        let preferences = &mut controls.preferences;
        preferences.overlay = preferences.overlay_before_lesson.take().unwrap_or(preferences.overlay);
        return;
    };
    sitting.keep_up(controls);
    let panel = egui::Panel::left("lesson").resizable(false).exact_size(WIDTH).frame(theme::panel(ui));
    let turn = panel.show(ui, |ui| {
        let leaves = ui.horizontal(|ui| {
            ui.weak(format!("Step {} of {}", sitting.step + 1, sitting.lesson.steps.len()));
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| button(ui, "Leave", "Close this lesson.")).inner
        });
        ui.label(RichText::new(&sitting.lesson.title).weak());
        let page = egui::ScrollArea::vertical().id_salt(sitting.step).auto_shrink(false).stick_to_bottom(true);
        let turn = page.show(ui, |ui| sitting.page(ui, controls)).inner;
        if leaves.inner { Some(Turn::Leave) } else { turn }
    });
    controls.panels.lesson = match turn.inner {
        None => Some(sitting),
        Some(Turn::To(step)) => Some(enter(sitting.lesson, step, controls)),
        Some(Turn::Leave) => {
            controls.desert.order(Order::Trial(None));
            None
        }
    };
}

impl Sitting {
    fn keep_up(&mut self, Controls { desert, rig, block, .. }: &mut Controls) {
        if !desert.is_building() && !std::mem::replace(&mut self.is_aimed, true) {
            match self.lesson.steps[self.step].view.focus {
                Some([column, row, across]) => {
                    rig.look_at(block.ground([column, row]).extend(0.0).xzy(), Some(across as f32))
                }
                None => rig.go_home(),
            }
        }
        if let Phase::Running { .. } = self.phase {
            if let Some(outcomes) = desert.outcomes.take() {
                self.phase = Phase::Shown(outcomes);
            } else if desert.settled_status().is_some_and(|status| !status.is_on_trial) {
                // A restart or a jump in time has called the trial off.
                self.phase = Phase::Acting { was_done_for_them: false };
            }
        }
    }

    fn page(&mut self, ui: &mut Ui, controls: &mut Controls) -> Option<Turn> {
        let (step, ink) = (&self.lesson.steps[self.step], ink(ui));
        ui.spacing_mut().item_spacing.y = 6.0;
        ui.style_mut().override_font_id =
            Some(egui::FontId::proportional(if ui.available_height() > 560.0 { 16.0 } else { 14.0 }));
        ui.label(RichText::new(&step.title).size(20.0).color(ink.sand));
        if !matches!(self.phase, Phase::Shown(_)) {
            ui.label(&step.text);
        }
        if !step.choices.is_empty() {
            part(ui, "Predict");
            ui.label(&step.question);
        }
        match (&self.phase, self.prediction) {
            (Phase::Predicting, _) => {
                self.prediction = choose(ui, &step.choices);
                if self.prediction.is_some() {
                    self.phase = Phase::Acting { was_done_for_them: false };
                    hand_over_brush(step, &mut controls.panels.tools);
                }
            }
            (_, Some(prediction)) => drop(ui.weak(format!("You said: {}", step.choices[prediction]))),
            (_, None) => {}
        }
        match &mut self.phase {
            Phase::Predicting => {}
            Phase::Acting { was_done_for_them } => {
                if act(ui, step, was_done_for_them, controls) {
                    controls.panels.tools.take_up(Mode::Look);
                    controls.desert.begin_trial(step);
                    self.phase = Phase::Running { from_step: controls.desert.step() };
                }
            }
            Phase::Running { from_step } => {
                part(ui, "Watch");
                let share = controls.desert.step().saturating_sub(*from_step) as f32 / step.run_steps.max(1) as f32;
                ui.add(egui::ProgressBar::new(share).desired_height(8.0));
                if !controls.desert.is_playing {
                    ui.weak("Paused. Press Play to go on.");
                }
            }
            Phase::Shown(outcomes) => {
                results(ui, step, outcomes, self.prediction);
                return self.way_on(ui);
            }
        }
        None
    }

    fn way_on(&self, ui: &mut Ui) -> Option<Turn> {
        let is_last = self.step + 1 == self.lesson.steps.len();
        let scene_step = self.lesson.steps[..=self.step].iter().rposition(|step| step.scene.is_some()).unwrap_or(0);
        let turn = ui.horizontal(|ui| {
            let next = lead_button(ui, if is_last { "Finish" } else { "Next step" }, "Go on.");
            let again = button(ui, "Try again", "Set this scene afresh.");
            let next = next.then_some(if is_last { Turn::Leave } else { Turn::To(self.step + 1) });
            next.or(again.then_some(Turn::To(scene_step)))
        });
        turn.inner
    }
}

fn part(ui: &mut Ui, title: &str) {
    ui.separator();
    ui.label(RichText::new(title).color(ink(ui).wind));
}

fn choose(ui: &mut Ui, choices: &[String]) -> Option<usize> {
    let mut chosen = None;
    for (index, choice) in choices.iter().enumerate() {
        let response = ui.add(egui::Button::new(choice).wrap().min_size(egui::vec2(ui.available_width(), 28.0)));
        log_place(&format!("Choice {}", index + 1), &response);
        offer_focus(&response);
        chosen = chosen.or(response.on_hover_text("Make this your prediction.").clicked().then_some(index));
    }
    chosen
}

/// Returns whether the user has asked to run.
fn act(ui: &mut Ui, step: &Step, was_done_for_them: &mut bool, Controls { desert, .. }: &mut Controls) -> bool {
    part(ui, "Try it");
    if !step.task.is_empty() {
        ui.label(&step.task);
    }
    let run = ui.horizontal(|ui| {
        let help = "Make the change that this step asks for.";
        if !step.action.is_empty()
            && ui.add_enabled_ui(!*was_done_for_them, |ui| button(ui, "Do it for me", help)).inner
        {
            step.action.iter().for_each(|edit| desert.edit(edit.clone()));
            *was_done_for_them = true;
        }
        lead_button(ui, "Run", &format!("Let the wind blow for {} steps, and measure.", step.run_steps))
    });
    run.inner && !desert.is_building()
}

fn results(ui: &mut Ui, step: &Step, outcomes: &[Outcome], prediction: Option<usize>) {
    part(ui, "Measured");
    let ink = ink(ui);
    for Outcome { label, value, is_as_expected } in outcomes {
        bevy::log::debug!(label, value, is_as_expected, "outcome");
        ui.horizontal_wrapped(|ui| {
            ui.weak(format!("{label}:"));
            ui.colored_label(if *is_as_expected { ink.sand } else { ink.warning }, value);
        });
    }
    ui.separator();
    if !outcomes.iter().all(|outcome| outcome.is_as_expected) {
        ui.colored_label(
            ink.warning,
            "Your desert did not do quite what the lesson expects. This is what usually happens:",
        );
    } else if prediction == Some(step.answer) {
        ui.colored_label(ink.leaf, "You were right.");
    } else if let Some(answer) = step.choices.get(step.answer) {
        ui.colored_label(ink.leaf, format!("The answer: {answer}"));
    }
    ui.label(&step.explanation);
}

/// Marks the place that the step asks the user to click.
pub(super) fn point_out(projector: &Projector, controls: &Controls) {
    if let Some(sitting @ Sitting { phase: Phase::Acting { was_done_for_them: false }, .. }) = &controls.panels.lesson
        && let Some(mark) = sitting.lesson.steps[sitting.step].view.mark
    {
        let ground = projector.block.ground(mark);
        projector.dot(ground, 5.0, DARK.wind);
        projector.tag(ground, "here", DARK.wind);
    }
}

pub(super) fn show_library(ui: &mut Ui, controls: &mut Controls) {
    ui.set_width(640.0);
    let height = ui.ctx().viewport_rect().height() - 150.0;
    egui::ScrollArea::vertical().max_height(height).show(ui, |ui| {
        for (number, (name, lesson)) in BUILT_IN.iter().enumerate() {
            ui.add_space(4.0);
            let title = RichText::new(format!("{}.  {}", number + 1, lesson.title)).size(15.0);
            let entry = ui.add(egui::Button::new(title).min_size(egui::vec2(0.0, 26.0)));
            log_place(name, &entry);
            offer_focus(&entry);
            ui.weak(&lesson.about);
            if entry.on_hover_text(format!("Begin this lesson, of {} steps.", lesson.steps.len())).clicked() {
                begin(lesson.clone(), controls);
            }
        }
    });
    ui.separator();
    ui.label(
        RichText::new("To make your own, copy one with `barchan lessons NAME`, edit it, and drop it on this window.")
            .small()
            .weak(),
    );
}
