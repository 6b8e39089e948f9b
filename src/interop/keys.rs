//! The keys that the code is tested with.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::oddity::{OTHER_SIZE, Oddity, P_BELOW_Q};
use crate::error::Result;
use crate::key::{PrivateKey, Totient};
use crate::keygen::KeyGen;
use crate::prime::Seed;
use crate::prose::is_classroom;
use crate::testing::spread;
use crate::{demo, inverse};

pub(super) struct TestKey {
    pub(super) key: PrivateKey,
    /// The name of its case.
    pub(super) name: String,
    /// How a report names it. That has private numbers only for a classroom key.
    pub(super) shown: String,
    /// An ordinary key has none.
    pub(super) oddity: Option<Oddity>,
}

pub(super) struct Keys {
    pub(super) ordinary: TestKey,
    pub(super) awkward: Vec<TestKey>,
    /// A key with q far above p, under which many blocks have a [wide gap](has_wide_gap).
    pub(super) swapped: Option<TestKey>,
    /// Keys for the paddings, at other sizes than that of the ordinary key.
    pub(super) other_sizes: Vec<TestKey>,
    /// Keys for textbook RSA, from the smallest up.
    pub(super) sized: Vec<TestKey>,
}

impl Keys {
    pub(super) fn only(key: &PrivateKey) -> Self {
        let ordinary = TestKey::new(key.clone(), "", "the key that you gave", None);
        Self {
            ordinary,
            awkward: Vec::new(),
            swapped: None,
            other_sizes: Vec::new(),
            sized: Vec::new(),
        }
    }

    pub(super) fn all() -> Result<Self> {
        let from_file = |(name, key): &(&str, PrivateKey)| {
            let file = format!("keys/awkward/{name}.pem");
            TestKey::new(key.clone(), name, &file, Oddity::of_awkward_key(name))
        };
        let (mut ordinary, awkward): (Vec<_>, Vec<_>) =
            demo::awkward_keys().iter().map(from_file).partition(|key| key.oddity.is_none());

        let lopsided = awkward.iter().find(|key| key.name == "n-just-above-power-of-two");
        let swap = |TestKey { key, shown, .. }: &TestKey| -> Result<_> {
            let x = key.numbers();
            let e = key.public_key().e().clone();
            let key = PrivateKey::assemble(&x.q(), &x.p(), e, &x.d())?;
            let shown = format!("{shown}, with p and q swapped");
            Ok(TestKey::new(key, "swapped", &shown, Some(P_BELOW_Q)))
        };
        let swapped = lopsided.map(swap).transpose()?;

        let with_e_17 = |[p, q]: [BigUint; 2]| -> Result<_> {
            let (p, q, e) = (p.clone().max(q.clone()), p.min(q), BigUint::from(17u8));
            let d = inverse::general(&e, &Totient::Phi.of(&p, &q))?;
            let key = PrivateKey::assemble(&p, &q, e, &d)?;
            let bits = (p * q).bits();
            let shown = format!("a key of {bits} bits, with e = 17");
            Ok(TestKey::new(key, &format!("{bits}-bits"), &shown, Some(OTHER_SIZE)))
        };
        let primes = [[13u8, 11].map(BigUint::from)].into_iter().chain(spread::sized_primes()?);
        let sized = primes.map(with_e_17).collect::<Result<_>>()?;
        Ok(Self {
            ordinary: ordinary.remove(0),
            awkward,
            swapped,
            other_sizes: other_sizes()?,
            sized,
        })
    }
}

fn other_sizes() -> Result<Vec<TestKey>> {
    // This seed gives p > q at all four sizes, as in the ordinary key.
    const SEED: &str = "rsalab-demo-6";
    let sized = |key: PrivateKey, shown: &str, what| {
        let name = format!("{}-bits", key.public_key().bits());
        TestKey::new(key, &name, shown, Some(Oddity::size(what)))
    };
    let generated = |bits: u32, what| -> Result<TestKey> {
        let keygen = KeyGen::new().bits(bits).exponent(65537).seed(Seed::from_text(SEED));
        let shown = format!("the key of {bits} bits with e = 65537, from the seed {SEED}");
        Ok(sized(keygen.backend(inverse::GENERAL).generate()?.key, &shown, what))
    };
    let key_3072 = include_str!("../../keys/demo-3072-e65537.pem").parse()?;
    let key_4096 = include_str!("../../keys/demo-4096-e65537.pem").parse()?;
    Ok(vec![
        generated(1024, "n has 1024 bits")?,
        // A PSS block then has a single bit in its first byte.
        generated(2050, "n has 2050 bits")?,
        sized(key_3072, "keys/demo-3072-e65537.pem", "n has 3072 bits"),
        sized(key_4096, "keys/demo-4096-e65537.pem", "n has 4096 bits"),
    ])
}

impl TestKey {
    fn new(key: PrivateKey, name: &str, shown: &str, oddity: Option<Oddity>) -> Self {
        let n = key.public_key().n();
        let e = key.public_key().e();
        let shown = if is_classroom(n) {
            format!("n = {n}, e = {e}, d = {}", key.numbers().d())
        } else {
            shown.to_owned()
        };
        Self { key, name: name.to_owned(), shown, oddity }
    }

    pub(super) fn bits(&self) -> u32 {
        self.key.public_key().bits()
    }

    /// Whether at least one block in `count` has a wide gap. The chance is (q − p)²/2n.
    pub(super) fn has_wide_gaps_in(&self, count: u32) -> bool {
        let p = self.key.numbers().p();
        let q = self.key.numbers().q();
        q > p && (q - p).pow(2) * count >= self.key.public_key().n() * 2u8
    }

    /// About how many random outputs there are for each one that starts with a zero byte.
    pub(super) fn odds_of_zero(&self) -> u32 {
        let public = self.key.public_key();
        (public.n() >> (8 * public.block_len() - 8)).to_u32().unwrap_or(u32::MAX)
    }
}

/// Whether (m mod q) − (m mod p) is above p, where m is the result of a private operation. The
/// CRT step then meets a number that is still negative after p has been added to it.
pub(super) fn has_wide_gap(key: &PrivateKey, m: &BigUint) -> bool {
    let p = key.numbers().p();
    let q = key.numbers().q();
    m % q > m % &p + p
}
