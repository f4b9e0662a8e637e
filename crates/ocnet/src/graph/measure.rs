//! The length of a compressed path, with what it does to a counter that has no ceiling.

use num_bigint::BigInt;
use ocnet_core::{Ceiling, Piece, Summary, Transition, Word};

const RUNS: &str = "with no ceiling, a large counter runs every path";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Measure {
    pub length: BigInt,
    pub summary: Summary<BigInt>,
}

impl Measure {
    pub fn step(effect: i128) -> Self {
        Self { length: 1.into(), summary: Summary::gain(effect.into()) }
    }

    /// The measure of a path whose effects are all multiplied by `sign`.
    pub fn of(path: &Word<Transition>, sign: i128) -> Self {
        let empty = Self { length: BigInt::ZERO, summary: Summary::empty() };
        path.pieces().iter().fold(empty, |sum, piece| match piece {
            Piece::Letter(step) => sum.then(&Self::step(sign * i128::from(step.effect))),
            Piece::Repeat(count, cycle) => sum.then(&Self::of(cycle, sign).times(&count.clone().into())),
            _ => unreachable!("a word has letters and blocks"),
        })
    }

    pub fn then(self, next: &Self) -> Self {
        Self {
            length: self.length + &next.length,
            summary: self.summary.then(&next.summary, &Ceiling::None).expect(RUNS),
        }
    }

    fn times(self, count: &BigInt) -> Self {
        Self { length: self.length * count, summary: self.summary.times(count, &Ceiling::None).expect(RUNS) }
    }
}
