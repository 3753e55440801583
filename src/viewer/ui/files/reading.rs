//! Reads a file of any kind that the window takes, telling them apart by content.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::terrain_sheet::TerrainSheet;
use super::wind_sheet::WindSheet;
use crate::formats::saved;
use crate::formats::terrain;
use crate::formats::text;
use crate::lessons::{self, Lesson};
use crate::storage::has_extension;
use crate::storage::name_of;
use crate::storage::scenario::{self, Opened};

pub(super) enum Found {
    Run(Box<Opened>),
    Lesson(Lesson),
    Wind(Box<WindSheet>),
    Terrain(Box<TerrainSheet>),
}

pub(super) fn read(path: &Path) -> Result<Found, String> {
    let failure = |why: &dyn std::fmt::Display| format!("Cannot open {}: {why}", name_of(path));
    let mut head = Vec::new();
    File::open(path)
        .and_then(|file| file.take(terrain::HEAD_BYTES).read_to_end(&mut head))
        .map_err(|error| failure(&error))?;
    if terrain::recognises(&head) {
        return TerrainSheet::read(path);
    }
    // A faulty file cannot be known by its content, so its name says which reader should explain the fault.
    let is_named = |wanted: &str| has_extension(path, wanted);
    let toml = text::read(path, lessons::MAX_BYTES).unwrap_or_default();
    if Lesson::recognises(&toml) {
        let toml = text::read_prose(path, lessons::MAX_BYTES).map_err(|error| failure(&error))?;
        return Lesson::parse(&toml).map(Found::Lesson).map_err(|error| failure(&error));
    }
    let is_toml = toml.parse::<toml::Table>().is_ok_and(|table| !table.is_empty());
    if is_toml || is_named("toml") || (saved::recognises(path) && !is_named("xlsx") && !is_named("ods")) {
        return scenario::open(path, &[]).map(|opened| Found::Run(Box::new(opened))).map_err(|error| error.to_string());
    }
    WindSheet::read(path, Default::default())
}
