//! Parts of macrostates that can stand for all that include them.
//!
//! A state that waits in a loop for its moment, as q₀ does in the paper's net A, keeps its counter
//! while the other states pass through any number of values. Take its part of a macrostate alone. If
//! that accepts, and each of its successors includes it or a member, it is a *lemma*: it can join the
//! members with nothing left to search. The members stay closed, so no answer changes, and every
//! macrostate that includes the part is dropped.

use super::super::domain::{Domain, Outgrown};
use super::{Search, Task};
use crate::work::shares;

pub(super) struct Lemmas {
    /// Which states accept and have a loop. Worked out at the first try.
    waits: Option<Vec<bool>>,
    /// The work that tries may still waste, or `None` if they cannot succeed.
    credit: Option<isize>,
    tries: usize,
}

impl Lemmas {
    pub fn new(task: &Task) -> Self {
        let credit = task.environment.is_none().then(|| task.credit_for_rare_tries(shares::LEMMAS_PART));
        Self { waits: None, credit, tries: 0 }
    }
}

impl<D: Domain> Search<'_, D> {
    /// Makes a try if it is paid for, now that the search has done the work `earned` on the macrostate `id`.
    #[inline]
    pub(super) fn try_lemma(&mut self, id: u32, earned: usize) -> Result<(), Outgrown> {
        let Some(mut credit) = self.lemmas.credit else { return Ok(()) };
        credit += (earned / shares::LEMMAS_PART) as isize;
        let price = self.price_of_decoding(id);
        if credit > price {
            let before = self.work;
            let is_found = self.find_lemma(id)?;
            let cost = (self.work - before) as isize + price;
            credit += if is_found { shares::TRIES_FOR_A_LEMMA * cost } else { -cost };
        }
        self.lemmas.credit = self.lemmas.waits.as_ref().is_none_or(|waits| !waits.is_empty()).then_some(credit);
        Ok(())
    }

    /// Tries the part of one waiting state. They take turns.
    fn find_lemma(&mut self, id: u32) -> Result<bool, Outgrown> {
        let graph = self.task.graph;
        let waits = self.lemmas.waits.get_or_insert_with(|| {
            let has_loop = |state: u32| graph.edges(state).iter().any(|edge| edge.target == state);
            let waits: Vec<_> =
                (0..).zip(&graph.accepting).map(|(state, &accepts)| accepts && has_loop(state)).collect();
            if waits.contains(&true) { waits } else { Vec::new() }
        });
        let spans = self.domain.decode(self.store.get(id));
        let is_part = |part: &&[_]| part.len() < spans.len();
        let parts = spans.chunk_by(|a, b| a.state == b.state).filter(is_part);
        let parts: Vec<_> = parts.filter(|part| waits.get(part[0].state as usize) == Some(&true)).collect();
        (self.work, self.lemmas.tries) = (self.work + 100 + 10 * spans.len(), self.lemmas.tries + 1);
        let Some(turn) = self.lemmas.tries.checked_rem(parts.len()) else { return Ok(false) };
        let lemma = self.domain.encode(parts[turn])?;
        let context = (&self.domain, &self.store, self.task.vectors);
        if !self.domain.accepts(&lemma, self.task.rule.goal())
            || self.antichains[0].find_below(context, &lemma, 0, &mut self.work).is_some()
        {
            return Ok(false);
        }
        self.batch.clear();
        self.work += self.domain.successors(&lemma, &mut self.batch)?;
        let context = (&self.domain, &self.store, self.task.vectors);
        let is_covered = |next: &[D::Cell]| {
            self.domain.is_below(&lemma, next)
                || self.trusting && self.domain.is_trusted(next)
                || self.antichains[0].find_below(context, next, 0, &mut self.work).is_some()
        };
        // A class that the batch leaves out leads to the empty macrostate.
        let reads_all = self.batch.iter().count() == graph.letters;
        let is_lemma = reads_all && self.batch.iter().map(|(_, next)| next).all(is_covered);
        if is_lemma {
            self.antichains[0].push(self.store.push(&lemma));
        }
        Ok(is_lemma)
    }
}
