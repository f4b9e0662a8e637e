//! Reading one automaton of a Mata file.

use std::borrow::Cow;
use std::cell::OnceCell;

use ocnet_core::{FETCH_BATCH, Letter, StateId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::labels::Labels;
use super::states::StateSet;
use super::tokens::{Token, plain_transition, scan, three_names};
use super::{formula, shapes};
use crate::formats::escape::Escapes;
use crate::formats::spellings::may_be_epsilon;
use crate::shape::draft::Draft;
use crate::text::{is_space, lines, quoted, same_name, split_line, words};
use crate::{Diagnostic, Result};

/// Mata's loader fails on a quoted state, so a name with a character of the syntax is escaped instead.
pub(super) const ESCAPES: Escapes =
    Escapes { forbidden: |c| "\"#\\%@()!&|¬∧∨".contains(c) || is_space(c), reserved: |_| false };
/// What release 0.1 escaped, in quoted names.
const QUOTED: Escapes = Escapes { forbidden: |_| false, reserved: |_| false };

const EPSILON_FORMULA: &str = "`%Epsilon` makes some assignments or a formula epsilon, which is not read";
const EPSILON_FIX: &str = "give epsilon moves a label of their own, as in `%Epsilon e`, and use it in no formula";

pub(super) struct Reader<'a, 'd, 'o> {
    pub draft: &'d mut Draft<'o>,
    /// The labels of `@NFA-bits`.
    pub bits: Option<Labels>,
    /// The labels met so far, exactly as written. Most lines need no more than a look here.
    known: FxHashMap<&'a str, Letter>,
    /// For each letter, where a transition first used it, or nothing once the alphabet lists it.
    undeclared: Vec<Option<&'a str>>,
    declares_alphabet: bool,
    pub epsilons: Vec<String>,
    /// What the formulae of `%Initial` and of `%Final` add up to.
    sets: [StateSet; 2],
    seen: [bool; 2],
    listed: Vec<(StateId, &'a str)>,
    body: &'a str,
    /// The states such as `[0|1]` that transitions name, though Mata would part them.
    odd_states: OnceCell<FxHashSet<&'a str>>,
}

/// The chosen section's `@` line, and the text from there on.
fn section<'a>(text: &'a str, draft: &Draft<'_>) -> Result<(&'a str, &'a str)> {
    let mut content = lines(text).filter(|line| !line.starts_with('#'));
    if let Some(first) = content.clone().next().filter(|line| !line.starts_with('@')) {
        let error = Diagnostic::at(first, "a Mata file begins with the kind of its automaton");
        return Err(error.with_fix("put `@NFA-explicit` or `@NFA-bits` on the first line"));
    }
    let wanted = draft.options.section.unwrap_or(1);
    let found =
        wanted.checked_sub(1).and_then(|skipped| content.by_ref().filter(|line| line.starts_with('@')).nth(skipped));
    let line = found.ok_or_else(|| Diagnostic::new(format!("the file has no automaton number {wanted}")))?;
    Ok((line, &text[line.as_ptr().addr() - text.as_ptr().addr()..]))
}

pub(crate) fn read(text: &str, draft: &mut Draft<'_>) -> Result {
    let (opening, text) = section(text, draft)?;
    let kind = words(opening).next().and_then(|word| word.split('#').next()).unwrap_or(opening);
    let bits = match kind.to_ascii_lowercase().as_str() {
        "@nfa" | "@nfa-explicit" | "@dfa" | "@dfa-explicit" => None,
        "@nfa-bits" | "@dfa-bits" => Some(Labels::default()),
        other => {
            let what = match other.get(..4) {
                Some("@afa") => "is an alternating automaton",
                Some("@nft") => "is a transducer",
                _ => "is not supported",
            };
            let error = Diagnostic::at(kind, format!("{} {what}", quoted(kind)));
            return Err(error.with_fix("give an `@NFA-explicit`, `@NFA` or `@NFA-bits` automaton"));
        }
    };
    let (known, undeclared, epsilons, sets, seen, listed, odd_states) = Default::default();
    let body = split_line(text).1;
    let mut reader = Reader {
        draft,
        bits,
        known,
        undeclared,
        declares_alphabet: false,
        epsilons,
        sets,
        seen,
        listed,
        body,
        odd_states,
    };
    reader.read_body()?;
    reader.finish()
}

impl<'a> Reader<'a, '_, '_> {
    fn read_body(&mut self) -> Result {
        let (mut text, mut tokens, mut last, mut batch) = (self.body, Vec::new(), None, Vec::new());
        // The quick ways take names as they stand.
        let is_quick = memchr::memmem::find(text.as_bytes(), b"_x").is_none();
        while !text.is_empty() {
            while is_quick
                && self.bits.is_none()
                && batch.len() < FETCH_BATCH
                && let Some(([source, label, target], rest)) = three_names(text)
                && let Some(letter) = self.draft.net.find_letter(label)
            {
                batch.push((source, letter, target));
                text = rest;
            }
            self.draft.pace.step(1 + batch.len())?;
            if !batch.is_empty() {
                self.draft.net.fetch_states(batch.iter().map(|&(_, _, target)| target));
                for (source, letter, target) in batch.drain(..) {
                    let (source, target) = (self.draft.source(source, &mut last), self.draft.net.state(target));
                    self.draft.net.transition(source, letter, 0, target);
                }
                continue;
            }
            let (line, rest) = split_line(text);
            let plain = plain_transition(line).filter(|_| is_quick);
            if let Some((source, label, target)) = plain
                && let Some(&letter) = self.known.get(label)
            {
                let (source, target) = (self.draft.source(source, &mut last), self.draft.net.state(target));
                self.draft.net.transition(source, letter, 0, target);
                text = rest;
                continue;
            }
            let start = text;
            text = scan(start, self.bits.is_some(), &mut tokens)?;
            match tokens.first().map(|token| token.place) {
                None => {}
                Some(key) if key.starts_with('%') => {
                    let is_set = ["%initial", "%final", "%epsilon"].iter().any(|set| key.eq_ignore_ascii_case(set));
                    if is_set && self.bits.is_none() && tokens.iter().any(|token| self.is_formula(token.place)) {
                        scan(start, true, &mut tokens)?;
                    }
                    self.key(key, &tokens[1..])?;
                }
                Some(kind) if kind.starts_with('@') => {
                    let error = Diagnostic::at(kind, "the file holds several automata");
                    return self.draft.options.section.map(drop).ok_or(error.with_fix("choose one, as in --section 1"));
                }
                Some(_) => {
                    let letter =
                        if self.bits.is_some() { self.boolean(&tokens)? } else { self.explicit(&tokens, start)? };
                    if let (Some((_, label, _)), Some(letter)) = (plain.filter(|_| !line.contains('#')), letter) {
                        self.known.insert(label, letter);
                    }
                }
            }
        }
        Ok(())
    }

    pub fn letter(&mut self, token: &Token<'a>) -> Letter {
        let letter = self.draft.net.letter(&name(token));
        if letter.index() == self.undeclared.len() {
            self.undeclared.push(Some(token.place));
        }
        letter
    }

    pub fn state(&mut self, token: &Token<'_>) -> Result<StateId> {
        if token.constant().is_some() || self.bits.is_some() && token.operator().is_some() {
            let error = Diagnostic::at(token.place, format!("expected a state, found {}", quoted(token.place)));
            return Err(error.with_fix("write a transition as `source label target`, with one state at each end"));
        }
        Ok(self.draft.net.state(&name(token)))
    }

    /// In an explicit automaton, brackets and bars may be part of a state's name.
    fn is_formula(&self, word: &str) -> bool {
        let odd_states = || {
            let ends = lines(self.body).filter(|line| !line.starts_with(['%', '#'])).filter_map(|line| {
                let mut words = words(line);
                let (source, _, target) = (words.next()?, words.next()?, words.next()?);
                let mut parted = Vec::new();
                let is_odd = [source, target].into_iter().any(shapes::has_operators)
                    && scan(line, true, &mut parted).is_ok_and(|_| shapes::explicit(&parted).is_none());
                is_odd.then_some([source, target])
            });
            ends.flatten().collect()
        };
        let negates = word.trim_start_matches('(').starts_with(['!', '¬']);
        negates || shapes::has_operators(word) && !self.odd_states.get_or_init(odd_states).contains(word)
    }

    fn key(&mut self, key: &'a str, values: &[Token<'a>]) -> Result {
        match key.to_ascii_lowercase().as_str() {
            "%initial" => self.state_set(0, values)?,
            "%final" => self.state_set(1, values)?,
            "%states" | "%states-enum" => values.iter().try_for_each(|token| self.state(token).map(drop))?,
            "%alphabet" | "%alphabet-enum" => {
                self.declares_alphabet = true;
                for token in values {
                    if self.epsilons.iter().any(|epsilon| same_name(epsilon, &token.value)) {
                        continue;
                    } else if let Some(labels) = &mut self.bits {
                        labels.variable(token)?;
                    } else {
                        let letter = self.letter(token);
                        self.undeclared[letter.index()] = None;
                    }
                }
            }
            "%epsilon" => {
                if self.bits.is_some() && !self.known.is_empty()
                    || values.iter().any(|token| self.draft.net.find_letter(&token.value).is_some())
                {
                    let error = Diagnostic::at(key, "`%Epsilon` comes after its label is used as a letter");
                    return Err(error.with_fix("move this line above the alphabet and the transitions"));
                }
                let labels = if values.is_empty() { Some(Vec::new()) } else { shapes::alternatives(values) };
                let labels = labels.ok_or_else(|| Diagnostic::at(key, EPSILON_FORMULA).with_fix(EPSILON_FIX))?;
                self.epsilons.extend(labels.iter().map(|token| token.value.to_string()));
            }
            "%name" | "%states-auto" | "%states-marked" | "%alphabet-auto" | "%alphabet-marked" => {}
            other if other.starts_with("%alphabet-") => {
                self.draft
                    .warn(Diagnostic::at(key, "the alphabet is taken to be the letters that the transitions use"));
            }
            _ => self.draft.warn(Diagnostic::at(key, format!("the key {} is ignored", quoted(key)))),
        }
        Ok(())
    }

    fn state_set(&mut self, which: usize, values: &[Token<'a>]) -> Result {
        self.seen[which] = true;
        let listed = shapes::alternatives(values);
        if listed.is_none() && !values.is_empty() {
            let formula = formula::parse(values, &mut |token| Ok(self.state(token)?.index() as u32))?;
            self.sets[which].add(StateSet::of(&formula).map_err(|_| {
                Diagnostic::at(
                    values[0].place,
                    "this formula asks for two states at once, as in an alternating automaton",
                )
                .with_fix("list the states with spaces or `|` between them")
            })?);
            return Ok(());
        }
        for token in listed.unwrap_or_default() {
            let state = self.state(token)?;
            self.draft.note_listed(&mut self.listed, state, token.place);
            [&mut self.draft.initial, &mut self.draft.accepting][which].push(state);
        }
        Ok(())
    }

    fn finish(self) -> Result {
        let draft = self.draft;
        if let Some(place) = self.undeclared.iter().flatten().next().filter(|_| self.declares_alphabet) {
            let error = Diagnostic::at(place, format!("the letter {} is not in the alphabet", quoted(place)));
            return Err(error.with_fix("check its spelling, or add it to the `%Alphabet` line"));
        }
        if self.bits.as_ref().is_some_and(|labels| self.epsilons.iter().any(|name| labels.has_variable(name))) {
            return Err(Diagnostic::new(EPSILON_FORMULA).with_fix(EPSILON_FIX));
        }
        for &place in self.undeclared.iter().flatten() {
            let doubt = if may_be_epsilon(place) {
                Some(("epsilon", "if so, name it after `%Epsilon`"))
            } else {
                let has_logic =
                    place.len() > 1 && !place.starts_with('"') && (place.starts_with('!') || place.contains('&'));
                has_logic.then_some(("a formula", "formulae need `@NFA-bits`"))
            };
            if let Some((meaning, fix)) = doubt {
                draft.warn(
                    Diagnostic::at(place, format!("{} is read as a letter, but may mean {meaning}", quoted(place)))
                        .with_fix(fix),
                );
            }
        }
        let states = draft.net.state_count();
        draft.initial.extend(self.sets[0].members(states));
        draft.accepting.extend(self.sets[1].members(states));
        let given = [draft.options.initial.is_some(), draft.options.accepting.is_some()];
        for (which, (key, option)) in [("%Initial", "--initial"), ("%Final", "--accepting")].into_iter().enumerate() {
            if !self.seen[which] && !given[which] {
                let warning = Diagnostic::new(format!("there is no `{key}` line, so no word is accepted"));
                draft.warn(warning.with_fix(format!("add one, or pass {option}")));
            }
        }
        draft.warn_of_idle_states(&self.listed);
        self.bits.map_or(Ok(()), |labels| labels.split(&mut draft.net, draft.pace))
    }
}

fn name<'t>(token: &'t Token<'_>) -> Cow<'t, str> {
    if token.place.starts_with('"') { QUOTED.unescape(&token.value) } else { ESCAPES.unescape(&token.value) }
}
