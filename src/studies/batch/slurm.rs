//! Submitting a sweep to Slurm: a job array for its shards, and a job that collects their results.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::storage::{WriteError, prepare_folder, write_atomically};

/// Within the sweep's folder. It holds the scripts and the jobs' logs.
pub(crate) const FOLDER: &str = "slurm";
const RUNS_SCRIPT: &str = "runs.sbatch";
const COLLECT_SCRIPT: &str = "collect.sbatch";

pub(crate) struct Submission<'a> {
    /// Both paths are absolute, and must be the same on every node.
    pub program: &'a Path,
    pub folder: &'a Path,
    pub shards: usize,
    pub threads: u16,
    /// The user's options for sbatch, such as `--partition=short`. Both jobs get them.
    pub options: &'a [String],
}

pub(crate) struct JobIds {
    pub array: u64,
    pub collect: u64,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum SlurmError {
    #[error(transparent)]
    Write(#[from] WriteError),
    #[error("the path {:?} cannot be written in a batch script", .0.display().to_string())]
    UnquotablePath(PathBuf),
    #[error("sbatch is not on the PATH, so the scripts in {} were not submitted; run this where Slurm is installed", .0.display())]
    NoSbatch(PathBuf),
    #[error("sbatch did not take {script}: {reason}")]
    Refused { script: &'static str, reason: String },
    #[error("{source}. The runs are queued as job {array}; use --collect when it has ended")]
    CollectJob { array: u64, source: Box<Self> },
}

impl Submission<'_> {
    pub fn submit(&self) -> Result<JobIds, SlurmError> {
        let scripts = self.scripts()?;
        prepare_folder(&self.folder.join(FOLDER))?;
        for (name, script) in scripts {
            write_atomically(&self.folder.join(FOLDER).join(name), |file| file.write_all(script.as_bytes()))?;
        }
        let array = self.sbatch(RUNS_SCRIPT, "runs-%A-%a.log", None)?;
        // `afterany`, so that a shard that fails or runs out of time still leaves a table of the rest.
        let collect = self.sbatch(COLLECT_SCRIPT, "collect-%j.log", Some(format!("--dependency=afterany:{array}")));
        Ok(JobIds { array, collect: collect.map_err(|error| SlurmError::CollectJob { array, source: error.into() })? })
    }

    /// The only text from the user in these is two quoted paths. The jobs read everything else from the folder.
    fn scripts(&self) -> Result<[(&'static str, String); 2], SlurmError> {
        let Self { shards, threads, .. } = self;
        let command = format!("exec {} sweep --out {}", quoted(self.program)?, quoted(self.folder)?);
        let script = |directives: &[&str], flags: &str| {
            let directives: String = directives.iter().map(|directive| format!("#SBATCH --{directive}\n")).collect();
            format!("#!/bin/sh\n{directives}{command} {flags}\n")
        };
        let (array, cpus) = (format!("array=1-{shards}"), format!("cpus-per-task={threads}"));
        let runs = script(
            &["job-name=barchan-runs", "ntasks=1", &cpus, &array],
            &format!("--shard \"$SLURM_ARRAY_TASK_ID/{shards}\" --threads \"${{SLURM_CPUS_PER_TASK:-{threads}}}\""),
        );
        let collect = script(&["job-name=barchan-collect", "ntasks=1"], "--collect");
        Ok([(RUNS_SCRIPT, runs), (COLLECT_SCRIPT, collect)])
    }

    fn sbatch(&self, script: &'static str, log: &str, dependency: Option<String>) -> Result<u64, SlurmError> {
        let folder = self.folder.join(FOLDER);
        let mut command = Command::new("sbatch");
        command.current_dir(&folder).stdin(Stdio::null()).args(["--open-mode=append", &log_option(&folder, log)]);
        let output = command.args(self.options).args(dependency).args(["--parsable", script]).output();
        let output = output.map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => SlurmError::NoSbatch(folder.clone()),
            _ => SlurmError::Refused { script, reason: error.to_string() },
        })?;
        let [stdout, stderr] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
        // The last line is `JOB` or `JOB;CLUSTER`, after whatever a site's wrapper prints.
        let job = stdout.lines().last().and_then(|line| line.split(';').next()?.trim().parse().ok());
        job.filter(|_| output.status.success())
            .ok_or_else(|| SlurmError::Refused { script, reason: format!("{stderr}{stdout}").trim().to_owned() })
    }
}

/// Slurm expands patterns such as `%j` anywhere in a log's path, but expands none in a path with a backslash.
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
    quoted.map(String::from).ok_or_else(|| SlurmError::UnquotablePath(path.to_owned()))
}
