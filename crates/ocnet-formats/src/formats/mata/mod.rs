//! Mata's format: `@NFA-explicit`, bare `@NFA` and `@NFA-bits`.

mod formula;
mod labels;
mod read;
mod shapes;
mod states;
mod tokens;
mod transitions;
mod write;

pub(super) use labels::Labels;
pub(crate) use read::read;
pub(crate) use write::write;
