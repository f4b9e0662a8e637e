//! Graphviz DOT, by the conventions of automata libraries and textbooks.

mod attributes;
mod doubts;
mod formulae;
mod fstdraw;
mod graph;
mod label;
mod letters;
mod marks;
mod read;
mod tokens;
mod write;

pub(crate) use label::LETTERS;
pub(crate) use read::read;
pub(crate) use write::write;

use crate::formats::escape::Escapes;
use crate::text::is_odd_space;

/// How AALpy and AutomataLib begin the name of a start marker.
pub(crate) const MARKER: &str = "__start";

pub(crate) const STATES: Escapes =
    Escapes { forbidden: |c| c == '\\' || is_odd_space(c), reserved: |name| name.starts_with(MARKER) };
