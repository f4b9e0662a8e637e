//! Mata's format: `@NFA-explicit`, bare `@NFA` and `@NFA-bits`.

mod formula;
mod labels;
mod read;
mod states;
mod tokens;

pub(crate) use read::read;
