//! Labels that list letters, as textbooks and most libraries write them.
//!
//! A letter that the file or the options declare is taken as it stands. Of any other, the likely
//! meaning is read if there is just one, and otherwise it is a letter with a warning.

use std::cell::Cell;

use rustc_hash::FxHashSet;

use super::doubts;
use super::label::{self, LETTERS, Split};
use super::read::Arc;
use crate::formats::spellings::{is_epsilon, is_usual_epsilon};
use crate::input::pace::check_transitions;
use crate::shape::draft::Draft;
use crate::shape::effect::Effect;
use crate::text::{quoted, trim};
use crate::{Diagnostic, Result};

/// `is_net` says that the graph has a `counter`, so that effects are expected.
pub(super) fn add(arcs: &[Arc<'_>], is_net: bool, draft: &mut Draft<'_>) -> Result {
    let options = draft.options;
    let in_file = (0..draft.net.letter_count()).map(|a| draft.net.letter_name(ocnet_core::Letter::new(a)));
    let in_options = options.alphabet.iter().chain(options.effects.iter().map(|(name, _)| name)).map(String::as_str);
    let declared: FxHashSet<String> = in_file.chain(in_options).map(str::to_owned).collect();
    let is_declared = |item: &str| !declared.is_empty() && declared.contains(&*LETTERS.unescape(item));
    let signed: &Split =
        &|item| label::split_effect(item).or_else(|| label::split_loose(item).filter(|_| !is_declared(item)));
    let is_guess = Cell::new(false);
    let any: &Split = &|item| {
        let unsigned = || label::split_unsigned(item).filter(|_| !is_declared(item));
        // `floor 2` could well be a letter.
        signed(item).or_else(|| unsigned().inspect(|_| is_guess.set(is_guess.get() || !item.contains('/'))))
    };
    // Beside `a/-1`, `a/1` has an effect too. With none, it may be an input and an output.
    let mut has_effects = is_net;
    for arc in arcs {
        if !has_effects {
            draft.pace.step(1 + arc.label.len())?;
            has_effects = label::parse(arc.label, arc.place, signed)?.iter().any(|(_, effect)| effect.is_some());
        }
    }
    let mut undeclared = Vec::new();
    for arc in arcs {
        draft.pace.step(1 + arc.label.len())?;
        let items = label::parse(arc.label, arc.place, if has_effects { any } else { signed })?;
        if is_guess.take() {
            let warning = Diagnostic::at(arc.place, "a number with no sign after a letter is read as its effect");
            draft.warn(warning.with_fix("give it a sign, or list the whole label in the graph's `alphabet`"));
        }
        if items.is_empty() {
            unlabelled(arc, draft)?;
        }
        for (item, effect) in items {
            if effect.is_some() && !is_net {
                let warning = Diagnostic::at(arc.place, "numbers at the end of labels are read as effects");
                draft.warn(warning.with_fix("add `counter=0;` to the graph to say that it is a net"));
            }
            refuse_mealy(&item, arc, draft)?;
            let is_literal = is_declared(&item) || options.epsilon.as_ref() == Some(&item);
            let choices = if is_literal { None } else { choices(&item) };
            if let Some(choices) = &choices {
                let message = "labels such as `a-c`, `[a-cx]` and `a|b` are read as a range or a choice of letters";
                let fix = format!("if {} is one letter, list it in the graph's `alphabet`", quoted(&item));
                draft.warn(Diagnostic::at(arc.place, message).with_fix(fix));
                draft.pace.step(choices.len())?;
            }
            for name in choices.unwrap_or_else(|| vec![item]) {
                let effect = effect.unwrap_or(Effect::NONE);
                let by_spelling = || is_usual_epsilon(&name) || is_epsilon(&name) && !is_declared(&name);
                if options.epsilon.as_ref().map_or_else(by_spelling, |chosen| name == *chosen) {
                    draft.epsilon(arc.source, effect, arc.target, arc.place)?;
                    continue;
                }
                let known = draft.net.letter_count();
                let letter = draft.net.letter(&LETTERS.unescape(&name));
                draft.net.add(effect.on(arc.source, letter, arc.target));
                if letter.index() == known && !is_declared(&name) {
                    undeclared.push((name, arc.place));
                }
            }
        }
        check_transitions(draft.net.transitions_mut().len(), "the labels")?;
    }
    doubts::warn(&undeclared, has_effects, draft);
    Ok(())
}

fn unlabelled(arc: &Arc<'_>, draft: &mut Draft<'_>) -> Result {
    if draft.options.epsilon.as_deref() == Some("") {
        return draft.epsilon(arc.source, Effect::NONE, arc.target, arc.place);
    }
    let error = Diagnostic::at(arc.place, "this edge has no label");
    Err(error.with_fix("label it with a letter or `ε`; a start arrow comes from a node with `shape=point`"))
}

fn refuse_mealy(item: &str, arc: &Arc<'_>, draft: &Draft<'_>) -> Result {
    if item.len() > 2 && item.contains('/') && draft.accepting.is_empty() && draft.options.accepting.is_none() {
        let message = format!(
            "this looks like a Mealy machine, a transducer: the label {} has an output, and no state accepts",
            quoted(arc.label)
        );
        return Err(Diagnostic::at(arc.place, message).with_fix("if the whole label is a letter, pass --accepting"));
    }
    Ok(())
}

/// The letters of `a|b`, `a-c`, `a..c` or `[a-cx]`.
fn choices(item: &str) -> Option<Vec<String>> {
    if item.contains('|') {
        let is_name = |part: &str| !part.is_empty() && part.chars().all(|c| c.is_alphanumeric() || c == '_');
        let part = |part| characters(part).or_else(|| is_name(part).then(|| vec![part.to_owned()]));
        let inside = item.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(item);
        return Some(inside.split('|').map(trim).map(part).collect::<Option<Vec<_>>>()?.concat());
    }
    characters(item)
}

/// The characters of a range, or of a class in square brackets that has one.
fn characters(item: &str) -> Option<Vec<String>> {
    let class = item.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let text = class.unwrap_or(item).replace("..", "-").replace('–', "-");
    let (mut rest, mut found) = (text.as_bytes(), Vec::new());
    if !rest.contains(&b'-') || class.is_none() && rest.len() != "a-c".len() {
        return None;
    }
    while !rest.is_empty() {
        let (first, last);
        (first, last, rest) = match *rest {
            [first, b'-', last, ..] if first < last => (first, last, &rest[3..]),
            _ => (rest[0], rest[0], &rest[1..]),
        };
        let kinds = [u8::is_ascii_lowercase, u8::is_ascii_uppercase, u8::is_ascii_digit];
        kinds.iter().find(|kind| kind(&first) && kind(&last))?;
        found.extend((first..=last).map(|byte| char::from(byte).to_string()));
    }
    Some(found)
}
