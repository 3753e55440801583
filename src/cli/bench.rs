//! `barchan bench`

use std::fmt::Write;

use super::failure::Failure;
use super::output::{print, progress_bar};
use crate::studies::bench::{self, Report};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Print JSON instead of tables
    #[arg(long)]
    json: bool,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let bar = progress_bar(bench::FIELD_COUNT as u64, "fields");
    let report = bench::run(|field| {
        bar.set_message(field.to_owned());
        bar.inc(1);
    });
    bar.finish_and_clear();
    let report = report.map_err(Failure::other)?;
    print(&if arguments.json { format!("{:#}", serde_json::json!(report)) } else { tables(&report) })
}

fn tables(report: &Report) -> String {
    let mut text = format!("{} cores, {} instructions\n\n", report.cores, report.vectors);
    text += "field          side  path       threads  million slabs/s   steps/s  bytes/cell\n";
    for timing in &report.timings {
        let (field, side, path, threads) = (timing.field, timing.side, timing.path, timing.threads);
        let (slabs, steps, bytes) = (timing.slabs_per_second / 1e6, timing.steps_per_second, timing.bytes_per_cell);
        let _ = writeln!(text, "{field:13} {side:5}  {path:10} {threads:7} {slabs:16.1} {steps:9.1} {bytes:11.1}");
    }
    text += "\nmeasure                                field          value  target\n";
    for ratio in &report.ratios {
        let verdict = if ratio.met { "met" } else { "missed" };
        let _ =
            writeln!(text, "{:38} {:13} {:6.2}  {:7} {verdict}", ratio.measure, ratio.field, ratio.value, ratio.target);
    }
    text
}
