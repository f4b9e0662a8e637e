//! Sharing one thread among several searches, any of which may be the quick one.

use crate::work::budget::{Budget, Stop};

/// The shortest turn. Switching costs little more than a cold cache.
const SHORTEST: u64 = 4_000;
const LONGEST: u64 = 20_000_000;

/// The work that each of `N` parties has been charged. The least charged goes next.
#[derive(Clone, Debug)]
pub(crate) struct Turns<const N: usize> {
    charged: [u64; N],
}

impl<const N: usize> Turns<N> {
    /// A party with a handicap waits until the others have been charged that much.
    pub fn new(handicaps: [u64; N]) -> Self {
        Self { charged: handicaps }
    }

    /// The next party among those that are `ready`, and the length of its turn.
    pub fn next(&mut self, ready: [bool; N]) -> (usize, u64) {
        let party = (0..N).filter(|&party| ready[party]).min_by_key(|&party| self.charged[party]).unwrap_or(0);
        // A party that sits out earns nothing by it.
        let now = self.charged[party];
        self.charged.iter_mut().for_each(|charged| *charged = now.max(*charged));
        (party, (now / 8).clamp(SHORTEST, LONGEST))
    }

    /// Runs a turn of `party`, and charges it `rate` times the work.
    pub fn take<T>(
        &mut self,
        (party, turn): (usize, u64),
        rate: u64,
        budget: &mut Budget,
        task: impl FnOnce(&mut Budget) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        let before = budget.spent();
        let result = budget.within(turn / rate + 1, task);
        self.charge(party, rate * (budget.spent() - before + 1));
        result
    }

    pub fn charge(&mut self, party: usize, work: u64) {
        self.charged[party] = self.charged[party].saturating_add(work);
    }
}
