//! Writing DOT that reads back as the same net, with one edge for each transition.

use std::fmt::Write;

use ocnet_core::Net;

use super::label::LETTERS;
use super::{MARKER, STATES};

pub(crate) fn write(net: &Net) -> String {
    let state = |q| format!("\"{}\"", STATES.escape(net.state_name(q)).replace('"', "\\\""));
    let letter = |a| LETTERS.escape(net.letter_name(a)).replace('&', "&amp;").replace('"', "\\\"");
    let letters: Vec<_> = net.letters().map(letter).collect();
    let mut text = format!(
        "digraph net {{\n  rankdir=LR;\n  counter={};\n  alphabet=\"{}\";\n",
        net.counter(),
        letters.join(", ")
    );
    for q in net.states() {
        let _ =
            writeln!(text, "  {} [shape={}];", state(q), if net.is_accepting(q) { "doublecircle" } else { "circle" });
    }
    for (index, &q) in net.initial().iter().enumerate() {
        let _ = writeln!(text, "  {MARKER}{index} [shape=none, label=\"\"];\n  {MARKER}{index} -> {};", state(q));
    }
    for t in net.transitions() {
        let effect = if net.norm() == 0 { String::new() } else { format!(" {:+}", t.effect) };
        let _ = writeln!(
            text,
            "  {} -> {} [label=\"{}{effect}\"];",
            state(t.source),
            state(t.target),
            letters[t.letter.index()]
        );
    }
    text + "}\n"
}
