//! Follows a field, and each dune in it, from one snapshot to the next.

use super::domain::Domain;
use super::dunes::DuneShape;
use super::footprints::{RowRun, Topology};
use super::migration::shift;
use super::vector::{Vector, across, add, dot, length, scale, sub, unit, wrapped};
use super::{Analysis, Measurements, Migration, Snapshot};

/// Two dunes are linked when they overlap by this fraction of the smaller one's area.
const MIN_OVERLAP: f64 = 0.3;
/// If a dune's volume changes by more than this factor, its centre no longer gives a reliable speed.
const MAX_VOLUME_RATIO: f64 = 1.5;

/// Measures the snapshots of one run in order of step.
///
/// Dunes should move less than about half their spacing between snapshots. It starts afresh when the step goes back
/// or the lattice changes; use a new tracker for a new run.
#[derive(Default)]
pub struct Tracker {
    last: Option<TrackedSnapshot>,
}

/// What a tracker keeps from one snapshot.
struct TrackedSnapshot {
    analysis: Analysis,
    carried_per_cell: Option<f64>,
    /// The whole pattern's velocity, in cells per step. `velocities` has each dune's.
    velocity: Option<Vector>,
    velocities: Vec<Option<Vector>>,
    last_id: u64,
}

impl Tracker {
    /// As [`Snapshot::measure`], with sand flux, migration, lasting dune ids, speeds, mergers and calving.
    pub fn measure(&mut self, snapshot: &Snapshot) -> Measurements {
        let analysis = Analysis::of(snapshot);
        let count = analysis.shapes.len();
        let mut now = TrackedSnapshot {
            analysis,
            carried_per_cell: snapshot.carried_per_cell,
            velocity: None,
            velocities: vec![None; count],
            last_id: count as u64,
        };
        let is_same_run = |last: &TrackedSnapshot| {
            last.analysis.transform.domain == snapshot.domain && last.analysis.measurements.step <= snapshot.step
        };
        if let Some(last) = self.last.take().filter(is_same_run) {
            let steps = (snapshot.step - last.analysis.measurements.step) as f64;
            now.track_pattern(&last, steps);
            now.track_dunes(&last, steps);
        }
        self.last.insert(now).analysis.measurements.clone()
    }
}

impl TrackedSnapshot {
    fn track_pattern(&mut self, last: &Self, steps: f64) {
        let measured = &mut self.analysis.measurements;
        if steps == 0.0 {
            // A paused run keeps its rates.
            (self.velocity, measured.sand_flux) = (last.velocity, last.analysis.measurements.sand_flux);
        } else {
            let expected = scale(last.velocity.unwrap_or_default(), steps);
            let moved = measured.spectrum.as_ref().filter(|_| !measured.dunes.is_empty()).and_then(|spectrum| {
                shift(&last.analysis.transform, &self.analysis.transform, expected, spectrum.wavelength_cells)
            });
            self.velocity = moved.map(|moved| scale(moved, 1.0 / steps));
            measured.sand_flux =
                self.carried_per_cell.zip(last.carried_per_cell).map(|(now, then)| (now - then) / steps);
        }
        measured.migration = self.velocity.map(Migration::at);
    }

    fn track_dunes(&mut self, last: &Self, steps: f64) {
        let Analysis { measurements: measured, shapes, transform } = &mut self.analysis;
        let (before, earlier) = (&last.analysis.measurements, &last.analysis.shapes);
        let expected: Vec<Vector> =
            last.velocities.iter().map(|own| scale(own.or(self.velocity).unwrap_or_default(), steps)).collect();
        let (successors, predecessors) = match_dunes(earlier, &expected, shapes, transform.domain);
        (measured.mergers, measured.calvings, self.last_id) = (before.mergers, before.calvings, last.last_id);

        // A successor and a predecessor that point to each other are one dune. Any other link is a merger or a calving.
        let mut has_merged_or_calved = vec![false; shapes.len()];
        for (old, successor) in successors.iter().enumerate() {
            if let Some(successor) = successor.filter(|&successor| predecessors[successor] != Some(old)) {
                measured.mergers += 1;
                has_merged_or_calved[successor] = true;
            }
        }
        for (new, predecessor) in predecessors.iter().enumerate() {
            if let Some(sibling) =
                predecessor.and_then(|predecessor| successors[predecessor]).filter(|&successor| successor != new)
            {
                measured.calvings += 1;
                has_merged_or_calved[sibling] = true;
            }
        }
        for (new, dune) in measured.dunes.iter_mut().enumerate() {
            let Some(old) = predecessors[new].filter(|&old| successors[old] == Some(new)) else {
                self.last_id += 1;
                dune.id = self.last_id;
                continue;
            };
            dune.id = before.dunes[old].id;
            self.velocities[new] = if steps == 0.0 {
                last.velocities[old]
            } else {
                let moved = displacement(&earlier[old], &shapes[new], expected[old], transform.domain);
                moved.filter(|_| !has_merged_or_calved[new]).map(|moved| scale(moved, 1.0 / steps))
            };
            dune.speed_cells_per_step = self.velocities[new].map(length);
        }
    }
}

type Links = Vec<Option<usize>>;

/// Shifts each earlier dune by its expected move. Returns each earlier dune's successor (the later dune that it
/// overlaps most) and each later dune's predecessor.
fn match_dunes(earlier: &[DuneShape], expected: &[Vector], later: &[DuneShape], domain: Domain) -> (Links, Links) {
    let mut owners = vec![u32::MAX; domain.cell_count() + 1];
    for (shape, index) in later.iter().zip(0..) {
        shape.footprint.runs.iter().flat_map(RowRun::coords).for_each(|coords| owners[domain.cell(coords)] = index);
    }
    let (mut successors, mut predecessors) = (vec![(0, None); earlier.len()], vec![(0, None); later.len()]);
    let mut overlaps = vec![0_usize; later.len()];
    for (old, (shape, moved)) in earlier.iter().zip(expected).enumerate() {
        let [east, south] = domain.shortest(*moved).map(|cells| cells.clamp(-1e9, 1e9).round() as i32);
        let mut touched = Vec::new();
        for [x, y] in shape.footprint.runs.iter().flat_map(RowRun::coords) {
            let new = owners[domain.cell([x + east, y + south])] as usize;
            if let Some(overlap) = overlaps.get_mut(new) {
                touched.extend((*overlap == 0).then_some(new));
                *overlap += 1;
            }
        }
        for new in touched {
            let overlap = std::mem::take(&mut overlaps[new]);
            if overlap as f64 >= MIN_OVERLAP * shape.footprint.cell_count.min(later[new].footprint.cell_count) as f64 {
                successors[old] = successors[old].max((overlap, Some(new)));
                predecessors[new] = predecessors[new].max((overlap, Some(old)));
            }
        }
    }
    let links = |best: Vec<(usize, Option<usize>)>| best.into_iter().map(|(_, link)| link).collect();
    (links(successors), links(predecessors))
}

/// How far a dune's centre moved; `None` if that is not a reliable measure of the dune's movement.
fn displacement(from: &DuneShape, to: &DuneShape, expected: Vector, domain: Domain) -> Option<Vector> {
    if from.footprint.is_cut
        || to.footprint.is_cut
        || !(1.0 / MAX_VOLUME_RATIO..=MAX_VOLUME_RATIO).contains(&(to.volume / from.volume))
    {
        return None;
    }
    let deviation = sub(sub(to.centre, from.centre), expected);
    match (from.footprint.topology, to.footprint.topology) {
        (Topology::Bounded, Topology::Bounded) => Some(add(expected, domain.shortest(deviation))),
        (Topology::Ring(ring), Topology::Ring(later)) if dot(across(ring), later) == 0.0 => {
            // A ridge without ends has a position only across itself, which repeats each time it wraps round the
            // lattice.
            let (normal, spacing) = (unit(across(ring)), domain.cell_count() as f64 / length(ring));
            Some(scale(normal, dot(expected, normal) + wrapped(dot(deviation, normal), spacing)))
        }
        _ => None,
    }
}
