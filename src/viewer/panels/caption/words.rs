//! Plain words for a desert, from its settings and its measured type.

use super::Caption;
use crate::analysis::DuneType;
use crate::session::FieldSnapshot;
use crate::session::regime::Regime;
use crate::sim::{Settings, World};
use crate::viewer::ui::format::metres;

/// `kind` is `None` while the type is unclear.
pub(super) fn describe(field: &FieldSnapshot, kind: Option<DuneType>) -> Caption {
    let (settings, model) = (field.settings(), field.model());
    let (name, shape) = name_and_shape(kind);
    let sand = match field.mean_depth() * settings.height_unit_m() {
        ..=0.0 => "No sand".to_owned(),
        depth_m => format!("Sand {} deep on average", metres(depth_m)),
    };
    let plants = if settings.plants.growth > 0.0 { ", with plants growing" } else { "" };
    Caption {
        title: format!("{name}{}", place(settings.world)),
        about: format!("{sand}, and {}{plants}. {shape}", wind(settings)),
        citation: format!("{} rules after {}", model.title, model.papers),
    }
}

fn name_and_shape(kind: Option<DuneType>) -> (&'static str, &'static str) {
    match kind {
        None => ("Your desert", "The sand has no one clear shape."),
        Some(DuneType::None) => ("A plain", "There are no dunes at present."),
        Some(DuneType::Dome) => ("Dome dunes", "The dunes are round heaps, without horns."),
        Some(DuneType::Barchan) => ("Barchans", "The dunes are crescents, whose horns point downwind."),
        Some(DuneType::Barchanoid) => ("Barchanoid ridges", "Crescents are joined into wavy ridges."),
        Some(DuneType::Transverse) => ("Transverse ridges", "Long ridges lie across the wind."),
        Some(DuneType::Linear) => ("Linear dunes", "Long ridges lie along the average wind."),
        Some(DuneType::Star) => ("Star or network dunes", "Crests run in several directions, and meet."),
        Some(DuneType::Parabolic) => ("Parabolic dunes", "The dunes are U-shaped, and their arms point upwind."),
    }
}

fn place(world: World) -> &'static str {
    match world {
        World::Earth => "",
        World::Mars => " on Mars",
        World::Titan => " on Titan",
        World::Venus => " on Venus",
        World::Water => " under water",
    }
}

fn wind(settings: &Settings) -> String {
    let flow = if settings.world == World::Water { "current" } else { "wind" };
    // The other rules have no threshold, and move sand at any strength above 0.
    let is_physical = settings.description().is_physical;
    if settings.wind.strength == 0.0 || (is_physical && settings.sand_flux_m2_year() == 0.0) {
        return format!("a {flow} too weak to move sand");
    }
    match Regime::of(&settings.wind) {
        Regime::Steady => format!("one steady {flow}"),
        Regime::Rotating => format!("a {flow} that keeps turning"),
        Regime::TwoSeasons => format!("two {flow}s that take turns"),
        Regime::ManyDirections => format!("{} {flow}s that take turns", settings.wind.seasons.len()),
        Regime::Record => format!("a {flow} that keeps changing"),
    }
}
