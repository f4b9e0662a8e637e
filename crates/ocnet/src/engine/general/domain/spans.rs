//! A sorted list of spans. It costs what a macrostate holds, whatever the net's size or the bound.

use std::hash::Hash;

use num_traits::{AsPrimitive, PrimInt};

use super::super::graph::{Effect, Graph};
use super::super::rule::{Counting, Refill, Rule, Span, normalise};
use super::{Batch, Domain, Keys, MOST_KEYS, Outgrown, weigh};
use crate::vector::{Block, Order};

pub(in super::super) struct Spans<'a, N> {
    graph: &'a Graph,
    exact: bool,
    refill: Refill,
    /// The top, or else the least value that does not fit.
    top: N,
    top_fits: bool,
    /// The least and the greatest value of each state, if they are not all 0 and the top.
    limits: Vec<(N, N)>,
    /// What a dense domain would take for each macrostate, and what this one has saved so far.
    dense_work: usize,
    saved: usize,
    trusted: Vec<Span>,
    /// Scratch space: the spans reached on each letter, and the letters that have some.
    reached: Vec<Vec<Span<N>>>,
    letters: Vec<u32>,
}

pub(in super::super) trait Value: PrimInt + Hash + Send + Into<i128> + 'static {
    /// Twice this still fits.
    const ROOM: i128;

    fn truncate(value: i128) -> Self;
}

impl Value for i32 {
    const ROOM: i128 = (1 << 30) - 1;

    #[inline]
    fn truncate(value: i128) -> Self {
        value.as_()
    }
}

impl Value for i128 {
    const ROOM: i128 = (1 << 126) - 1;

    #[inline]
    fn truncate(value: i128) -> Self {
        value
    }
}

impl<'a, N: Value> Spans<'a, N> {
    pub fn new(graph: &'a Graph, rule: &Rule, dense_work: usize) -> Result<Self, Outgrown> {
        if i128::from(graph.norm) > N::ROOM || rule.residues.is_some() && rule.top > N::ROOM {
            return Err(Outgrown::Width);
        }
        let limited = 0..rule.residues.map_or(0, |_| graph.states() as u32);
        let limits = limited.map(|state| rule.limits(state)).map(|(low, high)| (N::truncate(low), N::truncate(high)));
        Ok(Self {
            graph,
            exact: rule.counting == Counting::Exact,
            refill: rule.refill(),
            top: N::truncate(rule.top.min(N::ROOM)),
            top_fits: rule.top <= N::ROOM,
            limits: limits.collect(),
            dense_work,
            saved: dense_work.saturating_mul(4),
            trusted: Vec::new(),
            reached: vec![Vec::new(); graph.letters],
            letters: Vec::new(),
        })
    }

    fn admit(&self, spans: &[Span<N>]) -> Result<(), Outgrown> {
        if self.top_fits || spans.iter().all(|span| span.high < self.top) { Ok(()) } else { Err(Outgrown::Width) }
    }

    /// The lowest configuration of the macrostate that is known to accept every word.
    pub fn first_trusted(&self, spans: &[Span<N>]) -> Option<(u32, i128)> {
        spans.iter().find_map(|span| {
            let (low, high) = (span.low.into(), span.high.into());
            let next = self.trusted.partition_point(|other| (other.state, other.high) < (span.state, low));
            let other = self.trusted.get(next).filter(|other| other.state == span.state && other.low <= high)?;
            Some((span.state, other.low.max(low)))
        })
    }
}

impl<N: Value> Domain for Spans<'_, N> {
    type Cell = Span<N>;
    const NAME: &'static str = "spans";
    const ORDER: Order = Order::Bits;

    fn encode(&self, spans: &[Span]) -> Result<Vec<Span<N>>, Outgrown> {
        let narrow = |value: i128| N::truncate(value.min(self.top.into()));
        let spans: Vec<_> =
            spans.iter().map(|s| Span { state: s.state, low: narrow(s.low), high: narrow(s.high) }).collect();
        self.admit(&spans).map(|()| spans)
    }

    fn decode(&self, spans: &[Span<N>]) -> Vec<Span> {
        spans.iter().map(|span| Span { state: span.state, low: span.low.into(), high: span.high.into() }).collect()
    }

    fn successors(&mut self, spans: &[Span<N>], out: &mut Batch<Span<N>>) -> Result<usize, Outgrown> {
        // A run that passes a top that does not fit is not dead: it stops there, for `admit` to see.
        let lowest_dead = if self.top_fits { self.top + N::one() } else { N::max_value() };
        let mut work = 20;
        for span in spans {
            for (edge, effect) in self.graph.moves(span.state) {
                work += 16;
                let (low, high) = match effect {
                    Effect::Add(effect) => {
                        let effect = N::truncate(effect.into());
                        let low = if self.exact { (span.low + effect).max(N::zero()) } else { N::zero() };
                        (low, (span.high + effect).min(self.top))
                    }
                    Effect::Refill => match self.refill.lowest(N::zero(), self.top, || span.low.is_zero()) {
                        Some(low) => (low, self.top),
                        None => continue,
                    },
                };
                let (low, high) = match self.limits.get(edge.target as usize) {
                    None => (low, high),
                    Some(&(least, greatest)) if low.max(least) <= high.min(greatest) => {
                        (low.max(least), high.min(greatest))
                    }
                    Some(_) => continue,
                };
                if high >= N::zero() && low < lowest_dead {
                    let reached = &mut self.reached[edge.letter as usize];
                    if reached.is_empty() {
                        self.letters.push(edge.letter);
                    }
                    reached.push(Span { state: edge.target, low, high });
                }
            }
        }
        self.letters.sort_unstable();
        for letter in self.letters.drain(..) {
            let reached = &mut self.reached[letter as usize];
            normalise(reached);
            out.cells.append(reached);
            out.close(letter);
        }
        self.saved = self.saved.saturating_add(self.dense_work).checked_sub(work).ok_or(Outgrown::Density)?;
        self.admit(&out.cells).map(|()| work)
    }

    fn stay(&mut self) {
        self.dense_work = usize::MAX;
    }

    #[inline]
    fn accepts(&self, spans: &[Span<N>], goal: Option<i128>) -> bool {
        let holds = |span: &Span<N>| goal.is_none_or(|goal| span.low.into() <= goal && goal <= span.high.into());
        spans.iter().any(|span| self.graph.accepting[span.state as usize] && holds(span))
    }

    #[inline]
    fn is_below(&self, low: &[Span<N>], mut high: &[Span<N>]) -> bool {
        low.iter().all(|span| {
            high = &high[high.iter().take_while(|other| (other.state, other.high) < (span.state, span.high)).count()..];
            high.first().is_some_and(|other| other.state == span.state && other.low <= span.low)
        })
    }

    /// A bit for each state. Under a bound, also a bit for each configuration, as far as they go.
    fn sketch(&self, spans: &[Span<N>]) -> Block {
        let mut sketch = [0; 4];
        for span in spans {
            let hash = span.state.wrapping_mul(0x9e37_79b9);
            sketch[hash as usize >> 31] |= 1 << (hash >> 25 & 63);
            let (low, length): (i128, i128) = (span.low.into(), (span.high - span.low).into());
            let run = u64::MAX >> (63 - length.min(63));
            sketch[2 + (hash as usize >> 24 & 1)] |= run.rotate_left((hash >> 18).wrapping_add(low as u32));
        }
        sketch
    }

    /// The states, or under a bound the configurations. Two of those may share a key.
    fn keys(&self, spans: &[Span<N>]) -> Option<Keys> {
        let keys = spans.iter().flat_map(|span| {
            let values = if self.exact { span.low.into()..=span.high.into() } else { 0..=0i128 };
            values.map(|value| (value as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ u64::from(span.state))
        });
        Some(keys.take(MOST_KEYS).collect()).filter(|keys: &Keys| keys.len() < MOST_KEYS)
    }

    #[inline]
    fn weight(&self, spans: &[Span<N>]) -> u32 {
        let values = |sum: u128, span: &Span<N>| sum.saturating_add((span.high - span.low).into() as u128 + 1);
        weigh(spans.chunk_by(|a, b| a.state == b.state).count(), spans.iter().fold(0, values))
    }

    fn trust(&mut self, universal: &[Span]) {
        self.trusted.extend_from_slice(universal);
        normalise(&mut self.trusted);
    }

    fn is_trusted(&self, spans: &[Span<N>]) -> bool {
        self.first_trusted(spans).is_some()
    }
}
