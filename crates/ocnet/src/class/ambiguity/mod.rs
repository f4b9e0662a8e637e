//! Ambiguity: a word with two accepting paths, or with two accepting runs from one counter.

mod merging;
mod paths;
mod runs;

use log::Level;
use num_bigint::BigUint;
use ocnet_core::{Net, Piece, StateId, Transition, Word};
use serde::Serialize;

use crate::graph::{Graph, Measure, Path, Useful};
use crate::work::budget::{Budget, Stop};
use crate::work::race::{Party, Race};
use crate::work::shares;

/// A word with two accepting runs, or with two accepting paths.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Ambiguity {
    /// The word.
    pub word: Word,
    /// The states that each run visits, the initial one first.
    pub runs: [Word; 2],
    /// The effects of each run's transitions. Two runs may differ in these alone.
    pub effects: [Word<i64>; 2],
    /// Whether both can be run from the initial counter. Otherwise they need a larger one.
    pub from_counter: bool,
}

/// Two accepting paths of a graph on one word.
#[derive(Clone, Debug)]
pub(crate) struct TwoRuns([Path; 2]);

impl TwoRuns {
    pub fn can_run(&self, counter: u128) -> bool {
        self.0.iter().all(|path| Measure::of(&path.steps, 1).summary.depth <= counter.into())
    }

    /// The word, for use in a sentence.
    pub fn in_words(&self, net: &Net) -> String {
        let (steps, length) = (&self.0[0].steps, self.0[0].steps.len());
        let name = |step: &Transition| net.letter_name(step.letter).to_owned();
        match (length <= BigUint::from(8u32)).then(|| steps.map(name).to_string()).filter(|word| word.len() <= 60) {
            _ if steps.is_empty() => "the empty word".into(),
            Some(word) => format!("the word {word}"),
            None => format!("a word of length {length}"),
        }
    }

    pub fn named(&self, net: &Net, useful: &Useful, counter: u128) -> Ambiguity {
        let name = |node: StateId| net.state_name(useful.states[node.index()]).to_owned();
        let states = |path: &Path| {
            let mut states: Word = [name(StateId::new(path.start))].into_iter().collect();
            states.append(path.steps.map(|step| name(step.target)));
            states
        };
        Ambiguity {
            word: self.0[0].steps.map(|step| step.letter).named(net),
            runs: self.0.each_ref().map(states),
            effects: self.0.each_ref().map(|path| path.steps.map(|step| step.effect)),
            from_counter: self.can_run(counter),
        }
    }

    /// The same two paths of the reversed graph.
    fn reversed(self) -> Self {
        Self(self.0.map(|path| {
            let steps = turned(&path.steps);
            let first = steps.prefix(&1u32.into()).expand(1).and_then(|first| first.first().copied());
            Path { start: first.map_or(path.start, |step| step.source.index()), steps }
        }))
    }
}

fn turned(path: &Word<Transition>) -> Word<Transition> {
    let mut back = Word::new();
    for piece in path.pieces().iter().rev() {
        if let Piece::Repeat(laps, cycle) = piece {
            back.push_repeat(laps.clone(), turned(cycle));
        } else if let Piece::Letter(step) = piece {
            back.push(Transition::new(step.target, step.letter, step.effect, step.source));
        }
    }
    back
}

/// Runs a search on the graph and on its reverse by turns, since either can be far smaller.
fn both_ways(
    graph: &Graph,
    budget: &mut Budget,
    search: impl Fn(&Graph, bool, &mut Budget) -> Result<Option<TwoRuns>, Stop>,
) -> Result<Option<TwoRuns>, Stop> {
    let (turn, mut reverse) = (shares::AMBIGUITY_TURN.of(graph.all_edges().len()), None);
    let parties = ["ambiguity forwards", "ambiguity backwards"].map(|name| Party::restarting(name, turn));
    Race::new(Level::Debug, parties).run(budget, |party, budget| {
        if party == 0 {
            return search(graph, false, budget);
        }
        let reverse = match &reverse {
            Some(reverse) => reverse,
            None => reverse.insert(budget.whole(|budget| graph.reversed(budget))?),
        };
        Ok(search(reverse, true, budget)?.map(TwoRuns::reversed))
    })
}

/// Two accepting paths of a trim graph on one word. It takes quadratic time at most.
pub(super) fn two_paths(graph: &Graph, budget: &mut Budget) -> Result<Option<TwoRuns>, Stop> {
    both_ways(graph, budget, |graph, _, budget| paths::search(graph, budget))
}

/// Two accepting runs of a trim graph on one word, from `counter`.
pub(super) fn two_runs(graph: &Graph, counter: u128, budget: &mut Budget) -> Result<Option<TwoRuns>, Stop> {
    if graph.all_edges().windows(2).all(|pair| pair[0].letter == pair[1].letter) {
        let quick =
            budget.within(shares::AMBIGUITY_TURN.of(0), |budget| runs::search(graph, false, counter, budget))?;
        return quick.map_or_else(|| merging::search(graph, counter, budget), Ok);
    }
    both_ways(graph, budget, |graph, backward, budget| runs::search(graph, backward, counter, budget))
}
