#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| match ocnet::generate::Cnf::from_dimacs(text) {
    // A net may rightly have millions of states, which would only slow the fuzzer down.
    Ok(formula) if text.len() < 24 =>
        assert!(ocnet::generate::prime_cycles(&formula).map_or(true, |net| net.letter_count() == 1)),
    Ok(_) => {}
    Err(error) => ocnet_fuzz::assert_printable(&error.to_string()),
});
