//! `--explain`: the working, in the order that a student would do it.

use std::fmt::Display;

use num_integer::Integer;
use rsalab::inverse::{self, Inverter};
use rsalab::{BigUint, Exponent, PrivateKey, PublicKey, Totient};

use super::{Detail, trace};
use crate::failure::Result;

/// How a key came from its primes.
pub(crate) fn derivation(
    key: &PrivateKey,
    exponent: &Exponent,
    totient: Totient,
    (backend, inverter): (&str, Inverter<'_>),
    detail: Detail,
) -> Result<String> {
    let mut page = Page::new(detail);
    page.primes_and_totients(key);
    page.public_exponent(key, exponent, totient);

    let (e, modulus) = (key.public_key().e(), totient_of(key, totient));
    let (_, working) = inverter.trace(e, &modulus, detail.max_rows());
    page.section(format_args!("Private exponent: d = e⁻¹ mod {totient:#}(n)"));
    page.line(format_args!("In this table, as in the paper, n stands for {totient:#}(n)."));
    page.line(trace::table(&working, backend, e, &modulus, detail));
    page.line(format_args!(
        "\n{}",
        trace::conclusion(&working, e, &key.numbers().d(), &modulus, detail)
    ));
    page.both_totients(key)?;
    page.crt_values(key);
    page.round_trip(key)?;
    Ok(page.text)
}

/// A key whose d was given.
pub(crate) fn recovery(key: &PrivateKey, detail: Detail) -> Result<String> {
    let mut page = Page::of_key(key, detail)?;
    page.round_trip(key)?;
    Ok(page.text)
}

pub(crate) fn encryption(key: &PublicKey, m: &BigUint, detail: Detail) -> String {
    let (n, e) = (key.n(), key.e());
    let mut page = Page::new(detail);
    page.section("Public key");
    page.line(format_args!("n = {n}\ne = {e}"));
    page.section("Encrypt: c = m^e mod n");
    page.line("For each bit of e, from the top: square x, and multiply by m if the bit is 1.\n");

    let (mut x, mut rows) = (BigUint::from(1u8), Vec::new());
    let kept = (detail.max_rows() / 2) as u64;
    for bit in (0..e.bits()).rev() {
        let square = &x * &x % n;
        x = if e.bit(bit) { &square * m % n } else { square.clone() };
        if bit < kept || e.bits() - bit <= kept {
            rows.push(vec![
                u8::from(e.bit(bit)).to_string(),
                square.to_string(),
                x.to_string(),
                (e >> bit).to_string(),
            ]);
        }
    }
    let (head, tail) = rows.split_at(rows.len() / 2);
    page.line(trace::rows(
        &["bit", "x² mod n", "x", "x is m to the"],
        head,
        e.bits() - rows.len() as u64,
        tail,
        detail,
    ));
    page.line(format_args!("\nc = {m}^{e} mod {n} = {x}"));
    page.text
}

pub(crate) fn decryption(key: &PrivateKey, c: &BigUint, detail: Detail) -> Result<String> {
    let mut page = Page::of_key(key, detail)?;
    page.section("Decrypt: m = c^d mod n");
    let m = page.decrypt(key, c);
    let public = key.public_key();
    page.line(format_args!(
        "check: {m}^{} mod {} = {}",
        public.e(),
        public.n(),
        public.encrypt_int(&m)?
    ));
    Ok(page.text)
}

fn totient_of(key: &PrivateKey, totient: Totient) -> BigUint {
    totient.of(&key.numbers().p(), &key.numbers().q())
}

/// Numbered sections of indented lines.
struct Page {
    text: String,
    sections: usize,
    detail: Detail,
}

impl Page {
    fn new(detail: Detail) -> Self {
        Self { text: String::new(), sections: 0, detail }
    }

    /// Opens with the numbers of a key that already exists.
    fn of_key(key: &PrivateKey, detail: Detail) -> Result<Self> {
        let mut page = Self::new(detail);
        let (e, d, lambda) =
            (key.public_key().e(), key.numbers().d(), totient_of(key, Totient::Lambda));
        page.primes_and_totients(key);
        page.section("Exponents");
        page.line(format_args!(
            "e = {e}\nd = {d}\ncheck: {e}·{d} mod {lambda} = {}",
            e * &d % &lambda
        ));
        page.both_totients(key)?;
        page.crt_values(key);
        Ok(page)
    }

    fn section(&mut self, title: impl Display) {
        self.sections += 1;
        let gap = if self.sections == 1 { "" } else { "\n" };
        self.text += &format!("{gap}{}. {title}\n", self.sections);
    }

    fn line(&mut self, text: impl Display) {
        for line in self.detail.text(text).split('\n') {
            self.text += format!("   {line}").trim_end();
            self.text.push('\n');
        }
    }

    fn primes_and_totients(&mut self, key: &PrivateKey) {
        let (p, q, public) = (key.numbers().p(), key.numbers().q(), key.public_key());
        self.section("Primes and modulus");
        self.line(format_args!(
            "p = {p}\nq = {q}\nn = p·q = {} ({} bits)",
            public.n(),
            public.bits()
        ));
        let (phi, lambda) = (Totient::Phi.of(&p, &q), Totient::Lambda.of(&p, &q));
        self.section("Totients");
        self.line(format_args!("φ(n) = (p − 1)·(q − 1) = {}·{} = {phi}", p - 1u8, q - 1u8));
        self.line(format_args!("λ(n) = lcm(p − 1, q − 1) = φ(n)/{} = {lambda}", &phi / &lambda));
    }

    fn public_exponent(&mut self, key: &PrivateKey, exponent: &Exponent, totient: Totient) {
        let (e, modulus) = (key.public_key().e(), totient_of(key, totient));
        self.section(format_args!("Public exponent: e must share no factor with {totient:#}(n)"));
        let smallest = *exponent == Exponent::Smallest;
        for rejected in
            (3u32..).step_by(2).map(BigUint::from).take_while(|candidate| smallest && candidate < e)
        {
            let factor = rejected.gcd(&(&modulus % &rejected));
            self.line(format_args!("e = {rejected} is rejected: it shares the factor {factor}"));
        }
        let origin = if smallest { "is the smallest that works" } else { "as given" };
        self.line(format_args!(
            "e = {e} {origin}: gcd({e}, {modulus}) = {}",
            e.gcd(&(&modulus % e))
        ));
    }

    fn both_totients(&mut self, key: &PrivateKey) -> Result {
        let general = Inverter::new(inverse::backend("lehmer")?);
        let d_for = |totient| {
            general
                .invert(key.public_key().e(), &totient_of(key, totient))
                .map_err(rsalab::Error::from)
        };
        let (by_lambda, by_phi) = (d_for(Totient::Lambda)?.d, d_for(Totient::Phi)?.d);
        if by_lambda == by_phi {
            self.line("\nλ and φ give the same d here.");
        } else {
            let multiple = (&by_phi - &by_lambda) / totient_of(key, Totient::Lambda);
            self.line(format_args!(
                "\nλ gives d = {by_lambda}, and φ gives d = {by_phi}. Both work:"
            ));
            self.line(format_args!(
                "they differ by {multiple}·λ(n), and adding λ(n) to an exponent never changes \
                 c^d mod n."
            ));
        }
        Ok(())
    }

    fn crt_values(&mut self, key: &PrivateKey) {
        let x = key.numbers();
        self.section("CRT values, for decrypting modulo p and q separately");
        self.line(format_args!(
            "dP = d mod (p − 1) = {}\ndQ = d mod (q − 1) = {}\nqInv = q⁻¹ mod p = {}",
            x.dp(),
            x.dq(),
            x.qinv()
        ));
    }

    fn round_trip(&mut self, key: &PrivateKey) -> Result {
        let public = key.public_key();
        // The letter A or the next that will do. A toy key leaves many messages unchanged.
        let changes = |m: &BigUint| public.encrypt_int(m).is_ok_and(|c| c != *m);
        let m = (65..128u8).chain(2..65).map(BigUint::from).find(changes).unwrap_or(2u8.into());
        let c = public.encrypt_int(&m)?;
        self.section(format_args!("Round trip, with m = {m}"));
        self.line(format_args!("c = m^e mod n = {c}"));
        self.decrypt(key, &c);
        self.line(format_args!(
            "and directly, c^d mod n = {}",
            c.modpow(&key.numbers().d(), public.n())
        ));
        Ok(())
    }

    fn decrypt(&mut self, key: &PrivateKey, c: &BigUint) -> BigUint {
        let x = key.numbers();
        let (p, q) = (x.p(), x.q());
        let (m1, m2) = (c.modpow(&x.dp(), &p), c.modpow(&x.dq(), &q));
        let h = (&m1 + &p - &m2 % &p) * x.qinv() % &p;
        let m = &m2 + &h * &q;
        self.line(format_args!("m1 = c^dP mod p = {m1}\nm2 = c^dQ mod q = {m2}"));
        self.line(format_args!("h = qInv·(m1 − m2) mod p = {h}\nm = m2 + h·q = {m}"));
        m
    }
}
