//! The Wind section of the side panel.

use bevy::prelude::*;
use bevy_egui::egui::{RichText, Ui};

use super::dial::{Arrow, dial};
use crate::session::regime::{self, Regime, angle_between};
use crate::session::{Command, WindChange};
use crate::sim::parameters::{Parameter, SliderSpan};
use crate::sim::{Edit, Season, Settings};
use crate::viewer::fields::Fields;
use crate::viewer::session::{SessionCommands, Snapshot};
use crate::viewer::ui::InUi;
use crate::viewer::ui::format::compass_point;
use crate::viewer::ui::gauge::Gauge;
use crate::viewer::ui::slider::{gauge_slider, live_slider, marked_slider, parameter_slider, slider};
use crate::viewer::ui::theme::palette;
use crate::viewer::ui::widgets::{heading, menu, row};

pub(super) fn show(InMut(ui): InUi, snapshot: Res<Snapshot>, fields: Fields, mut session: SessionCommands) {
    let (settings, wind) = (snapshot.settings(), &snapshot.settings().wind);
    let shows_all_seasons = fields.surface(0).is_some_and(|surface| surface.winds_from_deg.len() > 1);
    let turned = direction(ui, &snapshot, shows_all_seasons);
    ui.visuals_mut().selection.bg_fill = palette(ui).tint(palette(ui).wind);
    match snapshot.wind_speed_m_s {
        Some(now) => _ = session.write_batch(speed(ui, now, settings).map(|m_s| Command::SetWindSpeed { m_s })),
        None => {
            live_slider(ui, "wind.strength", settings, &mut session);
            row(ui, "", "", |ui| ui.label(RichText::new("Each season has its own speed").small().weak()));
        }
    }
    session.write_batch(share_of_year(ui, settings).map(Command::Edit));

    let help = "How the wind changes through the year: its regime. Each season has its own arrow on the dial.";
    let (regime, choices) = (Regime::of(wind), Regime::ALL.map(|regime| (regime, regime.label())));
    let chosen = row(ui, "Pattern", help, |ui| menu(ui, "Pattern", help, regime.label(), choices));
    let adjusted = match (regime, &wind.seasons[..]) {
        (Regime::TwoSeasons, &[first, second]) => two_seasons(ui, [first, second], settings),
        (Regime::ManyDirections, _) => many_directions(ui, settings),
        (Regime::Rotating, _) => turning(ui, settings).map(|deg_per_step| WindChange::SetTurning { deg_per_step }),
        _ => None,
    };
    let changes = [turned, chosen.map(WindChange::SetRegime), adjusted];
    session.write_batch(changes.into_iter().flatten().map(Command::ChangeWind));
}

/// The dial, and its reading. `shows_all_seasons` when they are too short to show one at a time.
fn direction(ui: &mut Ui, snapshot: &Snapshot, shows_all_seasons: bool) -> Option<WindChange> {
    let (wind, blowing_deg) = (&snapshot.settings().wind, snapshot.first().breeze().from_deg);
    let is_record = Regime::of(wind) == Regime::Record;
    let arrow = |from_deg: f64| Arrow {
        from_deg,
        is_blowing: is_record || shows_all_seasons || angle_between(from_deg, blowing_deg).abs() < 0.01,
    };
    let arrows: Vec<Arrow> =
        regime::dial_bearings(snapshot.settings(), snapshot.step()).into_iter().map(arrow).collect();
    let turned = ui.horizontal_top(|ui| {
        ui.vertical(|ui| {
            ui.set_width(88.0);
            heading(ui, "Wind", palette(ui).wind);
            ui.add_space(28.0);
            if arrows.len() > 1 && arrows.iter().all(|arrow| arrow.is_blowing) {
                ui.label(RichText::new("changes every few steps").weak());
            } else {
                let (from_deg, lead) =
                    if is_record { (arrows[0].from_deg, "on balance,\n") } else { (blowing_deg, "") };
                ui.label(RichText::new(format!("{from_deg:.0}°")).size(26.0));
                ui.weak(format!("{lead}from the\n{}", compass_point(from_deg)));
            }
        });
        dial(ui, &arrows)
    });
    turned.inner
}

fn speed(ui: &mut Ui, speed_m_s: f64, settings: &Settings) -> Option<f64> {
    let (gauge, threshold_m_s) = (Gauge::wind_speed(settings), settings.transport().threshold_m_s);
    let help = "The wind's speed, 10 m above the ground. Below the mark it is too weak to move any sand.";
    let given = marked_slider(ui, "Blows at", help, speed_m_s, gauge.span, gauge.unit, Some(threshold_m_s));
    let note = RichText::new(format!("Sand moves above {}", gauge.write(threshold_m_s))).small();
    let note = if speed_m_s > threshold_m_s { note.weak() } else { note.color(palette(ui).warning) };
    ui.scope(|ui| {
        ui.add_space(-ui.spacing().item_spacing.y);
        ui.spacing_mut().interact_size.y = 12.0;
        row(ui, "", "", |ui| ui.label(note).on_hover_text(help));
    });
    given
}

fn share_of_year(ui: &mut Ui, settings: &Settings) -> Option<Edit> {
    let parameter = Parameter::named("wind.share_of_year").ok()?;
    let given = parameter_slider(ui, "Windy days", parameter.help, settings.wind.share_of_year, parameter, settings)?;
    Some(Edit::number(parameter.key, given))
}

fn turning(ui: &mut Ui, settings: &Settings) -> Option<f64> {
    let parameter = Parameter::named("wind.turn_deg_per_step").ok()?;
    parameter_slider(ui, parameter.label, parameter.help, settings.wind.turn_deg_per_step, parameter, settings)
}

fn two_seasons(ui: &mut Ui, [first, second]: [Season; 2], settings: &Settings) -> Option<WindChange> {
    let apart_deg = angle_between(first.from_deg, second.from_deg).abs();
    let help = "The angle between the two winds. Past about 90°, crests line up along the mean wind.";
    let angle = slider(ui, "Angle", help, apart_deg, SliderSpan::new(0.0, 180.0, 0), "°");
    let (ratio, cycle) = (first.length() / second.length(), first.length() + second.length());
    let help = "How much longer the first wind blows than the second.";
    let ratio = slider(ui, "Ratio", help, ratio, SliderSpan::new(0.2, 5.0, 1).curved(2.6), ": 1");
    let help = "How long the two seasons last together.";
    let cycle = gauge_slider(ui, "Cycle", help, cycle, Gauge::season_length(settings, [2.0, 600.0]));
    angle
        .map(|apart_deg| WindChange::SetAngle { apart_deg })
        .or(ratio.map(WindChange::SetRatio))
        .or(cycle.map(WindChange::SetCycle))
}

fn many_directions(ui: &mut Ui, settings: &Settings) -> Option<WindChange> {
    let seasons = &settings.wind.seasons;
    let help = "How many winds take turns. Changing it spreads them evenly round the compass.";
    let count = slider(ui, "Winds", help, seasons.len() as f64, SliderSpan::new(3.0, 8.0, 0), "");
    let gauge = Gauge::season_length(settings, [1.0, 300.0]);
    let length = gauge_slider(ui, "Each for", "How long each wind blows.", seasons[0].length(), gauge);
    let count = count.map(|count| WindChange::SetSeasonCount(count as usize));
    count.or(length.map(WindChange::SetSeasonLength))
}
