//! The airflow over a section: solved in the background, and drawn over the rule that stands for it.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use bevy_egui::egui::{self, Align2, Color32, Pos2, Shape, Stroke, Ui, vec2};

use super::drawing::{LEAST_ALIGNMENT, Paper, wind_along};
use crate::airflow::{self, MainDune, Resolution, Streamline};
use crate::figures::airflow::section;
use crate::live::Cut;
use crate::viewer::desert::Desert;
use crate::viewer::job::Job;
use crate::viewer::ui::widgets::{button, metres, toggle};

/// Motes drift along a streamline this far apart: in the open, and in the slow air of an eddy.
const MOTE_SPACING_SECONDS: [f64; 2] = [2.2, 14.0];

/// What the flow was solved for. Once any of it changes, the flow is of another dune.
#[derive(Clone, Copy, PartialEq)]
struct Subject {
    cut: Cut,
    changes: u64,
    step: u64,
}

impl Subject {
    fn of(desert: &Desert) -> Option<Self> {
        Some(Self { cut: desert.cut?, changes: desert.changes, step: desert.step() })
    }
}

struct Solved {
    streamlines: Vec<Streamline>,
    bed_m: Vec<[f64; 2]>,
    main_dune: Option<MainDune>,
    notices: Vec<String>,
    /// Whether the wind blows from the cut's second end, so that distances run backwards.
    is_mirrored: bool,
}

#[derive(Default)]
pub(super) struct Airflow(State);

#[derive(Default)]
enum State {
    #[default]
    Off,
    /// Until the desert has stopped.
    Wanted,
    /// The solve stops when nobody holds its progress, in thousandths, any longer.
    Solving(Subject, Job<Solved>, Arc<AtomicU32>),
    Shown(Subject, Box<Solved>),
}

impl Airflow {
    pub fn is_shown(&self) -> bool {
        matches!(self.0, State::Shown(..))
    }

    pub fn controls(&mut self, ui: &mut Ui, desert: &mut Desert) {
        self.keep_up(desert);
        if let State::Solving(.., progress) = &self.0 {
            let share = progress.load(Ordering::Relaxed) as f32 / 1000.0;
            if button(ui, "Cancel", "Stop solving the airflow.") {
                self.0 = State::Off;
            }
            ui.add(egui::ProgressBar::new(share).desired_width(130.0).text("Solving the flow"));
            return;
        }
        let help = "Pause, and compute the turbulent wind over this profile, to set its eddy beside the shadow rule.";
        if toggle(ui, "Show airflow", help, self.is_shown()) {
            self.0 = if self.is_shown() { State::Off } else { State::Wanted };
            desert.set_playing(false);
        }
    }

    fn keep_up(&mut self, desert: &mut Desert) {
        self.0 = match std::mem::take(&mut self.0) {
            State::Wanted if desert.settled_status().is_some() => solve(desert).unwrap_or_default(),
            State::Solving(subject, ..) | State::Shown(subject, _) if Some(subject) != Subject::of(desert) => {
                State::Off
            }
            State::Solving(subject, job, progress) => match job.poll() {
                None => State::Solving(subject, job, progress),
                Some(Ok(solved)) => {
                    if !solved.notices.is_empty() {
                        desert.notices.tell(solved.notices.join(" "));
                    }
                    State::Shown(subject, Box::new(solved))
                }
                Some(Err(error)) => {
                    desert.notices.warn(format!("No airflow: {error}"));
                    State::Off
                }
            },
            other => other,
        };
    }

    pub fn draw(&self, paper: &Paper, length_cells: f32, cell_m: f64, seconds: f64) {
        let State::Shown(_, solved) = &self.0 else { return };
        let place = |[distance_m, height_m]: [f64; 2]| {
            let along = (distance_m / cell_m) as f32;
            paper.at(if solved.is_mirrored { length_cells - along } else { along }, (height_m / cell_m) as f32)
        };
        let sides = paper.at(0.0, 0.0).x..=paper.at(length_cells, 0.0).x;
        let painter = paper.painter.with_clip_rect(egui::Rect::from_x_y_ranges(sides, paper.rect.y_range()));
        for line in &solved.streamlines {
            let colour = if line.is_eddy { paper.ink.eddy } else { paper.ink.faint };
            let stroke =
                if line.is_eddy { Stroke::new(1.3, colour) } else { Stroke::new(1.0, colour.gamma_multiply(0.55)) };
            painter.line(line.points_m.iter().copied().map(place).collect(), stroke);
            for point in motes(line, seconds) {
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
            paper.painter.add(Shape::convex_polygon(mark, paper.ink.eddy, Stroke::NONE));
            let corner = if solved.is_mirrored { Align2::RIGHT_BOTTOM } else { Align2::LEFT_BOTTOM };
            paper.write(foot - vec2(0.0, 3.0), corner, " eddy closes ", paper.ink.eddy);
        }
    }

    /// What the flow says about the tallest dune.
    pub fn finding(&self) -> Option<String> {
        let State::Shown(_, solved) = &self.0 else { return None };
        let eddy = solved
            .main_dune
            .and_then(|dune| Some((dune.reattachment_m? - dune.brink.distance_m, dune.reattachment_heights()?)));
        Some(eddy.map_or("The air does not separate".to_owned(), |(length_m, heights)| {
            format!("Eddy: {}, or {heights:.1} dune heights", metres(length_m))
        }))
    }
}

fn solve(desert: &mut Desert) -> Option<State> {
    let subject @ Subject { cut, .. } = Subject::of(desert)?;
    let wind = wind_along(cut.ends, desert.status.as_ref()?.breeze);
    if wind.abs() < LEAST_ALIGNMENT {
        desert.notices.warn("Airflow is solved in the plane of the cut, so cut along the wind.");
        return None;
    }
    let is_mirrored = wind < 0.0;
    let line = if is_mirrored { [cut.ends[1], cut.ends[0]] } else { cut.ends };
    let progress = Arc::new(AtomicU32::new(0));
    let listener = Arc::downgrade(&progress);
    let job = desert.ask(cut.field, move |run, reply| {
        let profile = section::along(run.simulation(), line);
        reply.send_later(move || {
            let mut report = |share: f32| {
                let progress = listener.upgrade();
                progress.iter().for_each(|progress| progress.store((1000.0 * share) as u32, Ordering::Relaxed));
                if progress.is_some() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            };
            let flow = airflow::solve(&profile?, Resolution::Viewer, &mut report).map_err(|error| error.to_string())?;
            let (streamlines, bed_m, notices) = (flow.streamlines(), flow.bed_m(), flow.notices().to_vec());
            Ok(Solved { streamlines, bed_m, main_dune: flow.main_dune(), notices, is_mirrored })
        });
    });
    Some(State::Solving(subject, job, progress))
}

/// Points that the air carries along `line` at its own speed.
fn motes(line: &Streamline, seconds: f64) -> impl Iterator<Item = [f64; 2]> {
    // Each line's motes set out at another time, or they would march in rows.
    let stagger = line.points_m.first().map_or(0.0, |start| 7.3 * start[1]);
    let spacing = MOTE_SPACING_SECONDS[usize::from(line.is_eddy)];
    let mut wait = (seconds + stagger).rem_euclid(spacing);
    line.points_m.array_windows().zip(&line.speeds_m_s).filter_map(move |([from, to], speed)| {
        let crossing = (to[0] - from[0]).hypot(to[1] - from[1]) / speed.abs().max(0.05);
        let share = wait / crossing;
        wait = (wait - crossing).rem_euclid(spacing);
        (share < 1.0).then(|| [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis])))
    })
}
