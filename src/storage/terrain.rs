//! Terrain on disk.

pub(crate) use crate::formats::terrain::read;
