//! The length, effect, depth and height of a compressed path.

use num_bigint::BigInt;
use num_traits::Zero;
use ocnet_core::{Piece, Transition, Word};

/// A path runs from counter c when `depth ≤ c` and `c + height` respects the bound.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Summary {
    pub length: BigInt,
    pub effect: BigInt,
    pub depth: BigInt,
    pub height: BigInt,
}

impl Summary {
    pub fn step(effect: i128) -> Self {
        Self { length: 1.into(), effect: effect.into(), depth: 0.max(-effect).into(), height: 0.max(effect).into() }
    }

    /// The summary of a path whose effects are all multiplied by `sign`.
    pub fn of(path: &Word<Transition>, sign: i128) -> Self {
        path.pieces().iter().fold(Self::default(), |sum, piece| match piece {
            Piece::Letter(step) => sum.then(&Self::step(sign * i128::from(step.effect))),
            Piece::Repeat(count, cycle) => sum.then(&Self::of(cycle, sign).times(&count.clone().into())),
            _ => unreachable!("a word has letters and blocks"),
        })
    }

    pub fn then(self, next: &Self) -> Self {
        Self {
            length: self.length + &next.length,
            depth: self.depth.max(&next.depth - &self.effect),
            height: self.height.max(&self.effect + &next.height),
            effect: self.effect + &next.effect,
        }
    }

    /// Of all the laps, the first or the last goes deepest, and the first or the last highest.
    pub fn times(self, count: &BigInt) -> Self {
        if count.is_zero() {
            return Self::default();
        }
        let before_last = &self.effect * (count - 1u32);
        Self {
            length: self.length * count,
            effect: self.effect * count,
            depth: (&self.depth - &before_last).max(self.depth),
            height: (&self.height + &before_last).max(self.height),
        }
    }
}
