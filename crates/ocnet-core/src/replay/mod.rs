//! The plain semantics: the configurations that a word reaches.
//!
//! Letters are read one at a time. A `repeat` block is read by turns in two exact ways, until one
//! of them is done: by stepping, which notices when the configurations start to cycle, and by
//! repeated squaring of the block's paths. So a huge count is never written out. Under a bound the
//! configurations can be too many to list, so [`accepts`] has further ways.

mod bounded;
mod spans;
mod squaring;
mod stepping;
#[cfg(test)]
mod tests;

use num_bigint::{BigInt, BigUint};
use stepping::Stepper;

use crate::{Ceiling, Letter, Net, Number, Setting, StateId, Word};

/// The `proceed` callback asked to stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stopped;

/// Is told of the work done since its last call, and says whether to go on.
pub type Proceed<'a> = &'a mut dyn FnMut(u64) -> bool;

/// Numbers of fewer bits can be added a few times over in an `i128`.
const SMALL_BITS: u64 = 125;

/// The configurations in which runs on `word` end, in order.
///
/// Unless there is a bound, only the largest counter of each state is listed. With no `start`, effects
/// are ignored: these are the runs of the underlying automaton. With no ceiling, a refill gives all
/// that the word can take.
///
/// # Panics
/// If the word has a letter that the net lacks.
pub fn reach(
    net: &Net,
    word: &Word<Letter>,
    start: Option<Setting>,
    proceed: Proceed<'_>,
) -> Result<Vec<(StateId, BigUint)>, Stopped> {
    let Some(start) = start else { return Stepper::<i128>::new(net, None, proceed).reach(0, word) };
    let largest = word.len() * net.norm() + start.largest();
    if start.ceiling == Ceiling::None && net.has_refills() {
        let plenty = Ceiling::Capacity(BigInt::from(largest));
        Stepper::new(net, Some(plenty), proceed).reach(start.counter.into(), word)
    } else if largest.bits() < SMALL_BITS {
        Stepper::new(net, Some(start.ceiling.exact()), proceed).reach(i128::of(start.counter), word)
    } else {
        Stepper::new(net, Some(start.ceiling.exact()), proceed).reach(BigInt::of(start.counter), word)
    }
}

/// Goes on from configurations that [`reach`] gave with no ceiling, on a net with no refill.
pub fn resume(
    net: &Net,
    from: &[(StateId, BigUint)],
    word: &Word<Letter>,
    proceed: Proceed<'_>,
) -> Result<Vec<(StateId, BigUint)>, Stopped> {
    let from = from.iter().map(|(state, counter)| (*state, counter.clone().into())).collect();
    Stepper::<BigInt>::new(net, Some(Ceiling::None), proceed).resume(from, word)
}

/// Whether `word` has an accepting run. With no `start`, asks the underlying automaton.
pub fn accepts(net: &Net, word: &Word<Letter>, start: Option<Setting>, proceed: Proceed<'_>) -> Result<bool, Stopped> {
    match start {
        Some(Setting { counter, ceiling: Ceiling::Bound(bound) }) => {
            bounded::accepts(net, word, counter, bound, proceed)
        }
        _ => accepts_by_points(net, word, start, proceed),
    }
}

fn accepts_by_points(
    net: &Net,
    word: &Word<Letter>,
    start: Option<Setting>,
    proceed: Proceed<'_>,
) -> Result<bool, Stopped> {
    let reached = reach(net, word, start, proceed)?;
    Ok(reached.iter().any(|&(state, _)| net.is_accepting(state)))
}
