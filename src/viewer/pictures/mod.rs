//! Pictures of the scene or of the window, in memory. `platform` asks the [`Shutter`] for them, and writes the files.

mod cameras;
mod frame;
mod lettering;
mod options;
mod pipelines;
mod scale_bar;
mod shutter;

use bevy::prelude::*;

pub(super) use self::cameras::field_rects;
pub(super) use self::frame::{Frame, FrameError};
pub(super) use self::options::{Framing, MAX_CAPTION_CHARACTERS, PictureOptions, PictureSize};
pub(super) use self::scale_bar::ScaleBar;
pub(super) use self::shutter::Shutter;
use super::schedule::FrameSet;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Shutter>();
}

/// What needs a graphics card.
pub(super) fn rendering_plugin(app: &mut App) {
    let systems = (cameras::despawn_picture_cameras, shutter::take_due_pictures).chain();
    app.add_plugins(pipelines::plugin).add_systems(Update, systems.after(FrameSet::UpdateScene));
}
