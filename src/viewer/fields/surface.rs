//! Turns each new snapshot of a field into the surface that is drawn, in the background.

use std::sync::Arc;

use bevy::platform::time::Instant;
use bevy::prelude::*;
use bevy::window::RequestRedraw;

use super::Field;
use crate::derived::{Lighting, Region, Request, Surface, SurfaceBuilder, Texels};
use crate::session::{ChangeKind, FieldSnapshot, Revision, wind_speed};
use crate::viewer::job::Job;
use crate::viewer::notices::Notices;
use crate::viewer::overlay::Overlay;
use crate::viewer::session::Snapshot;

#[derive(Component)]
pub(in crate::viewer) struct DrawnSurface {
    pub surface: Arc<Surface>,
    pub texels: Texels,
    pub recipe: Recipe,
}

/// How the scene wants its fields prepared.
#[derive(Resource, Clone, Copy)]
pub(in crate::viewer) struct Wanted {
    pub request: Request,
    pub overlay: Overlay,
    pub lighting: Lighting,
}

impl Default for Wanted {
    fn default() -> Self {
        Self { request: Request::default(), overlay: Overlay::None, lighting: Lighting::default() }
    }
}

/// What that comes to for one field. Its surface is made anew when this changes.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::viewer) struct Recipe {
    pub overlay: Overlay,
    pub lighting: Lighting,
    regions: (Region, Option<Region>),
    needs_wind: bool,
}

impl Wanted {
    pub(super) fn recipe(&self, field: &FieldSnapshot) -> Recipe {
        let overlay = if self.overlay.is_available(&field.model()) { self.overlay } else { Overlay::None };
        Recipe {
            overlay,
            lighting: self.lighting,
            regions: self.request.regions(field),
            needs_wind: self.request.needs_wind,
        }
    }
}

#[derive(Component, Default)]
pub(super) struct Smoothing {
    /// A job takes it, and returns it with its result.
    builder: SurfaceBuilder,
    job: Option<Job<Built>>,
    /// What the latest job was given.
    started: Option<(Revision, Recipe)>,
    throttled_until: Option<Instant>,
}

struct Built {
    drawn: DrawnSurface,
    builder: SurfaceBuilder,
    throttled_until: Instant,
}

impl Smoothing {
    /// Only steps are throttled, and only while the session is behind. What the user has changed is shown at once.
    fn is_due(&self, snapshot: &Snapshot, recipe: Recipe) -> bool {
        let Some((revision, started_recipe)) = self.started else { return true };
        let is_throttled = snapshot.is_behind && self.throttled_until.is_some_and(|until| Instant::now() < until);
        match snapshot.revision().change_since(revision) {
            _ if recipe != started_recipe => true,
            Some(ChangeKind::Stepped) => !is_throttled,
            change => change.is_some(),
        }
    }

    fn start(&mut self, field: FieldSnapshot, wanted: Wanted) {
        let (mut builder, recipe) = (std::mem::take(&mut self.builder), wanted.recipe(&field));
        self.started = Some((field.revision, recipe));
        self.job = Some(Job::compute(move || {
            let started = Instant::now();
            let (surface, paint) = (builder.build(&field, &wanted.request), recipe.overlay.style().paint);
            let usual_flux = wind_speed::usual_flux_m2_year(field.settings()).max(1e-9) as f32;
            let texels = Texels::new(&surface, recipe.lighting, usual_flux, |part| paint.values(part, surface.lowest));
            let throttled_until = Instant::now() + SurfaceBuilder::THROTTLE.rest_after(started.elapsed());
            Ok(Built { drawn: DrawnSurface { surface: Arc::new(surface), texels, recipe }, builder, throttled_until })
        }));
    }
}

pub(super) fn update_surfaces(
    snapshot: Res<Snapshot>,
    wanted: Res<Wanted>,
    fields: Query<(Entity, &Field, &mut Smoothing)>,
    mut notices: ResMut<Notices>,
    mut redraws: MessageWriter<RequestRedraw>,
    mut commands: Commands,
) {
    for (entity, field, mut smoothing) in fields {
        match Job::take_result(&mut smoothing.job) {
            Some(Ok(Built { drawn, builder, throttled_until })) => {
                (smoothing.builder, smoothing.throttled_until) = (builder, Some(throttled_until));
                commands.entity(entity).insert(drawn);
            }
            Some(Err(error)) => notices.warn(error),
            None => {}
        }
        let field = &snapshot.fields[field.index];
        if smoothing.job.is_none() && smoothing.is_due(&snapshot, wanted.recipe(field)) {
            smoothing.start(field.clone(), *wanted);
            // A paused window draws seldom, and would show the result late.
            if !snapshot.is_playing && !snapshot.is_behind {
                redraws.write(RequestRedraw);
            }
        }
    }
}
