//! The paths on a `repeat` block, by repeated squaring, each with a short way to write it.
//!
//! It looks for one run to show, once the plain semantics has said that there is one. So it may
//! drop paths that are long to write, and at worst finds none.

use std::rc::Rc;

use num_bigint::{BigInt, BigUint};
use ocnet_core::{Ceiling, Letter, Net, Piece, StateId, Summary, Transition, Word};
use rustc_hash::FxHashMap;

use super::stretches::Stretches;
use crate::work::budget::{Budget, Stop};

const MOST_WRITTEN: usize = 20_000;
/// How many of the lowest runs, and of the highest, are a few.
const ENDS: usize = 4;

/// How many of the runs into one state are followed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Breadth {
    /// Under a bound there may be one for each counter. The lowest, the highest and the steadiest
    /// are the likeliest to stay within it, and keeping to those takes polynomial time.
    Few,
    All,
}

impl Breadth {
    /// Keeps a few of each stretch of `sorted` that goes to one `target`: its ends, and the one that
    /// `strays` least.
    pub fn thin<T>(self, sorted: &mut Vec<T>, target: impl Fn(&T) -> StateId, strays: impl Fn(&T) -> BigInt) {
        if self == Breadth::All {
            return;
        }
        let mut kept = Vec::with_capacity(sorted.len());
        for group in sorted.chunk_by(|a, b| target(a) == target(b)) {
            let steadiest = (0..group.len()).min_by_key(|&i| strays(&group[i]));
            kept.extend((0..group.len()).map(|i| i < ENDS || group.len() - i <= ENDS || Some(i) == steadiest));
        }
        let mut kept = kept.into_iter();
        sorted.retain(|_| kept.next() == Some(true));
    }
}

#[derive(Clone)]
pub(super) struct Path {
    pub target: StateId,
    pub summary: Summary<BigInt>,
    /// Items are positions among the [`Part`]s.
    steps: Stretches,
}

/// A transition, or a path on one copy of a repeated word.
enum Part {
    Transition(Transition),
    Path(Stretches),
}

/// A word's address, k and a state, for the paths from there on 2ᵏ copies of the word.
type Power = (*const Word<Letter>, u64, StateId);

pub(super) struct Doubling<'a> {
    net: &'a Net,
    ceiling: Ceiling<BigInt>,
    breadth: Breadth,
    parts: Vec<Part>,
    powers: FxHashMap<Power, Rc<[Path]>>,
}

impl Path {
    fn empty(state: StateId) -> Self {
        Self { target: state, summary: Summary::empty(), steps: Stretches::default() }
    }

    fn then(&self, next: &Path, ceiling: &Ceiling<BigInt>) -> Option<Self> {
        let summary = self.summary.then(&next.summary, ceiling)?;
        Some(Self { target: next.target, summary, steps: self.steps.then(&next.steps) })
    }
}

impl<'a> Doubling<'a> {
    pub fn new(net: &'a Net, ceiling: Ceiling<BigInt>, breadth: Breadth) -> Self {
        Self { net, ceiling, breadth, parts: Vec::new(), powers: FxHashMap::default() }
    }

    pub fn transitions(&self, path: &Path) -> Word<Transition> {
        self.written(&path.steps)
    }

    fn written(&self, steps: &Stretches) -> Word<Transition> {
        steps.to_word(&|item| match &self.parts[item as usize] {
            Part::Transition(transition) => Word::from_iter([*transition]),
            Part::Path(steps) => self.written(steps),
        })
    }

    fn part(&mut self, part: Part) -> Stretches {
        self.parts.push(part);
        Stretches::single(self.parts.len() as u32 - 1)
    }

    /// The paths on `count` copies of `word` that can be run from `state` with `counter`.
    pub fn runs(
        &mut self,
        state: StateId,
        counter: &BigInt,
        count: &BigUint,
        word: &Word<Letter>,
        budget: &mut Budget,
    ) -> Result<Vec<Path>, Stop> {
        // Asking for the whole counter at once makes all runnable paths equally deep.
        let mut paths = vec![Path::empty(state)];
        paths[0].summary.depth = counter.clone();
        for level in (0..count.bits()).filter(|&level| count.bit(level)) {
            paths = self.extend(&paths, word, level, budget)?;
            paths.retain(|path| path.summary.depth == *counter);
        }
        Ok(paths)
    }

    /// Each of `paths`, followed by 2^`level` copies of `word`.
    fn extend(
        &mut self,
        paths: &[Path],
        word: &Word<Letter>,
        level: u64,
        budget: &mut Budget,
    ) -> Result<Vec<Path>, Stop> {
        let mut longer = Vec::new();
        for path in paths {
            for next in self.power(word, level, path.target, budget)?.iter() {
                budget.tick(300 + 10 * (path.steps.size() + next.steps.size()))?;
                longer.extend(path.then(next, &self.ceiling));
            }
        }
        Ok(self.best(longer))
    }

    /// A count may have thousands of bits, so the levels wait on a stack of their own.
    fn power(
        &mut self,
        word: &Word<Letter>,
        level: u64,
        state: StateId,
        budget: &mut Budget,
    ) -> Result<Rc<[Path]>, Stop> {
        let key = |(level, state)| (std::ptr::from_ref(word), level, state);
        let mut wanted = vec![(level, state)];
        while let Some((level, state)) = wanted.pop() {
            if self.powers.contains_key(&key((level, state))) {
                continue;
            }
            let paths = if level == 0 {
                self.once(word, state, budget)?
            } else {
                let half = self.powers.get(&key((level - 1, state))).cloned();
                let needed = half.iter().flat_map(|half| half.iter()).map(|path| path.target).chain([state]);
                let missing: Vec<_> =
                    needed.map(|q| (level - 1, q)).filter(|&at| !self.powers.contains_key(&key(at))).collect();
                let Some(half) = half.filter(|_| missing.is_empty()) else {
                    wanted.push((level, state));
                    wanted.extend(missing);
                    continue;
                };
                self.extend(&half, word, level - 1, budget)?
            };
            self.powers.insert(key((level, state)), paths.into());
        }
        Ok(self.powers[&key((level, state))].clone())
    }

    /// The paths from `state` on one copy of `word`, each as a single part.
    fn once(&mut self, word: &Word<Letter>, state: StateId, budget: &mut Budget) -> Result<Vec<Path>, Stop> {
        let (net, mut paths) = (self.net, vec![Path::empty(state)]);
        for piece in word.pieces() {
            if let Piece::Repeat(count, inner) = piece {
                for level in (0..count.bits()).filter(|&level| count.bit(level)) {
                    paths = self.extend(&paths, inner, level, budget)?;
                }
            } else if let &Piece::Letter(letter) = piece {
                let mut longer = Vec::new();
                for path in &paths {
                    for step in net.moves(path.target, letter) {
                        budget.tick(300 + 10 * path.steps.size())?;
                        let steps = self.part(Part::Transition(step.leaving(path.target)));
                        let summary = Summary::step(&self.ceiling, step.effect, step.refill);
                        longer.extend(path.then(&Path { target: step.target, summary, steps }, &self.ceiling));
                    }
                }
                paths = self.best(longer);
            }
        }
        for path in &mut paths {
            path.steps = self.part(Part::Path(std::mem::take(&mut path.steps)));
        }
        Ok(paths)
    }

    /// Drops each path that another can stand in for. Of equals, the shortest to write stays.
    fn best(&self, mut paths: Vec<Path>) -> Vec<Path> {
        paths.retain(|path| path.steps.size() <= MOST_WRITTEN);
        paths.sort_by_cached_key(|path| path.steps.size());
        paths.sort_by(|a, b| a.target.cmp(&b.target).then_with(|| a.summary.best_first(&b.summary, &self.ceiling)));
        paths.dedup_by(|path, kept| path.target == kept.target && kept.summary.covers(&path.summary, &self.ceiling));
        self.breadth.thin(&mut paths, |path| path.target, |path| &path.summary.depth + &path.summary.height);
        paths
    }
}
