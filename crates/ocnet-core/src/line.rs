//! Counters that move by a fixed amount in each round of a loop, for jumping over its rounds.

/// The value `at + k · slope` in round k.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Line {
    /// The value in round 0.
    pub at: i128,
    slope: i128,
}

impl Line {
    /// The same value in every round.
    pub fn level(at: i128) -> Self {
        Self { at, slope: 0 }
    }

    /// The line that is `now` in round 0, and was `before` one round earlier.
    pub fn through(before: i128, now: i128) -> Self {
        Self { at: now, slope: now - before }
    }

    /// The line that is `effect` higher in every round.
    pub fn plus(self, effect: i128) -> Self {
        Self { at: self.at + effect, ..self }
    }

    /// The same line, one round on.
    pub fn advanced(self) -> Self {
        self.plus(self.slope)
    }

    /// The value in round `k`.
    pub fn value(self, k: i128) -> i128 {
        self.at + k * self.slope
    }
}

/// Compares lines in round 0, and keeps the last round in which each answer so far is the same.
#[derive(Debug)]
pub struct Horizon(i128);

impl Default for Horizon {
    fn default() -> Self {
        Self(i128::MAX - 1)
    }
}

impl Horizon {
    /// That last round.
    pub fn last(&self) -> i128 {
        self.0
    }

    /// Whether `a` is at most `b`.
    pub fn at_most(&mut self, a: Line, b: Line) -> bool {
        let (gap, rate) = (b.at - a.at, b.slope - a.slope);
        if gap >= 0 && rate < 0 {
            self.0 = self.0.min(gap / -rate);
        } else if gap < 0 && rate > 0 {
            self.0 = self.0.min((-gap - 1) / rate);
        }
        gap >= 0
    }

    /// The lower line. Of two that start level, it is the one that stays lower.
    pub fn min(&mut self, a: Line, b: Line) -> Line {
        self.at_most(a.min(b), a.max(b));
        a.min(b)
    }

    /// The higher line.
    pub fn max(&mut self, a: Line, b: Line) -> Line {
        self.at_most(a.min(b), a.max(b));
        a.max(b)
    }
}
