//! Jumping over the rounds of a loop that drains or fills a counter.
//!
//! If one round moved each value by a fixed amount, the next round is run on *lines*, values of
//! the form `at + k · slope`. Each comparison on the way holds for k up to some limit. If the
//! round moves the lines by their slopes, then it does so for every k up to the least such limit.
//! So the jump is exact: it lands on the macrostate that the repeated word really reaches.

use super::graph::{Effect, Graph};
use super::rule::{Counting, HUGE, Rule, Span};

/// How many steps back to look for two rounds of a loop.
pub(super) const HISTORY: usize = 96;
/// Fewer rounds are as quickly searched.
const WORTH_A_JUMP: i128 = 6;

/// `letters`, `rounds` times over.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Jump {
    pub letters: Vec<u32>,
    pub rounds: u128,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Line {
    at: i128,
    slope: i128,
}

impl Line {
    fn level(at: i128) -> Self {
        Self { at, slope: 0 }
    }

    fn plus(self, effect: i128) -> Self {
        Self { at: self.at + effect, ..self }
    }
}

/// The largest k for which every comparison so far comes out as it does for k = 0.
struct Horizon(i128);

impl Horizon {
    fn at_most(&mut self, a: Line, b: Line) -> bool {
        let (gap, rate) = (b.at - a.at, b.slope - a.slope);
        if gap >= 0 && rate < 0 {
            self.0 = self.0.min(gap / -rate);
        } else if gap < 0 && rate > 0 {
            self.0 = self.0.min((-gap - 1) / rate);
        }
        gap >= 0
    }

    fn sorted(&mut self, a: Line, b: Line) -> (Line, Line) {
        self.at_most(a.min(b), a.max(b));
        (a.min(b), a.max(b))
    }

    fn post(&mut self, graph: &Graph, rule: &Rule, spans: &[Span<Line>], letter: u32) -> Vec<Span<Line>> {
        let (zero, top) = (Line::level(0), Line::level(rule.top));
        let mut next = Vec::new();
        for span in spans {
            for (edge, effect) in graph.moves(span.state).filter(|(edge, _)| edge.letter == letter) {
                let Effect::Add(effect) = effect else {
                    let low = rule.refill().lowest(zero, top, || self.at_most(span.low, zero));
                    next.extend(low.map(|low| Span { state: edge.target, low, high: top }));
                    continue;
                };
                let high = span.high.plus(effect.into());
                let low = if rule.counting == Counting::Exact { span.low.plus(effect.into()) } else { zero };
                if self.at_most(zero, high) && self.at_most(low, top) {
                    // Forwards, a value must stay far from the top, which would cut it down.
                    if rule.top == HUGE && !self.at_most(high, Line::level(HUGE / 2)) {
                        self.0 = 0;
                    }
                    next.push(Span {
                        state: edge.target,
                        low: self.sorted(low, zero).1,
                        high: self.sorted(high, top).0,
                    });
                }
            }
        }
        next.sort_unstable_by(|a, b| (a.state, a.low, b.high).cmp(&(b.state, b.low, a.high)));
        next.dedup_by(|span, kept| {
            let touch = span.state == kept.state
                && self.at_most(kept.low, span.low)
                && self.at_most(span.low, kept.high.plus(1));
            if touch {
                kept.high = self.sorted(kept.high, span.high).1;
            }
            touch
        });
        next
    }
}

/// The first few p such that the trail, newest step first, begins with two equal rounds of p steps.
pub(super) fn periods<T: Eq>(trail: &[T]) -> impl Iterator<Item = usize> {
    (1..=trail.len() / 2).filter(|&p| trail[..p].iter().eq(&trail[p..2 * p])).take(4)
}

/// One round of `letters` led from `before` to `now`. Gives the furthest that further rounds go
/// in the same way.
pub(super) fn jump(
    graph: &Graph,
    rule: &Rule,
    before: &[Span],
    now: &[Span],
    letters: Vec<u32>,
    work: &mut usize,
) -> Option<(Jump, Vec<Span>)> {
    *work += 60 + 30 * now.len();
    if !before.iter().map(|span| span.state).eq(now.iter().map(|span| span.state)) {
        return None;
    }
    let line = |before, now| Line { at: now, slope: now - before };
    let lines = |(a, b): (&Span, &Span)| Span { state: b.state, low: line(a.low, b.low), high: line(a.high, b.high) };
    let start: Vec<_> = before.iter().zip(now).map(lines).collect();
    let (mut horizon, mut end) = (Horizon(HUGE), start.clone());
    for &letter in &letters {
        *work += 60 + end.iter().map(|span| 100 * graph.edges(span.state).len()).sum::<usize>() / graph.letters;
        end = horizon.post(graph, rule, &end, letter);
        if horizon.0 < WORTH_A_JUMP {
            return None;
        }
    }
    let moved = |line: Line| line.plus(line.slope);
    if !start.iter().map(|span| Span { low: moved(span.low), high: moved(span.high), ..*span }).eq(end) || before == now
    {
        return None;
    }
    let rounds = horizon.0 + 1;
    let value = |line: Line| line.at + rounds * line.slope;
    let landing = start.iter().map(|span| Span { state: span.state, low: value(span.low), high: value(span.high) });
    Some((Jump { letters, rounds: rounds as u128 }, landing.collect()))
}
