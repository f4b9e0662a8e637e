//! Words in `.ocn` that look like more than letters.

use ocnet_formats::{ReadOptions, read};

use crate::{assert_reads, assert_refused, assert_warns};

const HEAD: &str = "initial: p\naccepting: p\np -> p : a -1\np -> p :";

#[test]
fn a_word_that_looks_like_an_effect_or_epsilon_is_a_letter_with_a_warning() {
    for (label, meant, fix) in [
        ("b inc", "b, inc", "`+1`"),
        ("b, DEC", "b, DEC", "`-1`"),
        ("dec", "dec", "`-1`"),
        ("b full", "b, full", "`+full`"),
        ("b zero -1", "b, zero -1", "test for zero"),
        ("b c-1", "b, c -1", "no name"),
        ("eps", "eps", "epsilon"),
        ("λ +1", "λ +1", "epsilon"),
    ] {
        let text = format!("{HEAD} {label}\n");
        assert_warns(&assert_reads(&text, &format!("{HEAD} {meant}")), fix);
        let declared = format!("alphabet: a b c inc dec DEC full zero eps λ\n{text}");
        let warnings = read(declared.as_bytes(), None, &ReadOptions::default()).unwrap().warnings;
        assert!(warnings.iter().all(|warning| warning.message().contains("only in case")), "{warnings:?}");
    }
}

#[test]
fn such_a_word_with_an_effect_of_its_own_is_plainly_a_letter() {
    for label in ["inc +1", "full +full", "zero, one", "b c -1"] {
        let text = format!("{HEAD} {label}\n");
        assert_eq!(assert_reads(&text, &text), [], "{label}");
    }
}

#[test]
fn a_guard_is_told_that_there_is_no_test_for_zero() {
    for label in ["b =0", "b [c == 0] +1", "b -1 if c > 0", "b zero?", "b/0?", "b c:=0"] {
        assert_refused(&format!("{HEAD} {label}"), "no test for zero");
    }
    assert!(!assert_refused(&format!("{HEAD} b += 1"), "expected").to_string().contains("zero"));
}

#[test]
fn a_state_called_graph_does_not_make_a_file_dot() {
    let text = "graph -> graph : a\ninitial: graph\naccepting: {graph}";
    assert_eq!(read(text.as_bytes(), Some("net.ocn"), &ReadOptions::default()).unwrap().net.state_count(), 1);
}
