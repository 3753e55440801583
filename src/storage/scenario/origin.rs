//! What a sweep stores of its scenario and assignments, so that it can be resumed later from any working folder.
//! The serialised names are part of `sweep.json`.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use toml::Value as Toml;

use super::error::OpenError;
use super::imports;
use super::open::{is_saved_field, read_scenario, resume};
use crate::scenario::{Run, Scenario, ScenarioError};
use crate::storage::saved;

/// What each run of a sweep starts from.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Origin {
    /// With every key, so that neither an edit to the user's file nor a new default alters it.
    Scenario {
        toml: String,
        files: NamedFiles,
    },
    SavedField(PathBuf),
}

/// Each key that names a file, and the file's absolute path.
type NamedFiles = Vec<(String, String)>;

/// A valid `KEY=VALUE`, with the absolute path of any file that it names.
#[derive(PartialEq, Serialize, Deserialize)]
pub(crate) struct Assignment {
    text: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    files: NamedFiles,
}

impl Origin {
    /// Reads a preset, a scenario file or a saved field. Also returns its scenario, with the settings now in force.
    pub fn of(name: &Path) -> Result<(Self, Scenario), OpenError> {
        if is_saved_field(name) {
            let run = saved::read(name)?;
            let scenario = Scenario { settings: run.simulation().settings().clone(), ..run.scenario() };
            return Ok((Self::SavedField(std::path::absolute(name).unwrap_or(name.to_owned())), scenario));
        }
        let scenario = read_scenario(name)?;
        Ok((Self::Scenario { toml: scenario.to_full_toml(), files: files_of(&scenario) }, scenario))
    }

    pub fn is_saved_field(&self) -> bool {
        matches!(self, Self::SavedField(_))
    }

    pub fn is_equivalent_to(&self, other: &Self) -> bool {
        match (self, other) {
            // Compared after parsing, because a later release may write more keys.
            (Self::Scenario { toml: own, .. }, Self::Scenario { toml: other, .. }) => {
                Scenario::parse(own) == Scenario::parse(other)
            }
            (Self::SavedField(own), Self::SavedField(other)) => own == other,
            _ => false,
        }
    }

    /// Starts a run with `assignments` and `seed` applied. Also returns the notices from reading its files.
    pub fn start<'a>(
        &self,
        assignments: impl Iterator<Item = &'a Assignment>,
        seed: u64,
    ) -> Result<(Run, Vec<String>), OpenError> {
        let texts =
            assignments.flat_map(Assignment::with_absolute_paths).chain([format!("seed='{seed}'")]).collect_vec();
        match self {
            Self::Scenario { toml, .. } => {
                let mut scenario = Scenario::parse(toml)?.with(texts)?;
                let notices = imports::read_files(&mut scenario)?;
                Ok((scenario.start()?, notices))
            }
            Self::SavedField(path) => resume(path, &texts).map(|opened| (opened.run, opened.notices)),
        }
    }

    /// Every file that is named here or in `assignments`.
    pub fn files<'a>(&'a self, assignments: impl Iterator<Item = &'a Assignment>) -> Vec<PathBuf> {
        let (own, field) = match self {
            Self::Scenario { files, .. } => (files.as_slice(), None),
            Self::SavedField(path) => (&[][..], Some(path.clone())),
        };
        let named = own.iter().chain(assignments.flat_map(|assignment| &assignment.files));
        named.map(|(_, path)| path.into()).chain(field).collect()
    }
}

impl Assignment {
    /// Applies `text` to `scenario`, without checking it against the other keys.
    pub fn apply(text: &str, scenario: &mut Scenario) -> Result<Self, ScenarioError> {
        scenario.imports = Default::default();
        scenario.assign(text)?;
        imports::make_paths_absolute(scenario, Path::new(""));
        Ok(Self { text: text.to_owned(), files: files_of(scenario) })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn key(&self) -> &str {
        self.text.split_once('=').unwrap_or_default().0.trim()
    }

    /// The value as it was typed, without any quotes.
    pub fn label(&self) -> String {
        let value = self.text.split_once('=').unwrap_or_default().1.trim();
        if let Ok(Toml::String(text)) = value.parse() { text } else { value.to_owned() }
    }

    pub fn names_a_file(&self) -> bool {
        !self.files.is_empty()
    }

    /// This assignment, followed by ones that replace its relative paths.
    fn with_absolute_paths(&self) -> impl Iterator<Item = String> {
        let paths = self.files.iter().map(|(key, path)| format!("{key}={}", Toml::from(path.as_str())));
        std::iter::once(self.text.clone()).chain(paths)
    }
}

fn files_of(scenario: &Scenario) -> NamedFiles {
    imports::FILE_KEYS.iter().filter_map(|&key| Some((key.into(), scenario.imports.text(key)?.into()))).collect()
}
