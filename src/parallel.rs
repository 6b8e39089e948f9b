//! Running one closure on several threads.

use std::num::NonZeroUsize;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

/// More threads than this only cost memory.
const MAX_THREADS: usize = 256;

/// The number of threads to use, where 0 asks for one per core.
pub(crate) fn thread_count(requested: usize) -> usize {
    match requested {
        0 => thread::available_parallelism().map_or(1, NonZeroUsize::get),
        count => count,
    }
    .min(MAX_THREADS)
}

/// Runs `work` on this thread and on `threads − 1` others, and gathers what each returns.
///
/// The workers must share out the job among themselves. If the system refuses a thread, those
/// that did start then do its part.
///
/// A scheduler may queue a new thread behind its busy parent for milliseconds, which is much of a
/// short search. So one more is started than is needed, and the last to wake does nothing.
pub(crate) fn run<T: Send>(threads: usize, work: impl Fn() -> T + Sync) -> Vec<T> {
    if threads <= 1 {
        return vec![work()];
    }
    let awake = AtomicUsize::new(1);
    let help = || (awake.fetch_add(1, Relaxed) < threads).then(&work);
    thread::scope(|scope| {
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, help).ok();
        let helpers: Vec<_> = (0..threads).map_while(spawn).collect();
        let mut results = vec![work()];
        for helper in helpers {
            results.extend(helper.join().unwrap_or_else(|panic| resume_unwind(panic)));
        }
        results
    })
}

/// Locks a mutex. A worker's panic reaches the caller through [`run`], so poison adds nothing.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn exactly_the_threads_asked_for_do_the_work() {
        for threads in [1, 2, 7] {
            let workers = run(threads, || thread::current().id());
            assert_eq!((workers.len(), workers[0]), (threads, thread::current().id()));
            assert_eq!(HashSet::<_>::from_iter(workers).len(), threads);
        }
    }
}
