use super::*;
use crate::sim::{Layer, Simulation, Tool, Wind};

fn scenario(height: usize) -> Scenario {
    Scenario::preset("barchans")
        .unwrap()
        .with(["lattice.width=96".to_owned(), format!("lattice.height={height}")])
        .unwrap()
}

fn open(opening: impl Into<Opening>) -> LiveDesert {
    let desert = LiveDesert::spawn().unwrap();
    desert.order(Order::Restart(Box::new(opening.into())));
    desert
}

fn status_when(desert: &LiveDesert, holds: impl Fn(&Status) -> bool) -> Box<Status> {
    loop {
        desert.order(Order::Show);
        let next = |report| if let Report::Frames(status, _) = report { Some(status) } else { None };
        let status = desert.reports.iter().find_map(next).unwrap();
        if holds(&status) {
            return status;
        }
    }
}

fn take_steps(desert: &LiveDesert, steps: u64) -> Box<Status> {
    let target = field(desert, 0).steps_taken() + steps;
    desert.order(Order::Promise { steps });
    status_when(desert, |status| status.step == target)
}

fn field(desert: &LiveDesert, field: usize) -> Simulation {
    let (sender, receiver) = mpsc::channel();
    desert.order(Order::Lend { field, to: Box::new(move |run| sender.send(run.simulation().clone()).unwrap()) });
    receiver.recv().unwrap()
}

fn assert_same(watched: &Simulation, plain: &Simulation) {
    assert_eq!((watched.steps_taken(), watched.ledger()), (plain.steps_taken(), plain.ledger()));
    assert!(watched.layer(Layer::Surface) == plain.layer(Layer::Surface));
}

#[test]
fn watching_at_any_rate_leaves_the_desert_as_a_plain_run_would() {
    let edit = Edit::number("sand.depth", 4.0);
    let mut plain = scenario(1).start().unwrap();
    plain.advance(30);
    plain.edit(&edit).unwrap();
    plain.advance(30);

    for steps in [1, 5, 30] {
        let desert = open(scenario(1));
        desert.order(Order::Cut(Some(Cut { field: 0, ends: [[0.0, 0.0], [95.0, 0.0]] })));
        for _ in 0..60 / steps {
            if take_steps(&desert, steps).step == 30 {
                desert.order(Order::Edit(edit.clone()));
            }
        }
        assert_same(&field(&desert, 0), plain.simulation());
    }
}

#[test]
fn undo_and_redo_give_back_the_very_fields_and_their_ledgers() {
    let desert = open(scenario(64));
    take_steps(&desert, 20);
    let before = field(&desert, 0);
    desert.order(Order::Mark);
    desert.order(Order::Edit(Edit::Brush(Dab::new(Tool::Mound, [40.0, 30.0], 12.0))));
    take_steps(&desert, 15);
    let after = field(&desert, 0);
    assert!(after.ledger().added > 0.0);

    desert.order(Order::Jump(Jump::Undo));
    assert_same(&field(&desert, 0), &before);
    desert.order(Order::Jump(Jump::Redo));
    assert_same(&field(&desert, 0), &after);
}

#[test]
fn going_on_from_the_past_with_another_wind_is_as_if_the_future_had_not_been() {
    let (desert, turn) = (open(scenario(1)), Edit::number("wind.from_deg", 90.0));
    take_steps(&desert, 25);
    desert.order(Order::Mark);
    desert.order(Order::Edit(Edit::number("wind.strength", 2.0)));
    take_steps(&desert, 40);
    desert.order(Order::Jump(Jump::Undo));
    desert.order(Order::Edit(turn.clone()));
    let status = take_steps(&desert, 10);
    assert_eq!((status.timeline.last_step, status.scenario.settings.wind.strength), (35, 1.0));

    let mut plain = scenario(1).start().unwrap();
    plain.advance(25);
    plain.edit(&turn).unwrap();
    plain.advance(10);
    assert_same(&field(&desert, 0), plain.simulation());
}

#[test]
fn a_second_field_differs_in_its_one_setting_whatever_is_edited() {
    let difference = Difference { key: "wind.strength", value: 2.0 };
    let desert = open(Opening { difference: Some(difference), ..scenario(48).into() });
    desert.order(Order::Edit(Edit::Wind(Wind { from_deg: 200.0, ..Wind::default() })));
    desert.order(Order::Edit(Edit::number("wind.strength", 0.5)));
    take_steps(&desert, 20);
    for (side, strength) in [(0, "wind.strength=0.5"), (1, "wind.strength=2")] {
        let mut plain = scenario(48).with(["wind.from_deg=200", strength]).unwrap().start().unwrap();
        plain.advance(20);
        assert_same(&field(&desert, side), plain.simulation());
    }
}
