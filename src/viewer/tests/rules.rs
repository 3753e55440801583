//! The switch of rules, and the controls and legends that follow the rules and the world.

use super::*;
use crate::sim::ModelKind;
use crate::viewer::clock::Speed;

const PHYSICAL_MOUND: &[&str] =
    &["model=saltation", "lattice.cell_m=2", "sand.start=mound", "sand.heap_height=9", "sand.depth=0"];

#[test]
fn the_switch_keeps_the_dunes_and_the_users_relative_speed_and_undo_goes_back() {
    let mut window = Window::open_with(&["sand.start=mound"]);
    window.press(&[Key::Minus]);
    let (summit, speed) = (window.surface(0).unwrap().highest, |window: &Window| window.get::<Speed>().wanted());
    assert_eq!(speed(&window), 20.0);
    window.click("Physical");
    assert_eq!(window.snapshot().settings().model, ModelKind::Saltation);
    assert_eq!(speed(&window), window.snapshot().first().model().steps_per_second / 2.0);
    // Each model's summit is smoothed in its own way.
    assert!((window.surface(0).unwrap().highest - summit).abs() < 0.5);
    window.click("Undo");
    assert_eq!((window.snapshot().settings().model, speed(&window)), (ModelKind::Slab, 20.0));
    assert_eq!(window.surface(0).unwrap().highest, summit);
}

#[test]
fn a_scenario_plays_at_its_own_speed() {
    assert_eq!(Window::open_with(&["steps_per_second=300"]).get::<Speed>().wanted(), 300.0);
}

#[test]
fn the_wind_slider_carries_the_same_sand_in_every_model_and_none_below_the_threshold() {
    let mut window = Window::open();
    let fluxes = ["Simple", "Smooth", "Physical"].map(|rules| {
        window.click(rules);
        window.drag_in("Blows at", [0.5, 0.5], [0.2, 0.5]);
        assert_eq!(window.snapshot().settings().sand_flux_m2_year(), 0.0, "{rules}");
        assert!(window.shows("Sand moves above 4.7 m/s") && window.surface(0).unwrap().winds_from_deg.is_empty());
        window.drag_in("Blows at", [0.2, 0.5], [0.7, 0.5]);
        window.snapshot().settings().sand_flux_m2_year()
    });
    assert!(fluxes.iter().all(|flux| *flux > 150.0 && (flux - fluxes[0]).abs() < 1e-6), "{fluxes:?}");
}

#[test]
fn the_inflow_slider_is_a_share_of_what_each_model_can_carry() {
    let mut window = Window::open_with(&["lattice.edges=open"]);
    window.click("More sand");
    for (rules, greatest_share) in [("Simple", 1.4), ("Smooth", 1.4), ("Physical", 1.0)] {
        window.click(rules);
        window.drag_in("Blown in", [0.5, 0.5], [1.0, 0.5]);
        let settings = window.snapshot().settings();
        assert!((settings.sand.inflow / settings.full_inflow() - greatest_share).abs() < 1e-9, "{rules}");
    }
}

#[test]
fn under_water_the_scale_bar_and_the_clock_read_in_centimetres_and_seconds() {
    let mut window = Window::open_with(PHYSICAL_MOUND);
    window.choose("World", "Water");
    window.take_steps(10);
    let has_label = |ending: &str| {
        let ends_so =
            |node: &egui_kittest::kittest::AccessKitNode| node.value().is_some_and(|text| text.ends_with(ending));
        window.0.query_all_by(ends_so).next().is_some()
    };
    assert!(has_label(" cm") && has_label(" s") && window.shows("step 10 · "));
}

#[test]
fn a_caution_is_shown_while_it_holds() {
    let mut window = Window::open_with(PHYSICAL_MOUND);
    assert!(!window.shows("No sand moves"));
    window.send(Command::SetWindSpeed { m_s: 2.0 });
    assert!(window.shows("No sand moves"));
}

#[test]
fn the_winds_overlays_and_the_readout_follow_what_the_model_has() {
    let mut window = Window::open_with(PHYSICAL_MOUND);
    window.press(&[Key::Num5]);
    window.0.hover_at(window.rect("Scene").center());
    window.settle();
    assert!(window.shows("against a bare plain") && window.shows("m² a year"));
    window.click("Simple");
    assert!(window.shows("only the physical rules") && !window.shows("m² a year"));
    window.press(&[Key::Num6]);
    let moves_sand = |wind: &crate::derived::WindPlanes| wind.flux_m2_year.cells().iter().any(|&flux| flux > 1.0);
    window.wait_until("the flux was drawn", |window| window.surface(0).unwrap().wind.as_ref().is_some_and(moves_sand));
}

#[test]
fn compare_runs_two_models_and_names_them() {
    let mut window = Window::open();
    window.click("Compare");
    window.choose("Setting", "Rules");
    window.click("Start both");
    window.take_steps(3);
    let [left, right] = &window.snapshot().fields[..] else { panic!("there is one field") };
    assert!(right.step() > left.step() && window.shows("Simple · ") && window.shows("Physical · "));
}

#[test]
fn the_regime_map_leaves_other_rules_alone_and_offers_its_own() {
    let mut window = Window::open();
    window.click("Dune types");
    window.click("Physical");
    let before = window.snapshot().revision();
    window.drag_in("Regime map", [0.9, 0.8], [0.5, 0.4]);
    assert_eq!(window.snapshot().revision(), before);
    window.click("Switch to Simple");
    assert_eq!(window.snapshot().settings().model, ModelKind::Slab);
}
