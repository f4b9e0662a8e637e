//! Removing epsilon moves of effect 0.
//!
//! A state takes over the transitions and the acceptance of every state that its epsilon moves
//! reach. The counter is the same all along such moves, so this keeps the language from every
//! counter and under every bound. Tarjan's algorithm meets the components of the epsilon graph
//! after their successors, so a chain or a cycle costs no more than the transitions that it yields.

use std::convert::Infallible;

use ocnet_core::components::{self, Event};
use ocnet_core::{Move, Net, StateId};

use crate::Result;
use crate::input::pace::{Pace, check_transitions};

const UNSEEN: usize = usize::MAX;
/// The states on a cycle of epsilon moves are equivalent. In a larger component than this, one stands
/// for all as the target of transitions, because a copy of all transitions for each would be quadratic.
const MERGED_ABOVE: usize = 100;

pub(crate) fn remove(net: Net, epsilons: &[(StateId, StateId)], pace: &Pace<'_>) -> Result<Net> {
    if epsilons.is_empty() {
        return Ok(net);
    }
    let mut successors = vec![Vec::new(); net.state_count()];
    for (source, target) in epsilons {
        successors[source.index()].push(target.index());
    }
    let components = components(&successors);
    let mut stand_in: Vec<_> = net.states().collect();
    for members in components.iter().filter(|members| members.len() > MERGED_ABOVE) {
        members.iter().for_each(|&q| stand_in[q] = StateId::new(members[0]));
    }
    let is_entered = |q: StateId| stand_in[q.index()] == q || net.initial().binary_search(&q).is_ok();
    let mut component_of = vec![UNSEEN; net.state_count()];
    let mut closures: Vec<(bool, Vec<Move>)> = Vec::with_capacity(components.len());
    let mut total = 0usize;
    for members in &components {
        let mut below: Vec<_> = members.iter().flat_map(|&q| &successors[q]).map(|&q| component_of[q]).collect();
        below.sort_unstable();
        below.dedup();
        let below = below.iter().filter_map(|&component| closures.get(component));
        let own = members.iter().map(|&q| StateId::new(q));
        let accepts = own.clone().any(|q| net.is_accepting(q)) || below.clone().any(|closure| closure.0);
        let gathered: usize = below.clone().map(|closure| closure.1.len()).sum();
        check_transitions(total + gathered, "removing the epsilon moves")?;
        pace.step(1 + gathered)?;
        let mut moves: Vec<Move> = below.flat_map(|closure| &closure.1).copied().collect();
        for mut step in own.clone().flat_map(|q| net.moves_from(q)).copied() {
            step.target = stand_in[step.target.index()];
            moves.push(step);
        }
        moves.sort();
        moves.dedup();
        total = total.saturating_add(moves.len().saturating_mul(own.filter(|&q| is_entered(q)).count()));
        check_transitions(total, "removing the epsilon moves")?;
        members.iter().for_each(|&q| component_of[q] = closures.len());
        closures.push((accepts, moves));
    }
    pace.reserve(total, "removing the epsilon moves")?;
    let mut builder = net.without_transitions();
    for state in net.states().filter(|&q| is_entered(q)) {
        let (accepts, moves) = &closures[component_of[state.index()]];
        pace.step(1 + moves.len())?;
        if *accepts {
            builder.accepting(state);
        }
        for step in moves {
            builder.add(step.leaving(state));
        }
    }
    Ok(builder.build())
}

/// The strongly connected components, each after those that it reaches.
fn components(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut found = Vec::new();
    let Ok(()) = components::search(
        successors.len(),
        |state| successors[state].iter().copied(),
        |event| {
            if let Event::Component(members) = event {
                found.push(members.iter().map(|&state| state as usize).collect());
            }
            Ok::<_, Infallible>(())
        },
    );
    found
}
