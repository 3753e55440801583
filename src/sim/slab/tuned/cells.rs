//! The rows of the sheet that one region may touch, and what lies around a batch of cells in them.

use super::Plan;
use super::batch::{Batch, Lanes, each, gather};
use super::layout::{Layout, REACH_ROWS, Spot, along_of, neighbour_offsets, row_of, spot};
use super::slopes::Surroundings;
use super::tables::SHADOW_BLOCK;
use super::word::{FLAGS, VOID, height};
use crate::sim::slab::rules::BYTE;

/// Spots are counted from the region's first row.
pub(super) struct Cells<'a> {
    pub plan: &'a Plan<'a>,
    pub words: &'a mut [u16],
    pub ground: &'a [u16],
    pub cover: &'a [u8],
    /// No word is above this.
    pub highest: u16,
    /// Whether these are all the rows, so that moves may wrap round and none is handed over.
    pub whole: bool,
    first_row: usize,
    rows: usize,
}

impl<'a> Cells<'a> {
    /// `words` are the sheet's from `first_row` on, and `ground` and `cover` are the whole sheet's.
    pub fn new(plan: &'a Plan, first_row: usize, words: &'a mut [u16], ground: &'a [u16], cover: &'a [u8]) -> Self {
        let start = first_row * plan.layout.stride;
        Self {
            plan,
            rows: words.len() / plan.layout.stride,
            words,
            ground: ground.get(start..).unwrap_or_default(),
            cover: cover.get(start..).unwrap_or_default(),
            highest: plan.highest,
            whole: false,
            first_row,
        }
    }

    pub fn whole(plan: &'a Plan, words: &'a mut [u16], ground: &'a [u16], cover: &'a [u8]) -> Self {
        Self { whole: true, ..Self::new(plan, 0, &mut words[..plan.layout.rows * plan.layout.stride], ground, cover) }
    }

    #[inline(always)]
    pub fn indices(&self, spots: &Batch<Spot>) -> Batch<u32> {
        let (stride, halo) = (self.plan.layout.stride as u32, self.plan.layout.halo as u32);
        each(|lane| (spots[lane] >> 16).wrapping_mul(stride).wrapping_add(halo + (spots[lane] & 0xFFFF)))
    }

    #[inline(always)]
    pub fn contains(&self, at: Spot) -> bool {
        (at >> 16 < self.rows as u32) & (at & 0xFFFF < self.plan.layout.lines.along_len as u32)
    }

    /// The same cell, counted from the sheet's first row.
    pub fn on_sheet(&self, at: Spot) -> Spot {
        spot(self.plan.layout.wrap_row(self.first_row as isize + signed_row(at)), along_of(at))
    }

    /// Where a hop that left these rows came down: here after all, on another part of the sheet, or nowhere.
    pub fn follow(&self, at: Spot) -> Option<Result<Spot, Spot>> {
        let layout = &self.plan.layout;
        let landing = layout.follow(self.first_row as isize + signed_row(at), along_of(at) as isize)?;
        let row = layout.wrap_row(row_of(landing) as isize - self.first_row as isize);
        Some(if row < self.rows { Ok(spot(row, along_of(landing))) } else { Err(landing) })
    }

    /// Where each slab comes down after one hop, and the line steps of the first `count` together.
    #[inline(always)]
    pub fn hop(&self, spots: &Batch<Spot>, count: usize, dice: &Batch<u32>) -> (Batch<Spot>, u32) {
        let (tables, rules) = (&self.plan.tables, &self.plan.step.rules);
        let words = gather(self.words, &self.indices(spots), count);
        let last = tables.hops.len() as u16 - 1;
        let entries = each(|lane| u32::from(height(words[lane]).saturating_sub(tables.lowest_slabs).min(last)));
        let hops = gather(&tables.hops, &entries, count);
        let steps = each(|lane| (hops[lane] + dice[lane] % BYTE) / BYTE);
        let arrivals = each(|lane| {
            spots[lane].wrapping_add(steps[lane]).wrapping_add_signed(rules.swerve(dice[lane] / BYTE % BYTE) << 16)
        });
        (arrivals, steps.iter().sum())
    }

    /// Looks upwind from each cell, which costs less than keeping a shadow up to date.
    #[inline(always)]
    pub fn in_shadow(&self, indices: &Batch<u32>, count: usize) -> Lanes {
        let mut shaded = Batch::<bool>::default();
        let Some((&near, far)) = self.plan.tables.drops.split_first() else { return Lanes::default() };
        for (shaded, &index) in shaded.iter_mut().zip(indices).take(count) {
            let cells = &self.words[index as usize - SHADOW_BLOCK..][..=SHADOW_BLOCK];
            *shaded = shades(cells, &near, cells[SHADOW_BLOCK]);
        }
        if !far.is_empty() {
            for (shaded, &index) in shaded.iter_mut().zip(indices).take(count) {
                let word = self.words[index as usize];
                // Stop where even the highest cell would be too far away.
                let within_reach =
                    far.iter().take_while(|drops| word + (drops[SHADOW_BLOCK - 1] as u16) < self.highest);
                for (block, drops) in within_reach.enumerate() {
                    *shaded |= shades(&self.words[index as usize - (block + 2) * SHADOW_BLOCK..], drops, word);
                }
            }
        }
        Lanes::first(count).such_that(|lane| shaded[lane])
    }

    /// Reads the first `count` cells and their neighbours. Returns those at the rim, where some
    /// neighbours lie outside these rows or round an edge; only the whole sheet can read those.
    #[inline(always)]
    pub fn surround(&self, spots: &Batch<Spot>, indices: &Batch<u32>, count: usize, out: &mut Surroundings) -> Lanes {
        let (neighbourhoods, layout) = (&self.plan.neighbourhoods, &self.plan.layout);
        let (words, stride) = (&*self.words, layout.stride as isize);
        let inner_rows = self.rows.saturating_sub(2 * REACH_ROWS) as u32;
        let inner_cells = layout.lines.along_len.saturating_sub(2) as u32;
        let inner = Lanes::first(count).such_that(|lane| {
            ((spots[lane] >> 16).wrapping_sub(REACH_ROWS as u32) < inner_rows)
                & ((spots[lane] & 0xFFFF).wrapping_sub(1) < inner_cells)
        });
        for lane in inner {
            let (index, kind) = (indices[lane], neighbourhoods.kinds[along_of(spots[lane])]);
            let [back, on] = neighbourhoods.sides[usize::from(kind % 4)];
            out.kinds[lane] = kind;
            // SAFETY: off the rim a cell is two rows and one column inside `words`, and no offset goes
            // farther. These are the hottest loads of a step, and checking each would double their cost.
            #[expect(unsafe_code)]
            let word = |offset: isize| unsafe { *words.as_ptr().add(index as usize).offset(offset) };
            out.words[lane] = word(0);
            let offsets = [back, on, -stride, stride, back - stride, back + stride, on - stride, on + stride];
            for (around, offset) in out.around.iter_mut().zip(offsets) {
                around[lane] = word(offset);
            }
        }
        let rim = Lanes::first(count) & !inner;
        rim.for_each(|lane| self.surround_at_rim(spots[lane], lane, out));
        rim
    }

    #[cold]
    fn surround_at_rim(&self, at: Spot, lane: usize, out: &mut Surroundings) {
        let layout = &self.plan.layout;
        out.words[lane] = self.words[layout.index(at)];
        if self.whole {
            for (direction, around) in out.around.iter_mut().enumerate() {
                around[lane] = self.neighbour_at_rim(at, direction).map_or(VOID, |spot| self.words[layout.index(spot)]);
            }
        }
    }

    /// Only the whole sheet can answer this.
    pub fn neighbour_at_rim(&self, at: Spot, direction: usize) -> Option<Spot> {
        let layout: &Layout = &self.plan.layout;
        let (rows, cells) = *neighbour_offsets(layout.stairs(along_of(at))).get(direction)?;
        layout.follow(row_of(at) as isize + rows, along_of(at) as isize + cells)
    }

    /// The end of a periodic line is also the halo of the line that it leads into. A band leaves that to
    /// the next refresh; the whole sheet may be so small that it must not.
    pub fn copy_to_halos(&mut self, spots: impl Iterator<Item = Spot>) {
        let layout = &self.plan.layout;
        let len = layout.lines.along_len;
        for at in spots {
            let mut ahead = len;
            while ahead <= along_of(at) + layout.halo
                && let Some(start) = layout.follow(row_of(at) as isize, ahead as isize)
            {
                self.words[layout.index(start) + along_of(at) - ahead] = self.words[layout.index(at)];
                ahead += len;
            }
        }
    }
}

/// Whether any cell at the start of `upwind`, lowered by its `drops`, stands above `word`.
#[inline(always)]
fn shades(upwind: &[u16], drops: &[i16; SHADOW_BLOCK], word: u16) -> bool {
    let (upwind, floor) = (&upwind[..SHADOW_BLOCK], (word | FLAGS) as i16);
    let mut above = false;
    for cell in 0..SHADOW_BLOCK / 2 {
        let shade = |cell: usize| (upwind[cell] as i16).saturating_sub(drops[cell]);
        above |= shade(cell).max(shade(cell + SHADOW_BLOCK / 2)) > floor;
    }
    above
}

/// A swerve from row 0 wraps round to the top of the 16 bits.
fn signed_row(at: Spot) -> isize {
    isize::from(row_of(at) as i16)
}
