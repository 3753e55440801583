//! A simulation that panics, and one that answers late.

use super::*;
use crate::sim::{Grid, Layer};

fn sand(window: &Window) -> Grid<f32> {
    window.snapshot().first().simulation().layer(Layer::Sand)
}

#[test]
fn a_panic_is_reported_and_the_last_good_field_goes_on() {
    let mut window = Window::open();
    window.take_steps(6);
    let good = sand(&window);
    window.send(Command::PanicAtStep(7));
    window.take_steps(3);
    assert!(window.shows("a planted fault at step") && window.shows("last good field, step 6"));
    assert!(window.shows("Save it") && sand(&window) == good);

    window.click("Keep this field");
    window.click("Step");
    assert!(window.snapshot().step() == 7 && !window.shows("planted fault"));
}

#[test]
fn a_key_that_changes_its_meaning_while_held_does_not_stop_the_desert() {
    let mut window = Window::open();
    // Shift is released first, so `+` goes down and `=` comes up.
    for (key, pressed) in [(Key::Plus, true), (Key::Equals, false)] {
        let (physical_key, modifiers) = (Some(Key::Equals), Modifiers::NONE);
        window.0.event(egui::Event::Key { key, physical_key, pressed, repeat: false, modifiers });
    }
    window.drag_in("Depth", [0.25, 0.5], [0.5, 0.5]);
    window.take_steps(2);
    assert_eq!(window.snapshot().step(), 2);
}

#[test]
fn a_drag_of_the_depth_slider_gives_one_field_however_late_the_session_is() {
    let drag = |frames_per_turn: u32, shares: &[f32]| {
        let mut window = Window::build(egui::vec2(1280.0, 720.0), &[], frames_per_turn);
        window.take_steps(10);
        let path: Vec<Pos2> = shares.iter().map(|&share| window.point("Depth", [share, 0.5])).collect();
        window.drag(&path);
        (window.snapshot().first().mean_depth(), sand(&window))
    };
    let direct = drag(1, &[0.25, 0.5]);
    assert!((8.0..12.0).contains(&direct.0), "{}", direct.0);
    for frames_per_turn in [1, 2, 3, 7] {
        let roundabout = drag(frames_per_turn, &[0.25, 0.0, 0.5, 0.9, 0.1, 0.5, 0.7, 0.5]);
        assert!(roundabout == direct, "every {frames_per_turn} frames: {} against {}", roundabout.0, direct.0);
    }
}
