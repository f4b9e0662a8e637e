//! Reading one automaton of a Mata file.

use ocnet_core::{FETCH_BATCH, Letter, StateId};
use rustc_hash::FxHashMap;

use super::formula;
use super::labels::Labels;
use super::states::StateSet;
use super::tokens::{Token, plain_transition, scan, three_names};
use crate::formats::escape::Escapes;
use crate::shape::draft::Draft;
use crate::text::{lines, quoted, same_name, split_line, words};
use crate::{Diagnostic, Result};

/// Quotes take care of all but these.
pub(super) const ESCAPES: Escapes = Escapes { forbidden: |_| false, reserved: |_| false };

struct Reader<'a, 'd, 'o> {
    draft: &'d mut Draft<'o>,
    /// The labels of `@NFA-bits`.
    bits: Option<Labels>,
    /// The labels met so far, exactly as written. Most lines need no more than a look here.
    known: FxHashMap<&'a str, Letter>,
    /// For each letter, where a transition first used it, or nothing once the alphabet lists it.
    undeclared: Vec<Option<&'a str>>,
    declares_alphabet: bool,
    epsilons: Vec<String>,
    /// What the formulae of `%Initial` and of `%Final` add up to.
    sets: [StateSet; 2],
    seen: [bool; 2],
    listed: Vec<(StateId, &'a str)>,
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
    let (known, undeclared, epsilons, sets, seen, listed) = Default::default();
    let mut reader = Reader { draft, bits, known, undeclared, declares_alphabet: false, epsilons, sets, seen, listed };
    reader.body(split_line(text).1)?;
    reader.finish()
}

impl<'a> Reader<'a, '_, '_> {
    fn body(&mut self, mut text: &'a str) -> Result {
        let (mut tokens, mut last, mut batch) = (Vec::new(), None, Vec::new());
        while !text.is_empty() {
            while self.bits.is_none()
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
            let plain = plain_transition(line);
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
                    let is_set = ["%initial", "%final"].iter().any(|set| key.eq_ignore_ascii_case(set));
                    if is_set && self.bits.is_none() && tokens.iter().any(|token| is_formula(token.place)) {
                        scan(start, true, &mut tokens)?;
                    }
                    self.key(key, &tokens[1..])?;
                }
                Some(kind) if kind.starts_with('@') => {
                    let error = Diagnostic::at(kind, "the file holds several automata");
                    return self.draft.options.section.map(drop).ok_or(error.with_fix("choose one, as in --section 1"));
                }
                Some(_) => {
                    let letter = self.transition(&tokens)?;
                    if let (Some((_, label, _)), Some(letter)) = (plain.filter(|_| !line.contains('#')), letter) {
                        self.known.insert(label, letter);
                    }
                }
            }
        }
        Ok(())
    }

    fn letter(&mut self, token: &Token<'a>) -> Letter {
        let letter = self.draft.net.letter(&name(token));
        if letter.index() == self.undeclared.len() {
            self.undeclared.push(Some(token.place));
        }
        letter
    }

    fn state(&mut self, token: &Token<'_>) -> Result<StateId> {
        if token.constant().is_some() || self.bits.is_some() && token.operator().is_some() {
            let error = Diagnostic::at(token.place, format!("expected a state, found {}", quoted(token.place)));
            return Err(error.with_fix("write a transition as `source label target`, with one state at each end"));
        }
        Ok(self.draft.net.state(&name(token)))
    }

    fn transition(&mut self, tokens: &[Token<'a>]) -> Result<Option<Letter>> {
        let (source, label, target) = match tokens {
            [source, label @ .., target] if label.len() == 1 || !label.is_empty() && self.bits.is_some() => {
                (source, label, target)
            }
            _ => {
                let place = tokens.get(3).unwrap_or(&tokens[tokens.len() - 1]).place;
                let error =
                    Diagnostic::at(place, format!("a transition has 3 parts, and this line has {}", tokens.len()));
                return Err(error.with_fix("write `source letter target`; formulae need `@NFA-bits`"));
            }
        };
        let source = self.state(source)?;
        if target.constant() == Some(false)
            || target.constant().is_some() && label[0].constant() == Some(false) && label.len() == 1
        {
            return Ok(None);
        }
        let target = self.state(target)?;
        let letter = match &mut self.bits {
            _ if label.len() == 1 && self.epsilons.iter().any(|epsilon| same_name(epsilon, &label[0].value)) => {
                self.draft.epsilons.push((source, target));
                return Ok(None);
            }
            Some(labels) => labels.add(label)?,
            None => self.letter(&label[0]),
        };
        self.draft.net.transition(source, letter, 0, target);
        Ok(Some(letter))
    }

    fn key(&mut self, key: &'a str, values: &[Token<'a>]) -> Result {
        match key.to_ascii_lowercase().as_str() {
            "%initial" => self.state_set(0, values)?,
            "%final" => self.state_set(1, values)?,
            "%states" | "%states-enum" => values.iter().try_for_each(|token| self.state(token).map(drop))?,
            "%alphabet" | "%alphabet-enum" => {
                self.declares_alphabet = true;
                for token in values {
                    if let Some(labels) = &mut self.bits {
                        labels.variable(token)?;
                    } else if !self.epsilons.iter().any(|epsilon| same_name(epsilon, &token.value)) {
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
                self.epsilons.extend(values.iter().map(|token| token.value.to_string()));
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
        if values.iter().any(|token| token.operator().is_some() || token.constant().is_some()) {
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
        for token in values {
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

/// In an explicit automaton, brackets may be part of a state's name.
fn is_formula(word: &str) -> bool {
    !word.starts_with('"')
        && (word.trim_start_matches('(').starts_with(['!', '¬']) || word.contains(['&', '∧', '∨']) || word == "|")
}

/// Only quoted names hold escapes, so a plain one is the same on the quick path.
fn name<'t>(token: &'t Token<'_>) -> std::borrow::Cow<'t, str> {
    if token.place.starts_with('"') { ESCAPES.unescape(&token.value) } else { token.value.as_ref().into() }
}
