//! Labels that are read as one letter, but may have been meant as something else.

use ocnet_core::Letter;

use crate::Diagnostic;
use crate::formats::spellings::may_be_epsilon;
use crate::shape::draft::Draft;
use crate::text::{MINUS_SIGNS, is_among, quoted, trim};

const WILDCARDS: [&str; 10] = ["Σ", "∑", "*", ".", "?", "any", "else", "other", "otherwise", "sigma"];
const ACTIONS: [&str; 5] = ["inc", "dec", "zero", "full", "nop"];
/// Beside these alone, `e` is no further letter of a sequence.
const TEXTBOOK_LETTERS: [&str; 5] = ["a", "b", "c", "0", "1"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Doubt {
    Epsilon,
    Wildcard,
    Bits,
    Effect,
    Formula,
    Choice,
}

impl Doubt {
    /// What the label may be, and how to say that.
    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Epsilon => ("epsilon", "if so, name it with --epsilon"),
            Self::Wildcard => ("all letters, or all others", "if so, write them out with commas"),
            Self::Bits => {
                ("a row or column of bits with some left open, as MONA writes", "if so, write out the letters")
            }
            Self::Effect => {
                ("an effect, a test or an output", "write an effect as in `a -1`; a net has no test for zero")
            }
            Self::Formula => {
                ("a Boolean formula", "formulae are read if all labels are such and one negates another's variable")
            }
            Self::Choice => ("a choice or a range of letters", "if so, put commas between them"),
        }
    }
}

/// Warns once of each kind of doubt about `letters`, which the file does not declare.
pub(super) fn warn(letters: &[(String, &str)], has_effects: bool, draft: &mut Draft<'_>) {
    let names = (0..draft.net.letter_count()).map(|a| draft.net.letter_name(Letter::new(a)));
    let others = names.filter(|name| !TEXTBOOK_LETTERS.contains(name)).count();
    let mut raised = Vec::new();
    for (name, place) in letters {
        let is_odd_one_out = others == 1 && draft.net.letter_count() > 1;
        let is_letter = |part: &str| part.chars().count() == 1 || draft.net.find_letter(part).is_some();
        let Some(doubt) = doubt(name, is_odd_one_out, has_effects, is_letter) else { continue };
        if !raised.contains(&doubt) && (doubt != Doubt::Epsilon || draft.options.epsilon.is_none()) {
            raised.push(doubt);
            let (meaning, fix) = doubt.words();
            let warning =
                Diagnostic::at(place, format!("{} is read as one letter, but may mean {meaning}", quoted(name)));
            draft.warn(warning.with_fix(format!("{fix}; to confirm a letter, list it in the graph's `alphabet`")));
        }
    }
}

fn doubt(name: &str, is_odd_one_out: bool, has_effects: bool, is_letter: impl Fn(&str) -> bool) -> Option<Doubt> {
    let is_long = name.chars().count() > 1;
    let is_bits = name.contains(['X', '-']) && name.contains(['0', '1']) && name.chars().all(|c| "01X- ".contains(c));
    let before_digits = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let ends_in_number = before_digits.len() < name.len();
    let is_effect = is_long && name.contains(['/', '=', '<', '>']) && !name.starts_with('/')
        || ends_in_number
            && before_digits.len() > 1
            && (before_digits.ends_with('+') || before_digits.ends_with(MINUS_SIGNS))
        || name.ends_with("++")
        || name.ends_with("--")
        || has_effects && before_digits.is_empty() && is_odd_one_out
        || name.rsplit(' ').next().is_some_and(|last| is_among(&ACTIONS, last)) && (name.contains(' ') || !has_effects);
    let parts = name.trim_matches(['{', '}', '[', ']', '(', ')']).split([' ', '+', ';', ',', '-', '–']).map(trim);
    let parts: Vec<_> = parts.filter(|part| !part.is_empty() && *part != "or").collect();
    let is_class =
        name.starts_with('[') && name.ends_with(']') && name.len() > "[a]".len() && !name.contains([' ', ',']);
    let kinds = [
        (may_be_epsilon(name) || is_odd_one_out && ["e", "E", "_", "-"].contains(&name), Doubt::Epsilon),
        (is_among(&WILDCARDS, name) && (is_odd_one_out || !name.is_ascii() || is_long), Doubt::Wildcard),
        (name.starts_with("[^") || is_long && name.starts_with(['Σ', '∑']), Doubt::Wildcard),
        (is_bits && name != "-1" || name == "X" && is_odd_one_out, Doubt::Bits),
        (is_effect, Doubt::Effect),
        (is_long && (name.starts_with(['!', '~', '¬']) || name.contains(['&', '∧', '∨', '|'])), Doubt::Formula),
        (
            is_class || name.contains(r"\u") || parts.len() > 1 && parts.iter().all(|part| is_letter(part)),
            Doubt::Choice,
        ),
    ];
    kinds.into_iter().find(|&(holds, _)| holds).map(|(_, doubt)| doubt)
}
