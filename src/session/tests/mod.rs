mod keeping;
mod rules;

use std::sync::Arc;
use std::time::Duration;

use rand::{RngExt, SeedableRng};

use super::*;
use crate::lessons::Lesson;
use crate::scenario::Scenario;
use crate::sim::random::Stream;
use crate::sim::{Dab, Edit, Layer, Simulation, Tool, Value, Wind};

const FRAME: Duration = Duration::from_millis(20);

fn scenario(height: usize) -> Scenario {
    let size = ["lattice.width=96".to_owned(), format!("lattice.height={height}")];
    Scenario::preset("barchans").unwrap().with(size).unwrap()
}

fn depth(slabs: f64) -> Command {
    Command::Edit(Edit::number("sand.depth", slabs))
}

fn mound() -> Command {
    Command::Edit(Edit::Brush(Dab::new(Tool::Mound, [40.0, 30.0], 12.0)))
}

/// A session, the time that it is told, and what it has said.
struct Watcher {
    session: Session,
    now: Duration,
    tick_time: Duration,
    latest: Arc<SessionSnapshot>,
    events: Vec<Event>,
}

impl Watcher {
    fn of(scenario: Scenario) -> Self {
        let mut session = Session::new(scenario.into()).unwrap();
        Self { latest: session.snapshot(), session, now: Duration::ZERO, tick_time: FRAME, events: Vec::new() }
    }

    fn tick(&mut self) {
        self.now += self.tick_time;
        for event in self.session.tick(self.now) {
            match event {
                Event::Snapshot(snapshot) => self.latest = snapshot,
                other => self.events.push(other),
            }
        }
    }

    /// Queues all the commands, ticks until there is no work left, and returns the first field.
    fn run(&mut self, commands: impl IntoIterator<Item = Command>) -> Simulation {
        commands.into_iter().for_each(|command| self.session.send(command));
        while self.session.has_work() {
            self.tick();
        }
        self.latest.first().simulation().clone()
    }
}

#[track_caller]
fn assert_same(watched: &Simulation, plain: &Simulation) {
    assert_eq!((watched.steps_taken(), watched.ledger()), (plain.steps_taken(), plain.ledger()));
    assert!(watched.layer(Layer::Surface) == plain.layer(Layer::Surface), "the surfaces differ");
}

/// A plain run that makes each edit after its steps.
fn plain_run(scenario: &Scenario, edits: &[(u64, Edit)], last_steps: u64) -> Simulation {
    let mut run = scenario.start().unwrap();
    for (steps, edit) in edits {
        run.advance(*steps);
        run.edit(edit).unwrap();
    }
    run.advance(last_steps);
    run.into_simulation()
}

#[test]
fn watching_at_any_rate_leaves_the_desert_as_a_plain_run_would() {
    let plain = plain_run(&scenario(1), &[(30, Edit::number("sand.depth", 4.0))], 30);
    for (steps, tick_time) in itertools::iproduct!([1, 5, 30], [Duration::ZERO, FRAME]) {
        let mut watcher = Watcher { tick_time, ..Watcher::of(scenario(1)) };
        watcher.run([Command::SetCut(Some(Cut { field: 0, ends: [[0.0, 0.0], [95.0, 0.0]] }))]);
        for _ in 0..60 / steps {
            if watcher.run([Command::RunSteps(steps)]).steps_taken() == 30 {
                watcher.run([depth(4.0), Command::EndGesture]);
            }
        }
        assert_same(&watcher.run([]), &plain);
    }
}

#[test]
fn a_tick_is_bounded_and_an_edit_is_published_before_the_next_step() {
    let mut watcher = Watcher::of(scenario(64));
    watcher.session.send(Command::RunSteps(1_000_000));
    (0..3).for_each(|_| watcher.tick());
    let before = watcher.latest.clone();
    assert!((1..=128).contains(&before.step()) && before.is_behind);
    watcher.session.send(Command::ChangeWind(WindChange::Rotate { by_deg: 15.0 }));
    watcher.tick();
    assert_eq!((watcher.latest.step(), watcher.latest.settings().wind.from_deg), (before.step(), 285.0));
    assert_eq!(watcher.latest.revision().change_since(before.revision()), Some(ChangeKind::Edited));
    assert_eq!(before.settings().wind.from_deg, 270.0, "an earlier snapshot has changed");
}

#[test]
fn an_endless_stream_of_edits_does_not_stop_the_steps() {
    let mut watcher = Watcher::of(scenario(64));
    watcher.session.send(Command::RunSteps(1000));
    for _ in 0..10 {
        watcher.session.send(Command::ChangeWind(WindChange::Rotate { by_deg: 1.0 }));
        watcher.tick();
    }
    assert!(watcher.latest.step() >= 5);
}

#[test]
fn timed_steps_are_taken_only_while_playing_and_before_their_deadline() {
    let mut watcher = Watcher::of(scenario(64));
    let timed = |steps, ticks| Command::RunWithin { steps, time_limit: FRAME * ticks };
    assert_eq!(watcher.run([timed(5, 100)]).steps_taken(), 0);
    assert_eq!(watcher.run([Command::SetPlaying(true), timed(5, 100)]).steps_taken(), 5);
    assert!((6..200).contains(&watcher.run([timed(u64::MAX, 3)]).steps_taken()));
}

#[test]
fn undo_and_redo_give_back_the_very_fields_and_their_ledgers() {
    let mut watcher = Watcher::of(scenario(64));
    let before = watcher.run([Command::RunSteps(20)]);
    let after = watcher.run([mound(), mound(), Command::EndGesture, Command::RunSteps(15)]);
    assert!(after.ledger().added > 0.0);
    assert_same(&watcher.run([Command::Jump(Jump::Undo)]), &before);
    // A refused edit leaves the redo history.
    watcher.run([Command::Edit(Edit::number("wind.strength", -1.0))]);
    assert!(matches!(watcher.events[..], [Event::Refused(_)]));
    assert_same(&watcher.run([Command::Jump(Jump::Redo)]), &after);
}

#[test]
fn going_on_from_the_past_with_another_wind_is_as_if_the_future_had_not_been() {
    let (mut watcher, turn) = (Watcher::of(scenario(1)), Edit::number("wind.from_deg", 90.0));
    watcher.run([Command::RunSteps(25)]);
    watcher.run([Command::Edit(Edit::number("wind.strength", 2.0)), Command::EndGesture, Command::RunSteps(40)]);
    let field = watcher.run([Command::Jump(Jump::Undo), Command::Edit(turn.clone()), Command::RunSteps(10)]);
    assert_eq!((watcher.latest.timeline.last_step, watcher.latest.scenario().settings.wind.strength), (35, 1.0));
    assert_same(&field, &plain_run(&scenario(1), &[(25, turn)], 10));
    let profiles = watcher.latest.profiles.as_ref().unwrap();
    let depths_cells = Vec::from_iter(field.layer(Layer::Sand).cells().iter().map(|slabs| slabs * (1.0 / 3.0)));
    assert!(profiles.rows.len() == 36 && *profiles.rows[35] == depths_cells);
}

#[test]
fn a_second_field_differs_in_its_one_setting_whatever_is_edited() {
    let mut watcher = Watcher::of(scenario(48));
    watcher.run([
        Command::Restart(Restart::Compare(Some(Difference::Setting { key: "wind.strength", value: 2.0 }))),
        Command::Edit(Edit::Wind(Wind { from_deg: 200.0, ..Wind::default() })),
        Command::Edit(Edit::number("wind.strength", 0.5)),
        Command::RunSteps(20),
    ]);
    for (field, strength) in watcher.latest.fields.iter().zip(["wind.strength=0.5", "wind.strength=2"]) {
        assert_same(
            field.simulation(),
            &plain_run(&scenario(48).with(["wind.from_deg=200", strength]).unwrap(), &[], 20),
        );
    }
    assert_eq!(watcher.latest.fields.len(), 2);
}

#[test]
fn a_comparison_ends_when_the_new_model_has_no_such_constant() {
    let mut watcher = Watcher::of(scenario(48));
    watcher
        .run([Command::Restart(Restart::Compare(Some(Difference::Setting { key: "slab.shadow_deg", value: 30.0 })))]);
    assert_eq!(watcher.latest.fields.len(), 2);
    watcher.run([Command::Restart(Restart::Set("model", Value::Choice("continuum".into())))]);
    assert_eq!((watcher.latest.fields.len(), watcher.latest.difference()), (1, None));
}

#[test]
fn a_refused_restart_keeps_the_field_its_timeline_and_its_cut() {
    let mut watcher = Watcher::of(scenario(64));
    let before_mound = watcher.run([Command::RunSteps(20)]);
    let cut = Some(Cut { field: 0, ends: [[0.0, 30.0], [95.0, 30.0]] });
    let present = watcher.run([mound(), Command::EndGesture, Command::SetCut(cut), Command::RunSteps(10)]);
    let earlier = watcher.latest.clone();
    let mut unbuildable = scenario(64);
    unbuildable.settings.sand.depth = -1.0;
    for refused in [
        Command::Open(Box::new(unbuildable.into())),
        Command::Restart(Restart::Size { width: 0, height: 64 }),
        Command::Restart(Restart::Set("model", Value::Choice("mud".into()))),
        Command::Restart(Restart::Compare(Some(Difference::Setting { key: "wind.strength", value: 99.0 }))),
    ] {
        assert_same(&watcher.run([refused]), &present);
        assert!(matches!(std::mem::take(&mut watcher.events)[..], [Event::Refused(_)]));
        let now = &watcher.latest;
        assert!(!now.is_building && now.cut() == cut && now.scenario() == earlier.scenario());
        assert_eq!((now.timeline, now.revision()), (earlier.timeline, earlier.revision()));
    }
    assert_same(&watcher.run([Command::Jump(Jump::Undo)]), &before_mound);
}

#[test]
fn a_restart_is_announced_before_it_is_built_and_keeps_the_settings() {
    let mut watcher = Watcher::of(scenario(64));
    watcher.run([Command::Edit(Edit::number("wind.strength", 2.0)), mound(), Command::RunSteps(5)]);
    watcher.session.send(Command::Restart(Restart::AdvanceSeed(1)));
    watcher.tick();
    assert!(watcher.latest.is_building && watcher.latest.step() == 5);
    let mut wanted = scenario(64).with(["wind.strength=2"]).unwrap();
    wanted.settings.seed += 2;
    assert_same(&watcher.run([Command::Restart(Restart::AdvanceSeed(1))]), &plain_run(&wanted, &[], 0));
    assert!(!watcher.latest.is_building && watcher.latest.settings() == &wanted.settings);
}

#[test]
fn restarts_that_pile_up_are_built_once() {
    let mut watcher = Watcher::of(scenario(64));
    (0..5).for_each(|_| {
        watcher.session.send(Command::Restart(Restart::AdvanceSeed(1)));
        watcher.session.send(Command::EndGesture);
    });
    (0..2).for_each(|_| watcher.tick());
    assert!(!watcher.session.has_work() && watcher.latest.settings().seed == scenario(64).settings.seed + 5);
}

#[test]
fn choosing_what_is_chosen_already_keeps_the_field() {
    let mut watcher = Watcher::of(scenario(64));
    watcher.run([Command::RunSteps(5)]);
    let revision = watcher.latest.revision();
    // The second size takes back the first, which has been announced but not built.
    watcher.session.send(Command::Restart(Restart::Size { width: 512, height: 512 }));
    watcher.tick();
    watcher.run([
        Command::Restart(Restart::Size { width: 96, height: 64 }),
        Command::Restart(Restart::Set("model", Value::Choice("slab".into()))),
        Command::Edit(Edit::choice("lattice.edges", "periodic")),
    ]);
    assert!(watcher.latest.revision() == revision && !watcher.latest.is_building);
}

#[test]
fn scrubbing_back_keeps_the_present_when_a_field_is_over_half_the_cap() {
    // Plants triple the size of a copy, which takes it from a quarter of a megabyte to three quarters.
    let mut watcher = Watcher::of(scenario(256).with(["lattice.width=512"]).unwrap());
    watcher.run([Command::SetTimelineCap { megabytes: 1 }, Command::RunSteps(4)]);
    let present = watcher.run([Command::Edit(Edit::Sow), Command::EndGesture, Command::RunSteps(6)]);
    assert!(watcher.latest.first().run().memory_bytes() > 1 << 19);
    assert!(watcher.run([Command::Jump(Jump::To(0))]).steps_taken() <= 4);
    assert_eq!(watcher.latest.timeline.last_step, 10);
    assert_same(&watcher.run([Command::Jump(Jump::To(10))]), &present);
}

#[test]
fn a_drag_of_the_depth_gives_the_same_field_however_its_positions_arrive() {
    let turn = Edit::number("wind.from_deg", 250.0);
    let mut random = Stream::seed_from_u64(1);
    for model in ["model=slab", "model=continuum"] {
        let scenario = scenario(48).with([model]).unwrap();
        let plain = plain_run(&scenario, &[(20, turn.clone()), (0, Edit::number("sand.depth", 3.0))], 10);
        for _ in 0..8 {
            let mut watcher = Watcher::of(scenario.clone());
            watcher.run([Command::RunSteps(20)]);
            watcher.run([Command::SetPlaying(true), depth(1.0)]);
            // A slow window misses positions, and a slow session gets several at once.
            for position in [0.5, 0.0, 9.0, 5.0] {
                if random.random_bool(0.7) {
                    watcher.session.send(depth(position));
                }
                watcher.session.send(Command::RunWithin { steps: 2, time_limit: FRAME });
                (0..random.random_range(0..3)).for_each(|_| watcher.tick());
            }
            watcher.run([Command::Edit(turn.clone()), depth(3.0), Command::EndGesture, Command::SetPlaying(false)]);
            assert_same(&watcher.run([Command::RunSteps(10)]), &plain);
            // One edit is all that a saved field has to replay.
            assert_eq!(watcher.latest.first().run().scenario().changes.len(), 2);
        }
    }
}

#[test]
fn the_depth_setting_is_not_overwritten_by_the_sand_that_is_there() {
    let mut watcher = Watcher::of(scenario(64));
    watcher.run([depth(2.0), Command::EndGesture, mound(), Command::EndGesture]);
    let latest = &watcher.latest;
    assert_eq!((latest.settings().sand.depth, latest.scenario().settings.sand.depth), (2.0, 2.0));
    assert!(latest.first().mean_depth() > 2.1);
}

#[test]
fn a_panic_is_reported_and_the_session_goes_on_from_its_last_good_field() {
    let mut watcher = Watcher::of(scenario(64));
    let good = watcher.run([Command::SetPlaying(true), Command::PanicAtStep(30), Command::RunSteps(100)]);
    let [Event::Panicked(panic)] = &watcher.events[..] else { panic!("the panic was not reported") };
    assert_eq!(panic.to_string(), "a planted fault at step 30");
    assert!((20..30).contains(&good.steps_taken()) && !watcher.latest.is_playing);
    assert_same(&good, &plain_run(&scenario(64), &[], good.steps_taken()));
    assert_same(&watcher.run([Command::RunSteps(40 - good.steps_taken())]), &plain_run(&scenario(64), &[], 40));
    assert_eq!(watcher.run([Command::Jump(Jump::To(0))]).steps_taken(), 0);
}

#[test]
fn a_lesson_step_pauses_at_its_end_and_a_jump_interrupts_it() {
    let lesson = Lesson::parse(include_str!("../../../tests/fixtures/lesson.toml")).unwrap();
    let step = &lesson.steps[0];
    let mut watcher = Watcher::of(step.scene.clone().unwrap());
    let begin = || Command::RunLessonStep(Box::new(step.clone()));
    watcher.run([begin(), Command::Jump(Jump::To(0))]);
    assert!(matches!(std::mem::take(&mut watcher.events)[..], [Event::LessonInterrupted]));

    watcher.run(step.action.iter().cloned().map(Command::Edit).chain([Command::EndGesture]));
    let end = watcher.run([begin(), Command::RunWithin { steps: u64::MAX, time_limit: Duration::MAX }]);
    let [Event::LessonMeasured(outcomes)] = &watcher.events[..] else { panic!("nothing was measured") };
    assert_eq!(outcomes, &lesson.play().next().unwrap().unwrap());
    assert_eq!((end.steps_taken(), watcher.latest.is_playing), (step.run_steps, false));
}

#[test]
fn a_thread_gives_the_same_field_and_outlives_a_panic() {
    let thread = SessionThread::spawn(Session::new(scenario(64).into()).unwrap()).unwrap();
    let run = |commands: Vec<Command>| {
        thread.send(commands);
        let mut events = Vec::new();
        while !thread.is_idle() {
            events.extend(thread.receive());
            std::thread::yield_now();
        }
        events
    };
    let events = run(vec![Command::PanicAtStep(1), Command::RunSteps(50)]);
    assert!(events.iter().any(|event| matches!(event, Event::Panicked(_))));
    let Some(Event::Snapshot(last)) = run(vec![Command::RunSteps(50)]).pop() else { panic!("no snapshot came") };
    assert_same(last.first().simulation(), &plain_run(&scenario(64), &[], 50));
}
