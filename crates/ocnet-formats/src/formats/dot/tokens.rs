//! The tokens of DOT.

use std::borrow::Cow;

use crate::text::{ARROWS, MINUS_SIGNS, is_space, quoted, split_line};
use crate::{Diagnostic, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Bare,
    /// A quoted or HTML string, which is never a keyword.
    Quoted,
    Arrow,
    Symbol(char),
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub value: Cow<'a, str>,
    pub place: &'a str,
}

impl Token<'_> {
    pub fn is_keyword(&self, keyword: &str) -> bool {
        self.kind == Kind::Bare && self.value.eq_ignore_ascii_case(keyword)
    }

    pub fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Bare | Kind::Quoted)
    }
}

pub(super) struct Tokens<'a> {
    pub next: Token<'a>,
    rest: &'a str,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Result<Self> {
        let (next, rest) = scan(text)?;
        Ok(Self { next, rest })
    }

    pub fn take(&mut self) -> Result<Token<'a>> {
        Ok(std::mem::replace(self, Self::new(self.rest)?).next)
    }

    pub fn eat(&mut self, symbol: char) -> Result<bool> {
        if self.next.kind == Kind::Symbol(symbol) { self.take().map(|_| true) } else { Ok(false) }
    }

    pub fn eat_keyword(&mut self, keyword: &str) -> Result<bool> {
        if self.next.is_keyword(keyword) { self.take().map(|_| true) } else { Ok(false) }
    }

    pub fn optional_name(&mut self) -> Result<Option<String>> {
        self.next.is_name().then(|| Ok(self.name("a name")?.value.into_owned())).transpose()
    }

    pub fn expected(&self, wanted: &str) -> Diagnostic {
        let found =
            if self.next.kind == Kind::End { "the end of the file".to_owned() } else { quoted(self.next.place) };
        Diagnostic::at(self.next.place, format!("expected {wanted}, found {found}"))
            .with_fix("write an edge as `p -> q [label=\"a\"];` inside `digraph { }`, and quote unusual names")
    }

    /// A name or a value. `+` joins quoted strings.
    pub fn name(&mut self, wanted: &str) -> Result<Token<'a>> {
        if !self.next.is_name() {
            return Err(self.expected(wanted));
        }
        let mut name = self.take()?;
        while name.kind == Kind::Quoted && self.eat('+')? {
            if self.next.kind != Kind::Quoted {
                return Err(self.expected("a quoted string"));
            }
            name.value.to_mut().push_str(&self.take()?.value);
        }
        Ok(name)
    }
}

fn unclosed(text: &str, what: &str) -> Diagnostic {
    Diagnostic::at(text, format!("this {what} is never closed"))
}

fn scan(mut text: &str) -> Result<(Token<'_>, &str)> {
    loop {
        text = text.trim_start_matches(is_space);
        if text.starts_with("//") || text.starts_with('#') {
            text = split_line(text).1;
        } else if let Some(comment) = text.strip_prefix("/*") {
            text = comment.split_once("*/").ok_or_else(|| unclosed(text, "comment"))?.1;
        } else {
            break;
        }
    }
    let in_name = |c: char| {
        c.is_ascii_alphanumeric() || "_.".contains(c) || !(c.is_ascii() || is_space(c) || "→⟶⇒−–—“”".contains(c))
    };
    let name_length = |text: &str| text.find(|c| !in_name(c)).unwrap_or(text.len());
    let plain = |kind, length: usize| (kind, Cow::Borrowed(&text[..length]), length);
    let (kind, value, length) = match (text.chars().next(), ARROWS.iter().find(|arrow| text.starts_with(**arrow))) {
        (None, _) => plain(Kind::End, 0),
        (_, Some(arrow)) => plain(Kind::Arrow, arrow.len()),
        (Some('"' | '“' | '”'), _) => string(text)?,
        (Some('<'), _) => html(text)?,
        (Some(c), _) if MINUS_SIGNS.contains(&c) && name_length(&text[c.len_utf8()..]) > 0 => {
            let length = c.len_utf8() + name_length(&text[c.len_utf8()..]);
            (Kind::Bare, text[..length].replacen(c, "-", 1).into(), length)
        }
        (Some(c), _) if in_name(c) => plain(Kind::Bare, name_length(text)),
        (Some(c), _) => plain(Kind::Symbol(c), c.len_utf8()),
    };
    Ok((Token { kind, value, place: &text[..length] }, &text[length..]))
}

/// Only `\"` and a continued line are escapes here. The others belong to labels.
fn string(text: &str) -> Result<(Kind, Cow<'_, str>, usize)> {
    let closers: &[char] = if text.starts_with('"') { &['"'] } else { &['"', '“', '”'] };
    let (mut value, mut characters) = (String::new(), text.char_indices().skip(1).peekable());
    while let Some((index, c)) = characters.next() {
        match c {
            _ if closers.contains(&c) => return Ok((Kind::Quoted, value.into(), index + c.len_utf8())),
            '\\' => match characters.next() {
                Some((_, '"')) => value.push('"'),
                Some((_, '\r' | '\n')) => _ = characters.next_if(|&(_, c)| c == '\n'),
                Some((_, other)) => value.extend([c, other]),
                None => {}
            },
            _ => value.push(c),
        }
    }
    Err(unclosed(text, "string"))
}

/// The text of an HTML string, without its tags. A line break stays one.
fn html(text: &str) -> Result<(Kind, Cow<'_, str>, usize)> {
    let (mut value, mut depth) = (String::new(), 0usize);
    for (index, c) in text.char_indices() {
        match c {
            '<' if depth == 1 && crate::text::after_keyword(&text[index..], "<br").is_some() => {
                value.push('\n');
                depth += 1;
            }
            '<' => depth += 1,
            '>' if depth == 1 => return Ok((Kind::Quoted, value.into(), index + 1)),
            '>' => depth -= 1,
            _ if depth == 1 => value.push(c),
            _ => {}
        }
    }
    Err(unclosed(text, "HTML string"))
}
