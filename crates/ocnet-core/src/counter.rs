//! What a transition does to the counter, under each kind of ceiling.

use std::fmt;

use num_bigint::BigInt;
use num_traits::Signed;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Start;

/// The exact integers that counters are kept in. Whoever picks `i128` must know that no sum overflows.
pub trait Number: Clone + Ord + Signed + From<i64> + TryFrom<u128> + Into<BigInt> {
    /// `value`, which the type was chosen to fit.
    fn of(value: u128) -> Self {
        Self::try_from(value).ok().expect("the number type was chosen to fit")
    }
}

impl Number for i128 {}
impl Number for BigInt {}

/// What happens at the top of the counter.
///
/// It is exhaustive on purpose: a new ceiling must fail to compile wherever it is not handled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ceiling<N = u128> {
    /// The counter may grow without end.
    None,
    /// The paper's bound, a wall: a run that would pass it dies.
    Bound(N),
    /// The size of a store: a gain that does not fit is lost.
    Capacity(N),
}

/// Why a transition cannot be taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blocked {
    /// The counter would go below zero.
    BelowZero,
    /// The counter would pass the bound.
    AboveBound,
}

impl<N> Ceiling<N> {
    /// The largest counter, which is what a refill gives.
    pub fn top(&self) -> Option<&N> {
        match self {
            Ceiling::None => None,
            Ceiling::Bound(top) | Ceiling::Capacity(top) => Some(top),
        }
    }

    /// Whether a larger counter can do all that a smaller one can.
    pub fn is_monotone(&self) -> bool {
        match self {
            Ceiling::None | Ceiling::Capacity(_) => true,
            Ceiling::Bound(_) => false,
        }
    }
}

impl Ceiling {
    /// The same ceiling in the type that counters are kept in.
    pub fn exact<N: Number>(self) -> Ceiling<N> {
        match self {
            Ceiling::None => Ceiling::None,
            Ceiling::Bound(bound) => Ceiling::Bound(N::of(bound)),
            Ceiling::Capacity(capacity) => Ceiling::Capacity(N::of(capacity)),
        }
    }

    /// The bound, if this is one.
    pub fn bound(self) -> Option<u128> {
        if let Ceiling::Bound(bound) = self { Some(bound) } else { None }
    }

    /// The capacity, if this is one.
    pub fn capacity(self) -> Option<u128> {
        if let Ceiling::Capacity(capacity) = self { Some(capacity) } else { None }
    }
}

impl<N: Number> Ceiling<N> {
    /// What a run holds when it is given `counter`, at its start or by a transition.
    #[inline]
    pub fn admit(&self, counter: N) -> Result<N, Blocked> {
        match self {
            _ if counter.is_negative() => Err(Blocked::BelowZero),
            Ceiling::Bound(bound) if counter > *bound => Err(Blocked::AboveBound),
            Ceiling::Capacity(capacity) if counter > *capacity => Ok(capacity.clone()),
            Ceiling::None | Ceiling::Bound(_) | Ceiling::Capacity(_) => Ok(counter),
        }
    }

    /// The counter after one transition. A refill needs a top to fill to; with none, it does nothing.
    #[inline]
    pub fn step(&self, counter: &N, effect: i64, refill: bool) -> Result<N, Blocked> {
        match self.top() {
            Some(top) if refill => Ok(top.clone()),
            _ => self.admit(counter.clone() + N::from(effect)),
        }
    }
}

/// The initial counter of every run, and its ceiling.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(into = "StoredSetting", try_from = "StoredSetting")]
pub struct Setting {
    /// The initial counter. Above a bound no run starts, and above a capacity the rest is lost.
    pub counter: u128,
    /// The ceiling.
    pub ceiling: Ceiling,
}

impl Setting {
    /// Runs from `counter` under `ceiling`.
    pub fn new(counter: u128, ceiling: Ceiling) -> Self {
        Self { counter, ceiling }
    }

    /// The counter that the runs really start with, if they start.
    pub fn first(self) -> Option<u128> {
        match self.ceiling {
            Ceiling::None => Some(self.counter),
            Ceiling::Bound(bound) => (self.counter <= bound).then_some(self.counter),
            Ceiling::Capacity(capacity) => Some(self.counter.min(capacity)),
        }
    }

    /// The larger of the counter and the ceiling.
    pub fn largest(self) -> u128 {
        self.ceiling.top().map_or(self.counter, |&top| top.max(self.counter))
    }

    /// The same, if the paper covers it. The methods for its classes take nothing else.
    pub fn paper(self) -> Option<Start> {
        match self.ceiling {
            Ceiling::None => Some(Start::new(self.counter, None)),
            Ceiling::Bound(bound) => Some(Start::new(self.counter, Some(bound))),
            Ceiling::Capacity(_) => None,
        }
    }
}

impl From<Start> for Setting {
    fn from(start: Start) -> Self {
        Self::new(start.counter, start.bound.map_or(Ceiling::None, Ceiling::Bound))
    }
}

/// "from counter 2 under bound 5".
impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "from counter {}", self.counter)?;
        match self.ceiling {
            Ceiling::None => Ok(()),
            Ceiling::Bound(bound) => write!(f, " under bound {bound}"),
            Ceiling::Capacity(capacity) => write!(f, " with capacity {capacity}"),
        }
    }
}

/// The initial counter of every run, and a bound or a capacity, if any.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct StoredSetting {
    /// The initial counter. It counts towards the bound.
    counter: u128,
    /// The largest counter that a run may hold.
    bound: Option<u128>,
    /// The counter above which gains are lost.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    capacity: Option<u128>,
}

impl From<Setting> for StoredSetting {
    fn from(Setting { counter, ceiling }: Setting) -> Self {
        Self { counter, bound: ceiling.bound(), capacity: ceiling.capacity() }
    }
}

impl TryFrom<StoredSetting> for Setting {
    type Error = &'static str;

    fn try_from(StoredSetting { counter, bound, capacity }: StoredSetting) -> Result<Self, Self::Error> {
        match (bound, capacity) {
            (_, None) => Ok(Start::new(counter, bound).into()),
            (None, Some(capacity)) => Ok(Self::new(counter, Ceiling::Capacity(capacity))),
            (Some(_), Some(_)) => Err("a claim has a bound or a capacity, not both"),
        }
    }
}
