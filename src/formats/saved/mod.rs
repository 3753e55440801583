//! Saved fields: a zip of the scenario, the state and the arrays. `docs/files.md` is the format's definition.
//! Every later release must open what this one writes.

mod archive;
mod arrays;
mod error;
mod layout;
mod state;
mod strata;
#[cfg(test)]
mod tests;

use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::Arc;

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

pub(crate) use self::archive::SIGNATURE;
use self::arrays::ArrayReader;
use self::error::Damage;
pub(crate) use self::error::{DecodeError, OtherFormat};
use self::layout::{SCENARIO_ENTRY, STATE_ENTRY};
use self::state::State;
use crate::analysis::FieldStrata;
use crate::formats::limits::MAX_SCENARIO_BYTES;
use crate::scenario::{Run, Scenario};

pub(crate) const EXTENSION: &str = "barchan";

pub(crate) fn encode(output: impl Write + Seek, run: &Run, strata: &FieldStrata) -> io::Result<()> {
    let (scenario, simulation) = (run.scenario(), run.simulation());
    let (progress, lattice) = (simulation.progress(), &scenario.settings.lattice);
    let state = State::of(&progress, run.steps_left(), scenario.site.as_deref(), strata);
    let mut zip = ZipWriter::new(output);
    // Uncompressed text is never larger than the file, so the guard against zip bombs in `decode` cannot refuse it.
    let uncompressed = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for (name, text) in [(STATE_ENTRY, state.to_toml()?), (SCENARIO_ENTRY, scenario.to_full_toml())] {
        zip.start_file(name, uncompressed)?;
        zip.write_all(text.as_bytes())?;
    }
    let site_arrays = scenario.site.iter().flat_map(|site| state::site_arrays(site));
    for values in simulation.arrays(&progress).into_iter().chain(site_arrays) {
        arrays::write(&mut zip, [lattice.width, lattice.height], &values)?;
    }
    strata::write(&mut zip, strata, &scenario.settings)?;
    zip.finish()?.flush()
}

pub(crate) fn decode(mut input: impl Read + Seek) -> Result<(Run, FieldStrata), DecodeError> {
    let file_bytes = input.seek(SeekFrom::End(0))?;
    let mut zip = archive::open(input, file_bytes)?;
    let mut text = |name| archive::text_entry(&mut zip, name, file_bytes.max(MAX_SCENARIO_BYTES));
    let state = State::parse(&text(STATE_ENTRY)?)?;
    let mut scenario = Scenario::parse(&text(SCENARIO_ENTRY)?).map_err(Damage::Scenario)?;
    let sides = [scenario.settings.lattice.width, scenario.settings.lattice.height];
    let mut arrays = ArrayReader { zip, sides };
    scenario.site = state.site(sides, &mut arrays)?.map(Arc::new);
    let mut run = Run::restore(scenario, &state.progress(), &mut arrays).map_err(Damage::Restore)?;
    run.set_steps_left(state.steps_left);
    let cut = state.cut.map(|cut| cut.read(run.simulation(), &mut arrays)).transpose()?;
    let buried = state.buried.map(|buried| buried.read(run.simulation(), &mut arrays)).transpose()?;
    Ok((run, FieldStrata { cut, buried }))
}
