use itertools::Itertools;

use super::*;
use crate::analysis::Winds;
use crate::session::regime::angle_between;
use crate::session::{Difference, Restart};
use crate::sim::Value;
use crate::viewer::clock::Speed;
use crate::viewer::panels::OpenSheet;

#[test]
fn the_wind_turns_by_the_dial_the_arrow_in_the_scene_and_the_keys() {
    let mut window = Window::open();
    let from_deg = |window: &Window| window.snapshot().first().breeze().from_deg;
    window.drag_in("Dial", [0.14, 0.5], [0.25, 0.75]);
    assert_eq!(from_deg(&window), 225.0);
    window.press(&[Key::D, Key::D, Key::M]);
    assert_eq!(from_deg(&window), 255.0);
    window.drag_in("Compass", [0.8, 0.5], [0.5, 0.8]);
    assert_eq!(from_deg(&window), 345.0);
}

#[test]
fn no_drag_that_begins_on_a_panel_or_card_reaches_the_camera() {
    let mut window = Window::open();
    let (home, scene) = (window.get::<Rig>().current, window.rect("Scene").center());
    for control in ["Dial", "Speed", "Timeline", "Compass", "story", "legend", "scale"] {
        let from = window.point(control, [0.6, 0.8]);
        window.drag(&[from, from.lerp(scene, 0.5), scene, scene + egui::vec2(40.0, 20.0)]);
        assert!((window.get::<Rig>().current.yaw - home.yaw).abs() < 1e-3, "a drag from {control} turned the camera");
    }
    window.drag_in("Scene", [0.4, 0.5], [0.6, 0.5]);
    assert!((window.get::<Rig>().current.yaw - home.yaw).abs() > 0.1);
}

#[test]
fn the_regime_map_sets_wind_and_sand_and_one_undo_takes_both_back() {
    let mut window = Window::open();
    let before = window.ledger();
    window.click("Dune types");
    window.drag_in("Regime map", [0.9, 0.8], [0.5, 0.2]);
    let settings = window.snapshot().settings();
    let winds = Winds::of(&settings.wind, 0);
    assert!(
        (winds.constancy() - 0.6).abs() < 0.03 && angle_between(winds.resultant_from_deg().unwrap(), 270.0).abs() < 1.0
    );
    assert!((15.0..19.0).contains(&settings.sand.depth), "{}", settings.sand.depth);
    window.click("Undo");
    assert!(window.snapshot().settings().wind.seasons.is_empty() && window.ledger() == before);
}

#[test]
fn the_enlarged_regime_map_is_dragged_like_the_small_one_and_closes_with_escape() {
    let mut window = Window::open();
    window.click("Dune types");
    window.click("Enlarge");
    assert!(window.rect("Large regime map").area() > 4.0 * window.rect("Regime map").area());
    assert!(window.0.ctx.viewport_rect().contains_rect(window.rect("sheet")));
    window.drag_in("Large regime map", [0.9, 0.8], [0.5, 0.2]);
    let settings = window.snapshot().settings();
    assert!(settings.wind.seasons.len() == 2 && (15.0..19.0).contains(&settings.sand.depth), "{settings:?}");
    window.press(&[Key::Escape]);
    assert_eq!(window.get::<OpenSheet>().0, None);
}

#[test]
fn the_timeline_goes_back_and_the_run_goes_on_from_there() {
    let mut window = Window::open();
    for _ in 0..5 {
        window.take_steps(8);
        window.press(&[Key::D]);
    }
    window.drag_in("Timeline", [0.9, 0.5], [0.4, 0.5]);
    assert_eq!((window.snapshot().step(), window.snapshot().timeline.last_step), (16, 40));
    window.click("Step");
    window.wait_until("a step was taken", |window| window.snapshot().step() == 17);
    assert_eq!(window.snapshot().timeline.last_step, 17);
}

/// The left edge and the width of each camera's viewport.
fn viewports(window: &mut Window) -> Vec<[u32; 2]> {
    let world = window.world();
    let mut cameras = world.query::<&Camera>();
    let rects = cameras.iter(world).map(|camera| camera.physical_viewport_rect().unwrap());
    rects.map(|rect| [rect.min.x, rect.width()]).sorted().collect()
}

#[test]
fn the_fixed_timestep_takes_the_steps_that_the_speed_asks_for() {
    let mut window = Window::open();
    window.world().resource_mut::<Speed>().set(6.0);
    window.start_clock();
    window.0.run_steps(3);
    assert_eq!(window.snapshot().step(), 0, "it began paused");
    window.0.key_press(Key::Space);
    window.0.run_steps(3);
    let before = window.snapshot().step();
    window.0.run_steps(5);
    assert!((29..=31).contains(&(window.snapshot().step() - before)), "{before} to {}", window.snapshot().step());
}

#[test]
fn compare_runs_two_fields_and_names_their_difference() {
    let mut window = Window::open();
    window.click("Compare");
    window.click("Start both");
    assert!(
        window.snapshot().fields.len() == 2 && window.shows("Sand depth 0.50 m") && window.shows("Sand depth 4.00 m")
    );
    assert!(window.surface(1).unwrap().highest > window.surface(0).unwrap().highest + 2.0);
    let scene = window.rect("Scene");
    assert_eq!(viewports(&mut window), [[0, scene.width() as u32 / 2], [scene.width() as u32 / 2; 2]]);
    window.click("Keep left");
    assert_eq!(viewports(&mut window), [[0, scene.width() as u32]]);

    window.send(Command::Restart(Restart::Compare(Some(Difference::Setting { key: "slab.shadow_deg", value: 30.0 }))));
    window.send(Command::Restart(Restart::Set("model", Value::Choice("continuum".into()))));
    assert_eq!(window.snapshot().fields.len(), 1, "the continuum model has no shadow to compare");
}

#[test]
fn the_gallery_opens_a_preset_by_keyboard_alone() {
    let mut window = Window::open();
    window.press(&[Key::G]);
    let wanted = Scenario::preset("saltation-barchanoid").unwrap().title;
    for _ in 0..20 {
        if window.0.get_by_label(&wanted).is_focused() {
            break;
        }
        window.press(&[Key::Tab]);
    }
    window.press(&[Key::Enter]);
    assert_eq!((&window.snapshot().scenario().title, window.get::<OpenSheet>().0), (&wanted, None));
}

#[test]
fn the_display_menu_and_its_keys_change_the_preferences() {
    let mut window = Window::open();
    window.click("Display");
    window.click("Light theme");
    assert_eq!(window.0.ctx.theme(), egui::Theme::Light);
    window.press(&[Key::Escape, Key::F11, Key::U]);
    assert!(window.get::<Preferences>().full_screen && window.rect("Scene").width() == 1280.0);
    assert!(window.shows("press U") && !window.shows("Show panels"));
    window.0.hover_at(egui::pos2(300.0, 5.0));
    window.settle();
    window.click("Show panels");
    assert!(window.shows("Gallery"));
}

#[test]
fn in_the_tightest_window_no_control_is_cut_off_or_covers_another() {
    let size = egui::vec2(1020.0, 560.0);
    let mut window = Window::build(size, &[], 1);
    window.press_with(Modifiers::COMMAND, &[Key::Plus; 10]);
    window.press(&[Key::B]);
    assert_eq!(window.0.ctx.viewport_rect().size(), size);
    let controls = [
        "Gallery",
        "Lessons",
        "Play",
        "Restart",
        "Speed",
        "Measure",
        "Record",
        "Display",
        "Help",
        "Model",
        "Simple",
        "Physical",
        "Dial",
        "Look",
        "Slow motion",
        "Redo",
        "Timeline",
        "Add sand",
        "Erase",
        "Brush size",
        "story",
        "Compass",
        "scale",
        "legend",
    ];
    let screen = Rect::from_min_size(Pos2::ZERO, size);
    for (index, control) in controls.into_iter().enumerate() {
        let rect = window.rect(control);
        assert!(screen.contains_rect(rect), "{control} is at {rect}");
        assert_eq!(controls[..index].iter().find(|other| window.rect(other).intersects(rect)), None, "under {control}");
    }
    for key in [Key::G, Key::L, Key::H] {
        window.press(&[key]);
        assert!(screen.contains_rect(window.rect("sheet")), "{key:?} opens {}", window.rect("sheet"));
        window.press(&[Key::Escape]);
    }
}
