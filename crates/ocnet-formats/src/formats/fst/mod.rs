//! The AT&T text format of OpenFst, foma and HFST, with weights as effects.

mod arcs;
mod read;
mod rows;
mod write;

pub(super) use arcs::{Arc, Labels, is_final};
pub(crate) use read::read;
pub(crate) use rows::resembles;
pub(crate) use write::write;

use crate::formats::escape::Escapes;
use crate::text::{is_among, is_space};

const EPSILONS: [&str; 5] = ["<eps>", "<epsilon>", "ε", "@0@", "@_epsilon_symbol_@"];
/// How HFST writes the letters that would part columns.
const SPELLED: [(&str, &str); 3] = [("@_SPACE_@", " "), ("@_TAB_@", "\t"), ("@_COLON_@", ":")];
/// The format has no initial counter, so we write it as the final weight of a state that nothing reaches.
const COUNTER: &str = "_counter_";

const STATES: Escapes = Escapes {
    forbidden: |c| ">→⟶⇒:=".contains(c) || is_space(c),
    reserved: |name| name == COUNTER || name.starts_with(['%', '#', '@', '{', '<', '/']) || rows::is_separator(name),
};
const LETTERS: Escapes = Escapes {
    forbidden: STATES.forbidden,
    reserved: |name| name == "0" || is_named_epsilon(name) || SPELLED.iter().any(|&(spelled, _)| spelled == name),
};

fn is_named_epsilon(label: &str) -> bool {
    is_among(&EPSILONS, label)
}

fn is_number(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_digit())
}
