//! A short forward search before anything is set up.
//!
//! Reversing and trimming a large environment takes longer than many searches do. So the search
//! first runs on the problem as it was read, for about as long as the setting up and an easy yes would take.

use ocnet_core::evidence::Fails;
use ocnet_core::{Net, Problem, Setting};

use super::context::{Context, Shared};
use super::graph::{Direction, Graphs};
use super::probe::leader;
use super::side::Side;
use crate::engine::Outcome;
use crate::work::budget::{Budget, Stop};
use crate::work::shares;

/// Whether every word is accepted from `start`, if a glance tells.
pub(super) fn glance(
    problem: &Problem,
    shared: &Shared,
    start: Setting,
    shortest: bool,
    budget: &mut Budget,
) -> Result<Option<Outcome>, Stop> {
    let (net, Some(environment)) = (problem.net(), problem.environment()) else { return Ok(None) };
    let accepting = |net: &Net| net.states().filter(|&state| net.is_accepting(state)).count();
    let leads = || leader([net.initial().len() * environment.initial().len(), accepting(net) * accepting(environment)]);
    let is_forced = shared.tuning.eager || shared.tuning.backward == Some(true);
    if is_forced || shared.is_set_up() || leads() == Direction::Backward {
        return Ok(None);
    }
    let graphs = Graphs::raw(net, budget)?;
    let mut side = Side::new(Context::raw(problem, &graphs, shared), Direction::Forward, Some(start), shortest);
    let allowed = shares::GLANCE.of(net.transition_count() + environment.transition_count())
        + shares::GLANCE_AT_A_PLACE * environment.state_count() as u64;
    let mut ending = None;
    for _ in 0..shares::MOST_GLANCES {
        ending = budget.within(allowed, |budget| side.run(budget))?;
        let is_near_its_end = side.backlog().is_some_and(|backlog| backlog < shares::GLANCE_GOES_ON_BELOW);
        if ending.is_some() || !is_near_its_end {
            break;
        }
    }
    Ok(match ending {
        None => None,
        Some(Some(word)) => Some(Outcome::Fails(Fails::Word(word))),
        Some(None) => Some(Outcome::Holds(budget.certify.then(|| side.evidence(budget)).transpose()?)),
    })
}
