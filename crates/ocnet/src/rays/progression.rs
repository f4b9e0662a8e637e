//! Arithmetic progressions of lengths, and rays: progressions with a counter that changes linearly.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::graph::Measure;

/// `first`, `first + period`, … up to `last`, or for ever. It is never empty, and `last` is a member.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Progression {
    pub first: BigInt,
    pub period: u64,
    pub last: Option<BigInt>,
}

/// `number` modulo `modulus`, from 0 up.
pub(crate) fn residue(number: &BigInt, modulus: u64) -> u64 {
    match number.to_u64() {
        Some(small) => small % modulus,
        None => number.mod_floor(&modulus.into()).to_u64().expect("a residue is below its modulus"),
    }
}

/// The x with `factor·x ≡ 1` modulo `modulus`. The two must be coprime.
pub(super) fn inverse(factor: u64, modulus: u64) -> u64 {
    i128::from(factor).extended_gcd(&modulus.into()).x.rem_euclid(modulus.into()) as u64
}

pub(super) fn multiply(a: u64, b: u64, modulus: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(modulus)) as u64
}

impl Progression {
    pub fn endless(first: impl Into<BigInt>, period: u64) -> Self {
        Self { first: first.into(), period, last: None }
    }

    pub fn just(length: impl Into<BigInt>) -> Self {
        let first = length.into();
        Self { last: Some(first.clone()), first, period: 1 }
    }

    pub fn is_single(&self) -> bool {
        self.last.as_ref() == Some(&self.first)
    }

    pub fn contains(&self, length: &BigInt) -> bool {
        self.first <= *length
            && self.last.as_ref().is_none_or(|last| length <= last)
            && residue(length, self.period) == residue(&self.first, self.period)
    }

    pub fn includes(&self, other: &Self) -> bool {
        (other.period.is_multiple_of(self.period) || other.is_single())
            && self.contains(&other.first)
            && other.last.as_ref().map_or(self.last.is_none(), |last| self.contains(last))
    }

    /// The members from `limit` on.
    pub fn since(&self, limit: &BigInt) -> Option<Self> {
        let first =
            if *limit > self.first { limit + residue(&(&self.first - limit), self.period) } else { self.first.clone() };
        self.last.as_ref().is_none_or(|last| first <= *last).then(|| Self { first, ..self.clone() })
    }

    /// The members up to `limit`.
    pub fn until(&self, limit: &BigInt) -> Option<Self> {
        if self.last.as_ref().is_some_and(|last| last <= limit) {
            return Some(self.clone());
        }
        let last = || Some(limit - residue(&(limit - &self.first), self.period));
        (self.first <= *limit).then(|| Self { last: last(), ..self.clone() })
    }

    /// The members from the first of `other` to its last.
    pub fn within(&self, other: &Self) -> Option<Self> {
        let rest = self.since(&other.first)?;
        if let Some(last) = &other.last { rest.until(last) } else { Some(rest) }
    }

    /// The members whose index i has `at_first + i·change ≥ 0`.
    pub fn keep(&self, at_first: &BigInt, change: &BigInt) -> Option<Self> {
        match (at_first.is_negative(), change.is_negative()) {
            (false, false) => Some(self.clone()),
            (false, true) => self.until(&(&self.first - at_first / change * self.period)),
            (true, false) if !change.is_zero() => self.since(&(&self.first - at_first.div_floor(change) * self.period)),
            (true, _) => None,
        }
    }

    /// The indices at which this progression is in the residue class of `other`, as a modulus and
    /// the least of them.
    pub fn meeting(&self, other: &Self) -> Option<(u64, u64)> {
        let common = self.period.gcd(&other.period);
        let (distance, modulus) = (residue(&(&other.first - &self.first), other.period), other.period / common);
        let solve = || {
            if modulus == 1 { 0 } else { multiply(distance / common, inverse(self.period / common, modulus), modulus) }
        };
        distance.is_multiple_of(common).then(|| (modulus, solve()))
    }

    /// The least length in both.
    pub fn first_shared(&self, other: &Self) -> Option<BigInt> {
        let overlap = self.within(other)?;
        let length = BigInt::from(overlap.meeting(other)?.1) * self.period + &overlap.first;
        overlap.contains(&length).then_some(length)
    }
}

/// After the i-th of `lengths`, the counter is `counter + i·slope`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Ray {
    pub lengths: Progression,
    pub counter: BigInt,
    pub slope: BigInt,
}

impl Ray {
    pub fn flat(lengths: Progression, counter: BigInt) -> Self {
        Self { lengths, counter, slope: BigInt::ZERO }
    }

    /// The counter at one of the lengths.
    pub fn at(&self, length: &BigInt) -> BigInt {
        if self.slope.is_zero() || *length == self.lengths.first {
            return self.counter.clone();
        }
        (length - &self.lengths.first) / self.lengths.period * &self.slope + &self.counter
    }

    /// The ray on a stretch of its lengths.
    pub fn on(&self, lengths: Progression) -> Self {
        Self { counter: self.at(&lengths.first), lengths, slope: self.slope.clone() }
    }

    pub fn at_least(&self, floor: &BigInt) -> Option<Self> {
        Some(self.on(self.lengths.keep(&(&self.counter - floor), &self.slope)?))
    }

    pub fn at_most(&self, ceiling: &BigInt) -> Option<Self> {
        Some(self.on(self.lengths.keep(&(ceiling - &self.counter), &-&self.slope)?))
    }

    /// Where a path takes the points that can run it under `bound`.
    pub fn after(&self, path: &Measure, bound: Option<&BigInt>) -> Option<Self> {
        let mut ray = self.at_least(&path.summary.depth)?;
        if let Some(bound) = bound {
            ray = ray.at_most(&(bound - &path.summary.height))?;
        }
        ray.lengths.first += &path.length;
        ray.lengths.last.iter_mut().for_each(|last| *last += &path.length);
        ray.counter += &path.summary.effect;
        Some(ray)
    }

    /// How far this ray is above the line through `other`: at its first length, and what each of
    /// its periods adds. Both are multiplied by the period of `other`.
    pub fn lead(&self, other: &Self) -> (BigInt, BigInt) {
        let (own, theirs) = (&self.lengths, &other.lengths);
        let at_first = (&self.counter - &other.counter) * theirs.period - (&own.first - &theirs.first) * &other.slope;
        (at_first, &self.slope * theirs.period - &other.slope * own.period)
    }
}
