//! Thins bands of cells to lines one cell wide, and follows those lines.

use super::frame::Frame;

/// Cells that are on, in a frame.
pub(super) struct Skeleton {
    frame: Frame,
    /// With a spare entry, never on, for all that is past an open edge.
    on: Vec<bool>,
    cells: Vec<usize>,
}

impl Skeleton {
    /// The mid-lines of the bands in `on`, without any twig or speck shorter than `least_cells`.
    pub fn of(frame: Frame, mut on: Vec<bool>, least_cells: usize) -> Self {
        let cells = (0..on.len()).filter(|&cell| on[cell]).collect();
        on.push(false);
        let mut skeleton = Self { frame, on, cells };
        skeleton.thin();
        // Short twigs go first, so that the longer prong of a forked end is kept as the end of its line.
        for least_cells in [least_cells / 3, 2 * least_cells / 3, least_cells] {
            skeleton.prune(least_cells);
            skeleton.thin();
        }
        skeleton
    }

    /// The cells where a line stops.
    pub fn ends(&self) -> impl Iterator<Item = usize> {
        self.cells.iter().copied().filter(|&cell| self.degree(cell) == 1)
    }

    /// One cell for each place where lines meet.
    pub fn forks(&self) -> impl Iterator<Item = usize> {
        let is_fork = |cell: usize| self.degree(cell) > 2;
        let leads = move |cell: usize| self.linked(cell).all(|other| other > cell || !is_fork(other));
        self.cells.iter().copied().filter(move |&cell| is_fork(cell) && leads(cell))
    }

    /// Each line from an end or fork to the next, and each ring from a cell back to itself.
    pub fn lines(&self) -> Vec<Vec<usize>> {
        let mut followed = vec![false; self.on.len()];
        let mut lines = Vec::new();
        let (plain, nodes): (Vec<usize>, Vec<usize>) = self.cells.iter().partition(|&&cell| self.degree(cell) == 2);
        for start in nodes.into_iter().chain(plain) {
            for next in self.linked(start) {
                if !followed[start] && !followed[next] && self.degree(next) == 2 {
                    let line = self.follow(start, next, usize::MAX);
                    line.iter().filter(|&&cell| self.degree(cell) == 2).for_each(|&cell| followed[cell] = true);
                    lines.push(line);
                }
            }
        }
        lines
    }

    fn linked(&self, cell: usize) -> impl Iterator<Item = usize> {
        self.frame.neighbours(cell).into_iter().filter(|&neighbour| self.on[neighbour])
    }

    fn degree(&self, cell: usize) -> usize {
        self.linked(cell).count()
    }

    /// From `start` through `next` until an end, a fork, `start` again, or `most` cells.
    fn follow(&self, start: usize, next: usize, most: usize) -> Vec<usize> {
        let mut line = vec![start, next];
        while let [.., before, last] = line[..]
            && last != start
            && line.len() < most
            && self.degree(last) == 2
            && let Some(onward) = self.linked(last).find(|&cell| cell != before)
        {
            line.push(onward);
        }
        line
    }

    fn prune(&mut self, least_cells: usize) {
        let twigs = self.ends().filter_map(|end| Some(self.follow(end, self.linked(end).next()?, least_cells)));
        let mut doomed: Vec<usize> = twigs.filter(|twig| twig.len() < least_cells).flatten().collect();
        doomed.retain(|&cell| self.degree(cell) <= 2);
        doomed.extend(self.cells.iter().filter(|&&cell| self.degree(cell) == 0));
        doomed.into_iter().for_each(|cell| self.on[cell] = false);
        self.cells.retain(|&cell| self.on[cell]);
    }

    /// Peels one side at a time, which can neither break a line nor open a ring (Rosenfeld 1975).
    fn thin(&mut self) {
        let removable: [bool; 256] = std::array::from_fn(is_removable);
        let pattern = |on: &[bool], cell: usize| {
            self.frame.neighbours(cell).iter().rev().fold(0, |bits, &neighbour| bits << 1 | usize::from(on[neighbour]))
        };
        // Only cells on a rim that has changed are looked at again.
        let mut waiting = vec![0_u8; self.on.len()];
        let mut rim: Vec<usize> = self.cells.iter().copied().filter(|&cell| pattern(&self.on, cell) != 255).collect();
        rim.iter().for_each(|&cell| waiting[cell] = 4);
        let mut peeled = Vec::new();
        for side in [0, 4, 2, 6].into_iter().cycle() {
            if rim.is_empty() {
                break;
            }
            rim.retain(|&cell| {
                let around = pattern(&self.on, cell);
                let goes = around >> side & 1 == 0 && removable[around];
                if goes {
                    peeled.push(cell);
                }
                waiting[cell] = if goes { 0 } else { waiting[cell] - 1 };
                waiting[cell] > 0
            });
            peeled.iter().for_each(|&cell| self.on[cell] = false);
            for neighbour in peeled.drain(..).flat_map(|cell| self.frame.neighbours(cell)) {
                if self.on[neighbour] && std::mem::replace(&mut waiting[neighbour], 4) == 0 {
                    rim.push(neighbour);
                }
            }
        }
        self.cells.retain(|&cell| self.on[cell]);
    }
}

/// Whether a cell is no end, and its neighbours, one bit each clockwise from north, stay joined without it.
fn is_removable(around: usize) -> bool {
    let on = |neighbour: usize| around >> (neighbour % 8) & 1 == 1;
    let groups = [0, 2, 4, 6].into_iter().filter(|&side| !on(side) && (on(side + 1) || on(side + 2))).count();
    groups == 1 && around.count_ones() > 1
}
