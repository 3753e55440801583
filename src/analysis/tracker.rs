//! Follows a field, and each dune in it, from one snapshot to the next.

use super::dunes::Body;
use super::footprints::{Reach, Strip};
use super::frame::Frame;
use super::migration::shift;
use super::vector::{Vector, across, add, dot, length, scale, sub, unit, wrapped};
use super::{Measurements, Migration, Snapshot, Survey};

/// Two dunes are related when they overlap by this share of the smaller.
const LEAST_OVERLAP: f64 = 0.3;
/// A dune whose volume changes by more than this factor has changed too much for its centre to give a speed.
const MOST_GROWTH: f64 = 1.5;

/// Measures the snapshots of one run in order of step.
///
/// Dunes should move less than about half their spacing between snapshots. It starts afresh when the step goes back
/// or the lattice changes; use a new tracker for a new run.
#[derive(Default)]
pub struct Tracker {
    last: Option<Seen>,
}

struct Seen {
    survey: Survey,
    carried_per_cell: Option<f64>,
    /// Of the whole pattern, and of each dune, in cells a step.
    velocity: Option<Vector>,
    velocities: Vec<Option<Vector>>,
    ids_given: u64,
}

impl Tracker {
    /// As [`Snapshot::measure`], with sand flux, migration, lasting dune ids, speeds, mergers and calving.
    pub fn measure(&mut self, snapshot: &Snapshot) -> Measurements {
        let survey = Survey::of(snapshot);
        let count = survey.bodies.len();
        let mut now = Seen {
            survey,
            carried_per_cell: snapshot.carried_per_cell,
            velocity: None,
            velocities: vec![None; count],
            ids_given: count as u64,
        };
        let is_same_run = |last: &Seen| {
            last.survey.transform.frame == snapshot.frame && last.survey.measurements.step <= snapshot.step
        };
        if let Some(last) = self.last.take().filter(is_same_run) {
            let steps = (snapshot.step - last.survey.measurements.step) as f64;
            now.follow_pattern(&last, steps);
            now.follow_dunes(&last, steps);
        }
        self.last.insert(now).survey.measurements.clone()
    }
}

impl Seen {
    fn follow_pattern(&mut self, last: &Self, steps: f64) {
        let measured = &mut self.survey.measurements;
        if steps == 0.0 {
            // A paused run keeps its rates.
            (self.velocity, measured.sand_flux) = (last.velocity, last.survey.measurements.sand_flux);
        } else {
            let expected = scale(last.velocity.unwrap_or_default(), steps);
            let moved = measured.spectrum.as_ref().filter(|_| !measured.dunes.is_empty()).and_then(|spectrum| {
                shift(&last.survey.transform, &self.survey.transform, expected, spectrum.wavelength_cells)
            });
            self.velocity = moved.map(|moved| scale(moved, 1.0 / steps));
            measured.sand_flux =
                self.carried_per_cell.zip(last.carried_per_cell).map(|(now, then)| (now - then) / steps);
        }
        measured.migration = self.velocity.map(Migration::at);
    }

    fn follow_dunes(&mut self, last: &Self, steps: f64) {
        let Survey { measurements: measured, bodies, transform } = &mut self.survey;
        let (before, earlier) = (&last.survey.measurements, &last.survey.bodies);
        let expected: Vec<Vector> =
            last.velocities.iter().map(|own| scale(own.or(self.velocity).unwrap_or_default(), steps)).collect();
        let (heirs, parents) = relate(earlier, &expected, bodies, transform.frame);
        (measured.mergers, measured.calvings, self.ids_given) = (before.mergers, before.calvings, last.ids_given);

        // An heir and a parent that name each other are one dune. Any other link is a merger or a calving.
        let mut is_upset = vec![false; bodies.len()];
        for (old, heir) in heirs.iter().enumerate() {
            if let Some(heir) = heir.filter(|&heir| parents[heir] != Some(old)) {
                measured.mergers += 1;
                is_upset[heir] = true;
            }
        }
        for (new, parent) in parents.iter().enumerate() {
            if let Some(sibling) = parent.and_then(|parent| heirs[parent]).filter(|&heir| heir != new) {
                measured.calvings += 1;
                is_upset[sibling] = true;
            }
        }
        for (new, dune) in measured.dunes.iter_mut().enumerate() {
            let Some(old) = parents[new].filter(|&old| heirs[old] == Some(new)) else {
                self.ids_given += 1;
                dune.id = self.ids_given;
                continue;
            };
            dune.id = before.dunes[old].id;
            self.velocities[new] = if steps == 0.0 {
                last.velocities[old]
            } else {
                let moved = travel(&earlier[old], &bodies[new], expected[old], transform.frame);
                moved.filter(|_| !is_upset[new]).map(|moved| scale(moved, 1.0 / steps))
            };
            dune.speed_cells_per_step = self.velocities[new].map(length);
        }
    }
}

type Links = Vec<Option<usize>>;

/// Moves each earlier dune as expected. Returns the later dune that each overlaps most, and the other way round.
fn relate(earlier: &[Body], expected: &[Vector], later: &[Body], frame: Frame) -> (Links, Links) {
    let mut owners = vec![u32::MAX; frame.cell_count() + 1];
    for (body, index) in later.iter().zip(0..) {
        body.footprint.strips.iter().flat_map(Strip::places).for_each(|place| owners[frame.cell(place)] = index);
    }
    let (mut heirs, mut parents) = (vec![(0, None); earlier.len()], vec![(0, None); later.len()]);
    let mut overlaps = vec![0_usize; later.len()];
    for (old, (body, moved)) in earlier.iter().zip(expected).enumerate() {
        let [east, south] = frame.shortest(*moved).map(|cells| cells.clamp(-1e9, 1e9).round() as i32);
        let mut touched = Vec::new();
        for [x, y] in body.footprint.strips.iter().flat_map(Strip::places) {
            let new = owners[frame.cell([x + east, y + south])] as usize;
            if let Some(overlap) = overlaps.get_mut(new) {
                touched.extend((*overlap == 0).then_some(new));
                *overlap += 1;
            }
        }
        for new in touched {
            let overlap = std::mem::take(&mut overlaps[new]);
            if overlap as f64 >= LEAST_OVERLAP * body.footprint.cell_count.min(later[new].footprint.cell_count) as f64 {
                heirs[old] = heirs[old].max((overlap, Some(new)));
                parents[new] = parents[new].max((overlap, Some(old)));
            }
        }
    }
    let links = |best: Vec<(usize, Option<usize>)>| best.into_iter().map(|(_, link)| link).collect();
    (links(heirs), links(parents))
}

/// How far a dune's centre moved, if that says how far the dune did.
fn travel(from: &Body, to: &Body, expected: Vector, frame: Frame) -> Option<Vector> {
    if from.footprint.is_cut
        || to.footprint.is_cut
        || !(1.0 / MOST_GROWTH..=MOST_GROWTH).contains(&(to.volume / from.volume))
    {
        return None;
    }
    let surprise = sub(sub(to.centre, from.centre), expected);
    match (from.footprint.reach, to.footprint.reach) {
        (Reach::Bounded, Reach::Bounded) => Some(add(expected, frame.shortest(surprise))),
        (Reach::Ring(ring), Reach::Ring(later)) if dot(across(ring), later) == 0.0 => {
            // A ridge without ends has a place only across itself, and that repeats with each of its turns.
            let (normal, spacing) = (unit(across(ring)), frame.cell_count() as f64 / length(ring));
            Some(scale(normal, dot(expected, normal) + wrapped(dot(surprise, normal), spacing)))
        }
        _ => None,
    }
}
