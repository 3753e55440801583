//! What the commands share: finding a scenario, the common flags, and progress bars.

use std::path::Path;

use indicatif::{ProgressBar, ProgressStyle};

use super::Failure;
use crate::files::text;
use crate::scenario::{Scenario, preset_text};

const MAX_SCENARIO_BYTES: u64 = 1 << 20;

#[derive(clap::Args, Default)]
pub(super) struct Threads {
    /// Threads to step with; the result is the same on any number [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl Threads {
    pub fn start(&self) -> Result<(), Failure> {
        let Some(threads) = self.threads else { return Ok(()) };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
        pool.build_global().map_err(|error| Failure::Other(format!("cannot start {threads} threads: {error}")))
    }
}

#[derive(clap::Args, Default)]
pub(super) struct Common {
    /// The root of every random number [default: the scenario's]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    #[command(flatten)]
    pub threads: Threads,
    /// Change one key of the scenario, like sand.depth=5 (repeatable)
    #[arg(long = "set", value_name = "KEY=VALUE")]
    assignments: Vec<String>,
}

impl Common {
    /// The preset or file called `name`, with the flags applied.
    pub fn scenario(&self, name: &Path) -> Result<Scenario, Failure> {
        let mut scenario =
            load(name)?.with(&self.assignments).map_err(|error| Failure::BadInput(format!("--set: {error}")))?;
        if let Some(seed) = self.seed {
            scenario.settings.seed = seed;
        }
        Ok(scenario)
    }
}

fn load(name: &Path) -> Result<Scenario, Failure> {
    let is_bare_word = name.extension().is_none() && name.components().count() <= 1;
    match preset_text(&name.to_string_lossy()) {
        Ok(text) => return Ok(Scenario::parse(text)?),
        Err(unknown) if is_bare_word && !name.is_file() => return Err(unknown.into()),
        Err(_) => {}
    }
    let text = text::read(name, MAX_SCENARIO_BYTES)
        .map_err(|error| Failure::BadInput(format!("cannot read the scenario {}: {error}", name.display())))?;
    if text.trim().is_empty() {
        return Err(Failure::BadInput(format!("the scenario {} is empty", name.display())));
    }
    Scenario::parse(&text).map_err(|error| Failure::BadInput(format!("{}: {error}", name.display())))
}

/// A bar on standard error, hidden when that is not a terminal.
pub(super) fn progress_bar(total: u64, unit: &str) -> ProgressBar {
    let template = format!("{{wide_bar}} {{pos}}/{{len}} {unit}, {{eta}} left {{msg}}");
    ProgressBar::new(total).with_style(ProgressStyle::with_template(&template).unwrap_or(ProgressStyle::default_bar()))
}
