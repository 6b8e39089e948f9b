use proptest::prelude::*;
use rsalab::explain::{Notice, Working};
use rsalab::textbook::{self, Alphabet, Coding, Message, parse_list};
use rsalab::{BigUint, KeyGen, PrivateKey, Seed};

use crate::support::*;

fn encrypt(key: &PrivateKey, text: &str, coding: Coding) -> rsalab::Result<Vec<BigUint>> {
    textbook::encrypt(key.public_key(), Message::Text(text, coding), &mut Working::notices_only())
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn text_survives_each_alphabet_and_block_size(any in "[^\0]{1,20}", letters in "[A-Za-z]{1,20}", words in "[A-Z ]{0,20}[A-Z]") {
        let key = KeyGen::new().bits(64).seed(Seed::from_text("text")).generate().unwrap().key;
        for (alphabet, text, longest) in [(Alphabet::Bytes, &any, 7), (Alphabet::A0, &letters, 9), (Alphabet::A1, &words, 9)] {
            for block in (1..=longest).map(Some).chain([None]) {
                let (coding, working) = (Coding::new(alphabet).block(block), &mut Working::notices_only());
                let blocks = encrypt(&key, text, coding).unwrap();
                let len = block.unwrap_or(longest);
                prop_assert_eq!(blocks.len(), text.len().div_ceil(len));
                let expected = match alphabet {
                    Alphabet::A0 => format!("{:X<1$}", text.to_uppercase(), blocks.len() * len),
                    _ => text.clone(),
                };
                prop_assert_eq!(textbook::decrypt_text(&key, &blocks, coding, working).unwrap(), expected);
                let signatures = textbook::sign(&key, Message::Text(text, coding), working).unwrap();
                prop_assert!(textbook::verify(key.public_key(), Message::Text(text, coding), &signatures, working).is_ok());
            }
        }
    }
}

#[test]
fn what_does_not_fit_is_named() {
    let (a0, a1) = (Coding::new(Alphabet::A0), Coding::new(Alphabet::A1));
    assert_fails(encrypt(&CLASSROOM, "GO ON", a0), "character 3, ' '");
    assert_fails(encrypt(&CLASSROOM, "CAFÉ", a1), "character 4, 'É'");
    assert_fails(encrypt(&CLASSROOM, "AAAZOO", a0.block(3)), "block 2 (\"ZOO\") is 251414");
    assert_fails(encrypt(&CLASSROOM, "", a0), "empty");
    let blocks = encrypt(&CLASSROOM, "z", Coding::new(Alphabet::Bytes)).unwrap();
    let read =
        |coding| textbook::decrypt_text(&CLASSROOM, &blocks, coding, &mut Working::notices_only());
    assert_fails(read(a0.block(1)), "block 1 decrypts to 122");
}

#[test]
fn a_list_is_told_from_one_number() {
    let n = big(10).pow(12);
    let cases: [(&str, &[u128], bool); 17] = [
        ("7 5", &[7, 5], false),
        ("104, 105", &[104, 105], false),
        ("[1,2,3]\r\n", &[1, 2, 3], false),
        ("0120 2001 0311", &[120, 2001, 311], false),
        ("012 345", &[12, 345], false),
        ("12345,67890", &[12345, 67890], false),
        ("12345 678901", &[12345, 678901], false),
        ("0x10 0x20", &[16, 32], false),
        ("2^10 + 1, 3", &[1025, 3], false),
        ("b64:AQAB b64:Aw", &[65537, 3], false),
        ("0xdead beef", &[0xdead_beef], false),
        ("12\\\n34", &[1234], false),
        ("1,234", &[1234], true),
        ("1 234 567", &[1_234_567], true),
        ("12345\n67890\n12", &[123_456_789_012], true),
        ("1,234,567,890,123", &[1, 234, 567, 890, 123], true),
        ("12345 67890 123", &[12345, 67890, 123], true),
    ];
    for (text, expected, noted) in cases {
        let mut working = Working::notices_only();
        assert_eq!(
            parse_list(text, &n, &mut working),
            Ok(expected.iter().copied().map(big).collect()),
            "{text}"
        );
        assert_eq!(matches!(working.notices(), [Notice::Note(_)]), noted, "{text}");
    }
    for text in ["", " , ", "5 -3", "1 x"] {
        assert_fails(parse_list(text, &n, &mut Working::notices_only()), "not a usable number");
    }
}

#[test]
fn every_short_text_survives_every_small_coding() {
    let key = KeyGen::new().bits(40).seed(Seed::from_text("text")).generate().unwrap().key;
    let texts = (1..=4).flat_map(|len| {
        (0..3usize.pow(len)).map(move |i| {
            (0..len).map(|at| ['Ñ', 'b', '7'][i / 3usize.pow(at) % 3]).collect::<String>()
        })
    });
    for text in texts {
        for (first, radix, block) in
            [(0, Some(3), 1), (0, Some(3), 3), (1, Some(4), 2), (10, None, 3), (98, None, 2)]
        {
            let (coding, working) = (
                Coding::letters("Ñb7", first, radix).unwrap().block(block),
                &mut Working::notices_only(),
            );
            let blocks = textbook::encrypt(
                key.public_key(),
                Message::Text(&text.to_lowercase(), coding),
                working,
            )
            .unwrap();
            let filled = format!("{text:7<0$}", blocks.len() * block);
            assert_eq!(format!("{:?}", working.notices()).contains("filled"), filled != text);
            assert_eq!(textbook::decrypt_text(&key, &blocks, coding, working), Ok(filled));
        }
    }
    let (ascii, all) = (Coding::new(Alphabet::Ascii), String::from_iter('\x01'..='\x7f'));
    let blocks = encrypt(&key, &all, ascii).unwrap();
    assert_eq!(textbook::decrypt_text(&key, &blocks, ascii, &mut Working::notices_only()), Ok(all));
}

#[test]
fn letters_that_cannot_be_coded_are_refused() {
    assert_fails(Coding::letters("ABCA", 0, None), "'A' is repeated");
    assert_fails(Coding::letters("ABC", 1, 3), "must be 4 or more");
    assert_fails(Coding::letters("A", 0, None), "2 to 256");
    assert_fails(Coding::letters("AB", u32::MAX, None), "below 10^9");
    assert_fails(
        encrypt(&CLASSROOM, "B", Coding::letters("AB", 5000, None).unwrap()),
        "larger key",
    );
}
