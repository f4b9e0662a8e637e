//! Writing a JFLAP automaton, with its states on a grid.

use std::collections::BTreeMap;
use std::fmt::Write;

use ocnet_core::Net;

use super::{LEGEND, STATES};
use crate::formats::entities::encode;
use crate::text::{is_odd_space, listed, printable_json, quoted};
use crate::{Diagnostic, Result};

const SPACING: usize = 140;

/// The character of a letter that JFLAP reads as itself.
fn own_character(name: &str) -> Option<char> {
    name.parse().ok().filter(|&c: &char| c.is_ascii_graphic() && c != '[' || c.is_alphanumeric() && !"λε".contains(c))
}

/// A character for each letter, and the names of the letters that needed a stand-in.
fn characters(net: &Net) -> Result<(Vec<char>, BTreeMap<char, &str>)> {
    let mut legend = BTreeMap::new();
    let mut spare = ('a'..='z').chain('A'..='Z').chain('0'..='9').chain('\u{4e00}'..='\u{9fff}');
    let mut characters = Vec::new();
    for name in net.letters().map(|a| net.letter_name(a)) {
        let free = |c: &char| !legend.contains_key(c) && net.find_letter(c.encode_utf8(&mut [0; 4])).is_none();
        let stand_in = || name.chars().take(1).filter(char::is_ascii_alphanumeric).chain(&mut spare).find(free);
        let c = own_character(name).or_else(stand_in);
        let c = c.ok_or_else(|| {
            Diagnostic::new("the alphabet is too large for JFLAP, whose letters are single characters")
        })?;
        if own_character(name).is_none() {
            legend.insert(c, name);
        }
        characters.push(c);
    }
    Ok((characters, legend))
}

/// The net has its scaffold, so one initial state.
pub(crate) fn write(net: &Net, warnings: &mut Vec<Diagnostic>) -> Result<String> {
    let (characters, legend) = characters(net)?;
    let mut text =
        String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<structure>\n\t<type>fa</type>\n\t<automaton>\n");
    let columns = net.state_count().isqrt() + 1;
    for state in net.states() {
        let (id, name) = (state.index(), encode(&STATES.escape(net.state_name(state))));
        let (x, y) = (SPACING * (id % columns + 1), SPACING * (id / columns + 1));
        let initial = if net.initial() == [state] { "<initial/>" } else { "" };
        let accepting = if net.is_accepting(state) { "<final/>" } else { "" };
        let _ = writeln!(
            text,
            "\t\t<state id=\"{id}\" name=\"{name}\"><x>{x}.0</x><y>{y}.0</y>{initial}{accepting}</state>"
        );
    }
    for t in net.transitions() {
        let (from, to, read) = (t.source.index(), t.target.index(), encode(&characters[t.letter.index()].to_string()));
        let _ = writeln!(text, "\t\t<transition><from>{from}</from><to>{to}</to><read>{read}</read></transition>");
    }
    if !legend.is_empty() {
        let json = printable_json(serde_json::to_string(&legend).expect("a map of strings is JSON"));
        let escaped = |c| if is_odd_space(c) { format!("\\u{:04x}", u32::from(c)) } else { c.to_string() };
        let json = encode(&json.chars().map(escaped).collect::<String>());
        let _ = writeln!(text, "\t\t<note><text>{LEGEND}{json}</text><x>0.0</x><y>0.0</y></note>");
        let pairs = listed(legend.iter().map(|(c, name)| format!("{c} for {}", quoted(name))), 5);
        warnings.push(Diagnostic::new(format!("JFLAP's letters are single characters, so the file has {pairs}; a note in it lets ocnet read the names back")));
    }
    Ok(text + "\t</automaton>\n</structure>\n")
}
