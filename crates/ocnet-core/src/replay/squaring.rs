//! Reading `word` 2ᵏ times at once, from the summaries of its paths.

use std::rc::Rc;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::Stopped;
use super::stepping::{Configurations, Stepper};
use crate::{Letter, Number, Piece, StateId, Summary, Word};

#[derive(Clone)]
pub(super) struct Path<N> {
    target: StateId,
    summary: Summary<N>,
}

/// A word, by its address; k; and the state that the paths on 2ᵏ copies of the word leave.
type Key = (*const Word<Letter>, u64, StateId);

/// The paths found so far. They outlive a turn, so no work is lost.
pub(super) type Squares<N> = FxHashMap<Key, Rc<[Path<N>]>>;

pub(super) enum Pause {
    TurnOver,
    Stopped,
}

impl From<Stopped> for Pause {
    fn from(_: Stopped) -> Self {
        Pause::Stopped
    }
}

impl<N: Number> Stepper<'_, N> {
    /// The configurations after `count` copies of `word`, if `turn` more work finds them.
    pub fn jump(
        &mut self,
        now: &Configurations<N>,
        count: &BigUint,
        word: &Word<Letter>,
        turn: u64,
    ) -> Result<Configurations<N>, Pause> {
        let end = self.work + turn;
        let mut now = now.clone();
        for level in (0..count.bits()).filter(|&level| count.bit(level)) {
            let mut next = Vec::new();
            for (state, counter) in &now {
                let paths = self.power(word, level, *state, end)?;
                self.spend(paths.len(), end)?;
                let end_of = |path: &Path<N>| Some((path.target, path.summary.after(counter, &self.ceiling)?));
                next.extend(paths.iter().filter_map(end_of));
            }
            self.tidy(&mut next);
            now = next;
        }
        Ok(now)
    }

    fn spend(&mut self, work: usize, end: u64) -> Result<(), Pause> {
        self.charge(2 * work)?;
        if self.work > end { Err(Pause::TurnOver) } else { Ok(()) }
    }

    /// The paths from `state` on 2^`level` copies of `word`. A count may have thousands of
    /// bits, so the levels wait on a stack of their own.
    fn power(&mut self, word: &Word<Letter>, level: u64, state: StateId, end: u64) -> Result<Rc<[Path<N>]>, Pause> {
        let key = |level, state| (std::ptr::from_ref(word), level, state);
        let mut wanted = vec![(level, state)];
        while let Some(&(level, state)) = wanted.last() {
            let paths = if self.squares.contains_key(&key(level, state)) {
                wanted.pop();
                continue;
            } else if level == 0 {
                self.once(word, state, end)?
            } else if let Some(half) = self.squares.get(&key(level - 1, state)).cloned() {
                let waiting = wanted.len();
                let missing = |path: &&Path<N>| !self.squares.contains_key(&key(level - 1, path.target));
                wanted.extend(half.iter().filter(missing).map(|path| (level - 1, path.target)));
                if wanted.len() > waiting {
                    continue;
                }
                self.extend(&half, word, level - 1, end)?
            } else {
                wanted.push((level - 1, state));
                continue;
            };
            self.squares.insert(key(level, state), paths.into());
        }
        Ok(self.squares[&key(level, state)].clone())
    }

    /// The paths from `state` on one copy of `word`.
    fn once(&mut self, word: &Word<Letter>, state: StateId, end: u64) -> Result<Vec<Path<N>>, Pause> {
        let mut paths = vec![Path { target: state, summary: Summary::empty() }];
        for piece in word.pieces() {
            match piece {
                Piece::Repeat(count, inner) => {
                    for level in (0..count.bits()).filter(|&level| count.bit(level)) {
                        paths = self.extend(&paths, inner, level, end)?;
                    }
                }
                Piece::Letter(letter) => {
                    let mut longer = Vec::new();
                    for path in &paths {
                        for step in self.net.moves(path.target, *letter) {
                            let summary = Summary::step(&self.ceiling, self.effect(step), step.refill);
                            longer.extend(self.join(path, &Path { target: step.target, summary }));
                        }
                    }
                    self.spend(longer.len(), end)?;
                    paths = self.best(longer);
                }
            }
        }
        Ok(paths)
    }

    /// Each of `paths`, followed by 2^`level` copies of `word`.
    fn extend(&mut self, paths: &[Path<N>], word: &Word<Letter>, level: u64, end: u64) -> Result<Vec<Path<N>>, Pause> {
        let (mut longer, mut room) = (Vec::new(), 1 << 12);
        for path in paths {
            let rest = self.power(word, level, path.target, end)?;
            self.spend(rest.len(), end)?;
            longer.extend(rest.iter().filter_map(|next| self.join(path, next)));
            if longer.len() > room {
                longer = self.best(longer);
                room = room.max(2 * longer.len());
            }
        }
        Ok(self.best(longer))
    }

    fn join(&self, path: &Path<N>, next: &Path<N>) -> Option<Path<N>> {
        Some(Path { target: next.target, summary: path.summary.then(&next.summary, &self.ceiling)? })
    }

    /// Drops each path that the one before it can stand in for.
    fn best(&self, mut paths: Vec<Path<N>>) -> Vec<Path<N>> {
        paths.sort_unstable_by(|a, b| {
            a.target.cmp(&b.target).then_with(|| a.summary.best_first(&b.summary, &self.ceiling))
        });
        paths.dedup_by(|path, kept| path.target == kept.target && kept.summary.covers(&path.summary, &self.ceiling));
        paths
    }
}
