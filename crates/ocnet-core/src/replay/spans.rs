//! Reading a word under a bound, with sets of counters held as strided intervals.
//!
//! Any set can be held at any stride, so the choice of one only saves room. To jump over a block,
//! its next rounds are run on [`Line`]s. If they move each line by its slope, then they do so for
//! every k up to the [`Horizon`], since each comparison on the way comes out the same.

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

use super::{Proceed, Stopped};
use crate::line::{Horizon, Line};
use crate::{Letter, Net, Piece, StateId, Word};

/// A set of more spans looks for a better stride, unless it has too many counters to list.
const FEW_SPANS: usize = 16;
const MOST_LISTED: i128 = 1 << 16;
/// The most letters in a round that is jumped over.
const LONGEST_ROUND: usize = 1 << 12;
/// Every period up to this many rounds is tried. A longer one is tried if no shorter one could be.
const SHORT_PERIOD: u64 = 48;
/// Fewer periods are as quickly stepped through.
const WORTH_A_JUMP: u64 = 8;
const WORK_PER_SPAN: u64 = 40;

/// A state with the counters from `low` to `high` that leave `residue` when divided by the stride.
/// Both ends do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Span {
    state: StateId,
    residue: i128,
    low: Line,
    high: Line,
}

#[derive(Clone, PartialEq, Eq)]
struct Set {
    stride: i128,
    spans: Vec<Span>,
}

impl Set {
    fn of(stride: i128, points: &[(StateId, i128)]) -> Self {
        let span = |&(state, counter): &(StateId, i128)| Span {
            state,
            residue: counter % stride,
            low: Line::level(counter),
            high: Line::level(counter),
        };
        Self::joined(stride, points.iter().map(span).collect(), &mut Horizon::default())
    }

    fn joined(stride: i128, mut spans: Vec<Span>, horizon: &mut Horizon) -> Self {
        spans.sort_unstable();
        spans.dedup_by(|next, kept| {
            let touch = (next.state, next.residue) == (kept.state, kept.residue)
                && horizon.at_most(kept.low, next.low)
                && horizon.at_most(next.low, kept.high.plus(stride));
            if touch {
                kept.high = horizon.max(kept.high, next.high);
            }
            touch
        });
        Self { stride, spans }
    }

    /// The same set, with the commonest gap between the counters of a state as its stride.
    fn restrided(&self) -> Option<Self> {
        let count = |span: &Span| (span.high.at - span.low.at) / self.stride + 1;
        self.spans.iter().try_fold(0, |sum, span| Some(sum + count(span)).filter(|&sum| sum <= MOST_LISTED))?;
        let listed = |&span: &Span| (0..count(&span)).map(move |i| (span.state, span.low.at + i * self.stride));
        let mut points: Vec<_> = self.spans.iter().flat_map(listed).collect();
        points.sort_unstable();
        points.dedup();
        let mut gaps: Vec<_> =
            points.windows(2).filter(|two| two[0].0 == two[1].0).map(|two| two[1].1 - two[0].1).collect();
        gaps.sort_unstable();
        let stride = gaps.chunk_by(PartialEq::eq).max_by_key(|equal| equal.len())?[0];
        Some(Self::of(stride, &points)).filter(|set| set.spans.len() < self.spans.len())
    }

    fn has_the_shape_of(&self, other: &Self) -> bool {
        let class = |span: &Span| (span.state, span.residue);
        self.stride == other.stride && self.spans.iter().map(class).eq(other.spans.iter().map(class))
    }

    fn with_ends(&self, end: impl Fn(Line) -> Line) -> Self {
        let spans = self.spans.iter().map(|span| Span { low: end(span.low), high: end(span.high), ..*span });
        Self { stride: self.stride, spans: spans.collect() }
    }
}

struct Reader<'a> {
    net: &'a Net,
    bound: i128,
    /// The size at which the set next looks for a better stride.
    crowded: usize,
    proceed: Proceed<'a>,
}

/// The `counter` is at most the `bound`, which has room to spare in an `i128`.
pub(super) fn accepts(
    net: &Net,
    word: &Word<Letter>,
    counter: u128,
    bound: u128,
    proceed: Proceed<'_>,
) -> Result<bool, Stopped> {
    let initial: Vec<_> = net.initial().iter().map(|&state| (state, counter as i128)).collect();
    let end = Reader { net, bound: bound as i128, crowded: FEW_SPANS, proceed }.read(Set::of(1, &initial), word)?;
    Ok(end.spans.iter().any(|span| net.is_accepting(span.state)))
}

impl Reader<'_> {
    fn step(&mut self, set: &Set, letter: Letter, horizon: &mut Horizon) -> Result<Set, Stopped> {
        let mut next = Vec::new();
        for span in &set.spans {
            for step in self.net.moves(span.state, letter) {
                let after =
                    |end: Line| if step.refill { Line::level(self.bound) } else { end.plus(step.effect.into()) };
                let (low, high) = (after(span.low), after(span.high));
                let residue = low.at.rem_euclid(set.stride);
                let (floor, top) =
                    (Line::level(residue), Line::level(self.bound - (self.bound - residue).rem_euclid(set.stride)));
                if floor <= top && horizon.at_most(floor, high) && horizon.at_most(low, top) {
                    next.push(Span {
                        state: step.target,
                        residue,
                        low: horizon.max(low, floor),
                        high: horizon.min(high, top),
                    });
                }
            }
        }
        let work = WORK_PER_SPAN * (1 + set.spans.len() + next.len()) as u64;
        (self.proceed)(work).then(|| Set::joined(set.stride, next, horizon)).ok_or(Stopped)
    }

    fn read(&mut self, mut now: Set, word: &Word<Letter>) -> Result<Set, Stopped> {
        for piece in word.pieces() {
            now = match piece {
                _ if now.spans.is_empty() => break,
                Piece::Letter(letter) => self.step(&now, *letter, &mut Horizon::default())?,
                Piece::Repeat(count, inner) => self.repeat(now, count.clone(), inner)?,
            };
            if now.spans.len() > self.crowded {
                self.crowded = 2 * now.spans.len();
                now = now.restrided().unwrap_or(now);
            }
        }
        Ok(now)
    }

    /// Compares each round with an anchor, which moves up ever more seldom (Brent's method).
    fn repeat(&mut self, mut now: Set, mut left: BigUint, word: &Word<Letter>) -> Result<Set, Stopped> {
        let (round, mut patience) = (word.expand(LONGEST_ROUND), 1u64);
        while !left.is_zero() {
            let (anchor, mut has_tried) = (now.clone(), false);
            patience = patience.saturating_mul(2);
            let periods_of_this_anchor = 1..patience;
            for period in periods_of_this_anchor {
                now = self.read(now, word)?;
                left -= 1u32;
                if now == anchor {
                    left %= period;
                }
                if left.is_zero() {
                    break;
                }
                let may_pay = left >= (WORTH_A_JUMP * period).into() && (period <= SHORT_PERIOD || !has_tried);
                let Some(round) = round.as_ref().filter(|_| may_pay && now.has_the_shape_of(&anchor)) else { continue };
                has_tried = true;
                let most = (&left / period).to_i128().unwrap_or(i128::MAX);
                if let Some((landing, periods)) = self.jump(&anchor, &now, round, period, most)? {
                    (now, patience) = (landing, 1);
                    left -= BigUint::from(periods.unsigned_abs()) * period;
                    break;
                }
            }
        }
        Ok(now)
    }

    /// `period` rounds led from `before` to `now`. Gives the furthest that `most` further periods go in
    /// the same way, and how many that takes.
    fn jump(
        &mut self,
        before: &Set,
        now: &Set,
        round: &[Letter],
        period: u64,
        most: i128,
    ) -> Result<Option<(Set, i128)>, Stopped> {
        let line = |before: Line, now: Line| Line::through(before.at, now.at);
        let lines = |(a, b): (&Span, &Span)| Span { low: line(a.low, b.low), high: line(a.high, b.high), ..*b };
        let start = Set { stride: now.stride, spans: before.spans.iter().zip(&now.spans).map(lines).collect() };
        let (mut horizon, mut end) = (Horizon::default(), start.clone());
        for &letter in (0..period).flat_map(|_| round) {
            end = self.step(&end, letter, &mut horizon)?;
            if horizon.last() < WORTH_A_JUMP.into() {
                return Ok(None);
            }
        }
        let periods = most.min(horizon.last() + 1);
        let landing = || (start.with_ends(|line| Line::level(line.value(periods))), periods);
        Ok((end == start.with_ends(Line::advanced)).then(landing))
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::super::{accepts_by_points, bounded, reach};
    use super::*;
    use crate::{Ceiling, NetBuilder, Setting};

    fn random_net(rng: &mut Rng) -> Net {
        let mut builder = NetBuilder::new();
        let states: Vec<_> = (0..rng.usize(1..4)).map(|q| builder.state(&format!("q{q}"))).collect();
        let (unit, shift) = (rng.i64(1..5), rng.i64(-1..=1));
        builder.initial(states[0]).accepting(states[rng.usize(..states.len())]);
        for letter in ["a", "b"].map(|name| builder.letter(name)) {
            for _ in 0..rng.usize(1..=3 * states.len()) {
                let (source, target) = (*rng.choice(&states).unwrap(), *rng.choice(&states).unwrap());
                _ = match rng.u8(..30) {
                    0 => builder.refill(source, letter, target),
                    1 => builder.transition(source, letter, rng.i64(-300..300), target),
                    _ => builder.transition(source, letter, unit * rng.i64(-2..=2) + shift, target),
                };
            }
        }
        builder.build()
    }

    fn random_word(rng: &mut Rng, depth: u32) -> Word<Letter> {
        let mut word = Word::new();
        for _ in 0..rng.usize(1..3) {
            match depth {
                0 => word.push(Letter::new(rng.usize(..2))),
                1 => word.push_repeat(rng.u32(..150), random_word(rng, 0)),
                _ => word.push_repeat(rng.u32(..3), random_word(rng, 1)),
            }
        }
        word
    }

    #[test]
    fn spans_hold_just_the_configurations_that_are_reached() {
        let mut strided = 0;
        for seed in 0..1500 {
            let rng = &mut Rng::with_seed(seed);
            let (net, depth, bound) = (&random_net(rng), rng.u32(1..3), rng.i128(0..400));
            let (word, counter) = (&random_word(rng, depth), rng.i128(0..=bound));
            let start = Some(Setting::new(counter as u128, Ceiling::Bound(bound as u128)));
            let written = &word.expand(usize::MAX).unwrap().into_iter().collect();
            let points = reach(net, written, start, &mut |_| true).unwrap();
            let points: Vec<_> =
                points.into_iter().map(|(state, counter)| (state, counter.to_i128().unwrap())).collect();
            let mut reader = Reader { net, bound, crowded: FEW_SPANS, proceed: &mut |_| true };
            let end = reader.read(Set::of(1, &[(StateId::new(0), counter)]), word).unwrap();
            assert!(
                Set::joined(end.stride, end.spans, &mut Horizon::default()) == Set::of(end.stride, &points),
                "seed {seed}"
            );
            strided += usize::from(end.stride > 1);
            let raced = bounded::accepts(net, word, counter as u128, bound as u128, &mut |_| true);
            assert_eq!(raced, accepts_by_points(net, written, start, &mut |_| true), "seed {seed}");
        }
        assert!(strided > 100, "{strided}");
    }
}
