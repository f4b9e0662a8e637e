//! Writing `.ocn`.

use std::borrow::Cow;
use std::fmt::Write;

use ocnet_core::Net;

use super::is_bare;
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
    header(&mut text, "alphabet:", net.letters().map(|a| net.letter_name(a)));
    if named.contains(&false) {
        header(&mut text, "states:", net.states().map(name));
    }
    header(&mut text, "initial:", net.initial().iter().copied().map(name));
    header(&mut text, "accepting:", net.states().filter(|&q| net.is_accepting(q)).map(name));
    let _ = writeln!(text, "counter: {}", net.counter());
    let letters: Vec<_> = net.letters().map(|a| spelled(net.letter_name(a))).collect();
    for state in net.states() {
        let source = spelled(name(state));
        for step in net.moves_from(state) {
            text.extend([&source, " -> ", &spelled(name(step.target)), " : ", &letters[step.letter.index()]]);
            let _ = if net.norm() == 0 { writeln!(text) } else { writeln!(text, " {:+}", step.effect) };
        }
    }
    text
}
