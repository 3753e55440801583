//! Compares both paths' shadows with one computed from the definition.

use rand::SeedableRng;

use super::desert;
use super::properties::any_desert;
use crate::sim::random::Stream;
use crate::sim::slab::field::SlabField;
use crate::sim::slab::reference::Reference;
use crate::sim::slab::rules::SHADOW_UNITS_PER_SLAB;
use crate::sim::slab::{SlabModel, StepContext, tuned};
use crate::sim::{Grid, start};

/// Follows a falling line downwind from every cell, and marks all that lies strictly below it.
fn brute_force_shadow(field: &SlabField, step: &StepContext) -> Vec<bool> {
    let mut shaded = vec![false; field.sand.len()];
    let floor = (0..shaded.len()).map(|index| field.surface(index)).min().unwrap() * SHADOW_UNITS_PER_SLAB;
    for caster in 0..shaded.len() {
        let mut coord = step.lines.wind_coord(field.coordinates(caster));
        let mut line = field.surface(caster) * SHADOW_UNITS_PER_SLAB - step.rules.shadow_drop[0];
        while let Some(next) = step.lines.downwind(coord, 1, 0).filter(|_| line > floor) {
            let index = field.index(step.lines.lattice_coords(next));
            shaded[index] |= field.surface(index) * SHADOW_UNITS_PER_SLAB < line;
            (coord, line) = (next, line - step.rules.shadow_drop[1]);
        }
    }
    shaded
}

#[test]
fn both_paths_match_the_brute_force_shadow() {
    for case in 0..150 {
        let mut settings = any_desert(&mut Stream::seed_from_u64(case));
        settings.ground.relief = settings.ground.relief.min(90.0);
        let mut field = SlabModel::new(&settings, &start::ground(&settings)).field;
        for number in 0..2 {
            let step = StepContext::new(&field, &settings, number);
            let mut reference = Reference::new(&mut field, &step);
            reference.run();
            let shadow = reference.shadow;
            let incremental: Vec<bool> = (0..field.sand.len()).map(|index| shadow.covers(&field, index)).collect();
            assert!(incremental == brute_force_shadow(&field, &step), "reference, case {case}");

            let looked_up = tuned::shadow_after(&mut field, &settings, number);
            assert!(looked_up == brute_force_shadow(&field, &step), "tuned, case {case}");
        }
    }
}

#[test]
fn a_wall_shades_as_far_as_fifteen_degrees_reach() {
    let settings = desert(100, 3, 0.0, 270.0, 1);
    let ground = Grid::from_fn(100, 3, |column, _| if column == 90 { 30.0 } else { 0.0 });
    let field = SlabModel::new(&settings, &|column, row| ground[(column, row)]).field;
    let shaded = brute_force_shadow(&field, &StepContext::new(&field, &settings, 0));
    // 30 slabs are 10 cells high, and 10 / tan 15° is 37.3 cells, round the periodic edge.
    let expected: Vec<bool> = (0..100).map(|column| !(28..=90).contains(&column)).collect();
    assert_eq!(shaded[..100], expected);
}
