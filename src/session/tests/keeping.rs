//! What outlasts the end of a comparison, and of a session.

use super::*;
use crate::sim::ModelKind;

const STRONGER: Difference = Difference::Setting { key: "wind.strength", value: 2.0 };

fn comparing(height: usize, difference: Difference) -> Watcher {
    let mut watcher = Watcher::of(scenario(height));
    watcher.run([Command::Restart(Restart::Compare(Some(difference)))]);
    watcher
}

#[test]
fn either_field_of_a_comparison_goes_on_alone_with_its_past_its_cut_and_its_settings() {
    for (field, strength) in ["wind.strength=1", "wind.strength=2"].into_iter().enumerate() {
        let (mut watcher, alone) = (comparing(48, STRONGER), scenario(48).with([strength]).unwrap());
        watcher.run([Command::SetCut(Some(Cut { field, ends: [[0.0, 30.0], [95.0, 30.0]] })), Command::RunSteps(20)]);
        watcher.run([depth(4.0), Command::EndGesture, Command::RunSteps(10)]);
        let before = watcher.latest.clone();
        watcher.run([Command::KeepField(field)]);
        let [old, new] = [&before, &watcher.latest].map(|snapshot| snapshot.cross_section.as_ref().unwrap());
        assert!(old.strata.beds() == new.strata.beds() && new.cut.field == 0);
        assert_eq!(watcher.latest.revision().changed_at_least(ChangeKind::Jumped, before.revision()), field == 1);
        assert!(watcher.latest.timeline.bytes <= before.timeline.bytes / 2);

        let edits = [(20, Edit::number("sand.depth", 4.0))];
        assert_same(&watcher.run([Command::RunSteps(10)]), &plain_run(&alone, &edits, 20));
        assert_same(&watcher.run([Command::Jump(Jump::Undo)]), &plain_run(&alone, &[], 20));
        assert_eq!((watcher.latest.fields.len(), watcher.latest.difference()), (1, None));
        let restarted = watcher.run([Command::Restart(Restart::Unchanged), Command::RunSteps(5)]);
        assert_same(&restarted, &plain_run(&alone, &[], 5));
    }
}

#[test]
fn a_field_under_other_rules_is_kept_with_its_own_steps_even_while_looking_back() {
    let mut watcher = comparing(1, Difference::Rules(ModelKind::PHYSICAL));
    watcher.run([Command::RunSteps(12)]);
    let last = watcher.latest.fields[1].simulation().clone();
    watcher.run([Command::Jump(Jump::To(8))]);
    let shown = watcher.latest.fields[1].simulation().clone();
    assert_same(&watcher.run([Command::KeepField(1)]), &shown);
    assert_eq!(watcher.latest.timeline.last_step, last.steps_taken());
    assert_same(&watcher.run([Command::Jump(Jump::To(u64::MAX))]), &last);
    assert_eq!(watcher.run([Command::Jump(Jump::To(0))]).steps_taken(), 0);
    assert_eq!(watcher.run([Command::Restart(Restart::Unchanged)]).settings().model, ModelKind::PHYSICAL);
    assert!(watcher.events.is_empty());
}

#[test]
fn a_cut_through_the_field_that_goes_is_closed_and_a_second_press_does_nothing() {
    let mut watcher = comparing(48, STRONGER);
    watcher.run([Command::SetCut(Some(Cut { field: 1, ends: [[0.0, 30.0], [95.0, 30.0]] })), Command::KeepField(0)]);
    let revision = watcher.latest.revision();
    watcher.run([Command::KeepField(1), Command::KeepField(0)]);
    assert_eq!((watcher.latest.cut(), watcher.latest.revision()), (None, revision));
}

#[test]
fn a_reopened_field_has_its_cut_and_its_beds_through_undo_and_a_second_save_but_not_a_restart() {
    let [open, elsewhere] = [30.0, 10.0].map(|row| Some(Cut { field: 0, ends: [[0.0, row], [95.0, row]] }));
    let beds = |watcher: &Watcher| watcher.latest.cross_section.as_ref().unwrap().strata.beds().to_vec();
    let reopened = |Watcher { latest, .. }: &Watcher| {
        let (scenario, run) = (latest.scenario().clone(), Some(latest.first().run().clone()));
        let mut session = Session::new(Opening { scenario, run, strata: latest.strata() }).unwrap();
        Watcher { latest: session.snapshot(), session, now: Duration::ZERO, tick_time: FRAME, events: Vec::new() }
    };
    let mut first = Watcher::of(scenario(48));
    first.run([depth(6.0), Command::EndGesture, Command::SetCut(open), Command::RunSteps(101)]);
    let mut second = reopened(&first);
    assert!(beds(&first).len() > 15 && beds(&second) == beds(&first));
    second.run([mound(), Command::EndGesture, Command::RunSteps(8)]);
    second.run([Command::Jump(Jump::Undo)]);
    assert!(beds(&second) == beds(&first));

    second.run([Command::SetCut(None), Command::RunSteps(8)]);
    let mut third = reopened(&second);
    assert_eq!(third.latest.cut(), None);
    third.run([Command::SetCut(elsewhere)]);
    assert!(beds(&third).iter().filter(|bed| bed.step < 101 && bed.from_deg == Some(270.0)).count() > 15);
    third.run([Command::Restart(Restart::Unchanged)]);
    assert_eq!(beds(&third).len(), 1);
}
