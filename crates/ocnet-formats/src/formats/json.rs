//! ocnet's JSON form of a net.

use std::borrow::Cow;

use ocnet_core::bits::Stored;
use ocnet_core::{Net, StateId};
use serde::de::value::MapAccessDeserializer;
use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::value::RawValue;

use crate::formats::typed_json::{malformed, tidy};
use crate::shape::draft::Draft;
use crate::shape::effect::{Counter, Effect, FULL};
use crate::text::{self, printable_json, quoted};
use crate::{Diagnostic, Result};

const FORMAT: &str = "ocnet-net";
/// Version 2 adds stores. Any other net is written as version 1, which every release reads.
const FIRST_VERSION: u32 = 1;
const STORES_VERSION: u32 = 2;
const SHAPE: &str = r#"a net is {"initial": ["q"], "accepting": ["q"], "transitions": [{"source": "q", "letter": "a", "effect": -1, "target": "q"}]}"#;

/// When it is read, each name and number is a slice of the text, so that an error can point at it.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a net")]
struct File<Name, Number, Row> {
    format: Option<Name>,
    version: Option<Number>,
    #[serde(alias = "letters")]
    alphabet: Option<Vec<Name>>,
    states: Option<Vec<Name>>,
    initial: Option<Vec<Name>>,
    #[serde(alias = "final")]
    accepting: Option<Vec<Name>>,
    counter: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    capacity: Option<Number>,
    transitions: Vec<Row>,
    #[serde(skip_serializing_if = "Option::is_none")]
    classes: Option<Stored>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a transition")]
struct Keyed<Name, Number> {
    #[serde(alias = "from")]
    source: Name,
    letter: Name,
    effect: Option<Number>,
    #[serde(alias = "to")]
    target: Name,
}

/// A transition as an object or as a list. Either may leave out the effect.
struct Row<'a>(Keyed<&'a RawValue, &'a RawValue>);

impl<'de: 'a, 'a> Deserialize<'de> for Row<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        struct Either;

        impl<'de> Visitor<'de> for Either {
            type Value = Row<'de>;

            fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str("a transition")
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> std::result::Result<Row<'de>, A::Error> {
                Keyed::deserialize(MapAccessDeserializer::new(map)).map(Row)
            }

            fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> std::result::Result<Row<'de>, A::Error> {
                let mut next = || list.next_element::<&RawValue>();
                let wrong =
                    || A::Error::custom("a transition is [source, letter, effect, target], with or without the effect");
                let (source, letter, third) =
                    (next()?.ok_or_else(wrong)?, next()?.ok_or_else(wrong)?, next()?.ok_or_else(wrong)?);
                match next()? {
                    None => Ok(Row(Keyed { source, letter, effect: None, target: third })),
                    Some(_) if next()?.is_some() => Err(wrong()),
                    Some(target) => {
                        Ok(Row(Keyed { source, letter, effect: Some(third).filter(|raw| raw.get() != "null"), target }))
                    }
                }
            }
        }

        deserializer.deserialize_any(Either)
    }
}

/// A number, or `"full"`.
#[derive(Serialize)]
#[serde(untagged)]
enum Amount {
    Signed(i64),
    Unsigned(u128),
    Word(&'static str),
}

pub(crate) fn write(net: &Net) -> String {
    let names = |states: &mut dyn Iterator<Item = StateId>| Some(states.map(|q| net.state_name(q)).collect());
    let rows = net.transitions().map(|t| {
        let (source, target) = (net.state_name(t.source), net.state_name(t.target));
        let effect = if t.refill { Amount::Word(FULL) } else { Amount::Signed(t.effect) };
        Keyed { source, letter: net.letter_name(t.letter), effect: Some(effect), target }
    });
    let file = File {
        format: Some(FORMAT),
        version: Some(Amount::Signed(if net.is_store() { STORES_VERSION } else { FIRST_VERSION }.into())),
        alphabet: Some(net.letters().map(|a| net.letter_name(a)).collect()),
        states: names(&mut net.states()),
        initial: names(&mut net.initial().iter().copied()),
        accepting: names(&mut net.states().filter(|&q| net.is_accepting(q))),
        counter: Some(if net.starts_full() { Amount::Word(FULL) } else { Amount::Unsigned(net.counter()) }),
        capacity: net.capacity().map(Amount::Unsigned),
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

/// A number that may be written as a float, or as a string.
fn decimal(number: &str, plain: fn(&str) -> Result<u128>) -> Result<u128> {
    plain(number).or_else(|error| text::whole_digits(number).and_then(|digits| plain(&digits).ok()).ok_or(error))
}

fn unquoted(raw: &RawValue) -> &str {
    raw.get().trim_matches('"')
}

fn check_version(raw: &str) -> Result {
    match text::whole_digits(raw).and_then(|digits| digits.parse::<u32>().ok()) {
        Some(FIRST_VERSION..=STORES_VERSION) => Ok(()),
        Some(version) => {
            let message =
                format!("this file has version {version}, and this release reads up to version {STORES_VERSION}");
            Err(Diagnostic::new(message).with_fix("upgrade ocnet"))
        }
        None => Err(Diagnostic::at(raw, format!("the version must be a whole number, not {}", quoted(raw)))
            .with_fix("write it with no quotes, as in \"version\": 1")),
    }
}

/// The state that `raw` names. A new one, in a file that has `declared` its states, is a likely slip.
fn state(raw: &RawValue, declared: bool, draft: &mut Draft<'_>) -> Result<StateId> {
    let known = draft.net.state_count();
    let state = draft.net.state(&name(raw)?);
    if state.index() == known && declared {
        let message = format!("the state {} is not in \"states\", so it is added", text::clip(raw.get(), 40));
        draft.warn(Diagnostic::at(raw.get(), message).with_fix("check its spelling, or add it to \"states\""));
    }
    Ok(state)
}

fn fill(file: File<&RawValue, &RawValue, Row<'_>>, draft: &mut Draft<'_>) -> Result {
    if let Some(format) = file.format.filter(|format| !name(format).is_ok_and(|name| name.eq_ignore_ascii_case(FORMAT)))
    {
        return Err(Diagnostic::at(format.get(), format!("this is not a net: its format is not \"{FORMAT}\"")));
    }
    file.version.map_or(Ok(()), |version| check_version(version.get()))?;
    if let Some(stored) = file.classes {
        draft.net.classes(
            stored.classes().ok_or_else(|| Diagnostic::new("\"classes\" is not an ordered decision diagram"))?,
        );
    }
    for letter in file.alphabet.iter().flatten() {
        draft.net.letter(&name(letter)?);
    }
    let mut listed = Vec::new();
    let (declared, options) = (file.states.is_some(), draft.options);
    let mut states = |names: Option<Vec<&RawValue>>, key: &str, optional: bool| -> Result<Vec<StateId>> {
        let missing = || Diagnostic::new(format!("the net has no \"{key}\"")).with_fix(SHAPE);
        let names = names.or(optional.then(Vec::new)).ok_or_else(missing)?;
        names.iter().map(|raw| state(raw, declared && key != "states", draft)).collect()
    };
    states(file.states, "states", true)?;
    let initial = states(file.initial, "initial", options.initial.is_some())?;
    let accepting = states(file.accepting, "accepting", options.accepting.is_some())?;
    initial.iter().chain(&accepting).for_each(|&state| draft.note_listed(&mut listed, state, ""));
    (draft.initial, draft.accepting) = (initial, accepting);
    if let Some(counter) = file.counter {
        Counter::parse(unquoted(counter), |number| decimal(number, text::counter))?.set(&mut draft.net);
    }
    draft.net.capacity(file.capacity.map(|capacity| decimal(unquoted(capacity), text::capacity)).transpose()?);
    for Row(row) in file.transitions {
        draft.pace.step(1)?;
        let (source, target) = (state(row.source, declared, draft)?, state(row.target, declared, draft)?);
        let letter = name(row.letter)?;
        if file.alphabet.is_some() && draft.net.find_letter(&letter).is_none() {
            let error =
                Diagnostic::at(row.letter.get(), format!("the letter {} is not in the alphabet", quoted(&letter)));
            return Err(error.with_fix("check its spelling, or add it to \"alphabet\""));
        }
        let effect =
            row.effect.map_or(Ok(Effect::NONE), |effect| Effect::parse(unquoted(effect), text::decimal_effect))?;
        let letter = draft.net.letter(&letter);
        draft.net.add(effect.on(source, letter, target));
    }
    draft.warn_of_idle_states(&listed);
    Ok(())
}
