//! Handing a sweep to Slurm: a job array for its shares, and a job that collects when they have ended.

use std::io::{self, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::storage::WriteError;
use crate::storage::prepare_folder;
use crate::storage::write_atomically;

/// Within the sweep's folder. It holds the scripts and the jobs' logs.
pub(crate) const FOLDER: &str = "slurm";
const SHARES_SCRIPT: &str = "runs.sbatch";
const COLLECT_SCRIPT: &str = "collect.sbatch";

pub(crate) struct Submission<'a> {
    /// Both paths are absolute, and must be the same on every node.
    pub program: &'a Path,
    pub folder: &'a Path,
    pub shards: usize,
    pub threads: u16,
    /// The user's own, such as `--partition=short`, for both jobs.
    pub options: &'a [String],
}

/// Slurm's numbers for the two jobs.
pub(crate) struct Submitted {
    pub shares: u64,
    pub collect: u64,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum SlurmError {
    #[error(transparent)]
    Write(#[from] WriteError),
    #[error("the path {0:?} cannot be written in a batch script")]
    Path(String),
    #[error("sbatch is not on the PATH, so the scripts in {0} were not submitted; run this where Slurm is installed")]
    Absent(String),
    #[error("sbatch did not take {0}: {1}")]
    Refused(&'static str, String),
    #[error("{1}. The runs are queued as job {0}; use --collect when it has ended")]
    WithoutCollector(u64, Box<Self>),
}

impl Submission<'_> {
    pub fn submit(&self) -> Result<Submitted, SlurmError> {
        let scripts = self.scripts()?;
        prepare_folder(&self.folder.join(FOLDER))?;
        for (name, script) in scripts {
            write_atomically(&self.folder.join(FOLDER).join(name), |file| file.write_all(script.as_bytes()))?;
        }
        let shares = self.sbatch(SHARES_SCRIPT, "runs-%A-%a.log", None)?;
        // However they end, so that a share that failed or ran out of time still leaves a table of the rest.
        let collect = self.sbatch(COLLECT_SCRIPT, "collect-%j.log", Some(format!("--dependency=afterany:{shares}")));
        Ok(Submitted { shares, collect: collect.map_err(|error| SlurmError::WithoutCollector(shares, error.into()))? })
    }

    /// The scenario and its values are read from the folder, so two quoted paths are all the user's text in these.
    fn scripts(&self) -> Result<[(&'static str, String); 2], SlurmError> {
        let Self { shards, threads, .. } = self;
        let command = format!("exec {} sweep --out {}", quoted(self.program)?, quoted(self.folder)?);
        let script = |directives: &[&str], flags: &str| {
            let directives: String = directives.iter().map(|directive| format!("#SBATCH --{directive}\n")).collect();
            format!("#!/bin/sh\n{directives}{command} {flags}\n")
        };
        let (array, cpus) = (format!("array=1-{shards}"), format!("cpus-per-task={threads}"));
        let shares = script(
            &["job-name=barchan-runs", "ntasks=1", &cpus, &array],
            &format!("--shard \"$SLURM_ARRAY_TASK_ID/{shards}\" --threads \"${{SLURM_CPUS_PER_TASK:-{threads}}}\""),
        );
        let collect = script(&["job-name=barchan-collect", "ntasks=1"], "--collect");
        Ok([(SHARES_SCRIPT, shares), (COLLECT_SCRIPT, collect)])
    }

    fn sbatch(&self, script: &'static str, log: &str, dependency: Option<String>) -> Result<u64, SlurmError> {
        let folder = self.folder.join(FOLDER);
        let mut command = Command::new("sbatch");
        command.current_dir(&folder).stdin(Stdio::null()).args(["--open-mode=append", &log_option(&folder, log)]);
        let output = command.args(self.options).args(dependency).args(["--parsable", script]).output();
        let output = output.map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => SlurmError::Absent(folder.display().to_string()),
            _ => SlurmError::Refused(script, error.to_string()),
        })?;
        let [answer, complaint] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
        // The answer is `JOB` or `JOB;CLUSTER`, after whatever a site's wrapper prints.
        let job = answer.lines().last().and_then(|line| line.split(';').next()?.trim().parse().ok());
        job.filter(|_| output.status.success())
            .ok_or_else(|| SlurmError::Refused(script, format!("{complaint}{answer}").trim().to_owned()))
    }
}

/// Slurm fills in `%j` and its like all through a log's path, unless a backslash stops all filling in.
fn log_option(folder: &Path, pattern: &str) -> String {
    let folder = folder.display().to_string();
    if folder.contains('\\') {
        format!("--output={}/jobs.log", folder.replace('\\', r"\\"))
    } else {
        format!("--output={}/{pattern}", folder.replace('%', "%%"))
    }
}

fn quoted(path: &Path) -> Result<String, SlurmError> {
    let quoted = path.to_str().and_then(|text| shlex::try_quote(text).ok());
    quoted.map(String::from).ok_or_else(|| SlurmError::Path(path.display().to_string()))
}
