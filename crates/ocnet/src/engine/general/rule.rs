//! What the numbers in a macrostate mean, in each direction.
//!
//! Forwards, a *value* is a counter. Backwards, it is the distance of a counter from the `top`,
//! so an effect is added in both directions, and with no bound a larger value is better in both.

use ocnet_core::Start;

use super::graph::{Direction, Graph};

/// Values stay below this, so adding an effect never overflows.
pub(super) const HUGE: i128 = 1 << 125;

/// The configurations of one state with the values `low..=high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Span<N = i128> {
    pub state: u32,
    pub low: N,
    pub high: N,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Counting {
    /// Effects are ignored, and every value is 0.
    Plain,
    /// A value stands for all smaller ones too. A value above the top is cut down to it.
    Monotone,
    /// Under a bound a larger counter is not better. A value above the top ends the run.
    Exact,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Rule {
    pub direction: Direction,
    pub counting: Counting,
    /// The bound; or backwards, the cap on needs; or else [`HUGE`].
    pub top: i128,
    /// The initial counter.
    pub counter: i128,
}

impl Rule {
    /// With no `start`, the rule of the underlying automaton. Backwards and with no bound, a need
    /// above `cap` counts as infinite, which can only lose runs.
    pub fn new(graph: &Graph, direction: Direction, start: Option<Start>, cap: i128) -> Self {
        let counter = start.map_or(0, |start| start.counter as i128);
        let bound = start.and_then(|start| start.bound).map(|bound| bound as i128);
        let plain = start.is_none() || graph.norm == 0 && bound.is_none_or(|bound| counter <= bound);
        let (counting, top) = match (bound, direction) {
            _ if plain => (Counting::Plain, 0),
            (Some(bound), _) => (Counting::Exact, bound),
            (None, Direction::Forward) => (Counting::Monotone, HUGE),
            (None, Direction::Backward) => (Counting::Monotone, cap),
        };
        Self { direction, counting, top, counter }
    }

    /// Whether a word that the search finds rejected may in truth be accepted.
    pub fn is_capped(&self) -> bool {
        self.counting == Counting::Monotone && self.direction == Direction::Backward
    }

    /// The macrostate of the empty word.
    pub fn initial(&self, graph: &Graph) -> Vec<Span> {
        let (low, high) = match (self.counting, self.direction) {
            (Counting::Plain, _) | (_, Direction::Backward) => (0, self.top),
            (Counting::Monotone, Direction::Forward) => (0, self.counter),
            (Counting::Exact, Direction::Forward) => (self.counter, self.counter),
        };
        graph.initial.iter().filter(|_| high <= self.top).map(|&state| Span { state, low, high }).collect()
    }

    /// The value that an accepting state must hold, unless any will do. It may be out of reach.
    pub fn goal(&self) -> Option<i128> {
        match (self.counting, self.direction) {
            (Counting::Plain, _) | (_, Direction::Forward) => None,
            (Counting::Monotone, Direction::Backward) => Some((self.top - self.counter).max(0)),
            (Counting::Exact, Direction::Backward) => Some(self.top - self.counter),
        }
    }

    /// The counters that a span stands for. With no bound, only the one that decides.
    pub fn counters(&self, span: Span) -> Span {
        let (low, high) = match (self.counting, self.direction) {
            (Counting::Plain, _) => (self.counter, self.counter),
            (Counting::Monotone, Direction::Forward) => (span.high, span.high),
            (Counting::Monotone, Direction::Backward) => (self.top - span.high, self.top - span.high),
            (Counting::Exact, Direction::Forward) => (span.low, span.high),
            (Counting::Exact, Direction::Backward) => (self.top - span.high, self.top - span.low),
        };
        Span { state: span.state, low, high }
    }
}

/// Sorts spans and joins those that touch.
pub(super) fn normalise<N: num_traits::PrimInt>(spans: &mut Vec<Span<N>>) {
    spans.sort_unstable_by_key(|span| (span.state, span.low));
    spans.dedup_by(|next, kept| {
        let touch = next.state == kept.state && next.low - N::one() <= kept.high;
        if touch {
            kept.high = kept.high.max(next.high);
        }
        touch
    });
}
