use super::*;
use crate::analysis::Winds;
use crate::live::regime::turn;

#[test]
fn the_wind_turns_by_the_dial_the_arrow_in_the_scene_and_the_keys() {
    let mut window = Window::open();
    let from_deg = |window: &Window| window.status().breeze.from_deg;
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
    let (home, scene) = (window.rig.shown, window.rect("Scene").center());
    for control in ["Dial", "Speed", "Timeline", "Compass", "story", "legend", "scale"] {
        let from = window.point(control, [0.6, 0.8]);
        window.drag(&[from, from.lerp(scene, 0.5), scene, scene + egui::vec2(40.0, 20.0)]);
        assert!((window.rig.shown.yaw - home.yaw).abs() < 1e-3, "a drag from {control} turned the camera");
    }
    window.drag_in("Scene", [0.4, 0.5], [0.6, 0.5]);
    assert!((window.rig.shown.yaw - home.yaw).abs() > 0.1);
}

#[test]
fn the_regime_map_sets_wind_and_sand_and_one_undo_takes_both_back() {
    let mut window = Window::open();
    let before = window.status().ledger;
    window.click("Regimes");
    window.drag_in("Regime map", [0.9, 0.8], [0.5, 0.2]);
    let settings = &window.desert.settings;
    let winds = Winds::of(&settings.wind, 0);
    assert!((winds.constancy() - 0.6).abs() < 0.03 && turn(winds.resultant_from_deg().unwrap(), 270.0).abs() < 1.0);
    assert!((15.0..19.0).contains(&settings.sand.depth), "{}", settings.sand.depth);
    window.click("Undo");
    assert!(window.desert.settings.wind.seasons.is_empty() && window.status().ledger == before);
}

#[test]
fn the_timeline_goes_back_and_the_run_goes_on_from_there() {
    let mut window = Window::open();
    for _ in 0..5 {
        window.take_steps(8);
        window.press(&[Key::D]);
    }
    window.drag_in("Timeline", [0.9, 0.5], [0.4, 0.5]);
    assert_eq!((window.desert.step(), window.status().timeline.last_step), (16, 40));
    window.click("Step");
    window.wait_until("a step was taken", |window| window.desert.step() == 17);
    assert_eq!(window.status().timeline.last_step, 17);
}

#[test]
fn compare_runs_two_fields_and_names_their_difference() {
    let mut window = Window::open();
    window.click("Compare");
    window.click("Start both");
    assert!(window.desert.frames.len() == 2 && window.shows("Sand depth 1.5") && window.shows("Sand depth 12.0"));
    assert!(window.desert.frames[1].highest > window.desert.frames[0].highest + 2.0);
    window.click("One field again");
    assert_eq!(window.desert.frames.len(), 1);

    let desert = &mut window.0.state_mut().desert;
    desert.compare(Some(crate::live::Difference { key: "slab.shadow_deg", value: 30.0 }));
    desert.restart_with(|settings| {
        settings.model = crate::sim::ModelKind::Continuum;
        Ok(())
    });
    window.settle();
    assert_eq!(window.desert.frames.len(), 1, "the continuum model has no shadow to compare");
}

#[test]
fn the_gallery_opens_a_preset_by_keyboard_alone() {
    let mut window = Window::open();
    window.press(&[Key::G]);
    let wanted = Scenario::preset("barchanoid").unwrap().title;
    for _ in 0..20 {
        if window.0.get_by_label(&wanted).is_focused() {
            break;
        }
        window.press(&[Key::Tab]);
    }
    window.press(&[Key::Enter]);
    assert_eq!((&window.desert.scenario.title, window.panels.sheet), (&wanted, None));
}

#[test]
fn the_display_menu_and_its_keys_change_the_preferences() {
    let mut window = Window::open();
    window.click("Display");
    window.click("Light theme");
    assert_eq!(window.0.ctx.theme(), egui::Theme::Light);
    window.press(&[Key::Escape, Key::F11, Key::U]);
    assert!(window.preferences.full_screen && window.rect("Scene").width() == 1280.0);
    window.click("Show panels");
    assert!(window.shows("Gallery"));
}

#[test]
fn in_the_tightest_window_no_control_is_cut_off_or_covers_another() {
    let size = egui::vec2(1020.0, 560.0);
    let mut window = Window::open_with(size, &[]);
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
