//! The panel that shows a lesson's step.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Layout, RichText, Ui};

use super::budget::Budget;
use super::progress::{ActiveLesson, LessonProgress, Phase, SkippedTask};
use super::to_do;
use crate::lessons::Outcome;
use crate::session::{Command, Opening};
use crate::viewer::session::{SessionCommands, Snapshot};
use crate::viewer::tools::ToolMode;
use crate::viewer::ui::RootUi;
use crate::viewer::ui::focus::offer_focus;
use crate::viewer::ui::theme::{self, palette};
use crate::viewer::ui::widgets::{button, log_rect, primary_button};

const WIDTH: f32 = 316.0;
const BACK_HELP: &str = "Put the desert back as it was before that task.";

/// What the user has pressed.
enum Request {
    Predict(usize),
    DoItForMe,
    /// Puts a challenge back to its start, with the work that was done before the wind began.
    ResetKeepingWork,
    /// Only reminds the user, if the task is not done.
    Run,
    RunAnyway,
    GoToStep(usize),
    ReturnToTask(usize),
    /// Leaves, unless there are skipped tasks to tell of.
    Finish,
    Leave,
}

pub(super) fn show(
    mut ui: ResMut<RootUi>,
    snapshot: Res<Snapshot>,
    mut active: ResMut<ActiveLesson>,
    mut mode: ResMut<ToolMode>,
    mut session: SessionCommands,
) {
    let Some(progress) = &mut active.0 else { return };
    let panel = egui::Panel::left("lesson").resizable(false).exact_size(WIDTH).frame(theme::panel(&ui));
    let request = panel.show(&mut ui, |ui| {
        let leave = header(ui, progress);
        let scroll = egui::ScrollArea::vertical().id_salt(progress.step_index).auto_shrink(false).stick_to_bottom(true);
        scroll.show(ui, |ui| page(ui, progress, &snapshot)).inner.or(leave)
    });
    let Some(request) = request.inner else { return };
    ui.ctx().request_repaint();
    if matches!(progress.phase, Phase::Measured(_)) {
        progress.keep_start_of_next_step(&snapshot);
    }
    match request {
        Request::Predict(choice) => (progress.prediction, progress.phase) = (Some(choice), Phase::Predicted),
        Request::DoItForMe => {
            session.write_batch(progress.step().action.iter().cloned().map(Command::Edit));
            progress.phase = Phase::Acting { was_done_for_them: true };
        }
        Request::ResetKeepingWork => {
            let run = progress.budget.as_ref().map(|budget| budget.with_work_kept(snapshot.first()));
            let opening = progress.step().scene.clone().map(|scenario| Opening { run, ..scenario.into() });
            session.write(Command::SetPlaying(false));
            session.write_batch(opening.map(|opening| Command::Open(Box::new(opening))));
        }
        Request::Run | Request::RunAnyway => {
            let still_to_do = progress.still_to_do(snapshot.first());
            if matches!(request, Request::Run) && !still_to_do.is_empty() {
                progress.reminder = Some((still_to_do, snapshot.revision()));
                return;
            }
            *mode = ToolMode::Look;
            session.write(Command::RunLessonStep(Box::new(progress.step().clone())));
            progress.begin_running(snapshot.step(), still_to_do);
        }
        Request::GoToStep(index) => progress.go_to(index),
        Request::ReturnToTask(index) => progress.return_to(index),
        Request::Finish if !progress.skipped.is_empty() => {
            (progress.phase, progress.has_reached_end) = (Phase::Unfinished, true);
        }
        Request::Finish | Request::Leave => active.leave(),
    }
}

fn header(ui: &mut Ui, progress: &LessonProgress) -> Option<Request> {
    let leaves = ui.horizontal(|ui| {
        ui.weak(format!("Step {} of {}", progress.step_index + 1, progress.lesson.steps.len()));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| button(ui, "Leave", "Close this lesson.")).inner
    });
    ui.label(RichText::new(&progress.lesson.title).weak());
    leaves.inner.then_some(Request::Leave)
}

fn page(ui: &mut Ui, progress: &LessonProgress, snapshot: &Snapshot) -> Option<Request> {
    let step = progress.step();
    ui.spacing_mut().item_spacing.y = 6.0;
    ui.style_mut().override_font_id =
        Some(egui::FontId::proportional(if ui.available_height() > 560.0 { 16.0 } else { 14.0 }));
    if matches!(progress.phase, Phase::Unfinished) {
        return unfinished(ui, progress);
    }
    ui.label(RichText::new(&step.title).size(20.0).color(palette(ui).sand));
    if !matches!(progress.phase, Phase::Measured(_)) {
        ui.label(&step.text);
    }
    if !step.choices.is_empty() {
        subheading(ui, "Predict");
        ui.label(&step.question);
    }
    if let Some(prediction) = progress.prediction {
        ui.weak(format!("You said: {}", step.choices[prediction]));
    }
    match &progress.phase {
        Phase::Entering | Phase::Predicted | Phase::Unfinished => None,
        Phase::Predicting => choose(ui, &step.choices).map(Request::Predict),
        Phase::Acting { was_done_for_them } => task(ui, progress, *was_done_for_them).filter(|_| !snapshot.is_building),
        Phase::Running { from_step } => {
            subheading(ui, "Watch");
            let share = snapshot.step().saturating_sub(*from_step) as f32 / step.run_steps.max(1) as f32;
            ui.add(egui::ProgressBar::new(share).desired_height(8.0));
            if !snapshot.is_playing {
                ui.weak("Paused. Press Play to go on.");
            }
            None
        }
        Phase::Measured(outcomes) => {
            let own = progress.skipped.get(&progress.step_index).map(|task| (progress.step_index, task));
            match own.or(progress.skipped_earlier_in_scene().filter(|_| !are_as_expected(outcomes))) {
                Some(skipped) => no_result(ui, progress, skipped),
                None => {
                    results(ui, progress, outcomes);
                    next_buttons(ui, progress, step.is_scored() && !are_as_expected(outcomes))
                }
            }
        }
    }
}

fn are_as_expected(outcomes: &[Outcome]) -> bool {
    outcomes.iter().all(|outcome| outcome.is_as_expected)
}

fn next_buttons(ui: &mut Ui, progress: &LessonProgress, has_lost: bool) -> Option<Request> {
    let request = ui.horizontal_wrapped(|ui| {
        let [next_button, again_button] = if has_lost { [button, primary_button] } else { [primary_button, button] };
        let next = onward_buttons(ui, progress, next_button);
        let again = again_button(ui, "Try again", "Set this scene afresh.");
        next.or(again.then_some(Request::GoToStep(progress.scene_step_index())))
    });
    request.inner
}

fn onward_buttons(ui: &mut Ui, progress: &LessonProgress, first: fn(&mut Ui, &str, &str) -> bool) -> Option<Request> {
    let next_index = progress.step_index + 1;
    if next_index == progress.lesson.steps.len() {
        return first(ui, "Finish", "Go on.").then_some(Request::Finish);
    }
    let next = first(ui, "Next step", "Go on.").then_some(Request::GoToStep(next_index));
    next.or((progress.has_reached_end && button(ui, "Finish", "Go to the end.")).then_some(Request::Finish))
}

/// In place of the readings and the explanation, which would be of another experiment than the one that was asked.
fn no_result(ui: &mut Ui, progress: &LessonProgress, (index, task): (usize, &SkippedTask)) -> Option<Request> {
    subheading(ui, "No result yet");
    let whose =
        if index == progress.step_index { "the task".into() } else { format!("the task of step {}", index + 1) };
    ui.label(format!("The wind blew before {whose} was done, so this run does not count."));
    to_do::show(ui, "Still to do:", &task.sentences);
    let request = ui.horizontal_wrapped(|ui| {
        let label = if index == progress.step_index { "Back to the task".into() } else { back_label(index) };
        let back = primary_button(ui, &label, BACK_HELP).then_some(Request::ReturnToTask(index));
        back.or(onward_buttons(ui, progress, button))
    });
    request.inner
}

fn back_label(index: usize) -> String {
    format!("Back to step {}", index + 1)
}

fn back_button(ui: &mut Ui, index: usize, kind: fn(&mut Ui, &str, &str) -> bool) -> Option<Request> {
    kind(ui, &back_label(index), BACK_HELP).then_some(Request::ReturnToTask(index))
}

fn unfinished(ui: &mut Ui, progress: &LessonProgress) -> Option<Request> {
    ui.label(RichText::new("Still to do").size(20.0).color(palette(ui).sand));
    ui.label("You have reached the end, but not every task is done.");
    let mut request = None;
    for (place, (&index, task)) in progress.skipped.iter().enumerate() {
        ui.separator();
        to_do::show(ui, &format!("Step {}: {}", index + 1, progress.lesson.steps[index].title), &task.sentences);
        request = request.or(back_button(ui, index, if place == 0 { primary_button } else { button }));
    }
    ui.separator();
    request.or(button(ui, "Finish anyway", "Close this lesson.").then_some(Request::Leave))
}

fn subheading(ui: &mut Ui, title: &str) {
    ui.separator();
    ui.label(RichText::new(title).color(palette(ui).wind));
}

fn choose(ui: &mut Ui, choices: &[String]) -> Option<usize> {
    let mut chosen = None;
    for (index, choice) in choices.iter().enumerate() {
        let response = ui.add(egui::Button::new(choice).wrap().min_size(egui::vec2(ui.available_width(), 28.0)));
        log_rect(&format!("Choice {}", index + 1), &response);
        offer_focus(&response);
        chosen = chosen.or(response.on_hover_text("Make this your prediction.").clicked().then_some(index));
    }
    chosen
}

fn task(ui: &mut Ui, progress: &LessonProgress, was_done_for_them: bool) -> Option<Request> {
    let (step, budget) = (progress.step(), progress.budget.as_ref());
    if let Some((index, task)) = progress.skipped_earlier_in_scene() {
        ui.separator();
        to_do::show(ui, &format!("Still to do from step {}:", index + 1), &task.sentences);
        if let Some(request) = back_button(ui, index, button) {
            return Some(request);
        }
    }
    subheading(ui, "Try it");
    if !step.task.is_empty() {
        ui.label(&step.task);
    }
    if let Some(foul) = budget.and_then(Budget::foul) {
        ui.colored_label(palette(ui).warning, format!("This cannot be scored, since {foul}."));
        let help = "Go back to the start, and keep the work that you did before the wind began.";
        return primary_button(ui, "Put it back", help).then_some(Request::ResetKeepingWork);
    }
    budget.into_iter().filter(|_| step.is_scored()).for_each(|budget| budget.show(ui));
    if let Some((sentences, _)) = &progress.reminder {
        to_do::show(ui, "Still to do before you run:", sentences);
    }
    let request = ui.horizontal(|ui| {
        let help = "Make the change that this step asks for.";
        if progress.reminder.is_some() {
            let does_it = primary_button(ui, "Do it for me", help).then_some(Request::DoItForMe);
            let help = "Let the wind blow without the task. The step will give no result.";
            return does_it.or(button(ui, "Run anyway", help).then_some(Request::RunAnyway));
        }
        let does_it = !step.action.is_empty()
            && ui.add_enabled_ui(!was_done_for_them, |ui| button(ui, "Do it for me", help)).inner;
        let runs = primary_button(ui, "Run", &format!("Let the wind blow for {} steps, and measure.", step.run_steps));
        does_it.then_some(Request::DoItForMe).or(runs.then_some(Request::Run))
    });
    request.inner
}

fn results(ui: &mut Ui, progress: &LessonProgress, outcomes: &[Outcome]) {
    let (step, prediction) = (progress.step(), progress.prediction);
    subheading(ui, "Measured");
    let palette = palette(ui);
    for Outcome { label, value, is_as_expected, .. } in outcomes {
        ui.horizontal_wrapped(|ui| {
            ui.weak(format!("{label}:"));
            ui.colored_label(if *is_as_expected { palette.sand } else { palette.warning }, value);
        });
    }
    if let Some(best_score) = progress.best_score {
        ui.weak(format!("Your best so far: {best_score}"));
    }
    ui.separator();
    let is_as_expected = are_as_expected(outcomes);
    if step.is_scored() && is_as_expected {
        ui.colored_label(palette.leaf, "You did it. Can you do it for less?");
    } else if step.is_scored() {
        ui.colored_label(palette.warning, "Not this time. See what went wrong, and try again.");
    } else if !is_as_expected {
        ui.colored_label(
            palette.warning,
            "Your desert did not do quite what the lesson expects. This is what usually happens:",
        );
    } else if prediction == Some(step.answer) {
        ui.colored_label(palette.leaf, "You were right.");
    } else if let Some(answer) = step.choices.get(step.answer) {
        ui.colored_label(palette.leaf, format!("The answer: {answer}"));
    }
    ui.label(&step.explanation);
}
