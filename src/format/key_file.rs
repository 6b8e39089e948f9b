//! A key as it was found in a file, before anything is known about its validity.

use std::sync::OnceLock;

use num_bigint::BigUint;

use super::json::Members;
use super::{Format, Secret};
use crate::arith::Nat;
use crate::error::{Advice, Error, KeyChoice, Result};
use crate::key::{PrivateKey, PrivateNumbers, PublicKey, check_size};
use crate::solve::{Report, recover_primes, repair};

/// The longest key file, in bytes: 1 MiB.
pub const MAX_FILE_LEN: usize = 1 << 20;

/// The contents of a key file. The key may be invalid: [`inspect`](Self::inspect) describes it
/// either way, while [`private_key`](Self::private_key) and [`public_key`](Self::public_key)
/// refuse it.
#[derive(Clone, Debug)]
pub struct KeyFile {
    pub(super) format: Format,
    /// How the format's bytes were wrapped, such as "PEM".
    pub(super) wrapping: Option<&'static str>,
    pub(super) encrypted: bool,
    pub(super) n: BigUint,
    pub(super) e: BigUint,
    /// As the file gives them.
    pub(super) private: Option<PrivateNumbers>,
    /// For a JWK that has only d: all its numbers, once something has needed them.
    pub(super) recovered: OnceLock<Result<PrivateNumbers>>,
    pub(super) comment: Option<String>,
    /// All of a JWK's members.
    pub(super) members: Members,
    pub(super) in_pkcs12: bool,
    pub(super) warnings: Vec<String>,
    /// What the key was taken out of: a "certificate" or a "certificate request".
    pub(super) certificate: Option<&'static str>,
    /// Whether it is a private key of which only the public half is read.
    pub(super) many_primes: bool,
    /// Stands for the bytes of its file: see [`is_alone`](Self::is_alone).
    pub(super) outline: [u8; 32],
    /// The number that selects it.
    pub(super) number: usize,
}

impl KeyFile {
    /// Every reader ends here, so that no number beyond the limit reaches any arithmetic.
    pub(super) fn new(
        format: Format,
        n: &[u8],
        e: &[u8],
        private: Option<PrivateNumbers>,
    ) -> Result<Self> {
        let n = BigUint::from_bytes_be(n);
        let e = BigUint::from_bytes_be(e);
        check_size("the modulus", &n)?;
        check_size("e", &e)?;
        for number in private.iter().flat_map(PrivateNumbers::all) {
            check_size("one of the private numbers", &number.to_big())?;
        }
        Ok(Self {
            format,
            wrapping: None,
            encrypted: false,
            n,
            e,
            private,
            comment: None,
            members: Members::default(),
            in_pkcs12: false,
            warnings: Vec::new(),
            certificate: None,
            many_primes: false,
            outline: [0; 32],
            recovered: OnceLock::new(),
            number: 1,
        })
    }

    /// For formats that may leave out any of d, p, q, dP, dQ and qInv. The CRT values are worked
    /// out, but those that the file gives are kept, so that a wrong one is noticed.
    pub(super) fn from_parts(
        format: Format,
        n: &[u8],
        e: &[u8],
        parts: [Option<Secret>; 6],
    ) -> Result<Self> {
        let parts = parts.map(|part| part.map(|bytes| Nat::from_be_bytes(&bytes)));
        let given =
            PrivateNumbers::new(parts.clone().map(|part| part.unwrap_or(Vec::new().into())));
        let mut file = Self::new(
            format,
            n,
            e,
            if parts.iter().any(Option::is_some) { Some(given) } else { None },
        )?;
        if let Some(x) = &mut file.private {
            let whole = PrivateNumbers::complete(&x.d(), &x.p(), &x.q());
            let [.., dp, dq, qinv] = parts;
            x.dp = dp.unwrap_or(whole.dp);
            x.dq = dq.unwrap_or(whole.dq);
            x.qinv = qinv.unwrap_or(whole.qinv);
        }
        Ok(file)
    }

    fn lacks_primes(&self) -> bool {
        let is_bare = |x: &PrivateNumbers| x.p.is_zero() && x.q.is_zero();
        self.format == Format::Jwk && self.private.as_ref().is_some_and(is_bare)
    }

    /// Finds the primes of a JWK that has only d. That is slow, so it waits until they are needed.
    fn recovered(&self) -> Option<&Result<PrivateNumbers>> {
        let d = self.private.as_ref().filter(|_| self.lacks_primes())?.d();
        Some(self.recovered.get_or_init(|| {
            let [p, q] = recover_primes(&self.n, &self.e, &d)?;
            Ok(PrivateNumbers::complete(&d, &p, &q))
        }))
    }

    /// Why a JWK that has only d cannot be completed.
    fn recovery_problem(&self) -> Option<String> {
        let error = self.recovered()?.as_ref().err()?;
        let cause =
            if let Error::InvalidKey(cause) = error { cause.clone() } else { error.to_string() };
        Some(format!("its primes are missing, and cannot be recovered: {cause}"))
    }

    /// d as the file gives it.
    #[doc(hidden)]
    pub fn given_d(&self) -> Option<BigUint> {
        self.private.as_ref().map(PrivateNumbers::d)
    }

    /// Checks the private numbers by arithmetic alone. No prime is tested or recovered.
    pub(crate) fn check_quickly(&self) -> Result<()> {
        let given = self.private.as_ref().filter(|_| !self.lacks_primes());
        given.map_or(Ok(()), |numbers| crate::key::check_agreement(&self.n, &self.e, numbers))
    }

    /// A JWK's member, if it is a string.
    pub(crate) fn member(&self, name: &str) -> Option<String> {
        self.members.text(name).map(|text| text.to_string())
    }

    /// How it is listed among the others of its file.
    pub fn choice(&self) -> KeyChoice {
        let kind = self.certificate.unwrap_or(if self.is_private() { "private" } else { "public" });
        KeyChoice { number: self.number, name: self.comment.clone(), bits: self.n.bits(), kind }
    }

    pub(super) fn warn(mut self, warning: String) -> Self {
        self.warnings.push(warning);
        self
    }

    /// DER and OpenSSH put a zero byte in front of a number exactly when its top bit is set.
    pub(super) fn check_signs(mut self, numbers: &[&[u8]]) -> Self {
        if numbers.iter().any(|number| matches!(number, [0x80..=0xff, ..])) {
            self = self.warn(
                "a number lacks its sign byte, so strict tools take it as negative; it is read as \
                 positive"
                    .into(),
            );
        }
        if numbers.iter().any(|number| matches!(number, [0, 0..=0x7f, ..])) {
            self = self.warn("a number has a spare sign byte, which strict tools refuse".into());
        }
        self
    }

    pub(super) fn certified_by(self, kind: &'static str) -> Self {
        Self { certificate: Some(kind), ..self }
            .warn(format!("this is the key in a {kind}; the {kind} itself is not verified"))
    }

    pub(super) fn of_many_primes(self) -> Self {
        Self { many_primes: true, ..self }
            .warn("this key has more than two primes, so only its public half is read".into())
    }

    /// The private key, after checking all of it. At 16384 bits that can take a second.
    ///
    /// # Errors
    /// [`Error::PrivateKeyRequired`] for a public key, [`Error::UnreadableKey`] for a key with more
    /// than two primes, and [`Error::InvalidKey`] if the numbers do not agree. [`repair`](Self::repair)
    /// can often mend those.
    pub fn private_key(&self) -> Result<PrivateKey> {
        if let Some(problem) = self.recovery_problem() {
            return Err(Error::InvalidKey(problem));
        }
        let numbers = self.two_primes()?.clone();
        PrivateKey::validated(PublicKey::new(self.n.clone(), self.e.clone())?, numbers)
    }

    /// A valid key from whichever of the numbers agree, and the names of those that had to change.
    ///
    /// # Errors
    /// [`Error::InvalidKey`] if too few of the numbers agree. [`Error::PrivateKeyRequired`] for a
    /// public key, and [`Error::UnreadableKey`] for a key with more than two primes.
    pub fn repair(&self) -> Result<(PrivateKey, Vec<&'static str>)> {
        let may_be_slow = true;
        repair(&self.n, &self.e, self.two_primes()?, may_be_slow)
    }

    /// [`Advice::Repair`], if that is known to work.
    pub(crate) fn repair_advice(&self) -> Option<Advice> {
        let may_be_slow = false;
        repair(&self.n, &self.e, self.two_primes().ok()?, may_be_slow).ok().map(|_| Advice::Repair)
    }

    fn two_primes(&self) -> Result<&PrivateNumbers> {
        if self.many_primes {
            return Err(Error::UnreadableKey(
                "this key has more than two primes, and only its public half can be used".into(),
            ));
        }
        self.private_numbers().ok_or(Error::PrivateKeyRequired)
    }

    /// Whether the file holds a private key, even one with too many primes for its numbers to be read.
    pub fn is_private(&self) -> bool {
        self.private.is_some() || self.many_primes
    }

    /// The public key, or the public half of a valid private key.
    ///
    /// # Errors
    /// [`Error::InvalidKey`] if n or e is out of range, or if the file has private numbers that do not
    /// agree.
    pub fn public_key(&self) -> Result<PublicKey> {
        match self.private {
            Some(_) => Ok(self.private_key()?.public_key().clone()),
            None => PublicKey::new(self.n.clone(), self.e.clone()),
        }
    }

    /// What is wrong or weak in the key.
    pub fn inspect(&self) -> Report {
        let mut report = Report::new(&self.n, &self.e, self.private_numbers());
        report.problems.extend(self.recovery_problem());
        report
    }

    /// The modulus.
    pub fn n(&self) -> &BigUint {
        &self.n
    }

    /// The public exponent.
    pub fn e(&self) -> &BigUint {
        &self.e
    }

    /// The private numbers as the file gives them, if it is a private key. For a JWK that has only d,
    /// the first call recovers the others.
    pub fn private_numbers(&self) -> Option<&PrivateNumbers> {
        self.recovered().and_then(|numbers| numbers.as_ref().ok()).or(self.private.as_ref())
    }

    /// The family of the format.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The format in words, such as "encrypted PKCS #8 private key, PEM".
    pub fn description(&self) -> String {
        let name = match (self.format, self.is_private()) {
            _ if self.in_pkcs12 => "PKCS #12",
            (Format::Pkcs8, false) if self.certificate.is_some() => "X.509",
            (Format::Pkcs8, false) => "SubjectPublicKeyInfo",
            (format, _) => format.traits().title,
        };
        let encrypted = if self.encrypted { "encrypted " } else { "" };
        let kind = self.certificate.unwrap_or(if self.is_private() {
            "private key"
        } else {
            "public key"
        });
        let wrapping = self.wrapping.map(|wrapping| format!(", {wrapping}")).unwrap_or_default();
        format!("{encrypted}{name} {kind}{wrapping}")
    }

    /// Whether a passphrase protected the key.
    pub fn is_encrypted(&self) -> bool {
        self.encrypted
    }

    /// An OpenSSH comment, a JWK `kid` or a PKCS #12 alias. It is the file's own text: escape it
    /// before showing it.
    pub fn comment(&self) -> Option<&str> {
        self.comment.as_deref()
    }

    /// Oddities that did not stop the key from loading.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
