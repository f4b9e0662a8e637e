//! The ways to store a macrostate. The search is written once, over any of them.
//!
//! | Domain | Counting | Suits |
//! | --- | --- | --- |
//! | [`Sets`] | plain | every automaton |
//! | [`Lanes`] | monotone | small nets, and large ones whose macrostates hold many states |
//! | [`Rows`] | exact | bounds that the macrostates fill well |
//! | [`Spans`] | both | sparse macrostates, and values of any size |

mod lanes;
mod rows;
mod sets;
mod spans;

use std::hash::Hash;

pub(super) use lanes::Lanes;
pub(super) use rows::Rows;
pub(super) use sets::Sets;
pub(super) use spans::Spans;

use super::rule::Span;
use crate::vector::{Block, Order};

/// A macrostate with more keys than this is not small.
const MOST_KEYS: usize = 64;

pub(super) type Keys = smallvec::SmallVec<[u64; 16]>;

/// The domain no longer suits the search, which starts again in another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outgrown {
    /// A value does not fit.
    Width,
    /// A dense domain would be smaller.
    Density,
}

/// A macrostate is a slice of cells, and equal macrostates have equal cells.
pub(super) trait Domain: Send {
    type Cell: Copy + Eq + Hash + Send;
    const NAME: &'static str;
    const ORDER: Order;

    /// `spans` are sorted and do not touch.
    fn encode(&self, spans: &[Span]) -> Result<Vec<Self::Cell>, Outgrown>;

    fn decode(&self, macrostate: &[Self::Cell]) -> Vec<Span>;

    /// Adds the successors, in the order of their letters. Empty ones may be left out.
    /// Returns the work done.
    fn successors(&mut self, macrostate: &[Self::Cell], out: &mut Batch<Self::Cell>) -> Result<usize, Outgrown>;

    /// Never again asks to give way to a denser domain.
    fn stay(&mut self) {}

    /// Whether an accepting state holds the value `goal`, or any value if there is no goal.
    fn accepts(&self, macrostate: &[Self::Cell], goal: Option<i128>) -> bool;

    /// Whether `high` has all that `low` has, so that it accepts every word that `low` accepts.
    fn is_below(&self, low: &[Self::Cell], high: &[Self::Cell]) -> bool;

    /// A block that grows with the macrostate, in [`Self::ORDER`].
    fn sketch(&self, macrostate: &[Self::Cell]) -> Block;

    /// The keys of a small macrostate. Any below it is small too, and has no other keys.
    fn keys(&self, _macrostate: &[Self::Cell]) -> Option<Keys> {
        None
    }

    /// A number that grows with the macrostate. Light ones are searched first.
    fn weight(&self, macrostate: &[Self::Cell]) -> u32;

    /// Takes note of the configurations that are known to accept every word.
    fn trust(&mut self, universal: &[Span]);

    /// Whether the macrostate holds one of them.
    fn is_trusted(&self, macrostate: &[Self::Cell]) -> bool;
}

/// A domain whose macrostates all have one length, and which can read one letter at a time.
pub(super) trait Dense: Domain {
    /// Overwrites `out` with the successor, and returns the work done.
    fn post(&mut self, macrostate: &[Self::Cell], letter: usize, out: &mut [Self::Cell]) -> Result<usize, Outgrown>;

    fn join(a: Self::Cell, b: Self::Cell) -> Self::Cell;

    fn meet(a: Self::Cell, b: Self::Cell) -> Self::Cell;
}

/// [`Domain::successors`] for a dense domain.
fn each_letter<D: Dense>(
    domain: &mut D,
    letters: usize,
    macrostate: &[D::Cell],
    out: &mut Batch<D::Cell>,
) -> Result<usize, Outgrown> {
    let mut work = 0;
    for letter in 0..letters {
        let start = out.cells.len();
        out.cells.extend_from_slice(macrostate);
        work += domain.post(macrostate, letter, &mut out.cells[start..])?;
        out.close(letter as u32);
    }
    Ok(work)
}

/// The successors of one macrostate.
#[derive(Debug)]
pub(super) struct Batch<C> {
    cells: Vec<C>,
    ends: Vec<(u32, usize)>,
}

impl<C> Default for Batch<C> {
    fn default() -> Self {
        Self { cells: Vec::new(), ends: Vec::new() }
    }
}

impl<C> Batch<C> {
    pub fn clear(&mut self) {
        self.cells.clear();
        self.ends.clear();
    }

    /// The cells added since the last call are the successor on `letter`.
    #[inline]
    fn close(&mut self, letter: u32) {
        self.ends.push((letter, self.cells.len()));
    }

    pub fn iter(&self) -> impl Iterator<Item = (u32, &[C])> {
        let mut start = 0;
        self.ends.iter().map(move |&(letter, end)| (letter, &self.cells[std::mem::replace(&mut start, end)..end]))
    }
}

/// Adds word `index` of a long bit set to a sketch. Folding all words together tells small sets
/// apart and fills up on large ones, so the quarters of the sketch take ever fewer of the words.
#[inline]
fn fold_into(sketch: &mut Block, index: usize, word: u64) {
    let hash = (index as u32).wrapping_mul(0x9e37_79b9);
    let word = word.rotate_left(hash >> 8);
    let sample = |one_in: u32| word & u64::from(hash < u32::MAX / one_in).wrapping_neg();
    *sketch = [sketch[0] | word, sketch[1] | sample(4), sketch[2] | sample(16), sketch[3] | sample(128)];
}

/// The sketch of a bit set. Up to 256 bits are their own sketch.
#[inline(always)]
fn sketch_bits(words: impl ExactSizeIterator<Item = u64>) -> Block {
    let mut sketch = [0; 4];
    if words.len() <= 4 {
        words.enumerate().for_each(|(index, word)| sketch[index] = word);
    } else {
        words.enumerate().for_each(|(index, word)| fold_into(&mut sketch, index, word));
    }
    sketch
}

/// The positions of the set bits.
#[inline]
fn ones(mut word: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros());
        word &= word.wrapping_sub(1);
        bit
    })
}

/// A weight that counts states first and their values second.
#[inline]
fn weigh(states: usize, values: u128) -> u32 {
    // The bits of a float rise with it, so its top bits serve as a fine logarithm.
    let scale = |number: u64| (number as f32).to_bits() >> 15;
    scale(states as u64) << 16 | scale(u64::try_from(values).unwrap_or(u64::MAX))
}
