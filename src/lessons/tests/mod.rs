mod challenge;
mod task;

use super::*;

fn built_in(name: &str) -> Lesson {
    Lesson::parse(text(name).unwrap()).unwrap_or_else(|error| panic!("{name}: {error}"))
}

fn unexpected_outcomes(lesson: &Lesson) -> Vec<Vec<Outcome>> {
    let unexpected = |outcomes: Vec<Outcome>| outcomes.into_iter().filter(|outcome| !outcome.is_as_expected).collect();
    lesson.play().map(|outcomes| unexpected(outcomes.unwrap())).collect()
}

#[test]
fn every_built_in_lesson_meets_its_expectations() {
    std::thread::scope(|scope| {
        for name in names() {
            scope.spawn(move || {
                let unexpected_outcomes = unexpected_outcomes(&built_in(name));
                assert!(unexpected_outcomes.iter().all(Vec::is_empty), "{name}: {unexpected_outcomes:?}");
            });
        }
    });
}

#[test]
fn every_step_has_short_texts_and_an_expectation() {
    for step in names().flat_map(|name| built_in(name).steps) {
        let is_short = |text: &String, most_words| (1..=most_words).contains(&text.split_whitespace().count());
        // A challenge sets a goal in place of a question.
        let question = if step.is_scored() { &step.task } else { &step.question };
        let texts = [&step.text, question, &step.task, &step.explanation];
        assert!(texts.iter().all(|text| is_short(text, 45)), "{}", step.title);
        assert!(step.choices.iter().all(|choice| is_short(choice, 9)), "{}", step.title);
        assert!(step.readings.iter().any(ReadingSpec::has_expectation), "{}", step.title);
        assert_eq!(step.tool.is_some(), step.tool_radius_cells.is_some(), "{}", step.title);
    }
}

#[test]
fn the_wind_is_read_at_the_same_places_on_a_dune_at_any_bearing() {
    let lesson = |from_deg: u32| {
        let readings =
            ["wind_at_foot", "wind_at_top", "wind_behind"].map(|name| format!("{{label='',measure='{name}'}}"));
        format!(
            "title = 'T'\n[[steps]]\ntitle = 'S'\nrun_steps = 150\nreadings = [{}]\n[steps.scene]\nmodel = 'saltation'\n\
             wind.from_deg = {from_deg}\nlattice = {{ width = 64, height = 64, cell_m = 2 }}\n\
             sand = {{ depth = 0, start = 'mound', heap_height = 6, heap_radius_cells = 11 }}",
            readings.join(",")
        )
    };
    for from_deg in [270, 0, 140] {
        let percents: Vec<u32> =
            values(&lesson(from_deg)).iter().map(|value| value.replace('%', "").parse().unwrap()).collect();
        assert!(matches!(percents[..], [20..100, 115..250, 0..20]), "from {from_deg}: {percents:?}");
    }
}

const SMALL: &str = r#"title = "Small"
[[steps]]
title = "One"
text = """
  Two
  lines.

  And more."""
question = "Which?"
choices = ["This", "That"]
answer = 2
run_steps = 25
view.mark = [20, 24]
action.brush = { tool = "mound", at = [90, 24], radius_cells = 20 }
readings = [
    { label = "Dunes", measure = "dunes", at_least = 1 },
    { label = "Speed", measure = "speed", at_least = 1 },
    { label = "Height", measure = "height", when = "before" },
    { label = "Kind", measure = "type", expect = ["dome", "barchan"] },
]
[steps.scene]
lattice = { width = 96, height = 48, cell_m = 1 }
sand.depth = 0
"#;

fn values(toml: &str) -> Vec<String> {
    Lesson::parse(toml).unwrap().play().next().unwrap().unwrap().into_iter().map(|outcome| outcome.value).collect()
}

#[test]
fn a_user_who_does_something_else_is_told_what_was_really_measured() {
    let mut lesson = Lesson::parse(SMALL).unwrap();
    assert_eq!((lesson.steps[0].answer, &lesson.steps[0].text[..]), (1, "Two lines.\n\nAnd more."));
    assert_eq!(unexpected_outcomes(&lesson), [[]]);
    lesson.steps[0].action.clear();
    let found: Vec<String> = unexpected_outcomes(&lesson).concat().into_iter().map(|outcome| outcome.value).collect();
    assert_eq!(found, ["0", "no such dune", "none"]);
}

#[test]
fn values_are_in_metres_and_a_dune_is_followed_across_the_edge() {
    let numbers = |toml: &str| [1, 2].map(|at| values(toml)[at].split(' ').next().unwrap().parse::<f64>().unwrap());
    let [speed, height] = numbers(SMALL);
    // The mound is a cone 12 cells high, which smoothing blunts.
    assert!((10.0..12.0).contains(&height), "{height}");
    let [inland_speed, _] = numbers(&SMALL.replace("[90, 24]", "[30, 24]"));
    assert!((speed / inland_speed - 1.0).abs() < 0.15, "{speed} and {inland_speed}");
    let [tenfold_speed, tenfold_height] = numbers(&SMALL.replace("cell_m = 1", "cell_m = 10"));
    assert!((tenfold_speed - 10.0 * speed).abs() <= 5.0 && (tenfold_height - 10.0 * height).abs() <= 0.5);
}

#[test]
fn outcomes_do_not_depend_on_how_often_the_run_is_observed() {
    let lesson = Lesson::parse(SMALL).unwrap();
    let step = &lesson.steps[0];
    let mut run = step.scene.as_ref().unwrap().start().unwrap();
    run.edit(&step.action[0]).unwrap();
    let mut trial = Trial::begin(step, run.simulation());
    while !trial.is_over(run.simulation()) {
        run.advance(1);
        trial.measure_if_due(run.simulation());
    }
    assert_eq!(run.simulation().steps_taken(), 25);
    assert_eq!(Some(Ok(trial.outcomes())), lesson.play().next());
}

#[test]
fn errors_name_the_key_its_line_and_the_nearest_choice() {
    for (right, wrong, line, expected) in [
        ("question", "qestion", 9, "unknown key `qestion`; the nearest is `question`"),
        ("answer = 2", "answer = 3", 11, "answer = 3 is out of range (1 to 2)"),
        ("answer = 2", "", 2, "`answer` is missing"),
        ("[\"This\", \"That\"]", "[\"This\"]", 10, "choices must be a list of 2 to 6 texts"),
        ("run_steps = 25", "run_steps = 0", 12, "the nearest valid value is 1"),
        ("[20, 24]", "[20, 48]", 13, "mark = 48 is out of range (0 to 47)"),
        ("view.mark", "view.marc", 13, "the nearest is `mark`"),
        ("\"mound\"", "\"mund\"", 14, "the nearest is \"mound\""),
        ("[90, 24]", "[96, 24]", 14, "outside the lattice"),
        ("\"speed\"", "\"sped\"", 17, "the nearest is \"speed\""),
        ("\"speed\"", "\"beds_forward\"", 17, "needs a `section`"),
        ("\"speed\",", "\"speed\", when = 'before',", 17, "no value before"),
        ("\"speed\",", "\"speed\", at_most = 0,", 17, "can never pass"),
        ("\"dunes\",", "\"dunes\", dune = 2,", 16, "measured on the whole field"),
        ("\"type\"", "\"dunes\"", 19, "use `at_least` and `at_most`"),
        ("\"barchan\"", "\"barkan\"", 19, "the nearest is \"barchan\""),
        ("\"speed\"", "\"score\"", 17, "needs a `challenge`"),
        ("view.mark = [20, 24]", "view.overlay = 'slop'", 13, "the nearest is \"slope\""),
        ("sand.depth", "sand.dept", 23, "the nearest is `sand.depth`"),
        ("sand.depth = 0", "wind.record = 'a.csv'", 23, "wind.record names another file"),
        ("title = \"One\"", "title = One", 3, "not valid TOML"),
    ] {
        let error = Lesson::parse(&SMALL.replace(right, wrong)).unwrap_err().to_string();
        assert!(error.starts_with(&format!("line {line}: ")) && error.contains(expected), "{wrong}: {error}");
    }
    let error = |toml: &str| Lesson::parse(toml).unwrap_err().to_string();
    assert!(error(SMALL.split("[steps.scene]").next().unwrap()).contains("the first step must have one"));
    assert!(error("steps = 600").contains("not a lesson") && error("").contains("not a lesson"));
    assert!(text("rase").unwrap_err().to_string().contains("the nearest is `race`"));
}

#[test]
fn the_manual_lists_every_measure_and_its_example_holds() {
    let manual = include_str!("../../../docs/lessons.md");
    for measure in measures::MEASURES {
        assert!(manual.contains(&format!("`{}`", measure.name)), "{}", measure.name);
    }
    let example = manual.split("```toml").nth(1).and_then(|rest| rest.split("```").next()).unwrap();
    assert_eq!(unexpected_outcomes(&Lesson::parse(example).unwrap()), [[]]);
}
