//! Rays that are closed under the transitions, and so account for every run.

use num_bigint::BigInt;
use ocnet_core::Start;
use ocnet_core::evidence::Parameter;
use ocnet_core::evidence::one_letter::{Closure, Drift, Rejected, Uncovered};

use super::Graph;
use super::lengths::{Lengths, Ray, small};
use crate::{Checked, require};

/// The most that a path from a state can add and take away.
type Swing = (Option<u128>, Option<u128>);

pub(super) fn rejected(graph: &Graph, wanted: &[Lengths], start: Start, evidence: &Rejected) -> Checked {
    let length = BigInt::from(evidence.length.0.clone());
    require!(wanted.iter().any(|lengths| lengths.contains(&length)), "the environment rejects the word");
    let swings = evidence.swings.as_deref();
    if let Some(swings) = swings {
        require!(swings.len() == graph.moves.len(), "the swings do not match the states");
        for (state, moves) in graph.moves.iter().enumerate() {
            let allows = |own: Option<u128>, next: Option<u128>, effect: BigInt| {
                own.is_none_or(|own| next.is_some_and(|next| effect + next <= own.into()))
            };
            let holds = |&(target, effect): &(usize, i64)| {
                allows(swings[state].0, swings[target].0, effect.into())
                    && allows(swings[state].1, swings[target].1, -BigInt::from(effect))
            };
            require!(moves.iter().all(holds), "a path from state {state} swings further than stated");
        }
    }
    let accepted = accepted(graph, start, swings, Some(&length), &evidence.closure)?;
    require!(!accepted.iter().any(|lengths| lengths.contains(&length)), "a ray accepts the length");
    Ok(())
}

/// With no anchor, the rank of a run never rises, and within a rank `slope·counter − level` rises at
/// every step. That cannot go on for long under a bound, nor from one counter if no slope is positive.
pub(crate) fn uncovered(graph: &Graph, wanted: &[Lengths], parameter: Parameter, evidence: &Uncovered) -> Checked {
    let Uncovered { length, drifts, closure } = evidence;
    let bounded = parameter != Parameter::Counter;
    require!(drifts.len() == graph.moves.len(), "the drifts do not match the states");
    for (state, drift) in drifts.iter().enumerate() {
        let &Some(Drift(rank, slope, level)) = drift else { continue };
        let drifts_on = |&(target, effect): &(usize, i64)| {
            drifts[target].is_none_or(|Drift(next_rank, next_slope, next_level)| {
                let rises = BigInt::from(slope) * effect + level > next_level.into();
                next_rank < rank || (next_rank, next_slope) == (rank, slope) && rises
            })
        };
        let ends = (bounded || slope <= 0) && graph.moves[state].iter().all(drifts_on);
        require!(ends, "a run from state {state} may go on for ever without an anchor");
    }
    let enter = |state: usize, passed: bool| (state, passed || drifts[state].is_none());
    let marked = Graph::useful(
        graph.initial.iter().map(|&state| enter(state, false)),
        |(state, passed)| passed && graph.accepting[state],
        |(state, passed)| {
            graph.moves[state].iter().map(|m| (enter(m.0, passed), if bounded { m.1 } else { 0 })).collect()
        },
    );
    let accepted = accepted(&marked, Start::new(parameter.at(0).counter, None), None, None, closure)?;
    let meets = |lengths: &Lengths| lengths.last.is_none() && lengths.is_congruent(&length.0);
    require!(wanted.iter().any(meets), "the words of the residue class do not count");
    require!(!accepted.iter().any(meets), "runs through an anchor accept the residue class");
    Ok(())
}

/// Progressions that hold every accepted length up to `horizon`.
///
/// By induction on an accepting run: after each of its steps, some point of a ray accepts the rest.
fn accepted(
    graph: &Graph,
    start: Start,
    swings: Option<&[Swing]>,
    horizon: Option<&BigInt>,
    closure: &Closure,
) -> Checked<Vec<Lengths>> {
    let mut rays = Vec::new();
    for ray in &closure.rays {
        require!((ray.state as usize) < graph.moves.len() && ray.period > 0, "ray {} is malformed", rays.len());
        let last = ray.last.as_ref().map(|last| small(&last.0)).transpose()?;
        let lengths = Lengths { first: small(&ray.first.0)?, step: ray.period.into(), last };
        rays.push((ray.state as usize, Ray { lengths, counter: small(&ray.counter.0)?, slope: small(&ray.slope.0)? }));
    }
    let bound = start.bound.map(BigInt::from);
    let mut nodes = closure.cover.iter();
    let mut covered = |state: usize, ray: Ray| {
        // A larger counter will do if no path from here reaches the bound, a smaller if none reaches 0.
        let swing = swings.zip(bound.as_ref()).map(|(swings, bound)| (swings[state], bound));
        let holds = |number: usize, part: &Lengths| {
            let Some((_, own)) = rays.get(number).filter(|own| own.0 == state && own.1.lengths.includes(part)) else {
                return false;
            };
            // Both sides are linear, so the ends decide, or the first two lengths if there is no end.
            let (first, end) = (&part.first, part.end());
            let always = |spare: &dyn Fn(&BigInt) -> BigInt| {
                let floor = if end.is_some() { BigInt::ZERO } else { spare(first) };
                spare(first) >= BigInt::ZERO && spare(&end.clone().unwrap_or(first + &part.step)) >= floor
            };
            let (above, below) = (always(&|n| own.at(n) - ray.at(n)), always(&|n| ray.at(n) - own.at(n)));
            let Some(((rise, fall), bound)) = swing else { return above };
            above && (below || rise.is_some_and(|rise| always(&|n| bound - rise - own.at(n))))
                || below && fall.is_some_and(|fall| always(&|n| own.at(n) - fall))
        };
        horizon.map_or(ray.lengths.clone(), |horizon| ray.lengths.until(horizon.clone())).cover(&mut nodes, holds)
    };
    for &state in &graph.initial {
        covered(state, Ray::point(BigInt::ZERO, start.counter.into()).at_most(bound.clone()))?;
    }
    for (state, ray) in &rays {
        for &(target, effect) in &graph.moves[*state] {
            let next = ray.shifted(&1.into(), &effect.into()).at_least(BigInt::ZERO);
            covered(target, next.clone().at_most(bound.clone()))?;
            if let (Some(bound), None) = (&bound, swings)
                && BigInt::from(effect) <= *bound
            {
                let lengths = next.at_least(bound + 1).lengths;
                covered(target, Ray { lengths, counter: bound.clone(), slope: BigInt::ZERO })?;
            }
        }
    }
    Ok(rays.into_iter().filter(|(state, _)| graph.accepting[*state]).map(|(_, ray)| ray.lengths).collect())
}
