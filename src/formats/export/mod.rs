//! Exports of a simulated field or a terrain, for GIS, 3D programs and 3D printers.
//!
//! To add a format, write a module that defines a [`Format`], and list it in [`FORMATS`].

mod ascii;
mod format;
mod geotiff;
mod gltf;
mod heightmap;
mod mesh;
mod raster;
mod stl;
mod surface;
#[cfg(test)]
mod tests;

pub(crate) use self::format::{Format, ModelOptions};
pub(crate) use self::surface::Surface;

/// In the order of a menu.
pub(crate) const FORMATS: &[Format] =
    &[geotiff::FORMAT, ascii::FORMAT, heightmap::FORMAT, gltf::BINARY_FORMAT, gltf::TEXT_FORMAT, stl::FORMAT];

/// The format that uses `extension`, ignoring case.
pub(crate) fn format_for(extension: &str) -> Option<&'static Format> {
    FORMATS.iter().find(|format| format.extensions.iter().any(|own| own.eq_ignore_ascii_case(extension)))
}
