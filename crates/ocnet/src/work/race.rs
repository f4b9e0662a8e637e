//! Sharing one thread among several methods, any of which may be the quick one.
//!
//! Each *party* is charged for its work, and the least charged goes next. So a race costs a small
//! multiple of what its winner would have cost alone. A party goes on in one of three ways:
//!
//! | It | And so |
//! | --- | --- |
//! | keeps its state between turns | [`Party::resuming`]: turns are short, and nothing is wasted |
//! | starts afresh | [`Party::restarting`]: each turn is longer than the last |
//! | cannot pause, but has just one rival that can | [`Race::host`]: the rival's turns run inside it |

use std::time::Duration;

use log::{Level, log, log_enabled, trace};
use smallvec::SmallVec;

use super::budget::{Budget, Stop};
use super::clock::Instant;
use super::shares;

/// The turn that follows `turn`, for work that starts afresh each time.
pub(crate) fn longer(turn: u64) -> u64 {
    turn.saturating_mul(shares::RESTART_GROWTH)
}

/// One method in a race.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Party {
    name: &'static str,
    charged: u64,
    /// The length of its next turn, if it starts afresh in each.
    restart: Option<u64>,
    /// For the log, and kept only while that is on.
    time: Duration,
}

impl Party {
    pub const fn resuming(name: &'static str) -> Self {
        Self { name, charged: 0, restart: None, time: Duration::ZERO }
    }

    pub const fn restarting(name: &'static str, first_turn: u64) -> Self {
        Self { restart: Some(first_turn), ..Self::resuming(name) }
    }

    /// The party waits until the others have been charged `work`.
    pub const fn after(self, work: u64) -> Self {
        Self { charged: work, ..self }
    }
}

/// Whose turn it is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Turn {
    pub party: usize,
    /// What a party that resumes may be charged in it.
    pub work: u64,
}

/// Who ended a [`Race::host`], and with what.
pub(crate) enum Winner<H, G> {
    Host(H),
    Guest(G),
}

#[derive(Debug)]
pub(crate) struct Race {
    /// When the race is dropped, it logs each party's time at this level.
    level: Level,
    parties: SmallVec<[Party; 7]>,
}

impl Race {
    pub fn new(level: Level, parties: impl IntoIterator<Item = Party>) -> Self {
        Self { level, parties: parties.into_iter().collect() }
    }

    /// The next turn among the parties that are `ready`, of which there must be one.
    pub fn next(&mut self, ready: impl IntoIterator<Item = bool>) -> Turn {
        let ready = ready.into_iter().enumerate().filter_map(|(party, ready)| ready.then_some(party));
        let party = ready.min_by_key(|&party| self.parties[party].charged).expect("some party is ready");
        // A party that sits out earns nothing by it.
        let now = self.parties[party].charged;
        self.parties.iter_mut().for_each(|party| party.charged = now.max(party.charged));
        Turn { party, work: (now / shares::TURNS_SO_FAR).clamp(shares::SHORTEST_TURN, shares::LONGEST_TURN) }
    }

    /// Runs `task` for one turn, and charges its party `rate` times the work. Gives `None` if the
    /// turn ended first.
    pub fn take<'b, T>(
        &mut self,
        turn: Turn,
        rate: u64,
        budget: &mut Budget<'b>,
        task: impl FnOnce(&mut Budget<'b>) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        let (before, began, party) = (budget.spent(), self.clock(), &mut self.parties[turn.party]);
        let result = budget.within(party.restart.unwrap_or(turn.work / rate + 1), task);
        let work = budget.spent() - before;
        trace!("a turn of {}: {work} units of work, charged {rate} times", party.name);
        party.restart = party.restart.map(longer);
        party.time += began.map_or(Duration::ZERO, |began| began.elapsed());
        self.charge(turn.party, rate.saturating_mul(work + 1));
        result
    }

    /// Gives turns to all parties until `task`, which is told whose turn it is, ends within one.
    pub fn run<'b, T>(
        mut self,
        budget: &mut Budget<'b>,
        mut task: impl FnMut(usize, &mut Budget<'b>) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        loop {
            let turn = self.next(std::iter::repeat_n(true, self.parties.len()));
            if let Some(found) = self.take(turn, 1, budget, |budget| task(turn.party, budget))? {
                return Ok(found);
            }
        }
    }

    /// Runs the first of two parties in one go, and the turns of the second whenever the first has
    /// been charged more. The guest leaves the race by giving `None`.
    pub fn host<H, G>(
        mut self,
        budget: &mut Budget,
        host: impl FnOnce(&mut Budget) -> Result<H, Stop>,
        mut guest: impl FnMut(&mut Budget) -> Result<Option<G>, Stop>,
    ) -> Result<Winner<H, G>, Stop> {
        const HOST: usize = 0;
        const GUEST: usize = 1;
        debug_assert_eq!(self.parties.len(), 2);
        let (began, mut won, mut has_left) = (self.clock(), None, false);
        let mut pause = |work, budget: &mut Budget| {
            self.charge(HOST, work);
            while let turn @ Turn { party: GUEST, .. } = self.next([true, !has_left]) {
                match self.take(turn, 1, budget, &mut guest)? {
                    None => {}
                    Some(None) => has_left = true,
                    Some(found) => {
                        won = found;
                        return Err(Stop::TurnOver);
                    }
                }
            }
            Ok(())
        };
        let result = budget.pausing(&mut pause, host);
        self.parties[HOST].time = began.map_or(Duration::ZERO, |began| began.elapsed() - self.parties[GUEST].time);
        won.map_or(result.map(Winner::Host), |found| Ok(Winner::Guest(found)))
    }

    /// The work that every party has been charged at least.
    pub fn length(&self) -> u64 {
        self.parties.iter().map(|party| party.charged).min().unwrap_or(0)
    }

    pub fn charge(&mut self, party: usize, work: u64) {
        self.parties[party].charged = self.parties[party].charged.saturating_add(work);
    }

    fn clock(&self) -> Option<Instant> {
        log_enabled!(self.level).then(Instant::now)
    }
}

impl Drop for Race {
    fn drop(&mut self) {
        for party in self.parties.iter().filter(|party| !party.time.is_zero()) {
            log!(self.level, "{} ran for {:.3} ms", party.name, 1e3 * party.time.as_secs_f64());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Does `left` units of work, in small steps.
    fn toil(left: &mut u64, budget: &mut Budget) -> Result<(), Stop> {
        while *left > 0 {
            *left -= 100;
            budget.tick(100)?;
        }
        Ok(())
    }

    #[test]
    fn a_hosted_race_costs_about_twice_its_winner() {
        const QUICK: u64 = 10_000_000;
        for (mut host, mut guest) in [(QUICK, 100 * QUICK), (100 * QUICK, QUICK)] {
            let (host_is_quick, budget) = (host == QUICK, &mut Budget::unlimited());
            let race = Race::new(Level::Trace, [Party::resuming("host"), Party::resuming("guest")]);
            // The host's own turns must not hide the end of the race from it.
            let in_turns = |budget: &mut Budget| {
                while budget.within(50_000, |budget| toil(&mut host, budget))?.is_none() {}
                Ok(())
            };
            let winner = race.host(budget, in_turns, |budget| toil(&mut guest, budget).map(Some)).unwrap();
            assert_eq!(matches!(winner, Winner::Host(())), host_is_quick);
            assert!((QUICK * 17 / 10..QUICK * 23 / 10).contains(&budget.spent()), "{}", budget.spent());
        }
    }

    #[test]
    fn a_party_that_restarts_gets_a_long_enough_turn() {
        let race = Race::new(Level::Trace, [Party::restarting("endless", 1000), Party::restarting("quick", 1000)]);
        let budget = &mut Budget::unlimited();
        let task = |party, budget: &mut Budget| toil(&mut [1 << 50, 1_000_000][party], budget).map(|()| party);
        assert_eq!(race.run(budget, task), Ok(1));
        assert!(budget.spent() < 8_000_000);
    }
}
