//! Progress on standard error, shown only on a terminal and only once the work proves long.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, Once};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressDrawTarget, ProgressStyle};
use rsalab::solve::Solver;

use super::interrupt::{Moment, OnSignal};
use super::lock::lock;
use super::terminal;

const SPINNER: &str = "{spinner} {msg} ({elapsed})";
/// The length of a bar that shows a part of the whole.
const STEPS: u64 = 1000;
const DELAY: Duration = Duration::from_millis(300);
const TICK: Duration = Duration::from_millis(100);
/// After this long, the time that is left can be estimated.
const TIME_TO_ESTIMATE: Duration = Duration::from_secs(3);
const LONG_RUN: Duration = Duration::from_secs(60);

/// The bar that is on the screen.
static SHOWN: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// For work with no known end, such as a search.
pub(crate) fn spinner<T>(message: &str, work: impl FnOnce() -> T) -> T {
    show(None, SPINNER, message, |_| work())
}

/// For `work` that counts its steps. It says how many are done, and how many there are.
///
/// If the work will take minutes, a note says so early, even where no bar is shown.
pub(crate) fn counted<T>(message: &str, work: impl FnOnce(&mut Counter<'_>) -> T) -> T {
    show(Some(0), "{msg} {wide_bar} {pos}/{len}, {eta} left", message, |bar| {
        work(&mut Counter { bar, start: Instant::now(), has_warned: false })
    })
}

pub(crate) struct Counter<'a> {
    bar: &'a ProgressBar,
    start: Instant,
    has_warned: bool,
}

impl Counter<'_> {
    pub(crate) fn count(&mut self, done: usize, total: usize) {
        if self.bar.length() != Some(total as u64) {
            self.bar.set_length(total as u64);
        }
        self.bar.set_position(done as u64);
        let spent = self.start.elapsed();
        if self.has_warned || spent < TIME_TO_ESTIMATE || done < 3 {
            return;
        }
        let left = spent.mul_f64(total.saturating_sub(done) as f64 / done as f64);
        if left > LONG_RUN {
            self.has_warned = true;
            terminal::note(format_args!(
                "this run will be long: {done} of {total} took {} s, so the rest will \
                 take about {}. Ctrl-C stops it",
                spent.as_secs(),
                HumanDuration(left)
            ));
        }
    }

    /// Starts a second count, with another message.
    pub(crate) fn restart(&mut self, message: String) {
        self.bar.set_message(message);
        self.bar.reset_eta();
        // The user chose its length, so it needs no note.
        self.has_warned = true;
    }
}

/// Runs `write` with any bar taken off the screen, so that the two do not mix.
pub(super) fn without_bar(write: impl FnOnce()) {
    let bar = lock(&SHOWN).clone();
    match bar {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}

/// For `total` pieces of work, which `work` counts off on the bar.
pub(crate) fn bar<T>(message: &str, total: u64, work: impl FnOnce(&ProgressBar) -> T) -> T {
    show(Some(total), "{msg} {wide_bar} {pos}/{len}, {eta} left", message, work)
}

/// For `work` that says what it is doing, and what part of it is done, from 0 to 1.
pub(crate) fn part_done<T>(work: impl FnOnce(&dyn Fn(String, f64)) -> T) -> T {
    show(Some(STEPS), "{msg:22} {wide_bar} {percent}% ({elapsed})", "Starting", |bar| {
        work(&|message, done| {
            bar.set_message(message);
            bar.set_position((done * STEPS as f64) as u64);
        })
    })
}

/// For `work` that uses `solver`: a spinner, which becomes a bar if n has to be sieved.
pub(crate) fn solving<T>(solver: Solver<'_>, work: impl FnOnce(&Solver<'_>) -> T) -> T {
    show(None, SPINNER, "Solving", |bar| {
        let started = Once::new();
        let watch = |bits: u64, done: f64| {
            started.call_once(|| {
                let time = match bits {
                    ..=208 => None,
                    209..=240 => Some("some seconds, and up to a minute"),
                    _ => Some("a minute or several"),
                };
                let warning = time.map(|time| {
                    format!(
                        "sieving for the factors of a {bits}-bit n may take {time}; Ctrl-C stops it"
                    )
                });
                if let Some(warning) = warning {
                    terminal::note(warning);
                }
                if let Ok(style) =
                    ProgressStyle::with_template("Sieving {wide_bar} {percent}% ({elapsed})")
                {
                    bar.set_style(style);
                }
                bar.set_length(STEPS);
            });
            bar.set_position((done * STEPS as f64) as u64);
        };
        work(&solver.on_sieving(&watch))
    })
}

fn show<T>(
    total: Option<u64>,
    template: &str,
    message: &str,
    work: impl FnOnce(&ProgressBar) -> T,
) -> T {
    let mut work = Some(work);
    let mut result = None;
    show_once(total, template, message, &mut |bar| result = work.take().map(|work| work(bar)));
    result.expect("the work was done")
}

/// Apart from [`show`] so that its threads are compiled once, and not for every caller.
fn show_once(
    total: Option<u64>,
    template: &str,
    message: &str,
    work: &mut dyn FnMut(&ProgressBar),
) {
    let bar = &ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden());
    let (true, Ok(style)) = (io::stderr().is_terminal(), ProgressStyle::with_template(template))
    else {
        return work(bar);
    };
    bar.set_style(style);
    bar.set_message(message.to_owned());
    let same_bar = bar.clone();
    let _clearing = OnSignal::new(move |moment| {
        if moment == Moment::Ending {
            same_bar.finish_and_clear();
            same_bar.set_draw_target(ProgressDrawTarget::hidden());
        }
    });
    thread::scope(|scope| {
        // Dropping the sender, when the work ends, is what wakes the ticker.
        let (_working, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            let still_working = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
            if still_working(DELAY) {
                *lock(&SHOWN) = Some(bar.clone());
                bar.set_draw_target(ProgressDrawTarget::stderr());
                while still_working(TICK) {
                    bar.tick();
                }
                bar.finish_and_clear();
                *lock(&SHOWN) = None;
            }
        });
        work(bar)
    })
}
