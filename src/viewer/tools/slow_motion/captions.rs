//! What is said of each event, and for how long.

use crate::sim::EventKind;

pub(super) fn duration_seconds(kind: EventKind) -> f32 {
    match kind {
        EventKind::Slid | EventKind::Refilled => 1.2,
        EventKind::Hop { .. } => 1.8,
        _ => 2.6,
    }
}

pub(super) fn caption(kind: EventKind) -> String {
    let surface = |on_sand| if on_sand { "soft sand" } else { "hard ground" };
    match kind {
        EventKind::Calm => "No wind blows, so nothing is lifted.".into(),
        EventKind::Bare => "This cell is bare: there is nothing to lift.".into(),
        EventKind::Sheltered => {
            "Nothing is lifted: this cell is in a wind shadow, if only that of a single slab.".into()
        }
        EventKind::HeldByPlants => "Plants hold this slab down.".into(),
        EventKind::Lifted => "Pick-up: the wind lifts the top slab.".into(),
        EventKind::Refilled => "The hollow is too steep, so another slab slides into it.".into(),
        EventKind::Hop { cells } => {
            format!("Hop: it flies {cells:.0} cells downwind. From higher up, slabs fly farther.")
        }
        EventKind::Bounced { on_sand, chance } => {
            format!(
                "Bounce: on {} it had a {:.0}% chance of staying, but it goes on.",
                surface(on_sand),
                100.0 * chance
            )
        }
        EventKind::Landed { in_shadow: true, .. } => {
            "Landing: it falls into a wind shadow, large or small, where every slab stays.".into()
        }
        EventKind::Landed { on_sand, chance, .. } => {
            format!("Landing: on {} it had a {:.0}% chance of staying, and it does.", surface(on_sand), 100.0 * chance)
        }
        EventKind::Slid => "Avalanche: the pile is too steep here, so it slides down.".into(),
        EventKind::BlownOut => "It blows away over the edge, and the ledger counts it as removed.".into(),
    }
}
