//! Progress on standard error, shown only on a terminal and only once the work proves long.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const DELAY: Duration = Duration::from_millis(300);
const TICK: Duration = Duration::from_millis(100);

/// For work with no known end, such as a search.
pub(crate) fn spinner<T>(message: &str, work: impl FnOnce() -> T) -> T {
    show(None, "{spinner} {msg} ({elapsed})", message, |_| work())
}

/// For `total` pieces of work, which `work` counts off on the bar.
pub(crate) fn bar<T>(message: &str, total: u64, work: impl FnOnce(&ProgressBar) -> T) -> T {
    show(Some(total), "{msg} {wide_bar} {pos}/{len}, {eta} left", message, work)
}

fn show<T>(
    total: Option<u64>,
    template: &str,
    message: &str,
    work: impl FnOnce(&ProgressBar) -> T,
) -> T {
    let bar = &ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden());
    let (true, Ok(style)) = (io::stderr().is_terminal(), ProgressStyle::with_template(template))
    else {
        return work(bar);
    };
    bar.set_style(style);
    bar.set_message(message.to_owned());
    thread::scope(|scope| {
        // Dropping the sender, when the work ends, is what wakes the ticker.
        let (_working, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            let still_working = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
            if still_working(DELAY) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                while still_working(TICK) {
                    bar.tick();
                }
                bar.finish_and_clear();
            }
        });
        work(bar)
    })
}
