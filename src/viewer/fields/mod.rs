//! An entity for each field of the snapshot, which carries what has been derived from it.

mod measurement;
mod samples;
mod surface;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use self::measurement::{Measured, Measuring};
pub(super) use self::samples::{DuneSample, Sample, Samples, Units};
use self::surface::Smoothing;
pub(super) use self::surface::{DrawnSurface, Wanted};
use super::schedule::FrameSet;
use super::session::{Snapshot, has_restarted};
use crate::analysis::Measurements;
use crate::derived::Surface;
use crate::session::ChangeKind;

pub(super) fn plugin(app: &mut App) {
    let measure = (samples::clear.run_if(has_restarted), measurement::update_measurements).chain();
    app.init_resource::<Samples>()
        .init_resource::<Wanted>()
        .add_systems(Update, spawn_fields.in_set(FrameSet::SpawnFields))
        .add_systems(Update, (surface::update_surfaces, measure).in_set(FrameSet::Derive));
}

/// Its camera and the parts of its scene are its children.
#[derive(Component)]
#[require(Smoothing, Measuring, Transform, Visibility)]
pub(super) struct Field {
    /// Its place in the snapshot, and on screen from the left.
    pub index: usize,
}

/// Looks up what has been derived from a field. That lags a little behind the snapshot, and at first there is nothing.
#[derive(SystemParam)]
pub(super) struct Fields<'w, 's> {
    surfaces: Query<'w, 's, (&'static Field, &'static DrawnSurface)>,
    measurements: Query<'w, 's, (&'static Field, &'static Measured)>,
    wanted: Res<'w, Wanted>,
}

impl Fields<'_, '_> {
    pub fn surface(&self, index: usize) -> Option<&Surface> {
        self.surfaces.iter().find(|(field, _)| field.index == index).map(|(_, drawn)| &*drawn.surface)
    }

    pub fn measurements(&self, index: usize) -> Option<&Measurements> {
        self.measurements.iter().find(|(field, _)| field.index == index).map(|(_, measured)| &measured.measurements)
    }

    /// Whether a new desert is on its way, so that the one on screen is not the one that commands would reach.
    pub fn are_being_replaced(&self, snapshot: &Snapshot) -> bool {
        let is_outdated =
            |surface: &Surface| snapshot.revision().changed_at_least(ChangeKind::Restarted, surface.field.revision);
        snapshot.is_building || (0..snapshot.fields.len()).any(|index| self.surface(index).is_none_or(is_outdated))
    }

    /// Whether every field of `snapshot` is drawn as it is there, and as the scene now wants it.
    pub fn are_drawn(&self, snapshot: &Snapshot) -> bool {
        let is_current = |DrawnSurface { surface, recipe, .. }: &DrawnSurface| {
            surface.field.revision == snapshot.revision() && *recipe == self.wanted.recipe(&surface.field)
        };
        self.surfaces.iter().filter(|(_, drawn)| is_current(drawn)).count() == snapshot.fields.len()
    }
}

fn spawn_fields(snapshot: Res<Snapshot>, fields: Query<(Entity, &Field)>, mut commands: Commands) {
    for (entity, _) in fields.iter().filter(|(_, field)| field.index >= snapshot.fields.len()) {
        commands.entity(entity).despawn();
    }
    for index in fields.iter().len()..snapshot.fields.len() {
        commands.spawn(Field { index });
    }
}
