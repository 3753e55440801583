//! Which tool is active.

use bevy::prelude::*;

use crate::viewer::scene::PrimaryDrag;

#[derive(Resource, Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::viewer) enum ToolMode {
    #[default]
    Look,
    Sculpt,
    Cut,
    Tape,
    Inspect,
    SlowMotion,
}

impl ToolMode {
    pub const ALL: [Self; 6] = [Self::Look, Self::Sculpt, Self::Cut, Self::Tape, Self::Inspect, Self::SlowMotion];

    pub fn label_and_help(self) -> (&'static str, &'static str) {
        match self {
            Self::Look => ("Look", "Drag to turn the view. (Esc)"),
            Self::Sculpt => ("Sculpt", "Add sand, dig, plant, or build a wall. (B)"),
            Self::Cut => ("Cut", "Slice a dune open and see the beds inside. (C)"),
            Self::Tape => ("Tape", "Measure a distance. (T)"),
            Self::Inspect => ("Inspect", "Click a dune for its size and speed, and follow it. (I)"),
            Self::SlowMotion => ("Slow motion", "Follow single slabs of sand through the rules. (S)"),
        }
    }

    pub(super) fn draws_line(self) -> bool {
        matches!(self, Self::Cut | Self::Tape)
    }

    pub(super) fn takes_drags(self) -> bool {
        self == Self::Sculpt || self.draws_line()
    }
}

pub(super) fn assign_primary_drag(mode: Res<ToolMode>, mut primary: ResMut<PrimaryDrag>) {
    *primary = if mode.takes_drags() { PrimaryDrag::Tool } else { PrimaryDrag::Camera };
}
