//! Holding off Ctrl-C while a file is half written, so that no temporary copy is left behind.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

struct Gate {
    writers: Mutex<usize>,
    /// While this is set, a signal ends the process at once, as it normally would.
    idle: Arc<AtomicBool>,
    /// The signal that is waiting, or 0.
    pending: Arc<AtomicUsize>,
}

static GATE: LazyLock<Gate> = LazyLock::new(|| {
    let gate =
        Gate { writers: Mutex::new(0), idle: Arc::new(true.into()), pending: Arc::default() };
    // Without the handlers a write is still atomic, so failing to set them is no reason to stop.
    for signal in [SIGINT, SIGTERM] {
        // In this order, a signal either finds the gate idle or is seen by the last writer.
        let _ = flag::register_usize(signal, gate.pending.clone(), signal as usize)
            .and_then(|_| flag::register_conditional_default(signal, gate.idle.clone()));
    }
    // Caught, a file-size limit is an ordinary failed write.
    #[cfg(unix)]
    let _ = flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
    gate
});

/// Runs `write`. A signal that arrives meanwhile takes effect when no thread is writing.
pub(super) fn deferred<T>(write: impl FnOnce() -> T) -> T {
    let writers = || GATE.writers.lock().unwrap_or_else(PoisonError::into_inner);
    while GATE.pending.load(SeqCst) != 0 {
        // Another writer is about to finish and end the process.
        std::thread::park();
    }
    {
        let mut writers = writers();
        *writers += 1;
        GATE.idle.store(false, SeqCst);
    }
    let result = write();
    let mut writers = writers();
    *writers -= 1;
    if *writers == 0 {
        GATE.idle.store(true, SeqCst);
        if let signal @ 1.. = GATE.pending.load(SeqCst) {
            let _ = low_level::emulate_default_handler(signal as i32);
        }
    }
    result
}
