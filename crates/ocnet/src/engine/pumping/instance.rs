//! The word that a proof stands for, at one initial counter.
//!
//! Each pump is repeated until the runs are in the states that its row foretells, and no longer.
//! That is a guess, so it can fail, and the word is kept only if it is rejected.

use num_bigint::BigUint;
use ocnet_core::evidence::pumping::Part;
use ocnet_core::{Letter, Net, Problem, Pump, PumpPiece, StateId, Word, replay};

use super::algebra::{Algebra, Domain};
use super::interval::Entry;
use super::parts::PartId;
use crate::work::budget::{Budget, Stop};

/// Nested pumps can stand for towers of exponentials, which no certificate could hold.
const MOST_PIECES: usize = 20_000;
const MOST_BITS: u64 = 4096;
/// A count may have this many more bits than the highest counter.
const SPARE_BITS: u64 = 24;

/// What the word so far reaches.
#[derive(Clone)]
struct Position {
    net: Vec<(StateId, BigUint)>,
    environment: Vec<(StateId, BigUint)>,
}

/// A word and where it leads, or `None` if the guess has failed.
type Written = Option<(Word<Letter>, Position)>;

struct Writer<'a, 'b, 'c> {
    problem: &'a Problem,
    algebra: &'b mut Algebra<'a>,
    budget: &'b mut Budget<'c>,
}

/// A word that counts and is rejected from `counter`.
pub(super) fn instance<'a>(
    problem: &'a Problem,
    (algebra, sequence): (&mut Algebra<'a>, &[PartId]),
    counter: u128,
    budget: &mut Budget,
) -> Result<Option<Word<Letter>>, Stop> {
    let initial = |net: &Net, counter: u128| net.initial().iter().map(|&state| (state, counter.into())).collect();
    let environment = problem.environment().map_or(Vec::new(), |environment| initial(environment, 0));
    let start = Position { net: initial(problem.net(), counter), environment };
    let Some((word, end)) = Writer { problem, algebra, budget }.sequence(sequence, start)? else { return Ok(None) };
    let accepts = |net: &Net, reached: &[(StateId, BigUint)]| reached.iter().any(|&(state, _)| net.is_accepting(state));
    let counts = problem.environment().is_none_or(|environment| accepts(environment, &end.environment));
    Ok((counts && !accepts(problem.net(), &end.net)).then_some(word))
}

/// The one word of an expression that has no pump.
fn only_word(expression: &Pump<Letter>) -> Option<Word<Letter>> {
    let mut word = Word::new();
    for piece in expression.pieces() {
        match piece {
            PumpPiece::Letter(letter) => word.push(*letter),
            PumpPiece::Repeat(count, inner) => word.push_repeat(count.clone(), only_word(inner)?),
            _ => return None,
        }
    }
    Some(word)
}

impl Writer<'_, '_, '_> {
    fn sequence(&mut self, parts: &[PartId], mut at: Position) -> Result<Written, Stop> {
        let mut word = Word::new();
        for &part in parts {
            let Some((next, after)) = self.part(part, at)? else { return Ok(None) };
            word.append(next);
            at = after;
        }
        Ok((word.pieces().len() <= MOST_PIECES).then_some((word, at)))
    }

    fn part(&mut self, part: PartId, at: Position) -> Result<Written, Stop> {
        match (only_word(&self.algebra.parts.expression(&[part])), self.algebra.parts.get(part)) {
            (Some(word), _) => Ok(Some(self.read(&word, &at)?).map(|after| (word, after))),
            (None, Part::Concat(left, right)) => self.sequence(&[left, right], at),
            (None, Part::Pump(body)) => self.pump(part, body, at),
            (None, Part::Letter(_)) => unreachable!("a letter is a word"),
        }
    }

    /// Copies of the body may differ, as each must outlast the one before. So they are written one
    /// by one, and now and then the next one is tried for all the rest.
    fn pump(&mut self, pump: PartId, body: PartId, mut at: Position) -> Result<Written, Stop> {
        let goal = self.algebra.image(pump, &self.domain(&at), self.budget)?;
        let mut word = Word::new();
        for round in 1..MOST_PIECES {
            let bits = at.net.iter().map(|(_, counter)| counter.bits()).max().unwrap_or(0);
            if bits > MOST_BITS || word.pieces().len() > MOST_PIECES {
                break;
            }
            let Some((copy, after)) = self.part(body, at.clone())? else { break };
            let repeated = round.is_power_of_two().then(|| self.repeat(&copy, &at, &goal, bits + SPARE_BITS));
            if let Some((rest, end)) = repeated.transpose()?.flatten() {
                word.append(rest);
                return Ok(Some((word, end)));
            }
            word.append(copy);
            at = after;
            if self.meets(&at, &goal) {
                return Ok(Some((word, at)));
            }
        }
        Ok(None)
    }

    /// Gallops to a count of at most `bits` bits that meets the goal, and bisects back from it.
    fn repeat(&mut self, copy: &Word<Letter>, from: &Position, goal: &Domain, bits: u64) -> Result<Written, Stop> {
        let (mut short, mut at, mut enough) = (BigUint::ZERO, from.clone(), None::<(BigUint, Written)>);
        loop {
            let count = enough.as_ref().map_or(&short * 16u32 + 1u32, |(count, _)| (count + &short) / 2u32);
            if count == short || count.bits() > bits {
                return Ok(enough.and_then(|(_, written)| written));
            }
            let times = |count| {
                let mut word = Word::new();
                word.push_repeat(count, copy.clone());
                word
            };
            let after = self.read(&times(&count - &short), &at)?;
            if self.meets(&after, goal) {
                enough = Some((count.clone(), Some((times(count), after))));
            } else {
                (short, at) = (count, after);
            }
        }
    }

    fn read(&mut self, word: &Word<Letter>, at: &Position) -> Result<Position, Stop> {
        let mut resume = |net, from| self.budget.lend(|proceed| replay::resume(net, from, word, proceed));
        let environment = self.problem.environment().map(|environment| resume(environment, &at.environment));
        Ok(Position {
            environment: environment.transpose()?.unwrap_or_default(),
            net: resume(self.problem.net(), &at.net)?,
        })
    }

    fn domain(&self, at: &Position) -> Domain {
        self.algebra.domain(at.net.iter().map(|each| each.0), at.environment.iter().map(|each| each.0))
    }

    /// Whether the net is in no other states than the goal's, and the environment in all of them.
    fn meets(&self, at: &Position, goal: &Domain) -> bool {
        let within = |part: &[Entry], whole: &[Entry]| {
            part.iter().all(|entry| whole.binary_search_by_key(&entry.state, |each| each.state).is_ok())
        };
        let reached = self.domain(at);
        within(&reached.net, &goal.net) && within(&goal.environment, &reached.environment)
    }
}
