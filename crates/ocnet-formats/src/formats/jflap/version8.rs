//! JFLAP 8, whose files nest one `<structure>` for each part of the automaton.

use rustc_hash::FxHashMap;

use super::xml::{Document, Element};
use super::{chain, fresh_state};
use crate::formats::spellings::is_epsilon;
use crate::shape::draft::Draft;
use crate::text::{plain_spaces, quoted, trim};
use crate::{Diagnostic, Result};

/// What the editor wraps an automaton in.
const WRAPPERS: [&str; 2] = ["editor_panel", "transition_graph"];

fn kind<'a>(element: &Element<'a>) -> &'a str {
    element.attribute("type").unwrap_or("")
}

/// Version 7 has the type in a tag of its own.
pub(super) fn wrote(document: &Document<'_>) -> bool {
    let root = document.root();
    root.is("structure") && !kind(root).is_empty() && document.children(root, "type").next().is_none()
}

pub(super) fn read<'d, 'a>(document: &'d Document<'a>, draft: &mut Draft<'_>) -> Result {
    let mut automaton = document.root();
    while WRAPPERS.contains(&kind(automaton))
        && let Some(inner) = document.children(automaton, "structure").next()
    {
        automaton = inner;
    }
    if !kind(automaton).eq_ignore_ascii_case("fsa") {
        let message = format!("the file holds a structure of type {}, not a finite automaton", quoted(kind(automaton)));
        return Err(Diagnostic::at(automaton.tag, message).with_fix("give a file of type `fsa`"));
    }
    let members = |part: &'static str, tag| {
        let parts =
            document.children(automaton, "structure").filter(move |element| kind(element).eq_ignore_ascii_case(part));
        parts.flat_map(move |part| document.children(part, tag))
    };
    let child = |parent: &'d Element<'a>, tag: &'static str| {
        let lacking = || Diagnostic::at(parent.tag, format!("this <{}> has no <{tag}>", parent.tag));
        document.children(parent, tag).next().ok_or_else(lacking)
    };
    let mut ids = FxHashMap::default();
    for state in members("state_set", "state") {
        let id = trim(&child(state, "id")?.text);
        let name =
            child(state, "name").map_or_else(|_| format!("q{id}"), |name| plain_spaces(trim(&name.text)).into_owned());
        if ids.insert(id, fresh_state(draft, name, id)).is_some() {
            return Err(Diagnostic::at(state.tag, format!("two states have the id {}", quoted(id)))
                .with_fix("give each its own"));
        }
    }
    let state = |element| {
        let id = child(element, "id")?;
        let unknown = || Diagnostic::at(id.tag, format!("no state has the id {}", quoted(trim(&id.text))));
        ids.get(trim(&id.text)).copied().ok_or_else(unknown)
    };
    // With no start state, the file has an empty `<state/>`.
    let starts = members("start_state", "state").filter(|&start| child(start, "id").is_ok());
    draft.initial = starts.map(state).collect::<Result<_>>()?;
    draft.accepting = members("final_states", "state").map(state).collect::<Result<_>>()?;
    let symbols = members("input_alph", "symbol").map(|symbol| trim(&symbol.text)).filter(|symbol| !symbol.is_empty());
    symbols.for_each(|symbol| _ = draft.net.letter(symbol));
    let mut inner_states = 0;
    for transition in members("transition_set", "fsa_trans") {
        draft.pace.step(1)?;
        let (source, target) = (state(child(transition, "from")?)?, state(child(transition, "to")?)?);
        let input = child(transition, "input").unwrap_or(transition);
        let label = trim(&input.text);
        if label.is_empty() || is_epsilon(label) && draft.net.find_letter(label).is_none() {
            draft.epsilons.push((source, target));
            continue;
        }
        // Symbols may be long, and then spaces part them.
        let mut letters = Vec::new();
        for word in crate::text::words(label) {
            match draft.net.find_letter(word) {
                Some(letter) => letters.push(letter),
                None => letters.extend(word.chars().map(|c| draft.net.letter(c.encode_utf8(&mut [0; 4])))),
            }
        }
        if letters.len() > 1 && label.contains([',', '+', '|', '[']) {
            let message =
                format!("the label {} is read as {} letters in a row, as JFLAP does", quoted(label), letters.len());
            draft.warn(
                Diagnostic::at(input.tag, message).with_fix("for a choice of letters, draw one transition for each"),
            );
        }
        chain(source, &letters, target, &mut inner_states, draft)?;
    }
    draft.require_initial("mark it in JFLAP")
}
