//! Generalising a closed set under a bound, in place of listing it.
//!
//! Close to the least bound, hardly two words are accepted from comparable sets, so no antichain is
//! small. But whether a run survives depends mostly on the next few letters. So words are grouped by how
//! they begin, and each group gets one set: configurations that accept all its words.
//!
//! A *forecast* is such a beginning, and the forecasts form a [`Tree`]. The set of a leaf a·v is what
//! reaches the set of v on a. The set of an inner forecast v is the meet of its children's with the set that
//! accepts v itself. By induction on the length of a word, each solution is sound. The net is universal if
//! no leaf loses the initial configuration, and no inner forecast is rejected.

#[cfg(test)]
mod tests;
mod tree;

use ocnet_core::evidence::Holds;
use ocnet_core::evidence::antichain::{Antichain, Member};
use ocnet_core::{Letter, Setting, Word};

use self::tree::{ROOT, Tree};
use super::Context;
use super::alphabet::Alphabet;
use super::domain::{Dense, Domain, Rows};
use super::graph::Direction::Backward;
use super::rule::{Counting, Rule};
use super::witness::{self, Step};
use crate::vector::Vectors;
use crate::work::budget::{Budget, Stop};
use crate::work::shares;

/// A refinement adds one part in this many to the tree. Less wastes solutions, and more splits leaves
/// that do no harm. Suite: wide effects.
const GROWTH_PART: usize = 3;
/// A solution is given up once one leaf in this many has lost the start. Those are the ones to split, and
/// a few sweeps later all would look alike. Suite: wide effects.
const LOST_PART: usize = 32;
/// A pursuit may make the tree this many times as large, which costs about as much as solving did.
const PURSUIT_GROWTH: usize = 4;
/// With larger sets, the tree would stay too small to beat the search.
const MOST_WORDS_IN_A_SET: usize = 1 << 12;
/// It gives up at 256 MB, so that the search does not run out of memory for its sake.
const MOST_WORDS: usize = 1 << 25;

pub(super) enum Ending {
    Universal,
    Rejected(Word<Letter>),
    TooLarge,
}

/// Who has yet to see that a set has shrunk.
#[derive(Clone, Copy)]
struct News {
    for_parent: bool,
    for_extensions: bool,
}

impl News {
    const FRESH: Self = Self { for_parent: true, for_extensions: true };
}

/// The next step. Each phase passes over all forecasts.
#[derive(Clone, Copy)]
enum Phase {
    /// Each set starts as the one that accepts the forecast itself.
    Seeding(usize),
    /// From the last forecast to the first, which has children before parents.
    Meeting(usize),
    Extending {
        next: usize,
        has_shrunk: bool,
    },
    /// The first `solved` forecasts have a solution, in which a few leaves have lost the start. Those are split
    /// until none is left. A child's set includes its parent's, so nothing has to be solved again.
    Pursuing {
        next: usize,
        solved: usize,
    },
    /// The tree is too coarse, as the sets of its first so many forecasts show.
    Refining(usize),
}

pub(super) struct Forecasts<'a> {
    domain: Rows<'a>,
    rule: Rule<'a>,
    alphabet: &'a Alphabet,
    vectors: Vectors,
    tree: Tree,
    /// The set that accepts the empty word.
    accepting: Vec<u64>,
    sets: Vec<u64>,
    news: Vec<News>,
    scratch: Vec<u64>,
    phase: Phase,
    /// The work since the last tick.
    work: usize,
}

/// Cuts `kept` down to `other`, and says whether it has shrunk.
#[inline(always)]
fn shrink(kept: &mut [u64], other: &[u64]) -> bool {
    let mut lost = 0;
    for (kept, other) in kept.iter_mut().zip(other) {
        lost |= *kept & !other;
        *kept &= other;
    }
    lost != 0
}

impl<'a> Forecasts<'a> {
    /// There are none with an environment, with one kind of letter, or unless rows can hold the whole bound.
    pub fn new(context: Context<'a>, start: Setting) -> Option<Self> {
        let (graph, rule) = (context.graphs.net(Backward), Rule::new(context.graphs, Backward, Some(start)).widest());
        let applies = rule.counting == Counting::Exact && graph.letters > 1 && context.problem.environment().is_none();
        Rows::words(graph, &rule).filter(|&words| applies && words <= MOST_WORDS_IN_A_SET)?;
        let domain = Rows::new(graph, &rule, context.tuning.vectors);
        let accepting = domain.encode(&rule.initial(graph)).ok().filter(|set| !set.is_empty())?;
        Some(Self {
            domain,
            rule,
            alphabet: context.graphs.alphabet(),
            vectors: context.tuning.vectors,
            tree: Tree::new(graph.letters),
            sets: Vec::new(),
            news: Vec::new(),
            scratch: accepting.clone(),
            accepting,
            phase: Phase::Seeding(ROOT),
            work: 0,
        })
    }

    /// How many times its work it is charged. With more letters or larger sets, the same work sees less far.
    pub fn rate(&self) -> u64 {
        let rate = (self.alphabet.classes() / 2).max(self.accepting.len() / shares::FORECAST_WORDS);
        (rate as u64).clamp(1, shares::MOST_DIRECTION_RATE)
    }

    /// Where the set of a forecast lies in `sets`.
    fn range(&self, forecast: usize) -> std::ops::Range<usize> {
        forecast * self.accepting.len()..(forecast + 1) * self.accepting.len()
    }

    fn holds_the_start(&self, forecast: usize) -> bool {
        self.domain.accepts(&self.sets[self.range(forecast)], self.rule.goal())
    }

    /// Leaves in `scratch` what reaches the set of the forecast's rest on its first letter.
    fn step_back(&mut self, forecast: usize) {
        let set = &self.sets[self.range(self.tree.rest(forecast))];
        self.work += set.len() + self.domain.post(set, self.tree.first(forecast), &mut self.scratch).expect("rows fit");
    }

    /// Appends the set of the next forecast, as that of its rest gives it.
    fn append(&mut self, forecast: usize) {
        debug_assert_eq!(self.range(forecast).start, self.sets.len());
        self.step_back(forecast);
        self.sets.extend_from_slice(&self.scratch);
    }

    fn seed(&mut self, next: usize) -> Result<Phase, Ending> {
        if next == ROOT {
            self.sets.clone_from(&self.accepting);
            self.news = vec![News::FRESH; self.tree.len()];
        } else {
            self.append(next);
        }
        match self.holds_the_start(next) {
            false => Err(self.rejected(next)),
            true if next + 1 == self.tree.len() => Ok(Phase::Meeting(next)),
            true => Ok(Phase::Seeding(next + 1)),
        }
    }

    fn meet(&mut self, next: usize) -> Phase {
        if next == ROOT {
            self.work += 10 * self.tree.len();
            let lost = || self.tree.leaves().filter(|&leaf| !self.holds_the_start(leaf)).count();
            let is_hopeless = !self.holds_the_start(ROOT) && lost() > self.tree.leaves().count() / LOST_PART;
            return if is_hopeless {
                Phase::Refining(self.tree.len())
            } else {
                Phase::Extending { next, has_shrunk: false }
            };
        }
        if std::mem::take(&mut self.news[next].for_parent) {
            let parent = self.tree.parent(next);
            let ranges = [self.range(parent), self.range(next)];
            let [kept, child] = self.sets.get_disjoint_mut(ranges).expect("two sets");
            self.work += child.len() / 2;
            if self.vectors.run(|| shrink(kept, child)) {
                self.news[parent] = News::FRESH;
            }
        }
        Phase::Meeting(next - 1)
    }

    fn extend(&mut self, next: usize, mut has_shrunk: bool) -> Phase {
        if next == self.tree.len() {
            return if has_shrunk { Phase::Meeting(next - 1) } else { Phase::Pursuing { next: ROOT, solved: next } };
        }
        let is_news = std::mem::take(&mut self.news[next].for_extensions);
        for class in (0..self.alphabet.classes()).filter(|_| is_news) {
            let Some(leaf) = self.tree.extension(class, next).filter(|&own| self.tree.is_leaf(own)) else { continue };
            self.step_back(leaf);
            let range = self.range(leaf);
            if self.vectors.run(|| shrink(&mut self.sets[range], &self.scratch)) {
                (self.news[leaf], has_shrunk) = (News::FRESH, true);
            }
        }
        Phase::Extending { next: next + 1, has_shrunk }
    }

    fn pursue(&mut self, next: usize, solved: usize) -> Result<Phase, Ending> {
        let len = self.tree.len();
        if next == len {
            return Err(Ending::Universal);
        }
        if self.tree.is_leaf(next) && !self.holds_the_start(next) {
            if len > PURSUIT_GROWTH * solved || self.sets.len() > MOST_WORDS {
                return Ok(Phase::Refining(solved));
            }
            self.read_suffixes(next)?;
            self.tree.split(next);
            (len..self.tree.len()).for_each(|child| self.append(child));
        }
        Ok(Phase::Pursuing { next: next + 1, solved })
    }

    /// A split makes inner forecasts of a leaf and its suffixes, so none of them may be rejected.
    fn read_suffixes(&mut self, leaf: usize) -> Result<(), Ending> {
        let (mut set, suffixes) = (self.accepting.clone(), Vec::from_iter(self.tree.suffixes(leaf)));
        for suffix in suffixes.into_iter().rev().skip(1) {
            self.work += self.domain.post(&set, self.tree.first(suffix), &mut self.scratch).expect("rows fit");
            std::mem::swap(&mut set, &mut self.scratch);
            if !self.domain.accepts(&set, self.rule.goal()) {
                return Err(self.rejected(suffix));
            }
        }
        Ok(())
    }

    /// Splits the leaves that have lost the start, and then the lightest, which lose the most for others.
    fn refine(&mut self, len: usize, budget: &mut Budget) -> Result<Phase, Ending> {
        self.tree.truncate(len);
        let weight =
            |leaf| if self.holds_the_start(leaf) { self.domain.weight(&self.sets[self.range(leaf)]) } else { 0 };
        let mut leaves: Vec<_> = self.tree.leaves().map(|leaf| (weight(leaf), leaf)).collect();
        leaves.sort_unstable();
        for (_, leaf) in leaves {
            self.tree.split(leaf);
            if self.tree.len() > len + len / GROWTH_PART {
                break;
            }
        }
        let words = self.range(self.tree.len()).start;
        self.work += words / 4 + 30 * len;
        let fits = words <= MOST_WORDS && budget.reserve(PURSUIT_GROWTH * size_of::<u64>() * words).is_ok();
        if fits { Ok(Phase::Seeding(ROOT)) } else { Err(Ending::TooLarge) }
    }

    fn rejected(&self, forecast: usize) -> Ending {
        let first_letter = |suffix| Step::Letter(self.alphabet.first(self.tree.first(suffix) as u32));
        let letters = self.tree.suffixes(forecast).filter(|&suffix| suffix != ROOT).map(first_letter);
        Ending::Rejected(witness::compress(letters, false))
    }

    /// Goes on from where it was stopped.
    pub fn run(&mut self, budget: &mut Budget) -> Result<Ending, Stop> {
        loop {
            let next = match self.phase {
                Phase::Seeding(next) => self.seed(next),
                Phase::Meeting(next) => Ok(self.meet(next)),
                Phase::Extending { next, has_shrunk } => Ok(self.extend(next, has_shrunk)),
                Phase::Pursuing { next, solved } => self.pursue(next, solved),
                Phase::Refining(len) => self.refine(len, budget),
            };
            match next {
                Ok(phase) => self.phase = phase,
                Err(ending) => return Ok(ending),
            }
            budget.tick(4 + std::mem::take(&mut self.work))?;
        }
    }

    /// After [`Ending::Universal`], a backward antichain with a member for each forecast. That of a leaf stands
    /// for the words that begin with it, and that of an inner forecast for its own word alone.
    pub fn evidence(&mut self, budget: &mut Budget) -> Result<Holds, Stop> {
        let (mut members, mut macrostates) = (Vec::new(), Vec::new());
        for forecast in 0..self.tree.len() {
            let range = self.range(forecast);
            if forecast == ROOT {
                self.sets[range.clone()].copy_from_slice(&self.accepting);
            } else if !self.tree.is_leaf(forecast) {
                self.step_back(forecast);
                self.sets[range.clone()].copy_from_slice(&self.scratch);
            }
            let after = |letter| self.tree.longest_prefix(self.alphabet.class(letter) as usize, forecast) as u32;
            let next: Vec<_> = (0..self.alphabet.letters() as u32).map(after).collect();
            let spans = self.rule.listed(&self.domain.decode(&self.sets[range.clone()]));
            budget.tick(200 + 4 * range.len() + 30 * (spans.len() + next.len()))?;
            members.push(Member { environment: None, macrostate: forecast as u32, next });
            macrostates.push(spans);
        }
        let initial = vec![ROOT as u32];
        Ok(Holds::Antichain(Antichain { backward: true, initial, members, macrostates, stride: None }))
    }
}
