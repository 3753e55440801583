//! `barchan reproduce`

use std::path::PathBuf;
use std::time::Duration;

use super::common::{Threads, progress_bar};
use super::{Failure, print, tell};
use crate::files::prepare_folder;
use crate::studies::reproduce::{self, Lab, PAGE, Size};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The claims to test, like W1 or B5 [default: all]
    #[arg(value_name = "ID")]
    ids: Vec<String>,
    /// Use small lattices, and take minutes instead of hours
    #[arg(long)]
    quick: bool,
    /// Run every claim with seeds 1 to N [default: 2 to 5, by its cost]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=100))]
    seeds: Option<u64>,
    /// The folder to write into
    #[arg(long, value_name = "DIR", default_value = "barchan-papers")]
    out: PathBuf,
    #[command(flatten)]
    threads: Threads,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let claims = reproduce::select(&arguments.ids).map_err(|error| Failure::BadInput(error.to_string()))?;
    arguments.threads.start()?;
    prepare_folder(&arguments.out)?;
    let lab = Lab::new(if arguments.quick { Size::Quick } else { Size::Full }).with_seeds(arguments.seeds);
    let bar = progress_bar(claims.len() as u64, "claims");
    bar.enable_steady_tick(Duration::from_secs(1));
    let mut findings = Vec::new();
    for claim in claims {
        bar.set_message(claim.id);
        findings.push(claim.test(&lab).map_err(|error| Failure::Other(format!("{}: {error}", claim.id)))?);
        reproduce::write(&arguments.out, &findings)?;
        bar.inc(1);
    }
    bar.finish_and_clear();
    tell(&format!("Wrote {}", arguments.out.join(PAGE).display()));
    print(&reproduce::summary(&findings))
}
