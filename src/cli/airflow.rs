//! `barchan airflow`

use std::ops::ControlFlow;
use std::path::PathBuf;

use super::failure::Failure;
use super::output::{print, progress_bar, tell};
use super::source;
use crate::airflow::{self, AirflowError, MAX_ITERATIONS, Profile, Resolution};
use crate::analysis::Ends;
use crate::figures::airflow::{figure, report};
use crate::formats::airflow_csv;
use crate::formats::profile::LoadedProfile;
use crate::storage::{self, name_of, prepare_folder, write_atomically};

const FIGURE: &str = "airflow.svg";
const TABLE: &str = "airflow.csv";

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A CSV of distance downwind and height, a saved field, or a folder that `run` wrote
    /// [default: the triangular dune of Nishimori et al. 1998]
    profile: Option<PathBuf>,
    /// For a field: cut from one cell to another, upwind first [default: along the wind, through the highest dune]
    #[arg(long, value_name = "COLUMN,ROW,COLUMN,ROW", allow_hyphen_values = true, value_parser = line, requires = "profile")]
    line: Option<Ends>,
    /// Each grid has half the spacing of the one before, and takes about ten times as long
    #[arg(long, value_enum, default_value = "medium")]
    grid: Grid,
    /// Give up if the flow has not converged after this many
    #[arg(long, value_name = "N", default_value_t = MAX_ITERATIONS)]
    max_iterations: usize,
    /// The folder to write the figure and the table into
    #[arg(long, value_name = "DIR", default_value = "barchan-airflow")]
    out: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Grid {
    Coarse,
    Medium,
    Fine,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let (figure_path, table_path) = (arguments.out.join(FIGURE), arguments.out.join(TABLE));
    let (LoadedProfile { profile, mut notices }, name) = match &arguments.profile {
        None => {
            (LoadedProfile { profile: Profile::paper_dune(), notices: Vec::new() }, figure::PAPER_DUNE_NAME.to_owned())
        }
        Some(path) => {
            source::refuse_overwrite(path, &table_path)?;
            (storage::profile::read(path, arguments.line).map_err(Failure::bad_input)?, name_of(path))
        }
    };
    airflow::check(&profile).map_err(|error| Failure::BadInput(format!("{name}: {error}")))?;
    prepare_folder(&arguments.out)?;
    let resolution = match arguments.grid {
        Grid::Coarse => Resolution::Coarse,
        Grid::Medium => Resolution::Viewer,
        Grid::Fine => Resolution::Fine,
    };
    let bar = progress_bar(100, "per cent");
    let outcome = airflow::solve_within(&profile, resolution, arguments.max_iterations, &mut |share| {
        bar.set_position((share * 100.0) as u64);
        ControlFlow::Continue(())
    });
    bar.finish_and_clear();
    notices.extend(outcome.iter().flat_map(|flow| flow.notices()).cloned());
    notices.iter().for_each(|notice| tell(&format!("notice: {notice}")));
    if let (Err(AirflowError::NotConverged { iterations }), true) = (&outcome, arguments.json) {
        print(&format!("{:#}", report::json(None, *iterations, &notices)))?;
    }
    let flow = outcome.map_err(Failure::other)?;
    write_atomically(&figure_path, |file| figure::encode(file, &flow, &name, &notices))?;
    write_atomically(&table_path, |file| airflow_csv::encode(file, &flow))?;
    tell(&format!("Wrote {} and {}", figure_path.display(), table_path.display()));
    print(&if arguments.json {
        format!("{:#}", report::json(Some(&flow), flow.iterations(), &notices))
    } else {
        report::text(&flow)
    })
}

fn line(text: &str) -> Result<Ends, &'static str> {
    let numbers: Result<Vec<f64>, _> = text.split(',').map(|number| number.trim().parse()).collect();
    match numbers.as_deref() {
        Ok(&[from_column, from_row, to_column, to_row]) => Ok([[from_column, from_row], [to_column, to_row]]),
        _ => Err("a line is four numbers, like 100,256,300,256"),
    }
}
