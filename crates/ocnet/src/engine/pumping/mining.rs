//! Periods in the words that the search found rejected.
//!
//! A word that is rejected at a large value must repeat something. Its repeats are tried as pumps,
//! then replaced by those pumps. That makes stretches equal that differed only in their counts,
//! so the next round finds the periods of nested pumps.

use std::collections::BTreeSet;

use num_traits::ToPrimitive;
use ocnet_core::evidence::pumping::Part;
use ocnet_core::{Letter, Net, Piece, StateId, Word};
use rustc_hash::FxHashMap;

use super::algebra::{Algebra, Domain};
use super::parts::PartId;
use crate::work::budget::{Budget, Stop};

/// A block is written out up to this many parts: the search may have cut it in an odd place.
const SHORT_BLOCK: usize = 128;
/// The most parts of a reading. A longer one loses its middle.
const LONGEST_READING: usize = 2048;
/// A repeat may be part of an exact period, as in (a³ b⁵)♯. So there is one pass for each of
/// these least lengths at which a repeat is replaced by its pump.
const LEAST_LENGTHS: [u128; 6] = [2, 4, 8, 16, 32, 64];
/// Pumps are nested at most this deep within one block.
const MOST_ROUNDS: usize = 8;
/// The lengths of the contexts whose recurrence marks a loop.
const CONTEXTS: [usize; 5] = [2, 4, 8, 16, 32];
/// On a net with more states, pumps are judged only on the states that the word visits.
const FEW_STATES: usize = 64;

/// `parts[start..end]` of a reading are `body`, `count` times over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Repeat {
    pub start: usize,
    pub end: usize,
    pub body: PartId,
    pub count: u128,
}

/// A word as a list of parts, some of which may be pumps.
#[derive(Clone)]
pub(super) struct Reading {
    pub parts: Vec<PartId>,
    /// From the shortest period to the longest.
    pub repeats: Vec<Repeat>,
}

pub(super) struct Miner {
    word: Word<Letter>,
    domain: Option<Domain>,
    /// The pump of each body tried. It outlives a turn, so a second try goes faster.
    pumps: FxHashMap<PartId, Option<PartId>>,
}

impl Miner {
    pub fn new(word: &Word<Letter>) -> Self {
        let pieces = word.pieces();
        let mut ends = Word::new();
        for i in (0..pieces.len().min(LONGEST_READING)).map(|i| from_the_ends(i, pieces.len())) {
            match &pieces[i] {
                Piece::Letter(letter) => ends.push(*letter),
                Piece::Repeat(count, inner) => ends.push_repeat(count.clone(), Self::new(inner).word),
                _ => {}
            }
        }
        Self { word: ends, domain: None, pumps: FxHashMap::default() }
    }

    /// The word as it is, then with more and more of its repeats pumped.
    pub fn readings(&mut self, algebra: &mut Algebra, budget: &mut Budget) -> Result<Vec<Reading>, Stop> {
        let word = self.word.clone();
        let exact = self.spell(algebra, &word, u128::MAX, budget)?;
        let mut readings = vec![read(algebra, exact, budget)?];
        for least in LEAST_LENGTHS {
            let mut parts = Some(self.spell(algebra, &word, least, budget)?);
            for _ in 0..MOST_ROUNDS {
                let Some(current) = parts else { break };
                let known = readings.iter().position(|reading| reading.parts == current);
                if known.is_none() {
                    readings.push(read(algebra, current, budget)?);
                }
                parts = self.fold(algebra, &readings[known.unwrap_or(readings.len() - 1)], least, budget)?;
            }
        }
        Ok(readings)
    }

    /// The pump of `body`, if it kills a run that the word could have.
    pub fn pump(&mut self, algebra: &mut Algebra, body: PartId, budget: &mut Budget) -> Result<Option<PartId>, Stop> {
        if let Some(&known) = self.pumps.get(&body) {
            return Ok(known);
        }
        let domain = match &self.domain {
            Some(domain) => domain,
            None => {
                let places = algebra.environment.as_ref().map(|e| visited(e.net(), &self.word, budget)).transpose()?;
                let states = visited(algebra.net.net(), &self.word, budget)?;
                self.domain.insert(algebra.domain(states, places.into_iter().flatten()))
            }
        };
        let pump = algebra.pump(body, domain, budget)?;
        self.pumps.insert(body, pump);
        Ok(pump)
    }

    /// The parts of `word`. Inside a long block, repeats of length `least` or more are pumped.
    fn spell(
        &mut self,
        algebra: &mut Algebra,
        word: &Word<Letter>,
        least: u128,
        budget: &mut Budget,
    ) -> Result<Vec<PartId>, Stop> {
        let mut parts = Vec::new();
        for piece in word.pieces() {
            budget.tick(30)?;
            match piece {
                Piece::Letter(letter) => parts.push(algebra.parts.add(Part::Letter(*letter))),
                Piece::Repeat(count, inner) => {
                    let (count, mut once) =
                        (count.to_u128().unwrap_or(1 << 100), self.spell(algebra, inner, least, budget)?);
                    if count.saturating_mul(once.len() as u128) <= SHORT_BLOCK as u128 {
                        (0..count.min(SHORT_BLOCK as u128)).for_each(|_| parts.extend_from_slice(&once));
                        continue;
                    }
                    for _ in (0..MOST_ROUNDS).filter(|_| least < u128::MAX) {
                        let reading = read(algebra, once.clone(), budget)?;
                        let Some(folded) = self.fold(algebra, &reading, least, budget)? else { break };
                        once = folded;
                    }
                    let body = algebra.parts.product(&once);
                    parts.push(algebra.parts.power(body, count));
                }
                _ => {}
            }
        }
        parts.retain(|&part| algebra.parts.is_shallow(part));
        Ok((0..parts.len().min(LONGEST_READING)).map(|i| parts[from_the_ends(i, parts.len())]).collect())
    }

    /// Replaces repeats by their pumps, short periods first, if they have length `least` or hold a
    /// pump already. None if there is no such repeat.
    fn fold(
        &mut self,
        algebra: &mut Algebra,
        reading: &Reading,
        least: u128,
        budget: &mut Budget,
    ) -> Result<Option<Vec<PartId>>, Stop> {
        let mut slots: Vec<Option<PartId>> = reading.parts.iter().copied().map(Some).collect();
        let mut taken = vec![false; slots.len()];
        for repeat in reading.repeats.iter().filter(|repeat| repeat.count > 1) {
            let span = repeat.start..repeat.end;
            budget.tick(20 + span.len())?;
            let is_pump = |&part: &PartId| matches!(algebra.parts.get(part), Part::Pump(_));
            let long = repeat.count.max(span.len() as u128) >= least || reading.parts[span.clone()].iter().any(is_pump);
            if long
                && !taken[span.clone()].contains(&true)
                && let Some(pump) = self.pump(algebra, repeat.body, budget)?
            {
                taken[span.clone()].fill(true);
                slots[span].fill(None);
                slots[repeat.start] = Some(pump);
            }
        }
        Ok(taken.contains(&true).then(|| slots.into_iter().flatten().collect()))
    }
}

/// The position of the `i`-th item kept, when a list of `length` is cut down to its two ends.
fn from_the_ends(i: usize, length: usize) -> usize {
    if i < LONGEST_READING / 2 { i } else { i + length.saturating_sub(LONGEST_READING) }
}

/// Finds the powers, the maximal repetitions, and the stretches from a pump to its next occurrence.
fn read(algebra: &mut Algebra, parts: Vec<PartId>, budget: &mut Budget) -> Result<Reading, Stop> {
    let mut repeats = Vec::new();
    let (mut last, mut returns) = (FxHashMap::default(), Vec::new());
    for (i, &part) in parts.iter().enumerate() {
        repeats.extend(algebra.parts.as_power(part).map(|(body, count)| Repeat { start: i, end: i + 1, body, count }));
        if let Part::Pump(_) = algebra.parts.get(part) {
            returns.extend(last.insert(part, i).map(|before| (before, i, 1)));
        }
    }
    for (start, end, count) in repetitions(&parts, budget)?.into_iter().chain(returns) {
        let once = &parts[start..start + (end - start) / count];
        budget.tick(30 * once.len())?;
        repeats.push(Repeat { start, end, body: algebra.parts.product(once), count: count as u128 });
    }
    Ok(Reading { parts, repeats })
}

/// Takes a word apart into loops, each from a context to its next occurrence.
///
/// The last few letters tend to fix how the runs' counters differ, so these loops can be repeated.
/// If the word as a whole wears the runs down then so does one of them, even if it occurs only once.
pub(super) fn loops(algebra: &mut Algebra, parts: &[PartId], budget: &mut Budget) -> Result<Vec<PartId>, Stop> {
    let mut bodies = Vec::new();
    for length in CONTEXTS {
        // The word so far with its loops cut out, and the position of each context in it.
        let (mut path, mut positions) = (Vec::<&[PartId]>::new(), FxHashMap::default());
        for context in parts.windows(length) {
            budget.tick(80 + 2 * length)?;
            if let Some(&position) = positions.get(context) {
                let cut = path.drain(position..).inspect(|gone| _ = positions.remove(gone));
                bodies.push(algebra.parts.product(&cut.map(|context| context[0]).collect::<Vec<_>>()));
            }
            positions.insert(context, path.len());
            path.push(context);
        }
    }
    Ok(bodies)
}

/// The start, end and count of each maximal repetition, cut to whole periods, short periods first.
fn repetitions(items: &[PartId], budget: &mut Budget) -> Result<Vec<(usize, usize, usize)>, Stop> {
    let (mut found, mut spans) = (Vec::new(), BTreeSet::new());
    for period in 1..=items.len() / 2 {
        let agrees = |&i: &usize| items[i] == items[i + period];
        // A repetition agrees with its own shift over a whole period, so it covers one of these.
        let mut probe = period - 1;
        while probe + period < items.len() {
            let start = probe - (0..probe).rev().take_while(agrees).count();
            let stop = probe + (probe..items.len() - period).take_while(agrees).count();
            budget.tick(5 + stop - start)?;
            let count = (stop - start) / period + 1;
            // A span that was seen before has a shorter period.
            if count >= 2 && spans.insert((start, stop + period)) {
                found.push((start, start + count * period, count));
            }
            probe = stop + period;
        }
    }
    Ok(found)
}

/// The states that paths on `word` visit, with any counts in its blocks. All states if they are few.
fn visited(net: &Net, word: &Word<Letter>, budget: &mut Budget) -> Result<BTreeSet<StateId>, Stop> {
    if net.state_count() <= FEW_STATES {
        return Ok(net.states().collect());
    }
    let initial: BTreeSet<StateId> = net.initial().iter().copied().collect();
    let mut all = initial.clone();
    visit(net, word, initial, &mut all, budget)?;
    Ok(all)
}

fn visit(
    net: &Net,
    word: &Word<Letter>,
    mut now: BTreeSet<StateId>,
    all: &mut BTreeSet<StateId>,
    budget: &mut Budget,
) -> Result<BTreeSet<StateId>, Stop> {
    for piece in word.pieces() {
        match piece {
            Piece::Letter(letter) => {
                let mut next = BTreeSet::new();
                for state in now {
                    let moves = net.moves(state, *letter);
                    budget.tick(30 + 100 * moves.len())?;
                    next.extend(moves.iter().map(|step| step.target));
                }
                all.extend(&next);
                now = next;
            }
            Piece::Repeat(_, inner) => {
                let mut new = now.clone();
                while !new.is_empty() {
                    new = visit(net, inner, new, all, budget)?;
                    new.retain(|&state| now.insert(state));
                }
            }
            _ => {}
        }
    }
    Ok(now)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repetitions_are_those_found_by_trying_every_start_and_period() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let items: Vec<PartId> = (0..rng.usize(..40)).map(|_| usize::from(rng.u8(..3) == 0)).collect();
            let (mut expected, mut spans) = (Vec::new(), BTreeSet::new());
            for period in 1..=items.len() {
                let agrees = |&i: &usize| items.get(i + period) == Some(&items[i]);
                for start in (0..items.len()).filter(|&start| start == 0 || !agrees(&(start - 1))) {
                    let length = period + (start..items.len()).take_while(agrees).count();
                    if length >= 2 * period && spans.insert((start, length)) {
                        expected.push((start, start + length / period * period, length / period));
                    }
                }
            }
            assert_eq!(repetitions(&items, &mut Budget::unlimited()).unwrap(), expected, "{items:?}");
        }
    }
}
