//! A cycle that every accepting run on a family of words must repeat.

use ocnet_core::evidence::one_letter::Uncovered;
use ocnet_core::evidence::unambiguous::ForcedCycle;
use ocnet_core::evidence::{Never, Parameter};
use ocnet_core::{Letter, PumpPiece, StateId, Transition};

use super::Facts;
use crate::engine::Outcome;
use crate::graph::{Graph, Lasso, effect};
use crate::rays::{Anchors, Progression};
use crate::work::budget::{Budget, Stop};

impl Facts<'_> {
    /// The answer when a cycle of the product drains every counter, or outgrows every bound.
    pub(super) fn forced(&self, parameter: Parameter, lasso: &Lasso, budget: &mut Budget) -> Result<Outcome, Stop> {
        let (product, hub) = (self.product(budget)?, lasso.cycle[0].source.index());
        let read = |path: &[Transition]| path.iter().map(|step| step.letter).collect::<Vec<_>>();
        let (prefix, cycle, suffix) =
            (read(&lasso.stem), read(&lasso.cycle), read(&product.graph.completion(hub, budget)?));
        let once = |word: &[Letter]| word.iter().map(|&letter| PumpPiece::Letter(letter)).collect::<Vec<_>>();
        let pump = [once(&prefix), vec![PumpPiece::Pump(once(&cycle).into_iter().collect())], once(&suffix)];
        let (pump, lap) = (Some(pump.into_iter().flatten().collect()), effect(&lasso.cycle));
        let explanation = match parameter {
            Parameter::Counter => {
                format!("each of these words has one accepting path, which loses {} in every lap", -lap)
            }
            Parameter::Bound { .. } => {
                format!("each of these words has one accepting run at most, which gains {lap} in every lap")
            }
        };
        let (place, uncovered) = (StateId::new(product.place(hub)), Uncovered::bare(0.into()));
        let mut evidence = ForcedCycle { prefix, cycle, suffix, place, uncovered };
        if budget.certify {
            evidence.uncovered = uncovered_lengths(&self.subject.useful(budget)?.graph, parameter, &evidence, budget)?;
        }
        Ok(Outcome::Never { never: Never::Unambiguous(evidence), pump, explanation })
    }
}

/// The net on these words alone is a one-letter net. Its evidence spares the checker a test of ambiguity.
fn uncovered_lengths(
    net: &Graph,
    parameter: Parameter,
    words: &ForcedCycle,
    budget: &mut Budget,
) -> Result<Uncovered, Stop> {
    let ForcedCycle { prefix, cycle, suffix, .. } = words;
    let (all, hub, after_cycle) = ([&prefix[..], cycle, suffix].concat(), prefix.len(), prefix.len() + cycle.len());
    let end = if suffix.is_empty() { hub } else { all.len() };
    let initial = net.initial.iter().map(|&node| (0, node));
    let (graph, _) = Graph::explore(
        initial,
        |(at, node)| at == end && net.accepting[node],
        budget,
        |(at, node), add| {
            for index in [at].into_iter().chain((at == hub).then_some(after_cycle)).filter(|&index| index < all.len()) {
                let next = if index + 1 == after_cycle { hub } else { index + 1 };
                net.edges_on(node, all[index])
                    .iter()
                    .for_each(|edge| add(Letter::new(0), (next, edge.target()), edge.effect));
            }
        },
    )?;
    let wanted = [Progression::endless(hub + suffix.len(), cycle.len() as u64)];
    let defeat = Anchors::new(&graph, parameter, budget)?.simulate(&wanted, budget)?.err();
    Ok(defeat.expect("the net is unambiguous, so no other run avoids the cycle").evidence)
}
