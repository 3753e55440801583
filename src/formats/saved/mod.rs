//! Saved fields: a zip of the scenario, the state and the arrays. `docs/files.md` is the format's definition.
//! Every later release must open what this one writes.

mod arrays;
mod state;
#[cfg(test)]
mod tests;

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::sync::Arc;

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use self::arrays::Arrays;
use self::state::{State, VERSION};
use crate::scenario::{Run, Scenario};
use crate::storage::WriteError;
use crate::storage::has_extension;
use crate::storage::scenario::MAX_SCENARIO_BYTES;
use crate::storage::write_atomically;

/// The name that `run` gives its saved field.
pub(crate) const FIELD: &str = "field.barchan";
const STATE: &str = "state.toml";
const SCENARIO: &str = "scenario.toml";
const ZIP_START: &[u8] = b"PK\x03\x04";
/// The record that closes a zip starts with these bytes, and is this long.
const ZIP_END: (&[u8], usize) = (b"PK\x05\x06", 22);
/// The start of the names in a zip of ours, which tells a cut-off saved field from any other cut-off zip.
const FIRST_NAME_OFFSET: usize = 30;

/// Why a saved field does not open.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Fault {
    #[error("{0}")]
    Unreadable(#[from] io::Error),
    #[error("it is not a saved field: {0}")]
    Foreign(&'static str),
    #[error("it is cut off after {0} bytes, as by a copy or download that did not finish")]
    CutOff(u64),
    #[error("it is damaged: {0}")]
    Damaged(String),
    #[error(
        "it was saved by a newer Barchan, in format version {0}, and this one reads up to {VERSION}; update Barchan"
    )]
    Newer(i64),
}

#[derive(Debug, thiserror::Error)]
#[error("cannot open {path}: {fault}")]
pub(crate) struct ReadError {
    path: String,
    fault: Fault,
}

/// Whether the file at `path` starts as a saved field does, or is named as one.
pub(crate) fn recognises(path: &Path) -> bool {
    let mut start = [0; 4];
    // Only a regular file can be read twice.
    let is_zip = path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == ZIP_START;
    is_zip || has_extension(path, "barchan")
}

/// Saves `run`. A failure leaves any older file whole.
pub(crate) fn write(path: &Path, run: &Run) -> Result<(), WriteError> {
    write_atomically(path, |file| encode(file, run))
}

pub(crate) fn read(path: &Path) -> Result<Run, ReadError> {
    let attempt = || {
        // Checked before opening, which would wait for ever on a pipe that has no writer.
        if !path.metadata()?.is_file() {
            return Err(Fault::Foreign("it is not a regular file"));
        }
        read_from(BufReader::new(File::open(path)?))
    };
    attempt().map_err(|fault| ReadError { path: path.display().to_string(), fault })
}

/// As [`read`], from the bytes of a file.
#[cfg(any(test, fuzzing))]
pub(crate) fn decode(bytes: &[u8]) -> Result<Run, Fault> {
    read_from(io::Cursor::new(bytes))
}

fn encode(output: impl Write + Seek, run: &Run) -> io::Result<()> {
    let (scenario, simulation) = (run.scenario(), run.simulation());
    let (progress, lattice) = (simulation.progress(), &scenario.settings.lattice);
    let state = State::of(&progress, run.steps_left(), scenario.site.as_deref());
    let mut zip = ZipWriter::new(output);
    // Text is not compressed, so that however long it grows it is never taken for a zip bomb.
    let plain = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for (name, text) in [(STATE, state.to_toml()?), (SCENARIO, scenario.to_full_toml())] {
        zip.start_file(name, plain)?;
        zip.write_all(text.as_bytes())?;
    }
    let site_arrays = scenario.site.iter().flat_map(|site| state::site_arrays(site));
    for values in simulation.arrays(&progress).into_iter().chain(site_arrays) {
        arrays::write(&mut zip, [lattice.width, lattice.height], &values)?;
    }
    zip.finish()?.flush()
}

fn read_from(mut input: impl Read + Seek) -> Result<Run, Fault> {
    let file_bytes = input.seek(SeekFrom::End(0))?;
    let (head, tail) = (part(&mut input, 0)?, part(&mut input, file_bytes.saturating_sub(PART_BYTES))?);
    let starts_as_zip = head.iter().zip(ZIP_START).all(|(found, wanted)| found == wanted);
    let is_ours = head.iter().skip(FIRST_NAME_OFFSET).zip(STATE.bytes()).all(|(&found, wanted)| found == wanted);
    let is_closed = tail.windows(ZIP_END.1).any(|record| record.starts_with(ZIP_END.0));
    let mut zip = ZipArchive::new(input).map_err(|error| match (starts_as_zip, is_closed) {
        (true, false) if is_ours => Fault::CutOff(file_bytes),
        (false, false) => Fault::Foreign("it is not a zip archive"),
        _ => Fault::Damaged(format!("its list of contents cannot be read ({error})")),
    })?;
    if !is_ours && zip.index_for_name(STATE).is_none() {
        return Err(Fault::Foreign("it is a zip archive with no state.toml"));
    }

    let mut text = |name: &str| text(&mut zip, name, file_bytes.max(MAX_SCENARIO_BYTES)).map_err(Fault::Damaged);
    let state = State::parse(&text(STATE)?)?;
    let mut scenario =
        Scenario::parse(&text(SCENARIO)?).map_err(|error| Fault::Damaged(format!("{SCENARIO}: {error}")))?;
    let sides = [scenario.settings.lattice.width, scenario.settings.lattice.height];
    let mut arrays = Arrays { zip, sides };
    scenario.site = state.site(sides, &mut arrays).map_err(Fault::Damaged)?.map(Arc::new);
    let mut run =
        Run::restore(scenario, &state.progress(), &mut arrays).map_err(|error| Fault::Damaged(error.to_string()))?;
    run.set_steps_left(state.steps_left);
    Ok(run)
}

const PART_BYTES: u64 = 1024;

fn part(input: &mut (impl Read + Seek), offset: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.seek(SeekFrom::Start(offset))?;
    input.take(PART_BYTES).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn entry<'a, R: Read + Seek>(zip: &'a mut ZipArchive<R>, name: &str) -> Result<zip::read::ZipFile<'a, R>, String> {
    let index = zip.index_for_name(name).ok_or_else(|| format!("{name} is missing"))?;
    zip.by_index(index).map_err(|error| format!("{name}: {error}"))
}

fn text(zip: &mut ZipArchive<impl Read + Seek>, name: &str, limit_bytes: u64) -> Result<String, String> {
    let mut bytes = Vec::new();
    entry(zip, name)?.take(limit_bytes + 1).read_to_end(&mut bytes).map_err(|error| format!("{name}: {error}"))?;
    if bytes.len() as u64 > limit_bytes {
        return Err(format!("{name} unpacks to more than the limit of {} MiB", limit_bytes >> 20));
    }
    String::from_utf8(bytes).map_err(|_| format!("{name} is not text"))
}
