//! What the targets in `fuzz/` do with their bytes. A refusal is fine; a panic is a finding.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

use crate::formats::terrain::{Options, Role};
use crate::formats::text;
use crate::lessons::Lesson;
use crate::scenario::{Run, Scenario};
use crate::sim::{ModelKind, Settings};
use crate::{figures, formats};

/// Larger lattices are valid, but too slow to step while fuzzing.
const MAX_STEPPED_CELLS: usize = 1 << 12;

/// A wind record, and all that is made from it.
pub fn wind(bytes: &[u8]) {
    let Ok(record) = formats::wind::read_from(bytes, &formats::wind::Options::default()) else { return };
    _ = (figures::wind::report::text(&record), figures::wind::report::json(&record));
    for &model in ModelKind::ALL {
        let settings = Settings { model, ..Settings::default() };
        if let Ok(blowing) = record.blown_in(&settings) {
            Settings { wind: blowing.wind, ..settings }.check().expect("a record gives a valid wind");
        }
    }
}

/// Terrain in any format.
pub fn terrain(bytes: &[u8]) {
    decode_and_fit(bytes, None);
}

/// A bundle of an ASCII grid and its `.prj`.
pub fn terrain_with_prj(bundle: &[u8]) {
    let mut contents = unbundled(bundle).map(|(_, content)| content);
    decode_and_fit(contents.next().unwrap_or_default(), contents.next().and_then(text::decode).as_deref());
}

fn decode_and_fit(bytes: &[u8], prj: Option<&str>) {
    let Ok(terrain) = formats::terrain::decode(bytes, prj, &Options::default()) else { return };
    assert!(terrain.as_read.min_m.is_finite() && terrain.as_read.max_m.is_finite());
    assert!(terrain.cell_m().iter().all(|side| side.is_finite() && *side > 0.0));
    for (&model, (role, rows)) in itertools::iproduct!(ModelKind::ALL, [(Role::Ground, 8), (Role::Sand, 1)]) {
        let mut settings = Settings { model, ..Settings::default() };
        (settings.lattice.width, settings.lattice.height) = (12, rows);
        let Ok(fitted) = terrain.fit(&settings, role) else { continue };
        let heights = fitted.sand.unwrap_or(fitted.ground);
        assert!(heights.width() <= 12 && heights.height() <= rows && fitted.place.zero_m.is_finite());
        assert!(heights.cells().iter().all(|height| height.is_finite() && *height >= 0.0));
    }
}

/// A saved field.
pub fn saved(bytes: &[u8]) {
    if let Ok((run, strata)) = formats::saved::decode(Cursor::new(bytes)) {
        let ends = strata.cut.as_ref().map_or([[0.0, 0.0], [9.0, 5.0]], |cut| cut.ends());
        strata.along(ends, run.simulation().settings()).record(run.simulation());
        step_and_check(run);
    }
}

/// A bundle of a saved field's entries, zipped here so that their checksums are valid.
pub fn saved_entries(bundle: &[u8]) {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let uncompressed = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, content) in unbundled(bundle) {
        if zip.start_file(String::from_utf8_lossy(name), uncompressed).is_ok() {
            zip.write_all(content).expect("writing to memory cannot fail");
        }
    }
    saved(zip.finish().expect("writing to memory cannot fail").get_ref());
}

/// A scenario, which must read back as it is written, and run.
pub fn scenario(bytes: &[u8]) {
    let Some(Ok(scenario)) = text::decode(bytes).map(|text| Scenario::parse(&text)) else { return };
    assert_reads_back(&scenario);
    let lattice = &scenario.settings.lattice;
    if lattice.width * lattice.height <= MAX_STEPPED_CELLS
        && let Ok(run) = scenario.start()
    {
        step_and_check(run);
    }
}

/// A lesson, whose scenes must read back as they are written.
pub fn lesson(bytes: &[u8]) {
    let Some(Ok(lesson)) = text::decode(bytes).map(|text| Lesson::parse(&text)) else { return };
    lesson.steps.iter().flat_map(|step| &step.scene).for_each(assert_reads_back);
}

/// A profile for the airflow solver.
pub fn profile(bytes: &[u8]) {
    if let Ok(loaded) = formats::profile::decode(bytes) {
        _ = crate::airflow::check(&loaded.profile);
    }
}

fn assert_reads_back(scenario: &Scenario) {
    assert_eq!(Scenario::parse(&scenario.to_toml()).as_ref(), Ok(scenario));
}

fn step_and_check(mut run: Run) {
    run.advance(1);
    let ledger = run.simulation().ledger();
    let given = ledger.start + ledger.added;
    assert!((given - ledger.removed - ledger.now).abs() <= 1e-6 * given.max(1.0), "{ledger:?}");
    assert!(Scenario::parse(&run.scenario().to_full_toml()).is_ok(), "it could not be saved");
}

/// The name and content of each file in a bundle, which is what `tail -v -n +1 FILE…` prints.
fn unbundled(mut bundle: &[u8]) -> impl Iterator<Item = (&[u8], &[u8])> {
    fn split<'a>(bytes: &'a [u8], mark: &[u8]) -> Option<(&'a [u8], &'a [u8])> {
        let at = bytes.windows(mark.len()).position(|window| window == mark)?;
        Some((&bytes[..at], &bytes[at + mark.len()..]))
    }
    bundle = bundle.strip_prefix(b"==> ").unwrap_or(bundle);
    std::iter::from_fn(move || {
        let (name, rest) = split(bundle, b" <==\n")?;
        let content;
        (content, bundle) = split(rest, b"\n==> ").unwrap_or((rest, &[]));
        Some((name, content))
    })
}
