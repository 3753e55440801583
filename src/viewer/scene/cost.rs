//! Logs what each frame costs, for `scripts/frame-cost` and the window's tests.

use bevy::prelude::*;

use super::Quality;
use super::instances::Instances;
use crate::viewer::fields::DrawnSurface;

/// The triangles are those of the frame before, since Bevy has yet to find what this one sees.
pub(super) fn log_cost(
    time: Res<Time<Real>>,
    quality: Res<Quality>,
    parts: Query<&Instances>,
    visibilities: Query<&ViewVisibility>,
    uploads: Query<&DrawnSurface, Changed<DrawnSurface>>,
) {
    let seen =
        |instances: &Instances| visibilities.iter_many(instances.tiles.values()).filter(|tile| tile.get()).count();
    debug!(
        target: "barchan::viewer::frame",
        quality = ?*quality,
        seconds = time.delta_secs(),
        triangles = parts.iter().map(|instances| seen(instances) as u32 * instances.part.triangles_per_tile(*quality)).sum::<u32>(),
        uploaded_bytes = uploads.iter().map(|drawn| drawn.texels.bytes()).sum::<usize>(),
        "frame"
    );
}
