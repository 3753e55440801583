//! The panels, driven as a user would drive them, over a real small desert and with no window.

mod files;
mod panels;
mod tools;
mod wandering;

use std::time::{Duration, Instant};

use bevy_egui::egui::{self, Key, Modifiers, PointerButton, Pos2, Rect};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::*;
use crate::live::{Order, Status};
use crate::scenario::Scenario;

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(90);

struct State {
    desert: Desert,
    preferences: Preferences,
    rig: Rig,
    panels: Panels,
    recorder: Recorder,
    block: Block,
}

struct Window(Harness<'static, State>);

impl std::ops::Deref for Window {
    type Target = State;

    fn deref(&self) -> &State {
        self.0.state()
    }
}

impl Window {
    /// Paused on a 96 by 96 field of barchans at step 0.
    fn open() -> Self {
        Self::open_with(egui::vec2(1280.0, 720.0), &[])
    }

    fn open_with(size: egui::Vec2, changes: &[&str]) -> Self {
        let small = ["lattice.width=96", "lattice.height=96"];
        let scenario = Scenario::preset("barchans").unwrap().with(small.iter().chain(changes)).unwrap();
        let state = State {
            desert: Desert::start(scenario.into(), 0, false).unwrap(),
            preferences: Preferences::default(),
            rig: Rig::default(),
            panels: Panels::default(),
            recorder: Recorder::default(),
            block: Block::default(),
        };
        let frame = |ui: &mut egui::Ui, State { desert, preferences, rig, panels, recorder, block }: &mut State| {
            desert.receive();
            block.follow(desert);
            draw(ui.ctx(), &mut Controls { desert, preferences, rig, panels, recorder, block, seconds: 1.0 });
        };
        let mut window = Self(Harness::builder().with_size(size).build_ui_state(frame, state));
        window.settle();
        window
    }

    fn wait_until(&mut self, what: &str, holds: impl Fn(&Self) -> bool) {
        let started = Instant::now();
        self.0.step();
        while !holds(self) {
            assert!(started.elapsed() < PATIENCE, "never saw that {what}");
            std::thread::sleep(Duration::from_millis(5));
            self.0.step();
        }
    }

    /// Waits for the desert to carry out every order, and for the panels to take their places.
    fn settle(&mut self) {
        self.0.run_steps(2);
        self.wait_until("the desert caught up", |window| window.desert.settled_status().is_some());
        self.0.run_steps(2);
    }

    fn status(&self) -> &Status {
        self.desert.status.as_ref().unwrap()
    }

    fn take_steps(&mut self, steps: u64) {
        let target = self.desert.step() + steps;
        self.0.state_mut().desert.order(Order::Promise { steps });
        self.wait_until("the steps were taken", |window| window.desert.step() == target);
    }

    fn shows(&self, words: &str) -> bool {
        self.0.query_all_by_label_contains(words).next().is_some()
    }

    fn rect(&self, control: &str) -> Rect {
        let pixels = self.0.ctx.data(|data| data.get_temp::<Rect>(egui::Id::new(("place", control))));
        pixels.unwrap_or_else(|| panic!("{control} was never shown")) / self.0.ctx.pixels_per_point()
    }

    /// `shares` are of the control's width and height.
    fn point(&self, control: &str, shares: [f32; 2]) -> Pos2 {
        self.rect(control).lerp_inside(shares)
    }

    fn click(&mut self, control: &str) {
        self.drag(&[self.rect(control).center()]);
    }

    fn drag(&mut self, path: &[Pos2]) {
        let button = |pos, pressed| egui::Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        self.0.hover_at(path[0]);
        self.0.step();
        self.0.event(button(path[0], true));
        path[1..].iter().for_each(|&point| self.0.hover_at(point));
        self.0.event(button(path[path.len() - 1], false));
        self.settle();
    }

    fn drag_in(&mut self, control: &str, from: [f32; 2], to: [f32; 2]) {
        let (from, to) = (self.point(control, from), self.point(control, to));
        self.drag(&[from, from.lerp(to, 0.5), to]);
    }

    fn press(&mut self, keys: &[Key]) {
        self.press_with(Modifiers::NONE, keys);
    }

    fn press_with(&mut self, modifiers: Modifiers, keys: &[Key]) {
        for &key in keys {
            self.0.key_press_modifiers(modifiers, key);
            self.0.run_steps(2);
        }
        self.settle();
    }
}
