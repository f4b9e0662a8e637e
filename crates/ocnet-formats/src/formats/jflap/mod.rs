//! JFLAP's finite automata (`.jff`).

mod read;
mod write;
mod xml;

pub(crate) use read::read;
pub(crate) use write::write;

use crate::formats::escape::Escapes;
use crate::text::is_odd_space;

/// A letter of JFLAP is one character. A note that begins like this maps them back to longer names.
const LEGEND: &str = "ocnet letters: ";

const STATES: Escapes = Escapes { forbidden: is_odd_space, reserved: |_| false };
