//! Jumping over the rounds of a loop that drains or fills a counter.
//!
//! If one round moved each value by a fixed amount, the next round is run on *lines*, values of
//! the form `at + k · slope`. Each comparison on the way holds for k up to some limit. If the
//! round moves the lines by their slopes, then it does so for every k up to the least such limit.
//! So the jump is exact: it lands on the macrostate that the repeated word really reaches.

use ocnet_core::line::{Horizon, Line};

use super::graph::Effect;
use super::rule::{Counting, HUGE, Span};
use super::search::Task;

/// How many steps back most tries look for two rounds of a loop.
const HISTORY: usize = 96;
/// A far try looks twice as far, one in this many twice as far again, and so on.
const FURTHER_EVERY: usize = 4;
const MOST_DOUBLINGS: u32 = 6;
/// Fewer rounds are as quickly searched.
const WORTH_A_JUMP: i128 = 6;

/// Where on the way to a node a try looks for a loop.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    /// The last steps that it passes over. Beside a long loop lie many side branches, and most nodes are on those.
    pub skipped: usize,
    pub steps: usize,
}

impl Reach {
    pub const NEAR: Self = Self { skipped: 0, steps: HISTORY };

    /// The reach of the far try with this number.
    pub fn far(number: usize) -> Self {
        let steps = HISTORY << (1 + number.trailing_zeros() / FURTHER_EVERY.ilog2()).min(MOST_DOUBLINGS);
        Self { skipped: steps / 4, steps }
    }
}

/// `letters`, `rounds` times over.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Jump {
    pub letters: Vec<u32>,
    pub rounds: u128,
}

/// The successor of `spans` on a class of letters, unless a value comes too close to having no limit.
fn post(task: &Task, spans: &[Span<Line>], class: u32, horizon: &mut Horizon) -> Option<Vec<Span<Line>>> {
    let (Task { graph, rule, .. }, mut next) = (task, Vec::new());
    for span in spans {
        for (edge, effect) in graph.moves(span.state).filter(|(edge, _)| edge.letter == class) {
            let (state, (floor, top)) = (edge.target, rule.limits(edge.target));
            let (floor, top) = (Line::level(floor), Line::level(top));
            let Effect::Add(effect) = effect else {
                let low = rule.refill().lowest(floor, top, || horizon.at_most(span.low, floor));
                next.extend(low.map(|low| Span { state, low, high: top }));
                continue;
            };
            let high = span.high.plus(effect.into());
            let low = if rule.counting == Counting::Exact { span.low.plus(effect.into()) } else { floor };
            if floor <= top && horizon.at_most(floor, high) && horizon.at_most(low, top) {
                // With no ceiling, a value must stay far from the top, which would cut it down.
                if rule.top == HUGE && !horizon.at_most(high, Line::level(HUGE / 2)) {
                    return None;
                }
                next.push(Span { state, low: horizon.max(low, floor), high: horizon.min(high, top) });
            }
        }
    }
    next.sort_unstable_by(|a, b| (a.state, a.low, b.high).cmp(&(b.state, b.low, a.high)));
    next.dedup_by(|span, kept| {
        let touch = span.state == kept.state
            && horizon.at_most(kept.low, span.low)
            && horizon.at_most(span.low, kept.high.plus(1));
        if touch {
            kept.high = horizon.max(kept.high, span.high);
        }
        touch
    });
    Some(next)
}

/// The first few p above `shorter` such that the trail, newest step first, begins with two equal rounds of p steps.
pub(super) fn periods<T: Eq>(trail: &[T], shorter: usize) -> impl Iterator<Item = usize> {
    (shorter + 1..=trail.len() / 2).filter(|&p| trail[..p].iter().eq(&trail[p..2 * p])).take(4)
}

/// One round of `letters` led from `before` to `now`. Gives the furthest that further rounds go
/// in the same way.
pub(super) fn jump(
    task: &Task,
    before: &[Span],
    now: &[Span],
    letters: Vec<u32>,
    work: &mut usize,
) -> Option<(Jump, Vec<Span>)> {
    *work += 60 + 30 * now.len();
    if !before.iter().map(|span| span.state).eq(now.iter().map(|span| span.state)) {
        return None;
    }
    let (graph, line) = (task.graph, Line::through);
    let lines = |(a, b): (&Span, &Span)| Span { state: b.state, low: line(a.low, b.low), high: line(a.high, b.high) };
    let start: Vec<_> = before.iter().zip(now).map(lines).collect();
    let (mut horizon, mut end) = (Horizon::default(), start.clone());
    for &letter in &letters {
        *work += 60 + end.iter().map(|span| 100 * graph.edges(span.state).len()).sum::<usize>() / graph.letters;
        end = post(task, &end, task.graphs.alphabet().class(letter), &mut horizon)?;
        if horizon.last() < WORTH_A_JUMP {
            return None;
        }
    }
    let moved = Line::advanced;
    if !start.iter().map(|span| Span { low: moved(span.low), high: moved(span.high), ..*span }).eq(end) || before == now
    {
        return None;
    }
    let rounds = horizon.last() + 1;
    let value = |line: Line| line.value(rounds);
    let landing = start.iter().map(|span| Span { state: span.state, low: value(span.low), high: value(span.high) });
    Some((Jump { letters, rounds: rounds as u128 }, landing.collect()))
}
