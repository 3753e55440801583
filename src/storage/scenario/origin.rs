//! A scenario and its assignments, in a form that means the same later, from any folder and on any machine.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use toml::Value as Toml;

use super::{OpenError, imports, is_saved, parse, resume};
use crate::formats::saved;
use crate::scenario::{Run, Scenario, ScenarioError};

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Origin {
    /// With every key, so that neither an edit to the user's file nor a new default alters it.
    Scenario {
        toml: String,
        files: Files,
    },
    SavedField(PathBuf),
}

/// Each key that names a file, and the file's absolute path.
type Files = Vec<(String, String)>;

/// A `KEY=VALUE` that is right by itself.
#[derive(PartialEq, Serialize, Deserialize)]
pub(crate) struct Assignment {
    text: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    files: Files,
}

impl Origin {
    /// Of a preset, a scenario file or a saved field, with the scenario as it stands there.
    pub fn of(name: &Path) -> Result<(Self, Scenario), OpenError> {
        if is_saved(name) {
            let run = saved::read(name)?;
            let scenario = Scenario { settings: run.simulation().settings().clone(), ..run.scenario() };
            return Ok((Self::SavedField(std::path::absolute(name).unwrap_or(name.to_owned())), scenario));
        }
        let scenario = parse(name)?;
        Ok((Self::Scenario { toml: scenario.to_full_toml(), files: files_of(&scenario) }, scenario))
    }

    pub fn is_saved_field(&self) -> bool {
        matches!(self, Self::SavedField(_))
    }

    pub fn means_the_same(&self, other: &Self) -> bool {
        match (self, other) {
            // A later release writes more keys.
            (Self::Scenario { toml: own, .. }, Self::Scenario { toml: other, .. }) => {
                Scenario::parse(own) == Scenario::parse(other)
            }
            (Self::SavedField(own), Self::SavedField(other)) => own == other,
            _ => false,
        }
    }

    /// The run that these make, and what was assumed in reading its files.
    pub fn start<'a>(
        &self,
        assignments: impl Iterator<Item = &'a Assignment>,
        seed: u64,
    ) -> Result<(Run, Vec<String>), OpenError> {
        let texts = assignments.flat_map(Assignment::anchored).chain([format!("seed='{seed}'")]).collect_vec();
        match self {
            Self::Scenario { toml, .. } => {
                let mut scenario = Scenario::parse(toml)?.with(texts)?;
                let notices = imports::resolve(&mut scenario)?;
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
    /// Makes the assignment in `scenario`, without asking whether it suits the other keys.
    pub fn apply(text: &str, scenario: &mut Scenario) -> Result<Self, ScenarioError> {
        scenario.imports = Default::default();
        scenario.assign(text)?;
        imports::locate(scenario, Path::new(""));
        Ok(Self { text: text.to_owned(), files: files_of(scenario) })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn key(&self) -> &str {
        self.text.split_once('=').unwrap_or_default().0.trim()
    }

    /// The value as it was typed, less any quotes.
    pub fn label(&self) -> String {
        let value = self.text.split_once('=').unwrap_or_default().1.trim();
        if let Ok(Toml::String(text)) = value.parse() { text } else { value.to_owned() }
    }

    pub fn names_a_file(&self) -> bool {
        !self.files.is_empty()
    }

    fn anchored(&self) -> impl Iterator<Item = String> {
        let paths = self.files.iter().map(|(key, path)| format!("{key}={}", Toml::from(path.as_str())));
        std::iter::once(self.text.clone()).chain(paths)
    }
}

fn files_of(scenario: &Scenario) -> Files {
    imports::FILE_KEYS.iter().filter_map(|&key| Some((key.into(), scenario.imports.text(key)?.into()))).collect()
}
