//! What every export format declares.

use std::io::{self, Seek, Write};

use super::surface::Surface;
use crate::formats::terrain::Notice;

/// Where an export is written: a file, or an `io::Cursor` in memory.
pub(crate) trait Output: Write + Seek {}
impl<T: Write + Seek> Output for T {}

pub(crate) struct Format {
    /// Without the dot. The usual one is first.
    pub extensions: &'static [&'static str],
    /// Its name in a menu.
    pub label: &'static str,
    /// Whether [`ModelOptions::exaggeration`] has any effect.
    pub uses_exaggeration: bool,
    /// Whether [`ModelOptions::print_mm`] has any effect.
    pub uses_print_size: bool,
    /// Writes the file, and returns what the user should be told about it.
    pub encode: fn(&mut dyn Output, &Surface, ModelOptions) -> io::Result<Vec<Notice>>,
    pub crs_sidecar: Option<CrsSidecar>,
}

/// A second file, with the same stem, that holds the coordinate system.
pub(crate) struct CrsSidecar {
    pub extension: &'static str,
    /// `None` if the surface has no coordinate system that this file can express.
    pub text: fn(&Surface) -> Option<String>,
}

/// The proportions of a 3D model. Raster formats ignore them.
#[derive(Clone, Copy)]
pub(crate) struct ModelOptions {
    /// The factor by which heights are multiplied.
    pub exaggeration: f64,
    /// The longest side of a 3D print.
    pub print_mm: f64,
}

impl Default for ModelOptions {
    fn default() -> Self {
        Self { exaggeration: 1.0, print_mm: 150.0 }
    }
}
