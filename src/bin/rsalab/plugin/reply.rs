//! Reading one line from a plug-in. A command writes `D`, `D STEPS`, `none` or `skip`, and then
//! perhaps `ns=T`. A runner writes JSON.

use std::fmt;

use rsalab::BigInt;
use rsalab::interop::Raised;
use rsalab::present::quote;
use serde_json::Value;

use crate::foreign::raised;

/// A quotation starts this many characters before the one that does not belong.
const CONTEXT: usize = 24;

pub(super) enum Answer {
    Number(Number),
    /// A command said `none`.
    None,
    Skip,
    /// A function returned nothing.
    Nothing,
    Raised(Raised),
    /// A function returned a value that is no number, and may mean none. With the value as it is written.
    Sentinel(Sentinel, String),
    WrongType {
        sentence: String,
        is_float: bool,
    },
}

#[derive(Default)]
pub(super) struct Number {
    pub(super) d: BigInt,
    pub(super) steps: Option<u64>,
    /// The time of one call, from many calls with the same pair.
    pub(super) nanoseconds: Option<f64>,
    /// The time of the first of those calls.
    pub(super) first_call_ns: Option<f64>,
    /// It came as a JavaScript Number, and not as a BigInt.
    pub(super) is_js_number: bool,
}

/// A value that a function may return to say that there is no inverse. None of them can be an inverse.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sentinel {
    MinusOne,
    Zero,
    False,
    NotANumber,
    Text,
}

impl Sentinel {
    pub(super) fn of_number(number: &BigInt) -> Option<Self> {
        match i8::try_from(number) {
            Ok(-1) => Some(Self::MinusOne),
            Ok(0) => Some(Self::Zero),
            _ => None,
        }
    }
}

impl fmt::Display for Sentinel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::MinusOne => "-1",
            Self::Zero => "0",
            Self::False => "false",
            Self::NotANumber => "NaN",
            Self::Text => "a string",
        })
    }
}

impl Answer {
    pub(super) fn of_runner(line: &str) -> Result<Self, String> {
        let reply: Value = serde_json::from_str(line).unwrap_or_default();
        let text = |name: &str| reply[name].as_str();
        let sentinel = match text("sentinel") {
            Some("false") => Some(Sentinel::False),
            Some("nan") => Some(Sentinel::NotANumber),
            Some("string") => Some(Sentinel::Text),
            _ => None,
        };
        if let Some(d) = text("output").and_then(|d| d.parse().ok()) {
            Ok(Self::Number(Number {
                d,
                steps: None,
                nanoseconds: reply["ns"].as_f64(),
                first_call_ns: reply["first_ns"].as_f64(),
                is_js_number: reply["js_number"] == true,
            }))
        } else if let Some(error) = raised(&reply) {
            Ok(Self::Raised(error))
        } else if let Some(sentinel) = sentinel {
            Ok(Self::Sentinel(sentinel, text("shown").unwrap_or_default().into()))
        } else if let Some(sentence) = text("wrong_type") {
            Ok(Self::WrongType { sentence: sentence.into(), is_float: reply["float"] == true })
        } else if reply["none"] == true {
            Ok(Self::Nothing)
        } else if reply["skip"] == true {
            Ok(Self::Skip)
        } else {
            Err(format!("the interpreter said {}", quote(line)))
        }
    }

    /// The error says what is wrong with the line.
    pub(super) fn parse(line: &str) -> Result<Self, String> {
        let mut words: Vec<_> = line.split_whitespace().collect();
        let refuse = |word: &str, is_allowed: fn(usize, char) -> bool| {
            let start = word.as_ptr().addr() - line.as_ptr().addr();
            let offender = word.char_indices().find(|&(at, c)| !is_allowed(at, c));
            complaint(line, offender.map(|(at, c)| (start + at, c)))
        };
        let time = |word: &str| {
            let time = word[3..].parse().ok().filter(|time: &f64| time.is_finite() && *time >= 0.0);
            time.ok_or_else(|| refuse(&word[3..], |_, c| c.is_ascii_digit() || c == '.'))
        };
        let has_time = words.len() > 1;
        let nanoseconds =
            words.pop_if(|word| has_time && word.starts_with("ns=")).map(time).transpose()?;
        let number = |d: &str, steps: Option<&str>| {
            let d = d
                .parse()
                .map_err(|_| refuse(d, |at, c| c.is_ascii_digit() || (at, c) == (0, '-')))?;
            let count =
                |word: &str| word.parse().map_err(|_| refuse(word, |_, c| c.is_ascii_digit()));
            Ok(Self::Number(Number {
                d,
                steps: steps.map(count).transpose()?,
                nanoseconds,
                ..Number::default()
            }))
        };
        match words[..] {
            [] => Err(complaint(line, None)),
            [word] if word.eq_ignore_ascii_case("none") => Ok(Self::None),
            [word] if word.eq_ignore_ascii_case("skip") => Ok(Self::Skip),
            [d] => number(d, None),
            [d, steps] => number(d, Some(steps)),
            [d, steps, extra, ..] => {
                number(d, Some(steps)).and_then(|_| Err(refuse(extra, |_, _| false)))
            }
        }
    }
}

/// `offender` is the first character that does not belong, with its place in the line.
fn complaint(line: &str, offender: Option<(usize, char)>) -> String {
    const FORMS: &str = "each answer is one line: `D` or `D STEPS` in decimal, `none` or `skip`, \
                         and then `ns=T` if you wish. Write anything else to standard error";
    let Some((at, c)) = offender else { return format!("it said {}; {FORMS}", quote(line)) };
    // The quotation starts late enough to show that character.
    let skipped = line[..at].chars().count().saturating_sub(CONTEXT);
    let shown: String = "…".chars().take(skipped).chain(line.chars().skip(skipped)).collect();
    let code = if c.is_ascii_graphic() { String::new() } else { format!(" (U+{:04X})", c as u32) };
    format!("it said {}, where \"{c}\"{code} does not belong; {FORMS}", quote(&shown))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_complaint_shows_the_character_that_does_not_belong() {
        let long = "1234567890".repeat(60);
        for (line, shown) in [
            (format!("{long}L"), "7890L\", where \"L\" does"),
            (format!("{long}.0 4"), "7890.0 4\", where \".\" does"),
            (format!("{long} 4 5"), "7890 4 5\", where \"5\" does"),
            (format!("{long} ns=3ms"), "ns=3ms\", where \"m\" does"),
            ("43 -4".into(), "\"43 -4\", where \"-\" does"),
            ("−17".into(), "\"−17\", where \"−\" (U+2212) does"),
            ("4\u{200b}3".into(), "(U+200B)"),
            (String::new(), "it said \"\";"),
        ] {
            let complaint = Answer::parse(&line).err().unwrap();
            assert!(complaint.contains(shown) && complaint.len() < 300, "{complaint}");
        }
    }

    #[test]
    fn any_answer_may_end_in_a_time() {
        for (line, expected) in [
            ("2753", (None, None)),
            ("2753 ns=312", (None, Some(312.0))),
            ("2753 4 ns=312.5", (Some(4), Some(312.5))),
        ] {
            let Ok(Answer::Number(Number { d, steps, nanoseconds, .. })) = Answer::parse(line)
            else {
                panic!("{line}")
            };
            assert_eq!((d, (steps, nanoseconds)), (2753.into(), expected));
        }
        assert!(matches!(Answer::parse("none ns=9"), Ok(Answer::None)));
        assert!(
            ["1 ns=", "1 ns=-1", "1 ns=inf", "ns=1"]
                .iter()
                .all(|line| Answer::parse(line).is_err())
        );
    }
}
