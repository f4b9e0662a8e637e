//! Do some arithmetic progressions cover another? This is the coNP-hard core of the one-letter
//! questions, and it is solved by Chinese-remainder backtracking, never by walking up to the lcm.
//!
//! The lengths in question are cut where a progression starts or ends, and dealt out by one prime
//! at a time. The prime comes from the modulus that leaves the fewest residues open, so a modulus
//! with one residue left acts as a unit clause does in a SAT solver. When nothing is left
//! uncovered, the search tree is the certificate.

use std::rc::Rc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;
use ocnet_core::evidence::one_letter::Cover;
use ocnet_core::json::Exact;

use super::progression::{Progression, inverse, multiply, residue};
use crate::work::budget::{Budget, Stop};

/// How many more cases to try for a smaller gap, once one is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Patience(u64);

impl Patience {
    pub const ANY: Self = Self(0);
    pub const SMALL: Self = Self(300);
    pub const LEAST: Self = Self(u64::MAX);
}

/// A length that is not covered.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Gap {
    pub at: BigInt,
    /// Whether it is proved to be the least.
    pub least: bool,
}

/// The lengths `first + i·step` up to `last`, which need not be one of them.
#[derive(Clone)]
struct Case {
    first: BigInt,
    step: BigInt,
    last: Option<BigInt>,
}

/// A progression as a case sees it: its residue class holds the indices i ≡ `offset` mod `modulus`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    modulus: u64,
    offset: u64,
    /// Whether it may start after the case does or end before.
    partial: bool,
    piece: u32,
}

enum Task {
    Case(Case, Vec<Candidate>),
    /// The hands from `hand` on, of a case that is dealt out by a prime. Its candidates are sorted.
    Hands {
        case: Case,
        candidates: Rc<[Candidate]>,
        prime: u64,
        hand: u64,
    },
}

struct Search<'a> {
    pieces: &'a [Progression],
    tasks: Vec<Task>,
    tree: Option<&'a mut Vec<Cover>>,
    gap: Option<BigInt>,
}

/// A member of `wanted` that is in none of `pieces`.
pub(crate) fn gap(
    wanted: &Progression,
    pieces: &[Progression],
    patience: Patience,
    budget: &mut Budget,
) -> Result<Option<Gap>, Stop> {
    Search { pieces, tasks: Vec::new(), tree: None, gap: None }.run(wanted, patience, budget)
}

/// A member of one of `wanted` that is in none of `pieces`.
pub(crate) fn gap_among(
    wanted: impl IntoIterator<Item = Progression>,
    pieces: &[Progression],
    patience: Patience,
    budget: &mut Budget,
) -> Result<Option<BigInt>, Stop> {
    let mut best: Option<BigInt> = None;
    for lengths in wanted {
        let Some(lengths) = best.as_ref().map_or(Some(lengths.clone()), |best| lengths.until(best)) else { continue };
        best = gap(&lengths, pieces, patience, budget)?.map(|gap| gap.at).or(best);
        if best.is_some() && patience == Patience::ANY {
            break;
        }
    }
    Ok(best)
}

/// Appends the tree that shows that `pieces` cover `wanted`, as they must. Leaves use `names`.
pub(crate) fn prove(
    wanted: &Progression,
    (names, pieces): (&[u32], &[Progression]),
    tree: &mut Vec<Cover>,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let begin = tree.len();
    let gap = Search { pieces, tasks: Vec::new(), tree: Some(tree), gap: None }.run(wanted, Patience::ANY, budget)?;
    assert_eq!(gap, None, "the lengths were found to be covered");
    leaves(&mut tree[begin..]).for_each(|leaf| *leaf = names[*leaf as usize]);
    Ok(())
}

pub(crate) fn leaves(tree: &mut [Cover]) -> impl Iterator<Item = &mut u32> {
    tree.iter_mut().filter_map(|node| if let Cover::By(leaf) = node { Some(leaf) } else { None })
}

impl Search<'_> {
    fn run(mut self, wanted: &Progression, mut patience: Patience, budget: &mut Budget) -> Result<Option<Gap>, Stop> {
        let mut candidates = Vec::new();
        for (piece, lengths) in (0..).zip(self.pieces) {
            budget.tick(80)?;
            let class = if lengths.is_single() {
                wanted.contains(&lengths.first).then_some((1, 0))
            } else {
                wanted.meeting(lengths)
            };
            candidates.extend(class.map(|(modulus, offset)| Candidate { modulus, offset, partial: true, piece }));
        }
        let case = Case { first: wanted.first.clone(), step: wanted.period.into(), last: wanted.last.clone() };
        self.tasks.push(Task::Case(case, candidates));
        while let Some(task) = self.tasks.pop() {
            budget.tick(100)?;
            let (mut case, candidates) = match task {
                Task::Case(case, candidates) => (case, candidates),
                Task::Hands { case, candidates, prime, hand } => match self.deal(case, candidates, prime, hand) {
                    Some(dealt) => dealt,
                    None => continue,
                },
            };
            if let Some(gap) = &self.gap {
                if case.first >= *gap {
                    continue;
                } else if patience == Patience::ANY {
                    return Ok(self.gap.map(|at| Gap { at, least: false }));
                }
                patience.0 -= 1;
                case.last = Some(case.last.map_or(gap - 1, |last| last.min(gap - 1)));
            }
            self.settle(case, candidates, budget)?;
        }
        Ok(self.gap.map(|at| Gap { at, least: true }))
    }

    fn record(&mut self, node: impl FnOnce() -> Cover) {
        if let Some(tree) = &mut self.tree {
            tree.push(node());
        }
    }

    /// The case of one hand, unless it is empty or plainly covered.
    fn deal(&mut self, whole: Case, all: Rc<[Candidate]>, prime: u64, hand: u64) -> Option<(Case, Vec<Candidate>)> {
        let first = &whole.step * hand + &whole.first;
        if whole.last.iter().chain(&self.gap).any(|last| first > *last) {
            return None;
        }
        if hand + 1 < prime {
            self.tasks.push(Task::Hands { case: whole.clone(), candidates: all.clone(), prime, hand: hand + 1 });
        }
        let place = all.partition_point(|c| (c.modulus, c.offset) < (prime, hand));
        if let Some(c) = all.get(place).filter(|c| (c.modulus, c.offset, c.partial) == (prime, hand, false)) {
            self.record(|| Cover::By(c.piece));
            return None;
        }
        // The old index is hand + prime·i.
        let mut candidates = Vec::new();
        for group in all.chunk_by(|a, b| a.modulus == b.modulus) {
            let modulus = group[0].modulus;
            if modulus.is_multiple_of(prime) {
                let kept = group.iter().filter(|c| c.offset % prime == hand);
                candidates.extend(kept.map(|&c| Candidate { modulus: modulus / prime, offset: c.offset / prime, ..c }));
            } else {
                let (factor, back) = (inverse(prime, modulus), modulus - hand % modulus);
                candidates.extend(
                    group.iter().map(|&c| Candidate { offset: multiply(c.offset + back, factor, modulus), ..c }),
                );
            }
        }
        Some((Case { first, step: whole.step * prime, last: whole.last }, candidates))
    }

    /// Closes a case, finds a gap at its first length, or splits it.
    fn settle(&mut self, mut case: Case, all: Vec<Candidate>, budget: &mut Budget) -> Result<(), Stop> {
        let steps = case.last.take().map(|last| (last - &case.first) / &case.step);
        let top = steps.as_ref().and_then(ToPrimitive::to_u64).unwrap_or(u64::MAX);
        case.last = steps.map(|steps| steps * &case.step + &case.first);
        let (mut candidates, mut cuts, mut at_first) = (Vec::new(), Vec::new(), false);
        for mut candidate in all.into_iter().filter(|candidate| candidate.offset <= top) {
            budget.tick(40)?;
            let piece = &self.pieces[candidate.piece as usize];
            if candidate.partial {
                let misses = piece.last.as_ref().is_some_and(|last| *last < case.first)
                    || case.last.as_ref().is_some_and(|last| *last < piece.first);
                if misses {
                    continue;
                }
                let period = if piece.is_single() { 1 } else { piece.period };
                let before = cuts.len();
                cuts.extend((&piece.first - period >= case.first).then(|| piece.first.clone()));
                let ends_early = |last: &&BigInt| case.last.as_ref().is_none_or(|end| *last + period <= *end);
                cuts.extend(piece.last.as_ref().filter(ends_early).map(|last| last + 1));
                candidate.partial = cuts.len() > before;
            }
            if candidate.offset == 0 && piece.first <= case.first {
                if top == 0 || (candidate.modulus, candidate.partial) == (1, false) {
                    self.record(|| Cover::By(candidate.piece));
                    return Ok(());
                }
                at_first = true;
            }
            candidates.push(candidate);
        }
        if !at_first {
            self.gap = Some(case.first);
            return Ok(());
        }
        candidates.sort_unstable();
        match tightest(&candidates) {
            Some((open, modulus)) if open == 0 || cuts.is_empty() => {
                let prime = (2..=modulus.isqrt()).find(|&p| modulus.is_multiple_of(p)).unwrap_or(modulus);
                self.record(|| Cover::Deal(prime as u32));
                self.tasks.push(Task::Hands { case, candidates: candidates.into(), prime, hand: 0 });
            }
            _ => {
                let middle = cuts.len() / 2;
                self.cut(case, candidates, cuts.select_nth_unstable(middle).1);
            }
        }
        Ok(())
    }

    fn cut(&mut self, case: Case, candidates: Vec<Candidate>, at: &BigInt) {
        self.record(|| Cover::Cut(Exact(at.clone())));
        let skipped = (at - &case.first).div_ceil(&case.step);
        let shift = |&c: &Candidate| Candidate {
            offset: (c.offset + c.modulus - residue(&skipped, c.modulus)) % c.modulus,
            ..c
        };
        let later = Case { first: &skipped * &case.step + &case.first, ..case.clone() };
        self.tasks.push(Task::Case(later, candidates.iter().map(shift).collect()));
        self.tasks.push(Task::Case(Case { last: Some(at - 1), ..case }, candidates));
    }
}

/// Among sorted candidates that span their case: the fewest residues that one modulus leaves open,
/// and that modulus.
fn tightest(candidates: &[Candidate]) -> Option<(u64, u64)> {
    let open = |group: &[Candidate]| {
        let closed = group.chunk_by(|a, b| a.offset == b.offset).filter(|same| !same[0].partial).count() as u64;
        (closed > 0).then(|| (group[0].modulus - closed, group[0].modulus))
    };
    candidates.chunk_by(|a, b| a.modulus == b.modulus).filter_map(open).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_gap_is_the_one_that_counting_finds() {
        let mut dice = fastrand::Rng::with_seed(1);
        let mut progression = |longest: u64| {
            let endless = Progression::endless(dice.u64(..12), [1, 2, 2, 3, 3, 4, 5, 6, 8, 12][dice.usize(..10)]);
            endless.until(&dice.u64(..longest).into()).filter(|_| dice.u8(..3) == 0).unwrap_or(endless)
        };
        let budget = &mut Budget::unlimited();
        for round in 0..5000 {
            let wanted = progression(200);
            let pieces: Vec<_> = (0..round % 14).map(|_| progression(60)).collect();
            let is_gap = |n: &BigInt| wanted.contains(n) && !pieces.iter().any(|piece| piece.contains(n));
            let least = (0..400).map(BigInt::from).find(is_gap);
            let found = gap(&wanted, &pieces, Patience::LEAST, budget).unwrap();
            assert_eq!(found, least.clone().map(|at| Gap { at, least: true }), "{wanted:?} {pieces:?}");
            let any = gap(&wanted, &pieces, Patience::ANY, budget).unwrap();
            assert_eq!(any.is_some(), least.is_some());
            assert!(any.is_none_or(|gap| is_gap(&gap.at) && (!gap.least || Some(gap.at) == least)));
        }
    }
}
