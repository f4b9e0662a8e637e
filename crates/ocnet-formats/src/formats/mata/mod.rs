//! Mata's format: `@NFA-explicit`, bare `@NFA` and `@NFA-bits`.

mod formula;
mod labels;
mod read;
mod states;
mod tokens;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;
