//! The traces for 7 and 60 are the paper's tables, with its misprints corrected.

use rsalab::inverse::{Inverter, Trace, backend, backends};

use crate::support::{big, mersenne};

fn trace(name: &str, max_rows: usize) -> Trace {
    Inverter::new(backend(name).unwrap()).trace(&big(7), &big(60), max_rows).1
}

/// `table` has a line for each row, with a dot for each empty cell.
#[track_caller]
fn assert_table(name: &str, table: &str) {
    let trace = trace(name, 100);
    let line = |row: &[String]| {
        row.iter()
            .map(|cell| if cell.is_empty() { "." } else { cell })
            .collect::<Vec<_>>()
            .join(" ")
    };
    let actual: Vec<_> = [trace.columns()]
        .into_iter()
        .chain(trace.head().iter().map(Vec::as_slice))
        .map(line)
        .collect();
    let expected: Vec<_> =
        table.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(actual, expected);
    assert!(trace.closing().unwrap().ends_with("= 43"));
}

#[test]
fn euclid() {
    assert_table(
        "euclid",
        " g  u    i    v  q    t
         60  7    0    1  0    0
          7  4    1   -8  8   -8
          4  3   -8    9  1    9
          3  1    9  -17  1  -17
          1  0  -17   60  3   60",
    );
    assert!(trace("euclid", 100).closing().unwrap().ends_with("−17 + 60 = 43"));
}

#[test]
fn stein() {
    assert_table(
        "stein",
        "e  n u1 u2 u3 v1 v2 v3  t1 t2  t3
         7 60  1  0  7 60 -6 60   0 -1 -60
         .  .  .  .  .  .  .  .  30 -4 -30
         .  .  .  .  .  .  .  .  15 -2 -15
         .  .  .  .  . 45 -5 15   .  .   .
         .  .  .  .  .  .  .  . -44  5  -8
         .  .  .  .  .  .  .  .  16 -2  -8
         .  .  .  .  .  .  .  .   8 -1  -4
         .  .  .  .  .  .  .  .  34 -4  -2
         .  .  .  .  .  .  .  .  17 -2  -1
         .  .  .  .  . 43 -5  1   .  .   .
         .  .  .  .  .  .  .  . -42  5   6
         .  .  .  .  .  .  .  .  18 -2   6
         .  .  .  .  .  .  .  .   9 -1   3
         .  .  9 -1  3  .  .  .   .  .   .
         .  .  .  .  .  .  .  . -34  4   2
         .  .  .  .  .  .  .  .  26 -3   2
         .  .  .  .  .  .  .  .  43 -5   1
         .  . 43 -5  1  .  .  .   .  .   .
         .  .  .  .  .  .  .  .   0  0   0",
    );
}

#[test]
fn gordon() {
    assert_table(
        "gordon",
        " g u   i   v s p   t
         60 7   0   1 . .   .
          . .   .   . 0 1  14
          . .   .   . 1 1  28
          . .   .   . 2 1  56
          . .   .   . 3 1 112
          . .   .   . . .  56
          7 4   1  -8 . .  -8
          . .   .   . 0 1   8
          . .   .   . . .   4
          4 3  -8   9 . .   9
          . .   .   . 0 1   6
          . .   .   . . .   3
          3 1   9 -17 . . -17
          . .   .   . 0 1   2
          . .   .   . 1 1   4
          . .   .   . . .   2
          1 1 -17  43 . .  43",
    );
}

#[test]
fn baghdad() {
    assert_table(
        "baghdad",
        "d             result
         (1 + 60)/7    not integer
         (61 + 60)/7   not integer
         (121 + 60)/7  not integer
         (181 + 60)/7  not integer
         (241 + 60)/7  integer",
    );
}

#[test]
fn fraction() {
    assert_table(
        "fraction",
        "i s_f d_f r
         1 5/7 4/7 0.5
         2 5/7 4/7 2.25
         3 5/7 4/7 4",
    );
    assert_table(
        "fraction-float",
        "i s_f     d_f     r
         1 0.71429 0.57143 0.50000
         2 0.71429 0.57143 2.25000
         3 0.71429 0.57143 4.00000",
    );
}

#[test]
fn tracing_never_changes_the_answer() {
    for &backend in backends() {
        for (e, n) in (2..60).flat_map(|n| (0..n).map(move |e| (big(e), big(n)))) {
            let inverter = Inverter::new(backend);
            let (outcome, trace) = inverter.trace(&e, &n, 8);
            assert_eq!(outcome, inverter.invert(&e, &n));
            assert!(
                trace
                    .head()
                    .iter()
                    .chain(trace.tail())
                    .all(|row| row.len() == trace.columns().len())
            );
        }
    }
}

#[test]
fn a_long_trace_keeps_its_ends() {
    let (whole, short) = (trace("naive", 43), trace("naive", 7));
    assert_eq!((whole.head().len(), whole.omitted(), short.omitted()), (43, 0, 36));
    assert_eq!((short.head(), short.tail()), (&whole.head()[..4], &whole.head()[40..]));
}

#[test]
fn omitted_rows_take_no_memory() {
    let fraction = Inverter::new(backend("fraction").unwrap());
    let mut omitted = 0;
    let usage = allocation_counter::measure(|| {
        omitted = fraction.trace(&big(16_777_259), &mersenne(521), 20).1.omitted()
    });
    assert!(omitted > 100_000 && usage.bytes_total < 50_000, "{omitted} rows, {usage:?}");
}

#[test]
fn the_working_says_why_its_rows_and_its_steps_differ() {
    use rsalab::explain::{Detail, Style, Working};
    for &backend in backends() {
        let (inverter, mut working) = (Inverter::new(backend), Working::new(100));
        let steps = inverter.explain(&7.into(), &big(60), &mut working).unwrap().steps;
        let rows = trace(backend.name(), 100).head().len() as u64;
        let says = working
            .render(Style::Text, Detail::Full)
            .contains(&format!("The table has {rows} rows. One step is"));
        assert_eq!(says, rows > 0 && steps != Some(rows), "{backend:?}");
    }
}
