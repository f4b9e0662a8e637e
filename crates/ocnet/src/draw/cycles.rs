//! The cycles behind a `no`: those that read a pumped part, and on which the counter only falls or,
//! under a bound, only rises. They illustrate the proof and are no part of it.

use std::collections::BTreeSet;

use ocnet_core::{Letter, Net, Pump, PumpPiece, Transition, Word, replay};

use crate::graph::{Components, Graph};
use crate::verdict::Verdict;
use crate::work::budget::{Budget, Stop};

const WORK: u64 = 300_000_000;
/// What "often enough" comes to here. It is a multiple of the short periods.
const OFTEN: u32 = 12;
const LONGEST_PART: usize = 10_000;

struct Finder<'a> {
    net: &'a Net,
    bounded: bool,
    found: BTreeSet<Transition>,
}

/// As many of them as a fraction of a second finds.
pub(super) fn fatal(net: &Net, verdict: &Verdict, budget: &mut Budget) -> BTreeSet<Transition> {
    let mut finder = Finder { net, bounded: verdict.question.asks_for_a_bound(), found: BTreeSet::new() };
    let _ = budget.within(WORK, |budget| match &verdict.pump {
        Some(pump) => finder.walk(pump, &Word::new(), budget).map(drop),
        None if net.letter_count() == 1 => finder.search(&Word::new(), &[Letter::new(0)], budget),
        None => Ok(()),
    });
    finder.found
}

impl Finder<'_> {
    /// Searches each pumped part of `pump`, which follows `lead`. Gives one of the words that it stands for.
    fn walk(&mut self, pump: &Pump, lead: &Word<Letter>, budget: &mut Budget) -> Result<Word<Letter>, Stop> {
        let mut word = Word::new();
        for piece in pump.pieces() {
            let (count, part) = match piece {
                PumpPiece::Pump(part) => (OFTEN.into(), part),
                PumpPiece::Repeat(count, part) => (count.clone(), part),
                PumpPiece::Letter(name) => {
                    self.net.letter_for(name).into_iter().for_each(|letter| word.push(letter));
                    continue;
                }
                _ => continue,
            };
            let mut lead = lead.clone();
            lead.append(word.clone());
            budget.tick(100 * lead.pieces().len())?;
            let once = self.walk(part, &lead, budget)?;
            if let (PumpPiece::Pump(_), Some(letters)) = (piece, once.expand(LONGEST_PART)) {
                self.search(&lead, &letters, budget)?;
            }
            word.push_repeat(count, once);
        }
        Ok(word)
    }

    /// Looks at the components of the net's product with the cycle of `part`.
    fn search(&mut self, lead: &Word<Letter>, part: &[Letter], budget: &mut Budget) -> Result<(), Stop> {
        let net = self.net;
        let reached = budget.lend(|proceed| replay::reach(net, lead, None, proceed))?;
        let starts = reached.into_iter().map(|(state, _)| (state, 0));
        let (graph, keys) = Graph::explore(
            starts,
            |_| true,
            budget,
            |(state, index), add| {
                let moves = part.get(index).map_or(&[][..], |&letter| net.moves(state, letter));
                for step in moves {
                    // A refill counts as a gain that makes up for any loss, so its cycles do not drain.
                    let effect = if step.refill { i64::MAX } else { step.effect };
                    add(step.letter, (step.target, (index + 1) % part.len()), effect);
                }
            },
        )?;
        for component in Components::new(&graph, budget)?.parts(&graph, budget)? {
            let falls = component.cycle_towards(1, budget)?.is_none();
            if falls || self.bounded && component.cycle_towards(-1, budget)?.is_none() {
                let state = |node: usize| keys[component.nodes[node]].0;
                for node in component.graph.nodes() {
                    let edges = component.graph.edges(node).iter();
                    self.found
                        .extend(edges.map(|e| Transition::new(state(node), e.letter, e.effect, state(e.target()))));
                }
            }
        }
        Ok(())
    }
}
