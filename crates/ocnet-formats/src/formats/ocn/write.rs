//! Writing `.ocn`.

use std::borrow::Cow;
use std::fmt::Write;

use ocnet_core::{Net, Transition};

use super::is_bare;
use crate::shape::effect::{Counter, Effect, has_effects};
use crate::shape::open_wildcards;
use crate::text::is_unprintable;

/// A name as `.ocn` spells it: bare, or as a JSON string that is safe to show on a terminal.
pub fn spelled(name: &str) -> Cow<'_, str> {
    if !name.is_empty() && name != "ε" && name.chars().all(is_bare) {
        return name.into();
    }
    let mut text = String::from('"');
    for c in name.chars() {
        match c {
            '"' | '\\' => text.extend(['\\', c]),
            _ if is_unprintable(c) => text += &format!("\\u{:04x}", u32::from(c)),
            _ => text.push(c),
        }
    }
    (text + "\"").into()
}

fn header<'a>(text: &mut String, key: &str, names: impl Iterator<Item = &'a str>) {
    text.push_str(key);
    names.for_each(|name| text.extend([" ", &spelled(name)]));
    text.push('\n');
}

/// The net as `.ocn` text, with one transition a line.
pub fn to_ocn(net: &Net) -> String {
    let mut text = String::new();
    let name = |state| net.state_name(state);
    let mut named: Vec<bool> = net.states().map(|q| net.is_accepting(q) || !net.moves_from(q).is_empty()).collect();
    net.transitions().map(|t| t.target).chain(net.initial().iter().copied()).for_each(|q| named[q.index()] = true);
    // A `*` gives every letter a transition, so the alphabet reads back without its line.
    let wildcards = open_wildcards(net);
    if wildcards.is_empty() {
        header(&mut text, "alphabet:", net.letters().map(|a| net.letter_name(a)));
    }
    if named.contains(&false) {
        header(&mut text, "states:", net.states().map(name));
    }
    header(&mut text, "initial:", net.initial().iter().copied().map(name));
    header(&mut text, "accepting:", net.states().filter(|&q| net.is_accepting(q)).map(name));
    let _ = writeln!(text, "counter: {}", Counter::of(net));
    if let Some(capacity) = net.capacity() {
        let _ = writeln!(text, "capacity: {capacity}");
    }
    let letters: Vec<_> = net.letters().map(|a| spelled(net.letter_name(a))).collect();
    let mut line = |source: &str, t: Transition, letter: &str| {
        text.extend([source, " -> ", &spelled(name(t.target)), " : ", letter]);
        let _ = if has_effects(net) { writeln!(text, " {}", Effect::of(t)) } else { writeln!(text) };
    };
    for state in net.states() {
        let source = spelled(name(state));
        for step in net.moves_from(state) {
            line(&source, step.leaving(state), &letters[step.letter.index()]);
        }
    }
    wildcards.iter().for_each(|&t| line(&spelled(name(t.source)), t, "*"));
    text
}
