//! What the window does not lose: the desert after Compare, a task that was skipped, and the beds of a saved field.

use super::*;
use crate::lessons::Lesson;
use crate::session::Cut;
use crate::sim::Layer;
use crate::viewer::panels::ActiveLesson;

/// The second step has no scene, so it goes on from the first.
const TWO_TASKS: &str = r#"
title = "Two tasks"
[[steps]]
title = "A heap"
action.brush = { tool = "mound", at = [24, 24], radius_cells = 12 }
run_steps = 4
explanation = "It moved."
scene = { lattice = { width = 64, height = 48 }, sand.depth = 0 }
[[steps]]
title = "A turn"
question = "Will it turn?"
choices = ["Yes", "No"]
answer = 1
action.set = { wind.from_deg = 90 }
run_steps = 4
readings = [{ label = "Deepest sand", measure = "deepest", at_least = 1 }]
explanation = "It turned."
"#;

impl Window {
    fn in_lesson_of_two_tasks() -> Self {
        let mut window = Self::open();
        window.world().resource_mut::<ActiveLesson>().begin(Lesson::parse(TWO_TASKS).unwrap());
        window.settle();
        window.start_clock();
        window
    }

    fn click_each(&mut self, controls: &[&str], then_shown: &str) {
        controls.iter().for_each(|control| self.click(control));
        self.wait_until(then_shown, |window| window.shows(then_shown));
        self.settle();
    }
}

#[test]
fn leaving_compare_keeps_the_chosen_field_and_the_camera() {
    for (field, button) in ["Keep left", "Keep right"].into_iter().enumerate() {
        let mut window = Window::open();
        window.click("Compare");
        window.click("Start both");
        window.take_steps(12);
        window.drag_in("Scene", [0.2, 0.6], [0.3, 0.7]);
        window.0.run_steps(8);
        let (kept, camera) = (window.snapshot().fields[field].clone(), window.get::<Rig>().current);
        window.click(button);
        let snapshot = window.snapshot();
        assert_eq!((snapshot.fields.len(), snapshot.step(), snapshot.timeline.first_step), (1, 12, 0));
        assert_eq!(snapshot.first().row(Layer::Surface, 40), kept.row(Layer::Surface, 40));
        let now = window.get::<Rig>().current;
        assert!((now.yaw - camera.yaw).abs() < 0.01 && (now.span / camera.span - 1.0).abs() < 0.01);
    }
}

#[test]
fn a_task_that_is_not_done_is_named_before_the_run_after_it_and_at_the_end() {
    let mut window = Window::in_lesson_of_two_tasks();
    window.click_each(&["Run"], "Use the Mound brush");
    assert!(!window.snapshot().is_playing);
    window.click_each(&["Run anyway"], "No result yet");
    assert!(window.shows("Use the Mound brush") && !window.shows("It moved."));

    window.click_each(&["Next step", "Choice 1"], "Still to do from step 1");
    window.click_each(&["Do it for me", "Run"], "the task of step 1");
    assert!(!window.shows("It turned.") && !window.shows("Deepest sand"));
    window.click_each(&["Finish"], "Step 1: A heap");
    window.click_each(&["Back to step 1", "Do it for me", "Run"], "It moved.");
    window.click("Finish");
    assert!(!window.get::<ActiveLesson>().is_open());
}

#[test]
fn a_later_task_goes_on_from_the_earlier_one_as_it_was_last_run() {
    let mut window = Window::in_lesson_of_two_tasks();
    window.click_each(&["Run", "Run anyway"], "No result yet");
    window.click_each(&["Next step", "Choice 1", "Run", "Run anyway"], "No result yet");
    window.click_each(&["Finish", "Back to step 1", "Do it for me", "Run"], "It moved.");
    window.click_each(&["Finish"], "Step 2: A turn");
    assert!(!window.shows("Step 1: A heap"));
    window.click_each(&["Back to step 2", "Do it for me", "Run"], "You were right");
}

#[test]
fn going_back_to_a_task_restores_the_desert_and_the_prediction_that_it_began_with() {
    let mut window = Window::in_lesson_of_two_tasks();
    window.click_each(&["Do it for me", "Run"], "It moved.");
    let start = window.snapshot().first().clone();
    window.click_each(&["Next step", "Choice 1", "Do it for me"], "Try it");
    window.press_with(Modifiers::COMMAND, &[Key::Z]);
    window.click_each(&["Run"], "from the east (90°). It comes from the west (270°)");
    window.click_each(&["Run anyway"], "No result yet");
    window.click_each(&["Back to the task"], "You said: Yes");
    assert_eq!(window.snapshot().step(), start.step());
    assert_eq!(window.snapshot().first().row(Layer::Surface, 24), start.row(Layer::Surface, 24));
    window.click_each(&["Run", "Do it for me"], "Try it");
    assert!(!window.shows("Still to do"));
    window.click_each(&["Run"], "You were right");
}

#[test]
fn a_saved_field_opens_with_its_cut_and_its_beds() {
    let (mut window, folder) = (Window::open(), tempfile::tempdir().unwrap());
    window.send(Command::SetCut(Some(Cut { field: 0, ends: [[0.0, 40.0], [95.0, 40.0]] })));
    window.take_steps(60);
    let (saved, path) = (window.snapshot().0.clone(), folder.path().join("field.barchan"));
    crate::storage::saved::write_with_strata(&path, saved.first().run(), &saved.strata()).unwrap();
    let mut window = Window::open();
    window.drop_file(&path);
    let [before, after] = [&saved, &window.snapshot().0].map(|snapshot| snapshot.cross_section.as_ref().unwrap());
    assert!(before.strata.beds().len() > 10 && before.strata.beds() == after.strata.beds() && window.shows("Beds by"));
}
