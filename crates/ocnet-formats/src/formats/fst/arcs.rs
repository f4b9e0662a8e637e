//! What OpenFst's labels and weights mean, in its text and in its drawings.

use ocnet_core::StateId;

use super::{LETTERS, SPELLED, is_named_epsilon};
use crate::formats::spellings::may_be_epsilon;
use crate::shape::draft::Draft;
use crate::shape::effect::Effect;
use crate::text::{self, quoted, same_name};
use crate::{Diagnostic, Result};

fn is_infinite(weight: &str) -> bool {
    ["infinity", "inf", "∞"].iter().any(|name| name.eq_ignore_ascii_case(weight.trim_start_matches('+')))
}

/// A flag of foma or HFST, such as `@P.case.acc@`, which reads nothing and constrains the path.
fn is_flag(label: &str) -> bool {
    matches!(label.as_bytes(), [b'@', b'P' | b'N' | b'R' | b'D' | b'C' | b'U' | b'E', b'.', .., b'@'])
}

pub(crate) struct Arc<'a> {
    pub source: StateId,
    pub target: StateId,
    pub input: &'a str,
    pub output: &'a str,
    /// Empty if there is none.
    pub weight: &'a str,
}

/// What all the labels of a file show about each of them.
pub(crate) struct Labels {
    /// Then `0` is a letter.
    names_epsilon: bool,
}

impl Labels {
    pub fn new<'a>(mut labels: impl Iterator<Item = &'a str>) -> Self {
        // Only foma and HFST have a space as a label, or one like `@_IDENTITY_SYMBOL_@`. Their epsilon is `@0@`.
        let is_of_foma = |label: &str| label == " " || label.starts_with("@_") && label.ends_with("_@");
        Self { names_epsilon: labels.any(|label| label.is_empty() || is_named_epsilon(label) || is_of_foma(label)) }
    }

    /// Messages point at `place`, or with none at the parts of `arc` themselves.
    pub fn add(&self, arc: &Arc<'_>, place: Option<&str>, draft: &mut Draft<'_>) -> Result {
        let &Arc { source, target, input: label, output, weight } = arc;
        if !same_name(label, output) {
            let message =
                format!("this is a transducer: the arc reads {} and writes {}", quoted(label), quoted(output));
            return Err(Diagnostic::at(place.unwrap_or(output), message).with_fix("keep one side, with fstproject"));
        }
        let is_epsilon = label.is_empty() || self.is_epsilon(label, place.unwrap_or(label), draft);
        let spelled = SPELLED.iter().find(|&&(spelled, _)| spelled == label).map(|&(_, name)| name.into());
        let letter = (!is_epsilon).then(|| draft.net.letter(&spelled.unwrap_or_else(|| LETTERS.unescape(label))));
        if is_infinite(weight) {
            return Ok(());
        }
        let place = place.unwrap_or(weight);
        let effect =
            if weight.is_empty() { 0 } else { text::decimal_effect(weight).map_err(|error| error.moved_to(place))? };
        match letter {
            Some(letter) => _ = draft.net.transition(source, letter, effect, target),
            None => draft.epsilon(source, Effect::Add(effect), target, place)?,
        }
        Ok(())
    }

    fn is_epsilon(&self, label: &str, place: &str, draft: &mut Draft<'_>) -> bool {
        if let Some(chosen) = &draft.options.epsilon {
            return same_name(label, chosen);
        }
        if label == "0" && !self.names_epsilon {
            let warning =
                Diagnostic::at(place, "the label 0 is read as epsilon, as in OpenFst; in foma and HFST it is a letter");
            draft.warn(warning.with_fix("pass --epsilon 0 to confirm it, or --epsilon @0@ if it is a letter"));
            return true;
        }
        let may_read_nothing = is_flag(label) || !self.names_epsilon && may_be_epsilon(label);
        if may_read_nothing && draft.net.find_letter(label).is_none() {
            let warning = Diagnostic::at(place, format!("{} is read as a letter, but may mean epsilon", quoted(label)));
            draft.warn(warning.with_fix("if so, name it with --epsilon; flag diacritics must be eliminated first"));
        }
        is_named_epsilon(label)
    }
}

/// Whether a state with this final weight accepts.
pub(crate) fn is_final(weight: &str, place: &str, draft: &mut Draft<'_>) -> Result<bool> {
    if weight.is_empty() || is_infinite(weight) {
        return Ok(weight.is_empty());
    }
    match text::decimal_effect(weight).map_err(|error| error.moved_to(place))? {
        0 => {}
        1.. => draft.warn(Diagnostic::at(place, "a positive final weight is left out: it cannot drain the counter")),
        ..0 => {
            let message = "a negative final weight is an epsilon move with an effect, which cannot be removed";
            return Err(
                Diagnostic::at(place, message).with_fix("put the weight on a last arc that reads an end marker")
            );
        }
    }
    Ok(true)
}
