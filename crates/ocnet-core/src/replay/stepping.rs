//! Reading a word letter by letter.

use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use super::squaring::{Pause, Squares};
use super::{Proceed, Stopped};
use crate::{Ceiling, Letter, Move, Net, Number, Piece, StateId, Word};

/// Distinct configurations. With no bound, each state occurs once, with its largest counter.
pub(super) type Configurations<N> = Vec<(StateId, N)>;

const UNSEEN: u32 = u32::MAX;

pub(super) struct Stepper<'a, N> {
    pub net: &'a Net,
    pub ceiling: Ceiling<N>,
    /// Whether the effects count. If not, these are the runs of the underlying automaton.
    counts: bool,
    pub squares: Squares<N>,
    pub work: u64,
    proceed: Proceed<'a>,
    /// Where each state stands among the successors being gathered.
    place: Vec<u32>,
}

impl<'a, N: Number> Stepper<'a, N> {
    /// With no `ceiling` at all, effects are ignored.
    pub fn new(net: &'a Net, ceiling: Option<Ceiling<N>>, proceed: Proceed<'a>) -> Self {
        let (counts, ceiling) = (ceiling.is_some(), ceiling.unwrap_or(Ceiling::None));
        let place = vec![UNSEEN; net.state_count()];
        Self { net, ceiling, counts, squares: Squares::default(), work: 0, proceed, place }
    }

    pub fn reach(self, counter: N, word: &Word<Letter>) -> Result<Vec<(StateId, BigUint)>, Stopped> {
        let mut now: Configurations<N> = Vec::new();
        if let Ok(counter) = self.ceiling.admit(counter) {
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

    pub fn effect(&self, step: &Move) -> i64 {
        if self.counts { step.effect } else { 0 }
    }

    /// Drops duplicates. With no bound it drops smaller counters too: they enable nothing more.
    pub fn tidy(&mut self, all: &mut Configurations<N>) {
        if !self.ceiling.is_monotone() {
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
                            if let Ok(counter) = self.ceiling.step(&counter, self.effect(step), step.refill) {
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
