#![no_main]

use std::sync::LazyLock;

use ocnet::formats::{malformed_json, parse, tidy_json};
use ocnet::{Problem, Word};

const NET: &str = "initial: p\naccepting: p\ncounter: 9\np -> p : a -1\np -> q : a, b +2\nq -> p : b -3\nq -> q : a";
static PROBLEM: LazyLock<Problem> = LazyLock::new(|| parse(NET).unwrap().into());

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(word) = Word::parse_for(text, PROBLEM.net()) {
        assert_eq!(word.to_string().parse::<Word>().unwrap(), word);
    }
    let json = tidy_json(text);
    match serde_json::from_str::<Word>(&json) {
        Err(error) => ocnet_fuzz::assert_printable(&malformed_json(&json, &error).to_string()),
        Ok(word) => {
            assert_eq!(serde_json::from_str::<Word>(&serde_json::to_string(&word).unwrap()).unwrap(), word);
            let mut options = ocnet_fuzz::quick();
            options.bound = text.len().is_multiple_of(2).then_some(20);
            match ocnet::accepts(&PROBLEM, &word, &options) {
                Ok(result) => assert!(result.run.is_none_or(|run| run.steps.len() == word.len())),
                Err(error) => assert!(matches!(error, ocnet::Error::Argument(_)), "{error}"),
            }
        }
    }
});
