//! A lesson, one step at a time: predict, act, run, and see what was measured.

mod budget;
mod library;
mod page;
mod progress;
mod road;
mod to_do;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

pub(in crate::viewer) use self::progress::ActiveLesson;
use crate::viewer::scene::Repeats;
use crate::viewer::schedule::UiSet;

pub(super) fn plugin(app: &mut App) {
    let lesson = (
        progress::enter_step,
        progress::begin_acting,
        progress::receive_outcomes,
        progress::update_budget,
        progress::update_reminder,
        page::show,
        progress::clean_up_after_lesson,
        stop_repeating,
    );
    app.init_resource::<ActiveLesson>().add_systems(
        EguiPrimaryContextPass,
        (
            lesson.chain().in_set(UiSet::Lesson),
            (road::draw_road, progress::mark_target).chain().in_set(UiSet::Decorations),
            // After the tools, one of which may send the camera home as the lesson puts it down.
            progress::aim_camera.in_set(UiSet::Marks),
            library::show.in_set(UiSet::Sheets),
        ),
    );
}

/// A lesson speaks of one heap or two, so their copies would mislead.
fn stop_repeating(active: Res<ActiveLesson>, mut repeats: ResMut<Repeats>) {
    repeats.set_if_neq(Repeats(active.0.is_none()));
}
