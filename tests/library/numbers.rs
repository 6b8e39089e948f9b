use rsalab::{parse_number, parse_signed};

use crate::support::*;

#[test]
fn numbers_as_people_type_them() {
    for text in [
        "1234567",
        " 1 234 567\n",
        "1,234,567",
        "1_234_567",
        "0x12D687",
        "0X12_d687",
        "12:d6:87",
        "00:12:\n    d6:87",
        "0001234567",
    ] {
        assert_eq!(parse_number(text), Ok(big(1_234_567)), "{text}");
    }
    for text in [
        "", "0x", "-5", "+5", "1.5", "1e3", "12d687", "1,2", "1234,567", ",123", "1:2", "0x1,000",
        "١٢٣",
    ] {
        assert_fails(parse_number(text), "not a usable number");
    }
    assert_eq!(parse_number(&mersenne(65536).to_string()), Ok(mersenne(65536)));
    assert_fails(parse_number(&(mersenne(65536) + 1u8).to_string()), "65536 bits");
    assert_fails(parse_number(&"9".repeat(1 << 20)), "65536 bits");
}

#[test]
fn expressions_wrapped_lines_and_base64() {
    for (text, value) in [
        ("2^127-1", mersenne(127)),
        ("2**16 + 1", big(65537)),
        ("61*53", big(3233)),
        ("2·3^2 − 1,000 + 0x3e8", big(18)),
        ("2^2^4+1", big(65537)),
        ("(61-1)*(53-1)", big(3120)),
        ("1^2^60000", big(1)),
        ("2^65536-1", mersenne(65536)),
        ("12\\\n34\\\r\n  56", big(123_456)),
        ("b64:AQAB", big(65537)),
        ("b64:-_8", big(0xfbff)),
        ("b64:+/\n8=", big(0xfbff)),
    ] {
        assert_eq!(parse_number(text), Ok(value), "{text}");
    }
    assert_eq!(parse_signed("−2^3"), Ok((-8).into()));
}

#[test]
fn mistakes_get_a_hint() {
    for (text, hint) in [
        ("c3f1", "put 0x in front"),
        ("AQAB", "put b64: in front"),
        ("1e9", "power of ten"),
        ("3-5", "negative"),
        ("2^-1", "whole number"),
        ("(1", "whole number"),
        ("1\\2", "whole number"),
        ("b64:", "not base64"),
        ("2^65536", "65536 bits"),
        ("9^9^9^9", "65536 bits"),
        ("2^60000*2^60000*0", "65536 bits"),
        (&"(".repeat(100_000), "200 operators"),
    ] {
        assert_fails(parse_number(text), hint);
    }
}

#[test]
fn the_limit_holds_inside_an_expression() {
    let long = format!("0x{}", "f".repeat(16385));
    for text in [
        format!("{long}-{long}"),
        "2^65536+1-2^65536".into(),
        format!("0*{long}"),
        "(2^65536+2^65535)*0".into(),
    ] {
        assert!(
            rsalab::parse_number(&text)
                .is_err_and(|error| error.to_string().contains("65536 bits")),
            "{text:.40}"
        );
    }
}
