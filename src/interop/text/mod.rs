//! The code's own round trip: `encrypt_text` and `decrypt_text`, under keys from its own `keygen`.
//!
//! Nothing else can read such a ciphertext, so the test is whether each text comes back. Only the
//! newest key is ever used, because many programs keep a part of their key in a global variable.

mod cause;
mod pace;
mod reading;
mod texts;
mod trip;
mod verdict;

pub(super) use texts::Kind;

use std::rc::Rc;

use web_time::{Duration, Instant};

use super::code::Rsa;
use super::function::Function;
use super::keygen::{Drawn, Source};
use super::power;
use super::report::Row;
use crate::prime::{Drbg, Seed};
use crate::testing::Status;
use pace::Pace;
use reading::Reading;
use trip::{Ending, OwnKey, Trip};

/// The time for all the round trips.
const TIME: Duration = Duration::from_secs(6);
/// Slow code gets this much time, so that it can try each kind of text once.
const TIME_IF_SLOW: Duration = Duration::from_secs(20);
/// Code that adds random bytes gets up to this much time, to make [`TRIPS_IF_RANDOM`] round trips.
const TIME_IF_RANDOM: Duration = Duration::from_secs(30);
/// These show a fault that strikes once in 256 calls in 98 runs out of 100.
const TRIPS_IF_RANDOM: usize = 1000;
/// The time for finding a shorter text that fails, and for finding a key that is quick to use.
const SEARCH_TIME: Duration = Duration::from_secs(2);
/// In one *lap*, each text is tried under one key.
const MAX_LAPS: usize = 400;
/// The long text takes most of a lap's time, so only this many laps have it.
const LAPS_WITH_LONG_TEXT: usize = 8;

struct TextTest<'s, 'a> {
    code: &'a dyn Rsa,
    source: &'s mut Source<'a>,
    pace: Pace,
    start: Instant,
    trips: Vec<Trip>,
}

/// The result, for both functions. With `only`, just the letters and that kind of text are tried.
pub(super) fn test<'a>(
    code: &'a dyn Rsa,
    source: &mut Source<'a>,
    seed: &Seed,
    only: Option<Kind>,
    report: &mut dyn FnMut(f64),
) -> Row {
    let pace = Pace::new(&source.exponent_sums);
    let mut test = TextTest { code, source, pace, start: Instant::now(), trips: Vec::new() };
    let row = Row::new(Function::DecryptText);
    if test.source.keys_made() == 0 {
        return without_a_key(code, row, "it needs a key from keygen");
    }
    let Some(mut key) = test.next_key() else {
        return without_a_key(code, row, "keygen gave no valid key to test it with in time");
    };

    let mut chance = Drbg::new(&[seed.bytes(), b"texts"]);
    let mut drawing = test.start.elapsed();
    for lap in 0..MAX_LAPS {
        report(
            (lap as f64 / MAX_LAPS as f64)
                .max(test.start.elapsed().div_duration_f64(TIME))
                .min(1.0),
        );
        let mut ladder = texts::ladder(&mut chance);
        ladder.retain(|(kind, _)| kind.is_letters() || only.is_none_or(|only| only == *kind));
        if lap >= LAPS_WITH_LONG_TEXT {
            ladder.retain(|(kind, _)| *kind != Kind::Long);
        }
        test.lap(&key, &ladder, if lap == 0 { TIME_IF_SLOW } else { TIME });

        if test.trips.iter().all(|trip| matches!(trip.ending, Ending::Nothing)) {
            return row;
        }
        if test.start.elapsed() > TIME || test.trips.last().is_some_and(Trip::broke_down) {
            break;
        }
        // A slow `keygen` gets only half of the time. In between, the last key is used again.
        if drawing < test.start.elapsed() / 2 {
            let start = Instant::now();
            let Some(next) = test.next_key() else { return test.finish(row, only) };
            key = next;
            drawing += start.elapsed();
        }
    }
    test.repeat_if_random(&key, report);
    test.finish(row, only)
}

/// Whether this trip fell silent, and no other trip failed.
fn is_the_only_fault(trip: &Trip, row: &Row) -> bool {
    matches!(trip.ending, Ending::Silent(_)) && row.faults.iter().any(|fault| fault.cases == 1)
}

fn without_a_key(code: &dyn Rsa, mut row: Row, reason: &str) -> Row {
    if code.defines(Function::EncryptText) || code.defines(Function::DecryptText) {
        row.set_status(Status::Skipped(reason.into()));
    }
    row
}

impl TextTest<'_, '_> {
    fn finish(mut self, mut row: Row, only: Option<Kind>) -> Row {
        if self.pace.excuses_silence(&self.trips) {
            self.trips.pop();
        }
        row.warnings.extend(self.pace.how_far(&self.trips, only));
        let mut row = verdict::judge(row, &self.trips);
        if let Some(last) = self.trips.pop()
            && is_the_only_fault(&last, &row)
            && self.is_quick_for_the_number_one()
        {
            row.faults = vec![power::unreduced(last.example())];
        }
        row.finish()
    }

    /// If a text gets a new ciphertext each time, then a fault may depend on the random bytes. So
    /// this sends one text again and again, until it fails or there are enough trips.
    fn repeat_if_random(&mut self, key: &Rc<OwnKey>, report: &mut dyn FnMut(f64)) {
        let Some(model) = self.trips.iter().find(|trip| trip.came_back()) else { return };
        if self.trips.last().is_some_and(Trip::broke_down) {
            return;
        }
        let kind = model.kind;
        let text = model.text.clone();
        let mut last_ciphertext = None;
        while self.trips.len() < TRIPS_IF_RANDOM && self.start.elapsed() < TIME_IF_RANDOM {
            report(self.trips.len() as f64 / TRIPS_IF_RANDOM as f64);
            let trip = Trip::make(self.code, key, kind, &text);
            let is_done = !trip.came_back() || trip.ciphertext == last_ciphertext;
            last_ciphertext = trip.ciphertext.clone();
            self.trips.push(trip);
            if is_done {
                break;
            }
        }
    }

    /// A valid key, and if possible one that is quick to use.
    fn next_key(&mut self) -> Option<Rc<OwnKey>> {
        let start = Instant::now();
        for count in 1..=2000 {
            let is_late = start.elapsed() > SEARCH_TIME || count > 1000;
            match self.source.draw() {
                Drawn::Key(value, numbers) => {
                    let is_first = self.trips.is_empty();
                    if self.pace.allows(numbers.as_ref()) || (is_late && is_first) {
                        return Some(Rc::new(OwnKey { value, numbers }));
                    }
                    if is_late {
                        return None;
                    }
                }
                Drawn::Silent | Drawn::Broken => return None,
                _ if start.elapsed() > TIME => return None,
                _ => {}
            }
        }
        None
    }

    /// Tries each text under one key, unless it would end after `deadline`.
    fn lap(&mut self, key: &Rc<OwnKey>, ladder: &[(Kind, String)], deadline: Duration) {
        let first = self.trips.len();
        for (kind, text) in ladder {
            let expected = pace::expected_time(&self.trips[first..], text);
            if self.trips.len() > first && !pace::fits(expected, self.start.elapsed(), deadline) {
                continue;
            }
            let trip = Trip::make(self.code, key, *kind, text);
            let broke_down = trip.broke_down();
            self.trips.push(trip);
            if broke_down {
                return;
            }
        }
        self.pace.learn(&self.trips[first]);
        self.shorten_failure(first);
    }

    /// If this lap has the shortest text so far that failed, this tries it again, and tries its parts.
    /// `first` is the place of the lap's first trip.
    fn shorten_failure(&mut self, first: usize) {
        let lap = &self.trips[first..];
        let readings = reading::read(lap);
        let failed = lap.iter().zip(readings).filter(|(_, reading)| *reading == Reading::Wrong);
        let Some((trip, _)) = failed.min_by_key(|(trip, _)| (trip.kind, trip.length())) else {
            return;
        };
        if !self.pace.is_shortest_failure(trip.length()) {
            return;
        }
        let key = trip.key.clone();
        let kind = trip.kind;
        let text = trip.text.clone();
        let start = Instant::now();
        for part in [text.clone()].into_iter().chain(texts::parts(&text)) {
            let trip = Trip::make(self.code, &key, kind, &part);
            // If the whole text now comes back, then it failed by chance, and so its parts show nothing.
            let is_done = if part == text { trip.came_back() } else { trip.is_garbled() };
            let broke_down = trip.broke_down();
            self.trips.push(trip);
            if is_done || broke_down || start.elapsed() > SEARCH_TIME {
                break;
            }
        }
    }

    /// After silence, this tests the idea that the code takes the whole power before it reduces. Every
    /// power of 1 is 1, so such code is quick for the character whose code is 1. An endless loop is not.
    fn is_quick_for_the_number_one(&mut self) -> bool {
        let Some(key) = self.next_key() else { return false };
        key.numbers.as_ref().is_some_and(pace::has_huge_powers)
            && Trip::make(self.code, &key, Kind::Capitals, "\u{1}").came_back()
    }
}
