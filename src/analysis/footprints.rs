//! The cells that each dune covers, unwrapped into one piece where the dune crosses periodic edges.

use std::ops::Range;

use super::basins::NO_DUNE;
use super::domain::Domain;
use super::vector::{Vector, across, dot};

/// Adjacent cells in one row. The coordinates are unwrapped, so they may lie past a periodic edge.
#[derive(Clone, Debug)]
pub(super) struct RowRun {
    pub columns: Range<i32>,
    pub row: i32,
}

impl RowRun {
    /// Each of its cells as (column, row).
    pub fn coords(&self) -> impl Iterator<Item = [i32; 2]> {
        self.columns.clone().map(|column| [column, self.row])
    }
}

/// Whether a dune joins up with itself across periodic edges.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Topology {
    /// It has ends.
    Bounded,
    /// A ridge that meets itself after this offset.
    Ring(Vector),
    /// A net that meets itself in two directions.
    Net,
}

impl Topology {
    fn with_ring(self, ring: Vector) -> Self {
        match self {
            Self::Bounded => Self::Ring(ring),
            Self::Ring(known) if dot(across(known), ring) == 0.0 => self,
            _ => Self::Net,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Footprint {
    pub runs: Vec<RowRun>,
    pub cell_count: usize,
    pub topology: Topology,
    /// Whether it touches an open edge.
    pub is_cut: bool,
    /// The fraction of its outline that touches other dunes.
    pub contact: f64,
}

/// Adjacent cells in one row that have the same owner, in coordinates that are not unwrapped.
struct OwnedRun {
    columns: Range<i32>,
    owner: u32,
    /// The offset that unwraps it into its footprint; `None` until the flood fill reaches it.
    offset: Option<[i32; 2]>,
}

/// One footprint for each connected set of cells that have the same owner.
pub(super) fn find_footprints(domain: Domain, owners: &[u32]) -> Vec<Footprint> {
    let mut rows: Vec<Vec<OwnedRun>> = owners.chunks(domain.sides[0]).map(owned_runs).collect();
    let mut footprints = Vec::new();
    for row in 0..rows.len() {
        for index in 0..rows[row].len() {
            if rows[row][index].offset.is_none() {
                footprints.push(flood_fill(domain, &mut rows, row, index));
            }
        }
    }
    footprints
}

fn owned_runs(owners: &[u32]) -> Vec<OwnedRun> {
    let mut end = 0;
    let runs = owners.chunk_by(|a, b| a == b).map(|run| {
        end += run.len() as i32;
        OwnedRun { columns: end - run.len() as i32..end, owner: run[0], offset: None }
    });
    runs.filter(|run| run.owner != NO_DUNE).collect()
}

fn flood_fill(domain: Domain, rows: &mut [Vec<OwnedRun>], row: usize, index: usize) -> Footprint {
    let [width, height] = domain.sides.map(|side| side as i32);
    let wrap_offsets: &[i32] = if domain.wraps[0] { &[-width, 0, width] } else { &[0] };
    let owner = rows[row][index].owner;
    rows[row][index].offset = Some([0; 2]);
    let mut stack = vec![(rows[row][index].columns.clone(), row as i32, [0; 2])];
    let mut footprint =
        Footprint { runs: Vec::new(), cell_count: 0, topology: Topology::Bounded, is_cut: false, contact: 0.0 };
    let (mut outline, mut shared) = (0, 0);
    while let Some((Range { start, end }, row, [east, south])) = stack.pop() {
        footprint.runs.push(RowRun { columns: start + east..end + east, row: row + south });
        footprint.cell_count += (end - start) as usize;
        footprint.is_cut |= domain.near_open_edge([start, row], 1) || domain.near_open_edge([end - 1, row], 1);
        outline += 2 * (end - start) + 2;
        for next_row in (row - 1..=row + 1).filter(|next| domain.wraps[1] || (0..height).contains(next)) {
            let inside = next_row.rem_euclid(height);
            let row_runs = &mut rows[inside as usize];
            for &wrap_offset in wrap_offsets {
                let first = row_runs.partition_point(|run| run.columns.end + wrap_offset < start);
                for run in row_runs[first..].iter_mut().take_while(|run| run.columns.start + wrap_offset <= end) {
                    let overlap = end.min(run.columns.end + wrap_offset) - start.max(run.columns.start + wrap_offset);
                    let touching = if next_row == row { i32::from(overlap == 0) } else { overlap };
                    if run.owner != owner {
                        shared += touching;
                        continue;
                    }
                    outline -= touching;
                    let offset = [east + wrap_offset, south + next_row - inside];
                    match run.offset {
                        None => stack.push((run.columns.clone(), inside, *run.offset.insert(offset))),
                        Some(known) if known == offset => {}
                        Some(known) => {
                            footprint.topology =
                                footprint.topology.with_ring([0, 1].map(|axis| f64::from(offset[axis] - known[axis])));
                        }
                    }
                }
            }
        }
    }
    Footprint { contact: f64::from(shared) / f64::from(outline.max(1)), ..footprint }
}
