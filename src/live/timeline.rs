//! Copies of the desert's past, within a cap on memory. Scrubbing, undo and redo all move among them.

/// However small they are, more moments than this would not be told apart on a slider.
const MOST_MOMENTS: usize = 1024;
/// Only this many of the latest gestures can be undone.
const MOST_MARKS: usize = 100;

struct Moment<T> {
    state: T,
    step: u64,
    bytes: usize,
    /// Whether a gesture began here.
    is_marked: bool,
}

/// What the watcher needs to draw the timeline.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Span {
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
    moments: Vec<Moment<T>>,
    /// The moment that is shown, while looking back. Those after it last until the desert changes.
    shown: Option<usize>,
    cap_bytes: usize,
}

impl<T> Timeline<T> {
    pub fn new(cap_bytes: usize) -> Self {
        Self { moments: Vec::new(), shown: None, cap_bytes }
    }

    pub fn set_cap(&mut self, cap_bytes: usize) {
        self.cap_bytes = cap_bytes;
        self.thin();
    }

    pub fn is_looking_back(&self) -> bool {
        self.shown.is_some()
    }

    /// The step of the latest moment.
    pub fn last_step(&self) -> Option<u64> {
        self.moments.last().map(|moment| moment.step)
    }

    /// The moments up to the one that is shown, oldest first.
    pub fn past(&self) -> impl Iterator<Item = &T> {
        self.moments[..self.shown.map_or(self.moments.len(), |shown| shown + 1)].iter().map(|moment| &moment.state)
    }

    /// Keeps `copy()` as the latest moment, unless it is too large to be of use. A marked one is where undo stops.
    pub fn keep(&mut self, step: u64, bytes: usize, is_marked: bool, copy: impl FnOnce() -> T) {
        self.go_on();
        if bytes <= self.cap_bytes / 2 {
            self.moments.push(Moment { state: copy(), step, bytes, is_marked });
            self.thin();
        }
    }

    /// Forgets whatever came after the moment that is shown.
    pub fn go_on(&mut self) {
        if let Some(shown) = self.shown.take() {
            self.moments.truncate(shown + 1);
            self.moments[shown].is_marked = false;
        }
    }

    /// Shows another moment. The present must have been kept first, or it cannot be returned to.
    pub fn jump(&mut self, jump: Jump) -> Option<&T> {
        let (moments, last) = (&self.moments, self.moments.len().checked_sub(1)?);
        let now = self.shown.unwrap_or(last);
        let is_far_enough =
            |at: usize, steps: i64| moments[at].step.abs_diff(moments[now].step) >= steps.unsigned_abs();
        let target = match jump {
            Jump::To(step) => (0..=last).rev().min_by_key(|&at| moments[at].step.abs_diff(step))?,
            Jump::By(steps @ ..0) => (0..now).rfind(|&at| is_far_enough(at, steps)).unwrap_or(0),
            Jump::By(steps) => (now..=last).find(|&at| is_far_enough(at, steps)).unwrap_or(last),
            Jump::Undo => (0..now).rfind(|&at| moments[at].is_marked).unwrap_or(now),
            Jump::Redo => (now + 1..=last).find(|&at| moments[at].is_marked).unwrap_or(last),
        };
        self.shown = Some(target);
        Some(&self.moments[target].state)
    }

    pub fn span(&self, present_step: u64) -> Span {
        let (before, after) = self.moments.split_at(self.shown.unwrap_or(self.moments.len()));
        Span {
            first_step: self.moments.first().map_or(present_step, |moment| moment.step),
            last_step: self.last_step().unwrap_or(0).max(present_step),
            can_undo: before.iter().any(|moment| moment.is_marked),
            can_redo: after.iter().any(|moment| moment.is_marked),
            bytes: self.bytes(),
        }
    }

    fn bytes(&self) -> usize {
        self.moments.iter().map(|moment| moment.bytes).sum()
    }

    fn thin(&mut self) {
        for moment in self.moments.iter_mut().rev().filter(|moment| moment.is_marked).skip(MOST_MARKS) {
            moment.is_marked = false;
        }
        while self.moments.len() > MOST_MOMENTS || self.bytes() > self.cap_bytes {
            let least_missed = self.least_missed();
            self.moments.remove(least_missed);
            self.shown = self.shown.filter(|&at| at != least_missed).map(|at| at - usize::from(at > least_missed));
        }
    }

    /// The moment whose loss leaves the smallest gap for its age. Marks go only after all others, oldest first.
    fn least_missed(&self) -> usize {
        let moments = &self.moments;
        let (first, latest) = (moments[0].step, moments[moments.len() - 1].step);
        let gap_for_age = |at: usize| {
            let age = (latest - moments[at].step) + (latest - first) / 20 + 1;
            (moments[at + 1].step - moments[at - 1].step) as f64 / age as f64
        };
        let inner = || (1..moments.len() - 1).filter(|&at| Some(at) != self.shown);
        let unmarked = inner().filter(|&at| !moments[at].is_marked);
        unmarked.min_by(|&a, &b| gap_for_age(a).total_cmp(&gap_for_age(b))).or(inner().next()).unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn memory_stays_under_the_cap_and_older_moments_thin_out() {
        let mut timeline = Timeline::new(1000);
        for step in 0..5000 {
            timeline.keep(step, 10, step == 777, || step);
            assert!(timeline.span(step).bytes <= 1000);
        }
        let kept: Vec<u64> = timeline.past().copied().collect();
        let count = |steps: std::ops::Range<u64>| kept.iter().filter(|step| steps.contains(step)).count();
        assert!(kept.len() == 100 && kept[0] == 0 && kept.contains(&777));
        assert!(count(0..1000) >= 4 && count(4000..5000) > 4 * count(0..1000), "{kept:?}");
        timeline.set_cap(5);
        assert_eq!(timeline.jump(Jump::Undo), None);
    }

    #[test]
    fn undo_and_redo_stop_at_marks_until_the_desert_goes_on() {
        let mut timeline = Timeline::new(1000);
        for step in 0..10 {
            timeline.keep(step, 1, step == 3 || step == 6, || step);
        }
        let jumps = [Jump::Undo, Jump::Undo, Jump::Undo, Jump::Redo, Jump::Redo, Jump::By(-2), Jump::To(6)];
        assert_eq!(jumps.map(|jump| *timeline.jump(jump).unwrap()), [6, 3, 3, 6, 9, 7, 6]);
        assert!(timeline.span(6).can_redo);
        timeline.go_on();
        assert_eq!(timeline.span(6), Span { first_step: 0, last_step: 6, can_undo: true, can_redo: false, bytes: 7 });
        assert_eq!(timeline.jump(Jump::Undo), Some(&3));
    }
}
