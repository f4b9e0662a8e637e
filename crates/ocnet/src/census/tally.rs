//! The counts of a census.

use std::ops::AddAssign;

use serde::Serialize;

use crate::options::Method;
use crate::verdict::{Answer, Question, Verdict};

/// The answers to one question.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Count {
    /// For a least value, the value was found.
    pub yes: u64,
    /// By any method.
    pub no: u64,
    /// A limit came first, even if only the least of the values that work was still missing.
    pub unknown: u64,
    /// Those of `no` that have a pumping proof.
    pub pumped: u64,
}

impl Count {
    fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

/// A question that a limit left open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Open {
    /// The number of the net in its family.
    pub index: u64,
    /// What was asked.
    pub question: Question,
    /// No smaller value works.
    pub at_least: Option<u128>,
    /// This value works.
    pub at_most: Option<u128>,
}

/// The answers for some nets. Tallies add up with `+=`.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Tally {
    /// The nets that were asked about.
    pub nets: u64,
    /// Those for which all three questions were settled.
    pub settled: u64,
    /// Is every word accepted?
    pub universal: Count,
    /// The least initial counter.
    pub min_counter: Count,
    /// The least bound. It is not asked if the census has a capacity.
    pub min_bound: Count,
    /// The least capacity, which is asked in its place.
    #[serde(skip_serializing_if = "Count::is_empty")]
    pub min_capacity: Count,
    /// The answers that the checker confirmed.
    pub verified: u64,
    /// The time for all the questions, summed over the threads.
    pub seconds: f64,
    /// The questions left open, by the numbers of their nets.
    pub open: Vec<Open>,
}

impl Tally {
    pub(super) fn record(&mut self, index: u64, verdict: &Verdict) {
        let &Verdict { question, at_least, at_most, .. } = verdict;
        let count = match question {
            Question::Universal => &mut self.universal,
            Question::MinCounter => &mut self.min_counter,
            Question::MinBound => &mut self.min_bound,
            Question::MinCapacity => &mut self.min_capacity,
        };
        match (verdict.answer, verdict.stopped) {
            (Answer::Yes, None) => count.yes += 1,
            (Answer::No, _) => {
                count.no += 1;
                count.pumped += u64::from(verdict.method == Method::Pumping);
            }
            _ => {
                count.unknown += 1;
                self.open.push(Open { index, question, at_least, at_most });
            }
        }
        self.seconds += verdict.seconds.solve;
    }
}

impl AddAssign for Count {
    fn add_assign(&mut self, other: Self) {
        self.yes += other.yes;
        self.no += other.no;
        self.unknown += other.unknown;
        self.pumped += other.pumped;
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.nets += other.nets;
        self.settled += other.settled;
        self.universal += other.universal;
        self.min_counter += other.min_counter;
        self.min_bound += other.min_bound;
        self.min_capacity += other.min_capacity;
        self.verified += other.verified;
        self.seconds += other.seconds;
        if !other.open.is_empty() {
            self.open.extend(other.open);
            self.open.sort_by_key(|open| open.index);
        }
    }
}
