//! Testing the keys that the code makes.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;
use web_time::{Duration, Instant};

use super::blame::{of_no_result, of_refusal};
use super::call::{Call, Reply};
use super::code::{NewKey, Rsa};
use super::function::Function;
use super::report::{Cause, Example, Fault, Row, add_new};
use super::seen::Flaw;
use crate::format::KeyFile;
use crate::inverse::gcd;
use crate::key::{self, PrivateNumbers};
use crate::keygen::Exponent;
use crate::prime::{is_prime, prime_factors};
use crate::prose::{brief, is_classroom, listed};
use crate::solve::{Given, Report, recover_primes};

/// The sizes, in the order in which they are asked for.
pub(super) const SIZES: [u32; 9] = [32, 64, 96, 128, 256, 512, 1024, 2048, TINY];
/// At this size there are so few primes that p = q happens by chance, unless the code prevents it.
const TINY: u32 = 16;
/// From this size up, two keys do not share a prime by chance.
const NO_CHANCE: u64 = 90;
/// Each size gets two keys, and more for as long as this time lasts.
const TIME_FOR_A_SIZE: Duration = Duration::from_millis(400);

pub(super) fn test(code: &dyn Rsa, sizes: &[u32]) -> Row {
    let mut test =
        Test { code, row: Row::new(Function::Keygen), moduli: Vec::new(), made: Vec::new() };
    let (mut refusals, mut is_slow) = (Vec::new(), false);
    for &bits in sizes {
        let is_worth_asking =
            if bits == TINY { sizes == [TINY] || test.made.contains(&32) } else { !is_slow };
        if !is_worth_asking {
            continue;
        }
        let start = Instant::now();
        match test.size(bits) {
            None => is_slow = start.elapsed() > 2 * TIME_FOR_A_SIZE,
            Some((Flaw::Refused, example)) if !test.made.contains(&bits) => {
                refusals.push((bits, example))
            }
            Some((Flaw::Silent, _)) if !test.made.is_empty() && !test.made.contains(&bits) => {
                is_slow = true;
                test.row.warnings.push(format!(
                    "it gave no key of {bits} bits in time. It is slow at that size, or a loop does not end"
                ));
            }
            Some((flaw, example)) => {
                test.row.add(if flaw == Flaw::Refused {
                    of_refusal(example)
                } else {
                    of_no_result(example)
                });
                break;
            }
        }
    }
    let Test { mut row, made, .. } = test;
    if made.is_empty() {
        if let Some((_, example)) = refusals.pop() {
            row.add(of_refusal(example));
        }
    } else {
        row.status = crate::roundtrip::Status::Passed;
        let refused = Vec::from_iter(refusals.iter().map(|(bits, _)| bits));
        row.limits.extend(
            (!refused.is_empty()).then(|| format!("n has {} bits", listed(&refused, "or"))),
        );
        let largest = made.iter().max().filter(|&&bits| is_slow && bits < 2048 && sizes.len() > 1);
        row.warnings.extend(
            largest.map(|bits| format!("to save time, it was tested only up to {bits} bits")),
        );
    }
    row.finish()
}

struct Test<'a> {
    code: &'a dyn Rsa,
    row: Row,
    /// The modulus of each key so far.
    moduli: Vec<BigUint>,
    /// The size that was asked for, for each key so far.
    made: Vec<u32>,
}

impl Test<'_> {
    /// Asks for keys of one size. It returns the call that gave no key, if there was one.
    fn size(&mut self, bits: u32) -> Option<(Flaw, Example)> {
        let (start, most, mut refusal) = (Instant::now(), if bits <= 32 { 100 } else { 8 }, None);
        for count in (0..most).take_while(|&count| count < 2 || start.elapsed() < TIME_FOR_A_SIZE) {
            let call = Call::Keygen { bits };
            let (reply, printed) = self.code.call(&call);
            let mut example = Example::new(format!("keygen:{bits}"), &call, &reply, printed);
            example.expected = format!("a new and valid key of {bits} bits");
            self.row.cases += usize::from(!matches!(reply, Reply::LeftOut));
            match reply {
                Reply::Key(key) => self.examine(bits, key, example),
                Reply::LeftOut => break,
                Reply::Refused(_) => refusal = refusal.or(Some((Flaw::Refused, example))),
                Reply::Silent(_) => return Some((Flaw::Silent, example)),
                _ => return Some((Flaw::Crashed, example)),
            }
            // Code that fails now and then is told from code that refuses the size.
            if count >= 3 && !self.made.contains(&bits) {
                break;
            }
        }
        refusal
    }

    fn examine(&mut self, bits: u32, key: NewKey, mut example: Example) {
        self.made.push(bits);
        let given = numbers(key);
        example.got = given.as_ref().map_or(example.got, describe);
        let mut fault = |finding: &str, details: Vec<String>, advice: &str| {
            let is_first = self.row.faults.iter().all(|it| it.finding != finding);
            let fault = Fault::new(Cause::BadKey, finding, advice, example.clone());
            self.row.add(Fault { details: if is_first { details } else { Vec::new() }, ..fault });
        };
        let (n, numbers) = match given.map_err(|problem| vec![problem]).and_then(|it| validate(&it))
        {
            Ok(valid) => valid,
            Err(problems) => {
                let advice = "p and q must be two different primes, n must be p·q, and d must be \
                              the inverse of e modulo (p − 1)·(q − 1), as a positive number.";
                return fault("It made a key that is not valid:", problems, advice);
            }
        };
        // Small keys can meet by chance, but not three times in a row.
        let is_same = self.moduli.ends_with(&[n.clone(), n.clone()]) && bits > TINY;
        let mut earlier = self.moduli.iter().filter(|_| is_same || n.bits() >= NO_CHANCE).rev();
        if let Some(old) = earlier.find(|old| !gcd(old, &n).is_one()) {
            let how = match *old == n {
                true => "it made the same key again",
                false => "two of its keys share a prime, so their gcd breaks both",
            };
            let advice = "Draw each prime afresh. Do not seed the generator again on each call.";
            fault("It used a prime twice:", vec![how.into()], advice);
        }
        let top_bits = "Give each prime half of the bits, and set its top two bits.";
        let mut warnings =
            if bits >= 512 { Report::private_weaknesses(&n, &numbers) } else { Vec::new() };
        if n.bits() + 1 == u64::from(bits) {
            warnings.push(format!(
                "it made a key that is one bit short. {}",
                top_bits.trim_end_matches('.')
            ));
        } else if n.bits() != u64::from(bits) && bits > TINY {
            let size = format!("n has {} bits, and not {bits}", n.bits());
            fault("It made a key of the wrong size:", vec![size], top_bits);
        }
        add_new(&mut self.row.warnings, warnings);
        self.moduli.push(n);
    }
}

fn numbers(key: NewKey) -> Result<Given, String> {
    let pem = match key {
        NewKey::Numbers(given) => return Ok(*given),
        NewKey::Pem(pem) => pem,
    };
    let file =
        KeyFile::read(pem.as_bytes()).map_err(|error| format!("it cannot be read: {error}"))?;
    let x = file.private_numbers().ok_or("it is not a private key with two primes")?;
    // This also checks the CRT values, which a mapping does not have.
    match key::private_problems(file.n(), file.e(), x).into_iter().find(|it| it.contains("CRT")) {
        Some(problem) if x.p() != x.q() => Err(problem),
        _ => Ok(Given {
            n: Some(file.n().clone()),
            e: Some(file.e().clone()),
            d: Some(x.d().into()),
            p: Some(x.p()),
            q: Some(x.q()),
            ..Given::default()
        }),
    }
}

fn describe(Given { n, e, d, p, q, .. }: &Given) -> String {
    let d = d.as_ref().and_then(|d| d.to_biguint());
    let named = [("n", n), ("e", e), ("d", &d), ("p", p), ("q", q)];
    let shown =
        named.iter().filter_map(|(name, it)| Some(format!("{name} = {}", brief(it.as_ref()?))));
    Vec::from_iter(shown).join(", ")
}

/// The modulus and the private numbers of a valid key, or else what is wrong with it. Textbooks allow
/// an e above n, so that is not a problem here.
fn validate(given: &Given) -> Result<(BigUint, PrivateNumbers), Vec<String>> {
    let Given { n: Some(n), e: Some(e), d: Some(d), .. } = given else {
        return Err(vec![format!(
            "it needs n, e and d, and has only: {}",
            given.names().join(", ")
        )]);
    };
    let problem = |text: String| vec![text];
    for number in [n, e, d.magnitude()].into_iter().chain(&given.p).chain(&given.q) {
        key::check_size("one of its numbers", number)
            .map_err(|error| problem(error.to_string()))?;
    }
    Exponent::fault(e).map_or(Ok(()), |fault| Err(problem(fault)))?;
    let d = d.to_biguint().ok_or_else(|| problem("d is negative; add the totient to it".into()))?;
    let [p, q] = match (&given.p, &given.q) {
        (Some(p), Some(q)) => [p.clone(), q.clone()],
        _ => find_primes(n, e, &d).map_err(problem)?,
    };
    let numbers = PrivateNumbers::complete(&d, &p, &q);
    let mut problems = key::private_problems(n, e, &numbers);
    // The CRT values were worked out here, so a problem with one only repeats another problem.
    problems.retain(|problem| !problem.contains("CRT"));
    if problems.is_empty() { Ok((n.clone(), numbers)) } else { Err(problems) }
}

fn find_primes(n: &BigUint, e: &BigUint, d: &BigUint) -> Result<[BigUint; 2], String> {
    let root = n.sqrt();
    if &root * &root == *n {
        return Ok([root.clone(), root]);
    } else if is_prime(n) {
        return Err("n is a prime, and not the product of two".into());
    }
    match u128::try_from(n).ok().filter(|_| is_classroom(n)).map(prime_factors).as_deref() {
        Some(&[q, p]) => Ok([p.into(), q.into()]),
        Some(primes) => {
            Err(format!("p or q is composite, because n has the primes {}", listed(primes, "and")))
        }
        None if n.is_even() => Err("n is even, so p or q is not an odd prime".into()),
        None => recover_primes(n, e, d)
            .map_err(|_| "d does not undo e. Either d is wrong, or p or q is composite".into()),
    }
}
