//! Writing DOT that reads back as the same net, with one edge for each transition.

use std::fmt::Write;

use ocnet_core::Net;

use super::label::LETTERS;
use super::{MARKER, STATES};
use crate::shape::effect::{Counter, Effect, has_effects};

/// Graphviz 2.43 refuses a string of 16 KiB, but joins any number of shorter ones.
const LONGEST_PIECE: usize = 8000;

/// `text`, which has no backslash, as a string of DOT.
fn string(mut text: &str) -> String {
    let mut pieces = Vec::new();
    while pieces.is_empty() || !text.is_empty() {
        let piece;
        (piece, text) = text.split_at(text.floor_char_boundary(LONGEST_PIECE));
        pieces.push(format!("\"{}\"", piece.replace('"', "\\\"")));
    }
    pieces.join(" + ")
}

pub(crate) fn write(net: &Net) -> String {
    let states: Vec<_> = net.states().map(|q| string(&STATES.escape(net.state_name(q)))).collect();
    let letters: Vec<_> = net.letters().map(|a| LETTERS.escape(net.letter_name(a)).replace('&', "&amp;")).collect();
    let mut text = format!("digraph net {{\n  rankdir=LR;\n  counter={};\n", Counter::of(net));
    if let Some(capacity) = net.capacity() {
        let _ = writeln!(text, "  capacity={capacity};");
    }
    let _ = writeln!(text, "  alphabet={};", string(&letters.join(", ")));
    for (q, name) in net.states().zip(&states) {
        let _ = writeln!(text, "  {name} [shape={}];", if net.is_accepting(q) { "doublecircle" } else { "circle" });
    }
    for (index, q) in net.initial().iter().enumerate() {
        let _ =
            writeln!(text, "  {MARKER}{index} [shape=none, label=\"\"];\n  {MARKER}{index} -> {};", states[q.index()]);
    }
    for t in net.transitions() {
        let letter = &letters[t.letter.index()];
        let label = if has_effects(net) { string(&format!("{letter} {}", Effect::of(t))) } else { string(letter) };
        let _ = writeln!(text, "  {} -> {} [label={label}];", states[t.source.index()], states[t.target.index()]);
    }
    text + "}\n"
}
