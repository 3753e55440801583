//! What a newcomer sees: plain words, in a small window, and the gallery.

use egui_kittest::kittest::NodeT;

use super::*;
use crate::scenario::preset_names;
use crate::session::regime::Regime;

fn jargon(window: &Window) -> Vec<&'static str> {
    let nodes = window.0.query_all_by(|_| true).map(|node| node.accesskit_node());
    let text = nodes.flat_map(|node| [node.label(), node.value()]).flatten().collect::<String>().to_lowercase();
    let words = ["slab", "units", "continuum", "periodic", "ledger", "regime", "inflow", "hardiness", "0.000"];
    words.into_iter().filter(|word| text.contains(word)).collect()
}

#[test]
fn jargon_stays_behind_the_fold_under_all_rules() {
    let mut window = Window::open();
    for rules in ["Smooth", "Physical", "Simple"] {
        assert_eq!(jargon(&window), [""; 0], "before {rules}");
        window.click(rules);
    }
    window.click("More sand");
    assert_eq!(jargon(&window), ["slab", "ledger"]);
}

#[test]
fn the_arrow_keys_move_a_slider_that_is_in_another_unit_by_round_steps() {
    let mut window = Window::open_with(&["plants.growth=0.0331"]);
    let rail = window.rect("Growth");
    window.0.get_all_by_role(egui::accesskit::Role::Slider).find(|slider| slider.rect() == rail).unwrap().focus();
    window.settle();
    window.press(&[Key::ArrowRight; 2]);
    assert_eq!(window.snapshot().settings().plants.growth, 0.035);
}

#[test]
fn the_desert_tab_needs_no_scrolling_on_a_720_pixel_screen() {
    let mut window = Window::build(egui::vec2(1280.0, 640.0), &[], 1);
    for regime in Regime::ALL {
        window.choose("Pattern", regime.label());
        let (tab, screen) = (window.rect("tab"), window.0.ctx.viewport_rect());
        assert!(tab.height() > 400.0 && tab.bottom() <= screen.bottom() - 7.0, "{regime:?}: {tab} in {screen}");
    }
}

#[test]
fn the_gallery_leads_with_large_pictures_and_has_every_preset() {
    let mut window = Window::open();
    window.press(&[Key::G]);
    for name in ["saltation-barchans", "saltation-water"] {
        assert!(window.rect(name).width() > 270.0 && window.rect("sheet").contains_rect(window.rect(name)), "{name}");
    }
    let papers =
        ["Werner 1995", "Momiji et al. 2000", "Bishop et al. 2002", "Nishimori et al. 1998", "Nishimori and Tanaka"];
    ["More deserts"].into_iter().chain(papers).for_each(|page| window.click(page));
    preset_names().for_each(|name| _ = window.rect(name));
    window.click("tanaka-no-dunes");
    assert_eq!(window.snapshot().scenario().title, "Plants hold the sand");
}
