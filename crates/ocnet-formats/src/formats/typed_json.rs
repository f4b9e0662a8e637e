//! JSON as people type it, for nets, words and the lines of a batch.

use crate::Diagnostic;
use crate::text::{MINUS_SIGNS, clip, is_space, whole_digits};

/// The parser's complaint, at its place in `text`.
pub fn malformed(text: &str, error: &serde_json::Error) -> Diagnostic {
    let line = text.split('\n').nth(error.line().saturating_sub(1)).unwrap_or("");
    let start = line.floor_char_boundary(error.column().saturating_sub(1));
    let message = error.to_string();
    let message = message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause);
    Diagnostic::at(&line[start..line.ceil_char_boundary(start + 1)], clip(&in_json_terms(message), 200)).locate(text)
}

/// The parser names Rust's types, of which the author of a file knows nothing.
fn in_json_terms(message: &str) -> String {
    let (found, wanted) = message.rsplit_once(", expected ").unwrap_or((message, ""));
    let Some(found) =
        ["invalid type: ", "invalid value: ", "invalid "].iter().find_map(|start| found.strip_prefix(start))
    else {
        return message.replacen("unknown variant", "unknown key", 1);
    };
    let wanted = match wanted.split(' ').next().unwrap_or("") {
        "" => return message.to_owned(),
        "u8" | "u16" | "u32" | "u64" | "u128" | "usize" => "a whole number, 0 or more",
        "i32" | "i64" | "i128" => "a whole number",
        "struct" | "enum" | "variant" => "an object",
        _ if wanted == "a sequence" || wanted.starts_with("a tuple") => "a list",
        _ if wanted == "a map" => "an object",
        _ => wanted,
    };
    let found = match found {
        "sequence" => "a list".to_owned(),
        "map" => "an object".to_owned(),
        "unit value" | "null" => "null".to_owned(),
        _ if found.starts_with("length ") => format!("a list of {found}"),
        _ => format!("the {}", found.replacen("floating point", "number", 1).replacen("integer `", "number `", 1)),
    };
    format!("expected {wanted}, found {found}")
}

/// The same JSON made strict, line for line: plain spaces, quotes and signs, keys in lower case,
/// whole numbers in plain digits, and no comments, Markdown fences or trailing commas.
pub fn tidy(text: &str) -> String {
    let (mut tidied, mut rest) = (String::with_capacity(text.len()), text);
    // Where the last token is, if that is a comma.
    let mut comma = None;
    while let Some(c) = rest.chars().next() {
        let until = |end: Option<usize>| rest.split_at(end.unwrap_or(rest.len()));
        if c == '#' || rest.starts_with("//") || rest.starts_with("```") {
            rest = until(rest.find(['\n', '\r'])).1;
            continue;
        }
        let mut after = &rest[c.len_utf8()..];
        match c {
            '"' | '“' | '”' => after = string(c, after, &mut tidied),
            '0'..='9' => {
                let number;
                (number, after) = until(rest.find(|c: char| !c.is_ascii_digit() && !".eE+-".contains(c)));
                let is_plain = number.bytes().all(|byte| byte.is_ascii_digit());
                let digits = if is_plain { None } else { whole_digits(number) };
                tidied.push_str(digits.as_deref().unwrap_or(number));
            }
            ']' | '}' => {
                comma.into_iter().for_each(|comma| tidied.replace_range(comma..=comma, " "));
                tidied.push(c);
            }
            '+' => tidied.push(' '),
            _ if MINUS_SIGNS.contains(&c) => tidied.push('-'),
            _ if is_space(c) && !c.is_ascii_whitespace() => tidied.push(' '),
            _ => tidied.push(c),
        }
        if !is_space(c) {
            comma = (c == ',').then(|| tidied.len() - 1);
        }
        rest = after;
    }
    tidied
}

/// Copies the string that `quote` has opened before `text`, and gives what follows it.
fn string<'a>(quote: char, text: &'a str, tidied: &mut String) -> &'a str {
    let (start, closers) = (tidied.len(), if quote == '"' { &['"'][..] } else { &['"', '“', '”'] });
    let mut characters = text.chars();
    tidied.push('"');
    while let Some(c) = characters.next() {
        if closers.contains(&c) {
            tidied.push('"');
            break;
        }
        tidied.push(c);
        tidied.extend((c == '\\').then(|| characters.next()).flatten());
    }
    if characters.as_str().trim_start_matches(is_space).starts_with(':') {
        tidied[start..].make_ascii_lowercase();
    }
    characters.as_str()
}
