//! The sentences above a picture. They are shorter than those of the command.

use ocnet_core::evidence::Goal;
use ocnet_core::{Ceiling, Setting};
use ocnet_formats::text::clip;

use crate::verdict::{Answer, Verdict};

/// The characters of a word that a caption has room for.
const LONGEST_WORD: usize = 200;

/// "From counter 2 under bound 5".
pub(super) fn from(setting: Setting) -> String {
    setting.to_string().replacen('f', "F", 1)
}

pub(super) fn shown(word: impl ToString) -> String {
    clip(&word.to_string(), LONGEST_WORD).into_owned()
}

/// How the runs start. No `counter` is a full start.
pub(super) fn start(counter: Option<u128>, ceiling: Ceiling) -> String {
    let start = counter.map_or("full".into(), |counter| format!("at {counter}"));
    match ceiling {
        Ceiling::None => format!("The counter starts {start}."),
        Ceiling::Bound(bound) => format!("The counter starts {start}, under bound {bound}."),
        Ceiling::Capacity(capacity) => format!("The counter starts {start}, with capacity {capacity}."),
    }
}

/// The answer. `goal` is missing for `universal`, and `at` gives the setting for each value of it.
pub(super) fn headline(
    verdict: &Verdict,
    goal: Option<Goal>,
    has_environment: bool,
    at: impl Fn(u128) -> Setting,
) -> String {
    let word = if has_environment { "word of the environment" } else { "word" };
    let (success, failure) = match verdict.online {
        true => (format!("a controller gets through every {word}"), format!("no controller gets through every {word}")),
        false => (format!("every {word} is accepted"), format!("some {word} is rejected")),
    };
    let holds = |value| format!("{}, {success}.", from(at(value)));
    let answer = match (verdict.answer, verdict.least.or(verdict.at_most)) {
        (Answer::Unknown, _) => "unknown. A limit ended the search.".into(),
        (Answer::Yes, None) => format!("yes. {}", holds(0)),
        (Answer::Yes, Some(most)) if verdict.least.is_none() => format!("yes, at most {most}. {}", holds(most)),
        (Answer::Yes, Some(least)) => format!("yes, {least}. {}", holds(least)),
        (Answer::No, _) => match goal {
            None if verdict.online => format!("no. {}, {failure}.", from(at(0))),
            None => format!("no. Not every {word} is accepted."),
            Some(Goal::Counter) => format!("no. However large the initial counter, {failure}."),
            Some(Goal::Bound { .. }) => format!("no. However large the bound, {failure}."),
            Some(Goal::CounterWithin { .. }) => format!("no. Even from a full store, {failure}."),
            Some(Goal::Capacity { .. }) => format!("no. However large the capacity, {failure}."),
        },
    };
    format!("{}: {answer}", verdict.question)
}
