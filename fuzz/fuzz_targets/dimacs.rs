#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| match ocnet::generate::Cnf::from_dimacs(text) {
    // With numbers of two digits a net may rightly be huge, which would only slow the fuzzer down.
    Ok(formula) if !text.as_bytes().windows(2).any(|pair| pair.iter().all(u8::is_ascii_digit)) =>
        assert!(ocnet::generate::prime_cycles(&formula).map_or(true, |net| net.letter_count() == 1)),
    Ok(_) => {}
    Err(error) => ocnet_fuzz::assert_printable(&error.to_string()),
});
