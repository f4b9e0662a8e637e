//! The tokens of one line of `.ocn`.

use std::borrow::Cow;

use unicode_normalization::char::is_combining_mark;

use super::{is_bare, tidy};
use crate::shape::effect::is_full;
use crate::text::{self, MINUS_SIGNS, is_space, quoted};
use crate::{Diagnostic, Result};

/// What word processors and papers put for the apostrophe in `q'`.
const PRIMES: [char; 2] = ['′', '’'];

pub(super) struct Name<'a> {
    pub value: Cow<'a, str>,
    /// Where it stands in the file.
    pub place: &'a str,
}

/// The rest of a line, which never begins with a space.
#[derive(Clone)]
pub(super) struct Cursor<'a>(&'a str);

impl<'a> Cursor<'a> {
    pub fn new(line: &'a str) -> Self {
        Self(line.trim_start_matches(is_space))
    }

    pub fn rest(&self) -> &'a str {
        self.0
    }

    #[inline]
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.0.split_at(length);
        *self = Self::new(rest);
        taken
    }

    /// Whether only a comment is left.
    pub fn at_end(&self) -> bool {
        self.0.is_empty() || self.0.starts_with('#')
    }

    /// Takes the first of `symbols` that comes next.
    pub fn eat(&mut self, symbols: &[&str]) -> bool {
        symbols.iter().find(|symbol| self.0.starts_with(**symbol)).map(|symbol| self.take(symbol.len())).is_some()
    }

    /// The text up to the next space, for a message.
    pub fn word(&self) -> &'a str {
        if self.at_end() { &self.0[..0] } else { self.0.split(is_space).next().unwrap_or(self.0) }
    }

    /// The error that `wanted` should have come next.
    pub fn expected(&self, wanted: &str) -> Diagnostic {
        let found = if self.at_end() { "the end of the line".to_owned() } else { quoted(self.word()) };
        Diagnostic::at(self.word(), format!("expected {wanted}, found {found}"))
    }

    #[inline]
    pub fn name(&mut self) -> Result<Option<Name<'a>>> {
        if let Some((name, rest)) = tidy::name(self.0).filter(|(_, rest)| rest.starts_with(' ')) {
            return Ok(Some(Name { value: name.into(), place: self.take(self.0.len() - rest.len()) }));
        }
        if self.0.starts_with(['"', '“', '”', '„']) {
            return self.string().map(Some);
        }
        let in_name = |c: char| is_bare(c) || !c.is_ascii() && (is_combining_mark(c) || PRIMES.contains(&c));
        let place = self.take(self.0.find(|c| !in_name(c)).unwrap_or(self.0.len()));
        let value = if place.is_ascii() { place.into() } else { place.replace(PRIMES, "'").into() };
        Ok((!place.is_empty()).then_some(Name { value, place }))
    }

    fn string(&mut self) -> Result<Name<'a>> {
        let closers: &[char] = if self.0.starts_with('"') { &['"'] } else { &['”', '“', '"'] };
        let mut characters = self.0.char_indices();
        let start = characters.next().map_or(0, |(_, quote)| quote.len_utf8());
        while let Some((end, c)) = characters.next() {
            if c == '\\' {
                characters.next();
            } else if closers.contains(&c) {
                let inside = &self.0[start..end];
                let place = self.take(end + c.len_utf8());
                if !inside.contains('\\') {
                    return Ok(Name { value: inside.into(), place });
                }
                let value: String = serde_json::from_str(&format!("\"{inside}\"")).map_err(|_| {
                    Diagnostic::at(place, "this name is not a JSON string").with_fix(r"write a backslash as `\\`")
                })?;
                return Ok(Name { value: value.into(), place });
            }
        }
        Err(Diagnostic::at(self.0, "this name has no closing quote").with_fix("end it with `\"` on the same line"))
    }

    /// The text of an effect, if a sign comes next or `unsigned` is allowed.
    pub fn effect(&mut self, unsigned: bool) -> Option<&'a str> {
        let after_sign = self.0.strip_prefix('+').or_else(|| self.0.strip_prefix(MINUS_SIGNS));
        let digits = Self::new(after_sign.or(unsigned.then_some(self.0))?).0;
        let is_refill = !self.0.starts_with(MINUS_SIGNS) && digits.split(|c| !is_bare(c)).next().is_some_and(is_full);
        if !is_refill && !digits.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            return None;
        }
        let number = digits.split(|c| is_space(c) || matches!(c, '#' | ';' | ')')).next()?.trim_end_matches(',');
        Some(self.take(text::span(self.0, self.0.get(..0)?, number).len()))
    }
}
