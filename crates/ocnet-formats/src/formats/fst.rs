//! OpenFst's text format, with weights as effects.

use std::fmt::Write;

use ocnet_core::Net;

use crate::formats::escape::Escapes;
use crate::shape::draft::Draft;
use crate::text::{self, is_space, lines, quoted, same_name, words};
use crate::{Columns, Diagnostic, Result};

const SHAPE: &str = "write an arc as `source target label weight`, and a final state alone on its line";
const EPSILONS: [&str; 5] = ["<eps>", "<epsilon>", "ε", "@0@", "@_epsilon_symbol_@"];
/// The format has no initial counter, so we write it as the final weight of a state that nothing reaches.
const COUNTER: &str = "_counter_";

const STATES: Escapes = Escapes {
    forbidden: |c| ">→⟶⇒:=".contains(c) || is_space(c),
    reserved: |name| name == COUNTER || name.starts_with(['%', '#', '@', '{', '<', '/']),
};
const LETTERS: Escapes =
    Escapes { forbidden: STATES.forbidden, reserved: |name| name == "0" || is_named_epsilon(name) };

fn is_named_epsilon(label: &str) -> bool {
    EPSILONS.iter().any(|epsilon| epsilon.eq_ignore_ascii_case(label))
}

fn is_number(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_infinite(weight: &str) -> bool {
    ["infinity", "inf", "∞"].iter().any(|name| name.eq_ignore_ascii_case(weight.trim_start_matches('+')))
}

/// A line, its first five columns, and how many it has, up to six.
fn rows(text: &str) -> impl Iterator<Item = (&str, [&str; 5], usize)> + Clone {
    lines(text).filter(|line| !line.starts_with('#')).map(|line| {
        let mut words = words(line);
        let columns = [(); 5].map(|()| words.next().unwrap_or(""));
        (line, columns, columns.iter().filter(|column| !column.is_empty()).count() + words.take(1).count())
    })
}

/// Whether the first lines of a file with no telling name look like OpenFst text.
pub(crate) fn resembles<'a>(lines: impl Iterator<Item = &'a str> + Clone) -> bool {
    let mut rows = lines.flat_map(rows);
    rows.clone().next().is_some_and(|(_, row, _)| is_number(row[0]))
        || rows.any(|(_, row, width)| width == 5 && same_name(row[2], row[3]))
}

/// Three columns prove an acceptor, and five a transducer. Four can be either.
fn layout(text: &str, draft: &mut Draft<'_>) -> Result<Columns> {
    let of_width = |wanted| rows(text).filter(move |&(_, _, width)| width == wanted);
    if let Some((line, ..)) = of_width(6).next() {
        return Err(Diagnostic::at(line, "this line has more than five columns").with_fix(SHAPE));
    }
    match (of_width(3).next(), of_width(5).next(), draft.options.columns) {
        (Some((line, ..)), Some(_), _) => {
            Err(Diagnostic::at(line, "this arc has one label, and others have two")
                .with_fix("use one layout throughout"))
        }
        (Some((line, ..)), _, Some(Columns::Transducer)) | (_, Some((line, ..)), Some(Columns::Acceptor)) => {
            Err(Diagnostic::at(line, "this line does not fit the layout asked for")
                .with_fix("leave out --acceptor and --transducer"))
        }
        (_, _, Some(columns)) => Ok(columns),
        (Some(_), ..) => Ok(Columns::Acceptor),
        (_, Some(_), _) => Ok(Columns::Transducer),
        (None, None, None) => {
            let Some((line, ..)) = of_width(4).next() else { return Ok(Columns::Acceptor) };
            if of_width(4).all(|(_, row, _)| same_name(row[2], row[3])) {
                let message = "the last two of four columns always agree, so they are read as one label with no weight";
                draft.warn(
                    Diagnostic::at(line, message)
                        .with_fix("pass --acceptor if the last is a weight, or --transducer if not"),
                );
                return Ok(Columns::Transducer);
            }
            let is_weight = |word: &str| word.replace(text::MINUS_SIGNS, "-").parse::<f64>().is_ok();
            if !of_width(4).any(|(_, row, _)| is_weight(row[3])) {
                return Ok(Columns::Transducer);
            }
            if of_width(4).all(|(_, row, _)| is_number(row[2]) && is_number(row[3])) {
                let message =
                    "the last of four columns is read as a weight, but it could be a transducer's output label";
                draft.warn(Diagnostic::at(line, message).with_fix("pass --acceptor if it is a weight"));
            }
            Ok(Columns::Acceptor)
        }
    }
}

pub(crate) fn read(text: &str, draft: &mut Draft<'_>) -> Result {
    let columns = layout(text, draft)?;
    let chosen = draft.options.epsilon.as_deref();
    let names_epsilon = rows(text).any(|(_, row, _)| is_named_epsilon(row[2]));
    let symbolic = rows(text).any(|(_, row, _)| !is_number(row[2]));
    // A later line about a state overrides an earlier one.
    let mut finals = rustc_hash::FxHashMap::default();
    for (_, row, width) in rows(text) {
        draft.pace.step(1)?;
        if row[0] == COUNTER && width == 2 {
            draft.net.counter(text::counter(row[1])?);
            continue;
        }
        let source = draft.net.state(&STATES.unescape(row[0]));
        if draft.initial.is_empty() {
            draft.initial.push(source);
        }
        if width <= 2 {
            finals.insert(source, is_final(row[1], draft)?);
            continue;
        }
        let (target, label) = (draft.net.state(&STATES.unescape(row[1])), row[2]);
        if columns == Columns::Transducer && !same_name(label, row[3]) {
            let message =
                format!("this is a transducer: the arc reads {} and writes {}", quoted(label), quoted(row[3]));
            return Err(Diagnostic::at(row[3], message).with_fix("keep one side, with fstproject"));
        }
        let weight = row[if columns == Columns::Transducer { 4 } else { 3 }];
        let is_epsilon =
            chosen.map_or(is_named_epsilon(label) || label == "0" && !names_epsilon, |chosen| same_name(label, chosen));
        if is_epsilon && label == "0" && symbolic && chosen.is_none() {
            draft.warn(
                Diagnostic::at(label, "the label 0 is read as epsilon")
                    .with_fix("if it is a letter, pass --epsilon '<eps>'"),
            );
        }
        let letter = (!is_epsilon).then(|| draft.net.letter(&LETTERS.unescape(label)));
        let effect = if weight.is_empty() || is_infinite(weight) { 0 } else { text::decimal_effect(weight)? };
        match letter {
            _ if is_infinite(weight) => {}
            Some(letter) => _ = draft.net.transition(source, letter, effect, target),
            None => draft.epsilon(source, effect, target, weight)?,
        }
    }
    draft.accepting.extend(finals.into_iter().filter(|&(_, is_final)| is_final).map(|(state, _)| state));
    draft.require_initial("add an arc")
}

fn is_final(weight: &str, draft: &mut Draft<'_>) -> Result<bool> {
    if weight.is_empty() || is_infinite(weight) {
        return Ok(weight.is_empty());
    }
    match text::decimal_effect(weight)? {
        0 => {}
        1.. => draft.warn(Diagnostic::at(weight, "a positive final weight is left out: it cannot drain the counter")),
        ..0 => {
            let error = Diagnostic::at(
                weight,
                "a negative final weight is an epsilon move with an effect, which cannot be removed",
            );
            return Err(error.with_fix("put the weight on a last arc that reads an end marker"));
        }
    }
    Ok(true)
}

/// Five columns leave no doubt about the layout. The net has its scaffold, so one initial state.
pub(crate) fn write(net: &Net, warnings: &mut Vec<Diagnostic>) -> String {
    let (mut text, start) = (String::new(), net.initial()[0]);
    for state in [start].into_iter().chain(net.states().filter(|&state| state != start)) {
        let source = STATES.escape(net.state_name(state));
        for step in net.moves_from(state) {
            let (target, label) =
                (STATES.escape(net.state_name(step.target)), LETTERS.escape(net.letter_name(step.letter)));
            let _ = writeln!(text, "{source}\t{target}\t{label}\t{label}\t{}", step.effect);
        }
        if net.is_accepting(state) {
            let _ = writeln!(text, "{source}");
        } else if net.moves_from(state).is_empty() {
            let _ = writeln!(text, "{source}\tInfinity");
        }
    }
    if net.counter() != 0 {
        let _ = writeln!(text, "{COUNTER}\t{}", net.counter());
        let message = format!(
            "the fst format has no initial counter, so it is the weight of a state `{COUNTER}`, which only ocnet heeds"
        );
        warnings.push(Diagnostic::new(message));
    }
    text
}
