//! The Wind section of the side panel.

use bevy_egui::egui::{RichText, Ui};

use super::dial::{Arrow, dial};
use super::theme::ink;
use super::widgets::{Scale, compass_point, heading, menu, parameter_slider, row, slider};
use crate::analysis::Winds;
use crate::live::regime::{self, MOST_ARROWS, Regime, turn};
use crate::sim::{Edit, Wind};
use crate::viewer::desert::Desert;

pub(super) fn show(ui: &mut Ui, desert: &mut Desert) {
    let (mut wind, step) = (desert.settings.wind.clone(), desert.step());
    let breeze = wind.at(step, desert.settings.seed);
    // A record's one arrow is its resultant, and dragging that turns all of it.
    let resultant = || Winds::of(&wind, step).resultant_from_deg().unwrap_or(breeze.from_deg);
    let record_from_deg = (Regime::of(&wind) == Regime::Record).then(resultant);
    let bearings = record_from_deg.map_or_else(|| regime::arrows(&wind, step), |from_deg| vec![from_deg]);
    let shown = |from_deg: f64| {
        record_from_deg.is_some()
            || desert.frames.first().is_some_and(|frame| frame.winds_from_deg.len() > 1)
            || turn(from_deg, breeze.from_deg).abs() < 0.01
    };
    let arrows: Vec<Arrow> = bearings.iter().map(|&from_deg| Arrow { from_deg, is_blowing: shown(from_deg) }).collect();

    ui.horizontal_top(|ui| {
        ui.vertical(|ui| {
            ui.set_width(88.0);
            heading(ui, "Wind", ink(ui).wind);
            ui.add_space(34.0);
            if arrows.len() > 1 && arrows.iter().all(|arrow| arrow.is_blowing) {
                ui.label(RichText::new("changes every few steps").weak());
            } else {
                let from_deg = record_from_deg.unwrap_or(breeze.from_deg);
                ui.label(RichText::new(format!("{from_deg:.0}°")).size(26.0));
                let lead = if record_from_deg.is_some() { "on balance,\n" } else { "" };
                ui.weak(format!("{lead}from the\n{}", compass_point(from_deg)));
            }
        });
        match (dial(ui, &arrows), record_from_deg) {
            (Some((_, from_deg)), Some(resultant)) => regime::swing(&mut wind, turn(resultant, from_deg).round()),
            (Some((arrow, from_deg)), None) => regime::point(&mut wind, step, arrow, from_deg),
            (None, _) => {}
        }
    });
    ui.visuals_mut().selection.bg_fill = ink(ui).tint(ink(ui).wind);

    let help = "How the wind changes through the year. Each season has its own arrow on the dial.";
    let choices = Regime::ALL.map(|regime| (regime, regime.label()));
    let before = desert.settings.wind.clone();
    parameter_slider(ui, desert, "wind.strength", &Scale::even(0.0..=3.0, 2, " ×"));
    if let Some(regime) = row(ui, "Regime", help, |ui| menu(ui, "Regime", help, Regime::of(&wind).label(), choices)) {
        wind = regime.like(&wind, step);
    }
    match Regime::of(&wind) {
        Regime::Steady | Regime::Record => {}
        Regime::TwoSeasons => two_seasons(ui, &mut wind),
        Regime::ManyDirections => many_directions(ui, &mut wind),
        Regime::Rotating => {
            let help = "How far the wind swings clockwise in each step.";
            if let Some(rate) = slider(ui, "Turning", help, wind.turn_deg_per_step, &Scale::even(-1.0..=1.0, 2, "°")) {
                regime::set_turning(&mut wind, step, rate);
            }
        }
    }
    if wind != before {
        desert.edit(Edit::Wind(wind));
    }
}

fn two_seasons(ui: &mut Ui, wind: &mut Wind) {
    let [first, second] = &mut wind.seasons[..] else { return };
    let apart = turn(first.from_deg, second.from_deg);
    let help = "The angle between the two winds. Past about 90°, crests line up along the mean wind.";
    if let Some(angle) = slider(ui, "Angle", help, apart.abs(), &Scale::even(0.0..=180.0, 0, "°")) {
        let (middle, half) = (first.from_deg + apart / 2.0, angle.clamp(0.0, 180.0).copysign(apart) / 2.0);
        (first.from_deg, second.from_deg) = ((middle - half).rem_euclid(360.0), (middle + half).rem_euclid(360.0));
    }
    let (ratio, year) = (first.steps as f64 / second.steps as f64, (first.steps + second.steps) as f64);
    let help = "How much longer the first wind blows than the second.";
    let new_ratio =
        slider(ui, "Ratio", help, ratio, &Scale { range: 0.2..=5.0, power: 2.6, decimals: 1, unit: " : 1" });
    let help = "How long the two seasons last together.";
    let new_year =
        slider(ui, "Cycle", help, year, &Scale { range: 2.0..=600.0, power: 2.0, decimals: 0, unit: " steps" });
    if new_ratio.is_some() || new_year.is_some() {
        let (ratio, year) = (new_ratio.unwrap_or(ratio).max(0.0), new_year.unwrap_or(year).clamp(2.0, 1e6));
        first.steps = (year * ratio / (1.0 + ratio)).round().clamp(1.0, year - 1.0) as u64;
        second.steps = year as u64 - first.steps;
    }
}

fn many_directions(ui: &mut Ui, wind: &mut Wind) {
    let (first, count) = (wind.seasons[0], wind.seasons.len());
    let help = "How many winds take turns. Changing it spreads them evenly round the compass.";
    if let Some(count) = slider(ui, "Winds", help, count as f64, &Scale::even(3.0..=8.0, 0, "")) {
        wind.seasons = regime::spread(first.from_deg, (count as usize).clamp(3, MOST_ARROWS), first.steps);
    }
    let scale = Scale { range: 1.0..=300.0, power: 2.0, decimals: 0, unit: " steps" };
    if let Some(steps) = slider(ui, "Each for", "How long each wind blows.", first.steps as f64, &scale) {
        wind.seasons.iter_mut().for_each(|season| season.steps = steps.clamp(1.0, 1e6) as u64);
    }
}
