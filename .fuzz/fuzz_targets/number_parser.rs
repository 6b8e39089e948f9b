//! Any text either fails to parse, or gives a number that reads back from both of its spellings.

#![no_main]

use rsalab::parse_number;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(number) = parse_number(text) {
        assert_eq!(parse_number(&format!("{number}")).as_ref(), Ok(&number));
        assert_eq!(parse_number(&format!("{number:#x}")).as_ref(), Ok(&number));
    }
});
