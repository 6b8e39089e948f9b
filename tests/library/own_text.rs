//! A program's own round trip, through the trait: a small RSA with one habit or one fault.

use std::any::Any;
use std::cell::Cell;

use rsalab::BigUint;
use rsalab::interop::{Answer, Cause, Function, Interop, NewKey, Row, Rsa};
use rsalab::roundtrip::Status;
use rsalab::solve::Given;

const PRIMES: [u64; 7] = [211, 223, 227, 229, 233, 239, 241];

#[derive(Clone, Copy)]
struct Key {
    n: u64,
    e: u64,
    d: u64,
}

/// It encrypts each character by itself, and is correct unless it has the name of a fault.
struct Student {
    habit: &'static str,
    keys_made: Cell<usize>,
    texts_read: Cell<usize>,
}

fn power(base: u64, exponent: u64, n: u64) -> u64 {
    BigUint::from(base).modpow(&exponent.into(), &n.into()).try_into().unwrap()
}

impl Rsa for Student {
    fn own_keygen(&self) -> Answer<Box<dyn Any>> {
        let count = self.keys_made.replace(self.keys_made.get() + 1);
        let is_bad_turn = count % 25 == 7;
        let (p, q) = match self.habit {
            "fixed" => (61, 53),
            "tiny" => (3, 5),
            "twins" if is_bad_turn => (211, 211),
            "raises" if is_bad_turn => return Err("no inverse".into()),
            "nothing" if is_bad_turn => return Ok(None),
            _ => (PRIMES[count % 7], PRIMES[(count + 1) % 7]),
        };
        let (n, phi) = (p * q, (p - 1) * (q - 1));
        let e = if self.habit == "one" && is_bad_turn { 1 } else { 43 };
        let d = BigUint::from(e).modinv(&phi.into()).unwrap().try_into().unwrap();
        let d = if self.habit == "large-d" { d + 2 * phi } else { d };
        Ok(Some(Box::new(Key { n, e, d })))
    }

    fn read_key(&self, key: &dyn Any) -> Option<NewKey> {
        let Key { n, e, d } = *key.downcast_ref().filter(|_| self.habit != "opaque")?;
        let mut given = Given::default();
        (given.n, given.e, given.d) = (Some(n.into()), Some(e.into()), Some(d.into()));
        Some(NewKey::Numbers(given.into()))
    }

    fn encrypt_text(&self, key: &dyn Any, text: &str) -> Answer<Box<dyn Any>> {
        let Key { n, e, .. } = *key.downcast_ref().unwrap();
        let text = match self.habit {
            "ascii" if !text.is_ascii() => return Err("only ASCII".into()),
            "shouts" => text.to_uppercase().replace(|c: char| !c.is_ascii_uppercase(), ""),
            "cuts" => text.chars().take(10).collect(),
            "spaces" => text.replace(' ', "_"),
            _ => text.to_owned(),
        };
        let codes = Vec::from_iter(text.chars().map(|c| power(c.into(), e, n)));
        Ok(Some(Box::new(codes)))
    }

    fn decrypt_text(&self, key: &dyn Any, ciphertext: &dyn Any) -> Answer<String> {
        let Key { n, d, .. } = *key.downcast_ref().unwrap();
        let count = self.texts_read.replace(self.texts_read.get() + 1);
        let d = match self.habit {
            "wrong" => d + 1,
            "some-keys" if n == 211 * 223 => d + 1,
            "now-and-then" if count % 256 == 255 => d + 1,
            _ => d,
        };
        let codes: &Vec<u64> = ciphertext.downcast_ref().unwrap();
        let character = |&c: &u64| char::from_u32(power(c, d, n) as u32).unwrap_or('?');
        Ok(Some(codes.iter().map(character).collect()))
    }
}

/// The rows of `keygen` and of `decrypt_text`.
fn test(habit: &'static str) -> [Row; 2] {
    let student = Student { habit, keys_made: Cell::new(0), texts_read: Cell::new(0) };
    let rows = Interop::new().run(&student).unwrap();
    [Function::Keygen, Function::DecryptText]
        .map(|function| rows.iter().find(|row| row.function == function).unwrap().clone())
}

#[test]
fn a_habit_passes_with_a_note() {
    for (habit, note) in [
        ("correct", "an emoji in silence, because n is too small for the code of one"),
        ("large-d", "an emoji in silence"),
        ("fixed", "the key never changes"),
        ("opaque", "cannot read the numbers of its key"),
        ("ascii", "it refuses accents, other scripts and an emoji"),
        ("shouts", "changes the case of letters"),
        ("shouts", "drops characters"),
    ] {
        let rows = test(habit);
        let passed = rows.iter().all(|row| row.status == Status::Passed);
        assert!(passed && format!("{rows:?}").contains(note), "{habit}: {rows:?}");
    }
}

#[test]
fn a_fault_in_a_few_keys_is_given_its_rate() {
    for (habit, detail) in [
        ("twins", "p = q in 40 of 1000 keys"),
        ("one", "e = 1 in 40 of 1000 keys"),
        ("raises", "in 40 of 1000 keys, it gave an error: no inverse"),
        ("nothing", "in 40 of 1000 keys, it gave nothing"),
    ] {
        let [keygen, text] = test(habit);
        let [fault] = &keygen.faults[..] else { panic!("{habit}: {keygen:?}") };
        assert_eq!((fault.cause, &fault.details[..]), (Cause::BadKey, &[detail.to_owned()][..]));
        assert_eq!(text.status, Status::Passed, "{habit}: texts are tried only under valid keys");
    }
}

#[test]
fn a_changed_text_is_given_its_cause_and_its_shortest_case() {
    for (habit, cause, shortest, shown) in [
        ("spaces", Cause::MessageBytes, Some(" "), "other texts of its length"),
        ("cuts", Cause::MessageLength, Some("Meet me at 10:45, b"), "other lengths"),
        ("some-keys", Cause::KeyShape, Some("H"), "some of its keys"),
        ("tiny", Cause::KeyShape, Some("H"), "n is too small"),
        ("wrong", Cause::Unknown, Some("H"), "Neither capitals nor small letters"),
        ("now-and-then", Cause::Unknown, None, "in some calls and not in others"),
    ] {
        let [_, text] = test(habit);
        let [fault] = &text.faults[..] else { panic!("{habit}: {text:?}") };
        assert!(fault.cause == cause && fault.finding.contains(shown), "{habit}: {fault:?}");
        assert!(shortest.is_none_or(|text| fault.example.input == text), "{habit}: {fault:?}");
    }
}

#[test]
fn a_keygen_that_ignores_its_size_is_told_to_drop_it() {
    struct Deaf;
    impl Rsa for Deaf {
        fn keygen(&self, _: u32) -> Answer<NewKey> {
            let key = rsalab::KeyGen::new().bits(64).generate()?.key;
            Ok(Some(NewKey::Pem(key.to_pem().to_string())))
        }
    }
    let error = Interop::new().case("keygen").validate(&Deaf).unwrap_err().to_string();
    assert!(error.contains("drop the argument, and write keygen()"), "{error}");
}

#[test]
fn code_for_small_keys_has_a_true_limit() {
    struct Small;
    impl Rsa for Small {
        fn encrypt_int(&self, key: &rsalab::PrivateKey, m: &BigUint) -> Answer<BigUint> {
            if key.public_key().bits() > 32 {
                return Err("too large".into());
            }
            Ok(Some(key.public_key().encrypt_int(m)?))
        }
    }
    let rows = Interop::new().case("encrypt_int").validate(&Small).unwrap();
    assert_eq!(rows[0].limits, ["n has 33 bits or more"]);
}
