//! Limits on reading: the caller's, on time and memory, and ours, on the number of transitions.

use std::cell::Cell;

use ocnet_core::bits::MAX_TRANSITIONS;

use crate::{Diagnostic, Result};

/// The lines or transitions between two questions to the caller: a millisecond or so.
const ASK_EVERY: usize = 4096;
/// A transition is held twice while its net is built.
const TRANSITION_BYTES: usize = size_of::<ocnet_core::Transition>() + size_of::<ocnet_core::Move>();

/// Asks the caller now and then whether reading may go on.
pub(crate) struct Pace<'a> {
    work: Cell<usize>,
    /// Takes the bytes that are about to be allocated.
    allows: &'a dyn Fn(usize) -> bool,
}

impl<'a> Pace<'a> {
    pub fn new(allows: &'a dyn Fn(usize) -> bool) -> Self {
        Self { work: Cell::new(0), allows }
    }

    /// Counts `work` lines or transitions.
    #[inline]
    pub fn step(&self, work: usize) -> Result {
        self.work.set(self.work.get() + work);
        if self.work.get() < ASK_EVERY { Ok(()) } else { self.ask(0) }
    }

    /// Asks before `shorthand` is written out as `count` transitions.
    pub fn reserve(&self, count: usize, shorthand: &str) -> Result {
        check_transitions(count, shorthand)?;
        if count < ASK_EVERY { Ok(()) } else { self.ask(count * TRANSITION_BYTES) }
    }

    /// Asks before `count` transitions are sorted into a net.
    pub fn before_build(&self, count: usize) -> Result {
        if count < ASK_EVERY { Ok(()) } else { self.ask(count * size_of::<ocnet_core::Move>()) }
    }

    #[cold]
    fn ask(&self, bytes: usize) -> Result {
        self.work.set(0);
        if (self.allows)(bytes) { Ok(()) } else { Err(Diagnostic::new("a limit ended the reading")) }
    }
}

/// Refuses a net that would have too many transitions once `shorthand` is written out.
pub(crate) fn check_transitions(count: usize, shorthand: &str) -> Result {
    if count <= MAX_TRANSITIONS {
        return Ok(());
    }
    Err(Diagnostic::new(format!("{shorthand} would give more than the limit of {MAX_TRANSITIONS} transitions")))
}
