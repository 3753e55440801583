//! Running whole jobs in parallel.

use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::ThreadPoolBuilder;

/// The result of `work` on each job, in order, using as many threads as rayon has.
///
/// Each job gets a pool of one thread, which is faster than parallelising its steps. The last jobs, too few to fill the
/// threads, share the global pool instead. Jobs are not rayon tasks, because a rayon thread that waits within a step
/// would steal another whole job.
pub(crate) fn in_parallel<J: Sync, T: Send>(jobs: &[J], work: impl Fn(&J) -> T + Sync) -> Vec<T> {
    let threads = rayon::current_num_threads();
    if threads == 1 || jobs.len() == 1 {
        return jobs.iter().map(work).collect();
    }
    let (next, single_threaded_jobs) = (AtomicUsize::new(0), jobs.len() - jobs.len() % threads);
    let worker = || {
        let private_pool = ThreadPoolBuilder::new().num_threads(1).build().ok();
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let done = indices.take_while(|&index| index < jobs.len()).map(|index| match &private_pool {
            Some(pool) if index < single_threaded_jobs => (index, pool.install(|| work(&jobs[index]))),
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
