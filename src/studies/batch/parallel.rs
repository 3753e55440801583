//! Whole runs side by side.

use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::ThreadPoolBuilder;

/// The result of `work` on each job, in order, using as many threads as rayon has.
///
/// Each job has one thread to itself, which is faster than sharing out its steps. Those of a last, short round share all
/// the threads. Jobs are not rayon's own, since a thread that waited within a step would take up another whole run.
pub(crate) fn in_parallel<J: Sync, T: Send>(jobs: &[J], work: impl Fn(&J) -> T + Sync) -> Vec<T> {
    let threads = rayon::current_num_threads();
    if threads == 1 || jobs.len() == 1 {
        return jobs.iter().map(work).collect();
    }
    let (next, in_full_rounds) = (AtomicUsize::new(0), jobs.len() - jobs.len() % threads);
    let worker = || {
        let own_thread = ThreadPoolBuilder::new().num_threads(1).build().ok();
        let taken = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let done = taken.take_while(|&index| index < jobs.len()).map(|index| match &own_thread {
            Some(pool) if index < in_full_rounds => (index, pool.install(|| work(&jobs[index]))),
            _ => (index, work(&jobs[index])),
        });
        done.collect::<Vec<_>>()
    };
    let mut results: Vec<_> = std::thread::scope(|scope| {
        let workers: Vec<_> = (0..threads.min(jobs.len())).map(|_| scope.spawn(worker)).collect();
        workers.into_iter().flat_map(|worker| worker.join().unwrap_or_else(|panic| resume_unwind(panic))).collect()
    });
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn jobs_run_side_by_side_and_come_back_in_order() {
        let (pool, all_three) = (ThreadPoolBuilder::new().num_threads(3).build().unwrap(), Barrier::new(3));
        let work = |&job: &usize| {
            if job < 3 {
                all_three.wait();
            }
            (job * job, std::thread::current().id())
        };
        let (squares, threads): (Vec<_>, Vec<_>) =
            pool.install(|| in_parallel(&Vec::from_iter(0..7), work)).into_iter().unzip();
        assert_eq!(squares, [0, 1, 4, 9, 16, 25, 36]);
        assert_eq!(threads[..3].iter().collect::<HashSet<_>>().len(), 3);
        assert!(in_parallel(&[], work).is_empty());
    }
}
