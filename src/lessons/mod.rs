//! Lessons: steps that set a scene, ask for a prediction, let the user act, and measure what happened.

mod challenge;
mod crossing;
mod measures;
mod parse;
mod reading;
mod road;
mod task;
mod trial;

pub(crate) use challenge::{Challenge, Foul, Prices};
pub(crate) use reading::Outcome;
use reading::ReadingSpec;
pub(crate) use road::Road;
pub(crate) use task::Shortfall;
pub(crate) use trial::Trial;

use crate::scenario::{Run, Scenario, ScenarioError, read_toml};
use crate::sim::parameters::nearest;
use crate::sim::{Edit, Settings, SettingsError, Tool};

macro_rules! lessons {
    ($($name:literal,)*) => {
        &[$(($name, include_str!(concat!("../../assets/lessons/", $name, ".toml")))),*]
    };
}

pub(crate) const MAX_BYTES: u64 = 1 << 20;
/// In the order that they are taught.
const LESSONS: &[(&str, &str)] = lessons![
    "first-dune",
    "race",
    "ridges",
    "two-winds",
    "plants",
    "cross-beds",
    "gentle-back",
    "smallest-dune",
    "road",
];

pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    LESSONS.iter().map(|&(name, _)| name)
}

/// The TOML of the built-in lesson called `name`.
pub(crate) fn text(name: &str) -> Result<&'static str, ScenarioError> {
    LESSONS.iter().find(|&&(lesson, _)| lesson == name).map(|&(_, text)| text).ok_or_else(|| {
        let nearest = nearest(name, names());
        let message =
            format!("there is no lesson `{name}`; the nearest is `{nearest}`, and `barchan lessons` lists them");
        SettingsError::new("lesson", message).into()
    })
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Lesson {
    pub title: String,
    pub about: String,
    /// Never empty, and the first has a scene.
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Step {
    pub title: String,
    pub text: String,
    /// `None` continues with the desert of the previous step.
    pub scene: Option<Scenario>,
    pub view: View,
    pub question: String,
    /// Empty if the step asks for no prediction.
    pub choices: Vec<String>,
    /// An index into `choices`.
    pub answer: usize,
    /// What the user should do by hand.
    pub task: String,
    /// The brush to select for the user.
    pub tool: Option<Tool>,
    /// That brush's radius, which is the one that `action` uses. It matters because a mound's size decides what becomes
    /// of it.
    pub tool_radius_cells: Option<f64>,
    /// The edits that do the task for the user.
    pub action: Vec<Edit>,
    /// What `action` changes the settings from, if the earlier steps were done as they ask.
    settings_before: Settings,
    pub run_steps: u64,
    /// A step that has one also has a scene.
    pub challenge: Option<Challenge>,
    readings: Vec<ReadingSpec>,
    pub explanation: String,
}

/// How a step is shown. Places are (column, row).
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct View {
    pub overlay: Option<LessonOverlay>,
    /// The ends of a cross-section.
    pub section: Option<[[f64; 2]; 2]>,
    /// Colours the section's beds by the wind that laid them, and not by age.
    pub beds_by_wind: bool,
    /// A place to look at, and how many cells across to show.
    pub focus: Option<[f64; 3]>,
    /// Where to click.
    pub mark: Option<[f64; 2]>,
}

/// The overlays that a lesson can ask for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LessonOverlay {
    WindShadow,
    GroundWind,
    MovingSand,
    Slope,
    Height,
}

impl LessonOverlay {
    const ALL: &[Self] = &[Self::WindShadow, Self::GroundWind, Self::MovingSand, Self::Slope, Self::Height];
    const NAMES: &[&str] = &["wind-shadow", "ground-wind", "moving-sand", "slope", "height"];
}

impl Step {
    /// Whether its expectations are a goal for the user, and not a claim about dunes.
    pub fn is_scored(&self) -> bool {
        self.readings.iter().any(ReadingSpec::is_score)
    }

    /// The desert of a challenge before any work. Its scene was checked when the lesson was read.
    pub fn untouched_desert(&self) -> Option<Run> {
        self.challenge.as_ref().and_then(|_| self.start().ok())
    }

    fn start(&self) -> Result<Run, ScenarioError> {
        let mut run = self.scene.clone().unwrap_or_default().start()?;
        run.advance(self.challenge.as_ref().map_or(0, |challenge| challenge.start_step));
        Ok(run)
    }
}

impl Lesson {
    /// Whether `toml` is meant as a lesson, even a faulty one.
    pub fn recognises(toml: &str) -> bool {
        toml.lines().any(|line| line.replace(' ', "").starts_with("[[steps]]"))
    }

    /// Reads and checks a lesson. An error names the key, its line, and the nearest valid choice.
    pub fn parse(toml: &str) -> Result<Self, ScenarioError> {
        read_toml(toml, parse::lesson)
    }

    /// Runs each step as if the user pressed "Do it for me" and "Run", and yields what was measured.
    pub fn play(&self) -> impl Iterator<Item = Result<Vec<Outcome>, ScenarioError>> {
        let mut desert = None;
        self.steps.iter().map(move |step| {
            let run = match (&step.scene, &mut desert) {
                (None, Some(run)) => run,
                (_, desert) => desert.insert(step.start()?),
            };
            step.action.iter().try_for_each(|edit| run.edit(edit))?;
            let mut trial = Trial::begin(step, run.simulation());
            while !trial.is_over(run.simulation()) {
                run.advance(trial.steps_to_next_measurement(run.simulation()));
                trial.measure_if_due(run.simulation());
            }
            Ok(trial.outcomes())
        })
    }
}

#[cfg(test)]
mod tests;
