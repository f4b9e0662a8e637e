//! Paths with `repeat` blocks.

use num_bigint::BigInt;
use ocnet_core::{Ceiling, Piece, StateId, Summary, Transition, Word};

/// Where a path starts and ends, if it has a step and its steps join up.
pub(super) fn ends(steps: &Word<Transition>) -> Option<(StateId, StateId)> {
    let mut parts = steps.pieces().iter().map(|piece| match piece {
        Piece::Letter(t) => Some((t.source, t.target)),
        Piece::Repeat(_, cycle) => ends(cycle).filter(|(from, to)| from == to),
        _ => None,
    });
    let first = parts.next()??;
    parts.try_fold(first, |(first, last), part| part.filter(|&(from, _)| from == last).map(|(_, to)| (first, to)))
}

/// The summary of `steps`, unless no counter can run them. `change` gives a step's effect, and whether
/// it is a refill.
pub(crate) fn summary_of<S>(
    steps: &[Piece<S>],
    ceiling: &Ceiling<BigInt>,
    change: &dyn Fn(&S) -> (i64, bool),
) -> Option<Summary<BigInt>> {
    steps.iter().try_fold(Summary::empty(), |whole, piece| {
        let part = match piece {
            Piece::Letter(step) => {
                let (effect, refill) = change(step);
                Summary::step(ceiling, effect, refill)
            }
            Piece::Repeat(count, lap) => {
                summary_of(lap.pieces(), ceiling, change)?.times(&count.clone().into(), ceiling)?
            }
            _ => return None,
        };
        whole.then(&part, ceiling)
    })
}
