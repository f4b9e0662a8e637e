//! One-letter nets. A word is a length, and sets of lengths are arithmetic progressions.

mod closure;
mod lengths;
mod runs;

use std::collections::{BTreeMap, BTreeSet};

pub(crate) use closure::uncovered;
pub(crate) use lengths::Lengths;
use ocnet_core::evidence::Parameter;
use ocnet_core::evidence::one_letter::{Rejected, Uncovered, Universal};
use ocnet_core::{Letter, Problem, Start, StateId};

use crate::{Checked, require};

/// A net with one letter, in which every state lies on an accepting path.
pub(crate) struct Graph {
    initial: Vec<usize>,
    accepting: Vec<bool>,
    /// The target and effect of each transition, sorted.
    moves: Vec<Vec<(usize, i64)>>,
}

impl Graph {
    /// The states on accepting paths, numbered in the order of their keys.
    pub fn useful<K: Copy + Ord>(
        initial: impl Iterator<Item = K>,
        is_accepting: impl Fn(K) -> bool,
        moves: impl Fn(K) -> Vec<(K, i64)>,
    ) -> Self {
        let initial: Vec<K> = initial.collect();
        let mut sources: BTreeMap<K, Vec<K>> = initial.iter().map(|&key| (key, Vec::new())).collect();
        let mut open = initial.clone();
        while let Some(key) = open.pop() {
            for (target, _) in moves(key) {
                open.extend((!sources.contains_key(&target)).then_some(target));
                sources.entry(target).or_default().push(key);
            }
        }
        open.extend(sources.keys().filter(|&&key| is_accepting(key)));
        let mut useful: BTreeSet<K> = open.iter().copied().collect();
        while let Some(key) = open.pop() {
            open.extend(sources[&key].iter().filter(|&&source| useful.insert(source)));
        }
        let keys: Vec<K> = useful.into_iter().collect();
        let number = |key: K| keys.binary_search(&key).ok();
        let kept =
            |&key: &K| moves(key).into_iter().filter_map(|(target, effect)| Some((number(target)?, effect))).collect();
        let mut moves: Vec<Vec<_>> = keys.iter().map(kept).collect();
        moves.iter_mut().for_each(|moves| moves.sort_unstable());
        let accepting = keys.iter().map(|&key| is_accepting(key)).collect();
        Self { initial: initial.into_iter().filter_map(number).collect(), accepting, moves }
    }
}

/// The net, and the lengths that count.
fn read(problem: &Problem) -> Checked<(Graph, Vec<Lengths>)> {
    let net = problem.net();
    require!(
        problem.has_one_kind_of_letter(),
        "the evidence is for one letter, and the net has {}, which do not act alike",
        net.letter_count()
    );
    let moves = |state: StateId| net.moves(state, Letter::new(0)).iter().map(|m| (m.target, m.effect)).collect();
    let graph = Graph::useful(net.initial().iter().copied(), |state| net.is_accepting(state), moves);
    Ok((graph, lengths::that_count(problem.environment())?))
}

pub(crate) fn holds(problem: &Problem, start: Start, evidence: &Universal) -> Checked {
    let (graph, wanted) = read(problem)?;
    runs::cover(&graph, &wanted, start, evidence)
}

pub(crate) fn fails(problem: &Problem, start: Start, evidence: &Rejected) -> Checked {
    let (graph, wanted) = read(problem)?;
    closure::rejected(&graph, &wanted, start, evidence)
}

/// With all effects 0, the runs from counter 0 are the paths.
pub(crate) fn no_path(problem: &Problem, evidence: &Rejected) -> Checked {
    let (mut graph, wanted) = read(problem)?;
    graph.moves.iter_mut().flatten().for_each(|step| step.1 = 0);
    closure::rejected(&graph, &wanted, Start::new(0, None), evidence)
}

pub(crate) fn never(problem: &Problem, parameter: Parameter, evidence: &Uncovered) -> Checked {
    let (graph, wanted) = read(problem)?;
    uncovered(&graph, &wanted, parameter, evidence)
}
