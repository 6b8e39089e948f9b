//! What a comparison's rows add up to.

use super::chart::duration;
use super::compare::{percentage, star};
use super::setup::Setup;
use crate::compare::{Measurement, Row};
use crate::explain::{Detail, escape};
use crate::inverse::{PAPERS, TEXTBOOK};
use crate::prose::listed;
use crate::roundtrip::Status;

type Timed<'a> = (&'a Row, &'a Measurement);

/// The sentences about one key size.
pub struct Conclusion {
    /// What is fastest at each e.
    pub fastest: Vec<String>,
    /// Where the paper's method loses to Euclid's, and how much the choice matters to key generation.
    pub findings: Vec<String>,
}

pub fn of_comparison(rows: &[Row]) -> Vec<Conclusion> {
    of_sound_rows(&sound(rows))
}

fn of_sound_rows(rows: &[Row]) -> Vec<Conclusion> {
    let of_size = |rows: &[Row]| {
        let mut groups: Vec<_> = rows.chunk_by(|a, b| a.e == b.e).collect();
        groups.sort_by_key(|group| &group[0].median_e);
        Conclusion {
            fastest: groups.into_iter().filter_map(fastest).collect(),
            findings: break_even(rows).into_iter().chain(share_of_keygen(rows)).collect(),
        }
    };
    rows.chunk_by(|a, b| a.bits == b.bits).map(of_size).collect()
}

/// The whole conclusion. Each function is also compared with Euclid's algorithm in its own language.
pub fn sentences(rows: &[Row], setup: &Setup) -> Vec<String> {
    let mut sentences = Vec::new();
    let rows = &sound(rows);
    for size in of_sound_rows(rows) {
        sentences.extend(size.fastest);
        sentences.extend(size.findings);
    }
    for plugin in &setup.plugins {
        if let Some(euclid) = &plugin.euclid {
            sentences.extend(against(rows, &plugin.name, euclid));
        }
    }
    sentences
}

/// The rows, without the times of any backend that failed somewhere.
fn sound(rows: &[Row]) -> Vec<Row> {
    let has_failed = |name| {
        rows.iter().any(|row| row.backend == name && matches!(row.status, Status::Failed(_)))
    };
    let keep = |row: &Row| Row {
        measurement: row.measurement.clone().filter(|_| !has_failed(row.backend.clone())),
        ..row.clone()
    };
    rows.iter().map(keep).collect()
}

/// The rows that can be ranked, the fastest first.
fn ranked(rows: &[Row]) -> Vec<Timed<'_>> {
    let mut timed: Vec<_> = rows.iter().filter_map(|row| Some((row, row.ranked()?))).collect();
    timed.sort_by(|a, b| a.1.median_ns.total_cmp(&b.1.median_ns));
    timed
}

fn exponent(row: &Row) -> String {
    row.e.fixed().map_or("the smallest e".into(), |e| format!("e = {}", Detail::Short.text(e)))
}

/// `group` has one size and one e.
fn fastest(group: &[Row]) -> Option<String> {
    let ranked = ranked(group);
    let (row, best) = *ranked.first()?;
    let is_close = |(_, other): &&Timed<'_>| are_close(best, other);
    let names: Vec<_> =
        ranked.iter().filter(is_close).map(|(row, _)| escape(&row.backend)).collect();
    Some(format!(
        "Fastest at {} bits and {}: {}{} ({}).",
        row.bits,
        exponent(row),
        listed(&names, "and"),
        if names.len() > 1 { " are too close to tell on this run" } else { "" },
        duration(best.median_ns) + star(best.clock)
    ))
}

/// At which values of e the backend `name` beat the backend `euclid`. There is one text for each key size.
fn against(rows: &[Row], name: &str, euclid: &str) -> Vec<String> {
    let mut texts = Vec::new();
    for of_one_size in rows.chunk_by(|a, b| a.bits == b.bits) {
        let mut wins = Vec::new();
        let mut losses = Vec::new();
        let mut ties = Vec::new();
        for group in of_one_size.chunk_by(|a, b| a.e == b.e) {
            let time = |name| group.iter().find(|row| row.backend == name)?.ranked();
            let (Some(own), Some(other)) = (time(name), time(euclid)) else { continue };
            if are_close(own, other) {
                ties.push(exponent(&group[0]));
            } else if own.median_ns > other.median_ns {
                losses.push(exponent(&group[0]));
            } else {
                wins.push(exponent(&group[0]));
            }
        }
        let mut clauses = Vec::new();
        for (verb, exponents) in [
            (format!("beats {euclid}"), wins),
            (format!("loses to {euclid}"), losses),
            (format!("is too close to {euclid} to tell"), ties),
        ] {
            if !exponents.is_empty() {
                clauses.push(format!("{verb} at {}", listed(&exponents, "and")));
            }
        }
        if !clauses.is_empty() {
            texts.push(format!(
                "At {} bits, {name} {}.",
                of_one_size[0].bits,
                clauses.join(". It ")
            ));
        }
    }
    texts
}

/// Whether two times differ by no more than they may be off by chance.
fn are_close(a: &Measurement, b: &Measurement) -> bool {
    (a.median_ns - b.median_ns).abs() <= a.noise_ns + b.noise_ns
}

fn break_even(rows: &[Row]) -> Option<String> {
    if let Some([low, high]) = rows[0].break_even_range {
        return Some(format!(
            "The paper's method, fraction, beats Euclid's below about e = {low}, and loses to it above \
             about e = {high}. Between those, it depends on the key."
        ));
    }
    let in_table = against(rows, PAPERS.name(), TEXTBOOK.name()).pop();
    let not_seen = "The paper's method, fraction, was not seen to break even with Euclid's";
    let why = if rows[0].timings_disagree {
        "The timings of fraction and euclid show no single crossing, so no break-even e is given. \
         More keys, or a less busy machine, may show one."
            .to_owned()
    } else if in_table.is_none() {
        return None;
    } else if let (Some(first), Some(last)) = (rows[0].evidence.first(), rows[0].evidence.last()) {
        format!("{not_seen} between e = {} and e = {}.", first.e, last.e)
    } else {
        format!("{not_seen} at this key size.")
    };
    match in_table {
        Some(in_table) => Some(format!("{why} {in_table}")),
        None => Some(why),
    }
}

fn share_of_keygen(rows: &[Row]) -> Option<String> {
    let describe = |(row, measured): &Timed<'_>| {
        let share = percentage(measured.keygen_share);
        format!("{share} ({} at {})", escape(&row.backend), exponent(row))
    };
    let shares = match &ranked(rows)[..] {
        [] => return None,
        [only] => describe(only),
        [first, .., last] => format!("from {} to {}", describe(first), describe(last)),
    };
    Some(format!(
        "Finding the primes of a {}-bit key takes {}. Deriving d is {shares} of a key's time.",
        rows[0].bits,
        duration(rows[0].keygen_ns)
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compare::Compare;
    use crate::inverse::backend;

    #[test]
    fn the_conclusion_follows_the_rows() {
        let backends = ["euclid", "fraction"].map(|name| backend(name).unwrap());
        let compare = Compare::new().bits(&[64]).keys(1).backends(&backends);
        let mut rows = compare.exponents(&[257.into(), 3.into(), 17.into()]).run().unwrap();
        for (row, time) in rows.iter_mut().zip([100.0, 200.0, 100.0, 50.0, 100.0, 99.0]) {
            (row.keygen_ns, row.break_even_range) = (1e4, Some([15, 21]));
            let measured = row.measurement.as_mut().unwrap();
            (measured.median_ns, measured.noise_ns, measured.keygen_share) =
                (time, 5.0, time / 1e4);
        }
        assert_eq!(
            against(&rows, "fraction", "euclid"),
            [
                "At 64 bits, fraction beats euclid at e = 3. It loses to euclid at e = 257. It is too \
              close to euclid to tell at e = 17."
            ]
        );
        let Conclusion { fastest, findings } = of_comparison(&rows).remove(0);
        assert_eq!(
            [fastest, findings].concat(),
            [
                "Fastest at 64 bits and e = 3: fraction (50.0 ns).",
                "Fastest at 64 bits and e = 17: fraction and euclid are too close to tell on this run (99.0 ns).",
                "Fastest at 64 bits and e = 257: euclid (100 ns).",
                "The paper's method, fraction, beats Euclid's below about e = 15, and loses to it \
                 above about e = 21. Between those, it depends on the key.",
                "Finding the primes of a 64-bit key takes 10.0 µs. Deriving d is from 0.500% \
                 (fraction at e = 3) to 2.0% (fraction at e = 257) of a key's time.",
            ]
        );
    }
}
