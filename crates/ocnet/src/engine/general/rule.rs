//! What the numbers in a macrostate mean, in each direction.
//!
//! Forwards, a *value* is a counter. Backwards, it is the distance of a counter from the `top`,
//! so an effect is added in both directions, and with no bound a larger value is better in both.
//!
//! A search starts *narrow*. Under a bound, it keeps to a window of counters around the initial
//! one. Backwards and with no bound, it takes a need above a cap to be infinite. Both only lose
//! runs, so `yes` stands. A rejected word is replayed, and if it is accepted the rule is widened.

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Rule {
    pub direction: Direction,
    pub counting: Counting,
    /// The largest value: the size of the window, or the cap on needs, or else [`HUGE`].
    pub top: i128,
    /// The counter at the foot of the window.
    pub floor: i128,
    pub start: Start,
}

impl Rule {
    /// With no `start`, the rule of the underlying automaton.
    pub fn new(graph: &Graph, direction: Direction, start: Option<Start>) -> Self {
        let (plain, start) = (start.is_none(), start.unwrap_or(Start::new(0, None)));
        let norm = i128::from(graph.norm);
        let (counting, top) = match (start.bound, direction) {
            (Some(bound), _) if start.counter > bound => (Counting::Exact, 0),
            _ if plain || norm == 0 => (Counting::Plain, 0),
            // With small effects, a row of the first window is one word.
            (Some(_), _) => (Counting::Exact, (63 - norm).max(4 * norm)),
            (None, Direction::Forward) => (Counting::Monotone, HUGE),
            (None, Direction::Backward) => (Counting::Monotone, 4 * norm),
        };
        Self { direction, counting, top, floor: 0, start }.with_top(top)
    }

    fn with_top(self, top: i128) -> Self {
        let Some(bound) = self.start.bound.filter(|_| self.counting == Counting::Exact) else {
            return Self { top, ..self };
        };
        let top = top.min(bound as i128);
        Self { top, floor: (self.start.counter as i128 - top / 2).clamp(0, bound as i128 - top), ..self }
    }

    /// Whether runs may be lost, so that a word that looks rejected is in truth accepted.
    pub fn is_narrow(&self) -> bool {
        match self.counting {
            Counting::Plain => false,
            Counting::Monotone => self.direction == Direction::Backward,
            Counting::Exact => self.start.bound.is_some_and(|bound| self.top < bound as i128),
        }
    }

    /// The rule that loses fewer runs. Its window contains this one.
    pub fn widened(self) -> Self {
        self.with_top((if self.top < 512 { 2 } else { 8 } * self.top.min(HUGE / 16)).max(self.top + 1))
    }

    /// The initial counter, measured from the foot of the window.
    fn counter(&self) -> i128 {
        self.start.counter as i128 - self.floor
    }

    /// The macrostate of the empty word.
    pub fn initial(&self, graph: &Graph) -> Vec<Span> {
        let (low, high) = match (self.counting, self.direction) {
            (Counting::Plain, _) | (_, Direction::Backward) => (0, self.top),
            (Counting::Monotone, Direction::Forward) => (0, self.counter()),
            (Counting::Exact, Direction::Forward) => (self.counter(), self.counter()),
        };
        graph.initial.iter().filter(|_| high <= self.top).map(|&state| Span { state, low, high }).collect()
    }

    /// The value that an accepting state must hold, unless any will do. It may be out of reach.
    pub fn goal(&self) -> Option<i128> {
        match (self.counting, self.direction) {
            (Counting::Plain, _) | (_, Direction::Forward) => None,
            (Counting::Monotone, Direction::Backward) => Some((self.top - self.counter()).max(0)),
            (Counting::Exact, Direction::Backward) => Some(self.top - self.counter()),
        }
    }

    /// The counters that a span stands for. With no bound, only the one that decides.
    pub fn counters(&self, span: Span) -> Span {
        let (low, high) = match (self.counting, self.direction) {
            (Counting::Plain, _) => (self.counter(), self.counter()),
            (Counting::Monotone, Direction::Forward) => (span.high, span.high),
            (Counting::Monotone, Direction::Backward) => (self.top - span.high, self.top - span.high),
            (Counting::Exact, Direction::Forward) => (span.low, span.high),
            (Counting::Exact, Direction::Backward) => (self.top - span.high, self.top - span.low),
        };
        Span { state: span.state, low: self.floor + low, high: self.floor + high }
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
