//! Copies of the desert's past, within a cap on memory. Scrubbing, undo and redo all move among them.

pub(crate) const DEFAULT_TIMELINE_MB: usize = 512;
/// However small they are, more moments than this would not be told apart on a slider.
const MAX_MOMENTS: usize = 1024;
/// Only this many of the latest gestures can be undone.
const MAX_UNDO_POINTS: usize = 100;

struct Moment<T> {
    state: T,
    step: u64,
    bytes: usize,
    /// Whether a gesture began here.
    is_undo_point: bool,
}

/// What is needed to draw the timeline and its buttons.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct TimelineStatus {
    pub first_step: u64,
    pub last_step: u64,
    pub can_undo: bool,
    pub can_redo: bool,
    pub bytes: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Jump {
    /// To the kept moment that is nearest to this step.
    To(u64),
    /// To the nearest kept moment that is at least this many steps later, or earlier if it is negative.
    By(i64),
    Undo,
    Redo,
}

pub(super) struct Timeline<T> {
    /// Oldest first. While looking back, the last is the present.
    moments: Vec<Moment<T>>,
    /// The moment that is shown, while looking back.
    shown: Option<usize>,
    cap_bytes: usize,
}

impl<T> Default for Timeline<T> {
    fn default() -> Self {
        Self { moments: Vec::new(), shown: None, cap_bytes: DEFAULT_TIMELINE_MB << 20 }
    }
}

impl<T: Clone> Timeline<T> {
    pub fn set_cap(&mut self, cap_bytes: usize) {
        self.cap_bytes = cap_bytes;
        self.thin();
    }

    pub fn clear(&mut self) {
        (self.moments, self.shown) = (Vec::new(), None);
    }

    /// The step of the latest moment.
    pub fn last_step(&self) -> Option<u64> {
        self.moments.last().map(|moment| moment.step)
    }

    /// The moments up to the one that is shown, oldest first.
    pub fn past(&self) -> impl Iterator<Item = &T> {
        self.moments[..self.shown.map_or(self.moments.len(), |shown| shown + 1)].iter().map(|moment| &moment.state)
    }

    /// Keeps `state` as the latest moment, unless the cap has no room for two of its size.
    pub fn keep(&mut self, step: u64, bytes: usize, is_undo_point: bool, state: T) {
        self.discard_future();
        if bytes <= self.cap_bytes / 2 {
            self.moments.push(Moment { state, step, bytes, is_undo_point });
            self.thin();
        }
    }

    /// Replaces each moment by the state, step and bytes that `convert` gives. The first that it refuses is dropped
    /// with all after it, and must be later than the one that is shown.
    pub fn convert(&mut self, mut convert: impl FnMut(&T) -> Option<(T, u64, usize)>) {
        let converted = std::mem::take(&mut self.moments).into_iter().map_while(|moment| {
            let (state, step, bytes) = convert(&moment.state)?;
            Some(Moment { state, step, bytes, is_undo_point: moment.is_undo_point })
        });
        let shown = self.shown.take();
        self.moments = converted.collect();
        self.shown = shown.filter(|&shown| shown < self.moments.len());
    }

    /// Discards the redo history: whatever came after the moment that is shown.
    pub fn discard_future(&mut self) {
        if let Some(shown) = self.shown.take() {
            self.moments.truncate(shown + 1);
            self.moments[shown].is_undo_point = false;
            self.thin();
        }
    }

    /// Shows another moment, if there is one. On leaving the present, that is kept too, however large it is.
    pub fn jump(&mut self, jump: Jump, step: u64, bytes: usize, present: T) -> Option<T> {
        let status = self.status(step);
        let is_possible = match jump {
            Jump::Undo => status.can_undo,
            Jump::Redo => status.can_redo,
            Jump::To(_) | Jump::By(_) => !self.moments.is_empty(),
        };
        if !is_possible {
            return None;
        }
        if self.shown.is_none() {
            self.moments.push(Moment { state: present, step, bytes, is_undo_point: false });
        }
        let (moments, last) = (&self.moments, self.moments.len() - 1);
        let now = self.shown.unwrap_or(last);
        let is_far_enough =
            |at: usize, steps: i64| moments[at].step.abs_diff(moments[now].step) >= steps.unsigned_abs();
        let target = match jump {
            Jump::To(step) => (0..=last).rev().min_by_key(|&at| moments[at].step.abs_diff(step)).unwrap_or(now),
            Jump::By(steps @ ..0) => (0..now).rfind(|&at| is_far_enough(at, steps)).unwrap_or(0),
            Jump::By(steps) => (now..=last).find(|&at| is_far_enough(at, steps)).unwrap_or(last),
            Jump::Undo => (0..now).rfind(|&at| moments[at].is_undo_point).unwrap_or(now),
            Jump::Redo => (now + 1..=last).find(|&at| moments[at].is_undo_point).unwrap_or(last),
        };
        self.shown = Some(target);
        Some(self.moments[target].state.clone())
    }

    pub fn status(&self, present_step: u64) -> TimelineStatus {
        let (before, after) = self.moments.split_at(self.shown.unwrap_or(self.moments.len()));
        TimelineStatus {
            first_step: self.moments.first().map_or(present_step, |moment| moment.step),
            last_step: self.last_step().unwrap_or(0).max(present_step),
            can_undo: before.iter().any(|moment| moment.is_undo_point),
            can_redo: after.iter().any(|moment| moment.is_undo_point),
            bytes: self.bytes(),
        }
    }

    fn bytes(&self) -> usize {
        self.moments.iter().map(|moment| moment.bytes).sum()
    }

    /// Drops moments until the rest fit the limits.
    fn thin(&mut self) {
        for moment in self.moments.iter_mut().rev().filter(|moment| moment.is_undo_point).skip(MAX_UNDO_POINTS) {
            moment.is_undo_point = false;
        }
        while (self.moments.len() > MAX_MOMENTS || self.bytes() > self.cap_bytes)
            && let Some(dropped) = self.next_to_drop()
        {
            self.moments.remove(dropped);
            self.shown = self.shown.map(|shown| shown - usize::from(shown > dropped));
        }
    }

    /// The moment whose loss leaves the smallest gap for its age; then undo points, oldest first; then the two ends.
    /// While looking back, the moment that is shown and the present are never dropped.
    fn next_to_drop(&self) -> Option<usize> {
        let (moments, last) = (&self.moments, self.moments.len() - 1);
        let (first_step, last_step) = (moments[0].step, moments[last].step);
        let gap_for_age = |at: usize| {
            let age = (last_step - moments[at].step) + (last_step - first_step) / 20 + 1;
            (moments[at + 1].step - moments[at - 1].step) as f64 / age as f64
        };
        let can_drop = |&at: &usize| self.shown.is_none_or(|shown| at != shown && at != last);
        let ordinary = (1..last).filter(can_drop).filter(|&at| !moments[at].is_undo_point);
        let least_missed = ordinary.min_by(|&a, &b| gap_for_age(a).total_cmp(&gap_for_age(b)));
        least_missed.or_else(|| (1..last).chain([0]).find(can_drop))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each moment's state is its step.
    fn timeline(cap_bytes: usize) -> Timeline<u64> {
        Timeline { cap_bytes, ..Timeline::default() }
    }

    #[test]
    fn memory_stays_under_the_cap_and_older_moments_thin_out() {
        let mut timeline = timeline(1000);
        for step in 0..5000 {
            timeline.keep(step, 10, step == 777, step);
            assert!(timeline.status(step).bytes <= 1000);
        }
        let kept: Vec<u64> = timeline.past().copied().collect();
        let count = |steps: std::ops::Range<u64>| kept.iter().filter(|step| steps.contains(step)).count();
        assert!(kept.len() == 100 && kept[0] == 0 && kept.contains(&777));
        assert!(count(0..1000) >= 4 && count(4000..5000) > 4 * count(0..1000), "{kept:?}");
        timeline.set_cap(5);
        assert_eq!(timeline.jump(Jump::To(0), 5000, 10, 5000), None);
    }

    #[test]
    fn undo_and_redo_stop_at_undo_points_until_the_future_is_discarded() {
        let mut timeline = timeline(1000);
        for step in 0..9 {
            timeline.keep(step, 1, step == 3 || step == 6, step);
        }
        let jumps = [Jump::Undo, Jump::Undo, Jump::Undo, Jump::Redo, Jump::Redo, Jump::By(-2), Jump::To(6)];
        let reached = jumps.map(|jump| timeline.jump(jump, 9, 1, 9));
        assert_eq!(reached, [Some(6), Some(3), None, Some(6), Some(9), Some(7), Some(6)]);
        assert!(timeline.status(6).can_redo);
        timeline.discard_future();
        let status = TimelineStatus { first_step: 0, last_step: 6, can_undo: true, can_redo: false, bytes: 7 };
        assert_eq!(timeline.status(6), status);
        assert_eq!(timeline.jump(Jump::Undo, 6, 1, 6), Some(3));
    }

    #[test]
    fn the_present_can_be_returned_to_whatever_its_size_and_the_cap() {
        for (present_bytes, later_cap) in itertools::iproduct!([10, 60, 500], [100, 30, 1]) {
            let mut timeline = timeline(100);
            (0..5).for_each(|step| timeline.keep(step, 10, false, step));
            assert_eq!(timeline.jump(Jump::To(2), 9, present_bytes, 9), Some(2));
            timeline.set_cap(later_cap);
            assert_eq!(timeline.jump(Jump::To(9), 2, 10, 2), Some(9), "{present_bytes} bytes, cap {later_cap}");
            timeline.discard_future();
            assert!(timeline.status(9).bytes <= later_cap);
        }
    }
}
