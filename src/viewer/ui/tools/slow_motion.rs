//! Slow motion: plays back what the rules did to one slab after another, with a caption for each event.

use std::f32::consts::PI;

use bevy::math::Vec2;
use bevy_egui::egui::{Color32, Pos2, RichText, Shape, Stroke, Ui};

use super::hand::Hand;
use crate::sim::{Event, EventKind, Journey, ModelKind};
use crate::viewer::block::{Block, downwind};
use crate::viewer::camera::Rig;
use crate::viewer::desert::Desert;
use crate::viewer::job::Job;
use crate::viewer::ui::projector::Projector;
use crate::viewer::ui::theme::DARK;
use crate::viewer::ui::widgets::{button, toggle};

const POLLED_RADIUS_CELLS: f64 = 2.0;
const MOST_TRIES: u64 = 8;
const CELLS_IN_VIEW: f32 = 70.0;
/// A slab is a third of a cell high, and is drawn a little larger than life.
const SLAB_CELLS: [f32; 2] = [1.3, 0.45];
const HELD_ALOFT_CELLS: f32 = 1.2;
const ARC_PIECES: usize = 14;
const FOLLOWED: Color32 = Color32::from_rgb(255, 72, 112);
const OTHER: Color32 = Color32::from_rgb(255, 244, 214);

#[derive(Default)]
pub(super) struct SlowMotion {
    /// The field and the place where slabs are polled.
    place: Option<(usize, [f64; 2])>,
    polls: u64,
    request: Option<Job<Option<Journey>>>,
    events: Vec<Event>,
    /// The event that is playing, and how far through it is, 0 to 1.
    playing: usize,
    share: f32,
    is_by_hand: bool,
}

fn seconds_for(kind: EventKind) -> f32 {
    match kind {
        EventKind::Slid | EventKind::Refilled => 1.2,
        EventKind::Hop { .. } => 1.8,
        _ => 2.6,
    }
}

fn caption(kind: EventKind) -> String {
    let surface = |on_sand| if on_sand { "soft sand" } else { "hard ground" };
    match kind {
        EventKind::Calm => "No wind blows, so nothing is lifted.".into(),
        EventKind::Bare => "This cell is bare: there is nothing to lift.".into(),
        EventKind::Sheltered => {
            "Nothing is lifted: this cell is in a wind shadow, if only that of a single slab.".into()
        }
        EventKind::HeldByPlants => "Plants hold this slab down.".into(),
        EventKind::Lifted => "Pick-up: the wind lifts the top slab.".into(),
        EventKind::Refilled => "The hollow is too steep, so another slab slides into it.".into(),
        EventKind::Hop { cells } => {
            format!("Hop: it flies {cells:.0} cells downwind. From higher up, slabs fly farther.")
        }
        EventKind::Bounced { on_sand, chance } => {
            format!(
                "Bounce: on {} it had a {:.0}% chance of staying, but it goes on.",
                surface(on_sand),
                100.0 * chance
            )
        }
        EventKind::Landed { in_shadow: true, .. } => {
            "Landing: it falls into a wind shadow, large or small, where every slab stays.".into()
        }
        EventKind::Landed { on_sand, chance, .. } => {
            format!("Landing: on {} it had a {:.0}% chance of staying, and it does.", surface(on_sand), 100.0 * chance)
        }
        EventKind::Slid => "Avalanche: the pile is too steep here, so it slides down.".into(),
        EventKind::BlownOut => "It blows away over the edge, and the ledger counts it as removed.".into(),
    }
}

fn ground_of(block: &Block, cell: [usize; 2]) -> Vec2 {
    block.ground(cell.map(|part| part as f64))
}

/// Where the slab of `event` is when `share` of it has passed: over which ground, and at what height.
fn position(projector: &Projector, event: &Event, share: f32) -> (Vec2, f32) {
    let Projector { block, frame, .. } = projector;
    let (from, to) = (ground_of(block, event.from), ground_of(block, event.to));
    // Across a periodic edge it leaves on one side and comes in on the other.
    let way = block.shortest(from, to);
    let ground = block.wrap(from + way * share);
    let height = block.height(frame, from) + share * (block.height(frame, to) - block.height(frame, from));
    let lift = match event.kind {
        EventKind::Lifted => HELD_ALOFT_CELLS * share,
        EventKind::Hop { .. } => (0.8 + 0.22 * way.length()) * (PI * share).sin(),
        EventKind::BlownOut => 6.0 * share,
        _ => 0.0,
    };
    (ground, height + lift)
}

impl SlowMotion {
    pub fn play(
        &mut self,
        clicked: Option<Hand>,
        projectors: &[Projector],
        desert: &mut Desert,
        rig: &mut Rig,
        seconds: f32,
    ) {
        let field = clicked.map(|hand| hand.field).or(self.place.map(|(field, _)| field));
        let Some(projector @ Projector { block, .. }) = field.and_then(|field| projectors.get(field)) else { return };
        if desert.is_playing || desert.settings.model != ModelKind::Slab {
            *self = Self { is_by_hand: self.is_by_hand, ..Self::default() };
        }
        if let Some(hand) = clicked.filter(|_| desert.settings.model == ModelKind::Slab) {
            desert.set_playing(false);
            self.place = Some((hand.field, block.cell(hand.ground)));
            let from_deg = desert.settings.wind.at(desert.step(), desert.settings.seed).from_deg;
            let ahead = 0.2 * CELLS_IN_VIEW * downwind(from_deg);
            rig.look_at(projector.point(block.clamp(hand.ground + ahead)), Some(CELLS_IN_VIEW));
            self.events.clear();
            self.poll(desert);
        }
        if let Some(journey) = Job::finish(&mut self.request) {
            self.events = journey.ok().flatten().map(|journey| journey.events).unwrap_or_default();
            (self.playing, self.share) = (0, 0.0);
        }
        let Some(event) = self.events.get(self.playing) else { return };
        let at = ground_of(block, event.to);
        let is_in_view = projector.over(at, 0.0).is_some_and(|point| projector.rect.shrink(60.0).contains(point));
        if !is_in_view && rig.is_at_rest() {
            rig.look_at(projector.point(at), None);
        }
        self.share = (self.share + seconds.min(0.25) / seconds_for(event.kind)).min(1.0);
        if self.share == 1.0 && !self.is_by_hand {
            self.next(desert);
        }
    }

    fn poll(&mut self, desert: &mut Desert) {
        let Some((field, near)) = self.place else { return };
        // A poll that lifts nothing is shown now and then, since it teaches too, but never twice running if that can be helped.
        let tries = if self.events.len() > 1 { 1 } else { MOST_TRIES };
        let serials = self.polls..self.polls + tries;
        self.polls += tries;
        self.request = Some(desert.ask(field, move |run, reply| {
            let mut latest = None;
            for serial in serials {
                latest = run.simulation().trace(near, POLLED_RADIUS_CELLS, serial);
                if latest.as_ref().is_none_or(|journey| journey.events.len() > 1) {
                    break;
                }
            }
            reply.send(Ok(latest));
        }));
    }

    fn next(&mut self, desert: &mut Desert) {
        if self.playing + 1 < self.events.len() {
            (self.playing, self.share) = (self.playing + 1, 0.0);
        } else if self.request.is_none() {
            self.poll(desert);
        }
    }

    pub fn is_playing(&self) -> bool {
        self.place.is_some()
    }

    pub fn draw(&self, projector: &Projector) {
        let Some(event) = self.events.get(self.playing) else { return };
        if self.place.is_none_or(|(field, _)| field != projector.field) {
            return;
        }
        // Each event moves for the first part of its time, and rests while its caption is read.
        let share = (1.5 * self.share).min(1.0);
        let seen = |event: &Event, share: f32| {
            let (ground, height) = position(projector, event, share);
            projector.at_height(ground, height)
        };
        for (index, past) in
            self.events[..=self.playing].iter().enumerate().filter(|(_, past)| past.kind != EventKind::Refilled)
        {
            let until = if index == self.playing { share } else { 1.0 };
            let trail = (0..=ARC_PIECES).filter_map(|piece| seen(past, until * piece as f32 / ARC_PIECES as f32));
            for point in trail.filter(|_| past.from != past.to) {
                projector.painter.circle_filled(point, 1.8, DARK.text);
            }
        }
        projector.ring(ground_of(&projector.block, self.events[0].from), 1.0, DARK.text);
        if matches!(event.kind, EventKind::Bounced { .. } | EventKind::Landed { .. }) {
            projector.ring(ground_of(&projector.block, event.to), 1.0 + share, FOLLOWED);
        }
        match event.kind {
            EventKind::Calm | EventKind::Bare => {}
            EventKind::Refilled => {
                slab(projector, position(projector, event, share), OTHER);
                slab(projector, position(projector, &self.events[0], 1.0), FOLLOWED);
            }
            _ => slab(projector, position(projector, event, share), FOLLOWED),
        }
    }

    pub fn options(&mut self, ui: &mut Ui, desert: &mut Desert) {
        if desert.settings.model != ModelKind::Slab {
            return drop(
                ui.label("The continuum model has no slabs to follow. Choose the slab model in the Model tab."),
            );
        }
        let Some(kind) = self.events.get(self.playing).map(|event| event.kind) else {
            return drop(ui.label("Click the back of a dune. The desert pauses, and you follow one slab at a time."));
        };
        self.is_by_hand ^= toggle(ui, "Wait", "Stop after each event, until Next is pressed.", self.is_by_hand);
        if button(ui, "Next", "Go on to the next event. These slabs move on a copy, so your desert stays as it is.") {
            self.next(desert);
        }
        ui.label(RichText::new(format!("  {}", caption(kind))).size(15.0));
    }
}

/// A box with its top lit and its sides in shade.
fn slab(projector: &Projector, (ground, height): (Vec2, f32), colour: Color32) {
    let corners = [Vec2::new(-0.5, -0.5), Vec2::new(0.5, -0.5), Vec2::new(0.5, 0.5), Vec2::new(-0.5, 0.5)];
    let level = |height: f32| -> Option<Vec<Pos2>> {
        corners.iter().map(|&corner| projector.at_height(ground + SLAB_CELLS[0] * corner, height)).collect()
    };
    let (Some(base), Some(top)) = (level(height), level(height + SLAB_CELLS[1])) else { return };
    let edge = Stroke::new(1.0, DARK.panel);
    for (side, next) in
        (0..4).map(|side| (side, (side + 1) % 4)).filter(|&(side, next)| base[side].x > base[next].x + 1.0)
    {
        let face = vec![top[next], top[side], base[side], base[next]];
        projector.painter.add(Shape::convex_polygon(face, colour.lerp_to_gamma(Color32::BLACK, 0.35), Stroke::NONE));
    }
    projector.painter.add(Shape::convex_polygon(top, colour, edge));
}
