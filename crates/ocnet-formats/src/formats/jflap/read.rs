//! Reading a JFLAP automaton as JFLAP's simulator runs it.

use ocnet_core::{Letter, StateId};
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::xml::{Document, Element};
use super::{LEGEND, STATES, chain, fresh_state, version8};
use crate::formats::entities;
use crate::formats::spellings::is_epsilon;
use crate::input::pace::check_transitions;
use crate::shape::draft::Draft;
use crate::text::{MINUS_SIGNS, plain_spaces, quoted, trim};
use crate::{Diagnostic, Result};

pub(crate) fn read(text: &str, draft: &mut Draft<'_>) -> Result {
    let document = Document::parse(text, draft.pace)?;
    if version8::wrote(&document) {
        return version8::read(&document, draft);
    }
    let automaton = automaton(&document)?;
    let legend = document.children(automaton, "note").flat_map(|note| document.children(note, "text"));
    let legend =
        legend.filter_map(|text| serde_json::from_str(plain_spaces(&text.text).strip_prefix(LEGEND)?).ok()).next();
    let mut labels = Labels { legend: legend.unwrap_or_default(), inner_states: 0 };
    let ids = states(&document, automaton, draft)?;
    for transition in document.children(automaton, "transition") {
        draft.pace.step(1)?;
        let end = |tag| {
            let lacking = || Diagnostic::at(transition.tag, format!("this transition has no <{tag}>"));
            let end = document.children(transition, tag).next().ok_or_else(lacking)?;
            ids.get(trim(&end.text)).copied().ok_or_else(|| {
                Diagnostic::at(end.tag, format!("no state has the id {}", quoted(trim(&end.text))))
                    .with_fix("<from> and <to> hold a state's id, not its name")
            })
        };
        let (source, target) = (end("from")?, end("to")?);
        match document.children(transition, "read").next().filter(|read| !read.text.is_empty()) {
            Some(read) => labels.add(source, read, target, draft)?,
            None => draft.epsilons.push((source, target)),
        }
    }
    if draft.initial.len() > 1 {
        draft.warn(Diagnostic::new("several states are marked initial; JFLAP would keep one, and all are kept here"));
    }
    draft.require_initial("mark it with <initial/>")
}

fn automaton<'d, 'a>(document: &'d Document<'a>) -> Result<&'d Element<'a>> {
    let root = document.root();
    let kind = document.children(root, "type").next().filter(|_| root.is("structure"));
    let kind =
        kind.ok_or_else(|| Diagnostic::at(root.tag, "this is not a JFLAP file: it has no <structure> with a <type>"))?;
    let what = match trim(&kind.text).to_ascii_lowercase().as_str() {
        "fa" => return Ok(document.children(root, "automaton").next().unwrap_or(root)),
        "pda" => "a pushdown automaton",
        "turing" | "turingbb" => "a Turing machine",
        "grammar" => "a grammar",
        "re" => "a regular expression",
        "mealy" | "moore" => "a transducer",
        _ => "something else",
    };
    let message = format!("the file holds {what} (type {}), not a finite automaton", quoted(trim(&kind.text)));
    Err(Diagnostic::at(kind.tag, message).with_fix("give a file of type `fa`"))
}

/// The states by their ids. Names may repeat in JFLAP, so a repeated one gets the id added.
fn states<'a>(
    document: &Document<'a>,
    automaton: &Element<'a>,
    draft: &mut Draft<'_>,
) -> Result<FxHashMap<&'a str, StateId>> {
    let mut ids = FxHashMap::default();
    for element in document.children(automaton, "state") {
        let id =
            element.attribute("id").map(trim).ok_or_else(|| Diagnostic::at(element.tag, "this state has no id"))?;
        if ids.contains_key(id) {
            return Err(
                Diagnostic::at(id, format!("two states have the id {}", quoted(id))).with_fix("give each its own")
            );
        }
        let given =
            element.attribute("name").map(|name| STATES.unescape(&plain_spaces(&entities::decode(name))).into_owned());
        let state = fresh_state(draft, given.unwrap_or_else(|| format!("q{id}")), id);
        ids.insert(id, state);
        let coordinate = |axis| trim(&document.children(element, axis).next()?.text).parse::<f64>().ok();
        if let [Some(x), Some(y)] = ["x", "y"].map(|axis| coordinate(axis).filter(|value| value.is_finite())) {
            draft.positions.push((draft.net.state_name(state).to_owned(), [x, y]));
        }
        draft.initial.extend(document.children(element, "initial").next().map(|_| state));
        draft.accepting.extend(document.children(element, "final").next().map(|_| state));
    }
    Ok(ids)
}

struct Labels {
    legend: FxHashMap<char, String>,
    inner_states: usize,
}

impl Labels {
    fn letter(&self, c: char, draft: &mut Draft<'_>) -> Letter {
        draft.net.letter(self.legend.get(&c).map_or(c.encode_utf8(&mut [0; 4]), String::as_str))
    }

    /// A label is a range such as `[0-9]`, or a string that is read character by character.
    fn add(&mut self, source: StateId, read: &Element<'_>, target: StateId, draft: &mut Draft<'_>) -> Result {
        let label: Vec<char> = plain_spaces(&read.text).nfc().collect();
        let about = |what: &str| Diagnostic::at(read.tag, format!("the label {} {what}", quoted(&read.text)));
        match label[..] {
            ['[', first, dash, last, ']'] if first <= last && MINUS_SIGNS.contains(&dash) => {
                for c in first..=last {
                    draft.pace.step(1)?;
                    let letter = self.letter(c, draft);
                    draft.net.transition(source, letter, 0, target);
                }
                return check_transitions(draft.net.transitions_mut().len(), "writing out the ranges");
            }
            [_, _, ..] if label.contains(&'[') => {
                return Err(about("is not a range").with_fix("write a range as `[0-9]`"));
            }
            [_, _, ..] if label.iter().any(|c| ", |".contains(*c)) || label[1..label.len() - 1].contains(&'+') => {
                let warning = about(&format!("is read as {} letters in a row, as JFLAP does", label.len()));
                draft.warn(warning.with_fix("for a choice of letters, draw one transition for each"));
            }
            [_, ..] if is_epsilon(&read.text) && !label.iter().all(|c| self.legend.contains_key(c)) => draft
                .warn(about("is read letter by letter, as JFLAP does").with_fix("leave it empty for an epsilon move")),
            _ => {}
        }
        let letters: Vec<_> = label.iter().map(|&c| self.letter(c, draft)).collect();
        chain(source, &letters, target, &mut self.inner_states, draft)
    }
}
