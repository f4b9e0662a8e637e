#![no_main]

use std::sync::LazyLock;

use ocnet::formats::{Diagnostic, parse};
use ocnet::{Assumption, AssumptionError, Net, Problem, Word};

const NET: &str = "initial: p\naccepting: p\np -> p : a -1\np -> p : b, night, \"é #\" +1";
static LETTERS: LazyLock<Net> = LazyLock::new(|| parse(NET).unwrap());
/// Longer counts only make the same automata larger, and the fuzzer slow.
const MOST_DIGITS: usize = 4;

// A word that matches as a whole has a stretch that matches.
libfuzzer_sys::fuzz_target!(|text: &str| {
    if text.chars().filter(char::is_ascii_digit).count() > MOST_DIGITS && !text.contains("9999999") {
        return;
    }
    let assuming = |assumption| Problem::assuming_all(LETTERS.clone(), [assumption]);
    match assuming(Assumption::Regex(text.into())) {
        Err(AssumptionError::Expression(error)) => ocnet_fuzz::assert_printable(&Diagnostic::from(&error).to_string()),
        Err(other) => panic!("{other}"),
        Ok(matching) => {
            let avoiding = assuming(Assumption::Never(text.into())).unwrap();
            let word: Word<_> =
                text.bytes().take(text.len() % 5).map(|byte| ocnet::Letter::new(usize::from(byte % 4))).collect();
            let counts = |problem: &Problem| problem.counts(&word, &mut |_| true).unwrap();
            assert!(!(counts(&matching) && counts(&avoiding)));
        }
    }
});
