//! Encrypting, decrypting, signing and verifying, block by block.

use num_bigint::BigUint;

use super::coding::{Block, Coding};
use super::steps::{show_private_power, show_public_power};
use crate::error::{Error, MAX_SHOWN_BITS, Result, brief};
use crate::explain::{Align, Table, Working, listed, plural};
use crate::key::{PrivateKey, PublicKey, show_primes};

/// What is encrypted or signed.
#[derive(Clone, Copy)]
pub enum Message<'a> {
    /// Numbers, each below n.
    Numbers(&'a [BigUint]),
    /// Text, and how to make numbers of it.
    Text(&'a str, Coding),
}

/// m^e mod n for each block. Warns of blocks that this leaves as they were.
pub fn encrypt(
    key: &PublicKey,
    message: Message<'_>,
    working: &mut Working,
) -> Result<Vec<BigUint>> {
    show_public_key(key, working);
    working.section("Encrypt: $c = m^e mod n$");
    let plain = Plain::new(message, key, working)?;
    let results = public_powers(key, &plain.numbers, ['m', 'c'], working)?;
    plain.show("c", &results, working);

    let unchanged: Vec<_> =
        (1..=results.len()).filter(|i| results[i - 1] == plain.numbers[i - 1]).collect();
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

/// c^d mod n for each block.
pub fn decrypt(
    key: &PrivateKey,
    blocks: &[BigUint],
    working: &mut Working,
) -> Result<Vec<BigUint>> {
    let numbers = decrypt_blocks(key, blocks, working)?;
    Plain { numbers: numbers.clone(), text: None }.show("c", blocks, working);
    Ok(numbers)
}

/// Like [`decrypt`], and reads the blocks as text. An X that filled the last block stays.
pub fn decrypt_text(
    key: &PrivateKey,
    blocks: &[BigUint],
    coding: Coding,
    working: &mut Working,
) -> Result<String> {
    let numbers = decrypt_blocks(key, blocks, working)?;
    let (letters, text) = coding.decode(numbers.clone(), key.public_key().n(), working)?;
    Plain { numbers, text: Some((coding, letters)) }.show("c", blocks, working);
    Ok(text)
}

/// m^d mod n for each block.
pub fn sign(key: &PrivateKey, message: Message<'_>, working: &mut Working) -> Result<Vec<BigUint>> {
    show_private_key(key, working);
    working.section("Sign: $s = m^d mod n$");
    let plain = Plain::new(message, key.public_key(), working)?;
    let signatures = private_powers(key, &plain.numbers, ['m', 's'], working)?;
    plain.show("s", &signatures, working);
    Ok(signatures)
}

/// Checks that s^e mod n = m for each block. The working is complete even if that is not so.
pub fn verify(
    key: &PublicKey,
    message: Message<'_>,
    signatures: &[BigUint],
    working: &mut Working,
) -> Result<()> {
    show_public_key(key, working);
    working.section("Verify: the message must be $s^e mod n$");
    let plain = Plain::new(message, key, working)?;
    if signatures.len() != plain.numbers.len() {
        return Err(Error::Textbook(format!(
            "the message has {} and the signature has {}; each block needs its own",
            plural(plain.numbers.len() as u64, "block"),
            signatures.len()
        )));
    }
    check_range(signatures, key, |place| format!("signature {place}"))?;
    let opened = public_powers(key, signatures, ['s', 'v'], working)?;
    working.rows(&["s", "s^e mod n", "m"], opened.len() as u64, |i| {
        [signatures, &opened, &plain.numbers].map(|column| column[i as usize].to_string()).into()
    });
    match opened.iter().zip(&plain.numbers).position(|(opened, m)| opened != m) {
        None => Ok(()),
        Some(i) => Err(Error::Textbook(format!(
            "the signature does not match in block {}: s^e mod n is {}, and the message is {}",
            i + 1,
            brief(&opened[i]),
            brief(&plain.numbers[i])
        ))),
    }
}

/// A message as numbers below n, with the letters behind them if it was text.
struct Plain {
    numbers: Vec<BigUint>,
    text: Option<(Coding, Vec<Block>)>,
}

impl Plain {
    fn new(message: Message<'_>, key: &PublicKey, working: &mut Working) -> Result<Self> {
        let plain = match message {
            Message::Numbers(numbers) => Self { numbers: numbers.to_vec(), text: None },
            Message::Text(text, coding) => {
                let blocks = coding.encode(text, key.n(), working)?;
                let numbers = blocks.iter().map(|block| block.number.clone()).collect();
                Self { numbers, text: Some((coding, blocks)) }
            }
        };
        let Some((coding, blocks)) = &plain.text else {
            return check_range(&plain.numbers, key, |place| format!("block {place}"))
                .map(|()| plain);
        };
        let name = |place: usize| format!("block {place} (\"{}\")", blocks[place - 1].letters());
        match (check_range(&plain.numbers, key, name), coding.longest_block(key.n())) {
            (Ok(()), _) => Ok(plain),
            (Err(error), _) if blocks.is_empty() => Err(error),
            (Err(error), 0) => {
                Err(Error::Textbook(format!("{error}, so this alphabet needs a larger key")))
            }
            (Err(error), fit) => {
                Err(Error::Textbook(format!("{error}, and blocks of {fit} always fit")))
            }
        }
    }

    /// Records letters, blocks and their results side by side. One bare number needs no table.
    fn show(&self, name: &str, results: &[BigUint], working: &mut Working) {
        let count = results.len() as u64;
        let Some((coding, blocks)) = &self.text else {
            if count > 1 {
                let row = |i| {
                    [&self.numbers[..], results].map(|column| column[i as usize].to_string()).into()
                };
                working.rows(&["m", name], count, row);
            }
            return;
        };
        let table = Table::new([("text", Align::Left), ("m", Align::Right), (name, Align::Right)]);
        working.table(table, count, |i| {
            let block = &blocks[i as usize];
            vec![block.letters(), coding.digits(block), results[i as usize].to_string()]
        });
    }
}

fn check_range(numbers: &[BigUint], key: &PublicKey, name: impl Fn(usize) -> String) -> Result<()> {
    match numbers.iter().position(|number| number >= key.n()) {
        None if numbers.is_empty() => Err(Error::Textbook("the message is empty".into())),
        None => Ok(()),
        Some(i) => Err(Error::Textbook(format!(
            "{} is {}, but must be smaller than the modulus n: this key takes 0 to {}",
            name(i + 1),
            brief(&numbers[i]),
            if key.n().bits() <= MAX_SHOWN_BITS {
                (key.n() - 1u8).to_string()
            } else {
                format!("n − 1, of {} bits", key.bits())
            }
        ))),
    }
}

fn decrypt_blocks(
    key: &PrivateKey,
    blocks: &[BigUint],
    working: &mut Working,
) -> Result<Vec<BigUint>> {
    check_range(blocks, key.public_key(), |place| format!("block {place}"))?;
    show_private_key(key, working);
    working.section("Decrypt: $m = c^d mod n$");
    private_powers(key, blocks, ['c', 'm'], working)
}

fn public_powers(
    key: &PublicKey,
    bases: &[BigUint],
    names: [char; 2],
    working: &mut Working,
) -> Result<Vec<BigUint>> {
    show_public_power(key, first(bases, working), names, working);
    bases.iter().map(|base| key.encrypt_int(base)).collect()
}

fn private_powers(
    key: &PrivateKey,
    bases: &[BigUint],
    names: [char; 2],
    working: &mut Working,
) -> Result<Vec<BigUint>> {
    let base = first(bases, working);
    working.line(format_args!("${} = {base}$", names[0]));
    show_private_power(key, base, names, working);
    bases.iter().map(|base| key.decrypt_int(base)).collect()
}

/// The block that is worked in full.
fn first<'a>(blocks: &'a [BigUint], working: &mut Working) -> &'a BigUint {
    if blocks.len() > 1 {
        working.line("Every block goes the same way. Here is the first.");
    }
    &blocks[0]
}

fn show_public_key(key: &PublicKey, working: &mut Working) {
    working.section("Public key");
    working.line(format_args!("$n = {}$", key.n()));
    working.line(format_args!("$e = {}$", key.e()));
}

fn show_private_key(key: &PrivateKey, working: &mut Working) {
    if working.is_shown() {
        show_primes(&key.numbers().p(), &key.numbers().q(), working);
        working.section("Exponents");
        working.line(format_args!("$e = {}$", key.public_key().e()));
        working.line(format_args!("$d = {}$", key.numbers().d()));
        key.show_check(None, working);
        key.show_crt_values(working);
    }
}
