//! The airflow over a section: solved in the background, and drawn over the rule that stands for it.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use bevy::prelude::{Res, ResMut, Resource};
use bevy_egui::egui::{self, Align2, Color32, Pos2, Shape, Stroke, Ui, vec2};

use super::canvas::Canvas;
use super::drawing::{MIN_ALIGNMENT, wind_along};
use crate::airflow::{self, AirflowError, MainDune, Resolution, Streamline};
use crate::figures::airflow::section::{self, SectionError};
use crate::session::{Command, Cut, Revision};
use crate::viewer::job::Job;
use crate::viewer::notices::Notices;
use crate::viewer::session::{SessionCommands, Snapshot};
use crate::viewer::ui::format::metres;
use crate::viewer::ui::widgets::{button, toggle};

/// Dots drift along a streamline this far apart: in the open, and in the slow air of an eddy.
const TRACER_SPACING_SECONDS: [f64; 2] = [2.2, 14.0];

#[derive(Debug, thiserror::Error)]
enum SolveError {
    #[error(transparent)]
    Section(#[from] SectionError),
    #[error(transparent)]
    Airflow(#[from] AirflowError),
}

struct Solved {
    streamlines: Vec<Streamline>,
    bed_m: Vec<[f64; 2]>,
    main_dune: Option<MainDune>,
    notices: Vec<String>,
    /// Whether the wind blows from the cut's second end, so that distances run backwards.
    is_mirrored: bool,
}

#[derive(Resource, Default)]
pub(super) struct Airflow {
    state: State,
    /// What the flow is of. Once either changes, it is out of date.
    solved_for: Option<(Cut, Revision)>,
}

#[derive(Default)]
enum State {
    #[default]
    Off,
    WaitingForPause,
    Solving {
        job: Option<Job<Solved, SolveError>>,
        /// In thousandths. Dropping it stops the solve.
        progress: Arc<AtomicU32>,
    },
    Shown(Box<Solved>),
}

pub(super) fn update_airflow(snapshot: Res<Snapshot>, mut airflow: ResMut<Airflow>, mut notices: ResMut<Notices>) {
    let Airflow { state, solved_for } = &mut *airflow;
    let Some(cut) = snapshot.cut() else { return *state = State::Off };
    match state {
        State::Off => {}
        State::WaitingForPause if snapshot.is_playing => {}
        State::WaitingForPause => {
            *solved_for = Some((cut, snapshot.revision()));
            *state = start_solving(&snapshot, cut).unwrap_or_else(|| {
                notices.warn("Airflow is solved in the plane of the cut, so cut along the wind.");
                State::Off
            });
        }
        _ if *solved_for != Some((cut, snapshot.revision())) => *state = State::Off,
        State::Solving { job, .. } => match Job::take_result(job) {
            Some(Ok(solved)) => {
                notices.tell_all(&solved.notices);
                *state = State::Shown(Box::new(solved));
            }
            Some(Err(error)) => {
                notices.warn(format!("No airflow: {error}"));
                *state = State::Off;
            }
            None => {}
        },
        State::Shown(_) => {}
    }
}

impl Airflow {
    pub fn is_shown(&self) -> bool {
        matches!(self.state, State::Shown(_))
    }

    pub fn controls(&mut self, ui: &mut Ui, session: &mut SessionCommands) {
        if let State::Solving { progress, .. } = &self.state {
            let share = progress.load(Ordering::Relaxed) as f32 / 1000.0;
            if button(ui, "Cancel", "Stop solving the airflow.") {
                self.state = State::Off;
            }
            ui.add(egui::ProgressBar::new(share).desired_width(130.0).text("Solving the flow"));
            return;
        }
        let help = "Pause, and compute the turbulent wind over this profile, to set its eddy beside the shadow rule.";
        if toggle(ui, "Show airflow", help, self.is_shown()) {
            self.state = if self.is_shown() { State::Off } else { State::WaitingForPause };
            session.write(Command::SetPlaying(false));
        }
    }

    pub fn draw(&self, canvas: &Canvas, length_cells: f32, cell_m: f64, seconds: f64) {
        let State::Shown(solved) = &self.state else { return };
        let place = |[distance_m, height_m]: [f64; 2]| {
            let along = (distance_m / cell_m) as f32;
            canvas.at(if solved.is_mirrored { length_cells - along } else { along }, (height_m / cell_m) as f32)
        };
        let sides = canvas.at(0.0, 0.0).x..=canvas.at(length_cells, 0.0).x;
        let painter = canvas.painter.with_clip_rect(egui::Rect::from_x_y_ranges(sides, canvas.rect.y_range()));
        for line in &solved.streamlines {
            let colour = if line.is_eddy { canvas.palette.eddy } else { canvas.palette.faint };
            let stroke =
                if line.is_eddy { Stroke::new(1.3, colour) } else { Stroke::new(1.0, colour.gamma_multiply(0.55)) };
            painter.line(line.points_m.iter().copied().map(place).collect(), stroke);
            for point in tracers(line, seconds) {
                painter.circle_filled(place(point), 1.7, colour);
            }
        }
        if !solved.notices.is_empty() {
            let bed: Vec<Pos2> = solved.bed_m.iter().copied().map(place).collect();
            painter.add(Shape::dotted_line(&bed, Color32::GRAY, 4.0, 0.8));
        }
        let closing = solved.main_dune.and_then(|dune| dune.reattachment_m);
        if let Some(closes_m) = closing.filter(|&closes_m| closes_m <= f64::from(length_cells) * cell_m) {
            let height_m = solved.bed_m.iter().find(|point| point[0] >= closes_m).map_or(0.0, |point| point[1]);
            let foot = place([closes_m, height_m]);
            let mark = vec![foot, foot + vec2(4.0, 7.0), foot + vec2(-4.0, 7.0)];
            canvas.painter.add(Shape::convex_polygon(mark, canvas.palette.eddy, Stroke::NONE));
            let corner = if solved.is_mirrored { Align2::RIGHT_BOTTOM } else { Align2::LEFT_BOTTOM };
            canvas.write(foot - vec2(0.0, 3.0), corner, " eddy closes ", canvas.palette.eddy);
        }
    }

    /// What the flow says about the tallest dune.
    pub fn finding(&self) -> Option<String> {
        let State::Shown(solved) = &self.state else { return None };
        let eddy = solved
            .main_dune
            .and_then(|dune| Some((dune.reattachment_m? - dune.brink.distance_m, dune.reattachment_heights()?)));
        Some(eddy.map_or("The air does not separate".to_owned(), |(length_m, heights)| {
            format!("Eddy: {}, or {heights:.1} dune heights", metres(length_m))
        }))
    }
}

/// `None` if the wind does not blow along the cut.
fn start_solving(snapshot: &Snapshot, cut: Cut) -> Option<State> {
    let field = snapshot.fields[cut.field].clone();
    let wind = Some(wind_along(cut.ends, field.breeze())).filter(|wind| wind.abs() >= MIN_ALIGNMENT)?;
    let is_mirrored = wind < 0.0;
    let line = if is_mirrored { [cut.ends[1], cut.ends[0]] } else { cut.ends };
    let progress = Arc::new(AtomicU32::new(0));
    let weak_progress = Arc::downgrade(&progress);
    let mut report = move |share: f32| match weak_progress.upgrade() {
        Some(progress) => {
            progress.store((1000.0 * share) as u32, Ordering::Relaxed);
            ControlFlow::Continue(())
        }
        None => ControlFlow::Break(()),
    };
    let job = Job::compute(move || {
        let flow = airflow::solve(&section::along(field.simulation(), line)?, Resolution::Viewer, &mut report)?;
        let (streamlines, bed_m, notices) = (flow.streamlines(), flow.bed_m(), flow.notices().to_vec());
        Ok(Solved { streamlines, bed_m, main_dune: flow.main_dune(), notices, is_mirrored })
    });
    Some(State::Solving { job: Some(job), progress })
}

/// Points that the air carries along `line` at its own speed.
fn tracers(line: &Streamline, seconds: f64) -> impl Iterator<Item = [f64; 2]> {
    // Each line's tracers start at another time, or they would form rows.
    let stagger = line.points_m.first().map_or(0.0, |start| 7.3 * start[1]);
    let spacing = TRACER_SPACING_SECONDS[usize::from(line.is_eddy)];
    let mut wait = (seconds + stagger).rem_euclid(spacing);
    line.points_m.array_windows().zip(&line.speeds_m_s).filter_map(move |([from, to], speed)| {
        let crossing = (to[0] - from[0]).hypot(to[1] - from[1]) / speed.abs().max(0.05);
        let share = wait / crossing;
        wait = (wait - crossing).rem_euclid(spacing);
        (share < 1.0).then(|| [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis])))
    })
}
