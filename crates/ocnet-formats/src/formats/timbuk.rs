//! Timbuk word automata: `a(p) -> q` is a transition, and a nullary rule marks an initial state.

use ocnet_core::{Net, StateId};
use rustc_hash::FxHashSet;

use crate::formats::escape::Escapes;
use crate::shape::draft::Draft;
use crate::text::{after_keyword, is_space, lines, quoted, split_at_arrow, trim, words};
use crate::{Diagnostic, Result};

const SHAPE: &str = "write a rule as `letter(source) -> target`, or `start -> initial`";

const ESCAPES: Escapes =
    Escapes { forbidden: |c| "(),:>→⟶⇒".contains(c) || is_space(c), reserved: |name| is_comment(name) };

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Ops,
    Automaton,
    States,
    Final,
    Transitions,
}

fn is_comment(line: &str) -> bool {
    line.starts_with(['#', '%']) || line.starts_with("//")
}

/// The part that `line` opens, and the rest of the line.
fn opening(line: &str) -> Option<(Part, &str)> {
    let after = |text, keyword| {
        let rest = after_keyword(text, keyword).filter(|rest| rest.is_empty() || rest.starts_with(is_space));
        rest.map(trim)
    };
    let plain = [
        ("ops", Part::Ops),
        ("automaton", Part::Automaton),
        ("states", Part::States),
        ("transitions", Part::Transitions),
    ];
    let found = plain.into_iter().find_map(|(keyword, part)| Some((part, after(line, keyword)?)));
    found.or_else(|| Some((Part::Final, after(after(line, "final")?, "states")?)))
}

/// A name and the number after its colon.
fn numbered(word: &str) -> Option<(&str, &str)> {
    word.rsplit_once(':')
        .filter(|(name, number)| !name.is_empty() && !number.is_empty() && number.bytes().all(|b| b.is_ascii_digit()))
}

fn state(draft: &mut Draft<'_>, word: &str) -> StateId {
    draft.net.state(&ESCAPES.unescape(numbered(word).map_or(word, |(name, _)| name)))
}

pub(crate) fn read(text: &str, draft: &mut Draft<'_>) -> Result {
    let (mut part, mut seen) = (None, Vec::new());
    let (mut nullary, mut listed) = (FxHashSet::default(), Vec::new());
    for mut line in lines(text).filter(|line| !is_comment(line)) {
        draft.pace.step(1)?;
        let is_rule = part == Some(Part::Transitions) && split_at_arrow(line).is_some();
        if let Some((next, rest)) = opening(line).filter(|_| !is_rule) {
            if next == Part::Automaton && seen.contains(&Part::Transitions) {
                return Err(
                    Diagnostic::at(line, "the file holds several automata").with_fix("give each a file of its own")
                );
            }
            seen.extend((!seen.contains(&next)).then_some(next));
            (part, line) = (Some(next), rest);
        }
        match part {
            _ if line.is_empty() => {}
            Some(Part::Transitions) => rule(line, &nullary, draft)?,
            Some(_) if split_at_arrow(line).is_some() => {
                return Err(Diagnostic::at(line, "this rule comes too early")
                    .with_fix("put a `Transitions` line above the rules"));
            }
            None => {
                return Err(Diagnostic::at(line, "expected `Ops` or `Automaton`")
                    .with_fix("begin with a line such as `Ops a:1 start:0`"));
            }
            Some(Part::Automaton) => {}
            Some(Part::States) => words(line).for_each(|word| _ = state(draft, word)),
            Some(Part::Final) => {
                for word in words(line) {
                    let state = state(draft, word);
                    draft.note_listed(&mut listed, state, word);
                    draft.accepting.push(state);
                }
            }
            Some(Part::Ops) => {
                for word in words(line) {
                    let lacking = || {
                        Diagnostic::at(word, format!("{} has no arity", quoted(word)))
                            .with_fix("write a letter as `a:1`")
                    };
                    match numbered(word).ok_or_else(lacking)? {
                        (name, "0") => _ = nullary.insert(name),
                        (name, "1") => _ = draft.net.letter(&ESCAPES.unescape(name)),
                        _ => draft.warn(Diagnostic::at(
                            word,
                            "a symbol with several arguments is no letter, so it is left out",
                        )),
                    }
                }
            }
        }
    }
    for (part, keyword) in [(Part::Transitions, "Transitions"), (Part::Final, "Final States")] {
        if !seen.contains(&part) && (part != Part::Final || draft.options.accepting.is_none()) {
            return Err(
                Diagnostic::new(format!("there is no `{keyword}` line")).with_fix("add it, even if nothing follows")
            );
        }
    }
    if draft.initial.is_empty() && draft.options.initial.is_none() {
        let warning = Diagnostic::new("no rule marks an initial state, so no word is accepted");
        draft.warn(warning.with_fix("add one such as `start -> q0`, or pass --initial"));
    }
    draft.warn_of_idle_states(&listed);
    Ok(())
}

fn rule(line: &str, nullary: &FxHashSet<&str>, draft: &mut Draft<'_>) -> Result {
    let malformed = || Diagnostic::at(line, "this is not a rule").with_fix(SHAPE);
    let (before, target) = split_at_arrow(line).ok_or_else(malformed)?;
    let (symbol, argument) = match before.split_once('(') {
        Some((symbol, rest)) => (trim(symbol), trim(rest.strip_suffix(')').ok_or_else(malformed)?)),
        None => (before, ""),
    };
    if argument.contains(',') {
        let error = Diagnostic::at(argument, "this is a tree automaton: the rule has several arguments");
        return Err(error.with_fix("give a word automaton, whose symbols have one argument or none"));
    }
    if symbol.is_empty()
        || target.is_empty()
        || [symbol, argument, target].iter().any(|name| name.contains(is_space) || name.contains(['(', ')']))
    {
        return Err(malformed());
    }
    let (name, target) = (ESCAPES.unescape(symbol), state(draft, target));
    if !argument.is_empty() {
        if draft.net.find_letter(&name).is_none() && !nullary.is_empty() {
            draft.warn(
                Diagnostic::at(symbol, format!("`Ops` does not list the letter {}", quoted(symbol)))
                    .with_fix("check its spelling"),
            );
        }
        let (source, letter) = (state(draft, argument), draft.net.letter(&name));
        draft.net.transition(source, letter, 0, target);
    } else if let Some(source) = draft.net.find_state(&name).filter(|_| symbol == before && !nullary.contains(symbol)) {
        draft.epsilons.push((source, target));
    } else {
        draft.initial.push(target);
    }
    Ok(())
}

pub(crate) fn write(net: &Net) -> String {
    let (state, letter) = (|q| ESCAPES.escape(net.state_name(q)), |a| ESCAPES.escape(net.letter_name(a)));
    let mut start = String::from("start");
    while net.find_letter(&start).is_some() {
        start.push('_');
    }
    let mut text = String::from("Ops ");
    net.letters().for_each(|a| text.extend([&letter(a), ":1 "]));
    text.extend([&start, ":0\n\nAutomaton A\nStates"]);
    net.states().for_each(|q| text.extend([" ", &state(q)]));
    text.push_str("\nFinal States");
    net.states().filter(|&q| net.is_accepting(q)).for_each(|q| text.extend([" ", &state(q)]));
    text.push_str("\nTransitions\n");
    net.initial().iter().for_each(|&q| text.extend([&start, " -> ", &state(q), "\n"]));
    net.transitions()
        .for_each(|t| text.extend([&letter(t.letter), "(", &state(t.source), ") -> ", &state(t.target), "\n"]));
    text
}
