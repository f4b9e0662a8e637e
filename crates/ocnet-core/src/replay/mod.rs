//! The plain semantics: the configurations that a word reaches.
//!
//! Letters are read one at a time. A `repeat` block is read by turns in two exact ways, until one
//! of them is done: by stepping, which notices when the configurations start to cycle, and by
//! repeated squaring of the block's paths. So a huge count is never written out.

mod squaring;
mod stepping;

use num_bigint::{BigInt, BigUint};
use num_traits::Signed;

use crate::{Letter, Net, Start, StateId, Word};
use stepping::Stepper;

/// The `proceed` callback asked to stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stopped;

/// Is told of the work done since its last call, and says whether to go on.
pub type Proceed<'a> = &'a mut dyn FnMut(u64) -> bool;

/// The exact integers that counters are kept in.
trait Number: Clone + Ord + Signed + From<i64> + TryFrom<u128> + Into<BigInt> {}
impl Number for i128 {}
impl Number for BigInt {}

/// The configurations in which runs on `word` end, in order.
///
/// With no bound, only the largest counter of each state is listed. With no `start`, effects are
/// ignored: these are the runs of the underlying automaton.
///
/// # Panics
/// If the word has a letter that the net lacks.
pub fn reach(
    net: &Net,
    word: &Word<Letter>,
    start: Option<Start>,
    proceed: Proceed<'_>,
) -> Result<Vec<(StateId, BigUint)>, Stopped> {
    let largest =
        start.map_or(BigUint::ZERO, |start| word.len() * net.norm() + start.counter.max(start.bound.unwrap_or(0)));
    if largest.bits() < 125 {
        Stepper::<i128>::new(net, start, proceed).reach(word)
    } else {
        Stepper::<BigInt>::new(net, start, proceed).reach(word)
    }
}

/// Goes on from configurations that [`reach`] gave with no bound.
pub fn resume(
    net: &Net,
    from: &[(StateId, BigUint)],
    word: &Word<Letter>,
    proceed: Proceed<'_>,
) -> Result<Vec<(StateId, BigUint)>, Stopped> {
    let from = from.iter().map(|(state, counter)| (*state, counter.clone().into())).collect();
    Stepper::<BigInt>::new(net, Some(Start::new(0, None)), proceed).resume(from, word)
}

/// Whether `word` has an accepting run. With no `start`, asks the underlying automaton.
pub fn accepts(net: &Net, word: &Word<Letter>, start: Option<Start>, proceed: Proceed<'_>) -> Result<bool, Stopped> {
    let reached = reach(net, word, start, proceed)?;
    Ok(reached.iter().any(|&(state, _)| net.is_accepting(state)))
}
