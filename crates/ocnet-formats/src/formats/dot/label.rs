//! Edge labels: letters with commas or line breaks between them, each group ending in an optional effect.

use crate::formats::entities;
use crate::formats::escape::Escapes;
use crate::text::{self, MINUS_SIGNS, is_odd_space, is_space, plain_spaces, trim};
use crate::{Diagnostic, Result};

pub(super) const EPSILONS: [&str; 7] = ["ε", "ϵ", "λ", "eps", "epsilon", "<eps>", r"\epsilon"];

pub(crate) const LETTERS: Escapes = Escapes {
    forbidden: |c| "\\,/()[]{}".contains(c) || is_odd_space(c),
    reserved: |name| trim(name) != name || is_epsilon(name) || split_effect(name).is_some(),
};

pub(super) fn is_epsilon(letter: &str) -> bool {
    EPSILONS.iter().any(|epsilon| epsilon.eq_ignore_ascii_case(letter))
}

/// `a -1`, `a/+1` or `-1`, as what stands before the signed number, and that number.
fn split_effect(item: &str) -> Option<(&str, &str)> {
    let unsigned = item.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    let before = unsigned.strip_suffix('+').or_else(|| unsigned.strip_suffix(MINUS_SIGNS))?;
    let letter = before.trim_end_matches(|c| is_space(c) || c == '/');
    let separated = letter.is_empty() || letter.len() < before.len();
    (separated && unsigned.len() < item.len()).then(|| (letter, &item[before.len()..]))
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
pub(super) fn parse(label: &str, place: &str) -> Result<Vec<(String, Option<i64>)>> {
    let label = label.replace(r"\\", "&#92;").replace(r"\n", "\n").replace(r"\l", "\n").replace(r"\r", "\n");
    let mut letters: Vec<(String, Option<i64>)> = Vec::new();
    for line in text::lines(&label) {
        let line = plain_spaces(&entities::decode(line)).into_owned();
        let items = items(&line);
        // In `-1, 0, +1` the numbers are letters.
        let is_number = |item: &str| item.replace(MINUS_SIGNS, "-").parse::<i64>().is_ok();
        let numbers_only = items.iter().all(|item| is_number(item));
        let mut waiting = letters.len();
        for item in items {
            let split =
                split_effect(item).filter(|(letter, _)| !letter.is_empty() || waiting < letters.len() && !numbers_only);
            let letter = split.map_or(item, |(letter, _)| letter);
            if !letter.is_empty() {
                letters.push((letter.to_owned(), None));
            }
            if let Some((_, effect)) = split {
                let effect = text::decimal_effect(effect).map_err(|error| Diagnostic::at(place, error.message()))?;
                letters[waiting..].iter_mut().for_each(|letter| letter.1 = Some(effect));
                waiting = letters.len();
            }
        }
    }
    Ok(letters)
}
