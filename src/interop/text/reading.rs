//! What each round trip means: whether it shows a fault, a habit, or only that n is too small.

use num_bigint::BigUint;

use super::trip::{Ending, Trip};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reading {
    CameBack,
    /// Only the case of its letters changed.
    ChangedCase,
    /// It lost characters other than the letters A to Z. Its case may have changed too.
    LostCharacters,
    /// It came back changed, and n is too small for it.
    TooLarge(Measure),
    Refused,
    Wrong,
}

/// The two ways in which a text can be too large for n.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Measure {
    LargestCharacter,
    OneNumber,
}

/// A trip, with the sizes of its text.
struct Measured<'a> {
    trip: &'a Trip,
    largest_character: u32,
    /// A program may write the text's bytes in base 256, or with three decimal digits each. The
    /// second way gives the larger number, so that is used here.
    one_number: BigUint,
}

impl<'a> Measured<'a> {
    fn new(trip: &'a Trip) -> Self {
        let largest_character = trip.text.chars().map(u32::from).max().unwrap_or(0);
        let mut one_number = BigUint::ZERO;
        for byte in trip.text.bytes() {
            one_number = one_number * 1000u32 + byte;
        }
        Self { trip, largest_character, one_number }
    }

    /// Whether n is too small for the text. If n cannot be read, then it may be.
    fn exceeds_n(&self, measure: Measure) -> bool {
        self.trip.n().is_none_or(|n| match measure {
            Measure::LargestCharacter => BigUint::from(self.largest_character) >= *n,
            Measure::OneNumber => self.one_number >= *n,
        })
    }

    /// For a text that came back: whether that shows that `failed` did not fail for its size.
    fn rules_out(&self, failed: &Self, measure: Measure) -> bool {
        let had_no_more_room = match (self.trip.n(), failed.trip.n()) {
            (Some(own), Some(other)) => own <= other,
            _ => self.trip.has_same_key(failed.trip),
        };
        match measure {
            Measure::LargestCharacter => {
                had_no_more_room
                    && self.trip.came_back()
                    && self.largest_character >= failed.largest_character
            }
            Measure::OneNumber => {
                (had_no_more_room && self.one_number >= failed.one_number)
                    || self.needs_several_numbers()
            }
        }
    }

    /// Whether the text cannot be one number below n, even with only 4 bits for each character.
    fn needs_several_numbers(&self) -> bool {
        self.trip.n().is_some_and(|n| 4 * (self.trip.length() as u64 - 1) >= n.bits())
    }
}

/// The reading of each trip, in the same order.
pub(super) fn read(trips: &[Trip]) -> Vec<Reading> {
    let measured = Vec::from_iter(trips.iter().map(Measured::new));
    let returned = Vec::from_iter(measured.iter().filter(|other| {
        other.trip.got().is_some_and(|got| got.to_lowercase() == other.trip.text.to_lowercase())
    }));
    measured.iter().map(|one| read_one(one, &returned)).collect()
}

fn read_one(measured: &Measured<'_>, returned: &[&Measured<'_>]) -> Reading {
    let trip = measured.trip;
    let too_large = || {
        [Measure::LargestCharacter, Measure::OneNumber].into_iter().find(|&measure| {
            measured.exceeds_n(measure)
                && !returned.iter().any(|other| other.rules_out(measured, measure))
        })
    };
    // Code that takes a text at one time does not mean to refuse it or to shorten it at another.
    let is_taken_elsewhere = || returned.iter().any(|other| other.trip.text == trip.text);
    match &trip.ending {
        Ending::Text(got) if *got == trip.text => Reading::CameBack,
        Ending::Text(got) if got.to_lowercase() == trip.text.to_lowercase() => Reading::ChangedCase,
        Ending::Text(got)
            if has_lost_only_other_characters(&trip.text, got) && !is_taken_elsewhere() =>
        {
            Reading::LostCharacters
        }
        // A text that is too large comes back garbled, and not whole with zeros beside it.
        Ending::Text(got) if has_gained_only_zeros(&trip.text, got) => Reading::Wrong,
        Ending::Text(_) => too_large().map_or(Reading::Wrong, Reading::TooLarge),
        Ending::Raised(error) if error.is_from_floating_point() => Reading::Wrong,
        Ending::Raised(_) | Ending::Nothing => {
            if is_taken_elsewhere() && too_large().is_none() {
                Reading::Wrong
            } else {
                Reading::Refused
            }
        }
        Ending::Silent(_) | Ending::Broken(_) => Reading::Wrong,
    }
}

pub(super) fn has_gained_only_zeros(text: &str, got: &str) -> bool {
    got != text && got.replace('\0', "") == text
}

pub(super) fn has_lost_only_other_characters(text: &str, got: &str) -> bool {
    let got = got.to_lowercase();
    let mut rest = got.chars().peekable();
    for character in text.to_lowercase().chars() {
        if rest.next_if_eq(&character).is_none() && character.is_ascii_alphabetic() {
            return false;
        }
    }
    rest.next().is_none()
}
