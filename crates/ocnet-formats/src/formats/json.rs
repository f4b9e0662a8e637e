//! ocnet's JSON form of a net.

use std::borrow::Cow;

use ocnet_core::bits::Stored;
use ocnet_core::{Net, StateId};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::formats::typed_json::{malformed, tidy};
use crate::shape::draft::Draft;
use crate::text::{self, printable_json, quoted};
use crate::{Diagnostic, Result};

const FORMAT: &str = "ocnet-net";
const VERSION: u32 = 1;
const SHAPE: &str = r#"a net is {"initial": ["q"], "accepting": ["q"], "transitions": [{"source": "q", "letter": "a", "effect": -1, "target": "q"}]}"#;

/// When it is read, each name and number is a slice of the text, so that an error can point at it.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a net")]
struct File<Name, Counter, Effect> {
    format: Option<Name>,
    version: Option<u32>,
    #[serde(alias = "letters")]
    alphabet: Option<Vec<Name>>,
    states: Option<Vec<Name>>,
    initial: Option<Vec<Name>>,
    #[serde(alias = "final")]
    accepting: Option<Vec<Name>>,
    counter: Option<Counter>,
    transitions: Vec<Row<Name, Effect>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    classes: Option<Stored>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a transition")]
struct Row<Name, Effect> {
    #[serde(alias = "from")]
    source: Name,
    letter: Name,
    effect: Option<Effect>,
    #[serde(alias = "to")]
    target: Name,
}

pub(crate) fn write(net: &Net) -> String {
    let names = |states: &mut dyn Iterator<Item = StateId>| Some(states.map(|q| net.state_name(q)).collect());
    let rows = net.transitions().map(|t| {
        let (source, target) = (net.state_name(t.source), net.state_name(t.target));
        Row { source, letter: net.letter_name(t.letter), effect: Some(t.effect), target }
    });
    let file = File {
        format: Some(FORMAT),
        version: Some(VERSION),
        alphabet: Some(net.letters().map(|a| net.letter_name(a)).collect()),
        states: names(&mut net.states()),
        initial: names(&mut net.initial().iter().copied()),
        accepting: names(&mut net.states().filter(|&q| net.is_accepting(q))),
        counter: Some(net.counter()),
        transitions: rows.collect(),
        classes: net.classes().map(|classes| classes.stored()),
    };
    printable_json(serde_json::to_string(&file).expect("a net is JSON")) + "\n"
}

pub(crate) fn read(text: &str, draft: &mut Draft<'_>) -> Result {
    if let Ok(file) = serde_json::from_str(text) {
        return fill(file, draft);
    }
    let tidied = tidy(text);
    let file = serde_json::from_str(&tidied).map_err(|error| malformed(&tidied, &error).with_fix(SHAPE));
    file.and_then(|file| fill(file, draft)).map_err(|error| error.locate(&tidied))
}

fn name(raw: &RawValue) -> Result<Cow<'_, str>> {
    let raw = raw.get();
    let wrong =
        || Diagnostic::at(raw, format!("expected a name, found {}", quoted(raw))).with_fix("write it as a string");
    match raw.strip_prefix('"').and_then(|raw| raw.strip_suffix('"')) {
        Some(inside) if !inside.contains('\\') => Ok(inside.into()),
        Some(_) => serde_json::from_str::<String>(raw).map(Cow::Owned).map_err(|_| wrong()),
        None if raw.bytes().all(|byte| byte.is_ascii_digit()) => Ok(raw.into()),
        None => Err(wrong()),
    }
}

fn decimal_counter(number: &str) -> Result<u128> {
    text::counter(number)
        .or_else(|error| text::whole_digits(number).and_then(|digits| text::counter(&digits).ok()).ok_or(error))
}

fn fill(file: File<&RawValue, &RawValue, &RawValue>, draft: &mut Draft<'_>) -> Result {
    if let Some(format) = file.format.filter(|format| !name(format).is_ok_and(|name| name.eq_ignore_ascii_case(FORMAT)))
    {
        return Err(Diagnostic::at(format.get(), format!("this is not a net: its format is not \"{FORMAT}\"")));
    }
    if let Some(version) = file.version.filter(|&version| version != VERSION) {
        let message = format!("this file has version {version}, and this release reads version {VERSION}");
        return Err(Diagnostic::new(message).with_fix("upgrade ocnet"));
    }
    if let Some(stored) = file.classes {
        draft.net.classes(
            stored.classes().ok_or_else(|| Diagnostic::new("\"classes\" is not an ordered decision diagram"))?,
        );
    }
    for letter in file.alphabet.iter().flatten() {
        draft.net.letter(&name(letter)?);
    }
    let mut listed = Vec::new();
    let mut states = |names: Option<Vec<&RawValue>>, key: &str, optional: bool| -> Result<Vec<StateId>> {
        let missing = || Diagnostic::new(format!("the net has no \"{key}\"")).with_fix(SHAPE);
        let names = names.or(optional.then(Vec::new)).ok_or_else(missing)?;
        names.iter().map(|raw| Ok(draft.net.state(&name(raw)?))).collect()
    };
    states(file.states, "states", true)?;
    let initial = states(file.initial, "initial", draft.options.initial.is_some())?;
    let accepting = states(file.accepting, "accepting", draft.options.accepting.is_some())?;
    initial.iter().chain(&accepting).for_each(|&state| draft.note_listed(&mut listed, state, ""));
    (draft.initial, draft.accepting) = (initial, accepting);
    draft.net.counter(file.counter.map_or(Ok(0), |counter| decimal_counter(counter.get().trim_matches('"')))?);
    for row in file.transitions {
        draft.pace.step(1)?;
        let (source, target) = (draft.net.state(&name(row.source)?), draft.net.state(&name(row.target)?));
        let letter = name(row.letter)?;
        if file.alphabet.is_some() && draft.net.find_letter(&letter).is_none() {
            let error =
                Diagnostic::at(row.letter.get(), format!("the letter {} is not in the alphabet", quoted(&letter)));
            return Err(error.with_fix("check its spelling, or add it to \"alphabet\""));
        }
        let effect = row.effect.map_or(Ok(0), |effect| text::decimal_effect(effect.get().trim_matches('"')))?;
        let letter = draft.net.letter(&letter);
        draft.net.transition(source, letter, effect, target);
    }
    draft.warn_of_idle_states(&listed);
    Ok(())
}
