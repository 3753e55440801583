//! The title card, as the desert changes under it.

use super::*;
use crate::session::Restart;
use crate::sim::Edit;
use crate::viewer::panels::Caption;

const PRESETS_WORDS: &str = "Thin sand and one steady wind";

#[test]
fn the_card_follows_plants_and_rules_and_undo_brings_the_presets_words_back() {
    let mut window = Window::open();
    window.press(&[Key::D, Key::N]);
    assert!(window.shows(PRESETS_WORDS), "another bearing or seed makes the same dunes");
    window.drag_in("Growth", [0.07, 0.5], [0.5, 0.5]);
    assert!(
        !window.shows(PRESETS_WORDS) && window.shows("Sand 0.5 m deep on average, and one steady wind, with plants")
    );
    window.click("Undo");
    assert!(window.shows(PRESETS_WORDS) && window.shows("Bishop"));
    window.click("Physical");
    assert!(window.shows("Physical rules after Kroy") && !window.shows("Bishop"));
    window.send(Command::Restart(Restart::Unchanged));
    assert!(window.shows("Physical rules after Kroy"), "a restart keeps the rules");
    window.choose("World", "Mars");
    assert!(window.get::<Caption>().title.ends_with(" on Mars"));
}

#[test]
fn a_preset_that_was_changed_before_it_opened_is_named_by_its_measured_type() {
    let mut window = Window::open_with(&["sand.depth=20", "sand.start=ridges", "sand.spacing_cells=48"]);
    window.measurements();
    window.settle();
    assert_eq!(window.get::<Caption>().title, "Transverse ridges");
}

#[test]
fn heaping_on_sand_with_a_brush_ends_the_story_of_thin_sand() {
    let mut window = Window::open_with(&["lattice.width=32", "lattice.height=32"]);
    assert!(window.shows(PRESETS_WORDS));
    window.press(&[Key::B]);
    window.click("Mound");
    window.click("Scene");
    assert!(!window.shows(PRESETS_WORDS), "{:?}", window.ledger());
}

#[test]
fn a_scenarios_own_words_last_until_it_is_changed_and_not_only_until_a_restart() {
    let mut window = Window::open_with(&["title='My dunes'", "sand.depth=9"]);
    assert_eq!(window.get::<Caption>().title, "My dunes");
    window.send(Command::Edit(Edit::number("sand.depth", 30.0)));
    window.send(Command::Restart(Restart::Unchanged));
    assert!(window.get::<Caption>().title != "My dunes" && window.shows("Sand 10 m deep"));
}
