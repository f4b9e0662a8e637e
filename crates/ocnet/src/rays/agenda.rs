//! The rays that wait to be taken up, in the order on which the simulation's end depends.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use num_bigint::BigInt;
use num_traits::Zero;

use super::origins::Runs;
use super::progression::Ray;
use super::rules::Rules;

/// Early before late, then high before low, then by what the ray promises.
///
/// A ray that goes round a cycle step by step meets the ray of that cycle's laps at every lap. If the
/// one that promises less won these ties, the other would wait for ever.
pub(super) struct Agenda {
    heap: BinaryHeap<Entry>,
    /// Where runs die at the bound, the flattest ray promises most. Elsewhere the steepest does.
    flattest_first: bool,
}

struct Entry {
    runs: Box<Runs>,
    flattest_first: bool,
}

impl Agenda {
    pub fn new(rules: &Rules) -> Self {
        Self { heap: BinaryHeap::new(), flattest_first: rules.swings.is_some() }
    }

    pub fn push(&mut self, runs: impl Into<Box<Runs>>) {
        self.heap.push(Entry { runs: runs.into(), flattest_first: self.flattest_first });
    }

    pub fn pop(&mut self) -> Option<Box<Runs>> {
        self.heap.pop().map(|entry| entry.runs)
    }

    /// The first length of the next ray.
    pub fn next_length(&self) -> Option<&BigInt> {
        self.heap.peek().map(|entry| &entry.runs.ray.lengths.first)
    }

    /// Empties the agenda, in no order.
    pub fn take(&mut self) -> impl Iterator<Item = Box<Runs>> + use<> {
        std::mem::take(&mut self.heap).into_iter().map(|entry| entry.runs)
    }
}

impl Entry {
    /// Compares what the two rays add to the counter for each letter.
    fn by_rate(&self, own: &Ray, theirs: &Ray) -> Ordering {
        if own.lengths.is_single() || own.slope.is_zero() && theirs.slope.is_zero() {
            return Ordering::Equal;
        }
        let (own, theirs) = (&own.slope * theirs.lengths.period, &theirs.slope * own.lengths.period);
        if self.flattest_first { theirs.magnitude().cmp(own.magnitude()) } else { own.cmp(&theirs) }
    }
}

impl Ord for Entry {
    fn cmp(&self, other: &Self) -> Ordering {
        let (own, theirs) = (&self.runs.ray, &other.runs.ray);
        let (own_end, their_end) = (&own.lengths.last, &theirs.lengths.last);
        (theirs.lengths.first.cmp(&own.lengths.first))
            .then_with(|| own.counter.cmp(&theirs.counter))
            .then_with(|| theirs.lengths.is_single().cmp(&own.lengths.is_single()))
            .then_with(|| self.by_rate(own, theirs))
            .then_with(|| (own_end.is_none(), own_end).cmp(&(their_end.is_none(), their_end)))
            .then_with(|| theirs.lengths.period.cmp(&own.lengths.period))
    }
}

impl PartialOrd for Entry {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Entry {}
