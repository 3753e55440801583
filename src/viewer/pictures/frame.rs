//! A frame as it comes back from the graphics card.

use bevy::image::{Image, IntoDynamicImageError};

use super::lettering::Lettering;
use crate::formats::picture::Picture;

#[derive(Debug, thiserror::Error)]
#[error("cannot read the picture: {0}")]
pub(crate) struct FrameError(#[from] IntoDynamicImageError);

pub(in crate::viewer) struct Frame {
    pub(super) image: Image,
    pub(super) lettering: Lettering,
}

impl Frame {
    /// Adds the lettering. It takes too long for a live window's own thread.
    pub fn into_picture(self) -> Result<Picture<'static>, FrameError> {
        let image = self.image.try_into_dynamic()?.into_rgba8();
        let pixels = image.as_raw().as_chunks().0.iter().map(|&[red, green, blue, _]| [red, green, blue]).collect();
        let mut picture = Picture { width: image.width() as usize, height: image.height() as usize, pixels };
        self.lettering.draw(&mut picture);
        Ok(picture)
    }
}
