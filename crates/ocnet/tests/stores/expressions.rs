//! Expressions against the `regex` crate, and their mistakes.

use fastrand::Rng;
use ocnet::plain::{self, Start};
use ocnet::{Assumption, AssumptionError, ExpressionError, Problem};
use regex::Regex;

use crate::case::{net, seeds};

const NET: &str = "initial: q; accepting: q; q -> q : a, b, c";

/// An expression in our spelling, and in the usual one.
fn random(rng: &mut Rng, depth: usize) -> (String, String) {
    if depth == 0 || rng.u8(..5) == 0 {
        let atom = ["a", "a", "b", "b", "c", ".", "()", "\"c\""][rng.usize(..8)];
        return (atom.into(), atom.replace('"', ""));
    }
    let ((ours, usual), (least, more)) = (random(rng, depth - 1), (rng.u8(..3), rng.u8(..3)));
    let repeated = |operator: &str| (format!("({ours}){operator}"), format!("({usual}){operator}"));
    match rng.u8(..12) {
        0 => repeated("*"),
        1 => repeated("+"),
        2 => repeated("?"),
        3 => repeated(&format!("{{{least},{}}}", least + more)),
        4 => repeated(&format!("{{{least},}}")),
        5 => (format!("({ours})^{least}"), format!("({usual}){{{least}}}")),
        kind => {
            let (second, other) = random(rng, depth - 1);
            let between = if kind < 8 { "|" } else { "" };
            (format!("{ours} {between} {second}"), format!("{usual}{between}{other}"))
        }
    }
}

#[test]
fn expressions_mean_what_they_mean_to_the_regex_crate() {
    let mut matched = 0;
    for seed in seeds(1000) {
        let rng = &mut Rng::with_seed(seed);
        let (ours, usual) = random(rng, 4);
        let (whole, stretch) = (Regex::new(&format!("^({usual})$")).unwrap(), Regex::new(&usual).unwrap());
        let [regex, never] = [Assumption::Regex(ours.clone()), Assumption::Never(ours.clone())]
            .map(|one| Problem::assuming_all(net(NET), [one]).unwrap());
        for _ in 0..30 {
            let text: String = (0..rng.usize(..7)).map(|_| ['a', 'a', 'b', 'b', 'c'][rng.usize(..5)]).collect();
            let word: Vec<_> = text.chars().map(|c| regex.net().find_letter(&c.to_string()).unwrap()).collect();
            let counts = |problem: &Problem| plain::accepts(problem.environment().unwrap(), &word, Start::new(0, None));
            assert_eq!(counts(&regex), whole.is_match(&text), "seed {seed}: {ours} on {text}");
            let avoids = !stretch.is_match(&text);
            assert_eq!(never.counts(&word.iter().copied().collect(), &mut |_| true), Ok(avoids), "seed {seed}");
            assert!(!never.is_written_out() || counts(&never) == avoids, "seed {seed}: never {ours} on {text}");
            matched += usize::from(whole.is_match(&text));
        }
    }
    assert!(matched > 2000, "{matched}");
}

fn mistake(text: &str) -> ExpressionError {
    match Problem::assuming_all(net(NET), [Assumption::Regex(text.into())]) {
        Err(AssumptionError::Expression(error)) => error,
        other => panic!("{text}: {other:?}"),
    }
}

#[test]
fn a_bad_expression_gets_its_place_and_a_fix() {
    let deep = "(".repeat(100_000);
    for (text, column, words) in [
        ("", 1, "`()`"),
        ("a (b", 3, "add a `)`"),
        ("a b)", 4, "closes nothing"),
        ("é d", 1, "its letters are"),
        ("a ab", 3, "by spaces"),
        ("a.*", 1, "by spaces"),
        ("* a", 1, "follows nothing"),
        ("a{3,2}", 2, "smaller count first"),
        ("a{3", 2, "not closed"),
        ("a^", 3, "count is missing"),
        ("a^1e9", 4, "whole number"),
        ("[a b]", 1, "`(a | b)`"),
        ("a + b", 3, "write `|`"),
        ("a+?", 3, "lazy"),
        ("\"a", 1, "close the quote"),
        ("((a{1000}){1000}){1000}", 18, "limit of 1000000"),
        ("a{99999999999999999999999}", 2, "limit of 1000000"),
        ("(a?){100000}", 1, "limit of 8000000"),
        (&deep, 201, "nests deeper"),
    ] {
        let error = mistake(text);
        assert!(error.column == column && error.to_string().contains(words), "{text:.40}: {error}");
    }
}
