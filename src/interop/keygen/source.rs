//! Drawing keys from the code's `keygen`, and counting how often each thing goes wrong.

use web_time::{Duration, Instant};

use super::validity::{self, KeyFlaw, ValidKey};
use crate::interop::blame::{of_no_result, of_refusal};
use crate::interop::call::{Call, Opaque, Reply};
use crate::interop::code::Rsa;
use crate::interop::raised::Raised;
use crate::interop::report::{Cause, Example, Fault};
use crate::interop::symptom::Symptom;
use crate::prose::plural;

/// A rate is counted on this many calls at most.
pub(super) const MAX_KEYS: usize = 1000;

pub(super) const UNREAD: &str = "rsalab cannot read the numbers of its key, so it did not check them. It \
    can read a PEM, a mapping or an object with n, e and d, and two pairs such as ((e, n), (d, n))";

/// What one call of `keygen` gave.
pub(crate) enum Drawn {
    /// A key that may be used. It has no numbers if rsalab cannot read them.
    Key(Opaque, Option<ValidKey>),
    Invalid,
    Raised,
    Nothing,
    Silent,
    /// It crashed, or gave a result of the wrong type.
    Broken,
}

/// Something that went wrong in one call.
#[derive(Clone, PartialEq)]
enum Mishap {
    Invalid(KeyFlaw),
    Raised,
    Nothing,
    NoResult,
}

/// One call, and what went wrong in it.
struct Record {
    size: Option<u32>,
    mishap: Option<Mishap>,
    is_key: bool,
    example: Example,
}

pub(crate) struct Source<'a> {
    code: &'a dyn Rsa,
    /// The argument that `keygen` gets, if any.
    pub(super) size: Option<u32>,
    records: Vec<Record>,
    /// The sum of the two exponents, for each valid key.
    pub(crate) exponent_sums: Vec<num_bigint::BigUint>,
    /// The longest time that a key took.
    pub(super) slowest: Duration,
    /// The last error, for a `keygen` that never gives a key.
    last_error: Raised,
}

impl<'a> Source<'a> {
    pub(super) fn new(code: &'a dyn Rsa) -> Self {
        Self {
            code,
            size: None,
            records: Vec::new(),
            exponent_sums: Vec::new(),
            slowest: Duration::ZERO,
            last_error: Raised::default(),
        }
    }

    /// Calls `keygen` once, and examines the key.
    pub(crate) fn draw(&mut self) -> Drawn {
        let (call, name, expected) = match self.size {
            Some(bits) => (
                Call::Keygen { bits },
                format!("keygen:{bits}"),
                format!("a new and valid key of {bits} bits"),
            ),
            None => (Call::OwnKeygen, "keygen".into(), "a valid key".into()),
        };
        let start = Instant::now();
        let (reply, printed) = self.code.call(&call);
        let took = start.elapsed();
        let mut example = Example { expected, ..Example::new(name, &call, &reply, printed) };
        let is_key = matches!(reply, Reply::Key(..));
        if is_key {
            self.slowest = self.slowest.max(took);
        }

        let (drawn, mishap) = match reply {
            Reply::Key(key, None) => (Drawn::Key(key, None), None),
            Reply::Key(key, Some(form)) => {
                let given = validity::numbers(form);
                if let Ok(given) = &given {
                    example.got = validity::describe(given);
                }
                match given.and_then(|given| validity::validate(&given)) {
                    Ok(valid) => {
                        self.exponent_sums.push(&valid.e + &valid.d);
                        (Drawn::Key(key, Some(valid)), None)
                    }
                    Err(flaw) => (Drawn::Invalid, Some(Mishap::Invalid(flaw))),
                }
            }
            Reply::Refused(error) => {
                self.last_error = error;
                (Drawn::Raised, Some(Mishap::Raised))
            }
            // With a size, returning nothing is the way to leave that size out.
            Reply::LeftOut if self.size.is_some() => return Drawn::Nothing,
            Reply::LeftOut => (Drawn::Nothing, Some(Mishap::Nothing)),
            Reply::Silent(_) => (Drawn::Silent, Some(Mishap::NoResult)),
            _ => (Drawn::Broken, Some(Mishap::NoResult)),
        };
        let is_new = mishap.is_some() && self.records.iter().all(|old| old.mishap != mishap);
        if self.records.len() < MAX_KEYS || is_new {
            self.records.push(Record { size: self.size, mishap, is_key, example });
        }
        drawn
    }

    /// The last call, as a report shows it.
    pub(super) fn last_example(&self) -> Example {
        self.records.last().map(|record| record.example.clone()).unwrap_or_default()
    }

    /// Drops the last call from the count, because it is not a fault.
    pub(super) fn excuse_last(&mut self) {
        self.records.pop();
    }

    pub(crate) fn calls(&self) -> usize {
        self.records.len()
    }

    /// Whether it made keys, and rsalab could read none of them.
    pub(super) fn is_unread(&self) -> bool {
        let is_invalid = |record: &Record| matches!(record.mishap, Some(Mishap::Invalid(_)));
        self.keys_made() > 0
            && self.exponent_sums.is_empty()
            && !self.records.iter().any(is_invalid)
    }

    pub(crate) fn keys_made(&self) -> usize {
        self.records.iter().filter(|record| record.is_key).count()
    }

    /// Each thing that went wrong, once, with its rate.
    pub(super) fn faults(&self) -> Vec<Fault> {
        let mut faults = Vec::new();
        let mut described = Vec::new();
        let mut records = Vec::from_iter(&self.records);
        if self.keys_made() == 0 {
            // An error at the most usual size says more than a refusal of a tiny size does.
            records.sort_by_key(|record| record.size != Some(2048));
        }
        for record in records {
            let Some(mishap) = &record.mishap else { continue };
            let of_same_size = || self.records.iter().filter(|other| other.size == record.size);
            // To raise an error in every call with some size is to refuse that size.
            let is_size_refused = *mishap == Mishap::Raised
                && self.keys_made() > 0
                && !of_same_size().any(|other| other.is_key);
            if is_size_refused || described.contains(&mishap) {
                continue;
            }
            described.push(mishap);
            let count = of_same_size().filter(|other| other.mishap == record.mishap).count();
            let mut rate =
                format!("in {count} of {}", plural(of_same_size().count() as u64, "key"));
            if let Some(bits) = record.size {
                rate += &format!(" of {bits} bits");
            }
            faults.push(Fault { cases: count, ..self.fault(mishap, &rate, &record.example) });
        }
        faults
    }

    fn fault(&self, mishap: &Mishap, rate: &str, example: &Example) -> Fault {
        let example = example.clone();
        let (symptom, finding, what, advice) = match mishap {
            Mishap::Invalid(flaw) => (
                Symptom::InvalidKey,
                "It made a key that is not valid:",
                format!("{} {rate}", flaw.describe()),
                flaw.advice(),
            ),
            Mishap::NoResult if self.keys_made() == 0 => return of_no_result(example),
            _ if self.keys_made() == 0 => return of_refusal(example, &self.last_error),
            Mishap::Raised | Mishap::Nothing | Mishap::NoResult => (
                Symptom::SometimesNoKey,
                "It makes a key in some calls, and not in others:",
                match mishap {
                    Mishap::NoResult => format!("{rate}, {}", example.got),
                    _ => format!("{rate}, it gave {}", example.got),
                },
                "Look for a choice of p, q and e that the code cannot handle, and choose again when \
                 it happens. For example, d does not exist if e shares a factor with the totient.",
            ),
        };
        let mut fault = Fault::new(Cause::BadKey, symptom, finding, advice, example);
        fault.details.push(what);
        fault
    }
}
