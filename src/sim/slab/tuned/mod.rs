//! The slab model on many threads, with a result that does not depend on how many.
//!
//! A step shears the field into a sheet whose rows are wind lines, and cuts that into bands. Every other
//! band is swept at once, free to spill into the idle bands beside it; then the rest are. The few moves
//! that go farther are finished in a fixed order by one serial pass.

mod batch;
mod cells;
mod layout;
mod queue;
mod region;
mod sheet;
mod slopes;
mod strip;
mod tables;
mod word;

pub(super) use sheet::Sheet;

use rayon::prelude::*;

use self::cells::Cells;
use self::layout::{Layout, REACH_ROWS, Spot, along_of, row_of, spot};
use self::region::{Handover, Region};
use self::tables::{Neighbourhoods, SHADOW_BLOCK, Tables};
use self::word::{FLAGS, HEIGHT_SHIFT};
use super::field::SlabField;
use super::step::Sweep;
use super::{Counts, Step};
use crate::sim::simd::SimdLevel;

pub(super) fn run(field: &mut SlabField, sheet: &mut Sheet, step: &Step, simd: SimdLevel) -> Counts {
    Plan::new(step, simd).run(field, sheet)
}

/// What all regions share during a step.
struct Plan<'a> {
    step: &'a Step<'a>,
    simd: SimdLevel,
    layout: Layout<'a>,
    tables: Tables,
    neighbourhoods: Neighbourhoods,
    /// No word of the sheet is above this.
    highest: u16,
}

/// Region numbers for random streams: these two, and then the bands.
const LAYOUT_STREAM: u64 = 0;
const SERIAL_STREAM: u64 = 1;
const FIRST_BAND_STREAM: u64 = 2;

impl<'a> Plan<'a> {
    fn new(step: &'a Step, simd: SimdLevel) -> Self {
        let tables = Tables::new(step);
        let halo = tables.drops.len() * SHADOW_BLOCK;
        let layout = Layout::new(&step.lines, halo, tables.longest_hop(), &mut step.stream(0, LAYOUT_STREAM));
        let highest = (step.survey.highest_slabs as u16) << HEIGHT_SHIFT | FLAGS;
        Self { step, simd, neighbourhoods: Neighbourhoods::new(&layout), layout, tables, highest }
    }

    fn run(&mut self, field: &mut SlabField, sheet: &mut Sheet) -> Counts {
        sheet.load(field, &self.layout, self.simd);
        let (mut counts, mut sweeps) = (Counts::default(), self.step.sweeps());
        while let Some(sweep) = sweeps.next(counts.lifted, || sheet.sandy_cells(&self.layout)) {
            counts += self.sweep(sheet, sweep);
        }
        sheet.store(field, &self.layout, self.simd);
        counts
    }

    fn sweep(&mut self, sheet: &mut Sheet, sweep: Sweep) -> Counts {
        let arrivals: Vec<Spot> =
            self.step.arrivals(sweep).into_iter().map(|place| self.layout.spot_at(place)).collect();
        let mut counts = Counts { blown_in: arrivals.len() as u64, ..Counts::default() };
        let mut handovers = Vec::new();
        let (rows, banded) = (self.layout.rows, self.layout.regions > 0);
        if banded {
            let (end, tail) = (rows * self.layout.stride, self.layout.tail_rows() * self.layout.stride);
            counts += self.sweep_bands(sheet, sweep, 0, &arrivals, &mut handovers);
            sheet.refresh_halos(&self.layout);
            sheet.words.copy_within(..tail, end);
            counts += self.sweep_bands(sheet, sweep, 1, &arrivals, &mut handovers);
            sheet.words.copy_within(end.., 0);
            sheet.refresh_halos(&self.layout);
        }

        let cells = Cells::whole(self, &mut sheet.words, &sheet.ground, &sheet.cover);
        let mut serial = Region::new(cells, self.step.stream(sweep.number, SERIAL_STREAM));
        handovers.iter().for_each(|handover| serial.take_over(handover));
        match (banded, self.step.lines.cross_len == 1) {
            (true, _) => serial.sweep(0..0, 0.0, &[]),
            (false, true) => serial.sweep(REACH_ROWS..REACH_ROWS + 1, sweep.share, &arrivals),
            (false, false) => serial.sweep(0..rows, sweep.share, &arrivals),
        }
        counts += serial.counts;
        self.highest = serial.cells.highest;
        counts
    }

    /// Sweeps every other band, starting with the first or the second.
    fn sweep_bands(
        &mut self,
        sheet: &mut Sheet,
        sweep: Sweep,
        phase: usize,
        arrivals: &[Spot],
        handovers: &mut Vec<Handover>,
    ) -> Counts {
        let layout = &self.layout;
        let quarter_row = |region: usize, quarter: usize| layout.quarter_row(4 * region + 2 * phase + quarter);
        let mut rest = &mut sheet.words[quarter_row(0, 0) * layout.stride..];
        let parts: Vec<_> = (0..layout.regions)
            .filter_map(|region| {
                rest.split_off_mut(..(quarter_row(region, 4) - quarter_row(region, 0)) * layout.stride)
            })
            .collect();
        let outcomes: Vec<_> = parts
            .into_par_iter()
            .with_max_len(1)
            .enumerate()
            .map(|(region, words)| {
                let first_row = quarter_row(region, 0);
                let polled = quarter_row(region, 1) - first_row..quarter_row(region, 3) - first_row;
                let local = |&at: &Spot| spot(layout.wrap_row(row_of(at) as isize - first_row as isize), along_of(at));
                let arrivals: Vec<Spot> =
                    arrivals.iter().map(local).filter(|&at| polled.contains(&row_of(at))).collect();
                let stream = self.step.stream(sweep.number, FIRST_BAND_STREAM + (2 * region + phase) as u64);
                let mut region = Region::new(Cells::new(self, first_row, words, &sheet.ground, &sheet.cover), stream);
                region.sweep(polled, sweep.share, &arrivals);
                (region.counts, region.cells.highest, region.handover)
            })
            .collect();
        let mut total = Counts::default();
        for (counts, highest, handover) in outcomes {
            total += counts;
            self.highest = self.highest.max(highest);
            handovers.push(handover);
        }
        total
    }
}

/// Takes a step, and reports the shadow that its last slab would have met on each cell.
#[cfg(test)]
pub(super) fn shadow_after(field: &mut SlabField, settings: &crate::sim::Settings, number: u64) -> Vec<bool> {
    let (step, mut sheet) = (Step::new(field, settings, number), Sheet::default());
    let mut plan = Plan::new(&step, SimdLevel::best());
    plan.run(field, &mut sheet);
    let cells = Cells::whole(&plan, &mut sheet.words, &[], &[]);
    let spots = (0..field.sand.len()).map(|index| plan.layout.spot_at(step.lines.place(field.coordinates(index))));
    spots.map(|at| cells.in_shadow(&cells.indices(&[at; _]), 1).total() == 1).collect()
}
