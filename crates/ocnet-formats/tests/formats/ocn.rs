use ocnet_formats::{ReadOptions, parse, read, to_ocn};

use crate::{assert_reads, assert_refused, assert_warns};

const HEAD: &str = "initial: p\naccepting: q\n";

#[test]
fn every_feature_is_read() {
    let text = "# A battery\nalphabet: work rest \"#\"\ninitial: idle\naccepting: *\ncounter: 2\n\
                idle -> busy : work -2 # drains\nbusy -> idle : rest, \"#\" +1\nidle -> idle : *\nidle -> busy : work -3";
    let written = "alphabet: work rest \"#\"\ninitial: idle\naccepting: idle busy\ncounter: 2\n\
                   idle -> idle : work +0\nidle -> busy : work -3\nidle -> busy : work -2\nidle -> idle : rest +0\n\
                   idle -> idle : \"#\" +0\nbusy -> idle : rest +1\nbusy -> idle : \"#\" +1\n";
    assert_eq!(to_ocn(&parse(text).unwrap()), written);
}

#[test]
fn near_misses_are_read_as_meant() {
    for (line, meant) in [
        ("p -> q : a/+1", "a +1"),
        ("p -> q : a / 1", "a +1"),
        ("p -> q : a, -1", "a -1"),
        ("p→q:a −1", "a -1"),
        ("p --> q : a - 1;", "a -1"),
        ("p => q : a+1", "a +1"),
        ("p -> q : a (-1)", "a -1"),
        ("p -> q : a b", "a, b"),
        ("p -> q : a, 1", "1, a"),
        ("p -> q : 0 1", "1, 0"),
        ("p -> q : 0 1 -1", "1, 0 -1"),
        ("p -> q : “a b”, a′", "\"a b\", a'"),
    ] {
        assert_reads(&format!("{HEAD}{line}"), &format!("{HEAD}p -> q : {meant}"));
    }
    assert_reads("Initial State = p\nFINAL: {q}\nΣ: a\np -> q : a", &format!("{HEAD}p -> q : a"));
    assert_reads(
        "initial: final\nfinal: final\nfinal -> final : a",
        "initial: \"final\"\naccepting: *\n\"final\" -> \"final\" : a",
    );
}

#[test]
fn the_alphabet_decides_what_an_unsigned_number_is() {
    assert_warns(
        &assert_reads(&format!("{HEAD}p -> q : a 1\nalphabet: a"), &format!("{HEAD}p -> q : a +1")),
        "effect +1",
    );
    assert_warns(
        &assert_reads(&format!("{HEAD}alphabet: a 1\np -> q : a 1"), &format!("{HEAD}p -> q : a, 1")),
        "as a letter",
    );
    assert_refused(&format!("{HEAD}p -> q : a 1"), "write `+1`");
}

#[test]
fn an_error_shows_the_file_the_place_and_the_fix() {
    let error = assert_refused("alphabet: a\r\ninitial: p\r\n\r\né -> p : b -1\r\n", "");
    let shown = "file:4:10: the letter `b` is not in the alphabet\n  4 | é -> p : b -1\n    |          ^\n  \
                 fix: check its spelling, or add it to the `alphabet:` line";
    assert_eq!(error.to_string(), shown);
}

#[test]
fn each_slip_has_its_own_message() {
    for (line, cause) in [
        ("p -> q a -1", "write `p -> q : a -1`"),
        ("p -a-> q", "source -> target"),
        ("p -> q : -1", "no letter"),
        ("p -> q : a +0.5", "fractional"),
        ("p -> q : a +1,000", "plain digits"),
        ("p -> q : a -1, b -2", "a line each"),
        ("p -> q : a +9223372036854775808", "64 bits"),
        ("p -> q : a // why", "with `#`"),
        ("p -> q : \"a", "closing quote"),
        ("my-state -> q : a", "double quotes"),
        ("counter: -1", "0 or more"),
        ("counter: 1\ncounter: 2", "twice"),
        ("bound: 3", "--bound"),
        ("alphabet a b", "write `alphabet: a b`"),
    ] {
        assert!(assert_refused(&format!("{HEAD}{line}"), cause).line() >= Some(3));
    }
    assert_refused("p -> q : a", "add `initial: p`");
    assert_refused("initial: p", "no `accepting:`");
    assert_refused(" \n", "empty");
}

#[test]
fn effects_reach_the_ends_of_64_bits() {
    let net = parse(&format!("{HEAD}p -> q : a +9223372036854775807\np -> q : a -9223372036854775808\n")).unwrap();
    assert_eq!(net.transitions().map(|t| t.effect).collect::<Vec<_>>(), [i64::MIN, i64::MAX]);
}

#[test]
fn likely_slips_are_warned_of() {
    let warnings = |text: &str| read(text.as_bytes(), None, &ReadOptions::default()).unwrap().warnings;
    assert_warns(&warnings("initial: p\naccepting: bussy\np -> busy : a"), "`bussy` is in no transition");
    assert_warns(&warnings("initial: p\naccepting: *\np -> P : a"), "differ only in case");
    assert_warns(&warnings("initial: p\naccepting: *\np -> p : ε"), "ordinary letter");
    assert_eq!(warnings("initial: p\naccepting: q\np -> q : a"), []);
}

#[test]
fn options_supply_what_a_file_lacks() {
    let mut options = ReadOptions::default();
    (options.initial, options.accepting) = (Some(vec!["q".into()]), Some(vec!["*".into()]));
    (options.alphabet, options.effects) = (vec!["b".into()], vec![("a".into(), -2)]);
    let net = read(b"p -> q : a\nq -> q : *", None, &options).unwrap().net;
    let expected =
        "alphabet: a b\ninitial: q\naccepting: p q\ncounter: 0\np -> q : a -2\nq -> q : a -2\nq -> q : b +0\n";
    assert_eq!(to_ocn(&net), expected);
    assert!(read(b"p -> q : a +1", None, &options).unwrap_err().message().contains("effects of its own"));
    assert!(read(b"p -> q : c", None, &options).unwrap_err().message().contains("the letter `a`"));
    assert!(read(b"p -> r : a", None, &options).unwrap_err().message().contains("the state `q`"));
}

#[test]
fn a_number_after_a_comma_is_a_letter_with_a_warning_if_it_may_be_an_effect() {
    let warnings = |lines: &str| {
        let loaded = crate::read_as(format!("initial： p\naccepting: p\n{lines}"), ocnet_formats::Format::Ocn).unwrap();
        assert!(loaded.net.find_letter("1").is_some());
        loaded.warnings.len()
    };
    assert_eq!(["p -> p : a, 1\n", "p->p：a,1 # up"].map(warnings), [1, 1]);
    assert_eq!(["p -> p : 0, 1\n", "p -> p : a, 1 -1\n", "alphabet: a 1\np -> p : a, 1\n"].map(warnings), [0, 0, 0]);
}
