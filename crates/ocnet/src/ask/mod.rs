//! The path of a question: pick a method, race it against the search, and conclude.

mod conclude;
mod outlined;
mod pick;
mod questions;
mod relax;
mod select;
mod solver;
mod task;

pub(crate) use self::questions::counter_to_classify;
pub use self::questions::{check, classify, min_bound, min_capacity, min_counter, universal};
use crate::error::Error;
use crate::work::budget::Stop;

/// Why a question has no outcome.
enum Halt {
    Stop(Stop),
    Error(Error),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Halt::Stop(stop)
    }
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Halt::Error(error)
    }
}
