//! `barchan [SCENARIO]`

use std::path::{Path, PathBuf};

use super::common::Common;
use super::{Failure, print, run, tell};

const DEFAULT_PRESET: &str = "barchans";

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A preset's name or a .toml file [default: barchans]
    scenario: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
    /// Steps to take at full speed first [default: none, or the scenario's with --screenshot]
    #[arg(long, value_name = "N")]
    steps: Option<u64>,
    /// Capture the window into this PNG file, then exit
    #[arg(long, value_name = "F.png")]
    screenshot: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let scenario = arguments.common.scenario(arguments.scenario.as_deref().unwrap_or(Path::new(DEFAULT_PRESET)))?;
    arguments.common.threads.start()?;
    let missing = "this build has no viewer; `cargo install --locked --path .` builds one that has".to_owned();
    if std::env::args_os().len() > 1 {
        return Err(Failure::Other(format!("{missing}\n`barchan run SCENARIO` needs no window.")));
    }
    tell(&format!("No window: {missing}\nRunning `{DEFAULT_PRESET}` without one instead."));
    let folder = Path::new(run::DEFAULT_FOLDER);
    run::run_into(&scenario, folder)?;
    let picture = folder.join(run::PICTURE);
    print(&format!("The picture is at {}", std::path::absolute(&picture).unwrap_or(picture).display()))
}
