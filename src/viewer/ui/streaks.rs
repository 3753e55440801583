//! Streaks that drift over the desert with the wind.

use std::f32::consts::PI;

use bevy::math::Vec2;
use bevy_egui::egui::{Color32, Stroke};
use rand::{RngExt, SeedableRng};

use super::projector::Projector;
use crate::sim::random::Stream;
use crate::viewer::block::downwind;
use crate::viewer::desert::Desert;

const COUNT: u64 = 70;
const LIFE_SECONDS: f32 = 2.6;
const SEGMENTS: usize = 8;
/// Lengths as shares of the ground in view, so that streaks look the same at any zoom.
const LENGTH: f32 = 0.07;
const TRAVEL: f32 = 0.3;

#[derive(Default)]
pub(super) struct Streaks {
    /// Lives lived. Each streak's place follows from this and its number alone.
    clock: f64,
}

impl Streaks {
    pub fn drift(&mut self, desert: &Desert, seconds: f32) {
        self.clock += f64::from(seconds / LIFE_SECONDS) * desert.settings.wind.strength.sqrt();
    }

    pub fn draw(&self, projector: &Projector) {
        let Projector { painter, frame, block, orbit, .. } = projector;
        if frame.winds_from_deg.is_empty() {
            return;
        }
        let (half_block, span) = (block.extent / 2.0, orbit.span.min(block.extent.max_element()));
        let (near, far) = ((orbit.focus - span).max(-half_block), (orbit.focus + span).min(half_block));
        for streak in 0..COUNT {
            let lives = self.clock + streak as f64 / COUNT as f64;
            let mut random = Stream::seed_from_u64(lives as u64 * COUNT + streak);
            let middle = near + (far - near) * Vec2::new(random.random(), random.random());
            let wind = downwind(frame.winds_from_deg[streak as usize % frame.winds_from_deg.len()]);
            let age = lives.fract() as f32;
            let point = |segment: usize| {
                let ground = middle + wind * span * (TRAVEL * (age - 0.5) + LENGTH * segment as f32 / SEGMENTS as f32);
                block.contains(ground).then(|| projector.over(ground, 0.006 * span)).flatten()
            };
            for segment in 0..SEGMENTS {
                if let (Some(from), Some(to)) = (point(segment), point(segment + 1)) {
                    let glow =
                        (150.0 * ((PI * age).sin() * (segment + 1) as f32 / SEGMENTS as f32).max(0.0).sqrt()) as u8;
                    painter.line_segment([from, to], Stroke::new(1.1, Color32::from_rgb_additive(glow, glow, glow)));
                }
            }
        }
    }
}
