//! Any name in any format: a character that the format cannot hold is written as `_x2C_`, with its
//! code point in hexadecimal. Every other tool takes that for an ordinary name.

use std::borrow::Cow;

use crate::text::is_unprintable;

const EMPTY: &str = "_x_";

/// What one format cannot hold in a name. Unprintable characters are always escaped.
pub(crate) struct Escapes {
    pub forbidden: fn(char) -> bool,
    /// Names that have a meaning of their own, or that begin or end in a way that the format drops.
    pub reserved: fn(&str) -> bool,
}

/// The character that `text` begins with an escape of, and the length of the escape.
fn escape_at(text: &str) -> Option<(char, usize)> {
    let digits = text.strip_prefix("_x")?;
    let length = digits.bytes().take(7).position(|byte| byte == b'_')?;
    Some((char::from_u32(u32::from_str_radix(&digits[..length], 16).ok()?)?, length + 3))
}

impl Escapes {
    pub fn escape<'a>(&self, name: &'a str) -> Cow<'a, str> {
        if name.is_empty() {
            return EMPTY.into();
        }
        let reserved = (self.reserved)(name) || name == EMPTY;
        let forbidden = |c| is_unprintable(c) || (self.forbidden)(c);
        // What follows may be an escape, whose first `_` would complete this one.
        let opens_escape = |rest: &str| {
            rest.strip_prefix("_x").is_some_and(|rest| {
                let after = rest.trim_start_matches(|c: char| c.is_ascii_hexdigit() || c == '+');
                after.len() < rest.len() && (reserved || after.starts_with(|c| c == '_' || forbidden(c)))
            })
        };
        let needs = |(index, c): (usize, char)| {
            reserved && (index == 0 || index + c.len_utf8() == name.len())
                || forbidden(c)
                || opens_escape(&name[index..])
        };
        if !name.char_indices().any(needs) {
            return name.into();
        }
        let mut text = String::new();
        for (index, c) in name.char_indices() {
            if needs((index, c)) { text += &format!("_x{:02X}_", u32::from(c)) } else { text.push(c) }
        }
        text.into()
    }

    /// Undoes [`escape`](Self::escape). A name that it would not have written stays as it is.
    pub fn unescape<'a>(&self, text: &'a str) -> Cow<'a, str> {
        if !text.contains("_x") {
            return text.into();
        }
        let (mut name, mut rest) = (String::new(), if text == EMPTY { "" } else { text });
        while let Some(first) = rest.chars().next() {
            let (c, length) = escape_at(rest).unwrap_or((first, first.len_utf8()));
            name.push(c);
            rest = &rest[length..];
        }
        if self.escape(&name) == text { name.into() } else { text.into() }
    }
}
