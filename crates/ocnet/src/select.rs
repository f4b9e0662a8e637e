//! The selector: which method answers a query.

use crate::budget::Budget;
use crate::class::{Classifier, Pick};
use crate::engine::general::{General, Shared};
use crate::engine::{Bracket, Engine, Outcome, Query};
use crate::error::Halt;
use crate::{Error, Method, Problem, Verdict};

/// Enough to classify any net that a person would draw.
const FIRST_TURN: u64 = 200_000;

/// Runs the method that `method` asks for, and names it in `verdict`.
pub(crate) fn solve<'a>(
    (problem, shared): (&'a Problem, &Shared),
    classifier: &mut Classifier<'a>,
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
        // Classifying and searching take turns, so neither costs much more than the other.
        (Method::Auto, _) => {
            let mut turn = FIRST_TURN;
            loop {
                if let Some(pick) = budget.within(turn, |budget| classifier.pick(query, method, budget))? {
                    break pick;
                }
                if let Some(outcome) = budget.within(2 * turn, |budget| general.solve(bracket, budget))? {
                    return Ok(outcome);
                }
                turn *= 4;
            }
        }
        _ => match classifier.pick(query, method, budget)? {
            Pick::Outside(why) => return outside(why),
            pick => pick,
        },
    };
    match pick {
        Pick::Engine(mut engine) => {
            drop(general);
            bracket.announce(verdict, engine.method(), engine.reason());
            Ok(engine.solve(bracket, budget)?)
        }
        Pick::Outside(why) => {
            bracket.announce(verdict, general.method(), why);
            Ok(general.solve(bracket, budget)?)
        }
    }
}
