//! The verdict on a student's answer to an inverse, a power, or an operation of textbook RSA.

use num_traits::Signed;

use crate::answer::{InverseQuestion, PowerQuestion};
use crate::error::Result;
use crate::explain::{Detail, escape};
use crate::number::{bracketed, reduce, signed};
use crate::prose::{MAX_SHOWN_BITS, plural};
use crate::textbook::{AnyKey, Half};
use crate::{BigInt, BigUint};

/// What may stand before an equals sign, in front of an answer.
pub const LABELS: &[&str] = &["answer", "d", "m", "c", "s", "x"];

pub struct Marking {
    pub is_right: bool,
    /// One for each item of the answer.
    pub lines: Vec<String>,
}

/// The verdict on one number, in words that follow its name.
struct Mark {
    is_right: bool,
    words: String,
}

impl Mark {
    /// `wrong` gives the failed check, which is shown only for toy numbers, and the slips.
    fn new(
        answer: &BigInt,
        right: &BigUint,
        modulus: &BigUint,
        wrong: impl FnOnce() -> (String, Vec<String>),
    ) -> Self {
        let (is_right, is_toy) =
            (reduce(answer, modulus) == *right, modulus.bits() <= MAX_SHOWN_BITS);
        let verdict = match (is_right, is_toy) {
            (true, _) if *answer == BigInt::from(right.clone()) => "is right.".into(),
            (true, true) => {
                format!(
                    "is right, but not reduced modulo {modulus}: it is usually written {right}."
                )
            }
            (true, false) => "is right, but it is usually reduced modulo n.".into(),
            (false, _) => {
                let (check, slips) = wrong();
                let why = if is_toy {
                    format!(": {check}. The right answer is {right}")
                } else {
                    String::new()
                };
                slips.iter().fold(format!("is wrong{why}."), |text, slip| format!("{text} {slip}."))
            }
        };
        Self { is_right, words: Detail::Short.text(format_args!("{} {verdict}", signed(answer))) }
    }

    fn alone(self) -> Marking {
        Marking { is_right: self.is_right, lines: vec![format!("Your answer {}", self.words)] }
    }
}

/// `d` is the inverse of e modulo n.
pub fn inverse(e: &BigInt, n: &BigUint, d: &BigUint, answer: &BigInt) -> Marking {
    let question = InverseQuestion { e, t: n, d, primes: None };
    let wrong = || (question.check(answer) + ", and not 1", question.slips(answer));
    Mark::new(answer, d, n, wrong).alone()
}

/// `power` is b to the power x, modulo n.
pub fn power(b: &BigInt, x: &BigInt, n: &BigUint, power: &BigUint, answer: &BigInt) -> Marking {
    let question = PowerQuestion { b: b.magnitude(), x: x.magnitude(), n, other: None, phi: None };
    let wrong = || {
        let slips =
            if b.is_negative() || x.is_negative() { vec![] } else { question.slips(answer) };
        (format!("{}^{} mod {n} = {power}", bracketed(b), bracketed(x)), slips)
    };
    Mark::new(answer, power, n, wrong).alone()
}

/// `results` are what `half` of the key makes of `bases`.
pub fn blocks(
    key: &AnyKey,
    half: Half,
    bases: &[BigUint],
    results: &[BigUint],
    answers: &[BigInt],
) -> Marking {
    let (n, phi, x) = (key.n(), key.phi(), key.exponent(half).ok());
    let other = key.exponent(half.other()).ok();
    let other = other.as_ref().map(|exponent| (half.other().letter(), exponent));
    let mark = |((b, right), answer): ((&BigUint, &BigUint), &BigInt)| {
        Mark::new(answer, right, n, || match &x {
            Some(x) => {
                let question = PowerQuestion { b, x, n, other, phi: phi.as_ref() };
                (format!("{b}^{x} mod {n} = {right}"), question.slips(answer))
            }
            None => (format!("it does not encrypt to {b}"), Vec::new()),
        })
    };
    let mut marks: Vec<_> = bases.iter().zip(results).zip(answers).map(mark).collect();
    if let (1, 1) = (results.len(), answers.len()) {
        return marks.remove(0).alone();
    }
    let is_whole = answers.len() == results.len();
    let numbered =
        marks.iter().zip(1..).map(|(mark, place)| format!("Block {place}: {}", mark.words));
    let count = (!is_whole).then(|| {
        let [own, right] = [answers.len(), results.len()].map(|len| plural(len as u64, "number"));
        format!("Your answer is wrong in length: it has {own}, and the result has {right}.")
    });
    let is_right = is_whole && marks.iter().all(|mark| mark.is_right);
    Marking { is_right, lines: numbered.chain(count).collect() }
}

/// For a ciphertext that was decrypted to `text`. Letter case counts only if the text has lower case.
fn text(text: &str, answer: &str) -> Marking {
    let is_upper = text == text.to_uppercase();
    let own = if is_upper { answer.trim().to_uppercase() } else { answer.to_owned() };
    let is_right = own == text || answer == text;
    let verdict = if is_right {
        "is right.".into()
    } else {
        let same = own.chars().zip(text.chars()).take_while(|(a, b)| a == b).count();
        format!("is wrong: it first differs from the message at character {}.", same + 1)
    };
    Marking { is_right, lines: vec![format!("Your answer \"{:.60}\" {verdict}", escape(answer))] }
}

/// The answer to a decryption that gave `text` may be that text, or the numbers of its blocks.
pub fn numbers_or_text(
    numbers: Result<Vec<BigInt>>,
    (decrypted, answer): (Option<&str>, &str),
    mark_numbers: impl FnOnce(&[BigInt]) -> Marking,
) -> Result<Marking> {
    match (numbers, decrypted) {
        (Ok(numbers), _) if decrypted != Some(answer) => Ok(mark_numbers(&numbers)),
        (_, Some(decrypted)) => Ok(text(decrypted, answer)),
        (numbers, None) => Ok(mark_numbers(&numbers?)),
    }
}
