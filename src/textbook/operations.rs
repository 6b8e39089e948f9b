//! Encrypting, decrypting, signing and verifying, block by block.

use num_bigint::BigUint;

use super::blocks::{Blocks, Message};
use super::coding::Coding;
use super::key::{AnyKey, Half};
use crate::error::{Error, Result};
use crate::explain::Working;
use crate::key::{PrivateKey, PublicKey};
use crate::prose::{brief, listed, plural};

/// m^e mod n for each block. Warns of blocks that this leaves as they were.
///
/// # Errors
/// [`Error::Textbook`] if the message is empty, if a block is not below n, or if the text does not fit
/// the alphabet.
pub fn encrypt(
    key: &PublicKey,
    message: Message<'_>,
    working: &mut Working,
) -> Result<Vec<BigUint>> {
    AnyKey::from(key).encrypt(message, working)
}

/// c^d mod n for each block.
///
/// # Errors
/// [`Error::Textbook`] if there are no blocks, or if a block is not below n.
pub fn decrypt(
    key: &PrivateKey,
    blocks: &[BigUint],
    working: &mut Working,
) -> Result<Vec<BigUint>> {
    Ok(AnyKey::from(key.clone()).decrypt(blocks, None, working)?.0)
}

/// Like [`decrypt`], and reads the blocks as text. A letter that filled the last block stays.
///
/// # Errors
/// As for [`decrypt`]. Also [`Error::Textbook`] if a decrypted block is not text in this coding.
pub fn decrypt_text(
    key: &PrivateKey,
    blocks: &[BigUint],
    coding: Coding,
    working: &mut Working,
) -> Result<String> {
    Ok(AnyKey::from(key.clone()).decrypt(blocks, Some(&coding), working)?.1.unwrap_or_default())
}

/// m^d mod n for each block.
///
/// # Errors
/// [`Error::Textbook`] if the message is empty, if a block is not below n, or if the text does not fit
/// the alphabet.
pub fn sign(key: &PrivateKey, message: Message<'_>, working: &mut Working) -> Result<Vec<BigUint>> {
    AnyKey::from(key.clone()).sign(message, working)
}

/// Checks that s^e mod n = m for each block. The working is complete even if that is not so.
///
/// # Errors
/// [`Error::Textbook`] if a signature does not match, if the number of signatures is wrong, or if the
/// message is refused as in [`encrypt`].
pub fn verify(
    key: &PublicKey,
    message: Message<'_>,
    signatures: &[BigUint],
    working: &mut Working,
) -> Result<()> {
    AnyKey::from(key).verify(message, signatures, working)
}

impl AnyKey {
    /// See [`encrypt`].
    ///
    /// # Errors
    /// [`Error::Textbook`] if the message is empty, if a block is not below n, or if the text does not
    /// fit the alphabet.
    pub fn encrypt(&self, message: Message<'_>, working: &mut Working) -> Result<Vec<BigUint>> {
        self.introduce(Half::Public, working)?;
        working.section("Encrypt: $c = m^e mod n$");
        let plain = Blocks::of_message(message, self.n(), working)?;
        let results = self.powers(Half::Public, &plain, plain.results('c'), working)?;
        plain.show_beside(&results, working);

        let plain = plain.numbers;
        let results = results.numbers;
        let unchanged: Vec<_> =
            (1..=results.len()).filter(|i| results[i - 1] == plain[i - 1]).collect();
        let which = match unchanged[..] {
            [] => return Ok(results),
            _ if unchanged.len() == results.len() => "the message".to_owned(),
            [only] => format!("block {only}"),
            _ if unchanged.len() <= 8 => format!("blocks {}", listed(&unchanged, "and")),
            _ => format!("{} of the blocks", unchanged.len()),
        };
        working.warn(format_args!("encrypting changes nothing in {which}: there, m^e mod n = m"));
        Ok(results)
    }

    /// The numbers, and with a coding their text. Without d, each block must be an exact e-th power.
    ///
    /// # Errors
    /// [`Error::PrivateKeyRequired`] if the key has no d. Otherwise as for [`decrypt_text`].
    pub fn decrypt(
        &self,
        blocks: &[BigUint],
        coding: Option<&Coding>,
        working: &mut Working,
    ) -> Result<(Vec<BigUint>, Option<String>)> {
        let roots = self.exponent(Half::Private).is_err().then(|| self.roots(blocks)).flatten();
        self.introduce(if roots.is_some() { Half::Public } else { Half::Private }, working)?;
        working.section(match roots {
            Some(_) => "Decrypt without d, by taking a root",
            None => "Decrypt: $m = c^d mod n$",
        });
        let empty = Blocks::for_message(coding, self.n(), working)?;
        let sent = empty.results('c').with(blocks, "block")?;
        let mut plain = match roots {
            Some(roots) => {
                self.show_roots(&roots, working)?;
                empty.with(&roots, "block")?
            }
            None => self.powers(Half::Private, &sent, empty, working)?,
        };
        let text = coding.map(|coding| plain.decode(coding, working)).transpose()?;
        plain.show_beside(&sent, working);
        self.show_crt(&blocks[0], ['c', 'm'], working)?;
        Ok((plain.numbers, text))
    }

    /// See [`sign`].
    ///
    /// # Errors
    /// [`Error::PrivateKeyRequired`] if the key has no d. Otherwise as for [`sign`].
    pub fn sign(&self, message: Message<'_>, working: &mut Working) -> Result<Vec<BigUint>> {
        self.introduce(Half::Private, working)?;
        working.section("Sign: $s = m^d mod n$");
        let plain = Blocks::of_message(message, self.n(), working)?;
        let signatures = self.powers(Half::Private, &plain, plain.results('s'), working)?;
        plain.show_beside(&signatures, working);
        self.show_crt(&plain.numbers[0], ['m', 's'], working)?;
        Ok(signatures.numbers)
    }

    /// See [`verify`].
    ///
    /// # Errors
    /// As for [`verify`](verify).
    pub fn verify(
        &self,
        message: Message<'_>,
        signatures: &[BigUint],
        working: &mut Working,
    ) -> Result<()> {
        self.mismatch(message, signatures, working)?.map_or(Ok(()), |how| Err(Error::Textbook(how)))
    }

    /// How the signatures fail to match, if they do. An error means that they could not be checked.
    ///
    /// # Errors
    /// [`Error::Textbook`] if the number of signatures is wrong, or if the message is refused as in
    /// [`encrypt`].
    pub fn mismatch(
        &self,
        message: Message<'_>,
        signatures: &[BigUint],
        working: &mut Working,
    ) -> Result<Option<String>> {
        self.introduce(Half::Public, working)?;
        working.section("Verify: the message must be $s^e mod n$");
        let plain = Blocks::of_message(message, self.n(), working)?;
        if signatures.len() != plain.numbers.len() {
            return Err(Error::Textbook(format!(
                "the message has {} and the signature has {}; each block needs its own",
                plural(plain.numbers.len() as u64, "block"),
                signatures.len()
            )));
        }
        let signatures = plain.results('s').with(signatures, "signature")?;
        let opened = self.powers(Half::Public, &signatures, plain.like('v'), working)?;
        let legend =
            "Each row has a signature s, the v that it opens to, and the block m that v should be.";
        working.rows(legend, &["s", "v", "m"], plain.numbers.len() as u64, |i| {
            [&signatures, &opened, &plain]
                .map(|column| column.write(&column.numbers[i as usize]))
                .into()
        });
        let pairs = opened.numbers.iter().zip(&plain.numbers).zip(1..);
        let mut failures = Vec::new();
        for ((v, m), place) in pairs.filter(|((v, m), _)| v != m) {
            working.line(format_args!(
                "${v} ≠ {m}$, so the signature does not match in block {place}."
            ));
            let v = brief(v);
            let m = brief(m);
            failures.push(format!("in block {place}: s^e mod n is {v}, and the message is {m}"));
        }
        if failures.is_empty() {
            working.line("v is m throughout, so the signature is valid.");
            return Ok(None);
        }
        Ok(Some(format!("the signature does not match {}", failures.join("; nor "))))
    }

    /// The numbers that a message stands for.
    ///
    /// # Errors
    /// [`Error::Textbook`] if the message is empty, if a block is not below n, or if the text does not
    /// fit the alphabet.
    pub fn numbers_of(&self, message: Message<'_>) -> Result<Vec<BigUint>> {
        Ok(Blocks::of_message(message, self.n(), &mut Working::notices_only())?.numbers)
    }

    /// Fills `results`. Each block is worked in full, as far as the working has room.
    fn powers<'a>(
        &self,
        half: Half,
        bases: &Blocks<'_>,
        mut results: Blocks<'a>,
        working: &mut Working,
    ) -> Result<Blocks<'a>> {
        // A block takes about six rows of a table.
        let shown = working.max_rows().map_or(0, |rows| (rows / 6).max(1));
        for (i, base) in bases.numbers.iter().enumerate() {
            if i == shown {
                working.line("The other blocks go the same way.");
            }
            let write = |side, number: &BigUint| {
                if side == 0 { bases.write(number) } else { results.write(number) }
            };
            let result = if i < shown {
                working.line(format_args!("${} = {}$", bases.name, bases.write(base)));
                self.show_power(half, base, [bases.name, results.name], write, working)?
            } else {
                self.raise(half, base)?
            };
            results.numbers.push(result);
        }
        Ok(results)
    }
}
