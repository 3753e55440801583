use super::*;
use crate::sim::{Dab, Season, Wind};

fn shortfalls_after(step: &Step, edits: &[Edit]) -> Vec<Shortfall> {
    let scene = step.scene.as_ref().unwrap();
    let mut run = scene.start().unwrap();
    edits.iter().for_each(|edit| run.edit(edit).unwrap());
    step.shortfalls(&scene.changes, &run)
}

#[test]
fn every_built_in_task_is_undone_at_first_and_done_by_its_action() {
    for name in names() {
        let mut run = Scenario::default().start().unwrap();
        for step in built_in(name).steps {
            run = step.scene.as_ref().map_or(run, |scene| scene.start().unwrap());
            let before = step.scene.clone().unwrap_or_else(|| run.scenario()).changes;
            assert_eq!(step.shortfalls(&before, &run).is_empty(), step.action.is_empty(), "{}", step.title);
            step.action.iter().for_each(|edit| run.edit(edit).unwrap());
            assert_eq!(step.shortfalls(&before, &run), [], "{}", step.title);
        }
    }
}

#[test]
fn an_unsteady_hand_does_a_task_and_a_wrong_change_does_not() {
    let mound = |tool, column| Edit::Brush(Dab::new(tool, [column, 50.0], 8.0));
    let seasons = |bearings: [f64; 2]| {
        Edit::Wind(Wind { seasons: bearings.map(|from_deg| Season::new(from_deg, 10)).into(), ..Wind::default() })
    };
    for (name, index, near, wrong) in [
        ("first-dune", 0, mound(Tool::AddSand, 42.0), mound(Tool::Mound, 90.0)),
        ("first-dune", 0, mound(Tool::Mound, 30.0), mound(Tool::Dig, 36.0)),
        ("cross-beds", 1, Edit::number("wind.from_deg", -255.0), Edit::number("wind.from_deg", 180.0)),
        ("plants", 0, Edit::number("plants.growth", 0.056), Edit::number("plants.growth", 0.1)),
        ("two-winds", 1, seasons([335.0, 205.0]), seasons([225.0, 315.0])),
        ("road", 1, mound(Tool::Rock, 20.0), Edit::number("wind.from_deg", 0.0)),
    ] {
        let step = &built_in(name).steps[index];
        assert_eq!([near, wrong].map(|edit| shortfalls_after(step, &[edit]).len()), [0, 1], "{name}");
    }
}

#[test]
fn the_scenes_own_brush_is_not_the_users_and_a_calm_may_be_made_either_way() {
    let mound = "brush = { tool = 'mound', at = [8, 8], radius_cells = 4 }";
    let lesson = Lesson::parse(&format!(
        "title = 'x'\n[[steps]]\ntitle = 'y'\nrun_steps = 1\naction = {{ {mound}, set.wind.strength = 0 }}\n\
         [steps.scene]\nlattice = {{ width = 32, height = 32 }}\nchanges = [{{ step = 0, {mound} }}]"
    ));
    let step = &lesson.unwrap().steps[0];
    let left = shortfalls_after(step, &[Edit::number("wind.speed_m_s", 1.0)]);
    assert_eq!(left, [Shortfall::Brush { tool: Tool::Mound, is_at_mark: false }]);
    assert_eq!(shortfalls_after(step, &step.action), []);
}
