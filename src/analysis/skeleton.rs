//! Thins bands of cells to lines one cell wide, and follows those lines.

use super::domain::Domain;

/// A binary image, thinned to lines.
pub(super) struct Skeleton {
    domain: Domain,
    /// Has one extra entry, always false, for everything past an open edge.
    on: Vec<bool>,
    cells: Vec<usize>,
}

impl Skeleton {
    /// The mid-lines of the bands in `on`, without any branch or fragment shorter than `min_cells`.
    pub fn of(domain: Domain, mut on: Vec<bool>, min_cells: usize) -> Self {
        let cells = (0..on.len()).filter(|&cell| on[cell]).collect();
        on.push(false);
        let mut skeleton = Self { domain, on, cells };
        skeleton.thin();
        // Short branches are pruned first, so that the longer prong of a forked end is kept as the end of its line.
        for min_cells in [min_cells / 3, 2 * min_cells / 3, min_cells] {
            skeleton.prune(min_cells);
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
        let is_first_of_cluster = move |cell: usize| self.linked(cell).all(|other| other > cell || !is_fork(other));
        self.cells.iter().copied().filter(move |&cell| is_fork(cell) && is_first_of_cluster(cell))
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
        self.domain.neighbours(cell).into_iter().filter(|&neighbour| self.on[neighbour])
    }

    fn degree(&self, cell: usize) -> usize {
        self.linked(cell).count()
    }

    /// From `start` through `next` until an end, a fork, `start` again, or `max_cells` cells.
    fn follow(&self, start: usize, next: usize, max_cells: usize) -> Vec<usize> {
        let mut line = vec![start, next];
        while let [.., before, last] = line[..]
            && last != start
            && line.len() < max_cells
            && self.degree(last) == 2
            && let Some(onward) = self.linked(last).find(|&cell| cell != before)
        {
            line.push(onward);
        }
        line
    }

    fn prune(&mut self, min_cells: usize) {
        let branches = self.ends().filter_map(|end| Some(self.follow(end, self.linked(end).next()?, min_cells)));
        let mut to_remove: Vec<usize> = branches.filter(|branch| branch.len() < min_cells).flatten().collect();
        to_remove.retain(|&cell| self.degree(cell) <= 2);
        to_remove.extend(self.cells.iter().filter(|&&cell| self.degree(cell) == 0));
        to_remove.into_iter().for_each(|cell| self.on[cell] = false);
        self.cells.retain(|&cell| self.on[cell]);
    }

    /// Removes border cells from one side at a time, which can neither break a line nor open a ring (Rosenfeld 1975).
    fn thin(&mut self) {
        let removable: [bool; 256] = std::array::from_fn(is_removable);
        let pattern = |on: &[bool], cell: usize| {
            self.domain.neighbours(cell).iter().rev().fold(0, |bits, &neighbour| bits << 1 | usize::from(on[neighbour]))
        };
        // Only border cells whose neighbours have changed are tested again, once from each side.
        let mut tests_left = vec![0_u8; self.on.len()];
        let mut border: Vec<usize> =
            self.cells.iter().copied().filter(|&cell| pattern(&self.on, cell) != 255).collect();
        border.iter().for_each(|&cell| tests_left[cell] = 4);
        let mut peeled = Vec::new();
        for side in [0, 4, 2, 6].into_iter().cycle() {
            if border.is_empty() {
                break;
            }
            border.retain(|&cell| {
                let around = pattern(&self.on, cell);
                let is_removed = around >> side & 1 == 0 && removable[around];
                if is_removed {
                    peeled.push(cell);
                }
                tests_left[cell] = if is_removed { 0 } else { tests_left[cell] - 1 };
                tests_left[cell] > 0
            });
            peeled.iter().for_each(|&cell| self.on[cell] = false);
            for neighbour in peeled.drain(..).flat_map(|cell| self.domain.neighbours(cell)) {
                if self.on[neighbour] && std::mem::replace(&mut tests_left[neighbour], 4) == 0 {
                    border.push(neighbour);
                }
            }
        }
        self.cells.retain(|&cell| self.on[cell]);
    }
}

/// Whether a cell is not the end of a line, and its neighbours stay connected without it. `around` has one bit for each
/// neighbour, clockwise from north.
fn is_removable(around: usize) -> bool {
    let on = |neighbour: usize| around >> (neighbour % 8) & 1 == 1;
    let groups = [0, 2, 4, 6].into_iter().filter(|&side| !on(side) && (on(side + 1) || on(side + 2))).count();
    groups == 1 && around.count_ones() > 1
}
