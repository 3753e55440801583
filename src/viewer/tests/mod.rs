//! The panels, driven as a user would drive them, over a real small desert. There is no window, and no session thread.

mod caption;
mod faults;
mod files;
mod first_screen;
mod keeping;
mod panels;
mod pictures;
mod random_input;
mod rules;
mod tools;
mod views;

use std::sync::Mutex;
use std::time::{Duration, Instant};

use bevy::camera::RenderTargetInfo;
use bevy::ecs::system::RunSystemOnce;
use bevy::prelude::{
    App, Camera, IntoScheduleConfigs, MinimalPlugins, PostUpdate, Projection, Query, Resource, Time, TransformPlugin,
    UVec2, Virtual, World,
};
use bevy::time::TimeUpdateStrategy;
use bevy::window::RequestRedraw;
use bevy_egui::egui::{self, Key, Modifiers, PointerButton, Pos2, Rect};
use bevy_egui::{EguiContext, EguiPostUpdateSet, EguiPrimaryContextPass, PrimaryEguiContext};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::fields::{DrawnSurface, Field, Fields};
use super::preferences::Preferences;
use super::scene::Rig;
use super::session::{Driver, SessionDriver, Snapshot};
use crate::analysis::Measurements;
use crate::derived::Surface;
use crate::scenario::Scenario;
use crate::session::{Command, Event, Session};
use crate::sim::Ledger;

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(90);
/// The time that the session is told a tick takes. It is long enough for the timeline to keep every moment.
const TICK: Duration = Duration::from_millis(20);

/// Ticks the session within the frame, until its work is done. A slow one does so only in some frames.
struct InlineDriver {
    session: Mutex<Session>,
    frames_per_turn: u32,
    frames: u32,
    now: Duration,
}

impl Driver for InlineDriver {
    fn send(&mut self, commands: Vec<Command>) {
        commands.into_iter().for_each(|command| self.session.get_mut().unwrap().send(command));
    }

    fn receive(&mut self) -> Vec<Event> {
        let (session, mut events) = (self.session.get_mut().unwrap(), Vec::new());
        self.frames += 1;
        while self.frames.is_multiple_of(self.frames_per_turn) && session.has_work() {
            self.now += TICK;
            events.extend(session.tick(self.now));
        }
        events
    }

    fn is_idle(&self) -> bool {
        !self.session.lock().unwrap().has_work()
    }
}

/// Does for the cameras what Bevy's renderer would.
fn compute_cameras(cameras: Query<(&mut Camera, &mut Projection)>) {
    for (mut camera, mut projection) in cameras {
        camera.computed.target_info = Some(RenderTargetInfo { physical_size: UVec2::splat(4096), scale_factor: 1.0 });
        let size = camera.logical_viewport_size().unwrap();
        projection.update(size.x, size.y);
        camera.computed.clip_from_view = projection.get_clip_from_view();
    }
}

/// A frame lasts a second, so that the camera arrives at once. The fixed clock stands still until a test starts it.
fn app(mut session: Session, frames_per_turn: u32) -> App {
    let mut app = App::new();
    let run_egui_pass = |world: &mut World| world.run_schedule(EguiPrimaryContextPass);
    app.add_plugins((MinimalPlugins, TransformPlugin, super::interface_plugin))
        .add_message::<RequestRedraw>()
        .insert_resource(Snapshot(session.snapshot()))
        .insert_resource(SessionDriver(Box::new(InlineDriver {
            session: session.into(),
            frames_per_turn,
            frames: 0,
            now: Duration::ZERO,
        })))
        .insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_secs(1)))
        .add_systems(PostUpdate, (compute_cameras, run_egui_pass).chain().in_set(EguiPostUpdateSet::EndPass));
    app.world_mut().resource_mut::<Time<Virtual>>().pause();
    app.world_mut().spawn(PrimaryEguiContext);
    app
}

struct Window(Harness<'static, App>);

impl Window {
    /// Paused on a 96 by 96 field of barchans at step 0.
    fn open() -> Self {
        Self::open_with(&[])
    }

    fn open_with(changes: &[&str]) -> Self {
        Self::build(egui::vec2(1280.0, 720.0), changes, 1)
    }

    fn build(size: egui::Vec2, changes: &[&str], frames_per_turn: u32) -> Self {
        let small = ["lattice.width=96", "lattice.height=96"];
        let scenario = Scenario::preset("barchans").unwrap().with(small.iter().chain(changes)).unwrap();
        let frame = |ui: &mut egui::Ui, app: &mut App| {
            let world = app.world_mut();
            *world.query::<&mut EguiContext>().single_mut(world).unwrap().get_mut() = ui.ctx().clone();
            app.update();
        };
        let app = app(Session::new(scenario.into()).unwrap(), frames_per_turn);
        let mut window = Self(Harness::builder().with_size(size).build_ui_state(frame, app));
        window.settle();
        window
    }

    fn world(&mut self) -> &mut World {
        self.0.state_mut().world_mut()
    }

    fn get<R: Resource>(&self) -> &R {
        self.0.state().world().resource()
    }

    fn snapshot(&self) -> &Snapshot {
        self.get()
    }

    fn ledger(&self) -> Ledger {
        self.snapshot().first().ledger
    }

    fn surface(&self, index: usize) -> Option<&Surface> {
        let world = self.0.state().world();
        let mut fields = world.try_query::<(&Field, &DrawnSurface)>()?;
        fields.iter(world).find(|(field, _)| field.index == index).map(|(_, drawn)| &*drawn.surface)
    }

    /// Waits for the first field to be measured at its present step.
    fn measurements(&mut self) -> Measurements {
        let step = self.snapshot().step();
        let read = move |fields: Fields| fields.measurements(0).filter(|measured| measured.step == step).cloned();
        self.wait_until("the field was measured", |window| window.world().run_system_once(read).unwrap().is_some());
        self.world().run_system_once(read).unwrap().unwrap()
    }

    /// Jobs run on Bevy's task pools, so they take an unknown number of frames.
    fn wait_until(&mut self, what: &str, holds: impl Fn(&mut Self) -> bool) {
        let started = Instant::now();
        self.0.step();
        while !holds(self) {
            assert!(started.elapsed() < PATIENCE, "never saw that {what}");
            std::thread::yield_now();
            self.0.step();
        }
    }

    /// Waits for the session to carry out every command, for the result to be drawn, and for the panels to settle.
    fn settle(&mut self) {
        self.0.run_steps(2);
        self.wait_until("the desert caught up", |window| {
            let revision = window.snapshot().revision();
            let is_drawn = |index| window.surface(index).is_some_and(|surface| surface.field.revision == revision);
            window.get::<SessionDriver>().is_idle() && (0..window.snapshot().fields.len()).all(is_drawn)
        });
        self.0.run_steps(2);
    }

    fn send(&mut self, command: Command) {
        self.world().write_message(command);
        self.settle();
    }

    fn take_steps(&mut self, steps: u64) {
        self.send(Command::RunSteps(steps));
    }

    fn start_clock(&mut self) {
        self.world().resource_mut::<Time<Virtual>>().unpause();
    }

    fn shows(&self, words: &str) -> bool {
        self.0.query_all_by_label_contains(words).next().is_some()
    }

    fn rect(&self, control: &str) -> Rect {
        let pixels = self.0.ctx.data(|data| data.get_temp::<Rect>(egui::Id::new(("rect", control))));
        pixels.unwrap_or_else(|| panic!("{control} was never shown")) / self.0.ctx.pixels_per_point()
    }

    /// `shares` are of the control's width and height.
    fn point(&self, control: &str, shares: [f32; 2]) -> Pos2 {
        self.rect(control).lerp_inside(shares)
    }

    fn click(&mut self, control: &str) {
        self.drag(&[self.rect(control).center()]);
    }

    /// Picks `entry` from a drop-down menu.
    fn choose(&mut self, menu: &str, entry: &str) {
        self.click(menu);
        let entry = self.0.get_all_by_label(entry).last().unwrap().rect().center();
        self.drag(&[entry]);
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
