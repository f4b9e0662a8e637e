//! What the numbers in a macrostate mean, in each direction.
//!
//! Forwards, a *value* is a counter. Backwards, it is the distance of a counter from the `top`,
//! so an effect is added in both directions, and with no bound a larger value is better in both.
//!
//! A capacity needs nothing more. Forwards it is the top, which cuts a value down. Backwards it
//! limits the top, so that a larger need is infinite. In both directions a refill gives the top.
//!
//! A search starts *narrow*. Under a bound, it keeps to a window of counters around the initial
//! one. Backwards and with no bound, it takes a need above a cap to be infinite. Both only lose
//! runs, so `yes` stands. A rejected word is replayed, and if it is accepted the rule is widened.

use ocnet_core::{Ceiling, Setting, StateId};

use super::graph::{Direction, Graph, Graphs};
use super::stride::Residues;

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

/// What a refill makes of the values of a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Refill {
    /// Any value gives all values.
    Fills,
    /// Forwards under a bound, any value gives the top alone.
    GivesTop,
    /// Backwards under a bound, the value 0, which stands for the bound, gives all values.
    FillsFromZero,
    /// The bound lies outside the window.
    IsLost,
}

impl Refill {
    /// The lowest value that it gives, up to the `top`, if it gives any. `from_zero` says whether the
    /// state has the value 0.
    #[inline]
    pub fn lowest<N>(self, zero: N, top: N, from_zero: impl FnOnce() -> bool) -> Option<N> {
        match self {
            Refill::Fills => Some(zero),
            Refill::GivesTop => Some(top),
            Refill::FillsFromZero => from_zero().then_some(zero),
            Refill::IsLost => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Rule<'a> {
    pub direction: Direction,
    pub counting: Counting,
    /// The largest value: the size of the window, the cap on needs, the capacity, or else [`HUGE`].
    pub top: i128,
    /// The counter at the foot of the window.
    pub floor: i128,
    pub start: Setting,
    /// What the states stand for, if values count strides. Then there is no window.
    pub residues: Option<&'a Residues>,
}

impl<'a> Rule<'a> {
    /// With no `start`, the rule of the underlying automaton.
    pub fn new(graphs: &'a Graphs, direction: Direction, start: Option<Setting>) -> Self {
        let (graph, residues) = (graphs.net(direction), graphs.residues());
        let (plain, start) = (start.is_none(), start.unwrap_or(Setting::new(0, Ceiling::None)));
        let norm = i128::from(graph.norm);
        let (counting, top) = match (start.ceiling, direction) {
            _ if start.first().is_none() => (Counting::Exact, 0),
            _ if residues.is_some() => (Counting::Exact, HUGE),
            _ if plain || norm == 0 && !graph.has_refills() => (Counting::Plain, 0),
            // With small effects, a row of the first window is one word.
            (Ceiling::Bound(_), _) => (Counting::Exact, (63 - norm).max(4 * norm)),
            (Ceiling::None | Ceiling::Capacity(_), Direction::Forward) => (Counting::Monotone, HUGE),
            (Ceiling::None | Ceiling::Capacity(_), Direction::Backward) => (Counting::Monotone, 4 * norm),
        };
        Self { direction, counting, top, floor: 0, start, residues }.with_top(top)
    }

    /// The top beyond which no run is won.
    fn highest_top(&self) -> i128 {
        self.start.ceiling.top().map_or(HUGE, |&top| top as i128 / self.stride())
    }

    fn stride(&self) -> i128 {
        self.residues.map_or(1, |residues| residues.stride.into())
    }

    /// The least and the greatest value of a state. In strides, the last may pass the bound.
    pub fn limits(&self, state: u32) -> (i128, i128) {
        let passes = self.residues.zip(self.start.ceiling.bound()).is_some_and(|(residues, bound)| {
            u128::from(residues.nodes[state as usize].1) > bound % u128::from(residues.stride)
        });
        match self.direction {
            Direction::Forward => (0, self.top - i128::from(passes)),
            Direction::Backward => (passes.into(), self.top),
        }
    }

    fn with_top(self, top: i128) -> Self {
        let top = top.min(self.highest_top());
        let floor = match self.counting {
            Counting::Plain | Counting::Monotone => 0,
            Counting::Exact => {
                (self.start.counter as i128 / self.stride() - top / 2).clamp(0, self.highest_top() - top)
            }
        };
        Self { top, floor, ..self }
    }

    /// Whether runs may be lost, so that a word that looks rejected is in truth accepted.
    pub fn is_narrow(&self) -> bool {
        self.counting != Counting::Plain && self.top < self.highest_top()
    }

    pub fn refill(&self) -> Refill {
        match (self.counting, self.direction) {
            (Counting::Plain | Counting::Monotone, _) => Refill::Fills,
            (Counting::Exact, _) if self.floor + self.top < self.highest_top() => Refill::IsLost,
            (Counting::Exact, Direction::Forward) => Refill::GivesTop,
            (Counting::Exact, Direction::Backward) => Refill::FillsFromZero,
        }
    }

    /// The rule that loses fewer runs. Its window contains this one.
    pub fn widened(self) -> Self {
        self.with_top((if self.top < 512 { 2 } else { 8 } * self.top.min(HUGE / 16)).max(self.top + 1))
    }

    /// The rule that loses no run.
    pub fn widest(self) -> Self {
        self.with_top(HUGE)
    }

    /// The initial counter, measured from the foot of the window.
    fn counter(&self) -> i128 {
        self.start.first().unwrap_or(self.start.counter) as i128 / self.stride() - self.floor
    }

    /// The macrostate of the empty word.
    pub fn initial(&self, graph: &Graph) -> Vec<Span> {
        let (low, high) = match (self.counting, self.direction) {
            (Counting::Plain, _) | (_, Direction::Backward) => (0, self.top),
            (Counting::Monotone, Direction::Forward) => (0, self.counter()),
            (Counting::Exact, Direction::Forward) => (self.counter(), self.counter()),
        };
        let spans = graph.initial.iter().map(|&state| Span { state, low: low.max(self.limits(state).0), high });
        spans.filter(|span| span.low <= high && high <= self.top).collect()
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
        let (state, residue) = self.residues.map_or((span.state, 0), |residues| residues.nodes[span.state as usize]);
        let counter = |value| (self.floor + value) * self.stride() + i128::from(residue);
        Span { state, low: counter(low), high: counter(high) }
    }

    /// A macrostate as evidence lists it.
    pub fn listed(&self, spans: &[Span]) -> Vec<(StateId, u128, u128)> {
        let counters = spans.iter().map(|&span| self.counters(span));
        counters.map(|span| (StateId::new(span.state as usize), span.low as u128, span.high as u128)).collect()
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
