//! The transition lines of a Mata file that the quick ways leave.

use ocnet_core::{Letter, StateId};

use super::read::Reader;
use super::shapes;
use super::tokens::{Token, scan};
use crate::text::same_name;
use crate::{Diagnostic, Result};

/// Mata's epsilon is the largest symbol, and its writer gives it as that number.
const LARGEST_SYMBOLS: [&str; 2] = ["4294967295", "18446744073709551615"];

impl<'a> Reader<'a, '_, '_> {
    /// Reads a transition of an explicit automaton, whose text begins `line`. Gives its letter if its label is just that.
    pub(super) fn explicit(&mut self, tokens: &[Token<'a>], line: &'a str) -> Result<Option<Letter>> {
        let is_declared = |label: &Token<'_>| {
            label.place.len() > 1
                && shapes::has_operators(label.place)
                && self.draft.net.find_letter(&label.value).is_some()
        };
        let has_operators = tokens.iter().any(|token| shapes::has_operators(token.place));
        let is_plain = matches!(tokens, [_, label, _] if !has_operators || is_declared(label));
        let has_tuple = tokens.iter().any(|token| token.place.contains(',') && token.place.starts_with('('));
        let mut parted = Vec::new();
        if !is_plain
            && !has_tuple
            && scan(line, true, &mut parted).is_ok()
            && let Some((source, letters, target)) = shapes::explicit(&parted)
        {
            return letters
                .into_iter()
                .try_for_each(|letter| self.add(source, letter, target).map(drop))
                .map(|()| None);
        }
        match tokens {
            [source, letter, target] => self.add(source, letter, target),
            _ => Err(misshapen(tokens)),
        }
    }

    fn add(&mut self, source: &Token<'a>, label: &Token<'a>, target: &Token<'a>) -> Result<Option<Letter>> {
        let Some((source, target)) = self.ends(source, std::slice::from_ref(label), target)? else { return Ok(None) };
        if LARGEST_SYMBOLS.contains(&label.place) && self.draft.net.find_letter(label.place).is_none() {
            let warning = Diagnostic::at(label.place, "the largest symbol is read as epsilon, which Mata writes so");
            self.draft.warn(warning.with_fix("if it is a letter, list it after `%Alphabet-enum`"));
            self.draft.epsilons.push((source, target));
            return Ok(None);
        }
        let letter = self.letter(label);
        self.draft.net.transition(source, letter, 0, target);
        Ok(Some(letter))
    }

    /// Reads a transition of `@NFA-bits`, and gives its label.
    pub(super) fn boolean(&mut self, tokens: &[Token<'a>]) -> Result<Option<Letter>> {
        let (source, label, target) = shapes::transition(tokens).ok_or_else(|| misshapen(tokens))?;
        let (Some((source, target)), Some(labels)) = (self.ends(source, label, target)?, &mut self.bits) else {
            return Ok(None);
        };
        let letter = labels.add(label)?;
        self.draft.net.transition(source, letter, 0, target);
        Ok(Some(letter))
    }

    /// The states of a transition that reads a letter. An epsilon move is added here.
    fn ends(
        &mut self,
        source: &Token<'_>,
        label: &[Token<'_>],
        target: &Token<'_>,
    ) -> Result<Option<(StateId, StateId)>> {
        let source = self.state(source)?;
        let is_false = |token: &Token<'_>| token.constant() == Some(false);
        if is_false(target) || target.constant().is_some() && matches!(label, [only] if is_false(only)) {
            return Ok(None);
        }
        let target = self.state(target)?;
        if matches!(label, [only] if self.epsilons.iter().any(|epsilon| same_name(epsilon, &only.value))) {
            self.draft.epsilons.push((source, target));
            return Ok(None);
        }
        Ok(Some((source, target)))
    }
}

fn misshapen(tokens: &[Token<'_>]) -> Diagnostic {
    let place = tokens.get(3).unwrap_or(&tokens[tokens.len() - 1]).place;
    let error = Diagnostic::at(place, format!("a transition has 3 parts, and this line has {}", tokens.len()));
    error.with_fix("write `source letter target`; formulae need `@NFA-bits`")
}
