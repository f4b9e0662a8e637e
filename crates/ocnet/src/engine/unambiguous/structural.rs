//! Deterministic and structurally unambiguous nets.
//!
//! Every path of the trim net is the only accepting path of some word. So the net is universal
//! exactly when its automaton is and every path can be run, and the lightest and heaviest paths give
//! the least counter and the least bound.

use num_bigint::BigInt;
use ocnet_core::evidence::{Fails, Holds, Parameter};
use ocnet_core::{Letter, Start, Word};

use super::crossing::{Limit, shortest_crossing};
use super::product::Basis;
use super::{Facts, Kind};
use crate::engine::{Outcome, outright};
use crate::graph::{Components, Edge, Lasso, Tree, effect, letters, once, relax};
use crate::work::budget::{Budget, Stop};

/// Which way a path takes the counter.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Way {
    Down,
    Up,
}

impl Way {
    pub fn sign(self) -> i128 {
        if self == Way::Up { 1 } else { -1 }
    }
}

impl Facts<'_> {
    /// A basis that shows the underlying automaton universal, or a shortest word that it rejects.
    pub(super) fn automaton(&self, budget: &mut Budget) -> Result<&Result<Basis, Word<Letter>>, Stop> {
        once(&self.automaton, || {
            self.product(budget)?.missed(self.environment(budget)?, self.kind == Kind::Deterministic, budget)
        })
    }

    pub(super) fn components(&self, budget: &mut Budget) -> Result<&Components, Stop> {
        once(&self.components, || Components::new(&self.product(budget)?.graph, budget))
    }

    /// How far the paths to each node take the counter this way, or a cycle that has no end to it.
    fn extremes(&self, way: Way, budget: &mut Budget) -> Result<&Result<Tree, Lasso>, Stop> {
        once(&self.extremes[way as usize], || {
            let (graph, sign) = (&self.product(budget)?.graph, way.sign());
            let step = |value, edge: &Edge| Some(value + sign * i128::from(edge.effect));
            let mut found =
                relax(graph, self.components(budget)?, graph.initial.iter().map(|&node| (node, 0)), budget, step)?;
            if let Err(Lasso { stem, cycle }) = &mut found {
                let hub = cycle[0].source.index();
                *stem = graph.shortest(&graph.initial, budget, |node| node == hub)?;
            }
            Ok(found)
        })
    }

    /// A word that counts and whose path takes the counter more than `room` this way.
    fn beyond(&self, way: Way, room: i128, budget: &mut Budget) -> Result<Option<Word<Letter>>, Stop> {
        let graph = &self.product(budget)?.graph;
        let (mut word, end) = match self.extremes(way, budget)? {
            Ok(tree) => {
                let Some((node, _)) = tree.best().filter(|&(_, most)| most > room) else { return Ok(None) };
                (letters(&tree.parents.path(graph, node, None)), node)
            }
            Err(Lasso { stem, cycle }) => {
                let laps = (room - way.sign() * effect(stem)).div_euclid(way.sign() * effect(cycle)) + 1;
                let mut word = letters(stem);
                word.push_repeat(laps.max(0).unsigned_abs(), letters(cycle));
                (word, cycle[0].source.index())
            }
        };
        word.append(letters(&graph.completion(end, budget)?));
        Ok(Some(word))
    }

    /// A word that counts and is rejected, unless there is none of at most `longest` letters.
    pub(crate) fn rejected(
        &self,
        start: Start,
        (shortest, longest): (bool, Option<usize>),
        budget: &mut Budget,
    ) -> Result<Option<Word<Letter>>, Stop> {
        let in_time = |word: &Word<Letter>| longest.is_none_or(|longest| word.len() <= longest.into());
        let mut best = self.missed(budget)?.filter(in_time);
        let counter = start.counter as i128;
        let ceiling = start.bound.map(|bound| (Way::Up, bound as i128 - counter, Limit::Ceiling(bound)));
        for (way, room, limit) in [(Way::Down, counter, Limit::Floor)].into_iter().chain(ceiling) {
            if best.is_some() && !shortest {
                break;
            }
            let Some(word) = self.beyond(way, room, budget)? else { continue };
            if !shortest && in_time(&word) {
                return Ok(Some(word));
            }
            let within = best.as_ref().map(|best| BigInt::from(best.len()) - 1).or(longest.map(BigInt::from));
            let within = within.unwrap_or_else(|| word.len().into());
            best =
                shortest_crossing(&self.product(budget)?.graph, start.counter, limit, Some(&within), budget)?.or(best);
        }
        Ok(best)
    }

    /// The evidence that the net is universal from `start`, as it must be.
    fn holds(&self, start: Start, budget: &mut Budget) -> Result<Option<Holds>, Stop> {
        if !budget.certify {
            return Ok(None);
        }
        let mut tree = |way| self.extremes(way, budget).map(|found| found.as_ref().expect("no cycle goes this way"));
        let (down, up) = (tree(Way::Down)?, start.bound.map(|_| tree(Way::Up)).transpose()?);
        let counters = |node| {
            let after = |tree: &Tree, way: Way| {
                start.counter.saturating_add_signed(way.sign() * tree.value(node).expect("every node is reached"))
            };
            (after(down, Way::Down), up.map(|up| after(up, Way::Up)))
        };
        let basis = self.automaton(budget)?.as_ref().expect("the automaton is universal");
        let context = (self.subject.useful(budget)?, self.environment(budget)?);
        Ok(Some(Holds::Unambiguous(self.product(budget)?.certificate(context, basis, budget, counters)?)))
    }

    pub(super) fn universal(&self, start: Start, shortest: bool, budget: &mut Budget) -> Result<Outcome, Stop> {
        Ok(match self.rejected(start, (shortest, None), budget)? {
            Some(word) => Outcome::Fails(Fails::Word(word)),
            None => Outcome::Holds(self.holds(start, budget)?),
        })
    }

    pub(super) fn least(&self, parameter: Parameter, budget: &mut Budget) -> Result<Outcome, Stop> {
        let (way, rejected) = match parameter {
            Parameter::Counter => (Way::Down, self.missed(budget)?),
            Parameter::Bound { counter } => (Way::Up, self.rejected(Start::new(counter, None), (false, None), budget)?),
        };
        if let Some(word) = rejected {
            return Ok(outright(parameter, Fails::Word(word)));
        }
        let most = match self.extremes(way, budget)? {
            Ok(tree) => tree.best().map(|(_, most)| most),
            Err(lasso) => return self.forced(parameter, lasso, budget),
        };
        // If no word counts, there is no path, and even the initial counter needs no room.
        let least = most.map_or(0, |most| parameter.at(0).counter + most.unsigned_abs());
        let below = most.filter(|_| least > 0).map(|most| self.beyond(way, most - 1, budget)).transpose()?.flatten();
        Ok(Outcome::Least { least, holds: self.holds(parameter.at(least), budget)?, fails: below.map(Fails::Word) })
    }
}
