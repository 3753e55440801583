//! Watches Bevy compile its pipelines. A frame that is drawn meanwhile lacks whatever they draw.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use bevy::prelude::*;
use bevy::render::render_resource::PipelineCache;
use bevy::render::{Render, RenderApp, RenderSystems};

/// Counts the frames that were drawn while some pipeline was not ready.
#[derive(Resource, Clone, Default)]
pub(super) struct IncompleteFrames(Arc<AtomicU64>);

impl IncompleteFrames {
    pub fn count(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }
}

pub(super) fn plugin(app: &mut App) {
    let frames = IncompleteFrames::default();
    app.insert_resource(frames.clone());
    let count_frame = move |pipelines: Res<PipelineCache>| {
        frames.0.fetch_add(pipelines.waiting_pipelines().next().is_some().into(), Ordering::Relaxed);
    };
    app.sub_app_mut(RenderApp).add_systems(Render, count_frame.in_set(RenderSystems::Cleanup));
}
