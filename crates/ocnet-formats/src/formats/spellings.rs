//! The ways in which people and programs write the empty word.

use crate::text::is_among;

/// These mean nothing else. Writers escape a letter of such a name.
const EPSILONS: [&str; 7] = ["ε", "ϵ", "λ", "eps", "epsilon", "<eps>", r"\epsilon"];

/// Look-alikes of ε, and what TeX, FAdo, Vcsn, foma and HFST write.
const RARER: [&str; 16] = [
    "ɛ",
    "є",
    "𝜀",
    "𝜖",
    "𝛆",
    "𝜺",
    "∊",
    "𝜆",
    "<epsilon>",
    "<e>",
    r"\varepsilon",
    r"\lambda",
    r"\e",
    "@epsilon",
    "@0@",
    "@_epsilon_symbol_@",
];

/// These mostly mean the empty word, but may name an event.
const WORDS: [&str; 9] = ["lambda", "lamda", "varepsilon", "empty", "(empty)", "nil", "tau", "τ", "Λ"];

pub(super) fn is_usual_epsilon(name: &str) -> bool {
    is_among(&EPSILONS, name)
}

/// Whether `name` is the empty word in any spelling, also between the dollar signs of TeX.
pub(super) fn is_epsilon(name: &str) -> bool {
    let name = name.strip_prefix('$').and_then(|name| name.strip_suffix('$')).unwrap_or(name);
    is_usual_epsilon(name) || is_among(&RARER, name)
}

/// Whether a letter of this name may have been meant as the empty word.
pub(super) fn may_be_epsilon(name: &str) -> bool {
    is_epsilon(name) || is_among(&WORDS, name)
}
