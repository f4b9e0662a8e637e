//! Arithmetic progressions of lengths, trees that cover them, and rays.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use ocnet_core::Net;
use ocnet_core::evidence::one_letter::Cover;

use crate::{Checked, Refusal, require};

/// These keep the numbers and the memory in proportion to the certificate.
const MOST_BITS: u64 = 1024;
const DEEPEST_TREE: usize = 4096;
const MOST_MODULUS_BITS: u64 = 1 << 16;
const MOST_ENVIRONMENT_WORK: usize = 1 << 22;

/// `first`, `first + step`, … up to `last` at most, or for ever. The step is positive.
#[derive(Clone)]
pub(crate) struct Lengths {
    pub first: BigInt,
    pub step: BigInt,
    pub last: Option<BigInt>,
}

impl Lengths {
    pub fn just(length: BigInt) -> Self {
        Self { first: length.clone(), step: 1.into(), last: Some(length) }
    }

    pub fn is_empty(&self) -> bool {
        self.last.as_ref().is_some_and(|last| *last < self.first)
    }

    /// Whether `length` is in the residue class of the members.
    pub fn is_congruent(&self, length: &BigInt) -> bool {
        (length - &self.first).is_multiple_of(&self.step)
    }

    pub fn contains(&self, length: &BigInt) -> bool {
        self.first <= *length && self.last.as_ref().is_none_or(|last| length <= last) && self.is_congruent(length)
    }

    /// The largest member, if there is one.
    pub fn end(&self) -> Option<BigInt> {
        self.last.as_ref().map(|last| last - (last - &self.first).mod_floor(&self.step))
    }

    pub fn includes(&self, other: &Self) -> bool {
        let end = other.end();
        self.contains(&other.first)
            && end.as_ref().map_or(self.last.is_none(), |end| self.contains(end))
            && (end.as_ref() == Some(&other.first) || other.step.is_multiple_of(&self.step))
    }

    pub fn until(&self, limit: BigInt) -> Self {
        Self { last: Some(self.last.clone().map_or(limit.clone(), |last| last.min(limit))), ..self.clone() }
    }

    pub fn since(&self, limit: &BigInt) -> Self {
        let skipped = (limit - &self.first).div_ceil(&self.step).max(BigInt::ZERO);
        Self { first: &self.first + skipped * &self.step, ..self.clone() }
    }

    /// Reads one tree from `nodes`, and asks `holds` whether each leaf's set holds its lengths.
    pub fn cover(self, nodes: &mut std::slice::Iter<Cover>, holds: impl Fn(usize, &Self) -> bool) -> Checked {
        // Lengths still to cover, how many more hands were dealt after them, and how far apart.
        let mut open = vec![(self, 0, BigInt::ZERO)];
        while let Some((lengths, more, gap)) = open.pop() {
            require!(
                open.len() < DEEPEST_TREE && lengths.step.bits() < MOST_MODULUS_BITS,
                "a covering tree is too deep"
            );
            if lengths.is_empty() {
                continue;
            }
            if more > 0 {
                open.push((Self { first: &lengths.first + &gap, ..lengths.clone() }, more - 1, gap));
            }
            let missed = || {
                Refusal::unproved(format!("the length {:.60} is not shown to be covered", lengths.first.to_string()))
            };
            match nodes.next().ok_or_else(missed)? {
                &Cover::By(set) if holds(set as usize, &lengths) => {}
                Cover::Cut(at) => {
                    open.extend([lengths.since(&at.0), lengths.until(&at.0 - 1)].map(|half| (half, 0, BigInt::ZERO)));
                }
                &Cover::Deal(hands @ 2..) => {
                    open.push((Self { step: &lengths.step * hands, ..lengths.clone() }, hands - 1, lengths.step));
                }
                _ => return Err(missed()),
            }
        }
        Ok(())
    }
}

pub(super) fn small(number: &BigInt) -> Checked<BigInt> {
    require!(number.bits() <= MOST_BITS, "a number has more than {MOST_BITS} bits");
    Ok(number.clone())
}

/// The lengths that the environment accepts. Its sets of states repeat from some length on.
pub(super) fn that_count(environment: Option<&Net>) -> Checked<Vec<Lengths>> {
    let Some(environment) = environment else {
        return Ok(vec![Lengths { first: 0.into(), step: 1.into(), last: None }]);
    };
    let mut now: BTreeSet<_> = environment.initial().iter().copied().collect();
    let (mut seen, mut accepted, mut work) = (BTreeMap::new(), Vec::new(), 0);
    while !seen.contains_key(&now) {
        work += 1 + now.len();
        require!(work < MOST_ENVIRONMENT_WORK, "the environment takes too long to repeat itself");
        accepted.extend(now.iter().any(|&state| environment.is_accepting(state)).then_some(seen.len()));
        let next = now.iter().flat_map(|&state| environment.moves_from(state)).map(|m| m.target).collect();
        seen.insert(std::mem::replace(&mut now, next), seen.len());
    }
    let (stem, period) = (seen[&now], seen.len() - seen[&now]);
    let lengths = |n: usize| Lengths { first: n.into(), step: period.into(), last: (n < stem).then(|| n.into()) };
    Ok(accepted.into_iter().map(lengths).collect())
}

/// A counter for each of some lengths. Each step from one length to the next adds `slope`.
#[derive(Clone)]
pub(super) struct Ray {
    pub lengths: Lengths,
    pub counter: BigInt,
    pub slope: BigInt,
}

impl Ray {
    pub fn point(length: BigInt, counter: BigInt) -> Self {
        Self { lengths: Lengths::just(length), counter, slope: BigInt::ZERO }
    }

    /// The counter at one of the lengths.
    pub fn at(&self, length: &BigInt) -> BigInt {
        &self.counter + (length - &self.lengths.first) / &self.lengths.step * &self.slope
    }

    /// The part where `sign·counter ≥ limit`.
    fn keep(self, sign: i8, limit: BigInt) -> Self {
        let (spare, slope, Lengths { first, step, .. }) =
            (&self.counter * sign - limit, &self.slope * sign, &self.lengths);
        let lengths = match (spare.is_negative(), slope.is_positive()) {
            (true, true) => self.lengths.since(&(first - spare.div_floor(&slope) * step)),
            (true, false) => self.lengths.until(first - 1),
            (false, _) if slope.is_positive() || slope.is_zero() => return self,
            (false, _) => self.lengths.until(first + spare / -slope * step),
        };
        Self { counter: self.at(&lengths.first), lengths, slope: self.slope }
    }

    pub fn at_least(self, floor: BigInt) -> Self {
        self.keep(1, floor)
    }

    pub fn at_most(self, ceiling: Option<BigInt>) -> Self {
        if let Some(ceiling) = ceiling { self.keep(-1, -ceiling) } else { self }
    }

    /// Each point so many letters later, with `effect` added.
    pub fn shifted(&self, letters: &BigInt, effect: &BigInt) -> Self {
        let Lengths { first, step, last } = &self.lengths;
        let lengths = Lengths { first: first + letters, step: step.clone(), last: last.as_ref().map(|n| n + letters) };
        Self { lengths, counter: &self.counter + effect, slope: self.slope.clone() }
    }
}
