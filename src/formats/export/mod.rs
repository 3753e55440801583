//! A field or a terrain as a file for GIS, a 3D program or a printer.

mod ascii;
mod field;
mod geotiff;
mod gltf;
mod heightmap;
mod mesh;
mod stl;

use std::path::Path;

pub(crate) use field::Field;
use mesh::Mesh;

use crate::formats::terrain::Notice;
use crate::scenario::Place;
use crate::sim::Simulation;
use crate::storage::WriteError;
use crate::storage::write_atomically;

/// Each format's extension, and its label in a menu.
pub(crate) const FORMATS: &[(&str, &str)] = &[
    ("tif", "GeoTIFF"),
    ("asc", "ESRI ASCII grid"),
    ("png", "16-bit PNG heightmap"),
    ("glb", "glTF model, binary"),
    ("gltf", "glTF model, text"),
    ("stl", "STL for a 3D printer"),
];

#[derive(Debug, thiserror::Error)]
pub(crate) enum ExportError {
    /// The name asked for will not do.
    #[error("{0}")]
    Name(String),
    #[error(transparent)]
    Write(#[from] WriteError),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    GeoTiff,
    Ascii,
    Png,
    Glb,
    Gltf,
    Stl,
}

impl Format {
    /// The format that the extension of `path` names.
    pub fn of(path: &Path) -> Result<Self, ExportError> {
        match path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase().as_str() {
            "tif" | "tiff" => Ok(Self::GeoTiff),
            "asc" => Ok(Self::Ascii),
            "png" => Ok(Self::Png),
            "glb" => Ok(Self::Glb),
            "gltf" => Ok(Self::Gltf),
            "stl" => Ok(Self::Stl),
            _ => {
                let endings: Vec<String> =
                    FORMATS.iter().map(|(ending, label)| format!(".{ending} ({label})")).collect();
                Err(ExportError::Name(format!("{} must end in one of {}", path.display(), endings.join(", "))))
            }
        }
    }
}

/// The proportions of a glTF or STL model.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    /// How many times taller than life it is.
    pub exaggeration: f64,
    /// The longest side of a print.
    pub print_mm: f64,
}

impl Default for Shape {
    fn default() -> Self {
        Self { exaggeration: 1.0, print_mm: 150.0 }
    }
}

/// Writes the surface of `simulation` in the format that the extension of `path` names, as [`Field::write`] does.
pub(crate) fn write(path: &Path, simulation: &Simulation, place: Option<&Place>) -> Result<Vec<Notice>, ExportError> {
    Field::of(simulation, place).write(path, Shape::default())
}

impl Field {
    /// Writes the format that the extension of `path` names, and returns what the user should know of the file.
    pub fn write(&self, path: &Path, shape: Shape) -> Result<Vec<Notice>, ExportError> {
        let mut notices = Vec::new();
        match Format::of(path)? {
            Format::GeoTiff => write_atomically(path, |file| geotiff::encode(file, &self.surface, &mut notices))?,
            Format::Ascii => ascii::write(path, &self.surface, &mut notices)?,
            Format::Png => write_atomically(path, |file| heightmap::encode(file, &self.surface))?,
            format @ (Format::Glb | Format::Gltf) => {
                let mesh = Mesh::of(self, gltf::MAX_SIDE_CELLS, shape.exaggeration, &mut notices);
                write_atomically(path, |file| gltf::encode(file, &mesh, format == Format::Glb))?;
            }
            Format::Stl => {
                let mesh = Mesh::of(self, stl::MAX_SIDE_CELLS, shape.exaggeration, &mut notices);
                write_atomically(path, |file| stl::encode(file, &mesh, shape.print_mm, &mut notices))?;
            }
        }
        Ok(notices)
    }
}
