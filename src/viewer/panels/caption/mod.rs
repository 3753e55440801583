//! What the desert is called: the scenario's own words while they hold, and after that words for what is there now.

mod likeness;
mod steady_type;
mod words;

use bevy::prelude::*;

use self::steady_type::SteadyType;
use crate::session::{ChangeKind, Revision};
use crate::viewer::fields::Fields;
use crate::viewer::schedule::FrameSet;
use crate::viewer::session::Snapshot;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Caption>().add_systems(Update, update_caption.after(FrameSet::Derive));
}

/// Of the first field. It is kept up to date whether or not the panels are shown.
#[derive(Resource, Default, PartialEq)]
pub(in crate::viewer) struct Caption {
    pub title: String,
    pub about: String,
    pub citation: String,
}

#[derive(Default)]
struct Seen {
    revision: Option<Revision>,
    has_left_scenario: bool,
    dune_type: SteadyType,
}

fn update_caption(
    snapshot: Res<Snapshot>,
    fields: Fields,
    time: Res<Time<Real>>,
    mut seen: Local<Seen>,
    mut caption: ResMut<Caption>,
) {
    let earlier = seen.revision.replace(snapshot.revision());
    let change = earlier.map_or(Some(ChangeKind::Restarted), |earlier| snapshot.revision().change_since(earlier));
    if change == Some(ChangeKind::Restarted) {
        seen.dune_type = SteadyType::default();
    }
    // Putting a setting back does not put the dunes back, so only a jump in time or a restart restores the words.
    if change >= Some(ChangeKind::Jumped) || (change.is_some() && !seen.has_left_scenario) {
        seen.has_left_scenario = !likeness::is_as_described(&snapshot);
    }
    if let Some(measured) = fields.measurements(0) {
        let is_still = !snapshot.is_playing && measured.step == snapshot.step();
        seen.dune_type.update(measured.field_type, is_still, time.elapsed());
    }
    let scenario = snapshot.scenario();
    let mut now = if seen.has_left_scenario {
        words::describe(snapshot.first(), seen.dune_type.kind())
    } else {
        Caption { title: scenario.title.clone(), about: scenario.about.clone(), citation: scenario.citation.clone() }
    };
    // Real terrain keeps the name of its place or its file.
    if scenario.site.is_some() && !scenario.title.is_empty() {
        now.title.clone_from(&scenario.title);
    }
    caption.set_if_neq(now);
}
