//! Signals such as Ctrl-C. Before the process ends, writes are finished, temporary files are
//! removed and the terminal is restored.
//!
//! On Unix every thread blocks them, and one thread waits for them. No handler is installed, so a
//! signal that was inherited as ignored stays ignored.

use std::sync::{Mutex, MutexGuard, RwLock};

use super::lock::lock;

/// Writers share it. A signal waits for them, and keeps new ones out.
static GATE: RwLock<()> = RwLock::new(());
static UNDOINGS: Mutex<Vec<Option<Undoing>>> = Mutex::new(Vec::new());

type Undoing = Box<dyn Fn(Moment) + Send>;

#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(not(unix), allow(dead_code))]
pub(crate) enum Moment {
    /// A signal is about to end the process, unless it is ignored.
    Ending,
    /// Ctrl-Z is about to stop it.
    Stopping,
    /// It is running again, or still.
    Resumed,
}

fn undoings() -> MutexGuard<'static, Vec<Option<Undoing>>> {
    lock(&UNDOINGS)
}

/// Runs `write`. A signal that arrives meanwhile takes effect when no thread is writing.
pub(super) fn deferred<T>(write: impl FnOnce() -> T) -> T {
    let _writing = GATE.read();
    write()
}

/// For as long as this lives, a signal runs its closure first.
pub(crate) struct OnSignal(usize);

impl OnSignal {
    pub(crate) fn new(undoing: impl Fn(Moment) + Send + 'static) -> Self {
        let mut all = undoings();
        all.push(Some(Box::new(undoing)));
        Self(all.len() - 1)
    }
}

impl Drop for OnSignal {
    fn drop(&mut self) {
        undoings()[self.0] = None;
    }
}

#[cfg(unix)]
pub(crate) use unix::{unblocked, watching};

#[cfg(unix)]
mod unix {
    use std::os::unix::thread::JoinHandleExt;

    use nix::sys::pthread::pthread_kill;
    use nix::sys::signal::Signal::{
        SIGALRM, SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGURG, SIGUSR1, SIGUSR2,
        SIGXCPU, SIGXFSZ,
    };
    use nix::sys::signal::{SigSet, raise};

    use super::{GATE, Moment, undoings};

    fn watched() -> SigSet {
        let fatal = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU];
        fatal.into_iter().chain([SIGTSTP, SIGCONT]).collect()
    }

    /// Runs the program, which must not have started a thread yet.
    pub(crate) fn watching<T>(program: impl FnOnce() -> T) -> T {
        // Blocked, a file-size limit is an ordinary failed write. SIGURG dismisses the watcher.
        let _ = (watched() | SIGXFSZ | SIGURG).thread_block();
        let Ok(watcher) = std::thread::Builder::new().spawn(watch) else {
            // A write is still atomic without it, so that is no reason to stop.
            let _ = watched().thread_unblock();
            return program();
        };
        let result = program();
        if pthread_kill(watcher.as_pthread_t() as _, SIGURG).is_ok() {
            let _ = watcher.join();
        }
        // So that a signal which came at the last moment is not lost.
        let _ = watched().thread_unblock();
        result
    }

    /// For starting a program, which would otherwise inherit the blocking.
    pub(crate) fn unblocked<T>(start: impl FnOnce() -> T) -> T {
        let _ = watched().thread_unblock();
        let started = start();
        let _ = watched().thread_block();
        started
    }

    fn watch() {
        while let Some(signal) = (watched() | SIGURG).wait().ok().filter(|&signal| signal != SIGURG)
        {
            let _no_writers = GATE.write();
            let undoings = undoings();
            let only = SigSet::from(signal);
            let tell = |moment| {
                for undo in undoings.iter().flatten() {
                    undo(moment);
                }
            };
            if signal != SIGCONT {
                tell(if signal == SIGTSTP { Moment::Stopping } else { Moment::Ending });
                let _ = only
                    .thread_unblock()
                    .and_then(|()| raise(signal))
                    .and_then(|()| only.thread_block());
            }
            tell(Moment::Resumed);
        }
    }
}

#[cfg(not(unix))]
pub(crate) fn watching<T>(program: impl FnOnce() -> T) -> T {
    // A write is still atomic without the handler, so failing to set it is no reason to stop.
    let _ = ctrlc::set_handler(|| {
        let _no_writers = GATE.write();
        for undo in undoings().iter().flatten() {
            undo(Moment::Ending);
        }
        std::process::exit(130);
    });
    program()
}

#[cfg(not(unix))]
pub(crate) fn unblocked<T>(start: impl FnOnce() -> T) -> T {
    start()
}
