//! The ground that each dune covers, laid out in one piece even where it crosses periodic edges.

use std::ops::Range;

use super::basins::NOBODY;
use super::frame::Frame;
use super::vector::{Vector, across, dot};

/// Cells side by side in one row. Its place may lie past a periodic edge.
#[derive(Clone, Debug)]
pub(super) struct Strip {
    pub columns: Range<i32>,
    pub row: i32,
}

impl Strip {
    /// Each of its cells as (column, row).
    pub fn places(&self) -> impl Iterator<Item = [i32; 2]> {
        self.columns.clone().map(|column| [column, self.row])
    }
}

/// How a dune lies on a lattice that wraps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Reach {
    /// It has ends.
    Bounded,
    /// A ridge that meets itself after this move.
    Ring(Vector),
    /// A net that meets itself in two directions.
    Net,
}

impl Reach {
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
    pub strips: Vec<Strip>,
    pub cell_count: usize,
    pub reach: Reach,
    /// Whether it touches an open edge.
    pub is_cut: bool,
    /// The share of its outline that is against other dunes.
    pub contact: f64,
}

/// A strip inside the frame.
struct Piece {
    columns: Range<i32>,
    owner: u32,
    /// The move that joined it to its footprint, once it has been.
    moved: Option<[i32; 2]>,
}

/// One footprint for each joined set of cells that have the same owner.
pub(super) fn gather(frame: Frame, owners: &[u32]) -> Vec<Footprint> {
    let mut rows: Vec<Vec<Piece>> = owners.chunks(frame.sides[0]).map(pieces).collect();
    let mut footprints = Vec::new();
    for row in 0..rows.len() {
        for index in 0..rows[row].len() {
            if rows[row][index].moved.is_none() {
                footprints.push(flood(frame, &mut rows, row, index));
            }
        }
    }
    footprints
}

fn pieces(owners: &[u32]) -> Vec<Piece> {
    let mut end = 0;
    let runs = owners.chunk_by(|a, b| a == b).map(|run| {
        end += run.len() as i32;
        Piece { columns: end - run.len() as i32..end, owner: run[0], moved: None }
    });
    runs.filter(|piece| piece.owner != NOBODY).collect()
}

fn flood(frame: Frame, rows: &mut [Vec<Piece>], row: usize, index: usize) -> Footprint {
    let [width, height] = frame.sides.map(|side| side as i32);
    let laps: &[i32] = if frame.wraps[0] { &[-width, 0, width] } else { &[0] };
    let owner = rows[row][index].owner;
    rows[row][index].moved = Some([0; 2]);
    let mut waiting = vec![(rows[row][index].columns.clone(), row as i32, [0; 2])];
    let mut footprint =
        Footprint { strips: Vec::new(), cell_count: 0, reach: Reach::Bounded, is_cut: false, contact: 0.0 };
    let (mut outline, mut shared) = (0, 0);
    while let Some((Range { start, end }, row, [east, south])) = waiting.pop() {
        footprint.strips.push(Strip { columns: start + east..end + east, row: row + south });
        footprint.cell_count += (end - start) as usize;
        footprint.is_cut |= frame.near_open_edge([start, row], 1) || frame.near_open_edge([end - 1, row], 1);
        outline += 2 * (end - start) + 2;
        for next_row in (row - 1..=row + 1).filter(|next| frame.wraps[1] || (0..height).contains(next)) {
            let inside = next_row.rem_euclid(height);
            let pieces = &mut rows[inside as usize];
            for &lap in laps {
                let first = pieces.partition_point(|piece| piece.columns.end + lap < start);
                for piece in pieces[first..].iter_mut().take_while(|piece| piece.columns.start + lap <= end) {
                    let overlap = end.min(piece.columns.end + lap) - start.max(piece.columns.start + lap);
                    let touching = if next_row == row { i32::from(overlap == 0) } else { overlap };
                    if piece.owner != owner {
                        shared += touching;
                        continue;
                    }
                    outline -= touching;
                    let moved = [east + lap, south + next_row - inside];
                    match piece.moved {
                        None => waiting.push((piece.columns.clone(), inside, *piece.moved.insert(moved))),
                        Some(known) if known == moved => {}
                        Some(known) => {
                            footprint.reach =
                                footprint.reach.with_ring([0, 1].map(|axis| f64::from(moved[axis] - known[axis])));
                        }
                    }
                }
            }
        }
    }
    Footprint { contact: f64::from(shared) / f64::from(outline.max(1)), ..footprint }
}
