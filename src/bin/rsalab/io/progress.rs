//! Progress on standard error, shown only on a terminal and only once the work proves long.

use std::io::{self, IsTerminal};
use std::sync::Once;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use rsalab::solve::Solver;

use super::interrupt::{Moment, OnSignal};
use super::terminal;

const SPINNER: &str = "{spinner} {msg} ({elapsed})";
/// The length of a bar that shows a part of the whole.
const STEPS: u64 = 1000;
const DELAY: Duration = Duration::from_millis(300);
const TICK: Duration = Duration::from_millis(100);

/// For work with no known end, such as a search.
pub(crate) fn spinner<T>(message: &str, work: impl FnOnce() -> T) -> T {
    show(None, SPINNER, message, |_| work())
}

/// A spinner whose message `work` sets as it goes.
pub(crate) fn narrated<T>(work: impl FnOnce(&dyn Fn(String)) -> T) -> T {
    show(None, SPINNER, "Starting", |bar| work(&|message| bar.set_message(message)))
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
                bar.suspend(|| warning.into_iter().for_each(terminal::note));
                ProgressStyle::with_template("Sieving {wide_bar} {percent}% ({elapsed})")
                    .into_iter()
                    .for_each(|style| bar.set_style(style));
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
    let (mut work, mut result) = (Some(work), None);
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
