//! What people type in `.ocn` that has no meaning there, or another one than they have in mind.

use ocnet_core::Letter;

use super::cursor::{Cursor, Name};
use super::read::is_header;
use super::{QUOTE_IT, SHAPE, SMALLEST_NET, is_number};
use crate::Diagnostic;
use crate::formats::spellings::may_be_epsilon;
use crate::shape::draft::Draft;
use crate::text::{clip, is_space, quoted};

const NO_TEST: &str = "a net has no test for zero, no other guard and no reset";
const IF_A_LETTER: &str = "if it is a letter, list it in an `alphabet:` line";

/// What to write in place of `word`, if other notations have it as an action on the counter.
fn action_fix(word: &str) -> Option<&'static str> {
    const ACTIONS: [(&[&str], &str); 4] = [
        (&["inc", "incr", "increment"], "write `+1` after the letter"),
        (&["dec", "decr", "decrement"], "write `-1` after the letter"),
        (&["full", "refill"], "write `+full` after the letter for a refill"),
        (&["zero", "iszero", "ifzero", "nonzero"], NO_TEST),
    ];
    ACTIONS.iter().find(|(words, _)| words.iter().any(|known| known.eq_ignore_ascii_case(word))).map(|&(_, fix)| fix)
}

fn read_as_letter(place: &str, fix: &str) -> Diagnostic {
    Diagnostic::at(place, format!("{} is read as a letter, and does nothing to the counter", quoted(place)))
        .with_fix(format!("{fix}; {IF_A_LETTER}"))
}

/// The warning about `word`, a letter that follows another with no comma, as an effect would. It is
/// the last letter of its line, and `glued` to the effect if that follows with no space.
pub(super) fn in_place_of_effect(word: &str, glued: bool) -> Option<Diagnostic> {
    let names_counter = glued && ["c", "x", "n", "counter"].contains(&word);
    let fix = action_fix(word).or(names_counter.then_some("the counter has no name: write the effect alone"))?;
    Some(read_as_letter(word, fix))
}

/// Warns of the letters that look like an epsilon move or an effect. `undeclared` has the place of
/// each letter that no `alphabet:` lists.
pub(super) fn warn_of_letters(draft: &mut Draft<'_>, undeclared: &[Option<&str>]) {
    // There, the letters get their effects from elsewhere.
    let is_plain = draft.options.is_environment || !draft.options.effects.is_empty();
    let counts_in_words = draft.net.find_letter("one").is_some();
    for (letter, place) in (0..).map(Letter::new).zip(undeclared).filter_map(|(a, place)| Some((a, (*place)?))) {
        if may_be_epsilon(draft.net.letter_name(letter)) {
            let message = format!("{} is read as an ordinary letter: nets have no epsilon moves", quoted(place));
            draft.warn(Diagnostic::at(place, message).with_fix("if that is meant, list it in an `alphabet:` line"));
        } else if let Some(fix) = action_fix(place).filter(|&fix| !(is_plain || counts_in_words && fix == NO_TEST))
            && !draft.net.transitions_mut().iter().any(|t| t.letter == letter && (t.effect != 0 || t.refill))
        {
            draft.warn(read_as_letter(place, fix));
        }
    }
}

/// `a, 1` is two letters, but whoever writes `a, -1` may mean an effect by it.
pub(super) fn warn_of_comma_before_number(draft: &mut Draft<'_>, undeclared: &[Option<&str>], whole: &str) {
    for &place in undeclared.iter().flatten().filter(|place| is_number(place)) {
        let (before, after) = whole.split_at(place.as_ptr().addr() - whole.as_ptr().addr());
        let letter = before.trim_end_matches(is_space).strip_suffix(',');
        let follows_name = letter.is_some_and(|letter| !letter.ends_with(|c: char| c.is_ascii_digit()));
        let rest = after[place.len()..].trim_start_matches(|c| is_space(c) && c != '\n' && c != '\r');
        if follows_name && (rest.is_empty() || rest.starts_with(['\n', '\r', '#', ';'])) {
            let shown = clip(place, 40);
            let warning = Diagnostic::at(place, format!("`{shown}` has no sign, so it is read as a letter"));
            let fix = format!("write `+{shown}` for an effect, or list the letters in an `alphabet:` line");
            draft.warn(warning.with_fix(fix));
        }
    }
}

/// Explains `label`, the part of a transition after its colon, if it cannot be read because it
/// compares or sets the counter, as in `=0`, `[c > 0]` and `zero?`.
pub(super) fn guard(label: &str) -> Option<Diagnostic> {
    let label = label.split(['#', '"']).next().unwrap_or(label).trim_end_matches(is_space);
    let compares = |(index, sign): (usize, &str)| {
        let is_arrow = sign == ">" && label[..index].ends_with('-');
        !is_arrow && label[index + sign.len()..].trim_start_matches(is_space).starts_with(|c: char| c.is_ascii_digit())
    };
    let is_update = label.contains("+=") || label.contains("-=");
    let is_test = label.match_indices(['=', '<', '>', '≠', '≤', '≥', '?']).any(compares) && !is_update
        || label.contains("0?")
        || label.to_ascii_lowercase().contains("zero");
    let fix = "a transition is blocked only if it would go below zero; for \"at least 3\", take 3 and give it back on the next one";
    is_test.then(|| Diagnostic::at(label, NO_TEST).with_fix(fix))
}

pub(super) fn stray_fix(cursor: &Cursor<'_>, otherwise: &'static str) -> &'static str {
    if cursor.rest().starts_with("//") || cursor.rest().starts_with('%') {
        "start a comment with `#`"
    } else if cursor.rest().trim_start_matches(|c: char| !c.is_alphanumeric()).to_ascii_lowercase().starts_with("full")
    {
        "write a refill as `+full`"
    } else {
        otherwise
    }
}

/// Explains a line that is neither a header nor a transition. `cursor` is past its `first` name.
pub(super) fn unreadable(line: &str, first: Option<Name<'_>>, cursor: &Cursor<'_>) -> Diagnostic {
    let Some(first) = first else {
        let fix = if line.contains("->") { QUOTE_IT } else { SMALLEST_NET };
        return cursor.expected("a header or a transition").with_fix(stray_fix(cursor, fix));
    };
    if cursor.rest().starts_with([':', '=']) {
        let fix = match first.value.to_lowercase().as_str() {
            "bound" => "a bound belongs to a question: pass --bound, or write `capacity:` if gains spill",
            number if is_number(number) => "if this is a two-counter machine, `ocn gen minsky` makes a net of it",
            "transitions" => "remove this line: transitions need no heading",
            _ => "the headers are `alphabet:`, `states:`, `initial:`, `accepting:`, `counter:` and `capacity:`",
        };
        return Diagnostic::at(first.place, format!("there is no header {}", quoted(first.place))).with_fix(fix);
    }
    if is_header(&format!("{}:", first.place)) {
        return cursor.expected("`:`").with_fix(format!("write `{}: {}`", first.place, clip(cursor.rest(), 40)));
    }
    let glued = line[first.place.len()..].starts_with(|c| !is_space(c)) && line.contains(':');
    cursor.expected("`->`").with_fix(if glued { QUOTE_IT } else { SHAPE })
}
