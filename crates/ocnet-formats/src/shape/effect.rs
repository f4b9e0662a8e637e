//! What a transition does to the counter, and where the counter starts, as files say it.

use std::fmt;

use ocnet_core::{Letter, Net, NetBuilder, StateId, Transition};

use crate::Result;

/// How files say "to the capacity".
pub(crate) const FULL: &str = "full";

pub(crate) fn is_full(word: &str) -> bool {
    word.eq_ignore_ascii_case(FULL)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    Add(i64),
    Refill,
}

impl Effect {
    pub const NONE: Self = Self::Add(0);

    /// `+full`, or else what `number` makes of the text.
    pub fn parse(text: &str, number: fn(&str) -> Result<i64>) -> Result<Self> {
        let is_refill = is_full(text.strip_prefix('+').unwrap_or(text).trim_start());
        if is_refill { Ok(Self::Refill) } else { number(text).map(Self::Add) }
    }

    pub fn of(transition: Transition) -> Self {
        if transition.refill { Self::Refill } else { Self::Add(transition.effect) }
    }

    #[inline]
    pub fn on(self, source: StateId, letter: Letter, target: StateId) -> Transition {
        match self {
            Self::Add(effect) => Transition::new(source, letter, effect, target),
            Self::Refill => Transition::new_refill(source, letter, target),
        }
    }
}

impl fmt::Display for Effect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Add(effect) => write!(f, "{effect:+}"),
            Self::Refill => write!(f, "+{FULL}"),
        }
    }
}

/// Whether some transition of `net` changes the counter.
pub(crate) fn has_effects(net: &Net) -> bool {
    net.norm() != 0 || net.has_refills()
}

/// The initial counter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Counter {
    At(u128),
    Full,
}

impl Counter {
    /// `full`, or else what `number` makes of the text.
    pub fn parse(text: &str, number: impl Fn(&str) -> Result<u128>) -> Result<Self> {
        if is_full(text) { Ok(Self::Full) } else { number(text).map(Self::At) }
    }

    pub fn of(net: &Net) -> Self {
        if net.starts_full() { Self::Full } else { Self::At(net.counter()) }
    }

    pub fn set(self, builder: &mut NetBuilder) {
        match self {
            Self::At(counter) => builder.counter(counter),
            Self::Full => builder.start_full(),
        };
    }
}

impl fmt::Display for Counter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::At(counter) => counter.fmt(f),
            Self::Full => f.write_str(FULL),
        }
    }
}
