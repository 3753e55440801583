//! The wind as the scene's ripples, plants and blown sand feel it.

use bevy::prelude::*;

use super::downwind;
use crate::session::wind_speed;
use crate::viewer::fields::DrawnSurface;
use crate::viewer::session::Snapshot;

/// How long ripples take to follow a wind that turns.
const TURNING_SECONDS: f32 = 0.5;
/// The clock starts again after this long, before a float loses its fractions. All motions repeat within it.
const CLOCK_PERIOD_SECONDS: f32 = 1024.0;

#[derive(Component, Clone, Copy)]
pub(super) struct Drift {
    /// A calm leaves it as it was.
    pub downwind: Vec2,
    /// The wind's speed as a multiple of the usual.
    pub pace: f32,
    /// It runs at that pace while the desert does.
    pub seconds: f32,
    step: u64,
}

/// While the desert is paused its steps count as time, so that a film made step by step moves as the window does.
pub(super) fn update_drift(
    fields: Query<(Entity, &DrawnSurface, Option<&Drift>)>,
    snapshot: Res<Snapshot>,
    time: Res<Time<Real>>,
    mut commands: Commands,
) {
    for (entity, DrawnSurface { surface, .. }, old) in fields {
        let (field, settings) = (&surface.field, surface.field.settings());
        let usual = Drift { downwind: downwind(field.breeze().from_deg), pace: 0.0, seconds: 0.0, step: field.step() };
        let old = old.copied().unwrap_or(usual);
        let winds = || surface.winds_from_deg.iter().map(|&from_deg| downwind(from_deg));
        let resultant = Some(winds().sum::<Vec2>()).filter(|sum| sum.length() > 0.3);
        let wanted = resultant.or(winds().next()).map_or(old.downwind, Vec2::normalize);
        let pace = match wind_speed::of(settings) {
            _ if surface.winds_from_deg.is_empty() => 0.0,
            Some(m_s) => m_s / wind_speed::usual_m_s(settings),
            None => settings.wind.strength.sqrt(),
        } as f32;
        let (seconds, turned) = match snapshot.is_playing {
            true => (time.delta_secs(), 1.0 - (-time.delta_secs() / TURNING_SECONDS).exp()),
            false => (field.step().saturating_sub(old.step) as f32 / snapshot.usual_steps_per_second() as f32, 1.0),
        };
        commands.entity(entity).insert(Drift {
            downwind: Vec2::from_angle(turned * old.downwind.angle_to(wanted)).rotate(old.downwind).normalize(),
            pace,
            seconds: (old.seconds + seconds * pace.min(3.0)) % CLOCK_PERIOD_SECONDS,
            step: field.step(),
        });
    }
}
