//! The diagram for Graphviz to lay out.
//!
//! It reads back as the same net, unless labels had to quote or shorten names. Then it says
//! `abridged=true`, and the reader refuses it.

use std::fmt::Write;

use ocnet_core::{Net, StateId};

use super::arrows::{Mark, Marks, arrows, letter_label, state_label};
use crate::formats::dot::{LETTERS, MARKER, STATES};

/// Graphviz refuses a string of 16 KiB.
const LONGEST_ALPHABET: usize = 8000;
const LONGEST_IN_CIRCLE: usize = 9;

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('\\', r"\\").replace('"', "\\\"")
}

pub(super) fn write(net: &Net, marks: &Marks, caption: &[String]) -> String {
    let letters: Vec<_> = net.letters().map(|letter| letter_label(net, letter)).collect();
    let alphabet = escaped(&letters.join(", "));
    let plain_state = |q| [&*STATES.escape(net.state_name(q)), &state_label(net, q)] == [net.state_name(q); 2];
    let plain_letter =
        |(a, label): (_, &String)| [&*LETTERS.escape(net.letter_name(a)), label] == [net.letter_name(a); 2];
    let named = net.states().all(plain_state);
    let mut faithful = named && net.letters().zip(&letters).all(plain_letter) && alphabet.len() <= LONGEST_ALPHABET;
    let node = |q: usize| match named {
        true => format!("\"{}\"", net.state_name(StateId::new(q)).replace('"', "\\\"")),
        false => q.to_string(),
    };
    let mut body = String::new();
    for q in net.states() {
        let label = state_label(net, q);
        let shape = match (label.chars().count() > LONGEST_IN_CIRCLE, net.is_accepting(q)) {
            (false, false) => "circle",
            (false, true) => "doublecircle",
            (true, false) => "ellipse",
            (true, true) => "ellipse, peripheries=2",
        };
        let _ = writeln!(body, "  {} [shape={shape}, label=\"{}\"];", node(q.index()), escaped(&label));
    }
    for (index, q) in net.initial().iter().enumerate() {
        let marker = format!("{MARKER}{index}");
        let _ = writeln!(body, "  {marker} [shape=none, label=\"\", width=0];\n  {marker} -> {};", node(q.index()));
    }
    for arrow in arrows(net, marks) {
        faithful &= !arrow.abridged;
        // An edge has one colour, so each mark gets its own.
        for lines in arrow.label.chunk_by(|a, b| a.0 == b.0) {
            let label: Vec<_> = lines.iter().map(|(_, line)| escaped(line)).collect();
            let (source, target, style) = (node(arrow.source), node(arrow.target), style(lines[0].0));
            let _ = writeln!(body, "  {source} -> {target} [label=\"{}\"{style}];", label.join(r"\n"));
        }
    }
    let reading = if faithful { format!("alphabet=\"{alphabet}\"") } else { "abridged=true".into() };
    let counter = if net.starts_full() { "full".into() } else { net.counter().to_string() };
    let capacity = net.capacity().map(|capacity| format!("  capacity={capacity};\n")).unwrap_or_default();
    let mut head = format!("  rankdir=LR;\n  counter={counter};\n{capacity}  {reading};\n");
    if !caption.is_empty() {
        let lines: String = caption.iter().map(|line| escaped(line) + r"\l").collect();
        let _ = writeln!(head, "  label=\"{lines}\";\n  labelloc=t;\n  labeljust=l;");
    }
    let fonts = ["graph", "node", "edge"].map(|kind| format!("  {kind} [fontname=Helvetica, fontsize=12];\n")).concat();
    format!("digraph net {{\n{head}{fonts}{body}}}\n")
}

fn style(mark: Mark) -> String {
    let (colour, width) = (format!("\"#{:06x}\"", mark.colour().1), mark.pen().width);
    if mark == Mark::Plain { String::new() } else { format!(", color={colour}, fontcolor={colour}, penwidth={width}") }
}
