//! The selector: which method answers a query.
//!
//! Left to itself, it lets the general search take turns with classifying, and then with a class
//! method that proves slow. So no net costs much more than the better of the two would.

use ocnet_core::Problem;

use super::Halt;
use super::pick::{Pick, Picker};
use crate::engine::general::{General, Shared};
use crate::engine::{Bracket, Engine, Outcome, Query};
use crate::error::Error;
use crate::options::Method;
use crate::verdict::{Stopped, Verdict};
use crate::work::budget::{Budget, Stop};

/// Enough to classify any net that a person would draw.
const FIRST_TURN: u64 = 200_000;
/// A problem with no more transitions is classified before it is searched.
const SMALL: u64 = 400;
/// The work after which a class method counts as slow: so much, and so much for each transition.
/// A method whose cost can grow with the counter gets a 25th of it.
const SLOW: (u64, u64) = (500_000_000, 2000);

/// Runs the method that `method` asks for, and names it in `verdict`.
pub(super) fn solve<'a>(
    (problem, shared): (&'a Problem, &Shared),
    picker: &mut Picker<'a>,
    (query, method): (Query, Method),
    verdict: &mut Verdict,
    bracket: &mut Bracket,
    budget: &mut Budget,
) -> Result<Outcome, Halt> {
    let outside = |why| Err(Error::OutsideClass { method, why }.into());
    let mut general = General::new(problem, shared, query, method != Method::Antichain);
    match method {
        Method::Auto => {
            bracket.announce(verdict, general.method(), "the search ended before the net's class was known".into())
        }
        forced => bracket.announce(verdict, forced, general.reason()),
    }
    let pick = match (method, query) {
        (Method::Pumping, Query::Universal { .. }) => {
            return outside("it proves that no counter or bound works, and universality has both fixed".into());
        }
        (Method::Antichain | Method::Pumping, _) => Pick::Outside(general.reason()),
        (Method::Auto, _) => {
            let (mut turn, mut searching) = (FIRST_TURN, head_start(problem, picker, query));
            loop {
                if searching > 0
                    && let Some(outcome) = budget.within(searching, |budget| general.solve(bracket, budget))?
                {
                    return Ok(outcome);
                }
                turn = turn.max(searching / 2);
                if let Some(pick) = budget.within(turn, |budget| picker.pick(query, method, budget))? {
                    break pick;
                }
                (turn, searching) = (turn.saturating_mul(4), turn.saturating_mul(2));
            }
        }
        _ => match picker.pick(query, method, budget)? {
            Pick::Outside(why) => return outside(why),
            pick => pick,
        },
    };
    match pick {
        // Where the search can help the one-letter method, that method calls it.
        Pick::Engine(engine) if method == Method::Auto && engine.method() != Method::OneLetter => {
            let turn = (SLOW.0 + SLOW.1 * size(problem)) / if picker.picked_by_counter() { 25 } else { 1 };
            Ok(race(engine, general, turn, (verdict, bracket), budget)?)
        }
        Pick::Engine(mut engine) => {
            bracket.announce(verdict, engine.method(), engine.reason());
            Ok(engine.solve(bracket, budget)?)
        }
        Pick::Outside(why) => {
            bracket.announce(verdict, general.method(), why);
            Ok(general.solve(bracket, budget)?)
        }
    }
}

fn size(problem: &Problem) -> u64 {
    (problem.net().transition_count() + problem.environment().map_or(0, |own| own.transition_count())) as u64
}

/// The work that the search may do before any classifying.
///
/// It stops at the first rejected word, where a class method first trims the net and builds its whole
/// product with the environment. On plain automata, for which it is tuned, it seldom loses.
fn head_start(problem: &Problem, picker: &Picker, query: Query) -> u64 {
    let (net, size, assumed) = (problem.net(), size(problem), problem.environment().is_some());
    if size <= SMALL || net.letter_count() == 1 || !assumed && picker.classifier.is_plainly_deterministic() {
        return 0;
    }
    match query {
        _ if net.norm() == 0 => 8_000_000 + 2000 * size,
        Query::Universal { start, .. } if assumed || start.bound.is_some() => 1_000_000 + 100 * size,
        _ => 0,
    }
}

/// The class method starts afresh in each turn. If one of the two runs out of memory, the other goes on.
fn race(
    mut engine: Box<dyn Engine + '_>,
    mut general: General,
    mut turn: u64,
    (verdict, bracket): (&mut Verdict, &mut Bracket),
    budget: &mut Budget,
) -> Result<Outcome, Stop> {
    const FULL: Stop = Stop::Limit(Stopped::Memory);
    bracket.announce(verdict, engine.method(), engine.reason());
    let outcome = loop {
        match budget.within(turn, |budget| engine.solve(bracket, budget)) {
            Ok(Some(outcome)) => return Ok(outcome),
            Ok(None) => {}
            Err(FULL) => break general.solve(bracket, budget)?,
            Err(stop) => return Err(stop),
        }
        match budget.within(turn / 2, |budget| general.solve(bracket, budget)) {
            Ok(Some(outcome)) => break outcome,
            Ok(None) => turn = turn.saturating_mul(4),
            Err(FULL) => {
                drop(general);
                return engine.solve(bracket, budget);
            }
            Err(stop) => return Err(stop),
        }
    };
    bracket.announce(verdict, general.method(), format!("{}, but the search ended first", engine.reason()));
    Ok(outcome)
}
