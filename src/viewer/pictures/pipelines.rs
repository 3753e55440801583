//! Watches Bevy compile its pipelines. A frame that is drawn meanwhile lacks whatever they draw.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use bevy::prelude::*;
use bevy::render::render_resource::{CachedPipeline, PipelineCache, PipelineDescriptor};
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
        // Where there are no compute shaders, one of Bevy's compute pipelines waits for ever.
        let draws =
            |pipeline: &CachedPipeline| matches!(pipeline.descriptor, PipelineDescriptor::RenderPipelineDescriptor(_));
        let is_incomplete =
            pipelines.waiting_pipelines().any(|index| pipelines.pipelines().nth(index).is_some_and(draws));
        frames.0.fetch_add(is_incomplete.into(), Ordering::Relaxed);
    };
    app.sub_app_mut(RenderApp).add_systems(Render, count_frame.in_set(RenderSystems::Cleanup));
}
