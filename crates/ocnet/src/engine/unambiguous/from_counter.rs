//! Nets that are unambiguous only from their counter: universality, with or without a bound.
//!
//! Each accepted word has one accepting run. So a bound works exactly when the net is universal and
//! no accepting run passes it, and the least bound is the highest counter on any accepting run.

use ocnet_core::evidence::{Fails, Holds, Parameter};
use ocnet_core::{Letter, Start, Word};

use super::Facts;
use super::crossing::{Limit, shortest_crossing};
use super::levels::Rounded;
use crate::engine::{Outcome, outright};
use crate::graph::{Edge, Lasso, Tree, needs, relax};
use crate::work::budget::{Budget, Stop};

/// The highest counter with which runs reach each node, and the highest on any accepting run.
struct Peaks {
    tree: Tree,
    highest: Option<u128>,
}

impl Facts<'_> {
    /// A positive cycle that a run reaches is on accepting runs, since it can pay for any way out.
    fn peaks(&self, counter: u128, budget: &mut Budget) -> Result<Result<Peaks, Lasso>, Stop> {
        let graph = &self.product(budget)?.graph;
        let seeds = graph.initial.iter().map(|&node| (node, counter as i128));
        let step = |value: i128, edge: &Edge| Some(value + i128::from(edge.effect)).filter(|&value| value >= 0);
        let tree = match relax(graph, self.components(budget)?, seeds, budget, step)? {
            Ok(tree) => tree,
            Err(lasso) => return Ok(Err(lasso)),
        };
        let useful = |(node, need): (usize, Option<u128>)| {
            tree.value(node).map(i128::unsigned_abs).filter(|&peak| Some(peak) >= need)
        };
        let highest = needs(graph, budget)?.into_iter().enumerate().filter_map(useful).max();
        Ok(Ok(Peaks { tree, highest }))
    }

    fn holds_rounded(
        &self,
        rounded: &Rounded,
        peaks: Option<&Peaks>,
        budget: &mut Budget,
    ) -> Result<Option<Holds>, Stop> {
        if !budget.certify {
            return Ok(None);
        }
        let counters = |node: usize| {
            let (node, level) = rounded.configurations[node];
            (level, peaks.and_then(|peaks| peaks.tree.value(node)).map(i128::unsigned_abs))
        };
        let context = (self.subject.useful(budget)?, self.environment(budget)?);
        Ok(Some(Holds::Unambiguous(rounded.automaton.certificate(context, &rounded.basis, budget, counters)?)))
    }

    /// A shortest word whose accepting run passes `bound`. There must be one.
    fn too_high(&self, counter: u128, bound: u128, budget: &mut Budget) -> Result<Word<Letter>, Stop> {
        let word = shortest_crossing(&self.product(budget)?.graph, counter, Limit::Ceiling(bound), None, budget)?;
        Ok(word.expect("an accepting run passes the bound"))
    }

    pub(super) fn universal_from(&self, start: Start, shortest: bool, budget: &mut Budget) -> Result<Outcome, Stop> {
        let (mut peaks, mut witness) = (None, None);
        if let Some(bound) = start.bound {
            peaks = self.peaks(start.counter, budget)?.ok().filter(|peaks| peaks.highest <= start.bound);
            witness = peaks.is_none().then(|| self.too_high(start.counter, bound, budget)).transpose()?;
        }
        if witness.is_none() || shortest {
            match self.round(start.counter, shortest, budget)? {
                Ok(rounded) if witness.is_none() => {
                    return Ok(Outcome::Holds(self.holds_rounded(&rounded, peaks.as_ref(), budget)?));
                }
                Ok(_) => {}
                Err(word) => witness = witness.into_iter().chain([word]).min_by_key(Word::len),
            }
        }
        Ok(Outcome::Fails(Fails::Word(witness.expect("the net is not universal"))))
    }

    pub(super) fn least_bound_from(&self, counter: u128, budget: &mut Budget) -> Result<Outcome, Stop> {
        let parameter = Parameter::Bound { counter };
        let peaks = match self.peaks(counter, budget)? {
            Ok(peaks) => peaks,
            Err(lasso) => return self.forced(parameter, &lasso, budget),
        };
        let rounded = match self.round(counter, false, budget)? {
            Ok(rounded) => rounded,
            Err(word) => return Ok(outright(parameter, Fails::Word(word))),
        };
        let least = peaks.highest.unwrap_or(0);
        let below = least.checked_sub(1).map(|bound| self.too_high(counter, bound, budget)).transpose()?;
        Ok(Outcome::Least {
            least,
            holds: self.holds_rounded(&rounded, Some(&peaks), budget)?,
            fails: below.map(Fails::Word),
        })
    }
}
