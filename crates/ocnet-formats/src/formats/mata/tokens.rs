//! The tokens of a Mata line, with its quotes, comment and continuations.

use std::borrow::Cow;

use crate::text::{is_space, split_line, trim};
use crate::{Diagnostic, Result};

const OPERATORS: [char; 8] = ['(', ')', '!', '&', '|', '¬', '∧', '∨'];

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub value: Cow<'a, str>,
    /// As it stands in the file, quotes included.
    pub place: &'a str,
}

impl Token<'_> {
    /// The operator that this token is, in ASCII.
    pub fn operator(&self) -> Option<char> {
        match self.place {
            "(" | ")" | "!" | "&" | "|" => self.place.chars().next(),
            "¬" => Some('!'),
            "∧" => Some('&'),
            "∨" => Some('|'),
            _ => None,
        }
    }

    pub fn constant(&self) -> Option<bool> {
        let name = self.place.strip_prefix('\\')?;
        [false, true].into_iter().find(|&value| name.eq_ignore_ascii_case(if value { "true" } else { "false" }))
    }
}

/// Replaces `tokens` by those of the first line of `text`, and gives the text after that line.
/// With `operators`, these end a name even with no space around them.
pub(super) fn scan<'a>(text: &'a str, operators: bool, tokens: &mut Vec<Token<'a>>) -> Result<&'a str> {
    tokens.clear();
    let (mut line, mut after) = split_line(text);
    loop {
        line = line.trim_start_matches(is_space);
        let length = match line.chars().next() {
            None | Some('#') => return Ok(after),
            Some('\\') if trim(&line[1..]).is_empty() => {
                (line, after) = split_line(after.trim_start_matches(is_space));
                continue;
            }
            Some('"') => {
                let token = string(line)?;
                line = &line[token.place.len()..];
                tokens.push(token);
                continue;
            }
            Some(c) if operators && OPERATORS.contains(&c) => c.len_utf8(),
            Some(_) => {
                let end =
                    line.find(|c| is_space(c) || c == '#' || operators && OPERATORS.contains(&c)).unwrap_or(line.len());
                let continued = end > 1 && line[..end].ends_with('\\') && line[end..].chars().all(is_space);
                end - usize::from(continued)
            }
        };
        let (place, rest) = line.split_at(length);
        tokens.push(Token { value: place.into(), place });
        line = rest;
    }
}

fn string(line: &str) -> Result<Token<'_>> {
    let mut value = String::new();
    let mut characters = line.char_indices().skip(1).peekable();
    while let Some((index, c)) = characters.next() {
        match c {
            '"' => return Ok(Token { value: value.into(), place: &line[..=index] }),
            '\\' => value.push(characters.next_if(|&(_, next)| matches!(next, '"' | '\\')).map_or(c, |(_, next)| next)),
            _ => value.push(c),
        }
    }
    Err(Diagnostic::at(line, "this name has no closing quote").with_fix("end it with `\"` on the same line"))
}

const PLAIN: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], b'!');
    while byte <= b'~' {
        table[byte as usize] = !matches!(byte, b'"' | b'#' | b'\\' | b'%' | b'@' | b'(' | b')' | b'!' | b'&' | b'|');
        byte += 1;
    }
    table
};

/// The source, label and target of a first line that is three plain names, and the text after it.
#[inline(always)]
pub(super) fn three_names(text: &str) -> Option<([&str; 3], &str)> {
    let name = |text| {
        let length = str::bytes(text).position(|byte| !PLAIN[usize::from(byte)]).filter(|&length| length > 0)?;
        text.split_at_checked(length)
    };
    let (source, rest) = name(text)?;
    let (label, rest) = name(rest.strip_prefix(' ')?)?;
    let (target, rest) = name(rest.strip_prefix(' ')?)?;
    Some(([source, label, target], rest.strip_prefix('\n').or_else(|| rest.strip_prefix("\r\n"))?))
}

/// The source, label and target of a line whose states are plain ASCII names, each set off by one space.
#[inline(always)]
pub(super) fn plain_transition(line: &str) -> Option<(&str, &str, &str)> {
    let (bytes, ends) = (line.as_bytes(), |&byte: &u8| !PLAIN[usize::from(byte)]);
    let (first, last) = (bytes.iter().position(ends)?, bytes.iter().rposition(ends)?);
    let spaced = |index: usize| matches!(bytes[index], b' ' | b'\t');
    (0 < first && first < last && last + 1 < bytes.len() && spaced(first) && spaced(last))
        .then(|| (&line[..first], &line[first + 1..last], &line[last + 1..]))
}
