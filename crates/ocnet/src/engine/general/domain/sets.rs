//! Sets of states, for plain automata: a sorted list while that is shorter than a bit set.

use super::super::graph::Graph;
use super::super::rule::Span;
use super::{Batch, Domain, Keys, MOST_KEYS, Outgrown, fold_into, ones, sketch_bits};
use crate::vector::{Block, Order, Vectors};

pub(in super::super) struct Sets<'a> {
    graph: &'a Graph,
    vectors: Vectors,
    /// The cells of a bit set. It is even, and every list is shorter.
    width: usize,
    accepting: Vec<u32>,
    trusted: Vec<u32>,
    /// Scratch space: letters and targets, to be sorted; and a bit set for each letter.
    pairs: Vec<u64>,
    bits: Vec<u32>,
}

#[inline]
fn has(bits: &[u32], state: u32) -> bool {
    bits[state as usize / 32] >> (state % 32) & 1 == 1
}

#[inline]
fn insert(bits: &mut [u32], state: u32) {
    bits[state as usize / 32] |= 1 << (state % 32);
}

#[inline]
fn words(bits: &[u32]) -> impl ExactSizeIterator<Item = u64> {
    bits.as_chunks().0.iter().map(|&[low, high]| u64::from(high) << 32 | u64::from(low))
}

#[inline]
fn for_each_member(bits: &[u32], mut visit: impl FnMut(u32)) {
    for (index, word) in words(bits).enumerate() {
        ones(word).for_each(|bit| visit((index as u32) << 6 | bit));
    }
}

impl<'a> Sets<'a> {
    pub fn new(graph: &'a Graph, vectors: Vectors) -> Self {
        let width = 2 * graph.states().div_ceil(64).max(1);
        let mut accepting = vec![0; width];
        (0..graph.states() as u32).filter(|&q| graph.accepting[q as usize]).for_each(|q| insert(&mut accepting, q));
        Self { graph, vectors, width, accepting, trusted: vec![0; width], pairs: Vec::new(), bits: Vec::new() }
    }

    #[inline]
    fn for_each(width: usize, set: &[u32], visit: impl FnMut(u32)) {
        if set.len() == width { for_each_member(set, visit) } else { set.iter().copied().for_each(visit) }
    }

    #[inline]
    fn len(&self, set: &[u32]) -> usize {
        if set.len() == self.width {
            self.vectors.run(|| words(set).map(|w| w.count_ones() as usize).sum())
        } else {
            set.len()
        }
    }

    #[inline]
    fn meets(&self, set: &[u32], bits: &[u32]) -> bool {
        if set.len() == self.width {
            words(set).zip(words(bits)).any(|(a, b)| a & b != 0)
        } else {
            set.iter().any(|&state| has(bits, state))
        }
    }

    /// Appends the set of these states, which are sorted and distinct.
    #[inline]
    fn append(&self, states: impl ExactSizeIterator<Item = u32>, out: &mut Vec<u32>) {
        if states.len() < self.width {
            return out.extend(states);
        }
        let start = out.len();
        out.resize(start + self.width, 0);
        states.for_each(|state| insert(&mut out[start..], state));
    }

    fn by_sorting(&mut self, set: &[u32], out: &mut Batch<u32>) -> usize {
        let (graph, pairs) = (self.graph, &mut self.pairs);
        pairs.clear();
        Self::for_each(self.width, set, |state| {
            pairs.extend(graph.edges(state).iter().map(|edge| u64::from(edge.letter) << 32 | u64::from(edge.target)));
        });
        let work = 20 + 10 * pairs.len();
        pairs.sort_unstable();
        pairs.dedup();
        for group in self.pairs.chunk_by(|a, b| a >> 32 == b >> 32) {
            self.append(group.iter().map(|&pair| pair as u32), &mut out.cells);
            out.close((group[0] >> 32) as u32);
        }
        work
    }

    fn by_marking(&mut self, set: &[u32], out: &mut Batch<u32>) -> usize {
        let (graph, width, bits) = (self.graph, self.width, &mut self.bits);
        bits.clear();
        bits.resize(graph.letters * width, 0);
        let mut work = 20 + bits.len() / 2;
        Self::for_each(width, set, |state| {
            let edges = graph.edges(state);
            work += 8 + edges.len();
            edges.iter().for_each(|edge| insert(&mut bits[edge.letter as usize * width..], edge.target));
        });
        for (letter, bits) in self.bits.chunks_exact(width).enumerate() {
            match self.len(bits) {
                0 => continue,
                len if len < width => for_each_member(bits, |state| out.cells.push(state)),
                _ => out.cells.extend_from_slice(bits),
            }
            out.close(letter as u32);
        }
        work + 2 * out.cells.len()
    }
}

impl Domain for Sets<'_> {
    type Cell = u32;
    const NAME: &'static str = "sets";
    const ORDER: Order = Order::Bits;

    fn encode(&self, spans: &[Span]) -> Result<Vec<u32>, Outgrown> {
        let mut set = Vec::new();
        self.append(spans.iter().map(|span| span.state), &mut set);
        Ok(set)
    }

    fn decode(&self, set: &[u32]) -> Vec<Span> {
        let mut spans = Vec::new();
        Self::for_each(self.width, set, |state| spans.push(Span { state, low: 0, high: 0 }));
        spans
    }

    fn successors(&mut self, set: &[u32], out: &mut Batch<u32>) -> Result<usize, Outgrown> {
        let edges = self.len(set) * self.graph.size() / self.graph.states().max(1);
        let sorting_is_cheaper = 8 * edges < self.graph.letters * self.width;
        Ok(if sorting_is_cheaper { self.by_sorting(set, out) } else { self.by_marking(set, out) })
    }

    #[inline]
    fn accepts(&self, set: &[u32], _: Option<i128>) -> bool {
        self.meets(set, &self.accepting)
    }

    #[inline]
    fn is_below(&self, low: &[u32], high: &[u32]) -> bool {
        if low.len() > high.len() {
            false
        } else if low.len() == self.width {
            self.vectors.is_below(Order::Bits, bytemuck::cast_slice(low), bytemuck::cast_slice(high))
        } else if high.len() == self.width {
            low.iter().all(|&state| has(high, state))
        } else {
            let mut rest = high.iter();
            low.iter().all(|state| rest.find(|&other| other >= state) == Some(state))
        }
    }

    fn sketch(&self, set: &[u32]) -> Block {
        if set.len() == self.width {
            return sketch_bits(words(set));
        }
        let mut sketch = [0; 4];
        for &state in set {
            let (index, word) = (state as usize / 64, 1 << (state % 64));
            if self.width <= 8 { sketch[index] |= word } else { fold_into(&mut sketch, index, word) }
        }
        sketch
    }

    fn keys(&self, set: &[u32]) -> Option<Keys> {
        (set.len() < self.width.min(MOST_KEYS)).then(|| set.iter().map(|&state| state.into()).collect())
    }

    #[inline]
    fn weight(&self, set: &[u32]) -> u32 {
        self.len(set) as u32
    }

    fn trust(&mut self, universal: &[Span]) {
        universal.iter().for_each(|span| insert(&mut self.trusted, span.state));
    }

    fn is_trusted(&self, set: &[u32]) -> bool {
        self.meets(set, &self.trusted)
    }
}
