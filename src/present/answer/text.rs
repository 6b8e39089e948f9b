//! The verdict on an answer that is text.

use super::marking::{Grade, Marking};
use super::operation::{Exercise, flaw_in, results_are_sure};
use crate::BigInt;
use crate::explain::{Working, escape};
use crate::textbook::{Alphabet, Coding, Half, Message};

/// Each with the words that say how it codes a text.
const ALPHABETS: [(Alphabet, &str); 4] = [
    (Alphabet::Bytes, "in UTF-8 bytes"),
    (Alphabet::A0, "with A = 00"),
    (Alphabet::A1, "with A = 01"),
    (Alphabet::Ascii, "with three ASCII digits for each character"),
];

impl Exercise<'_> {
    /// The answer is right if it would be coded as the same numbers. `text` is the true message.
    pub(super) fn grade_text(&self, text: &str, coding: &Coding, answer: &str) -> (Grade, Marking) {
        let is_sure = results_are_sure(self.key, self.half);
        let by_numbers = self.grade_coded(coding, answer);
        let is_right = match by_numbers {
            Some((grade, marking)) if !is_sure || grade == Grade::CannotBeJudged => {
                return (grade, marking);
            }
            Some((grade, _)) => grade == Grade::Right || answer == text,
            None => answer == text,
        };
        let (own, filler) = coding.as_coded(answer, self.key.n());
        let verdict = if is_right && filler.trim().is_empty() {
            "is right.".into()
        } else if is_right {
            format!("is right, apart from the filler {:.40}.", filler.trim())
        } else if is_sure {
            let same = own.chars().zip(text.chars()).take_while(|(a, b)| a == b).count();
            format!("is wrong: it first differs from the message at character {}.", same + 1)
        } else {
            "is wrong: it is not text in this alphabet.".into()
        };
        let mut lines = Vec::from_iter(flaw_in(self.key));
        lines.push(format!("Your answer \"{:.60}\" {verdict}", escape(answer)));
        (Grade::of(is_right), Marking { is_right, lines })
    }

    /// `None` if the coding has no numbers for the answer.
    fn grade_coded(&self, coding: &Coding, answer: &str) -> Option<(Grade, Marking)> {
        let (own, _) = coding.as_coded(answer, self.key.n());
        let numbers = self.key.numbers_of(Message::Text(&own, *coding)).ok()?;
        Some(self.grade_numbers(&Vec::from_iter(numbers.into_iter().map(BigInt::from))))
    }

    /// For a result that was not decoded. It takes the alphabet in which the answer fits, or else
    /// the first in which the result is text. `None` if the answer cannot be compared as text.
    pub(super) fn grade_in_any_alphabet(
        &self,
        answer: &str,
        notices: &mut Working,
    ) -> Option<(Grade, Marking)> {
        if self.half == Half::Public {
            return None;
        }
        let mut best: Option<((Grade, Marking), &str)> = None;
        for (alphabet, words) in ALPHABETS {
            for block in [None, Some(1)] {
                let coding = Coding::new(alphabet).block(block);
                let Some(verdict) = self.grade_in(&coding, answer) else { continue };
                if best.as_ref().is_none_or(|((grade, _), _)| verdict.0 < *grade) {
                    best = Some((verdict, words));
                }
            }
        }
        let (verdict, words) = best?;
        // This is more likely to be a mistyped number than a wrong text.
        let starts_as_number = answer.trim().starts_with(|c: char| c.is_ascii_digit() || c == '-');
        if verdict.0 == Grade::Wrong && starts_as_number {
            return None;
        }
        notices.note(format_args!("the answer was compared as text, coded {words}"));
        Some(verdict)
    }

    /// `None` if the result is not text in this coding, and the answer does not fit it either.
    fn grade_in(&self, coding: &Coding, answer: &str) -> Option<(Grade, Marking)> {
        match self.key.decrypt(self.bases, Some(coding), &mut Working::notices_only()) {
            Ok((_, Some(text))) => Some(self.grade_text(&text, coding, answer)),
            _ => self.grade_coded(coding, answer).filter(|(grade, _)| *grade != Grade::Wrong),
        }
    }
}
