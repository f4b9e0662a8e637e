//! The configurations of the runs along a word.
//!
//! A short word has them after every letter. A long one has them at a few hundred places, each
//! found exactly: by stepping or, if the word is huge, by the replay of its prefix.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};
use ocnet_core::replay::{self, Proceed, Stopped};
use ocnet_core::{Blocked, Ceiling, Letter, Net, Piece, Setting, StateId, Transition, Word};

use super::arrows::Marks;

/// The places on a long word. A word of up to so many letters is followed letter by letter.
const SAMPLES: usize = 512;
const MOST_STEPPED: usize = 20_000;
/// With no bound, more runs than this are merged where they meet in a state.
const MOST_APART: usize = 16;
/// The work, in about nanoseconds, for stepping and again for replaying.
const WORK: u64 = 1_000_000_000;
/// The letters read on from a replayed place, to see which transitions are in use there.
const GLIMPSE: usize = 8;

pub(super) type Configuration = (StateId, BigInt);

/// A transition that a run tries.
pub(super) struct Attempt {
    pub step: Transition,
    /// The counter after it.
    pub outcome: Result<BigInt, Blocked>,
    /// What the counter would be if nothing blocked or spilled.
    pub aim: BigInt,
}

#[derive(Clone, Debug)]
pub(super) struct Column {
    /// Sorted and distinct.
    pub configurations: Vec<Configuration>,
    /// The letter that follows, unless the word ends here.
    pub next: Option<Letter>,
}

/// The runs on a word, as far as the last of them gets.
#[derive(Clone, Debug)]
pub struct Trace {
    pub(super) start: Setting,
    /// That of `start`, in the type of the counters.
    ceiling: Ceiling<BigInt>,
    pub(super) length: BigUint,
    /// By the number of letters read. If the trace is whole, the last holds the last runs alive.
    pub(super) columns: BTreeMap<BigUint, Column>,
    whole: bool,
    /// Whether runs were dropped for one in the same state with a larger counter.
    pub(super) merged: bool,
    /// A configuration for each column, if the word is short and accepted.
    pub(super) accepting_run: Vec<Configuration>,
    pub(super) marks: Marks,
}

/// Appends the letters of `word` that follow the first `skip`, until there are `most`.
fn window(word: &Word<Letter>, skip: &mut BigUint, most: usize, letters: &mut Vec<Letter>) {
    for piece in word.pieces() {
        match piece {
            _ if letters.len() >= most => return,
            Piece::Letter(letter) if skip.is_zero() => letters.push(*letter),
            Piece::Repeat(count, inner) if !inner.is_empty() => {
                let done = skip.div_floor(&inner.len()).min(count.clone());
                *skip -= &done * inner.len();
                let rounds = (count - done).to_usize().unwrap_or(usize::MAX);
                for _ in 0..rounds {
                    window(inner, skip, most, letters);
                    if letters.len() >= most {
                        return;
                    }
                }
            }
            Piece::Letter(_) => *skip -= 1u32,
            _ => {}
        }
    }
}

/// Places in `0..=last`, coarse ones first. They are uneven, so that they meet every phase of a period.
fn places(last: &BigUint) -> impl Iterator<Item = BigUint> {
    let slack = (last / SAMPLES).to_usize().map_or(997, |slack| slack.clamp(1, 997));
    (0..SAMPLES).map(move |index| {
        let share = index.reverse_bits() >> (usize::BITS - SAMPLES.ilog2());
        last * share / SAMPLES + share * share * 7919 % 1009 % slack
    })
}

struct Follower<'a> {
    net: &'a Net,
    word: &'a Word<Letter>,
    trace: Trace,
    work: u64,
    proceed: Proceed<'a>,
}

impl Trace {
    /// Follows the runs for a few seconds at most. Gives `None` if that is not enough for one letter.
    pub fn follow(net: &Net, word: &Word<Letter>, start: Setting, proceed: Proceed<'_>) -> Option<Trace> {
        let (columns, accepting_run, marks) = Default::default();
        let blank = Trace {
            start,
            ceiling: start.ceiling.exact(),
            length: word.len(),
            columns,
            whole: true,
            merged: false,
            accepting_run,
            marks,
        };
        let mut follower = Follower { net, word, trace: blank.clone(), work: 0, proceed };
        follower.step_through();
        if !follower.trace.whole {
            let beginning = std::mem::replace(&mut follower.trace, blank);
            follower.work = 0;
            if follower.sample().is_err() {
                return (!beginning.columns.is_empty()).then_some(beginning);
            }
        }
        let mut trace = follower.trace;
        if trace.is_accepted(net) && trace.is_dense() {
            trace.choose_run(net);
        }
        Some(trace)
    }

    /// Whether it shows where the last runs end. If not, it covers a beginning of the word.
    pub fn is_whole(&self) -> bool {
        self.whole
    }

    /// Whether some run reads the whole word and accepts.
    pub fn is_accepted(&self, net: &Net) -> bool {
        let ends = self.columns.get(&self.length).into_iter().flat_map(|column| &column.configurations);
        { ends }.any(|(state, counter)| net.is_accepting(*state) && self.allows(counter))
    }

    pub(super) fn allows(&self, counter: &BigInt) -> bool {
        self.ceiling.admit(counter.clone()).is_ok()
    }

    /// Whether there is a column after every letter.
    pub(super) fn is_dense(&self) -> bool {
        self.columns.keys().next_back().is_some_and(|last| *last < self.columns.len().into())
    }

    /// The states that runs visit, in the order of their first visits.
    pub(super) fn states(&self) -> Vec<StateId> {
        let (mut seen, all) = (BTreeSet::new(), self.columns.values().flat_map(|column| &column.configurations));
        all.map(|(state, _)| *state).filter(|&state| seen.insert(state)).collect()
    }

    /// Each transition from `configuration` on `letter`.
    pub(super) fn attempts<'a>(
        &'a self,
        net: &'a Net,
        (state, counter): &'a Configuration,
        letter: Option<Letter>,
    ) -> impl Iterator<Item = Attempt> + 'a {
        let moves = letter.filter(|_| self.allows(counter)).map_or(&[][..], |letter| net.moves(*state, letter));
        moves.iter().map(move |m| {
            let outcome = self.ceiling.step(counter, m.effect, m.refill);
            let aim = outcome.clone().ok().filter(|_| m.refill).unwrap_or_else(|| counter + m.effect);
            Attempt { step: m.leaving(*state), outcome, aim }
        })
    }

    /// Walks back from an accepting end, and marks that run alone.
    fn choose_run(&mut self, net: &Net) {
        let (mut run, mut marks) = (Vec::<Configuration>::new(), Marks::default());
        for column in self.columns.values().rev() {
            let chosen = column.configurations.iter().rev().find(|configuration| {
                let Some((state, counter)) = run.last() else { return net.is_accepting(configuration.0) };
                let mut attempts = self.attempts(net, configuration, column.next);
                let found = attempts.find(|each| each.step.target == *state && each.outcome.as_ref() == Ok(counter));
                found.map(|found| marks.taken.insert(found.step)).is_some()
            });
            let Some(chosen) = chosen else { return };
            run.push(chosen.clone());
        }
        run.reverse();
        (self.accepting_run, self.marks) = (run, marks);
    }
}

impl Follower<'_> {
    fn charge(&mut self, work: usize) -> Result<(), Stopped> {
        self.work += work as u64;
        if self.work < WORK && (self.proceed)(work as u64) { Ok(()) } else { Err(Stopped) }
    }

    /// The configurations after `letter`, and whether a transition was blocked.
    fn read(&mut self, now: &[Configuration], letter: Letter) -> Result<(Vec<Configuration>, bool), Stopped> {
        let (mut next, mut blocked) = (Vec::new(), false);
        for configuration in now {
            let attempts: Vec<_> = self.trace.attempts(self.net, configuration, Some(letter)).collect();
            self.charge((400 + configuration.1.bits() as usize / 8) * (attempts.len() + 1))?;
            for Attempt { step, outcome, .. } in attempts {
                if let Ok(counter) = outcome {
                    self.trace.marks.taken.insert(step);
                    next.push((step.target, counter));
                } else {
                    self.trace.marks.fatal.insert(step);
                    blocked = true;
                }
            }
        }
        next.sort_unstable_by(|a, b| b.cmp(a));
        next.dedup();
        // With no bound, a larger counter can do all that a smaller one can.
        if self.trace.ceiling.is_monotone() && (self.trace.merged || next.len() > MOST_APART) {
            let apart = next.len();
            next.dedup_by_key(|configuration| configuration.0);
            self.trace.merged |= next.len() < apart;
        }
        next.reverse();
        Ok((next, blocked))
    }

    fn letters(&self, from: &BigUint, most: usize) -> Vec<Letter> {
        let mut letters = Vec::new();
        window(self.word, &mut from.clone(), most, &mut letters);
        letters
    }

    /// Reads letter by letter, for as long as the runs, the word and the work last.
    fn step_through(&mut self) {
        let letters = self.letters(&BigUint::ZERO, MOST_STEPPED + 1);
        // A run that starts above the bound is shown there, where it dies.
        let first = self.trace.start.first().unwrap_or(self.trace.start.counter);
        let mut now: Vec<_> = self.net.initial().iter().map(|&q| (q, first.into())).collect();
        let mut all = Vec::new();
        self.trace.whole = false;
        for next in letters.iter().copied().map(Some).chain([None]).take(MOST_STEPPED + 1) {
            let Ok((after, blocked)) = next.map_or(Ok(Default::default()), |letter| self.read(&now, letter)) else {
                break;
            };
            all.push((Column { configurations: std::mem::replace(&mut now, after), next }, blocked));
            if now.is_empty() {
                self.trace.whole = true;
                break;
            }
        }
        // Beside the usual places, the first death after each is kept.
        let (last, mut keeps_death) = (all.len().saturating_sub(1), true);
        let wanted: BTreeSet<_> = places(&last.into()).chain([last.into()]).collect();
        for (place, (column, blocked)) in (0u32..).map(BigUint::from).zip(all) {
            let usual = last <= SAMPLES || wanted.contains(&place);
            if usual || blocked && keeps_death {
                self.trace.columns.insert(place, column);
                keeps_death = usual;
            }
        }
    }

    fn reach(&mut self, place: &BigUint) -> Result<Vec<Configuration>, Stopped> {
        self.charge(200 * self.word.pieces().len() + place.bits() as usize)?;
        let (net, prefix, start) = (self.net, self.word.prefix(place), self.trace.start);
        let reached = replay::reach(net, &prefix, Some(start), &mut |work| self.charge(8 * work as usize).is_ok())?;
        Ok(reached.into_iter().map(|(state, counter)| (state, counter.into())).collect())
    }

    fn record(&mut self, place: BigUint) -> Result<(), Stopped> {
        let (mut now, letters) = (self.reach(&place)?, self.letters(&place, GLIMPSE));
        self.trace.columns.insert(place, Column { configurations: now.clone(), next: letters.first().copied() });
        letters.into_iter().try_for_each(|letter| self.read(&now, letter).map(|(after, _)| now = after))
    }

    /// A place before `dead` at which `is_alive` holds and after which it does not.
    fn bisect(
        &mut self,
        (mut alive, mut dead): (BigUint, BigUint),
        is_alive: impl Fn(&[Configuration]) -> bool,
    ) -> Result<BigUint, Stopped> {
        // A witness mostly ends on the letter that kills the last run, so that is tried first.
        let mut middle = &dead - 1u32;
        while middle > alive {
            let end = if is_alive(&self.reach(&middle)?) { &mut alive } else { &mut dead };
            *end = middle;
            middle = (&alive + &dead) >> 1;
        }
        Ok(alive)
    }

    fn sample(&mut self) -> Result<(), Stopped> {
        let mut last = self.trace.length.clone();
        if self.reach(&last)?.is_empty() && !last.is_zero() {
            last = self.bisect((BigUint::ZERO, last), |configurations| !configurations.is_empty())?;
        }
        self.record(BigUint::ZERO)?;
        self.record(last.clone())?;
        // From here on, less work only makes the plot coarser.
        self.work = WORK / 2;
        let _ = places(&last).try_for_each(|place| self.record(place));
        self.work = WORK - WORK / 4;
        let _ = self.find_deaths();
        self.trace.merged = self.trace.ceiling.is_monotone()
            && self
                .trace
                .marks
                .taken
                .iter()
                .any(|step| self.net.initial().len() > 1 || self.net.moves(step.source, step.letter).len() > 1);
        Ok(())
    }

    /// Adds the place where each state is last seen.
    fn find_deaths(&mut self) -> Result<(), Stopped> {
        for state in self.trace.states() {
            let holds = move |configurations: &[Configuration]| configurations.iter().any(|(q, _)| *q == state);
            let later = self.trace.columns.iter().zip(self.trace.columns.keys().skip(1));
            let seen = later.rev().find(|((_, column), _)| holds(&column.configurations));
            let ends = seen.filter(|(_, next)| !holds(&self.trace.columns[*next].configurations));
            if let Some(((alive, _), dead)) = ends {
                let place = self.bisect((alive.clone(), dead.clone()), holds)?;
                self.record(place)?;
            }
        }
        Ok(())
    }
}
