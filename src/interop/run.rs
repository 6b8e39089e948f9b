//! One run of the test: which functions are tried, and in which order.

use super::ask::Tested;
use super::cases::{self, Case};
use super::code::Rsa;
use super::exam::Exam;
use super::function::{Function, Operation, Pair};
use super::identify::{Identified, identify};
use super::keygen::{self, KeygenTest};
use super::keys::{Keys, TestKey};
use super::report::Row;
use super::scheme::Scheme;
use super::seen::Seen;
use super::text::{self, Kind};
use super::{Interop, blame};
use crate::error::{Error, Result};
use crate::testing::Status;

/// What the user chose to run. `None` stands for all.
#[derive(Clone, Copy, Default)]
struct Choice<'a> {
    function: Option<Function>,
    case: Option<&'a str>,
}

impl<'a> Choice<'a> {
    /// Reads `FUNCTION` or `FUNCTION:CASE`.
    fn parse(text: &'a str) -> Result<Self> {
        let (function, case) = match text.split_once(':') {
            Some((function, case)) => (function, Some(case)),
            None => (text, None),
        };
        let function = find("function", function, Function::ALL, Function::to_string)?;
        Ok(Self { function: Some(*function), case })
    }

    fn has(self, function: Function) -> bool {
        self.function.is_none_or(|chosen| chosen == function)
    }
}

struct Run<'a> {
    options: &'a Interop,
    code: &'a dyn Rsa,
    choice: Choice<'a>,
    keys: &'a Keys,
    report: &'a mut dyn FnMut(Function, f64),
}

/// One function's row, with the calls from which its faults are still to be found.
struct Started<'a> {
    row: Row,
    exam: Option<Exam<'a>>,
    /// Why it does not pass even if it shows no fault.
    unproven: Option<String>,
}

impl Started<'_> {
    fn finished(row: Row) -> Self {
        Self { row, exam: None, unproven: None }
    }

    fn complete(&self, all: &[&Exam<'_>]) -> Row {
        let Some(exam) = &self.exam else { return self.row.clone() };
        let mut row = blame::complete(self.row.clone(), exam, all);
        if let (Status::Passed, Some(reason)) = (&row.status, &self.unproven) {
            row.set_status(Status::Skipped(reason.clone()));
        }
        row
    }
}

pub(super) fn run(
    options: &Interop,
    code: &dyn Rsa,
    report: &mut dyn FnMut(Function, f64),
) -> Result<Vec<Row>> {
    let choice = match &options.case {
        Some(text) => Choice::parse(text)?,
        None => Choice::default(),
    };
    let keys = match &options.key {
        Some(key) => Keys::only(key),
        None => Keys::all()?,
    };
    let mut run = Run { options, code, choice, keys: &keys, report };

    let mut rows = run.own_keys_and_texts()?;
    let mut started = Vec::new();
    for pair in Pair::ALL {
        if choice.has(pair.maker) || choice.has(pair.reader) {
            started.extend(run.pair(pair)?);
        }
    }
    let exams = Vec::from_iter(started.iter().filter_map(|one| one.exam.as_ref()));
    rows.extend(started.iter().map(|one| one.complete(&exams)));
    rows.sort_by_key(|row| row.function as usize);
    for row in &mut rows {
        if row.is_missing && code.defines(row.function) {
            row.warnings
                .push("it is defined, but it returned nothing, so it was not tested".into());
        }
    }
    Ok(rows)
}

impl<'a> Run<'a> {
    /// Reports that this `part` of one function's cases is done. The code's own keys and texts come
    /// first, and fill half of the bar.
    fn progress(&mut self, function: Function, part: f64) {
        let done = match function.operation() {
            Operation::Keygen => 0.2 * part,
            Operation::Text => 0.2 + 0.3 * part,
            _ => 0.5 + 0.5 * (function as usize as f64 - 1.0 + part) / (2 * Pair::ALL.len()) as f64,
        };
        (self.report)(function, done);
    }

    /// The rows of `keygen`, `encrypt_text` and `decrypt_text`, as far as they were chosen.
    fn own_keys_and_texts(&mut self) -> Result<Vec<Row>> {
        let choice = self.choice;
        let code = self.code;
        let seed = &self.options.seed;
        let halves = [Function::EncryptText, Function::DecryptText];
        let has_texts = halves.into_iter().any(|half| choice.has(half));
        if !choice.has(Function::Keygen) && !has_texts {
            return Ok(Vec::new());
        }
        let mut sizes = &keygen::SIZES[..];
        let mut kind = None;
        match choice.case {
            Some(name) if has_texts => {
                kind = Some(*find("case", name, &Kind::ALL, |kind| kind.name().into())?);
            }
            Some(name) => sizes = std::slice::from_ref(find("case", name, sizes, u32::to_string)?),
            None => {}
        }

        let mut keygen =
            KeygenTest::test(code, sizes, &mut |part| self.progress(Function::Keygen, part));
        let mut rows = Vec::new();
        if has_texts {
            let mut report = |part| self.progress(Function::EncryptText, part);
            let both = text::test(code, &mut keygen.source, seed, kind, &mut report);
            rows.extend(halves.map(|function| Row { function, ..both.clone() }));
        }
        let texts_came_back = rows.iter().any(|row| row.status == Status::Passed);
        rows.push(keygen.finish(texts_came_back));
        rows.retain(|row| choice.has(row.function));
        Ok(rows)
    }

    fn pair(&mut self, pair: Pair) -> Result<Vec<Started<'a>>> {
        let code = self.code;
        let seed = &self.options.seed;
        let demand = self.options.demand;
        let maker = Tested { code, seed, function: pair.maker };
        let reader = Tested { code, seed, function: pair.reader };
        let ordinary = Case::ordinary(self.keys);
        self.progress(pair.maker, 0.0);

        let [of_maker, of_reader] = identify(maker, reader, &ordinary, demand)?;
        let hash = match &of_maker {
            Identified::OtherHash(Some(name)) => {
                format!("the code signs with {name}, which rsalab lacks")
            }
            _ => "the code's outputs do not open with any hash that rsalab has. It uses another \
                  hash, or its padding has a mistake"
                .into(),
        };
        let halves_agree = matches!(of_reader, Identified::Known(Scheme::Unidentified(_)));
        let has_other_hash = matches!(of_maker, Identified::OtherHash(_));

        let mut both = Vec::new();
        for (tested, identified) in [(maker, of_maker), (reader, of_reader)] {
            if !self.choice.has(tested.function) {
                continue;
            }
            let mut started = self.function(tested, pair, identified)?;
            if halves_agree {
                started.row.warnings.push(format!(
                    "{hash}. So {} and {} were tested only against each other, and a mistake that both \
                     share would pass. To demand a hash, name it",
                    pair.maker, pair.reader
                ));
            } else if has_other_hash && tested.function == pair.maker {
                let reader = pair.reader;
                started.unproven =
                    Some(format!("{hash}. No {reader} took them, so only their form was tested"));
            }
            if let Some(exam) = &mut started.exam
                && tested.function == pair.reader
                && pair.reader.operation().is_padded()
            {
                exam.partners_keys = self.long_keys_of_partner(exam, maker)?;
            }
            both.push(started);
        }
        Ok(both)
    }

    /// Keys of 3072 and 4096 bits are usual. So a reader may refuse one only if its own maker does too.
    fn long_keys_of_partner(&self, exam: &Exam<'a>, maker: Tested<'a>) -> Result<Vec<&'a TestKey>> {
        let mut taken = Vec::new();
        for key in self.keys.other_sizes.iter().filter(|key| key.bits() >= 3072) {
            if exam.has_failed_under(key)
                && let Some(seen) = maker.ask(exam.scheme, &Case::of_key(key, 1), 0)?
                && seen.is_right()
            {
                taken.push(key);
            }
        }
        Ok(taken)
    }

    fn function(
        &mut self,
        tested: Tested<'a>,
        pair: Pair,
        identified: Identified<'a>,
    ) -> Result<Started<'a>> {
        let ordinary = Case::ordinary(self.keys);
        let key = ordinary.key.key.public_key();
        let mut row = Row::new(tested.function);
        let scheme = match identified {
            Identified::Known(scheme) => {
                row.set_scheme(scheme, key);
                scheme
            }
            Identified::Mismatched(scheme, fault) => {
                row.set_scheme(scheme, key);
                row.add(*fault);
                scheme
            }
            Identified::Assumed(scheme) => scheme,
            Identified::OtherHash(_) => Scheme::Unidentified(pair),
            Identified::Silent(seen) => return Ok(Started::finished(silent(row, &seen))),
            Identified::RefusesAll(example) => {
                row.set_status(Status::Skipped(format!(
                    "it took no input that rsalab can make, and gave {}. It uses a hash that rsalab \
                     lacks, or it has a mistake. To tell which, add {}, or demand its hash",
                    example.got, pair.maker
                )));
                return Ok(Started::finished(row));
            }
            Identified::KeyTooSmall => {
                row.set_status(Status::Skipped("the key is too small for this padding".into()));
                return Ok(Started::finished(row));
            }
        };

        let mut cases = cases::all(tested.function, scheme, self.keys);
        if let Some(name) = self.choice.case {
            cases = find("case", name, &cases, |case| case.name.clone())?.alone(&cases);
        }
        let mut exam = Exam::new(tested, scheme);
        exam.run(&cases, &ordinary, |part| self.progress(tested.function, part))?;
        Ok(Started { row, exam: Some(exam), unproven: None })
    }
}

/// The row of a function that did not answer its first case.
fn silent(mut row: Row, seen: &Seen<'_>) -> Row {
    row.cases = 1;
    row.add(blame::of_no_result(seen.example.clone()));
    row.warnings.push(blame::BROKE_DOWN.into());
    row.finish()
}

/// The one of `choices` that has this name.
fn find<'a, T>(
    kind: &str,
    name: &str,
    choices: &'a [T],
    name_of: impl Fn(&T) -> String,
) -> Result<&'a T> {
    choices.iter().find(|choice| name_of(choice) == name).ok_or_else(|| {
        let names = Vec::from_iter(choices.iter().map(name_of)).join(", ");
        Error::InvalidOption(format!("{name:?} is not a {kind}; choose from {names}"))
    })
}
