//! Edge labels: letters with commas or line breaks between them, each group ending in an optional effect.

use crate::Result;
use crate::formats::entities;
use crate::formats::escape::Escapes;
use crate::formats::spellings::is_usual_epsilon;
use crate::shape::effect::{Effect, FULL};
use crate::text::{self, MINUS_SIGNS, is_odd_space, is_space, plain_spaces, trim};

pub(crate) const LETTERS: Escapes = Escapes {
    forbidden: |c| "\\,/()[]{}".contains(c) || is_odd_space(c),
    reserved: |name| trim(name) != name || is_usual_epsilon(name) || split_effect(name).is_some(),
};

/// Parts an item of a label into a letter and its effect, if it has one.
pub(super) type Split<'s> = dyn Fn(&str) -> Option<(&str, &str)> + 's;

/// `a -1`, `a/+1` or `-1`, as what stands before the signed number, and that number.
pub(super) fn split_effect(item: &str) -> Option<(&str, &str)> {
    let refill = item.strip_suffix(FULL).filter(|before| before.ends_with('+'));
    let unsigned = refill.unwrap_or_else(|| item.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.'));
    let before = unsigned.strip_suffix('+').or_else(|| unsigned.strip_suffix(MINUS_SIGNS))?;
    let letter = before.trim_end_matches(|c| is_space(c) || c == '/');
    let separated = letter.is_empty() || letter.len() < before.len();
    (separated && unsigned.len() < item.len()).then(|| (letter, &item[before.len()..]))
}

/// The same for `a (-1)`, `a[-1]`, `a:-1`, `a|-1` and `a;-1`.
pub(super) fn split_loose(item: &str) -> Option<(&str, &str)> {
    let bracketed =
        [('(', ')'), ('[', ']')].iter().find_map(|&(open, close)| item.strip_suffix(close)?.rsplit_once(open));
    let (letter, effect) = bracketed.or_else(|| item.rsplit_once([':', '|', ';']))?;
    let (letter, effect) = (trim(letter), trim(effect));
    (!letter.is_empty() && split_effect(effect) == Some(("", effect))).then_some((letter, effect))
}

/// The same for `a/1`, `a 1` and `a:1`, whose numbers have no sign.
pub(super) fn split_unsigned(item: &str) -> Option<(&str, &str)> {
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let (letter, effect) = item.rsplit_once(['/', ' ', ':'])?;
    let letter = letter.trim_end_matches([' ', '/', ':']);
    (!letter.is_empty() && is_number(effect)).then_some((letter, effect))
}

/// The lines of a label as Graphviz shows them, without the blank ones.
pub(super) fn lines(label: &str) -> Vec<String> {
    // TeX's `\lambda` would begin with a line break.
    let label = label.replace(r"\\", "&#92;").replace(r"\lambda", "λ");
    let label = label.replace(r"\n", "\n").replace(r"\l", "\n").replace(r"\r", "\n");
    text::lines(&label).map(|line| plain_spaces(&entities::decode(line)).into_owned()).collect()
}

/// Splits at the commas outside brackets. A lone comma is a letter.
fn items(line: &str) -> Vec<&str> {
    let mut depth = 0usize;
    let separates = |c| {
        depth = match c {
            '(' | '[' | '{' => depth + 1,
            ')' | ']' | '}' => depth.saturating_sub(1),
            _ => depth,
        };
        c == ',' && depth == 0
    };
    if trim(line) == "," {
        vec![","]
    } else {
        line.split(separates).map(trim).filter(|item| !item.is_empty()).collect()
    }
}

/// Each letter as it is written, with its effect if it has one. `place` is where the label stands.
pub(super) fn parse(label: &str, place: &str, split: &Split<'_>) -> Result<Vec<(String, Option<Effect>)>> {
    let mut letters: Vec<(String, Option<Effect>)> = Vec::new();
    for line in lines(label) {
        let items = items(&line);
        // In `-1, 0, +1` the numbers are letters.
        let is_number = |item: &str| item.replace(MINUS_SIGNS, "-").parse::<i64>().is_ok();
        let numbers_only = items.iter().all(|item| is_number(item));
        let mut waiting = letters.len();
        for item in items {
            let split =
                split(item).filter(|(letter, _)| !letter.is_empty() || waiting < letters.len() && !numbers_only);
            let letter = split.map_or(item, |(letter, _)| letter);
            if !letter.is_empty() {
                letters.push((letter.to_owned(), None));
            }
            if let Some((_, effect)) = split {
                let effect = Effect::parse(effect, text::decimal_effect).map_err(|error| error.moved_to(place))?;
                letters[waiting..].iter_mut().for_each(|letter| letter.1 = Some(effect));
                waiting = letters.len();
            }
        }
    }
    Ok(letters)
}
