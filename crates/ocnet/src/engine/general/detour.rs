//! Universality from a given counter, by way of the least counter.
//!
//! From a high counter the search can be far harder than from a low one. The language grows with
//! the counter, so a least counter settles every counter, and so do the words of a pumping proof.

use ocnet_core::evidence::{Fails, Goal, Never};

use super::Context;
use super::least::Least;
use crate::engine::{Bracket, Outcome};
use crate::work::budget::{Budget, Stop};
use crate::work::shares;

pub(super) struct Detour<'a> {
    counter: u128,
    /// `None` once it has nothing more to give.
    least: Option<Least<'a>>,
    bracket: Bracket,
}

impl<'a> Detour<'a> {
    pub fn new(context: Context<'a>, counter: u128) -> Self {
        Self { counter, least: Some(Least::new(context, Goal::Counter, true)), bracket: Bracket::default() }
    }

    pub fn is_over(&self) -> bool {
        self.least.is_none()
    }

    /// Works until universality is settled, or the detour is over.
    pub fn run(&mut self, budget: &mut Budget) -> Result<Option<Outcome>, Stop> {
        let Some(least) = &mut self.least else { return Ok(None) };
        let word = loop {
            if self.bracket.at_most.is_some_and(|at_most| at_most <= self.counter) {
                return Ok(Some(Outcome::Holds(self.bracket.holds.take())));
            }
            if self.bracket.at_least > self.counter {
                break least.take_rejected();
            }
            match least.step(&mut self.bracket, budget)? {
                Some(Outcome::Never { never: Never::NoPath(word), .. }) => break Some(word),
                Some(_) => {
                    let (allowed, counter) = (shares::WRITING_A_PUMP + budget.spent(), self.counter);
                    let write = |budget: &mut Budget| least.pumped_word(counter, budget);
                    break budget.whole(|budget| budget.within(allowed, write))?.flatten();
                }
                None => {}
            }
        };
        self.least = None;
        Ok(word.map(|word| Outcome::Fails(Fails::Word(word))))
    }
}
