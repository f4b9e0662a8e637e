//! Universality of a net that is unambiguous only from its counter.
//!
//! Each state has some *levels*, and every counter is rounded down to one. That gives a finite
//! automaton whose paths are runs of the net, so it is unambiguous too, and linear algebra tests it.
//! A word that it misses is either rejected by the net, or has a run, whose needs become new levels.
//! This ends: a universal net needs only bounded counters (Czerwiński, Figueira and Hofman, 2020),
//! and otherwise finitely many words come before the shortest rejected one. Levels in place of a cap
//! make the work independent of the scale of the effects.

use std::collections::BTreeSet;
use std::rc::Rc;

use ocnet_core::{Letter, Start, Transition, Word, replay};
use rustc_hash::FxHashMap;

use super::Facts;
use super::product::{Basis, Product};
use crate::graph::{Graph, HOP, effect, letters};
use crate::verdict::Stopped;
use crate::work::budget::{Budget, Stop};
use crate::work::shares;

/// A universal automaton of rounded configurations.
pub(super) struct Rounded {
    pub automaton: Product,
    /// For each of its nodes, the node of the product and the level.
    pub configurations: Vec<(usize, u128)>,
    pub basis: Basis,
}

/// A negative cycle `run[from..to]`, which the run could take `spare` times more.
struct Drain {
    from: usize,
    to: usize,
    spare: u128,
}

impl Facts<'_> {
    pub(super) fn round(
        &self,
        counter: u128,
        shortest: bool,
        budget: &mut Budget,
    ) -> Result<Result<Rounded, Word<Letter>>, Stop> {
        let (net, product) = (&self.subject.useful(budget)?.graph, self.product(budget)?);
        let mut levels = vec![BTreeSet::from([0]); net.len()];
        loop {
            let (graph, state) = (&product.graph, |node: usize| product.keys[node].1 as usize);
            let round =
                |node, counter| (node, *levels[state(node)].range(..=counter).next_back().expect("0 is a level"));
            let initial = graph.initial.iter().map(|&node| round(node, counter));
            let (graph, configurations) = Graph::explore(
                initial,
                |(node, _)| graph.accepting[node],
                budget,
                |(node, level), add| {
                    for edge in graph.edges(node) {
                        level
                            .checked_add_signed(edge.effect.into())
                            .into_iter()
                            .for_each(|next| add(edge.letter, round(edge.target(), next), 0));
                    }
                },
            )?;
            let keys = configurations.iter().map(|&(node, _)| product.keys[node]).collect();
            let automaton = Product { graph: Rc::new(graph), keys };
            let word = match automaton.missed(self.environment(budget)?, false, budget)? {
                Ok(basis) => return Ok(Ok(Rounded { automaton, configurations, basis })),
                Err(word) => word,
            };
            let Some(run) = accepting_run(net, counter, &word, budget)? else { return Ok(Err(word)) };
            add_needs(&mut levels, &run, budget)?;
            // Without this, a counter that drains would get one level in each round.
            if let Some(Drain { from, to, spare }) = drain(&run, counter) {
                let mut dry = letters(&run[..from]);
                dry.push_repeat(spare + 2, letters(&run[from..to]));
                dry.append(letters(&run[to..]));
                if !shortest && self.is_witness(&dry, counter, budget)? {
                    return Ok(Err(dry));
                }
                let laps = spare.min((run.len() / (to - from)) as u128) as usize;
                budget.reserve(4 * size_of_val(&run[..]))?;
                add_needs(&mut levels, &[&run[..from], &run[from..to].repeat(laps), &run[from..]].concat(), budget)?;
            }
        }
    }

    /// Whether a short replay shows that the word counts and is rejected.
    fn is_witness(&self, word: &Word<Letter>, counter: u128, budget: &mut Budget) -> Result<bool, Stop> {
        let turn = shares::TRIAL_REPLAY + budget.spent() / shares::TRIAL_REPLAY_PART;
        let found = budget.within(turn, |budget| {
            let mut accepts = |net, start: Option<Start>| {
                budget.lend(|proceed| replay::accepts(net, word, start.map(Into::into), proceed))
            };
            let counts = self.assumed.map_or(Ok(true), |environment| accepts(environment, None))?;
            Ok(counts && !accepts(self.subject.net, Some(Start::new(counter, None)))?)
        })?;
        Ok(found == Some(true))
    }
}

/// The accepting run on `word`, if it has one.
fn accepting_run(
    net: &Graph,
    counter: u128,
    word: &Word<Letter>,
    budget: &mut Budget,
) -> Result<Option<Vec<Transition>>, Stop> {
    /// A configuration that was the best of its state, with the one before and the step between.
    type Best = (usize, u128, Option<(usize, Transition)>);
    let mut trail: Vec<Best> = net.initial.iter().map(|&node| (node, counter, None)).collect();
    let (mut begin, mut place) = (0, FxHashMap::default());
    for letter in word.expand(usize::MAX).ok_or(Stop::Limit(Stopped::Memory))? {
        let now = std::mem::replace(&mut begin, trail.len())..trail.len();
        place.clear();
        for before in now {
            let (node, counter, _) = trail[before];
            for edge in net.edges_on(node, letter) {
                budget.tick(3 * HOP)?;
                let Some(counter) = counter.checked_add_signed(edge.effect.into()) else { continue };
                let next = (edge.target(), counter, Some((before, edge.leaving(node))));
                let index = *place.entry(edge.target()).or_insert(trail.len());
                if index == trail.len() {
                    trail.push(next);
                } else if trail[index].1 < counter {
                    trail[index] = next;
                }
            }
        }
    }
    let last = trail[begin..].iter().find(|last| net.accepting[last.0]);
    let back = last.map(|last| std::iter::successors(last.2, |&(before, _)| trail[before].2).map(|(_, step)| step));
    Ok(back.map(|back| back.collect::<Vec<_>>().into_iter().rev().collect()))
}

/// Makes a level of the least counter that the rest of the run needs, at each of its states.
fn add_needs(levels: &mut [BTreeSet<u128>], run: &[Transition], budget: &mut Budget) -> Result<(), Stop> {
    let mut need = 0u128;
    for step in run.iter().rev() {
        budget.tick(4 * HOP)?;
        need = need.saturating_add_signed(-i128::from(step.effect));
        levels[step.source.index()].insert(need);
    }
    Ok(())
}

/// The last negative cycle of a run between two visits of one state.
fn drain(run: &[Transition], counter: u128) -> Option<Drain> {
    let (mut counters, mut visit, mut found) = (vec![counter as i128], FxHashMap::default(), None);
    for (index, step) in run.iter().enumerate() {
        visit.insert(step.source, index);
        counters.push(counters[index] + i128::from(step.effect));
        found = visit
            .get(&step.target)
            .filter(|&&from| counters[from] > counters[index + 1])
            .map(|&from| (from, index + 1))
            .or(found);
    }
    let (from, to) = found?;
    Some(Drain { from, to, spare: (counters[from..].iter().min()? / -effect(&run[from..to])).unsigned_abs() })
}
