//! PKCS #12 bundles that are built here, to reach the limits and the loose forms of BER.

use rsalab::Error;
use rsalab::format::{Format, KeyFile, KeyWriter};

use crate::support::{CLASSROOM, assert_fails};

/// Writes a tag and its content.
type Encode = fn(u8, &[u8]) -> Vec<u8>;

fn definite(tag: u8, content: &[u8]) -> Vec<u8> {
    [&[tag, 0x83], &content.len().to_be_bytes()[size_of::<usize>() - 3..], content].concat()
}

/// With no lengths, and with each string of bytes in pieces.
fn open_ended(tag: u8, content: &[u8]) -> Vec<u8> {
    let pieces: Vec<u8> = content.chunks(7).flat_map(|piece| definite(4, piece)).collect();
    [&[tag | 0x20, 0x80][..], if tag == 4 { &pieces[..] } else { content }, &[0, 0]].concat()
}

/// An object identifier that starts with 1.2.840.113549.1.
fn pkcs(rest: &[u8]) -> Vec<u8> {
    [&[6, 7 + rest.len() as u8], &b"\x2a\x86\x48\x86\xf7\x0d\x01"[..], rest].concat()
}

fn typed(encode: Encode, kind: &[u8], value: &[u8]) -> Vec<u8> {
    encode(0x30, &[pkcs(kind), encode(0xa0, value)].concat())
}

/// A bundle with no MAC, and one safe of these bags.
fn bundle(encode: Encode, bags: &[u8]) -> Vec<u8> {
    let data = |list: &[u8]| typed(encode, &[7, 1], &encode(4, &encode(0x30, list)));
    encode(0x30, &[&[2, 1, 3], &data(&data(bags))[..]].concat())
}

fn key_bag(encode: Encode) -> Vec<u8> {
    let key = KeyWriter::new(Format::Pkcs8).der(true).private_key(&CLASSROOM).unwrap();
    typed(encode, &[12, 10, 1, 1], &key)
}

#[test]
fn every_level_may_be_ber() {
    for encode in [definite as Encode, open_ended] {
        let file = KeyFile::read(&bundle(encode, &key_bag(encode))).unwrap();
        assert_eq!(file.private_key().unwrap(), *CLASSROOM);
    }
}

#[test]
fn too_many_bags_are_refused_in_little_memory() {
    let with_others =
        |other: &[u8], count| bundle(definite, &[key_bag(definite), other.repeat(count)].concat());
    let unknown = b"\x30\x09\x06\x03\x2a\x03\x04\xa0\x02\x05\x00";
    assert!(KeyFile::read(&with_others(unknown, 9_999)).is_ok());
    for saved in [
        with_others(unknown, 10_000),
        with_others(unknown, 95_000),
        with_others(b"\x05\0", 520_000),
    ] {
        let usage = allocation_counter::measure(|| {
            assert_fails(KeyFile::read(&saved), "more than 10000 bags")
        });
        assert!(usage.bytes_max < 24 << 20, "{} MB", usage.bytes_max >> 20);
    }
}

#[test]
fn the_empty_passphrase_is_given_up_at_the_first_key_of_a_costly_bundle() {
    let locked = |iterations: &[u8]| {
        let parameters = definite(0x30, &[&b"\x04\x01s"[..], iterations].concat());
        let algorithm = definite(0x30, &[pkcs(&[12, 1, 3]), parameters].concat());
        typed(
            definite,
            &[12, 10, 1, 2],
            &definite(0x30, &[algorithm, definite(4, &[0; 8])].concat()),
        )
    };
    // Trying a key allocates, so the count of allocations shows how many were tried.
    let work = |count: usize| {
        let saved = bundle(definite, &locked(b"\x02\x02\x40\x00").repeat(count));
        let read = |result: rsalab::Result<KeyFile>, error| assert_eq!(result.err(), Some(error));
        let guess =
            allocation_counter::measure(|| read(KeyFile::read(&saved), Error::PassphraseRequired));
        let given = allocation_counter::measure(|| {
            read(KeyFile::read_with_passphrase(&saved, b"x"), Error::WrongPassphrase)
        });
        (given.count_total - guess.count_total, guess.count_total)
    };
    let ((_, cheap), (tries, costly)) = (work(30), work(31));
    assert!(costly + tries / 2 < cheap, "{cheap}, {costly}, {tries}");
}
