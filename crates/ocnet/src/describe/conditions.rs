//! The paper's conditions C1 to C5 on a deterministic net.

use std::rc::Rc;

use ocnet_core::{Letter, Start, StateId, Word};
use serde::Serialize;

use crate::engine::unambiguous::{Facts, Kind};
use crate::graph::{Components, Edge, Graph, Subject, letters, relax};
use crate::work::budget::{Budget, Stop};

/// One of the conditions C1 to C5.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Condition {
    /// From "C1" to "C5".
    pub name: &'static str,
    /// What it says of this net, as a clause in lower case.
    pub statement: String,
    /// Whether it holds.
    pub holds: bool,
    /// If not: a rejected word for C1 to C3, and the word of a simple cycle for C4 and C5.
    pub witness: Option<Word>,
    /// The state where that cycle starts.
    pub state: Option<String>,
}

/// The conditions on a net that is deterministic once trimmed. With no bound, C3 takes c₀ + |Q|·‖δ‖.
pub(crate) fn conditions(subject: &Rc<Subject>, start: Start, budget: &mut Budget) -> Result<Vec<Condition>, Stop> {
    let (net, facts) = (subject.net, Facts::new(subject.clone(), None, Kind::Deterministic));
    let (states, counter) = (net.state_count(), start.counter);
    let bound = start.bound.unwrap_or(counter + states as u128 * u128::from(net.norm()));
    let short = facts.rejected(Start::new(counter, None), (false, Some(states)), budget)?;
    let bounded = match start.bound {
        Some(_) if short.is_none() => facts.rejected(start, (false, Some(states)), budget)?,
        _ => short.clone(),
    };
    let [negative, positive] = cycles(subject, budget)?;
    let statements = [
        "the underlying automaton is universal".into(),
        format!("every word of length at most {states} is accepted from counter {counter}"),
        format!("every word of length at most {states} is accepted from counter {counter} under bound {bound}"),
        "no cycle has a negative effect".into(),
        "every cycle has effect 0".into(),
    ];
    let words = [facts.missed(budget)?, short, bounded].map(|word| word.map(|word| (None, word)));
    let cycles = [negative.clone(), negative.or(positive)].map(|cycle| cycle.map(|(state, word)| (Some(state), word)));
    let condition = |((name, statement), fault): (_, Option<(Option<StateId>, Word<Letter>)>)| Condition {
        name,
        statement,
        holds: fault.is_none(),
        state: fault.as_ref().and_then(|fault| fault.0).map(|state| net.state_name(state).to_owned()),
        witness: fault.map(|fault| fault.1.named(net)),
    };
    Ok(["C1", "C2", "C3", "C4", "C5"]
        .into_iter()
        .zip(statements)
        .zip(words.into_iter().chain(cycles))
        .map(condition)
        .collect())
}

type Cycle = Option<(StateId, Word<Letter>)>;

/// A negative and a positive simple cycle among the states that the initial one reaches. A net that is
/// deterministic only once trimmed is trimmed first.
fn cycles(subject: &Subject, budget: &mut Budget) -> Result<[Cycle; 2], Stop> {
    let (whole, useful) = (Graph::of(subject.net, budget)?, subject.useful(budget)?);
    let states = Some(&useful.states).filter(|_| !whole.is_deterministic());
    let graph = if states.is_some() { &useful.graph } else { &whole };
    let components = Components::new(graph, budget)?;
    let mut cycle = |sign: i128| {
        let step = |value, edge: &Edge| Some(value + sign * i128::from(edge.effect));
        let lasso = relax(graph, &components, graph.initial.iter().map(|&node| (node, 0)), budget, step)?.err();
        let state = |node: StateId| states.map_or(node, |states| states[node.index()]);
        Ok::<_, Stop>(lasso.map(|lasso| (state(lasso.cycle[0].source), letters(&lasso.cycle))))
    };
    Ok([cycle(-1)?, cycle(1)?])
}
