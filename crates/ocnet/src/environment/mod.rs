//! Exploring an environment that is too large to write out.
//!
//! A *sample* is some of its situations. A transition that leaves the sample is rounded to a member
//! that allows more, which gives an *upper* outline with every word that counts, or to one that allows
//! less, which gives a *lower* outline of words that all count. A `yes` about the first is true, and so is
//! a `no` about the second. Where the two disagree, the sample grows.

mod rounding;

use ocnet_core::environment::{Product, Situation, weight};
use ocnet_core::evidence::outline::Outline;
use ocnet_core::{Letter, Net, StateId};
use rustc_hash::FxHashMap;

use self::rounding::Rounding;
use crate::verdict::Stopped;
use crate::work::budget::{Budget, Stop};

/// The most situations that may follow one situation on one letter. The checker has the same limit.
const MOST_SUCCESSORS: usize = 1 << 22;
/// Work for making and looking up a situation, for each unit of its weight.
const SITUATION_WORK: usize = 150;

pub(crate) struct Sample<'a> {
    product: &'a Product,
    net: &'a Net,
    members: Vec<Situation>,
    numbers: FxHashMap<Situation, usize>,
    rounding: Rounding,
    /// So many of the first members have all their successors in the sample.
    closed: usize,
    /// So many have, for each successor, a member that allows as much.
    covered: usize,
}

/// The two automata of a sample.
pub(crate) struct Outlines {
    pub upper: Outline,
    pub lower: Outline,
}

impl<'a> Sample<'a> {
    pub fn new(product: &'a Product, net: &'a Net) -> Result<Self, Stop> {
        let (members, numbers, rounding) = Default::default();
        let mut sample = Self { product, net, members, numbers, rounding, closed: 0, covered: 0 };
        sample.initial()?.into_iter().for_each(|situation| sample.add(situation));
        Ok(sample)
    }

    fn initial(&self) -> Result<Vec<Situation>, Stop> {
        self.product.initial(MOST_SUCCESSORS).ok_or(Stop::Limit(Stopped::Memory))
    }

    fn after(&self, situation: &Situation, letter: Letter, budget: &mut Budget) -> Result<Vec<Situation>, Stop> {
        let next = self.product.after(situation, letter, MOST_SUCCESSORS).ok_or(Stop::Limit(Stopped::Memory))?;
        budget.tick(SITUATION_WORK * weight(situation) * (1 + next.len()))?;
        Ok(next)
    }

    fn add(&mut self, situation: Situation) {
        if !self.numbers.contains_key(&situation) {
            self.numbers.insert(situation.clone(), self.members.len());
            self.members.push(situation);
            self.rounding.add(&self.members);
        }
    }

    /// Whether the sample is the whole environment, so that both outlines are exact.
    pub fn is_complete(&self) -> bool {
        self.closed == self.members.len()
    }

    /// Adds about `share` members in each of three ways: along `word`, which the upper outline has and
    /// the lower one lacks; where no member allows as much; and breadth first, so that none is left out for ever.
    pub fn grow(&mut self, share: usize, word: &[Letter], budget: &mut Budget) -> Result<(), Stop> {
        let (mut now, most) = (self.initial()?, self.members.len() + share);
        for &letter in word {
            let mut next = Vec::new();
            for situation in now.iter().take_while(|_| self.members.len() < most) {
                next.extend(self.after(situation, letter, budget)?);
            }
            next.iter().for_each(|situation| self.add(situation.clone()));
            next.sort_by_cached_key(|situation| self.numbers[situation]);
            next.dedup();
            now = next;
        }
        self.covered = self.expand(self.covered, share, true, budget)?;
        self.closed = self.expand(self.closed, share, false, budget)?;
        Ok(())
    }

    /// Adds successors of the members from `next` on, and gives the first member that is still to do.
    fn expand(
        &mut self,
        mut next: usize,
        share: usize,
        only_uncovered: bool,
        budget: &mut Budget,
    ) -> Result<usize, Stop> {
        let most = self.members.len() + share;
        while next < self.members.len() && self.members.len() < most {
            for letter in self.net.letters() {
                for situation in self.after(&self.members[next], letter, budget)? {
                    budget.tick(self.rounding.work(&situation))?;
                    if !only_uncovered || self.rounding.loosest_above(&situation, &self.members).is_none() {
                        self.add(situation);
                    }
                }
            }
            next += 1;
        }
        Ok(next)
    }

    pub fn outlines(&mut self, budget: &mut Budget) -> Result<Outlines, Stop> {
        self.rounding.sort(&self.members);
        let initial = self.initial()?.iter().map(|situation| StateId::new(self.numbers[situation])).collect();
        let situations = self.members.iter().cloned().map(Some).collect();
        let mut lower = Outline { situations, initial, moves: Vec::new() };
        let (mut upper, all_words) = (lower.clone(), self.members.len());
        for (source, member) in (0..).map(StateId::new).zip(&self.members) {
            for letter in self.net.letters() {
                for situation in self.after(member, letter, budget)? {
                    let (above, below) = match self.numbers.get(&situation) {
                        Some(&own) => (Some(own), Some(own)),
                        None => {
                            budget.tick(self.rounding.work(&situation))?;
                            self.rounding.nearest(&situation, &self.members)
                        }
                    };
                    upper.moves.push((source, letter, StateId::new(above.unwrap_or(all_words))));
                    lower.moves.extend(below.map(|below| (source, letter, StateId::new(below))));
                }
            }
        }
        upper.situations.push(None);
        upper.moves.extend(self.net.letters().map(|letter| (StateId::new(all_words), letter, StateId::new(all_words))));
        Ok(Outlines { upper, lower })
    }
}
