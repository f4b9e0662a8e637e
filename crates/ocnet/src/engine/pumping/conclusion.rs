//! From a proof that the search has found to an outcome: shortened, checked and explained.

use ocnet_core::Problem;
use ocnet_core::evidence::{Goal, Never};

use super::algebra::{Algebra, fixed_counter};
use super::explain::explain;
use super::interval::INFINITE;
use super::parts::PartId;
use crate::engine::Outcome;
use crate::work::budget::{Budget, Stop};
use crate::work::shares;

/// The outcome for a proof, which tracks low counters if it is `exact`. None if the checker
/// refuses it, as it does beyond its limits.
pub(super) fn conclude(
    problem: &Problem,
    goal: Goal,
    algebra: &mut Algebra,
    (sequence, exact): (&mut Vec<PartId>, bool),
    budget: &mut Budget,
) -> Result<Option<Outcome>, Stop> {
    let (cap, exact_below) = match fixed_counter(goal) {
        Some(counter) if exact => (counter, algebra.exact_below as u128),
        _ => (INFINITE, 0),
    };
    budget.within(shares::SHORTENING, |budget| shorten(algebra, sequence, cap, budget))?;
    let proof = algebra.parts.evidence(sequence, exact_below);
    let mut stop = None;
    let mut proceed = |work| budget.tick(work as usize).map_err(|why| stop = Some(why)).is_ok();
    if ocnet_check::pumping::check(problem, goal, &proof, &mut proceed).is_err() {
        return stop.map_or(Ok(None), Err);
    }
    let explanation = explain(algebra, goal, (algebra.initial(cap).net, sequence), budget)?;
    let pump = Some(algebra.parts.expression(sequence));
    Ok(Some(Outcome::Never { never: Never::Pumping(proof), pump, explanation }))
}

/// Leaves out the stretches that the proof does not need, long ones first.
fn shorten(algebra: &mut Algebra, sequence: &mut Vec<PartId>, cap: i128, budget: &mut Budget) -> Result<(), Stop> {
    let mut length = sequence.len().saturating_sub(1);
    while length > 0 {
        let mut start = 0;
        while start + length <= sequence.len() {
            let shorter = [&sequence[..start], &sequence[start + length..]].concat();
            budget.tick(50 + shorter.len())?;
            if algebra.proves(&shorter, cap, budget)? {
                *sequence = shorter;
            } else {
                start += length.div_ceil(4);
            }
        }
        length = if length > 4 { length / 2 + 1 } else { length - 1 };
    }
    Ok(())
}
