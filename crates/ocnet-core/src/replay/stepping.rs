//! Reading a word letter by letter.

use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use super::squaring::{Pause, Squares};
use super::{Number, Proceed, Stopped};
use crate::{Letter, Net, Piece, Start, StateId, Word};

/// Distinct configurations. With no bound, each state occurs once, with its largest counter.
pub(super) type Configurations<N> = Vec<(StateId, N)>;

const UNSEEN: u32 = u32::MAX;

pub(super) struct Stepper<'a, N> {
    pub net: &'a Net,
    pub start: Option<Start>,
    pub bound: Option<N>,
    pub squares: Squares<N>,
    pub work: u64,
    proceed: Proceed<'a>,
    /// Where each state stands among the successors being gathered.
    place: Vec<u32>,
}

fn number<N: Number>(value: u128) -> N {
    N::try_from(value).ok().expect("the number type was chosen to fit")
}

impl<'a, N: Number> Stepper<'a, N> {
    pub fn new(net: &'a Net, start: Option<Start>, proceed: Proceed<'a>) -> Self {
        let bound = start.and_then(|start| start.bound).map(number);
        let place = vec![UNSEEN; net.state_count()];
        Self { net, start, bound, squares: Squares::default(), work: 0, proceed, place }
    }

    pub fn reach(self, word: &Word<Letter>) -> Result<Vec<(StateId, BigUint)>, Stopped> {
        let counter: N = number(self.start.map_or(0, |start| start.counter));
        let mut now: Configurations<N> = Vec::new();
        if self.allows(&counter) {
            now.extend(self.net.initial().iter().map(|&state| (state, counter.clone())));
        }
        self.resume(now, word)
    }

    pub fn resume(mut self, from: Configurations<N>, word: &Word<Letter>) -> Result<Vec<(StateId, BigUint)>, Stopped> {
        let mut now = self.read(from, word)?;
        now.sort_unstable();
        let natural = |counter: N| Into::<BigInt>::into(counter).into_parts().1;
        Ok(now.into_iter().map(|(state, counter)| (state, natural(counter))).collect())
    }

    pub fn charge(&mut self, work: usize) -> Result<(), Stopped> {
        let work = 8 * (work as u64 + 1);
        self.work += work;
        if (self.proceed)(work) { Ok(()) } else { Err(Stopped) }
    }

    pub fn allows(&self, counter: &N) -> bool {
        !counter.is_negative() && self.bound.as_ref().is_none_or(|bound| counter <= bound)
    }

    pub fn effect(&self, effect: i64) -> N {
        N::from(if self.start.is_some() { effect } else { 0 })
    }

    /// Drops duplicates. With no bound it drops smaller counters too: they enable nothing more.
    pub fn tidy(&mut self, all: &mut Configurations<N>) {
        if self.bound.is_some() {
            all.sort_unstable();
            return all.dedup();
        }
        let mut kept = 0;
        for i in 0..all.len() {
            let place = &mut self.place[all[i].0.index()];
            if *place == UNSEEN {
                *place = kept as u32;
                all.swap(kept, i);
                kept += 1;
            } else if all[*place as usize].1 < all[i].1 {
                all.swap(*place as usize, i);
            }
        }
        all.truncate(kept);
        for (state, _) in all {
            self.place[state.index()] = UNSEEN;
        }
    }

    fn read(&mut self, mut now: Configurations<N>, word: &Word<Letter>) -> Result<Configurations<N>, Stopped> {
        let mut next = Vec::new();
        for piece in word.pieces() {
            match piece {
                _ if now.is_empty() => break,
                Piece::Repeat(count, inner) => now = self.repeat(now, count, inner)?,
                Piece::Letter(letter) => {
                    for (state, counter) in now.drain(..) {
                        for step in self.net.moves(state, *letter) {
                            let counter = counter.clone() + self.effect(step.effect);
                            if self.allows(&counter) {
                                next.push((step.target, counter));
                            }
                        }
                    }
                    self.charge(next.len())?;
                    self.tidy(&mut next);
                    std::mem::swap(&mut now, &mut next);
                }
            }
        }
        Ok(now)
    }

    fn repeat(
        &mut self,
        mut now: Configurations<N>,
        count: &BigUint,
        word: &Word<Letter>,
    ) -> Result<Configurations<N>, Stopped> {
        let mut left = count.clone();
        let mut turn = 256;
        loop {
            now.sort_unstable();
            let (anchor, end) = (now.clone(), self.work + turn);
            let mut rounds = 0u64;
            while !left.is_zero() && self.work < end {
                self.charge(now.len())?;
                now = self.read(now, word)?;
                now.sort_unstable();
                left -= 1u32;
                rounds += 1;
                if now == anchor {
                    left %= rounds;
                }
            }
            if left.is_zero() {
                return Ok(now);
            }
            turn = 2 * (turn + self.work - end);
            match self.jump(&now, &left, word, turn) {
                Ok(after) => return Ok(after),
                Err(Pause::Stopped) => return Err(Stopped),
                Err(Pause::TurnOver) => {}
            }
        }
    }
}
