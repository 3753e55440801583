//! `barchan reproduce`

use std::path::PathBuf;
use std::time::Duration;

use super::common::Threads;
use super::failure::Failure;
use super::output::{print, progress_bar, tell};
use crate::studies::reproduce::{self, EvidenceSource, Lab, PAGE, Size, Study};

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
    let claims = reproduce::select(&arguments.ids).map_err(Failure::bad_input)?;
    arguments.threads.start()?;
    let lab = Lab::new(if arguments.quick { Size::Quick } else { Size::Full }).with_seeds(arguments.seeds);
    let mut study = Study::start(&arguments.out, lab)?;
    let bar = progress_bar(claims.len() as u64, "claims");
    bar.enable_steady_tick(Duration::from_secs(1));
    for claim in claims {
        bar.set_message(claim.id);
        if study.test(claim)? == EvidenceSource::Record {
            bar.suspend(|| tell(&format!("{} is kept from the run that was cut short.", claim.id)));
        }
        bar.inc(1);
    }
    bar.finish_and_clear();
    let (findings, failures) = study.finish();
    if !findings.is_empty() {
        tell(&format!("Wrote {}", arguments.out.join(PAGE).display()));
        print(&reproduce::summary(&findings))?;
    }
    if failures.is_empty() { Ok(()) } else { Err(Failure::Other(failures.join("\n"))) }
}
