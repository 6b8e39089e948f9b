//! What a comparison's rows add up to.

use super::chart::duration;
use crate::compare::Row;
use crate::error::listed;
use crate::explain::{Detail, escape};
use crate::roundtrip::Status;

/// For each key size: what is fastest at each e, and where the paper's method loses to Euclid's.
pub fn of_comparison(rows: &[Row]) -> Vec<String> {
    let of_size = |rows: &[Row]| {
        let mut groups: Vec<_> = rows.chunk_by(|a, b| a.e == b.e).collect();
        groups.sort_by_key(|group| &group[0].median_e);
        let fastest: Vec<_> = groups.iter().filter_map(|group| fastest(group)).collect();
        let bits = rows[0].bits;
        let fastest = (!fastest.is_empty())
            .then(|| format!("Fastest at {bits} bits: {}.", listed(&fastest, "and")));
        Vec::from_iter(fastest.into_iter().chain(crossing(&groups)))
    };
    rows.chunk_by(|a, b| a.bits == b.bits).flat_map(of_size).collect()
}

fn time(row: &Row) -> Option<f64> {
    row.measurement.as_ref().map(|measured| measured.median_ns)
}

fn exponent(row: &Row) -> String {
    row.e.fixed().map_or("the smallest e".into(), |e| format!("e = {}", Detail::Short.text(e)))
}

fn fastest(group: &[Row]) -> Option<String> {
    let (row, time) = group
        .iter()
        .filter_map(|row| Some((row, time(row)?)))
        .min_by(|a, b| a.1.total_cmp(&b.1))?;
    Some(format!("{} at {} ({})", escape(&row.backend), exponent(row), duration(time)))
}

/// `groups` are in the order of their e.
fn crossing(groups: &[&[Row]]) -> Option<String> {
    let duel = |group: &&[Row]| {
        let [paper, euclid] =
            ["fraction", "euclid"].map(|name| group.iter().find(|row| row.backend == name));
        // A search that ran out of steps has lost.
        let own =
            time(paper?).or(matches!(paper?.status, Status::Skipped(_)).then_some(f64::INFINITY))?;
        Some((exponent(paper?), own < time(euclid?)?))
    };
    let duels: Vec<_> = groups.iter().filter_map(duel).collect();
    let those = |wins| {
        listed(
            &Vec::from_iter(duels.iter().filter(|duel| duel.1 == wins).map(|duel| &duel.0)),
            "and",
        )
    };
    let verdict = match duels.chunk_by(|a, b| a.1 == b.1).collect::<Vec<_>>()[..] {
        [] => return None,
        [[(_, true), ..]] => "beats Euclid's at every e that was tried".into(),
        [_] => "loses to Euclid's at every e that was tried".into(),
        [[.., (last, true)], [(first, _), ..]] => {
            format!("beats Euclid's up to {last}, and starts to lose between {last} and {first}")
        }
        _ => format!("beats Euclid's at {}, and loses at {}", those(true), those(false)),
    };
    Some(format!("The paper's method, fraction, {verdict}."))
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
        for (times, fastest, verdict) in [
            (
                [200.0, 50.0, 60.0],
                "fraction at e = 17 (60.0 ns) and euclid at e = 257 (100 ns).",
                "between e = 17 and e = 257.",
            ),
            (
                [70.0, 50.0, 60.0],
                "and fraction at e = 257 (70.0 ns).",
                "beats Euclid's at every e that was tried.",
            ),
            (
                [50.0, 200.0, 300.0],
                "and fraction at e = 257 (50.0 ns).",
                "at e = 257, and loses at e = 3 and e = 17.",
            ),
        ] {
            for (row, time) in rows.iter_mut().zip(times.into_iter().flat_map(|time| [100.0, time]))
            {
                row.measurement.as_mut().unwrap().median_ns = time;
            }
            let lines = of_comparison(&rows);
            assert!(lines[0].ends_with(fastest) && lines[1].ends_with(verdict), "{lines:?}");
        }
    }
}
