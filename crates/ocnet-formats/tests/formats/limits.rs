//! Input beyond the limits gets a short refusal that names the file.

use ocnet_formats::{Format, ReadOptions, parse, read_within, write};

use crate::assert_refused;

#[track_caller]
fn assert_briefly_refused(text: &str, cause: &str) {
    let shown = assert_refused(text, cause).to_string();
    assert!(shown.starts_with("file:") && shown.len() < 700, "{shown}");
}

fn many(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

#[test]
fn deep_nesting() {
    let deep = |opening: &str| opening.repeat(200_000);
    assert_briefly_refused(&format!("digraph {}", deep("{")), "limit of 200");
    assert_briefly_refused(&format!("<structure>{}", deep("<a>")), "limit of 1000");
    assert_briefly_refused(&format!("{{\"initial\": {}", deep("[")), "EOF");
    assert_briefly_refused(&format!("@NFA-bits\np {} q", deep("(")), "stops short");
    let formula = parse(&format!("@NFA-bits\n%Initial p\np {}a1{} q", deep("(!"), deep(")"))).unwrap();
    assert_eq!(formula.transitions().map(|t| formula.letter_name(t.letter)).collect::<Vec<_>>(), ["a1"]);
}

#[test]
fn long_numbers() {
    let digits = "9".repeat(1_000_000);
    assert_briefly_refused(&format!("p -> q : a +{digits}"), "64 bits");
    assert_briefly_refused(&format!("counter: {digits}"), "too large");
    assert_briefly_refused(&format!("0 1 a {digits}"), "64 bits");
    assert_briefly_refused(&format!("0 1 a 1e{digits}"), "whole number");
}

#[test]
fn boolean_variables_and_classes() {
    assert_briefly_refused(
        &format!("@NFA-bits\np a{} q", many(1024, |i| format!(" & a{i}"))),
        "1024 Boolean variables",
    );
    assert_briefly_refused(
        &format!("@NFA-bits\n{}", many(64, |i| format!("p a{i} q\n"))),
        "more classes than the limit",
    );
    let widest = parse(&format!("@NFA-bits\np a{} q", many(1023, |i| format!(" | a{i}")))).unwrap();
    assert_eq!(widest.letter_count(), 2);
}

#[test]
fn shorthands_that_stand_for_too_much() {
    let names = many(20_000, |i| format!(" n{i}"));
    assert_briefly_refused(&format!("digraph {{ {{{names}}} -> {{{names}}} }}"), "fans");
    let stars = many(20_000, |i| format!("p -> q{i} : *\n"));
    assert_briefly_refused(&format!("alphabet:{names}\ninitial: p\naccepting:\n{stars}"), "transitions");
    assert_briefly_refused("<!DOCTYPE a [<!ENTITY b 'c'>]><structure/>", "entities");
}

#[test]
fn terminal_escapes_stay_text_in_messages() {
    let shown = assert_refused("initial: p\np -> q : \x1b[2J\u{9b}\u{202e}", r"\u{1b}[2J").to_string();
    assert!(!shown.contains(['\x1b', '\u{9b}', '\u{202e}']));
}

#[test]
fn many_lines_of_formulae_add_up_to_one_set() {
    let lines = many(50_000, |i| format!("%Initial p{i} | q{i}\n%Final !p0 & !q{i}\n"));
    let net = parse(&format!("@NFA-explicit\n{lines}")).unwrap();
    let rejecting: Vec<_> = net.states().filter(|&q| !net.is_accepting(q)).map(|q| net.state_name(q)).collect();
    assert_eq!((net.initial().len(), rejecting), (100_000, vec!["p0"]));
}

#[test]
fn every_reader_stops_when_it_is_told_to() {
    let net = parse(&many(5000, |i| format!("a,q{i}->q{}\n", i + 1))).unwrap();
    for &format in Format::ALL {
        let text = write(&net, format).unwrap().text;
        let read = |allowed| read_within(text.as_bytes(), None, &ReadOptions::default(), &|_| allowed);
        assert!(read(true).is_ok() && read(false).is_err(), "{format}");
    }
}
