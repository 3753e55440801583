use std::path::Path;

use super::*;
use crate::derived::PointReading;
use crate::lessons::Lesson;
use crate::viewer::overlay::Overlay;
use crate::viewer::panels::ActiveLesson;
use crate::viewer::scene::Block;
use crate::viewer::ui::format::metres;

const MOUND: [&str; 3] = ["sand.start=mound", "sand.depth=0", "lattice.edges=periodic"];

#[test]
fn every_brush_changes_the_field_through_the_ledger_and_is_undone() {
    let mut window = Window::open_with(&["sand.depth=6"]);
    let (start, home) = (window.ledger(), window.get::<Rig>().current.yaw);
    let cover = |window: &Window| PointReading::at(window.snapshot().first(), [48, 48]).cover;
    let height = |window: &Window| PointReading::at(window.snapshot().first(), [48, 48]).height_m;
    window.press(&[Key::M, Key::B]);
    let stroke = |window: &mut Window, brush: &str| {
        window.click(brush);
        let before = (window.ledger().now, height(window));
        window.drag_in("Scene", [0.5, 0.5], [0.55, 0.5]);
        let ledger = window.ledger();
        assert_eq!(ledger.start + ledger.added - ledger.removed, ledger.now, "{brush}");
        (ledger.now - before.0, height(window) - before.1)
    };
    assert!(stroke(&mut window, "Add sand").0 > 0.0 && stroke(&mut window, "Dig").0 < 0.0);
    assert!(stroke(&mut window, "Rock").1 > 2.0 && stroke(&mut window, "Erase").1 < -2.0);
    assert!(stroke(&mut window, "Mound").1 > 5.0);
    stroke(&mut window, "Plant");
    assert!(cover(&window) > 0.9);
    stroke(&mut window, "Clear plants");
    assert!(cover(&window) < 0.1);
    stroke(&mut window, "Source");
    assert_eq!(window.snapshot().first().simulation().sources().len(), 1);
    assert!(window.get::<Rig>().current.yaw.abs() < 1e-3 && home != 0.0, "a stroke turned the camera");

    let end = window.ledger();
    window.press_with(Modifiers::COMMAND, &[Key::Z; 8]);
    assert!(window.ledger() == start && window.snapshot().first().simulation().sources().is_empty());
    // This is how macOS reports the Ctrl key.
    window.press_with(Modifiers::CTRL, &[Key::Y; 8]);
    assert!(window.ledger() == end && window.snapshot().first().simulation().sources().len() == 1);
}

#[test]
fn a_brush_and_the_cut_work_from_the_keyboard() {
    let mut window = Window::open();
    window.press(&[Key::M, Key::B, Key::B, Key::B, Key::ArrowLeft, Key::Enter]);
    assert!(window.ledger().added > 5000.0);
    window.press(&[Key::C, Key::Enter]);
    window.press(&[Key::ArrowRight; 10]);
    window.press(&[Key::Enter]);
    let [from, to] = window.snapshot().cut().unwrap().ends;
    assert!(from[1] == to[1] && (20.0..26.0).contains(&(to[0] - from[0])), "{from:?} to {to:?}");
    let section = &window.snapshot().cross_section.as_ref().unwrap().section;
    assert!(section.surface[0] > section.surface[section.surface.len() - 1] + 8.0);
    window.press(&[Key::Escape, Key::Escape]);
    assert!(window.snapshot().cut().is_none() && !window.shows("True angles"));
}

#[test]
fn a_click_cuts_along_the_wind_and_shows_beds_that_were_laid_before_it() {
    let mut window = Window::open_with(&MOUND);
    window.take_steps(40);
    window.press(&[Key::M, Key::C]);
    window.click("Scene");
    let [from, to] = window.snapshot().cut().unwrap().ends;
    assert_eq!((from[0], to[0], from[1]), (0.0, 95.0, to[1]));
    assert!(
        window.snapshot().cross_section.as_ref().unwrap().strata.dips().forward_share > 0.3
            && window.shows("True angles")
    );
}

#[test]
fn a_dune_is_read_by_hovering_chosen_by_a_click_and_followed() {
    let mut window = Window::open_with(&MOUND);
    window.press(&[Key::M]);
    let dune = window.measurements().dunes[0].clone();
    // A map has north up and next to no perspective.
    let (scene, ground) = (window.rect("Scene"), window.get::<Block>().ground(dune.position));
    let seen = ground / window.get::<Rig>().current.span * scene.height();
    window.drag(&[scene.center() + egui::vec2(seen.x, seen.y)]);
    assert!(window.shows("in the wind") || window.shows("sheltered"));
    assert!(window.shows(&format!("{} high", metres(dune.height / 3.0))));
    window.press(&[Key::F]);
    window.take_steps(15);
    window.wait_until("its speed is known", |window| window.shows("a year"));
    window.settle();
    let position = window.measurements().dunes[0].position;
    window.settle();
    let moved = window.get::<Block>().ground(position);
    assert!(window.get::<Rig>().current.focus.distance(moved) < 1.0 && moved.distance(ground) > 3.0);
}

#[test]
fn slow_motion_captions_a_slab_from_pick_up_to_landing_and_leaves_the_desert_alone() {
    let mut window = Window::open_with(&["sand.start=flat", "sand.depth=4"]);
    let before = window.surface(0).unwrap().heights().clone();
    window.click("Slow motion");
    window.click("Scene");
    for caption in ["Pick-up", "Hop: it flies 5 cells", "Landing: on soft sand it had a 60% chance"] {
        window.wait_until(caption, |window| window.shows(caption));
    }
    assert!(window.snapshot().step() == 0 && window.surface(0).unwrap().heights() == &before);
}

#[test]
fn a_lesson_asks_lets_the_user_act_and_shows_what_was_measured() {
    let lesson = Lesson::parse(include_str!("../../../tests/fixtures/lesson.toml")).unwrap();
    for (strength, verdict) in [(1.0, "You were right"), (0.0, "did not do quite what the lesson expects")] {
        let mut window = Window::open();
        window.world().resource_mut::<ActiveLesson>().begin(lesson.clone());
        window.settle();
        assert!(window.shows("Predict") && !window.shows("Try it"));
        window.click("Choice 2");
        window.click("Do it for me");
        window.send(Command::Edit(crate::sim::Edit::number("wind.strength", strength)));
        window.click("Run");
        window.start_clock();
        window.wait_until(verdict, |window| window.shows(verdict));
        window.settle();
        assert_eq!((window.snapshot().step(), window.snapshot().is_playing), (lesson.steps[0].run_steps, false));
        window.click("Finish");
        assert!(!window.get::<ActiveLesson>().is_open());
    }
}

#[test]
fn a_challenge_counts_the_cost_refuses_a_changed_wind_and_can_be_tried_again() {
    let mut lesson = Lesson::parse(crate::lessons::text("road").unwrap()).unwrap();
    lesson.steps.retain(|step| step.is_scored());
    lesson.steps[0].run_steps = 10;
    let mut window = Window::open();
    window.world().resource_mut::<ActiveLesson>().begin(lesson);
    window.wait_until("the budget was shown", |window| window.shows("Spent: 0 of"));
    window.settle();
    window.click("Do it for me");
    window.press(&[Key::D]);
    window.wait_until("the wind was noticed", |window| window.shows("cannot be scored"));
    window.click("Put it back");
    window.wait_until("the work was kept", |window| window.shows("Spent: ") && !window.shows("Spent: 0 of"));
    window.click("Run");
    window.start_clock();
    window.wait_until("it was scored", |window| window.shows("You did it"));
    window.settle();
    window.click("Try again");
    window.wait_until("the work was gone", |window| window.shows("Spent: 0 of"));
}

#[test]
fn airflow_is_refused_across_the_wind_and_can_be_cancelled_along_it() {
    let mut window = Window::open_with(&MOUND);
    window.press(&[Key::M, Key::C]);
    window.drag_in("Scene", [0.5, 0.2], [0.5, 0.8]);
    window.click("Show airflow");
    assert!(window.shows("so cut along the wind"));
    window.click("Close cut");
    window.click("Scene");
    window.click("Show airflow");
    window.wait_until("the solve began", |window| window.shows("Cancel"));
    window.click("Cancel");
    assert!(window.shows("Show airflow") && !window.shows("Cancel"));
}

#[test]
fn a_lesson_leads_the_keyboard_from_one_button_to_the_next_and_gives_the_overlay_back() {
    let mut window = Window::open();
    window.press(&[Key::Num3]);
    window.drop_file(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/lesson.toml"));
    assert_eq!(window.get::<Preferences>().overlay, Overlay::None);
    for _ in 0..10 {
        if window.0.get_by_label("West").is_focused() {
            break;
        }
        window.press_with(Modifiers::SHIFT, &[Key::Tab]);
    }
    window.press(&[Key::Enter]);
    assert!(window.shows("You said: West") && window.0.get_by_label("Run").is_focused());
    for next in ["Do it for me", "Run"] {
        window.press(&[Key::Enter]);
        assert!(window.0.get_by_label(next).is_focused(), "{next}");
    }
    window.press(&[Key::Enter]);
    window.start_clock();
    window.wait_until("the trial ended", |window| window.shows("Finish"));
    window.settle();
    window.press(&[Key::Enter]);
    assert!(!window.get::<ActiveLesson>().is_open() && window.get::<Preferences>().overlay == Overlay::Slope);
}
