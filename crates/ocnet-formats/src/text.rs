//! Lines, spaces and numbers as people type them, and users' text made safe to show.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use crate::{Diagnostic, Result};

/// The signs that word processors and papers use for a minus.
pub(crate) const MINUS_SIGNS: [char; 6] = ['-', '−', '–', '—', '‐', '‑'];
/// The longer of two arrows that begin alike comes first.
pub(crate) const ARROWS: [&str; 9] = ["->", "→", "⟶", "-->", "−>", "–>", "—>", "=>", "⇒"];

/// The most zeros that an exponent may stand for.
const MAX_EXPONENT: i64 = 100;

/// Any space, also a non-breaking or invisible one.
pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{2060}')
}

pub(crate) fn trim(text: &str) -> &str {
    text.trim_matches(is_space)
}

pub(crate) fn words(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split(is_space).filter(|word| !word.is_empty())
}

/// The first line of `text`, and what follows its end. A CRLF leaves an empty line behind.
#[inline]
pub(crate) fn split_line(text: &str) -> (&str, &str) {
    match memchr::memchr2(b'\n', b'\r', text.as_bytes()) {
        Some(end) => (&text[..end], &text[end + 1..]),
        None => text.split_at(text.len()),
    }
}

/// The lines that are not blank, trimmed.
pub(crate) fn lines(mut text: &str) -> impl Iterator<Item = &str> + Clone {
    let all = std::iter::from_fn(move || {
        let (line, rest) = (!text.is_empty()).then(|| split_line(text))?;
        text = rest;
        Some(trim(line))
    });
    all.filter(|line| !line.is_empty())
}

/// What follows `keyword`, in any case, at the start of `text`.
pub(crate) fn after_keyword<'a>(text: &'a str, keyword: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(keyword.len())?;
    head.eq_ignore_ascii_case(keyword).then_some(rest)
}

/// Whether `name` is one of `names`, in any case.
pub(crate) fn is_among(names: &[&str], name: &str) -> bool {
    names.iter().any(|known| known.eq_ignore_ascii_case(name))
}

/// Whether two spellings are one name.
pub(crate) fn same_name(a: &str, b: &str) -> bool {
    a == b || !(a.is_ascii() && b.is_ascii()) && a.nfc().eq(b.nfc())
}

/// `a == b`, but for short strings with no call.
#[inline(always)]
pub(crate) fn same_bytes(a: &str, b: &str) -> bool {
    let (a, b) = (a.as_bytes(), b.as_bytes());
    match a.len() {
        length if length != b.len() => false,
        length @ 1..4 => (a[0] == b[0]) & (a[length / 2] == b[length / 2]) & (a[length - 1] == b[length - 1]),
        4..=8 => (a.first_chunk::<4>() == b.first_chunk()) & (a.last_chunk::<4>() == b.last_chunk()),
        _ => a == b,
    }
}

/// What stands before and after the first arrow.
pub(crate) fn split_at_arrow(line: &str) -> Option<(&str, &str)> {
    let heads = line.match_indices(['>', '→', '⟶', '⇒']).map(|(index, head)| line.split_at(index + head.len()));
    heads.into_iter().find_map(|(before, after)| {
        let before = ARROWS.iter().filter_map(|arrow| before.strip_suffix(arrow)).min_by_key(|before| before.len())?;
        Some((trim(before), trim(after)))
    })
}

/// A name with inner spaces, all of them made plain.
pub(crate) fn plain_spaces(name: &str) -> Cow<'_, str> {
    if name.contains(is_odd_space) { name.replace(is_odd_space, " ").into() } else { name.into() }
}

pub(crate) fn is_odd_space(c: char) -> bool {
    c != ' ' && is_space(c)
}

/// The slice of `whole` from the start of its part `first` to the end of its part `last`.
pub(crate) fn span<'a>(whole: &'a str, first: &str, last: &str) -> &'a str {
    let offset = |part: &str| part.as_ptr().addr() - whole.as_ptr().addr();
    &whole[offset(first)..offset(last) + last.len()]
}

/// Whether the slice `second` begins where `first` ends.
pub(crate) fn adjoin(first: &str, second: &str) -> bool {
    first.as_bytes().as_ptr_range().end == second.as_ptr()
}

/// An effect: a whole number with any kind of sign, or none.
pub fn effect(text: &str) -> Result<i64> {
    let negative = text.starts_with(MINUS_SIGNS);
    let digits = trim(text.strip_prefix(MINUS_SIGNS).or_else(|| text.strip_prefix('+')).unwrap_or(text));
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        let fractional = digits.contains('.') && digits.parse::<f64>().is_ok_and(|number| number.fract() != 0.0);
        let kind = if fractional { "fractional, not a whole number" } else { "not a whole number in plain digits" };
        let error = Diagnostic::at(text, format!("the effect {} is {kind}", quoted(text)));
        return Err(error.with_fix("write it like `-2`; to clear fractions, scale all effects and the counter"));
    }
    let size = digits.parse::<u64>().ok().map(i128::from);
    size.and_then(|size| i64::try_from(if negative { -size } else { size }).ok()).ok_or_else(|| too_large(text))
}

/// The digits of a whole number that is written as a float, such as `3.0` or `1e+06`.
pub(crate) fn whole_digits(text: &str) -> Option<String> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = format!("{whole}{}", fraction.trim_end_matches('0'));
    let exponent: i64 = exponent.replace(MINUS_SIGNS, "-").parse::<i16>().ok()?.into();
    let shift = Some(exponent - (digits.len() - whole.len()) as i64).filter(|shift| shift.abs() <= MAX_EXPONENT)?;
    let zeros = "0".repeat(shift.unsigned_abs() as usize);
    let digits = if shift < 0 { digits.strip_suffix(&zeros)?.to_owned() } else { digits + &zeros };
    let digits = digits.trim_start_matches('0');
    mantissa.contains(|c: char| c.is_ascii_digit()).then(|| if digits.is_empty() { "0" } else { digits }.to_owned())
}

/// An effect that may be written as a float. It is read exactly.
pub(crate) fn decimal_effect(text: &str) -> Result<i64> {
    effect(text).or_else(|error| match whole_digits(text).map(|digits| (effect(&digits), digits)) {
        Some((Ok(effect), _)) => Ok(effect),
        Some((Err(_), digits)) if digits.chars().skip(1).all(|c| c.is_ascii_digit()) && digits.len() > 18 => {
            Err(too_large(text))
        }
        _ => Err(error),
    })
}

fn too_large(effect: &str) -> Diagnostic {
    Diagnostic::at(effect, format!("the effect {} does not fit in 64 bits", quoted(effect)))
        .with_fix(format!("keep effects within ±{}", i64::MAX))
}

/// An initial counter.
pub(crate) fn counter(text: &str) -> Result<u128> {
    amount(text, "counter")
}

pub(crate) fn capacity(text: &str) -> Result<u128> {
    amount(text, "capacity")
}

fn amount(text: &str, kind: &str) -> Result<u128> {
    let digits = text.strip_prefix('+').unwrap_or(text);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        let error = Diagnostic::at(text, format!("the {kind} must be a whole number, 0 or more, not {}", quoted(text)));
        return Err(error.with_fix("write it in plain digits, such as 1000"));
    }
    let too_large = || Diagnostic::at(text, format!("the {kind} is too large")).with_fix("keep it at 10^36 or below");
    digits.parse().ok().filter(|&counter| counter <= ocnet_core::MAX_COUNTER).ok_or_else(too_large)
}

/// The first `most` characters, with an ellipsis if there are more.
pub fn clip(text: &str, most: usize) -> Cow<'_, str> {
    match text.char_indices().nth(most) {
        Some((cut, _)) => format!("{}…", &text[..cut]).into(),
        None => text.into(),
    }
}

/// Whether a terminal would act on `c`, or reorder text around it, instead of showing it.
pub(crate) fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// `text` with every character that a terminal would act on written as an escape.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unprintable(c) { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    shown
}

/// A short excerpt in backquotes, for a message.
pub fn quoted(text: &str) -> String {
    format!("`{}`", printable(&clip(text, 40)))
}

/// The first few of `items`, and how many more there are.
pub fn listed(items: impl ExactSizeIterator<Item = String>, most: usize) -> String {
    let more = items.len().saturating_sub(most);
    let shown = items.take(most).collect::<Vec<_>>().join(", ");
    if more == 0 { shown } else { format!("{shown} and {more} more") }
}

/// The same JSON, with the characters that it allows raw but a terminal would act on escaped too.
pub fn printable_json(json: String) -> String {
    let raw = |c: char| c > '~' && is_unprintable(c);
    if json.bytes().all(|byte| byte <= b'~') || !json.contains(raw) {
        return json;
    }
    json.chars().map(|c| if raw(c) { format!("\\u{:04x}", u32::from(c)) } else { c.to_string() }).collect()
}
