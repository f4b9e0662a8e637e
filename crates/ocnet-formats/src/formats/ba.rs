//! The `.ba` format of RABIT and GOAL: the initial state, `label,source->target` lines, and the
//! accepting states.

use ocnet_core::Net;

use crate::formats::escape::Escapes;
use crate::formats::spellings::may_be_epsilon;
use crate::shape::draft::Draft;
use crate::text::{is_odd_space, lines, plain_spaces, quoted, split_at_arrow, trim};
use crate::{Diagnostic, Result};

const SHAPE: &str = "write a transition as `letter,source->target`";

const ESCAPES: Escapes = Escapes {
    forbidden: |c| ",->→⟶⇒:=".contains(c) || is_odd_space(c),
    reserved: |name| trim(name) != name || name.starts_with(['%', '#', '@', '{', '<', '/']),
};

fn name(text: &str) -> String {
    ESCAPES.unescape(&plain_spaces(text)).into_owned()
}

pub(crate) fn read(text: &str, draft: &mut Draft<'_>) -> Result {
    // The lines that name a state alone, and how many of them come before the first transition.
    let (mut listed, mut leading) = (Vec::new(), None);
    for line in lines(text).filter(|line| !line.starts_with('%')) {
        draft.pace.step(1)?;
        let Some((before, target)) = split_at_arrow(line) else {
            listed.push((draft.net.state(&name(line)), line));
            continue;
        };
        let (letter, source) =
            before.split_once(',').map_or(("", before), |(letter, source)| (trim(letter), trim(source)));
        for (part, what) in [(letter, "letter"), (source, "source"), (target, "target")] {
            if part.is_empty() {
                return Err(Diagnostic::at(line, format!("this transition has no {what}")).with_fix(SHAPE));
            }
        }
        if split_at_arrow(target).is_some() {
            return Err(Diagnostic::at(target, "this line has two arrows").with_fix(SHAPE));
        }
        let (source, target) = (draft.net.state(&name(source)), draft.net.state(&name(target)));
        if may_be_epsilon(letter) {
            draft.warn(Diagnostic::at(
                letter,
                format!("{} is read as a letter: the format has no epsilon moves", quoted(letter)),
            ));
        }
        let letter = draft.net.letter(&name(letter));
        draft.net.transition(source, letter, 0, target);
        if leading.is_none() {
            leading = Some(listed.len());
            draft.initial.extend(listed.is_empty().then_some(source));
        }
    }
    let (initial, accepting) = listed.split_at(leading.unwrap_or(1).min(listed.len()));
    if let Some((_, second)) = initial.get(1) {
        let message =
            format!("{} comes before the transitions, so it is read as a second initial state", quoted(second));
        draft.warn(Diagnostic::at(second, message).with_fix("accepting states go after the transitions"));
    }
    draft.initial.extend(initial.iter().map(|&(state, _)| state));
    draft.accepting.extend(accepting.iter().map(|&(state, _)| state));
    draft.all_accept = accepting.is_empty();
    draft.warn_of_idle_states(&listed);
    draft.require_initial("put it on the first line")
}

/// The net has its scaffold: one initial state, and some accepting one.
pub(crate) fn write(net: &Net) -> String {
    let state = |q| ESCAPES.escape(net.state_name(q));
    let mut text = format!("{}\n", state(net.initial()[0]));
    for t in net.transitions() {
        text.extend([&ESCAPES.escape(net.letter_name(t.letter)), ",", &state(t.source), "->", &state(t.target), "\n"]);
    }
    net.states().filter(|&q| net.is_accepting(q)).for_each(|q| text.extend([&state(q), "\n"]));
    text
}
